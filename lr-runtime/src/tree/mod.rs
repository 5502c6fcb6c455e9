//! Lossless syntax trees that follow edits to their text.
//!
//! [`store`] keeps a tree, [`writer`] adds to one, [`parse`] decides what to add, and [`node`]
//! shows the result.

mod builder;
mod config;
mod node;
mod parse;
mod store;
mod writer;

use alloc::string::{String, ToString};
use alloc::vec::Vec;
use core::fmt::{self, Debug, Display, Formatter};
use core::iter;
use core::ops::{Bound, Range, RangeBounds};

pub(crate) use builder::Builder;
pub use config::TreeConfig;
pub use node::{Children, Node};
pub use parse::HotLoop;

use crate::error::ParseError;
use crate::lexer::ModeStacks;
use node::Sexp;
use store::{Lazy, Place, Rope, SliceCache};
use writer::Writer;

/// A syntax tree that holds all of its text, from [`Parser::tree`](crate::Parser::tree). It displays
/// as that text, byte for byte.
///
/// ```
/// lr_runtime::grammar! {
///     parser Words;
///     %skip r"\s+";
///     %token WORD = r"[a-z]+";
///     pub list = "(" WORD* ")";
/// }
///
/// let mut tree = Words::list().tree("(one two)");
/// tree.edit(5..8, "three");
/// assert_eq!(tree.to_string(), "(one three)");
/// assert_eq!(tree.sexp(), r#"(list "(" (WORD "one") (WORD "three") ")")"#);
/// ```
#[derive(Clone)]
pub struct Tree {
    config: TreeConfig,
    rope: Rope,
    /// Whether its chunks know what they depend on.
    is_incremental: bool,
    modes: ModeStacks,
    /// How many of those there were after the last parse of the whole text.
    fresh_modes: usize,
    work: usize,
    errors: Lazy<Vec<ParseError>>,
    slices: SliceCache,
}

/// What a tree has cost, in counts that are the same on every machine.
#[derive(Clone, Copy, Debug)]
pub struct Cost {
    /// The parser's steps, and the bytes and states loaded, in the last edit or else the first parse.
    pub work: usize,
    pub chunks: usize,
    pub mode_stacks: usize,
}

impl Cost {
    pub fn of(tree: &Tree) -> Self {
        Self {
            work: tree.work,
            chunks: tree.rope.summary().chunks,
            mode_stacks: tree.modes.count(),
        }
    }
}

impl TreeConfig {
    pub fn tree(self, text: &str) -> Tree {
        Tree::new(self, text)
    }
}

impl Tree {
    fn new(config: TreeConfig, text: &str) -> Self {
        if config.language.tables.is_glr() {
            return builder::by_glr(config, text);
        }
        let mut tree = Self::of(config, Writer::bottom(config.entry));
        tree.rope.insert(1, Writer::unparsed(text));
        tree.work = parse::parse_stale(&config, &mut tree.rope, &mut tree.modes);
        tree.fresh_modes = tree.modes.count();
        tree
    }

    fn of(config: TreeConfig, rope: Rope) -> Self {
        Self {
            config,
            rope,
            is_incremental: true,
            modes: ModeStacks::default(),
            fresh_modes: 0,
            work: 0,
            errors: Lazy::default(),
            slices: SliceCache::default(),
        }
    }

    /// The node of the start rule. Like any node, it leaves out skipped text at both ends.
    #[must_use]
    pub fn root(&self) -> Node<'_> {
        Node::new(self, Place::root(&self.rope))
    }

    /// The syntax errors, in order. The first call after an edit gathers them.
    #[must_use]
    pub fn errors(&self) -> &[ParseError] {
        self.errors.get_or(|| self.rope.errors())
    }

    /// The rules and tokens as nested lists, without skipped text: `(sum (NUM "1") "+" (missing NUM))`.
    #[must_use]
    pub fn sexp(&self) -> String {
        self.root().sexp()
    }

    /// The tokens of the text that end after the start of `range` and start before its end, in
    /// order. Finding the first takes logarithmic time, so this suits the visible part of a file.
    ///
    /// # Panics
    /// On a range that [`Self::edit`] would refuse.
    #[track_caller]
    pub fn tokens(&self, range: impl RangeBounds<usize>) -> impl Iterator<Item = Node<'_>> {
        let Range { start, end } = self.checked(&range);
        let first = Place::token_after(&self.rope, start);
        iter::successors(first, |place| place.next_token(&self.rope))
            .map(|place| Node::new(self, place))
            .take_while(move |token| token.span().start < end)
    }

    /// Part of the text, skipped or not.
    ///
    /// A tree keeps its text in pieces. A range that lies in several is copied, in time that follows
    /// its length, and the copy serves other such ranges until the next edit. No token lies in several.
    ///
    /// # Panics
    /// On a range that [`Self::edit`] would refuse.
    #[must_use]
    #[track_caller]
    pub fn slice(&self, range: impl RangeBounds<usize>) -> &str {
        self.slices.get(&self.rope, self.checked(&range))
    }

    /// Replaces the bytes in `range`, and parses again only what that can have changed. The nodes
    /// and errors are then those of a fresh tree of the new text.
    ///
    /// # Panics
    /// As [`String::replace_range`] does: if the range starts after its end, ends after the text, or
    /// cuts a character in two. The tree is then unchanged.
    ///
    /// Also, as [`Parser::tree`](crate::Parser::tree) does, if one token of the new text, or the text
    /// that one error drops, is 4 GiB or longer.
    #[track_caller]
    pub fn edit(&mut self, range: impl RangeBounds<usize>, replacement: &str) {
        let (range, replacement) = self.rope.narrowed(self.checked(&range), replacement);
        self.rope.replace(range, replacement);
        (self.errors, self.slices) = Default::default();
        // Stacks of modes are never freed one by one. This many more pay for a fresh parse.
        let most_modes = 2 * self.fresh_modes + self.rope.summary().bytes / 8 + 1024;
        if self.is_incremental && self.modes.count() <= most_modes {
            self.work = parse::parse_stale(&self.config, &mut self.rope, &mut self.modes);
        } else {
            *self = Self::new(self.config, &self.to_string());
        }
    }

    #[track_caller]
    fn checked(&self, range: &impl RangeBounds<usize>) -> Range<usize> {
        let length = self.rope.summary().bytes;
        let start = match range.start_bound() {
            Bound::Included(&start) => start,
            Bound::Excluded(&before) => before.saturating_add(1),
            Bound::Unbounded => 0,
        };
        let end = match range.end_bound() {
            Bound::Included(&last) => last.saturating_add(1),
            Bound::Excluded(&end) => end,
            Bound::Unbounded => length,
        };
        for offset in [start, end] {
            assert!(
                offset <= length,
                "byte {offset} is out of bounds of a text of {length} bytes"
            );
            assert!(
                self.rope.character_start(offset) == offset,
                "byte {offset} is not a char boundary"
            );
        }
        assert!(
            start <= end,
            "the range starts at {start} but ends at {end}"
        );
        start..end
    }
}

impl Display for Tree {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        if f.width().is_some() || f.precision().is_some() {
            return f.pad(self.slice(..));
        }
        let mut pieces = self.rope.pieces(0..self.rope.summary().bytes);
        pieces.try_for_each(|piece| f.write_str(piece))
    }
}

/// Its [`sexp`](Self::sexp) and the messages of its errors.
impl Debug for Tree {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let errors: Vec<_> = self.errors().iter().map(ToString::to_string).collect();
        f.debug_struct("Tree")
            .field("root", &format_args!("{}", Sexp(self.root())))
            .field("errors", &errors)
            .finish()
    }
}

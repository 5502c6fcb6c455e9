//! Lossless syntax trees that follow edits to their text.
//!
//! [`store`] keeps a tree, [`writer`] adds to one, and [`parse`] decides what to add. [`node`] shows
//! the result, in which [`lookup`], [`navigate`] and [`fields`] find their way.

mod builder;
mod changes;
mod config;
mod external;
mod fields;
mod kind;
mod lookup;
mod navigate;
mod node;
mod parse;
mod sexp;
mod store;
mod writer;

use alloc::string::{String, ToString};
use alloc::vec::Vec;
use core::fmt::{self, Debug, Display, Formatter};
use core::ops::{Bound, Range, RangeBounds};

pub(crate) use builder::Builder;
pub use config::TreeConfig;
pub(crate) use external::tree_from_tokens;
pub use kind::{HasKinds, Kind, KindAt, kind_number};
pub use navigate::{Children, Descendants};
pub use node::Node;
pub use parse::HotLoop;

use crate::error::{ParseError, sort_by_place};
use crate::lexer::LexStates;
use crate::tables::Language;
use changes::TextEdit;
use sexp::Sexp;
use store::{Address, EventKind, Lazy, Place, Rope, SliceCache};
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
    language: &'static Language,
    entry: usize,
    /// The name of each [`Kind`].
    kind_names: Lazy<Vec<&'static str>>,
    rope: Rope,
    /// The node of the start rule, if the parse reduced it. The root stands for it, so between edits
    /// it is hidden.
    start_rule: Option<Address>,
    /// How to parse the text again. A tree of `%extern` tokens cannot.
    config: Option<TreeConfig>,
    /// Whether its chunks know what they depend on.
    is_incremental: bool,
    changed_ranges: Vec<Range<usize>>,
    lexer_states: LexStates,
    /// How many of those there were after the last parse of the whole text.
    fresh_lexer_states: usize,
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
    pub lexer_states: usize,
}

impl Cost {
    pub fn of(tree: &Tree) -> Self {
        Self {
            work: tree.work,
            chunks: tree.rope.summary().chunks,
            lexer_states: tree.lexer_states.count(),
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
        let (mut rope, mut lexer_states) = (Writer::bottom(config.entry), LexStates::default());
        rope.insert(1, Writer::unparsed());
        let log = parse::parse_stale(&config, &mut rope, &mut lexer_states, Some(text));
        Self {
            is_incremental: true,
            fresh_lexer_states: lexer_states.count(),
            lexer_states,
            work: log.work,
            ..Self::of(config.language, config.entry, rope, Some(config))
        }
    }

    fn of(
        language: &'static Language,
        entry: usize,
        mut rope: Rope,
        config: Option<TreeConfig>,
    ) -> Self {
        Self {
            language,
            entry,
            kind_names: Lazy::default(),
            start_rule: hide_start_rule(&mut rope),
            config,
            is_incremental: false,
            changed_ranges: Vec::from_iter(Some(0..rope.summary().bytes)),
            rope,
            lexer_states: LexStates::default(),
            fresh_lexer_states: 0,
            work: 0,
            errors: Lazy::default(),
            slices: SliceCache::default(),
        }
    }

    /// The node of the start rule. Like any node, it leaves out skipped text at both ends.
    #[must_use]
    pub fn root(&self) -> Node<'_> {
        self.node(Place::root(&self.rope))
    }

    /// The length of the text, in bytes.
    #[must_use]
    pub fn len(&self) -> usize {
        self.rope.summary().bytes
    }

    /// Whether the text is empty.
    #[must_use]
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// The syntax errors, in order. The first call after an edit collects them.
    #[must_use]
    pub fn errors(&self) -> &[ParseError] {
        self.errors.get_or(|| match self.config {
            // An ambiguity is worded from the text of symbols in earlier chunks, which edits change.
            Some(config) if self.rope.summary().is_ambiguous => {
                config.glr_errors(&self.to_string())
            }
            _ => {
                // Recovery may lex a line again, and find a fault in the indentation before a wrong token.
                let mut errors = self.rope.errors();
                sort_by_place(&mut errors);
                errors
            }
        })
    }

    /// The rules and tokens as nested lists, without skipped text: `(sum (NUM "1") "+" (missing NUM))`.
    #[must_use]
    pub fn sexp(&self) -> String {
        self.root().sexp()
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
    /// ```
    /// lr_runtime::grammar! {
    ///     parser Pairs;
    ///     %skip " ";
    ///     pub pair = "(" "x" "," "x" ")";
    /// }
    ///
    /// let mut tree = Pairs::pair().tree("(x x)");
    /// assert_eq!(tree.errors().len(), 1);
    ///
    /// tree.edit(2..2, ",");
    /// assert_eq!(tree.to_string(), "(x, x)");
    /// assert!(tree.errors().is_empty());
    /// ```
    ///
    /// # Panics
    /// As [`String::replace_range`] does: if the range starts after its end, ends after the text, or
    /// cuts a character in two. The tree is then unchanged.
    ///
    /// Also, as [`Parser::tree`](crate::Parser::tree) does, if one token of the new text, or the text
    /// that one error drops, is 4 GiB or longer. And on a tree of `%extern` tokens, which has no lexer
    /// for the new text.
    #[track_caller]
    pub fn edit(&mut self, range: impl RangeBounds<usize>, replacement: &str) {
        let config = self.config.expect(
            "a tree of `%extern` tokens cannot be edited: make a new one with `tree_from_tokens`",
        );
        let (old, replacement) = self.rope.narrowed(self.checked(&range), replacement);
        let new = old.start..old.start + replacement.len();
        if let Some(rule) = self.start_rule {
            self.rope.set_hidden(rule, false);
        }
        self.rope.replace(old.clone(), replacement);
        (self.errors, self.slices) = Default::default();
        // The lexer's states are never freed one by one. This many more pay for a fresh parse.
        let most_lexer_states = 2 * self.fresh_lexer_states + self.len() / 8 + 1024;
        if !self.is_incremental || self.lexer_states.count() > most_lexer_states {
            return *self = Self::new(config, &self.to_string());
        }
        let log = parse::parse_stale(&config, &mut self.rope, &mut self.lexer_states, None);
        let edit = TextEdit { old, new };
        self.changed_ranges =
            changes::changed_ranges(self.language, &self.rope, &edit, &log.replacements);
        (self.start_rule, self.work) = (hide_start_rule(&mut self.rope), log.work);
    }

    /// The parts of the text whose structure the last edit has changed, sorted and disjoint. Before
    /// any edit that is all the text.
    ///
    /// Each token and trivia outside them is as it was, but for its offset: it has the same text and
    /// kind, and a token has ancestors of the same kinds. A range may be wider than it need be, and
    /// is empty where tokens were only deleted.
    #[must_use]
    pub fn changed_ranges(&self) -> &[Range<usize>] {
        &self.changed_ranges
    }

    #[inline(always)]
    fn node<'tree>(&'tree self, place: Place<'tree>) -> Node<'tree> {
        Node { tree: self, place }
    }

    fn start_rule(&self) -> Option<Place<'_>> {
        let (chunk, event) = self.start_rule?;
        Some(Place::new(self.rope.get(chunk)?, event))
    }

    /// The kind of a node that is no plain token or rule.
    #[cold]
    fn rare_kind(&self, event: EventKind) -> Kind {
        match event {
            EventKind::Missing(terminal) => Kind::of_token(terminal),
            EventKind::Trivia(name) => Kind::of_trivia(self.language, name),
            EventKind::Root(_) => match self.start_rule().map(Place::kind) {
                Some(EventKind::Hidden(rule)) => Kind::of_production(self.language, rule),
                _ => Kind::of_start_rule(self.language, self.entry),
            },
            _ => Kind::ERROR,
        }
    }

    #[inline(always)]
    fn name_of(&self, kind: Kind) -> &'static str {
        self.kind_names.get_or(|| self.list_kind_names())[kind.index()]
    }

    /// The packed names are bytes, whose UTF-8 would otherwise be checked for each node.
    #[cold]
    fn list_kind_names(&self) -> Vec<&'static str> {
        let symbols = &self.language.symbols;
        let mut names = Vec::from(["error"]);
        names.extend((1..symbols.nodes.kind_count).map(|kind| symbols.names.get(kind)));
        names.extend(
            self.config
                .iter()
                .flat_map(|config| config.lexer.trivia_names()),
        );
        names
    }

    fn bounds(&self, range: &impl RangeBounds<usize>) -> Range<usize> {
        let start = match range.start_bound() {
            Bound::Included(&start) => start,
            Bound::Excluded(&before) => before.saturating_add(1),
            Bound::Unbounded => 0,
        };
        let end = match range.end_bound() {
            Bound::Included(&last) => last.saturating_add(1),
            Bound::Excluded(&end) => end,
            Bound::Unbounded => self.len(),
        };
        start..end
    }

    #[track_caller]
    fn checked(&self, range: &impl RangeBounds<usize>) -> Range<usize> {
        let length = self.len();
        let Range { start, end } = self.bounds(range);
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

/// Hides the node of the start rule, if the parse has reduced it, and gives its address.
fn hide_start_rule(rope: &mut Rope) -> Option<Address> {
    let root = Place::root(rope);
    let symbol = root.previous(rope)?.without_errors_after(rope);
    let (EventKind::Root(0), EventKind::Rule(_)) = (root.kind(), symbol.kind()) else {
        return None;
    };
    let address = symbol.address();
    rope.set_hidden(address, true);
    Some(address)
}

impl Display for Tree {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        if f.width().is_some() || f.precision().is_some() {
            return f.pad(self.slice(..));
        }
        let mut pieces = self.rope.pieces(0..self.len());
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

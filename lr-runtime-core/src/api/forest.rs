//! What `.forest(text)` gives.

use alloc::string::String;
use alloc::vec::Vec;
use core::fmt;

use crate::glr::{ParseStep, Parses};
use crate::lexer::Trivia;
use crate::tree::{Builder, Tree, TreeConfig};

/// Every parse of a text, with their common parts shared. [`Parser::forest`](super::Parser::forest) makes it.
///
/// It holds the parses that remain after precedence and `%dprec`, and its own copy of the text.
///
/// ```
/// lr_runtime::grammar! {
///     parser Sum;
///     %algorithm glr;
///     pub e = e "+" e | "n";
/// }
///
/// let forest = Sum::e().forest("n+n+n").unwrap();
/// assert_eq!(forest.count(), Some(2));
///
/// let left_operand = |tree: lr_runtime::Tree| tree.root().children().next().unwrap().to_string();
/// let mut operands: Vec<_> = forest.trees().map(left_operand).collect();
/// operands.sort();
/// assert_eq!(operands, ["n", "n+n"]);
/// ```
#[derive(Clone)]
pub struct Forest {
    pub(super) parses: Parses,
    pub(super) config: TreeConfig,
    pub(super) text: String,
    pub(super) trivia: Vec<Trivia>,
}

impl Forest {
    /// The number of parses, in time that follows the forest's size and not that number. `None` if
    /// a `u128` cannot hold it, or if a rule derives itself and so they are endless.
    #[must_use]
    pub fn count(&self) -> Option<u128> {
        self.parses.count()
    }

    /// Each parse once, in an order that is the same on every run. A tree is built only when it is
    /// asked for. Where the parses are endless so is the iterator, but each of its trees is finite.
    ///
    /// # Panics
    /// As [`Parser::tree`](super::Parser::tree) does, on a token of 4 GiB or more.
    pub fn trees(&self) -> impl Iterator<Item = Tree> + '_ {
        self.parses.readings().map(|steps| {
            let mut builder = Builder::new(self.config.language, self.config.entry, &self.text);
            builder.add_trivia(&self.trivia);
            for step in steps {
                match step {
                    ParseStep::Shift(token) => builder.token(token),
                    ParseStep::Reduce(production) => builder.rule(production),
                }
            }
            builder.finish(true, Some(self.config), Vec::new())
        })
    }
}

impl fmt::Debug for Forest {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Forest")
            .field("text", &self.text)
            .field("count", &self.count())
            .finish_non_exhaustive()
    }
}

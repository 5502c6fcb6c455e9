//! What `.forest(text)` gives.

use alloc::string::String;
use alloc::vec::Vec;
use core::fmt;

use super::{Parses, Step};
use crate::entry::BuiltInLexer;
use crate::error::ParseError;
use crate::lexer::Lexer;
use crate::parser::Parser;
use crate::tree::{Builder, Recipe, Tree};

/// Every parse of a text, with their common parts shared. [`Parser::forest`] makes it.
///
/// It holds the parses that remain after precedence and `%dprec`, and its own copy of the text.
#[derive(Clone)]
pub struct Forest {
    parses: Parses,
    recipe: Recipe,
    text: String,
}

impl<S> Parser<S> {
    /// All parses of `text`, for a grammar with `%algorithm glr`. No action runs. Under any other
    /// algorithm the forest has one tree.
    ///
    /// # Errors
    /// The first syntax error in the text, or a limit that it passes. An ambiguity is no error.
    pub fn forest(self, text: &str) -> Result<Forest, ParseError>
    where
        S: BuiltInLexer,
    {
        let tokens = Lexer::new(S::LEXER, text);
        Ok(Forest {
            parses: Parses::of(S::LANGUAGE, S::INDEX, self.limits(), tokens)?,
            recipe: Recipe::of(&self),
            text: text.into(),
        })
    }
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
    /// As [`Parser::tree`] does, on a token of 4 GiB or more.
    pub fn trees(&self) -> impl Iterator<Item = Tree> + '_ {
        self.parses.readings().map(|steps| {
            let mut builder = Builder::new(self.recipe, &self.text);
            for step in steps {
                match step {
                    Step::Shift(token) => builder.shift(token.terminal, token.span),
                    Step::Reduce(production) => builder.reduce(production),
                }
            }
            builder.finish(Vec::new())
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

//! The parser that `Name::rule(…)` gives.

use crate::driver::{self, Actions, TokenSource};
use crate::entry::{Classify, Evaluate, EvaluateText};
use crate::error::ParseError;
use crate::glr::{self, Limits};
use crate::items::{Items, TokenItem};
use crate::lexer::ConstantLexer;
use crate::recovery::Recovery;
use crate::tables::Language;

pub(crate) const DEFAULT_MAX_DEPTH: usize = 100_000;

/// A parser for one `pub` rule, made by `Name::rule(params…)`. It costs nothing to make, and is
/// `Copy` when its params are.
///
/// In the methods, `T` is the rule's type, `E` is the `%error` type or else `String`, and `Tok` is
/// the `%extern` type. They are always inferred. `S` stands for the rule, and the bounds on it are
/// internal: they say only whether a method is for the built-in lexer or for `%extern` tokens.
#[derive(Clone, Copy, Debug)]
#[must_use = "a parser does nothing until it is given input"]
pub struct Parser<S> {
    pub(crate) entry: S,
    pub(crate) max_depth: usize,
    pub(crate) max_steps: usize,
    /// `None` is the grammar's default.
    pub(crate) recovery: Option<Recovery>,
}

impl<S> Parser<S> {
    #[inline]
    pub(crate) const fn new(entry: S) -> Self {
        Self {
            entry,
            max_depth: DEFAULT_MAX_DEPTH,
            max_steps: Limits::DEFAULT_MAX_STEPS,
            recovery: None,
        }
    }

    /// Limits the parser's stack to `symbols`, in place of 100,000. Past it a parse fails with
    /// [`TooDeep`](crate::ErrorKind::TooDeep).
    ///
    /// This bounds nesting, not the depth of values: left recursion builds a deep tree on a shallow
    /// stack, and dropping that tree recurses.
    pub fn max_depth(self, symbols: usize) -> Self {
        Self {
            max_depth: symbols,
            ..self
        }
    }

    /// Under `%algorithm glr`, limits the work on input that keeps several stacks alive to `steps`,
    /// in place of 30 million. Past it a parse fails with
    /// [`TooComplex`](crate::ErrorKind::TooComplex).
    ///
    /// A step is one shift, or one symbol popped, on one stack. It keeps some tens of bytes until
    /// a single stack is left; then 1,000 steps are given back for each token since the split.
    pub fn max_steps(self, steps: usize) -> Self {
        Self {
            max_steps: steps,
            ..self
        }
    }

    pub(crate) fn limits(&self) -> Limits {
        Limits {
            max_depth: self.max_depth,
            max_steps: self.max_steps,
        }
    }

    /// Parses all of `text`.
    ///
    /// # Errors
    /// The first error in the text, or that of an action.
    pub fn parse<'input, T, E>(self, text: &'input str) -> Result<T, ParseError<E>>
    where
        S: EvaluateText<'input, T, E>,
    {
        self.evaluate(text, ConstantLexer::<S>::new(text))
    }

    /// Parses the tokens of your own lexer, for a grammar with `%extern`. [`TokenItem`] lists the
    /// forms that they may have.
    ///
    /// # Errors
    /// The first error in the tokens, or that of an action.
    pub fn parse_tokens<'input, Tok, T, E>(
        self,
        tokens: impl IntoIterator<Item: TokenItem<Tok>>,
    ) -> Result<T, ParseError<E>>
    where
        S: Evaluate<'input, T, E, Actions: Classify<Tok, E>>,
    {
        let invalid = S::LANGUAGE.tables.invalid();
        self.evaluate(
            "",
            Items::new(tokens.into_iter(), invalid, S::Actions::classify),
        )
    }

    #[inline(always)]
    fn evaluate<'input, T, E>(
        self,
        text: &'input str,
        source: impl TokenSource<Value = <S::Actions as Actions<E>>::Value>,
    ) -> Result<T, ParseError<E>>
    where
        S: Evaluate<'input, T, E>,
    {
        let limits = self.limits();
        let mut actions = self.entry.actions(text);
        if const { S::LANGUAGE.tables.is_glr() } {
            glr::parse(S::LANGUAGE, S::INDEX, limits, source, &mut actions)?;
        } else {
            let language = &const {
                Language {
                    tables: S::LANGUAGE.tables.with_shortcuts(),
                    ..*S::LANGUAGE
                }
            };
            driver::parse(language, S::INDEX, self.max_depth, source, &mut actions)?;
        }
        Ok(S::value(&mut actions))
    }
}

//! What `grammar!` implements for each `pub` rule.
//!
//! The user's types are parameters of these traits and not associated types, which Rust would not
//! allow to be private. Each trait has one implementation for a type, so inference finds them.

use crate::driver::Actions;
use crate::lexer::BuiltInLexer;
use crate::tables::{Entry, Language, Terminal};

/// An entry point whose rule has the type `T`, and whose actions fail with `E`.
pub trait Evaluate<'input, T, E>: Entry {
    type Actions: Actions<E>;

    /// Under `%extern` the text is empty.
    fn actions(self, text: &'input str) -> Self::Actions;

    /// The value of a parse that was accepted.
    fn value(actions: &mut Self::Actions) -> T;
}

/// [`BuiltInLexer`] and [`Evaluate`] in one bound, so that text given to a grammar with `%extern`
/// is one error.
#[diagnostic::on_unimplemented(
    message = "this grammar has `%extern` tokens, so it cannot read text",
    label = "this method needs the built-in lexer",
    note = "give the tokens of your own lexer to `.parse_tokens(…)`"
)]
pub trait EvaluateText<'input, T, E>:
    BuiltInLexer + Evaluate<'input, T, E, Actions: Actions<E, Value = ()>>
{
}

/// The actions of a grammar with `%extern Tok`.
#[diagnostic::on_unimplemented(
    message = "this grammar has no `%extern` declaration for these tokens",
    label = "this method takes the tokens of your own lexer",
    note = "a grammar without `%extern` reads text: use `.parse(text)`"
)]
pub trait Classify<Tok, E>: Actions<E> {
    fn classify(token: Tok) -> (Terminal, Self::Value);
}

/// A parser's name, which stands for its actions in the type of a [`crate::Push`].
pub trait Pushable<'a> {
    type Actions;
    /// What a token carries.
    type Value: Default;
    const LANGUAGE: &'static Language;
}

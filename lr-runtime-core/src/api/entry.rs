//! What `grammar!` implements for each `pub` rule.
//!
//! The user's types are parameters of these traits and not associated types, which Rust would not
//! allow to be private. Each trait has one implementation for a type, so inference finds them.

use crate::driver::Actions;
use crate::lexer::{BuiltInLexer, Entry};
use crate::tables::{Language, Terminal};

/// An entry point whose rule has the type `T`, and whose actions fail with `E`.
pub trait Evaluate<'input, T, E>: Entry {
    type Actions: Actions<E>;

    /// Under `%extern` the text is empty.
    fn actions(self, text: &'input Self::Text) -> Self::Actions;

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

#[diagnostic::on_unimplemented(
    message = "this grammar has `%bytes`, and a tree holds only text",
    label = "this method needs a grammar that reads `&str`",
    note = "build a value of your own in the actions, and use `.parse(bytes)` or `.parse_recovering(bytes)`"
)]
pub trait ReadsText {}

#[diagnostic::on_unimplemented(
    message = "this method runs no actions, but a guard of the lexer needs the params that they keep",
    label = "the guard would never see what the actions do",
    note = "use `.parse(text)` or `.parse_recovering(text)`, or write a guard that looks only at its text"
)]
pub trait LexesWithoutParams {}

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

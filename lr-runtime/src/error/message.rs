//! The one place where a parse error becomes a sentence.

use alloc::string::String;
use alloc::vec::Vec;
use core::fmt::{self, Display, Formatter, Write};

use super::{Cause, Found, ParseError};
use crate::driver::Flaw;
use crate::tables::{Language, Terminal};

/// How many characters of a token a message quotes.
const LONGEST_EXCERPT: usize = 32;

/// A kind of token as a message names it, in the order that a message lists them.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Mention {
    Literal(&'static str),
    Named(&'static str),
    End,
}

impl Mention {
    pub(super) fn of(language: &Language, terminal: Terminal) -> Self {
        let name = language.symbols.expected_as(terminal);
        match terminal {
            Terminal::END => Self::End,
            _ if language.symbols.is_literal(terminal) => Self::Literal(name),
            _ => Self::Named(name),
        }
    }
}

pub(super) fn mentions(language: &Language, terminals: &[Terminal]) -> Vec<Mention> {
    let mut mentions: Vec<_> = terminals
        .iter()
        .map(|&t| Mention::of(language, t))
        .collect();
    mentions.sort_unstable();
    mentions.dedup();
    mentions
}

pub(super) fn excerpt(text: &str) -> String {
    match text.char_indices().nth(LONGEST_EXCERPT) {
        Some((cut, _)) => String::from(&text[..cut]) + "…",
        None => text.into(),
    }
}

pub(super) struct Quoted<'a>(pub(super) &'a str);

impl Display for Quoted<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        f.write_char('`')?;
        for character in self.0.chars() {
            match character {
                '"' | '\'' | '\\' => f.write_char(character)?,
                _ => write!(f, "{}", character.escape_debug())?,
            }
        }
        f.write_char('`')
    }
}

impl Display for Mention {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match self {
            Self::Literal(text) => Quoted(text).fmt(f),
            Self::Named(name) => f.write_str(name),
            Self::End => f.write_str("end of input"),
        }
    }
}

impl<E: Display> Display for ParseError<E> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        if let Some((line, column)) = self.0.line_column {
            write!(f, "line {line}, column {column}: ")?;
        }
        let mut unexpected = |found: &dyn Display| {
            let Some((last, others)) = self.0.mentions.split_last() else {
                return write!(f, "unexpected {found}");
            };
            f.write_str("expected ")?;
            for (index, mention) in others.iter().enumerate() {
                write!(
                    f,
                    "{mention}{}",
                    if index + 1 == others.len() {
                        " or "
                    } else {
                        ", "
                    }
                )?;
            }
            write!(f, "{last}, found {found}")
        };
        match &self.0.cause {
            Cause::Token(Found::Text(text)) => unexpected(&Quoted(text)),
            Cause::Token(Found::Kind(kind)) => unexpected(kind),
            Cause::End => unexpected(&Mention::End),
            Cause::Invalid(Flaw::Unknown, _) => {
                unexpected(&"a token that the grammar does not have")
            }
            Cause::Invalid(Flaw::NoMatch | Flaw::Malformed | Flaw::CutShort, text) => {
                unexpected(&Quoted(text))
            }
            Cause::Invalid(Flaw::Unterminated { opening }, text) => {
                write!(
                    f,
                    "unterminated {}",
                    Quoted(text.get(..*opening).unwrap_or(text))
                )
            }
            Cause::Invalid(Flaw::Lexer(message), _) => write!(f, "invalid token: {message}"),
            Cause::Action(error) => error.fmt(f),
            Cause::Abandoned => f.write_str("the parse has already failed"),
            Cause::Ambiguous(rivals) => rivals.fmt(f),
            Cause::TooComplex { limit } => write!(
                f,
                "too complex: trying every parse takes more than {limit} steps; `max_steps` sets this limit"
            ),
            Cause::TooDeep { limit } => write!(
                f,
                "nested too deeply: more than {limit} symbols are open; `max_depth` sets this limit"
            ),
        }
    }
}

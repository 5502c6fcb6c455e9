//! The one place where a parse error becomes a sentence.

use alloc::string::String;
use alloc::vec::Vec;
use core::fmt::{self, Display, Formatter, Write};

use super::repair::Wording;
use super::{Cause, Found, ParseError, Repair};
use crate::tables::{Language, Terminal};
use crate::token::LexError;

/// How many characters of a token a message quotes.
const LONGEST_EXCERPT: usize = 32;
/// How many expected tokens, or edits, a message lists.
pub(super) const LONGEST_LIST: usize = 8;

/// A rule or a kind of token as a message names it, in the order that a message lists them.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Mention {
    Literal(&'static str),
    Named(&'static str),
    Rule(&'static str),
    End,
}

impl Mention {
    pub(super) fn of(language: &Language, terminal: Terminal) -> Self {
        let name = || language.symbols.expected_as(terminal);
        match terminal {
            Terminal::END => Self::End,
            _ if terminal == language.tables.invalid() => Self::Named("token"),
            _ if language.symbols.is_literal(terminal) => Self::Literal(name()),
            _ => Self::Named(name()),
        }
    }

    /// What a shortened list keeps first: what says most, then what ends or separates things.
    fn rank(self) -> u8 {
        match self {
            Self::Rule(_) => 0,
            Self::Literal(")" | "]" | "}" | "," | ";") | Self::End => 1,
            Self::Named(_) => 2,
            Self::Literal("(" | "=" | "+" | "." | ":") => 3,
            Self::Literal(text) if text.starts_with(char::is_alphabetic) => 3,
            Self::Literal(_) => 4,
        }
    }
}

/// Leaves out duplicates. It spares every parser the code of a sort.
pub(super) fn insert_sorted<T: Ord>(list: &mut Vec<T>, item: T) {
    if let Err(index) = list.binary_search(&item) {
        list.insert(index, item);
    }
}

pub(super) fn excerpt(text: &str) -> String {
    match text.char_indices().nth(LONGEST_EXCERPT) {
        Some((cut, _)) => String::from(&text[..cut]) + "…",
        None => text.into(),
    }
}

/// Whether printing it could break the line, drive a terminal, or hide or reorder text.
pub(super) fn is_unprintable(character: char) -> bool {
    character.is_control()
        || matches!(character, '\u{a0}' | '\u{ad}' | '\u{61c}' | '\u{200b}' | '\u{200e}' | '\u{200f}' | '\u{2028}'..='\u{202f}' | '\u{2060}'..='\u{2069}' | '\u{feff}')
}

/// Escapes what is unprintable in all that is written through it.
struct Escaping<'a, 'b>(&'a mut Formatter<'b>);

impl Write for Escaping<'_, '_> {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        for character in text.chars() {
            if is_unprintable(character) {
                character
                    .escape_default()
                    .try_for_each(|c| self.0.write_char(c))?;
            } else {
                self.0.write_char(character)?;
            }
        }
        Ok(())
    }
}

/// Displays on one line, and harmless to a terminal.
#[cfg(any(feature = "miette", feature = "report"))]
pub(super) struct Escaped<D>(pub(super) D);

#[cfg(any(feature = "miette", feature = "report"))]
impl<D: Display> Display for Escaped<D> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        write!(Escaping(f), "{}", self.0)
    }
}

impl Display for Mention {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match self {
            Self::Literal(text) => write!(f, "`{text}`"),
            Self::Named(name) | Self::Rule(name) => f.write_str(name),
            Self::End => f.write_str("end of input"),
        }
    }
}

impl Display for Found {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match self {
            Self::Text(text) => write!(f, "`{text}`"),
            Self::Kind(kind) => kind.fmt(f),
        }
    }
}

/// `expected a, b or c`, of one or more.
pub(super) struct ExpectedList<'a>(pub(super) &'a [Mention]);

impl Display for ExpectedList<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let all = self.0;
        let count = if all.len() > LONGEST_LIST {
            LONGEST_LIST - 2
        } else {
            all.len()
        };
        let by_rank = (0..=4).flat_map(|rank| all.iter().filter(move |m| m.rank() == rank));
        let mut shown = Vec::new();
        by_rank
            .take(count)
            .for_each(|&mention| insert_sorted(&mut shown, mention));
        for (index, mention) in shown.iter().enumerate() {
            let before = match index {
                0 => "expected ",
                _ if index + 1 == all.len() => " or ",
                _ => ", ",
            };
            write!(f, "{before}{mention}")?;
        }
        match all.len() - count {
            0 => Ok(()),
            others => write!(f, " or {others} more"),
        }
    }
}

impl Display for Repair {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        use Wording::{Instead, Missing, Unexpected};
        let f = &mut Escaping(f);
        let mut previous = None;
        for (index, wording) in self.wordings.iter().enumerate() {
            if index == LONGEST_LIST {
                return f.write_str(" …");
            }
            let before = if index == 0 { "" } else { "; then " };
            match (previous, wording) {
                (Some(&Missing(_)), Missing(new)) => write!(f, " and {new}"),
                (Some(&Unexpected(_)), Unexpected(old)) => write!(f, " and {old}"),
                (_, Missing(new)) => write!(f, "{before}missing {new}"),
                (_, Unexpected(old)) => write!(f, "{before}unexpected {old}"),
                (_, Instead(old, new)) => write!(f, "{before}unexpected {old}, expected {new}"),
            }?;
            previous = Some(wording);
        }
        Ok(())
    }
}

/// An error's message, without its place.
pub(super) struct Headline<'a, E>(pub(super) &'a ParseError<E>);

impl<E: Display> Display for Headline<'_, E> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let error = &*self.0.0;
        let f = &mut Escaping(f);
        let mut unexpected = |found: &dyn Display| match error.expected.mentions.as_slice() {
            [] => write!(f, "unexpected {found}"),
            mentions => write!(f, "{}, found {found}", ExpectedList(mentions)),
        };
        match (&error.cause, &error.repair) {
            (Cause::Token(_) | Cause::End, Some(repair))
                if !repair.is_arbitrary(&error.expected.mentions) =>
            {
                write!(f, "{repair}")
            }
            (Cause::Token(found), _) => unexpected(found),
            (Cause::End, _) => unexpected(&Mention::End),
            (Cause::Invalid(lex_error, text), repair) => match lex_error {
                LexError::Unknown => unexpected(&"a token that the grammar does not have"),
                LexError::CutShort if is_quote(text) => {
                    write!(f, "unterminated string: no `{text}` closes it")
                }
                LexError::Malformed if is_quote(text) => {
                    write!(
                        f,
                        "unterminated or malformed string: no token matches from this `{text}` on"
                    )
                }
                LexError::NoMatch | LexError::Malformed | LexError::CutShort => match repair {
                    Some(_) => write!(f, "unexpected `{text}`"),
                    None => unexpected(&format_args!("`{text}`")),
                },
                LexError::Unterminated { opening } => {
                    write!(f, "unterminated `{}`", text.get(..*opening).unwrap_or(text))
                }
                LexError::Lexer(message) => write!(f, "invalid token: {message}"),
            },
            (Cause::Action(error), _) => write!(f, "{error}"),
            (Cause::Abandoned, _) => f.write_str("the parse has already failed"),
            (Cause::Ambiguous(readings), _) => write!(f, "{readings}"),
            (Cause::TooComplex { limit }, _) => write!(
                f,
                "too complex: trying every parse takes more than {limit} steps; `max_steps` sets this limit"
            ),
            (Cause::TooDeep { limit }, _) => write!(
                f,
                "nested too deeply: more than {limit} symbols are open; `max_depth` sets this limit"
            ),
        }
    }
}

pub(crate) fn is_quote(text: &str) -> bool {
    matches!(text, "\"" | "'")
}

impl<E: Display> Display for ParseError<E> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        if let Some((line, column)) = self.0.line_column {
            write!(f, "line {line}, column {column}: ")?;
        }
        Headline(self).fmt(f)
    }
}

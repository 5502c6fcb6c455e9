//! The one place where a parse error becomes a sentence.

use alloc::string::String;
use alloc::vec::Vec;
use core::fmt::{self, Display, Formatter, Write};

use super::repair::{Added, Wording};
use super::{Cause, Details, Found, ParseError, Repair};
use crate::tables::{Language, Terminal};
use crate::token::{IndentError, LexError};

/// How many characters of a token a message quotes.
const LONGEST_EXCERPT: usize = 32;
/// How many expected tokens, or edits, a message lists.
pub(crate) const LONGEST_LIST: usize = 8;
/// With more expected tokens than this, the message for a repair that guesses lists none.
const LONGEST_LIST_FOR_A_GUESS: usize = 6;

/// A rule or a kind of token as a message names it, in the order that a message lists them.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum SymbolName {
    Literal(&'static str),
    Named(&'static str),
    Rule(&'static str),
    End,
}

impl SymbolName {
    pub(super) fn of(language: &Language, terminal: Terminal) -> Self {
        let name = || language.symbols.expected_as(terminal);
        match terminal {
            Terminal::END => Self::End,
            _ if terminal == language.tables.invalid() => Self::Named("token"),
            _ if language.symbols.is_literal(terminal) => Self::Literal(name()),
            _ => Self::Named(name()),
        }
    }

    pub(super) fn is_spelt(self, text: &str) -> bool {
        matches!(self, Self::Literal(literal) if literal == text)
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

impl Display for SymbolName {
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
            Self::LineBreak(name) | Self::Kind(name) => name.fmt(f),
        }
    }
}

/// `expected a, b or c`, of one or more.
pub(super) struct ExpectedList<'a>(pub(super) &'a [SymbolName]);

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
            .for_each(|&name| insert_sorted(&mut shown, name));
        for (index, name) in shown.iter().enumerate() {
            let before = match index {
                0 => "expected ",
                _ if index + 1 == all.len() => " or ",
                _ => ", ",
            };
            write!(f, "{before}{name}")?;
        }
        match all.len() - count {
            0 => Ok(()),
            others => write!(f, " or {others} more"),
        }
    }
}

impl Display for Repair {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        write!(Escaping(f), "{}", Edits(&self.wordings))
    }
}

/// ``unexpected `a` and `b`; then missing `;` ``
struct Edits<'a>(&'a [Wording]);

impl Display for Edits<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let mut previous = None;
        for (index, Wording { removed, added, .. }) in self.0.iter().enumerate() {
            if index == LONGEST_LIST {
                return f.write_str(" …");
            }
            let is_unnamed = |it: &Wording| it.removed.is_none() && it.added == Some(Added::Guess);
            if index > 0 && self.0[index - 1..=index].iter().all(is_unnamed) {
                continue;
            }
            let added = added.filter(|&added| removed.is_none() || added != Added::Guess);
            let shape = (removed.is_some(), added.is_some());
            match (previous.replace(shape), shape) {
                (Some(last), _) if last == shape && shape != (true, true) => f.write_str(" and "),
                (last, (is_removed, _)) => {
                    f.write_str(if last.is_some() { "; then " } else { "" })?;
                    f.write_str(if is_removed {
                        "unexpected "
                    } else {
                        "missing "
                    })
                }
            }?;
            match (removed, added) {
                (Some(old), Some(new)) => write!(f, "{old}, expected {new}"),
                (Some(old), None) => old.fmt(f),
                (None, new) => new.unwrap_or(Added::Guess).fmt(f),
            }?;
        }
        Ok(())
    }
}

impl Display for Added {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match self {
            Self::Likely(name) | Self::Rule(name) => name.fmt(f),
            Self::Guess => f.write_str("something"),
        }
    }
}

impl<E> Details<E> {
    /// The repair, if the message tells of its edits in place of what was expected.
    pub(super) fn told_repair(&self) -> Option<&Repair> {
        self.repair.as_ref().filter(|repair| !repair.is_arbitrary())
    }

    /// The expected tokens to list. One of another mode may have the very text that was found.
    pub(super) fn listed(&self) -> Vec<SymbolName> {
        let mut listed = self.expected.listed.clone();
        if let Cause::Token(Found::Text(text)) | Cause::Invalid(_, text) = &self.cause {
            listed.retain(|name| !name.is_spelt(text));
        }
        listed
    }

    /// ``expected `a` or `b`, found `c` ``, or the edits of the repair.
    fn write_unexpected(&self, f: &mut dyn Write, found: &dyn Display) -> fmt::Result {
        if let Some(repair) = self.told_repair() {
            write!(f, "{}", Edits(&repair.wordings))?;
            return self.write_opener(f, repair);
        }
        let listed = self.listed();
        // A guess among many tokens is not made better by listing some of them.
        let is_vague = listed.len() > LONGEST_LIST_FOR_A_GUESS && self.repair.is_some();
        if listed.is_empty() || is_vague {
            write!(f, "unexpected {found}")
        } else {
            write!(f, "{}, found {found}", ExpectedList(&listed))
        }
    }

    /// Says where the opener of an inserted closer is, unless it is on the line of the error.
    fn write_opener(&self, f: &mut dyn Write, repair: &Repair) -> fmt::Result {
        if let Some(opener) = self.opener.as_ref().filter(|it| it.is_closed_by_repair)
            && let (Some(line), Some((own_line, _))) = (opener.line, self.line_column)
            && line != own_line
        {
            let name = opener.name;
            return match repair.wordings.len() {
                1 => write!(f, " to close the {name} on line {line}"),
                _ => write!(f, "; the {name} on line {line} is not closed"),
            };
        }
        Ok(())
    }

    /// The edits after the first, which deals with invalid text that the message has told of.
    fn write_later_edits(&self, f: &mut dyn Write) -> fmt::Result {
        let wordings = self.repair.as_ref().map_or(&[][..], |it| &it.wordings);
        let removal = wordings.iter().position(|it| it.removed.is_some());
        match &wordings[removal.map_or(wordings.len(), |index| index + 1)..] {
            [] => Ok(()),
            later => write!(f, "; then {}", Edits(later)),
        }
    }
}

/// An error's message, without its place.
pub(super) struct Headline<'a, E>(pub(super) &'a ParseError<E>);

impl<E: Display> Display for Headline<'_, E> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let error = &*self.0.0;
        let f = &mut Escaping(f);
        match &error.cause {
            Cause::Token(found) => error.write_unexpected(f, found),
            Cause::End => error.write_unexpected(f, &SymbolName::End),
            Cause::Invalid(lex_error, text) => match lex_error {
                LexError::Unknown => {
                    error.write_unexpected(f, &"a token that the grammar does not have")
                }
                LexError::CutShort if is_quote(text) => {
                    write!(f, "unterminated string: no `{text}` closes it")
                }
                LexError::Malformed if is_quote(text) => {
                    write!(
                        f,
                        "unterminated or malformed string: no token matches from this `{text}` on"
                    )
                }
                LexError::NoMatch | LexError::Malformed | LexError::CutShort => {
                    match &error.repair {
                        Some(repair) if repair.is_arbitrary() => write!(f, "unexpected `{text}`"),
                        _ => error.write_unexpected(f, &format_args!("`{text}`")),
                    }
                }
                LexError::BadPart { .. } => write!(f, "invalid `{text}` in a string"),
                LexError::Byte { byte, is_cut_short: true } => write!(f, "the input ends within a token that starts with the byte {byte:#04x}"),
                LexError::Byte { byte, .. } => error.write_unexpected(f, &format_args!("the byte {byte:#04x}")),
                LexError::Indentation(error) => f.write_str(match error {
                    IndentError::NoSuchLevel => "this line's indentation matches that of no block around it",
                    IndentError::MixedTabs => "this line mixes tabs and spaces, so its block depends on the width of a tab",
                    IndentError::TooWide => "this line is indented by more than 65,534 columns",
                }),
                LexError::Hook { message, .. } => f.write_str(message),
                LexError::Unterminated { .. } if text.is_empty() => f.write_str("unterminated token"),
                LexError::Unterminated { opening } => {
                    write!(f, "unterminated `{}`", text.get(..*opening).unwrap_or(text))
                }
                // logos's default error is `()`.
                LexError::Lexer(message) if message == "()" => {
                    f.write_str("invalid token")?;
                    error.write_later_edits(f)
                }
                LexError::Lexer(message) => {
                    write!(f, "invalid token: {message}")?;
                    error.write_later_edits(f)
                }
            },
            Cause::Lexer(error) | Cause::Action(error) => write!(f, "{error}"),
            Cause::Abandoned => f.write_str("the parse has already failed"),
            Cause::Ambiguous(readings) => write!(f, "{readings}"),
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

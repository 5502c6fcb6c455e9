//! F-strings. In Python 3.11 one is a single token, so its replacement fields are found here, and
//! the expression of each is parsed by itself, in parentheses.
//!
//! ```text
//! f"text {expression=!r:format {width}} more text"
//! ```

use std::mem;
use std::ops::Range;

use lr_runtime::ParseError;

use super::Builder;
use super::escapes::{self, Prefix};
use crate::ast::{Constant, Expr, ExprKind};
use crate::mistake::{Mistake, Placed};

/// Parses an expression in parentheses.
pub(crate) type FieldParser =
    for<'a> fn(&Builder<'a>, &'a str) -> Result<Expr<'a>, ParseError<Mistake>>;

/// A field may lie in the format of another, but no deeper.
const MOST_LEVELS: usize = 2;

/// Gathers the text and the fields of a row of strings, or of one format.
pub(super) struct Joiner<'b, 'a> {
    builder: &'b Builder<'a>,
    parse_field: FieldParser,
    /// That of all the strings. As in CPython 3.11, each of their parts has it too.
    whole: Range<usize>,
    /// How many fields lie around this text.
    level: usize,
    parts: Vec<Expr<'a>>,
    /// The decoded text since the last field.
    text: String,
}

impl<'b, 'a> Joiner<'b, 'a> {
    pub(super) fn new(
        builder: &'b Builder<'a>,
        whole: Range<usize>,
        parse_field: FieldParser,
    ) -> Self {
        Self {
            builder,
            parse_field,
            whole,
            level: 0,
            parts: Vec::new(),
            text: String::new(),
        }
    }

    /// Adds the string whose text between the quotes lies at `body`.
    pub(super) fn add(&mut self, prefix: Prefix, body: Range<usize>) -> Result<(), Placed> {
        self.text.reserve(body.len());
        if prefix.is_formatted {
            self.add_formatted(prefix, body).map(drop)
        } else {
            self.add_text(prefix, body)
        }
    }

    pub(super) fn into_text(self) -> String {
        self.text
    }

    pub(super) fn into_joined(mut self) -> Expr<'a> {
        self.end_text();
        let parts = self.builder.list(&self.parts);
        self.builder.expr(self.whole, ExprKind::JoinedStr(parts))
    }

    fn add_text(&mut self, prefix: Prefix, range: Range<usize>) -> Result<(), Placed> {
        let start = range.start;
        escapes::decode(&self.builder.text[range], prefix, &mut self.text)
            .map_err(|(mistake, at)| self.place(mistake, start + at.start..start + at.end))
    }

    fn end_text(&mut self) {
        if !self.text.is_empty() {
            let text = self.builder.arena.alloc_str(&self.text);
            self.add_part(ExprKind::Constant(Constant::Str(text)));
            self.text.clear();
        }
    }

    fn add_part(&mut self, kind: ExprKind<'a>) {
        self.parts.push(self.builder.expr(self.whole.clone(), kind));
    }

    /// Adds text and fields up to the end of `range`, or in a format up to its `}`. Gives where it
    /// stopped.
    fn add_formatted(&mut self, prefix: Prefix, range: Range<usize>) -> Result<usize, Placed> {
        let (bytes, mut at) = (&self.builder.text.as_bytes()[..range.end], range.start);
        loop {
            let brace = next_brace(bytes, at, prefix.is_raw);
            self.add_text(prefix, at..brace)?;
            at = match bytes[brace..] {
                [] => return Ok(brace),
                [b'}', ..] if self.level > 0 => return Ok(brace),
                [first, second, ..] if first == second && self.level == 0 => {
                    self.text.push(first.into());
                    brace + 2
                }
                [b'}', ..] => return Err(self.place(Mistake::SingleBrace, brace..brace + 1)),
                _ => self.add_field(prefix, brace..range.end)?,
            };
        }
    }

    /// Adds the field whose `{` starts `range`. Gives where it ends.
    fn add_field(&mut self, prefix: Prefix, range: Range<usize>) -> Result<usize, Placed> {
        let bytes = &self.builder.text.as_bytes()[..range.end];
        let (start, opener) = (range.start + 1, range.start..range.start + 1);
        if self.level == MOST_LEVELS {
            return Err(self.place(Mistake::FieldTooDeep, opener));
        }
        let mut at = end_of_expression(bytes, start)
            .map_err(|(mistake, at)| self.place(mistake, at..at + 1))?;
        let value = self.expression(start..at)?;

        let shows_itself = bytes[at] == b'=';
        if shows_itself {
            let is_space = |byte: &&u8| matches!(byte, b' ' | b'\t'..=b'\r');
            at += 1 + bytes[at + 1..].iter().take_while(is_space).count();
            self.add_text(prefix, start..at)?;
        }
        let mut conversion = match bytes[at..] {
            [b'!', letter @ (b's' | b'r' | b'a'), ..] => Some(letter),
            [b'!', ..] => return Err(self.place(Mistake::InvalidConversion, at..at + 1)),
            _ => None,
        };
        at += conversion.map_or(0, |_| 2);
        let mut format = None;
        if bytes.get(at) == Some(&b':') {
            let mut inner = Self::new(self.builder, self.whole.clone(), self.parse_field);
            inner.level = self.level + 1;
            at = inner.add_formatted(prefix, at + 1..range.end)?;
            format = Some(inner.into_joined());
        } else if shows_itself {
            conversion = conversion.or(Some(b'r'));
        }
        if bytes.get(at) != Some(&b'}') {
            return Err(self.place(Mistake::UnclosedField, opener));
        }
        self.end_text();
        self.add_part(ExprKind::FormattedValue {
            value,
            conversion,
            format,
        });
        Ok(at + 1)
    }

    fn expression(&self, range: Range<usize>) -> Result<Expr<'a>, Placed> {
        let (outer, source) = (self.builder, &self.builder.text[range.clone()]);
        // The parentheses take the places of the `{` and of the character after the expression.
        let field = range.start - 1..range.end + 1;
        if source.trim_ascii().is_empty() {
            return Err(self.place(Mistake::EmptyField, field));
        }
        let text = outer.arena.alloc_str(&["(", source, ")"].concat());
        let inner = Builder {
            offset: outer.offset + field.start,
            ..Builder::new(outer.arena, text)
        };
        (self.parse_field)(&inner, inner.text).map_err(|error| match error.action_error() {
            Some(mistake) => self.place(mistake.clone(), range),
            None => Mistake::FieldSyntax.at(inner.span(error.span())),
        })
    }

    fn place(&self, mistake: Mistake, range: Range<usize>) -> Placed {
        mistake.at(self.builder.span(range))
    }
}

/// The first brace from `at` on that is not part of a `\N{…}`, or else the end.
fn next_brace(bytes: &[u8], mut at: usize, is_raw: bool) -> usize {
    loop {
        at += match bytes[at..] {
            [] | [b'{' | b'}', ..] => return at,
            [b'\\', b'\\', ..] => 2,
            [b'\\', b'N', b'{', ..] if !is_raw => {
                memchr::memchr(b'}', &bytes[at..]).map_or(bytes.len() - at, |close| close + 1)
            }
            _ => 1,
        };
    }
}

/// Where the expression of a field ends: at the first `=`, `!`, `:` or `}` that is not part of an
/// operator, a string or a pair of brackets. An error comes with the byte at fault.
fn end_of_expression(bytes: &[u8], start: usize) -> Result<usize, (Mistake, usize)> {
    let (mut at, mut brackets) = (start, 0_usize);
    // The quotes that end the string that `at` lies in.
    let mut quotes: &[u8] = &[];
    loop {
        let rest = &bytes[at..];
        let mut length = 1;
        match *rest {
            [] => return Err((Mistake::UnclosedField, start - 1)),
            [b'\\', ..] => return Err((Mistake::NotInField('\\'), at)),
            _ if !quotes.is_empty() && rest.starts_with(quotes) => {
                length = mem::take(&mut quotes).len()
            }
            _ if !quotes.is_empty() => {}
            [quote @ (b'"' | b'\''), ..] => {
                length = if rest.starts_with(&[quote; 3]) { 3 } else { 1 };
                quotes = &rest[..length];
            }
            [b'#', ..] => return Err((Mistake::NotInField('#'), at)),
            [b'(' | b'[' | b'{', ..] => brackets += 1,
            [b')' | b']' | b'}', ..] if brackets > 0 => brackets -= 1,
            [b')' | b']', ..] => return Err((Mistake::FieldSyntax, at)),
            [b'=' | b'!' | b'<' | b'>', b'=', ..] => length = 2,
            [b'=' | b'!' | b':' | b'}', ..] if brackets == 0 => return Ok(at),
            _ => {}
        }
        at += length;
    }
}

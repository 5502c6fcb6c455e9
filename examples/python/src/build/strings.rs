//! String literals, and rows of them that are joined into one.

use std::ops::Range;

use super::Builder;
use super::escapes::{self, Prefix};
use super::format_strings::{FieldParser, Joiner};
use crate::ast::{Constant, Expr, ExprKind};
use crate::mistake::{Mistake, Placed};

impl<'a> Builder<'a> {
    /// The value of the string tokens at `first` and `rest`.
    #[inline]
    pub(crate) fn strings(
        &self,
        first: Range<usize>,
        rest: &[Range<usize>],
        parse_field: FieldParser,
    ) -> Result<Expr<'a>, Placed> {
        let (prefix, body) = self.split(first.clone());
        let text = &self.text[body];
        if rest.is_empty() && !prefix.is_bytes && !prefix.is_formatted && escapes::is_verbatim(text)
        {
            return Ok(self.expr(first, ExprKind::Constant(Constant::Str(text))));
        }
        self.join(first, rest, prefix.is_bytes, parse_field)
    }

    fn join(
        &self,
        first: Range<usize>,
        rest: &[Range<usize>],
        is_bytes: bool,
        parse_field: FieldParser,
    ) -> Result<Expr<'a>, Placed> {
        let whole = first.start..rest.last().unwrap_or(&first).end;
        let mut joiner = Joiner::new(self, whole.clone(), parse_field);
        let mut is_formatted = false;
        for token in [&first].into_iter().chain(rest) {
            let (prefix, body) = self.split(token.clone());
            if prefix.is_bytes != is_bytes {
                return Err(Mistake::BytesBesideText.at(self.span(token.clone())));
            }
            if is_bytes && !self.text[body.clone()].is_ascii() {
                return Err(Mistake::NonAsciiBytes.at(self.span(token.clone())));
            }
            is_formatted |= prefix.is_formatted;
            joiner.add(prefix, body)?;
        }
        if is_formatted {
            return Ok(joiner.into_joined());
        }
        let text = joiner.into_text();
        let value = if is_bytes {
            let bytes: Vec<u8> = text.chars().map(|byte| byte as u8).collect();
            Constant::Bytes(self.list(&bytes))
        } else {
            Constant::Str(self.arena.alloc_str(&text))
        };
        Ok(self.expr(whole, ExprKind::Constant(value)))
    }

    /// The prefix of the string at `token`, and where the text between its quotes lies.
    #[inline]
    fn split(&self, token: Range<usize>) -> (Prefix, Range<usize>) {
        let (mut prefix, mut quoted) = (Prefix::default(), &self.text.as_bytes()[token.clone()]);
        while let [letter @ b'A'..=b'z', rest @ ..] = quoted {
            match letter.to_ascii_lowercase() {
                b'r' => prefix.is_raw = true,
                b'b' => prefix.is_bytes = true,
                b'f' => prefix.is_formatted = true,
                _ => {}
            }
            quoted = rest;
        }
        let quotes = if quoted.len() > 2 && quoted[0] == quoted[1] {
            3
        } else {
            1
        };
        (
            prefix,
            token.end - quoted.len() + quotes..token.end - quotes,
        )
    }
}

//! The value of a Rust string or character literal.

use std::str::Chars;

use proc_macro2::{TokenStream, TokenTree};

use super::fault::FaultKind;
use crate::ast::AtomKind;
use crate::byte_literal;

pub(super) struct Literal<'a> {
    pub kind: AtomKind,
    pub value: Result<String, FaultKind>,
    pub suffix: &'a str,
}

/// `None` for a number or a C string.
pub(super) fn parse(written: &str) -> Option<Literal<'_>> {
    let is_bytes = written.starts_with('b');
    let (kind, quote) = match written.as_bytes().get(usize::from(is_bytes))? {
        b'"' => (AtomKind::Literal, '"'),
        b'\'' => (AtomKind::Literal, '\''),
        b'r' => (AtomKind::Regex, '"'),
        _ => return None,
    };
    let (_, rest) = written.split_once(quote)?;
    let (body, suffix) = rest.rsplit_once(quote)?;
    let mut value = if kind == AtomKind::Literal && body.contains('\\') {
        unescape(body, is_bytes)
    } else {
        Ok(body.to_owned())
    };
    if quote == '\''
        && let Ok(text) = &value
        && text.chars().count() != 1
    {
        value = Err(FaultKind::NotOneCharacter(text.clone()));
    }
    Some(Literal {
        kind,
        value,
        suffix: suffix.trim_start_matches('#'),
    })
}

/// The values of all the string and character literals in `code`.
pub(crate) fn strings_in(code: &TokenStream) -> Vec<String> {
    let (mut strings, mut pending) = (Vec::new(), vec![code.clone()]);
    while let Some(stream) = pending.pop() {
        for token in stream {
            match token {
                TokenTree::Group(group) => pending.push(group.stream()),
                TokenTree::Literal(literal) => {
                    strings.extend(parse(&literal.to_string()).and_then(|it| it.value.ok()));
                }
                TokenTree::Ident(_) | TokenTree::Punct(_) => {}
            }
        }
    }
    strings
}

fn unescape(body: &str, is_bytes: bool) -> Result<String, FaultKind> {
    let mut value = String::new();
    let mut rest = body.chars();
    while let Some(character) = rest.next() {
        let escape = rest.as_str();
        if character != '\\' {
            value.push(character);
        } else if escape.starts_with('\n') {
            rest = escape.trim_start_matches([' ', '\t', '\n']).chars();
        } else {
            let invalid = || FaultKind::InvalidEscape(escape.chars().take(1).collect());
            value.push(escaped(&mut rest, is_bytes).ok_or_else(invalid)?);
        }
    }
    Ok(value)
}

/// What follows a backslash.
fn escaped(rest: &mut Chars, is_bytes: bool) -> Option<char> {
    let (digits, after, highest) = match rest.next()? {
        'n' => return Some('\n'),
        'r' => return Some('\r'),
        't' => return Some('\t'),
        '0' => return Some('\0'),
        same @ ('\\' | '\'' | '"') => return Some(same),
        'x' => {
            let (digits, after) = rest.as_str().split_at_checked(2)?;
            if is_bytes {
                *rest = after.chars();
                return u8::from_str_radix(digits, 16)
                    .ok()
                    .map(byte_literal::encode);
            }
            (digits, after, '\x7f')
        }
        'u' => {
            let (digits, after) = rest.as_str().strip_prefix('{')?.split_once('}')?;
            (digits, after, char::MAX)
        }
        _ => return None,
    };
    *rest = after.chars();
    let code = u32::from_str_radix(&digits.replace('_', ""), 16).ok()?;
    char::from_u32(code).filter(|&character| character <= highest)
}

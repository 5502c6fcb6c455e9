//! Rust text as [`Tokens`]. Inside a macro, the compiler's own lexer gives no positions.

use std::ops::Range;

use proc_macro2::Delimiter;

use super::fault::{Fault, FaultKind};
use super::tokens::{Kind, Origin, Token, Tokens};
use crate::ast::Limit;
use crate::source::{Place, Sources};

/// Stops at the first fault, since nothing after an open string or bracket can be trusted.
pub(super) fn scan(part: Place, sources: &Sources) -> Result<Tokens, Fault> {
    let text = &sources.text(part.source)[part.range()];
    let fault = |kind, start: usize, length: usize| {
        let start = part.start as usize + start;
        let place = Place::new(part.source, start..start + length);
        Fault { kind, place }
    };
    let mut list: Vec<Token> = Vec::new();
    let mut open: Vec<usize> = Vec::new();
    let mut start = 0;
    while start < text.len() {
        let (kind, length) = token(&text[start..])
            .map_err(|(what, length)| fault(FaultKind::Unterminated(what), start, length))?;
        let end = start + length;
        let at = list.len();
        match kind {
            Some(Kind::Open(_)) if open.len() == Limit::Brackets.most() => {
                return Err(fault(FaultKind::TooMuch(Limit::Brackets), start, 1));
            }
            Some(Kind::Open(_)) => open.push(at),
            Some(Kind::Close) => {
                let closer = char::from(text.as_bytes()[start]);
                match open.pop() {
                    Some(partner) if list[partner].kind == Kind::Open(delimiter(closer)) => {
                        list[partner].after = at + 1;
                    }
                    partner => {
                        let stray = FaultKind::StrayBracket(closer, None);
                        let partner = partner.map(|at| fault(stray, list[at].text.start, 1).place);
                        return Err(fault(FaultKind::StrayBracket(closer, partner), start, 1));
                    }
                }
            }
            _ => {}
        }
        if let Some(kind) = kind {
            if let (Kind::Punct(_), Some(last)) = (kind, list.last_mut()) {
                last.joint = last.text.end == start;
            }
            list.push(Token {
                kind,
                joint: false,
                text: start..end,
                after: at + 1,
            });
        }
        start = end;
    }
    if let Some(at) = open.pop() {
        let start = list[at].text.start;
        let opener = char::from(text.as_bytes()[start]);
        return Err(fault(FaultKind::UnclosedBracket(opener), start, 1));
    }
    list.push(Token {
        kind: Kind::End,
        joint: false,
        text: text.len()..text.len(),
        after: list.len() + 1,
    });
    Ok(Tokens {
        list,
        text: text.to_owned(),
        source: part.source,
        origin: Origin::Text {
            offset: part.start as usize,
            span: sources.spans(part).map(|(first, _)| first),
        },
    })
}

/// A piece of text, for a tool that needs the comments too.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Lexeme {
    Name,
    Literal,
    /// One character.
    Punct,
    Open,
    Close,
    Comment,
    Doc,
}

/// All in `text` but white space, up to a string or comment that never ends.
pub fn lexemes(text: &str) -> impl Iterator<Item = (Lexeme, Range<usize>)> {
    let mut end = 0;
    std::iter::from_fn(move || {
        let start = text.len() - text[end..].trim_start().len();
        let rest = Some(&text[start..]).filter(|rest| !rest.is_empty())?;
        let (kind, length) = token(rest).ok()?;
        end = start + length;
        let lexeme = match kind {
            None => Lexeme::Comment,
            Some(Kind::Doc) => Lexeme::Doc,
            Some(Kind::Name) => Lexeme::Name,
            Some(Kind::Literal) => Lexeme::Literal,
            Some(Kind::Open(_)) => Lexeme::Open,
            Some(Kind::Close) => Lexeme::Close,
            Some(Kind::Punct(_) | Kind::Fragment | Kind::End) => Lexeme::Punct,
        };
        Some((lexeme, start..end))
    })
}

fn delimiter(bracket: char) -> Delimiter {
    match bracket {
        '(' | ')' => Delimiter::Parenthesis,
        '[' | ']' => Delimiter::Bracket,
        _ => Delimiter::Brace,
    }
}

/// What is never closed, and the length of its opening.
type Unterminated = (&'static str, usize);

/// The kind and length of the token that `text` starts with. Space and comments have no kind.
fn token(text: &str) -> Result<(Option<Kind>, usize), Unterminated> {
    let bytes = text.as_bytes();
    let literal = |length: usize| (Some(Kind::Literal), length + word(&text[length..]));
    Ok(match bytes {
        [b' ' | b'\n' | b'\t', ..] => (None, 1),
        [b'/', b'/', rest @ ..] => {
            let is_doc = rest.starts_with(b"/") && !rest.starts_with(b"//");
            let length = text.find('\n').unwrap_or(text.len());
            (is_doc.then_some(Kind::Doc), length)
        }
        [b'/', b'*', rest @ ..] => {
            let is_doc = matches!(rest, [b'*', next, ..] if !matches!(next, b'*' | b'/'));
            let length = nested_comment(bytes).ok_or(("comment", 2))?;
            (is_doc.then_some(Kind::Doc), length)
        }
        [b'(' | b'[' | b'{', ..] => (Some(Kind::Open(delimiter(bytes[0].into()))), 1),
        [b')' | b']' | b'}', ..] => (Some(Kind::Close), 1),
        [b'"', ..] => literal(string(bytes).ok_or(("string", 1))?),
        [b'b' | b'c', b'"', ..] => literal(1 + string(&bytes[1..]).ok_or(("string", 2))?),
        [b'\'', ..] => character(text).map_or((Some(Kind::Punct('\'')), 1), literal),
        [b'b', b'\'', ..] => {
            character(&text[1..]).map_or((Some(Kind::Name), 1), |length| literal(1 + length))
        }
        [b'0'..=b'9', ..] => literal(0),
        _ => {
            let first = text.chars().next().unwrap_or_default();
            let length = word(text);
            if matches!(&text[..length], "r" | "br" | "cr")
                && let Some(rest) = raw_string(&text[length..])
            {
                literal(length + rest.ok_or(("raw string", length + 1))?)
            } else if text.starts_with("r#") && word(&text[2..]) > 0 {
                (Some(Kind::Name), 2 + word(&text[2..]))
            } else if length > 0 {
                (Some(Kind::Name), length)
            } else {
                let kind = (!first.is_whitespace()).then_some(Kind::Punct(first));
                (kind, first.len_utf8())
            }
        }
    })
}

/// The length of the letters, digits and underscores that `text` starts with.
fn word(text: &str) -> usize {
    let is_accent = |c| matches!(c, '\u{300}'..='\u{36f}');
    text.find(|c: char| !(c.is_alphanumeric() || c == '_' || is_accent(c)))
        .unwrap_or(text.len())
}

fn nested_comment(bytes: &[u8]) -> Option<usize> {
    let (mut at, mut depth) = (2, 1);
    while depth > 0 {
        match bytes.get(at..at + 2)? {
            b"/*" => (at, depth) = (at + 2, depth + 1),
            b"*/" => (at, depth) = (at + 2, depth - 1),
            _ => at += 1,
        }
    }
    Some(at)
}

fn string(bytes: &[u8]) -> Option<usize> {
    let mut at = 1;
    loop {
        match bytes.get(at)? {
            b'"' => return Some(at + 1),
            b'\\' => at += 2,
            _ => at += 1,
        }
    }
}

/// After the `r`: `None` if no raw string starts here, `Some(None)` if it never ends.
fn raw_string(text: &str) -> Option<Option<usize>> {
    let body = text.trim_start_matches('#');
    let hashes = &text[..text.len() - body.len()];
    let end = body.strip_prefix('"')?.find(&format!("\"{hashes}"));
    Some(end.map(|end| end + 2 * (hashes.len() + 1)))
}

/// The length of a literal in single quotes, or `None` for the `'` of a lifetime. It takes `'if'`
/// and `'=='` too, so that the reader can say what is wrong with them.
fn character(text: &str) -> Option<usize> {
    const LONGEST: usize = 16;
    let body = &text[1..];
    let first = body.chars().next()?;
    let length = word(body);
    if length > 0 {
        return body[length..].starts_with('\'').then_some(length + 2);
    }
    let skipped = if first == '\\' { 2 } else { 0 };
    let mut line = body.bytes().take(LONGEST).take_while(|&byte| byte != b'\n');
    let end = line.by_ref().skip(skipped).position(|byte| byte == b'\'')?;
    Some(skipped + end + 2)
}

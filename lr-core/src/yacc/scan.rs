//! The tokens of a yacc file, up to its second `%%`.

use super::{Fault, FaultKind, code};
use crate::ids::SourceId;
use crate::source::Place;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Kind {
    Name,
    /// `'+'`
    Character,
    /// `"**"`
    String,
    Number,
    /// `<type>`
    Tag,
    /// `{ … }`, or the predicate `%?{ … }`.
    Code,
    /// `%{ … %}`
    Prologue,
    Directive,
    /// `%%`
    Separator,
    Colon,
    Bar,
    Semicolon,
    Equals,
    Other,
    End,
}

#[derive(Clone, Copy)]
pub(super) struct Token {
    pub kind: Kind,
    pub place: Place,
}

/// The last token is [`Kind::End`]. Named references, such as `[left]`, are left out.
pub(super) fn scan(source: SourceId, text: &str) -> Result<Vec<Token>, Fault> {
    let bytes = text.as_bytes();
    let mut tokens: Vec<Token> = Vec::new();
    let (mut at, mut in_rules) = (0, false);
    while at < bytes.len() {
        if let b' ' | b'\t'..=b'\r' | b',' = bytes[at] {
            at += 1;
            continue;
        }
        let (kind, length) = token(&text[at..]).map_err(|what| Fault {
            kind: FaultKind::Unterminated(what),
            place: Place::new(source, at..at + 1),
        })?;
        if let Some(kind) = kind {
            if matches!(kind, Kind::Separator) && std::mem::replace(&mut in_rules, true) {
                break;
            }
            let place = Place::new(source, at..at + length);
            tokens.push(Token { kind, place });
        }
        at += length;
    }
    let place = tokens
        .last()
        .map_or(Place::new(source, 0..0), |it| it.place);
    let kind = Kind::End;
    tokens.push(Token { kind, place });
    Ok(tokens)
}

/// The kind and length of the token that `text` starts with, or what it is that never ends.
fn token(text: &str) -> Result<(Option<Kind>, usize), &'static str> {
    let bytes = text.as_bytes();
    let (kind, length) = match bytes {
        [b'/', b'*', ..] => return Ok((None, code::block_comment(bytes).ok_or("comment")?)),
        [b'/', b'/', ..] | [b'#', b'l', b'i', b'n', b'e', b' ', ..] => {
            return Ok((None, code::rest_of_line(bytes)));
        }
        [b'%', b'%', ..] => (Kind::Separator, 2),
        [b'%', b'{', ..] => (Kind::Prologue, code::prologue(bytes).ok_or("prologue")?),
        [b'%', b'?', rest @ ..] if rest.trim_ascii_start().starts_with(b"{") => {
            (Kind::Code, code::braces(bytes).ok_or("predicate")?)
        }
        [b'%', b'a'..=b'z' | b'A'..=b'Z', ..] => (Kind::Directive, 1 + name(&text[1..])),
        [b'{', ..] => (Kind::Code, code::braces(bytes).ok_or("code in braces")?),
        [b'\'', ..] => (
            Kind::Character,
            code::quoted_on_line(bytes).ok_or("literal")?,
        ),
        [b'"', ..] => (Kind::String, code::quoted_on_line(bytes).ok_or("string")?),
        // An alias that is marked for translation.
        [b'_', b'(', b'"', ..] => {
            let end = 2 + code::quoted_on_line(&bytes[2..]).ok_or("string")?;
            (
                Kind::String,
                end + usize::from(bytes.get(end) == Some(&b')')),
            )
        }
        [b'<', ..] => (Kind::Tag, tag(bytes).ok_or("type tag")?),
        [b'[', ..] => {
            let inside = text[1..].trim_start();
            match inside[name(inside)..].trim_start().strip_prefix(']') {
                Some(rest) => return Ok((None, text.len() - rest.len())),
                None => (Kind::Other, 1),
            }
        }
        [b':', ..] => (Kind::Colon, 1),
        [b'|', ..] => (Kind::Bar, 1),
        [b';', ..] => (Kind::Semicolon, 1),
        [b'=', ..] => (Kind::Equals, 1),
        [b'-', b'>', ..] => (Kind::Other, 2),
        [b'0'..=b'9', ..] => (Kind::Number, name(text)),
        _ => match (name(text), text.chars().next().unwrap_or_default()) {
            (0, space) if space.is_whitespace() => return Ok((None, space.len_utf8())),
            (0, other) | (_, other @ '-') => (Kind::Other, other.len_utf8()),
            (length, _) => (Kind::Name, length),
        },
    };
    Ok((Some(kind), length))
}

fn name(text: &str) -> usize {
    let bytes = text.as_bytes();
    let mut at = 0;
    while at < bytes.len() {
        at += match bytes[at] {
            b'a'..=b'z' | b'A'..=b'Z' | b'0'..=b'9' | b'_' | b'.' | b'-' => 1,
            0..=0x7f => break,
            _ => match text[at..].chars().next() {
                Some(letter) if letter.is_alphanumeric() => letter.len_utf8(),
                _ => break,
            },
        };
    }
    at
}

/// Tags nest, as in `<std::vector<int>>`.
fn tag(bytes: &[u8]) -> Option<usize> {
    let (mut at, mut depth) = (1, 1usize);
    while depth > 0 {
        match &bytes[at..] {
            [] => return None,
            [b'-', b'>', ..] => at += 1,
            [b'<', ..] => depth += 1,
            [b'>', ..] => depth -= 1,
            _ => {}
        }
        at += 1;
    }
    Some(at)
}

/// The value of a character or string token, by C's rules, or the escape that is invalid.
pub(super) fn unquote(written: &str) -> Result<String, String> {
    let written = written.trim_start_matches(['_', '(']).trim_end_matches(')');
    let mut rest = &written[1..written.len() - 1];
    let mut value = String::new();
    while let Some((plain, escape)) = rest.split_once('\\') {
        value.push_str(plain);
        let (character, length) =
            escaped(escape).ok_or_else(|| escape.chars().take(1).collect::<String>())?;
        value.push(character);
        rest = &escape[length..];
    }
    Ok(value + rest)
}

/// The character that follows a backslash, and the length of its spelling.
fn escaped(escape: &str) -> Option<(char, usize)> {
    let (skip, radix, most) = match escape.chars().next()? {
        '0'..='7' => (0, 8, 3),
        'x' => (1, 16, 8),
        'u' => (1, 16, 4),
        'U' => (1, 16, 8),
        letter => {
            let index = "abtnvfr"
                .find(letter)
                .map(|index| char::from(7 + index as u8));
            return Some((index.or("\\'\"?".contains(letter).then_some(letter))?, 1));
        }
    };
    let digits = escape[skip..].chars().take(most);
    let end = skip + digits.take_while(|digit| digit.is_digit(radix)).count();
    let code = u32::from_str_radix(&escape[skip..end], radix).ok()?;
    Some((char::from_u32(code)?, end))
}

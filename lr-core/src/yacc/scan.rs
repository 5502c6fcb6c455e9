//! The tokens of a yacc file, up to its second `%%`.

use super::declarations::GRMTOOLS;
use super::{Fault, FaultKind, code};
use crate::ids::SourceId;
use crate::source::Place;

/// The search for the end of a rule's type gives up here, so that scanning stays linear.
const LONGEST_TYPE: usize = 2_000;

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

pub(super) struct Scanned {
    /// The last is [`Kind::End`]. Named references, such as `[left]`, and Rust types are left out.
    pub tokens: Vec<Token>,
    /// The file has something that only grmtools reads.
    pub is_grmtools: bool,
}

pub(super) fn scan(source: SourceId, text: &str) -> Result<Scanned, Fault> {
    let bytes = text.as_bytes();
    let mut tokens: Vec<Token> = Vec::new();
    let (mut at, mut in_rules, mut is_grmtools) = (0, false, false);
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
        let (written, rest) = text[at..].split_at(length);
        let rust = match kind {
            Some(Kind::Directive) => grmtools_argument(written, rest),
            Some(Kind::Name) if in_rules => rule_type(rest),
            _ => None,
        };
        is_grmtools |= rust.is_some();
        at += length + rust.unwrap_or(0);
    }
    let place = tokens
        .last()
        .map_or(Place::new(source, 0..0), |it| it.place);
    let kind = Kind::End;
    tokens.push(Token { kind, place });
    Ok(Scanned {
        tokens,
        is_grmtools,
    })
}

/// If this is one of grmtools' directives: the length of the Rust that follows it.
fn grmtools_argument(directive: &str, rest: &str) -> Option<usize> {
    let line = code::rest_of_line(rest.as_bytes());
    match directive {
        "%actiontype" | "%parse-generics" => Some(line),
        // Bison has this one too, with its argument in braces.
        "%parse-param" if name(rest[..line].trim_start()) > 0 => Some(line),
        _ => GRMTOOLS.contains(&&directive[1..]).then_some(0),
    }
}

/// The length of grmtools' `-> Type` between a rule's name and its colon, if `rest` starts so.
fn rule_type(rest: &str) -> Option<usize> {
    let mut at = rest.len() - rest.trim_start().strip_prefix("->")?.len();
    let mut brackets = 0usize;
    while at < LONGEST_TYPE {
        match &rest.as_bytes()[at..] {
            [b':', b':', ..] => at += 1,
            [b':', ..] => return Some(at),
            [b'[', ..] => brackets += 1,
            [b']', ..] => brackets = brackets.checked_sub(1)?,
            [b';', ..] if brackets > 0 => {}
            [] | [b';' | b'|' | b'{' | b'"' | b'%', ..] => return None,
            _ => {}
        }
        at += 1;
    }
    None
}

/// The length of the `[name]` that `text` starts with. It may hold spaces and comments.
fn named_reference(text: &str) -> Option<usize> {
    let (mut at, mut has_name) = (1, false);
    loop {
        at += match &text.as_bytes()[at..] {
            [b']', ..] => return Some(at + 1),
            comment @ [b'/', b'*', ..] => code::block_comment(comment)?,
            comment @ [b'/', b'/', ..] => code::rest_of_line(comment),
            [space, ..] if space.is_ascii_whitespace() => 1,
            _ if std::mem::replace(&mut has_name, true) => return None,
            _ => name(&text[at..]),
        };
    }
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
        [b'[', ..] => match named_reference(text) {
            Some(length) => return Ok((None, length)),
            None => (Kind::Other, 1),
        },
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
            b'-' if bytes.get(at + 1) == Some(&b'>') => break,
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

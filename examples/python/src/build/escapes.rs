//! Decodes the text between a string's quotes.

use std::ops::Range;

use crate::mistake::Mistake;

/// What the letters before a string's quotes say.
#[derive(Clone, Copy, Default)]
pub(super) struct Prefix {
    pub(super) is_raw: bool,
    pub(super) is_bytes: bool,
    pub(super) is_formatted: bool,
}

/// Whether `text` stands for itself, whatever its prefix.
#[inline]
pub(super) fn is_verbatim(text: &str) -> bool {
    next_special(text).is_none()
}

#[inline]
fn next_special(text: &str) -> Option<usize> {
    memchr::memchr3(b'\\', b'\r', 0, text.as_bytes())
}

/// Appends what `text` stands for to `value`. In bytes, each byte is the character of that number.
/// An error comes with its place in `text`.
pub(super) fn decode(
    text: &str,
    prefix: Prefix,
    value: &mut String,
) -> Result<(), (Mistake, Range<usize>)> {
    let mut rest = text;
    while let Some(plain) = next_special(rest) {
        value.push_str(&rest[..plain]);
        let start = text.len() - rest.len() + plain;
        rest = &text[start + 1..];
        let character = match text.as_bytes()[start] {
            b'\r' if rest.starts_with('\n') => Ok(None),
            b'\r' => Ok(Some('\n')),
            b'\\' if prefix.is_raw => Ok(Some('\\')),
            b'\\' => escape(&mut rest, prefix.is_bytes),
            _ => Err(Mistake::NullCharacter),
        };
        value.extend(character.map_err(|mistake| (mistake, start..text.len() - rest.len()))?);
    }
    value.push_str(rest);
    Ok(())
}

/// Takes what follows a backslash from the front of `rest`. An escaped line break gives nothing.
fn escape(rest: &mut &str, is_bytes: bool) -> Result<Option<char>, Mistake> {
    let whole = *rest;
    let mut characters = whole.chars();
    let letter = characters.next();
    *rest = characters.as_str();
    let code = match letter {
        Some('\n') => return Ok(None),
        Some('\r') => {
            *rest = rest.strip_prefix('\n').unwrap_or(rest);
            return Ok(None);
        }
        Some(itself @ ('\\' | '\'' | '"')) => itself.into(),
        Some('a') => 0x07,
        Some('b') => 0x08,
        Some('t') => 0x09,
        Some('n') => 0x0a,
        Some('v') => 0x0b,
        Some('f') => 0x0c,
        Some('r') => 0x0d,
        Some('0'..='7') => {
            *rest = whole;
            let (code, _) = take_digits(rest, 8, 3);
            if is_bytes { code & 0xff } else { code }
        }
        Some('x') => hexadecimal(rest, 2)?,
        Some('u') if !is_bytes => hexadecimal(rest, 4)?,
        Some('U') if !is_bytes => hexadecimal(rest, 8)?,
        Some('N') if !is_bytes => named(rest).ok_or(Mistake::UnknownCharacterName)?.into(),
        // Python keeps the backslash of an escape that it does not know.
        _ => {
            *rest = whole;
            '\\'.into()
        }
    };
    if code > char::MAX.into() {
        return Err(Mistake::EscapeOutOfRange);
    }
    Ok(Some(
        char::from_u32(code).unwrap_or(char::REPLACEMENT_CHARACTER),
    ))
}

/// Takes up to `most` digits. Gives their value, and how many they were.
fn take_digits(rest: &mut &str, radix: u32, most: usize) -> (u32, usize) {
    let digits = rest
        .chars()
        .take(most)
        .map_while(|digit| digit.to_digit(radix));
    let (value, count) = digits.fold((0, 0), |(value, count), digit| {
        (value * radix + digit, count + 1)
    });
    *rest = &rest[count..];
    (value, count)
}

fn hexadecimal(rest: &mut &str, digits: usize) -> Result<u32, Mistake> {
    let (code, count) = take_digits(rest, 16, digits);
    (count == digits)
        .then_some(code)
        .ok_or(Mistake::ShortEscape(digits))
}

/// Takes the `{EM DASH}` of `\N{EM DASH}`.
fn named(rest: &mut &str) -> Option<char> {
    let name;
    (name, *rest) = rest.strip_prefix('{')?.split_once('}')?;
    unicode_names2::character(name)
}

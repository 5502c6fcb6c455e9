//! The values of numerals and strings, whose shape the lexer has checked.

use std::borrow::Cow;

use super::ast::ExprKind;

/// The lexer's callback after `[[` or `[==[`: reads to the closing bracket with as many `=`.
pub fn long_bracket(opening: &str, rest: &str) -> Option<usize> {
    let level = opening.bytes().filter(|&byte| byte == b'=').count();
    rest.match_indices(']').find_map(|(at, _)| {
        let after = &rest.as_bytes()[at + 1..];
        let signs = after.iter().take_while(|&&byte| byte == b'=').count();
        (signs == level && after.get(level) == Some(&b']')).then_some(at + level + 2)
    })
}

pub fn numeral(text: &str) -> ExprKind<'static> {
    match text.as_bytes() {
        [b'0', b'x' | b'X', ..] => hexadecimal(&text[2..]),
        // An integer that is too large is a float.
        _ => text.parse().map_or_else(
            |_| ExprKind::Float(text.parse().unwrap_or(f64::NAN)),
            ExprKind::Integer,
        ),
    }
}

fn hexadecimal(text: &str) -> ExprKind<'static> {
    let (mantissa, exponent) = text.split_once(['p', 'P']).unwrap_or((text, "0"));
    let digits = mantissa.chars().filter_map(|digit| digit.to_digit(16));
    if !text.contains(['.', 'p', 'P']) {
        // This kind of integer wraps around.
        return ExprKind::Integer(digits.fold(0, |value, digit| value << 4 | i64::from(digit)));
    }
    let places = mantissa.split_once('.').map_or(0, |(_, part)| part.len());
    let mut exponent = exponent.parse().unwrap_or(0.0) - 4.0 * places as f64;
    let mut value = 0_u64;
    for digit in digits {
        if value >> 60 == 0 {
            value = value << 4 | u64::from(digit);
        } else {
            value |= u64::from(digit != 0);
            exponent += 4.0;
        }
    }
    // In two halves, as the whole power may be out of range where the product is not.
    let exponent = exponent.clamp(-2000.0, 2000.0) as i32;
    ExprKind::Float(value as f64 * 2_f64.powi(exponent / 2) * 2_f64.powi(exponent - exponent / 2))
}

/// The length of the line break that `bytes` start with, or 0.
fn line_break(bytes: &[u8]) -> usize {
    match bytes {
        [b'\r', b'\n', ..] | [b'\n', b'\r', ..] => 2,
        [b'\r' | b'\n', ..] => 1,
        _ => 0,
    }
}

pub fn long_string(text: &str) -> Cow<'_, [u8]> {
    let bracket = 2 + text[1..].bytes().take_while(|&byte| byte == b'=').count();
    let body = &text.as_bytes()[bracket..text.len() - bracket];
    let mut rest = &body[line_break(body)..];
    if !rest.contains(&b'\r') {
        return Cow::Borrowed(rest);
    }
    let mut value = Vec::with_capacity(rest.len());
    while let Some(&byte) = rest.first() {
        let length = line_break(rest);
        value.push(if length == 0 { byte } else { b'\n' });
        rest = &rest[length.max(1)..];
    }
    Cow::Owned(value)
}

pub fn short_string(text: &str) -> Result<Cow<'_, [u8]>, &'static str> {
    let mut rest = &text[1..text.len() - 1];
    if !rest.as_bytes().contains(&b'\\') {
        return Ok(Cow::Borrowed(rest.as_bytes()));
    }
    let mut value = Vec::with_capacity(rest.len());
    while let Some((plain, escape)) = rest.split_once('\\') {
        value.extend_from_slice(plain.as_bytes());
        rest = &escape[unescape(escape, &mut value)?..];
    }
    value.extend_from_slice(rest.as_bytes());
    Ok(Cow::Owned(value))
}

/// Adds the value of the escape whose backslash came before `text`, and gives its length.
fn unescape(text: &str, value: &mut Vec<u8>) -> Result<usize, &'static str> {
    const TOO_LARGE: &str = "an escape in this string is too large";
    let bytes = text.as_bytes();
    let (byte, length) = match bytes[0] {
        b'a' => (7, 1),
        b'b' => (8, 1),
        b't' => (b'\t', 1),
        b'n' => (b'\n', 1),
        b'v' => (11, 1),
        b'f' => (12, 1),
        b'r' => (b'\r', 1),
        b'\r' | b'\n' => (b'\n', line_break(bytes)),
        b'x' => (u8::from_str_radix(&text[1..3], 16).or(Err(TOO_LARGE))?, 3),
        b'0'..=b'9' => {
            let digits = text.bytes().take(3).take_while(u8::is_ascii_digit).count();
            (text[..digits].parse().or(Err(TOO_LARGE))?, digits)
        }
        b'z' => {
            let is_space = |byte: &u8| matches!(byte, b' ' | b'\t'..=b'\r');
            return Ok(1 + text.bytes().skip(1).take_while(is_space).count());
        }
        b'u' => {
            let digits = text
                .bytes()
                .skip(2)
                .take_while(u8::is_ascii_hexdigit)
                .count();
            let code = i32::from_str_radix(&text[2..2 + digits], 16).or(Err(TOO_LARGE))?;
            push_utf8(code as u32, value);
            return Ok(digits + 3);
        }
        quoted => (quoted, 1),
    };
    value.push(byte);
    Ok(length)
}

/// UTF-8 as first defined, with up to six bytes for 31 bits.
fn push_utf8(code: u32, value: &mut Vec<u8>) {
    if code < 0x80 {
        return value.push(code as u8);
    }
    let further = (code.ilog2() - 1) / 5;
    value.push(!(0x7f >> further) | (code >> (6 * further)) as u8);
    value.extend(
        (0..further)
            .rev()
            .map(|index| 0x80 | (code >> (6 * index)) as u8 & 0x3f),
    );
}

//! The literals of a grammar with `%bytes`, such as `b"\x89PNG"`, kept in strings as all others are.
//!
//! A byte past ASCII is kept as one of the last 128 code points, which are for private use.

use std::borrow::Cow;

const FIRST_CODE: u32 = char::MAX as u32 - 0xff;

pub fn encode(byte: u8) -> char {
    let stand_in = char::from_u32(FIRST_CODE + u32::from(byte)).filter(|_| !byte.is_ascii());
    stand_in.unwrap_or(byte.into())
}

fn decode(character: char) -> Option<u8> {
    let byte = u8::try_from(u32::from(character).checked_sub(FIRST_CODE)?).ok()?;
    (!byte.is_ascii()).then_some(byte)
}

/// The bytes that `literal` matches. An ordinary character stands for its UTF-8.
pub fn bytes(literal: &str) -> Vec<u8> {
    let mut bytes = Vec::new();
    for character in literal.chars() {
        match decode(character) {
            Some(byte) => bytes.push(byte),
            None => bytes.extend(character.encode_utf8(&mut [0; 4]).bytes()),
        }
    }
    bytes
}

/// `literal` as a byte string of Rust, if only such a string can hold it.
pub fn spelling(literal: &str) -> Option<String> {
    let has_bytes = literal.chars().any(|character| decode(character).is_some());
    has_bytes.then(|| format!("b\"{}\"", bytes(literal).escape_ascii()))
}

/// `literal` as a message shows it, with `\x89` for such a byte.
pub fn shown(literal: &str) -> Cow<'_, str> {
    match spelling(literal) {
        Some(_) => bytes(literal).escape_ascii().to_string().into(),
        None => literal.into(),
    }
}

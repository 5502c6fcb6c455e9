//! The text in a file as people save it.
//!
//! `encoding_rs` decodes these encodings too, but does not guess UTF-16 or take UTF-8 with stray bytes,
//! which is most of this file. It would add about 3 s of processor time to each user's first build.

/// The text of a file, without a byte-order mark and with every line ended by `\n`.
///
/// UTF-16 is known by its mark, or by the zeros in its first characters. Anything else is UTF-8,
/// in which a stray byte is read as Windows-1252: comments in any legacy encoding are then harmless.
pub fn decode(bytes: &[u8]) -> String {
    with_line_feeds(decode_keeping_line_ends(bytes))
}

/// With `\n` for each line end.
pub fn with_line_feeds(text: String) -> String {
    if !text.contains('\r') {
        return text;
    }
    text.replace("\r\n", "\n").replace('\r', "\n")
}

/// As [`decode`], with every `\r` left where it is.
pub fn decode_keeping_line_ends(bytes: &[u8]) -> String {
    without_marks(&Encoding::of(bytes).decode(bytes, windows_1252)).to_owned()
}

/// It is Latin-1, but for the bytes from 0x80 to 0x9f.
fn windows_1252(byte: u8) -> char {
    const FROM_0X80: &str = "€\u{81}‚ƒ„…†‡ˆ‰Š‹Œ\u{8d}Ž\u{8f}\u{90}‘’“”•–—˜™š›œ\u{9d}žŸ";
    let special = FROM_0X80.chars().nth(byte.wrapping_sub(0x80).into());
    special.unwrap_or(byte.into())
}

/// Without a byte-order mark, or the Ctrl-Z with which DOS editors end a file.
pub fn without_marks(text: &str) -> &str {
    text.trim_start_matches('\u{feff}').trim_end_matches('\x1a')
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Encoding {
    Utf8,
    Utf16Le,
    Utf16Be,
}

impl Encoding {
    pub fn of(bytes: &[u8]) -> Self {
        match bytes {
            [0xff, 0xfe, ..] | [1..=0x7f, 0, 1..=0x7f, 0, ..] => Self::Utf16Le,
            [0xfe, 0xff, ..] | [0, 1..=0x7f, 0, 1..=0x7f, ..] => Self::Utf16Be,
            _ => Self::Utf8,
        }
    }

    /// `stray` gives the character for a byte that is not UTF-8.
    pub fn decode(self, bytes: &[u8], stray: fn(u8) -> char) -> String {
        match self {
            Self::Utf8 => utf8(bytes, stray),
            Self::Utf16Le => utf16(bytes, u16::from_le_bytes),
            Self::Utf16Be => utf16(bytes, u16::from_be_bytes),
        }
    }
}

fn utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> String {
    let units = bytes.chunks_exact(2).map(|pair| unit([pair[0], pair[1]]));
    char::decode_utf16(units)
        .map(|character| character.unwrap_or(char::REPLACEMENT_CHARACTER))
        .collect()
}

fn utf8(bytes: &[u8], stray: fn(u8) -> char) -> String {
    let mut text = String::with_capacity(bytes.len());
    for chunk in bytes.utf8_chunks() {
        text.push_str(chunk.valid());
        text.extend(chunk.invalid().iter().map(|&byte| stray(byte)));
    }
    text
}

//! The text in a file as people save it.

/// The text of a file, without a byte-order mark and with every line ended by `\n`.
///
/// UTF-16 is known by its mark, or by the zeros in its first characters. Anything else is UTF-8,
/// in which a stray byte is read as Latin-1: comments in any legacy encoding are then harmless.
pub fn decode(bytes: &[u8]) -> String {
    let text = decode_keeping_line_ends(bytes);
    text.replace("\r\n", "\n").replace('\r', "\n")
}

/// The same, with every `\r` left where it is.
pub fn decode_keeping_line_ends(bytes: &[u8]) -> String {
    let text = match bytes {
        [0xff, 0xfe, ..] | [1..=0x7f, 0, 1..=0x7f, 0, ..] => utf16(bytes, u16::from_le_bytes),
        [0xfe, 0xff, ..] | [0, 1..=0x7f, 0, 1..=0x7f, ..] => utf16(bytes, u16::from_be_bytes),
        _ => utf8(bytes),
    };
    // DOS editors end a file with Ctrl-Z.
    let text = text.trim_start_matches('\u{feff}').trim_end_matches('\x1a');
    text.to_owned()
}

fn utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> String {
    let units = bytes.chunks_exact(2).map(|pair| unit([pair[0], pair[1]]));
    char::decode_utf16(units)
        .map(|character| character.unwrap_or(char::REPLACEMENT_CHARACTER))
        .collect()
}

fn utf8(bytes: &[u8]) -> String {
    let mut text = String::with_capacity(bytes.len());
    for chunk in bytes.utf8_chunks() {
        text.push_str(chunk.valid());
        text.extend(chunk.invalid().iter().map(|&byte| char::from(byte)));
    }
    text
}

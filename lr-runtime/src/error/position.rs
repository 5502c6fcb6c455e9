//! From a byte offset to a line and column.

/// Both count from 1, the column in characters. A leading byte-order mark takes no column.
pub(super) fn line_column(text: &str, offset: usize) -> (usize, usize) {
    let bytes = text.as_bytes();
    let mut line = 1;
    let mut line_start = if text.starts_with('\u{feff}') {
        offset.min(3)
    } else {
        0
    };
    for (index, &byte) in bytes[..offset].iter().enumerate() {
        if byte == b'\n' || (byte == b'\r' && bytes.get(index + 1) != Some(&b'\n')) {
            line += 1;
            line_start = index + 1;
        }
    }
    (line, text[line_start..offset].chars().count() + 1)
}

//! From byte offsets to lines and columns.

/// Walks through a text once. Lines and columns count from 1, columns in characters.
pub(crate) struct Locator<'a> {
    bytes: &'a [u8],
    offset: usize,
    line: usize,
    column: usize,
}

impl<'a> Locator<'a> {
    pub(crate) fn new(text: &'a (impl AsRef<[u8]> + ?Sized)) -> Self {
        Self {
            bytes: text.as_ref(),
            offset: body_start(text),
            line: 1,
            column: 1,
        }
    }

    /// `offset` is no less than the last one. An action may choose one past the end of the text.
    pub(crate) fn line_column(&mut self, offset: usize) -> (usize, usize) {
        while self.offset < offset.min(self.bytes.len()) {
            let byte = self.bytes[self.offset];
            self.offset += 1;
            if byte == b'\n' || (byte == b'\r' && self.bytes.get(self.offset) != Some(&b'\n')) {
                self.line += 1;
                self.column = 1;
            } else {
                let starts_character = byte & 0xc0 != 0x80;
                self.column += usize::from(starts_character);
            }
        }
        (self.line, self.column)
    }
}

/// Where the first line starts: a leading byte-order mark takes no column.
pub(super) fn body_start(text: &(impl AsRef<[u8]> + ?Sized)) -> usize {
    let text = text.as_ref();
    text.len()
        - text
            .strip_prefix("\u{feff}".as_bytes())
            .unwrap_or(text)
            .len()
}

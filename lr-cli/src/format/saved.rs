//! A file's text, with what it takes to save it as it was: encoding, byte-order mark and line ends.

use lr_core::text::{Encoding, with_line_feeds, without_marks};

use super::Replacement;

/// A byte that is not UTF-8 is held as the private-use character this far above it.
const STRAY_BYTES: u32 = 0x10_ff00;

pub struct SavedText {
    encoding: Encoding,
    /// All of the file, with its own line ends.
    exact: String,
}

impl SavedText {
    /// `None` if the bytes would not survive decoding and encoding, as in broken UTF-16.
    pub fn new(bytes: &[u8]) -> Option<Self> {
        let encoding = Encoding::of(bytes);
        let exact = encoding.decode(bytes, |byte| {
            char::from_u32(STRAY_BYTES + u32::from(byte)).unwrap_or_default()
        });
        let saved = Self { encoding, exact };
        (saved.encode(&saved.exact) == bytes).then_some(saved)
    }

    /// The text as the reader wants it: no marks, and `\n` for each line end.
    pub fn text(&self) -> String {
        with_line_feeds(without_marks(&self.exact).to_owned())
    }

    /// The file with ranges of [`Self::text`] replaced. New lines end as most of the file's do.
    pub fn with(&self, replacements: &[Replacement]) -> Vec<u8> {
        let line_end = self.usual_line_end();
        let mut rest = self.exact.trim_start_matches('\u{feff}');
        let mut result = self.exact[..self.exact.len() - rest.len()].to_owned();
        let mut offset = 0;
        for (range, text) in replacements {
            result += take(&mut rest, range.start - offset);
            take(&mut rest, range.len());
            result += &text.replace('\n', line_end);
            offset = range.end;
        }
        self.encode(&(result + rest))
    }

    fn usual_line_end(&self) -> &'static str {
        let count = |end: &str| self.exact.matches(end).count();
        let pairs = count("\r\n");
        let counts = [
            ("\r", count("\r") - pairs),
            ("\r\n", pairs),
            ("\n", count("\n") - pairs),
        ];
        let most = counts.into_iter().max_by_key(|&(_, count)| count);
        most.map_or("\n", |(end, _)| end)
    }

    fn encode(&self, text: &str) -> Vec<u8> {
        match self.encoding {
            Encoding::Utf16Le => text.encode_utf16().flat_map(u16::to_le_bytes).collect(),
            Encoding::Utf16Be => text.encode_utf16().flat_map(u16::to_be_bytes).collect(),
            Encoding::Utf8 => {
                let mut bytes = Vec::with_capacity(text.len());
                for character in text.chars() {
                    match u32::from(character).checked_sub(STRAY_BYTES) {
                        Some(stray @ 0x80..) => bytes.push(stray as u8),
                        _ => bytes.extend(character.encode_utf8(&mut [0; 4]).bytes()),
                    }
                }
                bytes
            }
        }
    }
}

/// Takes the start of `exact` that is `length` bytes long when each `\r\n` counts as one.
fn take<'a>(exact: &mut &'a str, length: usize) -> &'a str {
    let mut end = 0;
    for _ in 0..length {
        end += 1 + usize::from(exact.as_bytes()[end..].starts_with(b"\r\n"));
    }
    let (taken, rest) = exact.split_at(end);
    *exact = rest;
    taken
}

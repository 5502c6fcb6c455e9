//! Writes the byte strings in which tables reach the runtime, whose `tables::blob` describes the
//! format and reads it.

#[derive(Clone, Debug, Default)]
pub struct Blob(Vec<u8>);

impl Blob {
    pub fn number(&mut self, value: usize) {
        self.0.extend_from_slice(&(value as u32).to_le_bytes());
    }

    pub fn bytes(&mut self, bytes: &[u8]) {
        self.number(bytes.len());
        self.0.extend_from_slice(bytes);
    }

    /// An array of numbers, in the narrowest width that holds them all.
    pub fn cells(&mut self, values: &[u32]) {
        let mut all_bits = 0;
        let mut index = 0;
        while index < values.len() {
            all_bits |= values[index];
            index += 1;
        }
        let width = match all_bits {
            0..=0xff => 1,
            0x100..=0xffff => 2,
            _ => 4,
        };
        let mut storage = vec![0; values.len() * width];
        let bytes = storage.as_mut_slice();
        let mut at = 0;
        while at < bytes.len() {
            bytes[at] = (values[at / width] >> (at % width * 8)) as u8;
            at += 1;
        }
        self.number(width);
        self.bytes(bytes);
    }

    pub fn strings<'a>(&mut self, strings: impl IntoIterator<Item = &'a str>) {
        let mut text = String::new();
        let mut bounds = vec![0];
        for string in strings {
            text.push_str(&crate::byte_literal::shown(string));
            bounds.push(text.len() as u32);
        }
        self.cells(&bounds);
        self.bytes(text.as_bytes());
    }

    pub fn finish(self) -> Vec<u8> {
        self.0
    }
}

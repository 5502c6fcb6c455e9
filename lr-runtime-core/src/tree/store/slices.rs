//! Text that crosses chunks, copied into one piece when somebody asks for it.

use alloc::string::String;
use alloc::vec::Vec;
use core::iter;
use core::ops::Range;

use super::{Lazy, Rope};

const SHORTEST_STRIDE: usize = 4096;
const STRIDE_FACTOR: usize = 8;

/// For each stride, copies that start a stride apart and are two strides long. So any range lies
/// within a copy that is at most a constant times as long, and nested nodes share their copies.
#[derive(Clone, Default)]
pub(crate) struct SliceCache(Lazy<Vec<Vec<Lazy<Excerpt>>>>);

#[derive(Clone)]
struct Excerpt {
    start: usize,
    text: String,
}

impl SliceCache {
    /// `range` lies within the text, on the boundaries of characters.
    pub(crate) fn get<'a>(&'a self, rope: &'a Rope, range: Range<usize>) -> &'a str {
        let first = rope.at_byte(range.start);
        let start = first.at.byte;
        if let Some(text) = first.chunk.text.get(range.start - start..range.end - start) {
            return text;
        }
        let length = rope.summary().bytes;
        let levels = self.0.get_or(|| {
            let row = |stride| (0..length.div_ceil(stride)).map(|_| Lazy::default());
            strides(length)
                .map(|stride| row(stride).collect())
                .collect()
        });
        let (stride, excerpts) = iter::zip(strides(length), levels)
            .find(|&(stride, _)| stride >= range.len())
            .expect("the last stride covers the text");
        let index = range.start / stride;
        let excerpt = excerpts[index].get_or(|| {
            let start = rope.character_start(index * stride);
            let end = rope.character_start((index + 2).saturating_mul(stride).min(length));
            let mut text = String::with_capacity(end - start);
            text.extend(rope.pieces(start..end));
            Excerpt { start, text }
        });
        &excerpt.text[range.start - excerpt.start..range.end - excerpt.start]
    }
}

fn strides(length: usize) -> impl Iterator<Item = usize> {
    iter::successors(Some(SHORTEST_STRIDE), move |&stride| {
        (stride < length).then(|| stride.saturating_mul(STRIDE_FACTOR))
    })
}

//! Sets of characters, as `[a-z]` and `%x41-5A` write them.

use std::collections::HashMap;
use std::fmt;
use std::ops::Range;

use super::signs::prefix_length;
use crate::budget::{Budget, Exhausted};

/// The code points that are characters: all but the surrogates.
const CHARACTERS: [Range<u32>; 2] = [0..0xd800, 0xe000..0x11_0000];

/// Ranges of code points, sorted, with a gap between each two.
#[derive(Clone, Default, PartialEq, Eq, Hash)]
pub struct CharSet(Vec<Range<u32>>);

impl CharSet {
    /// The characters of some ranges, each given by its first and last code point.
    pub fn of(ranges: impl IntoIterator<Item = (u32, u32)>) -> Self {
        let clip = |(first, last): (u32, u32)| {
            CHARACTERS.map(|valid| first.max(valid.start)..last.saturating_add(1).min(valid.end))
        };
        let mut ranges: Vec<_> = ranges.into_iter().flat_map(clip).collect();
        ranges.retain(|range| !range.is_empty());
        ranges.sort_by_key(|range| range.start);
        ranges.dedup_by(|next, kept| {
            let overlaps = next.start <= kept.end;
            if overlaps {
                kept.end = kept.end.max(next.end);
            }
            overlaps
        });
        Self(ranges)
    }

    pub fn single(character: char) -> Self {
        Self::of([(character.into(), character.into())])
    }

    /// Reads the inside of `[a-z_]` or `[^#x20\n]`.
    pub fn parse(text: &str) -> Self {
        let negated = text.strip_prefix('^').filter(|rest| !rest.is_empty());
        let mut rest = negated.unwrap_or(text);
        let mut ranges = Vec::new();
        while let Some((first, after)) = class_member(rest) {
            let last;
            let upper = after.strip_prefix('-').and_then(class_member);
            (last, rest) = upper.unwrap_or((first, after));
            ranges.push((first, last));
        }
        match negated {
            Some(_) => Self::of(ranges).complement(),
            None => Self::of(ranges),
        }
    }

    fn bounds(&self) -> impl Iterator<Item = (u32, u32)> {
        self.0.iter().map(|range| (range.start, range.end - 1))
    }

    pub fn union<'s>(sets: impl IntoIterator<Item = &'s Self>) -> Self {
        Self::of(sets.into_iter().flat_map(Self::bounds))
    }

    pub fn complement(&self) -> Self {
        let starts = [0].into_iter().chain(self.0.iter().map(|it| it.end));
        let ends = self.0.iter().map(|it| it.start).chain([u32::MAX]);
        let gaps = starts.zip(ends).filter(|(start, end)| start < end);
        Self::of(gaps.map(|(start, end)| (start, end - 1)))
    }

    pub fn without(&self, other: &Self) -> Self {
        Self::union([&self.complement(), other]).complement()
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub fn contains(&self, character: char) -> bool {
        self.0.iter().any(|range| range.contains(&character.into()))
    }

    /// Its character, if it has just one.
    pub fn only(&self) -> Option<char> {
        match &self.0[..] {
            [range] if range.len() == 1 => char::from_u32(range.start),
            _ => None,
        }
    }
}

/// The set as a class of a regex.
impl fmt::Display for CharSet {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let complement = self.complement();
        let is_negated = self.contains(char::MAX) && !complement.is_empty();
        let member = |code: u32| match char::from_u32(code) {
            Some(sign @ ('\\' | '[' | ']' | '^' | '-' | '&' | '~')) => format!("\\{sign}"),
            Some(plain @ '!'..='~') => plain.to_string(),
            _ => format!("\\x{{{code:X}}}"),
        };
        write!(out, "[{}", if is_negated { "^" } else { "" })?;
        for (first, last) in if is_negated { &complement } else { self }.bounds() {
            match last - first {
                0 => write!(out, "{}", member(first))?,
                1 => write!(out, "{}{}", member(first), member(last))?,
                _ => write!(out, "{}-{}", member(first), member(last))?,
            }
        }
        write!(out, "]")
    }
}

/// The code point that the inside of a class starts with, and the text after it.
pub fn class_member(text: &str) -> Option<(u32, &str)> {
    for (prefix, most, suffix) in [
        ("#x", 8, ""),
        ("\\x{", 6, "}"),
        ("\\u{", 6, "}"),
        ("\\x", 2, ""),
        ("\\u", 4, ""),
    ] {
        if let Some(rest) = text.strip_prefix(prefix)
            && let (digits, rest) =
                rest.split_at(most.min(prefix_length(rest, |it| it.is_ascii_hexdigit())))
            && let Ok(code) = u32::from_str_radix(digits, 16)
            && let Some(rest) = rest.strip_prefix(suffix)
        {
            return Some((code, rest));
        }
    }
    let mut characters = text.chars();
    let character = match characters.next()? {
        '\\' => match characters.next() {
            Some('n') => '\n',
            Some('r') => '\r',
            Some('t') => '\t',
            other => other.unwrap_or('\\'),
        },
        plain => plain,
    };
    Some((character.into(), characters.as_str()))
}

/// Cuts overlapping sets into disjoint blocks, which can be a parser's terminals. `[a-z]` and `x`
/// give the blocks `[a-wyz]` and `x`, and the first set is then a choice between the two.
#[derive(Default)]
pub struct Partition {
    blocks: Vec<CharSet>,
    /// For each set, the indices of its blocks.
    members: HashMap<CharSet, Vec<usize>>,
}

impl Partition {
    pub fn new(sets: Vec<CharSet>, budget: &mut Budget) -> Result<Self, Exhausted> {
        let mut members: HashMap<_, Vec<usize>> =
            sets.into_iter().map(|it| (it, Vec::new())).collect();
        let ranges = members.keys().flat_map(|set| &set.0);
        let mut cuts: Vec<u32> = ranges.flat_map(|range| [range.start, range.end]).collect();
        cuts.sort_unstable();
        cuts.dedup();
        let intervals = |set: &CharSet| -> Vec<usize> {
            let index = |code| cuts.partition_point(|&cut| cut < code);
            (set.0.iter().flat_map(|it| index(it.start)..index(it.end))).collect()
        };
        // Two intervals between cuts are in one block if the same sets hold them.
        let mut holders = vec![Vec::new(); cuts.len()];
        for (number, set) in members.keys().enumerate() {
            let intervals = intervals(set);
            budget.spend(intervals.len())?;
            intervals
                .into_iter()
                .for_each(|it| holders[it].push(number));
        }
        let (mut numbers, mut blocks) = (HashMap::new(), Vec::<Vec<_>>::new());
        for (index, holders) in holders.iter().enumerate().filter(|it| !it.1.is_empty()) {
            let number = *numbers.entry(holders).or_insert(blocks.len());
            blocks.resize(numbers.len(), Vec::new());
            blocks[number].push((cuts[index], cuts[index + 1] - 1));
        }
        for (set, own) in &mut members {
            own.extend(intervals(set).into_iter().map(|it| numbers[&holders[it]]));
            own.sort_unstable();
            own.dedup();
        }
        let blocks = blocks.into_iter().map(CharSet::of).collect();
        Ok(Self { blocks, members })
    }

    /// The blocks of one of the sets that the partition was made of.
    pub fn blocks(&self, set: &CharSet) -> impl Iterator<Item = &CharSet> {
        let members = self.members.get(set).into_iter().flatten();
        members.map(|&index| &self.blocks[index])
    }
}

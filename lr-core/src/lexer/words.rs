//! A perfect hash table of the keywords, so that the lexer need not spell each name out to see that it
//! is none. The runtime's `lexer::words` has the format.

use super::layout::{Kind, Layout};
use crate::blob::Blob;

/// The bytes of a word that are looked up at once.
const WIDTH: usize = 8;
/// With more words than this, no multiplier would be found for a table that fits the cache.
const MOST_WORDS: usize = 128;
/// Caseless keywords have a path for each spelling, and so get no table.
const MOST_PATHS: usize = 1024;
const TRIES_FOR_A_SIZE: u64 = 3000;

/// The automaton, with the states' numbers in the tables.
pub(super) struct Automaton<'a> {
    pub layout: &'a Layout<'a>,
    pub start: u32,
    pub after_byte: &'a dyn Fn(u32, u8) -> u32,
    pub outcomes: &'a [u32],
    pub invalid: u32,
}

#[derive(Default)]
struct Words {
    /// The state of a name that can no longer be a keyword.
    name: u32,
    run: usize,
    /// For each byte, the state after it if it starts a word, or else 0.
    starts: Vec<u32>,
    /// The words that do not end as a name does, each with its state.
    others: Vec<(u64, u32)>,
}

pub(super) fn pack(blob: &mut Blob, automaton: &Automaton<'_>) {
    let found = automaton.words().and_then(|words| {
        let hash = perfect_hash(&words.others)?;
        Some((words, hash))
    });
    let (words, (multiplier, bits)) = found.unwrap_or_default();
    let size = if words.others.is_empty() {
        0
    } else {
        1 << bits
    };
    let (mut keys, mut states) = (vec![[0; WIDTH]; size], vec![0; size]);
    for &(word, state) in &words.others {
        let slot = slot(word, multiplier, bits);
        (keys[slot], states[slot]) = (word.to_le_bytes(), state);
    }
    blob.number(words.name as usize);
    blob.number(words.run);
    blob.number(multiplier as u32 as usize);
    blob.number((multiplier >> 32) as usize);
    blob.cells(&words.starts);
    blob.bytes(keys.as_flattened());
    blob.cells(&states);
}

impl Automaton<'_> {
    fn words(&self) -> Option<Words> {
        let (layout, after) = (self.layout, self.after_byte);
        let running = layout.first(Kind::Running(0)) as u32..layout.first(Kind::Gated) as u32;
        let firsts = Vec::from_iter((0..=u8::MAX).map(|byte| after(self.start, byte)));
        let name = (running.clone())
            .filter(|&state| self.outcomes[state as usize] < self.invalid)
            .max_by_key(|state| firsts.iter().filter(|&first| first == state).count())?;
        let Kind::Running(run) = layout.order[name as usize].0 else {
            return None;
        };
        let (letters, rest): (Vec<u8>, Vec<u8>) =
            (0..=u8::MAX).partition(|&it| after(name, it) == name);
        // The digits of a number make such a state too, but no keywords.
        let has_keywords = letters.iter().any(u8::is_ascii_alphabetic);
        if !has_keywords || !letters.is_ascii() || letters.contains(&0) {
            return None;
        }
        let ends_as_name = |state: u32| {
            self.outcomes[state as usize] == self.outcomes[name as usize]
                && rest
                    .iter()
                    .all(|&byte| after(state, byte) == after(name, byte))
        };

        let (mut starts, mut others, mut paths) = (vec![0; firsts.len()], Vec::new(), 0);
        'letters: for &letter in &letters {
            let (first, known) = (firsts[letter as usize], others.len());
            let mut waiting = vec![(u64::from(letter), 1, first)];
            while let Some((word, length, state)) = waiting.pop() {
                // As with a digit, the token may end before the letters do, or never become a name.
                if state == 0 || state >= running.end || running.contains(&state) && state != name {
                    others.truncate(known);
                    continue 'letters;
                }
                if state == name {
                    continue;
                }
                paths += 1;
                if paths > MOST_PATHS {
                    return None;
                }
                if length == WIDTH || !ends_as_name(state) {
                    others.push((word, state));
                }
                for &letter in letters.iter().filter(|_| length < WIDTH) {
                    let longer = word | u64::from(letter) << (8 * length);
                    waiting.push((longer, length + 1, after(state, letter)));
                }
            }
            starts[letter as usize] = first;
        }
        (1..=MOST_WORDS).contains(&others.len()).then_some(Words {
            name,
            run,
            starts,
            others,
        })
    }
}

/// A multiplier, and the bits of a slot's number, that give each word a slot of its own.
fn perfect_hash(words: &[(u64, u32)]) -> Option<(u64, u32)> {
    // By the birthday bound, about one try in a thousand succeeds at the least size.
    let least = (words.len().pow(2) / 14).max(2 * words.len());
    let least_bits = least.next_power_of_two().ilog2();
    (least_bits..least_bits + 2).find_map(|bits| {
        let (mut last_taken_in, mut multiplier) = (vec![0; 1 << bits], 1u64);
        (1..=TRIES_FOR_A_SIZE).find_map(|round| {
            multiplier = multiplier.wrapping_mul(0x9e37_79b9_7f4a_7c15);
            let is_perfect = words.iter().all(|&(word, _)| {
                std::mem::replace(&mut last_taken_in[slot(word, multiplier, bits)], round) != round
            });
            is_perfect.then_some((multiplier, bits))
        })
    })
}

fn slot(word: u64, multiplier: u64, bits: u32) -> usize {
    (word.wrapping_mul(multiplier) >> (64 - bits)) as usize
}

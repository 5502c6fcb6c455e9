//! A small hash table, which `alloc` lacks. `hashbrown`, with no features, would add 0.5 s of processor
//! time to each user's first build, and a hasher and the numbering would still be ours to write.

use alloc::vec;
use alloc::vec::Vec;
use core::hash::{Hash, Hasher};

const EMPTY: u32 = u32::MAX;
const FIRST_SLOTS: usize = 128;

/// Numbers distinct keys from 0, in the order they come.
#[derive(Clone, Debug)]
pub(crate) struct Interner<K> {
    keys: Vec<K>,
    /// Open addressing, at most half full.
    slots: Vec<u32>,
}

impl<K> Default for Interner<K> {
    fn default() -> Self {
        Self {
            keys: Vec::new(),
            slots: Vec::new(),
        }
    }
}

impl<K: Eq + Hash> Interner<K> {
    pub(crate) fn new() -> Self {
        Self::default()
    }

    /// The key's number, and whether it is new.
    pub(crate) fn intern(&mut self, key: K) -> (usize, bool) {
        if self.keys.len() * 2 >= self.slots.len() {
            self.grow();
        }
        let slot = self.slot(&key);
        let is_new = self.slots[slot] == EMPTY;
        if is_new {
            self.slots[slot] = self.keys.len() as u32;
            self.keys.push(key);
        }
        (self.slots[slot] as usize, is_new)
    }

    /// A second number for a key that has one. [`Self::intern`] goes on giving the first.
    pub(crate) fn add_again(&mut self, key: K) -> usize {
        self.keys.push(key);
        self.keys.len() - 1
    }

    pub(crate) fn find(&self, key: K) -> Option<usize> {
        let number = (!self.slots.is_empty()).then(|| self.slots[self.slot(&key)])?;
        (number != EMPTY).then_some(number as usize)
    }

    pub(crate) fn key(&self, number: usize) -> K
    where
        K: Copy,
    {
        self.keys[number]
    }

    /// In the order of their numbers.
    pub(crate) fn keys(&self) -> &[K] {
        &self.keys
    }

    fn slot(&self, key: &K) -> usize {
        let mut hasher = Multiplying(0);
        key.hash(&mut hasher);
        let mask = self.slots.len() - 1;
        let mut slot = hasher.finish() as usize & mask;
        while self.slots[slot] != EMPTY && self.keys[self.slots[slot] as usize] != *key {
            slot = (slot + 1) & mask;
        }
        slot
    }

    fn grow(&mut self) {
        self.slots = vec![EMPTY; FIRST_SLOTS.max(self.slots.len() * 4)];
        for number in 0..self.keys.len() {
            let slot = self.slot(&self.keys[number]);
            self.slots[slot] = self.slots[slot].min(number as u32);
        }
    }
}

/// Knuth's multiplicative hash, a word at a time.
struct Multiplying(u64);

impl Hasher for Multiplying {
    fn finish(&self) -> u64 {
        self.0 >> 32
    }

    fn write(&mut self, bytes: &[u8]) {
        bytes.iter().for_each(|&byte| self.write_u64(byte.into()));
    }

    fn write_u16(&mut self, word: u16) {
        self.write_u64(word.into());
    }

    fn write_u32(&mut self, word: u32) {
        self.write_u64(word.into());
    }

    fn write_u8(&mut self, byte: u8) {
        self.write_u64(byte.into());
    }

    fn write_usize(&mut self, word: usize) {
        self.write_u64(word as u64);
    }

    fn write_u64(&mut self, word: u64) {
        self.0 = (self.0.rotate_left(26) ^ word).wrapping_mul(0x9e37_79b9_7f4a_7c15);
    }
}

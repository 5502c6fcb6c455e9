//! A hash table for what one level has made, which is emptied in constant time.

use alloc::vec;
use alloc::vec::Vec;
use core::mem;

const FIRST_SLOTS: usize = 32;

pub(super) type Key = [u32; 3];

#[derive(Clone, Debug, Default)]
pub(super) struct Memo {
    /// Their number is a power of two, and at most half are in use.
    slots: Vec<Slot>,
    used: usize,
    /// Only slots of this generation are in use.
    generation: u64,
}

#[derive(Clone, Copy, Debug, Default)]
struct Slot {
    generation: u64,
    key: Key,
    value: u32,
}

impl Memo {
    /// Empties the table. A new table must be cleared too, before its first use.
    pub(super) fn clear(&mut self) {
        self.generation += 1;
        self.used = 0;
    }

    /// The value that `key` has. If it has none, it takes `value`.
    #[inline]
    pub(super) fn get_or_insert(&mut self, key: Key, value: u32) -> Option<u32> {
        if self.used * 2 >= self.slots.len() {
            self.grow();
        }
        let generation = self.generation;
        let slot = self.slot(key);
        if slot.generation == generation {
            return Some(slot.value);
        }
        *slot = Slot {
            generation,
            key,
            value,
        };
        self.used += 1;
        None
    }

    /// The slot that has `key`, or else the free one where it belongs.
    #[inline]
    fn slot(&mut self, key: Key) -> &mut Slot {
        let mixed = u64::from(key[0]) ^ u64::from(key[1]) << 28 ^ u64::from(key[2]) << 48;
        let hash = mixed.wrapping_mul(0x9e37_79b9_7f4a_7c15);
        let mut index = (hash >> (u64::BITS - self.slots.len().trailing_zeros())) as usize;
        while self.slots[index].generation == self.generation && self.slots[index].key != key {
            index = (index + 1) & (self.slots.len() - 1);
        }
        &mut self.slots[index]
    }

    #[cold]
    fn grow(&mut self) {
        let larger = vec![Slot::default(); FIRST_SLOTS.max(self.slots.len() * 2)];
        for slot in mem::replace(&mut self.slots, larger) {
            if slot.generation == self.generation {
                *self.slot(slot.key) = slot;
            }
        }
    }
}

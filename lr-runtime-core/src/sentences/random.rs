//! Seeded choices, which are the same on every machine.

/// Steele, Lea and Flood's SplitMix64.
#[derive(Clone, Debug)]
pub struct Random(u64);

impl Random {
    pub fn new(seed: u64) -> Self {
        Self(seed)
    }

    pub fn bits(&mut self) -> u64 {
        self.0 = self.0.wrapping_add(0x9e37_79b9_7f4a_7c15);
        let mixed = (self.0 ^ (self.0 >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        let mixed = (mixed ^ (mixed >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb);
        mixed ^ (mixed >> 31)
    }

    /// A number in `0..bound`.
    pub fn below(&mut self, bound: usize) -> usize {
        (self.bits() % bound as u64) as usize
    }

    /// True once in `times`.
    pub fn one_in(&mut self, times: usize) -> bool {
        self.below(times) == 0
    }

    pub fn pick<'a, T>(&mut self, choices: &'a [T]) -> &'a T {
        &choices[self.below(choices.len())]
    }

    /// One of `choices`, each as often as its weight says; `None` if all weigh nothing.
    pub fn weighted<T: Copy>(
        &mut self,
        choices: impl Iterator<Item = T> + Clone,
        weight: impl Fn(T) -> usize,
    ) -> Option<T> {
        let total: usize = choices.clone().map(&weight).sum();
        let (point, mut passed) = (self.below(total.max(1)), 0);
        choices.into_iter().find(|&choice| {
            passed += weight(choice);
            passed > point
        })
    }
}

//! Seeded random choices.

use std::ops::Range;

/// A SplitMix64 generator.
pub struct Random(pub u64);

impl Random {
    /// A number in `0..bound`.
    pub fn below(&mut self, bound: usize) -> usize {
        self.0 = self.0.wrapping_add(0x9e37_79b9_7f4a_7c15);
        let mixed = (self.0 ^ (self.0 >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        let mixed = (mixed ^ (mixed >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb);
        ((mixed ^ (mixed >> 31)) % bound as u64) as usize
    }

    pub fn one_in(&mut self, times: usize) -> bool {
        self.below(times) == 0
    }

    pub fn pick<'a, T>(&mut self, choices: &'a [T]) -> &'a T {
        &choices[self.below(choices.len())]
    }

    /// A list whose length is in `lengths`.
    pub fn list<T>(
        &mut self,
        lengths: Range<usize>,
        mut make: impl FnMut(&mut Self) -> T,
    ) -> Vec<T> {
        (0..lengths.start + self.below(lengths.len())).map(|_| make(self)).collect()
    }
}

/// The seeds that `LL1_SEED` and `LL1_COUNT` ask for.
pub fn seeds(default_count: u64) -> Range<u64> {
    let number = |name| Some(std::env::var(name).ok()?.parse::<u64>().expect("a number"));
    let first = number("LL1_SEED").unwrap_or(0);
    first..first + number("LL1_COUNT").unwrap_or(default_count)
}

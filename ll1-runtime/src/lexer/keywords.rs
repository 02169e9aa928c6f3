//! Tells keywords from names by a perfect hash, without a branch that depends on the text.

use crate::table::Kind;

/// The keywords of one pattern. The generator chooses `multiplier` so that no two share a slot.
pub struct Keywords<'a> {
    /// See [`Keywords::slot`].
    pub multiplier: u64,
    /// The entry for each slot; their number is a power of two.
    pub slots: &'a [u8],
    /// Each keyword's [`Keywords::key`] and kind.
    pub entries: &'a [(u128, Kind)],
    /// Whether the keys are of lower-case text, which any case matches.
    pub ignore_case: bool,
}

impl Keywords<'_> {
    /// The longest keyword that a key can hold.
    pub const MAX_LEN: usize = 15;

    /// The text at `start..end` as a number: its first bytes, and its length in the last byte.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn key(bytes: &[u8], start: usize, end: usize, ignore_case: bool) -> u128 {
        #[cold]
        fn padded(rest: &[u8]) -> [u8; 16] {
            core::array::from_fn(|index| rest.get(index).copied().unwrap_or(0))
        }
        const MASKS: [u128; 17] = {
            let (mut masks, mut len) = ([0; 17], 0);
            while len <= Keywords::MAX_LEN {
                masks[len] = (1 << (8 * len)) - 1;
                len += 1;
            }
            masks
        };

        let rest = bytes.get(start..).unwrap_or_default();
        let mut chunk = rest.first_chunk().copied().unwrap_or_else(|| padded(rest));
        if ignore_case {
            chunk.make_ascii_lowercase();
        }
        let len = end.wrapping_sub(start).min(Self::MAX_LEN + 1);
        u128::from_le_bytes(chunk) & MASKS[len] | (len as u128) << 120
    }

    /// Where `key` goes among `slots` slots.
    #[inline(always)]
    pub fn slot(key: u128, multiplier: u64, slots: usize) -> usize {
        let mixed = (key as u64 ^ ((key >> 64) as u64).rotate_left(29)).wrapping_mul(multiplier);
        (mixed >> (64 - slots.trailing_zeros())) as usize
    }

    /// The keyword at `start..end`, or else `name`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn find(&self, bytes: &[u8], start: usize, end: usize, name: Kind) -> Kind {
        let key = Self::key(bytes, start, end, self.ignore_case);
        let slot = self.slots[Self::slot(key, self.multiplier, self.slots.len())];
        let (keyword, kind) = self.entries[usize::from(slot)];
        core::hint::select_unpredictable(keyword == key, kind, name)
    }

    /// For keywords too long or too many to hash: finds `text` among `words`, which are sorted by
    /// length and then by spelling, and are in lower case under `ignore_case`.
    pub fn search(words: &[(&str, Kind)], text: &[u8], ignore_case: bool) -> Option<Kind> {
        let folded =
            || text.iter().map(|&byte| if ignore_case { byte.to_ascii_lowercase() } else { byte });
        let found = words.binary_search_by(|(word, _)| {
            word.len().cmp(&text.len()).then_with(|| word.bytes().cmp(folded()))
        });
        found.ok().map(|index| words[index].1)
    }
}

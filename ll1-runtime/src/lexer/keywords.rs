//! Tells keywords from names by a perfect hash, without a branch that depends on the text.

use crate::table::Kind;

/// The keywords of one pattern. The generator chooses `multiplier` so that no two share a slot.
pub struct Keywords<'a> {
    /// See [`Keywords::slot`].
    pub multiplier: u64,
    /// The entry for each slot; their number is a power of two.
    pub slots: &'a [u8],
    /// Each keyword's [`Keywords::key`] and kind. For one that is longer than its key the kind is
    /// `UNSETTLED`, and [`Keywords::search`] must decide.
    pub entries: &'a [(u64, u32, Kind)],
    /// Whether the keys are of lower-case text, which any case matches.
    pub ignore_case: bool,
}

impl Keywords<'_> {
    /// The most bytes that a key holds.
    pub const KEY_LEN: usize = 8;

    /// The text at `start..end`, which is not empty, as its first bytes and its length.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn key(bytes: &[u8], start: usize, end: usize, ignore_case: bool) -> (u64, usize) {
        #[cold]
        fn padded(rest: &[u8]) -> u64 {
            rest.iter().rev().fold(0, |word, &byte| word << 8 | u64::from(byte))
        }

        let (rest, len) = (bytes.get(start..).unwrap_or_default(), end.wrapping_sub(start));
        let mut word =
            rest.first_chunk().map_or_else(|| padded(rest), |&chunk| u64::from_le_bytes(chunk));
        if ignore_case {
            word = u64::from_le_bytes(word.to_le_bytes().map(|byte| byte.to_ascii_lowercase()));
        }
        (word.wrapping_shl(8 * Self::KEY_LEN.saturating_sub(len) as u32), len)
    }

    /// Where a key goes among `slots` slots.
    #[inline(always)]
    pub fn slot((word, len): (u64, usize), multiplier: u64, slots: usize) -> usize {
        ((word ^ len as u64).wrapping_mul(multiplier) >> (64 - slots.trailing_zeros())) as usize
    }

    /// The keyword at `start..end`, or else `name`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn find(&self, bytes: &[u8], start: usize, end: usize, name: Kind) -> Kind {
        let key = Self::key(bytes, start, end, self.ignore_case);
        let slot = self.slots[Self::slot(key, self.multiplier, self.slots.len())];
        let (word, len, kind) = self.entries[usize::from(slot)];
        core::hint::select_unpredictable(
            (word ^ key.0) | (u64::from(len) ^ key.1 as u64) == 0,
            kind,
            name,
        )
    }

    /// For long keywords, or too many to hash: finds `text` among `words`, which are sorted by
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

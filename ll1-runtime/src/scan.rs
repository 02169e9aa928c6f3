//! Runs of bytes, sixteen at a time. This is the only module with `unsafe` in it.
//!
//! A class of bytes is a few inclusive ranges. They are constants at every call, so after
//! inlining each range costs one to three vector instructions.

/// The first offset from `at` on whose byte is in none of `ranges`, or the end.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn skip_while(bytes: &[u8], at: usize, ranges: &[(u8, u8)]) -> usize {
    skip(bytes, at, ranges, true)
}

/// The first offset from `at` on whose byte is in one of `ranges`, or the end.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn skip_until(bytes: &[u8], at: usize, ranges: &[(u8, u8)]) -> usize {
    skip(bytes, at, ranges, false)
}

/// [`skip_while`] for a class with too many ranges for vectors to pay: one bit for each byte.
#[inline]
pub fn skip_set(bytes: &[u8], mut at: usize, set: &[u8; 32]) -> usize {
    while let Some(&byte) = bytes.get(at)
        && set[usize::from(byte / 8)] & (1 << (byte % 8)) != 0
    {
        at += 1;
    }
    at
}

#[cfg(not(all(target_arch = "x86_64", target_feature = "sse2")))]
use portable as skip;

/// One byte at a time: for the last bytes of the input, and for other processors.
#[inline]
fn portable(bytes: &[u8], mut at: usize, ranges: &[(u8, u8)], inside: bool) -> usize {
    while let Some(byte) = bytes.get(at)
        && ranges.iter().any(|(low, high)| low <= byte && byte <= high) == inside
    {
        at += 1;
    }
    at
}

#[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
#[cfg_attr(not(debug_assertions), inline(always))]
fn skip(bytes: &[u8], mut at: usize, ranges: &[(u8, u8)], inside: bool) -> usize {
    #[cold]
    #[inline(never)]
    fn tail(bytes: &[u8], at: usize, ranges: &[(u8, u8)], inside: bool) -> usize {
        portable(bytes, at, ranges, inside)
    }

    // No slice is longer than `isize::MAX`, so the mask changes no offset into one. It tells
    // the optimiser that adding 16 cannot wrap, which leaves one comparison for each step.
    while let start = at & isize::MAX as usize
        && let Some(chunk) = bytes.get(start..start + 16).and_then(<[u8]>::first_chunk)
    {
        let stops = members(chunk, ranges) ^ if inside { 0xffff } else { 0 };
        if stops != 0 {
            return at + stops.trailing_zeros() as usize;
        }
        at += 16;
    }
    tail(bytes, at, ranges, inside)
}

/// One bit for each byte of `chunk` that is in one of `ranges`.
#[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
#[cfg_attr(not(debug_assertions), inline(always))]
#[allow(unsafe_code)]
fn members(chunk: &[u8; 16], ranges: &[(u8, u8)]) -> u32 {
    use core::arch::x86_64::{
        _mm_cmpeq_epi8, _mm_loadu_si128, _mm_min_epu8, _mm_movemask_epi8, _mm_or_si128,
        _mm_set1_epi8, _mm_setzero_si128, _mm_sub_epi8,
    };
    // SAFETY: every intrinsic here needs only SSE2, which the `cfg` above guarantees. The one
    // load reads 16 bytes, with no alignment required, through a reference to exactly 16 bytes.
    unsafe {
        let bytes = _mm_loadu_si128(chunk.as_ptr().cast());
        let mut found = _mm_setzero_si128();
        for &(low, high) in ranges {
            let first = _mm_set1_epi8(low as i8);
            let hits = if low == high {
                _mm_cmpeq_epi8(bytes, first)
            } else {
                let above = _mm_sub_epi8(bytes, first);
                _mm_cmpeq_epi8(_mm_min_epu8(above, _mm_set1_epi8((high - low) as i8)), above)
            };
            found = _mm_or_si128(found, hits);
        }
        _mm_movemask_epi8(found) as u32
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use alloc::vec;

    const CLASSES: [&[(u8, u8)]; 4] = [
        &[(b'0', b'9')],
        &[(0, 0x1f), (b'"', b'"'), (b'\\', b'\\')],
        &[(b'\t', b'\r'), (b' ', b' '), (0x80, 0xff)],
        &[(0x7e, 0x81), (0xff, 0xff)],
    ];

    fn holds(ranges: &[(u8, u8)], byte: u8) -> bool {
        ranges.iter().any(|&(low, high)| (low..=high).contains(&byte))
    }

    /// Each buffer is allocated at its exact length, so that valgrind sees any read past it.
    #[test]
    fn runs_end_at_every_offset_round_a_vector() {
        for (ranges, inside) in CLASSES.iter().flat_map(|&class| [(class, true), (class, false)]) {
            let pick = |wanted| (0..=255).rev().find(|&b| holds(ranges, b) == wanted).unwrap();
            for len in 0..50 {
                for stop in 0..=len {
                    let mut bytes = vec![pick(inside); len];
                    bytes[stop..].fill(pick(!inside));
                    for at in [0, stop / 2, stop] {
                        assert_eq!(skip(&bytes, at, ranges, inside), stop);
                        assert_eq!(portable(&bytes, at, ranges, inside), stop);
                    }
                }
            }
        }
    }

    #[test]
    fn every_byte_is_classed_alike_by_all_scanners() {
        for ranges in CLASSES {
            let mut set = [0; 32];
            for byte in (0..=255).filter(|&byte| holds(ranges, byte)) {
                set[usize::from(byte / 8)] |= 1 << (byte % 8);
            }
            for byte in 0..=255 {
                let (bytes, end) = ([byte; 33], if holds(ranges, byte) { 33 } else { 0 });
                assert_eq!(skip_while(&bytes, 0, ranges), end);
                assert_eq!(portable(&bytes, 0, ranges, true), end);
                assert_eq!(skip_set(&bytes, 0, &set), end);
                assert_eq!(skip_until(&bytes, 0, ranges), 33 - end);
            }
        }
    }
}

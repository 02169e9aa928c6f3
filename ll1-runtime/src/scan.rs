//! Runs of bytes, sixteen at a time. This is the only module with `unsafe` in it.
//!
//! A class of bytes is a few inclusive ranges. They are constants at every call, so after
//! inlining each range costs one to three vector instructions.

/// The first offset from `at` on whose byte is in none of `ranges`, or the end.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn skip_while(bytes: &[u8], at: usize, ranges: &[(u8, u8)]) -> usize {
    skip(bytes, at, ranges, true)
}

/// [`skip_while`] for runs that are often very short. The first two bytes are tested singly: the
/// processor guesses those branches and runs on, where it would have to wait for a vector.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn skip_few(bytes: &[u8], at: usize, ranges: &[(u8, u8)]) -> usize {
    for at in [at, at + 1] {
        if !bytes.get(at).is_some_and(|&byte| holds(ranges, byte)) {
            return at;
        }
    }
    skip(bytes, at + 2, ranges, true)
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

#[cfg_attr(not(debug_assertions), inline(always))]
fn holds(ranges: &[(u8, u8)], byte: u8) -> bool {
    ranges.iter().any(|&(low, high)| byte.wrapping_sub(low) <= high - low)
}

/// One byte at a time: for the last bytes of the input, and for other processors.
#[cfg_attr(not(debug_assertions), inline(always))]
fn portable(bytes: &[u8], mut at: usize, ranges: &[(u8, u8)], inside: bool) -> usize {
    while bytes.get(at).is_some_and(|&byte| holds(ranges, byte) == inside) {
        at += 1;
    }
    at
}

#[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
#[cfg_attr(not(debug_assertions), inline(always))]
#[allow(unsafe_code)]
fn skip(bytes: &[u8], mut at: usize, ranges: &[(u8, u8)], inside: bool) -> usize {
    let limit = bytes.len().saturating_sub(15);
    while at < limit {
        // SAFETY: `at < bytes.len() - 15`, so the 16 bytes from `at` on are all within `bytes`.
        // An array of bytes needs no alignment.
        let chunk = unsafe { &*bytes.as_ptr().add(at).cast::<[u8; 16]>() };
        let stops = members(chunk, ranges) ^ if inside { 0xffff } else { 0 };
        if stops != 0 {
            return at + stops.trailing_zeros() as usize;
        }
        at += 16;
    }
    cold();
    portable(bytes, at, ranges, inside)
}

/// Marks the path that calls it as rare.
#[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
#[cold]
#[inline]
fn cold() {}

/// One bit for each byte of `chunk` that is in one of `ranges`.
#[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
#[cfg_attr(not(debug_assertions), inline(always))]
#[allow(unsafe_code)]
fn members(chunk: &[u8; 16], ranges: &[(u8, u8)]) -> u32 {
    use core::arch::x86_64::{
        _mm_add_epi8, _mm_cmpeq_epi8, _mm_cmpgt_epi8, _mm_loadu_si128, _mm_movemask_epi8,
        _mm_or_si128, _mm_set1_epi8, _mm_setzero_si128,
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
                // Moves the range to the top of the signed bytes, where one comparison finds it.
                let moved = _mm_add_epi8(bytes, _mm_set1_epi8(0x7f_u8.wrapping_sub(high) as i8));
                match 0x7e_i8.checked_sub_unsigned(high - low) {
                    Some(below) => _mm_cmpgt_epi8(moved, _mm_set1_epi8(below)),
                    None => _mm_set1_epi8(-1),
                }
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
                        assert!(!inside || skip_few(&bytes, at, ranges) == stop);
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

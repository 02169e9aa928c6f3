//! The lookup that tells a pattern's keywords from its other matches.

use ll1_runtime::__private::Keywords;

use crate::emit::Context;
use crate::emit::code::{byte_string, join, put};
use crate::resolve::TermId;

/// A slot holds the number of an entry in one byte.
const MAX_HASHED: usize = 256;
const TRIES: usize = 300;

/// Writes `keyword_{number}`, which gives the kind of a match: a keyword's, or else `name`.
pub(super) fn write(
    context: Context<'_>,
    number: usize,
    keywords: &[(String, TermId)],
    name: &str,
    out: &mut String,
) {
    let ignore_case = context.grammar.options.ignore_case;
    let key = |word: &str| Keywords::key(word.as_bytes(), 0, word.len(), ignore_case);
    let (mut hashed, mut compared): (Vec<_>, Vec<_>) =
        keywords.iter().partition(|(word, _)| word.len() <= Keywords::MAX_LEN);
    let keys: Vec<u128> = hashed.iter().map(|(word, _)| key(word)).collect();
    let mut otherwise = name.to_owned();
    match perfect_hash(&keys) {
        Some((multiplier, slots)) => {
            let entries = hashed.iter().map(|(word, terminal)| {
                format!("({:#x}, {})", key(word), context.names.terminal(*terminal))
            });
            put!(
                out,
                "static KEYWORDS_{number}: Keywords<'static> = Keywords {{
                    multiplier: {multiplier:#x}, slots: {}, entries: &[{}], ignore_case: {ignore_case},
                }};",
                byte_string(&slots),
                join(entries, ", ")
            );
            otherwise = format!("KEYWORDS_{number}.find(bytes, start, end, {name})");
        }
        None => compared.append(&mut hashed),
    }
    // Sorted as the search compares them: by length, then by their letters in lower case.
    let fold = |word: &str| if ignore_case { word.to_ascii_lowercase() } else { word.to_owned() };
    compared.sort_by_key(|(word, _)| (word.len(), fold(word)));
    if let Some((shortest, _)) = compared.first() {
        let words = compared.iter().map(|(word, terminal)| {
            format!("({:?}, {})", fold(word), context.names.terminal(*terminal))
        });
        otherwise = format!(
            "static WORDS: &[(&str, Kind)] = &[{}];
            if end - start >= {} {{
                if let Some(kind) = Keywords::search(WORDS, &bytes[start..end], {ignore_case}) {{ return kind; }}
            }}
            {otherwise}",
            join(words, ", "),
            shortest.len()
        );
    }
    put!(
        out,
        "#[inline] fn keyword_{number}(bytes: &[u8], start: usize, end: usize) -> Kind {{ {otherwise} }}"
    );
}

/// A multiplier under which no two `keys` share a slot, and the key of each slot.
fn perfect_hash(keys: &[u128]) -> Option<(u64, Vec<u8>)> {
    if keys.is_empty() || keys.len() > MAX_HASHED {
        return None;
    }
    let multipliers = std::iter::successors(Some(0x9e37_79b9_7f4a_7c15_u64), |m| {
        Some(m.wrapping_mul(0xd134_2543_de82_ef95).wrapping_add(2) | 1)
    });
    let smallest = (2 * keys.len()).max(keys.len().pow(2) / 10).next_power_of_two();
    [smallest, 2 * smallest, 4 * smallest].into_iter().find_map(|size| {
        multipliers.clone().take(TRIES).find_map(|multiplier| {
            let (mut slots, mut is_taken) = (vec![0; size], vec![false; size]);
            let fits = keys.iter().enumerate().all(|(entry, &key)| {
                let slot = Keywords::slot(key, multiplier, size);
                slots[slot] = entry as u8;
                !std::mem::replace(&mut is_taken[slot], true)
            });
            fits.then_some((multiplier, slots))
        })
    })
}

//! The lookup that tells a pattern's keywords from its other matches.

use ll1_runtime::__internal::Keywords;

use crate::code::{byte_string, join, put};
use crate::context::Context;
use ll1_grammar::resolve::TermId;
use ll1_grammar::util::{LeanVec, SortedMap, sort_by_key};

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
    let (mut entries, mut searched) = (SortedMap::default(), Vec::new());
    for (word, terminal) in keywords {
        let (kind, is_whole) = (context.names.terminal(*terminal), word.len() <= Keywords::KEY_LEN);
        let key = Keywords::key(word.as_bytes(), 0, word.len(), ignore_case);
        entries.insert(key, if is_whole { kind.clone() } else { "UNSETTLED".to_owned() });
        searched.push((
            word.len(),
            if ignore_case { word.to_ascii_lowercase() } else { word.clone() },
            kind,
        ));
    }
    let mut body = "let kind = UNSETTLED;".to_owned();
    if let Some((multiplier, slots)) = perfect_hash(&Vec::of(entries.iter().map(|(&key, _)| key))) {
        let entries =
            entries.iter().map(|((word, len), kind)| format!("({word:#x}, {len}, {kind})"));
        body = format!(
            "const KEYWORDS: Keywords<'static> = Keywords {{
                multiplier: {multiplier:#x}, slots: {}, entries: &[{}], ignore_case: {ignore_case},
            }};
            let kind = KEYWORDS.find(bytes, start, end, {name});",
            byte_string(&slots),
            join(entries, ", ")
        );
        searched.retain(|(len, ..)| *len > Keywords::KEY_LEN);
    }
    sort_by_key(&mut searched, Clone::clone);
    if !searched.is_empty() {
        let words =
            join(searched.iter().map(|(_, word, kind)| format!("({word:?}, {kind})")), ", ");
        put!(
            body,
            "if kind == UNSETTLED {{
                return Keywords::search(&[{words}], &bytes[start..end], {ignore_case}).unwrap_or({name});
            }}"
        );
    }
    put!(
        out,
        "#[inline] fn keyword_{number}(bytes: &[u8], start: usize, end: usize) -> Kind {{ {body} kind }}"
    );
}

/// A multiplier under which no two `keys` share a slot, and the key of each slot.
fn perfect_hash(keys: &[(u64, usize)]) -> Option<(u64, Vec<u8>)> {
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

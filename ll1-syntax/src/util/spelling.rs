//! Finding the name that a misspelt one was meant to be.

/// The candidate nearest to `name`, if at most `limit` typos away. Letter case costs nothing.
pub fn nearest<'a>(
    name: &str,
    candidates: impl IntoIterator<Item = &'a str>,
    limit: usize,
) -> Option<&'a str> {
    let close = candidates.into_iter().filter(|other| other.len().abs_diff(name.len()) <= limit);
    let scored = close.filter_map(|other| Some((distance(name, other, limit)?, other)));
    scored.min_by_key(|&(distance, _)| distance).map(|(_, other)| other)
}

/// As [`nearest`], with a limit that suits the length of `name`.
pub fn suggest<'a>(name: &str, candidates: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    nearest(name, candidates, name.len().div_ceil(3).min(3))
}

/// The insertions, deletions, replacements and swaps between two names, if at most `limit`.
fn distance(a: &str, b: &str, limit: usize) -> Option<usize> {
    let same = a.chars().zip(b.chars()).take_while(|(x, y)| x.eq_ignore_ascii_case(y));
    let same: usize = same.map(|(x, _)| x.len_utf8()).sum();
    let (a, b) = (&a[same..], &b[same..]);
    if a.is_empty() && b.is_empty() {
        return Some(0);
    }
    let limit = limit.checked_sub(1)?;
    let (mut after_a, mut after_b) = (a.chars(), b.chars());
    let (x, y) = (after_a.next(), after_b.next());
    let (rest_a, rest_b) = (after_a.as_str(), after_b.as_str());
    let swapped = x.is_some() && y.is_some() && (after_a.next(), after_b.next()) == (y, x);
    let edits = [(rest_a, rest_b), (rest_a, b), (a, rest_b)].into_iter();
    let edits = edits.chain(swapped.then_some((after_a.as_str(), after_b.as_str())));
    edits.filter_map(|(a, b)| distance(a, b, limit)).min().map(|rest| rest + 1)
}

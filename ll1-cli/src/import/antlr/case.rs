//! What `caseInsensitive` makes of a lexer rule.
//!
//! The option holds for the characters that the rule itself spells, and not for the fragments that it
//! uses. It adds a character's upper and lower case, and no other: `s` does not match `ſ`, and `\p{Lu}`
//! stays as it is. A pattern's `(?i)` differs in all of this, so the cases are written out.

use super::Placed;
use super::syntax::set_of;
use crate::import::term::Term;

/// `term` with both cases of its letters.
pub fn ignored(term: &Term) -> Term {
    match term {
        Term::Text(text) if text.to_lowercase() != text.to_uppercase() => {
            Term::sequence(text.chars().map(|c| match both(c.into(), c.into()) {
                Term::Choice(cases) => Term::Choice(cases),
                _ => Term::Text(c.into()),
            }))
        }
        Term::Set(set) => set_of(&format!("[{set}]"), both),
        Term::Sequence(items) => Term::sequence(items.iter().map(ignored)),
        Term::Choice(all) => Term::choice(all.iter().map(ignored)),
        Term::Not(inner) => Term::Not(ignored(inner).into()),
        Term::Labelled(_, inner) => ignored(inner),
        Term::Repeat { item, sign, is_lazy } => ignored(item).repeat(*sign, *is_lazy),
        _ => term.clone(),
    }
}

/// The literal `text` with the capitals that one of `rules` gives it, if that rule ignores case.
pub fn as_written(text: String, rules: &[Placed<'_>]) -> String {
    let alternatives =
        rules.iter().filter(|it| it.ignores_case).flat_map(|it| &it.rule.alternatives);
    let mut leaves = alternatives.flat_map(|it| &it.value.items).flat_map(Term::leaves);
    let written = leaves.find_map(|leaf| match leaf {
        Term::Text(written) if written.eq_ignore_ascii_case(&text) => Some(written.clone()),
        _ => None,
    });
    written.unwrap_or(text)
}

/// The characters from `first` to `last` in both cases. ANTLR looks only at the two ends, and leaves
/// the range as it is unless they have the same case, and are as far apart in the other.
fn both(first: u32, last: u32) -> Term {
    let ((lower_first, upper_first), (lower_last, upper_last)) = (cases(first), cases(last));
    let has_cases = (lower_first, lower_last) != (upper_first, upper_last);
    let is_mixed = (lower_first == first) != (lower_last == last);
    if has_cases && !is_mixed && lower_last + upper_first == upper_last + lower_first {
        Term::choice([Term::range(lower_first, lower_last), Term::range(upper_first, upper_last)])
    } else {
        Term::range(first, last)
    }
}

/// The lower and the upper case of a character. `ß` has no upper case that is one character.
fn cases(code: u32) -> (u32, u32) {
    let Some(c) = char::from_u32(code) else { return (code, code) };
    let upper = c.to_uppercase().next().filter(|_| c.to_uppercase().len() == 1);
    (c.to_lowercase().next().unwrap_or(c).into(), upper.unwrap_or(c).into())
}

//! Decides where one symbol ends and the next starts: `aSb`, `E-T`, `stmt-list`.

use super::guess;
use super::pieces::{Draft, Piece, Shape};
use super::vocabulary::{is_common, is_word};
use crate::diagnostic::Diagnostic;
use crate::source::Loc;
use crate::syntax::Notation;
use crate::syntax::reader::{EMPTY, is_subscript};
use crate::util::{HashSet, LeanIterator, LeanVec, spelling, ticks};

/// What stays whole when words are split into letters, even under `#![notation(compact)]`.
const WHOLE: [&str; 11] = ["id", "num", "$$", ":=", "<=", ">=", "==", "!=", "&&", "||", "->"];
/// The longest word that is searched for heads or for other words.
const LONGEST: usize = 64;

type Heads = HashSet<String>;
/// Gives the length of the first symbol in the rest of a word. It is also told the whole.
type Splitter<'a> = &'a dyn Fn(&str, &str) -> usize;

/// Splits the pieces into symbols, and returns the reading taken.
pub(super) fn refine(
    drafts: &mut [Draft],
    heads: &Heads,
    forced: Option<Notation>,
    found: &mut Vec<Diagnostic>,
) -> Notation {
    for draft in drafts.iter_mut() {
        draft.pieces = draft.pieces.iter().flat_map(|piece| split_hyphens(piece, heads)).into_vec();
    }
    match forced {
        Some(Notation::Compact) => {
            found.push_all(words(drafts).filter_map(split_empty));
            split_all(drafts, heads, &|_, rest| letter_len(rest));
            Notation::Compact
        }
        Some(forced) => forced,
        None if is_compact(drafts, heads) => {
            found.push_all(split_compact(drafts, heads));
            Notation::Compact
        }
        None => {
            found.push_all(split_at_heads(drafts, heads).or_else(|| unsplit(drafts, heads)));
            Notation::Textbook
        }
    }
}

fn words(drafts: &[Draft]) -> impl Iterator<Item = &Piece> {
    drafts.iter().flat_map(|draft| &draft.pieces).filter(|piece| piece.shape == Shape::Word)
}

/// `a`, `B'`, `B₁`.
fn is_letter(name: &str) -> bool {
    name.chars().next().is_some_and(|first| marked_len(name, first.len_utf8()) == name.len())
}

fn is_capital(name: &str) -> bool {
    is_letter(name) && name.starts_with(char::is_uppercase)
}

/// `Nancy`
fn is_name(word: &str) -> bool {
    word.len() > 3 && word.bytes().skip(1).all(|byte| byte.is_ascii_lowercase())
}

/// Whether every head is one capital, and some word has heads glued to other symbols.
fn is_compact(drafts: &[Draft], heads: &Heads) -> bool {
    let is_glued = |word: &Piece| {
        let letters = split(word, heads, &|_, rest| letter_len(rest));
        let mut capitals = letters.iter().filter(|letter| is_capital(&letter.text)).peekable();
        letters.len() > 1
            && !(is_name(&word.text) && is_word(&word.text.to_lowercase()))
            && capitals.peek().is_some()
            && capitals.all(|it| heads.contains(&it.text))
    };
    heads.iter().all(|head| is_capital(head)) && words(drafts).any(is_glued)
}

/// Makes each letter a symbol, but for words such as `then`.
fn split_compact(drafts: &mut [Draft], heads: &Heads) -> Option<Diagnostic> {
    let runs = words(drafts).flat_map(|word| word.text.split(|c: char| !c.is_lowercase()));
    let (known, loose): (Vec<&str>, Vec<&str>) = runs.partition(|run| is_word(run));
    let letters: HashSet<char> = loose.iter().flat_map(|run| run.chars()).collect();
    // `do` and `if` may well be two terminals each, unless the grammar has longer words too.
    let has_words = known.iter().any(|word| word.len() > 2 || *word == "id");
    let is_whole =
        |run: &str| is_word(run) && has_words && !run.chars().all(|c| letters.contains(&c));
    let first_len = |word: &str, rest: &str| {
        let is_start = !word[..word.len() - rest.len()].ends_with(char::is_lowercase);
        let run = rest.find(|c: char| !c.is_lowercase()).unwrap_or(rest.len());
        let is_shouted = word == rest
            && word.len() > 1
            && is_common(word)
            && !word.chars().any(|c| heads.contains(&c.to_string()));
        match () {
            _ if word.len() > LONGEST => letter_len(rest),
            _ if is_shouted && run == 0 => rest.len(),
            _ if is_start && run > 1 && is_whole(&rest[..run]) => marked_len(rest, run),
            _ => letter_len(rest),
        }
    };
    let warning =
        report(split_all(drafts, heads, &first_len), "in this grammar each letter is a symbol")?;
    let mut seen = HashSet::default();
    let whole = words(drafts).filter(|it| is_word(&it.text) && seen.insert(&it.text));
    let whole = Vec::of(whole.map(|word| ticks(&word.text)));
    let other = "for the other reading, start the grammar with `#![notation(textbook)]`";
    Some(match whole.iter().all(|word| ["`id`", "`num`"].contains(&&**word)) {
        true => warning
            .help(other)
            .help("to keep this one without the warning, use `#![notation(compact)]`"),
        false => warning
            .note(format!("kept whole: {}", whole.join(", ")))
            .help(other)
            .help("to keep this one without the warning, put spaces between the symbols"),
    })
}

/// `A1 → B2C1end` uses `B2` and `C1`, if nothing else does.
fn split_at_heads(drafts: &mut [Draft], heads: &Heads) -> Option<Diagnostic> {
    let mut used = HashSet::from_iter([drafts.first()?.rule.name.text.clone()]);
    let mut letters = HashSet::default();
    for Draft { rule, pieces, .. } in drafts.iter() {
        used.extend(rule.preamble.visibility.map(|_| rule.name.text.clone()));
        used.extend(pieces.iter().map(|it| &it.text).filter(|it| **it != rule.name.text).cloned());
        letters
            .extend(pieces.iter().filter(|it| it.text.len() == 1).flat_map(|it| it.text.chars()));
    }
    let first_len = |word: &str, rest: &str| {
        if !rest.starts_with(char::is_alphanumeric) || !is_heads_and_letters(word, heads) {
            return rest.len();
        }
        head_len(rest, heads).unwrap_or_else(|| {
            let run = &rest[..rest.find(char::is_uppercase).unwrap_or(rest.len())];
            let is_loose = run.chars().all(|c| "abcdxyz01".contains(c) || letters.contains(&c));
            if is_loose && !is_word(run) { letter_len(rest) } else { run.len() }
        })
    };
    let uses_unused = |word: &Piece| {
        let parts = split(word, heads, &first_len);
        parts.iter().any(|part| heads.contains(&part.text) && !used.contains(&part.text))
            && parts.len() > 1
    };
    if heads.iter().all(|head| used.contains(head)) || !words(drafts).any(uses_unused) {
        return None;
    }
    let warning =
        report(split_all(drafts, heads, &first_len), "some rules would otherwise be unused")?;
    Some(
        warning
            .help("for the other reading, start the grammar with `#![notation(textbook)]`")
            .help("to keep this one without the warning, put spaces between the symbols"),
    )
}

/// The longest head that starts `rest` with a capital, and does not end inside a word or number.
fn head_len(rest: &str, heads: &Heads) -> Option<usize> {
    let ends = rest.char_indices().map(|(at, c)| at + c.len_utf8()).rev();
    ends.filter(|_| rest.starts_with(char::is_uppercase)).find(|&end| {
        let goes_on = |is_kind: fn(char) -> bool| {
            rest[..end].ends_with(is_kind) && rest[end..].starts_with(is_kind)
        };
        heads.contains(&rest[..end]) && !goes_on(char::is_lowercase) && !goes_on(char::is_numeric)
    })
}

/// Whether `word` has capitals, and each belongs to a head.
fn is_heads_and_letters(word: &str, heads: &Heads) -> bool {
    let mut rest = word;
    if word.len() > LONGEST || word.contains(['_', '-']) || is_common(word) {
        return false;
    }
    while let Some(at) = rest.find(char::is_uppercase) {
        let Some(len) = head_len(&rest[at..], heads) else { return false };
        rest = &rest[at + len..];
    }
    rest.len() < word.len()
}

/// A warning for a word that stays one terminal, though it may be several symbols.
fn unsplit(drafts: &[Draft], heads: &Heads) -> Option<Diagnostic> {
    let (are_letters, are_capitals) =
        (heads.iter().all(|it| is_letter(it)), heads.iter().all(|it| is_capital(it)));
    // In `s -> aSb` the capital may be meant for the head too.
    let has_small_head = |word: &str| {
        let is_mixed = word.starts_with(char::is_lowercase);
        let small = |c: char| if is_mixed { c.to_ascii_lowercase() } else { c };
        word.chars()
            .any(|c| heads.contains(&c.to_string()) || heads.contains(&small(c).to_string()))
    };
    words(drafts).filter(|it| !is_word(&it.text) && !it.text.contains(['_', '-'])).find_map(
        |word| {
            let is_loose = word.text.chars().all(|c| "abcd01".contains(c));
            let by_heads =
                |_: &str, rest: &str| head_len(rest, heads).unwrap_or_else(|| letter_len(rest));
            let parts = split(word, heads, &by_heads);
            let is_suspect = match are_letters {
                true => is_loose || !are_capitals && has_small_head(&word.text),
                false => {
                    is_heads_and_letters(&word.text, heads) && parts.len() < 8 && {
                        parts.iter().filter(|part| !heads.contains(&part.text)).count() <= 2
                    }
                }
            };
            (is_suspect && parts.len() > 1).then(|| {
                let compact = ", or start the grammar with `#![notation(compact)]`";
                guess(word.loc, format!("`{}` is read as one terminal", word.text))
                    .help(format!(
                        "for several symbols, write `{}`{}",
                        spaced(&parts),
                        if are_letters { compact } else { "" }
                    ))
                    .help("to keep this reading without the warning, use `#![notation(textbook)]`")
            })
        },
    )
}

/// A warning for a word such as `eps`, which `#![notation(compact)]` is about to split.
fn split_empty(Piece { text, loc, .. }: &Piece) -> Option<Diagnostic> {
    ["eps", "empty", "lambda"].contains(&&*text.to_lowercase()).then(|| {
        guess(*loc, format!("`{text}` is read as {} symbols, one for each letter", text.len()))
            .help("for an empty alternative, write `ε`; for the letters, put spaces between them")
    })
}

fn spaced(parts: &[Piece]) -> String {
    Vec::of(parts.iter().map(|part| part.text.as_str())).join(" ")
}

/// Splits every word, and returns each that came apart, once, with its symbols.
fn split_all(drafts: &mut [Draft], heads: &Heads, first_len: Splitter<'_>) -> Vec<(Piece, String)> {
    let (mut changes, mut seen) = (Vec::new(), HashSet::default());
    for draft in drafts {
        for piece in std::mem::take(&mut draft.pieces) {
            let parts = split(&piece, heads, first_len);
            if parts.len() > 1 && seen.insert(piece.text.clone()) {
                changes.push((piece, spaced(&parts)));
            }
            draft.pieces.push_all(parts);
        }
    }
    changes
}

/// One warning that lists all the `changes`.
fn report(changes: Vec<(Piece, String)>, reason: &str) -> Option<Diagnostic> {
    let first = changes.iter().position(|(word, _)| word.text.contains(char::is_uppercase))?;
    let (word, symbols) = &changes[first];
    let warning = guess(word.loc, format!("`{}` is read as `{symbols}`: {reason}", word.text));
    let mut lines = vec![String::from("likewise")];
    for (word, symbols) in changes[..first].iter().chain(&changes[first + 1..]) {
        let item = format!(" `{}` as `{symbols}`,", word.text);
        match lines.last_mut() {
            Some(line) if line.len() + item.len() <= 84 => *line += &item,
            _ => lines.push(item[1..].to_owned()),
        }
    }
    Some(if changes.len() == 1 {
        warning
    } else {
        warning.note(lines.join("\n").trim_end_matches(','))
    })
}

/// The part of `piece` that starts at `at` in its text. Primes were made one byte long, so the
/// last part takes up the difference.
fn part(piece: &Piece, at: usize, text: &str) -> Piece {
    let start = piece.loc.start + at;
    let end = if at + text.len() == piece.text.len() { piece.loc.end } else { start + text.len() };
    let shape = if text == "-" { Shape::Punctuation } else { piece.shape };
    Piece { shape, text: text.to_owned(), loc: Loc::new(start, end) }
}

/// `E-T` is three symbols and `stmt-list` one: a hyphen is a minus when a head stands by it.
fn split_hyphens(piece: &Piece, heads: &Heads) -> Vec<Piece> {
    let is_minus = |part: &str| heads.contains(part) || part.chars().count() == 1;
    let is_like_a_head = || {
        let hyphenated = heads.iter().filter(|head| head.contains('-')).map(String::as_str);
        spelling::nearest(&piece.text, hyphenated, 1).is_some()
    };
    let splits = piece.shape == Shape::Word && piece.text.contains('-');
    if !splits || !piece.text.split('-').any(is_minus) || is_like_a_head() {
        return vec![piece.clone()];
    }
    let (mut parts, mut at) = (Vec::new(), 0);
    for word in piece.text.split('-') {
        parts.push_all((at > 0).then(|| part(piece, at - 1, "-")));
        parts.push(part(piece, at, word));
        at += word.len() + 1;
    }
    parts
}

fn split(piece: &Piece, heads: &Heads, first_len: Splitter<'_>) -> Vec<Piece> {
    let splits = matches!(piece.shape, Shape::Word | Shape::Punctuation);
    if !splits || EMPTY.contains(&piece.text.as_str()) || heads.contains(&piece.text) {
        return vec![piece.clone()];
    }
    let (mut parts, mut at) = (Vec::new(), 0);
    while at < piece.text.len() {
        let rest = &piece.text[at..];
        let len = first_len(&piece.text, rest);
        parts.push(part(piece, at, &rest[..len]));
        at += len;
    }
    parts
}

/// The length of the letter that `rest` starts with.
fn letter_len(rest: &str) -> usize {
    let whole = WHOLE.iter().find(|word| rest.starts_with(*word)).map(|word| word.len());
    marked_len(rest, whole.unwrap_or(rest.chars().next().map_or(0, char::len_utf8)))
}

/// `len`, and the subscripts and primes after it.
fn marked_len(text: &str, len: usize) -> usize {
    text.len() - text[len..].trim_start_matches(|c| c == '\'' || is_subscript(c)).len()
}

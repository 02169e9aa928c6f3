//! What comes along when rules are pasted from notes: Markdown, and a set beside each rule.
//!
//! ```text
//! (1) S → **a** B   {a}
//! (2) B → ε         {$}
//! ```
//!
//! The reader takes all of that for terminals, and warns. `ll1 import` leaves it out.

use std::collections::HashSet;

use super::guess;
use super::pieces::Draft;
use crate::diagnostic::Diagnostic;
use crate::source::Loc;
use crate::syntax::reader::{ARROWS, EMPTY};

/// Markdown's marks, the longest of each sort first.
const MARKS: [&str; 7] = ["***", "**", "*", "___", "__", "_", "`"];
/// The most bytes between two marks.
const LONGEST: usize = 200;
/// The words that a set may have though no rule does.
const ENDS: [&str; 4] = ["eof", "eps", "empty", "end"];

/// Text between two equal marks.
pub struct Emphasis {
    pub whole: Loc,
    pub inner: Loc,
}

/// The outermost emphasis and code spans in `text`. A star between two operands, as in `T*F`, opens none.
pub fn emphasis(text: &str) -> Vec<Emphasis> {
    let (mut found, mut at) = (Vec::new(), 0);
    while let Some(start) = text[at..].find(['*', '_', '`']).map(|start| at + start) {
        let mark = MARKS.into_iter().find(|mark| text[start..].starts_with(mark)).unwrap_or("`");
        at = start + mark.len();
        if let Some(len) = marked_len(&text[..start], mark, &text[at..]) {
            let inner = Loc::new(at, at + len);
            at = inner.end + mark.len();
            found.push(Emphasis { whole: Loc::new(start, at), inner });
        }
    }
    found
}

/// How much of the text `after` a `mark` it emphasises, if it opens there and closes on its line.
fn marked_len(before: &str, mark: &str, after: &str) -> Option<usize> {
    let (is_code, may_touch) = (mark == "`", mark == "`" || mark.starts_with("**"));
    let ends_operand = |c: char| c.is_alphanumeric() || ")]}'’′^\\".contains(c);
    let is_blank = |c: char| c.is_whitespace() || c == '|';
    if !may_touch && before.ends_with(ends_operand) || !is_code && after.starts_with(is_blank) {
        return None;
    }
    let closes = |&len: &usize| {
        let Some(rest) = after[len..].strip_prefix(mark) else { return false };
        (is_code || !after[..len].ends_with(is_blank))
            && (may_touch || !rest.starts_with(char::is_alphanumeric))
    };
    let line = after.char_indices().take_while(|&(len, c)| c != '\n' && len <= LONGEST);
    let len = line.skip(1).map(|(len, _)| len).find(closes)?;
    // The stars of `*P | P*` and `E**T | T**F` are operators in two alternatives.
    let may_hold_bar = is_code || may_touch && !before.ends_with(ends_operand);
    let inner = &after[..len];
    (may_hold_bar || !inner.contains('|') || split_at_arrow(inner).is_some()).then_some(len)
}

/// Whether `line` is the one under the header of a Markdown table.
pub fn is_ruler(line: &str) -> bool {
    // `| - |` and `| -- | -` are more alternatives of a rule.
    let line = line.trim();
    ["--", "|-|", ":-"].iter().any(|dashes| line.contains(dashes))
        && line.contains('|')
        && line.starts_with('|') == line.ends_with('|')
        && line.chars().all(|c| "|-: \t".contains(c))
}

/// Whether `line` is a ruler, or a row of a table with a rule in it.
pub fn is_table_line(line: &str) -> bool {
    let line = line.trim();
    is_ruler(line) || line.starts_with('|') && line.ends_with('|') && split_at_arrow(line).is_some()
}

fn split_at_arrow(line: &str) -> Option<(&str, &str)> {
    ARROWS.iter().filter_map(|arrow| line.split_once(arrow)).min_by_key(|(head, _)| head.len())
}

/// A line of a rule that ends in a set of terminals.
struct Row<'a> {
    /// All before the arrow, which is empty on a line that starts with `|`.
    head: &'a str,
    body: &'a str,
    /// What stands between the braces.
    members: &'a str,
    /// Whether the set has a label, or stands further off than a symbol would.
    is_apart: bool,
    set: Loc,
}

/// The sets in `text`, if each line of each rule ends in one, such as its FIRST or PREDICT set.
/// Those of `block -> do { stmts }` and `name -> letter { letter }` are none.
pub fn sets_beside_rules(text: &str) -> Vec<Loc> {
    let (mut rows, mut end) = (Vec::new(), 0);
    for line in text.split_inclusive('\n') {
        let (start, code) = (end, line.trim_end());
        end += line.len();
        let further = code.trim_start().strip_prefix('|').map(|body| ("", body));
        if let Some((head, body)) = split_at_arrow(code).or(further) {
            let Some(row) = row(head, body, start + code.len()) else { return Vec::new() };
            rows.push(row);
        }
    }
    let heads: HashSet<&str> = rows.iter().filter_map(|row| words(row.head).last()).collect();
    let symbols: HashSet<&str> = rows.iter().flat_map(|row| words(row.body)).collect();
    let letters: HashSet<char> = rows.iter().flat_map(|row| row.body.chars()).collect();
    let is_terminal = |member: &str| {
        let is_used = symbols.contains(member) || member.chars().all(|c| letters.contains(&c));
        let is_end = EMPTY.contains(&member) || ENDS.contains(&member.to_lowercase().as_str());
        !heads.contains(member) && (is_used || is_end)
    };
    let repeats = |row: &Row<'_>| words(row.body).last() == words(row.members).last();
    let has_its_start = |row: &Row<'_>| {
        let is_no_terminal = |word| heads.contains(word) || EMPTY.contains(&word);
        let mut start = row.body.trim_start().chars().take(1);
        words(row.body).next().is_some_and(is_no_terminal)
            || start.all(|c| c.is_uppercase() || row.members.contains(c))
    };
    let are_predictions =
        rows.len() > 1 && rows.iter().all(has_its_start) && !rows.iter().all(repeats);
    let are_sets = rows.iter().flat_map(|row| words(row.members)).all(is_terminal)
        && (are_predictions || rows.iter().any(|row| row.is_apart));
    rows.iter().filter(|_| are_sets).map(|row| row.set).collect()
}

fn words(text: &str) -> impl Iterator<Item = &str> {
    text.split(|c: char| !c.is_alphanumeric() && c != '_').filter(|word| !word.is_empty())
}

/// `body` is the rest of a line, which ends at `end`.
fn row<'a>(head: &'a str, body: &'a str, end: usize) -> Option<Row<'a>> {
    let (before, inner) = body.strip_suffix('}')?.rsplit_once('{')?;
    // A label is the `FIRST(aB) =` of `FIRST(aB) = {a}`.
    let label = ["FIRST", "FOLLOW", "PREDICT", "SELECT", "DIRECTOR", "LOOKAHEAD"]
        .iter()
        .filter_map(|label| before.to_ascii_uppercase().find(label))
        .min()
        .filter(|_| before.trim_end().ends_with(['=', ':']));
    let own = before[..label.unwrap_or(before.len())].trim_end();
    let gap = &before[own.len()..];
    let is_set = !own.is_empty() && !gap.is_empty() && !inner.contains('|');
    is_set.then(|| Row {
        head,
        body: own,
        members: inner,
        is_apart: gap != " ",
        set: Loc::new(end - body.len() + own.len() + gap.len() - gap.trim_start().len(), end),
    })
}

/// A warning for the first of each sort that is in a rule, rather than in a comment or a declaration.
pub(super) fn check(text: &str, drafts: &[Draft]) -> Vec<Diagnostic> {
    let pieces = drafts.iter().flat_map(|draft| &draft.pieces);
    let starts: HashSet<usize> = pieces.map(|piece| piece.loc.start).collect();
    let (mut rows, mut at) = (Vec::new(), 0);
    for line in text.split_inclusive('\n') {
        if is_table_line(line) {
            rows.push(Loc::new(
                at + line.len() - line.trim_start().len(),
                at + line.trim_end().len(),
            ));
        }
        at += line.len();
    }
    let marked = emphasis(text).iter().map(|it| it.whole).collect();
    let mut found = Vec::new();
    for (places, message) in [
        (marked, "what looks like Markdown is read as terminals"),
        (rows, "the bars around this row of a table are read as more alternatives"),
        (sets_beside_rules(text), "the set beside each rule is read as more of its terminals"),
    ] {
        if let Some(loc) = places.into_iter().find(|loc| starts.contains(&loc.start)) {
            found.push(
                guess(loc, message)
                    .help("`ll1 import --from notes FILE` prints the rules without it")
                    .help("to keep this reading without the warning, use `#![notation(textbook)]`"),
            );
        }
    }
    found
}

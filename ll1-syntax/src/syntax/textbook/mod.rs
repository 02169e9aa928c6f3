//! Rules in textbook notation.
//!
//! What a word means depends on the whole grammar: on which names are heads, and on how most
//! rules end. So the rules are first cut into rough pieces, and those are then refined.
//!
//! A reading is corrected only where nobody can have meant the plain one, never under
//! `#![notation(…)]`, and always with a warning.

mod angles;
mod groups;
mod lookalikes;
pub mod pasted;
mod pieces;
mod separators;
mod terminators;
mod vocabulary;
mod words;

use pieces::{Draft, Piece, Shape};
pub use vocabulary::is_word;

use super::reader::EMPTY;
use super::{Alternative, Expr, File, Item, RuleDecl, Word, ebnf};
use crate::diagnostic::{Code, Diagnostic};
use crate::source::Loc;
use crate::util::{HashSet, LeanIterator, LeanVec};

/// `None` if the grammar is plainly in EBNF notation.
pub(super) fn parse(text: &str) -> Option<(File, Vec<Diagnostic>)> {
    let (mut file, mut drafts, mut found) = pieces::cut(text)?;
    let forced = file.forced_notation(text);
    angles::split_unless_heads(text, &mut drafts);
    if forced.is_none() {
        let reread = for_a_group(text, &file, &drafts);
        if let Some(reread) = reread.or_else(|| for_suffixes(text, &file, &drafts)) {
            return Some(reread);
        }
        separators::correct(&mut drafts, &mut found);
    }
    terminators::strip(&mut drafts, &mut found);
    let heads: HashSet<String> = drafts.iter().map(|draft| draft.rule.name.text.clone()).collect();
    file.notation = words::refine(&mut drafts, &heads, forced, &mut found);
    if forced.is_none() {
        groups::find(text, &mut drafts, &mut found);
        angles::bare_words(text, &mut drafts, &mut found);
        // A sign inside what was pasted needs no warning of its own.
        let pasted = pasted::check(text, &drafts);
        let mut doubts = lookalikes::check(text, &file, &drafts, &heads);
        doubts
            .retain(|doubt| pasted.iter().all(|it| !it.loc().range().contains(&doubt.loc().start)));
        found.extend(doubts.into_iter().chain(pasted));
    }
    file.rules = drafts.into_iter().map(into_rule).into_vec();
    Some((file, found))
}

/// Whether `text` is EBNF however its `*`, `+` and `?` are spaced.
pub(super) fn is_plainly_ebnf(text: &str) -> bool {
    pieces::cut(text).is_none_or(|(file, mut drafts, _)| {
        angles::split_unless_heads(text, &mut drafts);
        file.forced_notation(text).is_none() && for_a_group(text, &file, &drafts).is_some()
    })
}

/// Slides have no `layout`, so a grammar that has one and writes `item+` is EBNF without any quotes.
/// A single sign that is no suffix, as in `a + b` or `a+b`, shows that signs are terminals.
fn for_suffixes(text: &str, file: &File, drafts: &[Draft]) -> Option<(File, Vec<Diagnostic>)> {
    file.layout.as_ref()?;
    let mut has_suffix = false;
    for draft in drafts {
        // `++` and `**` show nothing: `name ++ NL` is a list in one notation, and an increment in the other.
        for (at, piece) in draft.pieces.iter().enumerate() {
            if ["*", "+", "?"].iter().any(|sign| piece.is_sign(sign)) {
                if !is_suffix(draft, at) {
                    return None;
                }
                has_suffix = true;
            }
        }
    }
    has_suffix.then(|| ebnf::parse(text)).filter(|(_, found)| found.is_empty())
}

/// Whether the sign at `at` is written as in `item+ end`. Those of `E -> E+ T`, `E -> T+ E` and `N+ N`
/// are more likely sums with a space missing.
fn is_suffix(Draft { rule, pieces, .. }: &Draft, at: usize) -> bool {
    let Some((before, earlier)) = pieces[..at].split_last() else { return false };
    let (sign, own) = (&pieces[at], &rule.name.text);
    let is_first = earlier.last().is_none_or(|piece| piece.shape == Shape::Bar);
    let is_operand = |after: &Piece| {
        let is_name = after.shape == Shape::Word;
        sign.touches(after) && (is_name || after.is_sign("("))
            || is_name && (after.text == *own || after.text == before.text)
    };
    before.touches(sign)
        && !(is_first && before.text == *own)
        && !pieces.get(at + 1).is_some_and(is_operand)
}

/// Slides declare no tokens, so a grammar that does and has a group is EBNF without any quotes.
fn for_a_group(text: &str, file: &File, drafts: &[Draft]) -> Option<(File, Vec<Diagnostic>)> {
    let mut drafts = drafts.iter().filter(|_| !file.tokens.is_empty());
    let group = drafts.find_map(|draft| groups::plain_group(&draft.pieces))?;
    let (file, found) = ebnf::parse(text);
    let message = "these brackets are read as a group, and the grammar as EBNF";
    let warning = guess(group, message).help("to say so, start it with `#![notation(ebnf)]`");
    found.is_empty().then(|| (file, vec![warning]))
}

fn guess(loc: Loc, message: impl Into<String>) -> Diagnostic {
    Diagnostic::new(Code::GuessedReading, loc, message)
}

fn into_rule(Draft { mut rule, arrow, pieces, .. }: Draft) -> RuleDecl {
    if !rule.is_broken {
        rule.alternatives = alternatives(arrow, &mut pieces.iter().peekable()).0;
    }
    rule
}

type Pieces<'a> = std::iter::Peekable<std::slice::Iter<'a, Piece>>;

/// The alternatives after `opener`, and the end of the bracket that closes them. `groups` bounds
/// how deeply they nest.
fn alternatives(opener: Loc, pieces: &mut Pieces<'_>) -> (Vec<Alternative<Word>>, usize) {
    let (mut done, mut own) = (Vec::new(), Alternative::of_symbols([], opener));
    let (mut start, mut end) = (None, opener.end);
    while let Some(piece) = pieces.next() {
        end = piece.loc.end;
        let expr = match piece.shape {
            Shape::Close => break,
            Shape::Bar => {
                done.push(std::mem::replace(&mut own, Alternative::of_symbols([], piece.loc)));
                start = None;
                continue;
            }
            Shape::Open => {
                let (inner, close) = alternatives(piece.loc, pieces);
                let suffix = pieces.next_if(|next| next.shape == Shape::Suffix);
                end = suffix.map_or(close, |suffix| suffix.loc.end);
                let sign = &suffix.unwrap_or(piece).text;
                Some(groups::expr(inner, sign, Loc::new(piece.loc.start, end)))
            }
            _ => symbol(piece).map(|word| Expr::symbol(word, piece.loc)),
        };
        own.loc = Loc::new(*start.get_or_insert(piece.loc.start), end);
        own.items.push_all(expr.map(|expr| Item { binding: None, expr }));
    }
    done.push(own);
    (done, end)
}

fn symbol(Piece { shape, text, .. }: &Piece) -> Option<Word> {
    match shape {
        Shape::Word if EMPTY.contains(&text.as_str()) => None,
        Shape::Word | Shape::Bracketed => Some(Word::Name(text.clone())),
        Shape::Quoted if text.is_empty() => None,
        Shape::Punctuation if text == "$" || text == "$$" => Some(Word::End),
        _ => Some(Word::Literal(text.clone())),
    }
}

//! Warnings for terminals that a slide or another notation may have meant as something else.

use super::pieces::{Draft, Piece, Shape};
use crate::diagnostic::{Code, Diagnostic};
use crate::syntax::other_tools::{NO_COUNTS, is_count};
use crate::syntax::reader::EMPTY;
use crate::syntax::{File, Notation};
use crate::util::{HashSet, LeanIterator, LeanVec};

/// The signs that some books and programs write for an empty alternative.
const LIKE_EMPTY: [&str; 4] = ["∈", "€", "∅", "#"];
/// The same, but too often terminals to be suspect in a rule that does not end in itself.
const LAST_RESORTS: [&str; 7] = ["e", "?", "@", "^", "~", "%", "空"];
/// What other notations have for an arrow.
const LIKE_ARROW: [&str; 6] = [":", "=", ":=", "=>", "<-", "⇒"];
const USE_EBNF: &str =
    "for repetition and options, quote the terminals or use `#![notation(ebnf)]`";

/// What a warning says, and how to get the other reading.
type Doubt = (String, &'static str);

/// What the whole grammar shows of the notation that its author meant.
struct Evidence<'a> {
    text: &'a str,
    heads: &'a HashSet<String>,
    has_empty: bool,
    /// Whether a `/` is likely to be division.
    divides: bool,
    /// Slides declare no tokens, so EBNF is the likelier intent.
    has_tokens: bool,
}

/// A warning for the first such terminal in each rule, unless an earlier rule has the same.
pub(super) fn check(
    text: &str,
    file: &File,
    drafts: &[Draft],
    heads: &HashSet<String>,
) -> Vec<Diagnostic> {
    let pieces = || drafts.iter().flat_map(|draft| &draft.pieces);
    let mut bodies = drafts.iter().flat_map(|draft| draft.pieces.split(|p| p.shape == Shape::Bar));
    let has_empty = bodies
        .any(|body| body.iter().all(|p| p.text.is_empty() || EMPTY.contains(&p.text.as_str())));
    let divides = pieces().any(|piece| piece.shape == Shape::Bar || piece.text == "*");
    let has_tokens = !file.tokens.is_empty() || file.layout.is_some();
    let evidence = Evidence { text, heads, has_empty, divides, has_tokens };
    let mut seen = HashSet::default();
    let taken = if file.notation == Notation::Compact { "compact" } else { "textbook" };
    let silence = &format!("to keep this reading without the warning, use `#![notation({taken})]`");
    let warn = |draft: &Draft| {
        let (piece, (message, help)) =
            draft.pieces.iter().enumerate().find_map(|(index, piece)| {
                let doubt =
                    evidence.doubt(draft, index).filter(|doubt| seen.insert(doubt.0.clone()));
                Some((piece, doubt?))
            })?;
        Some(Diagnostic::new(Code::GuessedReading, piece.loc, message).help(help).help(silence))
    };
    drafts.iter().filter_map(warn).into_vec()
}

impl Evidence<'_> {
    fn doubt(&self, draft: &Draft, index: usize) -> Option<Doubt> {
        let (piece, word) = (&draft.pieces[index], draft.pieces[index].text.as_str());
        let beside =
            |index: usize| draft.pieces.get(index).filter(|other| other.shape != Shape::Bar);
        let (before, after) = (index.checked_sub(1).and_then(beside), beside(index + 1));
        let next = after.map_or("", |after| &after.text);
        let help = match (piece.shape, word) {
            (Shape::Quoted | Shape::Bar | Shape::Open | Shape::Close | Shape::Suffix, _) => {
                return None;
            }
            (Shape::Word, _)
                if EMPTY.contains(&word)
                    && before.into_iter().chain(after).any(|it| {
                        it.shape != Shape::Open
                            && it.shape != Shape::Close
                            && it.text != word
                            && it.text != "/"
                    }) =>
            {
                let message =
                    format!("`{word}` is read as nothing, and what is beside it as symbols");
                return Some((
                    message,
                    "for a terminal, put it in quotes and start the grammar with `#![notation(textbook)]`",
                ));
            }
            (_, "#" | ";" | "--" | "%") if self.starts_remark(&draft.pieces, index) => {
                let message = format!("`{word}` and the words after it are read as terminals");
                return Some((message, "for a comment, write `//`"));
            }
            (_, "\\") if after.is_some_and(|it| piece.touches(it) && it.text.len() > 1) => {
                let message = "what looks like LaTeX is read as terminals".to_owned();
                return Some((message, "`ll1 import` turns LaTeX into a grammar"));
            }
            (_, "(" | "{")
                if before.is_none()
                    && ["e", "eps", "empty"].contains(&next)
                    && beside(index + 3).is_none()
                    && (next != "e" || word == "{")
                    && !self.heads.contains(next) =>
            {
                let message = format!("`{next}` in brackets is read as three terminals");
                return Some((message, "for an empty alternative, write `ε`"));
            }
            (_, "*") if self.is_between_stars(&draft.pieces[index..], before) => {
                return Some((
                    format!("`*{next}*` is read as three symbols"),
                    "if the stars are Markdown's, leave them out",
                ));
            }
            (_, "*" | "+" | "?") if self.is_suffix(draft, before?, piece, after) => {
                let message = format!(
                    "`{0}{word}` is read as two symbols, `{0}` and the terminal `{word}`",
                    before?.text
                );
                return Some((message, USE_EBNF));
            }
            (_, "**" | "++" | "**?" | "++?")
                if self.has_tokens && before.is_some() && after.is_some() =>
            {
                USE_EBNF
            }
            (_, "–" | "−" | "—") => {
                "this dash is not the `-` of a keyboard; for a minus, write `-`"
            }
            (Shape::Word | Shape::Bracketed, _)
                if LIKE_ARROW.contains(&next) && self.starts_line(before?, piece) =>
            {
                return Some((
                    format!("`{word} {next}` is read as more of the rule above"),
                    "to start a rule, write `->` after its name",
                ));
            }
            (_, "||") => "for an empty alternative, write `| ε |`",
            (_, "/") if !self.divides && before.is_some() && after.is_some() => {
                "between alternatives, write `|`"
            }
            (_, ",") if draft.is_followed && index + 1 == draft.pieces.len() => {
                "between rules, write `;` or start a new line"
            }
            (_, "{") if before.is_some_and(|it| it.touches(piece)) && self.starts_count(piece) => {
                return Some((
                    "a rule has no counts, so these are terminals".to_owned(),
                    NO_COUNTS,
                ));
            }
            (_, "{") if ["+", "-", "*", ",", ";"].contains(&next) => {
                "to repeat, write `( … )*` and quote the terminals, or add a rule that ends in itself"
            }
            (_, "[") if ["-", "else"].contains(&next) => {
                "for an option, write `( … )?` and quote the terminals, or add a rule with an `ε` alternative"
            }
            _ if before.is_none_or(|b| b.text == "/")
                && after.is_none()
                && self.is_like_empty(draft, word) =>
            {
                "for an empty alternative, write `ε`"
            }
            _ => return None,
        };
        Some((format!("`{word}` is read as a terminal"), help))
    }

    /// Whether `pieces` start with the `*S*` of `a*S*b`. After a rule's name, that is a product.
    fn is_between_stars(&self, pieces: &[Piece], before: Option<&Piece>) -> bool {
        let [open, name, close, ..] = pieces else { return false };
        let is_head = |piece: &Piece| self.heads.contains(&piece.text);
        before.is_some_and(|it| it.shape == Shape::Word && it.touches(open) && !is_head(it))
            && is_head(name)
            && close.is_sign("*")
            && open.touches(name)
            && name.touches(close)
    }

    fn starts_count(&self, brace: &Piece) -> bool {
        let rest = &self.text[brace.loc.end..];
        let len = rest.bytes().take(16).position(|byte| byte == b'}');
        len.is_some_and(|len| is_count(&rest[..len]))
    }

    fn starts_line(&self, before: &Piece, piece: &Piece) -> bool {
        self.text.get(before.loc.end..piece.loc.start).is_some_and(|gap| gap.contains('\n'))
    }

    /// Whether the sign at `index` stands apart, before words that fill its line and are no rules.
    fn starts_remark(&self, pieces: &[Piece], index: usize) -> bool {
        let sign = &pieces[index];
        let line = self.text[sign.loc.end..].chars().take(200).take_while(|&c| c != '\n');
        let line = String::from_iter(line);
        let words = Vec::of(line.split_whitespace());
        let is_prose = |word: &&&str| {
            word.len() > 2 && word.starts_with(char::is_alphabetic) && !self.heads.contains(**word)
        };
        let prose = words.iter().filter(is_prose).count();
        self.text[..sign.loc.start].ends_with([' ', '\t'])
            && !line.contains('|')
            && prose >= if sign.text == "#" { 1 } else { 4 }
    }

    fn is_like_empty(&self, draft: &Draft, word: &str) -> bool {
        let name = &draft.rule.name.text;
        let is_a_tail = || name.ends_with('\'') || draft.pieces.iter().any(|it| it.text == *name);
        !self.has_empty
            && !self.heads.contains(word)
            && (LIKE_EMPTY.contains(&word) || LAST_RESORTS.contains(&word) && is_a_tail())
    }

    /// Whether `sign` clings to what is before it, as `*` does in `item* end`. `E -> E+ T` is
    /// more likely a sum with a space missing.
    fn is_suffix(
        &self,
        draft: &Draft,
        before: &Piece,
        sign: &Piece,
        after: Option<&Piece>,
    ) -> bool {
        let clings = before.loc.end == sign.loc.start;
        let Some(after) = after else { return clings || self.has_tokens };
        let is_name = before.shape != Shape::Punctuation
            && (self.has_tokens || before.text.len() > 1 || before.text != draft.rule.name.text);
        clings
            && (is_name || before.text == ")")
            && (after.loc.start > sign.loc.end || after.text == ")")
    }
}

//! Inputs for a random grammar: valid ones, and near misses.

use ll1_runtime::Span;

use crate::general::General;
use crate::grammars::{INVALID, NAME, NUM, PLUS, PLUS_PLUS, TERMINALS, Token};
use crate::random::Random;

#[derive(Clone)]
pub struct Input {
    pub tokens: Vec<Token>,
    pub text: String,
    pub spans: Vec<Span>,
}

fn spelling(token: Token) -> &'static str {
    match token {
        NAME => "abc",
        NUM => "12",
        INVALID => "§",
        _ => TERMINALS[token],
    }
}

impl Input {
    /// `text` has only the [`TERMINALS`], with `abc` for a name and `12` for a number.
    pub fn read(text: &str) -> Self {
        let (mut tokens, mut spans, mut at) = (Vec::new(), Vec::new(), 0);
        while let Some(blanks) = text[at..].find(|c: char| !c.is_whitespace()) {
            let start = at + blanks;
            let matching = (0..INVALID).filter(|&token| text[start..].starts_with(spelling(token)));
            let token = matching.max_by_key(|&token| spelling(token).len()).expect("a token");
            at = start + spelling(token).len();
            tokens.push(token);
            spans.push(Span::new(start, at));
        }
        Self { tokens, text: text.to_owned(), spans }
    }

    /// The span of a row of tokens.
    pub fn cover(spans: &[Span]) -> Span {
        spans.first().zip(spans.last()).map_or(Span::default(), |(a, b)| Span::new(a.start, b.end))
    }

    /// The same text, with the `++` at `at` as two tokens.
    pub fn split(&self, at: usize) -> Self {
        let (mut split, Span { start, end }) = (self.clone(), self.spans[at]);
        split.tokens.splice(at..=at, [PLUS; 2]);
        split.spans.splice(at..=at, [Span::new(start, start + 1), Span::new(start + 1, end)]);
        split
    }

    /// Another lexer's tokens need spaces between them, and say nothing of what comes after them.
    fn new(tokens: Vec<Token>, is_external: bool, random: &mut Random) -> Self {
        let (mut text, mut spans) = (String::new(), Vec::new());
        for &token in &tokens {
            let word = spelling(token);
            let may_touch = !is_external
                && text.ends_with(char::is_alphanumeric) != word.starts_with(char::is_alphanumeric);
            text += *random.pick(&[" ", " ", " \n", ""][..3 + usize::from(may_touch)]);
            spans.push(Span::new(text.len(), text.len() + word.len()));
            text += word;
        }
        text += if !is_external && random.one_in(3) { " " } else { "" };
        Self { tokens, text, spans }
    }
}

/// Every string up to the length that `budget` strings allow, except those that go on after their
/// first error; then `walks` longer ones, each with two mutations.
pub fn inputs(general: &General<'_>, seed: u64, budget: usize, walks: usize) -> Vec<Input> {
    let (mut all, mut viable, random) = (vec![Vec::new()], vec![Vec::new()], &mut Random(!seed));
    for _ in 0..10 {
        if all.len() + viable.len() * general.tokens.len() > budget {
            break;
        }
        for prefix in std::mem::take(&mut viable) {
            for &token in &general.tokens {
                all.push([&prefix[..], &[token]].concat());
                viable.extend(all.last().filter(|_| general.allows(&prefix, token)).cloned());
            }
        }
    }
    for _ in 0..walks {
        let sentence = walk(general, random);
        all.extend([
            mutate(&sentence, general, random),
            mutate(&sentence, general, random),
            sentence,
        ]);
    }
    for index in 0..if general.grammar.has_soft_token() { all.len() } else { 0 } {
        if let Some(at) = all[index].windows(2).rposition(|pair| pair == [PLUS; 2]) {
            all.push([&all[index][..at], &[PLUS_PLUS], &all[index][at + 2..]].concat());
        }
    }
    all.into_iter().map(|tokens| Input::new(tokens, general.grammar.is_external, random)).collect()
}

/// The longest sentence along a random path of tokens that can come next; or else that path.
fn walk(general: &General<'_>, random: &mut Random) -> Vec<Token> {
    let (mut path, wanted) = (Vec::new(), 3 + random.below(10));
    while path.len() < wanted + 6 && !(path.len() >= wanted && general.accepts(&path)) {
        let mut choices = general.tokens.clone();
        choices.sort_by_cached_key(|_| random.below(1000));
        let Some(next) = choices.into_iter().find(|&token| general.allows(&path, token)) else {
            break;
        };
        path.push(next);
    }
    let end = (1..=path.len()).rev().find(|&end| general.accepts(&path[..end]));
    path.truncate(end.unwrap_or(path.len()));
    path
}

fn mutate(sentence: &[Token], general: &General<'_>, random: &mut Random) -> Vec<Token> {
    let mut tokens = sentence.to_vec();
    for _ in 0..=random.below(3) {
        let start = random.below(tokens.len() + 1);
        let end = tokens.len().min(start + random.below(2));
        let token = |random: &mut Random| {
            if random.one_in(12) { INVALID } else { *random.pick(&general.tokens) }
        };
        tokens.splice(start..end, random.list(0..2, token));
    }
    tokens
}

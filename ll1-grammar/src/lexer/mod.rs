//! Patterns and literals to one minimal DFA.
//!
//! Afterwards each state says which pattern, if any, wins when the match ends there. The DFA
//! reads classes of characters rather than bytes, so a large Unicode class is one edge. A literal
//! that a pattern such as a name also matches is not in the DFA: it is a keyword, looked up once
//! that pattern has matched.

mod alphabet;
mod checks;
mod dfa;
mod keywords;
mod minimize;
mod nfa;
mod pattern;
mod shape;

pub use alphabet::Alphabet;
pub use dfa::{DEAD, Dfa};
use ll1_runtime::__private::ModeChange;
pub use regex_syntax::hir;
pub use shape::Shape;

use crate::diagnostic::{Code, Diagnostic};
use crate::resolve::{Grammar, Target, TermId};
use crate::source::Loc;
use crate::syntax::TokenBody;

#[derive(Clone, Debug)]
pub struct Pattern {
    pub target: Target,
    pub hir: hir::Hir,
    /// The text of a literal.
    pub literal: Option<String>,
    /// Literals that this pattern also matches, and which beat it.
    pub keywords: Vec<(String, TermId)>,
    pub with: Option<Loc>,
    pub change: ModeChange,
    pub mode: usize,
    /// Where it is written; nowhere for the default skipping of white space.
    pub loc: Option<Loc>,
}

#[derive(Clone, Debug)]
pub struct Lexer {
    /// On a tie the earlier wins, so literals come first.
    pub patterns: Vec<Pattern>,
    pub dfa: Dfa,
    /// For each terminal, the token that it is where it is no keyword: itself, unless it is soft.
    pub soft: Vec<TermId>,
}

impl Pattern {
    /// Whether a match is all there is to it.
    pub fn is_plain(&self) -> bool {
        self.with.is_none() && self.change == ModeChange::Stay
    }
}

/// The built-in lexer; `None` if the DFA is too large. Patterns with errors are left out.
pub fn build(text: &str, grammar: &Grammar, diagnostics: &mut Vec<Diagnostic>) -> Option<Lexer> {
    let (mut literals, mut patterns): (Vec<Pattern>, Vec<Pattern>) =
        read(text, grammar, diagnostics).into_iter().partition(|pattern| pattern.literal.is_some());
    let mut dfa_of = |patterns: &[Pattern]| {
        let dfa = Dfa::new(patterns, grammar.modes.len());
        dfa.map_err(|overflow| diagnostics.push(checks::too_large(grammar, patterns, overflow)))
            .ok()
    };
    let blanks = default_skip(grammar, literals.iter().chain(&patterns));
    let hosts = dfa_of(&patterns)?;
    let (soft, refused) = keywords::extract(grammar, &hosts, &mut literals, &mut patterns);
    let patterns = [literals, patterns, blanks].concat();
    let dfa = minimize::minimize(&dfa_of(&patterns)?);
    diagnostics.extend(refused);
    let lexer = Lexer { patterns, dfa, soft };
    diagnostics.extend(checks::hidden(grammar, &lexer));
    Some(lexer)
}

fn read(text: &str, grammar: &Grammar, diagnostics: &mut Vec<Diagnostic>) -> Vec<Pattern> {
    let mut patterns = Vec::new();
    for token in &grammar.tokens {
        let (hir, literal, loc) = match (&token.body, token.target) {
            (TokenBody::Pattern(written), _) => (pattern::parse(text, written), None, written.loc),
            (TokenBody::Itself, Target::Terminal(terminal)) => {
                let literal = grammar.terminals[terminal].name.clone();
                (
                    Ok(pattern::literal(&literal, grammar.options.ignore_case)),
                    Some(literal),
                    token.loc,
                )
            }
            _ => continue,
        };
        match hir {
            Ok(hir) if hir.properties().minimum_len() == Some(0) => diagnostics.push(
                Diagnostic::new(Code::EmptyToken, loc, "this matches the empty string")
                    .note("a token must take at least one character, or the lexer would never move on")
                    .help("use `+` rather than `*`, and make the token optional in the rule: `NUM?`"),
            ),
            Ok(hir) => {
                let (target, with, change, mode) = (token.target, token.with, token.change, token.mode);
                patterns.push(Pattern { target, hir, literal, keywords: Vec::new(), with, change, mode, loc: Some(loc) });
            }
            Err(error) => diagnostics.push(*error),
        }
    }
    patterns
}

/// White space that no token claims. It runs only over characters that start no token, and takes
/// the others singly, so that it never beats a token by being longer.
fn default_skip<'a>(grammar: &Grammar, others: impl Iterator<Item = &'a Pattern>) -> Vec<Pattern> {
    let has_skip = grammar
        .tokens
        .iter()
        .any(|token| token.mode == 0 && matches!(token.target, Target::Skip(_)));
    if has_skip || grammar.options.no_skip {
        return Vec::new();
    }
    let blanks = ('\0'..='\u{3000}').filter(|c| c.is_whitespace());
    let blanks = hir::ClassUnicode::new(blanks.map(|c| hir::ClassUnicodeRange::new(c, c)));
    let mut free = blanks.clone();
    others
        .filter(|other| other.mode == 0)
        .for_each(|other| pattern::remove_first(&other.hir, &mut free));
    let class = |class| hir::Hir::class(hir::Class::Unicode(class));
    let run = hir::Hir::repetition(hir::Repetition {
        min: 1,
        max: None,
        greedy: true,
        sub: Box::new(class(free)),
    });
    let (hir, change) = (hir::Hir::alternation(vec![run, class(blanks)]), ModeChange::Stay);
    vec![Pattern {
        target: Target::Skip(0),
        hir,
        literal: None,
        keywords: Vec::new(),
        with: None,
        change,
        mode: 0,
        loc: None,
    }]
}

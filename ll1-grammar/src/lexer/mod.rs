//! Patterns and literals to one minimal DFA.
//!
//! Afterwards each state says which pattern, if any, wins when the match ends there. The DFA
//! reads classes of characters rather than bytes, so a large Unicode class is one edge. A literal
//! that a pattern such as a name also matches is not in the DFA: it is a keyword, looked up once
//! that pattern has matched.
//!
//! A *soft keyword* is such a literal, which the parser may take as that pattern's token. Any other soft
//! token is in the DFA only from the first states of the offers that have it.

mod alphabet;
mod checks;
mod dfa;
mod keywords;
mod minimize;
mod nfa;
mod pattern;
mod places;
mod read;
mod shape;
mod subsets;
mod swallowed;
mod ties;

pub use alphabet::Alphabet;
pub use dfa::{DEAD, Dfa};
use ll1_runtime::__internal::ModeChange;
pub use regex_syntax::hir;
pub use shape::{Shape, Shortcuts};
pub(crate) use swallowed::swallowed;

use crate::decision::Decisions;
use crate::diagnostic::Diagnostic;
use crate::resolve::{Grammar, Target, TermId};
use crate::source::Loc;
use crate::syntax::TokenBody;
use crate::util::{LeanIterator, LeanVec, TermSet};

#[derive(Clone, Debug)]
pub struct Pattern {
    pub target: Target,
    pub hir: hir::Hir,
    /// The text of a literal.
    pub literal: Option<String>,
    /// Literals that this pattern also matches, and which beat it.
    pub keywords: Vec<(String, TermId)>,
    /// Its token, if that is matched only where it is on offer.
    pub soft: Option<TermId>,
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
    /// The soft tokens that are no keywords.
    pub offered: TermSet,
}

impl Pattern {
    /// One that no declaration stands for.
    fn built_in(target: Target, hir: hir::Hir) -> Self {
        let (literal, keywords, soft, with, loc) = Default::default();
        Self { target, hir, literal, keywords, soft, with, change: ModeChange::Stay, mode: 0, loc }
    }

    /// Whether a match is all there is to it.
    pub fn is_plain(&self) -> bool {
        self.with.is_none() && self.change == ModeChange::Stay
    }
}

fn dfa(
    grammar: &Grammar,
    patterns: &[Pattern],
    offers: &[TermSet],
    diagnostics: &mut Vec<Diagnostic>,
) -> Option<Dfa> {
    let dfa = Dfa::new(patterns, grammar.modes.len(), offers);
    dfa.map_err(|overflow| diagnostics.push(checks::too_large(grammar, patterns, overflow))).ok()
}

/// The built-in lexer; `None` if the DFA is too large. Patterns with errors are left out. After the
/// runtime's own offers it has one for each soft token alone, until the parser's are known.
pub fn build(text: &str, grammar: &Grammar, diagnostics: &mut Vec<Diagnostic>) -> Option<Lexer> {
    let (mut literals, mut patterns): (Vec<Pattern>, Vec<Pattern>) =
        read(text, grammar, diagnostics).into_iter().partition(|pattern| pattern.literal.is_some());
    let mut blanks = default_skip(grammar, literals.iter().chain(&patterns));
    if grammar.layout.is_some() && blanks.is_empty() {
        blanks.push_all(
            regex_syntax::parse(r"[ \t\f\n]|\r\n?")
                .map(|hir| Pattern::built_in(Target::Skip(0), hir)),
        );
    }
    let hosts = dfa(
        grammar,
        &patterns,
        &[patterns.iter().filter_map(|it| it.soft).collect()],
        diagnostics,
    )?;
    let soft = keywords::extract(grammar, &hosts, &mut literals, &mut patterns);
    let patterns = [literals, patterns, blanks].concat();
    let offered = TermSet::from_iter(patterns.iter().filter_map(|pattern| pattern.soft));
    let mut offers = vec![TermSet::default()];
    if !offered.is_empty() {
        offers.push_all([offered.clone(), TermSet::default()]);
        offers.push_all(offered.iter().map(|token| TermSet::from_iter([token])));
    }
    let dfa = minimize::minimize(&dfa(grammar, &patterns, &offers, diagnostics)?);
    let lexer = Lexer { patterns, dfa, soft, offered };
    diagnostics.push_all(checks::hidden(grammar, &lexer));
    Some(lexer)
}

impl Lexer {
    /// The same lexer with the offers of `decisions`, to which it may add some.
    pub(crate) fn offering(
        self,
        grammar: &Grammar,
        decisions: &mut Decisions,
        diagnostics: &mut Vec<Diagnostic>,
    ) -> Option<Self> {
        let offers = ties::leave_out_literals(&self, decisions);
        // Leaving literals out takes more states, but must not be what makes a lexer too large.
        let dfa = Dfa::new(&self.patterns, grammar.modes.len(), &offers)
            .ok()
            .or_else(|| dfa(grammar, &self.patterns, &decisions.offers.sets, diagnostics))?;
        Some(Self { dfa: minimize::minimize(&dfa), ..self })
    }
}

fn read(text: &str, grammar: &Grammar, diagnostics: &mut Vec<Diagnostic>) -> Vec<Pattern> {
    let (mut reader, mut patterns) =
        (read::Reader::new(text, &grammar.fragments, diagnostics), Vec::new());
    if let Some(layout) = &grammar.layout {
        patterns.push_all(
            regex_syntax::parse(r"\n|\r\n?")
                .map(|hir| Pattern::built_in(Target::Terminal(layout.newline), hir)),
        );
    }
    for token in &grammar.tokens {
        let (hir, literal, loc) = match (&token.body, token.target) {
            (TokenBody::Pattern(written), _) => (reader.token(written), None, written.loc),
            (TokenBody::Itself, Target::Terminal(terminal)) => {
                let literal = grammar.terminals[terminal].name.clone();
                let hir = Some(pattern::literal(&literal, grammar.options.ignore_case));
                (hir.filter(|_| !literal.is_empty()), Some(literal), token.loc)
            }
            _ => continue,
        };
        let (with, change, mode, loc) = (token.with, token.change, token.mode, Some(loc));
        patterns.push_all(hir.map(|hir| Pattern {
            literal,
            with,
            change,
            mode,
            loc,
            ..Pattern::built_in(token.target, hir)
        }));
    }
    for pattern in &mut patterns {
        if let Target::Terminal(terminal) = pattern.target {
            pattern.soft = grammar.terminals[terminal].soft.map(|_| terminal);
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
        .each(|other| pattern::remove_first(&other.hir, &mut free));
    let class = |class| hir::Hir::class(hir::Class::Unicode(class));
    let run = hir::Hir::repetition(hir::Repetition {
        min: 1,
        max: None,
        greedy: true,
        sub: Box::new(class(free)),
    });
    vec![Pattern::built_in(Target::Skip(0), hir::Hir::alternation(vec![run, class(blanks)]))]
}

//! Declares the tokens of an ANTLR lexer.
//!
//! Both lexers take the longest match. But on a tie ANTLR takes the first rule, and ll1 a literal. So a
//! rule for one fixed text becomes a literal only if no rule before it matches that text.

use std::collections::{HashMap, HashSet};

use ll1_grammar::Analysed;
use ll1_grammar::diagnostic::Code;
use ll1_runtime::Spanned;

use super::syntax::Alternative;
use super::terminals::Terminals;
use super::token::{Token, mode_name, obey, token};
use super::{Grammar, Placed, case, escapes, lazy};
use crate::import::draft::{Declaration, Draft, Names, Notes, Sort};
use crate::import::pattern::{self, Case, Matcher, Patterns, spelling};
use crate::import::print;
use crate::import::term::Term;

/// A rule that nests is written out this deep, or less if it would then have more characters and sets
/// than this, or make the lexer too large.
const MAX_NESTING: usize = 8;
const MAX_NESTED_SIZE: usize = 200;

struct Lexer<'a> {
    grammar: &'a Grammar<'a>,
    patterns: Patterns,
    tokens: Vec<Token<'a>>,
    names: Names,
}

pub fn declare<'a>(grammar: &'a Grammar<'a>, draft: &mut Draft) -> Terminals {
    let mut nesting = MAX_NESTING;
    let (lexer, literals) = loop {
        let (mut lexer, mut trial) = (Lexer::new(grammar, nesting), draft.clone());
        let literals = lexer.add_literals();
        for rule in grammar.lexer.iter().filter(|it| !it.rule.is_fragment) {
            lexer.add(rule, &mut trial);
        }
        let sizes = lexer.tokens.iter().map(|it| lexer.patterns.token(&it.term, false));
        let sizes =
            Vec::from_iter(sizes.filter(|it| it.1.nesting > 0).map(|it| it.0.leaves().len()));
        let is_last = nesting == 1
            || !grammar.lexer.iter().any(|it| lexer.patterns.is_recursive(it.rule.name));
        if is_last || sizes.iter().all(|&size| size <= MAX_NESTED_SIZE) {
            lexer.skip_pieces(&mut trial);
            trial.attributes.extend(lexer.choose_literals().then_some("ignore_case"));
            if lexer.find_dead(&mut trial) || is_last {
                *draft = trial;
                break (lexer, literals);
            }
        }
        nesting -= nesting.div_ceil(4);
    };
    if !lexer.tokens.iter().any(|it| it.is_skipped && !it.is_dead && it.mode.is_none()) {
        draft.attributes.push("no_skip");
    }
    lexer.write(draft);
    Terminals::new(&lexer.tokens, literals, lexer.names)
}

/// The choice of these `alternatives` of the rule `placed`.
fn body(placed: &Placed<'_>, alternatives: &[Spanned<Alternative<'_>>]) -> Term {
    let term = Term::choice(alternatives.iter().map(|it| Term::sequence(it.value.items.clone())));
    if placed.ignores_case { case::ignored(&term) } else { term }
}

impl<'a> Lexer<'a> {
    fn new(grammar: &'a Grammar<'a>, nesting: usize) -> Self {
        let patterns = Patterns::new(
            grammar
                .lexer
                .iter()
                .map(|it| (it.rule.name.to_owned(), body(it, &it.rule.alternatives))),
            nesting,
        );
        Self {
            grammar,
            patterns,
            tokens: Vec::new(),
            names: Names::new(grammar.defined.iter().copied()),
        }
    }

    /// Adds a token for each literal of the parser that no lexer rule spells. Gives the kind of every literal.
    fn add_literals(&mut self) -> HashMap<String, String> {
        let mut kinds = HashMap::new();
        for rule in self.grammar.lexer.iter().map(|it| &it.rule).filter(|it| !it.is_fragment) {
            if let [only] = &rule.alternatives[..]
                && let [Term::Text(text)] = &only.value.items[..]
            {
                kinds.entry(text.clone()).or_insert(rule.name.to_owned());
            }
        }
        for rule in &self.grammar.parser {
            let items = rule.rule.alternatives.iter().flat_map(|it| &it.value.items);
            for term in items.flat_map(Term::leaves) {
                let Term::Text(text) = term else { continue };
                if !kinds.contains_key(text) {
                    let word = String::from_iter(text.chars().filter(char::is_ascii_alphanumeric));
                    let name = self.names.fresh(&format!("T_{}", word.to_uppercase()));
                    kinds.insert(text.clone(), name.clone());
                    let term = if rule.ignores_case { case::ignored(term) } else { term.clone() };
                    self.tokens.push(token(None, name, term));
                }
            }
        }
        kinds
    }

    fn add(&mut self, placed: &'a Placed<'a>, draft: &mut Draft) {
        let (own, alternatives) = (placed.rule.name, &placed.rule.alternatives);
        let runs =
            Vec::from_iter(alternatives.chunk_by(|a, b| a.value.commands == b.value.commands));
        for (place, run) in runs.iter().enumerate() {
            let term = match runs.len() {
                1 if self.patterns.is_recursive(own) => Term::Name(own.to_owned()),
                1 => self.patterns.rule(own).cloned().unwrap_or(Term::NEVER),
                _ => body(placed, run),
            };
            let (whole, losses) = self.patterns.token(&term, true);
            draft.remarks_at(&placed.place, losses.remarks(own));
            let escaped = escapes::mend(&whole);
            let mended = lazy::without_unreached(&escaped);
            if let Some(text) = lazy::difference(&whole, &mended, escaped != whole) {
                let remark = format!(
                    "`{own}` has a lazy repetition, which ANTLR and ll1 end in other places, as on {text:?}"
                );
                draft.remark(&placed.place, remark);
            }
            let term = if mended == whole { term } else { mended };
            let name = if place == 0 { own.to_owned() } else { self.names.fresh(own) };
            let mut token = token(Some(placed), name, term);
            (token.kind, token.mode) = (own.to_owned(), placed.mode);
            if !obey(&mut token, &run[0].value.commands) {
                let rest = match &*token.change {
                    "" => "which are left out".to_owned(),
                    change => format!("so it only does `{change}`"),
                };
                draft.remark(&placed.place, format!("`{own}` has commands that ll1 lacks, {rest}"));
            }
            self.tokens.push(token);
        }
    }

    /// A piece is a token of its own, which the rules take before the token that it starts. If that may be
    /// skipped, so must the piece be.
    fn skip_pieces(&mut self, draft: &mut Draft) {
        loop {
            let is_plain = |mode: Option<&str>| {
                mode.is_some() && self.tokens.iter().all(|it| it.mode != mode || !it.is_skipped)
            };
            let is_lost = |it: &Token<'_>| {
                let leaves = it.change == "pop";
                it.is_piece && (leaves || !is_plain(it.enters.unwrap_or(it.mode)))
            };
            let Some(place) = self.tokens.iter().position(is_lost) else { return };
            let token = &mut self.tokens[place];
            (token.is_piece, token.is_skipped) = (false, true);
            if let Some(rule) = token.rule {
                draft.remark(
                    &rule.place,
                    format!("`{}` is skipped, and no part of the next token", token.name),
                );
            }
        }
    }

    /// Says whether they ignore letter case.
    fn choose_literals(&mut self) -> bool {
        let wholes =
            Vec::from_iter(self.tokens.iter().map(|it| self.patterns.token(&it.term, true).0));
        let spellings = Vec::from_iter(wholes.iter().map(spelling));
        let count = |case| spellings.iter().flatten().filter(|it| it.1 == case).count();
        let case = if count(Case::Any) > count(Case::Exact) { Case::Any } else { Case::Exact };

        // By its text, the kind of each literal and its modes; and the other tokens so far.
        let mut literals: HashMap<String, (String, Vec<Option<&str>>)> = HashMap::new();
        let mut others = Vec::new();
        for ((token, whole), spelling) in self.tokens.iter_mut().zip(&wholes).zip(spellings) {
            let fits = |it: &(String, Case)| [case, Case::NoLetters].contains(&it.1);
            if let Some((text, _)) =
                spelling.filter(fits).filter(|_| !token.is_skipped && !token.is_piece)
            {
                let key = if case == Case::Any { text.to_lowercase() } else { text.clone() };
                let forms =
                    [&key, &if case == Case::Any { text.to_uppercase() } else { text.clone() }];
                let is_taken = others.iter_mut().any(|(mode, matcher): &mut (_, Matcher)| {
                    *mode == token.mode && forms.iter().any(|form| matcher.matches(form))
                });
                if !is_taken {
                    let (kind, modes) =
                        literals.entry(key).or_insert((token.kind.clone(), Vec::new()));
                    if *kind == token.kind && !modes.contains(&token.mode) {
                        modes.push(token.mode);
                        let rules =
                            token.rule.map_or(&self.grammar.parser[..], std::slice::from_ref);
                        token.literal = Some(if case == Case::Any {
                            case::as_written(text, rules)
                        } else {
                            text
                        });
                        continue;
                    }
                }
            }
            others.extend(Matcher::new(whole).map(|it| (token.mode, it)));
        }
        case == Case::Any
    }

    /// Marks the tokens that can never match. ANTLR allows them, and ll1 says which they are.
    /// Says whether the lexer is within ll1's limits.
    fn find_dead(&mut self, draft: &mut Draft) -> bool {
        for token in &mut self.tokens {
            token.is_dead = self.patterns.token(&token.term, true).0 == Term::NEVER;
        }
        // One analysis reports only so many.
        loop {
            let Some(dead) = self.hidden(draft) else { return false };
            if dead.is_empty() {
                break;
            }
            self.tokens.iter_mut().for_each(|it| it.is_dead |= dead.contains(&it.name));
        }
        for token in &self.tokens {
            if let Some(rule) = token.rule.filter(|_| token.is_dead) {
                draft.remark(
                    &rule.place,
                    format!("`{}` is no token, as there is no text on which it wins", token.name),
                );
            }
        }
        true
    }

    /// `None` if the lexer is too large.
    fn hidden(&self, draft: &Draft) -> Option<HashSet<String>> {
        let mut trial = Draft { attributes: draft.attributes.clone(), ..Draft::default() };
        self.write(&mut trial);
        let text = print::print(&trial) + "start: () -> { () };";
        // An error is at the pattern, which follows the name.
        let name = |at: usize| text.get(..at)?.rsplit_once(" = ")?.0.rsplit(' ').next();
        let found = Analysed::new(&text).diagnostics;
        let names = found
            .iter()
            .filter(|it| it.code == Code::HiddenToken)
            .filter_map(|it| name(it.loc().start));
        let names =
            names.filter(|&name| self.tokens.iter().any(|it| it.name == name && !it.is_dead));
        let fits = !found
            .iter()
            .any(|it| [Code::HugeLexer, Code::TooLarge, Code::BadPattern].contains(&it.code));
        fits.then(|| names.map(str::to_owned).collect())
    }

    /// Declares the tokens and the fragments that they use, in the order of the rules.
    fn write(&self, draft: &mut Draft) {
        let live = || self.tokens.iter().filter(|it| !it.is_dead);
        let terms = Vec::from_iter(live().map(|it| self.patterns.token(&it.term, false)));
        let fragments = self
            .patterns
            .fragments(live().zip(&terms).filter(|it| it.0.literal.is_none()).map(|it| &it.1.0));
        let mut tokens = live().zip(&terms).peekable();
        while let Some((token, (term, _))) = tokens.next_if(|it| it.0.rule.is_none()) {
            draft.tokens.push(Self::declaration(token, term, false));
        }
        let mut waiting = Vec::new();
        for placed in &self.grammar.lexer {
            let (name, first) = (placed.rule.name, draft.tokens.len());
            if let Some((term, losses)) = fragments.get(name) {
                draft.remarks_at(&placed.place, losses.remarks(name));
                draft.tokens.push(Declaration::pattern(Sort::Fragment, name, pattern::text(term)));
            }
            while let Some((token, (term, _))) =
                tokens.next_if(|it| it.0.rule.is_some_and(|it| it.rule.name == name))
            {
                let is_fragment = fragments.get(name).is_some_and(|it| it.0 == *term);
                draft.tokens.push(Self::declaration(token, term, is_fragment));
            }
            // The comments of a rule that is not declared go to the next that is.
            waiting.extend(placed.comments.iter().cloned());
            let inner = placed.notes.iter().flat_map(|it| it.above.iter().chain(&it.after));
            let mut inner = Vec::from_iter(inner.cloned());
            let after = if inner.len() == 1 && first < draft.tokens.len() {
                inner.split_off(0)
            } else {
                Vec::new()
            };
            waiting.extend(inner);
            if let Some(declaration) = draft.tokens.get_mut(first) {
                declaration.notes = Notes { above: std::mem::take(&mut waiting), after };
            }
        }
        draft.footer.splice(..0, waiting);
        draft.modes = self.grammar.modes.iter().map(|&it| mode_name(Some(it)).to_owned()).collect();
    }

    fn declaration(token: &Token<'_>, term: &Term, is_fragment: bool) -> Declaration {
        let text = if is_fragment { format!("(?&{})", token.name) } else { pattern::text(term) };
        let sort = if token.is_skipped { Sort::Skip } else { Sort::Token };
        Declaration {
            literal: token.literal.clone(),
            name: if token.rule.is_none() && token.literal.is_some() {
                String::new()
            } else {
                token.name.clone()
            },
            change: token.change.clone(),
            mode: token.mode.map(|it| mode_name(Some(it)).to_owned()),
            ..Declaration::pattern(sort, "", text)
        }
    }
}

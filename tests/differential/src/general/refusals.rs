//! Judges a syntax error.
//!
//! The error may not come later than the reference's, nor expect a token that the reference does not.
//! It may come sooner, or expect less, for two reasons only. Either what it leaves out leads to no
//! sentence, or the parser loses that sentence and has said so at build time.

use ll1_grammar::diagnostic::Code;
use ll1_grammar::{Analysed, Source};

use super::earley::{Chart, Word};
use super::{General, Verdict, plain};
use crate::grammars::{END, Fixity, Lookahead, NAME, TERMINALS, Token};
use crate::inputs::Input;
use crate::observe::syntax_error;

/// A guard looks at no more tokens than this. So after as many more, it leads into no dead end.
const GUARD_TOKENS: usize = 4;

fn label(token: Token) -> String {
    match token {
        END => "end of input".to_owned(),
        NAME.. => TERMINALS[token].to_owned(),
        _ => format!("`{}`", TERMINALS[token]),
    }
}

impl General<'_> {
    /// Judges an error at the offset `start`, which lists the `expected` labels. `words` are the tokens
    /// of `input` that the reference takes.
    pub(super) fn check_refusal(
        &self,
        input: &Input,
        words: &[Word],
        start: usize,
        expected: &[&str],
    ) -> Result<Verdict, String> {
        let offset = |at: usize| input.spans.get(at).map_or(input.text.len(), |span| span.start);
        let wrong = |problem: &str| {
            let found = syntax_error(start, expected.iter().map(|it| it.to_string()).collect());
            let allowed = self.allowed(input, words).into_iter().map(label).collect();
            let wanted = syntax_error(offset(words.len()), allowed);
            format!("{problem}\n   found: {found}\n  wanted: {wanted}")
        };
        let at = (0..=words.len()).find(|&at| offset(at) == start);
        let at = at.ok_or_else(|| wrong("the error is too late, or at no token"))?;
        let (before, allowed) = (&words[..at], self.allowed(input, &words[..at]));
        if !expected.iter().all(|own| allowed.iter().any(|&token| label(token) == *own)) {
            return Err(wrong("the error expects too much"));
        }
        let mut verdict = Verdict::Right;
        let missing = allowed.into_iter().filter(|&token| !expected.contains(&&*label(token)));
        let is_whole = at == input.tokens.len() && self.is_sentence(words);
        let next = words.get(at).copied().or(is_whole.then_some(plain(END)));
        for word in missing.map(plain).chain(next) {
            let lost = [before, &[word]].concat();
            if word.0 == END || self.goes_on(lost.clone(), GUARD_TOKENS) {
                let excuse = self.excuse(&lost).filter(|_| !self.is_exact);
                let excuse = excuse.ok_or_else(|| wrong(&format!("{} is lost", label(word.0))))?;
                verdict = if matches!(verdict, Verdict::Unchecked(_)) { verdict } else { excuse };
            }
        }
        Ok(verdict)
    }

    /// The tokens that the reference allows after `prefix`, which are the first of `input`.
    fn allowed(&self, input: &Input, prefix: &[Word]) -> Vec<Token> {
        // No predicate holds at the real end, but at one that is only tried it may.
        let at_end = (prefix.len() == input.tokens.len()).then_some(0);
        let may_end = Chart::ending(&self.bnf, prefix, true, at_end).accepts();
        let tokens = self.tokens.iter().copied();
        let tokens = tokens.filter(|&token| self.is_viable([prefix, &[plain(token)]].concat()));
        tokens.chain(may_end.then_some(END)).collect()
    }

    /// Whether `words` can go on for so many more tokens, or to the end.
    fn goes_on(&self, words: Vec<Word>, more: usize) -> bool {
        let longer = |&token: &Token| [&words[..], &[plain(token)]].concat();
        self.is_viable(words.clone())
            && (more == 0
                || self.is_sentence(&words)
                || self.tokens.iter().any(|token| self.goes_on(longer(token), more - 1)))
    }

    /// Why the parser may refuse the last of `words`, if it may.
    fn excuse(&self, words: &[Word]) -> Option<Verdict> {
        let is_whole = words.last().is_some_and(|word| word.0 == END);
        let chart = Chart::new(&self.bnf, &words[..words.len() - usize::from(is_whole)], is_whole);
        let mut entered = Vec::from_iter(chart.items.keys().map(|(_, item)| item.rule));
        entered.sort_unstable();
        entered.dedup();
        let owner = |rule: &usize| self.grammar.number(self.bnf.parts[*rule].owner);
        if entered.iter().any(|rule| self.warned().contains(&owner(rule))) {
            return Some(Verdict::Warned);
        }
        // The manual promises no warning for these.
        let rules_out = |&rule: &usize| {
            let is_known = |own| self.bnf.has_one_token(rule) && !self.bnf.start_of(own).1;
            let unknown = self.bnf.rules[rule].iter().filter(|own| !is_known(own));
            self.bnf.parts[rule].lookahead != Some(Lookahead::Unbounded)
                && unknown
                    .filter_map(|own| own.guard)
                    .any(|it| it.is_negative || it.predicate.is_some())
        };
        let bars = |level: usize| chart.items.keys().any(|(place, _)| place.1.1 >> level & 1 == 1);
        let mut levels = self.grammar.levels.iter().enumerate();
        let is_chain = levels.any(|(level, own)| own.0 == Fixity::NonAssoc && bars(level));
        match (entered.iter().any(rules_out), is_chain) {
            (true, _) => Some(Verdict::Unchecked("a negative guard or a predicate may win")),
            (_, true) => Some(Verdict::Unchecked("`nonassoc` may bar an operator")),
            _ => None,
        }
    }

    fn warned(&self) -> &[usize] {
        self.warned.get_or_init(|| {
            let text = self.grammar.text();
            let analysed = Analysed::new(&text);
            let found = ll1_explain::explain(&Source::new("random", &text), &analysed);
            let labels =
                found.iter().filter(|it| it.code == Code::LostInput).flat_map(|it| &it.labels);
            let rules = labels
                .filter_map(|label| analysed.written.rules.iter().find(|it| it.contains(label.0)));
            rules.map(|rule| rule.stem()[1..].parse().expect("a rule's number")).collect()
        })
    }
}

//! Says what recovery assumed.

use alloc::string::String;
use alloc::vec::Vec;

use super::repair::Repair;
use super::{Edit, PROOF, Recovery};
use crate::Span;
use crate::diagnose::{join, name, noun};
use crate::lean::{LeanIterator, LeanVec};
use crate::remark::Guess;
use crate::table::Kind;

/// How many missing tokens are listed.
const LISTED: usize = 4;

impl Recovery<'_, '_> {
    /// What it says of `repair`, if that is more than its edits would. `covered` are the tokens that a
    /// rule stands for at the token `stuck`.
    pub(super) fn reason(
        &mut self,
        repair: &Repair,
        stuck: usize,
        covered: &[(Kind, &str)],
    ) -> Option<Guess> {
        let (terminals, token) = (self.recognizer.program.terminals, repair.from.token);
        let &[kind] = repair.chosen() else { return None };
        if self.is_respelling(repair) {
            let (word, keyword) =
                (self.shown(token, self.span(token)), terminals.label(kind).into());
            return Some(Guess::Misspelt { word, keyword });
        }
        // Where a name or a number would do as well, it was not this very token that was meant.
        let &(_, rule) = covered.iter().find(|it| it.0 == kind && token == stuck)?;
        let mut others = covered.iter().filter(|it| it.1 == rule && !terminals.is_literal(it.0));
        let checkpoint = self.recognizer.checkpoint();
        let is_any = others.any(|&(other, _)| {
            let trial = self.start(Repair { inserted: 0, ..*repair }.and_insert(other));
            other == kind
                || trial
                    .is_some_and(|mut trial| self.run_to(&mut trial, repair.resumes_at() + PROOF))
        });
        self.recognizer.rewind(checkpoint);
        is_any.then(|| Guess::MissingRule { rule: noun(rule).into() })
    }

    /// What `edits` come to, and the text to mark. If they `end_line`, that is the end of the line before.
    pub(super) fn describe(&self, edits: &[Edit], end_line: bool) -> Option<(Guess, Span)> {
        let (deleted, inserted) = edits.split_at(edits.partition_point(|e| e.insert.is_none()));
        let first = edits.first()?.token;
        let last = deleted.last().map_or(first, |edit| edit.token);
        let span = Span::new(self.shown_span(first).start, self.shown_span(last).end);
        let shown = self.shown(first, span);
        let end = first.checked_sub(1).map_or(span.start, |before| self.span(before).end);
        let breaks = self.recognizer.program.terminals.line_breaks();
        let is_gap = end_line && breaks.any(self.lexed.text, end..span.start);
        Some(match (deleted, inserted) {
            ([], _) => (
                Guess::Missing { what: self.list(inserted, noun), before: shown },
                if is_gap { Span::new(end, end) } else { span },
            ),
            (_, []) => (Guess::Stray { what: noun(&shown).into() }, span),
            _ => (
                Guess::Replaced {
                    what: noun(&shown).into(),
                    with: self.list(inserted, |label| label),
                },
                span,
            ),
        })
    }

    fn shown(&self, token: usize, span: Span) -> String {
        name(
            &self.recognizer.program.terminals,
            self.kinds[token],
            self.lexed.text.get(span.range()),
        )
    }

    fn list(&self, inserted: &[Edit], word: fn(&str) -> &str) -> String {
        let terminals = &self.recognizer.program.terminals;
        let kinds = inserted.iter().filter_map(|edit| edit.insert).take(LISTED);
        let mut labels: Vec<&str> = kinds.map(|kind| word(terminals.label(kind))).into_vec();
        labels.push_all((inserted.len() > LISTED).then_some("more"));
        join(&labels, "and")
    }
}

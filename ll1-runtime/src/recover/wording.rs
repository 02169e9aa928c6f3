//! Says what recovery assumed.

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;

use super::{Edit, Recovery};
use crate::Span;
use crate::diagnose::{name, noun};
use crate::error::Assumption;

/// How many missing tokens are listed.
const LISTED: usize = 4;

impl Recovery<'_, '_> {
    /// Describes `edits`, which were made for an error at the token `stuck`.
    pub(super) fn assumption(&self, edits: &[Edit], stuck: usize) -> Option<Assumption> {
        let (deleted, inserted) = edits.split_at(edits.partition_point(|e| e.insert.is_none()));
        let first = edits.first()?.token;
        let last = deleted.last().map_or(first, |edit| edit.token);
        let span = Span::new(self.span(first).start, self.span(last).end);
        let terminals = &self.recognizer.program.terminals;
        let shown = name(terminals, self.kinds[first], self.lexed.text.get(span.range()));
        let text = match (deleted, inserted) {
            ([], _) if first == stuck => format!("missing {}", self.list(inserted)),
            ([], _) => format!("missing {} before {shown}", self.list(inserted)),
            (_, []) => format!("unexpected {}", noun(&shown)),
            _ => format!("unexpected {}, missing {}", noun(&shown), self.list(inserted)),
        };
        Some(Assumption { text, elsewhere: (first != stuck).then_some(span) })
    }

    fn list(&self, inserted: &[Edit]) -> String {
        let terminals = &self.recognizer.program.terminals;
        let kinds = inserted.iter().filter_map(|edit| edit.insert).take(LISTED);
        let mut labels: Vec<&str> = kinds.map(|kind| noun(terminals.label(kind))).collect();
        labels.extend((inserted.len() > LISTED).then_some("more"));
        match &labels[..] {
            [most @ .., last] if !most.is_empty() => format!("{} and {last}", most.join(", ")),
            _ => labels.concat(),
        }
    }
}

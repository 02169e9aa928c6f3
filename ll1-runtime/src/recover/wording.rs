//! Says what recovery assumed.

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;

use super::Recovery;
use crate::Span;
use crate::diagnose::name;

/// How many missing tokens are listed.
const LISTED: usize = 4;

impl Recovery<'_, '_> {
    /// Describes the edits from number `first` on, in the newest error.
    pub(super) fn word_assumption(&mut self, first: usize) {
        let (edits, terminals) = (&self.edits[first..], &self.recognizer.program.terminals);
        let (deleted, inserted) = edits.split_at(edits.partition_point(|e| e.insert.is_none()));
        let span = |token: usize| self.lexed.span(self.leaves[token]);
        let show = |from: usize, to: usize| {
            let text = self.lexed.text.get(Span::new(span(from).start, span(to).end).range());
            name(terminals, self.kinds[from], text)
        };
        let kinds = inserted.iter().filter_map(|edit| edit.insert);
        let mut missing: Vec<&str> = kinds.take(LISTED).map(|kind| terminals.label(kind)).collect();
        missing.extend((inserted.len() > LISTED).then_some("and more"));
        let missing = missing.join(" ");

        let Some((error, edit)) = self.errors.last_mut().zip(edits.first()) else { return };
        let is_here = span(edit.token).start == error.span().start;
        let assumed: String = match deleted.last().map(|last| show(edit.token, last.token)) {
            None if is_here => format!("missing {missing}"),
            None => format!("missing {missing} before {}", show(edit.token, edit.token)),
            Some(text) => {
                let earlier = if is_here { "" } else { " before this" };
                match inserted {
                    [] => format!("unexpected {text}{earlier}"),
                    _ => format!("unexpected {text}{earlier}, missing {missing}"),
                }
            }
        };
        error.0.assumed = Some(assumed);
    }
}

//! [`Error`] as a diagnostic of miette.

use alloc::boxed::Box;

use ::miette::{Diagnostic, LabeledSpan};

use crate::Error;

/// The labels are those of [`Error::labels`], and one without words says "here". Give the text with
/// `Report::with_source_code`.
impl Diagnostic for Error {
    fn labels(&self) -> Option<Box<dyn Iterator<Item = LabeledSpan> + '_>> {
        Some(Box::new(Error::labels(self).enumerate().map(|(place, (span, words))| {
            let words = Some(if words.is_empty() { "here" } else { words }.into());
            match place {
                0 => LabeledSpan::new_primary_with_span(words, span.range()),
                _ => LabeledSpan::new_with_span(words, span.range()),
            }
        })))
    }
}

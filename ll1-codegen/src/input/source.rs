//! A grammar's text, and where it came from.

/// A range of [`Source::text`].
pub type Loc = ll1_runtime::Span;

#[derive(Clone, Debug, Default)]
pub struct Source {
    /// The file, as messages name it.
    pub path: String,
    pub text: String,
    /// The lines of the file before the text.
    pub lines_before: usize,
    /// For a string literal: how it is written, and the offsets in `text` and in that from which
    /// the two run on in step.
    pub(super) written: Option<(String, Vec<(usize, usize)>)>,
}

impl Source {
    /// A whole file. Its byte-order mark goes, and every line end becomes `\n`, as in Rust source.
    pub fn new(path: impl Into<String>, text: &str) -> Self {
        let text = text.trim_start_matches('\u{feff}').replace("\r\n", "\n").replace('\r', "\n");
        Self { path: path.into(), text, ..Self::default() }
    }

    pub fn slice(&self, loc: Loc) -> &str {
        self.text.get(loc.range()).unwrap_or("")
    }

    /// The text as the user sees it in their file.
    pub fn shown(&self) -> &str {
        self.written.as_ref().map_or(&self.text, |(shown, _)| shown)
    }

    /// The place in [`shown`](Self::shown) of an offset in the text.
    pub fn shown_offset(&self, offset: usize) -> usize {
        let mut offset = match &self.written {
            Some((_, steps)) => {
                let (text, shown) =
                    steps[steps.partition_point(|step| step.0 <= offset).max(1) - 1];
                shown + offset.saturating_sub(text)
            }
            None => offset,
        }
        .min(self.shown().len());
        while !self.shown().is_char_boundary(offset) {
            offset -= 1;
        }
        offset
    }

    /// The line and column in the user's file, from 1.
    pub fn line_column(&self, offset: usize) -> (usize, usize) {
        let before = &self.shown()[..self.shown_offset(offset)];
        let line = before.rfind('\n').map_or(before, |newline| &before[newline + 1..]);
        (self.lines_before + before.matches('\n').count() + 1, line.chars().count() + 1)
    }

    /// The line of an offset, for callers that ask for many.
    pub fn line_index(&self) -> impl Fn(usize) -> usize + '_ {
        let newlines: Vec<usize> = self.shown().match_indices('\n').map(|(at, _)| at).collect();
        move |offset| {
            let offset = self.shown_offset(offset);
            self.lines_before + newlines.partition_point(|&newline| newline < offset) + 1
        }
    }
}

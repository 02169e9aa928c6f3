//! Diagnostics as text.

use annotate_snippets::{AnnotationKind, Group, Level, Renderer, Snippet};

use super::Diagnostic;
use crate::source::Source;

/// Who shows the text.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Style {
    /// A terminal or a log: the whole diagnostic.
    Plain,
    /// The same, with colour.
    Coloured,
    /// rustc, which cannot point into the grammar: all but the word `error` or `warning`.
    Embedded,
    /// rustc, which underlines the main place itself. A snippet is added only for other places.
    Pointed,
}

impl Diagnostic {
    pub fn render(&self, source: &Source, style: Style) -> String {
        let mut whole = self.clone();
        if let Some(name) = self.code.name() {
            whole =
                whole.note(format!("`allow({name})`, on the rule or the grammar, silences this"));
        }
        whole.text(source, style)
    }

    fn text(&self, source: &Source, style: Style) -> String {
        let (code, message) = (self.code.as_str(), &self.message);
        match style {
            Style::Plain => self.snippet(source, &Renderer::plain()),
            Style::Coloured => self.snippet(source, &Renderer::styled()),
            Style::Pointed if self.labels.len() == 1 => {
                let remark = Some(&self.labels[0].1).filter(|remark| !remark.is_empty());
                let remark = remark.map(|remark| ("note", remark));
                let notes = remark.into_iter().chain(self.notes.iter().map(|(a, b)| (*a, b)));
                notes.fold(format!("[{code}] {message}"), |text, (heading, note)| {
                    let indent = format!("\n{}", " ".repeat(heading.len() + 2));
                    format!("{text}\n{heading}: {}", note.replace('\n', &indent))
                })
            }
            Style::Embedded | Style::Pointed => {
                let whole = self.snippet(source, &Renderer::plain());
                let body = whole.split_once('\n').map_or("", |(_, body)| body);
                format!("[{code}] {message}\n{body}")
            }
        }
    }

    fn snippet(&self, source: &Source, renderer: &Renderer) -> String {
        let level = if self.is_error() { Level::ERROR } else { Level::WARNING };
        let annotations = self.labels.iter().enumerate().map(|(index, (loc, remark))| {
            let kind = if index == 0 { AnnotationKind::Primary } else { AnnotationKind::Context };
            let range = source.shown_offset(loc.start)..source.shown_offset(loc.end.max(loc.start));
            kind.span(range).label(Some(remark.as_str()).filter(|remark| !remark.is_empty()))
        });
        let snippet = Snippet::source(source.shown()).path(source.path.as_str());
        let notes = self.notes.iter().map(|(heading, text)| match *heading {
            "help" => Level::HELP.message(text),
            heading => Level::NOTE.with_name(heading).message(text),
        });
        let group = Group::with_title(level.primary_title(&self.message).id(self.code.as_str()))
            .element(snippet.line_start(source.lines_before + 1).annotations(annotations))
            .elements(notes);
        renderer.render(&[group])
    }
}

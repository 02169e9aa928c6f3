//! Diagnostics as text.

use annotate_snippets::{AnnotationKind, Group, Level, Renderer, Snippet};

use ll1_grammar::diagnostic::Code;
use ll1_grammar::{Diagnostic, Source};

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

/// Lays a diagnostic out as rustc would.
pub trait Render {
    /// The text of a diagnostic about `source`.
    fn render(&self, source: &Source, style: Style) -> String;
}

impl Render for Diagnostic {
    fn render(&self, source: &Source, style: Style) -> String {
        let mut whole = self.clone();
        if let Some(name) = self.code.name() {
            let place = if self.code == Code::UnusedLevel { "" } else { " the rule or" };
            whole = whole.note(format!("`allow({name})`, on{place} the grammar, silences this"));
        }
        text(&whole, source, style)
    }
}

fn text(diagnostic: &Diagnostic, source: &Source, style: Style) -> String {
    let (code, message) = (diagnostic.code.as_str(), &diagnostic.message);
    match style {
        Style::Plain => snippet(diagnostic, source, &Renderer::plain()),
        Style::Coloured => snippet(diagnostic, source, &Renderer::styled()),
        Style::Pointed if diagnostic.labels.len() == 1 => {
            let remark = Some(&diagnostic.labels[0].1).filter(|remark| !remark.is_empty());
            let remark = remark.map(|remark| ("note", remark));
            let notes = remark.into_iter().chain(diagnostic.notes.iter().map(|(a, b)| (*a, b)));
            notes.fold(format!("[{code}] {message}"), |text, (heading, note)| {
                let indent = format!("\n{}", " ".repeat(heading.len() + 2));
                format!("{text}\n{heading}: {}", note.replace('\n', &indent))
            })
        }
        Style::Embedded | Style::Pointed => {
            let whole = snippet(diagnostic, source, &Renderer::plain());
            let body = whole.split_once('\n').map_or("", |(_, body)| body);
            format!("[{code}] {message}\n{body}")
        }
    }
}

fn snippet(diagnostic: &Diagnostic, source: &Source, renderer: &Renderer) -> String {
    let level = if diagnostic.is_error() { Level::ERROR } else { Level::WARNING };
    let annotations = diagnostic.labels.iter().enumerate().map(|(index, (loc, remark))| {
        let kind = if index == 0 { AnnotationKind::Primary } else { AnnotationKind::Context };
        let range = source.shown_offset(loc.start)..source.shown_offset(loc.end.max(loc.start));
        kind.span(range).label(Some(remark.as_str()).filter(|remark| !remark.is_empty()))
    });
    let snippet = Snippet::source(source.shown()).path(source.path.as_str());
    let notes = diagnostic.notes.iter().map(|(heading, text)| match *heading {
        "help" => Level::HELP.message(text),
        heading => Level::NOTE.with_name(heading).message(text),
    });
    let group =
        Group::with_title(level.primary_title(&diagnostic.message).id(diagnostic.code.as_str()))
            .element(snippet.line_start(source.lines_before + 1).annotations(annotations))
            .elements(notes);
    renderer.render(&[group])
}

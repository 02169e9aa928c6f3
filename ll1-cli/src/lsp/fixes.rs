//! Diagnostics in the protocol's form, and their fixes as code actions.

use ll1_grammar::diagnostic::{Diagnostic, Fix};
use ll1_grammar::source::Loc;
use lsp_types::{
    CodeAction, CodeActionKind, CodeActionOrCommand, CodeActionParams,
    DiagnosticRelatedInformation, DiagnosticSeverity, NumberOrString, TextEdit, WorkspaceEdit,
};

use super::document::Document;
use super::editor::Editor;
use crate::outline::Role;

/// The characters of new grammar text that a title shows.
const SHOWN: usize = 60;

pub fn diagnostic(
    editor: &Editor,
    document: &Document,
    found: &Diagnostic,
) -> lsp_types::Diagnostic {
    let mut message = found.message.clone();
    for (heading, text) in &found.notes {
        message += &format!("\n{heading}: {}", text.replace('\n', "\n  "));
    }
    let remarks = found.labels.iter().filter(|(_, remark)| !remark.is_empty());
    let mut related = Vec::from_iter(remarks.map(|(loc, remark)| DiagnosticRelatedInformation {
        location: document.location(*loc),
        message: remark.clone(),
    }));
    if !editor.takes_related_places() {
        for place in related.drain(..) {
            message +=
                &format!("\nline {}: {}", place.location.range.start.line + 1, place.message);
        }
    }
    let severity =
        if found.is_error() { DiagnosticSeverity::ERROR } else { DiagnosticSeverity::WARNING };
    lsp_types::Diagnostic {
        range: document.range(found.loc()),
        severity: Some(severity),
        code: Some(NumberOrString::String(found.code.as_str().to_owned())),
        source: Some("ll1".to_owned()),
        message,
        related_information: (!related.is_empty()).then_some(related),
        ..Default::default()
    }
}

/// The fixes of each diagnostic that has a place on the lines asked for.
pub fn actions(
    editor: &Editor,
    document: &Document,
    found: &[Diagnostic],
    params: &CodeActionParams,
) -> Vec<CodeActionOrCommand> {
    let is_wanted = params.context.only.as_ref().is_none_or(|kinds| {
        kinds.iter().any(|kind| [CodeActionKind::QUICKFIX, CodeActionKind::EMPTY].contains(kind))
    });
    let is_near = |diagnostic: &&Diagnostic| {
        let mut ranges = diagnostic.labels.iter().map(|label| document.range(label.0));
        ranges.any(|it| {
            it.start.line <= params.range.end.line && params.range.start.line <= it.end.line
        })
    };
    let mut actions: Vec<CodeAction> = Vec::new();
    for found in found.iter().filter(|_| is_wanted).filter(is_near) {
        for (index, fix) in found.fixes.iter().enumerate() {
            let edits = fix
                .edits
                .iter()
                .map(|(loc, new)| document.edit(*loc, &(lost_comments(document, *loc, fix) + new)));
            let edit = Some(workspace_edit(document, edits.collect()));
            // One attribute often mends several conflicts.
            if let Some(same) = actions.iter_mut().find(|it| it.edit == edit) {
                same.diagnostics.get_or_insert_default().push(diagnostic(editor, document, found));
                continue;
            }
            actions.push(CodeAction {
                title: title(fix),
                kind: Some(CodeActionKind::QUICKFIX),
                diagnostics: Some(vec![diagnostic(editor, document, found)]),
                edit,
                is_preferred: editor.takes_preferred_fixes().then_some(index == 0),
                ..Default::default()
            });
        }
    }
    actions.into_iter().map(Into::into).collect()
}

/// The comments in `loc` that `fix` does not write again, on lines of their own.
fn lost_comments(document: &Document, loc: Loc, fix: &Fix) -> String {
    let words = document.outline().words.iter();
    let comments =
        words.filter(|it| it.role == Role::Comment && loc.range().contains(&it.loc.start));
    let lost = comments
        .map(|it| &document.text[it.loc.range()])
        .filter(|comment| fix.edits.iter().all(|edit| !edit.1.contains(comment)));
    let lines = String::from_iter(lost.flat_map(|comment| [comment, "\n"]));
    let before = document.text[..loc.start].rsplit('\n').next().unwrap_or("");
    if lines.is_empty() || before.trim().is_empty() { lines } else { format!("\n{lines}") }
}

pub fn workspace_edit(document: &Document, edits: Vec<TextEdit>) -> WorkspaceEdit {
    WorkspaceEdit::new([(document.uri.clone(), edits)].into())
}

/// On one line, with a capital.
fn title(fix: &Fix) -> String {
    let (lead, text) = fix.title.split_once('\n').unwrap_or((&fix.title, ""));
    let text = Vec::from_iter(text.split_whitespace()).join(" ");
    let mut letters = lead.trim_end_matches(':').chars();
    let lead =
        String::from_iter(letters.next().into_iter().flat_map(char::to_uppercase).chain(letters));
    match text.char_indices().nth(SHOWN) {
        _ if text.is_empty() => lead,
        Some((end, _)) => format!("{lead}: {}…", &text[..end]),
        None => format!("{lead}: {text}"),
    }
}

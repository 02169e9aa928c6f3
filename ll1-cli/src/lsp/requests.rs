//! What the server can do, and the requests that it answers at once, from a document's outline.

use ll1_grammar::source::Loc;
use lsp_server::{ErrorCode, Request};
use lsp_types::request::{self as method, Request as Method};
use lsp_types::*;
use serde_json::{Value, json};

use super::document::Document;
use super::editor::Editor;
use super::{colours, complete, hover, names};
use crate::format;

pub type Answer<T = Value> = Result<T, (ErrorCode, String)>;

pub fn capabilities(editor: &Editor) -> ServerCapabilities {
    let renaming = RenameOptions {
        prepare_provider: Some(true),
        work_done_progress_options: Default::default(),
    };
    let colouring = SemanticTokensOptions {
        legend: colours::legend(),
        full: Some(SemanticTokensFullOptions::Bool(true)),
        ..Default::default()
    };
    ServerCapabilities {
        text_document_sync: Some(TextDocumentSyncKind::FULL.into()),
        hover_provider: Some(true.into()),
        completion_provider: Some(CompletionOptions {
            trigger_characters: Some(complete::TRIGGERS.map(String::from).into()),
            ..Default::default()
        }),
        definition_provider: Some(OneOf::Left(true)),
        references_provider: Some(OneOf::Left(true)),
        document_symbol_provider: Some(OneOf::Left(true)),
        code_action_provider: Some(editor.takes_fixes().into()),
        document_formatting_provider: Some(OneOf::Left(true)),
        rename_provider: Some(if editor.prepares_renaming() {
            OneOf::Right(renaming)
        } else {
            OneOf::Left(true)
        }),
        semantic_tokens_provider: editor.takes_semantic_tokens().then(|| colouring.into()),
        ..Default::default()
    }
}

pub fn params<M: Method>(request: &Request) -> Answer<M::Params> {
    serde_json::from_value(request.params.clone())
        .map_err(|cause| (ErrorCode::InvalidParams, cause.to_string()))
}

/// `document` is the one that the request names, if that is open.
pub fn answer(request: &Request, editor: &Editor, document: Option<&Document>) -> Answer {
    let call = Call { request, document };
    match &*request.method {
        method::HoverRequest::METHOD => call.to::<method::HoverRequest>(|document, it| {
            let kind = if editor.prefers_markdown() {
                MarkupKind::Markdown
            } else {
                MarkupKind::PlainText
            };
            Ok(hover::hover(document, it.text_document_position_params.position, kind))
        }),
        method::GotoDefinition::METHOD => call.to::<method::GotoDefinition>(|document, it| {
            let position = it.text_document_position_params.position;
            Ok(names::definitions(document, position).map(Into::into))
        }),
        method::References::METHOD => call.to::<method::References>(|document, it| {
            let position = it.text_document_position.position;
            Ok(names::references(document, position, it.context.include_declaration))
        }),
        method::PrepareRenameRequest::METHOD => {
            call.to::<method::PrepareRenameRequest>(|document, it| {
                names::prepare_rename(document, it.position).map(Some)
            })
        }
        method::Rename::METHOD => call.to::<method::Rename>(|document, it| {
            names::rename(document, it.text_document_position.position, &it.new_name).map(Some)
        }),
        method::DocumentSymbolRequest::METHOD => {
            call.to::<method::DocumentSymbolRequest>(|document, _| {
                Ok(Some(if editor.takes_nested_symbols() {
                    names::symbols(document).into()
                } else {
                    names::flat_symbols(document).into()
                }))
            })
        }
        method::Completion::METHOD => call.to::<method::Completion>(|document, it| {
            let mut items = complete::complete(document, it.text_document_position.position);
            for item in &mut items {
                item.kind = item.kind.filter(|&kind| editor.takes_completion_kind(kind));
            }
            Ok(Some(items.into()))
        }),
        method::SemanticTokensFullRequest::METHOD => {
            call.to::<method::SemanticTokensFullRequest>(|document, _| {
                Ok(Some(SemanticTokens { result_id: None, data: colours::tokens(document) }.into()))
            })
        }
        method::Formatting::METHOD => {
            call.to::<method::Formatting>(|document, _| Ok(formatting(document)))
        }
        other => Err((ErrorCode::MethodNotFound, format!("`{other}` is not supported"))),
    }
}

struct Call<'a> {
    request: &'a Request,
    document: Option<&'a Document>,
}

impl Call<'_> {
    /// Nothing is known of a document that is not open.
    fn to<M: Method>(
        &self,
        handler: impl FnOnce(&Document, M::Params) -> Result<M::Result, String>,
    ) -> Answer {
        let params = params::<M>(self.request)?;
        let result = self.document.map(|document| handler(document, params)).transpose();
        result.map(|it| json!(it)).map_err(|cause| (ErrorCode::RequestFailed, cause))
    }
}

/// A grammar with syntax errors gets no edit, and no complaint each time that it is saved.
fn formatting(document: &Document) -> Option<Vec<TextEdit>> {
    let (old, new) =
        (document.text.trim_start_matches('\u{feff}'), format::format(&document.text).ok()?);
    let all = Loc::new(document.text.len() - old.len(), document.text.len());
    Some(Vec::from_iter((old != new).then(|| document.edit(all, &new))))
}

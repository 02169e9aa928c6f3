//! What the editor said that it can take, in its `initialize` request.

use lsp_types::CompletionItemKind;
use serde_json::{Value, json};

/// The editor's capabilities for text documents. One that gives none at all, as a script may not, is
/// sent everything.
#[derive(Default)]
pub struct Editor(Value);

impl Editor {
    pub fn new(params: &Value) -> Self {
        Self(params["capabilities"]["textDocument"].clone())
    }

    fn has(&self, path: &str, test: impl FnOnce(&Value) -> bool) -> bool {
        self.0.is_null() || self.0.pointer(path).is_some_and(test)
    }

    fn has_flag(&self, path: &str) -> bool {
        self.has(path, |flag| flag == true)
    }

    /// Whether Markdown is its first choice for a hover.
    pub fn prefers_markdown(&self) -> bool {
        self.has("/hover/contentFormat/0", |format| format == "markdown")
    }

    pub fn takes_nested_symbols(&self) -> bool {
        self.has_flag("/documentSymbol/hierarchicalDocumentSymbolSupport")
    }

    pub fn takes_related_places(&self) -> bool {
        self.has_flag("/publishDiagnostics/relatedInformation")
    }

    /// Whether a code action may hold an edit, rather than name a command.
    pub fn takes_fixes(&self) -> bool {
        self.has("/codeAction/codeActionLiteralSupport", Value::is_object)
    }

    pub fn takes_preferred_fixes(&self) -> bool {
        self.has_flag("/codeAction/isPreferredSupport")
    }

    pub fn prepares_renaming(&self) -> bool {
        self.has_flag("/rename/prepareSupport")
    }

    pub fn takes_semantic_tokens(&self) -> bool {
        self.has("/semanticTokens", Value::is_object)
    }

    /// An editor that lists the kinds that it knows must bear with any other. The rest know those
    /// of the protocol's first version.
    pub fn takes_completion_kind(&self, kind: CompletionItemKind) -> bool {
        json!(kind).as_u64() <= json!(CompletionItemKind::REFERENCE).as_u64()
            || self.has("/completion/completionItemKind/valueSet", Value::is_array)
    }
}

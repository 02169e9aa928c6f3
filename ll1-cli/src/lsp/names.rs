//! Definitions, references, renaming, and the list of a document's symbols.

use ll1_grammar::diagnostic::{Code, Diagnostic, apply};
use ll1_grammar::resolve::resolve;
use ll1_grammar::syntax::{EMPTY, Notation, Reader};
use lsp_types::{
    DocumentSymbol, Location, Position, PrepareRenameResponse, SymbolInformation, SymbolKind,
    WorkspaceEdit,
};

use super::document::Document;
use super::fixes::workspace_edit;
use crate::outline::{Mention, Outline, Sort, Space};

pub fn definitions(document: &Document, position: Position) -> Option<Vec<Location>> {
    let mentions = document.mentions_of(document.mention_at(position)?);
    let places = mentions.filter(|it| it.declares.is_some()).map(|it| document.location(it.loc));
    Some(Vec::from_iter(places)).filter(|places| !places.is_empty())
}

pub fn references(document: &Document, position: Position, are_all: bool) -> Option<Vec<Location>> {
    let mentions = document.mentions_of(document.mention_at(position)?);
    let wanted = mentions.filter(|it| are_all || it.declares.is_none());
    Some(wanted.map(|it| document.location(it.loc)).collect())
}

pub fn prepare_rename(
    document: &Document,
    position: Position,
) -> Result<PrepareRenameResponse, String> {
    renamed(document, position).map(|it| PrepareRenameResponse::Range(document.range(it.loc)))
}

/// Refuses a name with which the grammar would mean something else.
pub fn rename(document: &Document, position: Position, new: &str) -> Result<WorkspaceEdit, String> {
    let (mention, before) = (renamed(document, position)?, document.outline());
    let name =
        Reader::new(new).name().filter(|it| it.loc.len() == new.len() && !EMPTY.contains(&new));
    let name = name.ok_or_else(|| format!("`{new}` is not a name"))?.text;
    let is_near = |other: Space| match (mention.space, other) {
        (Space::Symbol, Space::Parameter(_)) | (Space::Parameter(_), Space::Symbol) => true,
        (own, other) => own == other,
    };
    let is_rival = |it: &Mention| it.name == name && is_near(it.space) && it.key() != mention.key();
    if before.mentions.iter().any(is_rival) || mention.space == Space::Mode && name == "main" {
        return Err(format!("the grammar already has a `{name}`"));
    }
    let edits = Vec::from_iter(document.mentions_of(mention).map(|it| (it.loc, new.to_owned())));
    let text = apply(&document.text, &edits);
    let after = Outline::new(&text);
    let mut pairs = before.mentions.iter().zip(&after.mentions);
    let is_kept = |(old, now): (&Mention, &Mention)| {
        now.name == *if old.key() == mention.key() { &name } else { &old.name }
    };
    if !before.is_read_like(&after) || !pairs.all(is_kept) {
        let hint = match before.file.notation {
            Notation::Compact => "; put spaces between its symbols first",
            _ => "",
        };
        return Err(format!(
            "with the name `{new}` the grammar would be read in another way{hint}"
        ));
    }
    let known = clashes(&document.text, before).len();
    if let Some(clash) = clashes(&text, &after).into_iter().skip(known).next_back() {
        return Err(clash.message);
    }
    Ok(workspace_edit(document, edits.iter().map(|(loc, new)| document.edit(*loc, new)).collect()))
}

/// The errors for names that differ in the grammar, and would not in Rust.
fn clashes(text: &str, outline: &Outline) -> Vec<Diagnostic> {
    let mut found = Vec::new();
    resolve(text, &outline.file, &mut found);
    found.retain(|it| it.code == Code::NameClash);
    found
}

/// A terminal that is not declared matches its own spelling, so it has to keep that.
fn renamed(document: &Document, position: Position) -> Result<&Mention, String> {
    let mention = document.mention_at(position);
    let is_declared = |it: &&Mention| document.mentions_of(it).any(|it| it.declares.is_some());
    let is_main = |it: &&Mention| it.key() == (Space::Mode, "main");
    let refusal = "only a name that the grammar declares can be renamed";
    mention.filter(is_declared).filter(|it| !is_main(it)).ok_or_else(|| refusal.to_owned())
}

#[expect(deprecated, reason = "the struct cannot be built without its deprecated field")]
pub fn symbols(document: &Document) -> Vec<DocumentSymbol> {
    let outline = document.outline();
    let symbol = |mention: &Mention| {
        let kind = match mention.declares? {
            Sort::Rule => SymbolKind::FUNCTION,
            Sort::Token | Sort::Skip => SymbolKind::CONSTANT,
            Sort::Fragment => SymbolKind::STRING,
            Sort::Mode => SymbolKind::NAMESPACE,
            Sort::Parameter => return None,
        };
        Some(DocumentSymbol {
            name: mention.name.clone(),
            detail: mention.declares.map(|sort| sort.noun().to_owned()),
            kind,
            tags: None,
            deprecated: None,
            range: document.range(outline.statement_at(mention.loc.start)),
            selection_range: document.range(mention.loc),
            children: None,
        })
    };
    outline.mentions.iter().filter_map(symbol).collect()
}

/// The same in the protocol's older form.
#[expect(deprecated, reason = "the struct cannot be built without its deprecated field")]
pub fn flat_symbols(document: &Document) -> Vec<SymbolInformation> {
    let flat = |symbol: DocumentSymbol| SymbolInformation {
        name: symbol.name,
        kind: symbol.kind,
        tags: None,
        deprecated: None,
        location: Location::new(document.uri.clone(), symbol.range),
        container_name: None,
    };
    symbols(document).into_iter().map(flat).collect()
}

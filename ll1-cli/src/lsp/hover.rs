//! What a name is: a declaration's text, or a rule's docs, sets and shortest sentence.
//!
//! The sets are those of the rules as written. They need no lexer and no decisions, so they are
//! quick to find, and are there for a grammar with conflicts.

use ll1_grammar::analysis::{self, Sets, Shortest};
use ll1_grammar::lower::{self, Cfg, SymbolKind};
use ll1_grammar::resolve::{self, Grammar, TermId};
use ll1_grammar::syntax::{Doc, Notation};
use ll1_grammar::util::TermSet;
use lsp_types::{Hover, HoverContents, MarkupContent, MarkupKind, Position};

use super::document::Document;
use crate::listing::visible;
use crate::outline::Sort;

/// The most that are shown of the uses of a rule with parameters.
const USES: usize = 3;
/// The most productions that are followed for a sentence.
const STEPS: usize = 10_000;

pub fn hover(document: &Document, position: Position, kind: MarkupKind) -> Option<Hover> {
    let mention = document.mention_at(position)?;
    let declared = document.mentions_of(mention).find(|it| it.declares.is_some())?;
    let statement = document.outline().statement_at(declared.loc.start);
    let (text, is_markdown) =
        (shortened(&document.text[statement.range()]), kind == MarkupKind::Markdown);
    let mut paragraphs = vec![if is_markdown { format!("````ll1\n{text}\n````") } else { text }];
    let code = if is_markdown { code_span } else { str::to_owned };
    match declared.declares {
        Some(Sort::Rule) => paragraphs.extend(rule(document, &declared.name, code)),
        Some(Sort::Parameter) => {}
        _ => paragraphs.extend(docs_above(&document.text[..statement.start])),
    }
    let markup = MarkupContent { kind, value: paragraphs.join("\n\n") };
    Some(Hover {
        contents: HoverContents::Markup(markup),
        range: Some(document.range(mention.loc)),
    })
}

fn shortened(statement: &str) -> String {
    const LINES: usize = 8;
    let more = statement.lines().nth(LINES).map(|_| "    …");
    Vec::from_iter(statement.lines().take(LINES).chain(more)).join("\n")
}

/// The doc comments with which `text` ends.
fn docs_above(text: &str) -> Option<String> {
    let lines = text.trim_end().lines().rev().map_while(|line| line.trim().strip_prefix("///"));
    lines.map(|line| line.trim().to_owned()).reduce(|below, line| format!("{line}\n{below}"))
}

/// `code` marks a piece of the grammar as such.
fn rule(document: &Document, name: &str, code: fn(&str) -> String) -> Vec<String> {
    let (text, file) = (&document.text, &document.outline().file);
    let docs = file.rules.iter().filter(|it| it.name.text == name).flat_map(|it| &it.preamble.docs);
    let docs = Vec::from_iter(docs.map(|doc| match doc {
        Doc::Line(line) => line.strip_prefix(' ').unwrap_or(line),
        Doc::Expr(loc) => text[loc.range()].trim().trim_matches('"').trim(),
    }));
    let mut paragraphs = Vec::from_iter((!docs.is_empty()).then(|| docs.join("\n")));

    let grammar = resolve::resolve(text, file, &mut Vec::new());
    let cfg = lower::lower(text, &grammar, &mut Vec::new());
    let (sets, shortest) = (Sets::new(&cfg), analysis::shortest(&cfg));
    let own = grammar.rules.iter().enumerate().filter(|(_, it)| it.stem() == name && !it.is_broken);
    for (id, rule) in own.take(USES) {
        paragraphs.extend(rule.instance.as_ref().map(|_| format!("As {}:", code(&rule.name))));
        let sentence = match shortest[id] {
            None => "none, as the rule can never finish".to_owned(),
            Some(Shortest { len: 0, .. }) => code("ε"),
            Some(Shortest { len, size, .. }) if size > STEPS => format!("{len} tokens"),
            Some(_) => code(&sentence(&grammar, &cfg, &shortest, id)),
        };
        paragraphs.push(format!(
            "- Nullable: {}\n- FIRST: {}\n- FOLLOW: {}\n- Shortest sentence: {sentence}",
            if sets.nullable[id] { "yes" } else { "no" },
            set(&grammar, &sets.first[id], code),
            set(&grammar, &sets.follow[id], code),
        ));
    }
    if grammar.rules.iter().any(|rule| rule.is_broken) {
        paragraphs.push("Rules that have errors are left out of the sets.".to_owned());
    }
    paragraphs
}

fn sentence(grammar: &Grammar, cfg: &Cfg, shortest: &[Option<Shortest>], rule: usize) -> String {
    let body = |rule: usize| {
        shortest[rule]
            .into_iter()
            .flat_map(move |it| cfg.rules[rule].productions[it.production].body.iter().rev())
    };
    let (mut work, mut words) = (Vec::from_iter(body(rule)), Vec::new());
    while let Some(symbol) = work.pop() {
        match symbol.kind {
            SymbolKind::Token(terminal) => words.push(spelling(grammar, terminal)),
            SymbolKind::Rule(rule, _) => work.extend(body(rule.0)),
            SymbolKind::Step(_) => {}
        }
    }
    words.join(" ")
}

fn set(grammar: &Grammar, set: &TermSet, code: fn(&str) -> String) -> String {
    let members = Vec::from_iter(set.iter().map(|it| code(&spelling(grammar, it))));
    if members.is_empty() { "empty".to_owned() } else { members.join(" ") }
}

fn spelling(grammar: &Grammar, terminal: TermId) -> String {
    let terminal = &grammar.terminals[terminal];
    if grammar.notation == Notation::Ebnf { terminal.spelling() } else { visible(&terminal.name) }
}

/// A span of code in Markdown.
fn code_span(text: &str) -> String {
    let fence = "`".repeat(text.split(|c| c != '`').map(str::len).max().unwrap_or(0) + 1);
    let gap = if fence.len() > 1 { " " } else { "" };
    format!("{fence}{gap}{text}{gap}{fence}")
}

//! An error in the input, whichever parser found it.

use std::collections::BTreeSet;

use ll1_grammar::resolve::Grammar;
use ll1_grammar::util::{list, ticks};
use ll1_runtime::Span;
use serde_json::{Value, json};

use super::lexer::Token;

pub struct Mistake {
    pub message: String,
    pub span: Span,
    pub line_column: (usize, usize),
    expected: Vec<String>,
    /// For standard error, without the word `error`.
    pub rendered: String,
}

impl Mistake {
    /// An error of the runtime in `text`, which is called `name`.
    pub fn from_runtime(error: &ll1_runtime::Error, name: &str, text: &str) -> Self {
        let (line, rendered) = (error.to_string(), error.render(name, text));
        Self {
            message: line.split_once(": ").map_or(&*line, |(_, message)| message).to_owned(),
            span: error.span(),
            line_column: error.line_column().unwrap_or((1, 1)),
            expected: error.expected().map(str::to_owned).collect(),
            rendered: rendered.strip_prefix("error: ").unwrap_or(&rendered).to_owned(),
        }
    }

    pub fn new(grammar: &Grammar, message: String, at: &Token<'_>, name: &str, text: &str) -> Self {
        // Under a layout, a CR alone ends a line too.
        let before = text[..at.span.start].replace("\r\n", "\n");
        let mut lines = before.split(|c| c == '\n' || c == '\r' && grammar.layout.is_some());
        let column = lines.next_back().map_or(0, |line| line.chars().count()) + 1;
        let line = lines.count() + 1;
        let rendered = format!("{message}\n --> {name}:{line}:{column}\n");
        Self { message, span: at.span, line_column: (line, column), expected: Vec::new(), rendered }
    }

    /// No parse gets past `found`, where the terminals `expected` would have done.
    pub fn unexpected(
        grammar: &Grammar,
        expected: &BTreeSet<usize>,
        found: &Token<'_>,
        name: &str,
        text: &str,
    ) -> Self {
        let mut expected: Vec<String> =
            expected.iter().map(|&it| grammar.terminals[it].shown()).collect();
        expected.sort_unstable();
        let what = if found.kind == 0 { "end of input".to_owned() } else { ticks(found.text) };
        let message = match expected.is_empty() {
            true => format!("no sentence of the grammar goes on with {what}"),
            false => format!("expected {}, found {what}", list(&expected, "or")),
        };
        Self { expected, ..Self::new(grammar, message, found, name, text) }
    }

    pub fn to_json(&self) -> Value {
        json!({
            "message": self.message,
            "line": self.line_column.0,
            "column": self.line_column.1,
            "start": self.span.start,
            "end": self.span.end,
            "expected": self.expected,
        })
    }
}

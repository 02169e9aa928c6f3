//! An error as a snippet with carets.

use alloc::format;
use alloc::string::{String, ToString};
use core::fmt::{Display, Write};

use unicode_width::UnicodeWidthStr;

use crate::Span;
use crate::error::Details;
use crate::span::{LineCounter, bom_len, floor_boundary};

/// How many bytes of a long line are shown on each side of the span's start.
const CONTEXT: usize = 120;

pub(crate) fn render(error: &Details, path: &dyn Display, source: &str) -> String {
    let mut lines = LineCounter::new(source);
    let opener = error.opener.map(|span| (span, lines.locate(span.start).0));
    let (line, column) = error.line_column.unwrap_or_else(|| lines.locate(error.span.start));
    let gutter = " ".repeat(line.to_string().len());
    let message = &error.message;
    let mut out = format!("error: {message}\n{gutter}--> {path}:{line}:{column}\n{gutter} |\n");
    let mut excerpt = |span, line: usize, mark: &str, label: &str| {
        let (text, indent, width) = clip(source, span);
        let marks = format!("{}{} {label}", " ".repeat(indent), mark.repeat(width));
        let (text, marks, digits) = (text.trim_end(), marks.trim_end(), gutter.len());
        let _ = writeln!(out, "{line:>digits$} | {text}\n{gutter} | {marks}");
    };
    if let Some((span, line)) = opener {
        excerpt(span, line, "-", "opened here");
    }
    excerpt(error.span, line, "^", error.assumed.as_deref().unwrap_or(""));
    out
}

/// The line that `span` starts on, and the columns before and under the span.
fn clip(source: &str, span: Span) -> (String, usize, usize) {
    let start = floor_boundary(source, span.start).max(bom_len(source));
    let from = floor_boundary(source, start.saturating_sub(CONTEXT)).max(bom_len(source));
    let to = floor_boundary(source, start + CONTEXT);
    let before = match source[from..start].rsplit_once('\n') {
        Some((_, line)) => visible(line),
        None if from > bom_len(source) => format!("...{}", visible(&source[from..start])),
        None => visible(&source[from..start]),
    };
    let (after, more) = match source[start..to].split_once('\n') {
        Some((line, _)) => (line.trim_end_matches('\r'), ""),
        None => (&source[start..to], if to < source.len() { "..." } else { "" }),
    };
    let under = &after[..floor_boundary(after, span.end.saturating_sub(start))];
    let text = format!("{before}{}{more}", visible(after));
    (text, before.width(), visible(under).width().max(1))
}

/// Tabs become spaces so that carets line up, and control characters cannot reach the terminal.
fn visible(text: &str) -> String {
    let mut shown = String::new();
    for c in text.chars() {
        match c {
            '\t' => shown.push_str("    "),
            '\r' => shown.push(' '),
            _ if c.is_control() => shown.push('\u{fffd}'),
            _ => shown.push(c),
        }
    }
    shown
}

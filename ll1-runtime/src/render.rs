//! An error as a snippet with carets.

use alloc::format;
use alloc::string::{String, ToString};
use alloc::vec::Vec;
use core::fmt::{Display, Write};

use unicode_width::UnicodeWidthStr;

use crate::lean::{LeanIterator, LeanVec, sort_by_key};
use crate::span::{LineBreaks, LineCounter, bom_len, floor_boundary};
use crate::{Error, Span};

/// How many bytes of a long line are shown on each side of the span's start.
const CONTEXT: usize = 120;

pub(crate) fn render(error: &Error, path: &dyn Display, source: &str) -> String {
    let marks = error.labels().zip(["^", "-", "-"]);
    let mut marks = Vec::of(marks.map(|((span, label), mark)| (span, mark, label)));
    let headline = error.0.remark.as_ref().map_or(error.message().len(), |remark| remark.headline);
    let (message, error) = (&error.message()[..headline], &error.0);
    sort_by_key(&mut marks, |(span, ..)| span.start);

    let (line, column) = error
        .line_column
        .unwrap_or_else(|| LineCounter::new(source, error.breaks).locate(error.span.start));
    let lines: Vec<usize> = marks
        .iter()
        .map(|(span, ..)| line_of(source, error.breaks, span.start, (error.span.start, line)))
        .into_vec();
    let digits = lines.last().unwrap_or(&line).to_string().len();
    let gutter = " ".repeat(digits);
    let mut out = format!("error: {message}\n{gutter}--> {path}:{line}:{column}\n{gutter} |\n");
    let mut shown = None;
    for ((span, mark, label), line) in marks.into_iter().zip(lines) {
        let (text, indent, width) = clip(source, error.breaks, span);
        let excerpt = Some(format!("{line:>digits$} | {}\n", text.trim_end()));
        if excerpt != shown {
            out.extend(excerpt.as_deref());
        }
        shown = excerpt;
        let marks = format!("{}{} {label}", " ".repeat(indent), mark.repeat(width));
        let _ = writeln!(out, "{gutter} | {}", marks.trim_end());
    }
    out
}

/// The line of `offset`, counted from a `known` offset and its line: to count from the start of
/// the source for each of a file's errors would take quadratic time.
fn line_of(
    source: &str,
    breaks: LineBreaks,
    offset: usize,
    (known, line): (usize, usize),
) -> usize {
    let between =
        |from, to| breaks.count(source, floor_boundary(source, from)..floor_boundary(source, to));
    match offset < known {
        true => line.saturating_sub(between(offset, known)).max(1),
        false => line + between(known, offset),
    }
}

/// The line that `span` starts on, and the columns before and under the span.
fn clip(source: &str, breaks: LineBreaks, span: Span) -> (String, usize, usize) {
    let start = floor_boundary(source, span.start).max(bom_len(source));
    let from = floor_boundary(source, start.saturating_sub(CONTEXT)).max(bom_len(source));
    let to = floor_boundary(source, start + CONTEXT);
    let before = match breaks.starts(source, from..start).next_back() {
        Some(line) => visible(&source[line..start]),
        None if from > bom_len(source) => format!("...{}", visible(&source[from..start])),
        None => visible(&source[from..start]),
    };
    let (after, more) = match breaks.starts(source, start..to).next() {
        Some(next) => (source[start..next - 1].trim_end_matches('\r'), ""),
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

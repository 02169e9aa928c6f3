//! Rules in a Markdown table, in its rows or in its cells.
//!
//! ```text
//! | No. | Rule       |        | S | → | a S |        |   | a       | b     |
//! |-----|------------|        | S | → | b   |        |---|---------|-------|
//! | 1   | S → a \| b |                               | S | S → a S | S → b |
//! ```

use std::collections::HashSet;

use ll1_grammar::syntax::{ARROWS, pasted};

/// What else a cell may have for an arrow, which later steps replace.
const MARKED_ARROWS: [&str; 5] = ["\\to", "rightarrow", "\\Rightarrow", "&rarr;", "-&gt;"];

#[derive(Default)]
struct Tables {
    /// Whether the text has no arrow at all, so that a row of two cells is a head and its body.
    lacks_arrows: bool,
    /// The columns of the table that is being read, if it has a header.
    columns: Option<usize>,
    /// The rules so far. A parse table has each of them in several cells.
    seen: HashSet<String>,
    remarks: Vec<(usize, String)>,
}

/// `text` with the same lines, in which each row of a table is just its rules; and what was left out.
pub fn flatten(text: &str) -> (String, Vec<(usize, String)>) {
    let lines: Vec<&str> = text.lines().map(str::trim).collect();
    let mut tables = Tables { lacks_arrows: !has_arrow(text), ..Tables::default() };
    let (mut flat, mut is_in_table) = (String::new(), false);
    for (index, (&line, written)) in lines.iter().zip(text.lines()).enumerate() {
        let is_header = lines.get(index + 1).is_some_and(|next| pasted::is_ruler(next));
        let is_boxed = line.starts_with('|') && line.ends_with('|');
        is_in_table =
            line.contains('|') && (is_in_table || is_header || is_boxed && has_arrow(line));
        if pasted::is_ruler(line) {
            tables.columns = Some(cells(line).len());
        } else if !is_in_table {
            tables.columns = None;
            flat += written;
        } else if !is_header || has_arrow(line) {
            flat += &tables.rules(cells(line), index + 1);
        }
        flat.push('\n');
    }
    (flat, tables.remarks)
}

fn has_arrow(text: &str) -> bool {
    ARROWS.iter().chain(&MARKED_ARROWS).any(|arrow| text.contains(arrow))
}

/// A bar that is escaped, or is in code or a formula, belongs to its cell.
fn cells(row: &str) -> Vec<String> {
    let row = row.strip_prefix('|').unwrap_or(row);
    let (mut cells, mut cell) = (Vec::new(), String::new());
    let (is_latex, mut in_code, mut in_formula) = (row.contains('\\'), false, false);
    for c in row.chars() {
        match c {
            '|' if cell.ends_with('\\') => cell.replace_range(cell.len() - 1.., "|"),
            '|' if !in_code && !in_formula => cells.push(std::mem::take(&mut cell)),
            _ => cell.push(c),
        }
        in_code ^= c == '`';
        // A `$` opens a formula only at the start of a cell, as it is also the end of the input.
        if c == '$' {
            in_formula = !in_formula && cell.trim() == "$" && is_latex;
        }
    }
    cells.extend((!cell.is_empty()).then_some(cell));
    cells.iter().map(|cell| cell.trim().to_owned()).collect()
}

impl Tables {
    /// The rules in the `cells` of the row on `line`, side by side.
    fn rules(&mut self, mut cells: Vec<String>, line: usize) -> String {
        // Cells beyond the last column come from bars between alternatives that were not escaped.
        let mut surplus = cells.len().saturating_sub(self.columns.unwrap_or(1));
        if let Some(head) = cells.iter_mut().find(|cell| self.lacks_arrows && !is_idle(cell)) {
            *head += " →";
        }
        let (mut rules, mut others) = (Vec::new(), Vec::new());
        let mut cells = cells.into_iter().peekable();
        while let Some(mut cell) = cells.next() {
            // The head, the arrow and the body may each have a cell.
            if let Some(next) = cells.next_if(|next| is_arrow(next.split(' ').next())) {
                cell = format!("{cell} {next}");
            }
            if is_arrow(cell.rsplit(' ').next()) {
                cell = format!("{cell} {}", cells.next().unwrap_or_default());
            }
            if !has_arrow(&cell) && !cell.starts_with('|') {
                others.push(cell);
                continue;
            }
            while surplus > 0
                && let Some(next) = cells
                    .next_if(|next| !(next.is_empty() || next.starts_with('{') || has_arrow(next)))
            {
                cell.extend([" | ", &next]);
                surplus -= 1;
            }
            rules.push(cell);
        }

        // A row of a parse table starts with the head of its rules.
        others.retain(|other| {
            !is_idle(other) && !rules.first().is_some_and(|it| it.starts_with(other))
        });
        if !others.is_empty() {
            let others = others.join(" | ");
            self.remarks.push((line, format!("left out, as no part of a rule: {others:?}")));
        }
        let lacks_head =
            |rule: &str| rule.starts_with('|') || is_arrow(rule.split_whitespace().next());
        rules.retain(|rule| lacks_head(rule) || self.seen.insert(rule.clone()));
        rules.join(" ")
    }
}

/// Whether `cell` is empty, a rule's number or a set, all of which go without a word.
fn is_idle(cell: &str) -> bool {
    cell.starts_with('{') || cell.chars().all(|c| c.is_ascii_digit() || "().".contains(c))
}

/// Whether `word` is just an arrow, perhaps with marks around it.
fn is_arrow(word: Option<&str>) -> bool {
    let word = word.unwrap_or("").trim_matches(['$', '`', '*']);
    ARROWS
        .iter()
        .chain(&MARKED_ARROWS)
        .any(|arrow| word == *arrow || word.strip_prefix('\\') == Some(arrow))
}

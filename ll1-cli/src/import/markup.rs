//! What Markdown, HTML and word processors leave around a grammar.

use ll1_grammar::diagnostic::apply;
use ll1_grammar::syntax::{ARROWS, pasted};

const REPLACEMENTS: [(&str, &str); 22] = [
    ("--->", "->"),
    ("==>", "=>"),
    ("<br>", " "),
    ("<br/>", " "),
    ("<br />", " "),
    ("<sub>", ""),
    ("</sub>", ""),
    ("<code>", ""),
    ("</code>", ""),
    ("<pre>", ""),
    ("</pre>", ""),
    (":math:", ""),
    ("&rarr;", "→"),
    ("&epsilon;", "ε"),
    ("&lambda;", "λ"),
    ("&nbsp;", " "),
    ("&#124;", "|"),
    ("&lt;", "<"),
    ("&gt;", ">"),
    ("&amp;", "&"),
    ("`", ""),
    ("\\*", "*"),
];
/// Tags that could be the names of rules, and so go only if they are closed.
const TAGS: [&str; 8] = ["p", "li", "b", "i", "u", "em", "strong", "div"];
const BULLETS: [char; 11] = ['>', '*', '-', '+', '•', '◦', '‣', '·', '▪', '●', '–'];

/// Whether `text` has markup that ll1's own reader would take for terminals.
pub fn is_marked_up(text: &str) -> bool {
    let is_bulleted = |line: &str| without_bullet(line).len() < line.trim_start().len();
    let has_arrow = |line: &&str| ARROWS.iter().any(|arrow| line.contains(arrow));
    text.lines().any(ll1_grammar::syntax::is_latex)
        || TAGS.iter().any(|tag| text.contains(&format!("</{tag}>")))
        || text.lines().any(pasted::is_table_line)
        || !pasted::sets_beside_rules(text).is_empty()
        || text.chars().any(|c| upright(c) != c)
        || text
            .lines()
            .filter(has_arrow)
            .any(|line| line.trim_end().ends_with("<br>") || is_bulleted(line))
}

/// `text` with the same lines.
pub fn strip(text: &str) -> String {
    let replace = |text: String, (old, new): &(&str, &str)| text.replace(old, new);
    let tags = TAGS.iter().filter(|tag| text.contains(&format!("</{tag}>")));
    let tags = tags.flat_map(|tag| [format!("<{tag}>"), format!("</{tag}>")]);
    let text = tags.fold(text.to_owned(), |text, tag| text.replace(&tag, " "));
    let lines = text.lines().map(|line| {
        let is_comment = ["```", "#", "//"].iter().any(|mark| line.trim_start().starts_with(mark));
        let line = if is_comment { "" } else { without_bullet(line) };
        // Bold text may hold italics, and those may hold code.
        let line = (0..3).fold(line.to_owned(), |line, _| without_emphasis(&line));
        REPLACEMENTS.iter().fold(line, replace).chars().map(upright).collect::<String>() + "\n"
    });
    lines.collect()
}

/// `line` without its outermost emphasis. The ticks of code stay for now, and protect what is in them.
fn without_emphasis(line: &str) -> String {
    let mut edits = Vec::new();
    for it in pasted::emphasis(line).iter().filter(|it| !line[it.whole.start..].starts_with('`')) {
        // Emphasis sets a symbol apart, as in `**if**E`, but not from its prime.
        let is_glued = |next: &str| next.starts_with(|c: char| c.is_alphanumeric() || c == '*');
        let before = if line[..it.whole.start].ends_with(char::is_alphanumeric) { " " } else { "" };
        let after = if is_glued(&line[it.whole.end..]) { " " } else { "" };
        edits.push((it.whole, [before, &line[it.inner.range()], after].concat()));
    }
    apply(line, &edits)
}

fn without_bullet(line: &str) -> &str {
    let mut line = line.trim_start();
    while let Some(rest) = line.strip_prefix(BULLETS) {
        let is_spaced = rest.is_empty() || rest.starts_with(char::is_whitespace);
        if !is_spaced && line.starts_with(|c: char| c.is_ascii()) {
            break;
        }
        line = rest.trim_start();
    }
    // Before a head, a number goes with any other label.
    let unnumbered = line.trim_start_matches(|c: char| c.is_ascii_digit() || "().: \t".contains(c));
    if unnumbered.starts_with('|') && line.contains(['.', ')']) { unnumbered } else { line }
}

/// The letter that a slide's bold or italic one stands for.
fn upright(c: char) -> char {
    match u32::from(c).checked_sub(0x1d400).filter(|&at| at < 13 * 52).map(|at| (at % 52) as u8) {
        Some(at @ 0..26) => char::from(b'A' + at),
        Some(at) => char::from(b'a' + at - 26),
        None if c == 'ℎ' => 'h',
        None => c,
    }
}

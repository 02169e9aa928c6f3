//! Just enough of Rust's lexical grammar to find where a piece of Rust ends.

use unicode_ident::{is_xid_continue, is_xid_start};

/// The words that Rust keeps for itself in every edition since 2018; first those that not even `r#`
/// makes into names.
const NEVER_NAMES: &str = "_ crate self Self super";
const KEYWORDS: &str = "abstract as async await become box break const continue do dyn else enum \
    extern false final fn for if impl in let loop macro match mod move mut override priv pub ref \
    return static struct trait true try type typeof unsafe unsized use virtual where while yield";

/// The length of the comment, literal, word or single character that `text` starts with.
/// `None` at the end, or if a comment or literal is not closed.
pub fn token_len(text: &str) -> Option<usize> {
    let first = text.chars().next()?;
    match text.as_bytes() {
        [b'/', b'/', ..] => Some(text.find('\n').unwrap_or(text.len())),
        [b'/', b'*', ..] => block_comment_len(text.as_bytes()),
        [b'"', ..] => quoted_len(text, '"'),
        [b'\'', b'\\', ..] => quoted_len(text, '\''),
        [b'\'', ..] => match text[1..].chars().next() {
            Some(c) if text[1 + c.len_utf8()..].starts_with('\'') => Some(c.len_utf8() + 2),
            _ => Some(1 + word_len(&text[1..])),
        },
        _ if is_xid_continue(first) => {
            let len = word_len(text);
            let hashes = text[len..].bytes().take_while(|&byte| byte == b'#').count();
            let is_raw = matches!(&text[..len], "r" | "br" | "cr");
            match text[len + hashes..].strip_prefix('"').filter(|_| is_raw) {
                Some(body) => {
                    let close = body.find(&format!("\"{}", "#".repeat(hashes)))?;
                    Some(len + 2 * hashes + close + 2)
                }
                None => Some(len),
            }
        }
        _ => Some(first.len_utf8()),
    }
}

/// The tokens of `text` with their offsets, comments and white space included.
pub fn tokens(text: &str) -> impl Iterator<Item = (usize, &str)> {
    let mut at = 0;
    std::iter::from_fn(move || {
        let start = at;
        at += token_len(&text[at..])?;
        Some((start, &text[start..at]))
    })
}

/// As [`tokens`], without comments and white space.
pub fn code_tokens(text: &str) -> impl Iterator<Item = (usize, &str)> {
    let is_blank = |t: &str| t.starts_with("//") || t.starts_with("/*") || t.trim().is_empty();
    tokens(text).filter(move |(_, token)| !is_blank(token))
}

/// The first offset outside all brackets at which `stop` holds for the rest of the text.
/// `None` if there is none before an unmatched bracket.
pub fn find_outside(text: &str, mut stop: impl FnMut(&str) -> bool) -> Option<usize> {
    let mut open = Vec::new();
    for (at, token) in code_tokens(text) {
        match token {
            _ if open.is_empty() && stop(&text[at..]) => return Some(at),
            "(" => open.push(")"),
            "[" => open.push("]"),
            "{" => open.push("}"),
            ")" | "]" | "}" if open.pop() != Some(token) => return None,
            _ => {}
        }
    }
    None
}

/// Whether `word` stands in `code`, be it only inside a format string.
pub fn mentions(code: &str, word: &str) -> bool {
    code.split(|c| !is_xid_continue(c)).any(|other| other == word)
}

/// Whether `text` has the shape of a Rust type, rather than of symbols in a rule. rustc checks the
/// rest; syn's parser for types would add a second to every user's first build.
pub fn is_type(text: &str) -> bool {
    const JOINING: [&str; 9] =
        ["as", "const", "dyn", "extern", "fn", "for", "impl", "mut", "unsafe"];
    // A middle dot is part of a word, so a path becomes one word.
    let text = text.replace("$crate", "crate").replace("::", "·").replace("->", "→");
    let (mut open, mut after_type) = (Vec::new(), false);
    for (_, token) in code_tokens(&text) {
        let is_word = word_len(token) > 0 && !JOINING.contains(&token);
        match token {
            "<" | "(" | "[" | "{" if open.len() < crate::limits::NESTING => open.push(token),
            ">" | ")" | "]" | "}" if open.pop().is_some() => {}
            _ if !open.is_empty() && open.len() < crate::limits::NESTING => {}
            _ if is_word && after_type && !token.starts_with('·') => return false,
            "&" | "*" if after_type => return false,
            "&" | "*" | "!" | "+" | "→" => {}
            _ if word_len(token) > 0 || token.starts_with('\'') && !token.ends_with('\'') => {}
            _ => return false,
        }
        after_type =
            is_word && !token.ends_with('·') || matches!(token, ">" | ")" | "]" | "}" | "!");
    }
    // `dyn Trait + 'a` ends with a lifetime.
    open.is_empty() && (after_type || text.trim_end().ends_with(is_xid_continue))
}

/// Whether `word` can name a variable.
pub fn is_identifier(word: &str) -> bool {
    let name = word.strip_prefix("r#").unwrap_or(word);
    name.starts_with(|c| c == '_' || is_xid_start(c))
        && word_len(name) == name.len()
        && NEVER_NAMES.split(' ').all(|never| never != name)
        && KEYWORDS.split(' ').all(|keyword| keyword != word)
}

/// What the string literal `quoted` stands for; `None` if it has an escape that Rust has not.
pub fn string_value(quoted: &str) -> Option<String> {
    let (inner, mut value) = (quoted.strip_prefix('"')?.strip_suffix('"')?, Some(String::new()));
    rustc_literal_escaper::unescape_str(inner, |_, piece| match (piece, &mut value) {
        (Ok(c), Some(value)) => value.push(c),
        (Err(error), _) if error.is_fatal() => value = None,
        _ => {}
    });
    value
}

pub fn word_len(text: &str) -> usize {
    text.find(|c| !is_xid_continue(c)).unwrap_or(text.len())
}

/// The length of a literal that starts and ends with `quote`, and has backslash escapes.
pub(super) fn quoted_len(text: &str, quote: char) -> Option<usize> {
    let mut chars = text.char_indices().skip(1);
    loop {
        match chars.next()? {
            (_, '\\') => drop(chars.next()),
            (at, c) if c == quote => return Some(at + c.len_utf8()),
            _ => {}
        }
    }
}

fn block_comment_len(bytes: &[u8]) -> Option<usize> {
    let (mut depth, mut at) = (1, 2);
    while depth > 0 {
        match bytes.get(at..at + 2)? {
            b"/*" => (depth, at) = (depth + 1, at + 2),
            b"*/" => (depth, at) = (depth - 1, at + 2),
            _ => at += 1,
        }
    }
    Some(at)
}

//! The message for a token that the parser refuses.

use alloc::format;
use alloc::string::String;

use super::summary::Listing;
use crate::lexer::{LexError, Lexeme};
use crate::table::{END, Kind, Terminals};
use crate::{Error, ErrorKind, Span};

/// The error for a token that is wrong in itself, whatever the parser expects.
pub(super) fn broken(
    terminals: &Terminals<'_>,
    token: &Lexeme,
    text: Option<&str>,
) -> Option<Error> {
    let noun = |kind| noun(terminals.label(kind));
    Some(match token.problem.as_ref()? {
        LexError::Unclosed { meant, span } => {
            Error::new(ErrorKind::Unclosed, *span, format!("unclosed {}", noun(*meant)))
        }
        LexError::Malformed { meant, at } => {
            let text = text.unwrap_or("");
            let culprit = text.get(*at..).and_then(|rest| rest.chars().next()).unwrap_or(' ');
            let shown = quote(culprit.encode_utf8(&mut [0; 4]));
            let message = format!("invalid {}: {shown} cannot stand there", noun(*meant));
            let mut error = Error::new(ErrorKind::InvalidToken, token.span, message);
            // The carets show only the token's first line.
            if terminals.line_breaks().any(text, token.span.start..*at) {
                let start = at - usize::from(text[..*at].ends_with('\\'));
                let words = if start < *at { "this escape" } else { "this character" };
                error.0.related = Some((Span::new(start, at + culprit.len_utf8()), words));
            }
            error
        }
        LexError::Refused { cause, .. } => {
            Error::caused_by(ErrorKind::InvalidToken, token.span, cause.clone())
        }
        LexError::Indentation => {
            let message = "this line's indentation matches no open block; tabs and spaces are compared as they are";
            Error::new(ErrorKind::InvalidToken, token.span, message.into())
        }
        LexError::Word => return None,
    })
}

/// The error for an operator that `nonassoc` forbids after another.
pub(super) fn chained(found: &str, span: Span) -> Error {
    let message = format!("{found} cannot be chained with the operator before it");
    Error::new(ErrorKind::UnexpectedToken, span, message)
}

/// The error for a line that opens a block where none can start, or opens none where one must.
pub(super) fn misindented(
    terminals: &Terminals<'_>,
    token: &Lexeme,
    wanted: &[Kind],
) -> Option<Error> {
    // A rule may allow a second `newline`, but the lexer never gives two in a row.
    let newline = terminals.layout?.newline;
    let is_block_due = wanted.iter().any(|&kind| terminals.is_indent(kind))
        && wanted.iter().all(|&kind| terminals.is_indent(kind) || kind == newline);
    let message = if terminals.is_indent(token.kind) {
        "unexpected indentation"
    } else if is_block_due {
        "expected an indented block"
    } else {
        return None;
    };
    Some(Error::new(refusal(terminals, token.kind), token.span, message.into()))
}

/// The kind of error for a token of this `kind` that cannot come next.
fn refusal(terminals: &Terminals<'_>, kind: Kind) -> ErrorKind {
    match kind {
        END => ErrorKind::UnexpectedEnd,
        _ if kind == terminals.invalid => ErrorKind::InvalidToken,
        _ => ErrorKind::UnexpectedToken,
    }
}

/// The error for `token`, which is shown as `found`. The message has `listing` for all that is `expected`.
pub(super) fn unexpected(
    terminals: &Terminals<'_>,
    (token, found): (&Lexeme, &str),
    (expected, listing): (&[&str], &Listing<'_>),
    text: Option<&str>,
) -> Error {
    let message = match listing.text.as_str() {
        "" => format!("unexpected {found}"),
        list => format!("expected {list}, found {found}"),
    };
    let mut error = Error::new(refusal(terminals, token.kind), token.span, message);
    let rest = text.and_then(|text| text.get(token.span.start..)).unwrap_or("");
    if let Some(LexError::Word) = token.problem {
        error.0.span.end = token.span.start + rest.chars().next().map_or(0, char::len_utf8);
    }
    error.0.summary = listing.is_summary.then(|| "expected ".len() + listing.text.len());
    error.0.reading = reading(terminals, token.kind, found, rest, expected);
    // Otherwise the message would want the very text that it refuses.
    if token.kind == terminals.invalid && expected.contains(&found) {
        error.0.message += ", which is no token in this mode";
    }
    error
}

/// `a, b or c`, with this `word` before the last.
pub(crate) fn join(items: &[&str], word: &str) -> String {
    match items {
        [most @ .., last] if !most.is_empty() => format!("{} {word} {last}", most.join(", ")),
        _ => items.concat(),
    }
}

/// What the lexer took a token for, if it may look like one that was expected. The message
/// shows it as `found`, and `rest` is the input from its start.
fn reading(
    terminals: &Terminals<'_>,
    kind: Kind,
    found: &str,
    rest: &str,
    expected: &[&str],
) -> String {
    let label = terminals.label(terminals.soft.get(usize::from(kind)).map_or(kind, |&hard| hard));
    let (mut wants_this, mut wants_pattern) = (false, false);
    for &wanted in expected {
        match wanted.strip_prefix('`').and_then(|wanted| wanted.strip_suffix('`')) {
            Some(literal) => wants_this |= wanted == found || rest.starts_with(literal),
            None => wants_pattern |= wanted != "end of input",
        }
    }
    match label.strip_prefix('`') {
        _ if kind == terminals.invalid && wants_this => "no token in this mode".into(),
        _ if kind == terminals.invalid || !found.starts_with('`') => String::new(),
        None => format!("read as {label}"),
        Some(word) if wants_pattern && word.starts_with(char::is_alphabetic) => "a keyword".into(),
        Some(_) => String::new(),
    }
}

/// A label without its article.
pub(crate) fn noun(label: &str) -> &str {
    ["a ", "an ", "the "].iter().find_map(|article| label.strip_prefix(article)).unwrap_or(label)
}

/// How a message names a token that is in the input: by its text, if it has any to show.
pub(crate) fn name(terminals: &Terminals<'_>, kind: Kind, text: Option<&str>) -> String {
    match text {
        Some(text) if !text.trim().is_empty() => quote(text),
        Some(text) if !text.is_empty() && kind == terminals.invalid => quote(text),
        _ => terminals.label(kind).into(),
    }
}

/// `text` in backticks, on one line, and cut short if it is long.
pub(crate) fn quote(text: &str) -> String {
    let mut quoted = String::from("`");
    for (count, c) in text.chars().enumerate() {
        match c {
            _ if count == 32 => return quoted + "...`",
            '\u{feff}' | '\u{200b}' | '\u{a0}' => quoted.extend(c.escape_unicode()),
            _ if c.is_control() => quoted.extend(c.escape_default()),
            _ => quoted.push(c),
        }
    }
    quoted + "`"
}

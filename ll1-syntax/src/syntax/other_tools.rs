//! Notation from other tools, and how to write the same here.

use super::reader::{Read, Reader};
use super::{Name, rust};
use crate::diagnostic::{Code, Diagnostic};
use crate::limits;
use crate::source::Loc;
use crate::util::LeanVec;

fn foreign_notation(loc: Loc, message: &str, help: impl Into<String>) -> Box<Diagnostic> {
    Diagnostic::new(Code::ForeignNotation, loc, message).help(help).into()
}

/// How to repeat something a number of times.
pub(super) const NO_COUNTS: &str = "write the symbol out: `x x x` for three, `x x x?` for two or \
    three, `x x+` for two or more; or bind `xs:x*`, and check `xs.len()` in a `{? … }` action";

/// Whether `code` is the inside of `{3}`, `{2,}`, `{,5}` or `{2,5}`, which count in a regular expression.
pub(super) fn is_count(code: &str) -> bool {
    let (least, most) = code.split_once(',').unwrap_or((code, ""));
    let digits = [least.trim(), most.trim()].concat();
    !digits.is_empty() && digits.bytes().all(|byte| byte.is_ascii_digit())
}

/// `{ x }` as the repetition of Wirth's EBNF, or `{3}` as that of a regular expression.
pub fn braces(text: &str, loc: Loc) -> Box<Diagnostic> {
    if is_count(text[loc.range()].trim_matches(['{', '}'])) {
        return foreign_notation(loc, "a rule has no counts, and braces hold an action", NO_COUNTS);
    }
    let help = format!("for zero or more, write `{}`", with_suffixes(&text[loc.range()]));
    foreign_notation(loc, "braces hold an action here, and do not repeat", help)
}

fn is_literal(token: &str) -> bool {
    token.len() > 2 && token.starts_with(['"', '\'']) && token.ends_with(['"', '\''])
}

/// `b` and `c` may be the start of a Rust literal.
fn is_name(token: &str) -> bool {
    rust::word_len(token) > 0 && !["b", "c"].contains(&token) && rust::is_identifier(token)
}

/// Whether the inside of braces could be symbols, or else must be Rust.
pub(super) fn may_be_symbols(code: &str) -> bool {
    rust::code_tokens(code).all(|(at, token)| match token {
        "(" => !code[..at].ends_with(char::is_alphanumeric),
        ")" | "|" | "<" | ">" | "[" | "]" | "," | "b" | "c" => true,
        _ => is_literal(token) || is_name(token),
    })
}

/// Whether the inside of braces can only be symbols, as in `{ "," item }`: no Rust has a name or
/// a string right after another, or ends in `>`.
pub(super) fn is_symbols(code: &str) -> bool {
    let mut tokens = Vec::of(rust::code_tokens(code).map(|(_, token)| token));
    if !may_be_symbols(code) {
        tokens.truncate(2);
    } else if tokens.last() == Some(&">") {
        return true;
    }
    let is_word = |token: &str| is_literal(token) || is_name(token);
    tokens.windows(2).any(|pair| match (pair[0], pair[1]) {
        (first, "b" | "c") => is_literal(first),
        (first, second) => (first == ")" || is_word(first)) && is_word(second),
    })
}

/// `wirth` with each `[ x ]` as `x?`, and each `{ x }` as `x*`.
fn with_suffixes(wirth: &str) -> String {
    let (mut out, mut open, mut copied) = (String::new(), Vec::new(), 0);
    for (at, token) in rust::code_tokens(wirth) {
        out += &wirth[copied..at];
        copied = at + token.len();
        if matches!(token, "[" | "{") && open.len() < limits::NESTING {
            open.push(out.len());
        } else if let ("]" | "}", Some(&start)) = (token, open.last()) {
            open.pop();
            let inner = operand(out.split_off(start).trim());
            out = out + &inner + if token == "]" { "?" } else { "*" };
        } else {
            out += token;
        }
    }
    out
}

fn operand(symbols: &str) -> String {
    let is_group =
        symbols.starts_with('(') && rust::find_outside(&symbols[1..], |rest| rest == ")").is_some();
    if !is_group && symbols.contains([' ', '|']) {
        format!("({symbols})")
    } else {
        symbols.to_owned()
    }
}

impl Reader<'_> {
    /// Fails at brackets that a `:` follows, as in `(a, b):pair` or `Point { x, y }:point`.
    pub(super) fn refuse_pattern(&self) -> Read<()> {
        let is_inside = |c: char| c.is_alphanumeric() || "()[]{}_,.:& \n".contains(c);
        let mut depth = 0;
        for (at, c) in self.rest().char_indices().take_while(|&(_, c)| is_inside(c)) {
            depth += i32::from("([{".contains(c)) - i32::from(")]}".contains(c));
            if depth > 0 {
                continue;
            }
            let after = self.rest()[at + c.len_utf8()..].trim_start_matches(' ');
            if at == 0 || !after.starts_with(':') || after.starts_with("::=") {
                break;
            }
            let loc = Loc::new(self.at, self.at + at + 1);
            let error =
                Diagnostic::new(Code::BadBinding, loc, "a binding is a name, not a pattern");
            let help =
                "bind the value, and take it apart in the action: `p:pair { let (a, b) = p; … }`";
            return Err(error.help(help).into());
        }
        Ok(())
    }

    /// The error for a word that cannot stand in an alternative.
    pub(super) fn stray(&self) -> Box<Diagnostic> {
        let (rest, here) = (self.rest(), self.here());
        let side_by_side = "put the symbols side by side: `a b`";
        match rest.as_bytes() {
            [b'=', b'>', ..] => foreign_notation(
                Loc::new(self.at, self.at + 2),
                "an action does not follow `=>` here, as it does in LALRPOP",
                "put it in braces: `a:term \"+\" b:term { a + b }`",
            ),
            [b'<', ..] if rest.lines().next().is_some_and(|line| line.contains('>')) => {
                foreign_notation(
                    here,
                    "a binding has no angle brackets here, as it has in LALRPOP",
                    "write `name:symbol`",
                )
            }
            [b'[', ..] => match rust::find_outside(&rest[1..], |rest| rest.starts_with(']')) {
                Some(len) => foreign_notation(
                    Loc::new(self.at, self.at + len + 2),
                    "square brackets do not make something optional here",
                    format!(
                        "write `{}`; brackets in the input need quotes",
                        with_suffixes(&rest[..len + 2])
                    ),
                ),
                None => self.expected("a symbol"),
            },
            [b'~', ..] => foreign_notation(
                here,
                "a sequence has no `~` here, as it has in pest",
                side_by_side,
            ),
            [b',', ..] => foreign_notation(
                here,
                "a sequence has no `,` here, as it has in ISO EBNF",
                format!("{side_by_side}; for a comma in the input, write `\",\"`"),
            ),
            [b'/', next, ..] if *next != b'*' => foreign_notation(
                here,
                "a choice is not written `/` here, as it is in a PEG",
                "write `a | b`; for a slash in the input, write `\"/\"`",
            ),
            [b'.', b'.', ..] => foreign_notation(
                Loc::new(self.at, self.at + 2),
                "a rule has no ranges of characters here",
                "declare a token: `token DIGIT = r\"[0-9]\";`",
            ),
            [first, ..] if first.is_ascii_punctuation() && !b"/;)".contains(first) => {
                let help = format!(
                    "this grammar is in EBNF notation, as a rule has a type or a quoted terminal, \
                     so every terminal needs quotes: `\"{}\"`",
                    char::from(*first).escape_default()
                );
                self.expected("a symbol").help(help).into()
            }
            _ => self.expected("a symbol"),
        }
    }

    /// The error for a rule that does not start with a head, and its name if it has one.
    pub(super) fn bad_head(&mut self) -> (Option<Name>, Box<Diagnostic>) {
        if self.sees("%") {
            let help = "declare tokens with `token NUM = r\"[0-9]+\";` and operators with \
                        `precedence { left \"+\"; }`; the first rule is the start rule";
            return (
                None,
                foreign_notation(self.here(), "there are no `%` directives here, as in yacc", help),
            );
        }
        let Some(name) = self.name() else {
            return (None, self.expected("a rule or a declaration"));
        };
        let (line, arrow) = (self.rest().split(';').next().unwrap_or(""), self.here());
        // The user's own symbols make the best example, if they are short and need no other change.
        let body = line
            .lines()
            .next()
            .unwrap_or("")
            .trim_start_matches([':', '=', '<', '-', '>', '⇒'])
            .trim();
        let goes_on = line.lines().nth(1).is_some_and(|next| next.trim_start().starts_with('|'));
        let is_plain =
            (1..60).contains(&body.len()) && !body.contains(['{', '[', '~', '=']) && !goes_on;
        let write =
            format!("write `{} -> {};`", name.text, if is_plain { body } else { "a b | c" });
        let error = match line.as_bytes() {
            [b':', ..] if line.lines().next().is_some_and(|first| first.contains("->")) => {
                let loc = Loc::new(self.at + 1, self.at + line.find("->").unwrap_or(1));
                let error =
                    Diagnostic::new(Code::Syntax, loc, "expected a Rust type between `:` and `->`");
                let error = match self.text[loc.range()].contains('"') {
                    true => {
                        error.help("a label goes before the type: `name \"a label\": Type -> …`")
                    }
                    false => error,
                };
                error.into()
            }
            [b':', next, ..]
                if *next != b'='
                    && line.split(['{', '\'', '"']).next().is_some_and(|ty| ty.contains(" =")) =>
            {
                foreign_notation(
                    arrow,
                    "a rule's body does not follow `=` here, as it does in LALRPOP",
                    format!("write `{}: Type -> a:x b:y {{ action }} | z;`", name.text),
                )
            }
            [b':', b'=', ..] | [b'=', b'>', ..] => {
                let arrow = Loc::new(self.at, self.at + 2);
                foreign_notation(
                    arrow,
                    &format!("a rule has `->` here, not `{}`", &line[..2]),
                    write,
                )
            }
            [b':', ..] => {
                foreign_notation(arrow, "a rule has an arrow here, where yacc has `:`", write)
            }
            [b'=', ..] => foreign_notation(
                arrow,
                "a rule has an arrow here, where pest and EBNF have `=`",
                write,
            ),
            [b'<', b'-', ..] => {
                foreign_notation(arrow, "a rule has `->` here, where a PEG has `<-`", write)
            }
            _ => {
                let help = format!("a rule looks like `{} -> a b | c;`", name.text);
                self.expected(&format!("`->` after `{}`", name.text)).help(help).into()
            }
        };
        (Some(name), error)
    }

    /// Moves past the rest of a rule that has a mistake in it.
    pub(super) fn skip_rule(&mut self) {
        while !self.is_done() && self.eat(";").is_none() {
            let braces = self.rest().strip_prefix('{');
            let close = braces.and_then(|inner| rust::find_outside(inner, |r| r.starts_with('}')));
            let len = match close {
                Some(close) => close + 2,
                None if self.sees("{") => self.len_to_outer_item(),
                None if self.sees("/*") => self.rest().len(),
                None => self.here().len(),
            };
            self.advance(len);
            let mut ahead = *self;
            let is_foreign = ahead.name().is_some() && ahead.sees("=") && !ahead.sees("=>");
            if self.starts_line && (self.sees_item() || is_foreign || self.sees_foreign_head()) {
                return;
            }
        }
    }

    /// How far it is to the next rule or declaration that is not indented, as none in Rust code would be.
    fn len_to_outer_item(&self) -> usize {
        let is_item = |&len: &usize| {
            let mut ahead = *self;
            self.rest()[len + 1..].starts_with(char::is_alphabetic) && {
                ahead.advance(len);
                ahead.sees_item()
            }
        };
        self.rest().match_indices('\n').map(|it| it.0).find(is_item).unwrap_or(self.rest().len())
    }

    /// Whether a name stands at the very start of a line, with a space and another tool's arrow.
    pub(super) fn sees_foreign_head(&self) -> bool {
        let mut ahead = *self;
        self.text[..self.at].ends_with('\n')
            && ahead.name().is_some()
            && ahead.at > ahead.last_end
            && [":", "=", "<-"].iter().any(|arrow| ahead.sees(arrow))
    }
}

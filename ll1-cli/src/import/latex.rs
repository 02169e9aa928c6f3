//! LaTeX to the text that it would print, with a line for each `\\`.

use std::collections::HashSet;

use super::notes::Line;
use crate::tex_symbols;

/// Commands that print one of ASCII's signs, or `|` for an alternative.
const SIGNS: [(&str, &str); 25] = [
    ("eps", "ε"),
    ("mid", "|"),
    ("vert", "|"),
    ("lvert", "|"),
    ("rvert", "|"),
    ("textbar", "|"),
    ("alt", "|"),
    ("|", "|"),
    ("lparen", "("),
    ("rparen", ")"),
    ("lbrack", "["),
    ("rbrack", "]"),
    ("lbrace", "{"),
    ("rbrace", "}"),
    ("lt", "<"),
    ("gt", ">"),
    ("textless", "<"),
    ("textgreater", ">"),
    ("ast", "*"),
    ("colon", ":"),
    ("backslash", "\\"),
    ("coloneqq", ":="),
    ("Coloneqq", "::="),
    ("textrightarrow", "→"),
    ("textdollar", "$"),
];
/// Commands whose argument is words rather than symbols side by side.
const WORDS: &str = "text textbf textit texttt textrm textsf textsc textnormal emph mbox hbox \
    mathrm mathbf mathit mathtt mathsf operatorname underline boldsymbol bm";
/// Commands that change the font, if they open a group.
const FONTS: &str = "it bf rm tt sf sc em";
/// Commands that print nothing that matters.
const SILENT: &str = "quad qquad enspace thinspace medspace thickspace space hfill left right middle big Big bigg Bigg bigm bigl \
    bigr nonumber notag displaystyle textstyle item noindent hline centering mathcal mathbb \
    mathrel mathbin mathop ensuremath small large Large boxed limits strut";
/// The same, with an argument that goes too.
const WITH_ARGUMENT: &str = "begin end tag label hspace vspace phantom hphantom color textcolor \
    documentclass usepackage section subsection caption";
/// Environments that take a list of columns.
const TABULAR: [&str; 4] = ["array", "tabular", "alignat", "alignat*"];

#[derive(Default)]
pub struct Plain {
    pub lines: Vec<Line>,
    /// What stood in `\text{…}` and its like.
    pub words: HashSet<String>,
    pub remarks: Vec<(usize, String)>,
}

/// What an open brace began.
#[derive(Clone, Copy, PartialEq)]
enum Brace {
    Group,
    /// With the place in the line where the words start.
    Words(usize),
}

struct Reader<'a> {
    rest: &'a str,
    line: Line,
    braces: Vec<Brace>,
    plain: Plain,
}

pub fn plain(text: &str) -> Plain {
    // A lone `$` opens no formula, so it is the end of the input.
    let has_formulas = text.matches('$').count() - text.matches("\\$").count() != 1;
    // Plain text with a stray `\epsilon` means its braces and underscores.
    let is_typeset = ["$", "\\(", "\\[", "\\begin", "\\\\", "\\to", "arrow", "\\{", "_{"]
        .iter()
        .any(|it| text.contains(it));
    let line = Line { number: 1, text: String::new() };
    let mut reader = Reader { rest: text, line, braces: Vec::new(), plain: Plain::default() };
    while let Some(next) = reader.next() {
        match next {
            '\\' => reader.command(),
            '\n' => reader.end_line(1),
            '}' if !reader.braces.is_empty() => reader.close(),
            other if !is_typeset => reader.line.text.push(other),
            '%' => {
                reader.rest = &reader.rest[reader.rest.find('\n').unwrap_or(reader.rest.len())..]
            }
            '$' if has_formulas => reader.push(" "),
            '&' | '~' => reader.push(" "),
            '{' => reader.braces.push(Brace::Group),
            '}' => {}
            '_' if !reader.is_in_words() && !reader.joins_words() => reader.subscript(),
            '^' => reader.superscript(),
            '\'' | ',' if !reader.is_in_words() => reader.attach(&next.to_string()),
            other => reader.line.text.push(other),
        }
    }
    reader.end_line(0);
    reader.plain
}

impl<'a> Reader<'a> {
    fn next(&mut self) -> Option<char> {
        let next = self.rest.chars().next()?;
        self.rest = &self.rest[next.len_utf8()..];
        Some(next)
    }

    fn push(&mut self, text: &str) {
        self.line.text += text;
    }

    /// Adds `text` to the symbol before it.
    fn attach(&mut self, text: &str) {
        self.line.text.truncate(self.line.text.trim_end().len());
        self.push(text);
    }

    fn end_line(&mut self, lines: usize) {
        let next = Line { number: self.line.number + lines, text: String::new() };
        self.plain.lines.push(std::mem::replace(&mut self.line, next));
    }

    /// Only the nearest few braces count, which keeps reading linear.
    fn is_in_words(&self) -> bool {
        self.braces.iter().rev().take(8).any(|brace| *brace != Brace::Group)
    }

    /// Whether the `_` just read is that of `stmt_list`.
    fn joins_words(&self) -> bool {
        let is_word = |letters: &mut dyn Iterator<Item = char>| {
            letters.take(3).filter(char::is_ascii_lowercase).count() == 3
        };
        is_word(&mut self.line.text.chars().rev()) && self.rest.starts_with(char::is_alphabetic)
    }

    fn close(&mut self) {
        if let Some(Brace::Words(start)) = self.braces.pop().filter(|_| !self.is_in_words()) {
            let words =
                self.line.text.get(start..).unwrap_or("").split(|c: char| !c.is_alphanumeric());
            self.plain.words.extend(words.map(str::to_owned));
            self.push(" ");
        }
    }

    /// What stands between `open` and `close`, if that comes next and closes within the line.
    fn bracketed(&mut self, open: char, close: char) -> Option<&'a str> {
        let (inner, mut depth) = (self.rest.trim_start_matches(' ').strip_prefix(open)?, 0);
        let mut chars = inner.char_indices().take(200).take_while(|it| it.1 != '\n');
        let (end, _) = chars.find(|&(_, c)| {
            depth += i32::from(c == open) - i32::from(c == close);
            depth < 0
        })?;
        self.rest = &inner[end + 1..];
        Some(&inner[..end])
    }

    /// The name after a backslash: letters, or one other character.
    fn name(&mut self) -> &'a str {
        let letters = self.rest.bytes().take_while(u8::is_ascii_alphabetic).count();
        let sign = self.rest.chars().next().filter(|&c| c != '\n').map_or(0, char::len_utf8);
        let name;
        (name, self.rest) = self.rest.split_at(letters.max(sign));
        name
    }

    /// What a `_` or `^` applies to.
    fn script(&mut self) -> String {
        match self.bracketed('{', '}') {
            Some(inner) => inner.to_owned(),
            None if self.rest.starts_with('\n') => String::new(),
            None => match self.next() {
                Some('\\') => format!("\\{}", self.name()),
                other => other.into_iter().collect(),
            },
        }
    }

    /// `A_1` is `A₁`, and `A_{ij}` is `A_ij`.
    fn subscript(&mut self) {
        let script = self.script();
        let script = script.rsplit_once('{').map_or(&*script, |command| command.1);
        let script = String::from_iter(script.chars().filter(|c| c.is_alphanumeric()));
        let lowered = script.chars().map(|c| char::from_u32(u32::from('₀') + c.to_digit(10)?));
        match lowered.collect::<Option<String>>() {
            Some(digits) => self.attach(&digits),
            None => self.attach(&format!("_{script} ")),
        }
    }

    fn superscript(&mut self) {
        let script = self.script().replace("\\prime", "'").replace("\\ast", "*").replace(' ', "");
        match script.chars().all(|c| "'*+?".contains(c)) && !script.is_empty() {
            true => self.attach(&script),
            false => self.push(&format!(" ^ {script}")),
        }
    }

    fn command(&mut self) {
        let name = self.name();
        let is_among = |names: &str| names.split(' ').any(|other| other == name);
        let sign = SIGNS.iter().find(|sign| sign.0 == name).map(|sign| sign.1.to_owned());
        match name {
            "\\" | "newline" | "cr" | "par" => {
                self.bracketed('[', ']');
                self.end_line(0);
            }
            "prime" => self.attach("'"),
            "$" | "#" | "%" | "&" | "_" => self.push(name),
            "{" | "}" => self.push(&format!(" {name} ")),
            _ if is_among(WITH_ARGUMENT) => self.skip_arguments(name),
            _ if is_among(WORDS) => {
                self.push(if self.is_in_words() { "" } else { " " });
                if let Some(rest) = self.rest.trim_start_matches(' ').strip_prefix('{') {
                    self.rest = rest;
                    self.braces.push(Brace::Words(self.line.text.len()));
                }
            }
            _ => match sign.or(tex_symbols::character(name).map(String::from)) {
                Some(symbol) => self.push(&format!(" {symbol} ")),
                None if is_among(FONTS) && !self.braces.is_empty() => self.push(" "),
                None if is_among(SILENT) || !name.starts_with(char::is_alphabetic) => {
                    let is_empty_fence = ["left", "right"].contains(&name);
                    self.rest =
                        self.rest.strip_prefix('.').filter(|_| is_empty_fence).unwrap_or(self.rest);
                    self.push(" ");
                }
                None => self.unknown(name),
            },
        }
    }

    fn skip_arguments(&mut self, name: &str) {
        self.rest = self.rest.trim_start_matches('*');
        self.bracketed('[', ']');
        let argument = self.bracketed('{', '}');
        if let ("begin", Some(environment)) = (name, argument) {
            self.bracketed('[', ']');
            if TABULAR.contains(&environment) {
                self.bracketed('{', '}');
            }
        }
    }

    /// An author's own command mostly sets its argument in some font, or prints its own name.
    fn unknown(&mut self, name: &str) {
        let remark = match self.rest.strip_prefix('{') {
            Some(rest) if !rest.starts_with('}') => {
                self.rest = rest;
                self.push(" ");
                self.braces.push(Brace::Words(self.line.text.len()));
                format!("the unknown command `\\{name}` is read as its argument")
            }
            _ => {
                self.push(&format!(" {name} "));
                self.plain.words.insert(name.to_owned());
                format!("the unknown command `\\{name}` is read as the word `{name}`")
            }
        };
        if self.plain.words.insert(format!("\\{name}")) {
            self.plain.remarks.push((self.line.number, remark));
        }
    }
}

//! Random indented texts. No lexer is the reference: a text is written from a tree, so its tokens,
//! its spans and the place of its mistake are known from how it was put together.

use ll1_runtime::Span;

use crate::observe::{Observation, Show, list};
use crate::random::Random;
use crate::report::same;

/// One language, in grammars that the runtime reads in three different ways: a token at a time, in
/// batches for `lookahead`, and under offers. `TEXT` could take the blanks before it.
pub fn grammars() -> [String; 3] {
    let act = |label| format!("{{ act({label:?}, Some(span), &[]) }}");
    let (all, block, line) = (act("all"), act("if"), act("line"));
    [
        ("", format!(r#"e ("=" e)? NL {line}"#)),
        ("#![lookahead]", format!(r#"e "=" e NL {line} | e NL {line}"#)),
        (r#"soft "==";"#, format!(r#"e (("=" | "==") e)? NL {line}"#)),
    ]
    .map(|(head, simple)| {
        format!(
            r##"{head}
            token N = r"[a-z]+";
            token TEXT = r"[ \t]*'[a-z\r\n ]*'";
            layout {{ newline NL; indent IN; dedent DE; brackets "(" ")"; }}
            skip r"#[^\r\n]*";
            skip r"(?s)/\*.*?\*/";
            skip r"\\(\r\n?|\n)";
            all: V -> s* {all};
            s: V -> "if" e ":" NL IN s+ DE {block} | {simple};
            #[transparent] e -> N | TEXT | "(" e* ")";
            "##
        )
    })
}

/// The first mistake of a text.
pub struct Mistake {
    offset: usize,
    line: usize,
    column: usize,
    /// How its message starts.
    pub words: &'static str,
}

/// A text, with what a parser must make of it.
pub struct Sample {
    pub text: String,
    pub mistake: Option<Mistake>,
    /// The tree and the actions in order, as an [`Observation`] has them.
    tree: String,
    log: Vec<String>,
}

impl Sample {
    pub fn new(seed: u64) -> Self {
        let mut random = Random(seed);
        let breaks = *random.pick(&[&["\n"][..], &["\r\n"], &["\r"], &["\n", "\r\n", "\r"]]);
        let text = if random.one_in(8) { "\u{feff}" } else { "" }.to_owned();
        let mut writer = Writer {
            has_mistake: random.one_in(2),
            random,
            breaks,
            line: 1,
            line_start: text.len(),
            last_end: 0,
            sample: Self { text, mistake: None, tree: String::new(), log: Vec::new() },
        };
        let is_cut_off = writer.random.one_in(3);
        let (start, statements) = writer.block(&[""], is_cut_off);
        if !is_cut_off {
            writer.empty_lines();
            writer.blanks();
            writer.comment();
        }
        writer.act("all", start);
        Self { tree: list(statements), ..writer.sample }
    }

    /// Whether a parser was right to do what was `found`.
    pub fn check(&self, found: &Observation) -> Result<(), String> {
        let Some(Mistake { offset, line, column, words }) = &self.mistake else {
            same("the tree", &found.tree, &self.tree)?;
            return same("the actions", &found.log, &self.log.join(" "));
        };
        let place = found.tree.split(", expected").next().unwrap_or_default();
        same("the error", place, &format!("error at {offset}"))?;
        let wanted = format!("{line}:{column}: {words}");
        let message = found.details.split_once('"').map_or("", |(_, message)| message);
        same("the message", message.get(..wanted.len()).unwrap_or(message), &wanted)
    }
}

struct Writer {
    random: Random,
    /// The line breaks to choose from.
    breaks: &'static [&'static str],
    /// Whether the text is to get a mistake, if a place for one comes.
    has_mistake: bool,
    /// The number of the line that is being written, from 1, and its offset.
    line: usize,
    line_start: usize,
    /// The end of the last token, which is a line break between two statements.
    last_end: usize,
    sample: Sample,
}

impl Writer {
    /// Writes some statements at the last of the `open` indentations, the last one without its line
    /// break if the text `is_cut_off` there. Gives their start and their nodes.
    fn block(&mut self, open: &[&str], is_cut_off: bool) -> (usize, Vec<String>) {
        let (own, count) = (open[open.len() - 1], 1 + self.random.below(3));
        let (mut starts, mut nodes, mut is_after_block) = (Vec::new(), Vec::new(), false);
        for number in 0..count {
            let is_wrong =
                self.has_mistake && self.sample.mistake.is_none() && self.random.one_in(4);
            // No block is indented by one space more than the block around it.
            let (indentation, words) = match is_wrong {
                false => (own.to_owned(), None),
                true if self.random.one_in(4) => (own.to_owned(), Some("expected `(`")),
                true if number == 0 && open.len() > 1 => {
                    let outer = *self.random.pick(&open[..open.len() - 1]);
                    (outer.to_owned(), Some("expected an indented block"))
                }
                true if is_after_block => (format!("{own} "), Some("this line's indentation")),
                true => (format!("{own} "), Some("unexpected indentation")),
            };
            self.empty_lines();
            self.write(&indentation);
            let is_bare = !self.random.one_in(3);
            if !is_bare {
                self.inside_line();
            }
            let start = self.at();
            if let Some(words) = words {
                let column = start - self.line_start + 1;
                self.sample.mistake =
                    Some(Mistake { offset: start, line: self.line, column, words });
                self.write(if words == "expected `(`" { "?" } else { "" });
            }
            is_after_block = open.len() < 5 && self.random.one_in(3);
            let is_last = is_cut_off && number + 1 == count;
            let children = match is_after_block {
                true => self.conditional(open, is_last),
                false => self.simple(is_bare, is_last),
            };
            self.act(if is_after_block { "if" } else { "line" }, start);
            nodes.push(format!("s{}({})", Span::new(start, self.last_end).show(), list(children)));
            starts.push(start);
        }
        (starts[0], nodes)
    }

    /// Writes an `if` with its block, and gives its children.
    fn conditional(&mut self, open: &[&str], is_cut_off: bool) -> Vec<String> {
        let mut children = vec![self.token("if", "if")];
        self.write(" ");
        self.gap(false);
        self.expression(0, false, &mut children);
        self.gap(false);
        children.extend([self.token(":", ":"), self.end_line(false), "IN@".to_owned()]);
        let inner =
            open[open.len() - 1].to_owned() + *self.random.pick(&["  ", "    ", "\t", " \t"]);
        children.extend(self.block(&[open, &[&inner]].concat(), is_cut_off).1);
        children.push("DE@".to_owned());
        children
    }

    /// Writes a statement of one line, and gives its children. It `is_bare` if only its
    /// indentation is before it.
    fn simple(&mut self, is_bare: bool, is_cut_off: bool) -> Vec<String> {
        let mut children = Vec::new();
        self.expression(0, is_bare, &mut children);
        if self.random.one_in(3) {
            self.gap(false);
            children.push(self.token("=", "="));
            self.gap(false);
            self.expression(0, false, &mut children);
        }
        children.push(self.end_line(is_cut_off));
        children
    }

    /// Writes an expression inside so many brackets, and adds its `tokens`.
    fn expression(&mut self, depth: usize, is_bare: bool, tokens: &mut Vec<String>) {
        match self.random.below(4) {
            0 if depth < 2 => {
                tokens.push(self.token("(", "("));
                for _ in 0..self.random.below(3) {
                    self.gap(true);
                    self.expression(depth + 1, false, tokens);
                    self.write(" ");
                }
                self.gap(true);
                tokens.push(self.token(")", ")"));
            }
            // Any blanks but those of the indentation would be part of this token.
            1 if is_bare || !self.sample.text.ends_with([' ', '\t']) => {
                let start = self.at();
                self.lines_between("'", "'");
                self.last_end = self.at();
                tokens.push(format!("TEXT{}", Span::new(start, self.last_end).show()));
            }
            _ => tokens.push(self.token("N", "ab")),
        }
    }

    /// Writes the rest of a line, and gives its `NL`.
    fn end_line(&mut self, is_cut_off: bool) -> String {
        self.gap(false);
        self.comment();
        let start = self.at();
        if !is_cut_off {
            self.line_break();
        }
        self.last_end = self.at();
        format!("NL{}", Span::new(start, self.last_end).show())
    }

    /// Writes the skipped text between two tokens of one line.
    fn gap(&mut self, is_in_brackets: bool) {
        self.blanks();
        if self.random.one_in(6) {
            self.inside_line();
        }
        if is_in_brackets && self.random.one_in(2) {
            self.comment();
            self.line_break();
            self.blanks();
        }
    }

    /// Writes a block comment or joins two lines, and then some blanks.
    fn inside_line(&mut self) {
        if self.random.one_in(2) {
            self.lines_between("/*", "*/");
        } else {
            self.write("\\");
            self.line_break();
        }
        self.blanks();
    }

    /// Writes a few lines that have no token.
    fn empty_lines(&mut self) {
        while self.random.one_in(3) {
            self.blanks();
            if self.random.one_in(4) {
                self.inside_line();
            }
            self.comment();
            self.line_break();
        }
    }

    fn lines_between(&mut self, opening: &str, closing: &str) {
        self.write(opening);
        for _ in 0..self.random.below(3) {
            self.line_break();
            let body = *self.random.pick(&["", "x", "  x "]);
            self.write(body);
        }
        self.write(closing);
    }

    fn comment(&mut self) {
        let comment = *self.random.pick(&["", "", "#", "# if (a: \\"]);
        self.write(comment);
    }

    fn blanks(&mut self) {
        let blanks = *self.random.pick(&["", "", " ", "   ", "\t"]);
        self.write(blanks);
    }

    fn line_break(&mut self) {
        // An LF directly after a CR would be part of that line break.
        let chosen = *self.random.pick(self.breaks);
        self.write(if chosen == "\n" && self.sample.text.ends_with('\r') {
            "\r\n"
        } else {
            chosen
        });
        (self.line, self.line_start) = (self.line + 1, self.at());
    }

    /// Writes a token, and gives its leaf.
    fn token(&mut self, name: &str, text: &str) -> String {
        let start = self.at();
        self.write(text);
        self.last_end = self.at();
        format!("{name}{}", Span::new(start, self.last_end).show())
    }

    /// Notes the action of a rule that reaches from `start` to the last token.
    fn act(&mut self, label: &str, start: usize) {
        self.sample.log.push(format!("{label}{}()", Span::new(start, self.last_end).show()));
    }

    fn write(&mut self, text: &str) {
        self.sample.text += text;
    }

    fn at(&self) -> usize {
        self.sample.text.len()
    }
}

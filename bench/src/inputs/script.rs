//! Programs that look like real ones: indented, commented, and mostly of short expressions.

use fastrand::Rng;

use super::words::{name, pick, sentence, word};

const COMPARISONS: [&str; 8] = ["==", "==", "!=", "<", "<", "<=", ">", ">="];
const ARITHMETIC: [&str; 16] =
    ["+", "+", "+", "+", "-", "-", "-", "*", "*", "/", "%", "**", "&", "|", "<<", ">>"];

/// How deep blocks nest.
const MAX_DEPTH: usize = 4;

/// From a seed, a program of at least so many bytes.
pub fn program(seed: u64, bytes: usize) -> String {
    let mut writer = Writer { random: Rng::with_seed(seed), text: String::new(), depth: 0 };
    while writer.text.len() < bytes {
        writer.item();
        writer.text.push('\n');
    }
    writer.text
}

struct Writer {
    random: Rng,
    text: String,
    depth: usize,
}

impl Writer {
    fn line(&mut self, line: &str) {
        self.text += &"    ".repeat(self.depth);
        self.text += line;
        self.text.push('\n');
    }

    /// Writes `head {` and some statements, and leaves the closing brace to the caller.
    fn open(&mut self, head: &str) {
        self.line(&format!("{head} {{"));
        self.depth += 1;
        let most = if self.depth == 1 { 9 } else { 3 };
        for _ in 0..self.random.usize(1..=most) {
            self.statement();
        }
        if self.random.u8(..3) == 0 {
            let exit = exit(&mut self.random);
            self.line(&exit);
        }
        self.depth -= 1;
    }

    fn item(&mut self) {
        let r = &mut self.random;
        let line = match r.u8(..12) {
            0 => format!("import {}.{};", word(r), word(r)),
            1 => format!("import {}.{} as {};", word(r), word(r), name(r)),
            2 => format!("const {} = {};", name(r).to_uppercase(), expr(r, 1)),
            3 => format!("struct {} {{ {} }}", word(r), commas(r, 6, name)),
            _ => return self.function(),
        };
        self.line(&line);
    }

    fn function(&mut self) {
        let r = &mut self.random;
        let head = format!("fn {}_{}({})", word(r), word(r), commas(r, 4, name));
        if r.bool() {
            let comment = format!("/*\n * {}.\n * {}.\n */", sentence(r, 12), sentence(r, 8));
            self.line(&comment);
        }
        self.open(&head);
        self.line("}");
    }

    fn statement(&mut self) {
        let r = &mut self.random;
        let line = match r.u8(..20) {
            0..=5 if self.depth < MAX_DEPTH => return self.compound(),
            6 | 7 => format!("// {}", sentence(r, 10)),
            8..=10 => format!("{} = {};", place(r, 1), expr(r, 2)),
            11..=13 => format!("{};", call(r, 2)),
            _ => format!("let {} = {};", name(r), expr(r, 2)),
        };
        self.line(&line);
    }

    fn compound(&mut self) {
        let r = &mut self.random;
        let mut heads = Vec::new();
        match r.u8(..10) {
            0 => heads.extend(["try".to_owned(), format!("}} catch {}", name(r))]),
            1 => heads.push(format!("while {}", condition(r))),
            2..=4 => heads.push(format!("for {} in {}", name(r), place(r, 1))),
            _ => {
                heads.push(format!("if {}", condition(r)));
                while r.u8(..5) == 0 {
                    heads.push(format!("}} elif {}", condition(r)));
                }
                heads.extend((r.u8(..3) == 0).then(|| "} else".to_owned()));
            }
        }
        for head in heads {
            self.open(&head);
        }
        self.line("}");
    }
}

fn exit(r: &mut Rng) -> String {
    match r.u8(..6) {
        0 | 1 => pick(r, &["break;", "continue;", "return;"]).to_owned(),
        2 => format!("throw {};", string(r)),
        _ => format!("return {};", expr(r, 1)),
    }
}

fn condition(r: &mut Rng) -> String {
    let first = match r.u8(..6) {
        0 => format!("not {}", place(r, 0)),
        1 => call(r, 1),
        _ => format!("{} {} {}", place(r, 1), pick(r, &COMPARISONS), expr(r, 0)),
    };
    match r.u8(..4) {
        0 => format!("{first} {} {}", pick(r, &["and", "or"]), condition(r)),
        _ => first,
    }
}

/// `depth` is how many more brackets may open.
fn expr(r: &mut Rng, depth: u8) -> String {
    let mut text = operand(r, depth);
    while r.u8(..4) == 0 {
        text += &format!(" {} {}", pick(r, &ARITHMETIC), operand(r, depth));
    }
    text
}

fn operand(r: &mut Rng, depth: u8) -> String {
    match r.u8(..24) {
        0..=3 if depth > 0 => call(r, depth),
        4 if depth > 0 => format!("({} + {})", place(r, 0), expr(r, depth - 1)),
        5 if depth > 0 => format!("[{}]", commas(r, 4, |r| expr(r, depth - 1))),
        6..=8 => r.u8(..).to_string(),
        9 => format!("{}.{}", r.u8(..10), r.u8(..)),
        10 | 11 => string(r),
        12 | 13 => pick(r, &["true", "false", "null"]).to_owned(),
        14 => format!("-{}", name(r)),
        _ => place(r, depth),
    }
}

fn place(r: &mut Rng, depth: u8) -> String {
    match r.u8(..10) {
        0 | 1 => format!("{}.{}", name(r), word(r)),
        2 if depth > 0 => format!("{}[{}]", name(r), expr(r, depth - 1)),
        _ => name(r),
    }
}

fn call(r: &mut Rng, depth: u8) -> String {
    format!("{}({})", place(r, 0), commas(r, 3, |r| expr(r, depth - 1)))
}

fn string(r: &mut Rng) -> String {
    let ending = pick(r, &["", "", "", ": ", r"\n", r#" \"%s\""#]);
    format!("\"{}{ending}\"", sentence(r, 5))
}

fn commas(r: &mut Rng, most: usize, item: impl Fn(&mut Rng) -> String) -> String {
    let items: Vec<_> = (0..r.usize(..=most)).map(|_| item(r)).collect();
    items.join(", ")
}

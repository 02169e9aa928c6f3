//! Random token sets, and the plain longest match that every scanner must agree with.

use ll1_grammar::Analysed;
use ll1_grammar::lexer::hir::{Class, Hir, HirKind};
use regex_automata::hybrid::dfa::{Cache, DFA};
use regex_automata::util::syntax;
use regex_automata::{Anchored, Input, MatchKind};

use crate::observe::{FIELD, RECORD};
use crate::random::Random;

const LITERALS: &str = "if in int i else elseif If é naïve straße a ab abc _ k0 = == ==>> > >= - -- -> \
    . .. ... / * ( ) { } , \" ' # € 0 x1 a_rather_long_keyword a_rather_long_keyworb <<<<<<<<<<<<<<<<<=";
const PATTERNS: [&str; 27] = [
    r"[a-z]+",
    r"[a-zA-Z_][a-zA-Z0-9_]*",
    r"[A-Z][a-z]*",
    r"[\p{XID_Start}_]\p{XID_Continue}*",
    r"\p{Greek}+",
    r"[0-9]+",
    r"[0-9]+(\.[0-9]+)?([eE][+-]?[0-9]+)?",
    r"-?(0|[1-9][0-9]*)(\.[0-9]+)?",
    r"0x[0-9a-fA-F]+",
    r"\d{2,4}",
    r#""[^"]*""#,
    r#""([^"\\\n]|\\.)*""#,
    r#""([^"\\\x00-\x1f]|\\["\\nt]|\\u[0-9a-f]{4})*""#,
    r"'([^']|'')*'",
    r"'[^'\\]'",
    r"a*b",
    r"(ab)+c",
    r"<[^>]*>",
    r"[^\x00-\x7f]+",
    r"[^ ,\n]+",
    r#"[^"{}\\]+"#,
    r"(?i)select|k+",
    r"\n",
    r"\r?\n[ \t]*",
    r" +x",
    r"[!-/:-@]+",
    r".",
];
const SKIPS: [&str; 10] = [
    r"\s+",
    r"[ \t\r\n]+",
    r"[ \t]+",
    r" ",
    r"[ ,]+",
    r"//[^\n]*",
    r"#.*\n",
    r"/\*([^*]|\*+[^*/])*\*+/",
    r"( |--[^\n]*)+",
    r"\\\n",
];
const ATOMS: [&str; 12] =
    ["a", "b", "0", "é", "=", " ", "[ab]", "[a-f0-9]", "[^a]", "[^b\\n]", "[α-ω😀]", "[ -~]"];
const NOISE: [&str; 12] =
    [" ", " ", "\n", "\t", "a", "0", "\"", "\\", "\0", "\u{a0}", "😀", "\u{feff}"];

struct Rule {
    /// `None` for a skip.
    name: Option<String>,
    is_literal: bool,
    pattern: String,
    mode: usize,
    change: &'static str,
}

/// There are two modes; the second is called `inner`.
pub struct TokenSet {
    rules: Vec<Rule>,
    ignore_case: bool,
    no_skip: bool,
    has_guard: bool,
}

/// A token's name, and where it starts and ends.
pub type Lexeme<'a> = (&'a str, usize, usize);

impl TokenSet {
    /// Adds random rules, and keeps those that the generator accepts.
    pub fn new(seed: u64) -> Self {
        let random = &mut Random(seed);
        let (ignore_case, no_skip, has_guard) =
            (random.one_in(4), random.one_in(8), random.one_in(4));
        let mut set = Self { rules: Vec::new(), ignore_case, no_skip, has_guard };
        set.rules.push(set.literal(";"));
        if random.one_in(4) {
            set.rules.push(Rule { change: " push(inner)", ..set.literal("`") });
            set.rules.push(Rule { mode: 1, change: " pop", ..pattern(Some("END".into()), "[`}]") });
        }
        let modes = set.rules.len().min(2);
        for number in 0..3 + random.below(20) {
            let (name, mode) = (Some(format!("T{number}")), random.below(modes));
            let change = *random.pick(&["", "", "", "", " push(inner)", " pop"][..4 + 2 * mode]);
            set.rules.push(match random.below(8) {
                0 => Rule { mode, ..pattern(None, random.pick::<&str>(&SKIPS)) },
                1 | 2 => Rule { mode, change, ..pattern(name, random.pick::<&str>(&PATTERNS)) },
                3 => Rule { mode, change, ..pattern(name, &regex(random, 2)) },
                _ => set.literal(random.pick::<&str>(&Vec::from_iter(LITERALS.split(' ')))),
            });
            if !Analysed::new(&set.grammar()).is_sound() {
                set.rules.pop();
            }
        }
        set
    }

    fn literal(&self, text: &str) -> Rule {
        let cases = text.chars().map(|c| match (self.ignore_case, c.is_ascii()) {
            (true, true) => format!("(?i-u:\\x{:02x})", u32::from(c)),
            (true, false) => format!("(?i:{c})"),
            (false, _) => format!("\\x{{{:x}}}", u32::from(c)),
        });
        Rule { is_literal: true, ..pattern(Some(text.to_owned()), &cases.collect::<String>()) }
    }

    /// A grammar that takes any row of the tokens, and logs each with its span.
    pub fn grammar(&self) -> String {
        let (mut modes, mut alternatives) = ([String::new(), String::new()], Vec::new());
        for Rule { name, is_literal, pattern, mode, change } in &self.rules {
            let Some(name) = name else {
                modes[*mode] += &format!("skip {pattern:?};\n");
                continue;
            };
            let symbol = if *is_literal { format!("{name:?}") } else { name.clone() };
            modes[*mode] += &match (is_literal, change.is_empty()) {
                (true, true) => String::new(),
                (true, false) => format!("token {symbol}{change};\n"),
                (false, _) => format!("token {symbol} = {pattern:?}{change};\n"),
            };
            let action = format!(
                "{{ assert_eq!(text.len(), span.end - span.start); act({name:?}, Some(span), &[]) }}"
            );
            alternatives.push(format!("text:{symbol} {action}"));
            if self.has_guard {
                alternatives.push(format!("&({symbol} \";\" {symbol}) text:{symbol} {action}"));
            }
        }
        let [main, inner] = modes;
        let inner = if inner.is_empty() { inner } else { format!("mode inner {{\n{inner}}}\n") };
        let case = if self.ignore_case { "#![ignore_case]\n" } else { "" };
        let skip = if self.no_skip { "#![no_skip]\n" } else { "" };
        let alternatives = alternatives.join("\n  | ");
        format!(
            "{case}{skip}{main}{inner}all: () -> one*;\n#[transparent] one: () -> {alternatives};\n"
        )
    }

    /// For each rule, matches of every length up to three vectors' worth, at the end of the input
    /// and before more; then random rows of matches, some of them damaged.
    pub fn inputs(&self, seed: u64) -> Vec<String> {
        let (mut inputs, random) = (Vec::new(), &mut Random(!seed));
        let hirs: Vec<Hir> =
            self.rules.iter().map(|rule| syntax::parse(&rule.pattern).unwrap()).collect();
        let piece = |random: &mut Random| match (random.below(8), *random.pick(&[1, 3, 3, 40])) {
            (0, _) => (*random.pick(&NOISE)).to_owned(),
            (_, most) => sample(random.pick(&hirs), random.below(most), random),
        };
        for (hir, rule) in hirs.iter().zip(&self.rules) {
            let opener = if rule.mode == 1 { "`" } else { "" };
            for length in 0..if rule.is_literal { 18 } else { 50 } {
                let pad = ";".repeat(if rule.is_literal { length } else { random.below(17) });
                let text = pad + opener + &sample(hir, length, random);
                let tail = piece(random) + &";".repeat(random.below(2) * 20);
                inputs.extend([text.clone() + &tail, text]);
            }
        }
        inputs.extend((0..50).map(|length| format!(";{0};{0}", " ".repeat(length))));
        for _ in 0..200 {
            let mut row: Vec<char> = random.list(1..12, piece).concat().chars().collect();
            match random.below(4) {
                0 => row.truncate(random.below(row.len() + 1)),
                1 => row.retain(|_| !random.one_in(20)),
                _ => {}
            }
            inputs.push(String::from_iter(row));
        }
        inputs
    }

    /// The reference lexer. It gives the tokens, and the place where it got stuck, if it did.
    pub fn lexer<'a>(&'a self) -> impl FnMut(&str) -> (Vec<Lexeme<'a>>, Option<usize>) {
        let automaton = |rule: &'a Rule| {
            let config = DFA::config().match_kind(MatchKind::All);
            let dfa = DFA::builder().configure(config).build(&rule.pattern).unwrap();
            (rule, dfa.create_cache(), dfa)
        };
        let mut automata: Vec<(&Rule, Cache, DFA)> = self.rules.iter().map(automaton).collect();
        // `max_by_key` takes the last of equals, which must be a literal or the earliest pattern.
        automata.sort_by_key(|(rule, ..)| !rule.is_literal);
        automata.reverse();
        let skips_blanks =
            !self.no_skip && !self.rules.iter().any(|r| r.name.is_none() && r.mode == 0);
        move |text| {
            let (mut tokens, mut depth) = (Vec::new(), 0);
            let mut at = if text.starts_with('\u{feff}') { 3 } else { 0 };
            while let Some(first) = text[at..].chars().next() {
                let search = Input::new(text).range(at..).anchored(Anchored::Yes);
                let active = automata.iter_mut().filter(|(rule, ..)| rule.mode == depth.min(1));
                let matches = active.filter_map(|(rule, cache, dfa)| {
                    Some((*rule, dfa.try_search_fwd(cache, &search).unwrap()?.offset()))
                });
                match matches.max_by_key(|&(_, end)| end) {
                    Some((rule, end)) => {
                        tokens.extend(rule.name.as_deref().map(|name| (name, at, end)));
                        depth += usize::from(rule.change.contains("push"));
                        depth -= usize::from(rule.change.contains("pop"));
                        at = end;
                    }
                    None if skips_blanks && depth == 0 && first.is_whitespace() => {
                        at += first.len_utf8()
                    }
                    None => return (tokens, Some(at)),
                }
            }
            (tokens, None)
        }
    }
}

fn pattern(name: Option<String>, pattern: &str) -> Rule {
    Rule { name, is_literal: false, pattern: pattern.to_owned(), mode: 0, change: "" }
}

fn regex(random: &mut Random, depth: usize) -> String {
    let part = |random: &mut Random| {
        let atom = match depth > 0 && random.one_in(4) {
            true => format!("({})", random.list(1..3, |random| regex(random, depth - 1)).join("|")),
            false => (*random.pick(&ATOMS)).to_owned(),
        };
        atom + *random.pick(&["", "", "", "*", "+", "?", "{2}"])
    };
    random.list(1..4, part).concat()
}

/// A match of `hir`, in which repetitions go round about `length` times.
fn sample(hir: &Hir, length: usize, random: &mut Random) -> String {
    match hir.kind() {
        HirKind::Literal(literal) => String::from_utf8(literal.0.to_vec()).unwrap(),
        HirKind::Class(class) => {
            let class = match class {
                Class::Unicode(class) => class.clone(),
                Class::Bytes(class) => class.to_unicode_class().unwrap(),
            };
            // Mostly ASCII, which has the fast paths, and often the edge of a range.
            let ascii = class.ranges().partition_point(|range| range.start().is_ascii());
            let is_any = ascii == 0 || random.one_in(16);
            let range =
                random.pick(&class.ranges()[..if is_any { class.ranges().len() } else { ascii }]);
            let last = if is_any { range.end() } else { range.end().min('\x7f') };
            let inner = (range.start()..=last).nth(random.below(range.len().min(128)));
            let c = *random.pick(&[range.start(), last, inner.unwrap_or(last)]);
            if [FIELD, RECORD].contains(&c) { '\x1d' } else { c }.to_string()
        }
        HirKind::Repetition(repetition) => {
            let most = repetition.max.map_or(length, |max| random.below(max as usize + 1));
            let inner = if repetition.max.is_some() { length } else { 1 };
            (0..most.max(repetition.min as usize))
                .map(|_| sample(&repetition.sub, inner, random))
                .collect()
        }
        HirKind::Alternation(choices) if random.one_in(2) => sample(&choices[0], length, random),
        HirKind::Alternation(choices) => sample(random.pick(choices), length, random),
        kind => kind.subs().iter().map(|part| sample(part, length, random)).collect(),
    }
}

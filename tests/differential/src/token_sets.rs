//! Random token sets, and the plain longest match that every scanner must agree with.

use std::collections::HashMap;

use ll1_grammar::Analysed;
use ll1_grammar::lexer::hir::{Class, Hir, HirKind};
use regex_automata::hybrid::dfa::{Cache, DFA};
use regex_automata::meta::Regex;
use regex_automata::util::syntax;
use regex_automata::{Anchored, Input, MatchKind};

use crate::observe::two_more;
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
/// For these, the first match by the regex crate's order is the one that is meant.
const LAZY: [&str; 9] = [
    r"(?s)/\*.*?\*/",
    r#"(?s)""".*?""""#,
    r#""(\\.|.)*?""#,
    r"'(\\?.)+?'",
    r"<.+?>",
    r"(?s)a.*?aba",
    r"=[^\n]*?0[0-9]*",
    r"\(.*?,.*?\)",
    r"(?U)#.{1,9}#",
];
const PEEKS: [&str; 5] = [r"\.", "[a-z]", r"\n", "[^ ]", "[é0-9]"];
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
    /// One character, and whether it must come next or must not.
    peek: Option<(&'static str, bool)>,
    is_fragment: bool,
    /// Whether it is soft, and can only come after `;`.
    is_soft: bool,
    /// Whether [`two_more`] finds its end, in a grammar that is compiled.
    has_with: bool,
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
            let change = *random
                .pick(&["", "", "", "", " push(inner)", " pop", " switch(main)"][..4 + 3 * mode]);
            let rule = match random.below(9) {
                8 => Rule {
                    mode,
                    ..pattern(name.filter(|_| random.one_in(2)), random.pick::<&str>(&LAZY))
                },
                0 => Rule { mode, ..pattern(None, random.pick::<&str>(&SKIPS)) },
                1 | 2 => Rule { mode, change, ..pattern(name, random.pick::<&str>(&PATTERNS)) },
                3 => Rule { mode, change, ..pattern(name, &regex(random, 2)) },
                _ => set.literal(random.pick::<&str>(&Vec::from_iter(LITERALS.split(' ')))),
            };
            let may_peek = !rule.is_literal && !LAZY.contains(&&*rule.pattern);
            let peek =
                (may_peek && random.one_in(4)).then(|| (*random.pick(&PEEKS), random.one_in(2)));
            let is_soft = rule.name.is_some() && rule.mode == 0 && random.one_in(4);
            let has_with = !rule.is_literal && random.one_in(5);
            set.rules.push(Rule { peek, is_fragment: random.one_in(4), is_soft, has_with, ..rule });
            if !Analysed::new(&set.grammar(true)).is_sound() {
                set.rules.pop();
            }
        }
        set
    }

    pub fn has_soft(&self) -> bool {
        self.rules.iter().any(|rule| rule.is_soft)
    }

    pub fn has_modes(&self) -> bool {
        self.rules.iter().any(|rule| rule.mode != 0)
    }

    fn literal(&self, text: &str) -> Rule {
        let cases = text.chars().map(|c| match (self.ignore_case, c.is_ascii()) {
            (true, true) => format!("(?i-u:\\x{:02x})", u32::from(c)),
            (true, false) => format!("(?i:{c})"),
            (false, _) => format!("\\x{{{:x}}}", u32::from(c)),
        });
        Rule { is_literal: true, ..pattern(Some(text.to_owned()), &cases.collect::<String>()) }
    }

    /// A grammar that takes any row of the tokens, and if `is_typed` logs each with its span.
    pub fn grammar(&self, is_typed: bool) -> String {
        let (mut modes, mut alternatives) = ([String::new(), String::new()], Vec::new());
        let (mut head, mut after, unit) =
            (String::new(), Vec::new(), if is_typed { ": ()" } else { "" });
        for (number, rule) in self.rules.iter().enumerate() {
            let Rule { name, is_literal, mode, change, .. } = rule;
            let mut pattern = rule.pattern.clone();
            if rule.is_fragment {
                head += &format!("fragment F{number} = {pattern:?};\n");
                pattern = format!("(?&F{number})");
            }
            if let Some((next, is_wanted)) = rule.peek {
                pattern = format!("(?:{pattern})(?{}{next})", if is_wanted { '=' } else { '!' });
            }
            let with = if is_typed && rule.has_with { " with two_more" } else { "" };
            let Some(name) = name else {
                modes[*mode] += &format!("skip {pattern:?}{with};\n");
                continue;
            };
            let symbol = if *is_literal { format!("{name:?}") } else { name.clone() };
            modes[*mode] += &match (is_literal, change.is_empty()) {
                (true, true) => String::new(),
                (true, false) => format!("token {symbol}{change};\n"),
                (false, _) => format!("token {symbol} = {pattern:?}{with}{change};\n"),
            };
            let action = format!(
                "{{ assert_eq!(text.len(), span.end - span.start); act({name:?}, Some(span), &[]) }}"
            );
            let body = if is_typed { format!("text:{symbol} {action}") } else { symbol.clone() };
            if number == 0 {
                head += &format!("#[transparent] semicolon{unit} -> {body};\n");
            } else if rule.is_soft {
                head += &format!("soft {symbol};\n");
                after.push(body);
            } else {
                alternatives
                    .extend(self.has_guard.then(|| format!("&({symbol} \";\" {symbol}) {body}")));
                alternatives.push(body);
            }
        }
        alternatives.push(format!("semicolon after{}", if is_typed { " { () }" } else { "" }));
        after.push(String::new());
        head += &format!("#[transparent] after{unit} -> {};\n", after.join("\n  | "));
        let [main, inner] = modes;
        let inner = if inner.is_empty() { inner } else { format!("mode inner {{\n{inner}}}\n") };
        let case = if self.ignore_case { "#![ignore_case]\n" } else { "" };
        let skip = if self.no_skip { "#![no_skip]\n" } else { "" };
        let alternatives = alternatives.join("\n  | ");
        format!(
            "{case}{skip}{main}{inner}all{unit} -> one*;\n#[transparent] one{unit} -> {alternatives};\n{head}"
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
            let opener = if rule.mode == 1 { "`" } else { &";"[..usize::from(rule.is_soft)] };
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
    pub fn lexer<'a>(
        &'a self,
        is_typed: bool,
    ) -> impl FnMut(&str) -> (Vec<Lexeme<'a>>, Option<usize>) {
        let automaton = |rule: &'a Rule| {
            let is_lazy = LAZY.contains(&&*rule.pattern);
            let config = DFA::config().match_kind(if is_lazy {
                MatchKind::LeftmostFirst
            } else {
                MatchKind::All
            });
            let dfa = DFA::builder().configure(config).build(&rule.pattern).unwrap();
            (rule, dfa.create_cache(), dfa)
        };
        let mut automata: Vec<(&Rule, Cache, DFA)> = self.rules.iter().map(automaton).collect();
        // `max_by_key` takes the last of equals, which must be a literal or the earliest pattern.
        automata.sort_by_key(|(rule, ..)| !rule.is_literal);
        automata.reverse();
        let skips_blanks =
            !self.no_skip && !self.rules.iter().any(|r| r.name.is_none() && r.mode == 0);
        let peeks: HashMap<&str, Regex> =
            PEEKS.map(|next| (next, Regex::new(&format!("^{next}")).unwrap())).into();
        move |text| {
            let (mut tokens, mut modes): (Vec<Lexeme<'a>>, Vec<usize>) = Default::default();
            let mut at = if text.starts_with('\u{feff}') { 3 } else { 0 };
            while let Some(first) = text[at..].chars().next() {
                let (mode, offers) = (
                    modes.last().copied().unwrap_or(0),
                    tokens.last().is_some_and(|last| last.0 == ";"),
                );
                let active = automata
                    .iter_mut()
                    .filter(|(rule, ..)| rule.mode == mode && (offers || !rule.is_soft));
                let matches = active.filter_map(|(rule, cache, dfa)| {
                    let mut limit = text.len();
                    loop {
                        let search = Input::new(text).range(at..limit).anchored(Anchored::Yes);
                        let end = dfa.try_search_fwd(cache, &search).unwrap()?.offset();
                        if rule.peek.is_none_or(|(next, is_wanted)| {
                            peeks[next].is_match(&text[end..]) == is_wanted
                        }) {
                            return Some((*rule, end));
                        }
                        limit = end - text[..end].chars().next_back()?.len_utf8();
                    }
                });
                match matches.max_by_key(|&(_, end)| end) {
                    Some((rule, mut end)) => {
                        if is_typed && rule.has_with {
                            end += two_more(&text[at..end], &text[end..]);
                        }
                        tokens.extend(rule.name.as_deref().map(|name| (name, at, end)));
                        modes.pop_if(|_| {
                            rule.change.contains("pop") || rule.change.contains("switch")
                        });
                        modes.extend(
                            rule.change
                                .contains('(')
                                .then(|| usize::from(rule.change.contains("inner"))),
                        );
                        at = end;
                    }
                    None if skips_blanks && mode == 0 && first.is_whitespace() => {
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
    Rule {
        name,
        is_literal: false,
        pattern: pattern.to_owned(),
        mode: 0,
        change: "",
        peek: None,
        is_fragment: false,
        is_soft: false,
        has_with: false,
    }
}

/// A pattern over `a`, `b` and `c` with a lazy repetition of anything, between two fixed texts.
pub fn lazy_pattern(random: &mut Random) -> String {
    fn body(random: &mut Random, depth: usize) -> String {
        let part = |random: &mut Random| {
            let atom = match depth > 0 && random.one_in(4) {
                true => body(random, depth - 1),
                false => (*random.pick(&["a", "b", "c", "[ab]", "."])).to_owned(),
            };
            atom + *random.pick(&["", "", "", "", "*", "+", "?", "*?", "??", "{1,2}"])
        };
        // Each alternative takes a character, as engines differ on rounds that match nothing.
        let alternative = |random: &mut Random| {
            let mut parts = random.list(0..3, part);
            parts
                .insert(random.below(parts.len() + 1), (*random.pick(&["a", "b", "."])).to_owned());
            parts.concat()
        };
        format!("(?:{})", random.list(1..4, alternative).join("|"))
    }
    let (times, close) =
        (*random.pick(&["*", "+", "{1,3}", "{2,}"]), *random.pick(&["a", "c", "ab"]));
    format!("a{}{times}?{close}", body(random, 1))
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

//! A grammar as lecture notes have it: among bullets, numbers, prose and LaTeX.
//!
//! This only finds the rules, and gives each a line with `->`. What their words mean is for ll1's
//! own reader of textbook notation, which reports its guesses as always.

use std::collections::HashSet;

use ll1_grammar::Source;
use ll1_grammar::diagnostic::{Diagnostic, apply};
use ll1_grammar::syntax::{self, ARROWS, is_subscript, is_word, pasted};

use super::draft::{Draft, Place};
use super::{latex, markup, tables};
use crate::console::{Console, Failure, Outcome};

/// What is taken for an arrow in a text that has none, best first.
const STAND_INS: [&str; 5] = [":=", "=>", "⇒", ":", "="];
const ANGLES: [(char, char); 2] = [('<', '>'), ('⟨', '⟩')];

pub struct Line {
    pub number: usize,
    pub text: String,
}

struct Rule {
    /// The line of its arrow.
    line: usize,
    head: String,
    body: String,
    /// Whether the next rule starts on the line where this one ends.
    is_followed: bool,
}

#[derive(Default)]
struct Notes {
    rules: Vec<Rule>,
    /// Whether the rules stand in the braces of a set, and how many braces are open inside it.
    in_set: Option<usize>,
    remarks: Vec<(usize, String)>,
}

/// Whether `text`, which is not LaTeX, gives a grammar without errors.
pub fn has_rules(text: &str) -> bool {
    let (rules, _) = tidy(text, false);
    let mut found = Vec::new();
    let draft = Draft::of_plain(&syntax::parse(&rules, &mut found));
    draft.is_some_and(|it| !it.rules.is_empty()) && !found.iter().any(Diagnostic::is_error)
}

pub fn read(source: &Source, is_latex: bool, console: &mut Console) -> Outcome<Draft> {
    let (text, remarks) = tidy(&source.text, is_latex);
    let tidied = Source::new(format!("{} (without its markup)", source.path), &text);
    let place = |line| Place { path: source.path.clone(), line };
    let remarks = remarks.into_iter().map(|(line, remark)| (place(line), remark)).collect();
    Ok(Draft { remarks, ..plain(&tidied, console)? })
}

/// Reads rules in ll1's own notation.
pub fn plain(source: &Source, console: &mut Console) -> Outcome<Draft> {
    let mut found = Vec::new();
    let file = syntax::parse(&source.text, &mut found);
    console.diagnostics(source, &found);
    let path = &source.path;
    match Draft::of_plain(&file) {
        _ if found.iter().any(Diagnostic::is_error) => Err(format!("`{path}` has errors")),
        Some(draft) if draft.rules.is_empty() => Err(format!("no rule was found in `{path}`")),
        Some(draft) if file.attributes.iter().all(|it| it.name.text == "notation") => Ok(draft),
        _ => Err(format!("`{path}` is an ll1 grammar already")),
    }
    .map_err(Failure::mistake)
}

/// The rules, one a line, and what was left out.
fn tidy(text: &str, is_latex: bool) -> (String, Vec<(usize, String)>) {
    let (text, cells) = tables::flatten(text);
    let text = markup::strip(&text);
    let latex::Plain { mut lines, words, mut remarks } = match is_latex {
        true => latex::plain(&text),
        false => {
            let lines =
                text.lines().zip(1..).map(|(text, number)| Line { number, text: text.to_owned() });
            latex::Plain { lines: lines.collect(), ..latex::Plain::default() }
        }
    };
    remarks.extend(cells);
    remarks.extend(strip_sets(&mut lines));
    let (mut notes, stand_in) = (Notes { remarks, ..Notes::default() }, stand_in(&lines));
    lines.iter().for_each(|line| notes.line(line, stand_in));
    let Notes { mut rules, mut remarks, .. } = notes;
    strip_ends(&mut rules);
    remarks.extend(strip_commas(&mut rules));
    let heads: HashSet<&str> =
        rules.iter().map(|rule| rule.head.trim_matches(['<', '>'])).collect();
    let are_letters = rules.iter().all(|rule| letter_len(&rule.head) == rule.head.len());
    let are_bracketed = rules.iter().any(|rule| rule.head.starts_with('<'));
    let (mut tidied, mut doubted) = (String::new(), HashSet::new());
    for rule in &rules {
        let mut body =
            if are_bracketed { close_angles(&rule.body, &heads) } else { rule.body.clone() };
        if is_latex && are_letters {
            body = spread(&body, &heads, &words);
            let doubts = body.split_whitespace().filter(|word| may_be_letters(word, &words));
            for word in doubts.filter(|&word| doubted.insert(word.to_owned())) {
                let remark = format!(
                    "`{word}` is read as one terminal; for a symbol from each letter, put spaces between them"
                );
                remarks.push((rule.line, remark));
            }
        }
        let lines = body.lines().map(|line| Vec::from_iter(line.split_whitespace()).join(" "));
        tidied += &format!("{} -> {}\n", rule.head, Vec::from_iter(lines).join("\n    "));
    }
    remarks.sort_by_key(|remark| remark.0);
    (tidied, remarks)
}

/// Whether it is only a guess that `symbol` is one word. It is none if it is both a likely word and
/// one of the `words` that have a font of their own.
fn may_be_letters(symbol: &str, words: &HashSet<String>) -> bool {
    let is_sure = ["id", "num"].contains(&symbol)
        || words.contains(symbol) && is_word(&symbol.to_lowercase());
    !is_sure && symbol.chars().all(char::is_alphanumeric) && letter_len(symbol) < symbol.len()
}

/// Removes the sets that stand beside the rules, of which each may have a FIRST, a FOLLOW and a PREDICT.
fn strip_sets(lines: &mut [Line]) -> Option<(usize, String)> {
    let mut text: String = lines.iter().flat_map(|line| [&line.text, "\n"]).collect();
    for _ in 0..3 {
        let sets = pasted::sets_beside_rules(&text);
        text = apply(&text, &sets.into_iter().map(|set| (set, String::new())).collect());
    }
    let mut first = None;
    for (line, stripped) in
        lines.iter_mut().zip(text.split('\n')).filter(|(line, new)| line.text != *new)
    {
        first.get_or_insert(line.number);
        stripped.clone_into(&mut line.text);
    }
    Some((first?, "the set beside each rule is left out".to_owned()))
}

/// What follows the heads, if no line has a real arrow. With quotes, `=` is Wirth's or pest's.
fn stand_in(lines: &[Line]) -> Option<&'static str> {
    if lines.iter().any(|line| next_arrow(&line.text, None).is_some()) {
        return None;
    }
    let is_foreign =
        |line: &Line| line.text.contains(['"', '~']) || line.text.starts_with("grammar");
    STAND_INS.into_iter().filter(|&it| it == ":" || !lines.iter().any(is_foreign)).find(|arrow| {
        let heads = |line: &Line| {
            line.text.split_once(arrow).is_some_and(|(head, _)| {
                head_start(head).is_some_and(|at| !head[..at].contains(char::is_alphabetic))
            })
        };
        lines.iter().find(|line| line.text.contains([':', '=', '⇒'])).is_some_and(heads)
    })
}

/// The place and length of the first arrow.
fn next_arrow(text: &str, stand_in: Option<&str>) -> Option<(usize, usize)> {
    text.char_indices().find_map(|(at, _)| {
        let arrow =
            ARROWS.into_iter().chain(stand_in).find(|arrow| text[at..].starts_with(arrow))?;
        Some((at, arrow.len()))
    })
}

/// Where the name starts that ends `before`.
fn head_start(before: &str) -> Option<usize> {
    let before = before.trim_end();
    let is_inside = |c: char| c.is_alphanumeric() || "_-'’′".contains(c);
    if let Some((open, _)) = ANGLES.into_iter().find(|pair| before.ends_with(pair.1)) {
        return before.rfind(open);
    }
    let name = &before[before.trim_end_matches(is_inside).len()..];
    name.find(char::is_alphabetic).map(|at| before.len() - name.len() + at)
}

impl Notes {
    fn line(&mut self, line: &Line, stand_in: Option<&str>) {
        let (mut rest, mut is_first) = (line.text.trim(), true);
        // A stand-in is also a fair terminal, so it starts a rule only where one can have ended.
        let mut from = 0;
        while let Some((at, len)) =
            next_arrow(&rest[from..], stand_in).map(|it| (from + it.0, it.1))
        {
            let head = head_start(&rest[from..at]).map(|start| from + start).filter(|&start| {
                let before = rest[..start].trim_end();
                stand_in.is_none() || before.ends_with(';') || is_first && !before.contains('|')
            });
            let Some(start) = head else {
                from = at + len;
                continue;
            };
            match is_first && !rest.starts_with('|') {
                true => self.leave_out(&rest[..start], line.number),
                false => self.extend(&rest[..start], is_first, true),
            }
            let head = rest[start..at].trim_end().replace(['’', '′'], "'");
            let head = match head.strip_prefix(ANGLES.map(|pair| pair.0)) {
                Some(inner) => {
                    format!("<{}>", inner.trim_end_matches(ANGLES.map(|it| it.1)).trim())
                }
                None => head,
            };
            self.rules.push(Rule {
                line: line.number,
                head,
                body: String::new(),
                is_followed: false,
            });
            (rest, is_first, from) = (&rest[at + len..], false, 0);
        }
        if is_first && !self.continues(rest) {
            self.leave_out(rest, line.number);
        } else {
            let prose = [" where ", " with start", " is the start"]
                .iter()
                .filter_map(|it| rest.find(it))
                .min();
            let is_prose = |&at: &usize| rest[..at].trim_end().ends_with([',', '.', '}']);
            let (body, prose) = rest.split_at(prose.filter(is_prose).unwrap_or(rest.len()));
            let body =
                if prose.is_empty() { body } else { body.trim_end().trim_end_matches([',', '.']) };
            self.extend(body, is_first, false);
            self.leave_out(prose, line.number);
        }
    }

    /// Whether a line with no head belongs to the rule above, rather than to the text around.
    fn continues(&self, line: &str) -> bool {
        let Some(last) = self.rules.last().map(|rule| rule.body.trim_end()) else { return false };
        line.starts_with(['|', '∣', ';', '}'])
            || ARROWS.iter().any(|arrow| line.starts_with(arrow))
            || last.ends_with('|') && line.split_whitespace().count() < 8 && !line.ends_with(':')
    }

    /// Adds `text` to the last rule, as far as the set of rules goes.
    fn extend(&mut self, text: &str, is_new_line: bool, is_followed: bool) {
        let mut end = text.len();
        for (at, c) in text.char_indices() {
            match (c, &mut self.in_set) {
                ('{', Some(depth)) => *depth += 1,
                ('}', Some(0)) => (end, self.in_set) = (at, None),
                ('}', Some(depth)) => *depth -= 1,
                _ => {}
            }
        }
        if let Some(rule) = self.rules.last_mut() {
            let text = text[..end].trim_end();
            let text = text.strip_suffix(" and").filter(|_| is_followed).unwrap_or(text);
            rule.body.extend([if is_new_line { "\n" } else { "" }, text]);
            rule.is_followed = is_followed;
        }
    }

    /// Labels and numbers go without a word.
    fn leave_out(&mut self, text: &str, line: usize) {
        if text.matches('{').count() > text.matches('}').count() {
            self.in_set = Some(0);
        }
        let mut words = text.split(|c: char| !c.is_alphabetic());
        if words.any(|word| word.len() > 1 && !word.eq_ignore_ascii_case("rule"))
            || text.contains('|')
        {
            let text = Vec::from_iter(text.split_whitespace()).join(" ");
            self.remarks.push((line, format!("left out, as no part of a rule: {text:?}")));
        }
    }
}

/// Removes the `(1)` that numbers each rule, and the `,` and `.` that make them a sentence.
fn strip_ends(rules: &mut [Rule]) {
    let without_number = |body: &str| {
        let (before, number) = body.trim_end().strip_suffix(')')?.rsplit_once('(')?;
        number.trim().parse::<f32>().is_ok().then_some(before.len())
    };
    if rules.len() > 1 && rules.iter().all(|rule| without_number(&rule.body).is_some()) {
        rules.iter_mut().for_each(|it| it.body.truncate(without_number(&it.body).unwrap_or(0)));
    }
    let without = |rule: &Rule, sign| {
        let before = rule.body.trim_end().strip_suffix(sign)?.trim_end();
        (!before.is_empty() && !before.ends_with('|')).then_some(before.len())
    };
    let is_list =
        rules.len() > 1 && rules.iter().rev().skip(1).all(|it| without(it, ',').is_some());
    for rule in rules.iter_mut().filter(|rule| is_list || rule.is_followed) {
        let end = without(rule, ',').or(without(rule, '.').filter(|_| is_list));
        rule.body.truncate(end.unwrap_or(rule.body.len()));
    }
}

/// Removes each comma that ends a line right after a symbol, as in `S → a | b,`, and then the full stop
/// after the last rule.
fn strip_commas(rules: &mut [Rule]) -> Vec<(usize, String)> {
    fn without_comma(line: &str) -> Option<&str> {
        let is_symbol = |c: char| !c.is_whitespace() && c != '|';
        line.trim_end().strip_suffix(',').filter(|before| before.ends_with(is_symbol))
    }
    let mut remarks = Vec::new();
    for rule in rules.iter_mut().filter(|it| it.body.lines().any(|it| without_comma(it).is_some()))
    {
        let lines = rule.body.lines().map(|line| without_comma(line).unwrap_or(line));
        rule.body = lines.collect::<Vec<_>>().join("\n");
        remarks
            .push((rule.line, format!("the `,` that ends a line of `{}` is left out", rule.head)));
    }
    if let Some(last) = rules.last_mut().filter(|_| !remarks.is_empty()) {
        last.body = last.body.trim_end().trim_end_matches('.').to_owned();
    }
    remarks
}

/// `< noun >` and `⟨ noun ⟩` as `<noun>`, if that is a rule or the brackets can be nothing else.
fn close_angles(body: &str, heads: &HashSet<&str>) -> String {
    let (mut closed, mut rest) = (String::new(), body);
    while let Some(at) = rest.find(ANGLES.map(|pair| pair.0)) {
        let (open, close) = ANGLES[usize::from(!rest[at..].starts_with('<'))];
        let after = &rest[at + open.len_utf8()..];
        let end = after.char_indices().take(100).find(|it| it.1 == close).map(|it| it.0);
        closed += &rest[..at];
        rest = match end.filter(|&end| open != '<' || heads.contains(after[..end].trim())) {
            Some(end) => {
                closed += &format!(" <{}> ", after[..end].trim());
                &after[end + close.len_utf8()..]
            }
            None => {
                closed.push(open);
                after
            }
        };
    }
    closed + rest
}

/// The length of a letter with its subscript and primes.
fn letter_len(text: &str) -> usize {
    let rest = &text[text.chars().next().map_or(0, char::len_utf8)..];
    let index = rest.strip_prefix('_').filter(|index| index.starts_with(char::is_alphanumeric));
    let rest = index.map_or(rest, |index| index.trim_start_matches(char::is_alphanumeric));
    text.len() - rest.trim_start_matches(|c| c == '\'' || is_subscript(c)).len()
}

/// In a formula each letter is a symbol, but for `words` and those that are plainly words too.
fn spread(body: &str, heads: &HashSet<&str>, words: &HashSet<String>) -> String {
    let (mut spread, mut rest, mut is_inside) = (String::new(), body, false);
    while let Some(first) = rest.chars().next() {
        let run = |is_part: fn(char) -> bool| {
            &rest[..rest.len() - rest.trim_start_matches(is_part).len()]
        };
        let (all, small) = if is_inside {
            ("", "")
        } else {
            (run(char::is_alphanumeric), run(char::is_lowercase))
        };
        let is_glued = || all.len() < 5 && all.chars().any(|c| heads.contains(&*c.to_string()));
        let len = match first {
            _ if !first.is_alphanumeric() => first.len_utf8(),
            _ if all.len() > 1 && words.contains(all) && !is_glued() => all.len(),
            _ if small.len() > 1 && is_word(small) => small.len(),
            _ => letter_len(rest),
        };
        let gap = if first.is_alphanumeric() { " " } else { "" };
        spread.extend([gap, &rest[..len], gap]);
        (is_inside, rest) = (first.is_alphanumeric() && !first.is_uppercase(), &rest[len..]);
    }
    spread
}

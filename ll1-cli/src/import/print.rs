//! A draft as text that reads back as the same rules, without any guess.

use std::collections::HashSet;

use ll1_grammar::diagnostic::Code;
use ll1_grammar::syntax;

use super::draft::{Declaration, Draft, Expr, Notes, Rule, Sort};
use crate::format::{WIDTH, format};
use crate::spelling::name;

struct Printer<'a> {
    draft: &'a Draft,
    heads: HashSet<&'a str>,
    is_quoted: bool,
}

/// What [`print()`] gave, as `ll1 fmt` would have it. That is read in the same way, so no trial needs it.
pub fn lay_out(text: String) -> String {
    format(&text).unwrap_or(text)
}

/// As on a slide if that is clear, and otherwise with quotes.
pub fn print(draft: &Draft) -> String {
    let heads: HashSet<&str> = draft.rules.iter().map(|rule| rule.name.as_str()).collect();
    let bare = Printer { draft, heads: heads.clone(), is_quoted: false };
    let quoted = Printer { draft, heads, is_quoted: true };
    let is_plain =
        !draft.is_general && draft.levels.is_empty() && quoted.is_read_from(&bare.text());
    let text = if is_plain { bare.text() } else { quoted.text() };
    let notation = (!is_plain && !is_plainly_ebnf(&text)).then_some(&"notation(ebnf)");
    let attributes = draft.attributes.iter().chain(notation).map(|it| format!("#![{it}]\n"));
    let (gap, attributes) =
        (if draft.is_general { "\n" } else { "" }, String::from_iter(attributes));
    let parts = [comments(&draft.header), attributes, text, comments(&draft.footer)];
    Vec::from_iter(
        parts.iter().filter(|it| !it.is_empty()).map(|it| it.trim_matches('\n').to_owned() + "\n"),
    )
    .join(gap)
}

fn is_plainly_ebnf(text: &str) -> bool {
    let mut found = Vec::new();
    syntax::parse(text, &mut found).notation == syntax::Notation::Ebnf
        && found.iter().all(|it| it.code != Code::GuessedReading)
}

fn comments(lines: &[String]) -> String {
    lines.iter().map(|line| format!("{}\n", line.trim_end())).collect()
}

/// `line` with its comments.
fn noted(line: &str, notes: &Notes) -> String {
    let end = if notes.after.is_empty() {
        "\n".to_owned()
    } else {
        format!(" {}", comments(&notes.after))
    };
    comments(&notes.above) + line + &end
}

fn raw_string(text: &str) -> String {
    let hashes = text.split('"').skip(1).map(|it| it.len() - it.trim_start_matches('#').len() + 1);
    let hashes = "#".repeat(hashes.max().unwrap_or(0));
    format!("r{hashes}\"{text}\"{hashes}")
}

impl Printer<'_> {
    fn text(&self) -> String {
        let mut parts = vec![self.declarations(None)];
        for mode in &self.draft.modes {
            parts.push(format!("mode {mode} {{\n{}}}\n", self.declarations(Some(mode))));
        }
        if !self.draft.soft.is_empty() {
            parts.push(format!("soft {};\n", self.sequence(&self.draft.soft)));
        }
        let levels = self.draft.levels.iter().map(|(fixity, operators)| {
            let fixity = format!("{fixity:?}").to_lowercase();
            format!("{fixity} {};\n", self.sequence(operators))
        });
        parts.extend(
            (!self.draft.levels.is_empty())
                .then(|| format!("precedence {{\n{}}}\n", String::from_iter(levels))),
        );

        let (mut rules, mut was_long) = (String::new(), false);
        for rule in &self.draft.rules {
            let text = self.rule(rule);
            let is_long = text.lines().count() > 1 || text.trim_end().chars().count() > WIDTH;
            rules.extend(
                (self.draft.is_general && !rules.is_empty() && (is_long || was_long))
                    .then_some('\n'),
            );
            (rules, was_long) = (rules + &text, is_long);
        }
        parts.push(rules);
        parts.retain(|part| !part.is_empty());
        parts.join("\n")
    }

    fn declarations(&self, mode: Option<&String>) -> String {
        let used: HashSet<&Expr> = self.draft.rules.iter().flat_map(Rule::exprs).collect();
        let elsewhere = self.draft.tokens.iter().filter(|it| it.mode.is_some());
        let elsewhere: HashSet<_> =
            elsewhere.filter_map(|it| Some(it.literal.as_ref()?.to_lowercase())).collect();
        let mut text = String::new();
        for token in self.draft.tokens.iter().filter(|it| it.mode.as_ref() == mode) {
            let Declaration { name, change, literal, .. } = token;
            let mut notes = token.notes.clone();
            let sort = match token.sort {
                Sort::Token => "token",
                Sort::Skip => "skip",
                Sort::Fragment => "fragment",
            };
            let body = match literal {
                Some(literal) => {
                    let is_telling =
                        !name.is_empty() && !name.trim_matches('_').eq_ignore_ascii_case(literal);
                    notes.after.splice(
                        ..0,
                        (is_telling && notes.after.is_empty()).then(|| format!("// {name}")),
                    );
                    // A rule that uses a literal declares it.
                    let is_idle =
                        change.is_empty() && notes.above.is_empty() && notes.after.is_empty();
                    if is_idle
                        && !elsewhere.contains(&literal.to_lowercase())
                        && used.contains(&Expr::Literal(literal.clone()))
                    {
                        continue;
                    }
                    format!("{literal:?}")
                }
                None if name.is_empty() => raw_string(&token.pattern),
                None => format!("{name} = {}", raw_string(&token.pattern)),
            };
            text.extend((!text.is_empty() && !notes.above.is_empty()).then_some('\n'));
            let line = format!("{sort} {body} {change}").trim_end().to_owned() + ";";
            text += &noted(&line, &notes);
        }
        text
    }

    fn rule(&self, rule: &Rule) -> String {
        let bodies = Vec::from_iter(rule.alternatives.iter().map(|it| self.sequence(it)));
        let (head, end) = (name(&rule.name), if self.is_quoted { ";" } else { "" });
        let before =
            comments(&rule.comments) + if rule.is_transparent { "#[transparent]\n" } else { "" };
        let (none, last) = (Notes::default(), bodies.len().saturating_sub(1));
        let notes = |place: usize| rule.notes.get(place).unwrap_or(&none);
        let is_noted = (0..=last).any(|place| {
            !notes(place).above.is_empty() || last > 0 && !notes(place).after.is_empty()
        });
        if !is_noted {
            return before + &noted(&format!("{head} -> {}{end}", bodies.join(" | ")), notes(0));
        }
        let lines = bodies.iter().enumerate().map(|(place, body)| {
            let (start, end) =
                (if place == 0 { "->" } else { "|" }, if place == last { end } else { "" });
            noted(&format!("{start} {body}{end}"), notes(place))
        });
        format!("{before}{head}\n{}", String::from_iter(lines))
    }

    fn sequence(&self, items: &[Expr]) -> String {
        let items = Vec::from_iter(items.iter().map(|item| self.expr(item)));
        if items.is_empty() { "ε".to_owned() } else { items.join(" ") }
    }

    fn expr(&self, expr: &Expr) -> String {
        match expr {
            Expr::Name(own) if self.heads.contains(own.as_str()) => name(own),
            Expr::Name(text) | Expr::Literal(text) if self.is_quoted => format!("{text:?}"),
            Expr::Name(text) | Expr::Literal(text) => text.clone(),
            Expr::Prec(level) => format!("#[prec({})]", self.expr(level)),
            Expr::RightPrec(level) => format!("#[prec(right = {})]", self.expr(level)),
            Expr::Token(name) => name.clone(),
            Expr::Node(name) => format!("#[node({name})]"),
            Expr::Labelled(label, inner) => format!("{label}:{}", self.expr(inner)),
            Expr::End => "$".to_owned(),
            Expr::AtEnd => "&($)".to_owned(),
            Expr::Group(inner) => match &inner[..] {
                [only]
                    if only.len() == 1
                        && !matches!(
                            only[0],
                            Expr::Suffixed(..) | Expr::Labelled(..) | Expr::AtEnd
                        ) =>
                {
                    self.expr(&only[0])
                }
                _ => format!(
                    "({})",
                    Vec::from_iter(inner.iter().map(|it| self.sequence(it))).join(" | ")
                ),
            },
            Expr::Suffixed(inner, sign)
                if matches!(**inner, Expr::Suffixed(..) | Expr::Labelled(..)) =>
            {
                format!("({}){sign}", self.expr(inner))
            }
            Expr::Suffixed(inner, sign) => format!("{}{sign}", self.expr(inner)),
        }
    }

    /// Whether `text` gives this printer's rules, with no warning.
    fn is_read_from(&self, text: &str) -> bool {
        let mut found = Vec::new();
        let read = Draft::of_plain(&syntax::parse(text, &mut found));
        found.is_empty()
            && read.is_some_and(|draft| {
                let sides =
                    |draft: &Draft| {
                        Vec::from_iter(draft.rules.iter().map(|it| {
                            self.rule(&Rule::new(it.name.clone(), it.alternatives.clone()))
                        }))
                    };
                sides(&draft) == sides(self.draft)
            })
    }
}

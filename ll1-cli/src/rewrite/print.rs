//! Rules as text that reads back as the same rules.

use std::collections::HashSet;

use ll1_grammar::diagnostic::Code;
use ll1_grammar::resolve::{self, Grammar, Sym, TerminalClass};
use ll1_grammar::syntax::{self, Doc, ExprKind, Notation, Word};

use super::rules;
use crate::listing::Symbol;
use crate::load::Loaded;
use crate::spelling::name;
use ll1_explain::textbook::{Bnf, Role};

pub struct Printer<'a> {
    loaded: &'a Loaded,
    grammar: &'a Grammar,
    bnf: &'a Bnf,
    is_quoted: bool,
}

/// The plainest form that reads back without a guess: as on a slide, or else with quotes.
pub fn print(loaded: &Loaded, bnf: &Bnf) -> String {
    let grammar = &loaded.analysed.written;
    let bare = Printer { loaded, grammar, bnf, is_quoted: false };
    let quoted = Printer { is_quoted: true, ..bare };
    let forms = [(&bare, ""), (&bare, "#![notation(textbook)]\n"), (&quoted, "")];
    let forms = forms
        .into_iter()
        .filter(|(printer, _)| printer.is_quoted || grammar.notation != Notation::Ebnf);
    let mut texts = forms.map(|(printer, forced)| forced.to_owned() + &printer.text());
    texts
        .find(|text| bare.reads_back(text))
        .unwrap_or_else(|| format!("#![notation(ebnf)]\n{}", quoted.text()))
}

impl<'a> Printer<'a> {
    /// One that quotes terminals if the grammar does.
    pub fn usual(loaded: &'a Loaded, bnf: &'a Bnf) -> Self {
        let grammar = &loaded.analysed.written;
        Self { loaded, grammar, bnf, is_quoted: grammar.notation == Notation::Ebnf }
    }

    fn text(&self) -> String {
        let mut lines = self.declarations();
        lines.extend((!lines.is_empty()).then(String::new));
        lines.extend(self.rules());
        lines.join("\n") + "\n"
    }

    pub fn rules(&self) -> Vec<String> {
        let mut lines = Vec::new();
        for id in rules::printed(self.bnf) {
            let (rule, mut line) = (&self.bnf.rules[id], String::new());
            let owner = &self.grammar.rules[rule.owner];
            let is_written = id == rule.owner;
            let source = &self.loaded.source;
            lines.extend(owner.docs.iter().filter(|_| is_written).map(|doc| match doc {
                Doc::Line(line) => format!("///{line}"),
                Doc::Expr(loc) => format!("#[doc ={}]", source.verbatim(*loc)),
            }));
            line.extend(owner.greedy.map(|_| "#[greedy] "));
            line.extend(owner.lookahead.map(|(_, loc)| format!("{} ", source.verbatim(loc))));
            line.extend(owner.is_transparent.then_some("#[transparent] "));
            let visibility = owner.visibility.filter(|_| is_written);
            line.extend(visibility.map(|loc| format!("{} ", source.verbatim(loc))));
            let bodies: Vec<String> =
                rule.alternatives.iter().map(|body| self.body(body)).collect();
            let end = if self.is_quoted { " ;" } else { "" };
            let label = owner
                .label
                .iter()
                .filter(|_| is_written)
                .map(|label| format!(" {label:?}"))
                .collect::<String>();
            lines.push(format!("{line}{}{label} -> {}{end}", name(&rule.name), bodies.join(" | ")));
        }
        lines
    }

    pub fn body(&self, body: &[Symbol]) -> String {
        let symbols = body.iter().map(|&symbol| self.symbol(symbol));
        symbols.reduce(|all, one| all + " " + &one).unwrap_or("ε".to_owned())
    }

    fn symbol(&self, symbol: Symbol) -> String {
        match symbol {
            Symbol::Rule(rule) => name(&self.bnf.rules[rule].name),
            Symbol::Terminal(terminal) => match &self.grammar.terminals[terminal] {
                named if named.class != TerminalClass::Literal => name(&named.name),
                literal if self.is_quoted => format!("{:?}", literal.name),
                literal => literal.name.clone(),
            },
        }
    }

    /// All that is no rule, less the attributes that only actions or the old text needed.
    fn declarations(&self) -> Vec<String> {
        let source = &self.loaded.source;
        let file = syntax::parse(&source.text, &mut Vec::new());
        let has_predicates = !self.loaded.analysed.cfg.predicates.is_empty();
        let attributes = file.attributes.iter().filter(|it| match it.name.text.as_str() {
            "generics" | "state" => has_predicates,
            name => !["ast", "notation"].contains(&name),
        });
        let mut lines: Vec<String> =
            attributes.map(|it| source.verbatim(it.loc).to_owned()).collect();
        let tokens = |mode: Option<&str>| -> Vec<String> {
            let own = file
                .tokens
                .iter()
                .filter(|token| token.mode.as_ref().map(|it| it.text.as_str()) == mode);
            own.map(|token| format!("{};", source.verbatim(token.loc))).collect()
        };
        lines.extend(file.fragments.iter().map(|[name, pattern]| {
            format!("fragment {} = {};", name.text, source.verbatim(pattern.loc))
        }));
        lines.extend(
            file.layout
                .as_ref()
                .map(|layout| format!("{};", source.verbatim(layout.whole).trim_end_matches(';'))),
        );
        lines.extend(tokens(None));
        for (index, mode) in self.grammar.modes.iter().enumerate() {
            let own: String =
                tokens(Some(mode)).iter().map(|token| format!("    {token}\n")).collect();
            lines
                .extend((index > 0 || !own.is_empty()).then(|| format!("mode {mode} {{\n{own}}}")));
        }
        let soft: String =
            file.soft.iter().map(|(_, loc)| format!(" {}", source.verbatim(*loc))).collect();
        lines.extend((!soft.is_empty()).then(|| format!("soft{soft};")));
        lines.extend(self.precedence());
        lines
    }

    fn precedence(&self) -> Option<String> {
        let quoted = Printer { is_quoted: true, ..*self };
        let printed: HashSet<usize> = rules::printed(self.bnf).into_iter().collect();
        let alternatives = self.grammar.rules.iter().flat_map(|rule| &rule.alternatives);
        let named: HashSet<&Word> =
            alternatives.flat_map(|it| &it.prec).flat_map(|prec| prec.levels()).collect();
        let levels = self.grammar.levels.iter().filter_map(|level| {
            let symbols = level.operators.iter().map(|&(symbol, _)| match symbol {
                Sym::Terminal(terminal) => Symbol::Terminal(terminal.0),
                Sym::Rule(rule) => Symbol::Rule(rule.0),
            });
            let symbols: Vec<Symbol> =
                symbols.filter(|it| it.rule().is_none_or(|rule| printed.contains(&rule))).collect();
            let fixity = format!("{:?}", level.fixity).to_lowercase();
            let mut words = Vec::from_iter(symbols.iter().map(|&symbol| quoted.symbol(symbol)));
            for word in level.words.iter().filter(|word| named.contains(word)) {
                let word = match word {
                    Word::Name(own) => name(own),
                    Word::Literal(text) => format!("{text:?}"),
                    Word::End | Word::Use(_) => continue,
                };
                words.extend((!words.contains(&word)).then_some(word));
            }
            (!words.is_empty()).then(|| format!("    {fixity} {};\n", words.join(" ")))
        });
        let levels: String = levels.collect();
        (!levels.is_empty()).then(|| format!("precedence {{\n{levels}}}"))
    }

    fn reads_back(&self, text: &str) -> bool {
        let mut found = Vec::new();
        let file = syntax::parse(text, &mut found);
        let read = resolve::resolve(text, &file, &mut found);
        let printed = rules::printed(self.bnf);
        let is_same_symbol =
            |item: &syntax::Item<Sym>, symbol: Symbol| match (&item.expr.kind, symbol) {
                (ExprKind::Symbol(Sym::Rule(rule)), Symbol::Rule(own)) => {
                    printed.get(rule.0) == Some(&own)
                }
                (ExprKind::Symbol(Sym::Terminal(terminal)), Symbol::Terminal(own)) => {
                    let (terminal, own) =
                        (&read.terminals[*terminal], &self.grammar.terminals[own]);
                    (&terminal.name, terminal.class) == (&own.name, own.class)
                }
                _ => false,
            };
        let is_guard = |symbol: &Symbol| {
            symbol.rule().is_some_and(|rule| self.bnf.rules[rule].role == Role::Guard)
        };
        !found.iter().any(|it| it.is_error() || it.code == Code::GuessedReading)
            && pairwise(&read.rules, &printed, |rule, &own| {
                pairwise(
                    &rule.alternatives,
                    &self.bnf.rules[own].alternatives,
                    |alternative, body| {
                        let body = Vec::from_iter(body.iter().copied().filter(|it| !is_guard(it)));
                        pairwise(&alternative.items, &body, |item, &symbol| {
                            is_same_symbol(item, symbol)
                        })
                    },
                )
            })
    }
}

fn pairwise<A, B>(left: &[A], right: &[B], is_same: impl Fn(&A, &B) -> bool) -> bool {
    left.len() == right.len() && left.iter().zip(right).all(|(a, b)| is_same(a, b))
}

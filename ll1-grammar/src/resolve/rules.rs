//! Rules, and the names in them.

use super::*;
use crate::syntax::{Alternative, Expr, ExprKind, Guard, Item, Notation, Repeat, RuleDecl, Word};
use crate::util::{LeanIterator, LeanVec, spelling};

/// Adds what stands before the arrow of `declaration` to `rule`.
pub(super) fn add_head(
    text: &str,
    rule: &mut Rule,
    declaration: &RuleDecl,
    diagnostics: &mut Vec<Diagnostic>,
) {
    rule.definitions.push(declaration.loc);
    rule.docs.push_all(declaration.preamble.docs.iter().cloned());
    rule.visibility = rule.visibility.or(declaration.preamble.visibility);
    rule.label = rule.label.take().or_else(|| declaration.label.clone());
    rule.is_broken |= declaration.is_broken;
    for attribute in &declaration.preamble.attributes {
        attributes::apply_to_rule(text, attribute, rule, diagnostics);
    }
    let spelling = |ty: Loc| text[ty.range()].split_whitespace().collect::<String>();
    match (rule.ty, declaration.ty) {
        (Some(first), Some(second)) if spelling(first) != spelling(second) => {
            let error =
                Diagnostic::new(Code::Duplicate, second, format!("`{}` has two types", rule.name));
            diagnostics.push(error.label(first, "the first"));
        }
        (first, second) => rule.ty = first.or(second),
    }
}

impl Resolver<'_> {
    pub(super) fn declare_rules(&mut self, file: &File) {
        for declaration in file.rules.iter().filter(|rule| rule.params.is_empty()) {
            let (name, rules) = (&declaration.name, &mut self.grammar.rules);
            let symbol = self.names.get_or(name.text.clone(), |_| {
                rules.push(Rule::new(&name.text, name.loc));
                Sym::Rule(RuleId(rules.len() - 1))
            });
            if let Sym::Rule(rule) = *symbol {
                add_head(self.text, &mut rules[rule], declaration, self.diagnostics);
            }
        }
    }

    pub(super) fn define_rules(&mut self, file: &File) {
        for declaration in file.rules.iter().filter(|rule| rule.params.is_empty()) {
            if let Some(&Sym::Rule(rule)) = self.names.get(&declaration.name.text) {
                self.rule = rule;
                self.define(declaration);
            }
        }
    }

    /// Adds the alternatives of `declaration` to the current rule.
    pub(super) fn define(&mut self, declaration: &RuleDecl) {
        for alternative in &declaration.alternatives {
            self.suspect_typos(alternative, self.rule);
            let alternative = self.alternative(alternative);
            self.grammar.rules[self.rule].alternatives.push(alternative);
        }
    }

    fn alternative(&mut self, alternative: &Alternative<Word>) -> Alternative<Sym> {
        let guard = alternative.guard.as_ref().map(|guard| {
            let choices = |choices: &Vec<(Word, Loc)>| {
                choices.iter().flat_map(|(word, loc)| self.guarded(word, *loc)).into_vec()
            };
            let Guard { predicate, is_negative, place, loc, .. } = *guard;
            Guard {
                tokens: guard.tokens.iter().map(choices).into_vec(),
                predicate,
                is_negative,
                place,
                loc,
            }
        });
        let item =
            |item: &Item<Word>| Item { binding: item.binding.clone(), expr: self.expr(&item.expr) };
        let items = alternative.items.iter().map(item).into_vec();
        let prec = alternative.prec.as_ref().map(|prec| prec.map(|word| self.level_word(word)));
        let Alternative { action, loc, .. } = *alternative;
        Alternative { prec, node: alternative.node.clone(), guard, items, action, loc }
    }

    /// What `word` stands for in a guard. A parameter may stand for a choice of tokens.
    fn guarded(&mut self, word: &Word, loc: Loc) -> Vec<(Sym, Loc)> {
        let (expr, mut symbols) = (self.expr(&Expr::symbol(word.clone(), loc)), Vec::new());
        let mut is_choice = true;
        expr.visit(&mut |inner| match &inner.kind {
            ExprKind::Symbol(symbol) => symbols.push((*symbol, loc)),
            ExprKind::Group(choices) => is_choice &= choices.iter().all(|it| it.items.len() == 1),
            _ => is_choice = false,
        });
        if !is_choice {
            let message =
                format!("a guard looks at tokens, but this is `{}`", self.grammar.show(&expr));
            self.diagnostics.push(Diagnostic::new(Code::BadGuard, loc, message));
            return Vec::new();
        }
        symbols
    }

    /// What `word` stands for in `#[prec]`.
    fn level_word(&self, word: &Word) -> Word {
        let Word::Name(name) = word else { return word.clone() };
        match self.argument(name).map(|argument| &argument.kind) {
            Some(&ExprKind::Symbol(Sym::Terminal(terminal))) => match &self.grammar.terminals
                [terminal]
            {
                Terminal { name, class: TerminalClass::Literal, .. } => Word::Literal(name.clone()),
                Terminal { name, .. } => Word::Name(name.clone()),
            },
            Some(&ExprKind::Symbol(Sym::Rule(rule))) => {
                Word::Name(self.grammar.rules[rule].name.clone())
            }
            _ => word.clone(),
        }
    }

    pub(super) fn expr(&mut self, expr: &Expr<Word>) -> Expr<Sym> {
        let kind = match &expr.kind {
            ExprKind::Symbol(Word::Name(name)) if self.argument(name).is_some() => {
                let argument = self.substitute(name, expr.loc);
                return argument
                    .unwrap_or_else(|| Expr::symbol(Sym::Terminal(TermId::END), expr.loc));
            }
            ExprKind::Symbol(word) => ExprKind::Symbol(self.symbol(word, expr.loc)),
            ExprKind::Group(alts) => {
                ExprKind::Group(alts.iter().map(|a| self.alternative(a)).into_vec())
            }
            ExprKind::Optional(inner) => ExprKind::Optional(Box::new(self.expr(inner))),
            ExprKind::Spanned(inner) => ExprKind::Spanned(Box::new(self.expr(inner))),
            ExprKind::Repeat(repeat) => ExprKind::Repeat(Box::new(Repeat {
                item: self.expr(&repeat.item),
                separator: repeat.separator.as_ref().map(|separator| self.expr(separator)),
                at_least_one: repeat.at_least_one,
                allows_trailing: repeat.allows_trailing,
            })),
        };
        Expr { kind, loc: expr.loc }
    }

    pub(super) fn symbol(&mut self, word: &Word, loc: Loc) -> Sym {
        match word {
            Word::End => Sym::Terminal(TermId::END),
            Word::Literal(text) => Sym::Terminal(self.literal(text, loc)),
            Word::Use(used) => self.instance(used, loc),
            Word::Name(name) => match self.names.get(name) {
                Some(&symbol) => symbol,
                None if self.templates.has(name) => self.wrong_arguments(name, 0, loc),
                None if self.is_strict => self.undefined(name, loc),
                None => Sym::Terminal(self.literal(name, loc)),
            },
        }
    }

    /// Reports the first use of an undefined name, and defines it for the others.
    pub(super) fn undefined(&mut self, name: &str, loc: Loc) -> Sym {
        if self.diagnostics.len() <= limits::DIAGNOSTICS {
            let rules = self.grammar.rules.iter().map(Rule::stem).chain(self.templates.names());
            let rules = rules.chain(self.arguments.iter().map(|it| it.0));
            let tokens = self.grammar.terminals.iter().filter(|t| t.class == TerminalClass::Token);
            let near =
                spelling::suggest(name, rules.chain(tokens.map(|token| token.name.as_str())));
            let error = Diagnostic::new(
                Code::Undefined,
                loc,
                format!("no rule or token is named `{name}`"),
            );
            self.diagnostics.push(match near {
                _ if self.grammar.skips.iter().any(|skip| skip.name == name) => {
                    error.note(format!("`{name}` is skipped, so no rule sees it"))
                }
                _ if self.grammar.fragments.iter().any(|[own, _]| own.text == name) => {
                    error.help(format!("`{name}` is a fragment, which only patterns see; for a rule, declare it with `token`"))
                }
                _ if ["EOF", "EOI", "eof", "eoi"].contains(&name) => error
                    .help("the end of the input is `$`, and the start rule needs none")
                    .help(LAST_LINE),
                None => error.help(format!("define it, or for the word itself write `\"{name}\"`")),
                near => error.did_you_mean(near),
            });
        }
        let symbol = Sym::Terminal(self.add_terminal(name, TerminalClass::Placeholder, loc));
        self.names.insert(name.to_owned(), symbol);
        symbol
    }

    /// Warns of names that become terminals, yet look like rules. `N -> n` is no typo.
    fn suspect_typos(&mut self, alternative: &Alternative<Word>, rule: RuleId) {
        let is_allowed = self.grammar.options.allowed.contains(&Code::LikelyTypo);
        if self.is_strict
            || is_allowed
            || !self.arguments.is_empty()
            || self.diagnostics.len() > limits::DIAGNOSTICS
        {
            return;
        }
        let rules = &self.grammar.rules;
        let is_letter = |name: &str| {
            let stem = name.trim_end_matches('\'');
            stem.len() == 1 && stem.starts_with(|c: char| c.is_ascii_uppercase())
        };
        alternative.visit(&mut |expr| {
            let ExprKind::Symbol(Word::Name(name)) = &expr.kind else { return };
            if self.names.contains_key(name) || self.literals.contains_key(name) {
                return;
            }
            let Some(left) = self.comparisons_left.checked_sub(rules.len()) else { return };
            self.comparisons_left = left;
            let others = rules.iter().map(|other| other.name.as_str());
            let mut others =
                others.filter(|other| alternative.items.len() > 1 || *other != rules[rule].name);
            let stem = name.trim_end_matches('\'');
            let near = match name.chars().count() {
                ..3 => others.clone().find(|other| other.trim_end_matches('\'') == stem),
                _ => {
                    spelling::nearest(name, others.clone().filter(|other| is_typo(name, other)), 1)
                }
            };
            let near = near.or_else(|| others.find(|other| is_capitalised(name, other)));
            if near.is_some() || is_letter(name) && rules.iter().all(|rule| is_letter(&rule.name)) {
                let message = format!("`{name}` heads no rule, so it is read as a terminal");
                let quote = match self.grammar.notation {
                    Notation::Ebnf => "",
                    Notation::Compact => ", and start the grammar with `#![notation(compact)]`",
                    _ => ", and start the grammar with `#![notation(textbook)]`",
                };
                let help = format!("if it is a terminal, write `\"{name}\"`{quote}");
                let warning = Diagnostic::new(Code::LikelyTypo, expr.loc, message);
                self.diagnostics.push(warning.did_you_mean(near).help(help));
            }
        });
    }
}

/// Whether `name` is `rule` with a capital, as the `S` of `s -> a S b` is.
fn is_capitalised(name: &str, rule: &str) -> bool {
    let (mut name, mut rule) = (name.chars(), rule.chars());
    let firsts = name.next().zip(rule.next());
    firsts.is_some_and(|(own, small)| own != small && own.to_lowercase().eq([small]))
        && name.eq(rule)
}

/// Letter case often tells terminals from rules on purpose, as in `If -> if …` or `id -> ID`,
/// and so does a number, as in `r1 -> k1`.
fn is_typo(name: &str, rule: &str) -> bool {
    let case = |word: &str| word.starts_with(char::is_uppercase);
    case(name) == case(rule)
        && name.contains(|c: char| c.is_ascii_digit())
            == rule.contains(|c: char| c.is_ascii_digit())
        && name.trim_matches(|c: char| c.is_ascii_digit()).len() >= 3
}

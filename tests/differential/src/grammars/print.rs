//! A grammar as text for the generator.

use super::{
    Action, Alternative, END, Expr, Grammar, Lookahead, NAME, NUM, Prec, TERMINALS, Token,
};

impl Grammar {
    pub fn text(&self) -> String {
        let attributes = [
            (true, "notation(ebnf)"),
            (self.rewrite, "rewrite"),
            (self.has_state, "state(usize)"),
            (self.has_extras, "ast"),
            (self.has_extras, "validate"),
            (self.has_extras && self.is_typed(), "generics('a, const N: usize)"),
            (self.is_external, "tokens(Word<'input>)"),
        ];
        let attributes = attributes.iter().filter(|(is_set, _)| *is_set);
        let mut text = join(attributes, " ", |(_, name)| format!("#![{name}]")) + "\n";
        text.extend(self.lookahead.map(|own| format!("#!{}\n", lookahead(own))));
        text.extend(self.tokens().into_iter().map(|token| self.declaration(token)));
        if !self.soft.is_empty() {
            text += &format!("soft {};\n", tokens(&self.soft));
        }
        text += if self.has_soft_token() { "soft \"++\";\n" } else { "" };
        if !self.levels.is_empty() {
            let levels = join(&self.levels, " ", |(fixity, operators)| {
                format!("{} {};", format!("{fixity:?}").to_lowercase(), tokens(operators))
            });
            text += &format!("precedence {{ {levels} }}\n");
        }
        let written = self.written.as_deref().unwrap_or(self);
        for (id, rule) in written.rules.iter().enumerate() {
            text += if rule.is_greedy { "#[greedy] " } else { "" };
            text.extend(rule.lookahead.map(|own| format!("#{} ", lookahead(own))));
            text += if rule.is_transparent { "#[transparent] " } else { "" };
            let printer = Printer { grammar: written, rule: id, is_external: self.is_external };
            let alternatives = join(rule.alternatives.iter().enumerate(), "\n  | ", |(n, own)| {
                let node = written
                    .node(id, n)
                    .filter(|_| rule.names_nodes)
                    .map(|name| format!("#[node({name})] "));
                let (label, prefix) =
                    (format!("r{}.{n}", written.number(id)), format!("v{id}x{n}x"));
                let action = own.action.map(|action| self.action(&label, &prefix, own, action));
                node.unwrap_or_default()
                    + &printer.symbols(own, &prefix)
                    + &action.unwrap_or_default()
            });
            let parameter = if rule.has_parameter { "<P>" } else { "" };
            let label = if rule.has_label { format!(" \"an r{id}\"") } else { String::new() };
            let ty = rule.ty.map_or(String::new(), |ty| format!(": {ty}"));
            text += &format!("r{id}{parameter}{label}{ty} -> {alternatives};\n");
        }
        text
    }

    /// The body of a function that observes the generated parser on `input`.
    pub fn call(&self) -> String {
        let (text, words) = ("input", if self.is_external { "words(input)" } else { "input" });
        let both = if self.is_external { format!("{text}, {words}") } else { text.to_owned() };
        let input = if self.is_typed() { words } else { &both };
        let state = if self.has_state { ", &mut 0" } else { "" };
        let shared = if self.has_state && self.has_predicates() { ", &0" } else { "" };
        let generics = if self.has_extras && self.is_typed() { "::<1>" } else { "" };
        let (promise, mut code) = (
            self.promise(),
            format!("begin(input); let parsed = parse{generics}({input}{state});"),
        );
        code += &format!("let tree = tree({both}{shared});");
        if self.has_extras {
            code += &format!(
                "assert_validates(validate({words}{shared}), &tree, Promise::{promise:?});"
            );
        }
        code + &format!("Observation::promising(Promise::{promise:?}, input, parsed, &tree)")
    }

    fn declaration(&self, token: Token) -> String {
        let name = TERMINALS[token];
        match (token, self.is_external) {
            (NAME, false) => "token NAME = r\"[a-z]+\";\n".to_owned(),
            (NUM, false) => "token NUM = r\"[0-9]+\";\n".to_owned(),
            (NAME, true) => "token NAME: &'input str = Word(w @ \"abc\") => w;\n".to_owned(),
            (NUM, true) => {
                "token NUM: &'input str = Word(w) if w.starts_with('1') => w;\n".to_owned()
            }
            (_, true) => format!("token {name:?} = Word({name:?});\n"),
            (_, false) => String::new(),
        }
    }

    fn action(
        &self,
        label: &str,
        prefix: &str,
        alternative: &Alternative,
        action: Action,
    ) -> String {
        let bound = (0..alternative.items.len()).filter(|&n| alternative.items[n].is_bound);
        let values = join(bound, ", ", |n| format!("&{prefix}{n}"));
        let span = if action.sees_span { "Some(span)" } else { "None" };
        let (mark, function) = if action.is_fallible { ("?", "try_act") } else { ("", "act") };
        let count = if self.has_state && action.sees_span { " *state += 1;" } else { "" };
        // Lookahead also runs predicates on the ways that do not have this action.
        let check = if !count.is_empty() && self.lookaheads().all(|own| own.is_none()) {
            " changed(span);"
        } else {
            ""
        };
        format!(" {{{mark}{count}{check} {function}({label:?}, {span}, &[{values}]) }}")
    }
}

fn join<T>(parts: impl IntoIterator<Item = T>, glue: &str, show: impl Fn(T) -> String) -> String {
    parts.into_iter().map(show).collect::<Vec<_>>().join(glue)
}

fn tokens(tokens: &[Token]) -> String {
    join(tokens, " ", |&token| match token {
        NAME | NUM => TERMINALS[token].to_owned(),
        END => "$".to_owned(),
        _ => format!("{:?}", TERMINALS[token]),
    })
}

fn lookahead(own: Lookahead) -> String {
    match own {
        Lookahead::Tokens(k) => format!("[lookahead({k})]"),
        Lookahead::Unbounded => "[lookahead]".to_owned(),
    }
}

/// Prints the symbols of one rule.
struct Printer<'a> {
    grammar: &'a Grammar,
    rule: usize,
    is_external: bool,
}

impl Printer<'_> {
    fn tokens(&self, all: &[Token]) -> String {
        let parameter =
            self.grammar.parameter.as_ref().filter(|_| self.grammar.rules[self.rule].has_parameter);
        join(all, " ", |&token| {
            if parameter.is_some_and(|it| it.0 == token) {
                "P".to_owned()
            } else {
                tokens(&[token])
            }
        })
    }

    fn prec(&self, Prec { left, right, names_sides }: Prec) -> String {
        let sides = if names_sides {
            vec![("left = ", left), ("right = ", right)]
        } else {
            vec![("", left)]
        };
        let named = sides.into_iter().filter_map(|(side, token)| Some((side, token?)));
        format!(
            "#[prec({})]",
            join(named, ", ", |(side, token)| side.to_owned() + &self.tokens(&[token]))
        )
    }

    /// Each binding is `prefix` and a number.
    fn symbols(
        &self,
        Alternative { prec, guard, items, .. }: &Alternative,
        prefix: &str,
    ) -> String {
        let mut words =
            Vec::from_iter(items.iter().enumerate().map(|(n, item)| match item.is_bound {
                true => format!("{prefix}{n}:{}", self.expr(&item.expr)),
                false => self.expr(&item.expr),
            }));
        let (place, next) =
            (guard.place.min(items.len()), if self.is_external { "next.0" } else { "next" });
        words.splice(place..place, guard.predicate.map(|id| format!("&{{ ask({id}, {next}) }}")));
        if !guard.tokens.is_empty() {
            let sign = if guard.is_negative { '!' } else { '&' };
            words.insert(place, format!("{sign}({})", self.tokens(&guard.tokens)));
        }
        words.splice(..0, prec.map(|prec| self.prec(prec)));
        words.join(" ")
    }

    fn expr(&self, whole: &Expr) -> String {
        let operand = |inner: &Expr| match inner {
            Expr::Token(_) | Expr::Rule(_) | Expr::Group(_) => self.expr(inner),
            _ => format!("({})", self.expr(inner)),
        };
        match whole {
            Expr::Token(token) => self.tokens(&[*token]),
            &Expr::Rule(rule) if self.grammar.rules[rule].has_parameter => {
                format!(
                    "r{rule}<{}>",
                    self.grammar
                        .argument(self.rule, rule)
                        .map_or("P".to_owned(), |token| tokens(&[token]))
                )
            }
            Expr::Rule(rule) => format!("r{rule}"),
            Expr::Group(alternatives) => {
                format!("({})", join(alternatives, " | ", |it| self.symbols(it, "")))
            }
            Expr::Optional(inner) => operand(inner) + "?",
            Expr::Spanned(inner) => format!("@{}", operand(inner)),
            Expr::Repeat { item, at_least_one, separator, may_trail } => {
                let (item, sign) = (operand(item), if *at_least_one { "+" } else { "*" });
                let trail = if *may_trail { "?" } else { "" };
                match separator {
                    Some(token) => format!("{item} {sign}{sign}{trail} {}", self.tokens(&[*token])),
                    None => item + sign,
                }
            }
        }
    }
}

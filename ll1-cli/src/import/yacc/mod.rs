//! yacc and Bison.

mod levels;
mod rules;
mod shifts;
mod syntax;

use std::collections::{HashMap, HashSet};

use ll1_grammar::Source;
use ll1_grammar::syntax::Fixity;
use ll1_grammar::util::{list, ticks};
use ll1_runtime::{Span, Spanned};

use super::comments::Comments;
use super::draft::{Draft, Expr, Place, Rule};
use super::syntax_error;
use crate::console::{Failure, Outcome};
use rules::{Body, Rules};
use syntax::{Directive, Item, Items, Part, unquote};

/// The offsets of the first two `%%`.
fn marks(text: &str) -> Vec<usize> {
    let starts_line = |at: usize| {
        text[..at].trim_end_matches([' ', '\t']).chars().next_back().is_none_or(|c| c == '\n')
    };
    let all = || text.match_indices("%%").map(|it| it.0);
    let marks = Vec::from_iter(all().filter(|&at| starts_line(at)).take(2));
    if marks.is_empty() && text.starts_with('%') { all().take(2).collect() } else { marks }
}

pub fn has_directives(text: &str) -> bool {
    !marks(text).is_empty() || text.lines().any(|line| line.starts_with("%token"))
}

/// Whether `text` is the rules of a yacc grammar. Capitals with patterns would be ANTLR's.
pub fn is_only_rules(text: &str) -> bool {
    syntax::parse_rules(text).is_ok() && !text.trim_start().starts_with("grammar ")
}

pub fn read(source: &Source) -> Outcome<Draft> {
    let text = &source.text;
    let (declarations, rules) = match marks(text)[..] {
        [first] if text[first + 2..].trim().is_empty() => (0..0, 0..first),
        [first] => (0..first, first + 2..text.len()),
        [first, second, ..] => (0..first, first + 2..second),
        [] => {
            let is_directive = |line: &&str| line.starts_with('%') || line.trim().is_empty();
            let end = text.split_inclusive('\n').take_while(is_directive).map(str::len).sum();
            (0..end, end..text.len())
        }
    };
    let mut directives = syntax::parse_declarations(&text[declarations])
        .map_err(|it| syntax_error(source, 0, &it))?;
    let parts = syntax::parse_rules(&text[rules.clone()])
        .map_err(|it| syntax_error(source, rules.start, &it))?;
    let mut productions = Vec::new();
    for part in parts {
        match part {
            Part::Rule(production) => productions.push(production),
            Part::Directive((mut name, items)) => {
                name.span = Span::new(rules.start + name.span.start, rules.start + name.span.end);
                directives.push((name, items));
            }
        }
    }

    let (line, is_whole) = (source.line_index(), has_directives(text));
    let mut reader = Reader {
        path: &source.path,
        line: &line,
        draft: Draft::default(),
        aliases: HashMap::from([("YYEOF", Expr::End)]),
        unknown: HashSet::new(),
        known: productions.iter().map(|it| head(it.value.0)).collect(),
        declares_tokens: directives.iter().any(|it| declares_tokens(it.0.value)),
        code: Vec::new(),
    };
    directives.iter().for_each(|directive| reader.tokens(directive));
    let start = directives.iter().filter_map(|directive| reader.directive(directive)).last();
    let comments = |part| Comments::new(part, &syntax::tree(part));
    reader.draft.header = comments(&text[..rules.start]).before(usize::MAX);
    let mut comments = comments(&text[rules.clone()]);
    let mut all = Vec::new();
    for (place, production) in productions.iter().enumerate() {
        let bodies = reader.without_recovery(&production.value.1, rules.start, is_whole);
        let spans = Vec::from_iter(bodies.iter().map(|it| it.span));
        let next = productions.get(place + 1).map_or(usize::MAX, |it| it.span.start);
        let own = name(head(production.value.0));
        all.extend(bodies.iter().map(|body| reader.body(&own, body, rules.start)));
        let rule = Rule::new(own, vec![Vec::new(); bodies.len()]);
        let above = comments.before(production.span.start);
        let notes = comments.around(&spans, production.span.end, next);
        reader.draft.rules.push(Rule { comments: above, notes, ..rule });
    }
    reader.fill_in(&all);
    reader.draft.footer = comments.before(usize::MAX);
    if !text[rules.end..].trim_start_matches('%').trim().is_empty() {
        reader.code.push(line(rules.end));
    }
    let Reader { mut draft, code, .. } = reader;
    draft.left_out(&source.path, "code in C is left out", code);
    start.map_or(Ok(()), |start| draft.start_at(&name(start))).map_err(Failure::mistake)?;
    Ok(draft)
}

struct Reader<'a> {
    path: &'a str,
    line: &'a dyn Fn(usize) -> usize,
    draft: Draft,
    /// What stands for a token that `%token` gives a text, or the number of the end of the input.
    aliases: HashMap<&'a str, Expr>,
    /// The names that are declared, and the others that have had their warning.
    known: HashSet<&'a str>,
    unknown: HashSet<&'a str>,
    declares_tokens: bool,
    /// The lines where code starts.
    code: Vec<usize>,
}

impl<'a> Reader<'a> {
    fn tokens(&mut self, (directive, items): &Directive<'a>) {
        if !declares_tokens(directive.value) {
            return;
        }
        let (line, mut names, mut has_value) =
            ((self.line)(directive.span.start), Vec::new(), false);
        // The token that a number or a string would belong to.
        let mut last = None;
        for item in items {
            match (item.value, last) {
                (Item::Name(name), _) => {
                    names.push(name);
                    last = Some(name);
                }
                (Item::Literal(quoted), _) if quoted.starts_with('\'') => last = Some(quoted),
                (Item::Other("0"), Some(name)) => _ = self.aliases.insert(name, Expr::End),
                (Item::Other(text), _) => has_value |= text.starts_with('<'),
                (Item::Literal(alias), Some(name)) => {
                    self.alias(name, alias, has_value.then_some(line));
                    last = None;
                }
                _ => {}
            }
        }
        self.known.extend(&names);
        names.retain(|name| !self.aliases.contains_key(name));
        for names in Vec::from_iter(names.into_iter().map(ticks)).chunks(10) {
            let names = list(names, "or");
            self.remark(
                line,
                format!("no pattern is known for {names}; such a token matches its own name"),
            );
        }
    }

    /// Makes the token `name` and the string `alias` one. `valued_at` is the line of the declaration, if
    /// the token has a value.
    fn alias(&mut self, name: &'a str, alias: &'a str, valued_at: Option<usize>) {
        let text = unquote(alias);
        if name.starts_with('\'') {
            self.aliases.insert(alias, Expr::Literal(unquote(name)));
        } else if self.aliases.get(name) == Some(&Expr::End) {
            self.aliases.insert(alias, Expr::End);
        } else {
            // Such an alias, as "number", is a description.
            if let Some(line) = valued_at.filter(|_| text.contains(char::is_alphabetic)) {
                self.remark(
                    line,
                    format!("no pattern is known for `{name}`; it matches the text `{text}`"),
                );
            }
            self.aliases.insert(name, Expr::Literal(text));
        }
    }

    /// Returns the start rule, if this names it.
    fn directive(&mut self, (directive, items): &Directive<'a>) -> Option<&'a str> {
        let fixity = match (directive.value, items.first().map(|item| item.value)) {
            ("%start", Some(Item::Name(start))) => return Some(start),
            ("%left" | "%precedence", _) => Fixity::Left,
            ("%right", _) => Fixity::Right,
            ("%nonassoc" | "%binary", _) => Fixity::NonAssoc,
            (name, _) => {
                let is_code =
                    name.starts_with("%{") || items.iter().any(|it| matches!(it.value, Item::Code));
                self.code.extend(is_code.then(|| (self.line)(directive.span.start)));
                return None;
            }
        };
        let operators = Vec::from_iter(items.iter().filter_map(|item| self.symbol(item.value)));
        self.known.extend(items.iter().filter_map(|item| item.value.name()));
        self.draft.levels.extend((!operators.is_empty()).then_some((fixity, operators)));
        None
    }

    fn symbol(&self, item: Item<'_>) -> Option<Expr> {
        match item {
            Item::Name("ε" | "epsilon" | "λ") | Item::Code | Item::Prec | Item::Other(_) => None,
            Item::Name(own) | Item::Literal(own) if self.aliases.contains_key(own) => {
                self.aliases.get(own).cloned()
            }
            Item::Name(own) => Some(Expr::Name(name(own))),
            Item::Literal(text) => {
                Some(unquote(text)).filter(|it| !it.is_empty()).map(Expr::Literal)
            }
        }
    }

    /// The `bodies` but for those with yacc's token `error`, if the file `is_whole` and any are left.
    fn without_recovery<'b>(
        &mut self,
        bodies: &'b [Spanned<Items<'a>>],
        offset: usize,
        is_whole: bool,
    ) -> Vec<&'b Spanned<Items<'a>>> {
        let (recovering, others): (Vec<_>, Vec<_>) = bodies
            .iter()
            .partition(|body| body.value.iter().any(|it| it.value.name() == Some("error")));
        if !is_whole || self.known.contains("error") || others.is_empty() {
            return bodies.iter().collect();
        }
        for body in recovering {
            let remark = "an alternative with `error` is left out, as ll1 recovers by itself";
            self.remark((self.line)(offset + body.span.start), remark.to_owned());
        }
        others
    }

    /// An alternative of the rule `head`. The spans in `written` start at `offset`.
    fn body(&mut self, head: &str, written: &Spanned<Items<'a>>, offset: usize) -> Body {
        let line = (self.line)(offset + written.span.start);
        let mut body = Body { head: head.to_owned(), symbols: Vec::new(), prec: None, line };
        let mut items = written.value.iter();
        while let Some(item) = items.next() {
            let line = (self.line)(offset + item.span.start);
            match item.value {
                Item::Code => self.code.push(line),
                Item::Prec => body.prec = items.next().and_then(|it| self.symbol(it.value)),
                item => {
                    body.symbols.extend(self.symbol(item));
                    self.check_known(item, line);
                }
            }
        }
        body
    }

    /// Gives the draft's rules their alternatives, which are `bodies`, with their levels.
    fn fill_in(&mut self, bodies: &[Body]) {
        let levels = self.draft.levels.clone();
        let rules = Rules::new(bodies, &levels);
        let (marks, ranks) = (levels::marks(&rules), shifts::ranks(&rules));
        let mut first = 0;
        for rule in &mut self.draft.rules {
            let own = first..first + rule.alternatives.len();
            rule.ranks = ranks[own.clone()].to_vec();
            for (items, index) in rule.alternatives.iter_mut().zip(own.clone()) {
                items.extend(marks.by_body.get(&index).into_iter().flatten().cloned());
                items.extend(bodies[index].symbols.iter().cloned());
            }
            first = own.end;
        }
        self.draft.levels.extend(marks.new_level.map(|name| (Fixity::Postfix, vec![name])));
        for &index in &marks.cut_short {
            let remark = "yacc's levels may cut this alternative short, and ll1's do not; \
                          the result may take more input, or give it another tree";
            self.remark(bodies[index].line, remark.to_owned());
        }
        for (index, body) in bodies.iter().enumerate() {
            if body.prec.is_some() && !marks.by_body.contains_key(&index) {
                let remark = "`%prec` is left out, as this is no operator; trees may differ";
                self.remark(body.line, remark.to_owned());
            }
        }
    }

    fn check_known(&mut self, item: Item<'a>, line: usize) {
        if let (Item::Name(own), Some(Expr::Name(_))) = (item, self.symbol(item))
            && self.declares_tokens
            && !self.known.contains(own)
            && self.unknown.insert(own)
        {
            self.remark(line, format!("`{own}` is not defined; it matches its own name"));
        }
    }

    fn remark(&mut self, line: usize, remark: String) {
        self.draft.remark(&Place { path: self.path.to_owned(), line }, remark);
    }
}

fn declares_tokens(directive: &str) -> bool {
    matches!(directive, "%token" | "%term")
}

/// The name in a rule's head.
fn head(text: &str) -> &str {
    text.split(|c: char| c.is_whitespace() || ":[/".contains(c)).next().unwrap_or(text)
}

fn name(name: &str) -> String {
    name.replace('.', "_")
}

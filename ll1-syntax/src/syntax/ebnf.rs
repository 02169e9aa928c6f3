//! Rules in EBNF notation.

use super::head::Head;
use super::reader::{EMPTY, Read, Reader};
use super::*;
use crate::util::{LeanVec, ticks};

/// What may follow a symbol, the longest first. Those of more than one sign take a separator.
pub const SUFFIXES: [&str; 7] = ["**?", "++?", "**", "++", "*", "+", "?"];

pub(super) fn parse(text: &str) -> (File, Vec<Diagnostic>) {
    let read = read(Reader::new(text));
    match read.0.rules.iter().all(|rule| rule.params.is_empty()) {
        true => read,
        false => self::read(Reader { has_parameters: true, ..Reader::new(text) }),
    }
}

fn read(mut reader: Reader<'_>) -> (File, Vec<Diagnostic>) {
    let text = reader.text;
    let mut file = File { notation: Notation::Ebnf, ..File::default() };
    let (mut diagnostics, mut unterminated) = (Vec::new(), Vec::new());
    while !reader.is_done() && diagnostics.len() <= limits::DIAGNOSTICS {
        reader.stray_attributes(&mut diagnostics);
        if let Some(remark) = reader.remark() {
            let warning =
                Diagnostic::new(Code::GuessedReading, remark, "this is read as a comment");
            diagnostics.push(warning.help("after a rule, start a comment with `//`"));
        } else if reader.sees_declaration() {
            reader.declaration(&mut file, &mut diagnostics);
        } else if !reader.is_done()
            && let Some(error) = reader.rule(&mut file).err()
        {
            match error.code {
                Code::MissingSemicolon => unterminated.push(*error),
                _ => diagnostics.push(*error),
            }
        }
    }
    // A slide that quotes its terminals has no semicolons at all, and means none.
    let is_slide = |rule: &RuleDecl| rule.ty.is_none() && !text[..rule.loc.end].ends_with(';');
    if !file.rules.iter().all(is_slide) {
        diagnostics.push_all(unterminated);
    }
    (file, diagnostics)
}

impl Reader<'_> {
    /// Reads a rule into `file`, or as much as names it, and moves past it in any case.
    fn rule(&mut self, file: &mut File) -> Read<()> {
        let preamble = self.preamble().inspect_err(|_| self.skip_rule())?;
        let Some(head) = self.head() else {
            return Err(self.broken_rule(preamble, file));
        };
        let arrow = head.arrow;
        let mut rule = head.into_rule(preamble);
        let read = match self.alternatives(arrow, 0) {
            Ok(_) if self.sees(")") => Err(self.stray()),
            read => read,
        };
        rule.is_broken = read.is_err();
        // The mistake may have been the rule's last word.
        if rule.is_broken && !(self.starts_line && self.sees_item() || self.sees_foreign_head()) {
            self.skip_rule();
        }
        let read = read.and_then(|alternatives| {
            rule.alternatives = alternatives;
            match self.eat(";").is_some() || self.is_done() {
                true => Ok(()),
                false => Err(self.missing_semicolon("rule")),
            }
        });
        rule.loc = self.since(rule.loc.start);
        file.rules.push(rule);
        read
    }

    /// Reports and moves past a rule without a proper head.
    pub(super) fn broken_rule(&mut self, preamble: Preamble, file: &mut File) -> Box<Diagnostic> {
        let (name, error) = self.bad_head();
        self.skip_rule();
        file.rules.push_all(
            name.map(|name| RuleDecl { is_broken: true, ..Head::bare(name).into_rule(preamble) }),
        );
        error
    }

    /// `opener` is the arrow or bracket before them, and `depth` the groups around them.
    fn alternatives(&mut self, opener: Loc, depth: usize) -> Read<Vec<Alternative<Word>>> {
        let mut alternatives = vec![self.alternative(opener, depth)?];
        while let Some(bar) = self.eat("|") {
            alternatives.push(self.alternative(bar, depth)?);
        }
        Ok(alternatives)
    }

    fn ends_alternative(&self) -> bool {
        self.is_done()
            || self.rest().starts_with(['|', ';', ')'])
            || self.sees_item()
            || self.sees_foreign_head()
            || { *self }.remark().is_some()
    }

    /// `# some words` up to the end of the line, if nothing in it looks like a part of a rule.
    pub fn remark(&mut self) -> Option<Loc> {
        let line = self.rest().strip_prefix("# ")?.lines().next()?;
        let is_prose = !line.contains(['"', '|', ';', '{', '>']) && !line.contains(" '");
        is_prose.then(|| self.advance("# ".len() + line.len()))
    }

    fn alternative(&mut self, opener: Loc, depth: usize) -> Read<Alternative<Word>> {
        let (mut prec, mut node) = (None, None);
        loop {
            match () {
                () if prec.is_none() && self.sees("#[prec(") => prec = Some(self.prec()?),
                () if node.is_none() && depth == 0 && self.sees("#[node(") => {
                    node = Some(self.node()?)
                }
                () => break,
            }
        }
        self.refuse_attributes()?;
        let (start, mut guard, mut items) = (self.at, None, Vec::<Item<Word>>::new());
        while !self.ends_alternative() && !self.sees("{") {
            let is_name = |item: &Item<Word>| {
                matches!(item.expr.kind, ExprKind::Symbol(Word::Name(_) | Word::Use(_)))
            };
            let may_guard = guard.is_none()
                && (items.is_empty() || depth == 0 && items.len() == 1 && is_name(&items[0]));
            if may_guard && (self.sees_guard() || items.is_empty() && self.sees("&")) {
                guard = Some(self.guard(items.len())?);
                continue;
            }
            let is_empty = EMPTY.iter().any(|word| self.keyword(word).is_some());
            if !is_empty && self.eat("''").or_else(|| self.eat("#epsilon")).is_none() {
                items.push(self.item(depth)?);
            }
        }
        self.refuse_attributes()?;
        let loc = if self.at == start { opener } else { self.since(start) };
        let action = self.sees("{").then(|| self.action(depth)).transpose()?;
        self.refuse_attributes()?;
        Ok(Alternative { prec, node, guard, items, action, loc })
    }

    /// Attributes inside a rule are a mistake, unless they start the next one.
    fn refuse_attributes(&mut self) -> Read<()> {
        let mut found = Vec::new();
        self.stray_attributes(&mut found);
        found.pop().map_or(Ok(()), |error| Err(error.into()))
    }

    /// The length of what stands between the `{` here and its `}`.
    pub fn block_len(&self) -> Read<usize> {
        rust::find_outside(&self.rest()[1..], |rest| rest.starts_with('}')).ok_or_else(|| {
            let error = Diagnostic::new(Code::Syntax, self.here(), "this `{` is never closed");
            error.note("or a bracket, quote or comment inside it is not").into()
        })
    }

    fn action(&mut self, depth: usize) -> Read<Action> {
        self.refuse_pattern()?;
        let (start, inner, len) = (self.at, &self.rest()[1..], self.block_len()?);
        let question = rust::code_tokens(inner).next().filter(|&(_, token)| token == "?");
        let code = Loc::new(start + 1 + question.map_or(0, |(at, _)| at + 1), start + 1 + len);
        let loc = self.advance(len + 2);
        let is_last = self.ends_alternative();
        let inner = &inner[..len];
        // `{3}` is a fair action where one can stand, but `{2,5}` is no Rust.
        let is_count = other_tools::is_count(inner);
        let must_repeat = other_tools::is_symbols(inner) || is_count && inner.contains(',');
        let may_repeat = is_count || other_tools::may_be_symbols(inner);
        if must_repeat || may_repeat && (!is_last || depth > 0) {
            return Err(other_tools::braces(self.text, loc));
        }
        if self.sees(",") {
            let message = "alternatives are not separated by `,` here, as they are in LALRPOP";
            return Err(Diagnostic::new(Code::ForeignNotation, self.here(), message)
                .help("write `|` between them, and `;` after the last")
                .into());
        }
        let problem = match (is_last, depth) {
            (true, 0) => return Ok(Action { code, is_fallible: question.is_some(), loc }),
            (true, _) => "a group cannot have an action",
            (false, _) => "an action must come last in its alternative",
        };
        let help = "move the symbols before it and the action into a rule of their own";
        let is_first = self.text[..loc.start].trim_end().ends_with(['>', '|', '(', '→']);
        let help =
            if is_first && !is_last { "if it is a predicate, write `&` before it" } else { help };
        Err(Diagnostic::new(Code::Syntax, loc, problem).help(help).into())
    }

    fn prec(&mut self) -> Read<Prec<Word>> {
        let start = self.expect("#[prec(")?.start;
        let level = |reader: &mut Self| -> Read<Word> {
            let word = reader.word()?;
            Ok(word.ok_or_else(|| reader.expected("a token, or the name of a level"))?.0)
        };
        let (mut left, mut right, names_sides) = (None, None, self.sees_side());
        if !names_sides {
            left = Some(level(self)?);
            right.clone_from(&left);
        }
        while names_sides && !self.sees(")") {
            let side = if left.is_none() && self.keyword("left").is_some() {
                &mut left
            } else if right.is_none() && self.keyword("right").is_some() {
                &mut right
            } else {
                let help = "name each side at most once: `#[prec(left = X, right = Y)]`";
                return Err(self.expected("`left` or `right`").help(help).into());
            };
            self.expect("=")?;
            *side = Some(level(self)?);
            if self.eat(",").is_none() {
                break;
            }
        }
        self.expect(")")?;
        self.expect("]")?;
        Ok(Prec { left, right, names_sides, loc: self.since(start) })
    }

    /// Whether a name and `=` come next, as in `#[prec(left = X)]`.
    pub fn sees_side(&self) -> bool {
        let mut ahead = *self;
        ahead.name().is_some() && ahead.sees("=")
    }

    fn node(&mut self) -> Read<Name> {
        self.expect("#[node(")?;
        let name = self.name().ok_or_else(|| self.expected("the name of a node"))?;
        self.expect(")")?;
        self.expect("]").map(|_| name)
    }

    pub(super) fn symbol(&mut self) -> Read<Option<(Word, Loc)>> {
        self.eat("$").map_or_else(|| self.word(), |loc| Ok(Some((Word::End, loc))))
    }

    fn item(&mut self, depth: usize) -> Read<Item<Word>> {
        self.refuse_pattern()?;
        let binding = [true, false].into_iter().find_map(|is_mut| {
            let mut ahead = *self;
            if is_mut {
                ahead.keyword("mut")?;
            }
            let name = ahead.name()?;
            ahead.eat(":")?;
            *self = ahead;
            Some(Binding { name, is_mut })
        });
        Ok(Item { binding, expr: self.suffixed(depth)? })
    }

    fn suffixed(&mut self, mut depth: usize) -> Read<Expr<Word>> {
        let (start, mut expr) = (self.at, self.primary(depth)?);
        while let Some(operator) = SUFFIXES.into_iter().find(|op| self.eat(op).is_some()) {
            depth = self.deeper(depth)?;
            let kind = match operator {
                "?" => ExprKind::Optional(Box::new(expr)),
                _ => ExprKind::Repeat(Box::new(Repeat {
                    item: expr,
                    at_least_one: operator.starts_with('+'),
                    separator: (operator.len() > 1).then(|| self.primary(depth)).transpose()?,
                    allows_trailing: operator.ends_with('?'),
                })),
            };
            expr = Expr { kind, loc: self.since(start) };
        }
        Ok(expr)
    }

    fn primary(&mut self, depth: usize) -> Read<Expr<Word>> {
        let start = self.at;
        let kind = if self.eat("@").is_some() {
            ExprKind::Spanned(Box::new(self.primary(self.deeper(depth)?)?))
        } else if let Some(open) = self.eat("(") {
            let alternatives = self.alternatives(open, self.deeper(depth)?)?;
            let unclosed = Diagnostic::new(Code::Syntax, open, "this `(` is never closed");
            let help = format!("for a bracket in the input, write {}", ticks("\"(\""));
            self.eat(")").ok_or_else(|| unclosed.help(help))?;
            ExprKind::Group(alternatives)
        } else if self.sees_guard() {
            let message = "a guard must come first in its alternative, or after a left operand";
            return Err(Diagnostic::new(Code::BadGuard, self.here(), message).into());
        } else {
            ExprKind::Symbol(match self.symbol()?.ok_or_else(|| self.stray())? {
                (Word::Name(text), loc) => self.with_arguments(Name { text, loc }, depth)?,
                (word, _) => word,
            })
        };
        let expr = Expr { kind, loc: self.since(start) };
        // Operators after a group lie around all of it, which the depth on the way in cannot know.
        if depth == 0 && expr.height(Word::arguments) > limits::NESTING {
            self.deeper(limits::NESTING)?;
        }
        Ok(expr)
    }

    /// Whether arguments follow `name`, which has just been taken. In `a <b>` that is another name.
    pub fn sees_arguments(&self, name: &Name) -> bool {
        if !self.sees("<") {
            return false;
        }
        let (touches, is_name) = (self.touches_angle(name), { *self }.name().is_some());
        if is_name { touches && self.has_parameters } else { touches || self.has_parameters }
    }

    /// `name`, with the arguments that follow it.
    fn with_arguments(&mut self, name: Name, depth: usize) -> Read<Word> {
        if !self.sees_arguments(&name) {
            return Ok(Word::Name(name.text));
        }
        self.advance(1);
        let mut args = Vec::new();
        while self.eat(">").is_none() {
            args.push(self.suffixed(self.deeper(depth)?)?);
            if self.eat(",").is_none() && !self.sees(">") {
                let help =
                    "an argument is one symbol; put several in a group, as in `list<(key value)>`";
                return Err(self.expected("`,` or `>`").help(help).into());
            }
        }
        Ok(Word::Use(Box::new(Use { name, args })))
    }

    fn deeper(&self, depth: usize) -> Read<usize> {
        if depth < limits::NESTING {
            return Ok(depth + 1);
        }
        let message = format!("groups and operators nest deeper than the limit of {depth}");
        let error = Diagnostic::new(Code::TooLarge, self.here(), message);
        Err(error.help("move an inner part into a rule of its own").into())
    }
}

//! Goes through the text once, and takes at least one character at each step.

use std::collections::HashMap;

use ll1_grammar::source::Loc;
use ll1_grammar::syntax::{
    self, ANGLES, ExprKind, File, Notation, Reader, RuleDecl, TokenBody, rust,
};

use super::{Join, Kind, Mention, Role, Sort, Space, Statement, Word};

pub(super) struct Walker<'a> {
    pub reader: Reader<'a>,
    pub is_ebnf: bool,
    /// These three are by the offset at which each starts.
    pub rules: HashMap<usize, &'a RuleDecl>,
    pub rust: HashMap<usize, Loc>,
    /// Those that the text alone does not show: in textbook rules, and in levels of `precedence`.
    pub symbols: HashMap<usize, (&'a syntax::Word, Loc)>,
    /// The rule that is being read, and the brackets that are open in it.
    pub rule: Option<&'a RuleDecl>,
    pub depth: usize,
    pub words: Vec<Word>,
    statements: Vec<Statement>,
    pub mentions: Vec<Mention>,
}

pub(super) fn walk(text: &str, file: &File) -> (Vec<Word>, Vec<Statement>, Vec<Mention>) {
    let (mut reader, is_ebnf) = (Reader::new(text), file.notation == Notation::Ebnf);
    reader.has_parameters = file.rules.iter().any(|rule| !rule.params.is_empty());
    let start = |rule: &RuleDecl| rule.preamble.visibility.unwrap_or(rule.loc).start;
    let mut walker = Walker {
        reader,
        is_ebnf,
        rules: file.rules.iter().map(|rule| (start(rule), rule)).collect(),
        rust: rust_code(file).map(|loc| (loc.start, loc)).collect(),
        symbols: symbols(file),
        rule: None,
        depth: 0,
        words: Vec::new(),
        statements: Vec::new(),
        mentions: Vec::new(),
    };
    walker.comments();
    while !walker.reader.is_done() {
        walker.statement();
    }
    (walker.words, walker.statements, walker.mentions)
}

/// All but actions and predicates, which their braces show.
fn rust_code(file: &File) -> impl Iterator<Item = Loc> {
    let tokens = file.tokens.iter().flat_map(|token| {
        let own = if let TokenBody::Rust(own) = token.body { Some(own) } else { None };
        let parts = own.map(|own| [Some(own.pattern), own.condition, own.value]);
        [token.ty, token.with].into_iter().chain(parts.unwrap_or_default())
    });
    let rules = file.rules.iter().flat_map(|rule| [rule.preamble.visibility, rule.ty]);
    tokens.chain(rules).flatten().filter(|loc| !loc.is_empty())
}

fn symbols(file: &File) -> HashMap<usize, (&syntax::Word, Loc)> {
    let operators = file.levels.iter().flat_map(|level| &level.operators);
    let mut symbols = Vec::from_iter(operators.map(|(word, loc)| (word, *loc)));
    let rules = file.rules.iter().filter(|_| file.notation != Notation::Ebnf);
    for alternative in rules.flat_map(|rule| &rule.alternatives) {
        alternative.visit(&mut |expr| {
            if let ExprKind::Symbol(word) = &expr.kind {
                symbols.push((word, expr.loc));
            }
        });
    }
    symbols.into_iter().filter(|it| !it.1.is_empty()).map(|it| (it.1.start, it)).collect()
}

impl Walker<'_> {
    fn statement(&mut self) {
        if let Some(rule) = self.rules.get(&self.reader.at).copied() {
            self.start(Kind::Rule, false);
            self.rule(rule);
        } else if self.reader.sees("#[") || self.reader.sees("#![") {
            self.start(Kind::Attribute, false);
            self.attribute(Join::Space);
        } else if self.reader.sees_declaration() {
            self.declaration();
        } else if !self.remark() {
            if self.statements.last().is_none_or(|it| it.kind != Kind::Stray) {
                self.start(Kind::Stray, false);
            }
            self.body_word(Join::AsWritten);
        }
    }

    /// The next word starts a statement.
    pub fn start(&mut self, kind: Kind, is_in_block: bool) {
        self.statements.push(Statement { kind, first_word: self.words.len(), is_in_block });
    }

    /// Takes `len` bytes as a word, and the comments after it.
    pub fn take(&mut self, len: usize, role: Role, join: Join) -> Loc {
        let loc = self.reader.advance(len);
        self.words.push(Word { loc, role, join, depth: self.depth });
        self.comments();
        loc
    }

    /// Takes `sign` if it is here.
    pub fn eat(&mut self, sign: &str, role: Role, join: Join) -> bool {
        self.reader.sees(sign).then(|| self.take(sign.len(), role, join)).is_some()
    }

    pub fn character(&mut self, join: Join) {
        let len = self.reader.rest().chars().next().map_or(0, char::len_utf8);
        self.take(len, Role::Sign, join);
    }

    /// Takes a comment that starts with `#` in the middle of a line.
    pub fn remark(&mut self) -> bool {
        let remark = { self.reader }.remark().filter(|_| self.is_ebnf);
        let len = remark.map(|loc| self.reader.text[loc.range()].trim_end().len());
        len.map(|len| self.take(len, Role::Comment, Join::Space)).is_some()
    }

    /// Those that the reader has just passed over.
    fn comments(&mut self) {
        let (text, end) = (self.reader.text, self.reader.at);
        let mut at = self.reader.last_end;
        while let Some(skipped) = text[at..end].find(['/', '#']) {
            let rest = &text[at + skipped..end];
            let len = match rest.as_bytes() {
                [b'/', ..] => rust::token_len(rest),
                [b'#', b'[', ..] | [b'#', b'!', b'[', ..] => {
                    let inner = rest.find('[').map_or(0, |open| open + 1);
                    rust::find_outside(&rest[inner..], |it| it.starts_with(']'))
                        .map(|len| inner + len + 1)
                }
                _ => rest.find('\n'),
            };
            let comment = rest[..len.unwrap_or(rest.len())].trim_end();
            let loc = Loc::new(at + skipped, at + skipped + comment.len());
            self.words.push(Word {
                loc,
                role: Role::Comment,
                join: Join::Space,
                depth: self.depth,
            });
            at = loc.end;
        }
    }

    /// Takes the Rust that starts here, if some does.
    pub fn rust(&mut self, join: Join) -> bool {
        let Some(loc) = self.rust.get(&self.reader.at).copied() else { return false };
        self.take(loc.len(), Role::Rust, join);
        // A rule's type may name its parameters.
        if let Some(rule) = self.rule.filter(|rule| rule.ty == Some(loc)) {
            let is_parameter =
                |token: &(usize, &str)| rule.params.iter().any(|it| it.text == token.1);
            for (at, name) in rust::code_tokens(&self.reader.text[loc.range()]).filter(is_parameter)
            {
                let loc = Loc::new(loc.start + at, loc.start + at + name.len());
                self.mention(Space::Parameter(rule.loc.start), name, loc, None);
            }
        }
        true
    }

    /// Takes the symbol that the syntax tree has here, if it has one.
    pub fn known_symbol(&mut self, join: Join) -> bool {
        match self.symbols.get(&self.reader.at).copied() {
            Some((syntax::Word::Name(name), loc)) => {
                self.take(loc.len(), Role::Name, join);
                self.mention(Space::Symbol, name, loc, None);
            }
            Some((word, loc)) => {
                self.take(loc.len(), Role::Literal, join);
                if let syntax::Word::Literal(text) = word {
                    self.mention(Space::Literal, text, loc, None);
                }
            }
            None => return false,
        }
        true
    }

    /// Takes a name, if one is here.
    pub fn name(&mut self, space: Space, declares: Option<Sort>, join: Join) -> bool {
        let Some(name) = { self.reader }.name() else { return false };
        let has_it = |rule: &&RuleDecl| rule.params.iter().any(|it| it.text == name.text);
        let rule = self.rule.filter(|_| declares != Some(Sort::Rule)).filter(has_it);
        self.take(name.loc.len(), Role::Name, join);
        let space = rule.map_or(space, |rule| Space::Parameter(rule.loc.start));
        self.mention(space, &name.text, name.loc, declares);
        true
    }

    /// Takes quoted text, if some is here. A quote that is not closed runs to the end of its line.
    pub fn quoted(&mut self, role: Role, join: Join) -> bool {
        if !self.reader.sees_literal() {
            return false;
        }
        let mut ahead = self.reader;
        let value = ahead.literal();
        let loc = self.take(ahead.since(self.reader.at).len(), role, join);
        if let (Role::Literal, Ok(value)) = (role, value) {
            self.mention(Space::Literal, &value.text, loc, None);
        } else if role == Role::Pattern {
            let pattern = &self.reader.text[loc.range()];
            for (at, sign) in pattern.match_indices("(?&") {
                let (start, rest) = (loc.start + at + sign.len(), &pattern[at + sign.len()..]);
                let name = &rest[..rest.find([')', '(', '"']).unwrap_or(rest.len())];
                self.mention(Space::Fragment, name, Loc::new(start, start + name.len()), None);
            }
        }
        true
    }

    fn mention(&mut self, space: Space, name: &str, loc: Loc, declares: Option<Sort>) {
        let written = &self.reader.text[loc.range()];
        let inner = ANGLES.iter().filter(|_| space != Space::Literal).find_map(|&(open, close)| {
            written.strip_prefix(open)?.strip_suffix(close)?;
            Some(Loc::new(loc.start + open.len_utf8(), loc.end - close.len_utf8()))
        });
        let (name, loc) = (name.to_owned(), inner.unwrap_or(loc));
        self.mentions.push(Mention { space, name, loc, declares });
    }

    /// As much as is there of `#[name(argument)]`.
    pub fn attribute(&mut self, join: Join) {
        let part = |walker: &mut Self, sign| walker.eat(sign, Role::Attribute, Join::Touch);
        let _ = self.eat("#[", Role::Attribute, join) || self.eat("#![", Role::Attribute, join);
        let is_apart = self.reader.starts_line && self.rules.contains_key(&self.reader.at);
        let Some(name) = { self.reader }.name().filter(|_| !is_apart) else { return };
        self.take(name.loc.len(), Role::Attribute, Join::Touch);
        if part(self, "(") {
            let is_symbol = name.text == "prec" && self.levels();
            let rest = self.reader.rest();
            let len = rust::find_outside(rest, |it| it.starts_with(')')).filter(|_| !is_symbol);
            if let Some((at, last)) = rust::code_tokens(&rest[..len.unwrap_or(0)]).last() {
                self.take(at + last.len(), Role::Attribute, Join::Touch);
            }
            part(self, ")");
        }
        part(self, "]");
    }

    /// Takes what `#[prec(…)]` names, and says whether there was anything.
    fn levels(&mut self) -> bool {
        let (start, mut join) = (self.reader.at, Join::Touch);
        loop {
            if let Some(side) = { self.reader }.name().filter(|_| self.reader.sees_side()) {
                self.take(side.loc.len(), Role::Attribute, join);
                self.eat("=", Role::Attribute, Join::Space);
                join = Join::Space;
            }
            let has_level =
                self.quoted(Role::Literal, join) || self.name(Space::Symbol, None, join);
            if !has_level || !self.eat(",", Role::Attribute, Join::Touch) {
                return self.reader.at > start;
            }
            join = Join::Space;
        }
    }
}

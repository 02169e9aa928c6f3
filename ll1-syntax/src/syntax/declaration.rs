//! Attributes of the grammar, `token`, `skip`, `fragment`, `soft`, `mode`, `layout` and `precedence`.

use super::reader::{Read, Reader};
use super::{
    File, Fixity, LayoutDecl, LevelDecl, ModeChange, Name, RustToken, TokenBody, TokenDecl, Word,
    rust,
};
use crate::diagnostic::{Code, Diagnostic};
use crate::source::Loc;
use crate::util::LeanVec;

/// What a level of `precedence` starts with.
pub const FIXITIES: [(&str, Fixity); 5] = [
    ("left", Fixity::Left),
    ("right", Fixity::Right),
    ("nonassoc", Fixity::NonAssoc),
    ("prefix", Fixity::Prefix),
    ("postfix", Fixity::Postfix),
];

/// What a statement of `layout` starts with.
const LAYOUT: [&str; 4] = ["newline", "indent", "dedent", "brackets"];

impl Reader<'_> {
    /// Whether names and literals run from here to a `;`, in a grammar that can have named tokens.
    fn sees_soft_names(mut self) -> bool {
        let start = self.at;
        while !self.sees_head() && matches!(self.word(), Ok(Some(_))) {}
        self.at > start
            && self.sees(";")
            && ["token", "layout"].iter().any(|word| self.text.contains(word))
    }

    /// Whether a declaration starts here. Its keywords are also names, so what follows decides.
    pub fn sees_declaration(&self) -> bool {
        if !self.rest().starts_with(['#', 't', 's', 'm', 'p', 'f', 'l']) {
            return false;
        }
        let mut ahead = *self;
        match ahead.name().as_ref().map(|name| name.text.as_str()) {
            Some("soft") => ahead.sees_literal() || ahead.sees_soft_names(),
            Some("fragment") => {
                ahead.name().is_some() && ahead.eat("=").is_some() && ahead.sees_literal()
            }
            Some("layout") => {
                ahead.eat("{").is_some()
                    && ahead.name().is_some_and(|it| LAYOUT.contains(&&*it.text))
                    && (ahead.sees_literal() || ahead.name().is_some())
            }
            Some("precedence") => ahead.sees("{"),
            Some("mode") => ahead.name().is_some() && ahead.sees("{"),
            Some("token" | "skip") => {
                ahead.sees_literal()
                    || ahead.name().is_some()
                        && (ahead.sees_literal() || ahead.rest().starts_with(['=', ':']))
                        && !ahead.sees("::=")
            }
            _ => self.sees("#!["),
        }
    }

    /// Reads the declaration here into `file`. After a mistake it moves on to the next one.
    pub(super) fn declaration(&mut self, file: &mut File, diagnostics: &mut Vec<Diagnostic>) {
        let read = if self.sees("#![") {
            let attribute = self.attribute("#![");
            if attribute.is_err() {
                self.advance(self.rest().find([']', '\n']).map_or(self.rest().len(), |at| at + 1));
            }
            attribute.map(|attribute| file.attributes.push(attribute))
        } else if self.keyword("precedence").is_some() {
            self.block(diagnostics, |reader| reader.level().map(|level| file.levels.push(level)))
        } else if self.keyword("mode").is_some() {
            let mode = self.name();
            file.modes.push_all(mode.clone());
            self.block(diagnostics, |reader| reader.token(mode.clone(), file))
        } else if let Some(loc) = self.keyword("layout") {
            let mut layout = LayoutDecl { loc, ..LayoutDecl::default() };
            let read = self.block(diagnostics, |reader| reader.layout(&mut layout));
            layout.whole = self.since(loc.start);
            let twice = |first: LayoutDecl| {
                Diagnostic::new(Code::Duplicate, loc, "the grammar has two layouts")
                    .label(first.loc, "first here")
            };
            diagnostics.push_all(file.layout.replace(layout).map(twice));
            read
        } else if self.keyword("fragment").is_some() {
            self.statement(|reader| {
                let name = reader.name().ok_or_else(|| reader.expected("the fragment's name"))?;
                reader.expect("=")?;
                reader.literal().map(|pattern| file.fragments.push([name, pattern]))
            })
        } else if self.keyword("soft").is_some() {
            self.statement(|reader| reader.soft(file))
        } else {
            self.statement(|reader| reader.token(None, file))
        };
        diagnostics.push_all(read.err().map(|error| *error));
    }

    fn block(
        &mut self,
        diagnostics: &mut Vec<Diagnostic>,
        mut statement: impl FnMut(&mut Self) -> Read<()>,
    ) -> Read<()> {
        let open = self.expect("{")?;
        while self.eat("}").is_none() {
            if self.is_done() || self.sees_head() {
                return Err(Diagnostic::new(Code::Syntax, open, "this `{` is never closed").into());
            }
            self.stray_attributes(diagnostics);
            diagnostics.push_all(self.statement(&mut statement).err().map(|error| *error));
        }
        self.eat(";");
        Ok(())
    }

    /// Runs `read`, then takes the `;`.
    fn statement(&mut self, read: impl FnOnce(&mut Self) -> Read<()>) -> Read<()> {
        let start = self.at;
        let read = read(self).and_then(|()| match self.eat(";") {
            Some(_) => Ok(()),
            None if self.is_done() || self.sees("}") => Ok(()),
            None if self.starts_line || self.sees_item() => {
                Err(self.missing_semicolon("declaration"))
            }
            None => Err(self.expected("`;`")),
        });
        let is_over = |reader: &Self| reader.starts_line || reader.sees("}") || reader.is_done();
        while read.is_err() && (self.at == start || !is_over(self)) && !self.is_done() {
            if self.eat(";").is_some() || self.at > start && self.sees_item() {
                break;
            }
            self.advance(self.here().len());
        }
        read
    }

    /// Whether a rule or a declaration starts here.
    pub(super) fn sees_item(&self) -> bool {
        self.sees("#[") || self.sees_declaration() && !self.may_be_symbol() || self.sees_head()
    }

    /// Inside a rule, `skip ";"` and `mode name { … }` are symbols rather than a declaration
    /// after a forgotten `;`, if they stand within a line or the keyword also heads a rule.
    fn may_be_symbol(&self) -> bool {
        let word = &self.rest()[..rust::word_len(self.rest())];
        let is_head = |(at, _)| Self { at, ..*self }.head().is_some_and(|head| head.is_of(word));
        let starts_statement = self.starts_line || self.text[..self.last_end].ends_with(';');
        !word.is_empty() && (!starts_statement || self.text.match_indices(word).any(is_head))
    }

    pub(super) fn missing_semicolon(&self, what: &str) -> Box<Diagnostic> {
        let last = self.text[..self.last_end].chars().next_back().map_or(0, char::len_utf8);
        let loc = Loc::new(self.last_end - last, self.last_end);
        let message = format!("missing `;` at the end of this {what}");
        Diagnostic::new(Code::MissingSemicolon, loc, message).help("add `;` after it").into()
    }

    fn soft(&mut self, file: &mut File) -> Read<()> {
        while !(self.sees_head() || self.starts_line && self.sees_declaration())
            && let Some(word) = self.word()?
        {
            file.soft.push(word);
        }
        Ok(())
    }

    fn layout(&mut self, layout: &mut LayoutDecl) -> Read<()> {
        let found =
            LAYOUT.iter().enumerate().find_map(|(index, word)| Some((index, self.keyword(word)?)));
        let (index, loc) =
            found.ok_or_else(|| self.expected("`newline`, `indent`, `dedent` or `brackets`"))?;
        let Some(token) = layout.tokens.get_mut(index) else {
            while let Some(open) = self.word()? {
                let close = self
                    .word()?
                    .ok_or_else(|| self.expected("the closing bracket of this pair"))?;
                layout.brackets.push([open, close]);
            }
            return Ok(());
        };
        let name = self.name().ok_or_else(|| self.expected("a name for the token"))?;
        let label = self.sees_literal().then(|| self.literal()).transpose()?;
        match token.replace((name, label.map(|label| label.text))) {
            Some(_) => Err(Diagnostic::new(
                Code::Duplicate,
                loc,
                format!("`{}` is set twice", LAYOUT[index]),
            )
            .into()),
            None => Ok(()),
        }
    }

    fn level(&mut self) -> Read<LevelDecl> {
        let (start, fixity) = (self.at, self.fixity());
        let expected = "`left`, `right`, `nonassoc`, `prefix` or `postfix`";
        let fixity = fixity.ok_or_else(|| self.expected(expected))?;
        let mut operators = Vec::new();
        while !self.is_done() && !self.sees(";") && !self.sees("}") {
            if self.starts_line && { *self }.fixity().is_some() {
                break;
            }
            operators.push(match self.word()? {
                Some(word) => word,
                None => {
                    let rest = self.rest();
                    let len = rest.find(|c: char| c.is_whitespace() || c == ';' || c == '}');
                    let text = &rest[..len.unwrap_or(rest.len())];
                    (Word::Literal(text.to_owned()), self.advance(text.len()))
                }
            });
        }
        if operators.is_empty() {
            return Err(self.expected("an operator"));
        }
        Ok(LevelDecl { fixity, operators, loc: self.since(start) })
    }

    fn fixity(&mut self) -> Option<Fixity> {
        FIXITIES.iter().find_map(|&(word, fixity)| self.keyword(word).map(|_| fixity))
    }

    /// A name or a literal, if one is here.
    pub(super) fn word(&mut self) -> Read<Option<(Word, Loc)>> {
        if self.sees_literal() {
            return self.literal().map(|Name { text, loc }| Some((Word::Literal(text), loc)));
        }
        Ok(self.name().map(|Name { text, loc }| (Word::Name(text), loc)))
    }

    /// A declaration that turns out to be broken is kept, so that its name is known.
    fn token(&mut self, mode: Option<Name>, file: &mut File) -> Read<()> {
        let (start, is_skip) = (self.at, self.keyword("skip").is_some());
        if !is_skip && self.keyword("token").is_none() {
            return Err(self.expected("`token` or `skip`"));
        }
        let mut token = TokenDecl {
            is_skip,
            name: None,
            label: None,
            ty: None,
            body: TokenBody::Broken,
            with: None,
            change: None,
            mode,
            loc: Loc::default(),
        };
        let read = self.token_name(&mut token).and_then(|()| self.token_body(&mut token));
        token.loc = self.since(start);
        file.tokens.push(token);
        read
    }

    fn token_name(&mut self, token: &mut TokenDecl) -> Read<()> {
        let mut ahead = *self;
        let is_listed = |ahead: &Self| token.mode.is_some() && ahead.sees(";");
        let is_named = !self.sees_literal()
            && ahead.name().is_some()
            && (ahead.sees("=") || ahead.sees_literal() || is_listed(&ahead));
        if token.is_skip && !is_named {
            return Ok(());
        }
        token.name = Some(self.word()?.ok_or_else(|| self.expected("the token's name"))?);
        for _ in 0..2 {
            if self.sees_literal() && { *self }.literal().is_ok() && token.label.is_none() {
                token.label = Some(self.literal()?.text);
            } else if token.ty.is_none() && self.eat(":").is_some() {
                let mut angles = 0;
                token.ty = Some(self.rust("a type and `=`", |rest| {
                    angles += i32::from(rest.starts_with('<')) - i32::from(rest.starts_with('>'));
                    angles <= 0 && rest.starts_with(['=', '"', ';'])
                })?);
            }
        }
        Ok(())
    }

    fn token_body(&mut self, token: &mut TokenDecl) -> Read<()> {
        let body = match &token.name {
            Some((Word::Literal(_), _)) if !self.sees("=") => TokenBody::Itself,
            Some(_) if !self.sees("=") && token.mode.is_some() => TokenBody::Itself,
            name => {
                if name.is_some() {
                    self.expect("=")?;
                }
                self.token_pattern()?
            }
        };
        if self.keyword("with").is_some() {
            token.with = Some(self.path().ok_or_else(|| self.expected("a function"))?);
        }
        let changes =
            [("push", ModeChange::Push as fn(Name) -> ModeChange), ("switch", ModeChange::Switch)];
        if let Some((_, change)) =
            changes.into_iter().find(|(word, _)| self.keyword(word).is_some())
        {
            self.expect("(")?;
            let mode = self.name().ok_or_else(|| self.expected("the name of a mode"))?;
            self.expect(")")?;
            token.change = Some(change(mode));
        } else if self.keyword("pop").is_some() {
            token.change = Some(ModeChange::Pop);
        }
        token.body = body;
        Ok(())
    }

    /// A Rust path, such as `$crate::lexer::fence` or `nested::<3>`.
    fn path(&mut self) -> Option<Loc> {
        let (start, mut is_first) = (self.at, true);
        while self.eat("::").is_some() || is_first {
            if self.sees("<") && !is_first {
                let mut angles = 0;
                let len = rust::find_outside(self.rest(), |rest| {
                    angles += i32::from(rest.starts_with('<')) - i32::from(rest.starts_with('>'));
                    angles == 0
                })?;
                self.advance(len + 1);
                continue;
            }
            let prefix = ["$", "r#"].iter().find(|prefix| self.sees(prefix)).map_or(0, |p| p.len());
            let len = Some(rust::word_len(&self.rest()[prefix..])).filter(|&len| len > 0)?;
            self.advance(prefix + len);
            is_first = false;
        }
        Some(self.since(start))
    }

    fn token_pattern(&mut self) -> Read<TokenBody> {
        if self.sees_literal() && !self.sees("'") {
            return self.literal().map(TokenBody::Pattern);
        }
        let ends = |rest: &str| rest.starts_with(';') || rest.starts_with("=>");
        let is_if = |rest: &str| &rest[..rust::word_len(rest)] == "if";
        let pattern = self.rust("a pattern and `;`", |rest| ends(rest) || is_if(rest))?;
        let condition = self.keyword("if").map(|_| self.rust("a condition", ends)).transpose()?;
        let value = self.eat("=>").map(|_| self.rust("a value and `;`", |r| r.starts_with(';')));
        Ok(TokenBody::Rust(RustToken { pattern, condition, value: value.transpose()? }))
    }
}

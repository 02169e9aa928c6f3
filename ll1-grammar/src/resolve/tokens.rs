//! Declarations of tokens, modes, soft keywords and levels.

use ll1_runtime::__internal::ModeChange;

use super::*;
use crate::syntax::{self, Fixity, Name, RustToken, TokenBody, TokenDecl, Word, rust};
use crate::util::{HashSet, LeanIterator, LeanVec, spelling, ticks};

pub(super) fn names_a_token(declaration: &TokenDecl) -> bool {
    !declaration.is_skip && matches!(declaration.name, Some((Word::Name(_), _)))
}

impl Resolver<'_> {
    pub(super) fn add_terminal(&mut self, name: &str, class: TerminalClass, loc: Loc) -> TermId {
        self.grammar.terminals.push(Terminal::new(name, class, loc));
        TermId(self.grammar.terminals.len() - 1)
    }

    fn literal_key(&self, text: &str) -> String {
        if self.grammar.options.ignore_case { text.to_lowercase() } else { text.to_owned() }
    }

    pub(super) fn literal(&mut self, text: &str, loc: Loc) -> TermId {
        let key = self.literal_key(text);
        self.literals.get(&key).copied().unwrap_or_else(|| {
            let terminal = self.add_terminal(text, TerminalClass::Literal, loc);
            self.literals.insert(key, terminal);
            terminal
        })
    }

    pub(super) fn refuse(&mut self, loc: Loc, message: impl Into<String>, help: &str) {
        self.diagnostics.push(Diagnostic::new(Code::BadDeclaration, loc, message).help(help));
    }

    pub(super) fn declare_tokens(&mut self, file: &File) {
        for mode in &file.modes {
            if self.grammar.modes.len() <= limits::KINDS && !self.grammar.modes.contains(&mode.text)
            {
                self.grammar.modes.push(mode.text.clone());
            }
        }
        let mut declared = HashMap::default();
        for declaration in &file.tokens {
            let mode = declaration.mode.as_ref().map_or(0, |mode| self.mode(mode));
            let Some(target) = self.target(declaration) else { continue };
            if let (Target::Terminal(terminal), Some((_, loc))) = (target, &declaration.name)
                && let Some(first) = declared.insert((terminal, mode), *loc)
            {
                let name = ticks(&self.grammar.terminals[terminal].name);
                let error = Diagnostic::new(
                    Code::Duplicate,
                    *loc,
                    format!("the token {name} is declared twice"),
                );
                self.diagnostics
                    .push(error.label(first, "first here").help("join the two patterns with `|`"));
                continue;
            }
            let change = match &declaration.change {
                Some(syntax::ModeChange::Push(mode)) => ModeChange::Push(self.mode(mode) as u16),
                Some(syntax::ModeChange::Switch(mode)) => {
                    ModeChange::Switch(self.mode(mode) as u16)
                }
                Some(syntax::ModeChange::Pop) => ModeChange::Pop,
                None => ModeChange::Stay,
            };
            let declaration = &self.with_pattern(file, declaration);
            let body = match self.grammar.options.tokens {
                Some(_) => self.rust_body(declaration),
                None => self.pattern_body(declaration),
            };
            let (with, loc) = (declaration.with, declaration.loc);
            self.grammar.tokens.push(TokenRule { target, body, with, change, mode, loc });
        }
    }

    /// `declaration`, which may only list a name in its mode, with the pattern that the name has.
    fn with_pattern(&mut self, file: &File, declaration: &TokenDecl) -> TokenDecl {
        let (TokenBody::Itself, Some((word @ Word::Name(name), loc))) =
            (&declaration.body, &declaration.name)
        else {
            return declaration.clone();
        };
        let has_pattern = |it: &&TokenDecl| {
            !matches!(it.body, TokenBody::Itself)
                && it.name.as_ref().is_some_and(|own| own.0 == *word)
        };
        let Some(first) = file.tokens.iter().find(has_pattern) else {
            self.refuse(
                *loc,
                format!("`{name}` has no pattern in any mode"),
                &format!("give it one: `{name} = r\"…\"`"),
            );
            return TokenDecl { body: TokenBody::Broken, ..declaration.clone() };
        };
        TokenDecl {
            body: first.body.clone(),
            with: declaration.with.or(first.with),
            ..declaration.clone()
        }
    }

    fn mode(&mut self, name: &Name) -> usize {
        let modes = &self.grammar.modes;
        modes.iter().position(|mode| *mode == name.text).unwrap_or_else(|| {
            let error = Diagnostic::new(
                Code::Undefined,
                name.loc,
                format!("no mode is named `{}`", name.text),
            );
            let near = spelling::suggest(&name.text, modes.iter().map(String::as_str));
            self.diagnostics.push(error.did_you_mean(near));
            0
        })
    }

    fn target(&mut self, declaration: &TokenDecl) -> Option<Target> {
        let terminal = match (&declaration.name, declaration.is_skip) {
            (Some((Word::Name(name), _)), true) => {
                let skips = &mut self.grammar.skips;
                let known = skips.iter().position(|skip| skip.name == *name);
                let label = declaration.label.as_ref().unwrap_or(name).replace(['\n', '\r'], " ");
                skips.push_all(known.is_none().then(|| Skip { name: name.clone(), label }));
                return Some(Target::Skip(known.unwrap_or(skips.len() - 1)));
            }
            (_, true) => return Some(Target::Skip(0)),
            (Some((Word::Literal(text), loc)), _) => self.literal(text, *loc),
            (Some((Word::Name(name), loc)), _) => match self.names.get(name).copied() {
                Some(Sym::Terminal(terminal)) => terminal,
                Some(Sym::Rule(rule)) => {
                    let error = Diagnostic::new(
                        Code::Duplicate,
                        *loc,
                        format!("`{name}` is both a token and a rule"),
                    );
                    self.diagnostics.push(error.label(self.grammar.rules[rule].loc, "the rule"));
                    return None;
                }
                None => {
                    let terminal = self.add_terminal(name, TerminalClass::Token, *loc);
                    self.names.insert(name.clone(), Sym::Terminal(terminal));
                    terminal
                }
            },
            _ => return None,
        };
        let known = &mut self.grammar.terminals[terminal];
        known.label = known.label.take().or(declaration.label.clone()).filter(|l| !l.is_empty());
        known.ty = declaration.ty;
        Some(Target::Terminal(terminal))
    }

    /// The body of a declaration for the built-in lexer.
    fn pattern_body(&mut self, declaration: &TokenDecl) -> TokenBody {
        let own_lexer = "for tokens from your own lexer, start the grammar with `#![tokens(Type)]`";
        match (&declaration.body, declaration.ty) {
            (TokenBody::Rust(token), _) => {
                let message = "expected a regular expression in quotes, such as `r\"[0-9]+\"`";
                self.refuse(token.pattern, message, own_lexer);
            }
            (_, Some(ty)) => {
                self.refuse(
                    ty,
                    "a token of the built-in lexer has no type: its value is its text",
                    own_lexer,
                );
            }
            (body, None) => return body.clone(),
        }
        TokenBody::Broken
    }

    /// The body of a declaration under `#![tokens(T)]`.
    fn rust_body(&mut self, declaration: &TokenDecl) -> TokenBody {
        let form = "write `token \"+\" = Tok::Plus;` or `token NUM: i64 = Tok::Num(n) => n;`";
        let token = match &declaration.body {
            TokenBody::Broken => return TokenBody::Broken,
            TokenBody::Rust(token) => Some(*token),
            TokenBody::Pattern(text) => {
                Some(RustToken { pattern: text.loc, condition: None, value: None })
            }
            TokenBody::Itself => None,
        };
        let is_lexical = declaration.with.is_some()
            || declaration.change.is_some()
            || declaration.mode.is_some();
        let problem = match token {
            _ if is_lexical => "`with` and modes are for the built-in lexer, not for `#![tokens]`",
            Some(token) if self.text[token.pattern.range()].starts_with("r\"") => {
                "under `#![tokens]` a token is a Rust pattern, not a regular expression"
            }
            None => "under `#![tokens]` a token needs a Rust pattern",
            Some(token) if token.value.is_some() != declaration.ty.is_some() => {
                "a token has both a type and a value after `=>`, or neither"
            }
            Some(_) if declaration.ty.is_some_and(|ty| !rust::is_type(&self.text[ty.range()])) => {
                "this token's type is not a Rust type"
            }
            Some(token) => return TokenBody::Rust(token),
        };
        self.refuse(declaration.loc, problem, form);
        TokenBody::Broken
    }

    /// Gives the lexer the literals that rules use, and marks the soft ones.
    pub(super) fn finish_tokens(&mut self, file: &File) {
        let mut is_declared = vec![false; self.grammar.terminals.len()];
        for token in &self.grammar.tokens {
            if let Target::Terminal(terminal) = token.target {
                is_declared[terminal] = true;
            }
        }
        let is_external = self.grammar.options.tokens.is_some();
        for (index, terminal) in self.grammar.terminals.iter().enumerate() {
            let (target, loc) = (Target::Terminal(TermId(index)), terminal.loc);
            if terminal.class != TerminalClass::Literal || is_declared[index] {
                continue;
            } else if is_external {
                let message = format!("no token is declared for {}", ticks(&terminal.name));
                let help = format!("declare it: `token {:?} = Tok::Variant;`", terminal.name);
                self.diagnostics.push(Diagnostic::new(Code::Undefined, loc, message).help(help));
            } else {
                let (body, change) = (TokenBody::Itself, ModeChange::Stay);
                self.grammar.tokens.push(TokenRule {
                    target,
                    body,
                    with: None,
                    change,
                    mode: 0,
                    loc,
                });
            }
        }
        let blocks = self.grammar.layout.as_ref().and_then(|layout| layout.blocks);
        for (word, loc) in &file.soft {
            let symbol = match word {
                Word::Literal(text) => {
                    self.literals.get(&self.literal_key(text)).map(|&it| Sym::Terminal(it))
                }
                _ => Some(self.symbol(word, *loc)),
            };
            match symbol {
                _ if is_external => {
                    let help = "add a rule that takes either, such as `name -> NAME | \"type\";`";
                    self.refuse(*loc, "soft keywords are for the built-in lexer", help);
                }
                Some(Sym::Terminal(terminal))
                    if blocks.is_none_or(|blocks| !blocks.contains(&terminal)) =>
                {
                    self.grammar.terminals[terminal].soft = Some(*loc);
                }
                Some(_) => self.refuse(
                    *loc,
                    "only a token that matches text can be soft",
                    "remove it from the list",
                ),
                None => {}
            }
        }
    }

    /// An operator that no rule uses is left out, so that it does not become a token.
    pub(super) fn levels(&mut self, file: &File) {
        let mut placed = HashMap::default();
        // A rule that could not be read may have named a level.
        let is_broken =
            self.diagnostics.iter().any(|it| matches!(it.code, Code::Syntax | Code::BadAttribute));
        let alternatives = file.rules.iter().flat_map(|rule| &rule.alternatives);
        let named: HashSet<&Word> =
            alternatives.flat_map(|it| &it.prec).flat_map(|prec| prec.levels()).collect();
        for level in &file.levels {
            let mut operators = Vec::new();
            for (word, loc) in &level.operators {
                let (Word::Name(text) | Word::Literal(text)) = word else { continue };
                let literal = self.literals.get(&self.literal_key(text)).map(|&t| Sym::Terminal(t));
                let symbol = match word {
                    Word::Name(_) if self.is_strict && !is_broken && !named.contains(word) => {
                        Some(self.symbol(word, *loc))
                    }
                    Word::Name(_) => self.names.get(text).copied().or(literal),
                    _ => literal,
                };
                let position = (level.fixity == Fixity::Prefix, level.fixity == Fixity::Postfix);
                match symbol.map(|symbol| (symbol, placed.insert((symbol, position), *loc))) {
                    Some((_, Some(first))) => self.diagnostics.push(
                        Diagnostic::new(
                            Code::Duplicate,
                            *loc,
                            format!("{} has two levels", ticks(text)),
                        )
                        .label(first, "first here"),
                    ),
                    symbol => operators.push_all(symbol.map(|(symbol, _)| (symbol, *loc))),
                }
            }
            let words = level.operators.iter().map(|(word, _)| word.clone()).into_vec();
            self.grammar.levels.push(Level {
                fixity: level.fixity,
                operators,
                words,
                loc: level.loc,
            });
        }
    }
}

//! Identifiers for the things in a grammar.

use std::collections::{HashMap, HashSet};

use crate::lower::{Cfg, Ty, TyId};
use crate::resolve::{Grammar, TermId, Terminal, TerminalClass};
use crate::util::TermSet;

const SIGNS: [(char, &str); 36] = [
    (' ', "SPACE"),
    ('\t', "TAB"),
    ('\n', "NEWLINE"),
    ('\r', "RETURN"),
    ('!', "BANG"),
    ('"', "QUOTE"),
    ('#', "HASH"),
    ('$', "DOLLAR"),
    ('%', "PERCENT"),
    ('&', "AMP"),
    ('\'', "APOSTROPHE"),
    ('(', "L_PAREN"),
    (')', "R_PAREN"),
    ('*', "STAR"),
    ('+', "PLUS"),
    (',', "COMMA"),
    ('-', "MINUS"),
    ('.', "DOT"),
    ('/', "SLASH"),
    (':', "COLON"),
    (';', "SEMICOLON"),
    ('<', "LT"),
    ('=', "EQ"),
    ('>', "GT"),
    ('?', "QUESTION"),
    ('@', "AT"),
    ('[', "L_BRACKET"),
    ('\\', "BACKSLASH"),
    (']', "R_BRACKET"),
    ('^', "CARET"),
    ('_', "UNDERSCORE"),
    ('`', "BACKTICK"),
    ('{', "L_BRACE"),
    ('|', "PIPE"),
    ('}', "R_BRACE"),
    ('~', "TILDE"),
];

pub(super) struct Names {
    /// The variant of `SyntaxKind` for each kind. It is also its constant in `T`.
    pub kinds: Vec<String>,
    /// The function of each nonterminal.
    pub functions: Vec<String>,
    /// Each type, as the machine writes it.
    pub types: Vec<String>,
}

/// Hands out identifiers, and numbers those that are asked for again.
#[derive(Default)]
pub(super) struct Unique(HashSet<String>, HashMap<String, usize>);

impl Unique {
    pub(super) fn name(&mut self, wanted: String) -> String {
        let mut name = wanted.clone();
        let number = self.1.entry(wanted.clone()).or_insert(1);
        while !self.0.insert(name.clone()) {
            *number += 1;
            name = format!("{wanted}_{number}");
        }
        name
    }
}

impl Names {
    pub(super) fn new(grammar: &Grammar, cfg: &Cfg) -> Self {
        // The names that the user chose are handed out first, so that they are the ones kept.
        let mut unique = Unique::default();
        let mut kinds = vec![String::new(); grammar.kind_count()];
        let (terminals, invalid) = (&grammar.terminals, grammar.terminals.len());
        unique.name("Self".to_owned());
        for (index, rule) in grammar.rules.iter().enumerate() {
            kinds[invalid + 1 + grammar.skips.len() + index] =
                unique.name(camel(&rule.identifier()));
        }
        for is_token in [true, false] {
            let chosen = terminals
                .iter()
                .enumerate()
                .filter(|(_, t)| (t.class == TerminalClass::Token) == is_token);
            chosen.for_each(|(index, terminal)| kinds[index] = unique.name(constant(terminal)));
        }
        kinds[invalid] = unique.name("ERROR".to_owned());
        for (index, skip) in grammar.skips.iter().enumerate() {
            kinds[invalid + 1 + index] = unique.name(upper(&skip.name));
        }

        let mut unique = Unique::default();
        let identifier = |name: &str| name.replace('\'', "_prime").replace('-', "_");
        let functions = cfg
            .rules
            .iter()
            .map(|rule| unique.name(format!("parse_{}", identifier(&rule.name))))
            .collect();
        let mut types: Vec<String> = Vec::new();
        for (index, ty) in cfg.types.list.iter().enumerate() {
            types.push(
                spell(ty, "", &mut |inner| types[inner].clone())
                    .unwrap_or_else(|| format!("{}<'input>", alias(TyId(index)))),
            );
        }
        Self { kinds, functions, types }
    }

    pub(super) fn terminal(&self, terminal: TermId) -> String {
        format!("T::{}", self.kinds[terminal])
    }

    /// The terminals as a pattern.
    pub(super) fn any_of(&self, terminals: &TermSet) -> String {
        super::code::join(terminals.iter().map(|terminal| self.terminal(terminal)), " | ")
    }
}

/// The alias by which the machine knows a type of the user's.
pub(super) fn alias(ty: TyId) -> String {
    format!("__Ll1Type{}", ty.0)
}

/// `ty` as Rust, unless the user wrote it. Names come from the module `prelude`.
pub(super) fn spell(
    ty: &Ty,
    prelude: &str,
    inner: &mut dyn FnMut(TyId) -> String,
) -> Option<String> {
    Some(match ty {
        Ty::Written(_) => return None,
        Ty::Mark => "Mark".to_owned(),
        Ty::Span => format!("{prelude}Span"),
        Ty::Text => "&'input str".to_owned(),
        Ty::Option(ty) => format!("{prelude}Option<{}>", inner(*ty)),
        Ty::Vec(ty) => format!("{prelude}Vec<{}>", inner(*ty)),
        Ty::List(ty) => format!("List<{}>", inner(*ty)),
        Ty::Spanned(ty) => format!("{prelude}Spanned<{}>", inner(*ty)),
        Ty::Tuple(fields) => {
            format!("({})", super::code::join(fields.iter().map(|&ty| inner(ty)), ", "))
        }
    })
}

fn identifier(name: String) -> String {
    let starts_well = name.starts_with(unicode_ident::is_xid_start);
    let name = name.chars().filter(|&c| unicode_ident::is_xid_continue(c));
    if starts_well { name.collect() } else { "N".chars().chain(name).collect() }
}

fn camel(name: &str) -> String {
    let word = |word: &str| {
        let mut letters = word.chars();
        letters.next().into_iter().flat_map(char::to_uppercase).chain(letters).collect::<String>()
    };
    identifier(name.split('_').map(word).collect())
}

fn upper(name: &str) -> String {
    identifier(name.replace('\'', "_prime").replace('-', "_").to_uppercase())
}

/// `NUM`, `IF_KW`, `PLUS_EQ`.
fn constant(terminal: &Terminal) -> String {
    let name = &terminal.name;
    match terminal.class {
        TerminalClass::End => "END_OF_INPUT".to_owned(),
        TerminalClass::Token | TerminalClass::Placeholder => upper(name),
        TerminalClass::Literal
            if name != "_" && name.chars().all(unicode_ident::is_xid_continue) =>
        {
            upper(name) + "_KW"
        }
        TerminalClass::Literal => {
            let part = |c: char| match SIGNS.iter().find(|(sign, _)| *sign == c) {
                Some((_, word)) => format!(" {word} "),
                None if c.is_ascii_alphanumeric() => c.to_string(),
                None => format!(" U{:04X} ", u32::from(c)),
            };
            upper(&super::code::join(
                name.chars().take(32).map(part).collect::<String>().split_whitespace(),
                "_",
            ))
        }
    }
}

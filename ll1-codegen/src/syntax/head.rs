//! The start of a rule: attributes, `pub`, the name, the type and the arrow.

use super::reader::{ARROWS, Read, Reader};
use super::{Attribute, Name, Preamble, RuleDecl, rust};
use crate::input::Loc;

/// The longest text that is tried as a type. Every binding is a possible head, so this keeps
/// reading linear.
const MAX_TYPE: usize = 1_000;

pub(super) struct Head {
    pub name: Name,
    pub ty: Option<Loc>,
    pub arrow: Loc,
}

impl Head {
    pub(super) fn into_rule(self, preamble: Preamble) -> RuleDecl {
        let Self { name, ty, .. } = self;
        RuleDecl { preamble, loc: name.loc, name, ty, alternatives: Vec::new(), is_broken: false }
    }
}

impl Reader<'_> {
    /// `name ->` or `name: Type ->`. Takes nothing if neither is here.
    pub(super) fn head(&mut self) -> Option<Head> {
        let mut ahead = *self;
        let name = ahead.name()?;
        let ty = match ahead.sees("::=") || ahead.eat(":").is_none() {
            true => None,
            false => Some(ahead.advance(type_len(ahead.rest())?)),
        };
        let arrow = ahead.arrow()?;
        *self = ahead;
        Some(Head { name, ty, arrow })
    }

    pub(super) fn sees_head(&self) -> bool {
        let mut ahead = *self;
        ahead.visibility();
        ahead.head().is_some()
    }

    /// `pub`, unless that is the rule's name.
    fn visibility(&mut self) -> bool {
        let mut ahead = *self;
        let is_public = ahead.keyword("pub").is_some() && { ahead }.name().is_some();
        if is_public {
            *self = ahead;
        }
        is_public
    }

    pub(super) fn preamble(&mut self) -> Read<Preamble> {
        let mut preamble = Preamble { docs: self.docs().collect(), ..Preamble::default() };
        while self.sees("#[") {
            preamble.attributes.push(self.attribute("#[")?);
            preamble.docs.extend(self.docs());
        }
        preamble.is_public = self.visibility();
        Ok(preamble)
    }

    pub(super) fn attribute(&mut self, opener: &str) -> Read<Attribute> {
        let start = self.expect(opener)?.start;
        let name = self.name().ok_or_else(|| self.expected("the name of an attribute"))?;
        let mut argument = None;
        if self.eat("(").is_some() {
            argument = Some(self.rust("an argument and `)`", |rest| rest.starts_with(')'))?);
            self.expect(")")?;
        }
        self.expect("]")?;
        Ok(Attribute { name, argument, loc: self.since(start) })
    }
}

/// The length of the type that `text` starts with, if an arrow follows it. The arrow of
/// `fn(A) -> B` is part of the type.
fn type_len(text: &str) -> Option<usize> {
    let (mut depth, mut end, mut found) = (0_usize, 0, None);
    let mut in_function = false;
    for (at, token) in rust::code_tokens(text).take_while(|&(at, _)| at < MAX_TYPE) {
        if depth == 0 && ARROWS.iter().any(|arrow| text[at..].starts_with(arrow)) {
            found = rust::is_type(&text[..end]).then_some(end).or(found);
            if !std::mem::take(&mut in_function) {
                break;
            }
        }
        match token {
            "<" | "(" | "[" => depth += 1,
            ">" if text[..at].ends_with('-') => {}
            ">" | ")" | "]" if depth > 0 => depth -= 1,
            "fn" | "Fn" | "FnMut" | "FnOnce" if depth == 0 => in_function = true,
            ";" | "{" if depth > 0 => {}
            "|" | ";" | "{" | ")" | "@" => break,
            _ if token.starts_with('"') => break,
            _ => {}
        }
        end = at + token.len();
    }
    found
}

//! Which alternatives are operators, and which levels they have.

use std::collections::BTreeMap;

use super::bnf::{Bnf, Meaning, Production, Set, Symbol};
use crate::grammars::{Fixity, Token};

/// The first tokens of an alternative, by its levels on the left and on the right.
pub type Sides = BTreeMap<(usize, usize), Set>;

pub fn has_left(rule: usize, own: &Production<'_>) -> bool {
    own.body.first() == Some(&Symbol::Rule(rule))
}

/// The symbols after the left operand.
pub fn rest<'p>(rule: usize, own: &'p Production<'_>) -> &'p [Symbol] {
    &own.body[usize::from(has_left(rule, own))..]
}

impl Bnf<'_> {
    pub(super) fn fixity(&self, level: usize) -> Fixity {
        self.grammar.levels[level].0
    }

    fn level(&self, token: Token, fixities: &[Fixity]) -> Option<usize> {
        let mut levels = self.grammar.levels.iter();
        levels.position(|(fixity, tokens)| fixities.contains(fixity) && tokens.contains(&token))
    }

    pub(super) fn right_floor(&self, level: usize) -> usize {
        level + usize::from(self.fixity(level) != Fixity::Right)
    }

    pub(super) fn sides(&self, rule: usize, own: &Production<'_>) -> Sides {
        use Fixity::{Left, NonAssoc, Postfix, Prefix, Right};
        let (rest, has_left) = (rest(rule, own), has_left(rule, own));
        let has_right = rest.last() == Some(&Symbol::Rule(rule));
        let fixities: &[&[Fixity]] = match (has_left, has_right) {
            (true, true) => &[&[Left, Right, NonAssoc]],
            (true, false) => &[&[Postfix], &[Left, Right, NonAssoc]],
            _ if has_right || self.can_end(rule, rest) && !self.start(rest).1 => &[&[Prefix]],
            _ => return Sides::new(),
        };
        let operand =
            self.last_places(rule, rest).pop().filter(|&at| rest[at] == Symbol::Rule(rule));
        let by_last = match &rest[..operand.unwrap_or(0)] {
            [_, .., Symbol::Token(last)] if !has_left => self.level(*last, &[Prefix, Right]),
            _ => None,
        };
        let named = |token: Option<Token>| {
            let any = [Left, Right, NonAssoc, Prefix, Postfix];
            self.level(token?, fixities[0]).or(self.level(token?, &any))
        };
        let mut sides = Sides::new();
        for token in (0..Set::BITS as usize).filter(|it| self.start(rest).0 >> it & 1 == 1) {
            let usual = fixities.iter().find_map(|it| self.level(token, it)).or(by_last);
            let left = own.prec.and_then(|prec| named(prec.left)).or(usual);
            let right = own.prec.and_then(|prec| named(prec.right)).or(usual);
            let both = match (has_left, has_right) {
                (false, _) => right.zip(right),
                (true, true) => left.zip(right),
                (true, false) => left.zip(right.or(left)),
            };
            if let Some(both) = both {
                *sides.entry(both).or_default() |= 1 << token;
            }
        }
        sides
    }

    /// The first tokens of the operator of `own` that have no level.
    pub(super) fn unplaced(&self, rule: usize, own: &Production<'_>) -> Set {
        self.sides(rule, own).values().fold(self.start(rest(rule, own)).0, |all, it| all & !it)
    }

    pub(super) fn governs(&self, rule: usize, all: &[Production<'_>]) -> bool {
        let ends = |own: &Production<'_>| own.body.last() == Some(&Symbol::Rule(rule));
        let (lefts, others): (Vec<_>, Vec<_>) = all.iter().partition(|own| has_left(rule, own));
        let is_unfit = |own: &&Production<'_>| {
            self.start(rest(rule, own)).1 || own.guard.is_some() && own.guard_place == 0
        };
        let lacks_level = lefts.iter().any(|own| self.unplaced(rule, own) != 0);
        if lefts.is_empty()
            || lefts.iter().any(is_unfit)
            || self.grammar.rewrite && lacks_level && !all.iter().any(ends)
        {
            return false;
        }
        let is_operator = |own: &&Production<'_>| {
            let is_clear = |&(left, _): &(usize, usize)| {
                own.prec.is_some()
                    || !self.grammar.rewrite
                    || self.can_end(rule, rest(rule, own))
                    || matches!(self.fixity(left), Fixity::Left | Fixity::Postfix)
            };
            self.sides(rule, own).keys().any(is_clear)
        };
        let needs_level = |own: &&&Production<'_>| ends(own) && own.layers.len() == 1;
        lefts.iter().any(is_operator)
            || !lacks_level
                && others.iter().any(|own| !self.sides(rule, own).is_empty())
                && others.iter().filter(needs_level).all(|own| self.unplaced(rule, own) == 0)
    }

    /// Whether `rule` is a group, an option or a repetition.
    pub(super) fn is_part(&self, rule: usize) -> bool {
        let is_whole = |own: &Production<'_>| matches!(own.layers[0].0, Meaning::Climb);
        rule >= self.grammar.rules.len() && self.rules[rule].first().is_some_and(|it| !is_whole(it))
    }

    /// The places of the symbols that `body` can end with, back to the last call of `rule`.
    pub(super) fn last_places(&self, rule: usize, body: &[Symbol]) -> Vec<usize> {
        let is_solid =
            |at: &usize| body[*at] == Symbol::Rule(rule) || !self.start(&body[*at..=*at]).1;
        ((0..body.len()).rfind(is_solid).unwrap_or(0)..body.len()).rev().collect()
    }

    /// Whether `body` has a right operand, also within its groups, options and repetitions.
    pub(super) fn can_end(&self, rule: usize, body: &[Symbol]) -> bool {
        let (mut work, mut seen) = (vec![body], Vec::new());
        while let Some(body) = work.pop() {
            for at in self.last_places(rule, body) {
                match body[at] {
                    Symbol::Rule(callee) if callee == rule => return true,
                    Symbol::Rule(callee) if self.is_part(callee) && !seen.contains(&callee) => {
                        seen.push(callee);
                        work.extend(self.rules[callee].iter().map(|own| &own.body[..]));
                    }
                    _ => {}
                }
            }
        }
        false
    }
}

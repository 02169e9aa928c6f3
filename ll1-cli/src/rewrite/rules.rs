//! A grammar as the plain productions that the textbook's transformations take.

use std::collections::HashSet;

use ll1_explain::textbook::{Bnf, Naming, Role, Rule, Symbol};
use ll1_grammar::lower::Role::{Level, Operand};
use ll1_grammar::lower::{Cfg, Production};
use ll1_grammar::resolve::{RuleId, Sym};
use ll1_grammar::syntax::{Alternative, Prec, Word};

use crate::listing::Listing;
use crate::load::Loaded;

/// `cfg` is the grammar as written.
pub fn read(loaded: &Loaded, cfg: &Cfg) -> Bnf {
    let listing = Listing::new(&loaded.source, &loaded.analysed.written, cfg);
    let (mut all, mut guards) = (Vec::new(), Vec::new());
    let parts = loaded.analysed.cfg.rules.iter().filter(|it| matches!(it.role, Operand | Level));
    let origins = parts.flat_map(|part| &part.productions).flat_map(|it| &it.origins);
    let has_operators: HashSet<RuleId> = origins.map(|origin| origin.rule).collect();
    for (id, (rule, lowered)) in listing.rules.iter().zip(&cfg.rules).enumerate() {
        let (owner, mut alternatives) = (lowered.owner.0, Vec::new());
        let mut is_fixed = id == owner && has_operators.contains(&lowered.owner);
        for (&production, lowered) in rule.productions.iter().zip(&lowered.productions) {
            let mut body = listing.productions[production].body.clone();
            for (place, name) in conditions(loaded, lowered) {
                body.insert(place, Symbol::Rule(cfg.rules.len() + guards.len()));
                guards.push(Rule {
                    name,
                    alternatives: vec![Vec::new()],
                    owner,
                    role: Role::Guard,
                });
                is_fixed = true;
            }
            alternatives.push(body);
        }
        let role = if is_fixed { Role::Fixed } else { Role::Free };
        all.push(Rule { name: rule.name.clone(), alternatives, owner, role });
    }
    let mut terminals = listing.terminals.iter().map(|terminal| terminal.name.as_str());
    Bnf::new([all, guards].concat(), Naming::Primes, &mut terminals)
}

/// The guards and the `#[prec]` of `production` as text, each with its place, the last first.
fn conditions(loaded: &Loaded, production: &Production) -> Vec<(usize, String)> {
    let (grammar, source, mut found) = (&loaded.analysed.written, &loaded.source, Vec::new());
    let (rule, guard) = (
        &grammar.rules[production.origins[0].rule],
        production.guard.as_ref().or(production.operator_guard.as_ref()),
    );
    // The text of a rule with parameters names those, so its conditions are written anew.
    let mut add = |alternative: &Alternative<Sym>| {
        if let Some(own) =
            alternative.guard.as_ref().filter(|own| guard.is_some_and(|it| it.loc == own.loc))
        {
            let anew =
                || grammar.show_guard(own, &|predicate| source.verbatim(predicate).to_owned());
            found.push((
                own.place,
                if rule.instance.is_some() { anew() } else { source.verbatim(own.loc).to_owned() },
            ));
        }
        let is_own =
            |own: &&Prec<Word>| production.prec.as_ref().is_some_and(|it| it.loc == own.loc);
        if let Some(prec) = alternative.prec.as_ref().filter(is_own) {
            let spelling = |word: &Word| match word {
                Word::Literal(text) => format!("{text:?}"),
                Word::Name(name) => name.clone(),
                Word::End | Word::Use(_) => String::new(),
            };
            found.push((0, prec.map(spelling).to_string()));
        }
    };
    if guard.is_some() || production.prec.is_some() {
        rule.alternatives.iter().for_each(|alternative| alternative.visit_alternatives(&mut add));
    }
    // An argument that is used twice has its conditions twice.
    found.truncate(usize::from(guard.is_some()) + usize::from(production.prec.is_some()));
    found
}

/// The rules to print, each new one after the rule that it came from.
pub fn printed(bnf: &Bnf) -> Vec<usize> {
    let is_printed =
        |&id: &usize| bnf.rules[id].role != Role::Guard && !bnf.rules[id].alternatives.is_empty();
    let mut order: Vec<usize> = (0..bnf.rules.len()).filter(is_printed).collect();
    order.sort_by_key(|&id| bnf.rules[id].owner);
    order
}

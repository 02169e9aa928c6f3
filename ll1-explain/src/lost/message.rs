//! Puts a lost sentence into words.

use ll1_grammar::diagnostic::{Code, Diagnostic};
use ll1_grammar::lower::{Choice, MinLevel, NtId, Role, SymbolKind};
use ll1_grammar::resolve::RuleId;
use ll1_grammar::source::Loc;
use ll1_grammar::util::{LeanVec, graph};

use super::{Cause, Loss};
use crate::fix::Fix;
use crate::message::{Writer, offer, wrap};
use crate::problem::Problem;

/// `choice` has the production that is taken and the one that is needed as its rivals.
pub(crate) fn warning(
    writer: &Writer<'_>,
    loss: &Loss,
    choice: &Problem<'_>,
    fixes: Vec<Fix>,
) -> Diagnostic {
    let (model, words) = (writer.model, &writer.words);
    let (rule, next) = (&model.cfg.rules[loss.rule], loss.next());
    let [taken, needed] = [0, 1].map(|rival| choice.origin(model, rival, next));
    let guard = |index: usize| rule.productions[index].guard.as_ref().map(|guard| guard.loc);
    let (subject, place, reason) = match loss.cause {
        Cause::Greedy => (
            "`greedy`".to_owned(),
            greedy(writer, loss.rule),
            format!("{} goes to (1) whenever it can", words.name(next)),
        ),
        Cause::GuardHolds => {
            ("a guard".to_owned(), loss.taken.and_then(guard), "this holds".to_owned())
        }
        Cause::GuardFails => {
            ("a guard".to_owned(), guard(loss.needed), "this does not hold".to_owned())
        }
        Cause::Soft(keyword) => {
            let (name, place) =
                (words.name(keyword), model.analysed.grammar.terminals[keyword].soft);
            (
                format!("the soft keyword {name}"),
                place,
                "it is a keyword wherever it can be one".to_owned(),
            )
        }
        Cause::Level | Cause::Closer => ("`precedence`".to_owned(), None, String::new()),
    };
    let sentence = words.quoted(&loss.sentence);
    let title = format!("{subject} makes the parser refuse {sentence}, which the rules allow");
    let mut warning = Diagnostic::new(Code::LostInput, needed.loc, title);
    warning.lost = Some(words.raw(&loss.sentence));
    let entry = match loss.entry {
        RuleId(0) => String::new(),
        rule => format!("parsing {}, ", writer.rule_name(rule)),
    };
    // Factoring joins the alternatives that start alike, under the first one's origin.
    let mut calls = rule.productions[loss.needed].symbols().filter_map(|symbol| symbol.callee());
    let is_joined = calls.any(|callee| model.cfg.rules[callee].role == Role::Rest);
    let or_alike = if is_joined { ", or another that starts alike" } else { "" };
    let marked = words.marked(&loss.sentence, loss.at);
    let is_apart = rule.productions[loss.needed]
        .symbols()
        .any(|symbol| matches!(symbol.kind, SymbolKind::Rule(_, MinLevel::Apart(_))));
    if loss.cause == Cause::Level && is_apart {
        let name = writer.rule_name(rule.owner);
        warning = warning
            .here(format!("an operand here takes no looser operator, wherever {name} is used"));
    } else if loss.cause == Cause::Level {
        warning =
            warning.here("an operand here takes only tighter operators, even before the tail");
    } else if loss.cause == Cause::Closer {
        warning = warning.here("the input needs this operator");
        let name = words.name(next);
        let example = format!("{entry}at • the parser takes {name} to close an operand\n{marked}");
        warning.notes.push(("example", example));
    } else if loss.taken.is_some() {
        warning.labels = vec![(taken.loc, "(1) the parser takes this".to_owned())];
        match taken.loc == needed.loc || needed.choice == Choice::Finish {
            true => {
                warning.labels[0].1 =
                    "(1) the parser goes on here, where (2) it must stop".to_owned()
            }
            false => {
                warning = warning.label(needed.loc, format!("(2) the input needs this{or_alike}"))
            }
        }
        if taken.loc == needed.loc && taken.choice == Choice::Skip {
            warning.labels[0].1 = "(1) the parser stops here, where (2) it must go on".to_owned();
        }
        let (taken, needed) = (writer.how(taken), writer.how(needed));
        let example = format!(
            "{entry}at • the parser chooses (1), but only (2) fits the rest\n{marked}\n(1) {taken}\n(2) {needed}"
        );
        warning.notes.push(("example", example));
    } else {
        warning = warning.here("the input needs this");
        warning.notes.push(("example", format!("{entry}at • no alternative is taken\n{marked}")));
    }
    warning.labels.push_all(place.map(|place| (place, reason)));
    if fixes.is_empty() {
        warning = warning.help(wrap(advice(loss.cause, rule.role, is_apart)));
    }
    offer(&mut warning, fixes);
    warning
}

/// The attribute that makes `rule` greedy: its own, or that of a rule that can end with it.
fn greedy(writer: &Writer<'_>, rule: NtId) -> Option<Loc> {
    let (cfg, ends) = (writer.model.cfg, &writer.model.sets.ends);
    let is_outer = graph::reachable(ends, [rule.0]);
    cfg.rules[rule]
        .greedy
        .or_else(|| cfg.ids().filter(|&id| is_outer[id]).find_map(|id| cfg.rules[id].greedy))
}

/// What is left to say when no fix worked.
fn advice(cause: Cause, role: Role, is_apart: bool) -> &'static str {
    match cause {
        Cause::Closer => "if brackets are meant to be needed there, allow this warning",
        Cause::Level if is_apart => {
            "if that input is not meant to parse, allow this warning; otherwise write out the symbols of this rule where it is no operand"
        }
        Cause::Level => {
            "if brackets are meant to be needed there, allow this warning; otherwise write the forms with and without the tail as rules of their own"
        }
        Cause::Greedy if role == Role::Operators => {
            "use a rule without that operator for what stands before it, or set that apart with brackets"
        }
        Cause::Greedy => {
            "if that input is not meant to parse, allow this warning; otherwise mark the end of this part with a token of its own"
        }
        Cause::GuardHolds | Cause::GuardFails => {
            "no guard of up to four tokens was found that tells these apart: match what they share once, and choose after it"
        }
        Cause::Soft(_) if role == Role::Operators => {
            "an operator is a keyword wherever it can be one: allow this warning, or put a token between the expression and the name"
        }
        Cause::Soft(_) => {
            "if the word is meant to be reserved there, allow this warning; otherwise add a guard at (1) or (2), with the tokens after the word that tell them apart"
        }
    }
}

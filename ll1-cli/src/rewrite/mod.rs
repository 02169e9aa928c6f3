//! `ll1 rewrite`

mod print;
mod rules;
mod steps;

use std::io::Write;

use ll1_grammar::Source;
use ll1_grammar::limits::REWRITE_SYMBOLS;
use ll1_grammar::lower::Nonterminal;
use ll1_grammar::lower::Role::{Group, Loop, Optional};
use ll1_grammar::util::list;

use crate::analyze::Analysis;
use crate::args;
use crate::console::{Console, Failure, Outcome, Status};
use crate::load::{self, Loaded};
use ll1_explain::textbook::{Bnf, Change, Role, Watcher};
use steps::Steps;

pub fn run(args: &args::Rewrite, console: &mut Console) -> Outcome {
    let loaded = Loaded::without_lexer(load::source(&args.grammar, console)?).readable(console)?;
    let cfg = loaded.written();
    let mut bnf = rules::read(&loaded, &cfg);
    let (order, written) = (order(&args.order, &bnf)?, bnf.rules.len());
    let wants_all = !(args.left_recursion || args.left_factor || args.useless);
    let mut steps = Steps::new(&loaded, &bnf, args.steps);
    let prune = |bnf: &mut Bnf, steps: &mut Steps<'_>, roots: &[usize]| {
        steps.dropping(bnf, "can never finish", Bnf::drop_unfinishing);
        steps.dropping(bnf, "cannot be reached", |bnf| bnf.keep(&bnf.reachable(roots.to_vec())));
    };
    let entries = Vec::from_iter(cfg.entries.iter().map(|entry| entry.0));
    if wants_all || args.useless {
        prune(&mut bnf, &mut steps, &entries);
    }
    if wants_all || args.left_recursion {
        let watch = &mut |change: Change<'_>, bnf: &Bnf| steps.change(change, bnf);
        bnf = bnf.without_left_recursion(&order, REWRITE_SYMBOLS, watch).map_err(|_| {
            Failure::mistake(format!(
                "removing the left recursion would add over {REWRITE_SYMBOLS} symbols, which is \
                 the limit; another `--order` may add fewer"
            ))
        })?;
        if wants_all || args.useless {
            prune(&mut bnf, &mut steps, &entries);
        } else if bnf.has_gap() {
            prune(&mut bnf, &mut steps, &Vec::from_iter(0..written));
        }
    }
    if wants_all || args.left_factor {
        let watch: Watcher<'_> = &mut |change, bnf| steps.change(change, bnf);
        bnf.factor(args.steps.then_some(watch));
    }
    if bnf.rules[0].alternatives.is_empty() {
        let start = &bnf.rules[0].name;
        return Err(Failure::mistake(format!(
            "the language is empty, as `{start}` can never finish, so no rule is left"
        )));
    }
    let source = Source::new("the result", &print::print(&loaded, &bnf));
    write!(console, "{}{}", steps.finish()?, source.text)?;
    remarks(&loaded, &bnf, console);
    verdict(&Loaded::without_lexer(source), console)
}

fn order(names: &[String], bnf: &Bnf) -> Outcome<Vec<usize>> {
    let find = |name: &String| {
        let name = name.trim().replace(['’', '′'], "'");
        let id = bnf.rules.iter().position(|rule| rule.name == name);
        id.ok_or_else(|| Failure::misuse(format!("`--order` names `{name}`, which is no rule")))
    };
    names.iter().map(find).collect()
}

fn remarks(loaded: &Loaded, bnf: &Bnf, console: &mut Console) {
    if loaded.analysed.written.is_typed {
        console.warning(
            "the result has no actions and no types; to keep them, leave the grammar as it is and \
             start it with `#![rewrite]`",
        );
    }
    let is_part = |rule: &&Nonterminal| matches!(rule.role, Group | Optional | Loop);
    let mut parts = loaded.analysed.cfg.rules.iter().filter(is_part);
    if let Some(part) = parts.find(|part| part.symbols().any(|symbol| symbol.is_operand())) {
        console.warning(format!(
            "`{}` becomes a rule of its own, where its operand may lose its level; to keep the \
             trees, leave the grammar as it is and start it with `#![rewrite]`",
            loaded.source.slice(part.loc)
        ));
    }
    let fixed = rules::printed(bnf)
        .into_iter()
        .map(|id| &bnf.rules[id])
        .filter(|rule| rule.role == Role::Fixed);
    let fixed = list(fixed.map(|rule| format!("`{}`", rule.name)), "and");
    if !fixed.is_empty() {
        console
            .note(format!("left as written, since `precedence` or a guard decides there: {fixed}"));
    }
}

fn verdict(result: &Loaded, console: &mut Console) -> Outcome {
    if !result.is_readable() {
        console.diagnostics(&result.source, &result.analysed.diagnostics);
        return Err(Failure::mistake("the result cannot be read back"));
    }
    let analysis = Analysis::new(result);
    console.note(match analysis.is_ll1 {
        true => "the result is LL(1)",
        false if analysis.reads && result.analysed.is_decided() => {
            "the result is not LL(1), but its `lookahead` decides every choice"
        }
        false => "the result is not LL(1); `ll1 check` on it says why",
    });
    Ok(Status::Fine)
}

//! Steps and tokens as Rust expressions, for both back ends.

use crate::context::Context;
use ll1_grammar::lower::{Ending, Step};
use ll1_grammar::plan::Purpose;
use ll1_grammar::resolve::TermId;

/// Takes a token, and gives its value.
pub(super) fn token(context: Context<'_>, terminal: TermId) -> String {
    let take = format!("p.take({})?", context.names.terminal(terminal));
    match context.grammar.options.tokens {
        Some(_) => format!("Actions::take_{}({take}).ok_or(Fail)?", context.names.kinds[terminal]),
        None => take,
    }
}

/// `step` on the variables `args`. `Push` works in place: its result is its first argument.
pub(super) fn step(context: Context<'_>, purpose: Purpose, step: Step, args: &[String]) -> String {
    let all = args.join(", ");
    let kind = |ending: Ending| {
        format!("T::{}", context.names.kinds[usize::from(ending.kind.unwrap_or(0))])
    };
    match step {
        Step::Mark { .. } if purpose != Purpose::Tree => "p.mark()".to_owned(),
        Step::Mark { holes: 0 } => "p.open()".to_owned(),
        Step::Mark { holes } => format!("p.reserve({holes})"),
        Step::Shift(holes) => format!("{all}.shift({holes})"),
        Step::Close(ending) => format!("p.close({all}, {})", kind(ending)),
        Step::CloseLate(ending) => format!("p.close_late({all}, {})", kind(ending)),
        Step::Change => "()".to_owned(),
        Step::Span => format!("{}.to({})", args[0], args[1]),
        Step::Action(id) | Step::Convert(id) => {
            let action = &context.cfg.actions[id];
            let own = &args[usize::from(action.is_fallible() && !action.sees_span)..];
            let state = action.sees_state.then(|| "state".to_owned());
            let call = format!(
                "{}::{}({})",
                if action.sees_state { "Stateful" } else { "Actions" },
                context.names.actions[id],
                super::code::join(state.iter().chain(own), ", ")
            );
            let check = if action.is_open_ended { "check_open_ended" } else { "check" };
            if action.is_fallible() { format!("p.{check}({}, {call})?", args[0]) } else { call }
        }
        Step::Text => format!("p.slice({all})"),
        Step::Spelling(terminal) => format!("{:?}", context.grammar.terminals[terminal].name),
        Step::Spanned => format!("Spanned {{ value: {}, span: {} }}", args[0], args[1]),
        Step::Some => format!("Some({all})"),
        Step::None => "None".to_owned(),
        Step::NewList => "List::default()".to_owned(),
        Step::Push => format!("{}.push({})", args[0], args[1]),
        Step::EndList => format!("{all}.finish()"),
        Step::Tuple => format!("({all})"),
        Step::Bar(bar) => format!("p.bar({bar:?})"),
        Step::Operator(level) => format!("p.operator({level})?"),
    }
}

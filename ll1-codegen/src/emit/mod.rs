//! A plan to Rust.
//!
//! The output has two parts. The *interface* stands in the user's scope: the public functions,
//! `SyntaxKind`, and each piece of the user's own Rust wrapped in a function or a type alias. The
//! *machine* stands in an anonymous block, imports every name that it uses, and reaches the user's
//! code only through those wrappers, so neither can disturb the other's names.
//!
//! Both are written as text, which is far quicker than tokens in an unoptimised macro. The user's
//! Rust is left as numbered holes, for `output` to fill with the user's own tokens or text.

mod code;
mod entries;
mod interface;
mod names;
mod recursive;
mod scanner;
mod statics;
mod steps;
mod table;
mod wrappers;

pub use code::{Code, Hole, MACHINE, RUNTIME, UNKNOWN};

use self::entries::Tables;
use self::names::Names;
use crate::front::Analysed;
use crate::lower::Cfg;
use crate::plan::Plan;
use crate::resolve::{Backend, Grammar};

/// What every part of the emitter works from.
#[derive(Clone, Copy)]
struct Context<'a> {
    grammar: &'a Grammar,
    /// For its types and actions.
    cfg: &'a Cfg,
    names: &'a Names,
}

/// The whole parser.
pub fn parser(analysed: &Analysed, mut plan: Plan<'_>) -> Code {
    // The tables come first, so that recovery works on the same ones in both back ends.
    let tables = Tables::new(&plan);
    if plan.grammar.options.backend == Backend::Recursive {
        plan.set_leaves_apart();
    }
    let names = Names::new(plan.grammar, &plan.cfg);
    let context = Context { grammar: plan.grammar, cfg: &plan.cfg, names: &names };
    let mut code = Code::default();
    interface::write(context, true, &mut code);
    wrappers::write(context, &mut code);
    entries::write(context, &plan, &tables, analysed.lexer.as_ref(), &mut code);
    code
}

/// The public items without a parser behind them, so that their uses cause no further errors.
/// With `checks_actions` the user's Rust is there too, for rustc to report its mistakes as well.
pub fn stubs(analysed: &Analysed, checks_actions: bool) -> Code {
    let names = Names::new(&analysed.written, &analysed.cfg);
    let context = Context { grammar: &analysed.written, cfg: &analysed.cfg, names: &names };
    let mut code = Code::default();
    interface::write(context, false, &mut code);
    if checks_actions {
        wrappers::write(context, &mut code);
    }
    code
}

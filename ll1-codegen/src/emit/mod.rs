//! A plan to Rust.
//!
//! The output has two parts. The *interface* stands in the user's scope: the public functions, and
//! each piece of the user's own Rust inside an `impl`. The *machine* is a module of its own, which
//! sees none of the user's names and reaches the user's code only through those `impl`s. So neither
//! can disturb the other, and both work inside a function, whose items no module can name.
//!
//! Both are written as text, which is far quicker than tokens in an unoptimised macro. The user's
//! Rust is left as numbered holes, for `output` to fill with the user's own tokens or text.

mod code;
mod entries;
mod interface;
mod names;
mod recursive;
mod scanner;
mod signature;
mod statics;
mod steps;
mod table;
mod wrappers;

pub use code::{Code, Hole, MACHINE, RUNTIME};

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

/// The whole parser for the grammar `text`.
pub fn parser(text: &str, analysed: &Analysed, mut plan: Plan<'_>) -> Code {
    // The tables come first, so that recovery works on the same ones in both back ends.
    let tables = Tables::new(&plan);
    if plan.grammar.options.backend == Backend::Recursive {
        plan.set_leaves_apart();
    }
    let names = Names::new(text, plan.grammar, &plan.cfg);
    let context = Context { grammar: plan.grammar, cfg: &plan.cfg, names: &names };
    let mut code = interface::write(context, true, true);
    entries::write(context, &plan, &tables, analysed.lexer.as_ref(), &mut code.machine);
    code
}

/// The public items without a parser behind them, so that their uses cause no further errors.
/// With `checks_actions` the user's Rust is there too, for rustc to report its mistakes as well.
pub fn stubs(text: &str, analysed: &Analysed, checks_actions: bool) -> Code {
    let names = Names::new(text, &analysed.written, &analysed.cfg);
    let context = Context { grammar: &analysed.written, cfg: &analysed.cfg, names: &names };
    interface::write(context, false, checks_actions)
}

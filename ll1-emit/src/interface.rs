//! The public items, `parse`, `parse_A`, `tree` and `SyntaxKind`, and the module behind them.
//!
//! A parameter here ends in `_`, since one that is named like a constant in the user's scope would
//! be a pattern for that constant.

use super::code::{Code, Hole, MACHINE, RUNTIME, STR, join, put};
use super::{Context, wrappers};
use ll1_grammar::resolve::{RuleId, TerminalClass};
use ll1_grammar::syntax::Doc;
use ll1_grammar::util::ticks;

/// A program need not call every function, and the user's names and types are as they are.
const ALLOW: &str =
    "#[allow(dead_code, private_interfaces, unreachable_pub, clippy::all, clippy::pedantic)]";
/// The machine is the same for grammars that need little of it.
const ALLOW_IN_MACHINE: &str = "#![allow(nonstandard_style, unreachable_pub, unused, unused_lifetimes, \
    unused_qualifications, clippy::all, clippy::nursery, clippy::pedantic, clippy::restriction, rustdoc::all)]";

/// Without `has_machine` the functions are stubs, beside a compile error.
pub(super) fn write(context: Context<'_>, has_machine: bool, has_wrappers: bool) -> Code {
    let (module, mut code) = (&context.names.module, Code::default());
    code.module.clone_from(module);
    for (index, (rule, name)) in context.names.entries.iter().enumerate() {
        if index == 0 {
            entry(context, *rule, "parse", has_machine, &mut code);
        }
        entry(context, *rule, name, has_machine, &mut code);
    }
    let (params, args) = input(context, true, &mut code);
    let unused = if has_machine { "" } else { "#[allow(unused_variables)]" };
    let body =
        if has_machine { format!("{module}::Entries::tree({args})") } else { "loop {}".into() };
    put!(
        code.interface,
        "/// The lossless syntax tree of any input. It runs no action, and recovers from every error.
        #[must_use] {ALLOW} {unused}
        pub fn tree<'input>({params}) -> {RUNTIME}::Tree<'input, {module}::SyntaxKind> {{ {body} }}
        #[allow(unreachable_pub, unused_imports, clippy::useless_attribute)] pub use {module}::SyntaxKind;"
    );
    let declarations =
        if has_wrappers { wrappers::write(context, &mut code) } else { String::new() };
    put!(
        code.interface,
        "mod {module} {{ {ALLOW_IN_MACHINE} use {RUNTIME}::__private::prelude::*;"
    );
    syntax_kind(context, &mut code);
    put!(code.interface, "{declarations} {MACHINE}!(); }}");
    code
}

fn syntax_kind(Context { grammar, names, .. }: Context<'_>, code: &mut Code) {
    let terminals = grammar.terminals.iter().map(|terminal| match terminal.class {
        TerminalClass::Literal => format!("The literal `` {} ``.", terminal.name.escape_debug()),
        _ => format!("The token {}.", ticks(&terminal.name)),
    });
    let skips = grammar.skips.iter().map(|skip| format!("Skipped text: {}.", ticks(&skip.name)));
    let rules = grammar.rules.iter().map(|rule| format!("The rule {}.", ticks(&rule.name)));
    let docs =
        terminals.chain(["Text that recovery passed over.".to_owned()]).chain(skips).chain(rules);
    put!(
        code.interface,
        "/// What a node of the syntax tree is.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub enum SyntaxKind {{"
    );
    for (doc, name) in docs.zip(&names.kinds).skip(1) {
        put!(code.interface, "#[doc = {:?}] {name},", format!(" {doc}"));
    }
    put!(code.interface, "}}");
}

/// The parameters that bring the input, and the same as arguments for the machine.
fn input(context: Context<'_>, wants_text: bool, code: &mut Code) -> (String, &'static str) {
    let Some(tokens) = context.grammar.options.tokens else {
        return (format!("input_: &'input {STR}"), "input_");
    };
    let token = code.hole(Hole::Type(tokens, Some("input")));
    let tokens =
        format!("tokens_: impl ::core::iter::IntoIterator<Item: {RUNTIME}::Token<{token}>>");
    match wants_text {
        true => (format!("source_: &'input {STR}, {tokens}"), "source_, tokens_.into_iter()"),
        false => (tokens, "tokens_.into_iter()"),
    }
}

fn entry(context: Context<'_>, id: RuleId, name: &str, has_machine: bool, code: &mut Code) {
    let (grammar, rule, module) =
        (context.grammar, &context.grammar.rules[id], &context.names.module);
    let (mut params, args) = input(context, !grammar.is_typed, code);
    let mut args = args.to_owned();
    if let Some(state) = grammar.options.state {
        params += &format!(", state_: &mut ({})", code.hole(Hole::Type(state, None)));
        args += if grammar.is_typed { ", state_" } else { "" };
    }
    let result = match rule.ty {
        Some(ty) => code.hole(Hole::Type(ty, Some("input"))),
        None if rule.is_broken => code.unknown(),
        None if grammar.is_typed => "()".to_owned(),
        None => format!("{RUNTIME}::Tree<'input, {module}::SyntaxKind>"),
    };
    let summary = [Doc::Line(format!(" Parses the whole input as {}.", ticks(&rule.name)))];
    for doc in if rule.docs.is_empty() { &summary[..] } else { &rule.docs } {
        let value = match doc {
            Doc::Line(line) => format!("{line:?}"),
            Doc::Expr(loc) => code.hole(Hole::Tokens(*loc)),
        };
        put!(code.interface, "#[doc = {value}]");
    }
    let visibility =
        rule.visibility.map_or("pub".to_owned(), |loc| code.hole(Hole::Visibility(loc)));
    let body = match has_machine {
        true => format!("{module}::Entries::{}({args})", context.names.functions[id.0]),
        false => "loop {}".to_owned(),
    };
    let options = &grammar.options;
    let lints = [
        ("non_snake_case", name.contains(char::is_uppercase) || name.contains("__")),
        ("unused_lifetimes", options.tokens.is_some()),
        ("unused_parens", options.state.is_some()),
        ("unused_variables", !has_machine || options.state.is_some() && !grammar.is_typed),
    ];
    let lints = join(lints.iter().filter(|lint| lint.1).map(|lint| lint.0), ", ");
    let more = if lints.is_empty() { lints } else { format!("#[allow({lints})]") };
    put!(
        code.interface,
        "///\n/// # Errors\n///\n/// The first mistake in the input.
        {ALLOW} {more}
        {visibility} fn {name}<'input>({params}) -> ::core::result::Result<{result}, {RUNTIME}::Error> {{ {body} }}"
    );
}

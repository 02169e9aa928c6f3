//! The public items: `parse`, `parse_A`, `tree` and `SyntaxKind`.

use super::Context;
use super::code::{Code, Hole, RUNTIME, UNKNOWN, put};
use crate::resolve::{RuleId, TerminalClass};
use crate::util::ticks;

/// A program need not call every function, and the user's names and types are as they are.
const ALLOW: &str = "#[allow(dead_code, non_snake_case, private_interfaces, unreachable_pub, unused_lifetimes, \
    unused_variables, clippy::all, clippy::pedantic)]";

/// Without `has_machine` the functions are stubs, beside a compile error.
pub(super) fn write(context: Context<'_>, has_machine: bool, code: &mut Code) {
    syntax_kind(context, code);
    let entries: Vec<RuleId> = context.grammar.entries().collect();
    entry(context, entries[0], "parse", has_machine, code);
    for rule in entries {
        let name = format!("parse_{}", context.grammar.rules[rule].identifier());
        entry(context, rule, &name, has_machine, code);
    }
    let (params, args) = input(context, true, code);
    let body = if has_machine { format!("__Ll1::tree({args})") } else { "loop {}".to_owned() };
    put!(
        code.interface,
        "/// The lossless syntax tree of any input. It runs no action, and recovers from every error.
        #[must_use] {ALLOW}
        pub fn tree<'input>({params}) -> {RUNTIME}::Tree<'input, SyntaxKind> {{ {body} }}"
    );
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
        #[allow(dead_code, non_camel_case_types, unreachable_pub, clippy::all, clippy::pedantic)]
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
        return ("input: &'input str".to_owned(), "input");
    };
    let token = code.hole(Hole::Type(tokens, Some("input")));
    let tokens =
        format!("tokens: impl ::core::iter::IntoIterator<Item: {RUNTIME}::Token<{token}>>");
    match wants_text {
        true => (format!("source: &'input str, {tokens}"), "source, tokens.into_iter()"),
        false => (tokens, "tokens.into_iter()"),
    }
}

fn entry(context: Context<'_>, id: RuleId, name: &str, has_machine: bool, code: &mut Code) {
    let (grammar, rule) = (context.grammar, &context.grammar.rules[id]);
    let (mut params, args) = input(context, !grammar.is_typed, code);
    let mut args = args.to_owned();
    if let Some(state) = grammar.options.state {
        params += &format!(", state: &mut ({})", code.hole(Hole::Type(state, None)));
        args += if grammar.is_typed { ", state" } else { "" };
    }
    let result = match rule.ty {
        Some(ty) => code.hole(Hole::Type(ty, Some("input"))),
        None if rule.is_broken => UNKNOWN.to_owned(),
        None if grammar.is_typed => "()".to_owned(),
        None => format!("{RUNTIME}::Tree<'input, SyntaxKind>"),
    };
    let summary = [format!(" Parses the whole input as {}.", ticks(&rule.name))];
    let docs = if rule.docs.is_empty() { &summary[..] } else { &rule.docs };
    docs.iter().for_each(|line| put!(code.interface, "#[doc = {line:?}]"));
    let body =
        if has_machine { format!("__Ll1::entry_{}({args})", id.0) } else { "loop {}".to_owned() };
    put!(
        code.interface,
        "///\n/// # Errors\n///\n/// The first mistake in the input.
        #[allow(unused_parens)] {ALLOW}
        pub fn {name}<'input>({params}) -> ::core::result::Result<{result}, {RUNTIME}::Error> {{ {body} }}"
    );
}

//! The public items, such as `parse`, `tree` and `SyntaxKind`, and the module behind them.
//!
//! A parameter here ends in `_`, since one that is named like a constant in the user's scope would
//! be a pattern for that constant.

use super::code::{Code, Hole, MACHINE, RUNTIME, STR, join, put};
use super::{Context, generics, wrappers};
use ll1_grammar::lower::NtId;
use ll1_grammar::resolve::{RuleId, TerminalClass};
use ll1_grammar::syntax::Doc;
use ll1_grammar::util::{LeanVec, SortedSet, ticks};

/// A program need not call every function, and the user's names and types are as they are.
const ALLOW: &str =
    "#[allow(dead_code, private_interfaces, unreachable_pub, clippy::all, clippy::pedantic)]";
/// The machine is the same for grammars that need little of it.
const ALLOW_IN_MACHINE: &str = "#![allow(nonstandard_style, unreachable_pub, unused, unused_lifetimes, \
    unused_qualifications, clippy::all, clippy::nursery, clippy::pedantic, clippy::restriction, rustdoc::all)]";

/// What a public function gives.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Function {
    Parse,
    Validate,
    Tree,
}

/// Without `has_machine` the functions are stubs, beside a compile error. `ast` writes that module.
pub(super) fn write(
    context: Context<'_>,
    has_machine: bool,
    has_wrappers: bool,
    ast: &dyn Fn(&mut Code),
) -> Code {
    let (module, options, mut code) =
        (&context.names.module, &context.grammar.options, Code::default());
    code.module.clone_from(module);
    for (function, word) in [(Function::Parse, "parse"), (Function::Validate, "validate")]
        .into_iter()
        .take(1 + usize::from(options.validate))
    {
        for (index, (rule, name)) in context.names.entries.iter().enumerate() {
            for suffix in (index == 0).then_some("").into_iter().chain([&name["parse".len()..]]) {
                entry(context, function, *rule, (word, suffix), has_machine, &mut code);
            }
        }
    }
    let (generics, params, args) = signature(context, Function::Tree, &mut code);
    let body =
        if has_machine { format!("{module}::Entries::tree({args})") } else { "loop {}".into() };
    put!(
        code.interface,
        "/// The lossless syntax tree of any input. It runs no action, and recovers from every error.
        #[must_use] {ALLOW} {}
        pub fn tree{generics}({params}) -> {RUNTIME}::Tree<'input, {module}::SyntaxKind> {{ {body} }}
        #[allow(unreachable_pub, unused_imports, clippy::useless_attribute)] pub use {module}::{};",
        lints(context, "tree", has_machine),
        if options.ast { "{SyntaxKind, ast}" } else { "SyntaxKind" },
    );
    let declarations =
        if has_wrappers { wrappers::write(context, &mut code) } else { String::new() };
    put!(
        code.interface,
        "mod {module} {{ {ALLOW_IN_MACHINE} use {RUNTIME}::__internal::prelude::*;"
    );
    syntax_kind(context, &mut code);
    if options.ast {
        ast(&mut code);
    }
    put!(code.interface, "{declarations} {MACHINE}!(); }}");
    code
}

fn syntax_kind(Context { grammar, names, .. }: Context<'_>, code: &mut Code) {
    let terminals = grammar.terminals.iter().map(|terminal| match terminal.class {
        TerminalClass::Literal => format!("The literal `` {} ``.", terminal.name.escape_debug()),
        _ => format!("The token {}.", ticks(&terminal.name)),
    });
    let skips = grammar.skips.iter().map(|skip| format!("Skipped text: {}.", ticks(&skip.name)));
    let names_rule = SortedSet::from_iter(grammar.rules.iter().map(|rule| rule.stem()));
    let rules =
        grammar.nodes.iter().filter(|it| it.instance.is_none()).map(|it| &it.name).map(|node| {
            match names_rule.contains(&&*node.text) {
                true => format!("The rule {}.", ticks(&node.text)),
                false => format!("The node {}.", ticks(&node.text)),
            }
        });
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

/// The generics and the parameters of a public function, and its arguments for the machine.
fn signature(
    context: Context<'_>,
    function: Function,
    code: &mut Code,
) -> (String, String, String) {
    let (grammar, mut params, mut args) = (context.grammar, Vec::new(), Vec::new());
    let (options, acts) = (&grammar.options, function == Function::Parse && grammar.is_typed);
    match options.tokens {
        Some(token) => {
            if function != Function::Validate && !acts {
                params.push(format!("source_: &'input {STR}"));
                args.push("source_".to_owned());
            }
            params.push(format!(
                "tokens_: impl ::core::iter::IntoIterator<Item: {RUNTIME}::Token<{}>>",
                code.ty(token, Vec::new())
            ));
            args.push_all([
                "tokens_.into_iter()".to_owned(),
                generics::check_function(context, "classify"),
            ]);
        }
        None => {
            params.push(format!("input_: &'input {STR}"));
            args.push("input_".to_owned());
        }
    }
    if let Some(state) =
        options.state.filter(|_| function == Function::Parse || context.has_predicates())
    {
        let mutable = if function == Function::Parse { "mut" } else { "" };
        params.push(format!("state_: &{mutable} ({})", code.hole(Hole::Type(state, None))));
        args.push_all(acts.then(|| "state_".to_owned()));
    }
    if context.has_predicates() && !acts {
        let (holds, state) =
            (generics::check_function(context, "holds"), options.state.map_or("", |_| "state_, "));
        args.push(format!("&|id_, next_| {holds}({state}id_, next_)"));
    }
    if context.is_generic() && acts {
        args.push(format!("::core::marker::PhantomData::<{}>", generics::marker(context, false)));
    }
    let generics =
        if function == Function::Parse { &options.generics } else { &generics::of_checks(context) };
    (generics::declare(generics, code), params.join(", "), args.join(", "))
}

/// Allows what only some grammars need for the function `name`.
fn lints(context: Context<'_>, name: &str, has_machine: bool) -> String {
    let options = &context.grammar.options;
    let lints = [
        ("non_snake_case", name.contains(char::is_uppercase) || name.contains("__")),
        ("unused_lifetimes", options.tokens.is_some() || context.is_generic()),
        ("unused_parens", options.state.is_some()),
        ("unused_variables", !has_machine || options.state.is_some() && !context.grammar.is_typed),
    ];
    let lints = join(lints.iter().filter(|lint| lint.1).map(|lint| lint.0), ", ");
    if lints.is_empty() { lints } else { format!("#[allow({lints})]") }
}

pub(super) fn docs(docs: &[Doc], code: &mut Code) {
    for doc in docs {
        let value = match doc {
            Doc::Line(line) => format!("{line:?}"),
            Doc::Expr(loc) => code.hole(Hole::Tokens(*loc)),
        };
        put!(code.interface, "#[doc = {value}]");
    }
}

/// The function `word` with `suffix`, for the rule `id`.
fn entry(
    context: Context<'_>,
    function: Function,
    id: RuleId,
    (word, suffix): (&str, &str),
    has_machine: bool,
    code: &mut Code,
) {
    let (grammar, rule, module) =
        (context.grammar, &context.grammar.rules[id], &context.names.module);
    let (generics, params, args) = signature(context, function, code);
    let result = match rule.ty {
        _ if function == Function::Validate => "()".to_owned(),
        Some(ty) => code.ty(ty, Vec::new()),
        None if rule.is_broken => code.unknown(),
        None if grammar.is_typed => "()".to_owned(),
        None => format!("{RUNTIME}::Tree<'input, {module}::SyntaxKind>"),
    };
    let summary = [Doc::Line(match function {
        Function::Validate => format!(
            " Checks that the whole input is {}. It runs no action, and builds nothing.",
            ticks(&rule.name)
        ),
        _ => format!(" Parses the whole input as {}.", ticks(&rule.name)),
    })];
    docs(
        if rule.docs.is_empty() || function == Function::Validate { &summary } else { &rule.docs },
        code,
    );
    let visibility =
        rule.visibility.map_or("pub".to_owned(), |loc| code.hole(Hole::Visibility(loc)));
    let body = match has_machine {
        true => format!("{module}::Entries::{word}_{}({args})", context.names.stem(NtId(id.0))),
        false => "loop {}".to_owned(),
    };
    let name = format!("{word}{suffix}");
    put!(
        code.interface,
        "///\n/// # Errors\n///\n/// The first mistake in the input.
        {ALLOW} {}
        {visibility} fn {name}{generics}({params}) -> ::core::result::Result<{result}, {RUNTIME}::Error> {{ {body} }}",
        lints(context, &name, has_machine),
    );
}

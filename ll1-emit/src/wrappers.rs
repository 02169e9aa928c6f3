//! The user's own Rust, in the user's scope, as `impl`s of what the machine declares:
//!
//! | The machine declares | The user's scope supplies |
//! |---|---|
//! | `trait Types` | Each type, as an associated type |
//! | `struct Actions` | A function for each action, `with` function and token value |
//! | `trait Stateful` | The actions that see `state`, as an `impl` for the state's type |

use super::code::{Code, Hole, RUNTIME, STR, join, put};
use super::names::spell;
use crate::context::Context;
use ll1_grammar::lower::{Action, Ty, TyId};
use ll1_grammar::resolve::Target;
use ll1_grammar::syntax::TokenBody;

/// These are about the signatures, which are generated; lints on the user's own code stay on.
const ALLOW: &str = "#[allow(dead_code, non_snake_case, unused_lifetimes, unused_parens, clippy::elidable_lifetime_names, \
    clippy::extra_unused_lifetimes, clippy::needless_lifetimes, clippy::needless_pass_by_value, clippy::ptr_arg, \
    clippy::too_many_arguments, clippy::type_complexity, clippy::unnecessary_wraps, clippy::unused_unit, \
    clippy::semicolon_if_nothing_returned, clippy::boxed_local, clippy::vec_box, clippy::option_option, \
    clippy::many_single_char_names, clippy::doc_markdown)]";

/// Writes the `impl`s, and returns the machine's declarations for them.
pub(super) fn write(context: Context<'_>, code: &mut Code) -> String {
    let (options, module) = (&context.grammar.options, &context.names.module);
    let mut declarations =
        "/// The grammar's own Rust, which stands outside this module.\npub(super) struct Actions;\n"
            .to_owned();
    put!(code.interface, "{ALLOW} const _: () = {{");
    // A parameter can hide a function, but not a constant or a static of the user's.
    let actions = &context.cfg.actions;
    let variables = [
        ("span", actions.iter().any(|action| action.sees_span)),
        ("state", actions.iter().any(|action| action.sees_state)),
    ];
    for (name, _) in variables.iter().filter(|(_, is_used)| *is_used) {
        put!(code.interface, "fn {name}() {{}}");
    }
    put!(code.interface, "impl {module}::Actions {{");
    for (number, action) in actions.iter().enumerate().filter(|(_, action)| !action.sees_state) {
        self::action(context, number, action, code);
    }
    put!(code.interface, "}}");
    if let Some(state) = options.state {
        let state = code.hole(Hole::Type(state, None));
        put!(code.interface, "impl<'input> {module}::Stateful<'input> for ({state}) {{");
        put!(
            declarations,
            "/// The actions that see `state`.\npub(super) trait Stateful<'input> {{"
        );
        for (number, action) in actions.iter().enumerate().filter(|(_, action)| action.sees_state) {
            self::action(context, number, action, code);
            put!(declarations, "{};", stateful_signature(context, number, action));
        }
        put!(code.interface, "}}");
        put!(declarations, "}}");
    }
    put!(code.interface, "}};");
    types(context, code, &mut declarations);
    lexical_functions(context, code);
    declarations
}

fn types(context: Context<'_>, code: &mut Code, declarations: &mut String) {
    let (names, module) = (context.names, &context.names.module);
    let written =
        context.cfg.types.list.iter().zip(&names.types).filter_map(|(ty, name)| match ty {
            Ty::Written(loc) => Some((name.trim_end_matches("<'input>"), *loc)),
            _ => None,
        });
    let token = context.grammar.options.tokens.map(|loc| ("UserToken", loc));
    let (mut declared, mut defined, mut aliases) = (String::new(), String::new(), String::new());
    for (name, loc) in written.chain(token) {
        put!(declared, "type {name};");
        put!(defined, "type {name} = {};", code.hole(Hole::Type(loc, Some("input"))));
        put!(aliases, "type {name}<'input> = <Actions as Types<'input>>::{name};");
    }
    if !declared.is_empty() {
        put!(declarations, "pub(super) trait Types<'input> {{ {declared} }} {aliases}");
        put!(
            code.interface,
            "#[allow(clippy::pedantic, clippy::complexity)]
            impl<'input> {module}::Types<'input> for {module}::Actions {{ {defined} }}"
        );
    }
}

/// `ty` in the user's own words, so that rustc's messages are too.
fn ty(context: Context<'_>, id: TyId, code: &mut Code) -> String {
    let prelude = format!("{RUNTIME}::__private::prelude::");
    match &context.cfg.types.list[id] {
        Ty::Written(loc) => code.hole(Hole::Type(*loc, Some("input"))),
        Ty::Text => format!("&'input {STR}"),
        other => spell(other, &prelude, &mut |inner| ty(context, inner, code)).unwrap_or_default(),
    }
}

fn stateful_signature(context: Context<'_>, number: usize, action: &Action) -> String {
    let (names, result) = (context.names, context.cfg.rules[action.rule.0].result);
    let span = action.sees_span.then_some(TyId::SPAN);
    let params = span.iter().chain(action.params.iter().map(|(_, ty)| ty));
    let params = join(params.map(|&ty| format!(", _: {}", names.types[ty])), "");
    let result = match &names.types[result.unwrap_or(TyId::UNIT)] {
        result if action.is_fallible() => format!("Result<{result}, BoxError>"),
        result => result.clone(),
    };
    format!("fn {}(state: &mut Self{params}) -> {result}", names.actions[number])
}

fn action(context: Context<'_>, number: usize, action: &Action, code: &mut Code) {
    let mut params = Vec::new();
    if action.sees_state {
        let name = code.hole(Hole::Variable("state", action.loc));
        params.push(format!("#[allow(unused_variables)] {name}: &mut Self"));
    }
    if action.sees_span {
        let name = code.hole(Hole::Variable("span", action.loc));
        params.push(format!("#[allow(unused_variables)] {name}: {RUNTIME}::Span"));
    }
    for (binding, id) in &action.params {
        let name = match action.code {
            Some(_) => code.hole(Hole::Tokens(binding.name.loc)),
            None => code.hole(Hole::Variable("value_", action.loc)),
        };
        let mutable = if binding.is_mut { "mut " } else { "" };
        params.push(format!("{mutable}{name}: {}", ty(context, *id, code)));
    }
    let rule = &context.grammar.rules[action.rule];
    let mut result = rule.ty.map_or("()".to_owned(), |ty| code.hole(Hole::Type(ty, Some("input"))));
    let mut body = code.hole(match action.code {
        Some(own) => Hole::Body { code: own.code, braces: own.loc },
        None => Hole::Value(action.loc),
    });
    if action.is_fallible() {
        body = format!(
            "#[allow(unused_imports)] use {RUNTIME}::__private::{{Convert as _, ConvertLocal as _}};
            let action_ = || -> ::core::result::Result<{result}, _> {{ {body} }};
            {RUNTIME}::__private::attempt::<{result}, _>(action_).convert()"
        );
        result = format!("::core::result::Result<{result}, {RUNTIME}::__private::BoxError>");
    }
    let (name, params) = (&context.names.actions[number], join(params, ", "));
    let generics = if action.sees_state { "" } else { "<'input>" };
    put!(code.interface, "#[inline] fn {name}{generics}({params}) -> {result} {{ {body} }}");
}

/// The `with` functions, or what sorts the tokens of the user's lexer and takes their values.
fn lexical_functions(context: Context<'_>, code: &mut Code) {
    let (grammar, module) = (context.grammar, &context.names.module);
    if grammar.options.tokens.is_none() && grammar.tokens.iter().all(|token| token.with.is_none()) {
        return;
    }
    put!(
        code.interface,
        "#[allow(nonstandard_style, unused, unused_lifetimes, clippy::complexity, clippy::pedantic, clippy::style)]
        impl {module}::Actions {{"
    );
    for (with, name) in context.names.with_functions.iter() {
        let function = code.hole(Hole::Tokens(*with));
        put!(
            code.interface,
            "fn {name}(matched_: &{STR}, rest_: &{STR}) -> {RUNTIME}::__private::Extended {{
                {RUNTIME}::__private::Extent::extent({function}(matched_, rest_))
            }}"
        );
    }
    if let Some(ty) = grammar.options.tokens {
        let token = code.hole(Hole::Type(ty, Some("input")));
        token_patterns(context, &token, code);
    }
    put!(code.interface, "}}");
}

/// `classify` sorts a token by reference, and `take_NAME` takes the value out of one.
fn token_patterns(context: Context<'_>, token_type: &str, code: &mut Code) {
    let (grammar, mut arms) = (context.grammar, String::new());
    for token in &grammar.tokens {
        let TokenBody::Rust(rust) = token.body else { continue };
        let pattern = code.hole(Hole::Pattern(rust.pattern));
        let condition = rust.condition.map(|loc| format!("if {}", code.hole(Hole::Tokens(loc))));
        let kind = grammar.target_kind(token.target);
        put!(arms, "{pattern} {} => {kind},", condition.unwrap_or_default());
        if let (Target::Terminal(terminal), Some(value)) = (token.target, rust.value)
            && let Some(ty) = grammar.terminals[terminal].ty
        {
            let (ty, value) =
                (code.hole(Hole::Type(ty, Some("input"))), code.hole(Hole::Expression(value)));
            put!(
                code.interface,
                "#[inline] fn take_{}<'input>(token_: {token_type}) -> ::core::option::Option<{ty}> {{
                    match token_ {{ {pattern} => ::core::option::Option::Some({{ {value} }}), _ => ::core::option::Option::None }}
                }}",
                context.names.kinds[terminal]
            );
        }
    }
    put!(
        code.interface,
        "#[inline] fn classify<'input>(token_: &({token_type})) -> {RUNTIME}::__private::Kind {{
            match token_ {{ {arms} _ => {} }}
        }}",
        grammar.invalid_kind()
    );
}

//! The user's own Rust: each type behind an alias, and each action, `with` function and token
//! pattern inside a function of `__Ll1`.

use super::Context;
use super::code::{Code, Hole, RUNTIME, join, put};
use super::names::{alias, spell};
use crate::lower::{Action, Ty, TyId};
use crate::resolve::Target;
use crate::syntax::TokenBody;

/// These are about the signatures, which are generated; lints on the user's own code stay on.
const ALLOW: &str = "#[allow(dead_code, non_snake_case, unused_lifetimes, unused_parens, clippy::elidable_lifetime_names, \
    clippy::extra_unused_lifetimes, clippy::needless_lifetimes, clippy::needless_pass_by_value, clippy::ptr_arg, \
    clippy::too_many_arguments, clippy::type_complexity, clippy::unnecessary_wraps, clippy::unused_unit, \
    clippy::semicolon_if_nothing_returned, clippy::boxed_local, clippy::vec_box, clippy::option_option, \
    clippy::many_single_char_names, clippy::doc_markdown)]";

pub(super) fn write(context: Context<'_>, code: &mut Code) {
    let options = &context.grammar.options;
    let written = context.cfg.types.list.iter().enumerate().filter_map(|(index, ty)| match ty {
        Ty::Written(loc) => Some((format!("{}<'input>", alias(TyId(index))), *loc, "input")),
        _ => None,
    });
    let state = options.state.map(|loc| ("__Ll1State<'input, 'state>".to_owned(), loc, "state"));
    let token = options.tokens.map(|loc| ("__Ll1Token<'input>".to_owned(), loc, "input"));
    for (name, loc, lifetime) in written.chain(state).chain(token) {
        let ty = code.hole(Hole::Type(loc, Some(lifetime)));
        put!(
            code.interface,
            "#[allow(dead_code, unused_lifetimes, clippy::type_complexity)] type {name} = {ty};"
        );
    }
    put!(code.interface, "#[allow(dead_code)] struct __Ll1; {ALLOW} impl __Ll1 {{");
    for (number, action) in context.cfg.actions.iter().enumerate() {
        self::action(context, number, action, code);
    }
    with_functions(context, code);
    if options.tokens.is_some() {
        token_patterns(context, code);
    }
    put!(code.interface, "}}");
}

/// `ty` in the user's own words, so that rustc's messages are too.
fn ty(context: Context<'_>, id: TyId, code: &mut Code) -> String {
    let prelude = format!("{RUNTIME}::__private::prelude::");
    match &context.cfg.types.list[id] {
        Ty::Written(loc) => code.hole(Hole::Type(*loc, Some("input"))),
        other => spell(other, &prelude, &mut |inner| ty(context, inner, code)).unwrap_or_default(),
    }
}

fn action(context: Context<'_>, number: usize, action: &Action, code: &mut Code) {
    let mut params = Vec::new();
    if let Some(state) = context.grammar.options.state.filter(|_| action.sees_state) {
        let (name, ty) =
            (code.hole(Hole::Variable("state", action.loc)), code.hole(Hole::Type(state, None)));
        params.push(format!("#[allow(unused_variables)] {name}: &mut ({ty})"));
    }
    if action.sees_span {
        params.push(format!(
            "#[allow(unused_variables)] {}: {RUNTIME}::Span",
            code.hole(Hole::Variable("span", action.loc))
        ));
    }
    for (binding, id) in &action.params {
        let name = code.hole(
            action
                .code
                .map_or(Hole::Variable("value", action.loc), |_| Hole::Tokens(binding.name.loc)),
        );
        params.push(format!(
            "{}{name}: {}",
            if binding.is_mut { "mut " } else { "" },
            ty(context, *id, code)
        ));
    }
    let rule = &context.grammar.rules[action.rule];
    let mut result = rule.ty.map_or("()".to_owned(), |ty| code.hole(Hole::Type(ty, Some("input"))));
    let mut body = code.hole(
        action
            .code
            .map_or(Hole::Value(action.loc), |own| Hole::Body { code: own.code, braces: own.loc }),
    );
    if action.is_fallible() {
        body = format!(
            "#[allow(unused_imports)] use {RUNTIME}::__private::{{Convert as _, ConvertLocal as _}};
            let action = || -> ::core::result::Result<{result}, _> {{ {body} }};
            {RUNTIME}::__private::attempt::<{result}, _>(action).convert()"
        );
        result = format!("::core::result::Result<{result}, {RUNTIME}::__private::BoxError>");
    }
    let (doc, params) = (format!(" In the rule `{}`.", rule.name), join(params, ", "));
    put!(
        code.interface,
        "#[doc = {doc:?}] #[inline] fn action_{number}<'input>({params}) -> {result} {{ {body} }}"
    );
}

fn with_functions(context: Context<'_>, code: &mut Code) {
    for with in context.grammar.tokens.iter().filter_map(|token| token.with) {
        let function = code.hole(Hole::Tokens(with));
        put!(
            code.interface,
            "fn with_{}(matched: &str, rest: &str)
                -> ::core::result::Result<usize, ::core::option::Option<{RUNTIME}::__private::BoxError>> {{
                {RUNTIME}::__private::Extent::extent({function}(matched, rest))
            }}",
            with.start
        );
    }
}

/// `classify` sorts a token by reference, and `token_N` takes the value out of one.
fn token_patterns(context: Context<'_>, code: &mut Code) {
    let (grammar, mut arms) = (context.grammar, String::new());
    for token in &grammar.tokens {
        let TokenBody::Rust(rust) = token.body else { continue };
        let pattern = code.hole(Hole::Tokens(rust.pattern));
        let condition = rust.condition.map(|loc| format!("if {}", code.hole(Hole::Tokens(loc))));
        put!(
            arms,
            "{pattern} {} => {},",
            condition.unwrap_or_default(),
            grammar.target_kind(token.target)
        );
        if let (Target::Terminal(terminal), Some(value)) = (token.target, rust.value)
            && let Some(ty) = grammar.terminals[terminal].ty
        {
            let (ty, value) = (
                code.hole(Hole::Type(ty, Some("input"))),
                code.hole(Hole::Body { code: value, braces: value }),
            );
            put!(
                code.interface,
                "#[inline] #[allow(unreachable_patterns, unused_braces, clippy::pedantic, clippy::style)]
                fn token_{}<'input>(token: __Ll1Token<'input>) -> ::core::option::Option<{ty}> {{
                    match token {{ {pattern} => ::core::option::Option::Some({{ {value} }}), _ => ::core::option::Option::None }}
                }}",
                terminal.0
            );
        }
    }
    put!(
        code.interface,
        "#[inline] #[allow(unreachable_patterns, unused_variables, clippy::pedantic, clippy::style)]
        fn classify<'input>(token: &__Ll1Token<'input>) -> u16 {{ match token {{ {arms} _ => {} }} }}",
        grammar.invalid_kind()
    );
}

//! The user's Rust that every parser runs, also one without actions: `with` functions, the patterns
//! of tokens, and predicates. They are functions of `Actions`, with the generics that they name.

use super::code::{Code, Hole, RUNTIME, STR, put};
use crate::context::Context;
use crate::generics;
use ll1_grammar::syntax::TokenBody;

/// The user's patterns are written more than once, so lints on them would be too.
pub(super) const ALLOW: &str = "#[allow(nonstandard_style, unused, unused_lifetimes, clippy::complexity, clippy::pedantic, clippy::style)]";

/// The `with` functions, or `classify`, which sorts a token of the user's lexer.
pub(super) fn lexical_functions(context: Context<'_>, code: &mut Code) {
    let (grammar, module) = (context.grammar, &context.names.module);
    if !context.has_tokens() && grammar.tokens.iter().all(|token| token.with.is_none()) {
        return;
    }
    put!(code.interface, "{ALLOW} impl {module}::Actions {{");
    for (with, name) in context.names.with_functions.iter() {
        let function = code.hole(Hole::Tokens(*with));
        put!(
            code.interface,
            "fn {name}(matched_: &{STR}, rest_: &{STR}) -> {RUNTIME}::__internal::Extended {{
                {RUNTIME}::__internal::Extent::extent({function}(matched_, rest_))
            }}"
        );
    }
    if let Some(ty) = grammar.options.tokens {
        let (generics, ty, mut arms) = (
            generics::declare(&generics::of_checks(context), code),
            code.ty(ty, Vec::new()),
            String::new(),
        );
        for token in &grammar.tokens {
            let TokenBody::Rust(rust) = token.body else { continue };
            let pattern = code.hole(Hole::Pattern(rust.pattern));
            let condition =
                rust.condition.map(|loc| format!("if {}", code.hole(Hole::Tokens(loc))));
            put!(
                arms,
                "{pattern} {} => {},",
                condition.unwrap_or_default(),
                grammar.target_kind(token.target)
            );
        }
        put!(
            code.interface,
            "#[inline] fn classify{generics}(token_: &({ty})) -> {RUNTIME}::__internal::Kind {{
                match token_ {{ {arms} _ => {} }}
            }}",
            grammar.invalid_kind()
        );
    }
    put!(code.interface, "}}");
}

/// The parameters that say which predicate to run, and on what. The user's lexer has no token at the
/// end of the input.
pub(super) fn question(context: Context<'_>, code: &mut Code) -> String {
    let next = next(context, code);
    let next = if context.has_tokens() { format!("::core::option::Option<{next}>") } else { next };
    format!("id_: ::core::primitive::u32, next_: {next}")
}

fn next(context: Context<'_>, code: &mut Code) -> String {
    context
        .grammar
        .options
        .tokens
        .map_or(format!("&'input {STR}"), |ty| format!("&({})", code.ty(ty, Vec::new())))
}

/// A function for each predicate, and `holds`, which runs one by its number.
pub(super) fn predicates(context: Context<'_>, code: &mut Code) {
    if !context.has_predicates() {
        return;
    }
    let generics = generics::declare(&generics::of_checks(context), code);
    let state =
        context.grammar.options.state.map(|ty| format!("&({})", code.hole(Hole::Type(ty, None))));
    let (mut functions, mut arms) = (String::new(), String::new());
    for (id, (predicate, name)) in
        context.cfg.predicates.iter().zip(&context.names.predicates).enumerate()
    {
        let (own, mut params, mut args) = (predicate.code, String::new(), String::new());
        let next = predicate.sees_next.then(|| next(context, code));
        for (variable, ty) in [("state", &state), ("next", &next)] {
            let Some(ty) = ty else { continue };
            params += &format!(
                "#[allow(unused_variables)] {}: {ty}, ",
                code.hole(Hole::Variable(variable, own.loc))
            );
            args += &format!("{variable}_, ");
        }
        let body = code.hole(Hole::Body { code: own.code, braces: own.loc });
        put!(
            functions,
            "#[inline] fn {name}{generics}({params}) -> ::core::primitive::bool {{ {body} }}"
        );
        let call = format!("{}({args})", generics::check_function(context, name));
        match context.has_tokens() && predicate.sees_next {
            true => put!(arms, "{id} => next_.is_some_and(|next_| {call}),"),
            false => put!(arms, "{id} => {call},"),
        }
    }
    let (state, question) =
        (state.map(|ty| format!("state_: {ty}, ")).unwrap_or_default(), question(context, code));
    put!(
        code.interface,
        "#[allow(clippy::trivially_copy_pass_by_ref, clippy::extra_unused_type_parameters)] impl {}::Actions {{ {functions}
            #[inline] {ALLOW} fn holds{generics}({state}{question}) -> ::core::primitive::bool {{ match id_ {{ {arms} _ => false }} }}
        }}",
        context.names.module
    );
}

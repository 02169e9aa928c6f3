//! The user's own Rust, in the user's scope, as `impl`s of what the machine declares:
//!
//! | The machine declares | The user's scope supplies |
//! |---|---|
//! | `trait Types` | Each type, as an associated type |
//! | `struct Actions` | A function for each action, token value, predicate and `with` function |
//! | `trait Stateful` | The actions that see `state`, as an `impl` for the state's type |
//! | `trait Stateless` | Under `#![generics]`, the other actions and the token values |

use super::code::{Code, Hole, RUNTIME, STR, join, put};
use super::names::spell;
use crate::context::Context;
use crate::signature::next_type;
use crate::{checks, generics};
use ll1_grammar::lower::{Action, Arguments, Ty, TyId};
use ll1_grammar::resolve::Target;
use ll1_grammar::source::Loc;
use ll1_grammar::syntax::TokenBody;
use ll1_grammar::util::{LeanIterator, LeanVec};

/// These are about the signatures, which are generated; lints on the user's own code stay on.
pub(super) const ALLOW: &str = "#[allow(dead_code, non_snake_case, unused_lifetimes, unused_parens, clippy::elidable_lifetime_names, \
    clippy::extra_unused_lifetimes, clippy::needless_lifetimes, clippy::needless_pass_by_value, clippy::ptr_arg, \
    clippy::too_many_arguments, clippy::type_complexity, clippy::unnecessary_wraps, clippy::unused_unit, \
    clippy::semicolon_if_nothing_returned, clippy::boxed_local, clippy::vec_box, clippy::option_option, \
    clippy::many_single_char_names, clippy::doc_markdown)]";

/// The user's functions for one `impl`, and how the machine declares them if that is of a trait.
#[derive(Default)]
struct Functions {
    defined: String,
    declared: String,
}

/// Writes the `impl`s, and returns the machine's declarations for them.
pub(super) fn write(context: Context<'_>, code: &mut Code) -> String {
    let (options, module) = (&context.grammar.options, &context.names.module);
    let mut declarations =
        "/// The grammar's own Rust, which stands outside this module.\npub(super) struct Actions;\n"
            .to_owned();
    put!(code.interface, "{ALLOW} const _: () = {{");
    // A parameter can hide a function, but not a constant or a static of the user's.
    let (actions, predicates) = (&context.cfg.actions, &context.cfg.predicates);
    let variables = [
        ("span", actions.iter().any(|action| action.sees_span)),
        (
            "state",
            actions.iter().any(|action| action.sees_state)
                || options.state.is_some() && context.has_predicates(),
        ),
        ("next", predicates.iter().any(|predicate| predicate.sees_next)),
    ];
    for (name, _) in variables.iter().filter(|(_, is_used)| *is_used) {
        put!(code.interface, "fn {name}() {{}}");
    }
    let (mut stateless, mut stateful) = (Functions::default(), Functions::default());
    for (number, action) in actions.iter().enumerate() {
        let group = if action.sees_state { &mut stateful } else { &mut stateless };
        put!(group.defined, "{}", self::action(context, number, action, code));
        put!(group.declared, "{};", action_signature(context, number, action));
    }
    token_values(context, &mut stateless, code);
    if context.has_predicates() && (options.state.is_some() || context.is_generic()) {
        answer(context, if options.state.is_some() { &mut stateful } else { &mut stateless }, code);
    }
    let (own, used) = match context.is_generic() {
        true => (
            "<'input, Actions: Types<'input>>",
            format!("<'input, {}>", generics::marker(context, true)),
        ),
        false => ("<'input>", "<'input>".to_owned()),
    };
    if context.is_generic() {
        let (generics, marker) =
            (generics::declare(&options.generics, code), generics::marker(context, true));
        put!(
            code.interface,
            "impl{generics} {module}::Stateless{used} for {marker} {{ {} }}",
            stateless.defined
        );
        put!(
            declarations,
            "/// The actions that do not see `state`.\npub(super) trait Stateless{own} {{ {} }}",
            stateless.declared
        );
    } else {
        put!(code.interface, "impl {module}::Actions {{ {} }}", stateless.defined);
    }
    if let Some(state) = options.state {
        let (generics, state) =
            (generics::declare(&options.generics, code), code.hole(Hole::Type(state, None)));
        put!(
            code.interface,
            "impl{generics} {module}::Stateful{used} for ({state}) {{ {} }}",
            stateful.defined
        );
        put!(
            declarations,
            "/// The actions that see `state`.\npub(super) trait Stateful{own} {{ {} }}",
            stateful.declared
        );
    }
    checks::predicates(context, code);
    put!(code.interface, "}};");
    types(context, code, &mut declarations);
    checks::lexical_functions(context, code);
    declarations
}

fn types(context: Context<'_>, code: &mut Code, declarations: &mut String) {
    let (names, module, generics) =
        (context.names, &context.names.module, &context.grammar.options.generics);
    let written =
        context.cfg.types.list.iter().zip(&names.types).filter_map(|(ty, name)| match ty {
            Ty::Written(loc, arguments) => Some((name.split('<').next()?, *loc, arguments.clone())),
            _ => None,
        });
    let token = context.grammar.options.tokens.map(|loc| ("UserToken", loc, Vec::new()));
    let (mut declared, mut defined, mut aliases, mut used) =
        (String::new(), String::new(), String::new(), Vec::new());
    for (name, loc, arguments) in written.chain(token) {
        used.push(self::written(context, loc, &arguments, code));
        put!(declared, "type {name};");
        put!(defined, "type {name} = {};", used[used.len() - 1]);
        put!(
            aliases,
            "type {name}{} = <Actions as Types<'input>>::{name};",
            alias_generics(context)
        );
    }
    let (params, mut owner) = (generics::declare(generics, code), format!("{module}::Actions"));
    if context.is_generic() {
        let own = generics.0.iter().filter(|it| !it.is_const);
        used.push_all(
            own.map(
                |it| if it.is_lifetime() { format!("&{} ()", it.name) } else { it.name.clone() },
            ),
        );
        let fields = join(used.iter().map(|ty| format!("::core::marker::PhantomData<{ty}>,")), " ");
        put!(
            code.interface,
            "#[allow(dead_code, nonstandard_style, clippy::all, clippy::pedantic)]
            struct {module}_Generics{params}(&'input (), {fields});"
        );
        owner = generics::marker(context, true);
    } else if declared.is_empty() {
        return;
    }
    put!(declarations, "pub(super) trait Types<'input> {{ {declared} }} {aliases}");
    put!(
        code.interface,
        "#[allow(unused_lifetimes, clippy::pedantic, clippy::complexity)]
        impl{params} {module}::Types<'input> for {owner} {{ {defined} }}"
    );
}

/// The generics of the machine's name for a type of the user's.
fn alias_generics(context: Context<'_>) -> &'static str {
    if context.is_generic() { "<'input, Actions>" } else { "<'input>" }
}

/// The generics of a function that is in an `impl` of `Stateful`, if it `sees_state`, or else of its own.
fn function_generics(context: Context<'_>, sees_state: bool) -> &'static str {
    if sees_state || context.is_generic() { "" } else { "<'input>" }
}

/// The type that is written at `loc`.
fn written(context: Context<'_>, loc: Loc, arguments: &Arguments, code: &mut Code) -> String {
    let arguments =
        arguments.iter().map(|(name, id)| (name.clone(), ty(context, *id, code))).into_vec();
    code.ty(loc, arguments)
}

/// `ty` in the user's own words, so that rustc's messages are too.
fn ty(context: Context<'_>, id: TyId, code: &mut Code) -> String {
    let prelude = format!("{RUNTIME}::__internal::prelude::");
    match &context.cfg.types.list[id] {
        Ty::Written(loc, arguments) => written(context, *loc, arguments, code),
        Ty::Text => format!("&'input {STR}"),
        other => spell(other, &prelude, &mut |inner| ty(context, inner, code)).unwrap_or_default(),
    }
}

fn action_signature(context: Context<'_>, number: usize, action: &Action) -> String {
    let (names, result) = (context.names, context.cfg.rules[action.rule.0].result);
    let span = action.sees_span.then_some(TyId::SPAN);
    let params = span.iter().chain(action.params.iter().map(|(_, ty)| ty));
    let state = action.sees_state.then(|| "state: &mut Self".to_owned());
    let params =
        join(state.into_iter().chain(params.map(|&ty| format!("_: {}", names.types[ty]))), ", ");
    let result = match &names.types[result.unwrap_or(TyId::UNIT)] {
        result if action.is_fallible() => format!("Result<{result}, BoxError>"),
        result => result.clone(),
    };
    format!("fn {}({params}) -> {result}", names.actions[number])
}

fn action(context: Context<'_>, number: usize, action: &Action, code: &mut Code) -> String {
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
    let arguments = &context.cfg.arguments[action.rule.0];
    let mut result = rule.ty.map_or("()".to_owned(), |ty| written(context, ty, arguments, code));
    let mut body = code.hole(match action.code {
        Some(own) => Hole::Body { code: own.code, braces: own.loc },
        None => Hole::Value(action.loc),
    });
    if action.is_fallible() {
        body = format!(
            "#[allow(unused_imports)] use {RUNTIME}::__internal::{{Convert as _, ConvertLocal as _}};
            let action_ = || -> ::core::result::Result<{result}, _> {{ {body} }};
            {RUNTIME}::__internal::attempt::<{result}, _>(action_).convert()"
        );
        result = format!("::core::result::Result<{result}, {RUNTIME}::__internal::BoxError>");
    }
    let (name, params) = (&context.names.actions[number], join(params, ", "));
    format!(
        "#[inline] fn {name}{}({params}) -> {result} {{ {body} }}",
        function_generics(context, action.sees_state)
    )
}

/// `take_NAME` takes the value out of a token of the user's lexer.
fn token_values(context: Context<'_>, functions: &mut Functions, code: &mut Code) {
    let (grammar, generics) = (context.grammar, function_generics(context, false));
    for token in &grammar.tokens {
        if let (Target::Terminal(terminal), TokenBody::Rust(rust)) = (token.target, &token.body)
            && let (Some(tokens), Some(ty), Some(value)) =
                (grammar.options.tokens, grammar.terminals[terminal].ty, rust.value)
        {
            let (name, pattern, value) = (
                &context.names.kinds[terminal],
                code.hole(Hole::Pattern(rust.pattern)),
                code.hole(Hole::Expression(value)),
            );
            let (own, token) = (
                &context.names.types[context.cfg.token_types[terminal].unwrap_or(TyId::UNIT)],
                code.ty(tokens, Vec::new()),
            );
            put!(
                functions.declared,
                "fn take_{name}(_: UserToken{}) -> Option<{own}>;",
                alias_generics(context)
            );
            put!(
                functions.defined,
                "#[inline] {} fn take_{name}{generics}(token_: {token}) -> ::core::option::Option<{}> {{
                    match token_ {{ {pattern} => ::core::option::Option::Some({{ {value} }}), _ => ::core::option::Option::None }}
                }}",
                checks::ALLOW,
                code.ty(ty, Vec::new()),
            );
        }
    }
}

/// `answer` lets the machine run a predicate where it cannot name the state's type, or the generics.
fn answer(context: Context<'_>, functions: &mut Functions, code: &mut Code) {
    let (param, arg) =
        context.grammar.options.state.map_or(("", ""), |_| ("state_: &Self, ", "state_, "));
    let next = next_type(context, &format!("UserToken{}", alias_generics(context)));
    put!(functions.declared, "fn answer({param}id: u32, next: {next}) -> bool;");
    let (params, holds) =
        (checks::question(context, code), generics::check_function(context, "holds"));
    put!(
        functions.defined,
        "#[inline] fn answer({param}{params}) -> ::core::primitive::bool {{ {holds}({arg}id_, next_) }}"
    );
}

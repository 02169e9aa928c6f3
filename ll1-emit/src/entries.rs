//! The machine as a whole, and the functions by which the interface enters it.

use ll1_runtime::__internal::Entry;

use super::code::{join, put};
use super::signature::{Signature, next_type};
use super::{Context, recursive, scanner, statics, table};
use ll1_grammar::lexer::{Lexer, Shape};
use ll1_grammar::lower::{NtId, Ty};
use ll1_grammar::plan::{Plan, Purpose, Tables};
use ll1_grammar::resolve::Backend;
use ll1_grammar::util::LeanIterator;

pub(super) fn write(
    context: Context<'_>,
    plan: &Plan<'_>,
    tables @ Tables { tree, syntax, validate }: &Tables,
    lexer: Option<&Lexer>,
    out: &mut String,
) {
    let grammar = context.grammar;
    put!(out, "/// The ways in, one for each public function.\npub(super) struct Entries;");
    let is_recursive = grammar.options.backend == Backend::Recursive;
    let entries = plan.cfg.entries.iter().copied().zip(tree.entries.iter().copied());
    if let Some(program) = syntax {
        match grammar.options.backend {
            Backend::Recursive => recursive::write(context, plan, (Purpose::Values, program), out),
            Backend::Table => table::write(context, &program.steps, out),
        }
        entries
            .clone()
            .each(|(rule, entry)| plain_entry(context, Purpose::Values, rule, entry, out));
    }
    if let Some(program) = validate {
        put!(out, "/// The rules, which only accept or refuse.\nmod validate {{ use super::*;");
        if is_recursive {
            recursive::write(context, plan, (Purpose::Validate, program), out);
        }
        entries
            .clone()
            .each(|(rule, entry)| plain_entry(context, Purpose::Validate, rule, entry, out));
        put!(out, "}}");
    }
    put!(out, "/// The rules, building a tree.\nmod tree {{ use super::*;");
    if is_recursive {
        recursive::write(context, plan, (Purpose::Tree, tree), out);
    }
    entries
        .filter(|_| !grammar.is_typed)
        .each(|(rule, entry)| tree_entry(context, rule, entry, true, out));
    tree_entry(context, plan.cfg.entries[0], tree.entries[0], false, out);
    put!(out, "}}");

    statics::terminals(context, plan, out);
    statics::programs(context, plan, tables, out);
    if let Some(lexer) = lexer {
        let shape = Shape::new(grammar, lexer);
        statics::lexicon(context, lexer, (&shape, &plan.offers), out);
        scanner::write(context, lexer, &shape, out);
    }
}

/// The entries stand first in every program, so their addresses are the same in all.
fn entry_value(Entry { address, root, transparent, offer, portion }: Entry) -> String {
    format!(
        "let entry = Entry {{ address: {address}, root: {root}, transparent: {transparent}, offer: {offer}, portion: Portion::{portion:?} }};"
    )
}

/// `parse_A` of a grammar with types, or `validate_A`.
fn plain_entry(context: Context<'_>, purpose: Purpose, rule: NtId, entry: Entry, out: &mut String) {
    let (signature, program, is_values) =
        (Signature::new(context, purpose), statics::name(purpose), purpose == Purpose::Values);
    let (input, cursor) = match context.has_tokens() {
        true => {
            ("tokens: I, classify: C", format!("Stream::new(tokens, classify, &{program}, entry)"))
        }
        false => (
            "input: &'input str",
            format!("{}::<Lexer>::new(input, &LEXER_TABLE, entry, ())", context.cursor),
        ),
    };
    let result = context.cfg.rules[rule].result.filter(|_| is_values);
    let (parse, sizes) = match context.grammar.options.backend {
        Backend::Recursive => (
            recursive::call(context, rule, &signature.args),
            is_values.then(|| value_sizes(context)),
        ),
        Backend::Table if is_values => (table::call(context, result, &signature.args), None),
        Backend::Table => (table::validate(&signature), None),
    };
    let (visibility, name) = match is_values {
        true => ("super", context.names.functions[rule].clone()),
        false => ("in super::super", format!("validate_{}", context.names.stem(rule))),
    };
    put!(
        out,
        "impl Entries {{ pub({visibility}) fn {name}{}({input}{}) -> Result<{}, Error> {{
            {}
            Parser::new({cursor}, const {{ LIMITS{} }}).run(&{program}, entry, |p| {parse})
        }} }}",
        signature.generics,
        signature.rest,
        result.map_or("()", |ty| &context.names.types[ty]),
        entry_value(entry),
        sizes.unwrap_or_default(),
    );
}

/// A call that makes the limits allow for the size of the user's values.
fn value_sizes(context: Context<'_>) -> String {
    let written = context.cfg.types.list.iter().zip(&context.names.types);
    let sizes = written.filter(|(ty, _)| matches!(ty, Ty::Written(..)));
    let sizes = join(sizes.map(|(_, name)| format!("size_of::<{name}>()")), ", ");
    format!(".holding(&[{sizes}])")
}

/// `parse_A` of a grammar without types, if `stops` at the first error; otherwise `tree`.
fn tree_entry(context: Context<'_>, rule: NtId, entry: Entry, stops: bool, out: &mut String) {
    let grammar = context.grammar;
    let scanner = if stops { "" } else { "Lexer, " };
    let text = format!("_text::<{scanner}{}<Lexer, _>>", context.cursor);
    let (asks, mut setup) = (context.has_predicates(), String::new());
    let (generics, mut params, form, lexed) = match context.has_tokens() {
        true => {
            let (kept, keep) = if asks {
                ("let mut kept = Vec::new();", "|token| kept.push(token)")
            } else {
                ("", "|_| {}")
            };
            put!(
                setup,
                "{kept} let lexed = Lexed::gather(input, tokens, (classify, TERMINALS.invalid), {keep});"
            );
            (
                "<'input, K>",
                ", tokens: impl Iterator<Item: Token<K>>, classify: impl Fn(&K) -> Kind".to_owned(),
                "",
                "lexed",
            )
        }
        false => ("<'input>", String::new(), &*text, "(input, &LEXER_TABLE)"),
    };
    if asks {
        let next = if context.has_tokens() {
            "kept.get(at.position).and_then(Option::as_ref)"
        } else {
            "input.get(at.span.range())?"
        };
        params += &format!(", holds: &impl Fn(u32, {}) -> bool", next_type(context, "K"));
        put!(setup, "let holds: &Oracle<'_> = &|id, at| Some(holds(id, {next}));");
    }
    let oracle = if asks { "holds" } else { "UNKNOWN" };
    let (limits, parse) = match grammar.options.backend {
        Backend::Recursive => {
            ("LIMITS", recursive::call(context, rule, &Signature::new(context, Purpose::Tree).args))
        }
        Backend::Table => (
            if stops { "LIMITS" } else { "Limits::NONE" },
            format!("TREE.drive(entry, p, {oracle})"),
        ),
    };
    let limits = if stops { limits.to_owned() } else { format!("({limits}, {oracle})") };
    let (name, method, result) = match stops {
        true => (
            context.names.functions[rule].clone(),
            "parse",
            "Result<Tree<'input, SyntaxKind>, Error>",
        ),
        false => ("tree".to_owned(), "tree", "Tree<'input, SyntaxKind>"),
    };
    put!(
        out,
        "impl Entries {{ #[inline] pub(in super::super) fn {name}{generics}(input: &'input str{params}) -> {result} {{
            {} {setup}
            TREE.{method}{form}({lexed}, entry, {limits}, |p| {parse})
        }} }}",
        entry_value(entry)
    );
}

//! The tables, as statics. The linker drops those that only an uncalled function needs.

use super::code::{byte_string, join, put};
use crate::context::Context;
use ll1_grammar::decision::Offers;
use ll1_grammar::lexer::{Lexer, Shape};
use ll1_grammar::plan::{LexerTableData, Plan, ProgramData, Purpose, SparseData, Tables};

pub(super) fn terminals(context: Context<'_>, plan: &Plan<'_>, out: &mut String) {
    put!(out, "struct Lexer;\n/// The kinds of terminals and rules.\nstruct T; impl T {{");
    for (kind, name) in context.names.kinds.iter().enumerate() {
        put!(out, "const {name}: Kind = {kind};");
    }
    let (terminals, options) = (&plan.terminals, &context.grammar.options);
    let layout = terminals.view().layout.map_or("None".to_owned(), |it| {
        format!(
            "Some(Layout {{ newline: {}, blocks: {:?}, brackets: &{:?} }})",
            it.newline, it.blocks, it.brackets
        )
    });
    put!(
        out,
        "}}
        const TERMINALS: Terminals<'static> = Terminals {{ invalid: {}, labels: {:?}, soft: &{:?}, layout: {layout} }};
        const LIMITS: Limits = Limits {{ depth: {}, stack: {}, calls: {} }};",
        terminals.invalid,
        terminals.labels,
        terminals.soft,
        options.max_depth.min(u32::MAX as usize),
        options.max_stack.map_or("Limits::DEFAULT_STACK".to_owned(), |bytes| bytes.min(u32::MAX as usize).to_string()),
        plan.calls.most_per_level,
    );
}

/// An expression for the table that goes with the functions for `purpose`.
pub(super) fn name(purpose: Purpose) -> &'static str {
    match purpose {
        Purpose::Tree => "TREE.program",
        Purpose::Validate => "VALIDATE",
        Purpose::Values | Purpose::Recognize => "PROGRAM",
    }
}

fn sparse(data: &SparseData) -> String {
    let [rows, cells] = [&data.rows, &data.cells].map(|bytes| byte_string(bytes));
    format!("Sparse {{ rows: U32s::new({rows}), cells: U32s::new({cells}) }}")
}

fn program(plan: &Plan<'_>, data: &ProgramData) -> String {
    let [code, sets, sites, notes] =
        [&data.code, &data.sets, &data.sites, &data.notes].map(|bytes| byte_string(bytes));
    let summaries = format!(
        "Summaries {{ sites: U32s::new({sites}), notes: U32s::new({notes}), ..SUMMARIES }}"
    );
    format!(
        "Program {{ terminals: TERMINALS, code: U32s::new({code}), table: {}, sets: {sets}, lookahead: {}, automata: {},
            asks: {}, changes: {}, summaries: {summaries} }}",
        sparse(&data.table),
        data.lookahead,
        plan.automata.as_ref().map_or("None", |_| "Some(AUTOMATA)"),
        !plan.cfg.predicates.is_empty(),
        data.changes,
    )
}

pub(super) fn programs(
    context: Context<'_>,
    plan: &Plan<'_>,
    Tables { tree, syntax, validate }: &Tables,
    out: &mut String,
) {
    put!(
        out,
        "/// The rules that messages name.
        static SUMMARIES: Summaries<'static> = Summaries {{ lists: U16s::new({}), firsts: {}, labels: {:?}, ..Summaries::NONE }};",
        byte_string(&plan.summaries.lists),
        byte_string(&plan.summaries.firsts),
        plan.summaries.labels,
    );
    if let Some(validate) = validate {
        put!(
            out,
            "/// The LL(1) table, without steps.\nstatic VALIDATE: Program<'static> = {};",
            program(plan, validate)
        );
    }
    if let Some(automata) = &plan.automata {
        put!(
            out,
            "/// The automata of the choices that read on.
            static AUTOMATA: Automata<'static> = Automata::new({}, U32s::new({}), &{:?});",
            sparse(&automata.states),
            byte_string(&automata.skips),
            automata.brackets,
        );
    }
    if let Some(syntax) = syntax {
        put!(
            out,
            "/// The LL(1) table.\nstatic PROGRAM: Program<'static> = {};",
            program(plan, syntax)
        );
    }
    // The end of the input is in no tree, and has no variant.
    let kinds = &context.names.kinds;
    let first_node = kinds.len() - context.grammar.nodes.len();
    let nodes = context
        .grammar
        .nodes
        .iter()
        .enumerate()
        .map(|(own, node)| &kinds[first_node + node.instance.map_or(own, |it| it.1)]);
    let kinds = [&kinds[context.grammar.terminals.len()]]
        .into_iter()
        .chain(&kinds[1..first_node])
        .chain(nodes);
    put!(
        out,
        "/// The LL(1) table, with the steps that build a tree.
        static TREE: TreeGrammar<'static, SyntaxKind> = TreeGrammar {{ program: {}, names: &{:?}, kinds: &[{}] }};",
        program(plan, tree),
        plan.names(),
        join(kinds.map(|kind| format!("SyntaxKind::{kind}")), ", "),
    );
}

pub(super) fn lexicon(
    context: Context<'_>,
    lexer: &Lexer,
    (shape, offers): (&Shape, &Offers),
    out: &mut String,
) {
    let data = LexerTableData::new(context.grammar, lexer, shape, offers);
    let patterns = lexer.patterns.iter().map(|pattern| {
        let keywords =
            pattern.keywords.iter().map(|(word, terminal)| format!("({word:?}, {})", terminal.0));
        format!(
            "Pattern {{ kind: {}, keywords: &[{}], with: {}, mode: {}, change: ModeChange::{:?} }}",
            context.grammar.target_kind(pattern.target),
            join(keywords, ", "),
            pattern.with.map_or("None".to_owned(), |with| format!(
                "Some(Actions::{})",
                context.names.with_functions[&with]
            )),
            pattern.mode,
            pattern.change,
        )
    });
    let tables = [
        &data.ascii,
        &data.range_starts,
        &data.range_classes,
        &data.blocks,
        &data.next,
        &data.states,
        &data.peeks,
    ];
    let [ascii, range_starts, range_classes, blocks, next, states, peeks] =
        tables.map(|bytes| byte_string(bytes));
    put!(
        out,
        "/// The lexer's DFA as a table, for what the scanner gives up on.
        static LEXER_TABLE: LexerTable<'static> = LexerTable {{
            terminals: TERMINALS, ascii: U16s::new({ascii}), range_starts: U32s::new({range_starts}),
            range_classes: U16s::new({range_classes}), blocks: U16s::new({blocks}), classes: {}, next: U16s::new({next}),
            states: U16s::new({states}), peeks: U16s::new({peeks}), starts: &{:?}, modes: {},
            soft: &{:?}, guards: &{:?}, patterns: &[{}], ignore_case: {},
        }};",
        data.classes,
        data.starts, context.grammar.modes.len(), data.soft, data.guards,
        join(patterns, ", "),
        context.grammar.options.ignore_case,
    );
}

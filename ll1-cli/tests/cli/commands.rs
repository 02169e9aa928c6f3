//! What each subcommand says.

use std::process::Command;

use serde_json::json;

use crate::run::{EXPR, analysis, file, items, ll1, on, parse, string};

const SCRIPT: &str = r##"
    token NUM = r"[0-9]+(\.[0-9]+)?";
    token NAME = r"[a-z]+";
    token TEXT = r#""[^"\n]*""#;
    soft "let";
    precedence { nonassoc "<"; left "+"; prefix "-"; }
    program: () -> stmt **? ";";
    #[greedy]
    stmt -> &("let" NAME) "let" NAME "=" expr | "a" expr "then" stmt ("else" stmt)? | "do" expr;
    expr -> expr "<" expr | expr "+" expr | "-" expr | "(" expr ")" | NUM | NAME | TEXT;
"##;

#[test]
fn check_gives_a_verdict() {
    on(EXPR, "check").exits(0).prints("LL(1); not a regular grammar");
    on("S -> a b | a c", "check")
        .exits(1)
        .prints("but LL(2); a regular grammar (right-linear)")
        .says("E301");
    on("S -> S a | b", "check").exits(1).prints("left-recursive; a regular grammar (left-linear)");
    let broken = on("S -> \"a\" ;\nT -> ( ;", "check --format json").exits(1).json();
    assert_eq!((&broken["ll1"], &broken["diagnostics"][0]["line"]), (&json!(false), &json!(2)));
}

#[test]
fn a_grammar_that_reads_on_is_not_ll1_though_it_is_greedy() {
    let grammar = r#"#![lookahead] #[greedy] s -> "a"* "a" "b";"#;
    on(grammar, "check").exits(0).prints("not LL(1), but `lookahead` decides");
}

#[test]
fn check_gives_an_example_of_each_conflict() {
    let checked = on("S -> i E t S S' | a\nS' -> e S | ε\nE -> b", "check --format json").json();
    let conflict = &checked["diagnostics"][0];
    assert_eq!(
        (&conflict["severity"], &conflict["example"]["token"]),
        (&json!("error"), &json!("e"))
    );
    assert!(items(&conflict["ambiguous"]).contains(&json!("e")));
}

#[test]
fn check_names_a_warning_and_lists_the_sentence_that_is_lost() {
    let checked = on(r#"#[greedy] s -> "a"* "a" "b";"#, "check --format json").exits(0).json();
    let warning = &checked["diagnostics"][0];
    assert_eq!((&warning["name"], &warning["lost"]), (&json!("lost_input"), &json!(["a", "b"])));
}

#[test]
fn analyze_marks_conflicts_and_takes_rules_that_never_finish() {
    on("S -> a | a b", "analyze").exits(0).prints("! S -> a b").prints("a conflict in 1 cell");
    assert_eq!(analysis("S -> a | B\nB -> b B")["rules"]["B"]["first"], json!(["b"]));
    assert_eq!(analysis("S -> A\nA -> a\nS -> b")["table"]["S"], json!({"a": [0], "b": [2]}));
    on("S -> \"a\" (", "analyze").exits(1);
}

#[test]
fn analyze_agrees_with_the_build() {
    assert_eq!(analysis("#![rewrite]\nS -> S a | b")["ll1"], true);
    assert_eq!(analysis("#![greedy]\nS -> i S T | a\nT -> e S | ε")["table"]["T"]["e"], json!([2]));
    let script = analysis(SCRIPT);
    assert_eq!(script["ll1"], true);
    assert_eq!(
        script["rules"]["stmt_optional"]["stands_for"],
        r#"the option ("else" stmt)? in stmt"#
    );
}

#[test]
fn first_of_a_string() {
    ll1(&["analyze", "-", "--first", "E' T' E"], EXPR).prints("FIRST(E' T' E) = { + * ( id }");
    on(EXPR, "analyze --first E'T'").prints("{ + * ε }");
    on(EXPR, "analyze --first X").exits(2).says("no symbol `X`");
}

#[test]
fn a_hundred_terminals_fit_the_terminal() {
    let words: Vec<String> = (0..100).map(|n| format!("word{n}")).collect();
    let ran = on(&format!("list -> item list | ε\nitem -> {}", words.join(" | ")), "analyze")
        .prints("word99");
    assert!(ran.out.lines().all(|line| line.chars().count() <= 100));
}

#[test]
fn a_failed_parse_has_its_trace_up_to_the_blank_cell() {
    let parsed = parse(EXPR, "id id", "--show trace --format json").exits(1).json();
    let last = json!({"stack": ["$", "E'", "T'"], "input": ["id", "$"], "move": "error"});
    assert_eq!(items(&parsed["trace"]).last(), Some(&last));
    assert_eq!(parsed["errors"][0]["column"], 4);
    parse(EXPR, "id ?", "--show trace").exits(1).prints("error").says("1:4");
}

#[test]
fn the_trace_follows_guards_levels_and_soft_keywords() {
    parse(SCRIPT, "let let = -1 + let; a 1 then do 2 else do 3", "--show trace")
        .exits(0)
        .prints("accept");
    assert!(parse(SCRIPT, "do 1 < 2 < 3", "--show trace").exits(1).out.ends_with("error\n"));
    parse("T -> S $\nS -> a S | ε", "a", "--show trace").exits(0).prints("match $");
}

#[test]
fn backtracking_goes_back_into_a_rule_and_knows_when_to_stop() {
    parse("S -> c A d\nA -> a | a b", "c a b d", "--backtrack")
        .exits(0)
        .prints("backtrack, try A -> a b");
    parse("S -> N A | b\nA -> S a\nN -> ε", "b", "--backtrack")
        .exits(1)
        .says("left recursion: `S` calls `A` calls `S`");
    parse("S -> a S | a S | b", &"a".repeat(40), "--backtrack --show tree")
        .exits(1)
        .says("limit of 100000 steps");
    parse("S -> a | a b", "a", "").exits(1).says("`--backtrack` and `--all`");
}

#[test]
fn all_trees_are_different_and_capped() {
    let parsed = parse("S -> S S | a", &"a".repeat(7), "--all --format json").json();
    let trees: std::collections::BTreeSet<String> =
        items(&parsed["trees"]).iter().map(|it| it.to_string()).collect();
    assert_eq!((trees.len(), &parsed["truncated"]), (132, &json!(false)));
    parse("S -> S S | a", &"a".repeat(20), "--all --max-trees 2").says("of 1767263190 parse trees");
    parse("S -> S | a", "a", "--all --max-trees 2").exits(0).says("infinitely many");
    parse(EXPR, "id id", "--all").exits(1).says("expected `*`, `+` or end of input, found `id`");
}

#[test]
fn a_tree_that_doubles_at_every_level_ends_at_the_limit() {
    let doubling: String = (0..40).map(|n| format!("r{n} -> r{0} r{0}\n", n + 1)).collect();
    parse(&(doubling + "r40 -> ε"), "", "--all").exits(1).says("limit of 5000000 rules");
}

#[test]
fn no_output_recurses_on_depth() {
    let deep = file("deep.txt", "(".repeat(30_000) + &")".repeat(30_000));
    for option in ["--format=json", "--format=dot", "--format=text", "--all"] {
        ll1(&["parse", "-", &deep, option], "S -> ( S ) | ε").exits(0);
    }
    ll1(
        &["parse", "-", &deep, "--backtrack", "--max-steps=999999", "--show=tree"],
        "S -> ( S ) | ε",
    )
    .exits(0);
}

#[test]
fn rust_that_cannot_be_run_is_named() {
    let own_lexer = "#![tokens(Tok)] token \"+\" = Tok::Plus; s -> \"+\";";
    parse(own_lexer, "+", "").exits(2).says("#![tokens(Tok)]");
    assert_eq!(on(own_lexer, "sentences").out, "+\n");
    let with = "token LONG = r\"<\" with long; s -> LONG | \"x\";";
    parse(with, "x", "").exits(0);
    parse(with, "<", "").exits(2).says("`with long`");
    assert_eq!(on(with, "sentences").says("`with` function").out, "x\n");
    parse("s: u8 -> \"x\" {? f() };", "x", "").exits(0).says("cannot run Rust");
}

#[test]
fn rewrite_keeps_declarations_and_owns_up_to_what_it_drops() {
    let result = on(SCRIPT, "rewrite")
        .exits(0)
        .says("no actions and no types")
        .says("the result is LL(1)")
        .out;
    parse(&result, "let let = 1.5 < 2;", "").exits(0);
    parse(&result, "do 1 < 2 < 3", "").exits(1);
    on("S -> S + S | a", "rewrite").exits(0).says("not LL(1)");
    on(EXPR, "rewrite --order X").exits(2);
}

#[test]
fn sentences_of_finite_and_infinite_languages() {
    assert_eq!(on("S -> a S b | ε", "sentences --count 3").out, "\na b\na a b b\n");
    assert_eq!(
        on("S -> D D D | S\nD -> 0 | 1 | 2", "sentences")
            .says("whole language")
            .out
            .lines()
            .count(),
        27
    );
    assert_eq!(on(EXPR, "sentences").says("infinite").out.lines().count(), 20);
}

#[test]
fn random_sentences_are_seeded_and_accepted() {
    let draw = |seed: u8| {
        on(SCRIPT, &format!("sentences --count 60 --format json --random {seed}")).exits(0)
    };
    assert_eq!(draw(1), draw(1));
    assert_ne!(draw(1), draw(2));
    let sentences = draw(1).prints("TEXT").json_lines();
    let files = sentences
        .iter()
        .enumerate()
        .map(|(n, it)| file(&format!("random/{n}"), string(&it["text"])));
    let files: Vec<String> = files.collect();
    let args = ["parse", "-", "--format=json"].into_iter().chain(files.iter().map(String::as_str));
    assert_eq!(ll1(&args.collect::<Vec<_>>(), SCRIPT).exits(0).json_lines().len(), 60);
}

#[test]
fn generate_prints_or_writes_rust() {
    let (printed, path) = (
        on(EXPR, "generate").exits(0).prints("pub fn parse_E").prints("::ll1_runtime"),
        file("expr.rs", ""),
    );
    ll1(&["generate", "-", "-o", &path], EXPR).exits(0);
    assert_eq!(std::fs::read_to_string(path).unwrap(), printed.out);
    assert_eq!(on("S -> a | a", "generate").exits(1).out, "");
}

#[test]
fn generate_check_says_whether_the_file_is_fresh_and_never_writes() {
    let path = file("checked.rs", "");
    let check = |grammar| ll1(&["generate", "-", "-o", &path, "--check"], grammar);
    check(EXPR).exits(1).says("is out of date, from line 1;");
    ll1(&["generate", "-", "-o", &path], EXPR).exits(0);
    let fresh = std::fs::read_to_string(&path).unwrap();
    assert_eq!(check(EXPR).exits(0).out, "");
    check("S -> a S | b").exits(1).says("run the same command without `--check`");
    assert_eq!(std::fs::read_to_string(&path).unwrap(), fresh);

    std::fs::write(&path, format!("\u{feff}{}", fresh.replace('\n', "\r\n"))).unwrap();
    check(EXPR).exits(0);
    std::fs::write(&path, fresh.replacen("<stdin>", "other.ll1", 1)).unwrap();
    check(EXPR).exits(1).says("a grammar at another path");
    std::fs::write(&path, &fresh[..=fresh.trim_end().rfind('\n').unwrap()]).unwrap();
    check(EXPR).exits(1).says("is out of date");
    std::fs::remove_file(&path).unwrap();
    check(EXPR).exits(1).says("does not exist");
    assert!(!std::path::Path::new(&path).exists());
    on(EXPR, "generate --check").exits(2).says("--output");
    on(EXPR, "generate --check -o -").exits(2).says("needs a file");
}

#[test]
fn a_report_links_rules_and_conflicts() {
    let ran = ll1(&["report", "-", "--input", "a+a+a"], "E -> E + E | a").exits(0);
    ran.prints("href=\"#rule-0\"")
        .prints("class=\"conflict\"")
        .prints("error[E304]")
        .prints("2 parse trees");
    on(EXPR, "report").prints("data-why=\") is in FOLLOW(E): in F → ( E ), ) comes after E.\"");
}

#[test]
fn a_trace_takes_the_way_that_a_guard_chose_on_other_tokens() {
    // The guard reads `++` as `+`, since it does not list the soft token.
    let grammar = r#"soft "++"; s -> !("?" "+") "?" "x" | "?" ("++" | "+");"#;
    let args = ["parse", "-", "--input", "? ++", "--show", "trace"];
    ll1(&args, grammar).exits(0).prints("match ++").prints("accept");
}

/// The runtime here has nothing but its check of the version, as if all else had changed.
#[test]
fn a_stale_generated_file_gives_one_error() {
    let fresh = on(EXPR, "generate --runtime crate").exits(0).out;
    let errors = |parser: String| {
        file("stale/parser.rs", parser);
        let check = concat!(env!("CARGO_MANIFEST_DIR"), "/../ll1-runtime/src/version.rs");
        let program = format!(
            "#[path = {check:?}] mod version; mod parser; use parser::*; use SyntaxKind::*; fn main() {{ parse(\"\"); }}"
        );
        let main = file("stale/main.rs", program);
        let mut rustc = Command::new(std::env::var_os("RUSTC").unwrap_or("rustc".into()));
        let output = rustc.args([&main, "--edition=2024", "--error-format=short"]).output();
        String::from_utf8(output.unwrap().stderr).unwrap()
    };
    let stale = errors(fresh.replace(env!("CARGO_PKG_VERSION"), "0.0.9"));
    assert!(stale.contains("from ll1 0.0.9") && stale.contains("generate it again"), "{stale}");
    assert!(stale.contains(concat!("ll1-runtime ", env!("CARGO_PKG_VERSION"))), "{stale}");
    assert!(stale.contains("due to 1 previous error"), "{stale}");
    assert!(!errors(fresh).contains("generate it again"));
}

#[test]
fn rewrite_credits_lookahead_only_where_there_is_some() {
    let err = on("S -> a S b | a S", "rewrite --left-factor").exits(0).err;
    assert!(err.contains("not LL(1); `ll1 check`") && !err.contains("lookahead"), "{err}");
    on("#![lookahead]\nS -> A | B\nA -> a b\nB -> a c", "rewrite --useless")
        .says("its `lookahead` decides");
}

//! Grammars whose parser would differ from their rules, and what is said of them.

use ll1_codegen::compile::compile;
use ll1_codegen::render::{Render, Style};
use ll1_grammar::diagnostic::{Code, apply};
use ll1_grammar::{Diagnostic, Source};

const NAME: &str = "token NAME = r\"[a-z]+\";\n";

fn diagnostics(grammar: &str) -> Vec<Diagnostic> {
    compile(&Source::new("grammar.ll1", grammar)).0
}

fn lost(grammar: &str) -> Vec<String> {
    diagnostics(grammar).iter().filter_map(|found| Some(found.lost.as_ref()?.join(" "))).collect()
}

/// All that is printed for `grammar`. After each fix it must build, and lose a sentence only if the
/// fix says so.
fn printed(grammar: &str) -> String {
    let (source, found) = (Source::new("grammar.ll1", grammar), diagnostics(grammar));
    let text = Vec::from_iter(found.iter().map(|d| d.render(&source, Style::Plain))).join("\n\n");
    for diagnostic in &found {
        let helps = diagnostic.notes.iter().filter(|note| note.0 == "help");
        for (edits, (_, help)) in diagnostic.fixes.iter().map(|it| &it.edits).zip(helps) {
            let fixed = apply(grammar, edits);
            assert!(!diagnostics(&fixed).iter().any(Diagnostic::is_error), "{fixed}");
            assert_eq!(
                !lost(&fixed).is_empty(),
                help.replace('\n', " ").contains("then refuses"),
                "{fixed}"
            );
        }
    }
    text
}

macro_rules! cases {
    ($($name:ident: $grammar:expr,)*) => {$(
        #[test]
        fn $name() {
            insta::with_settings!({ omit_expression => true }, { insta::assert_snapshot!(printed(&$grammar.replace("{NAME}", NAME))) });
        }
    )*};
}

cases! {
    greedy_takes_everything: r#"#[greedy] s -> "a"* "a" "b";"#,
    greedy_before_a_trailing_comma: r#"#[greedy] l -> "[" "x" ("," "x")* ","? "]";"#,
    a_guard_that_does_not_fit: r#"s -> &("a" "b") "a" "c" | "a" "d";"#,
    a_soft_keyword_wins: r#"{NAME}soft "yield";
s -> "yield" NAME | NAME "=" NAME;"#,
    alternatives_joined_by_factoring: r#"#![rewrite]
{NAME}soft "data";
s -> "data" "class" | NAME "=" NAME | NAME;"#,
    a_closing_token_wins: r#"precedence { left "|"; }
e -> e "|" e | "|" e "|" | "1";"#,
    an_operator_used_apart: r#"#![lookahead] precedence { left "+"; postfix "!"; }
s -> shout ";";
e -> e "+" e | shout | "1";
shout -> e "!";"#,
    an_operator_inside_another: r#"#![rewrite] precedence { left "and"; left "between"; }
#[greedy] e -> e "and" e | e "between" e "and" e | "1";"#,
    a_level_before_a_tail: r#"precedence { left "and"; left "like"; }
#[greedy] e -> e "and" e | e "like" e ("escape" "c")? | "1";"#,
    a_guard_is_offered_with_soft_keywords_in_mind: r#"{NAME}soft "on";
s: u8 -> "..." n:NAME { 1 } | "..." t:("on" NAME)? "{" "}" { 2 };"#,
    ambiguous_through_a_soft_keyword: r#"{NAME}soft "q";
doc -> def+;
def -> "s" ("{" "q" "}")? | "{" NAME "}";"#,
    a_fix_says_what_it_loses: r#"{NAME}doc -> def+;
def -> "type" NAME ("{" NAME ":" NAME "}")? | "{" NAME (":" NAME)? "}";"#,
}

#[test]
fn choosing_between_two_trees_loses_nothing() {
    for grammar in [
        r#"#[greedy] s -> "if" s ("else" s)? | "x";"#,
        r#"s -> list list; #[greedy] list -> "a"*;"#,
        r#"precedence { nonassoc "<"; prefix "-"; left "+"; } e -> e "<" e | "-" e | e "+" e | "1";"#,
    ] {
        assert!(diagnostics(grammar).is_empty(), "{grammar}");
    }
}

#[test]
fn allow_silences_a_rule_or_the_grammar() {
    let grammar = |top: &str, first: &str| {
        format!(r#"{top} s -> a b; {first} #[greedy] a -> "a"? "a" "x"?; #[greedy] b -> "b"? "b";"#)
    };
    assert_eq!(lost(&grammar("", "")).len(), 2);
    assert_eq!(lost(&grammar("", "#[allow(lost_input)]")), ["a a b"]);
    assert!(diagnostics(&grammar("#![allow(lost_input)]", "")).is_empty());
    let unknown = diagnostics(&grammar("#![allow(lost_inputs)]", ""));
    assert!(
        unknown[0]
            .render(&Source::new("", &grammar("#![allow(lost_inputs)]", "")), Style::Plain)
            .contains("`lost_input`")
    );
}

/// The loss is several rules and a dozen levels of operators away from the choice that causes it.
#[test]
fn a_loss_is_found_in_all_of_lua() {
    let lua = include_str!("../../examples/lua/lua.ll1");
    assert!(diagnostics(lua).is_empty());
    let lost = lost(&lua.replace("#[allow(lost_input)]", ""));
    assert!(matches!(&lost[..], [only] if only.contains("( nil ) . NAME = nil")), "{lost:?}");
}

/// Java has conflicts that nothing resolves, and trying to must not use up what the others need.
#[test]
fn fixes_do_not_vanish_as_a_grammar_grows() {
    let java = include_str!("grammars/java.ll1");
    let helps = |grammar: &str, code: Code, subject: &str| {
        let found = diagnostics(grammar);
        let error = found.iter().find(|d| d.code == code && d.message.contains(subject)).unwrap();
        assert!(!error.fixes.is_empty(), "{error:?}");
        String::from_iter(error.notes.iter().filter(|note| note.0 == "help").map(|note| &*note.1))
    };
    assert!(helps(java, Code::FirstFirst, "`stmt`").contains(r#"&(ID ":") ID ":" stmt"#));
    for grammar in [java, &format!("#![rewrite]\n{java}")] {
        assert!(
            helps(grammar, Code::FirstFollow, "`else`")
                .contains("`#[greedy]` before the rule for `if_stmt`")
        );
    }
}

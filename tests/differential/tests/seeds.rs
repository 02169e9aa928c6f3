//! Grammars on which the parser and the reference once disagreed. Each came from the seed that its
//! comment names, and is written out so that it outlasts changes to the random grammars.

use ll1_differential::general::{General, Verdict};
use ll1_differential::grammars::Grammar;
use ll1_differential::inputs::{Input, inputs};
use ll1_differential::memory::{with_parser, with_promise};

/// Judges `input`, on which the verdict must be sure, and then the usual inputs for `grammar`.
fn check(grammar: &str, input: &str) {
    let grammar = Grammar::read(grammar);
    let general = General::new(&grammar);
    with_promise(&grammar.text(), grammar.promise(), |parse| {
        assert_eq!(general.check(&Input::read(input), &parse(input)), Ok(Verdict::Right));
        for input in inputs(&general, 0, 100, 5) {
            if let Err(problem) = general.check(&input, &parse(&input.text)) {
                panic!("input: {:?}\n{problem}", input.text);
            }
        }
    });
}

/// Seed 1052. That is so under `#![rewrite]` too, where no level governs the rule.
#[test]
fn a_guard_on_an_operator_stands_after_the_left_operand() {
    let grammar = r#"#![rewrite]
        #![lookahead]
        precedence { postfix "+" "-"; left "?" "a"; left "<" "++"; prefix "<"; }
        r0 -> "<" | "<" r0 | r1<"<"> r0 ")" r0;
        r1<P> -> r2<"-">;
        r2<P> -> r3<P> | "a" r3<P>
            | &{ 2 } "<" "<" "a"
            | &{ 2 } ("<" | "?") | "<" r3<P>
            | r1<"-"> &{ 2 } r2<P> P;
        r3<P> -> r1<P> r2<P> P "a" | "<" | ("<" | "?");"#;
    check(grammar, "a a a a < ? ? \n- \n- < ? a ? - ? ");
}

/// Seed 1620. After `++` the guard wants a number, and its alternative another `++`.
#[test]
fn a_token_that_its_guard_cannot_follow_is_not_expected() {
    let grammar = r#"#![rewrite]
        #![lookahead]
        precedence { right "-"; prefix "<=" "?"; left "<"; left "+" "a"; }
        r0 -> "++" r4 | r1<"a"> r1<"a"> | r0 "a" r3<"?"> r0 "(" r0 | r0 r5 r0 | "?" r0;
        r1<P> -> ε
            | &("++" NUM "(") "++" "++" r0 ++ "++"
            | r1<P> "+" r1<P>
            | #[prec("-")] "<=" r1<P>
            | r1<P> r2<"?"> r1<P>
            | r1<P> "+" r1<P>;
        r2<P> -> ("-" | "-") r6<P>;
        r3<P> -> r3<P> "++" | !("a") (r6<"?">?)? | ε;
        r4 -> r1<"?">;
        r5 -> ("<" | "<");
        r6<P> -> ε | ε | r6<P> "<" r6<P> "(";"#;
    check(grammar, " a<= ");
}

/// Seed 1795. The guard of `r3` wants `<=` where no `r0` can start with one.
#[test]
fn a_guard_that_no_sentence_passes_leads_nowhere() {
    let grammar = r#"#![lookahead]
        r0 -> r1;
        #[greedy] r1 -> (&("b" ")") &{ 0 } "b" r1
            | !("++" "<=" "<=" "++") &{ 1 }
            | &{ 1 } NUM) ** NUM r2;
        #[greedy] r2 -> r4 ")"? r3;
        r3 -> &(")" "<=" ")" ")") ")" r0 | ε;
        r4 -> ε;"#;
    check(grammar, " ) <=");
}

/// Seed 1918. No `r1` that starts with `)` can pass its guard, so the error is at the `)`.
#[test]
fn an_error_may_come_before_a_dead_end() {
    let grammar = r#"#![lookahead]
        r0 -> "a"
            | "+" "b"* r0 r1<")">
            | &("+" NUM ")") "+"
            | &("+" "b") r3<"+"> "b"* r0
            | "+" "b" "+";
        r1<P> -> !("a" NUM "b" NUM) @"b" @NUM | &(P ")" NUM "b") P P? r1<P> | r2 | r2 NUM P;
        r2 -> @"b" r1<"+"> NUM | ε;
        r3<P> -> P;"#;
    check(grammar, " + a) b");
}

/// Seed 2166. The reference splits that alternative by its levels, and the copies are no rivals.
#[test]
fn a_predicate_does_not_beat_its_own_alternative() {
    let grammar = r#"soft "++";
        precedence { right "(" "-"; prefix "+" "-"; }
        #[greedy] r0 -> r3 r4
            | "?"? NAME r2
            | &{ 2 } "+" r0 ("+" r0)? r1
            | #[prec("(")] r0 "(" r0 "(" r0 (",")? r4;
        #[greedy] r1 -> r6 | "+" r1 ("++" r1)? | "-" r1;
        r2 -> r3;
        #[greedy] r3 -> "+" NAME | r5 | r3 "(" r3 (NAME r3)?;
        r4 -> ε;
        r5 -> ε;
        r6 -> ε;"#;
    check(grammar, " + ? ");
}

/// Seed 50977. Nothing can give the `b` that the guard wants after `<`.
#[test]
fn a_guard_that_wants_more_than_can_follow_is_not_expected() {
    let grammar = r#"#![rewrite]
        #![lookahead]
        r0 -> &("<=") "<=" r1
            | "<=" "-" r3 @(r0 ** "<") r4
            | !("<=")
            | &("<=" "b") "<="
            | &("<" "b") "<"
            | "<=";
        r1 -> &("<" "-") "<" r6 | r5;
        r2 -> ε;
        r3 -> "<=" | ε | ε;
        r4 -> !("<=" "a") "<=" "-" r3 "<=" | ε;
        r5 -> ε | "<=" r2;
        r6 -> ε;"#;
    check(grammar, "b ");
}

/// Seed 51109. So `+` leads to no sentence by the second alternative of `r1`.
#[test]
fn a_negative_guard_can_rule_out_all_of_its_alternative() {
    let grammar = r#"#![lookahead]
        r0 -> "+" "," "++" r0 | r2<"?"> r1<","> NUM;
        r1<P> -> &{ 1 } r3 | !("+" P "+") "+" P "+" | ε;
        r2<P> -> "+";
        r3 -> &("+" "," "+") &{ 1 } "+" "," "+" "+" | "+" r4<",">;
        r4<P> -> ε;"#;
    check(grammar, " \n+ + ");
}

/// Seed 51153. Where `a` is no keyword, it has the level of a name.
#[test]
fn a_soft_keyword_can_be_a_name_that_starts_an_operator() {
    let grammar = r#"#![rewrite]
        soft "a";
        precedence { right "<=" "a"; left "<" "++"; }
        r0 -> NAME r1<"<="> r2<"<="> | #[prec("<=")] r0 "++"* r0 "-" r0;
        r1<P> -> ε | #[prec(P)] r1<P> P r1<P>;
        r2<P> -> ε;"#;
    check(grammar, " abc \nabc a");
}

/// Seed 52274. The guard of `r1` wants `a` after a number, where nothing can take one.
#[test]
fn a_list_that_its_guard_rules_out_is_not_expected() {
    let grammar = r#"#![lookahead]
        #[greedy] r0 -> &(NUM "a" "(") r1<"++"> "a"
            | !(NUM NUM) &{ 0 } NUM "<" ++ "++" (r0+)+
            | &{ 1 } @NUM
            | &{ 2 } @NUM r1<"++">
            | &{ 1 } r2<"++"> NUM
            | NUM "<" r3<"<">
            | &{ 1 } NUM
            | @NUM r1<"++">
            | !(NUM ")") &{ 0 } r1<"++"> "a";
        #[greedy] r1<P> -> &(NUM "a" "++") &{ 0 } NUM r1<P> ++? NUM | r3<P>;
        r2<P> -> ε;
        r3<P> -> !(NUM NUM) &{ 2 } | ε;"#;
    check(grammar, " \n12 ( ");
}

/// Seed 50654. The guard lists `+` as its second token and no guard lists `++` there, so it sees the
/// first half of a `++`. The reference splits a text only once, so random grammars leave this out.
#[test]
fn a_guard_sees_only_the_soft_tokens_that_guards_list() {
    let grammar = r#"soft "++";
        s -> "+" | !("++" "+") first | second;
        first -> "++" "++"? "b";
        second -> "++" "++"? "b";"#;
    with_parser(grammar, |parse| {
        assert_eq!(parse("++ b").tree, "first@0..4(++@0..2,b@3..4)");
        assert_eq!(parse("++ ++ b").tree, "second@0..7(++@0..2,++@3..5,b@6..7)");
    });
}

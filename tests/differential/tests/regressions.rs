//! Grammars for which the generated code once failed to compile.

use std::path::Path;

use ll1_differential::batch::{self, Job};

/// The operand is written in place, and starts with a `match` that is not all of it.
#[test]
fn an_inlined_rule_may_start_with_a_group() {
    let grammar = r#"precedence { left "+"; }
        e: V -> ("a" | "b") "c" { act("atom", None, &[]) }
            | l:e "+" r:e { act("sum", None, &[&l, &r]) };"#;
    let call = "Observation::new(input, parse(input), &tree(input))";
    let job = Job { grammar: grammar.into(), call: call.into(), inputs: vec!["a c + b c".into()] };
    let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join("regressions");
    assert_eq!(batch::run(&folder, &[job])[0][0].parsed, "sum(atom(),atom())");
}

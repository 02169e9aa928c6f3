//! Recovery takes a number of steps that is linear in the input, however bad that is.

use crate::damage::{Random, assert_lossless};
use crate::languages::script::{SAMPLE, recursive as script};
use crate::{json, lua};

fn noise(len: usize) -> String {
    let mut random = Random(3);
    (0..len).map(|_| char::from(b' ' + random.below(95) as u8)).collect()
}

/// The steps that any input may take, and those for each byte and each error.
#[track_caller]
fn assert_linear<K>(tree: &ll1::Tree<'_, K>) {
    let bound =
        2_000_000 + 64 * tree.root().text().len() as u64 + 4_000 * tree.errors().len() as u64;
    let work = ll1::__internal::recovery_work(tree);
    assert!(0 < work && work <= bound, "{work} steps, where {bound} are allowed");
}

fn error_lines<K>(tree: &ll1::Tree<'_, K>) -> Vec<usize> {
    tree.errors().iter().map(|error| error.line_column().unwrap().0).collect()
}

#[test]
fn ends_on_a_megabyte_of_noise() {
    let text = "fn f() {".to_owned() + &noise(1 << 20).replace(['/', '}'], "\n");
    let tree = script::tree(&text);
    assert!(tree.errors().len() > 100);
    assert_linear(&tree);
    assert_lossless(&tree, &text);
}

#[test]
fn ends_on_deep_nesting_with_many_errors() {
    let depth = 10_000;
    for open in ["(", "- ", "a ^ ", "[1 1, ", "g(@"] {
        let text = format!("fn f() {{ {}{}", open.repeat(depth), "a } ] ;\n".repeat(depth / 10));
        let tree = script::tree(&text);
        assert!(!tree.errors().is_empty());
        assert_linear(&tree);
        assert_lossless(&tree, &text);
    }
    let text = "[".repeat(200_000);
    let unclosed = json::tree(&text);
    assert_eq!(unclosed.errors().len(), 1);
    assert_linear(&unclosed);
    assert_eq!(json::tree(&(text + &"]".repeat(200_000))).errors(), []);
}

#[test]
fn each_of_thousands_of_mistakes_gets_its_error() {
    let lines = ["f(a, b c)\n", "local x = = 1\n", "if a f() end\n", "local t = {1, 2)\n"];
    let text = lines.concat().repeat(750);
    let tree = lua::tree(&text);
    assert_eq!(error_lines(&tree), (1..=3_000).collect::<Vec<_>>());
    assert_linear(&tree);
}

#[test]
fn a_start_rule_that_ends_too_early_hides_no_later_mistake() {
    let text = format!("return {{{}}}\nend end end end\nf(1)\ng(2)\nx = = 3\n", "1, ".repeat(50));
    let tree = lua::tree(&text);
    assert_eq!(error_lines(&tree), [2, 5]);
    assert_lossless(&tree, &text);
    assert_eq!(tree.root().children_of_kind(lua::SyntaxKind::Block).count(), 2);
}

#[test]
fn mistakes_after_heavy_damage_get_their_errors() {
    let damage = noise(100_000).replace(['"', '/', '{', '}', '(', '['], " ");
    let late = SAMPLE.replace("g(c, 1)", "g(c, 1").repeat(50);
    let text = format!("fn f() {{ {damage} }}\n{SAMPLE}{late}");
    let (mut lines, length) = (error_lines(&script::tree(&text)), SAMPLE.lines().count());
    lines.retain(|&line| line > 1 + length);
    assert_eq!(lines, (1..=50).map(|n| 1 + n * length + 5).collect::<Vec<_>>());
}

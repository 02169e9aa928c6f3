//! Files as people save them, pipes, and the habits of a command.

use std::io::Write;

use crate::run::{EXPR, command, file, ll1, on, parse};

/// `text` in other encodings and with other line ends.
fn variants(text: &str) -> Vec<Vec<u8>> {
    let (marked, crlf) = (format!("\u{feff}{text}"), text.replace('\n', "\r\n"));
    vec![
        marked.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        marked.encode_utf16().flat_map(u16::to_be_bytes).collect(),
        crlf.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        marked.chars().flat_map(|c| u32::from(c).to_le_bytes()).collect(),
        text.replace('\n', "\r").into(),
        text.trim_end().into(),
        marked.into(),
        crlf.into(),
    ]
}

#[test]
fn encodings_and_line_ends_change_nothing() {
    let (grammar, input) = (format!("// Sums.\n{EXPR}"), "id +\n( id )\n");
    let expected = parse(&grammar, input, "").exits(0);
    for (grammar, input) in variants(&grammar).into_iter().zip(variants(input)) {
        let (grammar_file, input_file) =
            (file("encoded.ll1", &grammar), file("encoded.txt", &input));
        assert_eq!(ll1(&["parse", &grammar_file], &input), expected);
        assert_eq!(ll1(&["parse", "-", &input_file], &grammar), expected);
    }
}

#[test]
fn what_cannot_be_the_same_is_named() {
    ll1(&["check", "-"], b"S -> caf\xe9").exits(2).says("not UTF-8: line 1");
    ll1(&["parse", "-", &file("legacy.txt", b"id\n\xe9")], EXPR).exits(2).says("not UTF-8: line 2");
    parse("#![no_skip] s -> (\"a\" \"\\n\")*;", "a\r\n", "").exits(1).says("CRLF line ends");
}

#[test]
fn line_ends_that_the_grammar_allows_for_get_no_warning() {
    let both = r#"#![no_skip] s -> ("a" ("\r\n" | "\n"))*;"#;
    for grammar in [both, r#"#![no_skip] s -> ("a" "\r\n")*;"#] {
        assert_eq!(parse(grammar, "a\r\n", "").exits(0).err, "");
        assert!(!parse(grammar, "a\r\nb", "").exits(1).err.contains("CRLF"));
    }
    parse(both, "a\r", "").exits(1).says("CRLF line ends");
    let lines = r#"token LINE = r"[^\n]+"; skip r"\n"; s: () -> LINE* {};"#;
    parse(lines, "a\r\n\r\n", "").exits(0).says("CRLF line ends");
}

#[test]
fn grammars_in_rust_files() {
    file("app/Cargo.toml", "");
    file("app/src/third.ll1", "S -> three");
    let rust = "// ll1_grammar!(no)\nmod a { ll1::ll1_grammar! {\n  s -> \"one\" | \"one\";\n} }\n\
                fn b() { ll1_grammar!(\"S' -> two\"); ll1_grammar!(file = \"src/third.ll1\"); }";
    let path = file("app/src/lib.rs", rust);
    ll1(&["check", &path], "").exits(1).says("lib.rs:3:").says("holds 3 grammars");
    ll1(&["sentences", &path, "--nth=2"], "").prints("two");
    ll1(&["sentences", &path, "--nth=3"], "").prints("three");
    ll1(&["check", &path, "--nth=4"], "").exits(2);
    ll1(&["check", &file("plain.rs", "fn main() {}")], "").exits(2).says("holds no `ll1_grammar!`");
}

#[test]
fn the_worst_file_decides_the_status_and_each_has_its_line() {
    let (good, bad) = (file("good.txt", "id"), file("bad.txt", "id +"));
    ll1(&["parse", "-", &bad, &good], EXPR).exits(1);
    let lines = ll1(&["parse", "-", "--format=json", &bad, "no such file", &good], EXPR)
        .exits(2)
        .json_lines();
    assert_eq!(
        Vec::from_iter(lines.iter().map(|line| line["accepted"] == true)),
        [false, false, true]
    );
}

#[test]
fn wrong_calls() {
    for args in [
        &[][..],
        &["frobnicate"],
        &["check"],
        &["check", "no such file"],
        &["parse", "-"],
        &["check", "."],
    ] {
        assert_eq!(ll1(args, EXPR).exits(2).out, "");
    }
    parse(EXPR, "id", "--all --backtrack").exits(2);
    ll1(&["report", "-", "-o", &(file("not a folder", "") + "/page.html")], EXPR)
        .exits(2)
        .says("cannot write");
}

#[test]
fn help_version_and_completions() {
    for name in
        ["check", "analyze", "parse", "rewrite", "sentences", "generate", "report", "import"]
    {
        ll1(&[name, "--help"], "").exits(0).prints("Example");
        ll1(&["completions", "bash"], "").prints(name);
    }
    ll1(&["--version"], "").prints(env!("CARGO_PKG_VERSION"));
}

#[test]
fn a_pipe_gets_colour_only_on_request() {
    let (plain, coloured) = (on("S -> a | a", "check"), on("S -> a | a", "check --color=always"));
    assert!(!(plain.out + &plain.err).contains('\x1b'));
    coloured.prints("\x1b[").says("\x1b[");
}

#[test]
fn a_closed_pipe_is_no_error() {
    for call in ["analyze -", "generate -", "report -", "sentences - --random=1 --count=999999999"]
    {
        let mut child = command(&call.split(' ').collect::<Vec<_>>()).spawn().unwrap();
        drop(child.stdout.take());
        child.stdin.take().unwrap().write_all(EXPR.as_bytes()).unwrap();
        let output = child.wait_with_output().unwrap();
        assert_eq!((output.status.code(), &output.stderr[..]), (Some(0), &b""[..]), "{call}");
    }
}

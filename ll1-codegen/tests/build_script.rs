//! `Build`, and grammar files as people save them.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use ll1_codegen::{Build, BuildError};

const GRAMMAR: &str = "#![rewrite]\n// größe\ntoken N = r\"\\p{L}+\";\n\
    list: usize\n\t-> a:list \",\" N {\n\t\ta + 1\n\t}\n\t| N \"!\" { 0 } | N { 1 };\n";

/// An empty folder for one test.
fn folder(name: &str) -> PathBuf {
    let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join("build script").join(name);
    drop(fs::remove_dir_all(&folder));
    fs::create_dir_all(&folder).unwrap();
    folder
}

fn generate(folder: &Path, bytes: &[u8]) -> Result<String, BuildError> {
    fs::write(folder.join("g.ll1"), bytes).unwrap();
    Build::new().file(folder.join("g.ll1")).out_dir(folder).try_run()?;
    Ok(fs::read_to_string(folder.join("g.rs")).unwrap())
}

#[test]
fn every_way_of_saving_gives_the_same_parser() {
    let folder = folder("encodings");
    let plain = generate(&folder, GRAMMAR.as_bytes()).unwrap();
    assert!(plain.contains("fn parse_list") && plain.contains("a + 1 // "), "{plain}");
    assert!(plain.lines().any(|line| line.contains("a + 1") && line.ends_with("g.ll1:6")));

    let (marked, crlf) = (format!("\u{feff}{GRAMMAR}"), GRAMMAR.replace('\n', "\r\n"));
    let saved: [Vec<u8>; 7] = [
        marked.clone().into(),
        crlf.clone().into(),
        GRAMMAR.replace('\n', "\r").into(),
        GRAMMAR.trim_end().into(),
        marked.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        marked.encode_utf16().flat_map(u16::to_be_bytes).collect(),
        crlf.encode_utf16().flat_map(u16::to_le_bytes).collect(),
    ];
    for bytes in saved {
        fs::remove_file(folder.join("g.rs")).unwrap();
        assert_eq!(generate(&folder, &bytes).unwrap(), plain);
    }
}

#[test]
fn an_unreadable_file_is_named_with_the_cause() {
    let folder = folder("unreadable");
    let latin1: Vec<u8> = GRAMMAR.chars().map(|c| c as u8).collect();
    let message = generate(&folder, &latin1).unwrap_err().to_string();
    assert!(message.contains("line 2") && message.contains("code page"), "{message}");
    let missing =
        Build::new().file(folder.join("none.ll1")).out_dir(&folder).try_run().unwrap_err();
    assert!(
        missing.to_string().contains("cannot read") && missing.to_string().contains("none.ll1")
    );
}

#[test]
fn the_output_is_touched_only_by_a_change_and_survives_a_mistake() {
    let folder = folder("rewriting");
    let first = generate(&folder, GRAMMAR.as_bytes()).unwrap();
    let output = fs::File::options().write(true).open(folder.join("g.rs")).unwrap();
    output.set_modified(std::time::UNIX_EPOCH).unwrap();
    generate(&folder, GRAMMAR.as_bytes()).unwrap();
    assert_eq!(
        fs::metadata(folder.join("g.rs")).unwrap().modified().unwrap(),
        std::time::UNIX_EPOCH
    );

    let error = generate(&folder, b"s -> \"a\" | \"a\" \"b\";").unwrap_err();
    assert!(matches!(&error, BuildError::Grammar(text) if text.contains("g.ll1:1:")), "{error}");
    assert_eq!(fs::read_to_string(folder.join("g.rs")).unwrap(), first);
    assert_ne!(generate(&folder, b"s -> a").unwrap(), first);
    assert_eq!(fs::read_dir(&folder).unwrap().count(), 2);
}

#[test]
fn the_runtime_can_come_from_another_crate() {
    let folder = folder("runtime");
    assert!(generate(&folder, b"s -> a").unwrap().contains("::ll1_runtime::Error"));
    Build::new().file(folder.join("g.ll1")).out_dir(&folder).runtime("::ll1").try_run().unwrap();
    let parser = fs::read_to_string(folder.join("g.rs")).unwrap();
    assert!(parser.contains("::ll1::Error") && !parser.contains("ll1_runtime"));
}

#[test]
fn a_malformed_type_is_reported_with_its_line() {
    let folder = folder("types");
    for grammar in [
        "s: u8 -> t;\nt: Vec<u8 u8> -> \"a\" { 1 };",
        "\n#![state(Vec<u8 u8>)] s -> \"a\";",
        "#![tokens(T)]\ntoken A: [u8 u8] = T(a) => a; s -> A;",
    ] {
        let message = generate(&folder, grammar.as_bytes()).unwrap_err().to_string();
        assert!(message.contains("not a Rust type") && message.contains("g.ll1:2:"), "{message}");
    }
}

#[test]
fn two_grammars_cannot_share_an_output() {
    let error = Build::new()
        .file("a/g.ll1")
        .file("b/g.ll1")
        .out_dir(folder("clash"))
        .try_run()
        .unwrap_err();
    assert!(error.to_string().contains("`a/g.ll1` and `b/g.ll1`"), "{error}");
}

/// Hash maps are seeded anew in each process, so this test runs itself as twenty of them.
#[test]
fn every_process_writes_the_same_bytes() {
    if let Some(folder) = std::env::var_os("LL1_TEST_FOLDER") {
        generate(Path::new(&folder), GRAMMAR.as_bytes()).unwrap();
        return;
    }
    let folder = folder("processes");
    let expected = generate(&folder, GRAMMAR.as_bytes()).unwrap();
    for _ in 0..20 {
        fs::remove_file(folder.join("g.rs")).unwrap();
        let mut child = Command::new(std::env::current_exe().unwrap());
        child.arg("every_process_writes_the_same_bytes").env("LL1_TEST_FOLDER", &folder);
        assert!(child.output().unwrap().status.success());
        assert_eq!(fs::read_to_string(folder.join("g.rs")).unwrap(), expected);
    }
}

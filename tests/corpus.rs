//! The examples against files from elsewhere: `cargo test --test corpus -- --ignored`.
//!
//! `LL1_CORPORA` names a directory that holds `json-conformance/` and `json-bench/`.
//! The Lua files are those of Debian's `lua5.4`, `lua-penlight` and `luarocks`.

mod damage;
#[path = "../examples/json/value.rs"]
mod json;
#[path = "../examples/lua/syntax.rs"]
mod lua;

use std::collections::BTreeSet;
use std::io::Write;
use std::ops::Range;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::{env, fs};

use damage::{Mutation, Random, assert_lossless};

/// Every kind of Lua token.
const LUA_WORDS: &str = "and break do else elseif end false for function goto if in local nil not \
    or repeat return then true until while + - * / % ^ # & ~ | << >> // == ~= <= >= < > = ( ) { } \
    [ ] :: ; : , . .. ... name 1 'text' [[text]]";

/// What `luac` says of mistakes that no grammar catches.
const NOT_SYNTAX: [&str; 6] = [
    "outside a vararg function",
    "break outside",
    "no visible label",
    "already defined",
    "jumps into the scope",
    "attempt to assign to const",
];

fn corpus(name: &str) -> String {
    let root = env::var_os("LL1_CORPORA").expect("LL1_CORPORA names the corpora's directory");
    fs::read_to_string(Path::new(&root).join(name)).unwrap_or_else(|e| panic!("{name}: {e}"))
}

fn assert_agrees_with_serde(name: &str, text: &str) {
    let printed = json::parse(text).unwrap_or_else(|error| panic!("{name}: {error}")).to_string();
    let read = |text| serde_json::from_str::<serde_json::Value>(text).unwrap();
    assert!(read(&printed) == read(text), "{name}");
}

#[test]
#[ignore = "needs LL1_CORPORA"]
fn json_gets_every_conformance_case_right() {
    let cases = corpus("json-conformance/cases.jsonl");
    assert!(cases.lines().count() > 250);
    for line in cases.lines() {
        let case: serde_json::Value = serde_json::from_str(line).unwrap();
        let (name, text) = (case["name"].as_str().unwrap(), case["text"].as_str().unwrap());
        let tree = json::tree(text);
        assert_lossless(&tree, text);
        assert_eq!(tree.errors().is_empty(), case["valid"] == true, "{name}");
        match tree.errors().first() {
            None => assert_agrees_with_serde(name, text),
            Some(first) => assert_eq!(json::parse(text).as_ref(), Err(first), "{name}"),
        }
    }
}

#[test]
#[ignore = "needs LL1_CORPORA"]
fn json_agrees_with_serde_json_on_large_files() {
    for name in ["canada", "citm_catalog", "twitter"] {
        assert_agrees_with_serde(name, &corpus(&format!("json-bench/{name}.json")));
    }
}

/// What `luac5.4 -p` has against `source`.
fn luac(source: &str) -> Option<String> {
    let mut command = Command::new("luac5.4");
    command.args(["-p", "-"]).stdin(Stdio::piped()).stderr(Stdio::piped());
    let mut child = command.spawn().expect("luac5.4 is installed");
    // It stops reading at the first error.
    let _ = child.stdin.take().unwrap().write_all(source.as_bytes());
    let output = child.wait_with_output().unwrap();
    (!output.status.success()).then(|| String::from_utf8_lossy(&output.stderr).into_owned())
}

/// Whether `source` is good syntax to `luac`; `None` if it stops for another reason.
fn is_lua(source: &str) -> Option<bool> {
    match luac(source) {
        Some(message) if NOT_SYNTAX.iter().any(|reason| message.contains(reason)) => None,
        complaint => Some(complaint.is_none()),
    }
}

struct LuaFile {
    path: PathBuf,
    source: String,
    tokens: Vec<Range<usize>>,
}

/// The packages' files that `luac` accepts, each once.
fn lua_files() -> Vec<LuaFile> {
    let list = Command::new("dpkg").args(["-L", "lua5.4", "lua-penlight", "luarocks"]).output();
    let list = list.expect("dpkg runs");
    assert!(list.status.success(), "{}", String::from_utf8_lossy(&list.stderr));
    let list = String::from_utf8(list.stdout).unwrap();
    let paths = list.lines().filter(|path| path.ends_with(".lua"));
    let paths: BTreeSet<PathBuf> = paths.filter_map(|path| fs::canonicalize(path).ok()).collect();
    let read = |path: PathBuf| {
        let source = String::from_utf8_lossy(&fs::read(&path).unwrap()).into_owned();
        let tokens = damage::tokens(&lua::tree(&source));
        luac(&source).is_none().then_some(LuaFile { path, source, tokens })
    };
    let files: Vec<LuaFile> = paths.into_iter().filter_map(read).collect();
    assert!(files.len() > 100, "only {} Lua files", files.len());
    files
}

#[test]
#[ignore = "needs Debian's Lua packages"]
fn lua_parses_real_files() {
    for LuaFile { path, source, .. } in lua_files() {
        let tree = lua::tree(&source);
        assert_eq!(tree.errors(), [], "{}", path.display());
        assert_lossless(&tree, &source);
    }
}

#[test]
#[ignore = "needs Debian's Lua packages"]
fn lua_splits_text_as_luac_does() {
    let families = [
        ("x = ", "0 1 9 . .. e E x X p + - a f _ y=1", ""),
        ("x = '", r#"\ \ \ \z \x \u{ } 0 2 5 6 25 7F 8 FFFFFF n q " ' \n \r \s"#, "'"),
        ("x = 1 ", r"-- -- [ [ ] ] = [[ ]] [=[ ]=] f - \n \r", ""),
        ("", r"f f ( ) () . : = , [ ] {} '' ; :: local < > const close return", ""),
    ];
    let mut random = Random(seed());
    for (before, pieces, after) in families {
        let pieces: Vec<&str> = pieces.split(' ').collect();
        for _ in 0..1_500 {
            let middle = (0..=random.below(6)).map(|_| match *random.pick(&pieces) {
                r"\n" => "\n",
                r"\r" => "\r",
                r"\s" => " ",
                piece => piece,
            });
            let source = format!("{before}{}{after}", middle.collect::<String>());
            let accepted = lua::parse(&source).is_ok();
            assert!(is_lua(&source).is_none_or(|good| good == accepted), "{source:?}");
        }
    }
}

/// `LL1_SEED` picks other mutants.
fn seed() -> u64 {
    env::var("LL1_SEED").map_or(1, |seed| seed.parse().expect("LL1_SEED is a number"))
}

/// A change to one of `tokens` that `luac` refuses as bad syntax, if the one drawn is such.
/// Half of the new tokens come from the file, and half evenly from all kinds.
fn mistake(random: &mut Random, file: &LuaFile, tokens: &[Range<usize>]) -> Option<Mutation> {
    let words: Vec<&str> = match random.below(2) {
        0 => LUA_WORDS.split(' ').collect(),
        _ => file.tokens.iter().map(|token| &file.source[token.clone()]).collect(),
    };
    let token = random.pick(tokens).clone();
    let mutation = Mutation::new(random, token, &words);
    let mutant = mutation.apply(&file.source);
    let is_good = is_lua(&mutant)?;
    assert_eq!(lua::parse(&mutant).is_ok(), is_good, "{}: {mutation:?}", file.path.display());
    (!is_good).then_some(mutation)
}

/// Makes `count` files with so many `mistakes` each, and says how many get that many errors.
fn exactly_reported(count: usize, mistakes: usize) -> usize {
    let mut files = lua_files();
    files.retain(|file| file.tokens.len() >= if mistakes == 1 { 1 } else { 100 * mistakes });
    let (mut random, mut exact, mut errors, mut most_skipped) = (Random(seed()), 0, 0, 0);
    for _ in 0..count {
        let file = random.pick(&files);
        let mut source = file.source.clone();
        for part in file.tokens.rchunks_exact(file.tokens.len() / mistakes).take(mistakes) {
            let mutation = std::iter::repeat_with(|| mistake(&mut random, file, part));
            source = mutation.flatten().next().unwrap().apply(&source);
        }
        let tree = lua::tree(&source);
        assert_lossless(&tree, &source);
        assert_eq!(lua::parse(&source).err().as_ref(), tree.errors().first());
        exact += usize::from(tree.errors().len() == mistakes);
        errors += tree.errors().len();
        let skipped = tree.root().preorder().filter(ll1::Node::is_error);
        most_skipped = skipped.map(|node| node.text().len()).fold(most_skipped, usize::max);
    }
    println!("{mistakes} a file: {exact} of {count} files exact, {errors} errors in all");
    println!("the longest error node has {most_skipped} bytes");
    exact
}

#[test]
#[ignore = "needs Debian's Lua packages"]
fn one_mistake_in_lua_gets_one_error() {
    assert!(exactly_reported(1_000, 1) >= 950);
}

#[test]
#[ignore = "needs Debian's Lua packages"]
fn five_mistakes_in_lua_get_five_errors() {
    assert!(exactly_reported(300, 5) >= 255);
}

//! The code that a build script writes, for a few small grammars.

use std::fs;
use std::path::Path;

use ll1_codegen::Build;

fn generated(name: &str, grammar: &str) -> String {
    let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join("generated").join(name);
    fs::create_dir_all(&folder).unwrap();
    fs::write(folder.join("g.ll1"), grammar).unwrap();
    Build::new().file(folder.join("g.ll1")).out_dir(&folder).try_run().unwrap();
    fs::read_to_string(folder.join("g.rs")).unwrap().replace(&folder.display().to_string(), "")
}

macro_rules! cases {
    ($($name:ident: $grammar:expr,)*) => {$(
        #[test]
        fn $name() {
            insta::with_settings!({ omit_expression => true }, { insta::assert_snapshot!(generated(stringify!($name), $grammar)) });
        }
    )*};
}

cases! {
    textbook: "E -> T E'\nE' -> + T E' | ε\nT -> ( E ) | id\n",
    values: r#"token NUM = r"[0-9]+";
precedence { left "+"; left "*"; }
list: Vec<i64> -> "[" all:expr ** "," "]" { all };
expr: i64 -> a:expr "+" b:expr { a + b } | a:expr "*" b:expr { a * b } | n:NUM {? n.parse::<i64>() };
"#,
    table: r#"#![backend(table)]
token NAME = r"[a-z]+";
stmt: bool -> &(NAME "=") NAME "=" NAME { true } | NAME { false };
"#,
}

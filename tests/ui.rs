//! What rustc prints for each diagnostic, in the token form and the string form of the macro.
//!
//! After a change of wording, `TRYBUILD=overwrite cargo test --test ui` writes the files anew.

#[test]
fn diagnostics_reach_rustc() {
    trybuild::TestCases::new().compile_fail("tests/ui/*.rs");
}

#[test]
fn every_code_has_a_case_in_both_forms() {
    let page = std::fs::read_to_string("docs/diagnostics.md").unwrap();
    for form in ["tokens", "string"] {
        let files = ["syntax", "names", "lexer", "conflicts", "warnings"];
        let read =
            |name| std::fs::read_to_string(format!("tests/ui/{name}_{form}.stderr")).unwrap();
        let printed = files.map(read).concat();
        // A string is never read from a file.
        for code in page
            .split("\n### ")
            .skip(1)
            .map(|entry| &entry[..4])
            .filter(|&code| (code, form) != ("E001", "string"))
        {
            assert!(printed.contains(&format!("[{code}]")), "no {form} case for {code}");
        }
    }
}

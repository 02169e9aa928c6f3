//! The errors that the README and the manual show are the ones that are printed.

use ll1_codegen::compile::compile;
use ll1_codegen::render::{Render, Style};
use ll1_grammar::Source;

#[test]
fn each_grammar_gives_the_error_under_it() {
    for (page, examples) in
        [(include_str!("../../README.md"), 1), (include_str!("../../docs/conflicts.md"), 2)]
    {
        let blocks: Vec<&str> = page.split("```ll1\n").skip(1).collect();
        assert_eq!(blocks.len(), examples);
        for block in blocks {
            let (grammar, rest) = block.split_once("```\n\n```text\n").unwrap();
            let source = Source::new("grammar.ll1", grammar);
            let printed: Vec<String> =
                compile(&source).0.iter().map(|d| d.render(&source, Style::Plain)).collect();
            assert_eq!(rest.split_once("\n```").unwrap().0, printed.join("\n\n"));
        }
    }
}

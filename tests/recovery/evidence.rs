//! Errors that use what the text shows: its line ends, its spelling and its indentation.

use ll1::{ErrorKind, Tree};

use crate::languages::{guarded, nested, query, remarks, schema, script, settings};
use crate::{lua, messages};

/// The marks of the only error: the text under each, its line, and its words.
fn marks<'a, K>(tree: &'a Tree<'_, K>) -> Vec<(&'a str, usize, &'a str)> {
    let ([error], text) = (tree.errors(), tree.root().text()) else {
        panic!("{:?}", messages(tree))
    };
    let line = |at: usize| text[..at].matches('\n').count() + 1;
    error.labels().map(|(span, words)| (&text[span.range()], line(span.start), words)).collect()
}

/// The first line of each node called `name`, indented by how many others it is in.
fn outline<K>(tree: &Tree<'_, K>, name: &str) -> Vec<String> {
    let nodes = tree.root().preorder().filter(|node| node.name() == name);
    nodes
        .map(|node| {
            let depth = node.ancestors().filter(|it| it.name() == name).count();
            "  ".repeat(depth) + node.text().lines().next().unwrap_or("")
        })
        .collect()
}

#[test]
fn a_long_list_is_summed_up_and_still_known() {
    let error = lua::parse("x = = 1").unwrap_err();
    assert_eq!(error.message(), "expected an expression, found `=`");
    assert_eq!(error.expected().count(), 15);
    let error = script::recursive::parse("fn f() { g(); end }").unwrap_err();
    assert_eq!(error.message(), "expected a statement or `}`, found `end`");
}

#[test]
fn a_missing_terminator_is_marked_where_it_belongs() {
    let text = "fn f() {\n  let a = 1\n  return a;\n}";
    let wanted = "2 |   let a = 1\n  |            - missing `;`\n3 |   return a;\n  |   ^^^^^^\n";
    for error in [&script::recursive::parse(text).unwrap_err(), &script::tree(text).errors()[0]] {
        assert!(error.render("input", text).ends_with(wanted), "{}", error.render("input", text));
    }
}

#[test]
fn a_mistyped_keyword_is_read_as_the_keyword() {
    let text = "fn f() {\n  retrun x + 1;\n}";
    let (tree, wanted) = (script::tree(text), "2:10: unexpected `retrun`; did you mean `return`?");
    assert_eq!(messages(&tree), [wanted]);
    assert_eq!(script::recursive::parse(text).unwrap_err().to_string(), wanted);
    let missing = tree.root().preorder().filter(ll1::Node::is_missing);
    assert_eq!(
        Vec::from_iter(missing.map(|it| (it.name(), it.parent().unwrap().name()))),
        [("return", "statement")]
    );
    assert_eq!(
        messages(&query::tree("select a form t;")),
        ["1:15: unexpected `form`; did you mean `from`?"]
    );
    assert!(!messages(&query::tree("select a b t;"))[0].contains("did you mean"));
}

#[test]
fn an_unfinished_line_leaves_the_next_whole() {
    let tree = lua::tree("function f()\n  m.\n  return x;\nend");
    assert!(
        messages(&tree)[0].starts_with("3:3: expected a name, found `return` (missing name"),
        "{:?}",
        messages(&tree)
    );
    assert!(!tree.root().preorder().any(|node| node.is_error()));
    assert_eq!(outline(&tree, "retstat"), ["return x;"]);
}

#[test]
fn indentation_shows_what_is_unclosed() {
    let tree = lua::tree("function f()\n  if a then\n    g()\n  h()\nend\nfunction k()\nend\n");
    assert_eq!(marks(&tree)[1..], [("", 3, "missing `end`"), ("if", 2, "opened here")]);
    assert_eq!(
        outline(&tree, "stat"),
        ["function f()", "  if a then", "    g()", "  h()", "function k()"]
    );
    let tree = lua::tree("t = {\n  f(a,\n  g(b),\n}\n");
    assert!(tree.errors()[0].message().contains("missing `)` for the `(` on line 2"));
}

#[test]
fn a_mistake_on_an_earlier_line_leads_the_message() {
    let text = schema::SAMPLE.replacen("}\n", "", 1);
    let (tree, lead) = (schema::tree(&text), "missing `}` for the `{` on line 1");
    assert_eq!(messages(&tree), [format!("5:11: {lead}")]);
    assert!(tree.errors()[0].render("input", &text).starts_with(&format!("error: {lead}\n")));
    assert_eq!(marks(&tree)[1..], [("", 2, "missing `}`"), ("{", 1, "opened here")]);
}

#[test]
fn operators_that_do_not_associate_cannot_be_chained() {
    let tree = script::tree("fn f() { g(a < b < c); }");
    assert_eq!(messages(&tree), ["1:18: `<` cannot be chained with the operator before it"]);
}

#[test]
fn a_mode_that_no_bracket_opened_is_not_unclosed() {
    let error = settings::recursive::parse("a =").unwrap_err();
    assert_eq!(error.kind(), ErrorKind::UnexpectedEnd);
    assert_eq!(error.message(), "expected `[`, NUM or a string, found end of input");
}

#[test]
fn recovery_leaves_a_mode() {
    let tree = settings::tree("a = [1, 2\nb = 3\n[t]\ne = 5 5\n");
    let wanted = [
        "2:1: expected `,` or `]`, found `b` (missing `]`)",
        "4:7: expected a line break, found `5` (unexpected `5`)",
    ];
    assert_eq!(messages(&tree), wanted);
    assert_eq!(outline(&tree, "line").len(), 4);
}

#[test]
fn a_bad_escape_is_marked_on_its_own_line() {
    let tree = settings::tree("a = \"\"\"x\ny\nz\\q\"\"\"\nb = 1\n");
    assert_eq!(messages(&tree), ["1:5: invalid string: `q` cannot stand there"]);
    assert_eq!(marks(&tree)[1..], [("\\q", 3, "this escape")]);
}

#[test]
fn a_word_that_is_no_token_is_quoted_whole() {
    let error = settings::recursive::parse("a = hello\n").unwrap_err();
    assert_eq!(error.message(), "expected `[`, NUM or a string, found `hello`");
}

#[test]
fn a_missing_brace_is_found_by_indentation_though_it_enters_a_mode() {
    let tree = nested::tree("a {\n  b {\n    c;\n  d;\n}\ne {\n  f;\n}\n");
    assert_eq!(messages(&tree), ["1:3: unclosed `{` (missing `}` on line 3, before `d`)"]);
    assert_eq!(outline(&tree, "item"), ["a {", "  b {", "    c;", "  d;", "e {", "  f;"]);
}

#[test]
fn a_literal_that_its_mode_lacks_is_called_that() {
    let tree = nested::tree("a(b + c);");
    assert_eq!(tree.errors().len(), 1);
    assert!(
        tree.errors()[0].message().contains("found `+`, which is no token in this mode"),
        "{:?}",
        messages(&tree)
    );
}

#[test]
fn a_comment_that_its_line_leaves_open_takes_only_that_line() {
    let tree = remarks::tree("a (* note;\nb;\n");
    assert_eq!(messages(&tree), ["1:3: unclosed comment"]);
    assert_eq!(
        tree.root().preorder().filter(|it| it.name() == "NAME" && !it.is_error()).count(),
        2
    );
}

#[test]
fn a_long_string_is_unclosed_however_often_it_is_split() {
    let text = format!("a = \"{}", "b ".repeat(50));
    assert_eq!(messages(&guarded::tree(&text)), ["1:5: unclosed string"]);
}

//! The tree and its nodes.

use crate::support::{shape, span_of, spelling};

both!(nodes_know_their_place {
    skip r"\s+";
    skip COMMENT = r"#[^\n]*";
    token NAME = "[a-z]+";
    list -> "[" item ** "," "]";
    #[transparent]
    item -> NAME | list;
} {
    let input = " [a, # one\n [b]] ";
    let tree = parse(input).unwrap();
    assert_eq!((shape(&tree).as_str(), spelling(&tree).as_str()), ("list([ a , list([ b ]) ])", input));
    let outline = "list\n  \"[\"\n  NAME \"a\"\n  \",\"\n  list\n    \"[\"\n    NAME \"b\"\n    \"]\"\n  \"]\"\n";
    assert_eq!(tree.to_string(), outline);

    let inner = tree.root().children_of_kind(SyntaxKind::List).next().unwrap();
    assert_eq!((inner.text(), inner.parent()), ("[b]", Some(tree.root())));
    assert_eq!(inner.next_sibling().unwrap().kind(), SyntaxKind::R_BRACKET);
    let comment = tree.node_at(6).unwrap();
    assert_eq!((comment.kind(), comment.text(), comment.is_trivia()), (SyntaxKind::COMMENT, "# one", true));
    assert_eq!(tree.node_at(13).unwrap().parent(), Some(inner));
    assert_eq!(tree.node_at(input.len()), None);
});

both!(empty_and_short_nodes {
    s -> "<" l ">" d ";";
    l -> "x"*;
    d -> "let" tail;
    tail -> "mut"?;
} {
    let tree = parse("< > let ;").unwrap();
    assert_eq!(["l", "d", "tail"].map(|name| span_of(&tree, name)), [1..1, 4..7, 7..7]);
});

both!(a_transparent_start_rule_is_still_the_root { #[transparent] s -> a*; a -> "a"; } {
    assert_eq!(shape(&parse("a a").unwrap()), "s(a(a) a(a))");
    assert_eq!(shape(&parse("").unwrap()), "s()");
});

both!(recovery_does_not_stall { b -> "{" t* "}"; t -> "go" ";"; } {
    let tree = tree("{ ; ; go");
    assert_eq!(spelling(&tree), "{ ; ; go");
    assert_eq!(tree.errors()[0], parse("{ ; ; go").unwrap_err());
});

//! The grammars that recovery is tried on, each with a valid sample.

/// A module with the grammar in both back ends, whose `tree` checks that they agree, and that
/// `parse` gives the first error.
macro_rules! language {
    ($name:ident, $sample:expr, $($grammar:tt)*) => {
        pub mod $name {
            pub const SAMPLE: &str = $sample;

            pub mod recursive {
                ll1::ll1_grammar! { $($grammar)* }
            }

            mod table {
                ll1::ll1_grammar! { #![backend(table)] $($grammar)* }
            }

            pub fn tree(text: &str) -> ll1::Tree<'_, recursive::SyntaxKind> {
                let tree = recursive::tree(text);
                assert_eq!(format!("{tree:?}"), format!("{:?}", table::tree(text)), "{text:?}");
                for error in [recursive::parse(text).err(), table::parse(text).err()] {
                    assert_eq!(error.as_ref(), tree.errors().first(), "{text:?}");
                }
                tree
            }
        }
    };
}

language! {
    script,
    "fn f(a, b) {\n  let c = [a, -b * 2, \"s\"];\n  /* note */\n  while a < b {\n    a += g(c, 1);\n  \
     }\n  if a { return; } else { g(a)(b); }\n  begin\n    c = (a + b) ^ 2;\n  end\n}\n",

    #![rewrite]
    skip r"\s+";
    skip COMMENT "a comment" = r"/\*([^*]|\*+[^*/])*\*+/";
    token NAME "a name" = r"[a-z]+";
    token NUM "a number" = r"[0-9]+";
    token STRING "a string" = r#""([^"\\\n]|\\[n"])*""#;
    precedence { nonassoc "<"; left "+" "-"; left "*" "/"; prefix "-"; right "^"; postfix "("; }
    file -> function*;
    function -> "fn" NAME "(" NAME ** "," ")" block;
    block -> "{" statement* "}";
    statement
        -> "let" NAME "=" expr ";"
        |  &(NAME ("=" | "+=")) NAME ("=" | "+=") expr ";"
        |  "while" expr block
        |  "if" expr block
        |  "if" expr block "else" block
        |  "begin" statement* "end"
        |  "repeat" statement* "until" expr ";"
        |  "return" expr? ";"
        |  expr ";";
    expr -> expr ("<" | "+" | "-" | "*" | "/" | "^") expr | "-" expr | expr "(" expr ** "," ")"
        |  "(" expr ")" | "[" expr **? "," "]" | NAME | NUM | STRING;
}

language! {
    template,
    "SET set = \"a ${b} ${\"c${show}\"}\";\nshow <set, as> AS as;\nx.y.z: \"\";\nx.y.z, x;\n",

    #![ignore_case]
    #![allow(lost_input)]
    soft "set" "show" "as";
    token NAME = r"[A-Za-z]+";
    token "\"" push(string);
    token "}" pop;
    mode string { token TEXT = r#"[^"$]+"#; token "${" push(main); token "\"" pop; }
    lines -> (line ";")*;
    #[transparent]
    line
        -> &("set" NAME "=") "set" NAME "=" value
        |  "show" value ("as" NAME)?
        |  &(NAME "." NAME ".") NAME "." NAME "." NAME (":" | ",") value
        |  NAME flags;
    flags -> "!"?;
    value -> NAME | "<" value ++ "," ">" | "\"" (TEXT | "${" value "}")* "\"";
}

language! {
    query,
    "select a, b from t where a;\nselect c d from u;\n",

    token NAME "a name" = r"[a-z]+";
    queries -> query*;
    query -> "select" (NAME NAME?) ++ "," "from" NAME ("where" NAME)? ";";
}

language! {
    settings,
    "a = [1, 2]\nb = \"\"\"x\ny\\n\"\"\"\n[t]\ne = [\n  [5],\n  \"\"\n]\n",

    skip r"[ \t]+";
    token KEY = r"[a-z]+";
    token "[";
    token "]";
    token "=" push(value);
    token EOL "a line break" = r"\n";
    fragment STRINGS = r#""([^"\\\n]|\\n)*"|"""([^"\\]|\\n)*""""#;
    mode value {
        skip r"[ \t]+";
        token NUM = r"[0-9]+";
        token STRING "a string" = r"(?&STRINGS)";
        token "[" push(array);
        token EOL = r"\n" pop;
    }
    mode array {
        skip r"\s+";
        token NUM = r"[0-9]+";
        token STRING = r"(?&STRINGS)";
        token ",";
        token "[" push(array);
        token "]" pop;
    }
    file -> (line? EOL)*;
    line -> KEY "=" value | "[" KEY "]";
    value -> NUM | STRING | "[" value ** "," "]";
}

language! {
    blocks,
    "if a:\n    f(a,\n  b)\n    if b:\n        g = <<a>> >> b\n    (a, b) = c\n(a)\n",

    #![lookahead]
    layout { newline NEWLINE; indent INDENT; dedent DEDENT; brackets "(" ")"; }
    soft ">>";
    token NAME = r"[a-z]+";
    file -> statement*;
    statement
        -> "if" sum ":" NEWLINE INDENT statement+ DEDENT
        |  (NAME | "(" NAME ++ "," ")") "=" sum NEWLINE
        |  sum NEWLINE;
    sum -> atom ++ ">>";
    atom -> NAME ("(" sum ** "," ")")? | "(" sum ")" | "<" atom ">";
}

language! {
    textbook,
    "id + id * ( id + ( id * id ) ) * id + id\n",

    E -> T E_ ; E_ -> + T E_ | ; T -> F T_ ; T_ -> * F T_ | ; F -> ( E ) | id ;
}

language! {
    nested,
    "a {\n  b(c);\n}\n",

    token NAME = r"[a-z]+";
    token "{" push(main);
    token "}" pop;
    token "(" push(arguments);
    mode arguments { skip " "; token NAME; token ")" pop; }
    items -> item*;
    item -> NAME ("{" item* "}" | ("(" NAME ++ "+" ")")? ";");
}

language! {
    remarks,
    "a; (* note *) b;\n",

    skip r"\s+";
    skip OTHER = r"#.*";
    skip COMMENT "a comment" = r"\(\*.*?\*\)";
    token NAME = r"[a-z]+";
    items -> (NAME ";")*;
}

language! {
    guarded,
    "a = \"b\"; c;\n",

    token NAME = r"[a-z]+";
    token STRING "a string" = r#""[^"]*""#;
    soft "==";
    items -> (&(NAME "=" STRING) NAME "=" STRING ";" | NAME ("==" NAME)? ";")*;
}

language! {
    schema,
    "message A {\n  int32 w = 1;\n}\n\nenum E { X = 0; }\nservice S { }\n",

    #![allow(lost_input)]
    token NAME = r"[A-Za-z][A-Za-z0-9]*";
    token NUM = r"[0-9]+";
    soft "message" "enum" "service";
    file -> (message | variants | "service" NAME "{" "}")*;
    message -> "message" NAME "{" (NAME NAME "=" NUM ";" | message | variants)* "}";
    variants -> "enum" NAME "{" (NAME "=" NUM ";")* "}";
}

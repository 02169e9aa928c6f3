//! Grammars for ANTLR and yacc, and in EBNF.

use std::fs;

use serde_json::Value;

use crate::run::{file, ll1, on};

fn path(name: &str) -> String {
    format!("{}/tests/foreign/{name}", env!("CARGO_MANIFEST_DIR"))
}

/// The grammar, which builds, and the warnings.
fn import(names: &[&str]) -> (String, String) {
    let paths = Vec::from_iter(names.iter().map(|name| path(name)));
    let args = Vec::from_iter(["import"].into_iter().chain(paths.iter().map(String::as_str)));
    let ran = ll1(&args, "").exits(0);
    on(&ran.out, "check").exits(0);
    (ran.out, ran.err.replace(&path(""), ""))
}

/// The tree of `input` with brackets round each node of several children; `None` if it is refused.
fn shape(grammar: &str, input: &str) -> Option<String> {
    fn show(node: &Value) -> String {
        let Some(children) = node["children"].as_array() else {
            return node["text"].as_str().unwrap().to_owned();
        };
        let all = Vec::from_iter(children.iter().map(show)).join(" ");
        if children.len() == 1 { all } else { format!("({all})") }
    }
    let result = &ll1(&["parse", "-", "--format=json", &format!("--input={input}")], grammar)
        .json_lines()[0];
    (result["accepted"] == true).then(|| show(&result["tree"]))
}

#[track_caller]
fn takes(grammar: &str, good: &[&str], bad: &[&str]) {
    let wrong = good.iter().filter(|it| shape(grammar, it).is_none());
    let wrong = Vec::from_iter(wrong.chain(bad.iter().filter(|it| shape(grammar, it).is_some())));
    assert!(wrong.is_empty(), "{wrong:?} in\n{grammar}");
}

#[track_caller]
fn has(text: &str, parts: &[&str]) {
    parts.iter().for_each(|part| assert!(text.contains(part), "no `{part}` in\n{text}"));
}

#[test]
fn antlr_keeps_names_comments_and_labels() {
    let (grammar, warnings) = import(&["Calc.g4"]);
    assert!(grammar.starts_with("// A calculator.\n// It has /* no nesting.\n"), "{grammar}");
    has(
        &grammar,
        &[
            "// The whole input.\nfile -> stat*;\n",
            "// One statement.\nstat -> #[node(Assign)] name:ID \"=\" value:expr \";\" | #[node(PrintIt)] ",
            "|  \"-\" expr // negation\n",
            "token \"-\"; // MINUS\n",
            "token NUM = r\"(?&DIGIT)+(\\.(?&DIGIT)+)?\";\n",
        ],
    );
    has(
        &warnings,
        &[
            "Calc.g4:5: target code is left out, on lines 5, 9",
            "Calc.g4:22: predicates are left out",
            "Calc.g4:32: `DIGIT` is no token",
            "Calc.g4:34: `COMMENT` nests",
        ],
    );
}

#[test]
fn antlr_has_precedence_by_order() {
    let (grammar, _) = import(&["Calc.g4"]);
    for (input, tree) in [
        ("1 - 2 - 3 * 4", "((1 - 2) - (3 * 4))"),
        ("-1 ^ 2 ^ 3 * 4", "((- (1 ^ (2 ^ 3))) * 4)"),
        ("1 + 2 ! * 3", "(((1 + 2) !) * 3)"),
    ] {
        assert_eq!(
            shape(&grammar, &format!("print {input};")).unwrap(),
            format!("(print {tree} ;)")
        );
    }
    let rules = "grammar G; e : e '<' '<' e | e e | e '<' e | N ; N : [0-9] ;";
    assert_eq!(shape(rules, "1<2<<34").unwrap(), "(1 < ((2 < < 3) 4))");
}

#[test]
fn antlr_splits_text_as_its_own_lexer_does() {
    let (grammar, _) = import(&["Calc.g4"]);
    let good = [r#"é = "a\"b" + "\c";"#, "printer = 1; # end", "/* a /* b */ c */ x = 1.5;"];
    takes(&grammar, &good, &["print = 1;", "x = 1.;", r#"x = "a"b";"#]);
    // The first rule wins a tie, also against a keyword.
    takes("grammar G; s : ID+ | IF '.' ; ID : [a-z]+ ; IF : 'if' ;", &["if"], &["if.", "a b"]);
    takes("grammar G; s : 'a'+ ; WS : ' ' -> Channel(HIDDEN) ;", &["a a"], &[" "]);
    let keywords = "grammar G; s : GO 'x'? ; GO : G O ; DO : 'do' ; fragment G : [gG] ; fragment O : 'o' | 'O' ;";
    takes(keywords, &["gO", "GOx"], &["goX", "do"]);
    takes(
        r"grammar G; s : C ; C : ~('a'..'c' | X | [\p{Lu}\-]) ; fragment X : '\u{1F600}' ;",
        &["d", "]"],
        &["b", "😀", "É", "-"],
    );
}

#[test]
fn antlr_in_several_files() {
    let (grammar, warnings) = import(&["TextLexer.g4", "TextParser.g4"]);
    assert_eq!(import(&["TextParser.g4"]).0, grammar);
    has(&warnings, &["TextParser.g4:5: the lexer never gives the parser a `INDENT`"]);
    let good = ["SAY hi\nsay \"a {\"b {C}\"}\"", "say <any \" text>\n", "tell say \"x\" y"];
    takes(&grammar, &good, &["say", "say a say b", "INDENT \"a\"", "say <a", "a\nb"]);
    ll1(&["import", &path("Words.g4")], "").exits(1).says("give the parser grammar too");
    on("parser grammar P; options { tokenVocab = Nowhere; } s : A ;", "import")
        .exits(1)
        .says("`Nowhere.g4`");
    on("grammar G;\ns : 'a' ( ;", "import").exits(1).says("<stdin>:2:11: ");
}

#[test]
fn ebnf_gets_tokens_for_its_lexical_rules() {
    let (wirth, _) = import(&["wirth.ebnf"]);
    has(
        &wirth,
        &[
            "// A list of settings.\n",
            "setting -> name (\":=\" value)?; // the default is true\n",
            "fragment letter = r\"[a-zA-Z]\";",
        ],
    );
    takes(&wirth, &["a1 := 1.2; Bc := (d; e := f)"], &["a b", "a := 1 . 2", "a := 3"]);

    let (iso, warnings) = import(&["iso.ebnf"]);
    has(&warnings, &["iso.ebnf:6: no pattern is known for `? a line break ?`"]);
    takes(&iso, &["10 2 '01'.."], &["..", "01..", "'2'..", "1."]);

    let (w3c, _) = import(&["w3c.ebnf"]);
    takes(&w3c, &["<a-1 b=\"<\">x > y<c /></a>"], &["< a/>", "<a/> ", "<a>é</a>"]);
    on("a = \"x\", {b} ;\nb = ( \"y\" ;", "import").exits(1).says("<stdin>:2:11: ");
}

#[test]
fn yacc_keeps_comments() {
    let (grammar, _) = import(&["calc.y"]);
    has(&grammar, &["// Sums.\n", "// An expression.\ne\n    -> e \"+\" e // a sum\n"]);
}

#[test]
fn yacc_has_its_own_tokens() {
    let text = "%token <i> N \"number\"\n%token END 0 \"end of file\"\n%%\n\
                s : '\\x41' '\\102' END | '\\'' YYEOF | N \"end of file\"\n | error ';'\n | typo ;";
    takes(text, &["AB", "'", "number"], &["error;"]);
    let ran = on(text, "import").exits(0).says(":1: no pattern is known for `N`");
    ran.says(":5: an alternative with `error`").says(":6: `typo` is not defined");
}

#[test]
fn yacc_gives_an_operator_the_level_of_its_last_token() {
    let text = "%left '?'\n%left '-'\n%left '*'\n%left ':'\n%%\n\
                e : e '-' e | e '*' e | '-' e | '1'\n | e '?' e ':' e ;";
    assert_eq!(shape(text, "-1*1-1").unwrap(), "((- (1 * 1)) - 1)");
    assert_eq!(shape(text, "1-1?1:1*1").unwrap(), "(((1 - 1) ? 1 : 1) * 1)");
    on(text, "import").exits(0).prints("#[prec(right = \":\")] e \"?\" e \":\" e");
    on("%left '+'\n%%\ns : s t | ; t : '+' | 'a' ;", "check")
        .exits(1)
        .says("is a list, add `#![rewrite]`");
}

#[test]
fn yacc_compares_the_rule_before_with_the_token_after() {
    let levels = "%left LOW\n%left '+'\n%left '*'\n%left '['\n%%\n";
    for (rules, input, grouped) in [
        ("e: e '+' e | e '[' e ']' %prec LOW | '1';", "1+1[1]", "(1 + (1 [ 1 ]))"),
        ("e: e op e %prec '+' | '1'; op: '+' | '*';", "1*1*1+1", "((1 * (1 * 1)) + 1)"),
        ("e: b | '1'; b: e '+' e | e '*' e;", "1*1+1*1", "((1 * 1) + (1 * 1))"),
        ("e: e '*' e | '1'; e: '-' e %prec LOW;", "-1*1", "(- (1 * 1))"),
    ] {
        assert_eq!(shape(&format!("{levels}{rules}"), input).unwrap(), grouped, "{rules}");
    }
    let text = "%right '!' '+'\n%%\ne: '!' e | e '+' | '1';";
    assert_eq!(shape(text, "!1+").unwrap(), "(! (1 +))");
}

#[test]
fn yacc_shifts_an_else_into_the_inner_if() {
    for (rules, grouped) in [
        ("s: 'i' s o | '1'; o: %empty | 'e' s;", "(i (i 1 (e 1)) ())"),
        ("s: 'i' s 'e' s | 'i' s | '1';", "(i (i 1 e 1))"),
        ("s: 'i' s 'e' s; s: '1' | 'i' s;", "(i (i 1 e 1))"),
    ] {
        let imported = on(&format!("%%\n{rules}"), "import").exits(0).says("has two trees").out;
        assert_eq!(shape(&imported, "ii1e1").unwrap(), grouped);
    }
}

#[test]
fn yacc_may_end_an_operator_at_a_closing_token() {
    let rules = "%%\ne: 'n' | '|' e '|' | e '<' e | e '<';";
    on(&format!("%left '|'\n%left '<'\n{rules}"), "import").says("may cut this alternative short");
    let imported = on(&format!("%left '<'\n{rules}"), "import").exits(0);
    assert!(!imported.err.contains("cut this alternative"), "{}", imported.err);
}

#[test]
fn yacc_has_all_of_the_syntax_of_bison() {
    let text = "%token NUM '+' <a<b<c,d>>> X <p->q> Y, Z\n%token N _(\"number\") '-' \"minus\";\n\
                %binary '<'\n%expect 0\n%%\n\
                e[sum] // the rule\n : NUM; | '(' e ')' %dprec 1 %merge <f>;\n\
                %left '+' \"minus\";\n\
                e: e[ left ] '+' e | e '-' e | e '<' e | %?{ on } N | X <t>{ } Y Z\n\
                %token LAST \"last\";\ne: LAST";
    takes(text, &["NUM + (number) - last", "X Y Z < NUM"], &["+", "NUM < NUM < NUM", "LAST"]);
}

#[test]
fn guesses_and_losses_are_named() {
    let signed =
        "sum = number {\"-\" number}. number = [\"-\"] digit {digit}. digit = \"0\"..\"9\".";
    takes(signed, &["1-2", "-1--2"], &["1 2", "1 - - 2"]);
    on("a = \"x\". b = {a} c. c = \"y\".", "import").says("the start rule seems to be `b`");
    on("grammar G; e : e '^'<assoc=right> e | 'a' ;", "import").says("`<assoc=right>` is left out");
    let imported = on("grammar G; s : (A | B)+ ; A : [a-c] ; B : [0-9] ;", "import").out;
    assert!(!on(&imported, "check").exits(0).err.contains("warning"), "{imported}");
}

#[test]
fn other_notations_get_one_error_that_names_them() {
    for (text, name) in [
        ("date = 1*DIGIT *(\"-\" part)\npart = %x30-39\n", "ABNF"),
        ("list = { \"[\" ~ item* ~ \"]\" }\nitem = @{ ASCII_DIGIT+ }\n", "pest"),
        ("a = \"b\" c / \"d\"\nc = *ALPHA\n", "ABNF"),
        ("a = { \"x\" | b }\nb = { \"y\" }\n", "pest"),
        ("grammar;\npub Sum: i32 = { <a:Sum> \"+\" <b:Num> => a + b, Num };\n", "LALRPOP"),
    ] {
        assert_eq!(on(text, "import").exits(1).says(name).err.matches("error[").count(), 1);
    }
}

#[test]
fn deep_and_swollen_grammars_end_quickly() {
    let deep = format!("{}'a'{}", "(".repeat(100_000), ")".repeat(100_000));
    on(&format!("grammar G; s : {deep} ;"), "import").exits(1).says("nest");
    for format in ["ebnf", "w3c"] {
        on(&format!("s ::= {deep}"), &format!("import --from {format}")).exits(1).says("nest");
    }
    let doubling =
        String::from_iter((0..200).map(|n| format!("fragment F{n} : F{0} F{0}? ;", n + 1)));
    on(&format!("grammar G; s : T ; T : F0 ; {doubling} fragment F200 : [a-z] ;"), "import")
        .exits(0)
        .says("too large");
}

#[test]
#[ignore = "imports hundreds of files"]
fn no_part_of_a_file_is_a_crash() {
    for entry in fs::read_dir(path("")).unwrap() {
        let text = fs::read_to_string(entry.unwrap().path()).unwrap();
        for (end, _) in text.char_indices().step_by(23) {
            let gap = text[end..].char_indices().nth(3).map_or(text.len(), |it| end + it.0);
            for part in [text[..end].to_owned(), [&text[..end], &text[gap..]].concat()] {
                assert!(on(&part, "import").code <= 1, "{part}");
            }
        }
    }
}

/// The trees in this test and the next, and the tokens in those after them, are those of ANTLR 4.13.2.
#[test]
fn antlr_tries_binary_operators_before_postfix_ones() {
    let rules = "grammar G; e : e '(' e ')' | e e | '(' e ')' | N ; N : [0-9] ;";
    assert_eq!(shape(rules, "1(2)").unwrap(), "(1 (( 2 )))");
    on(rules, "import").says(":1: `e` has a postfix operator that starts as a looser binary one");
    let rules = "grammar G; e : e '-' | e '!' | e op e | '-' e | N ; op : '-' | '+' ; N : [0-9] ;";
    assert_eq!(shape(rules, "1--2").unwrap(), "(1 - (- 2))");
    assert_eq!(shape(rules, "1+2-!").unwrap(), "(1 + ((2 -) !))");
}

#[test]
fn antlr_lets_an_inner_operand_take_every_operator() {
    let rules = "grammar G; e : e '&' e | e '~' low=e '&' e | '(' e ')' | N ; N : [0-9] ;";
    assert_eq!(shape(rules, "1~2&3&4").unwrap(), "(1 ~ (2 & 3) & 4)");
    has(&on(rules, "import").out, &["low:e_whole \"&\" e", "\"(\" e \")\""]);
    let rules = "grammar G; e : '-' e ';'? | '-' '-' e | e '+' e | N ; N : [0-9] ;";
    assert_eq!(shape(rules, "-1+2").unwrap(), "(- (1 + 2))");
}

#[test]
fn antlr_ends_a_lazy_token_by_the_order_of_alternatives() {
    let with = |body| format!("grammar G; s : T ; T : {body} ;");
    takes(&with("'<' .*? ('>' | '>>')"), &["<a>"], &["<a>>"]);
    takes(&with("'<' .*? ('>>' | '>')"), &["<a>", "<a>>"], &["<a>>>"]);
    on(&with("'<' .*? ([>] | '>>')"), "import")
        .says("ANTLR and ll1 end in other places, as on \"<>>\"");
    for body in [
        "'<' .*? ('>' | '>>')",
        "'/*' .*? ('*/' | EOF)",
        r"'//' .*? '\r'? '\n'",
        r#"'"' ('\\"' | '\\\\' | .)*? '"'"#,
    ] {
        assert!(!on(&with(body), "import").exits(0).err.contains("warning"), "{body}");
    }
}

#[test]
fn antlr_ignores_case_in_each_rule_by_itself() {
    let (yes, no) = ("options { caseInsensitive = true; }", "options { caseInsensitive = false; }");
    let with = |grammar, token, fragment| {
        format!("grammar G; {grammar} s : T ; T {token} : 'a' F ; fragment F {fragment} : [b-c] ;")
    };
    takes(&with("", "", yes), &["ab", "aB"], &["Ab"]);
    takes(&with("", yes, ""), &["ab", "Ab"], &["aB"]);
    takes(&with(yes, "", no), &["ab", "Ab"], &["aB"]);
    let letters = format!(
        r"grammar G; {yes} s : A | '1' B | '2' C ; A : [a-z] '.' ; B : 'ſ' ; C : [\p{{Lu}}] '!' ;"
    );
    takes(&letters, &["S.", "1ſ", "1S", "2É!"], &["ſ.", "\u{212a}.", "1s", "2é!"]);
    has(
        &on(&format!("grammar G; {yes} s : 'SELECT' ;"), "import").out,
        &["#![ignore_case]", "\"SELECT\""],
    );

    let words = format!("grammar G; {yes} s : T ; T : 'ask' | 'a.' ;");
    has(&on(&words, "import").out, &[r"(?i-u:ask|a\.)"]);
    takes(&words, &["aSK", "A."], &["aſk", "ab"]);

    // An imported grammar has the option of the one that imports it.
    for (name, root, imported, takes_capital) in [("a", yes, no, true), ("b", "", yes, false)] {
        file(&format!("case-{name}/L.g4"), format!("lexer grammar L; {imported} T : [a-z] ;"));
        let root =
            file(&format!("case-{name}/G.g4"), format!("grammar G; {root} import L; s : T ;"));
        assert_eq!(shape(&ll1(&["import", &root], "").exits(0).out, "A").is_some(), takes_capital);
    }
}

#[test]
fn antlr_obeys_the_last_command_that_sets_the_type() {
    let with = |commands| format!("grammar G; s : A ; A : 'a' ; X : 'x' -> {commands} ;");
    for commands in ["skip, type(A)", "more, type(A)"] {
        takes(&with(commands), &["x"], &["xa"]);
    }
    for commands in ["type(A), skip", "channel(HIDDEN), type(A)", "skip, channel(0)"] {
        takes(&with(commands), &["ax"], &["x"]);
    }
    for commands in ["type(EOF)", "type(1)", "channel(HIDDEN), more"] {
        on(&with(commands), "import").says("has commands that ll1 lacks");
    }
}

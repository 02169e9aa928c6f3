//! Each feature, on text with characters that take two units of UTF-16.

use serde_json::json;

use crate::client::{Client, URI, items, strings};

const GRAMMAR: &str = r##"fragment DIGIT = r"[0-9]";
/* 😀 */ token NUM = r"😀?(?&DIGIT)+" push(inner);
mode inner { token NUM; token "]" pop; }
precedence { left NUM; }
top -> "😀" values "]" list<NUM>;
/// Some *numbers*.
values -> &(NUM) NUM values | ε;
list<values> -> "[" values ** ",";
half -> "😀" values ( NUM
"##;

#[test]
fn a_fix_clears_its_conflict() {
    for grammar in [
        "/* 😀 */ E -> E + id | id\r\n",
        "s -> \"😀\" \"a\" | \"😀\" \"b\";",
        "S -> if S | if S else S | x",
    ] {
        let mut client = Client::open(grammar);
        let actions = client.ask("codeAction", "->");
        let found = client.first_diagnostics();
        assert!(found[0]["message"].as_str().unwrap().contains("help: "), "{found:?}");
        assert!(
            ["E + id", "\"😀\" \"a\"", "if S"].contains(&client.slice(&found[0]["range"])),
            "{found:?}"
        );
        let fixed = items(&actions)
            .iter()
            .map(|it| client.edited(&it["edit"]["changes"][URI]))
            .collect::<Vec<_>>();
        assert!(!fixed.is_empty(), "{grammar}");
        for text in fixed {
            assert_eq!(
                text.matches("\r\n").count(),
                if grammar.contains('\r') { text.matches('\n').count() } else { 0 }
            );
            client.change(&text);
            assert_eq!(client.ask("codeAction", ""), json!([]));
            assert_eq!(client.diagnostics, Some(json!([])), "{text}");
        }
    }
}

#[test]
fn a_fix_keeps_comments() {
    let mut client =
        Client::open("s\n  // one\n  -> \"a\" \"b\" /* two */\n  | \"a\" \"c\"; // three");
    let actions = client.ask("codeAction", "->");
    let fixed = client.edited(&actions[0]["edit"]["changes"][URI]);
    assert_eq!(fixed, "// one\n/* two */\ns -> \"a\" s_rest;\ns_rest -> \"b\" | \"c\"; // three");
}

#[test]
fn an_open_brace_hides_no_later_rule() {
    let mut client = Client::open("s -> a b;\na -> \"x\" { f(;\n    g\nb: u8 -> \"y\" { 1 };");
    assert_eq!(strings(&client.ask("documentSymbol", ""), "name"), ["s", "a", "b"]);
    assert_eq!(strings(&json!(client.first_diagnostics()), "code"), ["E002"]);
}

#[test]
fn a_change_may_have_a_range() {
    let mut client = Client::open("token A = \"a\";\ns -> \"😀\" A;");
    let range = json!({"start": {"line": 1, "character": 10}, "end": {"line": 1, "character": 11}});
    client.change_by(json!({"range": range, "text": "Bee"}), "token A = \"a\";\ns -> \"😀\" Bee;");
    let found = client.first_diagnostics();
    assert_eq!(
        (found[0]["code"].as_str(), client.slice(&found[0]["range"])),
        (Some("E101"), "Bee")
    );
}

#[test]
fn hover() {
    let mut client = Client::open(GRAMMAR);
    let mut hover =
        |text| client.ask("hover", text)["contents"]["value"].as_str().unwrap().to_owned();
    let values = hover("values ( NUM");
    for part in
        ["Some *numbers*.", "Nullable: yes", "FIRST: `NUM`\n", "FOLLOW: `\"]\"`\n", "sentence: `ε`"]
    {
        assert!(values.contains(part), "{values}");
    }
    assert!(hover("top").contains(r#"sentence: `"😀" "]" "["`"#));
    assert!(hover("list<NUM>").contains("As `list<NUM>`"));
    assert!(hover("NUM values").contains("(?&DIGIT)+"));
    assert_eq!(client.ask("hover", "precedence"), json!(null));
    client.change("/// A\n/// digit.\ntoken D = \"[0-9]\";");
    assert!(
        client.ask("hover", "D =")["contents"]["value"].as_str().unwrap().ends_with("A\ndigit.")
    );
}

#[test]
fn definitions_and_references() {
    let mut client = Client::open(GRAMMAR);
    for (from, to, count) in [
        ("NUM\n", "NUM = ", 7),
        ("values ( NUM", "values -> &", 4),
        ("values **", "values> ->", 2),
        ("DIGIT)", "DIGIT = ", 2),
        ("inner);", "inner {", 2),
    ] {
        let found = items(&client.ask("definition", from));
        let starts = Vec::from_iter(found.iter().map(|it| client.offset(&it["range"]["start"])));
        assert_eq!(starts, [GRAMMAR.find(to).unwrap()], "{from}");
        let references = items(&client.ask("references", from));
        assert_eq!(references.len(), count, "{from}");
        assert!(
            references
                .iter()
                .all(|it| client.slice(&it["range"]) == client.slice(&found[0]["range"]))
        );
    }
    let symbols = client.ask("documentSymbol", "");
    assert_eq!(
        strings(&symbols, "name"),
        ["DIGIT", "NUM", "inner", "top", "values", "list", "half"]
    );
    assert_eq!(client.slice(&symbols[4]["range"]), "values -> &(NUM) NUM values | ε;");
}

#[test]
fn rename() {
    let try_to = |grammar: &str, at: &str, name: &str| {
        let mut client = Client::open(grammar);
        let mut params = client.params(grammar.find(at).unwrap());
        params["newName"] = json!(name);
        let response = client.request("textDocument/rename", params);
        match response["error"]["message"].as_str() {
            Some(refusal) => refusal.to_owned(),
            None => client.edited(&response["result"]["changes"][URI]),
        }
    };
    assert_eq!(try_to(GRAMMAR, "NUM;", "N"), GRAMMAR.replace("NUM", "N"));
    assert_eq!(try_to(GRAMMAR, "DIGIT", "NUM"), GRAMMAR.replace("DIGIT", "NUM"));
    assert_eq!(
        try_to("s -> s:t \"t\" { s }; t -> s; // s", "s", "u"),
        "u -> s:t \"t\" { s }; t -> u; // s"
    );
    assert_eq!(try_to("<a b> ::= x <a b> | y", "a", "c"), "<c> ::= x <c> | y");
    assert_eq!(try_to("S -> aSb | ε", "S", "T"), "T -> aTb | ε");
    assert!(try_to("S -> aSb | ε", "S", "Start").contains("put spaces"));
    assert!(try_to("S -> a S | b", "S", "b").contains("already has"));
    assert!(try_to("S -> a S | b", "a", "c").contains("declares"));
    assert_eq!(
        try_to("s -> l<\"n\">; l<X>: Vec<X> -> X*;", "X", "Y"),
        "s -> l<\"n\">; l<Y>: Vec<Y> -> Y*;"
    );
    assert!(try_to("s -> #[node(Neg)] \"-\" | a; a -> \"x\";", "a;", "neg").contains("`Neg`"));
    assert!(try_to(GRAMMAR, "top", "two words").contains("not a name"));
}

#[test]
fn completion() {
    let mut client = Client::open("");
    for (typed, offered, not_offered) in [
        (" va", "values", "DIGIT"),
        (";\nto", "token", "inner"),
        (";\n#![", "rewrite", "transparent"),
        (";\n#[gr", "greedy", "rewrite"),
        (";\n#[allow(", "lost_input", "values"),
        (";\ntoken X = r\"(?&", "DIGIT", "NUM"),
        (";\ntoken X = \"x\" push(", "main", "NUM"),
        (";\nprecedence { left NEG; }\ne -> #[prec(", "NEG", "values"),
        (";\nprecedence { left NEG; ri", "right", "values"),
        (";\npair<Key> -> K", "Key", "DIGIT"),
    ] {
        client.change(&format!("{GRAMMAR}{typed}"));
        let response = client.request("textDocument/completion", client.params(client.text.len()));
        let labels = strings(&response["result"], "label");
        assert!(
            labels.contains(&offered.into()) && !labels.contains(&not_offered.into()),
            "{typed}: {labels:?}"
        );
    }
    client.change("s -> t { inside }; t -> \"a\"; // remark");
    assert_eq!(
        [client.ask("completion", "side"), client.ask("completion", "mark")],
        [json!([]), json!([])]
    );
}

#[test]
fn semantic_tokens() {
    let mut client = Client::open("/* 😀\n*/ token N = \"😀\";\ns -> x:N \"😀\" s { x };");
    let data = items(&client.ask("semanticTokens/full", "")["data"]);
    let types = &client.capabilities["semanticTokensProvider"]["legend"]["tokenTypes"];
    let (mut line, mut column, mut shown) = (0, 0, Vec::new());
    for token in Vec::from_iter(data.iter().map(|it| it.as_u64().unwrap())).chunks(5) {
        (line, column) = (line + token[0], if token[0] == 0 { column } else { 0 } + token[1]);
        let at = |column| json!({"line": line, "character": column});
        let text = client.slice(&json!({"start": at(column), "end": at(column + token[2])}));
        let sort = types[token[3] as usize].as_str().unwrap();
        shown.extend((sort != "operator").then(|| format!("{text} {sort}")));
    }
    assert_eq!(
        shown.join(", "),
        "/* 😀 comment, */ comment, token keyword, N enumMember, \"😀\" regexp, s function, x variable, \
         N enumMember, \"😀\" string, s function"
    );
}

#[test]
fn formatting() {
    let mut client = Client::open("s->\"😀\"\r\n|s \"😀\";");
    let edits = client.ask("formatting", "");
    assert_eq!(client.edited(&edits), "s\r\n    -> \"😀\"\r\n    |  s \"😀\";\r\n");
    client.change("s->(\"a\";");
    assert_eq!(client.ask("formatting", ""), json!(null));
}

#[test]
fn a_document_keeps_its_uri_however_that_is_spelt() {
    for uri in ["file:///[id]/g.ll1", "file:///c:/a|b^c/%5B é%.ll1", "untitled:{1}"] {
        let mut client = Client::open_as(uri, "S -> a", json!({}));
        client.change("S -> a b | a c");
        assert_eq!(client.ask("definition", "S")[0]["uri"], uri);
        assert!(client.ask("rename", "S")["changes"][uri].is_array());
        // An editor sends a diagnostic back when it asks for fixes.
        let (found, mut params) = (client.first_diagnostics(), client.params(0));
        assert_eq!(found[0]["relatedInformation"][0]["location"]["uri"], uri);
        params["context"]["diagnostics"] = json!(found);
        let fixes = client.request("textDocument/codeAction", params);
        assert!(fixes["result"][0]["edit"]["changes"][uri].is_array(), "{fixes}");
    }
}

#[test]
fn an_editor_gets_only_what_it_can_take() {
    let grammar = "token N = \"n\";\ns -> N \"b\" | N \"c\";";
    let kind_of_token =
        |client: &mut Client| client.ask("completion", "N \"b\"")[0]["kind"].clone();

    let few = json!({"textDocument": {"hover": {"contentFormat": ["plaintext", "markdown"]}}});
    let mut client = Client::open_as(URI, grammar, few);
    let hover = &client.ask("hover", "s ->")["contents"];
    assert!(hover["kind"] == "plaintext" && !hover.to_string().contains('`'), "{hover}");
    assert_eq!(client.ask("documentSymbol", "")[0]["location"]["uri"], URI);
    assert_eq!(client.ask("codeAction", "s ->"), json!(null));
    assert_eq!(kind_of_token(&mut client), json!(null));
    let found = &client.first_diagnostics()[0];
    assert!(
        found["relatedInformation"].is_null() && found["message"].to_string().contains("line 2: ")
    );
    assert_eq!(client.capabilities["renameProvider"], true);
    assert_eq!(client.capabilities["codeActionProvider"], false);
    assert!(client.capabilities["semanticTokensProvider"].is_null());

    let all = json!({"textDocument": {
        "hover": {"contentFormat": ["markdown", "plaintext"]},
        "documentSymbol": {"hierarchicalDocumentSymbolSupport": true},
        "codeAction": {"codeActionLiteralSupport": {}, "isPreferredSupport": true},
        "completion": {"completionItemKind": {"valueSet": [21]}},
        "publishDiagnostics": {"relatedInformation": true},
        "rename": {"prepareSupport": true},
        "semanticTokens": {},
    }});
    let mut client = Client::open_as(URI, grammar, all);
    assert_eq!(client.ask("hover", "s ->")["contents"]["kind"], "markdown");
    assert!(client.ask("documentSymbol", "")[0]["selectionRange"].is_object());
    assert_eq!(client.ask("codeAction", "s ->")[0]["isPreferred"], true);
    assert_eq!(kind_of_token(&mut client), 21);
    assert!(client.first_diagnostics()[0]["relatedInformation"].is_array());
    assert_eq!(client.capabilities["renameProvider"]["prepareProvider"], true);
    assert!(client.capabilities["semanticTokensProvider"].is_object());
}

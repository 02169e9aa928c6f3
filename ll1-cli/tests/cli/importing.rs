//! Grammars in other notations.

use crate::run::{ll1, on, parse, productions, spelt_out};

/// Every command reads `text` as `expected`, and `import` prints what needs no guess.
#[track_caller]
fn imports(text: &str, notation: &str, expected: &str) -> String {
    let expected = spelt_out(&expected.replace(" ;; ", "\n"));
    assert_eq!(productions(text), expected, "{text}");
    let imported = on(text, "import").exits(0).says(&format!("read as {notation}"));
    let plain = imported.out.replace("#![rewrite]\n", "");
    assert_eq!(productions(&plain), expected, "{plain}");
    assert_eq!(on(&plain, "analyze").err, "", "{plain}");
    imported.err
}

#[test]
fn latex() {
    for (text, expected) in [
        (r"$$S \rightarrow aS \mid \epsilon$$", "S -> a S | ε"),
        (r"S -> xy \mid \varepsilon", "S -> x y | ε"),
        (
            "b -> { s_list }\ns_list -> s s_list | \\eps",
            "b -> { s_list } ;; s_list -> s s_list | ε",
        ),
        (r"$S \to \tt \mid a\thinspace {\bf b}$", "S -> tt | a b"),
        (r"$S$ $\to$ $pq$ | $\lambda$", "S -> p q | ε"),
        (r"Take $X \to uY$ and $Y \to v$, where $u$ is a letter.", "X -> u Y ;; Y -> v"),
        (r"\(G = (V, T, \{X \to uY,\; Y \to \{Y\} \,|\, v\}, X)\)", "X -> u Y ;; Y -> { Y } | v"),
        (
            "\\begin{array}{rcl}\nK_1 & \\to & K_{12}^\\prime w \\\\[2pt] % first\n & \\mid & \\text{stop}\\ K_{ab} \\\\\nK_{12}' &\\to& \\#\\alpha \\\\ K_{ab} &\\to& \\$\n\\end{array}",
            "K₁ -> K₁₂' w | stop K_ab ;; K₁₂' -> # α ;; K_ab -> $",
        ),
        (
            "1. $\\langle\\text{word list}\\rangle ::= \\langle word\\rangle \\mathtt{;}\\ \\mathbf{more}$\n2. $\\langle word \\rangle ::= w$",
            "word-list -> word ; more ;; word -> w",
        ),
        (
            "• $Sum \\to Term\\ plus\\ Term \\quad (1)$\n• $Term \\to num \\quad (2)$",
            "Sum -> Term plus Term ;; Term -> num",
        ),
    ] {
        imports(text, "LaTeX", expected);
    }
    assert!(imports(r"$S \to \kw{go} S \mid x$", "LaTeX", "S -> go S | x").contains("`\\kw`"));
}

#[test]
fn notes() {
    for (text, expected) in [
        ("- S -> a T\n- T -> b | ε", "S -> a T ;; T -> b | ε"),
        ("> ```\n> S → a S | b\n> ```", "S -> a S | b"),
        ("GRAMMAR:\n# X -> b\n<p>Rule 1: S ---> a</p>", "S -> a"),
        ("P = { S -> a T, T -> b }", "S -> a T ;; T -> b"),
        ("E : E + T | T\nT : id : x", "E -> E + T | T ;; T -> id : x"),
        ("S := x = y\n  | z", "S -> x = y | z"),
        ("< list > ::= x < list > | y", "list -> x list | y"),
        ("𝑋 → 𝑢 𝑋 | 𝑣", "X -> u X | v"),
    ] {
        imports(text, "lecture notes", expected);
    }
    let err =
        imports("Find FIRST for this grammar:\nS -> a\nShow your work.", "lecture notes", "S -> a");
    assert!(err.contains("<stdin>:1: left out") && err.contains("<stdin>:3: left out"), "{err}");
}

#[test]
fn yacc() {
    let rules = "S : A B ; A : 'a' A\n | /* empty */ ; B : 'b' B: %empty";
    for text in [rules, &format!("%%\n{rules}\n%%\n")] {
        imports(text, "yacc", "S -> A B ;; A -> a A | ε ;; B -> b | ε");
    }
    let calculator = "%{\nint n;\n%}\n%token NUM\n%token LE \"<=\"\n%nonassoc LE\n%left '+'\n%start e\n%%\n\
                      t : NUM { f(\"}\"); } ;\ne : e '+' e | e LE e | t ;\n%%\nint main() {}\n";
    on(calculator, "import")
        .exits(0)
        .says("on lines 1, 10, 12")
        .says(":4: no pattern is known for `NUM`");
    parse(calculator, "NUM + NUM <= NUM", "").exits(0);
    parse(calculator, "NUM <= NUM <= NUM", "").exits(1);
    on("%%\ns : 'a' ) ;", "check").exits(1).says("<stdin>:2:9: ");
}

#[test]
fn options_and_attributes() {
    let text = r"$A \to Ab \mid c$, $S \to A$";
    let imported = on(text, "import --start S").exits(0).out;
    assert_eq!(imported, "#![rewrite]\nS -> A\nA -> A b | c\n");
    // A student asks about the grammar as it stands.
    on(text, "check").exits(1).says("E304");
    on(text, "import --start T").exits(2).says("`T` is not defined");
    on("S : a", "import --from latex").exits(0).says("read as LaTeX");
    ll1(&["import", "-"], "s: u8 -> \"a\" { 1 };").exits(1).says("an ll1 grammar already");
}

#[test]
fn a_mistake_in_an_ll1_grammar_is_not_imported_away() {
    for grammar in
        ["a = b;\nb -> \"x\";", "token N = \"n\";\ns : N;", "s -> \"a\" (;", "#![greedy]\n- s -> a"]
    {
        assert!(!on(grammar, "check").exits(1).err.contains("is read as"), "{grammar}");
    }
}

#[test]
fn no_prefix_of_a_text_is_a_crash() {
    let texts = [
        r"\begin{array}{l} \langle é_{1}\rangle ^\prime \to \text{a{\bf b}} \{ _ \\[1] | <x> \mid \left. $ ⟨",
        "%{ %}\n%token <t> A \"a\"\n%left A\n%%\ns[x] : A { '}' } %prec A | '\\'' ;\n%%",
        "| é | **é** → `é|` *é* \\| _é_ {é} |\n|-|:-|\n| → | $é → é |\né → é  FIRST = {é}",
        "P = { ⟨é⟩ → (é | [ { é } ])*, → B₁' → a / ε # x y",
    ];
    for text in texts {
        for end in (0..=text.len()).filter(|&end| text.is_char_boundary(end)) {
            assert!(on(&text[..end], "import").code <= 1, "{}", &text[..end]);
        }
    }
}

#[test]
fn emphasis_is_dropped_from_notes() {
    for (text, expected) in [
        (
            "**S** → **if**E **then** S | *a*\n*E* → _b_ | `*` ***c***",
            "S -> if E then S | a ;; E -> b | * c",
        ),
        ("- e → (*e*) | - *e* | **a b**", "e -> ( e ) | - e | a b"),
        (
            "- T → T \\* P | P\n- P → a**b | b**a | *P",
            "T -> T * P | P ;; P -> a ** b | b ** a | * P",
        ),
    ] {
        imports(text, "lecture notes", expected);
    }
    on("S → **a b**", "check").exits(0).says("`ll1 import --from notes FILE`");
    assert_eq!(on("S → **a b**", "import --from notes").out, "S -> a b\n");
}

#[test]
fn a_table_gives_its_rules() {
    for text in [
        "| Rule |\n|---|\n| S → a A |\n| A → b \\| ε |",
        "| Rule |\n|---|\n| S → a A<br>A → b | ε |",
        "| S → a A | A → b | A → ε |",
        "| S → a A |\n| A → b | ε |",
        "No | Rule | FIRST\n--|--|--\n1 | `S -> a A` | {a}\n2 | `A -> b | ε` | {b}",
        "| Head | | Body |\n|-|-|-|\n| S | → | a A |\n| A | → | b |\n| | → | ε |",
        "| Head | Body |\n|:--|:--|\n| S | a A |\n| A | b \\| ε |",
        "| | a | b | $ |\n|---|---|---|---|\n| S | S → a A | | |\n| A | | A → b | A → ε |\n| S | S → a A |",
    ] {
        let err = imports(text, "lecture notes", "S -> a A ;; A -> b | ε");
        assert!(!err.contains("warning"), "{err}");
    }
    imports("| Rule |\n|---|\n| $S \\to aS | b$ |", "LaTeX", "S -> a S | b");
    let err =
        imports("| Rule | Note |\n|---|---|\n| S → a | the start |", "lecture notes", "S -> a");
    assert!(err.contains(":3: left out, as no part of a rule: \"the start\""), "{err}");
}

#[test]
fn sets_beside_the_rules_are_dropped() {
    for (text, notation) in [
        ("(1) Z → aB   {a}\n(2) B → b {b}\n(3) B → ε   {$, a}", "lecture notes"),
        ("Z → a B {a}\nB → b {b}\n  | ε {$}", "lecture notes"),
        ("Z → a B  FIRST = {a}\nB → b | ε  FIRST(B) = { b, ε }", "lecture notes"),
        ("Z → a B  {a}  {$}\nB → b | ε  {b, ε}  {$}", "lecture notes"),
        (r"$Z \to aB \quad \{a\} \\ B \to b \mid \epsilon \quad \{b, \$\}$", "LaTeX"),
    ] {
        assert!(imports(text, notation, "Z -> a B ;; B -> b | ε").contains(":1: the set beside"));
    }
}

#[test]
fn latex_drops_punctuation_and_names_its_guesses() {
    for text in [
        r"$$S \to AB \mid b, \\ A \to c \\ B \to d$$",
        r"$$S \to AB , \\ \mid b \\ A \to \text{c}, \\ B \to d.$$",
        r"$$S \to AB \mid b \\ A \to c \\ B \to d,$$",
    ] {
        imports(text, "LaTeX", "S -> A B | b ;; A -> c ;; B -> d");
    }
    imports(r"$S \to (S, S) \mid ,$", "LaTeX", "S -> ( S , S ) | ,");
    let err = imports(
        r"$S \to abc \mid def \mid \underline{xy} \mid \text{if} \mid id$",
        "LaTeX",
        "S -> a b c | def | xy | if | id",
    );
    assert!(err.contains("`def` is read as one") && err.contains("`xy` is read as one"), "{err}");
    assert_eq!(err.matches("warning").count(), 2, "{err}");
}

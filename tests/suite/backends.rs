//! One set of grammars through both back ends: every short input gives the same value, the same
//! error and the same tree.

/// Compares the back ends on every string of up to `$len` of the `$words`.
macro_rules! agree {
    ($name:ident $words:tt up to $len:literal { $($grammar:tt)* }) => {
        #[test]
        fn $name() {
            mod recursive {
                ll1::ll1_grammar! { #![backend(recursive)] #![state(Vec<String>)] $($grammar)* }
            }
            mod table {
                ll1::ll1_grammar! { #![backend(table)] #![state(Vec<String>)] $($grammar)* }
            }
            let (mut inputs, mut accepted) = (vec![String::new()], 0);
            for _ in 0..$len {
                inputs = inputs.iter().flat_map(|input| $words.map(|word| format!("{input} {word}"))).collect();
                for input in &inputs {
                    let (mut first, mut second) = (Vec::new(), Vec::new());
                    let result = recursive::parse(input, &mut first);
                    assert_eq!(result, table::parse(input, &mut second), "{input}");
                    assert_eq!(first, second, "{input}");
                    assert_eq!(format!("{:?}", recursive::tree(input)), format!("{:?}", table::tree(input)));
                    accepted += usize::from(result.is_ok());
                }
            }
            assert!(accepted > 5, "only {accepted} inputs were sentences");
        }
    };
}

agree!(operators ["1", "0", "/", "-", "(", ")", "<"] up to 4 {
    token N = "[0-9]";
    precedence { nonassoc "<"; left "-"; left "/"; prefix "-"; }
    e: i32
        -> a:e "/" b:e {? a.checked_div(b).ok_or("by zero") }
        |  a:e op:("-" | "<") b:e { state.push(format!("{op} {span:?}")); a - b }
        |  "-" a:e { -a }
        |  "(" e ")"
        |  n:N {? n.parse::<i32>() };
});

agree!(rewrites ["k", "x", ",", "[", "]"] up to 5 {
    #![rewrite]
    s: String -> a:a "," "x" { a } | b:b "," "k"* ","? { b } | l:list { format!("{l:?}") };
    a: String -> "k" { state.push("a".into()); format!("{span:?}") };
    b: String -> "k" { state.push("b".into()); format!("{span:?}") };
    list: Vec<ll1::Span> -> mut l:list i:@("x" | "[" "]") { l.push(i.span); l } | "x" { vec![span] };
});

agree!(guards_greed_and_soft_keywords ["if", "else", "n", "=", "'"] up to 5 {
    token NAME = "[a-z]+";
    token STRING = "'[^']*'";
    soft "else";
    #[greedy]
    s: String
        -> "if" a:s b:("else" s)? { format!("{a} {b:?}") }
        |  &(NAME "=") n:NAME "=" { state.push(n.into()); String::new() }
        |  n:(NAME | STRING) { n.into() };
});

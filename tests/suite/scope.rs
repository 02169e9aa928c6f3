//! Items beside the macro, whatever their names, and a scope without a prelude.

#[allow(dead_code, non_upper_case_globals, non_camel_case_types)]
mod crowded {
    const input: u8 = 1;
    const p: u8 = 2;
    static state: u8 = 3;
    const span: u8 = 4;
    const at: () = ();
    const bytes: () = ();
    const entry: () = ();
    const value: () = ();
    const tokens: () = ();
    const source: () = ();
    const token: () = ();
    const rest: () = ();
    const action: () = ();
    struct start;
    struct str;
    struct usize;
    struct u16;
    struct Actions;

    /// Would hide the parser's own methods, were it in scope there.
    trait Everything: Sized {
        fn peek(self) {}
        fn expect(self) {}
    }
    impl<T> Everything for T {}

    fn nothing_more(_: &core::primitive::str, _: &core::primitive::str) -> core::primitive::usize {
        0
    }

    both!(built_in_lexer {
        #![state(u8)]
        token N = "[0-9]+" with nothing_more;
        s: core::primitive::u8 -> sum;
        sum: u8 -> all:N* {? *state += input + p; u8::try_from(all.len() + span.end) };
    } {
        let mut total = 0;
        assert_eq!((parse("1 22", &mut total).unwrap(), total), (6, 3));
    });

    both!(own_lexer { #![tokens(char)] token A: char = c @ 'a' => c; s: u8 -> A { state }; } {
        assert_eq!(parse([('a', 0..1)]).unwrap(), 3);
        assert!(tree("a", [('a', 0..1)]).errors().is_empty());
    });
}

#[no_implicit_prelude]
mod bare {
    macro_rules! parsers {
        ($($backend:ident)*) => {$(
            pub mod $backend {
                ::ll1::ll1_grammar! {
                    #![backend($backend)] #![state(u8)] #![rewrite] #![allow(lost_input)]
                    token N = "[0-9]+";
                    s: usize -> a:@N ** "," b:tail? {? *state += 1; ::core::result::Result::Ok(a.len() + b.unwrap_or(0)) };
                    tail: usize -> &("!" "!") "!" "!" { 9 } | "!" n:tail { n + 1 } | "." { 0 };
                }
                pub mod own_lexer {
                    ::ll1::ll1_grammar! { #![backend($backend)] #![tokens(u8)] token A = 1; s -> A; }
                }
            }
        )*};
    }
    parsers!(recursive table);
}

#[test]
fn no_prelude_is_needed() {
    assert_eq!(bare::recursive::parse("1, 2 ! .", &mut 0).unwrap(), 3);
    assert_eq!(bare::table::parse("1, 2 ! .", &mut 0).unwrap(), 3);
    assert!(bare::recursive::own_lexer::parse("a", [(1, 0..1)]).is_ok());
    assert!(bare::table::own_lexer::parse("a", [(1, 0..1)]).is_ok());
}

/// A state that borrows both the input and something shorter.
struct Seen<'list, 'input>(&'list mut Vec<&'input str>);

both!(a_state_with_two_lifetimes {
    #![state(Seen<'_, 'input>)]
    s -> word:"w" { state.0.push(word) };
} {
    let mut words = Vec::new();
    parse("w", &mut Seen(&mut words)).unwrap();
    assert_eq!(words, ["w"]);
});

both!(two_spellings_of_one_letter { s -> "\u{e9}" "e\u{301}"; } {
    let tree = parse("\u{e9} e\u{301}").unwrap();
    let kinds = tree.root().children().filter(|leaf| !leaf.is_trivia()).map(|leaf| leaf.kind());
    assert!(kinds.eq([SyntaxKind::É_KW, SyntaxKind::É_KW_2]));
});

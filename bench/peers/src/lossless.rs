//! The code that a lelwel parser needs around it, which is the same for every grammar.

/// Defines `tree` and `outline` beside a generated lelwel parser and its `Token`.
macro_rules! lelwel_driver {
    () => {
        impl<'a> ParserCallbacks<'a> for Parser<'a> {
            type Diagnostic = (Span, String);
            type Context = ();

            fn create_tokens(
                (): &mut (),
                input: &'a str,
                errors: &mut Vec<(Span, String)>,
            ) -> (Vec<Token>, Vec<Span>) {
                let lexer = <Token as logos::Logos>::lexer(input).spanned();
                let classify = |(token, span): (Result<Token, ()>, Span)| {
                    let token = token.unwrap_or_else(|()| {
                        errors.push((span.clone(), "no token starts here".to_owned()));
                        Token::Error
                    });
                    (token, span)
                };
                lexer.map(classify).unzip()
            }

            fn create_diagnostic(&self, span: Span, message: String) -> (Span, String) {
                (span, message)
            }
        }

        /// The lossless tree of `input`, and the errors met on the way.
        pub fn tree(input: &str) -> (Cst<'_>, Vec<(Span, String)>) {
            let mut errors = Vec::new();
            let tree = Parser::new(input, &mut errors).parse(&mut errors);
            (tree, errors)
        }

        /// The outline of a result of [`tree`], unless it has errors.
        pub fn outline(
            (tree, errors): (Cst<'_>, Vec<(Span, String)>),
        ) -> Option<$crate::outline::Outline> {
            use $crate::outline::{Outline, Shape};
            let shape = |node| match tree.get(node) {
                Node::Rule(rule, _) => Shape::Rule(format!("{rule:?}"), tree.children(node)),
                Node::Token(token, _) if Parser::is_skipped(token) => {
                    Shape::Trivia(tree.span(node))
                }
                Node::Token(..) => Shape::Token(tree.span(node)),
            };
            errors.is_empty().then(|| Outline::of(NodeRef::ROOT, shape))
        }
    };
}

pub(crate) use lelwel_driver;

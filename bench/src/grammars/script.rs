//! The scripting language for ll1.

macro_rules! script {
    ($backend:ident) => {
        ll1::ll1_grammar! {
            #![backend($backend)]

            skip r"[ \t\r\n]+";
            skip r"//[^\n]*";
            skip r"/\*([^*]|\*+[^*/])*\*+/";
            token NAME "a name" = r"[A-Za-z_][A-Za-z0-9_]*";
            token NUMBER "a number" = r"[0-9]+(\.[0-9]+)?";
            token STRING "a string" = r#""([^"\\\n]|\\["\\nt])*""#;

            precedence {
                left "or";
                left "and";
                left "==" "!=" "<" "<=" ">" ">=";
                left "|";
                left "&";
                left "<<" ">>";
                left "+" "-";
                left "*" "/" "%";
                prefix "-" "not";
                right "**";
                postfix "(" "[" ".";
            }

            program: Block<'input> -> stmt*;
            block: Block<'input> -> "{" stmt* "}";

            stmt: Stmt<'input>
                -> "let" name:NAME "=" value:expr ";" { Stmt::Let(name, value) }
                |  "const" name:NAME "=" value:expr ";" { Stmt::Const(name, value) }
                |  "fn" name:NAME "(" parameters:NAME ** "," ")" body:block
                   { Stmt::Function(name, parameters, body) }
                |  "struct" name:NAME "{" fields:NAME ** "," "}" { Stmt::Struct(name, fields) }
                |  "import" path:NAME ++ "." alias:("as" NAME)? ";" { Stmt::Import(path, alias) }
                |  "return" value:expr? ";" { Stmt::Return(value) }
                |  "break" ";" { Stmt::Break }
                |  "continue" ";" { Stmt::Continue }
                |  "throw" value:expr ";" { Stmt::Throw(value) }
                |  "if" test:expr body:block others:("elif" expr block)* otherwise:("else" block)?
                   { Stmt::If((test, body), others, otherwise) }
                |  "while" test:expr body:block { Stmt::While(test, body) }
                |  "for" name:NAME "in" items:expr body:block { Stmt::For(name, items, body) }
                |  "try" body:block "catch" name:NAME handler:block
                   { Stmt::Try(body, name, handler) }
                |  first:expr value:("=" expr)? ";" { Stmt::simple(first, value) };

            expr: Expr<'input>
                -> a:expr "or" b:expr { Expr::binary(a, BinaryOp::Or, b) }
                |  a:expr "and" b:expr { Expr::binary(a, BinaryOp::And, b) }
                |  a:expr "==" b:expr { Expr::binary(a, BinaryOp::Equal, b) }
                |  a:expr "!=" b:expr { Expr::binary(a, BinaryOp::NotEqual, b) }
                |  a:expr "<" b:expr { Expr::binary(a, BinaryOp::Less, b) }
                |  a:expr "<=" b:expr { Expr::binary(a, BinaryOp::LessEqual, b) }
                |  a:expr ">" b:expr { Expr::binary(a, BinaryOp::Greater, b) }
                |  a:expr ">=" b:expr { Expr::binary(a, BinaryOp::GreaterEqual, b) }
                |  a:expr "|" b:expr { Expr::binary(a, BinaryOp::BitOr, b) }
                |  a:expr "&" b:expr { Expr::binary(a, BinaryOp::BitAnd, b) }
                |  a:expr "<<" b:expr { Expr::binary(a, BinaryOp::ShiftLeft, b) }
                |  a:expr ">>" b:expr { Expr::binary(a, BinaryOp::ShiftRight, b) }
                |  a:expr "+" b:expr { Expr::binary(a, BinaryOp::Add, b) }
                |  a:expr "-" b:expr { Expr::binary(a, BinaryOp::Subtract, b) }
                |  a:expr "*" b:expr { Expr::binary(a, BinaryOp::Multiply, b) }
                |  a:expr "/" b:expr { Expr::binary(a, BinaryOp::Divide, b) }
                |  a:expr "%" b:expr { Expr::binary(a, BinaryOp::Remainder, b) }
                |  a:expr "**" b:expr { Expr::binary(a, BinaryOp::Power, b) }
                |  "-" a:expr { Expr::Unary(UnaryOp::Negate, Box::new(a)) }
                |  "not" a:expr { Expr::Unary(UnaryOp::Not, Box::new(a)) }
                |  a:expr "(" arguments:expr ** "," ")" { Expr::Call(Box::new(a), arguments) }
                |  a:expr "[" index:expr "]" { Expr::Index(Box::new(a), Box::new(index)) }
                |  a:expr "." name:NAME { Expr::Field(Box::new(a), name) }
                |  "(" expr ")"
                |  "[" items:expr ** "," "]" { Expr::List(items) }
                |  name:NAME { Expr::Name(name) }
                |  text:NUMBER { Expr::Number(text) }
                |  text:STRING { Expr::String(text) }
                |  "null" { Expr::Null }
                |  "true" { Expr::Bool(true) }
                |  "false" { Expr::Bool(false) };
        }
    };
}

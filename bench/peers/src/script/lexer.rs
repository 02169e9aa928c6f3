//! The logos lexer.

use crate::cursor::Sentinels;

/// Defines `Token`, with blanks and comments either skipped or kept for lelwel.
macro_rules! tokens {
    ($(#[$skip:meta])* { $($trivia:tt)* }) => {
        /// A token of the scripting language.
        #[derive(logos::Logos, Clone, Copy, Debug, PartialEq)]
        $(#[$skip])*
        pub enum Token {
            #[token("and")] And, #[token("as")] As, #[token("break")] Break,
            #[token("catch")] Catch, #[token("const")] Const, #[token("continue")] Continue,
            #[token("elif")] Elif, #[token("else")] Else, #[token("false")] False,
            #[token("fn")] Fn, #[token("for")] For, #[token("if")] If,
            #[token("import")] Import, #[token("in")] In, #[token("let")] Let,
            #[token("not")] Not, #[token("null")] Null, #[token("or")] Or,
            #[token("return")] Return, #[token("struct")] Struct, #[token("throw")] Throw,
            #[token("true")] True, #[token("try")] Try, #[token("while")] While,
            #[token("{")] OpenBrace, #[token("}")] CloseBrace, #[token("[")] OpenBracket,
            #[token("]")] CloseBracket, #[token("(")] OpenParen, #[token(")")] CloseParen,
            #[token(",")] Comma, #[token(";")] Semicolon, #[token(".")] Dot,
            #[token("=")] Assign, #[token("==")] Equal, #[token("!=")] NotEqual,
            #[token("<")] Less, #[token("<=")] LessEqual, #[token(">")] Greater,
            #[token(">=")] GreaterEqual, #[token("|")] Pipe, #[token("&")] Ampersand,
            #[token("<<")] ShiftLeft, #[token(">>")] ShiftRight, #[token("+")] Plus,
            #[token("-")] Minus, #[token("*")] Star, #[token("/")] Slash, #[token("%")] Percent,
            #[token("**")] StarStar,
            #[regex(r"[A-Za-z_][A-Za-z0-9_]*")] Name,
            #[regex(r"[0-9]+(\.[0-9]+)?")] Number,
            #[regex(r#""([^"\\\n]|\\["\\nt])*""#)] String,
            #[allow(clippy::upper_case_acronyms)] EOF,
            Error,
            $($trivia)*
        }
    };
}

pub(super) use tokens;

tokens!(
    #[logos(skip r"[ \t\r\n]+")]
    #[logos(skip(r"//[^\n]*", allow_greedy = true))]
    #[logos(skip r"/\*([^*]|\*+[^*/])*\*+/")]
    {}
);

impl Sentinels for Token {
    const END: Self = Token::EOF;
    const INVALID: Self = Token::Error;
}

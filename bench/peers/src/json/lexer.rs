//! The logos lexer.

use crate::cursor::Sentinels;

/// Defines `Token`. lelwel needs blanks as tokens, while the others are faster skipping them.
macro_rules! tokens {
    ($(#[$skip:meta])* { $($trivia:tt)* }) => {
        /// A JSON token. lelwel dictates the names `EOF` and `Error`.
        #[derive(logos::Logos, Clone, Copy, Debug, PartialEq)]
        $(#[$skip])*
        pub enum Token {
            #[token("{")] OpenBrace,
            #[token("}")] CloseBrace,
            #[token("[")] OpenBracket,
            #[token("]")] CloseBracket,
            #[token(":")] Colon,
            #[token(",")] Comma,
            #[token("null")] Null,
            #[token("true")] True,
            #[token("false")] False,
            #[regex(r"-?(0|[1-9][0-9]*)(\.[0-9]+)?([eE][+-]?[0-9]+)?")] Number,
            #[regex(r#""([^"\\\x00-\x1F]|\\["\\/bfnrt]|\\u[0-9a-fA-F]{4})*""#)] String,
            #[allow(clippy::upper_case_acronyms)] EOF,
            Error,
            $($trivia)*
        }
    };
}

pub(super) use tokens;

tokens!(
    #[logos(skip r"[ \t\r\n]+")]
    {}
);

impl Sentinels for Token {
    const END: Self = Token::EOF;
    const INVALID: Self = Token::Error;
}

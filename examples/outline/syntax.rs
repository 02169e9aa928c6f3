//! The parser, over the tokens of another lexer.

#[path = "lexer.rs"]
mod lexer;

use lexer::Token;
pub use lexer::Tokens;

/// What a key stands for.
pub enum Value<'a> {
    Integer(i64),
    Text(&'a str),
    List(Vec<Self>),
    Section(Vec<Entry<'a>>),
}

/// A key and its value.
pub type Entry<'a> = (&'a str, Value<'a>);

ll1::ll1_grammar! {
    #![tokens(Token<'input>)]

    token ":" = Token::Colon;
    token "," = Token::Comma;
    token "[" = Token::Open;
    token "]" = Token::Close;
    token WORD "a word": &'input str = Token::Word(word) => word;
    token QUOTED "a string": &'input str = Token::Quoted(text) => text;
    token INTEGER "a number": i64 = Token::Integer(number) => number;
    token NEWLINE "a line break" = Token::Newline;
    token INDENT "an indented block" = Token::Indent;
    token DEDENT "end of block" = Token::Dedent;

    document: Vec<Entry<'input>> -> entry*;

    entry: Entry<'input> -> key:WORD ":" body:body { (key, body) };

    body: Value<'input>
        -> value:value NEWLINE { value }
        |  NEWLINE INDENT entries:entry+ DEDENT { Value::Section(entries) };

    value: Value<'input>
        -> number:INTEGER { Value::Integer(number) }
        |  text:(WORD | QUOTED) { Value::Text(text) }
        |  "[" items:value **? "," "]" { Value::List(items) };
}

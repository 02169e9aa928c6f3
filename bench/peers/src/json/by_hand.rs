//! logos, and recursive descent written by hand. It has no depth limit.

use super::{Value, lexer::Token};
use crate::Unexpected;

type Cursor<'a> = crate::cursor::Cursor<'a, Token>;

/// Accepts or rejects `input`.
pub fn check(input: &str) -> Result<(), Unexpected> {
    Cursor::parse(input, skip_value)
}

/// The value that `input` spells.
pub fn build(input: &str) -> Result<Value<'_>, Unexpected> {
    Cursor::parse(input, value)
}

fn skip_value(cursor: &mut Cursor<'_>) -> Result<(), Unexpected> {
    match cursor.token {
        Token::Null | Token::True | Token::False | Token::Number | Token::String => {
            cursor.advance();
            Ok(())
        }
        Token::OpenBracket => {
            cursor.advance();
            cursor.separated(Token::Comma, Token::CloseBracket, skip_value)
        }
        Token::OpenBrace => {
            cursor.advance();
            cursor.separated(Token::Comma, Token::CloseBrace, |cursor| {
                key(cursor)?;
                skip_value(cursor)
            })
        }
        _ => Err(cursor.unexpected()),
    }
}

fn value<'a>(cursor: &mut Cursor<'a>) -> Result<Value<'a>, Unexpected> {
    Ok(match cursor.token {
        Token::Null => {
            cursor.advance();
            Value::Null
        }
        token @ (Token::True | Token::False) => {
            cursor.advance();
            Value::Bool(token == Token::True)
        }
        Token::Number => Value::Number(cursor.advance()),
        Token::String => Value::String(cursor.advance()),
        Token::OpenBracket => {
            cursor.advance();
            Value::Array(cursor.list(Token::Comma, Token::CloseBracket, value)?)
        }
        Token::OpenBrace => {
            cursor.advance();
            let member = |cursor: &mut Cursor<'a>| Ok((key(cursor)?, value(cursor)?));
            Value::Object(cursor.list(Token::Comma, Token::CloseBrace, member)?)
        }
        _ => return Err(cursor.unexpected()),
    })
}

#[inline]
fn key<'a>(cursor: &mut Cursor<'a>) -> Result<&'a str, Unexpected> {
    let key = cursor.expect(Token::String)?;
    cursor.expect(Token::Colon)?;
    Ok(key)
}

//! winnow, tuned as its documentation advises: dispatch on one character, and a cheap error type.

use winnow::ascii::{digit1, multispace0};
use winnow::combinator::{
    alt, delimited, dispatch, empty, fail, opt, peek, separated, separated_pair, terminated,
};
use winnow::error::{EmptyError, ParseError};
use winnow::prelude::*;
use winnow::stream::{Accumulate, AsChar};
use winnow::token::{any, one_of, take_till, take_while};

use super::Value;

type Parsed<T> = Result<T, EmptyError>;

/// Accepts or rejects `input`.
pub fn check(input: &str) -> Result<(), ParseError<&str, EmptyError>> {
    delimited(multispace0, skip_value, multispace0).parse(input)
}

/// The value that `input` spells.
pub fn build(input: &str) -> Result<Value<'_>, ParseError<&str, EmptyError>> {
    delimited(multispace0, value, multispace0).parse(input)
}

fn skip_value(input: &mut &str) -> Parsed<()> {
    dispatch!(peek(any);
        '"' => string.void(),
        '-' | '0'..='9' => number.void(),
        '[' => list('[', skip_value, ']'),
        '{' => list('{', member(skip_value), '}'),
        _ => alt(("null", "true", "false")).void(),
    )
    .parse_next(input)
}

fn value<'a>(input: &mut &'a str) -> Parsed<Value<'a>> {
    dispatch!(peek(any);
        '"' => string.map(Value::String),
        '-' | '0'..='9' => number.map(Value::Number),
        '[' => list('[', value, ']').map(Value::Array),
        '{' => list('{', member(value), '}').map(Value::Object),
        'n' => "null".map(|_| Value::Null),
        't' => "true".map(|_| Value::Bool(true)),
        'f' => "false".map(|_| Value::Bool(false)),
        _ => fail,
    )
    .parse_next(input)
}

fn list<'a, T, Items: Accumulate<T>>(
    open: char,
    item: impl Parser<&'a str, T, EmptyError>,
    close: char,
) -> impl Parser<&'a str, Items, EmptyError> {
    let items = separated(0.., terminated(item, multispace0), (',', multispace0));
    delimited((open, multispace0), items, close)
}

fn member<'a, T>(
    value: impl Parser<&'a str, T, EmptyError>,
) -> impl Parser<&'a str, (&'a str, T), EmptyError> {
    separated_pair(string, (multispace0, ':', multispace0), value)
}

fn string<'a>(input: &mut &'a str) -> Parsed<&'a str> {
    ('"', string_rest).take().parse_next(input)
}

fn string_rest(input: &mut &str) -> Parsed<()> {
    loop {
        take_till(0.., ('"', '\\', '\0'..='\x1F')).parse_next(input)?;
        match any.parse_next(input)? {
            '"' => return Ok(()),
            '\\' => escape(input)?,
            _ => return Err(EmptyError),
        }
    }
}

fn escape(input: &mut &str) -> Parsed<()> {
    dispatch!(any;
        '"' | '\\' | '/' | 'b' | 'f' | 'n' | 'r' | 't' => empty,
        'u' => take_while(4, AsChar::is_hex_digit).void(),
        _ => fail,
    )
    .parse_next(input)
}

fn number<'a>(input: &mut &'a str) -> Parsed<&'a str> {
    let integer = alt(('0'.void(), digit1.void()));
    let exponent = (one_of(['e', 'E']), opt(one_of(['+', '-'])), digit1);
    (opt('-'), integer, opt(('.', digit1)), opt(exponent)).take().parse_next(input)
}

//! pest.

use pest::Parser;
use pest::error::Error;
use pest::iterators::{Pair, Pairs};

use super::Value;

#[derive(pest_derive::Parser)]
#[grammar = "json/grammar.pest"]
struct Json;

/// Accepts or rejects `input`. pest always records its pairs.
pub fn check(input: &str) -> Result<Pairs<'_, Rule>, Error<Rule>> {
    Json::parse(Rule::json, input)
}

/// The value that `input` spells.
pub fn build(input: &str) -> Result<Value<'_>, Error<Rule>> {
    Ok(value(check(input)?.next().expect("`json` holds a value")))
}

fn value(pair: Pair<'_, Rule>) -> Value<'_> {
    match pair.as_rule() {
        Rule::null => Value::Null,
        Rule::yes => Value::Bool(true),
        Rule::no => Value::Bool(false),
        Rule::number => Value::Number(pair.as_str()),
        Rule::string => Value::String(pair.as_str()),
        Rule::array => Value::Array(pair.into_inner().map(value).collect()),
        Rule::object => {
            let mut parts = pair.into_inner();
            let mut members = Vec::with_capacity(parts.len() / 2);
            while let (Some(key), Some(pair)) = (parts.next(), parts.next()) {
                members.push((key.as_str(), value(pair)));
            }
            Value::Object(members)
        }
        rule => unreachable!("{rule:?} is no alternative of `value`"),
    }
}

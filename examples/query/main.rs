//! A query language with soft keywords, keywords in any case, and string interpolation.
//!
//! `cargo run --example query -- 'SELECT "${order}: ${name}" FROM planets ORDER BY moons DESC'`

mod syntax;

use std::cmp::Ordering;
use std::fmt;
use std::process::ExitCode;

use syntax::{Expr, Operator, Query};

/// The one table. Its columns are `order`, `name` and `moons`.
const PLANETS: [Planet; 4] = [(1, "Mercury", 0), (2, "Venus", 0), (3, "Earth", 1), (4, "Mars", 2)];

type Planet = (u8, &'static str, u8);

#[derive(PartialEq, PartialOrd)]
enum Value {
    Bool(bool),
    Number(f64),
    Text(String),
}

fn main() -> ExitCode {
    let words: Vec<_> = std::env::args_os().skip(1).collect();
    let [source] = &words[..] else {
        eprintln!("usage: query 'SELECT name FROM planets WHERE moons > 0'");
        return ExitCode::from(2);
    };
    let source = source.to_string_lossy();
    match syntax::parse(&source).map(|query| run(&query)) {
        Ok(Ok(lines)) => {
            lines.iter().for_each(|line| println!("{line}"));
            return ExitCode::SUCCESS;
        }
        Ok(Err(message)) => eprintln!("error: {message}"),
        Err(error) => eprint!("{}", error.render("query", &source)),
    }
    ExitCode::FAILURE
}

/// One line for each row that `query` selects.
fn run(query: &Query<'_>) -> Result<Vec<String>, String> {
    if !query.table.eq_ignore_ascii_case("planets") {
        return Err(format!("no table is called `{}`; try `planets`", query.table));
    }
    let mut rows = Vec::new();
    for planet in &PLANETS {
        if query.filter.as_ref().map_or(Ok(true), |filter| holds(filter, planet))? {
            let key = query.order.as_ref().map(|key| evaluate(&key.by, planet)).transpose()?;
            rows.push((key, join(&query.columns, planet, "\t")?));
        }
    }
    let is_descending = query.order.as_ref().is_some_and(|key| key.is_descending);
    rows.sort_by(|(a, _), (b, _)| {
        let order = a.partial_cmp(b).unwrap_or(Ordering::Equal);
        if is_descending { order.reverse() } else { order }
    });
    Ok(rows.into_iter().map(|(_, line)| line).take(query.limit.unwrap_or(usize::MAX)).collect())
}

fn evaluate(expr: &Expr<'_>, planet: &Planet) -> Result<Value, String> {
    Ok(match expr {
        Expr::Number(number) => Value::Number(*number),
        Expr::Text(text) => Value::Text((*text).to_owned()),
        Expr::Column(name) => match name.to_lowercase().as_str() {
            "order" => Value::Number(planet.0.into()),
            "name" => Value::Text(planet.1.to_owned()),
            "moons" => Value::Number(planet.2.into()),
            _ => return Err(format!("no column is called `{name}`")),
        },
        Expr::Not(operand) => Value::Bool(!holds(operand, planet)?),
        Expr::Join(pieces) => Value::Text(join(pieces, planet, "")?),
        Expr::Chain(first, rest) => {
            rest.iter().try_fold(evaluate(first, planet)?, |left, (operator, right)| {
                apply(*operator, left, evaluate(right, planet)?)
            })?
        }
    })
}

fn holds(condition: &Expr<'_>, planet: &Planet) -> Result<bool, String> {
    match evaluate(condition, planet)? {
        Value::Bool(holds) => Ok(holds),
        other => Err(format!("`{other}` is neither true nor false")),
    }
}

fn join(exprs: &[Expr<'_>], planet: &Planet, separator: &str) -> Result<String, String> {
    let mut texts = Vec::new();
    for expr in exprs {
        texts.push(evaluate(expr, planet)?.to_string());
    }
    Ok(texts.join(separator))
}

fn apply(operator: Operator, left: Value, right: Value) -> Result<Value, String> {
    use Value::{Bool, Number};
    Ok(match (operator, left, right) {
        (Operator::Or, Bool(a), Bool(b)) => Bool(a || b),
        (Operator::And, Bool(a), Bool(b)) => Bool(a && b),
        (Operator::Compare(test), a, b) => Bool(a.partial_cmp(&b).is_some_and(test)),
        (Operator::Add, Number(a), Number(b)) => Number(a + b),
        (Operator::Subtract, Number(a), Number(b)) => Number(a - b),
        (Operator::Multiply, Number(a), Number(b)) => Number(a * b),
        (Operator::Divide, Number(_), Number(0.0)) => return Err("division by zero".to_owned()),
        (Operator::Divide, Number(a), Number(b)) => Number(a / b),
        (_, a, b) => return Err(format!("`{a}` and `{b}` do not suit their operator")),
    })
}

impl fmt::Display for Value {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Bool(value) => value.fmt(f),
            Self::Number(value) => value.fmt(f),
            Self::Text(value) => value.fmt(f),
        }
    }
}

//! The parser, and what it builds.

use std::cmp::Ordering;

ll1::ll1_grammar!(file = "examples/query/query.ll1");

/// A whole `SELECT`.
pub struct Query<'a> {
    pub columns: Vec<Expr<'a>>,
    pub table: &'a str,
    pub filter: Option<Expr<'a>>,
    pub order: Option<Key<'a>>,
    pub limit: Option<usize>,
}

/// What `ORDER BY` sorts on.
pub struct Key<'a> {
    pub by: Expr<'a>,
    pub is_descending: bool,
}

/// An expression over one row.
pub enum Expr<'a> {
    Number(f64),
    Text(&'a str),
    Column(&'a str),
    Not(Box<Self>),
    /// The pieces of a string.
    Join(Vec<Self>),
    /// Operators applied from left to right. The parser takes `1 + 1 + …` at any length, and as
    /// nested boxes that would overflow the stack when it is evaluated or dropped.
    Chain(Box<Self>, Vec<(Operator, Self)>),
}

/// An operator between two expressions.
#[derive(Clone, Copy)]
pub enum Operator {
    Or,
    And,
    Compare(fn(Ordering) -> bool),
    Add,
    Subtract,
    Multiply,
    Divide,
}

impl Expr<'_> {
    fn then(mut self, operator: Operator, right: Self) -> Self {
        match &mut self {
            Self::Chain(_, rest) => rest.push((operator, right)),
            _ => return Self::Chain(Box::new(self), vec![(operator, right)]),
        }
        self
    }
}

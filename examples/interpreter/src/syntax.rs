//! The generated parser, and the typed syntax tree that it builds.

use ll1_runtime::Spanned;

include!(concat!(env!("OUT_DIR"), "/script.rs"));

/// A name, with its place for errors at run time.
pub type Name<'a> = Spanned<&'a str>;
pub type Block<'a> = Vec<Statement<'a>>;

pub enum Item<'a> {
    Function(&'a str, Function<'a>),
    Statement(Statement<'a>),
}

pub struct Function<'a> {
    pub parameters: Vec<&'a str>,
    pub body: Block<'a>,
}

pub enum Statement<'a> {
    Let(&'a str, Expr<'a>),
    Assign(Name<'a>, Expr<'a>),
    If(Arm<'a>, Block<'a>),
    While(Arm<'a>),
    Return(Expr<'a>),
    Print(Expr<'a>),
    Evaluate(Expr<'a>),
}

/// A block that runs if its condition holds.
pub struct Arm<'a> {
    pub condition: Expr<'a>,
    pub body: Block<'a>,
}

pub enum Expr<'a> {
    Number(i64),
    Variable(Name<'a>),
    Call(Name<'a>, Vec<Self>),
    /// Operators applied from left to right. As a list, a sum of any length is no deep tree.
    Chain(Box<Self>, Vec<(Spanned<Operator>, Self)>),
}

#[derive(Clone, Copy)]
pub enum Operator {
    Compare(fn(&i64, &i64) -> bool),
    Add,
    Subtract,
    Multiply,
    Divide,
    Remainder,
}

impl Expr<'_> {
    fn then(self, operator: Spanned<Operator>, right: Self) -> Self {
        let (first, mut rest) = match self {
            Self::Chain(first, rest) => (first, rest),
            first => (Box::new(first), Vec::new()),
        };
        rest.push((operator, right));
        Self::Chain(first, rest)
    }
}

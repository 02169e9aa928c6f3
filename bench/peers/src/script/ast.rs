//! The typed tree, which borrows its names and literals from the input.

/// A program, or the statements between braces.
pub type Block<'a> = Vec<Stmt<'a>>;

/// A statement.
#[derive(Debug, PartialEq)]
pub enum Stmt<'a> {
    Let(&'a str, Expr<'a>),
    Const(&'a str, Expr<'a>),
    /// The name, the parameters and the body.
    Function(&'a str, Vec<&'a str>, Block<'a>),
    /// The name and the fields.
    Struct(&'a str, Vec<&'a str>),
    /// The path and the name after `as`.
    Import(Vec<&'a str>, Option<&'a str>),
    Return(Option<Expr<'a>>),
    Break,
    Continue,
    Throw(Expr<'a>),
    /// The first branch, those after `elif`, and the block after `else`.
    If(Branch<'a>, Vec<Branch<'a>>, Option<Block<'a>>),
    While(Expr<'a>, Block<'a>),
    For(&'a str, Expr<'a>, Block<'a>),
    /// The body, the name after `catch`, and the handler.
    Try(Block<'a>, &'a str, Block<'a>),
    Assign(Expr<'a>, Expr<'a>),
    Expr(Expr<'a>),
}

/// A condition, and what runs when it holds.
pub type Branch<'a> = (Expr<'a>, Block<'a>);

/// An expression. Strings keep their quotes and escapes.
#[derive(Debug, PartialEq)]
pub enum Expr<'a> {
    Null,
    Bool(bool),
    Number(&'a str),
    String(&'a str),
    Name(&'a str),
    List(Vec<Expr<'a>>),
    Unary(UnaryOp, Box<Expr<'a>>),
    Binary(Box<Expr<'a>>, BinaryOp, Box<Expr<'a>>),
    Call(Box<Expr<'a>>, Vec<Expr<'a>>),
    Index(Box<Expr<'a>>, Box<Expr<'a>>),
    Field(Box<Expr<'a>>, &'a str),
}

/// An operator before its operand.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum UnaryOp {
    Negate,
    Not,
}

/// An operator between its operands.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum BinaryOp {
    Or,
    And,
    Equal,
    NotEqual,
    Less,
    LessEqual,
    Greater,
    GreaterEqual,
    BitOr,
    BitAnd,
    ShiftLeft,
    ShiftRight,
    Add,
    Subtract,
    Multiply,
    Divide,
    Remainder,
    Power,
}

impl<'a> Stmt<'a> {
    /// `first = value;`, or `first;` when there is no value.
    #[inline]
    pub fn simple(first: Expr<'a>, value: Option<Expr<'a>>) -> Self {
        match value {
            Some(value) => Stmt::Assign(first, value),
            None => Stmt::Expr(first),
        }
    }
}

impl Expr<'_> {
    /// `left op right`.
    #[inline]
    pub fn binary(left: Self, op: BinaryOp, right: Self) -> Self {
        Expr::Binary(Box::new(left), op, Box::new(right))
    }
}

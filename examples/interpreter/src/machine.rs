//! Runs a program by walking its syntax tree.

use std::collections::HashMap;

use ll1_runtime::{Span, Spanned};

use crate::syntax::{Arm, Expr, Function, Item, Name, Operator, Statement};

/// How deeply blocks and expressions may nest at a call, those of its callers included.
const MAX_DEPTH: usize = 1_000;

/// Why a block ends early.
enum Exit {
    Return(i64),
    Failure(Spanned<String>),
}

struct Machine<'p, 'a> {
    functions: HashMap<&'a str, &'p Function<'a>>,
    /// The variables of the running function, innermost last.
    variables: Vec<(&'a str, i64)>,
    depth: usize,
    print: &'p mut dyn FnMut(i64),
}

/// Runs the statements of `program` until they end, return or fail.
pub fn run(program: &[Item<'_>], print: &mut dyn FnMut(i64)) -> Result<(), Spanned<String>> {
    let (mut functions, mut statements) = (HashMap::new(), Vec::new());
    for item in program {
        match item {
            Item::Function(name, function) => functions.extend([(*name, function)]),
            Item::Statement(statement) => statements.push(statement),
        }
    }
    let mut machine = Machine { functions, variables: Vec::new(), depth: 0, print };
    match statements.into_iter().try_for_each(|statement| machine.execute(statement)) {
        Ok(()) | Err(Exit::Return(_)) => Ok(()),
        Err(Exit::Failure(message)) => Err(message),
    }
}

fn failure(span: Span, message: impl Into<String>) -> Exit {
    Exit::Failure(Spanned { value: message.into(), span })
}

impl<'a> Machine<'_, 'a> {
    fn block(&mut self, block: &[Statement<'a>]) -> Result<(), Exit> {
        let outer = self.variables.len();
        self.depth += 1;
        let result = block.iter().try_for_each(|statement| self.execute(statement));
        self.depth -= 1;
        self.variables.truncate(outer);
        result
    }

    fn execute(&mut self, statement: &Statement<'a>) -> Result<(), Exit> {
        match statement {
            Statement::Let(name, value) => {
                self.evaluate(value).map(|value| self.variables.push((name, value)))
            }
            Statement::Assign(name, value) => {
                let value = self.evaluate(value)?;
                self.variable(name).map(|variable| *variable = value)
            }
            Statement::If(arm, _) if self.take(arm)? => Ok(()),
            Statement::If(_, otherwise) => self.block(otherwise),
            Statement::While(arm) => {
                while self.take(arm)? {}
                Ok(())
            }
            Statement::Return(value) => Err(Exit::Return(self.evaluate(value)?)),
            Statement::Print(value) => self.evaluate(value).map(|value| (self.print)(value)),
            Statement::Evaluate(value) => self.evaluate(value).map(drop),
        }
    }

    /// Runs the body if the condition holds, and says whether it did.
    fn take(&mut self, arm: &Arm<'a>) -> Result<bool, Exit> {
        match self.evaluate(&arm.condition)? {
            0 => Ok(false),
            _ => self.block(&arm.body).map(|()| true),
        }
    }

    fn evaluate(&mut self, expr: &Expr<'a>) -> Result<i64, Exit> {
        self.depth += 1;
        let value = match expr {
            Expr::Number(number) => Ok(*number),
            Expr::Variable(name) => self.variable(name).copied(),
            Expr::Call(name, arguments) => self.call(name, arguments),
            Expr::Chain(first, rest) => self.chain(first, rest),
        };
        self.depth -= 1;
        value
    }

    fn chain(
        &mut self,
        first: &Expr<'a>,
        rest: &[(Spanned<Operator>, Expr<'a>)],
    ) -> Result<i64, Exit> {
        let mut left = self.evaluate(first)?;
        for (operator, right) in rest {
            left = apply(*operator, left, self.evaluate(right)?)?;
        }
        Ok(left)
    }

    fn variable(&mut self, name: &Name<'a>) -> Result<&mut i64, Exit> {
        let found = self.variables.iter_mut().rfind(|(known, _)| *known == name.value);
        let unknown = || failure(name.span, format!("no variable is called `{}`", name.value));
        found.map(|(_, value)| value).ok_or_else(unknown)
    }

    fn call(&mut self, name: &Name<'a>, arguments: &[Expr<'a>]) -> Result<i64, Exit> {
        let function = self.functions.get(name.value).copied();
        let Some(function) = function.filter(|f| f.parameters.len() == arguments.len()) else {
            let message = format!("no function `{}` takes these arguments", name.value);
            return Err(failure(name.span, message));
        };
        if self.depth > MAX_DEPTH {
            return Err(failure(name.span, "calls nest too deeply"));
        }
        let mut variables = Vec::new();
        for (parameter, argument) in function.parameters.iter().zip(arguments) {
            variables.push((*parameter, self.evaluate(argument)?));
        }
        let callers = std::mem::replace(&mut self.variables, variables);
        let result = self.block(&function.body);
        self.variables = callers;
        match result {
            Ok(()) => Ok(0),
            Err(Exit::Return(value)) => Ok(value),
            Err(failure) => Err(failure),
        }
    }
}

fn apply(operator: Spanned<Operator>, left: i64, right: i64) -> Result<i64, Exit> {
    let result = match operator.value {
        Operator::Compare(holds) => Some(holds(&left, &right).into()),
        Operator::Add => left.checked_add(right),
        Operator::Subtract => left.checked_sub(right),
        Operator::Multiply => left.checked_mul(right),
        Operator::Divide => left.checked_div(right),
        Operator::Remainder => left.checked_rem(right),
    };
    let message = if right == 0 { "division by zero" } else { "overflow" };
    result.ok_or_else(|| failure(operator.span, message))
}

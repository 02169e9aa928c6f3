//! Rules with a parameter, and their expansion by hand.

use super::{Alternative, Expr, Grammar, Rule, Token};

impl Grammar {
    /// What `caller` passes to `callee`, which has a parameter; `None` for its own parameter.
    pub(super) fn argument(&self, caller: usize, callee: usize) -> Option<Token> {
        let choices = &self.parameter.as_ref()?.1;
        let passes_on = self.rules[caller].has_parameter
            && (caller == callee || !(caller + callee).is_multiple_of(3));
        (!passes_on).then(|| choices[(caller + callee) % choices.len()])
    }

    /// A rule for each use, in a grammar that is printed as this one.
    pub(super) fn expanded(&self) -> Self {
        let (mut uses, mut rules) = (vec![(0, None)], Vec::new());
        while let Some(&(id, own)) = uses.get(rules.len()) {
            let mut alternatives = self.rules[id].alternatives.clone();
            let token = |token: &mut Token| {
                *token = own
                    .filter(|_| self.parameter.as_ref().is_some_and(|it| it.0 == *token))
                    .unwrap_or(*token)
            };
            let mut rule = |callee: &mut usize| {
                let used = (
                    *callee,
                    self.argument(id, *callee)
                        .or(own)
                        .filter(|_| self.rules[*callee].has_parameter),
                );
                uses.extend((!uses.contains(&used)).then_some(used));
                *callee = uses.iter().position(|other| *other == used).expect("it was added");
            };
            alternatives.iter_mut().for_each(|it| it.replace(&token, &mut rule));
            rules.push(Rule {
                alternatives,
                has_parameter: false,
                template: Some(id),
                ..self.rules[id].clone()
            });
        }
        Self { rules, written: Some(Box::new(self.clone())), parameter: None, ..self.clone() }
    }
}

impl Alternative {
    fn replace(&mut self, token: &dyn Fn(&mut Token), rule: &mut dyn FnMut(&mut usize)) {
        let levels = self.prec.iter_mut().flat_map(|prec| [&mut prec.left, &mut prec.right]);
        self.guard.tokens.iter_mut().chain(levels.flatten()).for_each(token);
        self.items.iter_mut().for_each(|item| item.expr.replace(token, rule));
    }
}

impl Expr {
    fn replace(&mut self, token: &dyn Fn(&mut Token), rule: &mut dyn FnMut(&mut usize)) {
        match self {
            Self::Token(own) => token(own),
            Self::Rule(own) => rule(own),
            Self::Group(alternatives) => {
                alternatives.iter_mut().for_each(|it| it.replace(token, rule))
            }
            Self::Optional(inner) | Self::Spanned(inner) => inner.replace(token, rule),
            Self::Repeat { item, separator, .. } => {
                item.replace(token, rule);
                separator.iter_mut().for_each(token);
            }
        }
    }
}

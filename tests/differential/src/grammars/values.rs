//! The types of values, so that every grammar gives Rust that compiles.

use super::{Action, Alternative, END, Expr, Grammar, NAME, NUM};

const TEXT: &str = "&str";
/// The widest tuple that can be shown.
const MAX_FIELDS: usize = 4;

impl Grammar {
    /// Whether `expr` has a value even when it is not bound.
    pub fn is_valued(&self, expr: &Expr) -> bool {
        match expr {
            Expr::Token(token) => matches!(*token, NAME | NUM),
            Expr::Rule(rule) => self.rules[*rule].ty.is_some(),
            Expr::Group(alternatives) => {
                alternatives.iter().flat_map(|a| &a.items).any(|item| self.is_valued(&item.expr))
            }
            Expr::Optional(item) | Expr::Repeat { item, .. } => self.is_valued(item),
            Expr::Spanned(_) => true,
        }
    }

    /// Whether a group's `alternative` is several literals, and so gives the text that they cover.
    pub fn gives_text(&self, alternative: &Alternative) -> bool {
        let mut is_text = alternative.items.len() > 1 && !self.is_external;
        alternative
            .visit(&mut |expr| is_text &= matches!(expr, Expr::Token(..NAME) | Expr::Group(_)));
        is_text
    }

    /// The places of the items whose values make up that of a group's `alternative`.
    pub fn fields(&self, alternative: &Alternative) -> Vec<usize> {
        let items = &alternative.items;
        (0..items.len()).filter(|&n| items.len() == 1 || self.is_valued(&items[n].expr)).collect()
    }

    /// The type that binding `expr` gives, if it can be bound.
    fn type_of(&self, expr: &Expr) -> Option<String> {
        match expr {
            Expr::Token(END) => None,
            Expr::Token(_) => Some(TEXT.to_owned()),
            Expr::Rule(rule) => self.rules[*rule].ty.map(String::from),
            Expr::Group(alternatives) => {
                let mut types = alternatives.iter().map(|inner| self.type_in_group(inner));
                types.next()?.filter(|first| types.all(|ty| ty.as_ref() == Some(first)))
            }
            Expr::Optional(inner) => Some(format!("Option<{}>", self.type_of(inner)?)),
            Expr::Spanned(inner) => Some(format!("Spanned<{}>", self.type_of(inner)?)),
            Expr::Repeat { item, .. } => Some(format!("Vec<{}>", self.type_of(item)?)),
        }
    }

    fn type_in_group(&self, alternative: &Alternative) -> Option<String> {
        if self.gives_text(alternative) {
            return Some(TEXT.to_owned());
        }
        let fields = self.fields(alternative).into_iter();
        let types = fields.map(|field| self.type_of(&alternative.items[field].expr));
        match &types.collect::<Option<Vec<_>>>()?[..] {
            [only] => Some(only.clone()),
            types => (types.len() <= MAX_FIELDS).then(|| format!("({})", types.join(","))),
        }
    }

    /// Adds the actions that the types need, and drops the bindings that they do not allow.
    pub fn make_well_typed(&mut self) {
        let known = self.clone();
        for rule in &mut self.rules {
            for alternative in &mut rule.alternatives {
                let valued = alternative.items.iter().filter(|item| known.is_valued(&item.expr));
                let types: Vec<_> = valued.map(|item| known.type_of(&item.expr)).collect();
                if !known.is_typed() {
                    alternative.action = None;
                } else if rule.ty.is_some_and(|ty| types != [Some(ty.to_owned())]) {
                    alternative.action.get_or_insert(Action::default());
                }
                for item in &mut alternative.items {
                    item.is_bound &=
                        alternative.action.is_some() && known.type_of(&item.expr).is_some();
                }
            }
        }
    }
}

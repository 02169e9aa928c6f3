//! Rules with parameters. Each list of arguments makes a plain rule, an *instance*, so no later stage
//! knows of parameters:
//!
//! ```text
//! s -> list<NUM>;                        s         -> list<NUM>;
//! list<X> -> X list<X> | ε;              list<NUM> -> NUM list<NUM> | ε;
//! ```

use super::*;
use crate::syntax::{Expr, RuleDecl, Use, Word};
use crate::util::{LeanIterator, LeanVec, graph};

/// A rule with parameters.
pub(super) struct Template<'a> {
    /// All that its instances share: no alternatives yet.
    head: Rule,
    definitions: Vec<&'a RuleDecl>,
    is_used: bool,
}

#[derive(Default)]
pub(super) struct Templates<'a> {
    list: Vec<Template<'a>>,
    numbers: HashMap<&'a str, usize>,
    instances: HashMap<String, RuleId>,
    /// The bytes of all arguments that have been put in place of a parameter.
    written: usize,
    is_too_large: bool,
}

impl Templates<'_> {
    pub(super) fn names(&self) -> impl Iterator<Item = &str> {
        self.list.iter().map(|template| template.head.name.as_str())
    }

    pub(super) fn has(&self, name: &str) -> bool {
        self.numbers.contains_key(name)
    }
}

impl<'a> Resolver<'a> {
    /// Comes after the other rules and the tokens are declared.
    pub(super) fn declare_templates(&mut self, file: &'a File) {
        for declaration in file.rules.iter().filter(|rule| !rule.params.is_empty()) {
            let (name, Templates { list, numbers, .. }) = (&declaration.name, &mut self.templates);
            let number = *numbers.get_or(&name.text, |_| {
                list.push(Template {
                    head: Rule::new(&name.text, name.loc),
                    definitions: Vec::new(),
                    is_used: false,
                });
                list.len() - 1
            });
            let template = &mut list[number];
            rules::add_head(self.text, &mut template.head, declaration, self.diagnostics);
            template.definitions.push(declaration);
            let other = self.names.get(&name.text).map(|&symbol| match symbol {
                Sym::Rule(rule) => self.grammar.rules[rule].loc,
                Sym::Terminal(terminal) => self.grammar.terminals[terminal].loc,
            });
            let first = template.definitions[0];
            let other = other
                .or((first.params.len() != declaration.params.len()).then_some(first.name.loc));
            if let Some(error) = bad_head(declaration, other) {
                self.diagnostics.push(error);
                template.head.is_broken = true;
            }
            template.head.visibility = None;
        }
        self.refuse_endless();
    }

    /// Expansion never ends exactly if a parameter comes back to itself inside a larger argument.
    fn refuse_endless(&mut self) {
        let Templates { list, numbers, .. } = &mut self.templates;
        // The graph has a node for each parameter, and an edge to each one that it is passed to.
        let (mut firsts, mut edges, mut growing) =
            (Vec::new(), Vec::<Vec<usize>>::new(), Vec::new());
        for template in &*list {
            firsts.push(edges.len());
            edges.resize(edges.len() + template.definitions[0].params.len(), Vec::new());
        }
        for (number, template) in list.iter().enumerate().filter(|it| !it.1.head.is_broken) {
            for definition in &template.definitions {
                let exprs =
                    definition.alternatives.iter().flat_map(|it| &it.items).map(|it| &it.expr);
                for word in words(exprs) {
                    let Word::Use(used) = word else { continue };
                    let callee = numbers.get(&*used.name.text).copied();
                    let Some(callee) = callee
                        .filter(|&it| list[it].definitions[0].params.len() == used.args.len())
                    else {
                        continue;
                    };
                    for (to, arg) in (firsts[callee]..).zip(&used.args) {
                        let inside = words([arg]);
                        for (from, param) in (firsts[number]..).zip(&definition.params) {
                            let is_param = |word: &Word| matches!(word, Word::Name(name) if *name == param.text);
                            if inside.iter().any(|word| is_param(word)) {
                                edges[from].push(to);
                                let is_alone =
                                    matches!(&arg.kind, ExprKind::Symbol(word) if is_param(word));
                                growing.push_all(
                                    (!is_alone).then_some((from, to, number, arg.loc, param)),
                                );
                            }
                        }
                    }
                }
            }
        }
        let components = graph::components(&edges).of;
        for (from, to, number, loc, param) in growing {
            let head = &mut list[number].head;
            if components[from] == components[to] && !std::mem::replace(&mut head.is_broken, true) {
                let message = format!("the expansion of `{}` never ends", head.name);
                let error = Diagnostic::new(Code::EndlessExpansion, loc, message)
                    .here(format!("this is larger than `{}`, and comes back in its place", param.text))
                    .label(head.loc, "the rule")
                    .note("each list of arguments makes a rule of its own, and here there is always a new one");
                self.diagnostics.push(error.help(
                    "pass the parameter on as it is, or pass something that does not contain it",
                ));
            }
        }
    }

    /// The instance that `used` stands for, which is at `loc`.
    pub(super) fn instance(&mut self, used: &Use, loc: Loc) -> Sym {
        let args = Vec::of(used.args.iter().map(|arg| self.expr(arg)));
        let name = &used.name.text;
        let number =
            self.templates.numbers.get(&**name).copied().filter(|_| self.argument(name).is_none());
        let Some(number) =
            number.filter(|&it| self.templates.list[it].definitions[0].params.len() == args.len())
        else {
            return self.wrong_arguments(name, args.len(), loc);
        };
        let shown = format!(
            "{name}<{}>",
            Vec::of(args.iter().map(|arg| self.grammar.show(arg))).join(", ")
        );
        let key = shown.clone() + &hidden_parts(self.text, &args);
        if let Some(&known) = self.templates.instances.get(&key) {
            return Sym::Rule(known);
        } else if shown.len() > limits::USE_BYTES {
            return self.too_large(
                loc,
                format!(
                    "with its arguments written out, this is over the limit of {} bytes",
                    limits::USE_BYTES
                ),
            );
        } else if args.iter().any(|arg| arg.height(|_| &[]) > limits::NESTING) {
            return self.too_large(
                loc,
                format!(
                    "written out, an argument nests deeper than the limit of {}",
                    limits::NESTING
                ),
            );
        } else if self.templates.instances.len() >= limits::INSTANCES {
            return self.too_large(
                loc,
                format!("parameters make over {} rules, which is the limit", limits::INSTANCES),
            );
        }
        let (template, id) = (&mut self.templates.list[number], RuleId(self.grammar.rules.len()));
        // The type is written with the names that its own definition has for the parameters.
        let typed =
            template.definitions.iter().find(|it| it.ty.is_some() && it.params.len() == args.len());
        let params =
            typed.unwrap_or(&template.definitions[0]).params.iter().map(|param| param.text.clone());
        let instance = Instance {
            template: name.clone(),
            args: params.zip(args).into_vec(),
            used_at: loc,
            used_in: self.rule,
        };
        self.grammar.rules.push(Rule {
            name: shown,
            instance: Some(instance),
            ..template.head.clone()
        });
        template.is_used = true;
        self.templates.instances.insert(key, id);
        Sym::Rule(id)
    }

    /// Gives each instance its alternatives, which may make more instances.
    pub(super) fn define_instances(&mut self) {
        let mut next = 0;
        while let Some(rule) = self.grammar.rules.get(next) {
            (self.rule, next) = (RuleId(next), next + 1);
            let Some(instance) = rule.instance.clone().filter(|_| !rule.is_broken) else {
                continue;
            };
            let (known, number) =
                (self.diagnostics.len(), self.templates.numbers[&*instance.template]);
            for definition in self.templates.list[number].definitions.clone() {
                let names = definition.params.iter().map(|param| param.text.as_str());
                self.arguments =
                    names.zip(instance.args.iter().map(|arg| arg.1.clone())).into_vec();
                self.templates.written += definition.loc.len();
                self.define(definition);
            }
            self.grammar.point_at_use(self.rule, &mut self.diagnostics[known..]);
            if self.templates.written > limits::EXPANDED_BYTES {
                self.too_large(
                    instance.used_at,
                    format!(
                        "written out, the rules with parameters are over the limit of {} bytes",
                        limits::EXPANDED_BYTES
                    ),
                );
            }
            if self.templates.is_too_large || self.diagnostics.len() > limits::DIAGNOSTICS {
                self.grammar.rules[self.rule.0..].iter_mut().each(|rule| rule.is_broken = true);
                break;
            }
        }
        self.arguments.clear();
        if !self.diagnostics.iter().any(Diagnostic::is_error) {
            let is_unused =
                |it: &&Template<'_>| !it.is_used && !it.head.allowed.contains(&Code::Unreachable);
            self.diagnostics.push_all(self.templates.list.iter().filter(is_unused).map(
                |Template { head, .. }| {
                    Diagnostic::new(
                        Code::Unreachable,
                        head.loc,
                        format!("`{}` is never used", head.name),
                    )
                    .help("use it in another rule, or remove it")
                },
            ));
        }
    }

    /// What the parameter `name` stands for, if there is one of that name here.
    pub(super) fn argument(&self, name: &str) -> Option<&Expr<Sym>> {
        self.arguments.iter().find(|it| it.0 == name).map(|it| &it.1)
    }

    /// The same, for a use of the parameter at `loc`.
    pub(super) fn substitute(&mut self, name: &str, loc: Loc) -> Option<Expr<Sym>> {
        let argument = self
            .argument(name)
            .filter(|_| self.templates.written <= limits::EXPANDED_BYTES)?
            .clone();
        argument.visit(&mut |_| self.templates.written += 1);
        Some(Expr { loc, ..argument })
    }

    /// Reports that `name` at `loc` does not take `count` arguments.
    pub(super) fn wrong_arguments(&mut self, name: &str, count: usize, loc: Loc) -> Sym {
        let template = self.templates.numbers.get(name).map(|&it| &self.templates.list[it]);
        let error = |wanted: usize| {
            let [wanted, count] =
                [wanted, count].map(|n| if n == 0 { "none".to_owned() } else { n.to_string() });
            let wanted = match &*wanted {
                "none" => "no arguments".to_owned(),
                "1" => "1 argument".to_owned(),
                _ => format!("{wanted} arguments"),
            };
            Diagnostic::new(
                Code::BadArguments,
                loc,
                format!("`{name}` takes {wanted}, but is given {count}"),
            )
        };
        let error = match (template, self.names.get(name)) {
            _ if self.argument(name).is_some() => {
                Some(error(0).note("a parameter stands for a whole symbol"))
            }
            (Some(template), _) if template.head.is_broken => None,
            (Some(Template { head, definitions, .. }), _) => {
                let params = Vec::of(definitions[0].params.iter().map(|param| &*param.text));
                Some(
                    error(params.len())
                        .label(head.loc, format!("this is `{name}<{}>`", params.join(", "))),
                )
            }
            (_, Some(&Sym::Rule(rule))) => {
                let rule = &self.grammar.rules[rule];
                (!rule.is_broken).then(|| error(0).label(rule.loc, "the rule"))
            }
            (_, Some(&Sym::Terminal(it))) => {
                (self.grammar.terminals[it].class != TerminalClass::Placeholder).then(|| error(0))
            }
            (None, None) => return self.undefined(name, loc),
        };
        self.diagnostics.push_all(error);
        self.placeholder(loc)
    }

    pub(super) fn placeholder(&mut self, loc: Loc) -> Sym {
        Sym::Terminal(self.add_terminal("…", TerminalClass::Placeholder, loc))
    }

    fn too_large(&mut self, loc: Loc, message: String) -> Sym {
        if !std::mem::replace(&mut self.templates.is_too_large, true) {
            self.diagnostics.push(Diagnostic::new(Code::TooLarge, loc, message));
        }
        self.placeholder(loc)
    }
}

/// `other` is the place of something else with the same name.
fn bad_head(
    RuleDecl { name, params, preamble, .. }: &RuleDecl,
    other: Option<Loc>,
) -> Option<Diagnostic> {
    let mut seen = HashMap::default();
    if let Some(other) = other {
        let message = format!("`{}` is also defined with another number of parameters", name.text);
        Some(Diagnostic::new(Code::Duplicate, name.loc, message).label(other, "here"))
    } else if let Some(twice) = params.iter().find(|param| seen.insert(&param.text, ()).is_some()) {
        Some(Diagnostic::new(
            Code::Duplicate,
            twice.loc,
            format!("two parameters are named `{}`", twice.text),
        ))
    } else {
        let error = Diagnostic::new(
            Code::BadArguments,
            preamble.visibility?,
            "a rule with parameters cannot be `pub`",
        );
        Some(error.help("make a `pub` rule that uses it"))
    }
}

/// Every symbol in `exprs`, and in the arguments of those.
fn words<'a>(exprs: impl IntoIterator<Item = &'a Expr<Word>>) -> Vec<&'a Word> {
    let (mut words, mut work) = (Vec::new(), Vec::of(exprs));
    while let Some(expr) = work.pop() {
        expr.visit(&mut |inner| match &inner.kind {
            ExprKind::Symbol(word) => {
                words.push(word);
                work.push_all(word.arguments());
            }
            ExprKind::Group(choices) => {
                let guards = choices.iter().filter_map(|it| it.guard.as_ref());
                words.push_all(
                    guards.flat_map(|guard| guard.tokens.iter().flatten()).map(|it| &it.0),
                );
            }
            _ => {}
        });
    }
    words
}

/// What tells apart arguments that are shown alike: their bindings, levels and predicates.
fn hidden_parts(text: &str, args: &[Expr<Sym>]) -> String {
    let mut parts = Vec::new();
    for arg in args {
        arg.visit(&mut |expr| {
            let ExprKind::Group(choices) = &expr.kind else { return };
            for choice in choices {
                parts.push(choice.guard.as_ref().and_then(|guard| Some(guard.predicate?.code)));
                parts.push(choice.prec.as_ref().map(|prec| prec.loc));
                parts.push_all(
                    choice.items.iter().map(|item| Some(item.binding.as_ref()?.name.loc)),
                );
            }
        });
    }
    parts.into_iter().flat_map(|part| ["\0", part.map_or("", |loc| &text[loc.range()])]).collect()
}

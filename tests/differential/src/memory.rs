//! Runs a grammar on tables built in memory, actions included, with nothing compiled.

use std::collections::HashMap;

use ll1_grammar::Analysed;
use ll1_grammar::lexer::Shape;
use ll1_grammar::lower::{ActionId, Step, TyId};
use ll1_grammar::plan::{LexerTableData, Plan, ProgramData, Purpose, StackStep, Work};
use ll1_runtime::__internal::{
    Buffered, Cursor, Kind, Lexed, LexerTable, Limits, NoScanner, Parsed, Parser, Sight, Splitter,
    TreeGrammar, drive,
};
use ll1_runtime::Span;

use crate::observe::{Observation, Promise, Show, V, act, ask, begin, changed, list, try_act};

type Text<'a> = Buffered<'a, NoScanner>;

/// Lends `test` a parser for the grammar `text`, whose actions are those of random grammars.
pub fn with_parser(text: &str, test: impl FnOnce(&dyn Fn(&str) -> Observation)) {
    with_promise(text, Promise::SameErrors, test);
}

/// The same for a grammar that may `promise` less.
pub fn with_promise(text: &str, promise: Promise, test: impl FnOnce(&dyn Fn(&str) -> Observation)) {
    let analysed = Analysed::new(text);
    assert!(analysed.is_sound(), "refused: {text}\n{:?}", analysed.diagnostics);
    let plan = Plan::new(&analysed.grammar, &analysed.soft, analysed.decisions.as_ref().unwrap());
    let lexer = analysed.lexer.as_ref().expect(text);
    let (tree, values) = (plan.program(Purpose::Tree, false), plan.program(Purpose::Values, true));
    let (names, kinds) = (plan.names(), vec![(); plan.grammar.kind_count()]);
    let grammar = TreeGrammar { program: tree.view(&plan), names: &names, kinds: &kinds };
    let lexicon =
        LexerTableData::new(plan.grammar, lexer, &Shape::new(plan.grammar, lexer), &plan.offers);
    lexicon.view(plan.grammar, lexer, &plan.terminals, |lexicon| {
        let tables =
            Tables { text, promise, plan: &plan, grammar, lexicon, tree: &tree, values: &values };
        test(&|input| Observation::catching(|| tables.observe(input)));
    });
}

struct Tables<'a> {
    text: &'a str,
    promise: Promise,
    plan: &'a Plan<'a>,
    grammar: TreeGrammar<'a, ()>,
    lexicon: &'a LexerTable<'a>,
    tree: &'a ProgramData,
    values: &'a ProgramData,
}

impl Tables<'_> {
    fn observe(&self, input: &str) -> Observation {
        let (grammar, entry) = (self.grammar, self.tree.entries[0]);
        let oracle = |id: u32, at: Sight| {
            let code = &self.text[self.plan.cfg.predicates[id as usize].code.code.range()];
            Some(ask(
                code.trim()["ask(".len()..][..1].parse().expect("a number"),
                &input[at.span.range()],
            ))
        };
        let (plain, is_directed) = (
            || Lexed::split::<NoScanner>(input, self.lexicon, entry.portion),
            !self.lexicon.soft.is_empty(),
        );
        let strict = || {
            let rule = |p: &mut _| grammar.drive(entry, p, &oracle);
            grammar.parse_text::<Buffered<'_, NoScanner, _>>(
                (input, self.lexicon),
                entry,
                Limits::NONE,
                rule,
            )
        };
        begin(input);
        let tree = match is_directed {
            true => grammar.recover(plain(), Some(self.lexicon), entry, &oracle),
            false => grammar.tree(plain(), entry, (Limits::NONE, &oracle), |p| {
                grammar.drive(entry, p, &oracle)
            }),
        };
        if let Some(error) = tree.errors().first().filter(|_| is_directed) {
            return Observation::new(input, Err::<V, _>(error.clone()), &tree);
        }
        // Where the text can be split in several ways, recovery need not take the parser's.
        let tree = is_directed.then(strict).and_then(Result::ok).unwrap_or(tree);
        if !self.plan.grammar.is_typed {
            return Observation::promising(self.promise, input, strict(), &tree);
        }
        let tokens = match is_directed {
            true => {
                let leaves = tree.root().preorder().filter(|it| it.is_token() && !it.is_trivia());
                leaves.map(|it| it.span()).chain([Span::new(input.len(), input.len())]).collect()
            }
            false => plain().tokens().map(|it| it.1).collect(),
        };
        let mut machine = Machine { tables: self, input, tokens, stacks: HashMap::new() };
        let (program, limits) =
            (self.values.view(self.plan), Limits { depth: 1000, ..Limits::NONE });
        begin(input);
        let mut parser = Parser::new(Text::new(input, self.lexicon, entry, ()), limits);
        let parsed = parser.run(&grammar.program, entry, |p| {
            let step = |p: &mut _, machine: &mut Machine<'_>, step: u32| {
                self.values.steps[step as usize].iter().try_for_each(|step| machine.step(p, step))
            };
            drive(&program, entry.address, (p, &mut machine), step, |_, _, id, at| oracle(id, at))
        });
        let value = parsed.map(|()| {
            let left: Vec<Datum> = machine.stacks.into_values().flatten().collect();
            assert_eq!(left.len(), 1, "more than the result is left: {left:?}");
            V(left[0].shown.clone())
        });
        Observation::promising(self.promise, input, value, &tree)
    }
}

/// A value of any type. A mark is the span of the gap between two tokens.
#[derive(Clone, Debug, Default)]
struct Datum {
    shown: String,
    span: Span,
}

struct Machine<'a> {
    tables: &'a Tables<'a>,
    input: &'a str,
    tokens: Vec<Span>,
    stacks: HashMap<TyId, Vec<Datum>>,
}

impl Machine<'_> {
    fn step(&mut self, parser: &mut Parser<Text<'_>>, step: &StackStep) -> Parsed<()> {
        let fetched = step.inputs.iter().map(|access| {
            assert!(!access.keeps || access.ty.is_copy(), "a value is used twice");
            let stack = self.stacks.entry(access.ty).or_default();
            let place = stack.len() - 1 - access.depth;
            if access.keeps { stack[place].clone() } else { stack.remove(place) }
        });
        let inputs: Vec<Datum> = fetched.collect();
        let next = parser.position();
        let outputs = match step.work {
            Work::Drop => Vec::new(),
            Work::Arrange => step.inputs.iter().map(|access| access.ty).zip(inputs).collect(),
            Work::Token(token, ty) => {
                parser.expect(token.0 as Kind)?;
                vec![(ty, self.text(self.tokens[next]))]
            }
            Work::Step(work, ty) => {
                Vec::from_iter(ty.zip(Some(self.work(parser, work, &inputs, next)?)))
            }
        };
        outputs.into_iter().for_each(|(ty, datum)| self.stacks.entry(ty).or_default().push(datum));
        Ok(())
    }

    fn text(&self, span: Span) -> Datum {
        Datum { shown: (&self.input[span.range()]).show(), span }
    }

    fn work(
        &self,
        parser: &mut Parser<Text<'_>>,
        step: Step,
        inputs: &[Datum],
        next: usize,
    ) -> Parsed<Datum> {
        let place = |start, end| Ok(Datum { span: Span::new(start, end), ..Datum::default() });
        let shown = match (step, inputs) {
            (Step::Mark { .. }, []) => {
                return place(
                    self.tokens[..next].last().map_or(0, |last| last.end),
                    self.tokens[next].start,
                );
            }
            (Step::Span, [from, to]) => {
                return place(from.span.end.min(to.span.start), to.span.start);
            }
            (Step::Text, [span]) => return Ok(self.text(span.span)),
            (Step::Action(action), _) => self.action(parser, action, inputs)?,
            (Step::Spanned, [value, span]) => value.shown.clone() + &span.span.show(),
            (Step::Some, [value]) => format!("Some({})", value.shown),
            (Step::None, []) => "None".to_owned(),
            (Step::NewList, []) => "[]".to_owned(),
            (Step::EndList, [list]) => list.shown.clone(),
            (Step::Push, [vec, value]) if vec.shown == "[]" => format!("[{}]", value.shown),
            (Step::Push, [vec, value]) => {
                format!("{},{}]", &vec.shown[..vec.shown.len() - 1], value.shown)
            }
            (Step::Tuple, _) => {
                format!("({})", list(inputs.iter().map(|field| field.shown.clone())))
            }
            _ => panic!("{step:?} with {} values", inputs.len()),
        };
        Ok(Datum { shown, ..Datum::default() })
    }

    fn action(
        &self,
        parser: &mut Parser<Text<'_>>,
        id: ActionId,
        inputs: &[Datum],
    ) -> Parsed<String> {
        let action = &self.tables.plan.cfg.actions[id];
        let label = self.tables.text[action.loc.range()].split('"').nth(1).expect("a label");
        let (span, values) = inputs.split_at(inputs.len() - action.params.len());
        let values: Vec<V> = values.iter().map(|value| V(value.shown.clone())).collect();
        let values: Vec<&dyn Show> = values.iter().map(|value| value as _).collect();
        let seen = action.sees_span.then(|| span[0].span);
        seen.filter(|_| self.tables.text[action.loc.range()].contains("changed"))
            .into_iter()
            .for_each(changed);
        let value: V = match action.is_fallible() {
            true => {
                parser.check(span[0].span, try_act(label, seen, &values).map_err(Into::into))?
            }
            false => act(label, seen, &values),
        };
        Ok(value.0)
    }
}

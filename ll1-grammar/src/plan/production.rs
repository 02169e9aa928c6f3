//! One production as the runtime's instructions.

use ll1_runtime::__internal::{Kind, Op, TreeStep};

use super::Purpose;
use super::program::Encoder;
use super::stacks::{Access, Frame, StackStep, Work};
use crate::lower::{NtId, Production, Step, SymbolKind};
use crate::util::LeanVec;

/// A call of a rule with one production of at most this many symbols and steps becomes a copy of
/// that production, whose steps then join those around it; and so on, this many calls deep.
const SHORT: usize = 8;
const COPIES: usize = 2;

/// What the code does after some symbols.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum After {
    /// It returns at once.
    Nothing,
    /// It runs steps, and then returns.
    Steps,
    Tokens,
}

/// Where some symbols are being written.
#[derive(Clone, Copy)]
struct Site {
    min_level: usize,
    after: After,
    copies_left: usize,
}

impl Encoder<'_> {
    /// Writes a production of `rule`, and gives its address.
    pub(super) fn production(&mut self, rule: NtId, index: usize, min_level: usize) -> u32 {
        let address = self.address();
        if !self.body(rule, index, Site { min_level, after: After::Nothing, copies_left: COPIES }) {
            self.op(Op::Return);
        }
        address
    }

    /// Returns whether the code ends with a jump.
    fn body(&mut self, rule: NtId, index: usize, site: Site) -> bool {
        let production = &self.cfg.rules[rule].productions[index];
        let (mut frame, unused) = Frame::new(&self.cfg.rules[rule].params, production);
        self.step(unused);
        let mut has_jumped = false;
        for (place, symbol) in production.body.iter().enumerate() {
            match (symbol.kind, symbol.out) {
                (SymbolKind::Token(token), None) => {
                    self.token(Op::Match(token.0 as Kind), symbol.offer)
                }
                (SymbolKind::Token(token), Some(out)) => {
                    self.token(Op::Take(token.0 as Kind), symbol.offer);
                    self.step(Some(StackStep {
                        inputs: Vec::new(),
                        work: Work::Token(token, out.ty),
                    }));
                    frame.push(symbol.out);
                }
                (SymbolKind::Step(Step::Bar(bar)), _) => self.op(Op::Bar(bar)),
                (SymbolKind::Step(Step::Operator(level)), _) => self.op(Op::Operator(level)),
                (SymbolKind::Step(step), _) => {
                    self.step((step != Step::Change).then(|| frame.step(step, symbol)));
                    if self.plan.changes(symbol) {
                        self.op(Op::Change);
                        self.data.changes = true;
                    }
                }
                (SymbolKind::Rule(callee, own), _) => {
                    self.step(frame.pass(&symbol.args));
                    frame.push(symbol.out);
                    let (inner, note) = (
                        Site { min_level: own.resolve(site.min_level), ..site },
                        self.plan.call_site(self.cfg, rule, index, place),
                    );
                    let frame = note.map(|_| self.placeholder());
                    has_jumped = self.call(rule, production, (place, callee), inner);
                    if let Some((note, frame)) = note.zip(frame) {
                        self.op(Op::Frame(0));
                        self.code[frame] = Op::Frame(self.address()).encode();
                        self.data.frames.insert((note, site.min_level), self.address());
                    }
                }
            }
        }
        has_jumped
    }

    /// The address of an instruction that is yet to be written.
    fn placeholder(&mut self) -> usize {
        self.op(Op::Fail);
        self.code.len() - 1
    }

    /// Writes the call at `place` in `production` of `rule`. Returns whether it ends with a jump.
    fn call(
        &mut self,
        rule: NtId,
        production: &Production,
        (place, callee): (usize, NtId),
        site: Site,
    ) -> bool {
        let (out, rest) = (production.body[place].out, &production.body[place + 1..]);
        let nests = self.counts_levels && self.plan.calls.nests(self.cfg, rule, production, place);
        let unused = self.cfg.rules[callee].result.filter(|_| out.is_none());
        let after = site.after.max(match rest {
            [] if unused.is_none() && !nests => After::Nothing,
            _ if rest.iter().all(|it| it.is_silent() && !self.plan.changes(it)) => After::Steps,
            _ => After::Tokens,
        });
        // A call site has one frame only if its production is written once.
        let is_short = !self.plan.needs_context[callee]
            && matches!(&self.cfg.rules[callee].productions[..], [only] if only.guard.is_none() && only.body.len() <= SHORT);
        if nests {
            self.op(Op::Enter);
        }
        let has_jumped = match site.copies_left.checked_sub(1).filter(|_| is_short) {
            Some(copies_left) => {
                self.note(self.address(), callee, true);
                self.body(callee, 0, Site { after, copies_left, ..site })
            }
            None => {
                let call = match after {
                    After::Nothing => Op::Jump,
                    After::Steps => Op::LastCall,
                    After::Tokens => Op::Call,
                };
                self.go(call, (callee, site.min_level));
                after == After::Nothing
            }
        };
        if nests {
            self.op(Op::Leave);
        }
        self.step(unused.map(|ty| StackStep {
            inputs: vec![Access { ty, depth: 0, keeps: false }],
            work: Work::Drop,
        }));
        has_jumped
    }

    fn step(&mut self, step: Option<StackStep>) {
        let Some(step) = step else { return };
        if self.purpose == Purpose::Tree {
            let steps = tree_steps(&step);
            return self
                .code
                .push_all(steps.into_iter().map(|step| Op::Step(step.encode()).encode()));
        }
        self.run.push(step);
    }
}

/// A tree has one stack, of marks, and its steps work on the top: the inputs are brought there.
fn tree_steps(step: &StackStep) -> Vec<TreeStep> {
    let mut steps = Vec::new();
    for (fetched, input) in step.inputs.iter().enumerate() {
        match (input.keeps, (input.depth + fetched) as u32) {
            (true, depth) => steps.push(TreeStep::Copy(depth)),
            (false, 0) => {}
            (false, depth) => steps.push(TreeStep::Raise(depth)),
        }
    }
    match step.work {
        Work::Step(Step::Mark { holes }, _) => steps.push(TreeStep::Mark(holes as u32)),
        Work::Step(Step::Shift(holes), _) => steps.push(TreeStep::Shift(holes as u32)),
        Work::Step(Step::Close(ending), _) => steps.push_all(ending.kind.map(TreeStep::Close)),
        Work::Step(Step::CloseLate(ending), _) => {
            steps.push_all(ending.kind.map(TreeStep::CloseLate))
        }
        Work::Drop => steps.push_all(step.inputs.iter().map(|_| TreeStep::Drop)),
        _ => {}
    }
    steps
}

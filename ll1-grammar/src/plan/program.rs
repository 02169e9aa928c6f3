//! The table, in the runtime's format.

use ll1_runtime::__internal::{
    Automata, Bar, Entry, Kind, Offer, Op, Program, Scan, Summaries, Terminals, U16s, U32s,
};

use super::layout::LayoutData;
use super::sparse::{Packer, SparseData, bytes};
use super::stacks::StackStep;
use super::{Plan, Purpose};
use crate::decision::{Decision, Exit, Next, Node};
use crate::lower::{Cfg, NtId};
use crate::resolve::{Grammar, TermId};
use crate::util::{HashMap, LeanIterator, LeanVec, TermSet};

const FAIL: u32 = Program::FAIL;

/// What a [`Terminals`] borrows.
pub struct TerminalData {
    pub invalid: Kind,
    pub labels: String,
    pub soft: Vec<Kind>,
    layout: Option<LayoutData>,
}

impl TerminalData {
    pub fn new(grammar: &Grammar, soft: &[TermId]) -> Self {
        let terminals = grammar.terminals.iter().map(|terminal| terminal.shown());
        let skips = grammar.skips.iter().map(|skip| skip.label.clone());
        let labels: Vec<String> =
            terminals.chain(["an unknown token".to_owned()]).chain(skips).into_vec();
        let has_soft = soft.iter().enumerate().any(|(keyword, token)| keyword != token.0);
        let soft = soft.iter().filter(|_| has_soft).map(|token| token.0 as Kind).into_vec();
        Self {
            invalid: grammar.invalid_kind(),
            labels: labels.join("\n"),
            soft,
            layout: grammar.layout.as_ref().map(LayoutData::new),
        }
    }

    pub fn view(&self) -> Terminals<'_> {
        Terminals {
            invalid: self.invalid,
            labels: &self.labels,
            soft: &self.soft,
            layout: self.layout.as_ref().map(LayoutData::view),
        }
    }
}

/// What a [`Program`] borrows.
#[derive(Default)]
pub struct ProgramData {
    pub code: Vec<u8>,
    pub table: SparseData,
    pub sets: Vec<u8>,
    pub lookahead: usize,
    pub changes: bool,
    /// The calls that have a note for [`Summaries`], and those notes.
    pub sites: Vec<u8>,
    pub notes: Vec<u8>,
    /// For each of the grammar's entries.
    pub entries: Vec<Entry>,
    /// For values, the run of steps that each [`Op::Step`] stands for.
    pub steps: Vec<Vec<StackStep>>,
    /// The row of each rule, by the minimum level of a call.
    pub rows: HashMap<(NtId, usize), u32>,
    /// The address that a call comes back to, if a choice inside it may need that.
    pub frames: HashMap<(CallSite, usize), u32>,
}

/// A rule, one of its productions, and the number of tokens and calls before a call in that.
pub type CallSite = (NtId, usize, usize);

impl ProgramData {
    /// `plan` is the one that it was made from.
    pub fn view<'a>(&'a self, plan: &'a Plan<'_>) -> Program<'a> {
        let automata = plan.automata.as_ref();
        Program {
            terminals: plan.terminals.view(),
            code: U32s::new(&self.code),
            table: self.table.view(),
            sets: &self.sets,
            lookahead: self.lookahead,
            automata: automata
                .map(|it| Automata::new(it.states.view(), U32s::new(&it.skips), &it.brackets)),
            asks: !plan.cfg.predicates.is_empty(),
            changes: self.changes,
            summaries: Summaries {
                sites: U32s::new(&self.sites),
                notes: U32s::new(&self.notes),
                lists: U16s::new(&plan.summaries.lists),
                firsts: &plan.summaries.firsts,
                labels: &plan.summaries.labels,
            },
        }
    }
}

/// Adds `tokens` to `sets`, as bits, and gives their number there.
pub(super) fn push_set(sets: &mut Vec<u8>, grammar: &Grammar, tokens: &TermSet) -> u32 {
    let (start, stride) = (sets.len(), grammar.terminals.len() / 8 + 1);
    sets.resize(start + stride, 0);
    tokens.iter().each(|token| sets[start + token.0 / 8] |= 1 << (token.0 % 8));
    (start / stride) as u32
}

/// One of the instructions that go to a row.
type Call = fn(u32) -> Op;

pub(super) struct Encoder<'a> {
    pub plan: &'a Plan<'a>,
    pub cfg: &'a Cfg,
    pub purpose: Purpose,
    pub counts_levels: bool,
    pub code: Vec<u32>,
    /// A rule under `precedence` has a row for each minimum level that it is called with.
    rows: Vec<(NtId, usize)>,
    /// Each call with its address and row, to make it direct if that row has no choice in it.
    calls: Vec<(usize, Call, u32)>,
    packer: Packer,
    /// The steps since the last instruction, which become one.
    pub run: Vec<StackStep>,
    step_numbers: HashMap<Vec<StackStep>, u32>,
    pub data: ProgramData,
}

impl Plan<'_> {
    /// The table for `purpose`. With `counts_levels` it keeps to a parser's limit on nesting.
    pub fn program(&self, purpose: Purpose, counts_levels: bool) -> ProgramData {
        let cfg = &self.project(purpose);
        let mut encoder = Encoder {
            plan: self,
            cfg,
            purpose,
            counts_levels,
            code: vec![Op::Fail.encode()],
            rows: Vec::new(),
            calls: Vec::new(),
            packer: Packer::default(),
            run: Vec::new(),
            step_numbers: HashMap::default(),
            data: ProgramData::default(),
        };
        for (number, &entry) in cfg.entries.iter().enumerate() {
            let offer = self.offers.entries.get(number).copied().unwrap_or(0);
            encoder.code.push_all((offer != 0 || number > 0).then(|| Op::Fail.before(offer)));
            let (address, rule) = (encoder.address(), cfg.rules[entry].owner);
            let (root, transparent) =
                (self.grammar.rule_kind(rule), self.grammar.rules[rule].is_transparent);
            let portion = self.portions[number];
            encoder.data.entries.push(Entry { address, root, transparent, offer, portion });
            let row = encoder.row_number(entry, 0);
            encoder.note(address, entry, false);
            encoder.code.push_all([Op::Call(row).encode(), Op::Accept.encode()]);
        }
        while let Some(&(rule, min_level)) = encoder.rows.get(encoder.packer.rows.len()) {
            encoder.row(rule, min_level);
        }
        for (address, op, row) in std::mem::take(&mut encoder.calls) {
            if self.decisions[encoder.rows[row as usize].0].nodes.is_empty() {
                encoder.code[address] =
                    op(Program::DIRECT + encoder.packer.rows[row as usize][1]).encode();
            }
        }
        let (code, table) =
            (bytes(&encoder.code), encoder.packer.finish(self.grammar.terminals.len()));
        let lookahead = self.decisions.iter().map(Decision::lookahead).fold(1, usize::max);
        ProgramData { code, table, lookahead, ..encoder.data }
    }
}

impl Encoder<'_> {
    pub(super) fn address(&self) -> u32 {
        self.code.len() as u32
    }

    pub(super) fn op(&mut self, op: Op) {
        if !self.run.is_empty() {
            let number = *self.step_numbers.get_or(std::mem::take(&mut self.run), |run| {
                self.data.steps.push(run.clone());
                self.data.steps.len() as u32 - 1
            });
            self.code.push(Op::Step(number).encode());
        }
        self.code.push(op.encode());
    }

    /// Writes an instruction that takes a token, after which `offer` holds.
    pub(super) fn token(&mut self, op: Op, offer: Offer) {
        self.op(op);
        self.code.last_mut().into_iter().each(|word| *word = op.before(offer));
    }

    pub(super) fn go(&mut self, call: Call, (rule, min_level): (NtId, usize)) {
        let row = self.row_number(rule, min_level);
        self.op(call(row));
        self.calls.push((self.code.len() - 1, call, row));
        self.note(self.address() - 1, rule, false);
    }

    /// Notes that `rule` starts at `address`, which no earlier note is past.
    pub(super) fn note(&mut self, address: u32, rule: NtId, is_copied: bool) {
        if let Some(note) = self.plan.summaries.note(rule, is_copied) {
            self.data.sites.push_all(address.to_le_bytes());
            self.data.notes.push_all(note.to_le_bytes());
        }
    }

    fn row_number(&mut self, rule: NtId, min_level: usize) -> u32 {
        *self.data.rows.get_or((rule, min_level), |_| {
            self.rows.push((rule, min_level));
            self.rows.len() as u32 - 1
        })
    }

    /// Writes the conditions of `exit` before the production at `target`, and gives their address.
    fn exit(&mut self, exit: Exit, target: u32) -> u32 {
        let address = self.address();
        self.op(Op::Operator(exit.operator + Bar::NO_CHAIN));
        if exit.is_promise {
            self.op(Op::Bar(Bar::all_but(exit.operator)));
        }
        self.op(Op::Jump(Program::DIRECT + target));
        address
    }

    /// Writes the productions and the decision of `rule`, as the next row of the table.
    fn row(&mut self, rule: NtId, min_level: usize) {
        let (decision, count) =
            (&self.plan.decisions[rule], self.cfg.rules[rule].productions.len());
        let shortest = self.plan.shortest[rule].map(|shortest| shortest.production);
        let mut productions = vec![FAIL; count];
        for (index, is_taken) in decision.reachable(count, min_level).into_iter().enumerate() {
            if is_taken || Some(index) == shortest {
                productions[index] = self.production(rule, index, min_level);
            }
        }
        // The root becomes the row's cells, and each other node that tests a token an instruction.
        let mut nodes = Vec::new();
        let address = |next: Next, nodes: &[u32]| match next {
            Next::Take(index) => productions[index],
            Next::Fail => FAIL,
            Next::Node(node) => nodes[node],
        };
        for node in &decision.nodes[..decision.nodes.len().saturating_sub(1)] {
            nodes.push(match node {
                Node::Level { level, then, .. } if *level >= min_level => address(*then, &nodes),
                Node::Level { otherwise, .. } => address(*otherwise, &nodes),
                Node::Ask { predicate, then, otherwise } => {
                    let ask = Op::Ask(*predicate as u32).encode();
                    self.code.push_all([
                        ask,
                        0,
                        address(*then, &nodes),
                        address(*otherwise, &nodes),
                    ]);
                    self.address() - 4
                }
                // The recursive back end reads at every minimum level, so each needs a fork.
                Node::Read { otherwise, .. } => {
                    let (fork, nexts) = node.fork(min_level);
                    let mut targets: Vec<u32> =
                        nexts.iter().map(|&it| address(it, &nodes)).collect();
                    for &(place, exit) in fork.iter().flat_map(|fork| &fork.exits) {
                        targets[place] = self.exit(exit, targets[place]);
                    }
                    let start = self.address();
                    let default = [if let Next::Take(index) = *otherwise { index } else { 0 }];
                    let (scan, indices) =
                        fork.map_or((Scan::Take(0), &default[..]), |it| (it.scan, &it.candidates));
                    let (count, is_lossy) =
                        (nexts.len() as u32, fork.is_some_and(|it| it.is_lossy));
                    self.code.push_all([Op::Fork { count, is_lossy }.encode(), scan.encode()]);
                    for (&index, target) in indices.iter().zip(targets) {
                        self.code.extend([index as u32, target]);
                    }
                    if let Some(predicates) = &self.plan.first_predicates {
                        let own = decision
                            .first_token()
                            .0
                            .iter()
                            .find(|case| case.1 == Next::Node(nodes.len()));
                        let first = own
                            .map(|case| predicates.of(rule, indices, &case.0))
                            .unwrap_or_default();
                        self.code.push_all(
                            [first.len()].iter().chain(first.iter()).map(|&it| it as u32),
                        );
                    }
                    start
                }
                Node::Token { ahead, cases, otherwise } => {
                    let mut otherwise = address(*otherwise, &nodes);
                    for (tokens, then) in cases {
                        let (test, set) = (
                            Op::Test(*ahead as u32).encode(),
                            push_set(&mut self.data.sets, self.plan.grammar, tokens),
                        );
                        let words = [test, set, address(*then, &nodes), otherwise];
                        otherwise = self.address();
                        self.code.push_all(words);
                    }
                    otherwise
                }
            });
        }
        let (cases, otherwise) = decision.first_token();
        let (default, mut cells) = (address(otherwise, &nodes), Vec::new());
        for (tokens, next) in cases {
            let target = address(*next, &nodes);
            cells.push_all(
                tokens.iter().filter(|_| target != default).map(|token| (token.0, target)),
            );
        }
        self.packer.add(&cells, default, shortest.map_or(default, |index| productions[index]));
    }
}

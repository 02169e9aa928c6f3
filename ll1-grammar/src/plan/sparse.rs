//! Rows of a table, laid over one another so that the gaps of one hold the cells of others.

use ll1_runtime::__internal::{Kind, Sparse, U32s};

use crate::decision::{Automata, Scan};
use crate::util::{LeanIterator, LeanVec};

/// The owner of a cell that is in no row.
const FREE: u32 = u32::MAX;
/// How many offsets a row tries from the first free cell, before it goes on from the last row.
const TRIES: usize = 16;

/// What a [`Sparse`] borrows.
#[derive(Default)]
pub struct SparseData {
    pub rows: Vec<u8>,
    pub cells: Vec<u8>,
}

impl SparseData {
    pub fn view(&self) -> Sparse<'_> {
        Sparse { rows: U32s::new(&self.rows), cells: U32s::new(&self.cells) }
    }
}

pub(super) fn bytes(words: &[u32]) -> Vec<u8> {
    let mut bytes = Vec::with_capacity(words.len() * 4);
    for word in words {
        bytes.extend_from_slice(&word.to_le_bytes());
    }
    bytes
}

#[derive(Default)]
pub(super) struct Packer {
    pub rows: Vec<[u32; 3]>,
    cells: Vec<[u32; 2]>,
    first_free: usize,
    last_offset: usize,
}

impl Packer {
    /// Adds the next row, at an offset where its `cells` are free.
    pub(super) fn add(&mut self, cells: &[(usize, u32)], default: u32, extra: u32) {
        let (row, mut offset) = (self.rows.len() as u32, 0);
        if let Some(lowest) = cells.iter().map(|&(column, _)| column).min() {
            let is_free = |cell: usize| self.cells.get(cell).is_none_or(|cell| cell[0] == FREE);
            let start = self.first_free.saturating_sub(lowest);
            let mut offsets = (start..start + TRIES).chain(self.last_offset..);
            offset = offsets
                .find(|offset| cells.iter().all(|(column, _)| is_free(offset + column)))
                .unwrap_or(start);
        }
        self.last_offset = self.last_offset.max(offset);
        for &(column, value) in cells {
            self.cells.resize(self.cells.len().max(offset + column + 1), [FREE, 0]);
            self.cells[offset + column] = [row, value];
        }
        self.first_free +=
            self.cells[self.first_free..].iter().take_while(|cell| cell[0] != FREE).count();
        self.rows.push([offset as u32, default, extra]);
    }

    /// The table, for so many `terminals` and the invalid token.
    pub(super) fn finish(mut self, terminals: usize) -> SparseData {
        self.cells.resize(self.last_offset + terminals + 1, [FREE, 0]);
        SparseData {
            rows: bytes(self.rows.as_flattened()),
            cells: bytes(self.cells.as_flattened()),
        }
    }
}

/// What the runtime's automata borrow.
pub struct AutomataData {
    pub states: SparseData,
    pub skips: Vec<u8>,
    pub brackets: Vec<[Kind; 2]>,
}

impl AutomataData {
    pub(super) fn new(automata: &Automata, terminals: usize) -> Self {
        let mut packer = Packer::default();
        for state in &automata.states {
            let cells = state.cases.iter().map(|(token, scan)| (token.0, scan.encode()));
            packer.add(&Vec::of(cells), state.otherwise.encode(), 0);
        }
        let skips = automata.skips.iter().map(|skip| {
            [skip.brackets[0].0 as u32, skip.brackets[1].0 as u32, Scan::encode(skip.then)]
        });
        Self {
            states: packer.finish(terminals),
            skips: bytes(Vec::of(skips).as_flattened()),
            brackets: automata
                .brackets
                .iter()
                .map(|it| [it[0].0 as Kind, it[1].0 as Kind])
                .into_vec(),
        }
    }
}

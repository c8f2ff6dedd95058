//! A copy of an arena's diagrams in which neighbouring bits can change places.
//!
//! A store's nodes never change, which is what makes its kernels and its collector quick. Swaps
//! rewrite nodes in place and count references, so they get a table of their own. It also lets an
//! order that gains too little be thrown away at no cost.
//!
//! A cell decides on a bit's current and next value at once, so sets and relations share one swap.

use super::node::{FALSE, TRUE, mix};

/// A position in [`Sifter::cells`]. `FALSE` and `TRUE` are the terminals here too.
pub(super) type CellId = u32;
/// What follows for each value of a bit: at `2 * current + next`.
pub(super) type Parts = [CellId; 4];

/// The bit of the terminals.
const NO_BIT: u16 = u16::MAX;

#[derive(Clone, Copy)]
pub(super) struct Cell {
    pub parts: Parts,
    references: u32,
    /// The position that its bit had before any swap.
    pub bit: u16,
    /// Whether a skipped bit keeps its value, and else is free.
    pub is_relation: bool,
}

pub(super) struct Sifter {
    pub cells: Vec<Cell>,
    free: Vec<CellId>,
    /// The cells of each bit.
    layers: Vec<Vec<CellId>>,
    /// During a swap, finds the cells of the sinking bit. Open addressing; 0 is an empty slot.
    unique: Vec<CellId>,
    rewritten: Vec<CellId>,
    /// The cells that swaps have looked at, weighted by what they did with them.
    pub work: u64,
}

impl Sifter {
    /// The most bytes that a cell takes, with its entries in the tables and their spare room.
    pub const CELL_BYTES: usize = 2 * size_of::<Cell>() + 6 * size_of::<CellId>();

    pub fn new(bits: usize) -> Self {
        let terminal = Cell { parts: [FALSE; 4], references: 0, bit: NO_BIT, is_relation: false };
        Self {
            cells: vec![terminal; 2],
            free: Vec::new(),
            layers: vec![Vec::new(); bits],
            unique: Vec::new(),
            rewritten: Vec::new(),
            work: 0,
        }
    }

    pub fn bits(&self) -> usize {
        self.layers.len()
    }

    /// The number of cells in use.
    pub fn size(&self) -> usize {
        self.cells.len() - self.free.len() - 2
    }

    /// The number of cells of a bit.
    pub fn width(&self, bit: u16) -> usize {
        self.layers[usize::from(bit)].len()
    }

    /// Adds a reduced cell that is not there yet. Nothing refers to it at first.
    pub fn add(&mut self, bit: u16, parts: Parts, is_relation: bool) -> CellId {
        parts.into_iter().for_each(|part| self.hold(part));
        let cell = Cell { parts, references: 0, bit, is_relation };
        let id = self.free.pop().unwrap_or_else(|| {
            self.cells.push(cell);
            self.cells.len() as CellId - 1
        });
        self.cells[id as usize] = cell;
        self.layers[usize::from(bit)].push(id);
        id
    }

    // The terminals' counts mean nothing, and may wrap.
    pub fn hold(&mut self, id: CellId) {
        let references = &mut self.cells[id as usize].references;
        *references = references.wrapping_add(1);
    }

    fn release(&mut self, id: CellId) {
        let references = &mut self.cells[id as usize].references;
        *references = references.wrapping_sub(1);
    }

    /// Moves the bit `sinking` below `rising`, which is right under it. Every cell that something
    /// else refers to keeps its id and its meaning.
    pub fn swap(&mut self, sinking: u16, rising: u16) {
        self.work += 1;
        if self.width(rising) == 0 {
            return;
        }
        let mut rewritten = std::mem::take(&mut self.rewritten);
        let (cells, layer) = (&self.cells, &mut self.layers[usize::from(sinking)]);
        self.work += layer.len() as u64;
        layer.retain(|&id| {
            let parts = cells[id as usize].parts;
            let reads_both = parts.iter().any(|&part| cells[part as usize].bit == rising);
            rewritten.extend(reads_both.then_some(id));
            !reads_both
        });
        if !rewritten.is_empty() {
            self.index(sinking, 4 * rewritten.len());
            rewritten.iter().for_each(|&id| self.transpose(id, sinking, rising));
            self.sweep(rising);
            self.work += (self.width(sinking) + self.width(rising) + 4 * rewritten.len()) as u64;
            self.layers[usize::from(rising)].append(&mut rewritten);
        }
        self.rewritten = rewritten;
    }

    /// Makes a cell of `sinking` one of `rising`.
    fn transpose(&mut self, id: CellId, sinking: u16, rising: u16) {
        let Cell { parts: old, is_relation, .. } = self.cells[id as usize];
        let rows = old.map(|part| match &self.cells[part as usize] {
            cell if cell.bit == rising => cell.parts,
            _ => skipping(part, is_relation),
        });
        let columns: [Parts; 4] = std::array::from_fn(|column| rows.map(|row| row[column]));
        let mut parts = [FALSE; 4];
        for column in 0..4 {
            // A set of states has no use for next values.
            parts[column] = if column % 2 == 1 && columns[column] == columns[column - 1] {
                parts[column - 1]
            } else {
                self.find_or_add(sinking, columns[column], is_relation)
            };
            self.hold(parts[column]);
        }
        old.into_iter().for_each(|part| self.release(part));
        let cell = &mut self.cells[id as usize];
        (cell.parts, cell.bit) = (parts, rising);
    }

    /// Frees the cells of a bit that nothing refers to. Their parts have all found new parents.
    fn sweep(&mut self, bit: u16) {
        let mut layer = std::mem::take(&mut self.layers[usize::from(bit)]);
        layer.retain(|&id| {
            let Cell { parts, references, .. } = self.cells[id as usize];
            if references == 0 {
                parts.into_iter().for_each(|part| self.release(part));
                self.free.push(id);
            }
            references != 0
        });
        self.layers[usize::from(bit)] = layer;
    }

    /// Fills the unique table with the cells of a bit, and leaves room for `more`.
    fn index(&mut self, bit: u16, more: usize) {
        self.unique.clear();
        self.unique.resize((2 * self.width(bit) + more + 2).next_power_of_two(), 0);
        for at in 0..self.width(bit) {
            let id = self.layers[usize::from(bit)][at];
            let mut slot = self.home(self.cells[id as usize].parts);
            while self.unique[slot] != 0 {
                slot = (slot + 1) & (self.unique.len() - 1);
            }
            self.unique[slot] = id;
        }
    }

    fn find_or_add(&mut self, bit: u16, parts: Parts, is_relation: bool) -> CellId {
        if parts == skipping(parts[0], is_relation) {
            return parts[0];
        }
        let mut slot = self.home(parts);
        while self.unique[slot] > TRUE {
            let cell = &self.cells[self.unique[slot] as usize];
            if cell.parts == parts && cell.is_relation == is_relation {
                return self.unique[slot];
            }
            slot = (slot + 1) & (self.unique.len() - 1);
        }
        self.unique[slot] = self.add(bit, parts, is_relation);
        self.unique[slot]
    }

    fn home(&self, [a, b, c, d]: Parts) -> usize {
        let hash = mix(a, d, b.wrapping_mul(0x9E37_79B1).wrapping_add(c));
        (hash >> (u64::BITS - self.unique.len().ilog2())) as usize
    }
}

/// The parts of a diagram at a bit that it skips.
fn skipping(id: CellId, is_relation: bool) -> Parts {
    if is_relation { [id, FALSE, FALSE, id] } else { [id; 4] }
}

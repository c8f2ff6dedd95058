//! Sets and systems state by state, for stores whose states are few enough to number.
//!
//! A state's number has its topmost bit as the most significant digit.

use super::node::{FALSE, NodeId, Outcome, TRUE};
use super::store::Store;

/// The states that are one byte of a table with a bit for each.
const BYTE_BITS: u32 = 3;

impl Store {
    /// Bit `n % 8` of byte `n / 8` says whether state `n` is in a set. `table` starts empty, and has
    /// a power of two of bytes.
    pub fn tabulate_set(&self, set: NodeId, level: u32, table: &mut [u8]) {
        match table {
            _ if set <= TRUE => table.fill(if set == TRUE { u8::MAX } else { 0 }),
            [byte] => *byte = self.byte_of(set, level, 1 << BYTE_BITS),
            _ => {
                let (low, high) = table.split_at_mut(table.len() / 2);
                let halves = self.cofactors(set, level);
                self.tabulate_set(halves[0], level + 2, low);
                self.tabulate_set(halves[1], level + 2, high);
            }
        }
    }

    fn byte_of(&self, set: NodeId, level: u32, states: u32) -> u8 {
        if set <= TRUE {
            return ((set << states) - set) as u8;
        }
        let [low, high] =
            self.cofactors(set, level).map(|it| self.byte_of(it, level + 2, states / 2));
        low | high << (states / 2)
    }

    /// The set of such a table.
    pub fn set_of_table(&mut self, table: &[u8]) -> Outcome {
        let depth = table.len().ilog2();
        let mut of_byte = [None; 256];
        let mut row = Vec::with_capacity(table.len());
        for &byte in table {
            let known = &mut of_byte[usize::from(byte)];
            let states =
                || (0..8).map(|at| if byte >> at & 1 == 1 { TRUE } else { FALSE }).collect();
            row.push(
                *known.insert(known.map_or_else(|| self.join(states(), depth + BYTE_BITS), Ok)?),
            );
        }
        self.join(row, depth)
    }

    /// The set whose cofactors above the bit at position `end` are `row`.
    fn join(&mut self, mut row: Vec<NodeId>, end: u32) -> Outcome {
        for position in (end - row.len().ilog2()..end).rev() {
            self.spend(row.len() as u64 / 2)?;
            let pairs = row.chunks(2).map(|pair| self.node(2 * position, pair[0], pair[1]));
            row = pairs.collect::<Result<_, _>>()?;
        }
        Ok(row[0])
    }

    /// The source and the target of each transition of a system, unless there are more than `most`.
    pub fn transitions_of(
        &self,
        system: NodeId,
        bits: usize,
        most: usize,
    ) -> Option<Vec<[u32; 2]>> {
        let mut pending =
            Vec::from_iter(self.relations_of(system).into_iter().map(|it| (it, 0, [0, 0])));
        let mut found = Vec::new();
        while let Some((relation, level, [source, target])) = pending.pop() {
            if level == 2 * bits as u32 {
                found.push([source, target]);
                if found.len() > most {
                    return None;
                }
                continue;
            }
            for (row, from) in self.matrix(relation, level).into_iter().zip(0..) {
                for (rest, to) in row.into_iter().zip(0..).filter(|&(rest, _)| rest != FALSE) {
                    pending.push((rest, level + 2, [2 * source + from, 2 * target + to]));
                }
            }
        }
        Some(found)
    }
}

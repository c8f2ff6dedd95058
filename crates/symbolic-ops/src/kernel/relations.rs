//! Kernels on relations.
//!
//! A relation is a diagram of 2×2 matrices: entry `[i][j]` relates the rest of the state when a bit
//! goes from `i` to `j`. A bit that a path skips keeps its value, so `TRUE` is the identity. An
//! event then costs nothing on the bits that it does not touch, events that touch different bits
//! can be united, and an image needs neither quantification nor renaming.
//!
//! A matrix is stored as a cell at its bit's level with two row cells at the level after it.

use super::cache::{Key, Op};
use super::node::{FALSE, Node, NodeId, Outcome, TRUE};
use super::store::Store;

pub(super) type Matrix = [[NodeId; 2]; 2];

/// An image is always cached at every so many bits.
const LONGEST_UNCACHED_RUN: u32 = 8;

impl Store {
    /// The matrix of a relation at `level`, which is not below its own.
    #[inline(always)]
    pub(super) fn matrix(&self, relation: NodeId, level: u32) -> Matrix {
        let node = self.get(relation);
        if node.level != level {
            return [[relation, FALSE], [FALSE, relation]];
        }
        let (zero, one) = (self.get(node.low), self.get(node.high));
        [[zero.low, zero.high], [one.low, one.high]]
    }

    /// The relation whose matrix at `level` has the given entries.
    pub(super) fn tabulate(
        &mut self,
        level: u32,
        mut entry: impl FnMut(&mut Self, usize, usize) -> Outcome,
    ) -> Outcome {
        let zero = [entry(self, 0, 0)?, entry(self, 0, 1)?];
        let one = [entry(self, 1, 0)?, entry(self, 1, 1)?];
        if zero[1] == FALSE && one == [FALSE, zero[0]] {
            return Ok(zero[0]);
        }
        let low = self.intern(Node { level: level + 1, low: zero[0], high: zero[1] })?;
        let high = self.intern(Node { level: level + 1, low: one[0], high: one[1] })?;
        self.intern(Node { level, low, high })
    }

    /// Caches what `compute` gives: for the kernels that are too cold to spell this out.
    pub(super) fn cached(
        &mut self,
        key: Key,
        compute: impl FnOnce(&mut Self) -> Outcome,
    ) -> Outcome {
        if let Some(known) = self.cache.get(key) {
            return Ok(known);
        }
        let result = compute(self)?;
        self.remember(key, result)
    }

    /// The relation of a set of pairs in which the bits of the cube `written` may change.
    pub fn compile(&mut self, pairs: NodeId, written: NodeId) -> Outcome {
        if pairs == FALSE || (pairs, written) == (TRUE, TRUE) {
            return Ok(pairs);
        }
        self.cached(Key::new(Op::Compile, pairs, written, FALSE), |store| {
            let level = (store.level(pairs) & !1).min(store.level(written));
            let rest = store.cofactors(written, level)[1];
            let rows = store.cofactors(pairs, level).map(|row| store.cofactors(row, level + 1));
            store.tabulate(level, |store, from, to| {
                if from == to || rest != written {
                    store.compile(rows[from][to], rest)
                } else {
                    Ok(FALSE)
                }
            })
        })
    }

    pub fn union(&mut self, a: NodeId, b: NodeId) -> Outcome {
        let (a, b) = (a.min(b), a.max(b));
        if a == FALSE || a == b {
            return Ok(b);
        }
        self.cached(Key::new(Op::Union, a, b, FALSE), |store| {
            let level = store.level(a).min(store.level(b));
            let (a, b) = (store.matrix(a, level), store.matrix(b, level));
            store.tabulate(level, |store, from, to| store.union(a[from][to], b[from][to]))
        })
    }

    pub fn reversed(&mut self, relation: NodeId) -> Outcome {
        if relation <= TRUE {
            return Ok(relation);
        }
        self.cached(Key::new(Op::Reversed, relation, FALSE, FALSE), |store| {
            let level = store.level(relation);
            let matrix = store.matrix(relation, level);
            store.tabulate(level, |store, from, to| store.reversed(matrix[to][from]))
        })
    }

    pub fn starting_in(&mut self, relation: NodeId, states: NodeId) -> Outcome {
        match states {
            FALSE => return Ok(FALSE),
            _ if states == TRUE || relation == FALSE => return Ok(relation),
            _ => {}
        }
        self.cached(Key::new(Op::StartingIn, relation, states, FALSE), |store| {
            let level = store.level(relation).min(store.level(states));
            let (matrix, states) = (store.matrix(relation, level), store.cofactors(states, level));
            store.tabulate(level, |store, from, to| {
                store.starting_in(matrix[from][to], states[from])
            })
        })
    }

    /// What the transitions do to the bits outside a cube, for any values of those inside.
    pub fn ignoring(&mut self, relation: NodeId, cube: NodeId) -> Outcome {
        let level = self.level(relation);
        let cube = if relation <= TRUE { TRUE } else { self.cube_from(cube, level) };
        if cube == TRUE {
            return Ok(relation);
        }
        self.cached(Key::new(Op::Ignoring, relation, cube, FALSE), |store| {
            let matrix = store.matrix(relation, level);
            if store.level(cube) != level {
                return store
                    .tabulate(level, |store, from, to| store.ignoring(matrix[from][to], cube));
            }
            matrix.into_iter().flatten().try_fold(FALSE, |united, entry| {
                let rest = store.ignoring(entry, cube)?;
                store.union(united, rest)
            })
        })
    }

    /// The transitions in which the first bit that changes had the value `old`, a terminal.
    pub fn first_change_from(&mut self, relation: NodeId, old: NodeId) -> Outcome {
        if relation <= TRUE {
            return Ok(FALSE);
        }
        self.cached(Key::new(Op::FirstChangeFrom, relation, old, FALSE), |store| {
            let level = store.level(relation);
            let matrix = store.matrix(relation, level);
            store.tabulate(level, |store, from, to| match matrix[from][to] {
                rest if from == to => store.first_change_from(rest, old),
                rest if from == old as usize => Ok(rest),
                _ => Ok(FALSE),
            })
        })
    }

    pub fn sources(&mut self, relation: NodeId) -> Outcome {
        if relation <= TRUE {
            return Ok(relation);
        }
        self.by_rows(Op::Sources, relation, |store, [to_zero, to_one]| {
            let (to_zero, to_one) = (store.sources(to_zero)?, store.sources(to_one)?);
            store.or(to_zero, to_one)
        })
    }

    pub fn branching_sources(&mut self, relation: NodeId) -> Outcome {
        if relation <= TRUE {
            return Ok(FALSE);
        }
        self.by_rows(Op::BranchingSources, relation, |store, row| {
            let (to_zero, to_one) = (store.sources(row[0])?, store.sources(row[1])?);
            let here = store.and(to_zero, to_one)?;
            row.into_iter().try_fold(here, |branching, rest| {
                let later = store.branching_sources(rest)?;
                store.or(branching, later)
            })
        })
    }

    pub fn self_loops(&mut self, relation: NodeId) -> Outcome {
        if relation <= TRUE {
            return Ok(relation);
        }
        self.cached(Key::new(Op::SelfLoops, relation, FALSE, FALSE), |store| {
            let level = store.level(relation);
            let [[zero, _], [_, one]] = store.matrix(relation, level);
            let (low, high) = (store.self_loops(zero)?, store.self_loops(one)?);
            store.node(level, low, high)
        })
    }

    /// The set whose two cofactors are made from the two rows of a relation's first matrix.
    fn by_rows(
        &mut self,
        op: Op,
        relation: NodeId,
        cofactor: impl Fn(&mut Self, [NodeId; 2]) -> Outcome,
    ) -> Outcome {
        self.cached(Key::new(op, relation, FALSE, FALSE), |store| {
            let level = store.level(relation);
            let [zero, one] = store.matrix(relation, level);
            let (low, high) = (cofactor(store, zero)?, cofactor(store, one)?);
            store.node(level, low, high)
        })
    }

    /// within ∧ { t | s ∈ states, (s, t) ∈ relation }
    #[inline(always)]
    pub fn image(&mut self, states: NodeId, relation: NodeId, within: NodeId) -> Outcome {
        if states == FALSE || relation == FALSE || within == FALSE {
            return Ok(FALSE);
        }
        if relation == TRUE {
            self.and(states, within)
        } else {
            self.image_inner(states, relation, within)
        }
    }

    fn image_inner(&mut self, states: NodeId, relation: NodeId, within: NodeId) -> Outcome {
        let level = self.level(states).min(self.level(relation)).min(self.level(within));
        let (sources, room) = (self.cofactors(states, level), self.cofactors(within, level));
        let matrix = self.matrix(relation, level);
        let goes = |from: usize, to: usize| {
            let open = (sources[from] != FALSE) & (matrix[from][to] != FALSE) & (room[to] != FALSE);
            u32::from(open) << (2 * from + to)
        };
        let ways = goes(0, 0) | goes(0, 1) | goes(1, 0) | goes(1, 1);
        if ways == 0 {
            return Ok(FALSE);
        }
        let mut parts = [FALSE; 2];
        // Most bits of a location leave one way open. Following it is cheaper than a cache miss.
        if ways.is_power_of_two() && !level.is_multiple_of(2 * LONGEST_UNCACHED_RUN) {
            let (from, to) = (ways.ilog2() as usize / 2, ways.ilog2() as usize % 2);
            parts[to] = self.image(sources[from], matrix[from][to], room[to])?;
            return if parts == sources {
                Ok(states)
            } else {
                self.node(level, parts[0], parts[1])
            };
        }
        let key = Key::new(Op::Image, states, relation, within);
        if let Some(known) = self.cache.get(key) {
            return Ok(known);
        }
        for to in 0..2 {
            let kept = self.image(sources[to], matrix[to][to], room[to])?;
            let flipped = self.image(sources[1 - to], matrix[1 - to][to], room[to])?;
            parts[to] = self.or(kept, flipped)?;
        }
        let result = if parts == sources { states } else { self.node(level, parts[0], parts[1])? };
        self.remember(key, result)
    }
}

//! Kernels that combine two sets and quantify in one pass.

use super::cache::{Key, Op};
use super::node::{FALSE, NodeId, Outcome, TRUE};
use super::store::Store;

impl Store {
    pub fn steps(&self) -> u64 {
        self.steps
    }

    pub fn in_use(&self) -> usize {
        self.nodes_in_use()
    }

    /// ∃ cube. a ∧ b
    pub fn and_exists(&mut self, a: NodeId, b: NodeId, cube: NodeId) -> Outcome {
        let (a, b) = (a.min(b), a.max(b));
        match a {
            FALSE => return Ok(FALSE),
            _ if a == TRUE || a == b => return self.exists(b, cube),
            _ => {}
        }
        let level = self.level(a).min(self.level(b));
        let cube = self.cube_from(cube, level);
        if cube == TRUE {
            return self.and(a, b);
        }
        let key = Key::new(Op::AndExists, a, b, cube);
        if let Some(known) = self.cache.get(key) {
            return Ok(known);
        }
        let (a, b) = (self.cofactors(a, level), self.cofactors(b, level));
        let result = match (self.and_exists(a[0], b[0], cube)?, self.level(cube) == level) {
            (TRUE, true) => TRUE,
            (low, quantified) => {
                let high = self.and_exists(a[1], b[1], cube)?;
                if quantified { self.or(low, high)? } else { self.node(level, low, high)? }
            }
        };
        self.remember(key, result)
    }

    /// ∀ cube. a → b
    pub fn implies_forall(&mut self, a: NodeId, b: NodeId, cube: NodeId) -> Outcome {
        match (a, b) {
            (FALSE, _) | (_, TRUE) => return Ok(TRUE),
            _ if a == b => return Ok(TRUE),
            (TRUE, FALSE) => return Ok(FALSE),
            _ => {}
        }
        let level = self.level(a).min(self.level(b));
        let cube = self.cube_from(cube, level);
        if cube == TRUE && a == TRUE {
            return Ok(b);
        }
        let key = Key::new(Op::ImpliesForall, a, b, cube);
        if let Some(known) = self.cache.get(key) {
            return Ok(known);
        }
        let (a, b) = (self.cofactors(a, level), self.cofactors(b, level));
        let result = match (self.implies_forall(a[0], b[0], cube)?, self.level(cube) == level) {
            (FALSE, true) => FALSE,
            (low, quantified) => {
                let high = self.implies_forall(a[1], b[1], cube)?;
                if quantified { self.and(low, high)? } else { self.node(level, low, high)? }
            }
        };
        self.remember(key, result)
    }

    /// Renames each next value to the current one.
    pub fn unprimed(&mut self, set: NodeId) -> Outcome {
        if set <= TRUE {
            return Ok(set);
        }
        let key = Key::new(Op::Unprimed, set, FALSE, FALSE);
        if let Some(known) = self.cache.get(key) {
            return Ok(known);
        }
        let node = self.get(set);
        let (low, high) = (self.unprimed(node.low)?, self.unprimed(node.high)?);
        let result = self.decide(node.level & !1, low, high)?;
        self.remember(key, result)
    }
}

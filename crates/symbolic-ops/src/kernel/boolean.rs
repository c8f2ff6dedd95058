//! Kernels on sets.

use super::cache::{Key, Op};
use super::node::{FALSE, NodeId, Outcome, TRUE};
use super::store::Store;

impl Store {
    pub fn and(&mut self, a: NodeId, b: NodeId) -> Outcome {
        let (a, b) = (a.min(b), a.max(b));
        match a {
            FALSE => Ok(FALSE),
            _ if a == TRUE || a == b => Ok(b),
            _ => self.pointwise(Op::And, a, b, Self::and),
        }
    }

    #[inline(always)]
    pub fn or(&mut self, a: NodeId, b: NodeId) -> Outcome {
        let (a, b) = (a.min(b), a.max(b));
        match a {
            TRUE => Ok(TRUE),
            _ if a == FALSE || a == b => Ok(b),
            _ => self.or_inner(a, b),
        }
    }

    // Apart from `or`, so that its frequent terminal cases cost no call.
    fn or_inner(&mut self, a: NodeId, b: NodeId) -> Outcome {
        self.pointwise(Op::Or, a, b, Self::or)
    }

    pub fn minus(&mut self, a: NodeId, b: NodeId) -> Outcome {
        match b {
            FALSE => Ok(a),
            _ if a == FALSE || b == TRUE || a == b => Ok(FALSE),
            _ => self.pointwise(Op::Minus, a, b, Self::minus),
        }
    }

    #[inline(always)]
    fn pointwise(
        &mut self,
        op: Op,
        a: NodeId,
        b: NodeId,
        recurse: impl Fn(&mut Self, NodeId, NodeId) -> Outcome,
    ) -> Outcome {
        let key = Key::new(op, a, b, FALSE);
        if let Some(known) = self.cache.get(key) {
            return Ok(known);
        }
        let level = self.level(a).min(self.level(b));
        let (parts_a, parts_b) = (self.cofactors(a, level), self.cofactors(b, level));
        let parts =
            [recurse(self, parts_a[0], parts_b[0])?, recurse(self, parts_a[1], parts_b[1])?];
        // An unchanged operand saves a trip to the unique table.
        let result = match parts {
            _ if parts == parts_a => a,
            _ if parts == parts_b => b,
            [low, high] => self.node(level, low, high)?,
        };
        self.remember(key, result)
    }

    pub fn select(&mut self, test: NodeId, then: NodeId, otherwise: NodeId) -> Outcome {
        match (test, then, otherwise) {
            (TRUE, ..) => return Ok(then),
            (FALSE, ..) => return Ok(otherwise),
            (_, TRUE, _) => return self.or(test, otherwise),
            (_, _, FALSE) => return self.and(test, then),
            _ if then == otherwise => return Ok(then),
            _ => {}
        }
        let key = Key::new(Op::Select, test, then, otherwise);
        if let Some(known) = self.cache.get(key) {
            return Ok(known);
        }
        let level = self.level(test).min(self.level(then)).min(self.level(otherwise));
        let [test, then, otherwise] = [test, then, otherwise].map(|id| self.cofactors(id, level));
        let low = self.select(test[0], then[0], otherwise[0])?;
        let high = self.select(test[1], then[1], otherwise[1])?;
        let result = self.node(level, low, high)?;
        self.remember(key, result)
    }

    /// `TRUE` if a ∧ b is satisfiable, else `FALSE`.
    pub fn meets(&mut self, a: NodeId, b: NodeId) -> Outcome {
        let (a, b) = (a.min(b), a.max(b));
        match a {
            FALSE => Ok(FALSE),
            _ if a == TRUE || a == b => Ok(TRUE),
            _ => self.somewhere(Op::Meets, a, b, Self::meets),
        }
    }

    /// `TRUE` if a ∧ ¬b is satisfiable, else `FALSE`.
    pub fn exceeds(&mut self, a: NodeId, b: NodeId) -> Outcome {
        match (a, b) {
            (FALSE, _) | (_, TRUE) => Ok(FALSE),
            _ if a == b => Ok(FALSE),
            (TRUE, _) | (_, FALSE) => Ok(TRUE),
            _ => self.somewhere(Op::Exceeds, a, b, Self::exceeds),
        }
    }

    fn somewhere(
        &mut self,
        op: Op,
        a: NodeId,
        b: NodeId,
        recurse: impl Fn(&mut Self, NodeId, NodeId) -> Outcome,
    ) -> Outcome {
        let key = Key::new(op, a, b, FALSE);
        if let Some(known) = self.cache.get(key) {
            return Ok(known);
        }
        let level = self.level(a).min(self.level(b));
        let (a, b) = (self.cofactors(a, level), self.cofactors(b, level));
        let result = match recurse(self, a[0], b[0])? {
            TRUE => TRUE,
            _ => recurse(self, a[1], b[1])?,
        };
        self.remember(key, result)
    }

    pub fn simplify(&mut self, set: NodeId, care: NodeId) -> Outcome {
        match care {
            FALSE => return Ok(FALSE),
            _ if care == TRUE || set <= TRUE => return Ok(set),
            _ if care == set => return Ok(TRUE),
            _ => {}
        }
        let key = Key::new(Op::Simplify, set, care, FALSE);
        if let Some(known) = self.cache.get(key) {
            return Ok(known);
        }
        let level = self.level(set).min(self.level(care));
        let result = match (self.cofactors(set, level), self.cofactors(care, level)) {
            ([_, set], [FALSE, care]) | ([set, _], [care, FALSE]) => self.simplify(set, care)?,
            ([low, high], care) if low == high => {
                let either = self.or(care[0], care[1])?;
                self.simplify(set, either)?
            }
            (set, care) => {
                let (low, high) =
                    (self.simplify(set[0], care[0])?, self.simplify(set[1], care[1])?);
                self.node(level, low, high)?
            }
        };
        self.remember(key, result)
    }

    /// The conjunction of the variables at the ascending `levels`.
    pub fn cube(&mut self, levels: impl DoubleEndedIterator<Item = u32>) -> Outcome {
        levels.rev().try_fold(TRUE, |rest, level| self.node(level, FALSE, rest))
    }

    /// The part of a cube that is not above `level`.
    pub(super) fn cube_from(&self, mut cube: NodeId, level: u32) -> NodeId {
        while self.level(cube) < level {
            cube = self.get(cube).high;
        }
        cube
    }

    pub fn exists(&mut self, set: NodeId, cube: NodeId) -> Outcome {
        self.along_cube(Op::Exists, set, cube, Self::exists, |store, _, low, high| {
            store.or(low, high)
        })
    }

    /// Quantifies all variables below that of the node `last`.
    pub fn down_to(&mut self, set: NodeId, last: NodeId) -> Outcome {
        let node = self.get(set);
        if node.level > self.level(last) {
            return Ok(set.min(TRUE));
        }
        self.cached(Key::new(Op::DownTo, set, last, FALSE), |store| {
            let (low, high) = (store.down_to(node.low, last)?, store.down_to(node.high, last)?);
            store.node(node.level, low, high)
        })
    }

    /// Renames each variable of the cube to the one after it.
    pub fn primed(&mut self, set: NodeId, cube: NodeId) -> Outcome {
        self.along_cube(Op::Primed, set, cube, Self::primed, |store, level, low, high| {
            store.node(level + 1, low, high)
        })
    }

    /// Rebuilds a set, with `in_cube` in place of the decisions on the cube's variables.
    fn along_cube(
        &mut self,
        op: Op,
        set: NodeId,
        cube: NodeId,
        recurse: impl Fn(&mut Self, NodeId, NodeId) -> Outcome,
        in_cube: impl Fn(&mut Self, u32, NodeId, NodeId) -> Outcome,
    ) -> Outcome {
        if set <= TRUE {
            return Ok(set);
        }
        let node = self.get(set);
        let cube = self.cube_from(cube, node.level);
        if cube == TRUE {
            return Ok(set);
        }
        let key = Key::new(op, set, cube, FALSE);
        if let Some(known) = self.cache.get(key) {
            return Ok(known);
        }
        let (low, high) = (recurse(self, node.low, cube)?, recurse(self, node.high, cube)?);
        let result = if self.level(cube) == node.level {
            in_cube(self, node.level, low, high)?
        } else {
            self.node(node.level, low, high)?
        };
        self.remember(key, result)
    }
}

//! The nodes that handles refer to.

use super::node::{FALSE, NodeId};

/// How the cells under a root are read.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Kind {
    Set,
    Relation,
    System,
}

/// The nodes that handles outside the store refer to.
#[derive(Default)]
pub(crate) struct Roots {
    pub(super) ids: Vec<NodeId>,
    kinds: Vec<Kind>,
    free: Vec<usize>,
}

impl Roots {
    pub fn hold(&mut self, id: NodeId, kind: Kind) -> usize {
        let slot = self.free.pop().unwrap_or_else(|| {
            self.ids.push(FALSE);
            self.kinds.push(kind);
            self.ids.len() - 1
        });
        (self.ids[slot], self.kinds[slot]) = (id, kind);
        slot
    }

    pub fn get(&self, slot: usize) -> NodeId {
        self.ids[slot]
    }

    pub fn kind(&self, slot: usize) -> Kind {
        self.kinds[slot]
    }

    /// What each slot holds.
    pub fn all(&self) -> impl Iterator<Item = (NodeId, Kind)> {
        self.ids.iter().copied().zip(self.kinds.iter().copied())
    }

    /// Gives each slot a new id.
    pub fn replace(&mut self, ids: Vec<NodeId>) {
        self.ids = ids;
    }

    pub fn release(&mut self, slot: usize) {
        self.ids[slot] = FALSE;
        self.free.push(slot);
    }
}

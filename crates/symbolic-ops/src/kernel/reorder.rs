//! Dynamic reordering: when a store sifts, and how its diagrams get to the sifter and back.
//!
//! A store that has outgrown its threshold cuts the running kernel short. What that kernel has
//! built so far is sifted together with the roots, since it shows where the order is bad, and the
//! kernel starts again. All decisions rest on counts of nodes and steps, so they are the same in
//! every run.

use super::node::{FALSE, NodeId, Outcome, TRUE};
use super::plan::Reordering;
use super::roots::Kind;
use super::sifter::{CellId, Sifter};
use super::sifting::Sifting;
use super::store::Store;
use crate::Interrupted;

/// The first threshold is this many nodes, and some more for each bit.
const FIRST_THRESHOLD: usize = 1 << 14;
const THRESHOLD_PER_BIT: usize = 64;
/// Many small diagrams are no sign of a bad order. One has to have one part in this many of that.
const LARGE_DIAGRAM: usize = 4;
/// One kernel may build this many times the threshold: most of that is garbage.
const FRESH_PER_THRESHOLD: usize = 4;
/// After sifting in vain, the diagrams may grow by this factor.
const GROWTH_AFTER_FAILURE: usize = 12;
/// A new order has to save one node in this many, as it costs all cached results.
const LEAST_SAVING: usize = 5;
/// It has to save more if the caller then starts again, or if there are systems to saturate: their
/// effort follows the size of the diagrams only roughly.
const LEAST_CLEAR_SAVING: usize = 2;
/// The sifter's work that takes as long as a kernel's step.
const WORK_PER_STEP: u64 = 4;
/// Sifting that does not pay takes about one part in this many of the time.
const SHARE_OF_TIME: u64 = 8;

/// Why a store reorders.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Occasion {
    Request,
    Growth,
    /// The kernel has been cut short before, and must get further this time.
    RenewedGrowth,
}

#[derive(Clone, Copy)]
enum Verdict {
    Improved,
    InVain,
    NothingLarge,
}

const UNKNOWN: u32 = u32::MAX;

impl Store {
    pub fn allow_reordering(&mut self, fixed: usize, widths: Vec<usize>) {
        let usual = FIRST_THRESHOLD + THRESHOLD_PER_BIT * self.order.bits().len();
        let threshold = if self.monitor.forced().reordering { 8 } else { usual };
        self.reordering = (widths.len() > 1).then_some(Reordering {
            fixed,
            widths,
            first_threshold: threshold,
            threshold,
            most_fresh: FRESH_PER_THRESHOLD * threshold,
            census: threshold,
            steps_at_last: self.steps,
            abandons: false,
        });
    }

    pub fn abandon_when_reordered(&mut self, doublings: u32) {
        let in_use = self.nodes_in_use();
        if let Some(plan) = &mut self.reordering {
            plan.first_threshold <<= doublings;
            plan.threshold = plan.first_threshold + 2 * in_use;
            plan.most_fresh = FRESH_PER_THRESHOLD * plan.threshold;
            plan.abandons = true;
        }
    }

    pub(super) fn is_abandoned(&self) -> bool {
        !self.order.ascends() && self.reordering.as_ref().is_some_and(|plan| plan.abandons)
    }

    pub fn forbid_reordering(&mut self) {
        self.reordering = None;
    }

    /// Runs a kernel that cannot be cut short.
    pub fn without_reordering<T>(&mut self, kernel: impl FnOnce(&mut Self) -> T) -> T {
        let reordering = self.reordering.take();
        let result = kernel(self);
        self.reordering = reordering;
        result
    }

    /// Cuts the running kernel short if the diagrams have outgrown their order.
    pub(super) fn watch_growth(&mut self) {
        let (nodes, fresh) = (self.nodes.len(), self.nodes.len() - self.settled);
        let Some(reordering) = &self.reordering else { return };
        if fresh > reordering.most_fresh {
            self.cache.cut_short = true;
        } else if nodes >= reordering.census {
            let (threshold, in_use) = (reordering.threshold, self.nodes_in_use());
            self.cache.cut_short |= in_use > threshold;
            let census = nodes + threshold.saturating_sub(in_use).max(nodes / 2);
            self.reordering.iter_mut().for_each(|reordering| reordering.census = census);
        }
    }

    /// Whether the last kernel was cut short. Its result is then wrong, but well formed.
    pub fn is_cut_short(&self) -> bool {
        self.cache.cut_short
    }

    /// Looks for an order that suits the roots, and takes it if it is worth the change.
    pub fn reorder(&mut self, occasion: Occasion) -> Result<(), Interrupted> {
        self.cache.cut_short = false;
        // While it is out, no kernel is cut short.
        let Some(mut reordering) = self.reordering.take() else { return Ok(()) };
        let overflowed = self.nodes.len() - self.settled > reordering.most_fresh;
        let verdict = self.sift(&mut reordering, occasion);
        let in_use = self.nodes_in_use();
        let growth = match verdict {
            _ if occasion == Occasion::Request => 1,
            Ok(Verdict::Improved) if occasion == Occasion::Growth => 1,
            Ok(Verdict::Improved | Verdict::NothingLarge) => 2,
            Ok(Verdict::InVain) | Err(_) => GROWTH_AFTER_FAILURE,
        };
        let kept = if growth > 1 { reordering.threshold + reordering.threshold / 2 } else { 0 };
        reordering.threshold = (growth.max(2) * in_use).max(kept).max(reordering.first_threshold);
        let most_fresh = reordering.most_fresh * if overflowed { growth } else { 1 };
        reordering.most_fresh = most_fresh.max(FRESH_PER_THRESHOLD * reordering.threshold);
        reordering.census = self.nodes.len() + reordering.threshold - in_use;
        reordering.steps_at_last = self.steps;
        self.reordering = Some(reordering);
        match verdict {
            // There may be room to go on, though there is none for a copy.
            Err(Interrupted::Memory) => Ok(()),
            other => other.map(drop),
        }
    }

    fn sift(&mut self, plan: &mut Reordering, occasion: Occasion) -> Result<Verdict, Interrupted> {
        let mut share = self.monitor.share();
        share.resize((self.nodes_in_use() * Sifter::CELL_BYTES + 8 * self.nodes.len()) as u64)?;
        let mut sifter = Sifter::new(self.order.bits().len());
        let (roots, largest) = self.load_roots(&mut sifter);
        if occasion != Occasion::Request && largest < plan.first_threshold / LARGE_DIAGRAM {
            return Ok(Verdict::NothingLarge);
        }
        let before = sifter.size();
        let budget = match occasion {
            Occasion::Request => u64::MAX,
            _ => (self.steps - plan.steps_at_last) * WORK_PER_STEP / SHARE_OF_TIME,
        };
        let is_forced = self.monitor.forced().reordering;
        let (mut most, mut counted) = (before, 0);
        let watch = &mut |size: usize, work: u64| {
            if size > most {
                most = size + size / 4;
                share.resize((most * Sifter::CELL_BYTES + 8 * self.nodes.len()) as u64)?;
            }
            let steps = work / WORK_PER_STEP;
            self.spend(steps - std::mem::replace(&mut counted, steps))
        };
        let mut sifting = Sifting { sifter: &mut sifter, blocks: plan.blocks(), watch };
        if is_forced {
            sifting.reverse()?;
        }
        sifting.run(budget)?;
        let blocks = sifting.blocks;
        let saturates = self.roots.all().any(|(id, kind)| kind == Kind::System && id != FALSE);
        let least = match occasion {
            Occasion::Request => 0,
            _ if plan.abandons || saturates => before / LEAST_CLEAR_SAVING,
            _ => before / LEAST_SAVING,
        };
        if sifter.size() + least >= before && !is_forced {
            return Ok(Verdict::InVain);
        }
        let order = Vec::from_iter((0..plan.fixed as u16).chain(blocks.iter().cloned().flatten()));
        self.store_roots(&sifter, &roots, &order)?;
        self.order.permute(&order);
        plan.widths = blocks.iter().map(ExactSizeIterator::len).collect();
        self.collect().map(|()| Verdict::Improved)
    }

    /// For each root its cell, or those of its relations if it is a system; and the most cells that
    /// one of those diagrams added.
    fn load_roots(&self, sifter: &mut Sifter) -> (Vec<Vec<CellId>>, usize) {
        let mut largest = 0;
        let mut known = [(); 2].map(|()| vec![UNKNOWN; self.nodes.len()]);
        let mut load = |id, is_relation: bool| {
            let before = sifter.size();
            let cell = self.load(id, is_relation, sifter, &mut known[usize::from(is_relation)]);
            largest = largest.max(sifter.size() - before);
            sifter.hold(cell);
            cell
        };
        let cells = self.roots.all().map(|(id, kind)| match kind {
            Kind::Set => vec![load(id, false)],
            Kind::Relation => vec![load(id, true)],
            Kind::System => self.relations_of(id).into_iter().map(|it| load(it, true)).collect(),
        });
        (cells.collect(), largest)
    }

    fn load(&self, id: NodeId, is_relation: bool, to: &mut Sifter, known: &mut [u32]) -> CellId {
        if id <= TRUE {
            return id;
        }
        if known[id as usize] == UNKNOWN {
            let level = self.level(id) & !1;
            let [[a, b], [c, d]] = match is_relation {
                true => self.matrix(id, level),
                false => self.cofactors(id, level).map(|row| self.cofactors(row, level + 1)),
            };
            let parts = [a, b, c, d].map(|part| self.load(part, is_relation, to, known));
            known[id as usize] = to.add((level / 2) as u16, parts, is_relation);
        }
        known[id as usize]
    }

    /// Replaces every root, or none if it fails. `order` has the sifter's bits, the topmost first.
    fn store_roots(
        &mut self,
        sifter: &Sifter,
        roots: &[Vec<CellId>],
        order: &[u16],
    ) -> Result<(), Interrupted> {
        let mut levels = vec![0; order.len()];
        order.iter().zip(0..).for_each(|(&bit, position)| levels[usize::from(bit)] = 2 * position);
        let mut known = vec![UNKNOWN; sifter.cells.len()];
        known[..2].copy_from_slice(&[FALSE, TRUE]);
        let mut ids = Vec::new();
        for (slot, cells) in roots.iter().enumerate() {
            let nodes = cells.iter().map(|&cell| self.unload(cell, sifter, &levels, &mut known));
            let nodes: Vec<_> = nodes.collect::<Result<_, _>>()?;
            ids.push(if self.roots.kind(slot) == Kind::System {
                self.system(nodes)?
            } else {
                nodes[0]
            });
        }
        self.roots.replace(ids);
        Ok(())
    }

    fn unload(&mut self, id: CellId, from: &Sifter, levels: &[u32], known: &mut [u32]) -> Outcome {
        if known[id as usize] == UNKNOWN {
            let cell = from.cells[id as usize];
            let level = levels[usize::from(cell.bit)];
            let mut parts = cell.parts;
            for part in &mut parts {
                *part = self.unload(*part, from, levels, known)?;
            }
            known[id as usize] = if cell.is_relation {
                self.tabulate(level, |_, from, to| Ok(parts[2 * from + to]))?
            } else {
                let low = self.node(level + 1, parts[0], parts[1])?;
                let high = self.node(level + 1, parts[2], parts[3])?;
                self.node(level, low, high)?
            };
            self.tick()?;
        }
        Ok(known[id as usize])
    }
}

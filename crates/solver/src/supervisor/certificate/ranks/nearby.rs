//! A shorter proof of forcing ranks that read only a few bits, which does not rebuild W above them.
//!
//! Only the events that touch those bits can change the rank. They leave all bits above their own as
//! they are, so a condition on their steps holds in W if it holds in each of its cuts there.

use omegasup_symbolic_ops::{Interrupted, Set};

use crate::supervisor::certificate::checker::{Checker, Surroundings};

const MOST_CUTS: usize = 32;
const MOST_BITS: usize = 48;

impl Checker<'_> {
    pub(super) fn surroundings(&self) -> Option<Surroundings> {
        let cuts = self.winning.cuts(MOST_CUTS)?;
        let mut users = vec![Vec::new(); cuts.len()];
        for (position, (_, relation)) in self.problem.moves.relations.iter().enumerate() {
            let support = relation.support();
            support.iter().for_each(|bit| users[bit.index()].push((position, support[0])));
        }
        Some(Surroundings { cuts, users })
    }

    /// Whether the `sets` grow from within `met` to all of W, no uncontrollable step raises their
    /// rank, and each state has an uncontrollable step or a command that lowers it. False proves
    /// nothing. The caller sees to it that uncontrollable steps form no cycle.
    pub(super) fn forces_nearby(
        &self,
        around: &Surroundings,
        met: &Set,
        sets: &[Set],
    ) -> Result<bool, Interrupted> {
        let mut bits = met.support();
        for set in sets {
            bits.extend(set.support());
            bits.sort_unstable();
            bits.dedup();
            if bits.len() > MOST_BITS {
                return Ok(false);
            }
        }
        let mut users =
            Vec::from_iter(bits.iter().flat_map(|bit| &around.users[bit.index()]).copied());
        users.sort_unstable();
        users.dedup();
        let Some(first) = users.iter().map(|it| it.1).chain(bits.first().copied()).min() else {
            return Ok(false);
        };
        let side = |controllable: bool| {
            let all = users.iter().map(|it| &self.problem.moves.relations[it.0]);
            let own =
                all.filter(|(id, _)| self.problem.model.events[*id].controllable == controllable);
            self.problem.arena.system(own.map(|(_, relation)| relation))
        };
        let (plant, commands) = (side(false)?, side(true)?);
        for cut in &around.cuts[first.index()] {
            if sets[0].minus(met)?.meets(cut)? || !cut.is_subset(&sets[sets.len() - 1])? {
                return Ok(false);
            }
            let calm = cut.minus(&plant.preimage(cut, cut)?)?;
            for pair in sets.windows(2) {
                let rank = pair[1].minus(&pair[0])?.minus(met)?.and(cut)?;
                let quiet = rank.and(&calm)?;
                if pair[0].minus(&pair[1])?.meets(cut)?
                    || !plant.preimage(&pair[1].not()?, &rank)?.is_empty()
                    || commands.preimage(&pair[0].and(cut)?, &quiet)? != quiet
                {
                    return Ok(false);
                }
            }
        }
        Ok(true)
    }
}

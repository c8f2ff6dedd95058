//! The conditions on ranks that follow a counter.

use omegasup_symbolic_ops::{Interrupted, Set, System};

use super::Rank;
use crate::steps::{Layer, Moves};
use crate::supervisor::certificate::checker::Checker;
use crate::supervisor::certificate::proof::{Proof, refute, require};
use crate::verify::dynamics::Dynamics;

impl Checker<'_> {
    /// No step lowers the counter unless it leaves its ranks downwards, so it comes to a stand. From
    /// then on no uncontrollable step raises the rank, those form no cycle, and commands lower it.
    pub(super) fn prove_counting(
        &self,
        rank: &Rank,
        layers: &[Layer],
        at: usize,
        sets: &[Set],
    ) -> Proof {
        let (basis, winning, own) = (self.basis()?, &self.winning, &layers[at]);
        let below_all = Layer::below_counter(layers, at);
        let follows =
            |it: &Layer| (&it.counter, it.moves, it.wait) == (&own.counter, Moves::Lowering, None);
        let counter = own.counter.as_ref().filter(|it| it.top >= at && !it.digits.is_empty());
        let Some(counter) = counter.filter(|it| {
            layers.get(below_all + 1..=it.top).is_some_and(|all| all.iter().all(follows))
        }) else {
            return require(false, "the ranks of a counter are apart");
        };
        let digits: Vec<_> =
            counter.digits.iter().map(|it| self.import(it)).collect::<Result<_, _>>()?;
        let (top, left) = (&sets[counter.top], &sets[below_all]);
        for (replies, limit) in
            by_number(&self.uncontrollable, &digits)?.iter().zip([top, &rank.layer, left])
        {
            refute(
                replies.preimage(&limit.not()?, &rank.states)?,
                "an uncontrollable step loses ground",
            )?;
        }
        let circling = basis.cyclic.on_cycles(&basis.divergent.and(&rank.states)?, &[])?;
        refute(circling, "uncontrollable steps can circle")?;
        let mut stuck =
            rank.states.minus(&self.uncontrollable.system()?.preimage(winning, &rank.states)?)?;
        for (commands, limit) in
            by_number(&basis.all.0[1], &digits)?.iter().zip([top, &rank.below, left])
        {
            stuck = stuck.minus(&commands.preimage(&limit.and(winning)?, &stuck)?)?;
        }
        refute(stuck, "a quiet state has no command")
    }
}

/// The steps that raise a number, those that keep it, and those that lower it.
fn by_number(steps: &Dynamics<'_>, digits: &[Set]) -> Result<Vec<System>, Interrupted> {
    let parts = steps.relations.iter().map(|(_, relation)| relation.by_number(digits));
    let parts: Vec<_> = parts.collect::<Result<_, _>>()?;
    (0..3).map(|kind| digits[0].arena().system(parts.iter().map(|it| &it[kind]))).collect()
}

//! What all who take part in an event bring to it.

use omegasup_model::AutomatonId;
use omegasup_symbolic_ops::{Bit, Set};

use crate::Error;
use crate::edges::Share;
use crate::layout::StateVariable;
use crate::terms::Terms;

/// The shares of an event, by role.
pub(super) struct Shares {
    pub plants: Vec<Share>,
    pub specs: Vec<(AutomatonId, Share)>,
    pub supervisors: Vec<(AutomatonId, Share)>,
}

impl Shares {
    /// The bits that supervisors write, beside the `written` parts of the problem.
    pub fn memory(&self, terms: &Terms<'_>, written: &[StateVariable]) -> Result<Vec<Bit>, Error> {
        let parts = self.supervisors.iter().flat_map(|(_, share)| beside(share, written));
        let mut bits = terms.bits(&Vec::from_iter(parts))?;
        bits.dedup();
        Ok(bits)
    }

    /// The supervisors' steps, and a stay of each wherever it refuses.
    pub fn remembering(&self, terms: &Terms<'_>, written: &[StateVariable]) -> Result<Set, Error> {
        let mut monitors = Vec::new();
        for (_, share) in &self.supervisors {
            let own = beside(share, written);
            let enabled = share.steps.forget_next(&terms.bits(&own)?)?;
            monitors.push(enabled.select(&share.steps, &terms.keeps(&own)?)?);
        }
        Ok(terms.arena.all(monitors)?)
    }

    /// The steps of the plant in which some plant or specification assigns a value out of range.
    pub fn overflows(&self, terms: &Terms<'_>) -> Result<Set, Error> {
        let shares = self.plants.iter().chain(self.specs.iter().map(|(_, share)| share));
        let overflows = terms.arena.any(shares.map(|share| share.overflows.clone()))?;
        if overflows.is_empty() {
            return Ok(overflows);
        }
        let taken = |all: Set, share: &Share| all.and(&share.steps.or(&share.overflows)?);
        Ok(self.plants.iter().try_fold(overflows, taken)?)
    }
}

/// The parts that a share writes and that are not among `written`.
fn beside(share: &Share, written: &[StateVariable]) -> Vec<StateVariable> {
    share.written.iter().copied().filter(|part| written.binary_search(part).is_err()).collect()
}

//! The subset construction.

use std::collections::BTreeMap;

use omegasup_symbolic_ops::Monitor;

use super::explicit::{Listing, Unlisted};

impl<S> Listing<S> {
    /// Whether it has one initial state, and one successor at most for each state and event.
    pub fn is_deterministic(&self) -> bool {
        let distinct =
            |state| self.steps_of(state).windows(2).all(|pair| pair[0].event != pair[1].event);
        self.initial <= 1 && (0..self.states.len()).all(distinct)
    }

    /// The automaton whose states are the sets of these states that a word can lead to.
    pub fn determinised(
        &self,
        most_states: usize,
        monitor: &Monitor,
    ) -> Result<Listing<Vec<u32>>, Unlisted> {
        // The members of all sets together are bounded too, or few large sets would fill the memory.
        let mut room = 64 * most_states;
        let initial = Vec::from_iter(0..self.initial as u32);
        Listing::explore([initial], most_states, monitor, |members, found| {
            room = room.checked_sub(members.len()).ok_or(Unlisted::TooLarge)?;
            let mut targets = BTreeMap::<_, Vec<_>>::new();
            for step in members.iter().flat_map(|&member| self.steps_of(member as usize)) {
                targets.entry(step.event).or_default().push(step.target);
            }
            targets.into_iter().try_for_each(|(event, mut members)| {
                members.sort_unstable();
                members.dedup();
                found(event as usize, members)
            })
        })
    }
}

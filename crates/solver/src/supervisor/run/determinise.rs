//! The subset construction.

use std::collections::BTreeMap;

use omegasup_symbolic_ops::Monitor;

use super::listing::{Listing, Unlisted};

/// Two states that one word can lead to, of which one takes an event and the other refuses it.
pub(super) struct Disagreement {
    /// The last event of the word.
    pub after: Option<usize>,
    pub event: usize,
    pub taking: usize,
    pub refusing: usize,
}

impl<S> Listing<S> {
    /// The first disagreement within one of `subsets`. A state refuses an event for which it has no
    /// step if it `could_take` that event.
    pub(super) fn disagreement(
        &self,
        subsets: &Listing<Vec<u32>>,
        could_take: impl Fn(usize, usize) -> bool,
    ) -> Option<Disagreement> {
        let takes = |member: usize, event| self.steps_of(member).iter().any(|it| it.event == event);
        subsets.states.iter().enumerate().find_map(|(subset, members)| {
            let members = || members.iter().map(|&member| member as usize);
            subsets.steps_of(subset).iter().find_map(|step| {
                let event = step.event as usize;
                let refusing =
                    members().find(|&it| !takes(it, step.event) && could_take(it, event))?;
                let taking = members().find(|&it| takes(it, step.event))?;
                let entering = subsets.steps().iter().find(|it| it.target as usize == subset);
                let after = entering.filter(|_| subset > 0).map(|it| it.event as usize);
                Some(Disagreement { after, event, taking, refusing })
            })
        })
    }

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

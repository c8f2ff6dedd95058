//! Listing the states of an automaton that is given by its successors.

use std::hash::Hash;

use indexmap::IndexSet;
use omegasup_symbolic_ops::{Interrupted, Monitor, Valuation};
use rustc_hash::FxBuildHasher;

use crate::supervisor::Supervisor;
use crate::supervisor::rule::position::Position;

/// A state has this many transitions on average, at most, in what is listed.
const MOST_TRANSITIONS_PER_STATE: usize = 64;

/// The reachable states of an automaton, numbered breadth first, with their transitions.
pub(crate) struct Listing<S> {
    pub states: IndexSet<S, FxBuildHasher>,
    /// The initial states are this many, and come first.
    pub initial: usize,
    steps: Vec<Successor>,
    /// Where the steps of each state end.
    ends: Vec<usize>,
}

#[derive(Clone, Copy)]
pub(crate) struct Successor {
    /// A position among the supervisor's events.
    pub event: u32,
    pub target: u32,
}

/// Why a listing is incomplete.
pub(crate) enum Unlisted {
    TooLarge,
    Interrupted(Interrupted),
}

/// The supremal automaton: W, and its product with the counter.
pub(crate) struct SupremalAutomaton {
    pub plant: Listing<Valuation>,
    /// A state of `plant`, and the counter.
    pub product: Listing<(u32, u32)>,
}

impl From<Interrupted> for Unlisted {
    fn from(cause: Interrupted) -> Self {
        Self::Interrupted(cause)
    }
}

impl<S: Clone + Eq + Hash> Listing<S> {
    /// Explores from `initial`. `expand` calls its second argument with each event and successor
    /// of a state, and stops when that fails.
    pub fn explore(
        initial: impl IntoIterator<Item = S>,
        most_states: usize,
        monitor: &Monitor,
        mut expand: impl FnMut(
            &S,
            &mut dyn FnMut(usize, S) -> Result<(), Unlisted>,
        ) -> Result<(), Unlisted>,
    ) -> Result<Self, Unlisted> {
        let mut states: IndexSet<S, FxBuildHasher> =
            initial.into_iter().take(most_states + 1).collect();
        let (initial, mut steps, mut ends) = (states.len(), Vec::new(), Vec::new());
        while let Some(state) = states.get_index(ends.len()).cloned() {
            if ends.len() % 256 == 0 {
                monitor.check()?;
            }
            expand(&state, &mut |event, target| {
                let target = states.insert_full(target).0 as u32;
                steps.push(Successor { event: event as u32, target });
                let fits = states.len() <= most_states
                    && steps.len() / MOST_TRANSITIONS_PER_STATE <= most_states.max(1 << 20);
                if fits { Ok(()) } else { Err(Unlisted::TooLarge) }
            })?;
            ends.push(steps.len());
        }
        if states.len() > most_states {
            return Err(Unlisted::TooLarge);
        }
        Ok(Self { states, initial, steps, ends })
    }
}

impl<S> Listing<S> {
    /// The positions of a state's steps among all steps.
    pub fn span(&self, state: usize) -> std::ops::Range<usize> {
        state.checked_sub(1).map_or(0, |before| self.ends[before])..self.ends[state]
    }

    pub fn steps(&self) -> &[Successor] {
        &self.steps
    }

    pub fn steps_of(&self, state: usize) -> &[Successor] {
        &self.steps[self.span(state)]
    }
}

impl Supervisor {
    /// The closed loop. Each position after a step is replaced by what is `remembered` of it.
    pub(crate) fn explore_closed_loop(
        &self,
        most_states: usize,
        monitor: &Monitor,
        remembered: impl Fn(Position) -> Position,
    ) -> Result<Listing<Position>, Unlisted> {
        let starts = self.starts(&[])?;
        let starts = starts.states().map(|state| self.start_at(state));
        Listing::explore(starts, most_states, monitor, |position, found| {
            let decisions = self.decide(position);
            (0..self.events.len()).try_for_each(|event| {
                let mut targets = decisions.targets(event);
                targets.try_for_each(|it| found(event, remembered(decisions.advance(event, it))))
            })
        })
    }
}

impl SupremalAutomaton {
    pub fn list(
        supervisor: &Supervisor,
        most_states: usize,
        monitor: &Monitor,
    ) -> Result<Self, Unlisted> {
        let starts = supervisor.starts(&[])?;
        let starts = starts.states().map(|state| supervisor.untracked(state));
        let plant = Listing::explore(starts, most_states, monitor, |state, found| {
            for (at, event) in supervisor.events.iter().enumerate() {
                for target in event.transition.successors(state) {
                    if !event.controllable || target.satisfies(&supervisor.winning) {
                        found(at, target)?;
                    }
                }
            }
            Ok(())
        })?;
        let starts = (0..plant.initial as u32).map(|state| (state, 0));
        let product =
            Listing::explore(starts, most_states, monitor, |&(state, counter), found| {
                let position =
                    supervisor.insisting(&plant.states[state as usize], counter as usize);
                let decisions = supervisor.decide(&position);
                plant.steps_of(state as usize).iter().try_for_each(|step| {
                    let (event, target) =
                        (step.event as usize, &plant.states[step.target as usize]);
                    found(event, (step.target, decisions.memory_after(event, target).0 as u32))
                })
            })?;
        Ok(Self { plant, product })
    }

    /// The plant's state and the counter of a state.
    pub fn get(&self, state: usize) -> (&Valuation, usize) {
        let (plant, counter) = self.product.states[state];
        (&self.plant.states[plant as usize], counter as usize)
    }

    /// For each step, whether the supervisor disables it, out of patience and off the minimal
    /// behaviour.
    pub fn cuts(
        &self,
        supervisor: &Supervisor,
        monitor: &Monitor,
    ) -> Result<Vec<bool>, Interrupted> {
        let mut cuts = Vec::with_capacity(self.product.steps.len());
        for source in 0..self.product.states.len() {
            if source % 256 == 0 {
                monitor.check()?;
            }
            let (state, counter) = self.get(source);
            let position = supervisor.insisting(state, counter);
            let decisions = supervisor.decide(&position);
            cuts.extend(self.product.steps_of(source).iter().map(|step| {
                decisions.veto(step.event as usize, self.get(step.target as usize).0).is_some()
            }));
        }
        Ok(cuts)
    }
}

//! The states in which a property fails.

use omegasup_encoding::{EncodedEvent, Refusal, Refuser};
use omegasup_model::Event;
use omegasup_symbolic_ops::{Interrupted, Set};

use super::closed_loop::ClosedLoop;
use super::dynamics::Dynamics;
use super::paths::Path;
use super::{Fault, Property};

/// Faults, each with states that have it.
pub(crate) type Witnesses = Vec<(Fault, Set)>;

impl ClosedLoop<'_> {
    /// The faults that `property` has in `states`, which no step may leave. There are none for a
    /// property that takes a cycle or a minimal automaton to refute.
    pub fn witnesses(&self, property: &Property, states: &Set) -> Result<Witnesses, Interrupted> {
        let cut_off = |target| states.minus(&self.moves.reaching(target, states)?);
        let mut found = Witnesses::new();
        match property {
            Property::Controllable => found = self.overruling(states)?,
            Property::Safe => found = self.unsafe_states(states)?,
            Property::Nonblocking => found.push((Fault::Blocking, cut_off(&self.marked)?)),
            Property::DeadlockFree => {
                let moving = self.moves.system()?.preimage(states, states)?;
                found.push((Fault::Deadlock, states.minus(&moving)?));
            }
            Property::Assumption(name) => {
                for (_, met) in self.assumptions.iter().filter(|(known, _)| known == name) {
                    let fault = Fault::ImpossibleAssumption { assumption: name.clone() };
                    found.push((fault, cut_off(met)?));
                }
            }
            Property::Reachable(name) => {
                for (_, set) in self.reachable.iter().filter(|(known, _)| known == name) {
                    found.push((Fault::Unreachable { set: name.clone() }, cut_off(set)?));
                }
            }
            _ => {}
        }
        found.retain(|(_, states)| !states.is_empty());
        Ok(found)
    }

    fn events(&self) -> impl Iterator<Item = (&Event, &EncodedEvent)> {
        let mut events: Vec<_> =
            self.model.events.iter().zip(self.encoding.events.iter()).collect();
        events.sort_by_key(|(event, _)| &event.name);
        events.into_iter()
    }

    /// The name of the supervisor that a refusal comes from, if it comes from one.
    fn supervisor_of(&self, refusal: &Refusal) -> Option<&String> {
        match refusal.by {
            Refuser::Automaton(id) if self.is_supervisor(id) => Some(&self.model.automata[id].name),
            _ => None,
        }
    }

    fn overruling(&self, states: &Set) -> Result<Witnesses, Interrupted> {
        let mut found = Witnesses::new();
        for (event, encoded) in self.events().filter(|(event, _)| !event.controllable) {
            for refusal in &encoded.refusals {
                if let Some(supervisor) = self.supervisor_of(refusal).cloned() {
                    let fault = Fault::Uncontrollable { event: event.name.clone(), supervisor };
                    found.push((fault, self.arena.import(&refusal.states)?.and(states)?));
                }
            }
        }
        Ok(found)
    }

    fn unsafe_states(&self, states: &Set) -> Result<Witnesses, Interrupted> {
        let mut found = Witnesses::new();
        for required in &self.encoding.required {
            let fault = Fault::Violation { requirement: required.name.clone() };
            found.push((fault, states.minus(&self.arena.import(&required.states)?)?));
        }
        for (event, encoded) in self.events() {
            if event.controllable && self.enforce_specs {
                continue;
            }
            let (by_supervisors, by_specs): (Vec<_>, Vec<_>) =
                encoded.refusals.iter().partition(|refusal| self.supervisor_of(refusal).is_some());
            for refusal in by_specs {
                let mut exposed = self.arena.import(&refusal.states)?;
                // No supervisor can stop an uncontrollable event, whatever it claims.
                for stop in by_supervisors.iter().filter(|_| event.controllable) {
                    exposed = exposed.minus(&self.arena.import(&stop.states)?)?;
                }
                found.push((self.refused(event, refusal.by), exposed.and(states)?));
            }
        }
        Ok(found)
    }

    fn refused(&self, event: &Event, by: Refuser) -> Fault {
        let event = event.name.clone();
        match by.name(self.model) {
            Some(by) => Fault::Forbidden { event, by: by.into() },
            None if by == Refuser::Overflow => Fault::Overflow { event },
            None => Fault::Disagreement { event },
        }
    }
}

impl Dynamics<'_> {
    /// A shortest path to one of the witnesses, which must be reachable, and its fault.
    pub fn path_to_fault(
        &self,
        from: &Set,
        witnesses: Witnesses,
    ) -> Result<Option<(Fault, Path)>, Interrupted> {
        let faulty = self.arena.any(witnesses.iter().map(|(_, states)| states.clone()))?;
        let Some(path) = self.path(from, &faulty, &self.arena.constant(true))? else {
            return Ok(None);
        };
        let found = witnesses.into_iter().find(|(_, states)| states.contains(path.end()));
        Ok(found.map(|(fault, _)| (fault, path)))
    }
}

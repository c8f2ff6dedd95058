//! Turns any Büchi acceptance into one set of marked states.
//!
//! A location is a state with the number of acceptance sets passed since the last marked location.
//! Where the file has one set and puts it on states, the locations are its states.

use std::collections::BTreeSet;

use omegasup_model::{EventId, Id, LocationId};
use rustc_hash::{FxHashMap, FxHashSet};

use super::automaton::{Hoa, State, nondeterministic};
use crate::Diagnostic;
use crate::file_formats::common::file_model::{Claim, FileModel, Single};
use crate::text::limits::Budget;
use crate::text::source::Text;

pub(super) fn file_model(
    hoa: Hoa,
    text: Text,
    warnings: &mut Vec<Diagnostic>,
) -> Result<FileModel, Diagnostic> {
    check_determinism(&hoa)?;
    let mut single = Single::new(text);
    single.offer_name(hoa.name.as_deref().unwrap_or_default());
    for (index, (name, span)) in hoa.propositions.iter().enumerate() {
        let controllable = hoa.controllable.as_ref().is_some_and(|set| set.contains(&index));
        single.events.declare(name, controllable, Some(*span));
    }
    let mut builder = Builder { hoa: &hoa, single, ids: FxHashMap::default(), found: Vec::new() };
    if let Some(start) = hoa.start {
        let initial = builder.enter(start, 0);
        builder.single.set_initial(initial);
    }
    let on_other_events = Some(builder.explore(&mut Budget::for_bytes(text.all.len()))?);
    let uncontrollable = if hoa.controllable.is_some() { Claim::Stated } else { Claim::Silent };
    Ok(FileModel { uncontrollable, on_other_events, ..builder.single.finish(text, warnings) })
}

fn check_determinism(hoa: &Hoa) -> Result<(), Diagnostic> {
    for (number, state) in &hoa.states {
        let mut taken = FxHashMap::default();
        for (arc, &letter) in
            state.arcs.iter().flat_map(|arc| std::iter::repeat(arc).zip(&arc.letters))
        {
            let step = (arc.target, &arc.sets);
            if *taken.entry(letter).or_insert(step) != step {
                let event = hoa.propositions.get(letter);
                let event = event.map_or("other events".into(), |(name, _)| format!("`{name}`"));
                let cause = format!("state {number} has two transitions for {event}");
                return Err(nondeterministic(&cause, arc.span));
            }
        }
    }
    Ok(())
}

struct Builder<'a> {
    hoa: &'a Hoa,
    single: Single,
    ids: FxHashMap<(usize, usize), LocationId>,
    found: Vec<(usize, usize)>,
}

impl Builder<'_> {
    /// How many sets are passed after those in `sets` too.
    fn advance(&self, passed: usize, sets: &BTreeSet<usize>) -> usize {
        passed + (passed..self.hoa.required.len()).take_while(|set| sets.contains(set)).count()
    }

    fn enter(&mut self, number: usize, passed: usize) -> LocationId {
        let unlisted = State::default();
        let state = self.hoa.states.get(&number).unwrap_or(&unlisted);
        let (least, passed) = (self.advance(0, &state.sets), self.advance(passed, &state.sets));
        *self.ids.entry((number, passed)).or_insert_with(|| {
            let name = state.name.clone().unwrap_or_else(|| number.to_string());
            let accepts = passed == self.hoa.required.len();
            let location = self.single.add_state(match (passed == least, accepts) {
                (true, _) => name,
                (false, true) => format!("{name}_accepted"),
                (false, false) => format!("{name}_passed{passed}"),
            });
            if accepts {
                self.single.set_marked(location);
            }
            self.found.push((number, passed));
            location
        })
    }

    /// Adds all that can be reached, and returns the steps on the letter without a proposition.
    fn explore(
        &mut self,
        budget: &mut Budget,
    ) -> Result<Vec<(LocationId, LocationId)>, Diagnostic> {
        let hoa = self.hoa;
        let mut on_other_events = Vec::new();
        let mut done = 0;
        while let Some(&(number, passed)) = self.found.get(done) {
            let source = LocationId::new(done);
            let passed = if passed == hoa.required.len() { 0 } else { passed };
            let mut taken = FxHashSet::default();
            for arc in hoa.states.get(&number).iter().flat_map(|state| &state.arcs) {
                budget.spend(1 + arc.letters.len() + hoa.required.len(), arc.span)?;
                if arc.letters.is_empty() {
                    continue;
                }
                let target = self.enter(arc.target, self.advance(passed, &arc.sets));
                for &letter in arc.letters.iter().filter(|&&letter| taken.insert(letter)) {
                    if letter == hoa.propositions.len() {
                        on_other_events.push((source, target));
                    } else {
                        let step = (source, EventId::new(letter), target);
                        self.single.add_transition(step, Some(arc.span));
                    }
                }
            }
            done += 1;
        }
        Ok(on_other_events)
    }
}

//! The memory of a program, what it means in a state, and how a step changes it.

use omegasup_encoding::{Slot, SlotKind, Values};
use omegasup_symbolic_ops::Interrupted;
use rustc_hash::FxHashMap;

use super::{Assignment, Program, Value};
use crate::Supervisor;
use crate::supervisor::rule::guards::Guards;
use crate::supervisor::write::wording::{Numbers, Phrase, Phrases};

impl Program {
    /// A program that has neither a start nor steps yet.
    pub fn of_memory(supervisor: &Supervisor, guards: &Guards<'_>) -> Result<Self, Interrupted> {
        let mut slots = supervisor.layout.slots().to_vec();
        let mut memory = |name: &str, last: u64| {
            let values = Values::Range(0, i64::try_from(last).unwrap_or(i64::MAX));
            (supervisor.pursues_goals() && last > 0).then(|| {
                slots.push(Slot {
                    name: name.into(),
                    kind: SlotKind::Variable,
                    values,
                    bits: Vec::new(),
                });
                slots.len() - 1
            })
        };
        let counter = memory("goal", supervisor.counters() as u64 - 1);
        let waited = memory("waited", supervisor.patience);
        let looks_ahead = counter.is_some() && supervisor.looks_ahead;
        let heading =
            memory("heading", if looks_ahead { supervisor.goals.len() as u64 } else { 0 });
        let mut program = Self {
            phrases: Phrases::new(slots),
            sets: Vec::new(),
            words: FxHashMap::default(),
            counter,
            waited,
            heading: None,
            met: Phrase::FALSE,
            patient: Phrase::FALSE,
            initial: Phrase::TRUE,
            start: Vec::new(),
            steps: Vec::new(),
        };
        if let Some(waited) = waited {
            let out_of_patience = program.is_last(waited);
            program.patient = program.phrases.not(out_of_patience);
        }
        if supervisor.pursues_goals() {
            program.define_heading(supervisor, guards, heading)?;
        }
        Ok(program)
    }

    fn is_last(&mut self, slot: usize) -> Phrase {
        self.phrases.among(slot, Numbers::only(self.phrases.slots[slot].values.last()))
    }

    fn counter_among(&mut self, values: impl IntoIterator<Item = usize>) -> Phrase {
        let values = values.into_iter().map(|value| value as u64).collect();
        self.counter.map_or(Phrase::TRUE, |counter| self.phrases.among(counter, values))
    }

    fn define_heading(
        &mut self,
        supervisor: &Supervisor,
        guards: &Guards<'_>,
        heading: Option<usize>,
    ) -> Result<(), Interrupted> {
        let mut goals = Vec::new();
        for goal in &supervisor.goals {
            goals.push(self.leaf(guards.among_winning(&goal.states)?));
        }
        let (phases, mut met) = (supervisor.phases.iter().copied().enumerate(), Vec::new());
        for (phase, goal) in phases.clone() {
            let parts = [self.counter_among([phase]), goals[goal]];
            met.push(self.phrases.all(parts));
        }
        met.extend(self.counter.map(|counter| self.is_last(counter)));
        self.met = self.phrases.any(met);
        let Some(heading) = heading else { return Ok(()) };
        let own = phases.map(|(phase, goal)| (phase..phase + 1, goal));
        let later = supervisor.goals_ahead().map(|(phase, goal)| (0..phase, goal));
        let earlier = supervisor.goals_ahead().map(|(_, goal)| (0..supervisor.counters(), goal));
        let cases = own.chain(later).chain(earlier).map(|(counters, goal)| {
            let parts = [self.counter_among(counters), self.phrases.denial(goals[goal])];
            (self.phrases.all(parts), Value::Number(goal as u64))
        });
        let none = Value::Number(supervisor.goals.len() as u64);
        self.heading = Some(Assignment::new(heading, Vec::from_iter(cases), none));
        Ok(())
    }

    /// The updates of the counter and the steps waited, by a step beyond which an unmet phase `lasts`.
    pub fn counting(&mut self, lasts: Phrase) -> Vec<Assignment> {
        let ends = [self.met, self.phrases.denial(lasts)];
        let (ends, mut updates) = (self.phrases.any(ends), Vec::new());
        if let Some(counter) = self.counter {
            let cases = [(self.is_last(counter), Value::Number(0)), (ends, Value::OneMore)];
            updates.push(Assignment::new(counter, cases, Value::Same));
        }
        if let Some(waited) = self.waited {
            let cases = [(ends, Value::Number(0)), (self.patient, Value::OneMore)];
            updates.push(Assignment::new(waited, cases, Value::Same));
        }
        updates
    }

    /// There is no heading, or the formula beside its position among the ascending goals holds.
    pub fn by_heading(
        &mut self,
        supervisor: &Supervisor,
        cases: Vec<(Vec<usize>, Phrase)>,
    ) -> Phrase {
        if cases.iter().all(|&(_, case)| case == Phrase::TRUE) {
            return Phrase::TRUE;
        }
        let (heading, phases) = (self.heading.as_ref().map(|it| it.slot), &supervisor.phases);
        let mut terms = vec![heading.map_or(self.met, |heading| self.is_last(heading))];
        for (goals, case) in cases {
            let own = Vec::from_iter(
                (0..phases.len()).filter(|&at| goals.binary_search(&phases[at]).is_ok()),
            );
            let test = match heading {
                _ if own.len() == phases.len() => Phrase::TRUE,
                Some(heading) => {
                    self.phrases.among(heading, goals.iter().map(|&it| it as u64).collect())
                }
                None => self.counter_among(own),
            };
            terms.push(self.phrases.all([test, case]));
        }
        self.phrases.any(terms)
    }
}

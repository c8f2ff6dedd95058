//! The states that the closed loop can reach, by what the supervisor has in mind there.

use std::collections::BTreeMap;

use omegasup_symbolic_ops::{Interrupted, Relation, Set, System};
use rustc_hash::FxHashMap;

use super::workshop::Workshop;
use crate::supervisor::write::program::{Assignment, Program, Value};
use crate::supervisor::write::wording::{Form, Phrase};

/// The kernel steps for exploring the closed loop. Beyond them, the whole solution counts as reachable.
const EXPLORING_STEPS: u64 = 3_000_000;
/// What a look at a formula costs beside the kernels' steps.
const STEPS_OF_A_LOOK: u64 = 2;

/// The program's formulas as sets of states, where its memory has given values.
pub(super) struct Reading {
    /// By slot. The heading follows from the counter unless it is given.
    memory: BTreeMap<usize, u64>,
    known: FxHashMap<Phrase, Set>,
}

/// One value of the slot that the guards go by.
pub(super) struct Situation {
    pub value: u64,
    /// The reachable states with that value.
    pub states: Set,
    /// Once patience has run out.
    pub reading: Reading,
    /// The same, as if no goal were ever met.
    pub waiting: Reading,
}

pub(super) struct Situations {
    /// The heading if the program has one, or else the counter.
    pub slot: Option<usize>,
    pub each: Vec<Situation>,
    /// The plant's states in any situation, whatever the trackers say.
    pub reachable: Set,
}

impl Reading {
    /// With `value` in `slot`, and with all patience or none.
    pub fn new(program: &Program, slot: Option<usize>, value: u64, patient: bool) -> Self {
        let waited = |slot: usize| {
            (slot, if patient { 0 } else { program.phrases.slots[slot].values.last() })
        };
        let memory = slot.map(|slot| (slot, value)).into_iter().chain(program.waited.map(waited));
        Self { memory: memory.collect(), known: FxHashMap::default() }
    }

    pub fn states(&mut self, shop: &Workshop<'_>, phrase: Phrase) -> Result<Set, Interrupted> {
        let (program, arena) = (&shop.program, &shop.arena);
        if let Some(known) = self.known.get(&phrase) {
            return Ok(known.clone());
        }
        shop.effort.spend(STEPS_OF_A_LOOK)?;
        let states = match (program.phrases.form(phrase), &program.heading) {
            (Form::States(set), _) => return Ok(program.sets[*set].clone()),
            (Form::Among(slot, numbers), _) if self.memory.contains_key(slot) => {
                return Ok(arena.constant(numbers.contains(self.memory[slot])));
            }
            (Form::Among(_, numbers), Some(heading)) => {
                let values = self.values(shop, heading)?.into_iter();
                arena.any(values.filter(|(value, _)| numbers.contains(*value)).map(|(_, it)| it))?
            }
            (Form::Not(part), _) => self.states(shop, *part)?.not()?,
            (Form::Junction(all, parts), _) => {
                let mut states = arena.constant(*all);
                for &part in parts {
                    let part = self.states(shop, part)?;
                    states = if *all { states.and(&part)? } else { states.or(&part)? };
                    if states == arena.constant(!all) {
                        break;
                    }
                }
                states
            }
            _ => unreachable!("a program has words for its memory alone"),
        };
        if !states.is_empty() {
            self.known.insert(phrase, states.clone());
        }
        Ok(states)
    }

    /// Each value that an assignment can give, with the states in which it does.
    fn values(
        &mut self,
        shop: &Workshop<'_>,
        assignment: &Assignment,
    ) -> Result<Vec<(u64, Set)>, Interrupted> {
        let (mut values, mut left) = (Vec::new(), shop.arena.constant(true));
        for &(test, value) in &assignment.cases {
            let states = self.states(shop, test)?.and(&left)?;
            left = left.minus(&states)?;
            let value = match value {
                Value::Number(number) => number,
                Value::Same => self.memory[&assignment.slot],
                Value::OneMore => self.memory[&assignment.slot] + 1,
            };
            values.extend((!states.is_empty()).then_some((value, states)));
        }
        Ok(values)
    }
}

impl Situations {
    /// Unless it is told to `explore`, it takes every state of the solution to be reachable.
    pub fn new(shop: &Workshop<'_>, explore: bool) -> Result<Self, Interrupted> {
        let program = &shop.program;
        let slot = program.heading.as_ref().map(|heading| heading.slot).or(program.counter);
        let last = slot.map_or(0, |slot| program.phrases.slots[slot].values.last());
        let steps = if explore { EXPLORING_STEPS } else { 0 };
        let explored = shop.effort.attempt(steps, || {
            let states = by_heading(shop, by_counter(shop)?)?;
            Ok((shop.arena.any(states.clone())?, states))
        })?;
        let (reachable, states) = explored.unwrap_or_else(|| {
            (shop.winning.clone(), vec![shop.winning.clone(); last as usize + 1])
        });
        let reachable = reachable.forget(&shop.supervisor.layout.tracker_bits())?;
        let situation = |(states, value)| {
            let [reading, mut waiting] =
                [(); 2].map(|()| Reading::new(program, slot, value, false));
            waiting.known.insert(program.met, shop.arena.constant(program.met == Phrase::TRUE));
            Situation { value, states, reading, waiting }
        };
        Ok(Self { slot, each: states.into_iter().zip(0..).map(situation).collect(), reachable })
    }
}

/// The reachable states for each value of the counter, were the supervisor's patience endless.
///
/// μR. initial ∨ ⋁ post(R_c ∧ guard_c), in the R_d to which the step takes the counter
fn by_counter(shop: &Workshop<'_>) -> Result<Vec<Set>, Interrupted> {
    let (program, arena, supervisor) = (&shop.program, &shop.arena, shop.supervisor);
    let values =
        program.counter.map_or(0, |slot| program.phrases.slots[slot].values.last()) as usize + 1;
    let relations = supervisor
        .events
        .iter()
        .map(|it| arena.relation(it.tracked.as_ref().unwrap_or(&it.transition)));
    let relations = relations.collect::<Result<Vec<_>, _>>()?;
    let mut reached = vec![arena.constant(false); values];
    reached[0] = arena.import(&supervisor.initial)?.and(&shop.winning)?;
    let (mut systems, mut pending) = (BTreeMap::new(), std::collections::BTreeSet::from([0]));
    while let Some(counter) = pending.pop_first() {
        if let std::collections::btree_map::Entry::Vacant(unknown) = systems.entry(counter) {
            unknown.insert(steps_from(shop, &relations, counter)?);
        }
        if let Some(staying) = systems[&counter].get(&counter) {
            reached[counter] = staying.saturate_forward(&reached[counter], &shop.winning)?;
        }
        for (&next, system) in systems[&counter].iter().filter(|(next, _)| **next != counter) {
            let entered = system.image(&reached[counter], &shop.winning)?;
            if !entered.is_subset(&reached[next])? {
                reached[next] = reached[next].or(&entered)?;
                pending.insert(next);
            }
        }
    }
    Ok(reached)
}

/// The steps that the supervisor allows at a value of the counter, by the value after them.
fn steps_from(
    shop: &Workshop<'_>,
    relations: &[Relation],
    counter: usize,
) -> Result<BTreeMap<usize, System>, Interrupted> {
    let program = &shop.program;
    let mut reading = Reading::new(program, program.counter, counter as u64, true);
    let mut steps = BTreeMap::<_, Vec<_>>::new();
    for (step, relation) in program.steps.iter().zip(relations) {
        // Staying in the solution is left to the images.
        let mut allowed = relation.clone();
        for &(_, clause) in step.clauses.iter().skip(1) {
            allowed = allowed.starting_in(&reading.states(shop, clause)?)?;
        }
        let Some(update) = step.updates.iter().find(|update| Some(update.slot) == program.counter)
        else {
            steps.entry(counter).or_default().push(allowed);
            continue;
        };
        for (next, states) in reading.values(shop, update)? {
            steps.entry(next as usize).or_default().push(allowed.starting_in(&states)?);
        }
    }
    steps.into_iter().map(|(next, relations)| Ok((next, shop.arena.system(&relations)?))).collect()
}

/// The states for each value of the heading, if the program has one.
fn by_heading(shop: &Workshop<'_>, by_counter: Vec<Set>) -> Result<Vec<Set>, Interrupted> {
    let program = &shop.program;
    let Some(heading) = &program.heading else { return Ok(by_counter) };
    let mut reached = vec![
        shop.arena.constant(false);
        program.phrases.slots[heading.slot].values.last() as usize + 1
    ];
    for (states, counter) in by_counter.iter().zip(0..) {
        for (value, own) in
            Reading::new(program, program.counter, counter, false).values(shop, heading)?
        {
            reached[value as usize] = reached[value as usize].or(&own.and(states)?)?;
        }
    }
    Ok(reached)
}

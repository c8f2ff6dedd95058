//! One relation for each event, from the shares of those who take part in it.

mod shares;

use omegasup_model::{AutomatonId, Condition, EventId, Model, Predicate, Role, Side, Table};
use omegasup_symbolic_ops::{Bdd, Bit, Set, Transition};

use self::shares::Shares;
use crate::Error;
use crate::edges::{EdgeEncoder, EventEdges, Share, written_by};
use crate::layout::StateVariable;
use crate::responses::Owed;
use crate::terms::Terms;
use crate::trackers;

/// The transitions of an event, and who forbids it where.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct EncodedEvent {
    /// The transitions that the plant, the specifications and the encoded supervisors all allow.
    /// They leave the trackers as they are.
    pub transition: Transition,
    /// The states in which the plant can do it.
    pub possible: Bdd,
    /// Who keeps the plant from doing it, and where. For an uncontrollable event, each of these
    /// states is bad.
    pub refusals: Vec<Refusal>,
    /// The transitions together with the trackers' moves, if the model has minimal automata.
    pub tracked: Option<Tracked>,
}

/// States in which the plant can do an event and something forbids it.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Refusal {
    /// What forbids it.
    pub by: Refuser,
    /// Where.
    pub states: Bdd,
}

/// What forbids an event.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Refuser {
    /// A specification or supervisor that has no edge enabled.
    Automaton(AutomatonId),
    /// The specification's condition at this position of `Model::conditions`.
    Condition(usize),
    /// An uncontrollable assignment of a value outside the variable's domain.
    Overflow,
    /// Specifications that give one variable different values.
    Disagreement,
}

impl Refuser {
    /// The name of the automaton or condition, if it is one.
    pub fn name(self, model: &Model) -> Option<&str> {
        match self {
            Self::Automaton(id) => Some(&model.automata[id].name),
            Self::Condition(position) => Some(&model.conditions[position].needs.predicate.name),
            Self::Overflow | Self::Disagreement => None,
        }
    }
}

/// An event's transitions with the moves of every [`Tracker`](crate::Tracker).
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Tracked {
    /// Those of [`EncodedEvent::transition`].
    pub allowed: Transition,
    /// All that the plant can do. A specification that refuses stays put, as do the supervisors.
    pub open: Transition,
}

/// A plant invariant with its states and the bits that it reads.
struct Invariant<'a> {
    predicate: &'a Predicate,
    states: Set,
    support: Vec<Bit>,
}

pub(crate) struct EventEncoder<'a> {
    terms: &'a Terms<'a>,
    edges: Table<EventId, EventEdges<'a>>,
    conditions: Table<EventId, Vec<(usize, &'a Condition)>>,
    invariants: Vec<Invariant<'a>>,
    minimal: Vec<AutomatonId>,
    responses: Vec<Owed<'a>>,
    open_loop: bool,
}

impl<'a> EventEncoder<'a> {
    pub fn new(terms: &'a Terms<'a>, open_loop: bool) -> Result<Self, Error> {
        let model = terms.model;
        let mut conditions = model.events.map(|_| Vec::new());
        for (position, condition) in model.conditions.iter().enumerate() {
            conditions[condition.event].push((position, condition));
        }
        let mut invariants = Vec::new();
        for invariant in model.invariants.iter().filter(|invariant| invariant.side == Side::Plant) {
            let states = terms.predicate(&invariant.predicate)?;
            let support = states.support();
            invariants.push(Invariant { predicate: &invariant.predicate, states, support });
        }
        let (edges, minimal) =
            (EventEdges::of_each_event(model), trackers::minimal_automata(model).collect());
        let responses = Owed::each(terms)?;
        Ok(Self { terms, edges, conditions, invariants, minimal, responses, open_loop })
    }

    pub fn encode(&self, event: EventId) -> Result<EncodedEvent, Error> {
        let (terms, arena) = (self.terms, self.terms.arena);
        let mut written = written_by(self.edges[event].of_problem(terms.model));
        written.extend(terms.model.events[event].input.map(StateVariable::Variable));
        written.sort_unstable();
        let bits = terms.bits(&written)?;
        let shares = self.shares(event, &written)?;

        let mut occurs = self.occurs(event)?;
        let mut plant =
            arena.all(shares.plants.iter().map(|share| share.steps.clone()))?.and(&occurs)?;
        let memory = shares.memory(terms, &written)?;
        let mut moved = [&bits[..], &memory].concat();
        moved.sort_unstable();
        let (mut kept_invariants, mut on_memory) = (Vec::new(), Vec::new());
        for Invariant { states, support, .. } in &self.invariants {
            let reads = |bits: &[Bit]| support.iter().any(|bit| bits.binary_search(bit).is_ok());
            if reads(&memory) {
                on_memory.push(states.primed(&moved)?);
            } else if reads(&bits) {
                kept_invariants.push(states.primed(&bits)?);
            }
        }
        // Invariants may read supervisors too. A step exists if some move of theirs keeps them.
        let on_memory = arena.all(on_memory)?;
        if !on_memory.is_full() {
            let moves = shares.remembering(terms, &written)?;
            kept_invariants.push(moves.and(&on_memory)?.forget_next(&memory)?);
        }
        let tracked = trackers::moves(terms, &self.minimal, event, &self.edges[event])?;
        let specs = Specs::new(terms, &shares)?;
        // Invariants may read specifications, and then what is possible depends on their moves.
        if self.open_loop || tracked.is_some() || !kept_invariants.is_empty() {
            plant = plant.and(&specs.monitoring(terms)?)?;
        }
        plant = kept_invariants.iter().try_fold(plant, |plant, kept| plant.and(kept))?;

        let mut refusals = Refusals { terms, plant: &plant, bits: &bits, found: Vec::new() };
        let mut allowed = specs.restrict(&plant, &mut refusals)?.and(&on_memory)?;
        for &(position, condition) in &self.conditions[event] {
            if condition.needs.side == Side::Spec {
                let holds = terms.predicate(&condition.needs.predicate)?;
                refusals.unless(Refuser::Condition(position), &holds)?;
                allowed = allowed.and(&holds)?;
            }
        }
        if !terms.model.events[event].controllable {
            occurs = occurs.and(&shares.overflows(terms)?)?;
            refusals.record(Refuser::Overflow, &occurs.forget_next(&bits)?);
        }
        let mut all_bits = bits.clone();
        for (id, share) in &shares.supervisors {
            let own = terms.bits(&share.written)?;
            refusals.unless(Refuser::Automaton(*id), &share.steps.forget_next(&own)?)?;
            allowed = allowed.and(&share.steps)?;
            all_bits.extend(own);
        }

        let transition = |steps: &Set, bits: &[Bit]| self.transition(event, steps, bits.to_vec());
        let tracked = tracked.map(|(moves, own)| -> Result<_, Error> {
            Ok(Tracked {
                allowed: transition(&allowed.and(&moves)?, &[&all_bits[..], &own].concat())?,
                open: transition(&plant.and(&moves)?, &[&bits[..], &own].concat())?,
            })
        });
        Ok(EncodedEvent {
            tracked: tracked.transpose()?,
            transition: if self.open_loop {
                transition(&plant, &bits)
            } else {
                transition(&allowed, &all_bits)
            }?,
            possible: terms.export(&plant.forget_next(&bits)?),
            refusals: refusals.found,
        })
    }

    /// Where the plant's conditions let an event occur, if it has anyone to take part in it.
    fn occurs(&self, event: EventId) -> Result<Set, Error> {
        let (model, edges) = (self.terms.model, &self.edges[event]);
        let known = [Role::Plant, Role::Spec].map(|role| edges.with_role(model, role).next());
        let exists =
            known != [None; 2] || edges.is_channel() || model.events[event].input.is_some();
        let mut parts = vec![self.terms.arena.constant(exists)];
        for (_, condition) in &self.conditions[event] {
            if condition.needs.side == Side::Plant {
                parts.push(self.terms.predicate(&condition.needs.predicate)?);
            }
        }
        Ok(self.terms.arena.all(parts)?)
    }

    fn shares(&self, event: EventId, written: &[StateVariable]) -> Result<Shares, Error> {
        let (terms, edges) = (self.terms, &self.edges[event]);
        let invariants: Vec<_> = self.invariants.iter().map(|kept| kept.predicate).collect();
        let encoder = EdgeEncoder { terms, written, invariants: &invariants };
        let of_role = |role| -> Result<Vec<_>, Error> {
            let encoded = edges
                .with_role(terms.model, role)
                .filter(|(id, _)| terms.has(StateVariable::Automaton(*id)));
            encoded.map(|(id, own)| Ok((*id, encoder.automaton(*id, event, own)?))).collect()
        };
        let mut plants: Vec<_> =
            of_role(Role::Plant)?.into_iter().map(|(_, share)| share).collect();
        if edges.is_channel() {
            plants.push(encoder.channel(edges)?);
        }
        if let Some(variable) = terms.model.events[event].input {
            plants.push(encoder.input(variable)?);
        }
        Ok(Shares { plants, specs: of_role(Role::Spec)?, supervisors: of_role(Role::Supervisor)? })
    }

    fn transition(
        &self,
        event: EventId,
        steps: &Set,
        mut bits: Vec<Bit>,
    ) -> Result<Transition, Error> {
        let mut steps = steps.clone();
        bits.sort_unstable();
        bits.dedup();
        self.responses.iter().try_for_each(|owed| owed.follow(event, &mut steps, &mut bits))?;
        Transition::new(self.terms.export(&steps), bits).ok_or_else(|| {
            let event = &self.terms.model.events[event];
            let cause = format!("a guard of `{}` reads a next value that no edge sets", event.name);
            Error::meaningless(cause).at(event.span)
        })
    }
}

/// The specifications that take part in an event.
struct Specs<'a> {
    shares: &'a [(AutomatonId, Share)],
    /// For each, the parts that it writes and the plant does not.
    own: Vec<Vec<StateVariable>>,
    /// For each, the steps of the plant that it has an edge for.
    enabled: Vec<Set>,
    /// The bits of all `own` parts, if two specifications share one.
    contested: Option<Vec<Bit>>,
}

impl<'a> Specs<'a> {
    fn new(terms: &Terms<'_>, shares: &'a Shares) -> Result<Self, Error> {
        let by_plant =
            |part: &StateVariable| shares.plants.iter().any(|plant| plant.written.contains(part));
        let (mut own, mut enabled) = (Vec::new(), Vec::new());
        for (_, share) in &shares.specs {
            let parts: Vec<_> =
                share.written.iter().copied().filter(|part| !by_plant(part)).collect();
            enabled.push(share.steps.forget_next(&terms.bits(&parts)?)?);
            own.push(parts);
        }
        let bits = terms.bits(&own.concat())?;
        let contested = bits.windows(2).any(|pair| pair[0] == pair[1]).then_some(bits);
        Ok(Self { shares: &shares.specs, own, enabled, contested })
    }

    fn steps(&self, plant: &Set) -> Result<Set, Error> {
        Ok(plant.arena().all(self.shares.iter().map(|(_, share)| share.steps.clone()))?)
    }

    /// Their steps, and a stay of each wherever it refuses.
    fn monitoring(&self, terms: &Terms<'_>) -> Result<Set, Error> {
        if let Some(bits) = &self.contested {
            let steps = self.steps(&terms.arena.constant(true))?;
            let stay = terms.keeps(&self.own.concat())?;
            return Ok(steps.forget_next(bits)?.select(&steps, &stay)?);
        }
        let mut monitors = Vec::new();
        for (((_, share), own), enabled) in self.shares.iter().zip(&self.own).zip(&self.enabled) {
            monitors.push(enabled.select(&share.steps, &terms.keeps(own)?)?);
        }
        Ok(terms.arena.all(monitors)?)
    }

    /// The steps of `plant` that all of them allow.
    fn restrict(&self, plant: &Set, refusals: &mut Refusals<'_>) -> Result<Set, Error> {
        for ((id, _), enabled) in self.shares.iter().zip(&self.enabled) {
            refusals.unless(Refuser::Automaton(*id), enabled)?;
        }
        let steps = self.steps(plant)?;
        if let Some(bits) = &self.contested {
            let disagree =
                plant.arena().all(self.enabled.clone())?.minus(&steps.forget_next(bits)?)?;
            refusals.unless(Refuser::Disagreement, &disagree.not()?)?;
        }
        Ok(plant.and(&steps)?)
    }
}

/// Collects who refuses steps of `plant`, which writes `bits`.
struct Refusals<'a> {
    terms: &'a Terms<'a>,
    plant: &'a Set,
    bits: &'a [Bit],
    found: Vec<Refusal>,
}

impl Refusals<'_> {
    fn unless(&mut self, by: Refuser, allowed: &Set) -> Result<(), Error> {
        self.record(by, &self.plant.minus(allowed)?.forget_next(self.bits)?);
        Ok(())
    }

    fn record(&mut self, by: Refuser, states: &Set) {
        if !states.is_empty() {
            self.found.push(Refusal { by, states: self.terms.export(states) });
        }
    }
}

//! An encoded model inside an arena.

use std::cell::OnceCell;

use omegasup_encoding::{Encoding, Named, events_on_cycles};
use omegasup_model::{EventId, Model, Table};
use omegasup_symbolic_ops::{
    Arena, BigUint, Direction, Interrupted, Monitor, Relation, Set, System,
};

use super::divergence::Cyclic;

/// The game between a supervisor and its plant, in an arena of its own.
pub struct Game<'a> {
    pub(crate) model: &'a Model,
    pub(crate) encoding: &'a Encoding,
    pub(crate) arena: Arena,
    pub(crate) relations: Table<EventId, Relation>,
    pub(crate) all: System,
    pub(crate) uncontrollable: System,
    initial: Set,
    marked: Set,
    liveness: OnceCell<Liveness>,
    cooperative: OnceCell<Split>,
}

/// What only the steps beyond classical synthesis need.
pub(crate) struct Liveness {
    /// The marker states, the model's goals, and its assumptions.
    pub goals: Vec<Set>,
    pub assumptions: Vec<Set>,
    pub controllable: Split,
    /// The uncontrollable events that may lie on an uncontrollable cycle.
    pub cyclic: Cyclic,
}

/// A system with its halves that go one [`Direction`].
pub(crate) struct Split {
    pub whole: System,
    down: System,
    up: System,
}

impl<'a> Game<'a> {
    /// The game of a model with its encoding.
    pub fn new(
        model: &'a Model,
        encoding: &'a Encoding,
        monitor: &Monitor,
    ) -> Result<Self, Interrupted> {
        let arena = Arena::new(encoding.layout.bits(), monitor);
        arena.with_stack(|| Self::inside(model, encoding, arena.clone()))
    }

    fn inside(model: &'a Model, encoding: &'a Encoding, arena: Arena) -> Result<Self, Interrupted> {
        let events = encoding.events.iter();
        let relations: Table<EventId, _> =
            events.map(|event| arena.relation(&event.transition)).collect::<Result<_, _>>()?;
        let uncontrollable = relations.entries().filter(|(id, _)| !model.events[*id].controllable);
        Ok(Self {
            model,
            encoding,
            all: arena.system(relations.iter())?,
            uncontrollable: arena.system(uncontrollable.map(|(_, relation)| relation))?,
            initial: arena.import(&encoding.initial)?,
            marked: arena.all(import_all(&arena, &encoding.marked)?)?,
            liveness: OnceCell::new(),
            cooperative: OnceCell::new(),
            relations,
            arena,
        })
    }

    /// The arena of its sets.
    pub fn arena(&self) -> &Arena {
        &self.arena
    }

    /// The initial states.
    pub fn initial(&self) -> &Set {
        &self.initial
    }

    /// The marker states.
    pub fn marked(&self) -> &Set {
        &self.marked
    }

    /// The states of `within` that a run inside it reaches from an initial state.
    ///
    /// μY. within ∧ (initial ∨ post(Y))
    pub fn reachable(&self, within: &Set) -> Result<Set, Interrupted> {
        self.all.saturate_forward(&self.initial.and(within)?, within)
    }

    /// The exact number of states in a set of existing states.
    pub fn count(&self, states: &Set) -> Result<BigUint, Interrupted> {
        Ok(states.count()? >> self.encoding.layout.tracker_bits().len())
    }

    /// The names of [`Liveness::goals`].
    pub(crate) fn goal_names(&self) -> impl Iterator<Item = String> {
        let named = self.encoding.goals.iter().chain(&self.encoding.assumptions);
        ["marker states".to_owned()].into_iter().chain(named.map(|goal| goal.name.clone()))
    }

    pub(crate) fn liveness(&self) -> Result<&Liveness, Interrupted> {
        if let Some(liveness) = self.liveness.get() {
            return Ok(liveness);
        }
        let assumptions = import_all(&self.arena, &self.encoding.assumptions)?;
        let own = import_all(&self.arena, &self.encoding.goals)?;
        let events = &self.model.events;
        let cyclic = events_on_cycles(self.model, events.map(|event| !event.controllable));
        let liveness = Liveness {
            goals: [vec![self.marked.clone()], own, assumptions.clone()].concat(),
            assumptions,
            controllable: self.split(|id| events[id].controllable)?,
            cyclic: Cyclic::new(
                &self.arena,
                &Vec::from_iter(self.relations_where(|id| cyclic[id])),
            )?,
        };
        Ok(self.liveness.get_or_init(|| liveness))
    }

    /// All events, split by direction.
    pub(crate) fn cooperative(&self) -> Result<&Split, Interrupted> {
        if let Some(split) = self.cooperative.get() {
            return Ok(split);
        }
        let split = self.split(|_| true)?;
        Ok(self.cooperative.get_or_init(|| split))
    }

    fn split(&self, chosen: impl Fn(EventId) -> bool) -> Result<Split, Interrupted> {
        let whole = self.arena.system(self.relations_where(chosen))?;
        Ok(Split { down: whole.going(Direction::Down)?, up: whole.going(Direction::Up)?, whole })
    }

    fn relations_where(&self, chosen: impl Fn(EventId) -> bool) -> impl Iterator<Item = &Relation> {
        self.relations.entries().filter(move |(id, _)| chosen(*id)).map(|(_, relation)| relation)
    }
}

impl Split {
    /// `target` with the states of `within` that reach it by steps that go one way, but for the
    /// last. Those steps form no cycle, so one saturation can stand for many ranks.
    ///
    /// μY. target ∨ (within ∧ (pre(target) ∨ pre_direction(Y)))
    pub fn approach(
        &self,
        target: &Set,
        direction: Direction,
        within: &Set,
    ) -> Result<Set, Interrupted> {
        let half = if direction == Direction::Down { &self.down } else { &self.up };
        half.saturate_backward(&self.whole.preimage(target, within)?, within)?.or(target)
    }
}

fn import_all(arena: &Arena, pieces: &[Named]) -> Result<Vec<Set>, Interrupted> {
    pieces.iter().map(|piece| arena.import(&piece.states)).collect()
}

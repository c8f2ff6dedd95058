//! An encoded model inside an arena.

use std::cell::{Cell, OnceCell, RefCell};
use std::rc::Rc;

use omegasup_encoding::{Encoding, Named, Slot, events_on_cycles};
use omegasup_model::{EventId, Model, Table};
use omegasup_symbolic_ops::{Arena, BigUint, Bit, Interrupted, Monitor, Relation, Set, System};

use super::assumptions::Assumption;
use super::divergence::Cyclic;
use super::objective::{Demand, Kind, Objective};
use super::split::{Split, cached};
use crate::Mode;
use crate::free_parts::{FreeParts, Searched};

/// The game between a supervisor and its plant, in an arena of its own.
#[derive(Clone)]
pub struct Game<'a> {
    pub(crate) model: &'a Model,
    pub(crate) encoding: &'a Encoding,
    pub(crate) arena: Arena,
    pub(crate) relations: Table<EventId, Relation>,
    pub(crate) all: System,
    pub(crate) uncontrollable: System,
    /// Whether each event is fair.
    pub(crate) fair: Table<EventId, bool>,
    pub(crate) restart: Rc<Restart>,
    initial: Set,
    marked: Set,
    free: FreeParts,
    objectives: OnceCell<Vec<Objective>>,
    liveness: OnceCell<Liveness>,
    cooperative: OnceCell<Split>,
    cyclic: OnceCell<Cyclic>,
    fairness: OnceCell<Split>,
}

/// Whether the steps may stop, to be started again in a better variable order.
#[derive(Default)]
pub(crate) struct Restart {
    /// How often they have been; `None` if they may not.
    pub earlier_starts: Cell<Option<u32>>,
    /// The order that another arena has found.
    pub order: RefCell<Option<Vec<Bit>>>,
}

/// What only the steps beyond classical synthesis need.
#[derive(Clone)]
pub(crate) struct Liveness {
    pub assumptions: Vec<Assumption>,
    pub controllable: Split,
    /// The uncontrollable events that may lie on an uncontrollable cycle.
    pub cyclic: Cyclic,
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
        Self::of(model, encoding, arena, relations)
    }

    fn of(
        model: &'a Model,
        encoding: &'a Encoding,
        arena: Arena,
        relations: Table<EventId, Relation>,
    ) -> Result<Self, Interrupted> {
        let uncontrollable = relations.entries().filter(|(id, _)| !model.events[*id].controllable);
        Ok(Self {
            model,
            encoding,
            all: arena.system(relations.iter())?,
            uncontrollable: arena.system(uncontrollable.map(|(_, relation)| relation))?,
            initial: arena.import(&encoding.initial)?,
            marked: arena.all(import_all(&arena, &encoding.marked)?)?,
            fair: model.events.map(|event| event.fair),
            free: FreeParts::default(),
            restart: Rc::default(),
            objectives: OnceCell::new(),
            liveness: OnceCell::new(),
            cooperative: OnceCell::new(),
            cyclic: OnceCell::new(),
            fairness: OnceCell::new(),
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
        self.free.search(self, System::saturate_forward, &self.initial, within)
    }

    /// The states of `within` from which a run inside it reaches `target`.
    ///
    /// μY. within ∧ (target ∨ pre(Y))
    pub(crate) fn coreachable(&self, target: &Set, within: &Set) -> Result<Set, Interrupted> {
        self.free.search(self, System::saturate_backward, target, within)
    }

    /// From now on the steps stop with [`Interrupted::Cancelled`] if they find a far better order.
    pub(crate) fn seek_order(&self, earlier_starts: u32) {
        self.restart.earlier_starts.set(Some(earlier_starts));
        self.encoding.allow_reordering(&self.arena);
        self.arena.abandon_when_reordered(earlier_starts);
    }

    /// The same game with other transitions.
    pub(super) fn with_relations(
        &self,
        relations: Table<EventId, Relation>,
    ) -> Result<Self, Interrupted> {
        Self::of(self.model, self.encoding, self.arena.clone(), relations)
    }

    /// The exact number of states in a set of existing states.
    pub fn count(&self, states: &Set) -> Result<BigUint, Interrupted> {
        Ok(states.count()? >> self.encoding.layout.tracker_bits().len())
    }

    /// The same game with other fair events than those of its model.
    pub(crate) fn with_fair(&self, fair: Table<EventId, bool>) -> Self {
        Self { fair, fairness: OnceCell::new(), ..self.clone() }
    }

    /// The marker states, the model's goals, its assumptions, and the sets that stay reachable.
    pub(crate) fn objectives(&self) -> Result<&[Objective], Interrupted> {
        let all = || {
            let (name, states) = ("marker states".to_owned(), self.marked.clone());
            let mut objectives = vec![Objective { name, kind: Kind::Markers, states }];
            let Encoding { goals, assumptions, reachable, .. } = self.encoding;
            for (kind, sets) in
                [(Kind::Goal, goals), (Kind::Assumption, assumptions), (Kind::Reachable, reachable)]
            {
                for set in sets {
                    let states = self.arena.import(&set.states)?;
                    objectives.push(Objective { name: set.name.clone(), kind, states });
                }
            }
            Ok(objectives)
        };
        Ok(cached(&self.objectives, all)?)
    }

    /// The states of each objective of which a mode makes a demand.
    pub(crate) fn demanded(&self, demand: Demand, mode: Mode) -> Result<Vec<Set>, Interrupted> {
        let objectives = self.objectives()?.iter().filter(|it| it.kind.demand(mode) == demand);
        Ok(objectives.map(|objective| objective.states.clone()).collect())
    }

    pub(crate) fn liveness(&self) -> Result<&Liveness, Interrupted> {
        let events = &self.model.events;
        cached(&self.liveness, || {
            Ok(Liveness {
                assumptions: Assumption::each(
                    self.model,
                    self.encoding,
                    self.objectives()?,
                    &self.relations,
                ),
                controllable: self.split(|id| events[id].controllable)?,
                cyclic: self.cyclic_among(events.map(|event| !event.controllable))?,
            })
        })
    }

    /// All events, split by direction.
    pub(crate) fn cooperative(&self) -> Result<&Split, Interrupted> {
        cached(&self.cooperative, || Ok(Split::new(self.all.clone())))
    }

    /// The events that may lie on a cycle.
    pub(crate) fn cyclic(&self) -> Result<&Cyclic, Interrupted> {
        cached(&self.cyclic, || self.cyclic_among(self.model.events.map(|_| true)))
    }

    pub(crate) fn fair_events(&self) -> impl Iterator<Item = EventId> {
        self.fair.ids().filter(|&id| self.fair[id])
    }

    /// The steps of the fair events.
    pub(crate) fn fairness(&self) -> Result<&Split, Interrupted> {
        cached(&self.fairness, || self.split(|id| self.fair[id]))
    }

    pub(super) fn split(&self, chosen: impl Fn(EventId) -> bool) -> Result<Split, Interrupted> {
        self.arena.system(self.relations_where(chosen)).map(Split::new)
    }

    fn cyclic_among(&self, events: Table<EventId, bool>) -> Result<Cyclic, Interrupted> {
        let cyclic = events_on_cycles(self.model, events);
        Cyclic::new(&self.arena, self.relations_where(|id| cyclic[id]).cloned().collect())
    }

    fn relations_where(&self, chosen: impl Fn(EventId) -> bool) -> impl Iterator<Item = &Relation> {
        self.relations.entries().filter(move |(id, _)| chosen(*id)).map(|(_, relation)| relation)
    }
}

impl Searched for Game<'_> {
    fn slots(&self) -> &[Slot] {
        self.encoding.layout.slots()
    }

    fn relations(&self) -> impl Iterator<Item = &Relation> {
        self.relations.iter()
    }

    fn system(&self) -> Result<&System, Interrupted> {
        Ok(&self.all)
    }
}

fn import_all(arena: &Arena, pieces: &[Named]) -> Result<Vec<Set>, Interrupted> {
    pieces.iter().map(|piece| arena.import(&piece.states)).collect()
}

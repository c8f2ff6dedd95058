//! A whole model as BDDs.

use omegasup_model::{EventId, Model, Predicate, Side, Span, Table};
use omegasup_symbolic_ops::{Arena, Bdd, Bit, Monitor, Set};

use crate::events::EventEncoder;
use crate::layout::StateVariable;
use crate::terms::Terms;
use crate::{EncodedEvent, Error, Layout, Tracker, divisors, order, states, trackers};

/// What it means that the plant marks a state and a specification does not.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Marking {
    /// The state is no marker state, as in TCT, Supremica and CIF.
    #[default]
    Joint,
    /// The state is bad: the paper's *-closedness to the letter.
    Plant,
}

/// How to encode a model.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Options {
    /// How to read the specifications' marking.
    pub marking: Marking,
    /// Automata and variables that come first in the variable order, the topmost first. The others
    /// follow in an order that is chosen from the model's structure.
    pub order: Vec<String>,
    /// Whether reordering may move those too.
    pub order_is_guess: bool,
    /// Whether the model's supervisors take part. Otherwise they get no bits and restrict nothing.
    pub supervisors: bool,
    /// Whether transitions are all that the plant can do. A specification that refuses one stays put.
    pub open_loop: bool,
}

/// A set of states with a name for reports.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Named<S = Bdd> {
    /// What the user calls it.
    pub name: String,
    /// Where it was written.
    pub span: Option<Span>,
    /// The states.
    pub states: S,
}

/// A model as BDDs. Sets whose intersection or union may be large are left in pieces.
///
/// Only the [`trackers`](Self::trackers) and [`EncodedEvent::tracked`] depend on trackers' bits.
/// Outside the [`existing`](Self::existing) states every set and relation is arbitrary.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Encoding {
    /// Which bits hold what.
    pub layout: Layout,
    /// A state exists if it is in all of these. No transition leads from such a state to another
    /// kind.
    pub existing: Vec<Bdd>,
    /// The initial states.
    pub initial: Bdd,
    /// The initial states before any supervisor drops some. They say nothing of its memory.
    pub unsupervised_initial: Bdd,
    /// A marker state is in all of these.
    pub marked: Vec<Named>,
    /// A state outside any of these is bad.
    pub required: Vec<Named>,
    /// The relation of each event.
    pub events: Table<EventId, EncodedEvent>,
    /// The model's goals, without the marker states.
    pub goals: Vec<Named>,
    /// The model's assumptions.
    pub assumptions: Vec<Named>,
    /// The sets that must stay reachable.
    pub reachable: Vec<Named>,
    /// The minimal automata, in the order of [`Layout::tracker_slots`].
    pub trackers: Vec<Tracker>,
    /// The number of bits on top that no reordering moves.
    fixed_bits: usize,
}

impl Encoding {
    /// Orders the variables and encodes a model. Where the order that its structure suggests turns
    /// out badly, a better one is found on the way.
    pub fn new(model: &Model, options: &Options, monitor: &Monitor) -> Result<Self, Error> {
        let mut layout = Layout::of(model, options)?;
        let parts = StateVariable::all(model, options.supervisors);
        let pinned = if options.order_is_guess { &[][..] } else { &options.order };
        let fixed_bits = order::fixed_bits(model, &parts, &layout, pinned);
        let mut arena = Arena::new(layout.bits(), monitor);
        arena.allow_reordering(fixed_bits, &layout.blocks_from(fixed_bits));
        loop {
            let terms = Terms::new(model, &arena, &parts, &layout);
            let encode = || Self::encode(&terms, &parts, layout.clone(), options, fixed_bits);
            let encoding = arena.with_stack(encode)?;
            if !terms.has_lost_exports() {
                return Ok(encoding);
            }
            drop(terms);
            layout = layout.reordered(&arena.order());
            arena = Arena::new(layout.bits(), monitor);
        }
    }

    /// Encodes a model with the bits that `given` has for its automata and variables, by their names.
    /// Those that it does not know get further bits, below all of its own.
    ///
    /// # Errors
    ///
    /// Also if the model lacks a slot of `given` that has bits, or has other values for it.
    pub fn in_layout(
        model: &Model,
        given: &Layout,
        options: &Options,
        monitor: &Monitor,
    ) -> Result<Self, Error> {
        model.validate()?;
        let parts = StateVariable::all(model, options.supervisors);
        let layout = given.extended_to(model, &parts)?;
        let arena = Arena::new(layout.bits(), monitor);
        let terms = Terms::new(model, &arena, &parts, &layout);
        arena.with_stack(|| Self::encode(&terms, &parts, layout.clone(), options, layout.bits()))
    }

    /// This encoding of a model again, in an order that an arena has found for it.
    pub fn reordered(
        &self,
        model: &Model,
        order: &[Bit],
        options: &Options,
        monitor: &Monitor,
    ) -> Result<Self, Error> {
        let encoding = Self::in_layout(model, &self.layout.reordered(order), options, monitor)?;
        Ok(Self { fixed_bits: self.fixed_bits, ..encoding })
    }

    /// Lets an arena for this encoding [reorder](Arena::allow_reordering) all but the automata and
    /// variables that have to come first. [`reordered`](Self::reordered) then follows it.
    pub fn allow_reordering(&self, arena: &Arena) {
        arena.allow_reordering(self.fixed_bits, &self.layout.blocks_from(self.fixed_bits));
    }

    fn encode(
        terms: &Terms<'_>,
        parts: &[StateVariable],
        layout: Layout,
        options: &Options,
        fixed_bits: usize,
    ) -> Result<Self, Error> {
        let model = terms.model;
        let export = |sets: Vec<Named<Set>>| sets.into_iter().map(|it| it.export(terms)).collect();
        let restricting = |mut sets: Vec<Named<Set>>| {
            sets.retain(|piece| !piece.states.is_full());
            export(sets)
        };
        let each = |predicates: &[Predicate]| -> Result<Vec<_>, _> {
            predicates.iter().map(|predicate| Named::encode(terms, predicate)).collect()
        };
        divisors::check(terms, parts)?;
        let existing = states::existing(terms, parts)?;
        let marked = [states::marked(terms, Side::Plant)?, states::marked(terms, Side::Spec)?];
        let events = EventEncoder::new(terms, options.open_loop)?;
        Ok(Self {
            layout,
            initial: terms.export(&states::initial(terms, parts, &existing)?),
            unsupervised_initial: terms.export(&states::initial(
                terms,
                &StateVariable::all(model, false),
                &existing,
            )?),
            existing: existing.iter().map(|set| terms.export(set)).collect(),
            marked: restricting(marked.concat()),
            required: restricting(states::required(terms, options.marking)?),
            events: model
                .events
                .ids()
                .map(|event| events.encode(event))
                .collect::<Result<_, _>>()?,
            goals: export(each(&model.goals)?),
            assumptions: export(each(&model.assumptions)?),
            reachable: export(each(&model.reachable)?),
            trackers: trackers::encode(terms)?,
            fixed_bits,
        })
    }
}

impl Layout {
    /// Orders the variables of a model and gives them bits, as [`Encoding::new`] does at first.
    pub fn of(model: &Model, options: &Options) -> Result<Self, Error> {
        model.validate()?;
        let parts = StateVariable::all(model, options.supervisors);
        Self::count_bits(model, &parts)?;
        Self::new(model, &parts, &order::blocks(model, &parts, &options.order)?)
    }
}

impl Named<Set> {
    pub(crate) fn encode(terms: &Terms<'_>, predicate: &Predicate) -> Result<Self, Error> {
        let states = terms.predicate(predicate)?;
        Ok(Self { name: predicate.name.clone(), span: predicate.span, states })
    }

    fn export(self, terms: &Terms<'_>) -> Named {
        Named { name: self.name, span: self.span, states: terms.export(&self.states) }
    }
}

//! The plant without state invariants, and with nothing left to the ranges of its variables.
//!
//! In a model a step vanishes if it breaks an invariant of the plant or, if it is controllable,
//! leaves a range. A controller looks at guards alone, so guards have to say this.

use omegasup_encoding::{EncodedEvent, Encoding, Refuser};
use omegasup_model::{Condition, Constraint, EventId, Expr, Id, Model, Predicate, Side, Table};
use omegasup_symbolic_ops::{Bdd, Interrupted, Set};

use super::ExportError;
use super::variants::{self, EdgeId};
use super::workshop::Workshop;
use crate::supervisor::write::wording::{Demand, Speller, word};

/// A model as an export has it, before any supervisor is added.
pub(super) struct Plant {
    /// Its only invariants are those of the plant that no guard can keep, such as one on inputs.
    pub model: Model,
    /// For each event, the states in which the guards and conditions of `model` enable it.
    pub enabled: Table<EventId, Set>,
    /// The states in which `model` can start, if invariants have gone that ruled some out.
    pub initial: Option<Set>,
}

impl Plant {
    /// `prefix` begins the names of the formulas that it shares.
    pub fn new(shop: &mut Workshop<'_>, model: &Model, prefix: &str) -> Result<Self, ExportError> {
        let mut model = model.clone();
        model.invariants.retain(|invariant| invariant.side == Side::Plant);
        let has_invariants = !model.invariants.is_empty();
        let mut doubtful = model.events.map(|_| has_invariants);
        for edge in model.automata.iter().flat_map(|automaton| &automaton.edges) {
            doubtful[edge.event] |= !edge.assignments.is_empty();
        }
        let mut enabled = Table::default();
        for event in model.events.ids() {
            enabled.push(shop.relation_of(event)?.sources()?);
        }
        if !doubtful.contains(&true) {
            return Ok(Self { model, enabled, initial: None });
        }
        let exact = shop.encode(&variants::limited_to(&model, &doubtful))?;
        let invariants = exact.existing[1..].iter().map(|it| shop.arena.import(it));
        let invariants = invariants.collect::<Result<Vec<_>, _>>()?;
        let existing =
            shop.arena.all(invariants.clone())?.and(&shop.arena.import(&exact.existing[0])?)?;
        let mut tightening = Tightening { shop, existing, invariants, prefix };
        if has_invariants {
            tightening.add_conditions(&mut model, &exact)?;
        }
        tightening.guard_edges(&mut model, &doubtful, &enabled)?;
        let initial = has_invariants.then(|| tightening.drop_invariants(&mut model)).transpose()?;
        let loose =
            shop.encode(&variants::by_guards_alone(&variants::limited_to(&model, &doubtful)))?;
        for event in model.events.ids().filter(|&event| doubtful[event]) {
            enabled[event] = sources(shop, &loose.events[event])?;
        }
        Ok(Self { model, enabled, initial })
    }
}

struct Tightening<'s, 'a> {
    shop: &'s mut Workshop<'a>,
    existing: Set,
    /// The states of each of the plant's invariants.
    invariants: Vec<Set>,
    prefix: &'s str,
}

impl Tightening<'_, '_> {
    /// Gives each event that could break an invariant the condition that some outcome keeps them.
    fn add_conditions(&mut self, model: &mut Model, exact: &Encoding) -> Result<(), ExportError> {
        let loose = self.shop.encode(&variants::by_guards_alone(model))?;
        let read = Vec::from_iter(self.invariants.iter().flat_map(Set::support));
        let mut demands = Vec::new();
        for (id, event) in
            exact.events.entries().filter(|(id, _)| model.events[*id].input.is_none())
        {
            if event.transition.written().iter().any(|bit| read.contains(bit)) {
                let asked = self.import(&loose.events[id].possible)?.and(&self.existing)?;
                let care = asked.minus(&self.overflows(event)?)?;
                demands.push((id, Demand::new(&self.import(&event.possible)?, &care)?));
            }
        }
        for (event, needs) in self.spell(model, demands, |event| event)? {
            let name = format!("`{}` keeps the invariants", model.events[event].name);
            let needs = Constraint { side: Side::Plant, predicate: Predicate::new(name, needs) };
            model.conditions.push(Condition { event, needs });
        }
        Ok(())
    }

    /// Where an event can occur and has an outcome that must not, guards the edges that lead there.
    fn guard_edges(
        &mut self,
        model: &mut Model,
        doubtful: &Table<EventId, bool>,
        occurs: &Table<EventId, Set>,
    ) -> Result<(), ExportError> {
        let rivals = variants::rival_edges(model);
        let chosen: Table<_, _> =
            rivals.entries().map(|(id, it)| doubtful[id] && !it.is_empty()).collect();
        if !chosen.contains(&true) {
            return Ok(());
        }
        let loose = self
            .shop
            .encode(&variants::showing_overflows(&variants::limited_to(model, &chosen)))?;
        let (mut edges, broken) = (Vec::<EdgeId>::new(), self.existing.not()?);
        for event in model.events.ids().filter(|&event| chosen[event]) {
            let care = occurs[event].and(&self.shop.winning)?;
            let relation = self.shop.arena.relation(&loose.events[event].transition)?;
            let strays =
                relation.preimage(&broken, &care)?.or(&self.overflows(&loose.events[event])?)?;
            if strays.meets(&care)? {
                edges.extend(&rivals[event]);
            }
        }
        if edges.is_empty() {
            return Ok(());
        }
        let split = variants::with_an_event_for_each(model, &edges);
        let exact = self.shop.encode(&split)?;
        let loose = self.shop.encode(&variants::by_guards_alone(&split))?;
        let mut demands = Vec::new();
        for (&(id, at), own) in edges.iter().zip((model.events.len()..).map(EventId::new)) {
            let event = model.automata[id].edges[at].event;
            let care = sources(self.shop, &loose.events[own])?.and(&occurs[event])?;
            let demand =
                Demand::new(&sources(self.shop, &exact.events[own])?, &care.and(&self.existing)?)?;
            demands.push(((id, at, event), demand));
        }
        for ((id, at, _), needs) in self.spell(model, demands, |(.., event)| event)? {
            let edge = &mut model.automata[id].edges[at];
            edge.guard = Expr::all([edge.guard.clone(), needs]);
        }
        Ok(())
    }

    /// Drops the invariants that the guards now keep, and returns the initial states without them.
    fn drop_invariants(&mut self, model: &mut Model) -> Result<Set, ExportError> {
        let free = self.shop.encode(&variants::without_invariants(model))?;
        let (mut entered, everywhere) = (Vec::new(), self.shop.arena.constant(true));
        for (id, event) in free.events.entries() {
            let occurs = self.shop.relation_of(id)?.sources()?.and(&self.shop.winning)?;
            let from = if model.events[id].controllable { &occurs } else { &self.shop.winning };
            entered.push(self.shop.arena.relation(&event.transition)?.image(from, &everywhere)?);
        }
        let (entered, mut initial) = (self.shop.arena.any(entered)?, self.import(&free.initial)?);
        for (invariant, states) in
            std::mem::take(&mut model.invariants).into_iter().zip(&self.invariants)
        {
            if !entered.is_subset(states)? {
                initial = initial.and(states)?;
                model.invariants.push(invariant);
            }
        }
        Ok(initial)
    }

    /// The expression of each demand that asks for anything.
    fn spell<K: Copy>(
        &mut self,
        model: &mut Model,
        demands: Vec<(K, Demand)>,
        event: impl Fn(K) -> EventId,
    ) -> Result<Vec<(K, Expr)>, Interrupted> {
        let (mut speller, mut phrases) = (Speller::default(), Vec::new());
        for (key, demand) in demands.into_iter().filter(|(_, demand)| !demand.off.is_empty()) {
            let phrase = self.shop.shortest(&demand, None)?.phrase;
            speller.want(
                phrase,
                format!("{}_can_{}", self.prefix, word(&model.events[event(key)].name)),
            );
            phrases.push((key, phrase));
        }
        let spelling = speller.spell(&self.shop.program.phrases, &self.shop.bindings, model);
        Ok(phrases.into_iter().map(|(key, phrase)| (key, spelling.of(phrase))).collect())
    }

    fn import(&self, states: &Bdd) -> Result<Set, Interrupted> {
        self.shop.arena.import(states)
    }

    fn overflows(&self, event: &EncodedEvent) -> Result<Set, Interrupted> {
        let found = event.refusals.iter().find(|refusal| refusal.by == Refuser::Overflow);
        found.map_or(Ok(self.shop.arena.constant(false)), |it| self.import(&it.states))
    }
}

fn sources(shop: &Workshop<'_>, event: &EncodedEvent) -> Result<Set, Interrupted> {
    shop.arena.relation(&event.transition)?.sources()
}

//! One supervisor for each component of the plant, in the spirit of Cai and Wonham's localization.
//!
//! The guards are shared out by event, so together they allow exactly what the whole does.

use std::collections::{BTreeMap, BTreeSet};

use omegasup_model::{
    Automaton, AutomatonId, Edge, EventId, Expr, Id, Location, LocationId, Model, Role, Side,
};

use super::cone::Cone;
use super::workshop::Workshop;
use crate::supervisor::write::wording::{Binding, word};

/// The supervisor of one plant automaton's controllable events.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct LocalController {
    /// The name of its automaton in [`ControlledSystem::model`](super::ControlledSystem::model).
    pub name: String,
    /// The automaton whose events it controls.
    pub component: String,
    /// Those events.
    pub events: Vec<String>,
    /// The automata and variables of the problem that it reads, with the specification automata that
    /// have a say in its events.
    pub reads: Vec<String>,
    /// The variables of the supervisor's memory that it reads, such as the goal counter `sup.goal`.
    pub memory: Vec<String>,
}

/// Who owns each controllable event, and what each owner reads anyway.
#[derive(Clone)]
pub(super) struct Owners {
    /// For each of the supervisor's events. One that cannot occur, or is uncontrollable, has none.
    pub of: Vec<Option<AutomatonId>>,
    /// Slots.
    pub reads: BTreeMap<AutomatonId, Vec<usize>>,
}

impl Owners {
    /// An event belongs to the plant automaton that declares it, or else to the first that takes part.
    pub fn new(shop: &Workshop<'_>, model: &Model) -> Self {
        let mut takers = model.events.map(|_| BTreeSet::new());
        for (id, automaton) in model.automata.entries().filter(|(_, it)| it.role != Role::Minimal) {
            let events =
                automaton.alphabet.iter().chain(automaton.edges.iter().map(|edge| &edge.event));
            events.for_each(|&event| _ = takers[event].insert(id));
        }
        let owner = |(event, &id): (&crate::supervisor::Event, &EventId)| {
            let rank = |&&taker: &&AutomatonId| {
                let automaton = &model.automata[taker];
                let declares =
                    event.name.rsplit_once('.').is_some_and(|(scope, _)| scope == automaton.name);
                (automaton.role, !declares, automaton.monitored.contains(&id))
            };
            takers[id].iter().min_by_key(rank).copied().filter(|_| event.controllable)
        };
        let of = Vec::from_iter(shop.supervisor.events.iter().zip(&shop.events).map(owner));
        let mut reads = BTreeMap::<_, Vec<_>>::new();
        for (&owner, &event) in
            of.iter().zip(&shop.events).filter_map(|(owner, event)| Some((owner.as_ref()?, event)))
        {
            let is_near = |&slot: &usize| match &shop.bindings[slot] {
                Some(Binding::Locations(id, _)) => *id == owner || takers[event].contains(id),
                Some(binding) => {
                    binding.variable().is_some_and(|it| model.variables[it].owner == Some(owner))
                }
                None => false,
            };
            reads.entry(owner).or_default().extend((0..shop.bindings.len()).filter(is_near));
        }
        Self { of, reads }
    }

    /// Moves the guards of the automaton `whole`, and the specifications' conditions on controllable
    /// events, to a new supervisor for each owner.
    pub fn distribute(
        &self,
        shop: &Workshop<'_>,
        model: &mut Model,
        whole: AutomatonId,
    ) -> Vec<LocalController> {
        let mut guards = BTreeMap::<EventId, Vec<Expr>>::new();
        let owned = BTreeMap::from_iter(
            shop.events.iter().zip(&self.of).filter_map(|(&event, &owner)| Some((event, owner?))),
        );
        model.conditions.retain(|condition| {
            let moves = condition.needs.side == Side::Spec && owned.contains_key(&condition.event);
            if moves {
                guards
                    .entry(condition.event)
                    .or_default()
                    .push(condition.needs.predicate.expr.clone());
            }
            !moves
        });
        let keeper = &mut model.automata[whole];
        for edge in &mut keeper.edges {
            guards
                .entry(edge.event)
                .or_default()
                .push(std::mem::replace(&mut edge.guard, Expr::TRUE));
        }
        keeper.edges.retain(|edge| !edge.assignments.is_empty());
        keeper.alphabet = keeper.edges.iter().map(|edge| edge.event).collect();

        // They may become the names of files, where case may make no difference.
        let mut taken = BTreeSet::from_iter(model.automata.iter().map(|it| it.name.to_lowercase()));
        taken.extend(model.variables.iter().map(|it| it.name.to_lowercase()));
        let mut locals = Vec::new();
        for &owner in self.reads.keys() {
            let component = model.automata[owner].name.clone();
            let mut name = format!("{}_{}", model.automata[whole].name, word(&component));
            while !taken.insert(name.to_lowercase()) {
                name.push('_');
            }
            let (mut local, only) = (Automaton::new(name, Role::Supervisor), LocationId::new(0));
            local.add_location(Location::new("").initial(true).marked(true));
            for &event in shop.events.iter().filter(|event| owned.get(event) == Some(&owner)) {
                local.add_edge(
                    Edge::new(only, event, only)
                        .when(Expr::all(guards.remove(&event).unwrap_or_default())),
                );
            }
            let id = model.automata.push(local);
            locals.push(describe(model, id, component, whole));
        }
        locals
    }
}

fn describe(
    model: &Model,
    id: AutomatonId,
    component: String,
    keeper: AutomatonId,
) -> LocalController {
    let mut read = Cone::new(model);
    read.add_local(model, id);
    let automata = model
        .automata
        .entries()
        .filter(|(id, it)| read.automata[id.index()] && it.role != Role::Supervisor);
    let (memory, variables): (Vec<_>, Vec<_>) = (model.variables.entries())
        .filter_map(|(id, variable)| read.variables[id.index()].then_some(variable))
        .partition(|variable| variable.owner == Some(keeper));
    let local = &model.automata[id];
    LocalController {
        name: local.name.clone(),
        component,
        events: local.edges.iter().map(|edge| model.events[edge.event].name.clone()).collect(),
        reads: automata
            .map(|(_, it)| &it.name)
            .chain(variables.iter().map(|it| &it.name))
            .cloned()
            .collect(),
        memory: memory.iter().map(|variable| variable.name.clone()).collect(),
    }
}

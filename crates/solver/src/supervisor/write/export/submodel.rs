//! A local controller on its own: with just the automata that it has to follow to know what it reads.

use std::collections::BTreeSet;

use omegasup_model::{
    Automaton, Edge, EventId, Expr, Graph, Id, Location, LocationId, Model, Role,
};
use omegasup_symbolic_ops::Monitor;

use super::cone::Cone;
use super::{ControlledSystem, ExportError, LocalController};
use crate::supervisor::{BindError, GraphError, Supervisor};

impl ControlledSystem {
    /// A local controller as a supervisor of its own, to [run](Supervisor::controller) or to
    /// [write in C](Supervisor::to_c). It knows only the events that it has to see, and of these it
    /// takes all but its own for uncontrollable.
    pub fn standalone(
        &self,
        local: &LocalController,
        monitor: &Monitor,
    ) -> Result<Supervisor, ExportError> {
        let (model, seen) = self.submodel(local)?;
        let mut supervisor = Supervisor::permitting_all(&model, monitor)?;
        supervisor.events.retain(|event| seen.contains(&event.name));
        Ok(supervisor)
    }

    /// A local controller as an automaton over the events that it has to see, marked everywhere.
    pub fn standalone_automaton(
        &self,
        local: &LocalController,
        monitor: &Monitor,
    ) -> Result<Graph, ExportError> {
        if let Some(state) = &self.dropped_start {
            return Err(GraphError::DroppedStart(state.clone()).into());
        }
        let mut graph =
            self.standalone(local, monitor)?.reachable_part(monitor)?.as_automaton(monitor)?;
        graph.name.clone_from(&local.name);
        graph.states.iter_mut().for_each(|state| state.marked = true);
        for event in graph.events.iter_mut() {
            event.controllable =
                self.model.events.iter().any(|it| it.name == event.name && it.controllable);
        }
        Ok(graph)
    }

    /// The model of a local controller, and the names of the events that it has to see.
    fn submodel(&self, local: &LocalController) -> Result<(Model, BTreeSet<String>), BindError> {
        let find = |name: &String| {
            let found = self.model.automata.entries().find(|(_, it)| it.name == *name);
            found.map(|(id, _)| id).ok_or_else(|| BindError::Missing(name.clone()))
        };
        let (id, mut parts, mut model) =
            (find(&local.name)?, Cone::new(&self.model), self.model.clone());
        parts.add_local(&model, id);
        parts.automata[find(&local.component)?.index()] = true;
        // One that can start where the whole does not would be less safe.
        for (keeper, automaton) in
            model.automata.entries().filter(|(_, it)| it.role == Role::Supervisor)
        {
            parts.automata[keeper.index()] |=
                automaton.locations.iter().any(|at| at.initial != Expr::TRUE);
        }
        parts.close(&model);
        let (own, whole) = (self.model.automata[id].alphabet.clone(), &self.model);
        model.initial.retain(|it| parts.includes(whole, &it.expr).1);
        model.initial.iter_mut().for_each(|it| it.owner = None);
        model.invariants.retain(|it| parts.includes(whole, &it.predicate.expr).1);
        model.conditions.retain(|it| parts.includes(whole, &it.needs.predicate.expr).1);
        (model.marked, model.goals, model.assumptions, model.reachable, model.responses) =
            Default::default();
        model
            .automata
            .iter_mut()
            .flat_map(|it| it.locations.iter_mut())
            .for_each(|it| it.marked = Expr::TRUE);
        let mut model = model
            .with_only(|id| parts.automata[id.index()], |id| parts.variables[id.index()])
            .expect("the parts are closed");

        let events = model
            .automata
            .iter()
            .flat_map(|it| it.alphabet.iter().chain(it.edges.iter().map(|edge| &edge.event)));
        let mut seen = BTreeSet::<EventId>::from_iter(events.copied());
        let inputs =
            Vec::from_iter(model.events.ids().filter(|&id| model.events[id].input.is_some()));
        // The automata that make an event possible may have been left out.
        let (mut anything, only) =
            (Automaton::new(format!("{}.sees", local.name), Role::Plant), LocationId::new(0));
        anything.add_location(Location::new("").initial(true).marked(true));
        seen.iter()
            .filter(|it| !inputs.contains(it))
            .for_each(|&event| anything.add_edge(Edge::new(only, event, only)));
        model.automata.push(anything);
        seen.extend(inputs);
        model.events.ids().for_each(|id| model.events[id].controllable = own.contains(&id));
        let seen = seen.into_iter().map(|id| model.events[id].name.clone()).collect();
        Ok((model, seen))
    }
}

impl Supervisor {
    /// With the reachable states for its solution, as a listing wants it.
    fn reachable_part(mut self, monitor: &Monitor) -> Result<Self, ExportError> {
        let arena = omegasup_symbolic_ops::Arena::new(self.layout.bits(), monitor);
        let relations = self.events.iter().map(|event| arena.relation(&event.transition));
        let system = arena.system(&relations.collect::<Result<Vec<_>, _>>()?)?;
        self.winning =
            system.saturate_forward(&arena.import(&self.initial)?, &arena.constant(true))?.to_bdd();
        Ok(self)
    }
}

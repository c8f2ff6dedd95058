//! Automata: their locations, edges and alphabets.

use std::collections::BTreeSet;

use omegasup_model::{
    Automaton, AutomatonId, Edge, EventId, Expr, Id, Location, LocationId, Port, Role, Span,
};
use rustc_hash::FxHashMap;

use super::Lowering;
use super::meaning::Payload;
use super::types::excess;
use crate::Diagnostic;
use crate::file_formats::cif::evaluate::{Outcome, invalid};
use crate::file_formats::cif::instances::{InstanceId, Place};
use crate::file_formats::cif::syntax::{
    self, Body, ComponentKind, Declared, Identifier, Marks, NameId, Term, Usage,
};

impl Lowering<'_> {
    /// The automaton that an instance with locations is.
    pub(super) fn automaton(&self, instance: InstanceId) -> AutomatonId {
        self.automata[instance].expect("the first pass declares every automaton")
    }

    /// The first pass: automata and their locations, which any expression may refer to.
    pub(super) fn declare_automaton(&mut self, place: Place) -> Outcome<()> {
        let Some(instance) = self.component(place)? else { return Ok(()) };
        let ComponentKind::Automaton(role) = self.instances.list[instance].kind else {
            return Ok(());
        };
        let (name, span) = self.name_of(place);
        let Some(role) = role else {
            let error = Diagnostic::error(format!("the automaton `{name}` has no kind")).at(span);
            let help = "make it a `plant`, `requirement` or `supervisor`, or `@omega:minimal`";
            return Err(error.help(help).into());
        };
        let (body, vocabulary) =
            (self.instances.scope(instance).bodies[0], self.instances.vocabulary);
        check_role(role, body)?;
        let mut automaton = Automaton::new(name, role);
        automaton.span = Some(span);
        automaton.locations = body
            .locations
            .map(|location| Location::new(location.name.map_or("", |name| vocabulary.label(name))));
        self.automata[instance] = Some(self.model.automata.push(automaton));
        Ok(())
    }

    pub(super) fn fill_automaton(&mut self, instance: InstanceId) -> Outcome<()> {
        let Some(id) = self.automata[instance] else { return Ok(()) };
        let body = self.instances.scope(instance).bodies[0];
        let count = body.locations.iter().flat_map(|at| &at.edges).map(|edge| edge.events.len());
        let mut edges = Vec::with_capacity(count.sum());
        for (at, location) in body.locations.entries() {
            let initial = self.all_of(instance, location.initial.as_deref())?;
            let marked = self.all_of(instance, location.marked.as_deref())?;
            let lowered = &mut self.model.automata[id].locations[at];
            (lowered.initial, lowered.marked) = (initial, marked);
            for edge in &location.edges {
                self.edge(instance, at, edge, &mut edges)?;
            }
        }
        self.check_ports(id, &edges)?;
        self.model.automata[id].edges = edges;
        self.alphabet(instance, body)?;
        self.recurring_locations(id, body);
        Ok(())
    }

    /// The conjunction of the terms, or false if there is no list.
    fn all_of(&mut self, instance: InstanceId, terms: Option<&[Term]>) -> Outcome<Expr> {
        let Some(terms) = terms else { return Ok(Expr::FALSE) };
        let mut site = self.site(instance);
        let parts = terms.iter().map(|term| site.evaluator().predicate(term));
        Ok(Expr::all(parts.collect::<Outcome<Vec<_>>>()?))
    }

    /// Adds one edge for each event of a written one.
    fn edge(
        &mut self,
        instance: InstanceId,
        source: LocationId,
        written: &syntax::Edge,
        edges: &mut Vec<Edge>,
    ) -> Outcome<()> {
        let (span, copies) = (written.span, written.events.len());
        if written.silent {
            let error = Diagnostic::error("the event `tau` is not supported").at(span);
            return Err(error.help("give this edge a controllable or uncontrollable event").into());
        }
        let target = written.target.map_or(Ok(source), |target| self.target(instance, target))?;
        let mut guard = Expr::TRUE;
        if let Some(term) = &written.guard {
            guard = self.site(instance).evaluator().predicate(term)?;
            if copies > 1 {
                guard = self.site(instance).evaluator().shared_expr(guard, copies, span)?;
            }
        }
        for (&(name, ref usage), guard) in
            written.events.iter().zip(std::iter::repeat_n(guard, copies))
        {
            let (event, payload) = self.event(instance, name)?;
            let mut edge = Edge::new(source, event, target).when(guard);
            edge.span = Some(span);
            edge.port = self.port(instance, name, usage, payload)?;
            let mut site = self.site(instance);
            if let (Usage::Receive, Payload::Value(domain)) = (usage, payload) {
                site.received = Some(domain);
            }
            edge.assignments = site.assignments(&written.updates)?;
            // Two parameters may stand for one event.
            if edges.last() != Some(&edge) {
                edges.push(edge);
            }
        }
        Ok(())
    }

    fn target(&self, instance: InstanceId, target: Identifier) -> Outcome<LocationId> {
        let scope = self.instances.scope(instance);
        let entry = scope.positions.get(&target.symbol).map(|&position| scope.entries[position]);
        if let Some(Declared::Location(at)) = entry.map(|entry| &entry.member.declared) {
            return Ok(*at);
        }
        let automaton = &self.model.automata[self.automaton(instance)];
        let word = self.instances.vocabulary.spelling(target.symbol);
        let error = Diagnostic::error(format!("`{}` has no location `{word}`", automaton.name));
        let locations = automaton.locations.iter().map(|location| &*location.name);
        Err(error.at(target.span).suggest(word, locations).into())
    }

    fn port(
        &mut self,
        instance: InstanceId,
        name: NameId,
        usage: &Usage,
        payload: Payload,
    ) -> Outcome<Port> {
        let complaint = match (usage, payload) {
            (Usage::Synchronise, _) => return Ok(Port::Synchronise),
            (_, Payload::None) => "is no channel: it is declared without a type",
            (Usage::Receive, _) => return Ok(Port::Receive),
            (Usage::Send(None), Payload::Void) => return Ok(Port::Send(None)),
            (Usage::Send(Some(term)), Payload::Value(domain)) => {
                let value = self.site(instance).evaluator().evaluate(term)?;
                if let Some(message) = excess(&value, domain) {
                    let error = Diagnostic::error(format!("{message}, the channel's range"));
                    let help = "widen the channel, or narrow the value with `min` and `max`";
                    return Err(error.at(term.span).help(help).into());
                }
                let value = self.site(instance).evaluator().of_type(value, domain, term.span)?;
                return Ok(Port::Send(Some(value)));
            }
            (Usage::Send(None), _) => "carries a value, which must follow the `!`",
            (Usage::Send(Some(_)), _) => "is a `void` channel, which carries no value",
        };
        Err(self.instances.vocabulary.complain(name, complaint).into())
    }

    /// Only plants send and receive, and each takes part in a channel in one way.
    fn check_ports(&self, id: AutomatonId, edges: &[Edge]) -> Outcome<()> {
        let Some(first) = edges.iter().find(|edge| edge.port != Port::Synchronise) else {
            return Ok(());
        };
        if self.model.automata[id].role != Role::Plant {
            return Err(Diagnostic::error("only a plant can send or receive")
                .at(first.span)
                .into());
        }
        let mut ways = FxHashMap::default();
        for edge in edges {
            let way = std::mem::discriminant(&edge.port);
            if *ways.entry(edge.event).or_insert(way) != way {
                return Err(self.mixed_use(edge.event).at(edge.span).into());
            }
        }
        Ok(())
    }

    fn mixed_use(&self, channel: EventId) -> Diagnostic {
        let name = &self.model.events[channel].name;
        Diagnostic::error(format!("this automaton uses the channel `{name}` in two ways"))
            .help("an automaton either sends, or receives, or synchronises")
    }

    fn alphabet(&mut self, instance: InstanceId, body: &Body) -> Outcome<()> {
        let id = self.automaton(instance);
        let declared = body.alphabet.as_ref().map(|names| self.events(instance, names));
        let declared: Option<BTreeSet<_>> = declared.transpose()?.map(BTreeSet::from_iter);
        let edges = &self.model.automata[id].edges;
        let synchronises = |edge: &&Edge| edge.port == Port::Synchronise;
        let alphabet = declared
            .unwrap_or_else(|| edges.iter().filter(synchronises).map(|edge| edge.event).collect());
        let stray = edges.iter().find(|edge| synchronises(edge) != alphabet.contains(&edge.event));
        match stray {
            Some(edge) if synchronises(&edge) => return self.outside(id, edge.event, edge.span),
            Some(edge) => return Err(self.mixed_use(edge.event).at(edge.span).into()),
            None => {}
        }
        let mut monitored = BTreeSet::new();
        for &name in body.monitor.iter().flatten() {
            let event = self.event(instance, name)?.0;
            if !alphabet.contains(&event) {
                return self.outside(id, event, Some(self.instances.vocabulary.uses[name].span));
            }
            monitored.insert(event);
        }
        let everything = body.monitor.as_ref().is_some_and(Vec::is_empty);
        let automaton = &mut self.model.automata[id];
        automaton.monitored = if everything { alphabet.clone() } else { monitored };
        automaton.alphabet = alphabet;
        Ok(())
    }

    pub(super) fn events(&mut self, at: InstanceId, names: &[NameId]) -> Outcome<Vec<EventId>> {
        names.iter().map(|&name| Ok(self.event(at, name)?.0)).collect()
    }

    fn outside(&self, id: AutomatonId, event: EventId, span: Option<Span>) -> Outcome<()> {
        let (event, automaton) = (&self.model.events[event].name, &self.model.automata[id].name);
        let message = format!("`{event}` is not in the alphabet of `{automaton}`");
        Err(Diagnostic::error(message).at(span).into())
    }
}

/// Refuses what an automaton cannot have in its role.
fn check_role(role: Role, body: &Body) -> Outcome<()> {
    let annotated = |has: fn(Marks) -> bool| body.locations.iter().find(|at| has(at.marks));
    if let Some(location) = annotated(|marks| marks.assume).filter(|_| role != Role::Plant) {
        return invalid("only a plant's locations can be `@omega:assume`", location.span);
    }
    if role != Role::Minimal {
        return Ok(());
    }
    let mut members = body.members.iter();
    if let Some(variable) = members.find(|member| matches!(member.declared, Declared::Discrete(..)))
    {
        return invalid("a minimal automaton cannot have variables", variable.name.span);
    }
    if let Some(invariant) = body.invariants.first() {
        return invalid("a minimal automaton cannot have invariants", invariant.span);
    }
    if body.monitor.is_some() {
        return invalid(
            "a minimal automaton cannot be a monitor",
            body.locations[LocationId::new(0)].span,
        );
    }
    Ok(())
}

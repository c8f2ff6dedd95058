//! Invariants, event conditions, `initial` and `marked` predicates, goals and assumptions.

use omegasup_model::{
    Automaton, AutomatonId, Condition, Constraint, Domain, Edge, EventId, Expr, Location, Port,
    Predicate, Role, Side, Span,
};
use rustc_hash::FxHashSet;

use super::Lowering;
use super::meaning::{Meaning, Payload, Slot};
use crate::Diagnostic;
use crate::file_formats::cif::evaluate::{Outcome, Value, invalid};
use crate::file_formats::cif::instances::{InstanceId, Place, ROOT};
use crate::file_formats::cif::syntax::{Body, Invariant, Marks, Term};

/// How much of its text names a predicate.
const NAME_LENGTH: usize = 120;

impl Lowering<'_> {
    pub(super) fn component_predicates(&mut self, instance: InstanceId) -> Outcome<()> {
        let role = self.automata[instance].map(|id| self.model.automata[id].role);
        for body in &self.instances.scope(instance).bodies {
            for term in &body.initial {
                self.initial_predicate(instance, term)?;
            }
            for term in &body.marked {
                let expr = self.site(instance).evaluator().predicate(term)?;
                let predicate = self.unnamed(instance, expr, term.span);
                let side = match role {
                    None | Some(Role::Plant) => Side::Plant,
                    Some(Role::Spec) => Side::Spec,
                    Some(Role::Minimal | Role::Supervisor) => continue,
                };
                self.model.marked.push(Constraint { side, predicate });
            }
            for term in &body.reachable {
                let expr = self.site(instance).evaluator().predicate(term)?;
                let predicate = self.unnamed(instance, expr, term.span);
                self.model.reachable.push(predicate);
            }
            for invariant in &body.invariants {
                let is_dispensable =
                    !self.with_supervisors && invariant.role == Some(Role::Supervisor);
                self.invariant(instance, invariant)
                    .or_else(|fault| if is_dispensable { Ok(()) } else { Err(fault) })?;
            }
        }
        Ok(())
    }

    fn initial_predicate(&mut self, instance: InstanceId, term: &Term) -> Outcome<()> {
        let expr = self.site(instance).evaluator().predicate(term)?;
        let outside_state = |&id: &AutomatonId| {
            matches!(self.model.automata[id].role, Role::Minimal | Role::Supervisor)
        };
        let Some(id) = self.automata[instance].filter(outside_state) else {
            let predicate = self.unnamed(instance, expr, term.span);
            self.model.initial.push(predicate);
            return Ok(());
        };
        // It says where this automaton starts, and must not restrict where the plant does.
        let copies = self.model.automata[id].locations.len();
        let expr = self.site(instance).evaluator().shared_expr(expr, copies, term.span)?;
        for location in self.model.automata[id].locations.iter_mut() {
            let own = std::mem::replace(&mut location.initial, Expr::FALSE);
            location.initial = Expr::all([own, expr.clone()]);
        }
        Ok(())
    }

    /// A predicate that is called by its text.
    fn unnamed(&self, instance: InstanceId, expr: Expr, span: Span) -> Predicate {
        let text = &self.sources.get(span.source).text[span.start as usize..span.end as usize];
        let mut name = abridge(text);
        if instance != ROOT {
            name = format!("{name} (in {})", abridge(&self.instances.list[instance].name));
        }
        self.located(Predicate::new(name, expr), instance, span)
    }

    fn located(&self, mut predicate: Predicate, instance: InstanceId, span: Span) -> Predicate {
        (predicate.owner, predicate.span) = (self.automata[instance], Some(span));
        predicate
    }

    fn invariant(&mut self, instance: InstanceId, invariant: &Invariant) -> Outcome<()> {
        let (span, events) = (invariant.span, self.events(instance, &invariant.events)?);
        let mut expr = self.site(instance).evaluator().predicate(&invariant.predicate)?;
        if invariant.disables {
            expr = !expr;
        }
        if let Some(at) = invariant.location {
            expr = Expr::any([!Expr::At(self.automaton(instance), at), expr]);
        }
        if events.len() > 1 {
            expr = self.site(instance).evaluator().shared_expr(expr, events.len(), span)?;
        }
        let mut predicate = self.unnamed(instance, expr, span);
        if let Some(name) = invariant.name {
            predicate.name = self.instances.full_name(instance, name);
        }
        let inherited = self.automata[instance].map(|id| self.model.automata[id].role);
        match invariant.role.or(inherited) {
            Some(Role::Plant) => self.constrain(Side::Plant, &events, predicate),
            Some(Role::Spec) => self.constrain(Side::Spec, &events, predicate),
            Some(_) => self.supervise(&events, predicate, span),
            None => {
                let error = Diagnostic::error("this invariant has no kind").at(span);
                return Err(error.help("make it a `plant` or a `requirement` invariant").into());
            }
        }
        Ok(())
    }

    /// Adds a condition for each event, or a state invariant if there are none.
    fn constrain(&mut self, side: Side, events: &[EventId], predicate: Predicate) {
        let needs = Constraint { side, predicate };
        if events.is_empty() {
            return self.model.invariants.push(needs);
        }
        let conditions = events.iter().zip(std::iter::repeat_n(needs, events.len()));
        self.model.conditions.extend(conditions.map(|(&event, needs)| Condition { event, needs }));
    }

    /// A supervisor's invariant becomes a supervisor with one location. That cannot see where a
    /// step leads, so a state invariant only restricts its start, and is required from then on.
    fn supervise(&mut self, events: &[EventId], mut predicate: Predicate, span: Span) {
        let name = format!("{} [{}]", predicate.name, self.model.automata.len());
        let mut automaton = Automaton::new(name, Role::Supervisor);
        automaton.span = Some(span);
        let only = automaton.add_location(Location::new("").initial(true).marked(true));
        for &event in events {
            automaton.add_edge(Edge::new(only, event, only).when(predicate.expr.clone()));
        }
        let id = self.model.automata.push(automaton);
        if events.is_empty() {
            self.model.automata[id].locations[only].initial = predicate.expr.clone();
            predicate.owner = Some(id);
            self.constrain(Side::Spec, events, predicate);
            let message = "a supervisor's state invariant is read as a requirement";
            self.warn(format!("{message}: the supervisor's guards have to keep it"), span);
        }
    }

    /// The goal and the assumption that an automaton's annotated locations make, or the accepting
    /// locations of a minimal automaton.
    pub(super) fn recurring_locations(&mut self, id: AutomatonId, body: &Body) {
        let automaton = &mut self.model.automata[id];
        if automaton.role == Role::Minimal {
            let all = !body.locations.iter().any(|location| location.marks.live);
            for (location, written) in automaton.locations.iter_mut().zip(body.locations.iter()) {
                location.marked = Expr::Bool(all || written.marks.live);
            }
            return;
        }
        let annotated = |has: fn(Marks) -> bool| {
            let locations = body.locations.entries().filter(|(_, location)| has(location.marks));
            let expr = Expr::any(locations.map(|(at, _)| Expr::At(id, at)));
            (expr != Expr::FALSE).then(|| {
                let mut predicate = Predicate::new(&automaton.name, expr);
                (predicate.owner, predicate.span) = (Some(id), automaton.span);
                predicate
            })
        };
        self.model.goals.extend(annotated(|marks| marks.live));
        self.model.assumptions.extend(annotated(|marks| marks.assume));
    }

    /// The goal, the assumption and the invariant that an annotated `alg bool` makes.
    pub(super) fn recurring_predicate(&mut self, place: Place, marks: Marks) -> Outcome<()> {
        let (name, span) = self.name_of(place);
        let Meaning::Value(Value::Finite(Domain::Bool, expr)) = self.meaning(place)? else {
            let what = if marks.invariant { "an invariant" } else { "a goal or an assumption" };
            return invalid(format!("only an `alg bool` can be {what}"), span);
        };
        let predicate = self.located(Predicate::new(name, expr), place.instance, span);
        if marks.invariant {
            self.constrain(Side::Plant, &[], predicate.clone());
        }
        self.model.goals.extend(marks.live.then(|| predicate.clone()));
        self.model.assumptions.extend(marks.assume.then_some(predicate));
        Ok(())
    }

    /// A channel needs a sender and a receiver. The model knows a channel only by its edges, so
    /// one that is merely synchronised on must be ruled out.
    pub(super) fn forbid_unused_channels(&mut self) {
        let automata = &self.model.automata;
        let edges = automata.iter().flat_map(|automaton| &automaton.edges);
        let mut settled: FxHashSet<_> =
            edges.filter(|edge| edge.port != Port::Synchronise).map(|edge| edge.event).collect();
        for slot in &self.slots {
            if let &Slot::Known(Ok(Meaning::Event(event, payload))) = slot
                && payload != Payload::None
                && settled.insert(event)
            {
                let channel = &self.model.events[event];
                let name = format!("`{}` needs a sender and a receiver", channel.name);
                let mut predicate = Predicate::new(name, Expr::FALSE);
                predicate.span = channel.span;
                let needs = Constraint { side: Side::Plant, predicate };
                self.model.conditions.push(Condition { event, needs });
            }
        }
    }
}

/// The start of a text, on one line.
fn abridge(text: &str) -> String {
    let end = text.char_indices().nth(NAME_LENGTH).map_or(text.len(), |(end, _)| end);
    let start = Vec::from_iter(text[..end].split_whitespace()).join(" ");
    if end < text.len() { start + "..." } else { start }
}

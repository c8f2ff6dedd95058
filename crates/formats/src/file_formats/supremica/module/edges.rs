//! The second pass: edges with their guards and actions.

use std::collections::{BTreeMap, BTreeSet};

use omegasup_model::{
    Assignment, AutomatonId, Domain, Edge, EventId, Expr, LocationId, VariableId,
};
use rustc_hash::FxHashMap;

use super::compiler::Compiler;
use super::evaluate::{chain, next_value_of};
use super::frame::Scope;
use super::label::Label;
use super::ranges::range_checks;
use super::syntax::{Result, content};
use super::value::Value;
use super::variables::primed;
use crate::Diagnostic;
use crate::text::limits::Nested;
use crate::text::xml::Element;

/// The states in each group node.
type Groups<'d> = FxHashMap<&'d str, Vec<LocationId>>;

/// What the guards and actions of an edge come to.
#[derive(Default)]
struct Update {
    guards: Vec<Expr>,
    assignments: BTreeMap<VariableId, Expr>,
}

impl<'d> Compiler<'d> {
    pub(super) fn edges(
        &mut self,
        id: AutomatonId,
        graph: Element<'d>,
        scope: &Scope<'d>,
    ) -> Result<()> {
        let groups = self.groups(id, graph, scope)?;
        self.mark(id, graph, &groups, scope)?;
        // Each edge with the number of states that its source node has.
        let mut edges = Vec::new();
        for element in graph.entries("EdgeList") {
            let sources = self.states(id, element, "Source", &groups, scope)?;
            let [target] = self.states(id, element, "Target", &groups, scope)?[..] else {
                return Err(element.error("an edge must end at one state, not at a group"));
            };
            let (guard, assignments, chooses) = self.update(element, scope)?;
            for label in self.members(element.children_named("LabelBlock"), scope)? {
                let Label::Event(event) = label else {
                    return Err(element.error("a proposition cannot be on an edge"));
                };
                self.model.automata[id].alphabet.insert(event);
                for &source in sources.iter().filter(|_| guard != Expr::FALSE) {
                    let values = assignments.iter().map(|assignment| &assignment.value);
                    values
                        .chain([&guard])
                        .try_for_each(|expr| self.budget.copy(expr, element.span()))?;
                    let mut edge = Edge::new(source, event, target).when(guard.clone());
                    (edge.assignments, edge.chooses) = (assignments.clone(), chooses.clone());
                    edge.span = Some(element.span());
                    edges.push((edge, sources.len()));
                }
            }
        }
        if !groups.is_empty() && graph.flag("Deterministic", true)? {
            keep_innermost(&mut edges);
        }
        self.model.automata[id].edges = edges.into_iter().map(|(edge, _)| edge).collect();
        self.free_unassigned(id, graph)
    }

    fn groups(
        &mut self,
        id: AutomatonId,
        graph: Element<'d>,
        scope: &Scope<'d>,
    ) -> Result<Groups<'d>> {
        let nodes = graph.entries("NodeList").filter(|node| node.name() == "GroupNode");
        let named = |node: Element<'d>| Ok((node.required("Name")?, node));
        let nodes: FxHashMap<_, _> = nodes.map(named).collect::<Result<_>>()?;
        let mut groups = Groups::default();
        for (&name, &node) in &nodes {
            let mut states = BTreeSet::new();
            self.gather(id, node, &nodes, &mut states, scope)?;
            groups.insert(name, states.into_iter().collect());
        }
        Ok(groups)
    }

    fn gather(
        &mut self,
        id: AutomatonId,
        group: Element<'d>,
        groups: &FxHashMap<&'d str, Element<'d>>,
        states: &mut BTreeSet<LocationId>,
        scope: &Scope<'d>,
    ) -> Result<()> {
        self.nested(group.span(), |this| {
            for member in group.children_named("NodeRef") {
                match groups.get(member.required("Name")?) {
                    Some(&inner) => this.gather(id, inner, groups, states, scope)?,
                    None => {
                        states.extend(this.states(id, member, "Name", &Groups::default(), scope)?)
                    }
                }
            }
            Ok(())
        })
    }

    /// The state, or the states of the group, that an attribute names.
    pub(super) fn states(
        &mut self,
        id: AutomatonId,
        element: Element<'d>,
        key: &str,
        groups: &Groups<'d>,
        scope: &Scope<'d>,
    ) -> Result<Vec<LocationId>> {
        let name = self.name(element, key, scope)?;
        let own = self.locations[id].get(&*name).map(|&location| vec![location]);
        let states = own.or_else(|| groups.get(&*name).cloned()).ok_or_else(|| {
            let automaton = &self.model.automata[id];
            let known = automaton.locations.iter().map(|location| location.name.as_str());
            element
                .error(format!("`{}` has no state `{name}`", automaton.name))
                .suggest(&name, known)
        })?;
        self.budget.spend(states.len().max(1), element.span()).map(|()| states)
    }

    /// An edge's guard, its assignments, and the other variables whose next value it constrains.
    fn update(
        &mut self,
        edge: Element<'d>,
        scope: &Scope<'d>,
    ) -> Result<(Expr, Vec<Assignment>, Vec<VariableId>)> {
        let mut update = Update::default();
        let blocks = edge.children_named("GuardActionBlock").flat_map(content);
        'clauses: for clause in blocks.flat_map(content) {
            let conjuncts = chain(clause, "&")?;
            self.budget.spend(conjuncts.len(), clause.span())?;
            for conjunct in conjuncts {
                match self.assignment(conjunct, scope)? {
                    Some((variable, value)) => {
                        self.assign(&mut update, variable, value, conjunct)?
                    }
                    None => update.guards.push(self.condition(conjunct, scope)?),
                }
                if update.guards.last() == Some(&Expr::FALSE) {
                    break 'clauses;
                }
            }
        }
        let guard = Expr::all(update.guards);
        // A variable is free if its next value is written down, whatever simplification leaves.
        let mut chooses = BTreeSet::new();
        let written = edge.children_named("GuardActionBlock").flat_map(Element::descendants);
        for target in written.filter_map(next_value_of) {
            // What is not evaluated need not exist, as in `i > 0 & x[i - 1]' == 0`.
            chooses.extend(self.variable(target, scope).ok());
        }
        chooses.retain(|variable| !update.assignments.contains_key(variable));
        let assignments = update.assignments.into_iter();
        let assignments: Vec<_> =
            assignments.map(|(variable, value)| Assignment { variable, value }).collect();
        // An update out of range disables the edge, whether or not it is controllable.
        let in_range: Vec<_> =
            assignments.iter().flat_map(|it| range_checks(&self.model, &guard, it)).collect();
        Ok((
            Expr::all([guard].into_iter().chain(in_range)),
            assignments,
            chooses.into_iter().collect(),
        ))
    }

    /// Adds `variable' == value`: as an assignment if it is one, and else as a guard.
    fn assign(
        &mut self,
        update: &mut Update,
        variable: VariableId,
        value: Value,
        element: Element,
    ) -> Result<()> {
        let plain = match self.model.variables[variable].domain {
            Domain::Enum(values) => self.as_literal(&value, values),
            _ => Some(self.as_number(value.clone(), element)?.expr),
        };
        match plain {
            Some(plain)
                if primed(&plain).is_empty() && !update.assignments.contains_key(&variable) =>
            {
                update.assignments.insert(variable, plain);
            }
            _ => update.guards.push(self.equal(
                self.value_of(variable, Expr::Next),
                value,
                element,
            )?),
        }
        Ok(())
    }

    /// A variable that an automaton writes on one edge of an event is free on its other edges.
    fn free_unassigned(&mut self, id: AutomatonId, graph: Element) -> Result<()> {
        let automaton = &mut self.model.automata[id];
        let mut written = FxHashMap::<EventId, BTreeSet<VariableId>>::default();
        for edge in automaton.edges.iter().filter(|edge| edge.written().next().is_some()) {
            written.entry(edge.event).or_default().extend(edge.written());
        }
        let mut first = None;
        for edge in &mut automaton.edges {
            let Some(all) = written.get(&edge.event) else { continue };
            self.budget.spend(all.len(), graph.span())?;
            let free = all - &edge.written().collect();
            first = first.or(free.first().map(|&variable| (variable, edge.event, edge.span)));
            edge.chooses.extend(free);
        }
        self.warnings.extend(first.map(|(variable, event, span)| {
            let (variable, event) =
                (&self.model.variables[variable].name, &self.events.table[event].name);
            let cause = format!("another edge for `{event}` assigns it, and this one does not");
            Diagnostic::warning(format!("`{variable}` is left free here: {cause}"))
                .at(span)
                .help(format!("to keep its value, add the action `{variable} = {variable}`"))
        }));
        Ok(())
    }
}

/// In a deterministic graph, an edge from a state or an inner group overrides that of a group.
fn keep_innermost(edges: &mut Vec<(Edge, usize)>) {
    let mut smallest = FxHashMap::default();
    for (edge, size) in edges.iter() {
        let least = smallest.entry((edge.source, edge.event)).or_insert(*size);
        *least = (*least).min(*size);
    }
    edges.retain(|(edge, size)| smallest[&(edge.source, edge.event)] == *size);
}

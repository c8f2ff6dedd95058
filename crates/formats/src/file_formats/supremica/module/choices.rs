//! Controllable events that leave a choice of values.
//!
//! In Supremica the supervisor makes such a choice, since each update is compiled into an event of
//! its own. So `set`, which makes `x` either 1 or 2, becomes `set[x=1]` and `set[x=2]`.

use std::collections::{BTreeMap, BTreeSet};

use omegasup_model::{AutomatonId, Domain, Edge, EventId, Expr, LocationId, Role, VariableId};
use rustc_hash::FxHashSet;

use super::compiler::Compiler;
use super::ranges::conjuncts;
use super::syntax::Result;
use crate::Diagnostic;
use crate::file_formats::common::file_model::Split;
use crate::text::names::listed;

/// With more outcomes an event stays whole, and synthesis refuses it if it does leave a choice.
const MAX_OUTCOMES: usize = 256;

/// A value for each of some variables.
type Outcome = Vec<(VariableId, Expr)>;

fn assigned(edge: &Edge, variable: VariableId) -> Option<&Expr> {
    edge.assignments.iter().find(|it| it.variable == variable).map(|it| &it.value)
}

fn is_constant(value: &Expr) -> bool {
    matches!(value, Expr::Int(_) | Expr::Literal(..))
}

/// The conjuncts of a guard, without those that keep an assignment in range.
fn tests(edge: &Edge) -> Vec<&Expr> {
    let is_range = |test: &&Expr| match test {
        Expr::Compare(_, pair) => {
            matches!(pair[0], Expr::Arithmetic(..))
                && edge.assignments.iter().any(|it| it.value == pair[0])
        }
        _ => false,
    };
    conjuncts(&edge.guard).iter().filter(|test| !is_range(test)).collect()
}

/// Whether two guards plainly can hold at once: they are the same, or look at different things.
fn overlap(one: &Edge, other: &Edge) -> bool {
    let subjects = |edge| {
        let mut found = FxHashSet::default();
        for test in tests(edge) {
            test.walk(&mut |part| match *part {
                Expr::Variable(id) | Expr::Next(id) => found.extend([Ok(id)]),
                Expr::At(id, _) => found.extend([Err(id)]),
                _ => {}
            });
        }
        found
    };
    tests(one) == tests(other) || subjects(one).is_disjoint(&subjects(other))
}

impl Compiler<'_> {
    pub(super) fn split_choices(&mut self) -> Result<Vec<Split>> {
        let mut splits = Vec::new();
        for (event, open) in self.open_choices()? {
            let Some(outcomes) = self.outcomes(event, &open) else { continue };
            let (whole, span) =
                (self.events.table[event].name.clone(), self.events.table[event].span);
            let names: Vec<_> =
                outcomes.iter().map(|outcome| self.outcome_name(&whole, outcome)).collect();
            let parts: Vec<_> =
                names.iter().map(|name| self.events.declare(name, true, span)).collect();
            for id in open.values().copied().collect::<BTreeSet<_>>() {
                self.relabel(id, event, &parts, &outcomes)?;
            }
            let message = format!(
                "the supervisor chooses the outcome of `{whole}`, which becomes {}",
                listed(&names)
            );
            self.warnings.push(Diagnostic::warning(message).at(span));
            splits.push(Split { whole, parts: names });
        }
        Ok(splits)
    }

    /// For each controllable event, the variables whose value it leaves open, each with an automaton
    /// that writes it.
    fn open_choices(&mut self) -> Result<BTreeMap<EventId, BTreeMap<VariableId, AutomatonId>>> {
        let mut open = BTreeMap::<_, BTreeMap<_, _>>::new();
        let mut settled = BTreeSet::new();
        for (id, automaton) in
            self.model.automata.entries().filter(|(_, it)| it.role != Role::Supervisor)
        {
            let mut siblings = BTreeMap::<(EventId, LocationId), Vec<&Edge>>::new();
            let (mut written, mut unsettled) = (BTreeSet::new(), BTreeSet::new());
            let writing = automaton.edges.iter().filter(|edge| edge.written().next().is_some());
            for edge in writing.filter(|edge| self.events.table[edge.event].controllable) {
                written.extend(edge.written().map(|variable| (edge.event, variable)));
                unsettled.extend(edge.chooses.iter().map(|&variable| (edge.event, variable)));
                let earlier = siblings.entry((edge.event, edge.source)).or_default();
                let rivals = earlier
                    .iter()
                    .rev()
                    .take(MAX_OUTCOMES)
                    .filter(|other| other.assignments != edge.assignments);
                for other in rivals {
                    self.budget.spend(1, edge.span)?;
                    if overlap(edge, other) {
                        let differing =
                            edge.written().filter(|&it| assigned(edge, it) != assigned(other, it));
                        unsettled.extend(differing.map(|variable| (edge.event, variable)));
                    }
                }
                earlier.push(edge);
            }
            settled.extend(&written - &unsettled);
            for (event, variable) in unsettled {
                open.entry(event).or_default().entry(variable).or_insert(id);
            }
        }
        for (&event, variables) in &mut open {
            variables.retain(|&variable, _| !settled.contains(&(event, variable)));
        }
        Ok(open)
    }

    /// `None` unless there are several, and not too many.
    fn outcomes(
        &self,
        event: EventId,
        open: &BTreeMap<VariableId, AutomatonId>,
    ) -> Option<Vec<Outcome>> {
        let mut outcomes = vec![Outcome::new()];
        for (&variable, &writer) in open {
            let edges = self.model.automata[writer].edges.iter().filter(|edge| edge.event == event);
            let constants = edges.map(|edge| match *assigned(edge, variable)? {
                Expr::Int(value) => Some(value),
                Expr::Literal(_, position) => Some(position.into()),
                _ => None,
            });
            let domain = self.model.variables[variable].domain;
            let (low, high) = self.model.bounds(domain);
            let all = || (low..=high).take(MAX_OUTCOMES + 1).collect();
            let numbers = constants.collect::<Option<BTreeSet<_>>>().unwrap_or_else(all);
            if outcomes.len() * numbers.len() > MAX_OUTCOMES {
                return None;
            }
            let value = |number: i64| match domain {
                Domain::Enum(values) => (variable, Expr::Literal(values, number as u32)),
                _ => (variable, Expr::Int(number)),
            };
            let extend = |so_far: Outcome| {
                numbers.iter().map(move |&number| [&so_far[..], &[value(number)]].concat())
            };
            outcomes = outcomes.into_iter().flat_map(extend).collect();
        }
        Some(outcomes).filter(|outcomes| outcomes.len() > 1)
    }

    fn outcome_name(&self, event: &str, outcome: &Outcome) -> String {
        let binding = |(variable, value): &(VariableId, Expr)| {
            let name = &self.model.variables[*variable].name;
            match *value {
                Expr::Literal(values, at) => {
                    format!("[{name}={}]", self.model.enumerations[values].literals[at as usize])
                }
                Expr::Int(number) => format!("[{name}={number}]"),
                _ => String::new(),
            }
        };
        event.to_owned() + &outcome.iter().map(binding).collect::<String>()
    }

    /// Gives each edge for `whole` a copy for each outcome that it can have.
    fn relabel(
        &mut self,
        id: AutomatonId,
        whole: EventId,
        parts: &[EventId],
        outcomes: &[Outcome],
    ) -> Result<()> {
        let automaton = &mut self.model.automata[id];
        self.budget.spend(automaton.edges.len() / 8, automaton.span)?;
        automaton.alphabet.remove(&whole);
        automaton.alphabet.extend(parts);
        let originals: Vec<_> =
            automaton.edges.extract_if(.., |edge| edge.event == whole).collect();
        for edge in &originals {
            for (&event, outcome) in parts.iter().zip(outcomes) {
                let written = outcome
                    .iter()
                    .filter(|(variable, _)| edge.written().any(|own| own == *variable));
                let agrees = written.map(|(variable, value)| match assigned(edge, *variable) {
                    Some(own) if is_constant(own) => Expr::Bool(own == value),
                    Some(own) => own.clone().equals(value.clone()),
                    None => Expr::Next(*variable).equals(value.clone()),
                });
                let mut copy =
                    edge.clone().when(Expr::all([edge.guard.clone()].into_iter().chain(agrees)));
                self.budget.copy(&edge.guard, edge.span)?;
                copy.event = event;
                automaton.edges.extend(Some(copy).filter(|copy| copy.guard != Expr::FALSE));
            }
        }
        Ok(())
    }
}

//! CIF has neither next values in guards nor a free choice of a value.

use omegasup_model::{Edge, Expr, Model, VariableId};

use super::fold::{constant, substitute};
use super::refusal::cannot_hold;
use crate::Diagnostic;

/// How many combinations of values one edge may choose from, and all edges together.
const CHOICES_OF_AN_EDGE: u64 = 1024;
const CHOICES: u64 = 1 << 20;

/// Puts `value` for the next value of `variable` in an edge's guard.
pub(super) fn fix_next(edge: &mut Edge, variable: VariableId, value: &Expr) {
    let next = Expr::Next(variable);
    edge.guard = substitute(&edge.guard, &|leaf| (*leaf == next).then(|| value.clone()));
}

fn reads_next(edge: &Edge) -> Option<VariableId> {
    let mut read = None;
    edge.guard.walk(&mut |part| {
        if let Expr::Next(variable) = part {
            read = Some(*variable);
        }
    });
    read
}

/// Where an edge assigns a variable, its guard reads that value instead of the next one.
pub(super) fn inline_assigned(model: &mut Model) {
    let edges = model.automata.iter_mut().flat_map(|automaton| &mut automaton.edges);
    for edge in edges.filter(|edge| reads_next(edge).is_some()) {
        for assignment in edge.assignments.clone() {
            fix_next(edge, assignment.variable, &assignment.value);
        }
    }
}

/// Replaces an edge that chooses values by one edge for each choice.
pub(super) fn enumerate(model: &mut Model) -> Result<(), Diagnostic> {
    let mut left = CHOICES;
    for id in model.automata.ids() {
        let mut edges = Vec::new();
        for edge in std::mem::take(&mut model.automata[id].edges) {
            if edge.chooses.is_empty() {
                edges.push(edge);
            } else {
                edges.extend(choices(model, edge, &mut left)?);
            }
        }
        if let Some((edge, read)) = edges.iter().find_map(|edge| Some((edge, reads_next(edge)?))) {
            let name = &model.variables[read].name;
            return Err(
                cannot_hold(&format!("a guard on the next value of `{name}`")).at(edge.span)
            );
        }
        model.automata[id].edges = edges;
    }
    Ok(())
}

fn choices(model: &Model, mut edge: Edge, left: &mut u64) -> Result<Vec<Edge>, Diagnostic> {
    let (chosen, span) = (std::mem::take(&mut edge.chooses), edge.span);
    let mut edges = vec![edge];
    for variable in chosen {
        let (name, domain) = (&model.variables[variable].name, model.variables[variable].domain);
        let (low, high) = model.bounds(domain);
        let count = high.abs_diff(low).saturating_add(1).saturating_mul(edges.len() as u64);
        if count > CHOICES_OF_AN_EDGE.min(*left) {
            let help =
                format!("each takes an edge: at most {CHOICES_OF_AN_EDGE}, and {CHOICES} in all");
            let error = cannot_hold(&format!("a choice among this many values of `{name}`"));
            return Err(error.at(span).help(help));
        }
        *left -= count;
        let with_value = |edge: &Edge, number| {
            let (mut edge, value) = (edge.clone(), constant(domain, number));
            fix_next(&mut edge, variable, &value);
            (edge.guard != Expr::FALSE).then(|| edge.assign(variable, value))
        };
        let each = |edge| (low..=high).filter_map(move |number| with_value(edge, number));
        edges = edges.iter().flat_map(each).collect();
    }
    Ok(edges)
}

//! ESCET's type checker works with ranges: that of an assigned value must overlap the variable's.
//!
//! A valid file can break this once its constants are folded, as in `x := c + 1` for a `const int c`.

use omegasup_model::{Domain, Expr, Model};

use super::purpose::Purpose;
use crate::file_formats::cif::evaluate::{INTEGERS, range, unite};
use crate::file_formats::cif::limits::with_stack;

pub(super) fn keep_assignments_valid(model: &mut Model, purpose: Purpose) {
    for id in model.automata.ids() {
        let mut edges = std::mem::take(&mut model.automata[id].edges);
        for edge in &mut edges {
            let never_fits = |value: &Expr, variable| {
                let domains = (type_of(model, value), model.variables[variable].domain);
                matches!(domains, (Domain::Int(a, b), Domain::Int(c, d)) if b < c || d < a)
            };
            // Elsewhere the overflow has a meaning: it makes a state bad, or keeps a monitor from staying.
            let is_never_taken = purpose == Purpose::Control
                || model.events[edge.event].controllable
                    && !model.automata[id].monitored.contains(&edge.event);
            if is_never_taken
                && edge.assignments.iter().any(|it| never_fits(&it.value, it.variable))
            {
                (edge.guard, edge.assignments) = (Expr::FALSE, Vec::new());
            }
            for it in edge.assignments.iter_mut().filter(|it| never_fits(&it.value, it.variable)) {
                let always = vec![(Expr::TRUE, it.value.clone())];
                it.value = Expr::If(always, Box::new(Expr::Variable(it.variable)));
            }
        }
        model.automata[id].edges = edges;
    }
}

/// The type that ESCET gives an integer expression. Algebraic variables and channels have no range.
fn type_of(model: &Model, expr: &Expr) -> Domain {
    let of = |inner| with_stack(|| type_of(model, inner));
    match expr {
        Expr::Int(number) => Domain::Int(*number, *number),
        Expr::Variable(id) => model.variables[*id].domain,
        Expr::Arithmetic(operation, pair) => match pair.each_ref().map(of) {
            [INTEGERS, _] | [_, INTEGERS] => INTEGERS,
            [Domain::Int(a, b), Domain::Int(c, d)] if !divides(*operation) || 0 < c || d < 0 => {
                range(*operation, [a, b], [c, d])
            }
            _ => INTEGERS,
        },
        Expr::If(branches, otherwise) => (branches.iter().map(|(_, value)| of(value)))
            .fold(of(otherwise), |all, own| unite(all, own).unwrap_or(INTEGERS)),
        _ => INTEGERS,
    }
}

fn divides(operation: omegasup_model::Arithmetic) -> bool {
    use omegasup_model::Arithmetic::{Divide, Remainder};
    matches!(operation, Divide | Remainder)
}

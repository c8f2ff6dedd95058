//! Putting values into expressions, and what that can prove.

use omegasup_model::{Domain, Expr, Model};

use crate::file_formats::cif::evaluate::number_of;
use crate::file_formats::cif::limits::with_stack;

/// `expr` with each leaf replaced by what `value` has for it, and constants folded.
pub(super) fn substitute(expr: &Expr, value: &dyn Fn(&Expr) -> Option<Expr>) -> Expr {
    let inner = |part: &Expr| with_stack(|| substitute(part, value));
    match expr {
        Expr::Not(part) => !inner(part),
        Expr::And(parts) => Expr::all(parts.iter().map(inner)),
        Expr::Or(parts) => Expr::any(parts.iter().map(inner)),
        Expr::Compare(comparison, pair) => {
            let [left, right] = pair.each_ref().map(inner);
            match number_of(&left).zip(number_of(&right)) {
                Some((left, right)) => Expr::Bool(comparison.holds(left, right)),
                None => left.compare(*comparison, right),
            }
        }
        Expr::Arithmetic(operation, pair) => {
            let [left, right] = pair.each_ref().map(inner);
            let number = number_of(&left).zip(number_of(&right));
            let number = number.and_then(|(left, right)| operation.apply(left, right));
            number.map_or_else(|| left.arithmetic(*operation, right), Expr::Int)
        }
        Expr::If(branches, otherwise) => {
            let (mut kept, mut last) = (Vec::new(), &**otherwise);
            for (test, branch) in branches {
                match inner(test) {
                    Expr::Bool(false) => {}
                    Expr::Bool(true) => {
                        last = branch;
                        break;
                    }
                    test => kept.push((test, inner(branch))),
                }
            }
            if kept.is_empty() { inner(last) } else { Expr::If(kept, Box::new(inner(last))) }
        }
        leaf => value(leaf).unwrap_or_else(|| leaf.clone()),
    }
}

/// The constant of a domain that has a number.
pub(super) fn constant(domain: Domain, number: i64) -> Expr {
    match domain {
        Domain::Bool => Expr::Bool(number != 0),
        Domain::Int(..) => Expr::Int(number),
        Domain::Enum(id) => Expr::Literal(id, number as u32),
    }
}

/// Whether a predicate holds in no state, as far as `steps` of case analysis can show.
pub(super) fn never_holds(model: &Model, predicate: &Expr, steps: &mut usize) -> bool {
    let (mut leaf, mut size) = (None, 0);
    predicate.walk(&mut |part| {
        size += 1;
        let splits = matches!(part, Expr::Variable(_) | Expr::At(..) | Expr::Definition(_));
        leaf = leaf.or(splits.then_some(part));
    });
    *steps = steps.saturating_sub(size);
    let Some(leaf) = leaf.filter(|_| *steps > 0) else { return *predicate == Expr::FALSE };
    let mut never_given = |value: &dyn Fn(&Expr) -> Option<Expr>| {
        *steps = steps.saturating_sub(size);
        *steps > 0 && with_stack(|| never_holds(model, &substitute(predicate, value), steps))
    };
    match *leaf {
        Expr::Variable(id) => {
            let domain = model.variables[id].domain;
            let (low, high) = model.bounds(domain);
            (low..=high).all(|n| never_given(&|part| (part == leaf).then(|| constant(domain, n))))
        }
        Expr::At(id, _) => model.automata[id].locations.ids().all(|current| {
            never_given(&|part| match *part {
                Expr::At(automaton, at) if automaton == id => Some(Expr::Bool(at == current)),
                _ => None,
            })
        }),
        Expr::Definition(id) => {
            never_given(&|part| (part == leaf).then(|| model.definitions[id].value.clone()))
        }
        _ => false,
    }
}

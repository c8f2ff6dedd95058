//! Conditional values as cases, as in ESCET's own export, which has no `\ite`.
//!
//! What would take too many cases keeps its conditionals.

use omegasup_model::{Edge, Expr};

use crate::text::limits::with_stack;

const MOST_CASES: usize = 64;

/// The values that an expression can take, each with the condition for it. None is conditional.
fn values(expr: &Expr) -> Option<Vec<(Expr, Expr)>> {
    let of = |inner| with_stack(|| values(inner));
    let found = match expr {
        Expr::If(branches, otherwise) => {
            let (mut found, mut failed) = (Vec::new(), Vec::new());
            let branches = branches.iter().map(|(test, value)| (predicate(test.clone()), value));
            for (test, value) in branches.chain([(Expr::TRUE, &**otherwise)]) {
                let taken = Expr::all(failed.iter().cloned().chain([test.clone()]));
                let own = of(value)?.into_iter();
                found.extend(own.map(|(when, value)| (Expr::all([taken.clone(), when]), value)));
                failed.push(!test);
                if found.len() > MOST_CASES {
                    return None;
                }
            }
            found
        }
        Expr::Arithmetic(operation, pair) => {
            pairs(of(&pair[0])?, &of(&pair[1])?, |left, right| left.arithmetic(*operation, right))?
        }
        other => vec![(Expr::TRUE, predicate(other.clone()))],
    };
    Some(found)
}

/// Each case of the first with each of the second.
fn pairs<T: Clone>(
    first: Vec<(Expr, T)>,
    second: &[(Expr, Expr)],
    join: impl Fn(T, Expr) -> T,
) -> Option<Vec<(Expr, T)>> {
    let joined = |(when, left): &(Expr, T), (and, right): &(Expr, Expr)| {
        (Expr::all([when.clone(), and.clone()]), join(left.clone(), right.clone()))
    };
    let all = first.iter().flat_map(|left| second.iter().map(move |right| joined(left, right)));
    (first.len() * second.len() <= MOST_CASES).then(|| all.collect())
}

fn is_conditional(expr: &Expr) -> bool {
    let mut found = false;
    expr.walk(&mut |part| found |= matches!(part, Expr::If(..)));
    found
}

/// A predicate as a disjunction of its cases.
pub(super) fn predicate(expr: Expr) -> Expr {
    if is_conditional(&expr) { by_cases(expr) } else { expr }
}

fn by_cases(expr: Expr) -> Expr {
    let inner = |part| with_stack(|| by_cases(part));
    let cases = match expr {
        Expr::Not(part) => return !inner(*part),
        Expr::And(parts) => return Expr::all(parts.into_iter().map(inner)),
        Expr::Or(parts) => return Expr::any(parts.into_iter().map(inner)),
        Expr::Compare(comparison, ref pair) => (values(&pair[0]).zip(values(&pair[1])))
            .and_then(|(left, right)| pairs(left, &right, |a, b| a.compare(comparison, b))),
        Expr::If(..) => values(&expr),
        _ => None,
    };
    cases.map_or(expr, |cases| {
        Expr::any(cases.into_iter().map(|(when, holds)| Expr::all([when, holds])))
    })
}

/// An edge for each case of the values that an edge assigns.
pub(super) fn edges(mut edge: Edge) -> Vec<Edge> {
    edge.guard = predicate(edge.guard);
    if !edge.assignments.iter().any(|assignment| is_conditional(&assignment.value)) {
        return vec![edge];
    }
    let cases = edge.assignments.iter().try_fold(vec![(Expr::TRUE, Vec::new())], |cases, next| {
        pairs(cases, &values(&next.value)?, |values, value| [values, vec![value]].concat())
    });
    let Some(cases) = cases else { return vec![edge] };
    let case = |(when, values): (Expr, Vec<Expr>)| {
        let mut case = edge.clone().when(Expr::all([edge.guard.clone(), when]));
        case.assignments.iter_mut().zip(values).for_each(|(it, value)| it.value = value);
        case
    };
    cases.into_iter().map(case).collect()
}

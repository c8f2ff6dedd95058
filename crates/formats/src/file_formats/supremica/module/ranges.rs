//! Whether an assignment can leave its variable's range.

use omegasup_model::{Assignment, Comparison, Domain, Expr, Model, VariableId};

use super::value::Number;

pub(super) fn conjuncts(guard: &Expr) -> &[Expr] {
    match guard {
        Expr::And(parts) => parts,
        whole => std::slice::from_ref(whole),
    }
}

/// What must hold for an assignment to stay in range, unless its edge's guard plainly says so.
pub(super) fn range_checks(model: &Model, guard: &Expr, assignment: &Assignment) -> Vec<Expr> {
    let Domain::Int(low, high) = model.variables[assignment.variable].domain else {
        return Vec::new();
    };
    let (least, most) = bounds(model, guard, &assignment.value);
    let value = || Number { expr: assignment.value.clone(), low: least, high: most };
    let limits = [
        (least < low, Comparison::GreaterOrEqual, low),
        (most > high, Comparison::LessOrEqual, high),
    ];
    let passed = limits.into_iter().filter(|(can_pass, ..)| *can_pass);
    let checks =
        passed.map(|(_, comparison, limit)| value().compare(comparison, Number::constant(limit)));
    checks.filter(|check| !conjuncts(guard).contains(check)).collect()
}

/// Bounds on an integer expression without definitions, where `guard` holds.
pub(super) fn bounds(model: &Model, guard: &Expr, expr: &Expr) -> (i64, i64) {
    const ANY: (i64, i64) = (i64::MIN, i64::MAX);
    let of = |inner| bounds(model, guard, inner);
    crate::text::limits::with_stack(|| match expr {
        Expr::Int(value) => (*value, *value),
        Expr::Variable(id) => narrowed(model, guard, *id),
        Expr::Next(id) => model.bounds(model.variables[*id].domain),
        Expr::Arithmetic(operation, pair) => {
            let [left, right] = [of(&pair[0]), of(&pair[1])].map(Number::between);
            left.apply(*operation, right).map_or(ANY, |result| (result.low, result.high))
        }
        Expr::If(branches, otherwise) => (branches.iter().map(|(_, value)| of(value)))
            .fold(of(otherwise), |a, b| (a.0.min(b.0), a.1.max(b.1))),
        _ => ANY,
    })
}

/// A variable's range, less what the guard's first comparisons of it with a number exclude.
fn narrowed(model: &Model, guard: &Expr, variable: VariableId) -> (i64, i64) {
    const CONJUNCTS_READ: usize = 32;
    let whole = model.bounds(model.variables[variable].domain);
    let narrow = |(low, high): (i64, i64), test: &Expr| {
        let Expr::Compare(comparison, pair) = test else { return (low, high) };
        let limit = match **pair {
            [Expr::Variable(id), Expr::Int(limit)] if id == variable => limit,
            _ => return (low, high),
        };
        let (below, above) = (limit.saturating_sub(1), limit.saturating_add(1));
        match comparison {
            Comparison::Equal => (low.max(limit), high.min(limit)),
            Comparison::NotEqual if limit == low => (above, high),
            Comparison::NotEqual if limit == high => (low, below),
            Comparison::NotEqual => (low, high),
            Comparison::Less => (low, high.min(below)),
            Comparison::LessOrEqual => (low, high.min(limit)),
            Comparison::Greater => (low.max(above), high),
            Comparison::GreaterOrEqual => (low.max(limit), high),
        }
    };
    let (low, high) = conjuncts(guard).iter().take(CONJUNCTS_READ).fold(whole, narrow);
    if low <= high { (low, high) } else { whole }
}

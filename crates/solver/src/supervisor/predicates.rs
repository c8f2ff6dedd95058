//! BDDs as expressions over a model's own locations and variables.

use std::collections::BTreeMap;
use std::ops::RangeInclusive;

use omegasup_encoding::{Layout, Slot};
use omegasup_model::{
    Arithmetic, AutomatonId, Comparison, Definition, Expr, LocationId, Model, VariableId,
};
use omegasup_symbolic_ops::{Bit, Branch, Forest};

/// An integer with more bits than this is tested bit by bit, since it may have too many ranges.
const WIDEST_TESTED_BY_RANGE: usize = 6;

/// What a slot is in a model.
pub(super) enum Binding {
    /// The location for each number.
    Locations(AutomatonId, Vec<LocationId>),
    /// The value for each number.
    Literals(VariableId, Vec<Expr>),
    Bool(VariableId),
    /// The value of number 0.
    Int(VariableId, i64),
}

/// The predicate of each of a forest's roots. A node that is more than a test of one slot becomes
/// a definition of the model, so the whole is in proportion to the forest.
pub(super) fn translate(
    forest: &Forest,
    layout: &Layout,
    bindings: &[Option<Binding>],
    model: &mut Model,
    prefix: &str,
) -> Vec<Expr> {
    let mut slot_of = vec![0; layout.bits()];
    for (position, slot) in layout.slots().iter().enumerate() {
        slot.bits.iter().for_each(|bit| slot_of[bit.index()] = position);
    }
    let cases_of = |decision: usize| {
        let slot = slot_of[forest.decisions()[decision].bit.index()];
        let binding = bindings[slot].as_ref().expect("every slot that a guard tests is bound");
        cases(forest, decision, &layout.slots()[slot], binding)
    };
    let mut needed = BTreeMap::new();
    let mut pending = forest.roots().to_vec();
    while let Some(branch) = pending.pop() {
        if let Branch::Decision(decision) = branch {
            needed.entry(decision).or_insert_with(|| {
                let cases = cases_of(decision);
                pending.extend(cases.iter().map(|(_, branch)| *branch));
                cases
            });
        }
    }
    let mut exprs = vec![Expr::FALSE; forest.decisions().len()];
    let expr = |exprs: &[Expr], branch| match branch {
        Branch::Constant(value) => Expr::Bool(value),
        Branch::Decision(decision) => exprs[decision].clone(),
    };
    let first = model.definitions.len();
    for (decision, cases) in needed {
        let simple = cases.iter().all(|(_, branch)| matches!(branch, Branch::Constant(_)));
        let terms = cases.into_iter().map(|(test, branch)| Expr::all([test, expr(&exprs, branch)]));
        let mut value = Expr::any(terms);
        if !simple || matches!(value, Expr::Or(_)) {
            let name = format!("{prefix}{}", model.definitions.len() - first);
            value = Expr::Definition(model.definitions.push(Definition { name, value }));
        }
        exprs[decision] = value;
    }
    forest.roots().iter().map(|&root| expr(&exprs, root)).collect()
}

/// The tests of a slot that start at a decision, each with what follows it, unless that is false.
fn cases(forest: &Forest, decision: usize, slot: &Slot, binding: &Binding) -> Vec<(Expr, Branch)> {
    let mut cases = match binding {
        Binding::Int(variable, low) if slot.bits.len() > WIDEST_TESTED_BY_RANGE => {
            let tested = forest.decisions()[decision];
            let significance = slot.bits.iter().filter(|&&bit| bit > tested.bit).count();
            let is_set = digit(*variable, *low, significance);
            vec![(!is_set.clone(), tested.branches[0]), (is_set, tested.branches[1])]
        }
        _ => {
            let mut ranges = BTreeMap::new();
            split(
                forest,
                Branch::Decision(decision),
                &slot.bits,
                0,
                slot.values.last(),
                &mut ranges,
            );
            let test = |ranges: Vec<_>| binding.test(&ranges, slot.values.last());
            ranges.into_iter().map(|(branch, ranges)| (test(ranges), branch)).collect()
        }
    };
    cases.retain(|(_, branch)| *branch != Branch::Constant(false));
    cases
}

/// Sorts the numbers from `first` on that `bits` can hold, up to `last`, by where they lead.
fn split(
    forest: &Forest,
    branch: Branch,
    bits: &[Bit],
    first: u64,
    last: u64,
    ranges: &mut BTreeMap<Branch, Vec<RangeInclusive<u64>>>,
) {
    if first > last {
        return;
    }
    let decision = match branch {
        Branch::Decision(at) => Some(forest.decisions()[at]).filter(|it| bits.contains(&it.bit)),
        Branch::Constant(_) => None,
    };
    let Some(decision) = decision else {
        let (end, ranges) =
            (last.min(first + (1 << bits.len()) - 1), ranges.entry(branch).or_default());
        let adjoining = ranges.pop_if(|range| range.end() + 1 == first);
        return ranges.push(adjoining.map_or(first, |range| *range.start())..=end);
    };
    let [low, high] = if decision.bit == bits[0] { decision.branches } else { [branch; 2] };
    split(forest, low, &bits[1..], first, last, ranges);
    split(forest, high, &bits[1..], first + (1 << (bits.len() - 1)), last, ranges);
}

/// Whether a binary digit of `variable - low` is 1.
fn digit(variable: VariableId, low: i64, significance: usize) -> Expr {
    let mut number = Expr::Variable(variable);
    if low != 0 {
        number = number.arithmetic(Arithmetic::Subtract, Expr::Int(low));
    }
    // In two steps where 2^significance is no i64.
    for shift in [significance.min(62), significance.saturating_sub(62)] {
        if shift > 0 {
            number = number.arithmetic(Arithmetic::Divide, Expr::Int(1 << shift));
        }
    }
    number.arithmetic(Arithmetic::Remainder, Expr::Int(2)).equals(Expr::Int(1))
}

impl Binding {
    /// Whether the number, which is at most `last`, lies in one of `ranges`.
    fn test(&self, ranges: &[RangeInclusive<u64>], last: u64) -> Expr {
        let numbers = ranges.iter().cloned().flatten().map(|number| number as usize);
        match self {
            _ if ranges == [0..=last] => Expr::TRUE,
            Self::Locations(id, locations) => {
                Expr::any(numbers.map(|at| Expr::At(*id, locations[at])))
            }
            Self::Literals(id, values) => {
                Expr::any(numbers.map(|at| Expr::Variable(*id).equals(values[at].clone())))
            }
            Self::Bool(id) if ranges == [0..=0] => !Expr::Variable(*id),
            Self::Bool(id) => Expr::Variable(*id),
            Self::Int(id, low) => Expr::any(ranges.iter().map(|range| {
                let bound = |comparison, number: u64| {
                    Expr::Variable(*id)
                        .compare(comparison, Expr::Int(low.wrapping_add_unsigned(number)))
                };
                let (start, end) = (*range.start(), *range.end());
                if start == end {
                    return bound(Comparison::Equal, start);
                }
                let above = (start > 0).then(|| bound(Comparison::GreaterOrEqual, start));
                Expr::all(
                    above
                        .into_iter()
                        .chain((end < last).then(|| bound(Comparison::LessOrEqual, end))),
                )
            })),
        }
    }
}

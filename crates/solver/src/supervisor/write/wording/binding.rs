//! What a slot is in a model, and its tests as expressions.

use omegasup_encoding::{Slot, Values};
use omegasup_model::{
    Arithmetic, AutomatonId, Comparison, Domain, Expr, LocationId, Model, VariableId,
};
use rustc_hash::FxHashMap;

use super::Numbers;
use super::phrase::listed_tests;

pub(crate) enum Binding {
    /// The location for each number.
    Locations(AutomatonId, Vec<LocationId>),
    /// The value for each number.
    Literals(VariableId, Vec<Expr>),
    Bool(VariableId),
    /// A variable or a definition, and the value of number 0.
    Int(Expr, i64),
}

impl Binding {
    /// `None` if the automaton has other locations than the slot.
    pub fn of_automaton(model: &Model, id: AutomatonId, slot: &Slot) -> Option<Self> {
        let locations = model.automata[id].locations.entries().map(|(at, it)| (&it.name, at));
        Some(Self::Locations(id, by_name(slot, locations)?))
    }

    /// `None` if the variable has other values than the slot.
    pub fn of_variable(model: &Model, id: VariableId, slot: &Slot) -> Option<Self> {
        match model.variables[id].domain {
            Domain::Bool => (slot.values == Values::Bool).then_some(Self::Bool(id)),
            Domain::Int(low, high) => (slot.values == Values::Range(low, high))
                .then_some(Self::Int(Expr::Variable(id), low)),
            Domain::Enum(kind) => {
                let literals = model.enumerations[kind].literals.iter().zip(0..);
                let literals = literals.map(|(name, at)| (name, Expr::Literal(kind, at)));
                Some(Self::Literals(id, by_name(slot, literals)?))
            }
        }
    }

    /// The variable, if it is one.
    pub fn variable(&self) -> Option<VariableId> {
        match *self {
            Self::Literals(id, _) | Self::Bool(id) | Self::Int(Expr::Variable(id), _) => Some(id),
            _ => None,
        }
    }

    /// Whether the slot has one of some numbers, or none of the others if that is shorter.
    pub(super) fn among(&self, slot: &Slot, numbers: &Numbers) -> Expr {
        let last = slot.values.last();
        let others = numbers.complement(last);
        let denies = listed_tests(slot, &others) < listed_tests(slot, numbers);
        let listed = if denies { &others } else { numbers };
        let sameness = if denies { Comparison::NotEqual } else { Comparison::Equal };
        let each = listed.each().map(|number| number as usize);
        let tests: Vec<_> = match self {
            Self::Bool(id) if *numbers == Numbers::only(0) => return !Expr::Variable(*id),
            Self::Bool(id) => return Expr::Variable(*id),
            Self::Locations(id, locations) if denies => {
                each.map(|at| !Expr::At(*id, locations[at])).collect()
            }
            Self::Locations(id, locations) => each.map(|at| Expr::At(*id, locations[at])).collect(),
            Self::Literals(id, values) => {
                each.map(|at| Expr::Variable(*id).compare(sameness, values[at].clone())).collect()
            }
            Self::Int(integer, low) => {
                let compared = |comparison, number: u64| {
                    integer
                        .clone()
                        .compare(comparison, Expr::Int(low.wrapping_add_unsigned(number)))
                };
                let test = |range: &std::ops::RangeInclusive<u64>| match range.clone().into_inner()
                {
                    (start, end) if start == end => compared(sameness, start),
                    (start, end) => {
                        let [above, below] = match denies {
                            true => [Comparison::Less, Comparison::GreaterOrEqual],
                            false => [Comparison::GreaterOrEqual, Comparison::Less],
                        };
                        let above = match (start, denies) {
                            (0, _) => None,
                            (1, false) => Some(compared(Comparison::Greater, 0)),
                            _ => Some(compared(above, start)),
                        };
                        let bounds =
                            above.into_iter().chain((end < last).then(|| compared(below, end + 1)));
                        if denies { Expr::any(bounds) } else { Expr::all(bounds) }
                    }
                };
                listed.ranges().iter().map(test).collect()
            }
        };
        if denies { Expr::all(tests) } else { Expr::any(tests) }
    }

    /// An integer variable, and the value of its number 0.
    pub(super) fn integer(&self) -> (Expr, i64) {
        match self {
            Self::Int(integer, low) => (integer.clone(), *low),
            _ => unreachable!("only integers have digits and sums"),
        }
    }

    /// Whether a binary digit of an integer's number has a value.
    pub(super) fn digit(&self, significance: usize, value: bool) -> Expr {
        let (variable, low) = self.integer();
        let mut number = plus(variable, -i128::from(low));
        // In two steps where 2^significance is no i64.
        for shift in [significance.min(62), significance.saturating_sub(62)] {
            if shift > 0 {
                number = number.arithmetic(Arithmetic::Divide, Expr::Int(1 << shift));
            }
        }
        number.arithmetic(Arithmetic::Remainder, Expr::Int(2)).equals(Expr::Int(value.into()))
    }
}

/// That the numbers of integers, each added or else subtracted, come to less than a bound.
pub(super) fn below<'a>(terms: impl Iterator<Item = (&'a Binding, bool)>, mut bound: i64) -> Expr {
    let mut sides: [Option<Expr>; 2] = [None, None];
    for (binding, added) in terms {
        let ((variable, low), side) = (binding.integer(), &mut sides[usize::from(!added)]);
        bound += if added { low } else { -low };
        *side = Some(match side.take() {
            Some(sum) => sum.arithmetic(Arithmetic::Add, variable),
            None => variable,
        });
    }
    match sides {
        [Some(left), Some(right)] if bound > 0 => {
            left.compare(Comparison::LessOrEqual, plus(right, (bound - 1).into()))
        }
        [Some(left), Some(right)] => plus(left, (-bound).into()).compare(Comparison::Less, right),
        [Some(left), None] => left.compare(Comparison::Less, Expr::Int(bound)),
        [None, Some(right)] => right.compare(Comparison::Greater, Expr::Int(-bound)),
        [None, None] => Expr::Bool(bound > 0),
    }
}

fn plus(expr: Expr, number: i128) -> Expr {
    match i64::try_from(number) {
        Ok(0) => expr,
        Ok(number) if number > 0 => expr.arithmetic(Arithmetic::Add, Expr::Int(number)),
        _ => expr.arithmetic(Arithmetic::Subtract, Expr::Int((-number) as i64)),
    }
}

/// What each of a slot's names stands for, if the `known` names are the same.
fn by_name<'a, T: Clone>(
    slot: &Slot,
    known: impl Iterator<Item = (&'a String, T)>,
) -> Option<Vec<T>> {
    let (Values::Names(names), known) = (&slot.values, FxHashMap::from_iter(known)) else {
        return None;
    };
    let found = names.iter().map(|name| known.get(name).cloned());
    found.collect::<Option<Vec<_>>>().filter(|found| found.len() == known.len())
}

//! Assumptions that rule out one loop.

use std::collections::BTreeSet;
use std::fmt;

use omegasup_model::{Automaton, Comparison, Domain, Expr, Model, Role, Variable};
use serde::Serialize;

use crate::verify::Run;

/// An assumption that lists more values than this would not be read.
const MOST_VALUES: usize = 8;

/// The assumption that an automaton or a variable of the plant does not keep to some locations or
/// values for ever.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Escape {
    /// The automaton or variable.
    pub name: String,
    /// The locations or values.
    pub values: Vec<String>,
    /// The states in which it has none of them.
    #[serde(skip)]
    pub predicate: Expr,
}

impl fmt::Display for Escape {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "`{}` does not stay in {{{}}} for ever", self.name, self.values.join(", "))
    }
}

/// How likely a part of the plant is to be what keeps a loop going, the likeliest first.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
enum Suspicion {
    MovesByItself,
    Changes,
    WaitsUnmarked,
    Waits,
}

/// The assumptions that the loop of a run breaks, the most plausible first.
pub(super) fn escapes(model: &Model, run: &Run) -> Vec<Escape> {
    if run.cycle.is_empty() {
        return Vec::new();
    }
    let states: Vec<_> = run.states().skip(run.stem.len()).collect();
    let seen =
        |name: &String| BTreeSet::from_iter(states.iter().filter_map(|state| state.get(name)));
    let mut found = Vec::new();
    for (id, automaton) in model.automata.entries().filter(|(_, it)| it.role == Role::Plant) {
        let seen = seen(&automaton.name);
        let locations = automaton.locations.entries().filter(|(_, it)| seen.contains(&it.name));
        let (values, at): (Vec<_>, Vec<_>) =
            locations.map(|(at, location)| (location.name.clone(), Expr::At(id, at))).unzip();
        if values.len() < automaton.locations.len() {
            let escape = Escape { name: automaton.name.clone(), values, predicate: !Expr::any(at) };
            found.push((suspicion(model, automaton, run, &seen), escape));
        }
    }
    for (id, variable) in model.variables.entries().filter(|(_, it)| is_of_plant(model, it)) {
        let (seen, (low, high)) = (seen(&variable.name), model.bounds(variable.domain));
        let constants = seen.iter().filter_map(|text| constant(model, variable.domain, text));
        let differs = |value| Expr::Variable(id).compare(Comparison::NotEqual, value);
        let predicate = Expr::all(constants.map(differs));
        if seen.len() as u64 <= high.abs_diff(low) {
            let suspicion = if seen.len() > 1 { Suspicion::Changes } else { Suspicion::Waits };
            let values = seen.into_iter().cloned().collect();
            found.push((suspicion, Escape { name: variable.name.clone(), values, predicate }));
        }
    }
    found.retain(|(_, escape)| (1..=MOST_VALUES).contains(&escape.values.len()));
    found.sort_by(|(one, left), (other, right)| (one, &left.name).cmp(&(other, &right.name)));
    found.into_iter().map(|(_, escape)| escape).collect()
}

fn suspicion(
    model: &Model,
    automaton: &Automaton,
    run: &Run,
    seen: &BTreeSet<&String>,
) -> Suspicion {
    let mut events = automaton.alphabet.iter().map(|&event| &model.events[event]);
    let mut locations = automaton.locations.iter().filter(|location| seen.contains(&location.name));
    if events.any(|it| !it.controllable && run.cycle.iter().any(|step| step.event == it.name)) {
        Suspicion::MovesByItself
    } else if seen.len() > 1 {
        Suspicion::Changes
    } else if locations.all(|location| location.marked == Expr::FALSE) {
        Suspicion::WaitsUnmarked
    } else {
        Suspicion::Waits
    }
}

fn is_of_plant(model: &Model, variable: &Variable) -> bool {
    variable.owner.is_none_or(|owner| model.automata[owner].role == Role::Plant)
}

/// The value of a domain that a run spells as `text`.
fn constant(model: &Model, domain: Domain, text: &str) -> Option<Expr> {
    match domain {
        Domain::Bool => text.parse().ok().map(Expr::Bool),
        Domain::Int(..) => text.parse().ok().map(Expr::Int),
        Domain::Enum(id) => {
            let mut literals = model.enumerations[id].literals.iter().zip(0..);
            literals.find(|(literal, _)| *literal == text).map(|(_, at)| Expr::Literal(id, at))
        }
    }
}

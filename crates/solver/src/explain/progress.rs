//! Assumptions that rule out one loop.

use std::collections::BTreeSet;
use std::fmt;

use omegasup_model::{Automaton, Comparison, Domain, Expr, Model, Predicate, Role, Variable};
use omegasup_symbolic_ops::{Interrupted, Set};
use serde::Serialize;

use super::verdict::Variants;
use crate::Error;
use crate::steps::{Demand, Game, Kind};
use crate::synthesis::after_classical;
use crate::verify::Run;

/// An assumption that lists more values than this would not be read.
const MOST_VALUES: usize = 8;

/// The assumption that an automaton or a variable of the plant does not keep to some locations or
/// values for ever.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct ProgressAssumption {
    /// The automaton or variable.
    pub name: String,
    /// The locations or values.
    pub values: Vec<String>,
    /// The states in which it has none of them.
    #[serde(skip)]
    pub predicate: Expr,
}

impl fmt::Display for ProgressAssumption {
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

/// `model` with these assumptions.
pub(super) fn assuming(model: &Model, assumptions: &[ProgressAssumption]) -> Model {
    let mut model = model.clone();
    let predicate = |assumption: &ProgressAssumption| {
        Predicate::new(assumption.to_string(), assumption.predicate.clone())
    };
    model.assumptions.extend(assumptions.iter().map(predicate));
    model
}

/// The assumptions that the loop of a run breaks, the most plausible first. Each is the plant's to
/// keep, and more than a goal under another name.
pub(super) fn broken_assumptions(
    variants: &Variants<'_>,
    model: &Model,
    run: &Run,
) -> Result<Vec<ProgressAssumption>, Error> {
    let candidates = candidates(model, run);
    if candidates.is_empty() {
        return Ok(candidates);
    }
    let (mode, assuming_all) = (variants.options.mode, assuming(model, &candidates));
    after_classical(&assuming_all, variants.options, variants.monitor, |game, nonblocking| {
        let Ok(states) = nonblocking else { return Ok(Vec::new()) };
        let goals = game.objectives()?.iter().filter(|it| it.kind != Kind::Assumption);
        let goals = goals.filter(|it| it.kind.demand(mode) == Demand::Recurs);
        let (on_loop, mut kept) = (loop_states(game, run)?, Vec::new());
        let assumed = &game.liveness()?.assumptions[model.assumptions.len()..];
        for (assumption, assumed) in candidates.iter().zip(assumed) {
            let met = states.and(&assumed.states)?;
            let mut fits = plant_decides(game, [&states, &met, &on_loop])?;
            for goal in goals.clone() {
                fits &= !met.is_subset(&goal.states)? || states.is_subset(&goal.states)?;
            }
            kept.extend(fits.then(|| assumption.clone()));
        }
        Ok(kept)
    })
}

/// Whether no command leads into `met`, the plant has a chance to get there from the loop, and it
/// cannot keep moving where it has none: there the assumption would stand for a command.
fn plant_decides(game: &Game<'_>, [states, met, on_loop]: [&Set; 3]) -> Result<bool, Interrupted> {
    let liveness = game.liveness()?;
    let has_a_chance = game.uncontrollable.saturate_backward(met, states)?;
    Ok(liveness.controllable.whole.preimage(met, &states.minus(met)?)?.is_empty()
        && has_a_chance.meets(on_loop)?
        && liveness.cyclic.diverging(states.minus(&has_a_chance)?)?.is_empty())
}

/// The states that have the values of one on the loop of a run.
fn loop_states(game: &Game<'_>, run: &Run) -> Result<Set, Interrupted> {
    let states = run.states().skip(run.stem.len()).map(|named| {
        let slots = game.encoding.layout.state_slots();
        let codes =
            slots.filter_map(|slot| Some(slot.code(slot.values.parse(named.get(&slot.name)?)?)));
        let mut bits = Vec::from_iter(codes.flatten());
        bits.sort_unstable();
        game.arena.current_values(&bits)
    });
    game.arena.any(states.collect::<Result<Vec<_>, _>>()?)
}

fn candidates(model: &Model, run: &Run) -> Vec<ProgressAssumption> {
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
            let assumption = ProgressAssumption {
                name: automaton.name.clone(),
                values,
                predicate: !Expr::any(at),
            };
            found.push((suspicion(model, automaton, run, &seen), assumption));
        }
    }
    for (id, variable) in
        model.variables.entries().filter(|(id, it)| is_of_plant(model, it) && !model.is_owed(*id))
    {
        let (seen, (low, high)) = (seen(&variable.name), model.bounds(variable.domain));
        let constants = seen.iter().filter_map(|text| constant(model, variable.domain, text));
        let differs = |value| Expr::Variable(id).compare(Comparison::NotEqual, value);
        let predicate = Expr::all(constants.map(differs));
        if seen.len() as u64 <= high.abs_diff(low) {
            let suspicion = if seen.len() > 1 { Suspicion::Changes } else { Suspicion::Waits };
            let values = seen.into_iter().cloned().collect();
            found.push((
                suspicion,
                ProgressAssumption { name: variable.name.clone(), values, predicate },
            ));
        }
    }
    found.retain(|(_, assumption)| (1..=MOST_VALUES).contains(&assumption.values.len()));
    found.sort_by(|(one, left), (other, right)| (one, &left.name).cmp(&(other, &right.name)));
    found.into_iter().map(|(_, assumption)| assumption).collect()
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

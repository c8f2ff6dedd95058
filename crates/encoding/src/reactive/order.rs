//! The first variable order of a GR(1) specification.
//!
//! Its conjuncts couple the signals as events couple automata, and are ordered by the same search.
//! But some of them would mislead that search, and it cannot know which end belongs on top.

use omegasup_model::reactive::{Player, Specification, When};
use omegasup_model::{Expr, Id, Model, Predicate, VariableId};
use rustc_hash::FxHashSet;

use crate::layout::StateVariable;
use crate::{Error, order};

/// A conjunct over more signals than this says nothing of which are neighbours.
const WIDEST_COUPLING: usize = 12;
/// A signal that is paired with more than this many cannot be near them all.
const MOST_NEIGHBOURS: usize = 6;
/// A hub is in this many couplings, and in so many times as many as is usual.
const LEAST_DEGREE_OF_A_HUB: usize = 8;
const HUB_FACTOR: usize = 3;

/// A conjunct with the signals that it names itself, outside any definition.
struct Coupling<'a> {
    conjunct: &'a Expr,
    /// Ascending, and none if it is wide.
    signals: Vec<VariableId>,
}

/// All signals with bits, the topmost first.
pub(super) fn names<'a>(
    specification: &Specification,
    model: &Model,
    conjuncts: impl Iterator<Item = &'a Expr>,
) -> Result<Vec<String>, Error> {
    let mut couplings = Vec::from_iter(conjuncts.map(Coupling::new));
    let signals = model.variables.len();
    drop_cliques(&mut couplings, signals);
    let hubs = hubs(&couplings, signals);

    let mut local = Model::default();
    (local.variables, local.definitions) = (model.variables.clone(), model.definitions.clone());
    // How much more often each hub is read before a step than after it.
    let mut reads = vec![0i64; signals];
    for Coupling { conjunct, .. } in &couplings {
        let mut conjunct = (*conjunct).clone();
        conjunct.walk_mut(&mut |inner| match *inner {
            Expr::Variable(id) | Expr::Next(id) if hubs.contains(&id) => {
                reads[id.index()] += if *inner == Expr::Next(id) { -1 } else { 1 };
                *inner = Expr::TRUE;
            }
            _ => {}
        });
        local.initial.push(Predicate::new(String::new(), conjunct));
    }
    let blocks = order::blocks(&local, &StateVariable::all(&local, false), &[])?;
    let mut order = Vec::from_iter(blocks.concat().into_iter().filter_map(|part| match part {
        StateVariable::Variable(id) if !hubs.contains(&id) => Some(id),
        _ => None,
    }));
    face_assumptions_up(&mut order, specification);
    // A hub that rules read selects among them, and one that they set follows from them.
    let (above, below): (Vec<_>, _) = hubs.into_iter().partition(|hub| reads[hub.index()] >= 0);
    let order = [above, order, below].concat();
    Ok(order.into_iter().map(|id| model.variables[id].name.clone()).collect())
}

impl<'a> Coupling<'a> {
    fn new(conjunct: &'a Expr) -> Self {
        let mut signals = signals_in(conjunct);
        if signals.len() > WIDEST_COUPLING {
            signals.clear();
        }
        Self { conjunct, signals }
    }
}

fn signals_in(expr: &Expr) -> Vec<VariableId> {
    let mut signals = Vec::new();
    expr.walk(&mut |inner| {
        if let Expr::Variable(id) | Expr::Next(id) = inner {
            signals.push(*id);
        }
    });
    signals.sort_unstable();
    signals.dedup();
    signals
}

/// For each signal, the number of different sets of signals that couple it with others.
fn degrees<'a>(couplings: impl Iterator<Item = &'a Coupling<'a>>, signals: usize) -> Vec<usize> {
    let sets = FxHashSet::from_iter(couplings.map(|it| &it.signals).filter(|it| it.len() > 1));
    let mut degrees = vec![0; signals];
    sets.into_iter().flatten().for_each(|signal| degrees[signal.index()] += 1);
    degrees
}

/// Leaves out the pairs of signals that are each paired with many others, as in a mutual exclusion.
/// The attempt to make them all neighbours would push out the signals that belong between them.
fn drop_cliques(couplings: &mut Vec<Coupling>, signals: usize) {
    let partners = degrees(couplings.iter().filter(|it| it.signals.len() == 2), signals);
    let has_few = |signal: &VariableId| partners[signal.index()] <= MOST_NEIGHBOURS;
    couplings.retain(|it| it.signals.len() != 2 || it.signals.iter().any(has_few));
}

/// The signals that would draw all others towards themselves.
fn hubs(couplings: &[Coupling], signals: usize) -> Vec<VariableId> {
    let degrees = degrees(couplings.iter(), signals);
    let mut sorted = degrees.clone();
    sorted.sort_unstable();
    let usual = sorted.get(signals / 2).copied().unwrap_or(0);
    let least = LEAST_DEGREE_OF_A_HUB.max(HUB_FACTOR * usual);
    (0..signals).filter(|&signal| degrees[signal] >= least).map(VariableId::new).collect()
}

/// The rounds of the innermost fixpoint differ in what the liveness assumptions read. With that on
/// top, they find all that lies below it in the cache.
fn face_assumptions_up(order: &mut [VariableId], specification: &Specification) {
    let assumptions = specification.formulas_of(Player::Environment, When::InfinitelyOften);
    let read = FxHashSet::from_iter(assumptions.flat_map(|formula| signals_in(&formula.expr)));
    let places = Vec::from_iter((0..order.len()).filter(|&place| read.contains(&order[place])));
    if 2 * places.iter().sum::<usize>() > places.len() * order.len() {
        order.reverse();
    }
}

//! The one definition of what a supervisor allows.
//!
//! The rule is a formula about a step and the supervisor's memory. A [`Logic`] gives it a value: for
//! a running controller the truth in one step, for guards and exports the states in which it holds.
//!
//! The memory is a counter that points at one of the supervisor's phases, and the steps that this
//! phase has lasted, up to the patience. The **heading** is the goal of that phase unless the state
//! meets it. A director that looks ahead then heads for the next goal that the state does not meet.

pub(super) mod formula;
pub(super) mod guards;
pub(super) mod position;

use omegasup_symbolic_ops::{Bdd, Direction};

use super::{Plan, Supervisor};
use crate::steps::{Layer, Moves, Ranking, Wait};

/// What the rule asks about a step.
pub(super) trait Logic<'a> {
    type Truth;

    fn constant(&self, value: bool) -> Self::Truth;
    /// The step starts in `states`.
    fn before(&self, states: &'a Bdd) -> Self::Truth;
    /// The step ends in `states`.
    fn after(&self, states: &'a Bdd) -> Self::Truth;
    fn goes(&self, direction: Direction) -> Self::Truth;
    /// With the minimal automata's moves, the step ends on a prefix of the minimal behaviour.
    fn follows_on(&self) -> Self::Truth;
    /// The phase has lasted fewer steps than the patience.
    fn patient(&self) -> Self::Truth;
    /// `case` of the position of the step's event.
    fn by_event(&self, case: impl Fn(usize) -> Self::Truth) -> Self::Truth;
    /// `case` of the position of the heading among the goals; true without a heading.
    fn by_heading(&self, case: impl Fn(usize) -> Self::Truth) -> Self::Truth;
    fn select(
        &self,
        test: Self::Truth,
        then: impl FnOnce() -> Self::Truth,
        otherwise: impl FnOnce() -> Self::Truth,
    ) -> Self::Truth;

    /// Whether the step is known to neither enter nor leave `states`. That only saves work.
    fn is_unrelated(&self, _states: &'a Bdd) -> bool {
        false
    }

    fn and(&self, left: Self::Truth, right: impl FnOnce() -> Self::Truth) -> Self::Truth {
        self.select(left, right, || self.constant(false))
    }

    fn or(&self, left: Self::Truth, right: impl FnOnce() -> Self::Truth) -> Self::Truth {
        self.select(left, || self.constant(true), right)
    }

    fn not(&self, truth: Self::Truth) -> Self::Truth {
        self.select(truth, || self.constant(false), || self.constant(true))
    }
}

/// A supervisor allows a controllable step that meets every clause. A director allows that of the
/// first event that has one.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Clause {
    /// The step stays in the supremal solution.
    Winning,
    /// A director that follows the minimal behaviour goes on with it.
    Minimal,
    /// The step does not postpone the heading.
    Progress,
    /// A director does not rest.
    Awake,
}

impl Clause {
    pub const ALL: [Self; 4] = [Self::Winning, Self::Minimal, Self::Progress, Self::Awake];
}

impl Supervisor {
    pub(super) fn meets<'a, L: Logic<'a>>(&'a self, clause: Clause, step: &L) -> L::Truth {
        let following = || step.before(&self.following);
        match clause {
            Clause::Winning => step.after(&self.winning),
            Clause::Minimal | Clause::Awake if !self.director => step.constant(true),
            Clause::Minimal => step.or(step.not(following()), || step.follows_on()),
            Clause::Progress => step.or(step.or(following(), || step.patient()), || {
                step.by_heading(|goal| self.progresses(&self.goals[goal].plan, step))
            }),
            Clause::Awake => step
                .or(step.or(step.not(step.before(&self.resting)), following), || {
                    step.not(step.by_heading(|goal| step.not(step.before(&self.goals[goal].wakes))))
                }),
        }
    }

    /// Whether a phase whose goal is not met lasts beyond a step, controllable or not.
    ///
    /// An approach lasts while the run gets nearer. A step with several outcomes may miss the one
    /// that is nearer for ever, so it always ends the phase, and the approach has another for it.
    pub(super) fn lasts<'a, L: Logic<'a>>(&'a self, step: &L) -> L::Truth {
        step.by_heading(|goal| match &self.goals[goal].plan {
            Plan::Approach(ranking) => {
                let certain = step.by_event(|event| step.constant(!self.events[event].branches));
                step.and(step.and(certain, || step.not(step.before(&self.following))), || {
                    by_rank(ranking, step, &|rank| self.gets_nearer(&ranking.layers, rank, step))
                })
            }
            _ => step.constant(true),
        })
    }

    fn progresses<'a, L: Logic<'a>>(&'a self, plan: &'a Plan, step: &L) -> L::Truth {
        match plan {
            Plan::Cuts(cuts) => step.by_event(|event| {
                match cuts.binary_search_by_key(&event, |(event, _)| *event) {
                    Ok(found) => step.not(step.before(&cuts[found].1)),
                    Err(_) => step.constant(true),
                }
            }),
            Plan::Approach(_) if !self.director => step.constant(true),
            Plan::Ranks(ranking) | Plan::Approach(ranking) => {
                by_rank(ranking, step, &|rank| self.suits_rank(&ranking.layers, rank, step))
            }
            Plan::Watched => step.constant(true),
        }
    }

    fn suits_rank<'a, L: Logic<'a>>(
        &'a self,
        layers: &'a [Layer],
        rank: usize,
        step: &L,
    ) -> L::Truth {
        let nearer = || self.gets_nearer(layers, rank, step);
        if let Some(counter) = &layers[rank].counter {
            let raised = || step.after(&layers[counter.top].states);
            return step.or(step.after(&layers[Layer::below_counter(layers, rank)].states), || {
                by_change(&counter.digits, step, &raised, &nearer)
            });
        }
        match layers[rank].wait {
            None => nearer(),
            // A command that is not fair may never come, and it would be the only one.
            Some(Wait::Fairness) if self.director => step.and(self.is_fair(step), nearer),
            Some(_) if self.director => nearer(),
            Some(wait) => step.or(nearer(), || {
                let needed = step.by_event(|event| step.before(&self.events[event].needed));
                step.and(needed, || step.after(&layers[wait.top(rank)].states))
            }),
        }
    }

    /// The step lowers the rank, or keeps it and is among its moves.
    fn gets_nearer<'a, L: Logic<'a>>(
        &'a self,
        layers: &'a [Layer],
        rank: usize,
        step: &L,
    ) -> L::Truth {
        let among_moves = || match layers[rank].moves {
            Moves::Any => step.constant(true),
            Moves::Lowering => step.constant(false),
            Moves::Going(direction) => step.goes(direction),
            Moves::Forcing(direction) => {
                let source_fits =
                    step.or(step.not(step.before(&self.quiet)), || step.goes(direction));
                step.and(source_fits, || step.after(&self.quiet))
            }
            Moves::Fair(None) => self.is_fair(step),
            Moves::Fair(Some(direction)) => step.and(self.is_fair(step), || step.goes(direction)),
        };
        if layers[rank - 1..=rank].iter().all(|layer| step.is_unrelated(&layer.states)) {
            return among_moves();
        }
        step.or(step.after(&layers[rank - 1].states), || {
            step.and(among_moves(), || step.after(&layers[rank].states))
        })
    }

    fn is_fair<'a, L: Logic<'a>>(&self, step: &L) -> L::Truth {
        step.by_event(|event| step.constant(self.events[event].fair))
    }
}

/// `raised` or `kept` by what the step does to the number of some `digits`; false if it lowers it.
fn by_change<'a, L: Logic<'a>>(
    digits: &'a [Bdd],
    step: &L,
    raised: &dyn Fn() -> L::Truth,
    kept: &dyn Fn() -> L::Truth,
) -> L::Truth {
    let Some((digit, rest)) = digits.split_first() else { return kept() };
    let flips =
        step.select(step.before(digit), || step.not(step.after(digit)), || step.after(digit));
    step.select(
        flips,
        || step.and(step.after(digit), raised),
        || by_change(rest, step, raised, kept),
    )
}

/// `case` of the rank of the step's source, by bisection. In rank 0 the goal is met, and nobody asks.
fn by_rank<'a, L: Logic<'a>>(
    ranking: &'a Ranking,
    step: &L,
    case: &dyn Fn(usize) -> L::Truth,
) -> L::Truth {
    fn between<'a, L: Logic<'a>>(
        layers: &'a [Layer],
        (low, high): (usize, usize),
        step: &L,
        case: &dyn Fn(usize) -> L::Truth,
    ) -> L::Truth {
        if low == high {
            return case(low);
        }
        let middle = low.midpoint(high);
        step.select(
            step.before(&layers[middle].states),
            || between(layers, (low, middle), step, case),
            || between(layers, (middle + 1, high), step, case),
        )
    }
    match ranking.layers.len() {
        0 | 1 => step.constant(true),
        layers => between(&ranking.layers, (1, layers - 1), step, case),
    }
}

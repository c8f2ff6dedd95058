//! Elimination of bad cycles: ranks that a supervisor never lets rise while it pursues a goal.

use omegasup_symbolic_ops::{Bdd, Direction, Interrupted, Set};

/// The way to one goal. The rank of a state is the position of the first layer that holds it.
///
/// A supervisor that pursues the goal allows the controllable steps that lower the rank, and those
/// that keep it and are among the layer's [`Moves`]. No fair run is then left that misses the
/// goal and meets every assumption.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Ranking {
    /// Growing sets, from the goal to all states. They say nothing about losing states.
    pub layers: Vec<Layer>,
}

/// The states up to one rank.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Layer<S = Bdd> {
    /// The states of this rank and of all lower ones.
    pub states: S,
    /// The controllable steps that are allowed between states of this rank.
    pub moves: Moves,
    /// What the supervisor waits for here, if the plant may keep the run from the lower ranks.
    pub(crate) wait: Option<Wait>,
    pub(crate) counter: Option<Counter<S>>,
}

/// A number that neighbouring ranks follow together. No step from them lowers it, unless it leads
/// below them all. One that raises it may lead as high as their `top`; the others raise no rank.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Counter<S = Bdd> {
    /// Where each binary digit is 1, the most significant first.
    pub digits: Vec<S>,
    pub top: usize,
}

/// Why a run does not stay in a rank for ever, though it could.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Wait {
    /// Fair steps lead to a lower rank. Other uncontrollable steps may lead anywhere.
    Fairness,
    /// The assumption at a position among the goals is not met in the neighbouring ranks that have
    /// this wait. No step leads above the last of them, which is `top`.
    Assumption { goal: usize, top: usize },
}

impl Wait {
    /// The last rank of the wait that `rank` belongs to.
    pub fn top(self, rank: usize) -> usize {
        match self {
            Self::Fairness => rank,
            Self::Assumption { top, .. } => top,
        }
    }
}

impl<S> Layer<S> {
    pub(crate) fn follow(&mut self, digits: Vec<S>, top: usize) {
        self.counter = Some(Counter { digits, top });
    }

    /// The highest rank below all that follow the same counter as `rank`.
    pub(crate) fn below_counter(layers: &[Self], rank: usize) -> usize {
        let top = |layer: &Self| layer.counter.as_ref().map(|counter| counter.top);
        layers[..rank].iter().rposition(|it| top(it) != top(&layers[rank])).unwrap_or(0)
    }

    pub(crate) fn new(states: S, moves: Moves) -> Self {
        Self { states, moves, wait: None, counter: None }
    }
}

/// The controllable steps that are allowed between states of one rank.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Moves {
    /// All: the goal is met here, or an assumption is not.
    Any,
    /// Those that go one way.
    Going(Direction),
    /// Those that end in a quiet state, where no uncontrollable event is enabled. If they start in
    /// one too, they must go one way.
    Forcing(Direction),
    /// None: every allowed step lowers the rank.
    Lowering,
    /// Those of fair events, which must go one way if there is one.
    Fair(Option<Direction>),
}

impl Ranking {
    pub(super) fn new(layers: &[Layer<Set>], winning: &Set) -> Result<Self, Interrupted> {
        let store = |layer: &Layer<Set>| {
            Ok(Layer {
                states: layer.states.simplify(winning)?.to_bdd(),
                moves: layer.moves,
                wait: layer.wait,
                counter: layer.counter.as_ref().map(|Counter { digits, top }| Counter {
                    digits: digits.iter().map(Set::to_bdd).collect(),
                    top: *top,
                }),
            })
        };
        Ok(Self { layers: layers.iter().map(store).collect::<Result<_, _>>()? })
    }

    /// The goal and then all other states, with nothing disabled: classical nonblocking control.
    pub(crate) fn permissive(goal: &Set) -> Self {
        let layer = |states: &Set| Layer::new(states.to_bdd(), Moves::Any);
        Self { layers: vec![layer(goal), layer(&goal.arena().constant(true))] }
    }
}

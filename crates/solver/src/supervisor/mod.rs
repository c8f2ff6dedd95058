//! The final supervisor: what it holds, and all that can be done with it.

mod build;
mod certificate;
mod file;
mod rule;
mod run;
mod write;

use omegasup_encoding::{Layout, Slot};
use omegasup_symbolic_ops::{Bdd, Transition};

pub use self::certificate::{Certification, CertifyError};
pub use self::file::{FORMAT_VERSION, FileError, MAGIC};
pub use self::run::controller::{Bookmark, Controller, ControllerError, Disabled};
pub use self::run::graph::{Cut, GraphError, MOST_GRAPH_STATES};
pub use self::write::binding::BindError;
pub use self::write::c::CSource;
pub use self::write::export::{
    ControlledSystem, ExportError, LocalController, Reason, Restriction,
};
use crate::Mode;
use crate::steps::{Kind, Layer, Moves, Ranking};

/// A supervisor together with the plant that it observes. It needs no model to run.
///
/// It keeps the plant inside the supremal solution, and pursues one goal after the other: while a
/// goal waits, it disables the controllable events that could postpone it for ever.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Supervisor {
    layout: Layout,
    /// In the order of their names.
    events: Vec<Event>,
    /// The plant's initial states, those outside `winning` too, with the trackers' first values.
    initial: Bdd,
    winning: Bdd,
    /// Whether a run inside `winning` reaches each of its states.
    pub(crate) all_reachable: bool,
    /// Of the winning states, those in which no uncontrollable event is enabled.
    quiet: Bdd,
    /// The states, with the trackers' values, on a prefix of the minimal behaviour.
    following: Bdd,
    /// The marker states come first.
    goals: Vec<Goal>,
    /// For each value of the counter but the last, the position of its goal. See [`phases`].
    phases: Vec<usize>,
    mode: Mode,
    patience: u64,
    director: bool,
    /// The states in which a director gives no command.
    resting: Bdd,
    /// Whether a director heads for the next goal while that of its phase is met.
    looks_ahead: bool,
}

/// An event of a supervised plant.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Event {
    name: String,
    controllable: bool,
    fair: bool,
    /// Whether it has several successors in a winning state. Only known where an approach asks.
    branches: bool,
    /// Where it is on the shortest way to an assumption that is not met.
    needed: Bdd,
    /// What the plant and the specifications allow.
    transition: Transition,
    /// The same with the trackers' moves, if a minimal behaviour is kept.
    tracked: Option<Transition>,
    /// Where the plant can do it.
    possible: Bdd,
    /// The specifications that forbid it, by name, and where.
    refusals: Vec<(String, Bdd)>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
struct Goal {
    name: String,
    kind: Kind,
    states: Bdd,
    plan: Plan,
    /// The resting states in which a director has to give a command to keep this set reachable.
    wakes: Bdd,
}

/// What is disabled while a goal waits.
#[derive(Clone, Debug, PartialEq, Eq)]
enum Plan {
    Ranks(Ranking),
    /// Events by their position, ascending, each with the states in which it is cut.
    Cuts(Vec<(usize, Bdd)>),
    /// Nothing, so that a set stays reachable. The phase lasts while the run gets nearer to it.
    Approach(Ranking),
    /// It has no phase.
    Watched,
}

impl Plan {
    fn layers(&self) -> &[Layer] {
        match self {
            Self::Ranks(ranking) | Self::Approach(ranking) => &ranking.layers,
            Self::Cuts(_) | Self::Watched => &[],
        }
    }

    /// Whether its phase lasts until the goal is met.
    fn insists(&self) -> bool {
        matches!(self, Self::Ranks(_) | Self::Cuts(_))
    }
}

/// A goal has one phase. An approach has one more for each rank that only an event with several
/// successors lowers.
fn phases(goals: &[Goal]) -> Vec<usize> {
    let phases = |goal: &Goal| match &goal.plan {
        Plan::Watched => 0,
        Plan::Ranks(_) | Plan::Cuts(_) => 1,
        Plan::Approach(Ranking { layers }) => {
            1 + layers.iter().filter(|layer| layer.moves == Moves::Lowering).count()
        }
    };
    let each = goals.iter().enumerate();
    each.flat_map(|(at, goal)| std::iter::repeat_n(at, phases(goal))).collect()
}

impl Event {
    /// Its full name.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// Whether the supervisor can disable it.
    pub fn is_controllable(&self) -> bool {
        self.controllable
    }

    /// Whether the supervisor counts on it to occur in the end where it stays enabled.
    pub fn is_fair(&self) -> bool {
        self.fair
    }
}

impl Supervisor {
    /// The plant's events, in the order of their names.
    pub fn events(&self) -> &[Event] {
        &self.events
    }

    /// The names of the goals: the marker states, the model's goals and its assumptions if it
    /// enforces them, and the sets that stay reachable.
    pub fn goals(&self) -> impl ExactSizeIterator<Item = &str> {
        self.goals.iter().map(|goal| goal.name.as_str())
    }

    /// The automata and variables that make up a state.
    pub fn components(&self) -> impl Iterator<Item = &Slot> {
        self.layout.state_slots()
    }

    /// The automata and variables in the order of its BDDs, the topmost first.
    pub fn order(&self) -> Vec<String> {
        let mut slots: Vec<_> = self.components().collect();
        slots.sort_by_key(|slot| slot.bits.last());
        slots.into_iter().map(|slot| slot.name.clone()).collect()
    }

    /// Which guarantees it gives.
    pub fn mode(&self) -> Mode {
        self.mode
    }

    /// How many steps a goal may wait before it insists on progress.
    pub fn patience(&self) -> u64 {
        self.patience
    }

    /// Whether it enables at most one controllable event in each state.
    pub fn is_director(&self) -> bool {
        self.director
    }

    /// Whether the phase makes any difference.
    fn pursues_goals(&self) -> bool {
        let idle = |plan: &Plan| *plan == Plan::Watched || *plan == Plan::Cuts(Vec::new());
        !self.goals.iter().all(|goal| idle(&goal.plan))
    }

    /// The decision nodes of the BDDs that it decides by.
    pub fn nodes(&self) -> usize {
        let layers = self.goals.iter().flat_map(|goal| goal.plan.layers()).map(|it| &it.states);
        let cuts = self.goals.iter().flat_map(|goal| match &goal.plan {
            Plan::Cuts(cuts) => &cuts[..],
            _ => &[],
        });
        let waking = self.goals.iter().map(|goal| &goal.wakes);
        let sets = layers.chain(cuts.map(|(_, states)| states)).chain(waking);
        let sets = sets.chain(self.events.iter().map(|event| &event.needed));
        let sets = sets.chain([&self.winning, &self.quiet, &self.following, &self.resting]);
        sets.map(|bdd| bdd.size().saturating_sub(2)).sum()
    }
}

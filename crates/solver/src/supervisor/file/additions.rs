//! The second record of an `.osup` file, from version 2 on. Without it no event is fair, and a
//! director neither rests nor looks ahead.

use serde::{Deserialize, Serialize};

use super::records::BddRecord;
use crate::Mode;
use crate::steps::{Kind, Layer, Wait};
use crate::supervisor::{Goal, Plan, Supervisor};

/// The modes and the kinds of goals, by their number in the file.
const MODES: [Mode; 4] = [Mode::Omega, Mode::Nonblocking, Mode::Goals, Mode::Safety];
const KINDS: [Kind; 4] = [Kind::Markers, Kind::Goal, Kind::Assumption, Kind::Reachable];

#[derive(Serialize, Deserialize)]
pub(super) struct Additions {
    mode: u8,
    all_reachable: bool,
    resting: BddRecord,
    looks_ahead: bool,
    events: Vec<EventAdditions>,
    goals: Vec<GoalAdditions>,
}

#[derive(Serialize, Deserialize)]
struct EventAdditions {
    fair: bool,
    branches: bool,
    needed: BddRecord,
}

#[derive(Serialize, Deserialize)]
struct GoalAdditions {
    kind: u8,
    wakes: BddRecord,
    /// One for each rank.
    waits: Vec<WaitRecord>,
}

#[derive(Serialize, Deserialize)]
enum WaitRecord {
    Nothing,
    Fairness,
    Assumption { goal: u32, top: u32 },
    Counter { digits: Vec<BddRecord>, top: u32 },
}

fn number<T: PartialEq>(all: [T; 4], one: T) -> u8 {
    all.iter().position(|known| *known == one).expect("each has a number") as u8
}

impl Additions {
    pub fn of(supervisor: &Supervisor) -> Self {
        let events = supervisor.events.iter().map(|event| EventAdditions {
            fair: event.fair,
            branches: event.branches,
            needed: BddRecord::of(&event.needed),
        });
        Self {
            mode: number(MODES, supervisor.mode),
            all_reachable: supervisor.all_reachable,
            resting: BddRecord::of(&supervisor.resting),
            looks_ahead: supervisor.looks_ahead,
            events: events.collect(),
            goals: supervisor.goals.iter().map(GoalAdditions::of).collect(),
        }
    }

    /// `None` if they do not fit the supervisor of the first record.
    pub fn add_to(self, supervisor: &mut Supervisor) -> Option<()> {
        let (bits, goals) = (supervisor.layout.bits(), supervisor.goals.len());
        if (self.events.len(), self.goals.len()) != (supervisor.events.len(), goals) {
            return None;
        }
        supervisor.mode = *MODES.get(usize::from(self.mode))?;
        supervisor.all_reachable = self.all_reachable;
        (supervisor.resting, supervisor.looks_ahead) = (self.resting.set(bits)?, self.looks_ahead);
        for (event, added) in supervisor.events.iter_mut().zip(self.events) {
            (event.fair, event.branches) = (added.fair, added.branches);
            event.needed = added.needed.set(bits)?;
        }
        let mut pairs = supervisor.goals.iter_mut().zip(self.goals);
        pairs.try_for_each(|(goal, added)| added.add_to(goal, bits, goals))
    }
}

impl GoalAdditions {
    fn of(goal: &Goal) -> Self {
        let wait = |layer: &Layer| match layer.wait {
            None => layer.counter.as_ref().map_or(WaitRecord::Nothing, |it| WaitRecord::Counter {
                digits: it.digits.iter().map(BddRecord::of).collect(),
                top: it.top as u32,
            }),
            Some(Wait::Fairness) => WaitRecord::Fairness,
            Some(Wait::Assumption { goal, top }) => {
                WaitRecord::Assumption { goal: goal as u32, top: top as u32 }
            }
        };
        Self {
            kind: number(KINDS, goal.kind),
            wakes: BddRecord::of(&goal.wakes),
            waits: goal.plan.layers().iter().map(wait).collect(),
        }
    }

    fn add_to(self, own: &mut Goal, bits: usize, goals: usize) -> Option<()> {
        (own.kind, own.wakes) = (*KINDS.get(usize::from(self.kind))?, self.wakes.set(bits)?);
        let layers = match &mut own.plan {
            Plan::Ranks(ranking) | Plan::Approach(ranking) => &mut ranking.layers[..],
            Plan::Cuts(_) | Plan::Watched => &mut [],
        };
        let ranks = Some(layers.len()).filter(|&ranks| ranks == self.waits.len())?;
        for (layer, wait) in layers.iter_mut().zip(self.waits) {
            layer.wait = match wait {
                WaitRecord::Nothing => None,
                WaitRecord::Counter { digits, top } => {
                    let digits =
                        digits.into_iter().map(|it| it.set(bits)).collect::<Option<Vec<_>>>()?;
                    let fits = (top as usize) < ranks && digits.len() <= 64;
                    layer.follow(fits.then_some(digits)?, top as usize);
                    None
                }
                WaitRecord::Fairness => Some(Wait::Fairness),
                WaitRecord::Assumption { goal, top } => {
                    let (goal, top) = (goal as usize, top as usize);
                    Some((goal < goals && top < ranks).then_some(Wait::Assumption { goal, top })?)
                }
            };
        }
        Some(())
    }
}

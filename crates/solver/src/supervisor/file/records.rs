//! The record that the payload of every `.osup` file starts with. These types are the format of
//! docs/reference/formats.md, so they change only with a new version.

use biodivine_lib_bdd::{BddNode, BddPointer, BddVariable};
use omegasup_encoding::Layout;
use omegasup_symbolic_ops::{Bdd, Bit, Direction, Transition};
use serde::{Deserialize, Serialize};

use crate::Mode;
use crate::container::{SlotRecord, Text, numbers, text};
use crate::steps::{Kind, Layer, Moves, Ranking};
use crate::supervisor::{Event, Goal, Plan, Supervisor, phases};

#[derive(Serialize, Deserialize)]
pub(super) struct Record<'a> {
    #[serde(borrow)]
    slots: Vec<SlotRecord<'a>>,
    #[serde(borrow)]
    events: Vec<EventRecord<'a>>,
    initial: BddRecord,
    winning: BddRecord,
    quiet: BddRecord,
    following: BddRecord,
    #[serde(borrow)]
    goals: Vec<GoalRecord<'a>>,
    omega: bool,
    patience: u64,
    director: bool,
}

#[derive(Serialize, Deserialize)]
struct EventRecord<'a> {
    #[serde(borrow)]
    name: Text<'a>,
    controllable: bool,
    transition: (BddRecord, Vec<u16>),
    tracked: Option<(BddRecord, Vec<u16>)>,
    possible: BddRecord,
    #[serde(borrow)]
    refusals: Vec<(Text<'a>, BddRecord)>,
}

#[derive(Serialize, Deserialize)]
struct GoalRecord<'a> {
    #[serde(borrow)]
    name: Text<'a>,
    states: BddRecord,
    plan: PlanRecord,
}

#[derive(Serialize, Deserialize)]
enum PlanRecord {
    Ranks(Vec<(BddRecord, u8)>),
    Cuts(Vec<(u32, BddRecord)>),
    Approach(Vec<(BddRecord, u8)>),
    Watched,
}

/// The moves of a layer, by their number in the file.
const MOVES: [Moves; 9] = [
    Moves::Any,
    Moves::Going(Direction::Down),
    Moves::Going(Direction::Up),
    Moves::Forcing(Direction::Down),
    Moves::Forcing(Direction::Up),
    Moves::Lowering,
    Moves::Fair(None),
    Moves::Fair(Some(Direction::Down)),
    Moves::Fair(Some(Direction::Up)),
];

/// `None` is false. Nodes 0 and 1 are the terminals, these follow, and the last is the root.
#[derive(Serialize, Deserialize)]
pub(super) struct BddRecord(Option<Vec<(u16, u32, u32)>>);

fn nowhere(bits: usize) -> Option<Bdd> {
    BddRecord(None).set(bits)
}

impl<'a> Record<'a> {
    pub fn of(supervisor: &'a Supervisor) -> Self {
        Self {
            slots: supervisor.layout.slots().iter().map(SlotRecord::of).collect(),
            events: supervisor.events.iter().map(EventRecord::of).collect(),
            initial: BddRecord::of(&supervisor.initial),
            winning: BddRecord::of(&supervisor.winning),
            quiet: BddRecord::of(&supervisor.quiet),
            following: BddRecord::of(&supervisor.following),
            goals: supervisor.goals.iter().map(GoalRecord::of).collect(),
            omega: supervisor.mode == Mode::Omega,
            patience: supervisor.patience,
            director: supervisor.director,
        }
    }

    pub fn supervisor(self) -> Option<Supervisor> {
        let layout = Layout::from_slots(self.slots.into_iter().map(SlotRecord::slot).collect())?;
        let bits = layout.bits();
        let events: Vec<_> =
            self.events.into_iter().map(|it| it.event(bits)).collect::<Option<_>>()?;
        let mut goals: Vec<_> =
            self.goals.into_iter().map(|it| it.goal(bits, events.len())).collect::<Option<_>>()?;
        goals.first_mut()?.kind = Kind::Markers;
        if !events.is_sorted_by(|a, b| a.name < b.name) {
            return None;
        }
        Some(Supervisor {
            initial: self.initial.set(bits)?,
            winning: self.winning.set(bits)?,
            all_reachable: true,
            quiet: self.quiet.set(bits)?,
            following: self.following.set(bits)?,
            mode: if self.omega { Mode::Omega } else { Mode::Nonblocking },
            patience: self.patience,
            director: self.director,
            resting: nowhere(bits)?,
            looks_ahead: false,
            phases: phases(&goals),
            layout,
            events,
            goals,
        })
    }
}

impl<'a> EventRecord<'a> {
    fn of(event: &'a Event) -> Self {
        let record = |it: &Transition| (BddRecord::of(it.bdd()), numbers(it.written()));
        Self {
            name: text(&event.name),
            controllable: event.controllable,
            transition: record(&event.transition),
            tracked: event.tracked.as_ref().map(record),
            possible: BddRecord::of(&event.possible),
            refusals: event
                .refusals
                .iter()
                .map(|(by, states)| (text(by), BddRecord::of(states)))
                .collect(),
        }
    }

    fn event(self, bits: usize) -> Option<Event> {
        let transition = |(pairs, written): (BddRecord, Vec<u16>)| {
            Transition::new(pairs.bdd(bits)?, written.into_iter().map(Bit).collect())
        };
        let refusal = |(by, states): (Text<'_>, BddRecord)| Some((by.0.into(), states.set(bits)?));
        Some(Event {
            name: self.name.0.into(),
            controllable: self.controllable,
            fair: false,
            branches: false,
            needed: nowhere(bits)?,
            transition: transition(self.transition)?,
            tracked: self.tracked.map_or(Some(None), |tracked| transition(tracked).map(Some))?,
            possible: self.possible.set(bits)?,
            refusals: self.refusals.into_iter().map(refusal).collect::<Option<_>>()?,
        })
    }
}

impl<'a> GoalRecord<'a> {
    fn of(goal: &'a Goal) -> Self {
        let layer = |layer: &Layer| {
            let moves = MOVES.iter().position(|moves| *moves == layer.moves);
            (BddRecord::of(&layer.states), moves.expect("every kind of move has a number") as u8)
        };
        let cut = |(event, states): &(usize, Bdd)| (*event as u32, BddRecord::of(states));
        let plan = match &goal.plan {
            Plan::Ranks(ranking) => PlanRecord::Ranks(ranking.layers.iter().map(layer).collect()),
            Plan::Cuts(cuts) => PlanRecord::Cuts(cuts.iter().map(cut).collect()),
            Plan::Approach(way) => PlanRecord::Approach(way.layers.iter().map(layer).collect()),
            Plan::Watched => PlanRecord::Watched,
        };
        Self { name: text(&goal.name), states: BddRecord::of(&goal.states), plan }
    }

    fn goal(self, bits: usize, events: usize) -> Option<Goal> {
        let layer = |(states, moves): (BddRecord, u8)| {
            Some(Layer::new(states.set(bits)?, *MOVES.get(usize::from(moves))?))
        };
        let ranking = |layers: Vec<_>| {
            Some(Ranking { layers: layers.into_iter().map(layer).collect::<Option<_>>()? })
        };
        let cut = |(event, states): (u32, BddRecord)| {
            Some((Some(event as usize).filter(|&event| event < events)?, states.set(bits)?))
        };
        let plan = match self.plan {
            PlanRecord::Ranks(layers) => Plan::Ranks(ranking(layers)?),
            PlanRecord::Approach(layers) => Plan::Approach(ranking(layers)?),
            PlanRecord::Watched => Plan::Watched,
            PlanRecord::Cuts(cuts) => Plan::Cuts(cuts.into_iter().map(cut).collect::<Option<_>>()?),
        };
        let (name, states) = (self.name.0.into(), self.states.set(bits)?);
        Some(Goal { name, kind: Kind::Goal, states, plan, wakes: nowhere(bits)? })
    }
}

impl BddRecord {
    pub fn of(bdd: &Bdd) -> Self {
        let node = |node| {
            let link = |child: BddPointer| child.to_index() as u32;
            (
                bdd.var_of(node).to_index() as u16,
                link(bdd.low_link_of(node)),
                link(bdd.high_link_of(node)),
            )
        };
        Self((!bdd.is_false()).then(|| bdd.pointers().skip(2).map(node).collect()))
    }

    /// A set of states, which tests no next value.
    pub fn set(self, bits: usize) -> Option<Bdd> {
        let current = self.0.iter().flatten().all(|(variable, ..)| variable % 2 == 0);
        self.bdd(bits).filter(|_| current)
    }

    fn bdd(self, bits: usize) -> Option<Bdd> {
        let variables = 2 * bits as u16;
        let mut nodes = vec![BddNode::mk_zero(variables)];
        nodes.extend(self.0.is_some().then(|| BddNode::mk_one(variables)));
        for (variable, low, high) in self.0.into_iter().flatten() {
            let variable = BddVariable::from_index(variable.into());
            let link = |child: u32| {
                let below = nodes.get(child as usize).is_some_and(|node| node.var > variable);
                (below && low != high).then(|| BddPointer::from_index(child as usize))
            };
            nodes.push(BddNode::mk_node(variable, link(low)?, link(high)?));
        }
        Bdd::from_nodes(&nodes).ok()
    }
}

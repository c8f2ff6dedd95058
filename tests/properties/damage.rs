//! Stored supervisors with one thing wrong. The records follow docs/reference/formats.md.

use omegasup::Supervisor;
use serde::{Deserialize, Serialize};

use crate::random::Dice;

const HEADER: usize = 24;

type Bdd = Option<Vec<(u16, u32, u32)>>;
type Relation = (Bdd, Vec<u16>);

#[derive(Serialize, Deserialize)]
struct Record {
    slots: Vec<(String, Values, Vec<u16>)>,
    events: Vec<Event>,
    initial: Bdd,
    winning: Bdd,
    quiet: Bdd,
    following: Bdd,
    goals: Vec<(String, Bdd, Plan)>,
    omega: bool,
    patience: u64,
    director: bool,
}

#[derive(Serialize, Deserialize)]
enum Values {
    Bool,
    Range(i64, i64),
    Literals(Vec<String>),
    Locations(Vec<String>),
    Tracker(Vec<String>),
}

#[derive(Serialize, Deserialize)]
struct Event {
    name: String,
    controllable: bool,
    relation: Relation,
    tracked: Option<Relation>,
    possible: Bdd,
    refusals: Vec<(String, Bdd)>,
}

#[derive(Serialize, Deserialize)]
enum Plan {
    Ranks(Vec<(Bdd, u8)>),
    Cuts(Vec<(u32, Bdd)>),
    Approach(Vec<(Bdd, u8)>),
    Watched,
}

#[derive(Clone, Copy, Debug)]
pub enum Damage {
    Rank,
    Move,
    Cut,
    Goal,
    Winning,
    Quiet,
    Following,
    Transition,
    /// A byte of the second record: a wait, a flag of an event, or where a director rests.
    Addition,
}

impl Damage {
    /// Each kind with a number of tries: many for those that seldom do harm.
    pub const TRIES: [(Self, usize); 9] = [
        (Self::Rank, 3),
        (Self::Move, 6),
        (Self::Cut, 4),
        (Self::Goal, 1),
        (Self::Winning, 1),
        (Self::Quiet, 1),
        (Self::Following, 1),
        (Self::Transition, 1),
        (Self::Addition, 2),
    ];

    /// `None` if the supervisor has no such part, or the file no longer opens.
    pub fn done_to(self, supervisor: &Supervisor, dice: &mut Dice) -> Option<Supervisor> {
        let (bytes, config) = (supervisor.to_bytes(), bincode::config::standard());
        let (mut record, used): (Record, _) =
            bincode::serde::decode_from_slice(&bytes[HEADER..], config).unwrap();
        let mut additions = bytes[HEADER + used..].to_vec();
        let plans = record.goals.iter_mut().map(|(.., plan)| plan);
        match self {
            Self::Rank => miswire(&mut dice.pick(plans.flat_map(ranks))?.0, dice),
            Self::Move => {
                dice.pick(plans.flat_map(|it| ranks(it).skip(1)))?.1 =
                    dice.between(-4, 8).max(0) as u8
            }
            Self::Cut => {
                let cuts = plans
                    .filter_map(|plan| if let Plan::Cuts(it) = plan { Some(it) } else { None });
                miswire(&mut dice.pick(cuts.flatten())?.1, dice);
            }
            Self::Goal => miswire(&mut dice.pick(&mut record.goals)?.1, dice),
            Self::Winning => miswire(&mut record.winning, dice),
            Self::Quiet => miswire(&mut record.quiet, dice),
            Self::Following => miswire(&mut record.following, dice),
            Self::Transition => miswire(&mut dice.pick(&mut record.events)?.relation.0, dice),
            // The mode comes first, and what only the count relies on.
            Self::Addition => *dice.pick(&mut additions[2..])? ^= 1,
        }
        let payload = [bincode::serde::encode_to_vec(record, config).unwrap(), additions].concat();
        let (length, checksum) = (payload.len() as u64, crc32fast::hash(&payload));
        let file =
            [&bytes[..12], &length.to_le_bytes(), &checksum.to_le_bytes(), &payload].concat();
        Supervisor::from_bytes(&file).ok().filter(|damaged| damaged != supervisor)
    }
}

fn ranks(plan: &mut Plan) -> std::slice::IterMut<'_, (Bdd, u8)> {
    match plan {
        Plan::Ranks(ranks) | Plan::Approach(ranks) => ranks.iter_mut(),
        _ => [].iter_mut(),
    }
}

/// Swaps the branches of a node, or ends one in a constant, or makes the whole a constant.
fn miswire(bdd: &mut Bdd, dice: &mut Dice) {
    let node = dice.pick(bdd.iter_mut().flatten());
    match (node, dice.between(0, 6)) {
        (Some((_, low, high)), 0..=1) => std::mem::swap(low, high),
        (Some((_, low, _)), 2..=3) => *low = u32::from(*low == 0),
        (Some((_, _, high)), 4..=5) => *high = u32::from(*high == 0),
        _ => *bdd = if bdd.as_ref().is_some_and(Vec::is_empty) { None } else { Some(Vec::new()) },
    }
}

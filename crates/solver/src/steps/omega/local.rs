//! Attractors that stay inside a window of bits around their goal.
//!
//! Every operation on Z rebuilds its diagram above the bits that it is about, so each goal of a fleet
//! would cost as much as the whole fleet. If no uncontrollable run goes on for ever, whatever happens
//! outside a window ends by itself. A way to the goal then holds in all of Z if it allows for every
//! uncontrollable step that may change the window, and uses only commands that surely stay in Z.

use omegasup_model::{EventId, Table};
use omegasup_symbolic_ops::{Bit, Direction, Interrupted, Set};

use crate::steps::ranking::{Layer, Moves, Ranking};
use crate::steps::region::Region;

/// A window takes in its neighbours so often, up to so many bits.
const MOST_WIDENINGS: usize = 2;
const WIDEST_WINDOW: usize = 48;
/// Z is only searched through windows if it has at most so many cuts at each bit.
const MOST_CUTS: usize = 32;
/// Each rank is one command, so a longer way is better left to saturation.
const MOST_RANKS: usize = 24;

/// What the windows on one Z share.
pub(super) struct Windows<'a> {
    region: &'a Region<'a>,
    /// For each bit, what Z can be once the bits above it have values.
    cuts: Vec<Vec<Set>>,
    supports: Table<EventId, Vec<Bit>>,
    /// The events that read or write each bit.
    users: Vec<Vec<EventId>>,
}

/// The first and the last bit.
type Window = (Bit, Bit);

impl<'a> Windows<'a> {
    /// `None` unless every state has a step, no uncontrollable run is infinite and Z is narrow.
    pub fn new(region: &'a Region<'a>) -> Option<Self> {
        if region.moving != region.states || !region.divergent.is_empty() {
            return None;
        }
        let cuts = region.states.cuts(MOST_CUTS)?;
        let supports = region.game.relations.map(|relation| relation.support());
        let mut users = vec![Vec::new(); cuts.len()];
        for (id, support) in supports.entries() {
            support.iter().for_each(|bit| users[bit.index()].push(id));
        }
        Some(Self { region, cuts, supports, users })
    }

    /// The way to a goal from all of Z, if some window shows one.
    pub fn ranking(&self, goal: &Set) -> Result<Option<Ranking>, Interrupted> {
        let mut window = span(goal.support().iter());
        for _ in 0..=MOST_WIDENINGS {
            let Some((first, last)) =
                window.filter(|it| it.1.index() - it.0.index() < WIDEST_WINDOW)
            else {
                break;
            };
            let mut events = self.users[first.index()..=last.index()].concat();
            events.sort_unstable();
            events.dedup();
            if let Some(ranking) = self.attractor(goal, (first, last), &events)? {
                return Ok(Some(ranking));
            }
            let bits = events.iter().flat_map(|&id| &self.supports[id]).chain([&first, &last]);
            window = span(bits).filter(|wider| *wider != (first, last));
        }
        Ok(None)
    }

    /// μY. goal ∨ ¬ μX. ¬Y ∧ ((¬surely restless ∧ ¬pre_sure(Y)) ∨ pre_may(X))
    fn attractor(
        &self,
        goal: &Set,
        (first, last): Window,
        events: &[EventId],
    ) -> Result<Option<Ranking>, Interrupted> {
        let (game, cuts) = (self.region.game, &self.cuts[first.index()]);
        let (arena, is_inside) = (&game.arena, |bit: &Bit| (first..=last).contains(bit));
        let z = arena.any(cuts.iter().cloned())?.down_to(last)?;
        let (mut sure, mut may, mut quiet) = (Vec::new(), Vec::new(), z.clone());
        for &id in events {
            let relation = &game.relations[id];
            let outside =
                Vec::from_iter(self.supports[id].iter().copied().filter(|it| !is_inside(it)));
            if !game.model.events[id].controllable {
                may.push(relation.ignoring(&outside)?);
                if outside.is_empty() {
                    quiet = quiet.minus(&relation.sources()?)?;
                }
            } else if outside.is_empty() {
                let stays = |sure: Set, cut: &Set| {
                    sure.minus(&cut.minus(&relation.preimage(cut, cut)?)?.down_to(last)?)
                };
                sure.push(
                    relation.starting_in(&cuts.iter().try_fold(relation.sources()?, stays)?)?,
                );
            }
        }
        let (sure, may) = (arena.system(&sure)?, arena.system(&may)?);
        let mut layers = vec![Layer::new(goal.and(&z)?, Moves::Any)];
        for _ in 0..MOST_RANKS {
            let y = &layers[layers.len() - 1].states;
            if *y == z {
                return Ranking::new(&layers, &z).map(Some);
            }
            arena.monitor().count_iteration();
            let stuck = quiet.minus(y)?.minus(&sure.preimage(y, &quiet)?)?;
            let forced = z.minus(&may.saturate_backward(&stuck, &z.minus(y)?)?)?;
            if forced == *y {
                break;
            }
            // One direction for all, so that an event elsewhere has one guard in every rank.
            layers.push(Layer::new(forced, Moves::Forcing(Direction::Down)));
        }
        Ok(None)
    }
}

fn span<'a>(bits: impl Iterator<Item = &'a Bit> + Clone) -> Option<Window> {
    bits.clone().min().copied().zip(bits.max().copied())
}

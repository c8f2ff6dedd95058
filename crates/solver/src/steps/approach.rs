//! The ways to the sets that stay reachable, by steps of either side.

use omegasup_model::{EventId, Table};
use omegasup_symbolic_ops::{Direction, Interrupted, Set, System};

use super::game::Game;
use super::ranking::{Layer, Moves, Ranking};
use super::split::Split;

/// What the ways inside one set of winning states share.
pub(crate) struct Approaches<'a> {
    winning: &'a Set,
    /// Where a director would rather give no command.
    resting: &'a Set,
    /// The steps of the events that do not branch: all, the uncontrollable, the controllable.
    certain: [Split; 3],
    branching: System,
}

/// For each event, whether it has several successors in one of the `winning` states.
pub(crate) fn branching_events(
    game: &Game<'_>,
    winning: &Set,
) -> Result<Table<EventId, bool>, Interrupted> {
    game.relations.iter().map(|relation| relation.branching_sources()?.meets(winning)).collect()
}

impl<'a> Approaches<'a> {
    /// A step of an event that `branches` gets a rank of its own.
    pub fn new(
        game: &Game<'_>,
        [winning, resting]: [&'a Set; 2],
        branches: &Table<EventId, bool>,
    ) -> Result<Self, Interrupted> {
        let certain = |kinds: &[bool]| {
            game.split(|id| !branches[id] && kinds.contains(&game.model.events[id].controllable))
        };
        let certain = [certain(&[false, true])?, certain(&[false])?, certain(&[true])?];
        Ok(Self { winning, resting, certain, branching: game.split(|id| branches[id])?.whole })
    }

    /// The ranks of μY. set ∨ pre(Y), and the states from which no way leads to `set` without a
    /// command in a resting state.
    pub fn to(&self, set: &Set) -> Result<(Ranking, Set), Interrupted> {
        let (winning, [all, uncontrollable, controllable]) = (self.winning, &self.certain);
        let (mut y, mut wakes) = (set.and(winning)?, winning.arena().constant(false));
        let mut layers = vec![Layer::new(y.clone(), Moves::Any)];
        let mut direction = Direction::Down;
        while y != *winning {
            winning.arena().monitor().count_iteration();
            let (resting, mut moves) = (self.resting.minus(&y)?, Moves::Going(direction));
            let mut grown = all.approach(&y, direction, &winning.minus(&resting)?)?;
            if !resting.is_empty() {
                grown = grown.or(&uncontrollable.approach(&y, direction, winning)?)?;
            }
            if grown == y {
                (grown, moves) = (self.branching.preimage(&y, winning)?.or(&y)?, Moves::Lowering);
            }
            if grown == y {
                (grown, moves) =
                    (controllable.approach(&y, direction, winning)?, Moves::Going(direction));
                wakes = wakes.or(&grown.minus(&y)?)?;
            }
            assert!(grown != y, "the set stays reachable from the winning states");
            layers.push(Layer::new(grown.clone(), moves));
            (y, direction) = (grown, direction.reversed());
        }
        Ok((Ranking::new(&layers, winning)?, wakes.simplify(self.resting)?))
    }
}

//! The minimal acceptable behaviour A, and Theorem 2's test that its ω-closure lies in T_N.

use omegasup_encoding::Tracker;
use omegasup_model::{AutomatonId, EventId, Table};
use omegasup_symbolic_ops::{Interrupted, Relation, Set, System};

use super::Game;
use super::markable::fair_states;
use crate::Error;

/// What Theorem 2 says about a minimal behaviour.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum MinimalBehaviour {
    /// It can be kept. These states, with the trackers' values, are those that its prefixes reach.
    Kept(Set),
    /// A prefix of this automaton's runs leaves the supremal solution.
    Leaves(AutomatonId),
    /// A cycle along this automaton's runs misses the goal at a position; the marker states are 0.
    Misses(AutomatonId, usize),
}

/// The plant as it can move, whatever the specifications say, with the trackers following it.
struct OpenLoop<'a> {
    game: &'a Game<'a>,
    relations: Table<EventId, Relation>,
    system: System,
    initial: Set,
}

/// Theorem 2: every prefix of A stays in `supremal`, and no cycle along A misses a goal.
pub fn minimal_behaviour(game: &Game<'_>, supremal: &Set) -> Result<MinimalBehaviour, Interrupted> {
    let mut following = game.arena.constant(false);
    if game.encoding.trackers.is_empty() {
        return Ok(MinimalBehaviour::Kept(following));
    }
    game.arena.begin("minimal behaviour");
    let (open, liveness) = (OpenLoop::new(game)?, game.liveness()?);
    for tracker in &game.encoding.trackers {
        let prefixes = open.prefixes(tracker, &liveness.assumptions)?;
        if !prefixes.is_subset(supremal)? || open.takes_forbidden_step(&prefixes)? {
            return Ok(MinimalBehaviour::Leaves(tracker.automaton));
        }
        for (position, goal) in
            liveness.goals.iter().enumerate().take(1 + game.encoding.goals.len())
        {
            if !fair_states(&open.system, prefixes.minus(goal)?, &liveness.assumptions)?.is_empty()
            {
                return Ok(MinimalBehaviour::Misses(tracker.automaton, position));
            }
        }
        following = following.or(&prefixes)?;
    }
    Ok(MinimalBehaviour::Kept(following))
}

/// Fails if two controllable events continue the minimal behaviour in one of its states.
pub(crate) fn refuse_choice(game: &Game<'_>, following: &Set) -> Result<(), Error> {
    if following.is_empty() {
        return Ok(());
    }
    let open = OpenLoop::new(game)?;
    let mut earlier: Vec<(&String, Set)> = Vec::new();
    let mut taken = game.arena.constant(false);
    for (id, event) in game.model.events.entries().filter(|(_, event)| event.controllable) {
        let needed = open.relations[id].preimage(following, following)?;
        if let Some(state) = needed.and(&taken)?.pick()
            && let Some((rival, _)) = earlier.iter().find(|(_, states)| states.contains(&state))
        {
            let events = [(*rival).clone(), event.name.clone()];
            return Err(Error::DirectorMustChoose {
                events,
                state: game.encoding.layout.describe(&state),
            });
        }
        taken = taken.or(&needed)?;
        earlier.push((&event.name, needed));
    }
    Ok(())
}

impl<'a> OpenLoop<'a> {
    fn new(game: &'a Game<'a>) -> Result<Self, Interrupted> {
        let (arena, encoding) = (&game.arena, game.encoding);
        let tracked = encoding.events.iter().flat_map(|event| &event.tracked);
        let relations: Table<EventId, _> =
            tracked.map(|tracked| arena.relation(&tracked.open)).collect::<Result<_, _>>()?;
        let mut initial = game.initial().clone();
        for tracker in &encoding.trackers {
            initial = initial.and(&arena.import(&tracker.initial)?)?;
        }
        Ok(Self { game, system: arena.system(relations.iter())?, relations, initial })
    }

    /// The states on the accepted runs that the plant can perform, assumptions met.
    fn prefixes(&self, tracker: &Tracker, assumptions: &[Set]) -> Result<Set, Interrupted> {
        let arena = &self.game.arena;
        let inside = arena.import(&tracker.inside)?;
        let reachable = self.system.saturate_forward(&self.initial.and(&inside)?, &inside)?;
        let recurring = [assumptions, &[arena.import(&tracker.accepting)?]].concat();
        fair_states(&self.system, reachable, &recurring)
    }

    fn takes_forbidden_step(&self, prefixes: &Set) -> Result<bool, Interrupted> {
        for event in self.game.encoding.events.iter() {
            if let Some(tracked) = event.tracked.as_ref().filter(|_| !event.refusals.is_empty()) {
                let arena = &self.game.arena;
                let forbidden = arena
                    .import(tracked.open.bdd())?
                    .minus(&arena.import(tracked.allowed.bdd())?)?;
                let inside = prefixes.primed(tracked.open.written())?.and(prefixes)?;
                if forbidden.meets(&inside)? {
                    return Ok(true);
                }
            }
        }
        Ok(false)
    }
}

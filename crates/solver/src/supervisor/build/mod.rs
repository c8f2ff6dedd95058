//! Puts a supervisor together from what synthesis found.

mod maximal;

use omegasup_encoding::{Encoding, Refuser};
use omegasup_model::{EventId, Model, Table};
use omegasup_symbolic_ops::{Interrupted, Monitor, Set};

use super::{Event, Goal, Plan, Supervisor, phases};
use crate::steps::{self, Approaches, Demand, Game, Kind, Objective, Ranking};
use crate::{Error, Mode, Options};

impl Supervisor {
    /// `rankings` has one for each objective that recurs, or is `None` if nothing is cut for them.
    pub(crate) fn new(
        game: &Game<'_>,
        winning: &Set,
        rankings: Option<Vec<Ranking>>,
        following: &Set,
        options: &Options,
    ) -> Result<Self, Interrupted> {
        let Options { mode, director, .. } = *options;
        let nowhere = game.arena.constant(false);
        let restless = match rankings.is_some() || director {
            true => game.uncontrollable.preimage(winning, winning)?,
            false => winning.clone(),
        };
        let resting = if director { resting(game, &restless, mode)? } else { nowhere.clone() };
        let approaching = (rankings.is_some() || director)
            && !game.demanded(Demand::StaysReachable, mode)?.is_empty();
        let branches = match approaching && mode.is_live() {
            true => steps::branching_events(game, winning)?,
            false => game.model.events.map(|_| false),
        };
        let approaches = approaching.then(|| Approaches::new(game, [winning, &resting], &branches));
        let goals = goals(game, mode, rankings, approaches.transpose()?.as_ref())?;
        let waits = goals.iter().flat_map(|goal| goal.plan.layers()).any(|it| it.wait.is_some());
        let needed = match waits && !director {
            true => steps::needed_events(game)?,
            false => game.model.events.map(|_| nowhere.clone()),
        };
        Ok(Self {
            layout: game.encoding.layout.clone(),
            events: events(game, !following.is_empty(), &branches, &needed),
            initial: initial(game, following)?.to_bdd(),
            winning: winning.to_bdd(),
            all_reachable: false,
            quiet: restless.simplify(winning)?.not()?.to_bdd(),
            following: following.to_bdd(),
            phases: phases(&goals),
            goals,
            mode,
            patience: if mode.is_live() { options.patience } else { 0 },
            director,
            resting: resting.simplify(winning)?.to_bdd(),
            looks_ahead: director,
        })
    }

    /// The model as it is, to be simulated: nothing is disabled but by its specifications and its
    /// own supervisors, and nothing is guaranteed.
    pub fn permitting_all(model: &Model, monitor: &Monitor) -> Result<Self, Error> {
        let mut options = omegasup_encoding::Options::default();
        options.supervisors = true;
        let encoding = Encoding::new(model, &options, monitor)?;
        let game = Game::new(model, &encoding, monitor)?;
        let [nowhere, everywhere] = [false, true].map(|value| game.arena.constant(value));
        let watching = Self::new(&game, &everywhere, None, &nowhere, &Options::default())?;
        Ok(Self { mode: Mode::Nonblocking, ..watching })
    }
}

/// The plant's initial states with the trackers' first values.
fn initial(game: &Game<'_>, following: &Set) -> Result<Set, Interrupted> {
    let (arena, encoding, mut initial) = (&game.arena, game.encoding, game.initial().clone());
    for (tracker, slot) in encoding.trackers.iter().zip(encoding.layout.tracker_slots()) {
        let left = arena.current_values(&slot.code(slot.values.last()))?;
        let first = if following.is_empty() { left } else { arena.import(&tracker.initial)? };
        initial = initial.and(&first)?;
    }
    Ok(initial)
}

/// Those of the `restless` states in which every goal holds. In nonblocking mode the marker states
/// are the only one.
fn resting(game: &Game<'_>, restless: &Set, mode: Mode) -> Result<Set, Interrupted> {
    let mut goals = game.demanded(Demand::Recurs, mode)?;
    goals.extend((mode == Mode::Nonblocking).then(|| game.marked().clone()));
    game.arena.all(goals)?.and(restless)
}

fn goals(
    game: &Game<'_>,
    mode: Mode,
    rankings: Option<Vec<Ranking>>,
    approaches: Option<&Approaches<'_>>,
) -> Result<Vec<Goal>, Interrupted> {
    let (mut rankings, mut goals) = (rankings.into_iter().flatten(), Vec::new());
    for Objective { name, kind, states } in game.objectives()?.iter().cloned() {
        let mut wakes = game.arena.constant(false);
        let plan = match (kind.demand(mode), approaches) {
            (Demand::Nothing, _) if kind != Kind::Markers => continue,
            (Demand::Recurs, _) => rankings.next().map_or(Plan::Cuts(Vec::new()), Plan::Ranks),
            (Demand::StaysReachable, Some(approaches)) => {
                let ranking;
                (ranking, wakes) = approaches.to(&states)?;
                // Where nothing has to recur, a phase may as well last until its set is met.
                if mode.is_live() { Plan::Approach(ranking) } else { Plan::Ranks(ranking) }
            }
            _ if (kind, mode) == (Kind::Markers, Mode::Nonblocking) => Plan::Cuts(Vec::new()),
            _ => Plan::Watched,
        };
        goals.push(Goal { name, kind, states: states.to_bdd(), plan, wakes: wakes.to_bdd() });
    }
    Ok(goals)
}

fn events(
    game: &Game<'_>,
    tracking: bool,
    branches: &Table<EventId, bool>,
    needed: &Table<EventId, Set>,
) -> Vec<Event> {
    let model = game.model;
    let refuser =
        |by: Refuser| by.name(model).unwrap_or("the variables' ranges and updates").to_owned();
    let mut events = Vec::new();
    for ((id, event), encoded) in model.events.entries().zip(game.encoding.events.iter()) {
        let tracked = encoded.tracked.as_ref().filter(|_| tracking);
        let refusals = encoded.refusals.iter().map(|it| (refuser(it.by), it.states.clone()));
        events.push(Event {
            name: event.name.clone(),
            controllable: event.controllable,
            fair: event.fair,
            branches: branches[id],
            needed: needed[id].to_bdd(),
            transition: encoded.transition.clone(),
            tracked: tracked.map(|tracked| tracked.allowed.clone()),
            possible: encoded.possible.clone(),
            refusals: refusals.collect(),
        });
    }
    events.sort_by(|a, b| a.name.cmp(&b.name));
    events
}

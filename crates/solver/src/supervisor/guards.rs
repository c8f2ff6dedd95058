//! The supervisor's rule for each event as sets of states: the symbolic twin of `rule`.

use omegasup_symbolic_ops::{Arena, Bdd, Interrupted, Relation, Set};

use super::{Event, Plan, Supervisor};
use crate::steps::{Layer, Moves};

/// Sets that are small because they say nothing about states that cannot occur.
pub(super) struct Guards<'a> {
    supervisor: &'a Supervisor,
    arena: &'a Arena,
    winning: Set,
    quiet: Set,
    following: Set,
    /// The layers of each goal that has ranks.
    layers: Vec<Vec<Layer<Set>>>,
}

/// When a controllable event is allowed.
pub(super) struct Guard<S> {
    /// It stays in the supremal solution. For a director this includes that the plant can do it.
    pub winning: S,
    /// Where it makes progress towards the goals at some positions.
    pub progress: Vec<(S, Vec<usize>)>,
    /// Where it continues the minimal behaviour, for a director.
    pub continues: Option<S>,
}

impl<'a> Guards<'a> {
    pub fn new(supervisor: &'a Supervisor, arena: &'a Arena) -> Result<Self, Interrupted> {
        let mut layers = Vec::new();
        for goal in &supervisor.goals {
            let import =
                |it: &Layer| Ok(Layer { states: arena.import(&it.states)?, moves: it.moves });
            layers.push(match &goal.plan {
                Plan::Ranks(ranking) => {
                    ranking.layers.iter().map(import).collect::<Result<_, _>>()?
                }
                Plan::Cuts(_) => Vec::new(),
            });
        }
        Ok(Self {
            supervisor,
            arena,
            winning: arena.import(&supervisor.winning)?,
            quiet: arena.import(&supervisor.quiet)?,
            following: arena.import(&supervisor.following)?,
            layers,
        })
    }

    /// A set that matters in the winning states alone.
    pub fn among_winning(&self, states: &Bdd) -> Result<Set, Interrupted> {
        smaller(&self.arena.import(states)?, &self.winning)
    }

    /// Which of the plant's initial states it starts in, and with which values of the trackers.
    pub fn initial(&self) -> Result<Set, Interrupted> {
        let trackers = self.supervisor.layout.tracker_bits();
        let initial = self.arena.import(&self.supervisor.initial)?;
        let of_plant = initial.forget(&trackers)?;
        let starts = if self.following.is_empty() { &of_plant } else { &initial };
        starts.and(&self.winning)?.simplify(&of_plant)
    }

    /// For each value of the tracker at a position: where an event moves it there.
    pub fn tracker_moves(&self, event: &Event, tracker: usize) -> Result<Vec<Set>, Interrupted> {
        let slot = self.supervisor.layout.tracker_slots().nth(tracker);
        let (Some(slot), Some(tracked)) = (slot, &event.tracked) else { return Ok(Vec::new()) };
        let relation = self.arena.relation(tracked)?;
        let care = relation.sources()?.and(&self.winning)?;
        let moves = (0..slot.values.last()).map(|value| {
            relation
                .preimage(&self.arena.current_values(&slot.code(value))?, &care)?
                .simplify(&care)
        });
        moves.collect()
    }

    pub fn of(&self, at: usize) -> Result<Guard<Set>, Interrupted> {
        let (supervisor, event) = (self.supervisor, &self.supervisor.events[at]);
        let relation = self.arena.relation(&event.transition)?;
        let stays = relation.preimage(&self.winning, &self.winning)?;
        let asked = match supervisor.director {
            true => self.winning.clone(),
            false => self.arena.import(&event.possible)?.and(&self.winning)?,
        };
        let mut progress: Vec<(Set, Vec<usize>)> = Vec::new();
        for (goal, layers) in self.layers.iter().enumerate() {
            let states = match &supervisor.goals[goal].plan {
                Plan::Ranks(_) => self.progress(&relation, layers)?,
                Plan::Cuts(cuts) => match cuts.iter().find(|(event, _)| *event == at) {
                    Some((_, cut)) => self.arena.import(cut)?.not()?,
                    None => self.arena.constant(true),
                },
            };
            match progress.iter_mut().find(|(same, _)| *same == states) {
                Some((_, goals)) => goals.push(goal),
                None => progress.push((states, vec![goal])),
            }
        }
        for (states, _) in &mut progress {
            *states = smaller(states, &stays)?;
        }
        let tracked = event.tracked.as_ref().filter(|_| supervisor.director);
        let continues = tracked.map(|tracked| {
            let continues =
                self.arena.relation(tracked)?.preimage(&self.following, &self.following)?;
            continues.simplify(&self.following)
        });
        Ok(Guard { winning: stays.simplify(&asked)?, progress, continues: continues.transpose()? })
    }

    /// Where a step lowers the rank, or keeps it and is among the layer's moves.
    fn progress(&self, relation: &Relation, layers: &[Layer<Set>]) -> Result<Set, Interrupted> {
        let everywhere = self.arena.constant(true);
        let mut progress = self.arena.constant(false);
        // From the top down, so that the lowest layer that holds a state decides. In layer 0 the
        // goal is met, and the rule is not asked.
        for pair in layers.windows(2).rev() {
            let going = |direction| relation.going(direction)?.sources();
            let moves = match pair[1].moves {
                Moves::Any => everywhere.clone(),
                Moves::Going(direction) => going(direction)?,
                Moves::Forcing(direction) => {
                    let source_fits = self.quiet.not()?.or(&going(direction)?)?;
                    relation.preimage(&self.quiet, &source_fits)?
                }
            };
            let lowers = relation.preimage(&pair[0].states, &pair[0].states.not()?)?;
            let keeps = relation.preimage(&pair[1].states, &moves)?;
            progress = pair[1].states.select(&lowers.or(&keeps)?, &progress)?;
        }
        Ok(progress)
    }
}

/// `states`, simplified where that helps.
fn smaller(states: &Set, care: &Set) -> Result<Set, Interrupted> {
    let simplified = states.simplify(care)?;
    Ok(if simplified.size() <= states.size() { simplified } else { states.clone() })
}

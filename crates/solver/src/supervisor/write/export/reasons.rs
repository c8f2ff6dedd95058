//! When each event is disabled, and why.

use omegasup_model::{Expr, Model};
use omegasup_symbolic_ops::{Interrupted, Set};

use super::ExportError;
use super::cases::{Cases, Group};
use super::plant::Plant;
use super::shorten::Shortener;
use super::workshop::Workshop;
use crate::steps::Game;
use crate::supervisor::rule::Clause;
use crate::supervisor::write::wording::{Demand, Phrase};
use crate::{Marking, Mode, steps};

/// A formula whose text is longer than about this is not given.
const LONGEST: u64 = 4000;

/// States in which a supervisor disables an event that the guards and conditions of the plant and of
/// the specifications would allow.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Restriction {
    /// The event.
    pub event: String,
    /// Why it is disabled.
    pub reason: Reason,
    /// It applies while the supervisor heads for one of these goals; always, if there are none.
    pub goals: Vec<String>,
    /// The states, among those that the closed loop can reach and that no earlier restriction of the
    /// event takes. `None` if no short formula over the model's state was found.
    pub when: Option<Expr>,
    /// The automata and variables that `when` reads, as far as that is known.
    pub reads: Vec<String>,
}

/// Why a supervisor disables an event.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Reason {
    /// It would put a value out of its range.
    Range,
    /// After it, the plant could reach a forbidden state by itself.
    Safety,
    /// After it, no safe supervisor could keep a marker state reachable.
    Blocking,
    /// After it, no supervisor could meet every goal.
    Liveness,
    /// It could postpone a goal for ever.
    Postpones,
    /// A director follows the minimal behaviour, which it leaves.
    LeavesMinimal,
    /// A director rests.
    Rests,
    /// A director gives another command.
    NotChosen,
}

pub(super) fn restrictions(
    shop: &mut Workshop<'_>,
    model: &Model,
    plant: &Plant,
    marking: Marking,
) -> Result<Vec<Restriction>, ExportError> {
    let mut shortener = Shortener::new(shop, plant)?;
    let (mut found, mut fates) = (Vec::new(), None);
    let events = shortener.shop.program.steps.len();
    for at in (0..events)
        .filter(|&at| shortener.shop.supervisor.events[at].controllable)
        .collect::<Vec<_>>()
    {
        let shop = &mut *shortener.shop;
        let mut asked = plant.enabled[shop.events[at]].and(&shortener.situations.reachable)?;
        let stays = shop.stays(at, &asked)?;
        if stays != asked {
            let fates = match &mut fates {
                Some(fates) => fates,
                unknown => unknown.insert(fates_of_states(shop, model, marking)?),
            };
            for (reason, fine) in fates.iter() {
                let passes =
                    shop.relation_of(shop.events[at])?.preimage(fine, &asked)?.or(&stays)?;
                if passes != asked {
                    let fails = Demand { on: asked.minus(&passes)?, off: passes.clone() };
                    let fails =
                        shop.within_share(events - at, |shop| shop.shortest(&fails, None))?;
                    let guard = fails.map(|fails| shop.program.phrases.not(fails.phrase));
                    found.extend(restriction(shop, at, *reason, Vec::new(), guard));
                }
                asked = passes;
            }
        }
        shortener.add_further(at, &stays, events - at, &mut found)?;
    }
    Ok(found)
}

/// Ever smaller sets around the solution, each with the reason for which a step must not miss it.
fn fates_of_states(
    shop: &Workshop<'_>,
    model: &Model,
    marking: Marking,
) -> Result<Vec<(Reason, Set)>, ExportError> {
    let mut options = omegasup_encoding::Options::default();
    options.marking = marking;
    let monitor = shop.effort.monitor();
    let encoding =
        omegasup_encoding::Encoding::in_layout(model, &shop.supervisor.layout, &options, monitor)?;
    let game = Game::new(model, &encoding, monitor)?;
    let safe = steps::safe_states(&game)?;
    let entered = game.uncontrollable.image(&safe, &game.arena.constant(true))?;
    let controllable = steps::sup_controllable(&game, &safe, &safe.or(&entered)?)?;
    let mut fates = vec![
        (Reason::Range, shop.arena.constant(true)),
        (Reason::Safety, shop.arena.import(&controllable.to_bdd())?),
    ];
    let last = match shop.supervisor.mode {
        Mode::Nonblocking | Mode::Safety => Reason::Blocking,
        _ => {
            let nonblocking =
                steps::sup_controllable_nonblocking(&game, game.reachable(&controllable)?)?;
            fates.push((Reason::Blocking, shop.arena.import(&nonblocking.to_bdd())?));
            Reason::Liveness
        }
    };
    fates.push((last, shop.winning.clone()));
    Ok(fates)
}

/// The restriction that a guard makes, if any.
fn restriction(
    shop: &mut Workshop<'_>,
    event: usize,
    reason: Reason,
    goals: Vec<String>,
    guard: Option<Phrase>,
) -> Option<Restriction> {
    let phrases = &mut shop.program.phrases;
    let reads = phrases.reads(guard);
    let is_short = |&guard: &Phrase| {
        phrases.length(guard) <= LONGEST && reads.iter().all(|&slot| shop.bindings[slot].is_some())
    };
    let when = guard.filter(is_short).map(|guard| phrases.not(guard));
    (guard != Some(Phrase::TRUE)).then(|| Restriction {
        event: shop.supervisor.events[event].name.clone(),
        reason,
        goals,
        when: when.map(|when| phrases.in_full(when, &shop.bindings)),
        reads: reads.iter().map(|&slot| phrases.slots[slot].name.clone()).collect(),
    })
}

impl Shortener<'_, '_> {
    /// Adds what the clauses after the first disable, once patience has run out.
    fn add_further(
        &mut self,
        event: usize,
        stays: &Set,
        events_left: usize,
        found: &mut Vec<Restriction>,
    ) -> Result<(), Interrupted> {
        let mut given = Phrase::TRUE;
        for (clause, phrase) in self.shop.program.steps[event].clauses.clone().into_iter().skip(1) {
            let (situations, program) = (&mut self.situations, &mut self.shop.program);
            let (reason, mut asked) = (reason_of(clause), given);
            if reason == Reason::Postpones {
                let met = if program.heading.is_none() { program.met } else { Phrase::FALSE };
                let excused = program.phrases.any([met, self.following]);
                let parts = [given, program.phrases.denial(excused)];
                asked = program.phrases.all(parts);
            }
            given = program.phrases.all([given, phrase]);
            if phrase == Phrase::TRUE {
                continue;
            }
            let following = self.following;
            let groups = self.shop.within_share(events_left, |shop| {
                let mut cases =
                    Cases { shop, situations, phrase, following, care: stays, preferred: None };
                let demands = cases.demands(asked)?;
                cases.groups(&demands)
            })?;
            let Some(groups) = groups else {
                found.extend(restriction(self.shop, event, reason, Vec::new(), None));
                continue;
            };
            for Group { situations, worded } in groups {
                let mut goals = Vec::from_iter(situations.into_iter().map(|at| self.goal_name(at)));
                goals.dedup();
                goals.retain(|_| self.situations.slot.is_some() || reason == Reason::Postpones);
                found.extend(restriction(self.shop, event, reason, goals, Some(worded.phrase)));
            }
        }
        Ok(())
    }

    fn goal_name(&self, at: usize) -> String {
        let supervisor = self.shop.supervisor;
        let goal = if self.shop.program.heading.is_some() {
            Some(at)
        } else {
            supervisor.phases.get(at).copied()
        };
        goal.and_then(|goal| supervisor.goals.get(goal))
            .map_or("(none)".into(), |goal| goal.name.clone())
    }
}

fn reason_of(clause: Option<Clause>) -> Reason {
    match clause {
        Some(Clause::Winning) => Reason::Liveness,
        Some(Clause::Minimal) => Reason::LeavesMinimal,
        Some(Clause::Progress) => Reason::Postpones,
        Some(Clause::Awake) => Reason::Rests,
        None => Reason::NotChosen,
    }
}

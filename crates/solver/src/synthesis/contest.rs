//! Which variable order a problem is solved in: the race of classical synthesis, and the new start
//! of the later steps whenever they find a far better order.

use omegasup_encoding::{Encoding, rival_orders};
use omegasup_model::Model;
use omegasup_symbolic_ops::{Arena, Bdd, Interrupted, Monitor};

use crate::race::{Lane, race};
use crate::steps::{self, Classical, Explore, Game, Lost, Narrowing};
use crate::{Error, Options};

/// One way of classical synthesis.
#[derive(Clone, Copy)]
struct Racer {
    /// Which of the rival orders it starts from, if not from the default.
    rival: Option<usize>,
    explore: Explore,
    sifts: bool,
    /// The kernel steps that it starts behind.
    handicap: u64,
}

/// Sifting seeks small diagrams and not short searches, so the first guesses get a run without it.
const COUNTING: [Racer; 4] = [
    Racer { rival: None, explore: Explore::AfterSafety, sifts: false, handicap: 0 },
    Racer { rival: Some(0), explore: Explore::Early, sifts: false, handicap: 1 << 20 },
    Racer { rival: None, explore: Explore::AfterSafety, sifts: true, handicap: 6 << 20 },
    Racer { rival: Some(1), explore: Explore::Last, sifts: true, handicap: 1 << 24 },
];
/// Even without a count, the reachable states are sometimes the shorter way.
const NOT_COUNTING: [Racer; 4] = [
    Racer { rival: None, explore: Explore::Last, sifts: true, handicap: 0 },
    Racer { rival: None, explore: Explore::AfterSafety, sifts: false, handicap: 1 << 19 },
    Racer { rival: Some(0), explore: Explore::Early, sifts: false, handicap: 1 << 20 },
    Racer { rival: Some(1), explore: Explore::AfterSafety, sifts: true, handicap: 1 << 23 },
];
/// The racers count before they know the supervisor. So that a user can be told if only the count
/// is slow, a scout looks for the supervisor alone. It has few steps, and never wins.
const SCOUT: Racer = Racer { rival: None, explore: Explore::Last, sifts: false, handicap: 1 << 22 };
const STEPS_OF_THE_SCOUT: u64 = 1 << 21;
/// Rivals start this much later for each edge of the model, since no order saves that work.
const STEPS_PER_EDGE: u64 = 64;

/// A problem, and the steps that follow its classical synthesis.
pub(crate) struct Contest<'a, F> {
    pub model: &'a Model,
    pub options: &'a Options,
    pub narrowing: Narrowing,
    /// It may be stopped and called again, and always has an arena with ascending bits.
    pub complete: F,
}

enum Progress<T> {
    Done(T),
    /// The classical solution, in an encoding for which there is no game yet.
    Classical(Box<Encoding>, Result<Classical<Bdd>, Lost>),
}

impl<T: Send, F> Contest<'_, F>
where
    F: Fn(&Game<'_>, Result<Classical, Lost>) -> Result<T, Error> + Sync,
{
    pub fn run(&self, monitor: &Monitor) -> Result<T, Error> {
        monitor.begin("encoding");
        let counts = matches!(self.narrowing, Narrowing::Always | Narrowing::ForTheCount);
        let racers = if counts { &COUNTING[..] } else { &NOT_COUNTING };
        let edges: usize = self.model.automata.iter().map(|automaton| automaton.edges.len()).sum();
        let unavoidable = STEPS_PER_EDGE * edges as u64;
        let behind = |racer: &Racer| racer.handicap + u64::from(racer.handicap > 0) * unavoidable;
        let scout = (self.narrowing == Narrowing::ForTheCount).then_some(&SCOUT);
        let handicaps = Vec::from_iter(racers.iter().chain(scout).map(behind));
        let mut progress = race(&handicaps, monitor, |lane| match racers.get(lane.number()) {
            Some(&racer) => self.race(racer, lane),
            None => {
                // A fault in the model is for the racers to report.
                let _ = self.scout(lane);
                Err(Interrupted::Cancelled.into())
            }
        })?;
        let mut starts = 0;
        loop {
            let (encoding, classical) = match progress {
                Progress::Done(completed) => {
                    monitor.end();
                    return Ok(completed);
                }
                Progress::Classical(encoding, classical) => (encoding, classical),
            };
            let game = Game::new(self.model, &encoding, monitor)?;
            let classical = moved(classical, |it| game.arena.import(&it))?;
            progress = self.go_on(&game, classical, starts)?;
            starts += 1;
        }
    }

    fn race(&self, racer: Racer, lane: &Lane) -> Result<Progress<T>, Error> {
        let encoding = self.encode(racer, lane.monitor())?;
        let game = Game::new(self.model, &encoding, lane.monitor())?;
        let classical = self.classical(racer, &game, self.narrowing)?;
        lane.finish()?;
        // The first racer is on the caller's thread, and can go on in its own arena.
        if lane.number() == 0 && !game.arena.is_reordered() {
            self.go_on(&game, classical, 0)
        } else {
            self.hand_over(&game, &game.arena, classical)
        }
    }

    fn scout(&self, lane: &Lane) -> Result<(), Error> {
        let monitor = lane.monitor().within_steps(STEPS_OF_THE_SCOUT);
        let encoding = self.encode(SCOUT, &monitor)?;
        let game = Game::new(self.model, &encoding, &monitor)?;
        if self.classical(SCOUT, &game, Narrowing::Never)?.is_ok() {
            lane.give_notice(Narrowing::notice_after_classical(self.options.mode));
        }
        Ok(())
    }

    fn encode(&self, racer: Racer, monitor: &Monitor) -> Result<Encoding, Error> {
        let mut options = self.options.encoding();
        if let Some(rival) = racer.rival.filter(|_| options.order.is_empty()) {
            options.order.clone_from(&rival_orders(self.model)?[rival]);
            options.order_is_guess = true;
        }
        Ok(Encoding::new(self.model, &options, monitor)?)
    }

    fn classical(
        &self,
        racer: Racer,
        game: &Game<'_>,
        narrowing: Narrowing,
    ) -> Result<Result<Classical, Lost>, Error> {
        if racer.sifts {
            game.encoding.allow_reordering(&game.arena);
        }
        game.arena.with_stack(|| {
            game.arena.begin("safety");
            let safe = steps::safe_states(game)?;
            steps::refuse_nondeterminism(game, &safe)?;
            Ok(steps::classical(game, safe, racer.explore, narrowing, self.options.mode)?)
        })
    }

    fn go_on(
        &self,
        game: &Game<'_>,
        classical: Result<Classical, Lost>,
        earlier_starts: u32,
    ) -> Result<Progress<T>, Error> {
        game.seek_order(earlier_starts);
        let completed = game.arena.with_stack(|| (self.complete)(game, classical.clone()));
        if let Some(order) = game.restart.order.take() {
            let arena = Arena::with_order(&order, game.arena.monitor());
            self.hand_over(game, &arena, moved(classical, |it| arena.import(&it.to_bdd()))?)
        } else if game.arena.is_reordered() {
            self.hand_over(game, &game.arena, classical)
        } else {
            completed.map(Progress::Done)
        }
    }

    /// The classical solution in the order that its arena has come to.
    fn hand_over(
        &self,
        game: &Game<'_>,
        arena: &Arena,
        classical: Result<Classical, Lost>,
    ) -> Result<Progress<T>, Error> {
        let encoding = if arena.is_reordered() {
            let (order, options) = (arena.adopt_order(), self.options.encoding());
            game.encoding.reordered(self.model, &order, &options, arena.monitor())?
        } else {
            game.encoding.clone()
        };
        Ok(Progress::Classical(encoding.into(), moved(classical, |it| Ok(it.to_bdd()))?))
    }
}

/// A classical solution with its states in another form.
fn moved<A, B>(
    classical: Result<Classical<A>, Lost>,
    convert: impl FnOnce(A) -> Result<B, Interrupted>,
) -> Result<Result<Classical<B>, Lost>, Interrupted> {
    Ok(match classical {
        Ok(Classical { states, is_reachable }) => {
            Ok(Classical { states: convert(states)?, is_reachable })
        }
        Err(lost) => Err(lost),
    })
}

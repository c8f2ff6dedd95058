//! Several ways to one result, raced on a clock of kernel steps.
//!
//! No measure of a model tells which variable order or strategy suits it, and the wrong one can
//! cost a factor of thousands. So several run side by side, and the one that needs the fewest steps
//! wins. Steps, unlike time, are the same in every run, so the winner does not depend on the number
//! of threads or on the machine's load.

use std::sync::{Arc, Condvar, Mutex, MutexGuard, PoisonError};

use omegasup_symbolic_ops::{Interrupted, Monitor};

use crate::Error;

/// Racers that share a thread take turns of this many steps, which keeps their caches warm.
const TURN: u64 = 1 << 18;
/// Reserved for each rival; only what is used takes memory.
const RIVAL_STACK: usize = 64 << 20;

/// One racer's place in a race.
pub(crate) struct Lane {
    number: usize,
    track: Arc<Track>,
    monitor: Monitor,
}

struct Track {
    standings: Mutex<Standings>,
    changed: Condvar,
    threads: usize,
}

struct Standings {
    /// Each racer's clock: its handicap and its steps.
    clocks: Vec<u64>,
    states: Vec<State>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum State {
    Waiting,
    Running,
    Finished,
    /// Beaten, or stopped by a limit.
    Out,
}

/// Calls `run` for each racer that gets to start, and returns the winner's result. A racer starts
/// when the others' clocks have reached its handicap, so a quick problem never sees a second one.
///
/// The first racer runs on the caller's thread. The others must not use rayon, whose threads may
/// all be waiting for them.
pub(crate) fn race<T: Send>(
    handicaps: &[u64],
    monitor: &Monitor,
    run: impl Fn(&Lane) -> Result<T, Error> + Sync,
) -> Result<T, Error> {
    let mut clocks = handicaps.to_vec();
    if let Some(favourite) = monitor.forced().racer {
        clocks.rotate_right(favourite % handicaps.len());
    }
    let standings = Standings { clocks, states: vec![State::Waiting; handicaps.len()] };
    let threads = rayon::current_num_threads();
    let track =
        Arc::new(Track { standings: Mutex::new(standings), changed: Condvar::new(), threads });
    let racer = |number| Lane::new(number, &track, monitor).run(&run);
    let results: Vec<_> = std::thread::scope(|scope| {
        // Racers wait for each other, so they are not rayon's tasks, which must not block.
        let spawn = |number| {
            let thread = std::thread::Builder::new().stack_size(RIVAL_STACK);
            thread.spawn_scoped(scope, move || racer(number)).map_err(|_| track.retire(number)).ok()
        };
        let rivals: Vec<_> = (1..handicaps.len()).filter_map(spawn).collect();
        let first = racer(0);
        let join = |rival: std::thread::ScopedJoinHandle<'_, _>| {
            rival.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))
        };
        [first].into_iter().chain(rivals.into_iter().map(join)).collect()
    });
    // Without a winner, every racer that started was stopped by a limit.
    let winner = results.into_iter().min_by_key(|(won, _)| !won);
    winner.map_or(Err(Interrupted::Cancelled.into()), |(_, result)| result)
}

impl Lane {
    fn new(number: usize, track: &Arc<Track>, monitor: &Monitor) -> Self {
        let pacing = Arc::clone(track);
        let monitor = if number == 0 { monitor.clone() } else { monitor.in_background() };
        let monitor = monitor.paced(move |steps| pacing.advance(number, steps));
        Self { number, track: Arc::clone(track), monitor }
    }

    /// Its position among the handicaps.
    pub fn number(&self) -> usize {
        self.number
    }

    /// The monitor for all its arenas.
    pub fn monitor(&self) -> &Monitor {
        &self.monitor
    }

    /// Gives a notice that holds until the race is decided.
    pub fn give_notice(&self, notice: &'static str) {
        let standings = self.track.lock();
        if !standings.states.contains(&State::Finished) {
            self.monitor.give_notice(Some(notice));
        }
    }

    /// Crosses the finishing line and waits for the verdict. Only the winner goes on.
    pub fn finish(&self) -> Result<(), Interrupted> {
        let mut standings = self.track.lock();
        if standings.states[self.number] != State::Out {
            standings.states[self.number] = State::Finished;
            self.monitor.give_notice(None);
            self.track.changed.notify_all();
        }
        let undecided =
            |it: &mut Standings| !it.is_beaten(self.number) && it.ahead_of(self.number) > 0;
        let standings = self.track.wait_while(standings, undecided);
        if standings.is_beaten(self.number) { Err(Interrupted::Cancelled) } else { Ok(()) }
    }

    /// Whether it won, and its result.
    fn run<T>(self, run: impl Fn(&Self) -> Result<T, Error>) -> (bool, Result<T, Error>) {
        if !self.track.start(self.number) {
            return (false, Err(Interrupted::Cancelled.into()));
        }
        let result = self.monitor.check().map_err(Error::from).and_then(|()| run(&self));
        let crossed = self.track.lock().states[self.number] == State::Finished;
        // A fault in the model is an answer too, but a limit only puts this racer out.
        let answered = crossed || !matches!(result, Err(Error::Interrupted(_)));
        (answered && self.finish().is_ok(), result)
    }
}

/// Also after a panic, nobody waits for a racer that has gone.
impl Drop for Lane {
    fn drop(&mut self) {
        self.track.retire(self.number);
    }
}

impl Track {
    fn lock(&self) -> MutexGuard<'_, Standings> {
        self.standings.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn wait_while<'a>(
        &self,
        standings: MutexGuard<'a, Standings>,
        condition: impl FnMut(&mut Standings) -> bool,
    ) -> MutexGuard<'a, Standings> {
        self.changed.wait_while(standings, condition).unwrap_or_else(PoisonError::into_inner)
    }

    /// Waits until a racer may start. Returns false if it is beaten before.
    fn start(&self, number: usize) -> bool {
        let early = |it: &mut Standings| !it.is_beaten(number) && it.ahead_of(number) > 0;
        let mut standings = self.wait_while(self.lock(), early);
        standings.states[number] = State::Running;
        !standings.is_beaten(number)
    }

    /// Moves a racer's clock on, and waits for its turn. Returns false once it is beaten.
    fn advance(&self, number: usize, steps: u64) -> bool {
        let mut standings = self.lock();
        if standings.states[number] == State::Finished {
            return true;
        }
        standings.clocks[number] += steps;
        if standings.clocks[number] % TURN < steps {
            self.changed.notify_all();
            let resting =
                |it: &mut Standings| !it.is_beaten(number) && it.ahead_of(number) >= self.threads;
            standings = self.wait_while(standings, resting);
        }
        let beaten = standings.is_beaten(number);
        if standings.states.contains(&State::Finished) {
            self.changed.notify_all();
        }
        !beaten
    }

    fn retire(&self, number: usize) {
        let state = &mut self.lock().states[number];
        if *state != State::Finished {
            *state = State::Out;
        }
        self.changed.notify_all();
    }
}

impl Standings {
    /// A lower place is better.
    fn place(&self, number: usize) -> (u64, usize) {
        (self.clocks[number], number)
    }

    fn racing(&self) -> impl Iterator<Item = usize> {
        (0..self.states.len())
            .filter(|&it| matches!(self.states[it], State::Waiting | State::Running))
    }

    /// How many that still race have a better place.
    fn ahead_of(&self, number: usize) -> usize {
        self.racing().filter(|&other| self.place(other) < self.place(number)).count()
    }

    fn is_beaten(&self, number: usize) -> bool {
        let finished = (0..self.states.len()).filter(|&it| self.states[it] == State::Finished);
        self.states[number] == State::Out
            || finished.into_iter().any(|other| self.place(other) < self.place(number))
    }
}

#[cfg(test)]
mod tests {
    use omegasup_symbolic_ops::Arena;

    use super::*;

    /// The winner among racers that each need so many kernel calls; `None` is one that gives up.
    fn winner(threads: usize, needs: [Option<u64>; 3]) -> Result<usize, Error> {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
        pool.install(|| {
            race(&[0, TURN, 4 * TURN], &Monitor::default(), |lane| {
                let nothing = Arena::new(1, lane.monitor()).constant(false);
                for _ in 0..needs[lane.number()].ok_or(Interrupted::Memory)? {
                    nothing.not()?;
                }
                lane.finish()?;
                Ok(lane.number())
            })
        })
    }

    #[test]
    fn the_fewest_steps_win_on_any_number_of_threads() {
        const NEVER: Option<u64> = Some(u64::MAX);
        for threads in 1..=3 {
            assert_eq!(winner(threads, [Some(10), Some(0), Some(0)]), Ok(0));
            assert_eq!(winner(threads, [Some(2 * TURN), Some(TURN + 9000), NEVER]), Ok(0));
            assert_eq!(winner(threads, [Some(2 * TURN), Some(TURN - 9000), NEVER]), Ok(1));
            assert_eq!(winner(threads, [NEVER, NEVER, Some(10)]), Ok(2));
            assert_eq!(winner(threads, [None, Some(10), NEVER]), Ok(1));
            assert_eq!(winner(threads, [None; 3]), Err(Interrupted::Memory.into()));
        }
    }
}

//! Limits, progress and statistics of a computation.

use std::sync::atomic::{AtomicBool, AtomicU64, Ordering::Relaxed};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

/// Why a computation stopped early.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Interrupted {
    /// [`Limits::time`] has passed.
    #[error("the time limit was reached")]
    Time,
    /// The diagrams would outgrow [`Limits::memory`], or the 2^28 nodes that an arena can number.
    #[error("the memory limit was reached")]
    Memory,
    /// [`Monitor::cancel`] was called.
    #[error("the computation was cancelled")]
    Cancelled,
}

/// What a computation may use. By default there is no limit.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Limits {
    /// The time from the monitor's creation.
    pub time: Option<Duration>,
    /// The bytes that all arenas hold together.
    pub memory: Option<u64>,
}

/// A stretch of a computation.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Phase {
    /// What it does.
    pub name: &'static str,
    /// How long it took, or has taken so far.
    pub time: Duration,
    /// How many rounds its fixpoints made, not counting those inside saturation.
    pub iterations: u64,
    /// The most nodes that one arena held, garbage included.
    pub peak_nodes: u64,
    /// How many recursive steps the kernels made: a measure of work that no noise disturbs.
    pub steps: u64,
}

/// Enforces [`Limits`] and records [`Phase`]s. Clones share their state, so another thread can
/// watch a computation or cancel it.
#[derive(Clone, Debug)]
pub struct Monitor(Arc<Shared>);

#[derive(Debug)]
struct Shared {
    limits: Limits,
    start: Instant,
    cancelled: AtomicBool,
    bytes: AtomicU64,
    iterations: AtomicU64,
    peak_nodes: AtomicU64,
    steps: AtomicU64,
    log: Mutex<Log>,
}

#[derive(Debug, Default)]
struct Log {
    finished: Vec<Phase>,
    running: Option<(&'static str, Instant)>,
}

impl Default for Monitor {
    fn default() -> Self {
        Self::new(Limits::default())
    }
}

impl Monitor {
    /// A monitor whose clock starts now.
    pub fn new(limits: Limits) -> Self {
        Self(Arc::new(Shared {
            limits,
            start: Instant::now(),
            cancelled: AtomicBool::new(false),
            bytes: AtomicU64::new(0),
            iterations: AtomicU64::new(0),
            peak_nodes: AtomicU64::new(0),
            steps: AtomicU64::new(0),
            log: Mutex::default(),
        }))
    }

    /// Makes the computation stop with [`Interrupted::Cancelled`], even inside a kernel.
    pub fn cancel(&self) {
        self.0.cancelled.store(true, Relaxed);
    }

    /// Fails if the computation has been cancelled or is out of time.
    pub fn check(&self) -> Result<(), Interrupted> {
        if self.0.cancelled.load(Relaxed) {
            return Err(Interrupted::Cancelled);
        }
        match self.0.limits.time {
            Some(limit) if self.0.start.elapsed() >= limit => Err(Interrupted::Time),
            _ => Ok(()),
        }
    }

    /// Ends the running phase and begins another.
    pub fn begin(&self, name: &'static str) {
        self.end();
        self.log().running = Some((name, Instant::now()));
    }

    /// Ends the running phase.
    pub fn end(&self) {
        let mut log = self.log();
        if let Some(running) = log.running.take() {
            log.finished.push(self.measure(running));
        }
        for counter in [&self.0.iterations, &self.0.peak_nodes, &self.0.steps] {
            counter.store(0, Relaxed);
        }
    }

    /// The phases so far. The last one may still be running.
    pub fn phases(&self) -> Vec<Phase> {
        let log = self.log();
        let running = log.running.map(|running| self.measure(running));
        log.finished.iter().cloned().chain(running).collect()
    }

    /// Counts one round of a fixpoint.
    pub fn count_iteration(&self) {
        self.0.iterations.fetch_add(1, Relaxed);
    }

    pub(crate) fn count_work(&self, steps: u64, nodes: usize) {
        self.0.steps.fetch_add(steps, Relaxed);
        self.0.peak_nodes.fetch_max(nodes as u64, Relaxed);
    }

    /// Changes an arena's share of the memory from `old` bytes to `new`, if the limit allows it.
    pub(crate) fn resize_share(&self, old: u64, new: u64) -> Result<(), Interrupted> {
        let limit = self.0.limits.memory.unwrap_or(u64::MAX);
        let resized =
            |total: u64| Some(total - old + new).filter(|&total| new <= old || total <= limit);
        self.0.bytes.fetch_update(Relaxed, Relaxed, resized).map(drop).or(Err(Interrupted::Memory))
    }

    fn measure(&self, (name, start): (&'static str, Instant)) -> Phase {
        Phase {
            name,
            time: start.elapsed(),
            iterations: self.0.iterations.load(Relaxed),
            peak_nodes: self.0.peak_nodes.load(Relaxed),
            steps: self.0.steps.load(Relaxed),
        }
    }

    fn log(&self) -> MutexGuard<'_, Log> {
        self.0.log.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

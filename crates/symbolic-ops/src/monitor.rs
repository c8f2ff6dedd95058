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
#[derive(Clone)]
pub struct Monitor {
    shared: Arc<Shared>,
    pacers: Vec<Arc<Pacer>>,
    records_phases: bool,
    forced: Forced,
}

/// For tests: what only large problems cause is made to happen on small ones. No part of the API.
#[doc(hidden)]
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Forced {
    /// Arenas collect their garbage at almost every chance.
    pub collections: bool,
    /// Arenas that may reorder do so early and often, and even to a worse order.
    pub reordering: bool,
    /// The goals of a GR(1) specification are shared out among the threads.
    pub shares: bool,
    /// The racer with this number, modulo that of the racers, starts first.
    pub racer: Option<usize>,
}

/// Bytes that count towards the memory limit for as long as this lives.
pub(crate) struct Share {
    shared: Arc<Shared>,
    bytes: u64,
}

type Pacer = dyn Fn(u64) -> bool + Send + Sync;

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
    notice: Option<(&'static str, Instant)>,
}

impl std::fmt::Debug for Monitor {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        self.shared.fmt(out)
    }
}

impl Default for Monitor {
    fn default() -> Self {
        Self::new(Limits::default())
    }
}

impl Monitor {
    /// A monitor whose clock starts now.
    pub fn new(limits: Limits) -> Self {
        let shared = Arc::new(Shared {
            limits,
            start: Instant::now(),
            cancelled: AtomicBool::new(false),
            bytes: AtomicU64::new(0),
            iterations: AtomicU64::new(0),
            peak_nodes: AtomicU64::new(0),
            steps: AtomicU64::new(0),
            log: Mutex::default(),
        });
        Self { shared, pacers: Vec::new(), records_phases: true, forced: Forced::default() }
    }

    /// A clone whose kernels call `go_on` at short intervals, with the steps made since the last
    /// call, and stop with [`Interrupted::Cancelled`] once it returns false. It may block.
    ///
    /// The same operations always make the same calls, so steps can serve as a clock that no noise
    /// disturbs.
    pub fn paced(&self, go_on: impl Fn(u64) -> bool + Send + Sync + 'static) -> Self {
        let mut paced = self.clone();
        paced.pacers.push(Arc::new(go_on));
        paced
    }

    /// A clone whose kernels stop with [`Interrupted::Cancelled`] after about `most` steps together.
    pub fn within_steps(&self, most: u64) -> Self {
        let spent = AtomicU64::new(0);
        self.paced(move |steps| spent.fetch_add(steps, Relaxed) < most)
    }

    /// A clone that begins and ends no phases: its work counts towards the one that is running.
    pub fn in_background(&self) -> Self {
        Self { records_phases: false, ..self.clone() }
    }

    #[doc(hidden)]
    pub fn forcing(&self, forced: Forced) -> Self {
        Self { forced, ..self.clone() }
    }

    #[doc(hidden)]
    pub fn forced(&self) -> Forced {
        self.forced
    }

    /// Makes the computation stop with [`Interrupted::Cancelled`], even inside a kernel.
    pub fn cancel(&self) {
        self.shared.cancelled.store(true, Relaxed);
    }

    /// Fails if the computation has been cancelled or is out of time.
    pub fn check(&self) -> Result<(), Interrupted> {
        if self.shared.cancelled.load(Relaxed) {
            return Err(Interrupted::Cancelled);
        }
        match self.shared.limits.time {
            Some(limit) if self.shared.start.elapsed() >= limit => Err(Interrupted::Time),
            _ => Ok(()),
        }
    }

    /// Ends the running phase and begins another.
    pub fn begin(&self, name: &'static str) {
        if self.records_phases {
            self.end();
            self.log().running = Some((name, Instant::now()));
        }
    }

    /// Ends the running phase.
    pub fn end(&self) {
        if !self.records_phases {
            return;
        }
        let mut log = self.log();
        if let Some(running) = log.running.take() {
            log.finished.push(self.measure(running));
        }
        for counter in [&self.shared.iterations, &self.shared.peak_nodes, &self.shared.steps] {
            counter.store(0, Relaxed);
        }
    }

    /// The phases so far. The last one may still be running.
    pub fn phases(&self) -> Vec<Phase> {
        let log = self.log();
        let running = log.running.map(|running| self.measure(running));
        log.finished.iter().cloned().chain(running).collect()
    }

    /// Tells whoever watches that the work from now on could be left out, and why; or with `None`
    /// that this is over.
    #[doc(hidden)]
    pub fn give_notice(&self, notice: Option<&'static str>) {
        let mut log = self.log();
        if log.notice.map(|(text, _)| text) != notice {
            log.notice = notice.map(|text| (text, Instant::now()));
        }
    }

    /// The [notice](Self::give_notice) that holds now, with its age.
    #[doc(hidden)]
    pub fn notice(&self) -> Option<(&'static str, Duration)> {
        self.log().notice.map(|(text, since)| (text, since.elapsed()))
    }

    /// Counts one round of a fixpoint.
    pub fn count_iteration(&self) {
        self.shared.iterations.fetch_add(1, Relaxed);
    }

    pub(crate) fn pace(&self, steps: u64) -> Result<(), Interrupted> {
        self.pacers.iter().all(|go_on| go_on(steps)).then_some(()).ok_or(Interrupted::Cancelled)
    }

    pub(crate) fn count_work(&self, steps: u64, nodes: usize) {
        self.shared.steps.fetch_add(steps, Relaxed);
        self.shared.peak_nodes.fetch_max(nodes as u64, Relaxed);
    }

    /// A share of the memory, at first empty.
    pub(crate) fn share(&self) -> Share {
        Share { shared: Arc::clone(&self.shared), bytes: 0 }
    }

    fn measure(&self, (name, start): (&'static str, Instant)) -> Phase {
        Phase {
            name,
            time: start.elapsed(),
            iterations: self.shared.iterations.load(Relaxed),
            peak_nodes: self.shared.peak_nodes.load(Relaxed),
            steps: self.shared.steps.load(Relaxed),
        }
    }

    fn log(&self) -> MutexGuard<'_, Log> {
        self.shared.log.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl Share {
    /// Changes its size, if the limit allows it.
    pub fn resize(&mut self, bytes: u64) -> Result<(), Interrupted> {
        let (old, limit) = (self.bytes, self.shared.limits.memory.unwrap_or(u64::MAX));
        let resized =
            |total: u64| Some(total - old + bytes).filter(|&total| bytes <= old || total <= limit);
        let mut total = self.shared.bytes.load(Relaxed);
        loop {
            let new = resized(total).ok_or(Interrupted::Memory)?;
            match self.shared.bytes.compare_exchange_weak(total, new, Relaxed, Relaxed) {
                Ok(_) => break,
                Err(current) => total = current,
            }
        }
        self.bytes = bytes;
        Ok(())
    }
}

impl Drop for Share {
    fn drop(&mut self) {
        self.shared.bytes.fetch_sub(self.bytes, Relaxed);
    }
}

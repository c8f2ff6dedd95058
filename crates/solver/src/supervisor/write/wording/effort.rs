//! Work that is given up after a number of kernel steps. No clock is read, so results repeat.

use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use omegasup_symbolic_ops::{Interrupted, Monitor};

/// Counts the steps of the arenas that report to its monitor.
#[derive(Clone)]
pub(crate) struct Effort {
    monitor: Monitor,
    spent: Arc<AtomicU64>,
    /// Where `spent` ends the attempts that are under way.
    limit: Arc<AtomicU64>,
}

impl Effort {
    pub fn new(monitor: &Monitor) -> Self {
        let (spent, limit) = (Arc::new(AtomicU64::new(0)), Arc::new(AtomicU64::new(u64::MAX)));
        let (counter, end) = (spent.clone(), limit.clone());
        let go_on = move |steps| counter.fetch_add(steps, Relaxed) + steps < end.load(Relaxed);
        Self { monitor: monitor.paced(go_on), spent, limit }
    }

    pub fn monitor(&self) -> &Monitor {
        &self.monitor
    }

    pub fn spent(&self) -> u64 {
        self.spent.load(Relaxed)
    }

    /// Counts work outside the kernels.
    pub fn spend(&self, steps: u64) -> Result<(), Interrupted> {
        let within = self.spent.fetch_add(steps, Relaxed) + steps < self.limit.load(Relaxed);
        if within { self.monitor.check() } else { Err(Interrupted::Cancelled) }
    }

    /// The result of `work`, unless it takes more than `steps`. Attempts nest.
    pub fn attempt<T>(
        &self,
        steps: u64,
        work: impl FnOnce() -> Result<T, Interrupted>,
    ) -> Result<Option<T>, Interrupted> {
        let limit = self.spent().saturating_add(steps);
        let outer = self.limit.fetch_min(limit, Relaxed);
        let outcome = self.spend(0).and_then(|()| work());
        self.limit.store(outer, Relaxed);
        match outcome {
            Err(Interrupted::Cancelled) if self.spent() >= limit.min(outer) => {
                self.monitor.check().map(|()| None)
            }
            other => other.map(Some),
        }
    }
}

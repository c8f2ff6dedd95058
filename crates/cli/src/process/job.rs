//! A computation under limits, and the printing of its answer or its failure.
//!
//! The work runs in the thread pool while the calling thread watches the clock, the memory and the
//! signals. So a limit holds in every phase, even one that never asks the monitor.

use std::num::NonZeroUsize;
use std::ops::Deref;
use std::sync::mpsc::{self, Receiver};
use std::sync::{Arc, OnceLock};
use std::time::Duration;

use indicatif::ProgressBar;
use omegasup_frontend::failure::{Exit, Failure, Limit, Message};
use omegasup_frontend::limits::Limits;
pub use omegasup_frontend::work::Answer;
use omegasup_frontend::work::Work;
use omegasup_frontend::{limits, memory, text, work};
use serde::Serialize;

use super::signals::{self, Caught};
use super::stats::Stats;
use super::{allocator, panics};
use crate::failure;
use crate::output::console;
use crate::output::files::FILES;

const POLL: Duration = Duration::from_millis(20);
const QUIET_START: Duration = Duration::from_secs(1);

/// The flags of every command that computes an answer.
#[derive(clap::Args, Clone, Copy, Debug)]
pub struct Flags {
    /// Print one JSON object, also for an error or a limit
    #[arg(long, help_heading = "Output")]
    pub json: bool,

    /// Give the time, the iterations and the BDD nodes of each phase
    #[arg(long, help_heading = "Output")]
    pub stats: bool,

    /// Give at most this many warnings
    #[arg(long, value_name = "N", default_value_t = 20, help_heading = "Output")]
    pub max_warnings: usize,

    /// Stop when standard input closes
    #[arg(long, hide = true)]
    pub worker: bool,

    #[command(flatten)]
    pub limits: Limits,
}

/// [`Work`] on behalf of a command.
pub struct Job {
    work: Work,
    flags: Flags,
    progress: ProgressBar,
}

impl Deref for Job {
    type Target = Work;

    fn deref(&self) -> &Work {
        &self.work
    }
}

/// Runs `work` and prints what comes of it.
pub fn answer<A: Answer>(
    flags: Flags,
    work: impl FnOnce(&Job) -> Result<A, Failure> + Send + 'static,
) -> Exit {
    let job = Job::new(flags);
    job.conclude(job.run(work))
}

fn start_threads(threads: u16) -> Result<(), Failure> {
    static STARTED: OnceLock<Result<(), rayon::ThreadPoolBuildError>> = OnceLock::new();
    let pool = limits::thread_pool(threads);
    let started = STARTED.get_or_init(|| pool.build_global()).as_ref().copied();
    started.map_err(|cause| {
        console::note(format!("cannot start {threads} threads: {cause}"));
        allocator::note_refusal();
        Failure::Limit(Limit::Memory)
    })
}

impl Job {
    pub fn new(flags: Flags) -> Arc<Self> {
        if flags.worker {
            signals::stop_with_parent();
        }
        let progress = console::progress(None, "{spinner} {elapsed} {wide_msg}");
        let shown = progress.clone();
        let work = Work::new(flags.limits, flags.max_warnings, Arc::clone(&FILES))
            .showing(move |warning| shown.suspend(|| console::note(&warning.rendered)));
        Arc::new(Self { work, flags, progress })
    }

    /// Runs `work` under the limits.
    pub fn run<T: Send + 'static>(
        self: &Arc<Self>,
        work: impl FnOnce(&Self) -> Result<T, Failure> + Send + 'static,
    ) -> Result<T, Failure> {
        let caught = Caught::new();
        start_threads(self.limits.threads.unwrap_or_else(|| limits::default_threads(1)))?;
        let (job, (sender, receiver)) = (Arc::clone(self), mpsc::channel());
        rayon::spawn(move || {
            let _ = sender.send(panics::caught(|| work(&job)));
        });
        let result = self.watch(&receiver);
        self.progress.finish_and_clear();
        drop(caught);
        let value = result?;
        self.write_files()?;
        Ok(value)
    }

    fn watch<T>(&self, result: &Receiver<Result<T, Failure>>) -> Result<T, Failure> {
        let mut told = false;
        loop {
            if let Ok(result) = result.recv_timeout(POLL) {
                return result;
            }
            if let Some(limit) = self.exceeded() {
                self.monitor.cancel();
                return Err(Failure::Limit(limit));
            }
            if self.elapsed() >= QUIET_START && !self.progress.is_hidden() {
                let phase = self.monitor.phases().last().map(work::describe).unwrap_or_default();
                let memory = memory::resident().map(text::bytes).unwrap_or_default();
                self.progress.set_message(format!("{phase}, {memory}"));
                if self.progress.is_finished() {
                    self.progress.reset();
                }
                self.progress.tick();
                let notice = self.monitor.notice().filter(|(_, age)| *age >= QUIET_START);
                if let Some((notice, _)) = notice.filter(|_| !told) {
                    let note = format!("note: {notice}; `synth --no-count` skips that");
                    self.progress.suspend(|| console::note(note));
                    told = true;
                }
            }
        }
    }

    fn exceeded(&self) -> Option<Limit> {
        let Limits { timeout, max_memory, .. } = self.limits;
        if signals::received().is_some() {
            Some(Limit::Interrupt)
        } else if allocator::was_refused() {
            Some(Limit::Memory)
        } else if timeout.is_some_and(|limit| self.elapsed() >= limit) {
            Some(Limit::Time)
        } else {
            let (limit, resident) = max_memory.zip(memory::resident())?;
            (resident > limit).then_some(Limit::Memory)
        }
    }

    /// Prints the answer, or why there is none.
    pub fn conclude(&self, result: Result<impl Answer, Failure>) -> Exit {
        if let (omitted @ 1.., 1..) = (self.omitted_warnings(), self.flags.max_warnings) {
            console::note(format!(
                "and {}; see --max-warnings",
                text::counted(omitted, "more warning")
            ));
        }
        let printed = result.and_then(|answer| answer.exit().after(self.print(&answer)));
        printed.unwrap_or_else(|failure| self.fail(&failure))
    }

    fn print(&self, answer: &impl Answer) -> Result<(), Failure> {
        if self.flags.json {
            return self.print_json(answer);
        }
        let printed = console::print(answer);
        self.note_stats();
        printed
    }

    /// Says why there is no answer.
    pub fn fail(&self, failure: &Failure) -> Exit {
        let phase = self.phase();
        match failure::report(failure, |limit| (self.describe_stop(limit), phase)) {
            // Standard error has the failure already, and the exit status tells of it.
            Some(reported) if self.flags.json => drop(self.print_json(&reported)),
            _ => self.note_stats(),
        }
        failure::exit(failure)
    }

    fn describe_stop(&self, limit: Limit) -> String {
        match limit {
            Limit::Memory if allocator::was_refused() => self.with_progress(memory::REFUSED.into()),
            _ => self.work.describe_stop(limit),
        }
    }

    fn print_json(&self, body: &impl Serialize) -> Result<(), Failure> {
        #[derive(Serialize)]
        struct Json<'a, T> {
            #[serde(flatten)]
            body: &'a T,
            warnings: &'a [Message],
            #[serde(skip_serializing_if = "Option::is_none")]
            omitted_warnings: Option<NonZeroUsize>,
            #[serde(skip_serializing_if = "Option::is_none")]
            stats: Option<Stats>,
        }
        let omitted_warnings = NonZeroUsize::new(self.omitted_warnings());
        console::print_json(&Json {
            body,
            warnings: &self.warnings(),
            omitted_warnings,
            stats: self.stats(),
        })
    }

    fn note_stats(&self) {
        self.stats().into_iter().for_each(console::note);
    }

    fn stats(&self) -> Option<Stats> {
        self.flags.stats.then(|| Stats::measure(&self.monitor, self.elapsed()))
    }
}

//! One problem of a run, from its description to its row.

use std::ffi::OsString;
use std::path::{Component, Path, PathBuf};
use std::time::UNIX_EPOCH;

use omegasup_frontend::failure::Limit;
use omegasup_frontend::limits::Limits;
use sha2::{Digest, Sha256};

use super::forwarded::Forwarded;
use crate::commands::inputs;
use crate::process::worker;
use crate::results::{Expected, FORMAT, Row, Status};

const VERSION: &str = env!("CARGO_PKG_VERSION");

#[derive(Debug)]
pub struct Problem {
    pub name: String,
    pub path: PathBuf,
    pub options: Forwarded,
    pub limits: Limits,
    pub expected: Option<Expected>,
}

impl Problem {
    /// A problem that is named after its path and its options.
    pub fn new(path: &Path, options: Forwarded) -> Self {
        let path: PathBuf = path.components().filter(|part| *part != Component::CurDir).collect();
        let name = [vec![path.display().to_string()], options.texts()].concat().join(" ");
        Self { name, path, options, limits: Limits::default(), expected: None }
    }

    /// What tells a worker the problem, after `flags`.
    pub fn arguments(&self, flags: impl IntoIterator<Item = OsString>) -> Vec<OsString> {
        let path = ["--".into(), self.path.clone().into()];
        flags.into_iter().chain(self.options.arguments()).chain(path).collect()
    }
}

pub struct Task {
    pub problem: Problem,
    hash: String,
    supervisor: Option<PathBuf>,
}

impl Task {
    /// `digest` is that of the problem's files, and `keep` the folder for its supervisor.
    pub fn new(problem: Problem, digest: &str, keep: Option<&Path>) -> Self {
        let options = problem.options.texts();
        let hash =
            inputs::digest_of([digest].into_iter().chain(options.iter().map(String::as_str)));
        let supervisor = keep.map(|folder| folder.join(file_name(&problem.name)));
        Self { problem, hash, supervisor }
    }

    /// The row of an earlier run, if running again would add nothing to it.
    pub fn reuse(&self, row: Row) -> Option<Row> {
        let settled = match row.answer.status {
            Status::Limit if row.answer.limit == Some(Limit::Interrupt) => false,
            Status::Limit => (row.timeout, row.max_memory) == self.given_limits(),
            Status::Solved => self.supervisor.as_ref().is_none_or(|file| {
                file.is_file() && row.supervisor == Some(file.display().to_string())
            }),
            _ => !row.answer.crashed,
        };
        (settled && row.hash == self.hash && row.version == VERSION)
            .then(|| row.expecting(self.problem.expected.clone()))
    }

    fn given_limits(&self) -> (Option<f64>, Option<u64>) {
        let limits = self.problem.limits;
        (limits.timeout.map(|time| time.as_secs_f64()), limits.max_memory)
    }

    /// `None` if the run is asked to stop.
    pub fn solve(&self, defaults: Limits) -> Option<Row> {
        let Self { problem, hash, supervisor } = self;
        if let Some(outdated) = supervisor {
            // Usually there is none; if it cannot be removed, the worker cannot replace it and says so.
            let _ = std::fs::remove_file(outdated);
        }
        let store =
            supervisor.iter().map(|file| ["--out=".as_ref(), file.as_os_str()].join("".as_ref()));
        let worker::Finished { answer, seconds } =
            worker::run("synth", &problem.arguments(store), problem.limits.or(defaults))?;
        let (timeout, max_memory) = self.given_limits();
        let stored = supervisor.as_ref().filter(|_| answer.status == Status::Solved);
        let row = Row {
            format: FORMAT,
            name: problem.name.clone(),
            path: problem.path.display().to_string(),
            options: problem.options.texts(),
            expected: None,
            as_expected: None,
            seconds,
            peak_memory: answer.stats.as_ref().and_then(|stats| stats.peak_memory),
            timeout,
            max_memory,
            supervisor: stored.map(|file| file.display().to_string()),
            finished_at: UNIX_EPOCH.elapsed().map_or(0, |time| time.as_secs()),
            hash: hash.clone(),
            version: VERSION.to_owned(),
            answer,
        };
        Some(row.expecting(problem.expected.clone()))
    }
}

/// The readable end of a row's name, and a hash that keeps similar names apart.
fn file_name(name: &str) -> String {
    let words = name.split(|letter: char| !letter.is_ascii_alphanumeric());
    let readable = words.filter(|word| !word.is_empty()).collect::<Vec<_>>().join("_");
    let hash = format!("{:x}", Sha256::digest(name));
    format!("{}-{}.osup", &readable[readable.len().saturating_sub(80)..], &hash[..10])
}

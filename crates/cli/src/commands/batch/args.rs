//! The flags of a batch, and the share of the machine that they ask for.

use std::num::NonZeroUsize;
use std::path::PathBuf;

use omegasup_frontend::limits::Limits;
use omegasup_frontend::{limits, memory};

use super::forwarded::Forwarded;
use super::shard::Shard;

#[derive(clap::Args, Debug)]
pub struct Args {
    /// Problems, folders to search for problems, and suite files
    #[arg(value_name = "PATH", required = true)]
    pub paths: Vec<PathBuf>,

    /// Write one JSON line for each problem to this file
    #[arg(short, long, value_name = "RESULTS.jsonl")]
    pub out: PathBuf,

    /// Keep the rows of --out that are finished and unchanged, and run the rest
    #[arg(long)]
    pub resume: bool,

    /// Discard the rows that --out holds
    #[arg(long, conflicts_with = "resume")]
    pub overwrite: bool,

    /// Run this many problems at a time, which share the default memory and threads [default: one
    /// for each core]
    #[arg(short, long, value_name = "N")]
    pub jobs: Option<NonZeroUsize>,

    /// Run only part I of N, counted from 1
    #[arg(long, value_name = "I/N", default_value = "1/1")]
    pub shard: Shard,

    /// Store the supervisors in this folder
    #[arg(long, value_name = "FOLDER")]
    pub keep: Option<PathBuf>,

    /// Print the totals as one JSON object
    #[arg(long)]
    pub json: bool,

    /// Taken as `synth` takes it, though every row has its statistics anyway
    #[arg(long, hide = true)]
    pub stats: bool,

    #[command(flatten)]
    pub options: Forwarded,

    #[command(flatten)]
    pub limits: Limits,
}

/// What the workers of one run share.
pub(super) struct Machine {
    pub jobs: usize,
    /// The limits of a problem for which none are given.
    pub defaults: Limits,
}

impl Machine {
    pub(super) fn shared_by(jobs: usize) -> Self {
        let max_memory = memory::default_limit().map(|bytes| bytes / jobs as u64);
        let threads = Some(limits::default_threads(jobs));
        Self { jobs, defaults: Limits { timeout: None, max_memory, threads } }
    }
}

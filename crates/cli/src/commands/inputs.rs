//! `omegasup inputs`, which only `batch` calls: the files that a problem consists of.

use std::collections::HashSet;
use std::fmt;
use std::fs;
use std::path::{Path, PathBuf};

use omegasup::formats::Sources;
use omegasup_frontend::failure::Exit;
use omegasup_frontend::options::Solving;
use omegasup_frontend::problem::ProblemFile;
use omegasup_frontend::text::plain;
use omegasup_frontend::{files, problem};
use serde::{Deserialize, Serialize};
use sha2::{Digest, Sha256};

use crate::process::job::{self, Answer, Flags};

#[derive(clap::Args, Debug)]
pub struct Args {
    #[command(flatten)]
    problem: ProblemFile,
    #[command(flatten)]
    solving: Solving,
    #[command(flatten)]
    flags: Flags,
}

#[derive(Debug, Serialize, Deserialize)]
#[serde(tag = "status", rename = "ok")]
pub struct Survey {
    /// Their canonical paths, the problem's own first.
    pub files: Vec<String>,
    /// A hash of their content, which does not depend on where they are.
    pub digest: String,
}

pub fn run(args: Args) -> Exit {
    job::answer(args.flags, move |_| {
        let mut sources = Sources::default();
        let inputs = args.problem.for_synthesis(&args.solving.roles);
        let broken = inputs.load(&mut sources, &mut Vec::new()).is_err();
        let read = sources.iter().map(|source| source.path.clone());
        let mut files: Vec<_> = inputs.problem.into_iter().chain(read).collect();
        if broken {
            add_quoted_files(&mut files);
        }
        Ok(Survey::of(files))
    })
}

/// Reading stops at the first error, so the other parts of a broken problem have to be guessed:
/// the models whose names its files quote.
fn add_quoted_files(files: &mut Vec<PathBuf>) {
    let (mut pending, mut seen) = (files.clone(), HashSet::new());
    while let Some(file) = pending.pop() {
        if !file.is_file() || !seen.insert(fs::canonicalize(&file).ok()) {
            continue;
        }
        let mut sources = Sources::default();
        let Ok(id) = sources.read(&file, None) else { continue };
        let quoted = sources.get(id).text.split(['"', '\'']).map(Path::new);
        for name in quoted.filter(|name| problem::has_model_extension(name)) {
            files.push(files::folder_of(&file).join(name));
            pending.push(files::folder_of(&file).join(name));
        }
    }
}

impl Survey {
    pub fn of(paths: impl IntoIterator<Item = PathBuf>) -> Self {
        let mut seen = HashSet::new();
        let canonical = paths.into_iter().filter_map(|path| fs::canonicalize(path).ok());
        let paths: Vec<_> =
            canonical.filter(|path| path.is_file() && seen.insert(path.clone())).collect();
        let content = |path: &PathBuf| {
            let mut hasher = Sha256::new();
            let copied =
                fs::File::open(path).and_then(|mut file| std::io::copy(&mut file, &mut hasher));
            copied.map(|_| format!("{:x}", hasher.finalize())).unwrap_or_default()
        };
        Self {
            files: paths.iter().map(|path| path.display().to_string()).collect(),
            digest: digest_of(paths.iter().map(content)),
        }
    }
}

/// The SHA-256 of a list, in hexadecimal.
pub fn digest_of(parts: impl IntoIterator<Item = impl AsRef<[u8]>>) -> String {
    let mut hasher = Sha256::new();
    for part in parts {
        hasher.update((part.as_ref().len() as u64).to_le_bytes());
        hasher.update(part);
    }
    format!("{:x}", hasher.finalize())
}

impl Answer for Survey {}

impl fmt::Display for Survey {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.files.iter().try_for_each(|file| writeln!(out, "{}", plain(file)))
    }
}

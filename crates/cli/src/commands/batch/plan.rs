//! Which problems a run has: those named, those of suites, and those found in folders.

use std::collections::{BTreeMap, HashMap};
use std::path::Path;
use std::time::Duration;

use omegasup_frontend::failure::{Failure, Limit};
use omegasup_frontend::limits::Limits;
use omegasup_frontend::problem::has_model_extension;
use omegasup_frontend::text::plain;
use walkdir::{DirEntry, WalkDir};

use super::args::Machine;
use super::forwarded::Forwarded;
use super::shard::Shard;
use super::suite::SuiteFile;
use super::task::{Problem, Task};
use super::{Args, pool};
use crate::commands::inputs::Survey;
use crate::output::console;
use crate::output::files::FILES;
use crate::process::{signals, worker};

/// A model that takes longer to read is taken to consist of one file. Tight limits of a run must
/// not change which problems it has, so the survey gets at least this much.
const SURVEY_TIME: Duration = Duration::from_secs(10);
const SURVEY_MEMORY: u64 = 1 << 30;

/// A problem, or a file of a folder that may turn out to be only a part of one.
pub struct Candidate {
    problem: Problem,
    found: bool,
    survey: Option<Survey>,
}

/// In the order of their names.
pub fn candidates(args: &Args) -> Result<Vec<Candidate>, Failure> {
    let mut named = BTreeMap::<String, Candidate>::new();
    for path in &args.paths {
        let found = path.metadata().map_err(|cause| Failure::cannot("read", path, cause))?.is_dir();
        let problems = match SuiteFile::open(path) {
            Some(suite) => suite.problems()?,
            None if found => search(path),
            None => vec![Problem::new(path, Forwarded::default())],
        };
        FILES.protect(path)?;
        for mut problem in problems {
            FILES.protect(&problem.path)?;
            problem.options = args.options.then(&problem.options);
            problem.limits = problem.limits.or(args.limits);
            let mut candidate = Candidate { problem, found, survey: None };
            if let Some(twin) = named.remove(&candidate.problem.name) {
                candidate = twin.merge(candidate)?;
            }
            named.insert(candidate.problem.name.clone(), candidate);
        }
    }
    if named.is_empty() {
        return Err(Failure::advising(
            "no problem was found",
            "a suite file is read only when it is named",
        ));
    }
    Ok(named.into_values().collect())
}

fn search(folder: &Path) -> Vec<Problem> {
    let visible = |entry: &DirEntry| {
        entry.depth() == 0 || !entry.file_name().as_encoded_bytes().starts_with(b".")
    };
    let mut problems = Vec::new();
    for entry in WalkDir::new(folder).follow_links(true).into_iter().filter_entry(visible) {
        match entry {
            Ok(entry) if entry.file_type().is_file() && is_model(entry.path()) => {
                problems.push(Problem::new(entry.path(), Forwarded::default()));
            }
            Ok(_) => {}
            Err(cause) => console::note(format!("warning: left out: {}", plain(cause))),
        }
    }
    problems
}

fn is_model(path: &Path) -> bool {
    has_model_extension(path) && SuiteFile::open(path).is_none()
}

/// The tasks of this shard.
pub fn tasks(
    mut candidates: Vec<Candidate>,
    args: &Args,
    machine: &Machine,
) -> Result<Vec<Task>, Failure> {
    survey(candidates.iter_mut().filter(|candidate| candidate.found), machine)?;
    let Shard { index, count } = args.shard;
    let mut chosen: Vec<_> = without_parts(candidates).skip(index - 1).step_by(count).collect();
    survey(chosen.iter_mut().filter(|candidate| !candidate.found), machine)?;
    let surveys = chosen.iter().filter_map(|candidate| candidate.survey.as_ref());
    surveys.flat_map(|survey| &survey.files).try_for_each(|file| FILES.protect(file.as_ref()))?;
    let task = |Candidate { problem, survey, .. }| {
        let survey = survey.unwrap_or_else(|| Survey::of([problem.path.clone()]));
        Task::new(problem, &survey.digest, args.keep.as_deref())
    };
    Ok(chosen.into_iter().map(task).collect())
}

/// Has workers read the candidates, so that no file can harm the run itself.
fn survey<'a>(
    candidates: impl Iterator<Item = &'a mut Candidate>,
    machine: &Machine,
) -> Result<(), Failure> {
    // A pipe gives its content only once.
    let rereadable = candidates.filter(|candidate| candidate.problem.path.is_file());
    let (problems, mut surveys): (Vec<_>, Vec<_>) =
        rereadable.map(|candidate| (&candidate.problem, &mut candidate.survey)).unzip();
    let work = |problem: &&Problem| {
        let given = problem.limits.or(machine.defaults);
        let limits = Limits {
            timeout: given.timeout.map(|time| time.max(SURVEY_TIME)),
            max_memory: given.max_memory.map(|bytes| bytes.max(SURVEY_MEMORY)),
            threads: Some(1),
        };
        let answer = worker::run("inputs", &problem.arguments([]), limits)?.answer;
        serde_json::from_value(answer.rest.into()).ok()
    };
    let name = |problem: &&Problem| problem.name.clone();
    pool::for_each("reading", &problems, machine.jobs, name, work, |index, survey| {
        *surveys[index] = Some(survey);
        Ok(())
    })?;
    signals::received().map_or(Ok(()), |_| Err(Failure::Limit(Limit::Interrupt)))
}

/// Leaves out the found files that another one names. Of files that name each other the first stays.
fn without_parts(candidates: Vec<Candidate>) -> impl Iterator<Item = Candidate> {
    let files: Vec<&[String]> = candidates
        .iter()
        .map(|candidate| candidate.survey.as_ref().map_or(&[][..], |survey| &survey.files))
        .collect();
    let mut named_by = HashMap::<&String, Vec<usize>>::new();
    for (index, files) in files.iter().enumerate() {
        files.iter().skip(1).for_each(|part| named_by.entry(part).or_default().push(index));
    }
    let is_part = |index: usize| {
        let mut wholes =
            files[index].first().and_then(|own| named_by.get(own)).into_iter().flatten();
        wholes.any(|&whole| whole < index || !files[index].contains(&files[whole][0]))
    };
    let parts: Vec<_> = (0..files.len()).map(is_part).collect();
    candidates.into_iter().zip(parts).filter(|(_, part)| !part).map(|(candidate, _)| candidate)
}

impl Candidate {
    /// One candidate for two of the same name, as when a suite lists a file of a folder.
    fn merge(self, other: Self) -> Result<Self, Failure> {
        let (a, b) = (&self.problem, &other.problem);
        let contradict = a.expected.is_some() && b.expected.is_some() && a.expected != b.expected;
        if contradict || a.arguments([]) != b.arguments([]) {
            let message = format!("two different problems are called `{}`", a.name);
            return Err(Failure::advising(message, "give each a `name` of its own in the suite"));
        }
        Ok(if self.found || b.expected.is_some() { other } else { self })
    }
}

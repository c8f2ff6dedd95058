//! Suite files: problems, each with its options and the answer that is expected.

use std::ops::Range;
use std::path::{Path, PathBuf};

use clap::Parser;
use omegasup::formats::{Diagnostic, Source, Sources};
use omegasup::model::{SourceId, Span};
use omegasup_frontend::failure::Failure;
use omegasup_frontend::files;
use omegasup_frontend::limits::Limits;
use serde::Deserialize;
use toml::Spanned;

use super::forwarded::Forwarded;
use super::task::Problem;
use crate::failure;
use crate::results::{Expected, Status};

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Suite {
    options: Option<Spanned<Words>>,
    #[serde(default)]
    problem: Vec<Entry>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Entry {
    path: PathBuf,
    name: Option<String>,
    options: Option<Spanned<Words>>,
    status: Option<Status>,
    reason: Option<Reason>,
    supremal_states: Option<Spanned<Count>>,
}

#[derive(Deserialize)]
#[serde(untagged, expecting = "expected a string or a list of strings")]
enum Words {
    Line(String),
    List(Vec<String>),
}

#[derive(Deserialize)]
#[serde(untagged, expecting = "expected a number, or its digits as a string")]
enum Count {
    Small(u64),
    Large(String),
}

#[derive(Deserialize)]
#[serde(rename_all = "lowercase")]
enum Reason {
    Empty,
    Minimal,
}

#[derive(Parser, Default)]
#[command(no_binary_name = true, disable_help_flag = true, args_override_self = true)]
struct Options {
    #[command(flatten)]
    forwarded: Forwarded,
    #[command(flatten)]
    limits: Limits,
}

pub struct SuiteFile {
    sources: Sources,
    id: SourceId,
}

impl SuiteFile {
    /// The file, if it is meant as a suite, however faulty. A problem file has no tables, no options
    /// and no `path`, and is not empty.
    pub fn open(path: &Path) -> Option<Self> {
        if files::extension(path) != "toml" || !path.is_file() {
            return None;
        }
        let mut sources = Sources::default();
        let id = sources.read(path, None).ok()?;
        let text = &sources.get(id).text;
        let is_of_suite = |(key, value): (&String, &toml::Value)| {
            let items = value.as_array().map_or(std::slice::from_ref(value), Vec::as_slice);
            matches!(key.as_str(), "options" | "path") || items.iter().any(toml::Value::is_table)
        };
        let is_empty = |value: &toml::Value| value.as_array().is_some_and(Vec::is_empty);
        let is_suite = match text.parse::<toml::Table>() {
            Ok(table) => table.values().all(is_empty) || table.iter().any(is_of_suite),
            Err(_) => text.lines().any(|line| line.trim_start().starts_with('[')),
        };
        is_suite.then_some(Self { sources, id })
    }

    pub fn problems(&self) -> Result<Vec<Problem>, Failure> {
        let Source { path, text, .. } = self.sources.get(self.id);
        let suite: Suite = toml::from_str(text)
            .map_err(|cause| self.fault(cause.span().unwrap_or(0..0), cause.message()))?;
        if suite.problem.is_empty() {
            return Err(Failure::advising(
                format!("the suite {} lists no problem", path.display()),
                "each is a line `[[problem]]`, and below it `path = \"FILE\"`",
            ));
        }
        let shared = self.options(suite.options.as_ref())?;
        suite.problem.into_iter().map(|entry| self.problem(entry, &shared)).collect()
    }

    fn problem(&self, entry: Entry, shared: &Options) -> Result<Problem, Failure> {
        let own = self.options(entry.options.as_ref())?;
        let reason = entry.reason.map(|reason| match reason {
            Reason::Empty => "empty".to_owned(),
            Reason::Minimal => "minimal".to_owned(),
        });
        let supremal_states = entry.supremal_states.map(|count| self.digits(&count)).transpose()?;
        let expected = Expected { status: entry.status, reason, supremal_states };
        let options = shared.forwarded.then(&own.forwarded);
        let mut problem = Problem::new(&self.folder().join(entry.path), options);
        problem.name = entry.name.unwrap_or(problem.name);
        problem.limits = own.limits.or(shared.limits);
        problem.expected = Some(expected).filter(|expected| *expected != Expected::default());
        Ok(problem)
    }

    fn options(&self, words: Option<&Spanned<Words>>) -> Result<Options, Failure> {
        let Some(words) = words else { return Ok(Options::default()) };
        let split = match words.get_ref() {
            Words::Line(line) => shlex::split(line),
            Words::List(list) => Some(list.clone()),
        };
        let split = split.ok_or_else(|| self.fault(words.span(), "a quotation is not closed"))?;
        let options = Options::try_parse_from(split)
            .map_err(|cause| self.fault(words.span(), &failure::usage_cause(&cause)))?;
        Ok(Options { forwarded: options.forwarded.relative_to(self.folder()), ..options })
    }

    fn digits(&self, count: &Spanned<Count>) -> Result<String, Failure> {
        match count.get_ref() {
            Count::Small(number) => Ok(number.to_string()),
            Count::Large(digits) => digits
                .parse::<omegasup::BigUint>()
                .map(|number| number.to_string())
                .map_err(|_| self.fault(count.span(), "expected decimal digits")),
        }
    }

    fn folder(&self) -> &Path {
        self.sources.get(self.id).path.parent().unwrap_or(Path::new(""))
    }

    fn fault(&self, range: Range<usize>, message: &str) -> Failure {
        let span = Span { source: self.id, start: range.start as u32, end: range.end as u32 };
        let mut error = Diagnostic::error(message.replace("unknown field", "unknown key")).at(span);
        if message.starts_with("unknown ") {
            // It quotes what was written, and then what could have been.
            let mut quoted = message.split('`').skip(1).step_by(2);
            error = error.suggest(quoted.next().unwrap_or_default(), quoted);
        }
        Failure::at(&error, &self.sources)
    }
}

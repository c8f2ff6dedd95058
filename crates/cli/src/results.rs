//! Result files: one JSON object on a line for each problem.
//! `docs/reference/commands.md` describes the keys.

use std::borrow::Cow;
use std::collections::BTreeMap;
use std::fmt;
use std::path::Path;

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE};
use omegasup_frontend::failure::{Failure, Limit};
use omegasup_frontend::text::counted;
use serde::{Deserialize, Serialize};
use serde_json::{Map, Value};

use crate::process::stats::Stats;

/// Raised when a key changes its meaning or goes, not when one is added.
pub const FORMAT: u32 = 1;

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Row {
    pub format: u32,
    /// Tells the row from the others of its run.
    pub name: String,
    pub path: String,
    pub options: Vec<String>,
    #[serde(flatten)]
    pub answer: Answer,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub expected: Option<Expected>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub as_expected: Option<bool>,
    pub seconds: f64,
    pub peak_memory: Option<u64>,
    pub timeout: Option<f64>,
    pub max_memory: Option<u64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub supervisor: Option<String>,
    /// Seconds since 1970.
    pub finished_at: u64,
    pub hash: String,
    pub version: String,
}

/// What a worker printed.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Answer {
    pub status: Status,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub reason: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub supremal_states: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub limit: Option<Limit>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub message: Option<String>,
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub crashed: bool,
    #[serde(flatten)]
    pub rest: Map<String, Value>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub stats: Option<Stats>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Status {
    Solved,
    Unsolvable,
    Limit,
    Error,
    /// Of a command that decides nothing.
    Ok,
}

/// The answer that a suite expects. What it leaves out may be anything.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Expected {
    #[serde(skip_serializing_if = "Option::is_none")]
    pub status: Option<Status>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub reason: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub supremal_states: Option<String>,
}

impl Answer {
    pub fn without_result(status: Status, limit: Option<Limit>, message: String) -> Self {
        Self {
            status,
            reason: None,
            supremal_states: None,
            limit,
            message: Some(message),
            crashed: false,
            rest: Map::new(),
            stats: None,
        }
    }

    pub fn is_decided(&self) -> bool {
        matches!(self.status, Status::Solved | Status::Unsolvable)
    }

    /// The status, with the kind of limit or error.
    pub fn verdict(&self) -> String {
        match self.limit {
            Some(Limit::Time) => "out of time".to_owned(),
            Some(Limit::Memory) => "out of memory".to_owned(),
            Some(Limit::Interrupt) => "interrupted".to_owned(),
            None if self.crashed => "crashed".to_owned(),
            None => self.status.to_string(),
        }
    }

    /// What the answer says about the problem, in a form that can be compared.
    pub fn essence(&self) -> Expected {
        Expected {
            status: Some(self.status),
            reason: self.reason.clone(),
            supremal_states: self.supremal_states.clone(),
        }
    }
}

impl Expected {
    fn is_met_by(&self, answer: &Answer) -> bool {
        self.status.is_none_or(|status| status == answer.status)
            && (self.reason.is_none() || self.reason == answer.reason)
            && (self.supremal_states.is_none() || self.supremal_states == answer.supremal_states)
    }
}

impl Row {
    pub fn expecting(self, expected: Option<Expected>) -> Self {
        let as_expected = expected.as_ref().map(|expected| expected.is_met_by(&self.answer));
        Self { expected, as_expected, ..self }
    }

    pub fn is_missed(&self) -> bool {
        self.as_expected == Some(false)
    }

    /// What a reader of the table should know beside the status.
    pub fn remark(&self) -> Option<String> {
        let missed = self.expected.as_ref().filter(|_| self.is_missed());
        let missed = missed.map(|expected| format!("expected {expected}"));
        let place = |file: &str| {
            let line = self.answer.rest.get("line")?;
            Some(if file == self.path {
                format!("line {line}: ")
            } else {
                format!("{file}:{line}: ")
            })
        };
        let place = self.answer.rest.get("file").and_then(Value::as_str).and_then(place);
        let message = self.answer.message.as_ref().map(|text| place.unwrap_or_default() + text);
        missed.into_iter().chain(message).reduce(|first, second| format!("{first}; {second}"))
    }
}

impl fmt::Display for Status {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.serialize(out)
    }
}

impl fmt::Display for Expected {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let status = self.status.map(|status| status.to_string());
        let states = self.supremal_states.as_ref().map(|states| counted(states, "state"));
        let parts: Vec<_> = [status, self.reason.clone(), states].into_iter().flatten().collect();
        out.write_str(&parts.join(", "))
    }
}

/// Content as Windows may have saved it: with a byte-order mark, or in UTF-16 as PowerShell does.
fn in_utf8(content: &[u8]) -> Cow<'_, [u8]> {
    let encoding = match content {
        [b'{', 0, b'"' | b' ', 0, ..] => UTF_16LE,
        [0, b'{', ..] => UTF_16BE,
        _ if Encoding::for_bom(content).is_some() => UTF_8,
        _ => return content.into(),
    };
    // A byte-order mark overrules the encoding that is given.
    encoding.decode(content).0.into_owned().into_bytes().into()
}

/// The rows of a file's content, and whether its last line was cut off and left out.
pub fn parse(content: &[u8], path: &Path) -> Result<(Vec<Row>, bool), Failure> {
    #[derive(Deserialize)]
    struct Versioned {
        format: u32,
    }
    let mut rows = Vec::new();
    let content = &*in_utf8(content);
    // An editor may have saved it with carriage returns alone.
    let line_end = if content.contains(&b'\n') { b'\n' } else { b'\r' };
    for (line, number) in content.split_inclusive(|&byte| byte == line_end).zip(1..) {
        if line.trim_ascii().is_empty() {
            continue;
        }
        let fault = |cause| Failure::input(format!("{}:{number}: {cause}", path.display()));
        let row = match serde_json::from_slice(line) {
            Ok(Versioned { format: FORMAT }) => serde_json::from_slice(line),
            Ok(Versioned { format }) => {
                return Err(fault(format!("results of format {format}, but {FORMAT} is known")));
            }
            // A crash of the machine may leave zeros in place of the row.
            Err(cause)
                if !cause.is_data()
                    && matches!(line, [b'{' | 0, ..])
                    && !line.ends_with(&[line_end]) =>
            {
                return Ok((rows, true));
            }
            Err(cause) => Err(cause),
        };
        rows.push(row.map_err(|cause| fault(format!("not a row of results: {cause}")))?);
    }
    Ok((rows, false))
}

/// Such as `9 problems: 7 solved, 2 out of time; 1 of 8 expected answers missed`.
pub fn summary<'a>(rows: impl IntoIterator<Item = &'a Row>) -> String {
    let (mut verdicts, mut expected, mut missed) = (BTreeMap::<_, usize>::new(), 0, 0);
    for row in rows {
        *verdicts.entry((row.answer.status, row.answer.verdict())).or_default() += 1;
        expected += usize::from(row.expected.is_some());
        missed += usize::from(row.is_missed());
    }
    let mut text = counted(verdicts.values().sum::<usize>(), "problem");
    for (index, ((_, verdict), count)) in verdicts.iter().enumerate() {
        text += &format!("{} {count} {verdict}", if index == 0 { ':' } else { ',' });
    }
    match (expected, missed) {
        (0, _) => text,
        (_, 0) => format!("{text}; {} met", counted(expected, "expected answer")),
        _ => format!("{text}; {missed} of {} missed", counted(expected, "expected answer")),
    }
}

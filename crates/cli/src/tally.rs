//! What a simulation keeps of its steps, and how it ends.

use std::fmt;

use omegasup_frontend::style::headline;
use omegasup_frontend::text::counted;
use serde::Serialize;

use crate::output::table::{Cell, Table};

/// What is kept of each step.
#[derive(Clone, Copy)]
pub struct Keep {
    pub listing: bool,
    pub trace: bool,
}

#[derive(Clone, Copy, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Ending {
    Ok,
    Refused,
    Deadlock,
}

/// How often a run has met one goal or assumption.
#[derive(Clone, Copy, Default, Serialize)]
pub struct Count {
    /// The steps that ended in it.
    met: u64,
    /// The most steps in a row that did not.
    longest_wait: u64,
    #[serde(skip)]
    wait: u64,
}

/// Counts with their names.
#[derive(Serialize)]
#[serde(transparent)]
pub struct Tally {
    #[serde(skip)]
    heading: &'static str,
    rows: Vec<Row>,
}

#[derive(Serialize)]
struct Row {
    name: String,
    #[serde(flatten)]
    count: Count,
}

/// Adds a step to the counts.
pub fn count(counts: &mut [Count], met: impl IntoIterator<Item = bool>) {
    for (count, met) in counts.iter_mut().zip(met) {
        count.met += u64::from(met);
        count.wait = if met { 0 } else { count.wait + 1 };
        count.longest_wait = count.longest_wait.max(count.wait);
    }
}

impl Ending {
    /// The headline of a run of so many steps, with the `cause` of an early end.
    pub fn write(
        self,
        out: &mut fmt::Formatter<'_>,
        steps: u64,
        cause: Option<&str>,
    ) -> fmt::Result {
        let steps = counted(steps, "step");
        let early = format!("after {steps}, {}", cause.unwrap_or_default());
        match self {
            Self::Ok => headline(out, true, "simulated", steps),
            Self::Refused => headline(out, false, "refused", early),
            Self::Deadlock => headline(out, false, "deadlock", early),
        }
    }
}

impl Tally {
    pub fn new<'a>(
        heading: &'static str,
        names: impl Iterator<Item = &'a str>,
        counts: &[Count],
    ) -> Self {
        let row = |(name, &count): (&str, _)| Row { name: name.to_owned(), count };
        Self { heading, rows: names.zip(counts).map(row).collect() }
    }
}

impl fmt::Display for Tally {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.rows.is_empty() {
            return Ok(());
        }
        let cells = |Row { name, count }: &Row| {
            [Cell::text(name), Cell::count(count.met), Cell::count(count.longest_wait)]
        };
        let heads = [self.heading, "times met", "longest wait"];
        out.write_str(&Table::new(heads, self.rows.iter().map(cells)).terminal())
    }
}

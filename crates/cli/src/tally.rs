//! How often a run meets its goals and assumptions.

use std::fmt;

use serde::Serialize;

use crate::output::table::{Cell, Table};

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

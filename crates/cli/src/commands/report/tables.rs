//! What the table of one run, and that of two, holds.

use std::collections::BTreeSet;

use omegasup_frontend::text::counted;

use super::runs::{Report, Run};
use crate::output::table::{Cell, Table};
use crate::results::{self, Row};

pub fn single(run: &Run) -> Report {
    let cells = |row: &Row| {
        let met = |met| Cell::Verdict(if met { "met" } else { "MISSED" }.to_owned(), met);
        [
            Cell::text(&row.name),
            status(row),
            states(row),
            Cell::Seconds(row.seconds),
            Cell::optional(row.peak_memory, Cell::Bytes),
            Cell::optional(row.as_expected, met),
            Cell::optional(row.remark(), Cell::Text),
        ]
    };
    let headings = ["problem", "status", "states", "time", "peak memory", "expected", "remark"];
    Report {
        table: Table::new(headings, run.rows.values().map(cells)),
        summary: vec![results::summary(run.rows.values())],
        passes: !run.rows.values().any(Row::is_missed),
    }
}

pub fn comparison(run: &Run, baseline: &Run) -> Report {
    let names: BTreeSet<_> = run.rows.keys().chain(baseline.rows.keys()).collect();
    let pair = |name| Pair { name, new: run.rows.get(name), old: baseline.rows.get(name) };
    let pairs: Vec<_> = names.into_iter().map(pair).collect();
    let disagreements = pairs.iter().filter(|pair| pair.disagrees()).count();
    let mut summary = vec![
        format!("This run: {}", results::summary(run.rows.values())),
        format!("Baseline: {}", results::summary(baseline.rows.values())),
    ];
    let logarithms: Vec<_> = pairs.iter().filter_map(Pair::speedup).map(f64::ln).collect();
    if !logarithms.is_empty() {
        let mean = (logarithms.iter().sum::<f64>() / logarithms.len() as f64).exp();
        let both = counted(logarithms.len(), "problem");
        let differ = counted(disagreements, "different answer");
        summary.push(format!("Both decide {both}: {differ}, speedup {mean:.2}x (geometric mean)"));
    }
    let headings = [
        "problem",
        "status",
        "states",
        "baseline status",
        "time",
        "baseline time",
        "speedup",
        "peak memory",
        "baseline memory",
        "change",
    ];
    Report {
        table: Table::new(headings, pairs.iter().map(Pair::cells)),
        summary,
        passes: disagreements == 0 && !run.rows.values().any(Row::is_missed),
    }
}

fn status(row: &Row) -> Cell {
    let verdict = row.answer.verdict();
    if row.answer.is_decided() { Cell::Text(verdict) } else { Cell::Verdict(verdict, false) }
}

fn states(row: &Row) -> Cell {
    Cell::optional(row.answer.supremal_states.as_ref(), Cell::count)
}

/// One problem in both runs.
struct Pair<'a> {
    name: &'a String,
    new: Option<&'a Row>,
    old: Option<&'a Row>,
}

impl Pair<'_> {
    fn decided(&self) -> Option<(&Row, &Row)> {
        self.new
            .zip(self.old)
            .filter(|(new, old)| new.answer.is_decided() && old.answer.is_decided())
    }

    fn disagrees(&self) -> bool {
        self.decided().is_some_and(|(new, old)| new.answer.essence() != old.answer.essence())
    }

    fn speedup(&self) -> Option<f64> {
        self.decided().map(|(new, old)| old.seconds / new.seconds).filter(|ratio| ratio.is_normal())
    }

    fn change(&self) -> Cell {
        let (new, old) = match (self.new, self.old) {
            (Some(new), Some(old)) => (new, old),
            (Some(_), None) => return Cell::text("only in this run"),
            (None, _) => return Cell::text("only in the baseline"),
        };
        let edited = new.hash != old.hash;
        let bad = |text: String| {
            Cell::Verdict(text + if edited { " (inputs or options differ)" } else { "" }, false)
        };
        match (new.answer.is_decided(), old.answer.is_decided()) {
            _ if self.disagrees() => bad(format!("DIFFERENT: was {}", old.answer.essence())),
            (false, true) => bad("no longer decided".to_owned()),
            (true, false) => Cell::Verdict("newly decided".to_owned(), true),
            _ if edited => Cell::text("inputs or options differ"),
            _ => Cell::Empty,
        }
    }

    fn cells(&self) -> [Cell; 10] {
        let time = |row: &Row| Cell::Seconds(row.seconds);
        let memory = |row: &Row| Cell::optional(row.peak_memory, Cell::Bytes);
        [
            Cell::text(self.name),
            Cell::optional(self.new, status),
            Cell::optional(self.new, states),
            Cell::optional(self.old, status),
            Cell::optional(self.new, time),
            Cell::optional(self.old, time),
            Cell::optional(self.speedup(), Cell::Ratio),
            Cell::optional(self.new, memory),
            Cell::optional(self.old, memory),
            self.change(),
        ]
    }
}

//! Where the time and the memory went.

use std::fmt;
use std::time::Duration;

use omegasup::Monitor;
use omegasup_frontend::{memory, text};
use serde::{Deserialize, Serialize};

use crate::output::table::{Cell, Table};

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Stats {
    pub seconds: f64,
    pub peak_memory: Option<u64>,
    pub peak_nodes: u64,
    pub phases: Vec<Phase>,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Phase {
    pub name: String,
    pub seconds: f64,
    pub iterations: u64,
    pub peak_nodes: u64,
    pub steps: u64,
}

impl Stats {
    pub fn measure(monitor: &Monitor, elapsed: Duration) -> Self {
        // `explain` goes through the same phases many times.
        let mut merged = Vec::<omegasup::Phase>::new();
        for phase in monitor.phases() {
            let Some(sum) = merged.iter_mut().find(|sum| sum.name == phase.name) else {
                merged.push(phase);
                continue;
            };
            sum.time += phase.time;
            sum.iterations += phase.iterations;
            sum.steps += phase.steps;
            sum.peak_nodes = sum.peak_nodes.max(phase.peak_nodes);
        }
        let convert = |phase: omegasup::Phase| Phase {
            name: phase.name.to_owned(),
            seconds: rounded(phase.time),
            iterations: phase.iterations,
            peak_nodes: phase.peak_nodes,
            steps: phase.steps,
        };
        let phases: Vec<_> = merged.into_iter().map(convert).collect();
        Self {
            seconds: rounded(elapsed),
            peak_memory: memory::peak().or_else(memory::resident),
            peak_nodes: phases.iter().map(|phase| phase.peak_nodes).max().unwrap_or(0),
            phases,
        }
    }
}

/// Seconds, to the microsecond.
pub fn rounded(time: Duration) -> f64 {
    time.as_micros() as f64 / 1e6
}

impl fmt::Display for Stats {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let row = |phase: &Phase| {
            [
                Cell::text(&phase.name),
                Cell::Seconds(phase.seconds),
                Cell::count(phase.iterations),
                Cell::count(phase.peak_nodes),
                Cell::count(phase.steps),
            ]
        };
        let headings = ["phase", "time", "iterations", "peak nodes", "kernel steps"];
        let table = Table::new(headings, self.phases.iter().map(row));
        write!(out, "{}{} in all", table.terminal(), text::seconds(self.seconds))?;
        match self.peak_memory {
            Some(peak) => write!(out, ", peak memory {}", text::bytes(peak)),
            None => Ok(()),
        }
    }
}

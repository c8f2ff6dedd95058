//! What `synth` says.

use std::fmt;

use omegasup::model::Model;
use omegasup::synthesis::Lost;
use omegasup::{Failure, Maximality, Mode, Options, Solution, Synthesis};
use serde::Serialize;

use super::guards::{Guards, Locals};
use crate::failure::Exit;
use crate::problem::Size;
use crate::style::{fact, headline};
use crate::text::{counted, plain, states_among};
use crate::verify;
use crate::work::Answer;

#[derive(Serialize)]
pub struct Report {
    #[serde(flatten)]
    outcome: Outcome,
    /// `None` with `--no-count`.
    supremal_states: Option<String>,
    state_space: String,
    #[serde(flatten)]
    size: Size,
    #[serde(skip_serializing_if = "Option::is_none")]
    check: Option<verify::Report>,
    #[serde(skip_serializing_if = "Option::is_none")]
    cuts: Option<Vec<Cut>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub order: Option<Vec<String>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub guards: Option<Guards>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub local_controllers: Option<Locals>,
    #[serde(skip)]
    options: Options,
}

#[derive(Serialize)]
#[serde(tag = "status", rename_all = "lowercase")]
enum Outcome {
    Solved {
        /// Whether maximality was established.
        maximal: bool,
        #[serde(skip_serializing_if = "Option::is_none")]
        supremal_automaton: Option<Automaton>,
        supervisor_nodes: usize,
        #[serde(skip)]
        maximality: Maximality,
    },
    Unsolvable {
        reason: &'static str,
        failed_step: &'static str,
        cause: String,
        nonblocking_solvable: bool,
        #[serde(skip)]
        advice: &'static str,
    },
    /// The supervisor fails its check.
    Error { message: &'static str },
}

#[derive(Serialize)]
struct Automaton {
    states: usize,
    cuts: usize,
}

#[derive(Serialize)]
struct Cut {
    number: usize,
    state: String,
    goal: Option<String>,
    event: String,
}

impl Report {
    pub fn new(model: &Model, options: &Options, synthesis: &Synthesis) -> Self {
        Self {
            outcome: synthesis
                .outcome
                .as_ref()
                .map_or_else(|it| unsolvable(it, options.mode), solved),
            supremal_states: synthesis.count().map(ToString::to_string),
            state_space: synthesis.state_space.to_string(),
            size: Size::of(model),
            check: None,
            cuts: None,
            order: None,
            guards: None,
            local_controllers: None,
            options: options.clone(),
        }
    }

    pub fn add_check(&mut self, check: verify::Report) {
        if !check.holds() {
            self.outcome = Outcome::Error {
                message: "the supervisor fails its check: this is a bug in omegasup",
            };
        }
        self.check = Some(check);
    }

    pub fn list_cuts(&mut self, cuts: Vec<omegasup::supervisor::Cut>) {
        let convert = |cut: omegasup::supervisor::Cut| Cut {
            number: cut.number,
            state: cut.state,
            goal: cut.goal,
            event: cut.event,
        };
        self.cuts = Some(cuts.into_iter().map(convert).collect());
    }

    fn kind(&self) -> String {
        let Options { mode, director, patience, .. } = self.options;
        let guarantee = match mode {
            Mode::Omega => "ω-nonblocking",
            Mode::Goals => "live",
            Mode::Safety => "safe",
            _ => "nonblocking",
        };
        let noun = if director { "director" } else { "supervisor" };
        match patience {
            1.. if mode.is_live() => format!("{guarantee} {noun} with patience {patience}"),
            _ => format!("{guarantee} {noun}"),
        }
    }
}

fn solved(solution: &Solution) -> Outcome {
    let maximality = solution.maximality;
    Outcome::Solved {
        maximal: maximality.is_established(),
        supremal_automaton: match maximality {
            Maximality::Maximal { states, cuts, .. } => Some(Automaton { states, cuts }),
            _ => None,
        },
        supervisor_nodes: solution.supervisor.nodes(),
        maximality,
    }
}

fn unsolvable(failure: &Failure, mode: Mode) -> Outcome {
    let (failed_step, advice) = match failure {
        Failure::Empty(Lost::Initially) => {
            ("initial", "give every automaton an initial location, and check the invariants")
        }
        Failure::Empty(Lost::ToSafety) => (
            "safety",
            "relax a specification or make an event controllable; `omegasup explain` finds which",
        ),
        Failure::Empty(Lost::ToBlocking) => (
            "nonblocking",
            "if nothing is meant to be marked, use --mode safety; `omegasup explain` finds the conflict",
        ),
        Failure::Empty(Lost::ToReachability) => {
            ("reachability", "`omegasup explain` finds the set, and what it conflicts with")
        }
        Failure::Empty(_) if mode == Mode::Goals => (
            "liveness",
            "say what comes in the end with --fair or --assumption; `omegasup explain` finds which",
        ),
        Failure::Empty(_) => (
            "liveness",
            "say what comes in the end with --fair or --assumption, or try --mode goals; `omegasup explain` finds which",
        ),
        _ => (
            "minimal",
            "shrink the minimal behaviour; `omegasup explain` finds what it conflicts with",
        ),
    };
    let reason = if matches!(failure, Failure::Empty(_)) { "empty" } else { "minimal" };
    Outcome::Unsolvable {
        reason,
        failed_step,
        cause: failure.to_string(),
        nonblocking_solvable: failure.nonblocking_supervisor_exists(),
        advice,
    }
}

fn describe(maximality: Maximality) -> String {
    match maximality {
        Maximality::Maximal { states, cuts, .. } => {
            let (cuts, states) = (counted(cuts, "transition"), counted(states, "state"));
            format!("maximal; cuts {cuts} of the supremal automaton ({states})")
        }
        Maximality::NothingCut => "maximal; allows the whole supremal solution".to_owned(),
        Maximality::TooLarge => format!(
            "maximality not established: the supremal automaton has over {}",
            counted(Maximality::MOST_STATES, "state")
        ),
        _ => "maximality not established: it is not sought for a director, under fair events or assumptions, or without the count"
            .to_owned(),
    }
}

impl Answer for Report {
    fn exit(&self) -> Exit {
        Exit::yes_if(matches!(self.outcome, Outcome::Solved { .. }))
    }
}

impl fmt::Display for Report {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.outcome {
            Outcome::Error { message } => headline(out, false, "error", message)?,
            Outcome::Solved { .. } => headline(out, true, "solved", self.kind())?,
            Outcome::Unsolvable { .. } => {
                headline(out, false, "unsolvable", format!("no {} exists", self.kind()))?
            }
        }
        fact(out, "problem", &self.size)?;
        if let Some(states) = self.supremal_states.as_ref().filter(|states| *states != "0") {
            fact(out, "supremal", states_among(states, &self.state_space))?;
        }
        match &self.outcome {
            Outcome::Error { .. } => {}
            Outcome::Solved { maximality, .. } => fact(out, "supervisor", describe(*maximality))?,
            Outcome::Unsolvable { cause, advice, reason, .. } => {
                fact(out, "cause", cause)?;
                if *reason == "minimal" {
                    fact(out, "", "without the minimal behaviour a supervisor exists")?;
                }
                fact(out, "help", advice)?;
            }
        }
        match &self.check {
            Some(check) if check.holds() => fact(out, "check", check.score())?,
            Some(check) => check.fmt(out)?,
            None => {}
        }
        for Cut { number, state, goal, event } in self.cuts.iter().flatten() {
            let why =
                goal.as_ref().map(|goal| format!(", for the goal `{goal}`")).unwrap_or_default();
            fact(out, "cut", format!("{event} at state {number} ({state}){why}"))?;
        }
        self.guards.iter().try_for_each(|guards| guards.fmt(out))?;
        self.local_controllers.iter().try_for_each(|locals| locals.fmt(out))?;
        self.order.iter().try_for_each(|order| fact(out, "order", plain(order.join(","))))
    }
}

//! What `info` says.

use std::fmt;

use omegasup::model::{self, AutomatonId, Domain, Model, Predicate, Role};
use omegasup_frontend::problem::Size;
use omegasup_frontend::style::fact;
use omegasup_frontend::text::{counted, number, plain};
use serde::Serialize;

use crate::output::table::{Cell, Table};
use crate::process::job::Answer;

#[derive(Serialize)]
#[serde(tag = "status", rename = "ok")]
pub struct Report {
    pub state_space: Option<String>,
    pub bits: Option<usize>,
    pub reachable_states: Option<String>,
    automata: Vec<Automaton>,
    variables: Vec<Variable>,
    events: Vec<Event>,
    goals: Vec<String>,
    assumptions: Vec<String>,
    reachable_sets: Vec<String>,
    invariants: usize,
    conditions: usize,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub order: Option<Vec<String>>,
    #[serde(skip)]
    size: Size,
}

#[derive(Serialize)]
struct Automaton {
    name: String,
    roles: Vec<&'static str>,
    locations: usize,
    edges: usize,
    events: usize,
}

#[derive(Serialize)]
struct Variable {
    name: String,
    values: String,
    input: bool,
}

#[derive(Serialize)]
struct Event {
    name: String,
    controllable: bool,
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    fair: bool,
}

impl Report {
    pub fn new(model: &Model) -> Self {
        let names = |sets: &[Predicate]| sets.iter().map(|set| set.name.clone()).collect();
        let event = |event: &model::Event| Event {
            name: event.name.clone(),
            controllable: event.controllable,
            fair: event.fair,
        };
        Self {
            state_space: None,
            bits: None,
            reachable_states: None,
            automata: automata(model),
            variables: variables(model),
            events: model.events.iter().map(event).collect(),
            goals: names(&model.goals),
            assumptions: names(&model.assumptions),
            reachable_sets: names(&model.reachable),
            invariants: model.invariants.len(),
            conditions: model.conditions.len(),
            order: None,
            size: Size::of(model),
        }
    }

    fn write_facts(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(out, "{}", self.size)?;
        if let (Some(states), Some(bits)) = (&self.state_space, self.bits) {
            fact(
                out,
                "state space",
                format!("{} in {}", counted(states, "state"), counted(bits, "bit")),
            )?;
            let reachable =
                |states: &String| format!("{} by the plant without control", number(states));
            let unknown = || "not counted yet; --reachable takes the time".to_owned();
            fact(out, "reachable", self.reachable_states.as_ref().map_or_else(unknown, reachable))?;
        }
        if self.invariants + self.conditions > 0 {
            let invariants = counted(self.invariants, "state invariant");
            fact(
                out,
                "predicates",
                format!("{invariants}, {}", counted(self.conditions, "event condition")),
            )?;
        }
        self.order.iter().try_for_each(|order| fact(out, "order", order.join(",")))
    }
}

fn automata(model: &Model) -> Vec<Automaton> {
    let describe = |automaton: &model::Automaton| Automaton {
        name: automaton.name.clone(),
        roles: vec![match automaton.role {
            Role::Plant => "plant",
            Role::Spec => "spec",
            Role::Minimal => "minimal",
            Role::Supervisor => "supervisor",
        }],
        locations: automaton.locations.len(),
        edges: automaton.edges.len(),
        events: automaton.alphabet.len(),
    };
    let mut automata: model::Table<AutomatonId, _> = model.automata.map(describe);
    for (sets, role) in [(&model.goals, "live"), (&model.assumptions, "assume")] {
        sets.iter().filter_map(|set| set.owner).for_each(|id| automata[id].roles.push(role));
    }
    automata.iter_mut().for_each(|automaton| automaton.roles.dedup());
    automata.into_iter().collect()
}

fn variables(model: &Model) -> Vec<Variable> {
    let mut variables = model.variables.map(|variable| Variable {
        name: variable.name.clone(),
        values: match variable.domain {
            Domain::Bool => "bool".to_owned(),
            Domain::Int(low, high) => format!("{low}..{high}"),
            Domain::Enum(id) => model.enumerations[id].literals.join(", "),
        },
        input: false,
    });
    model.events.iter().filter_map(|event| event.input).for_each(|id| variables[id].input = true);
    let declared = model.variables.ids().zip(variables).filter(|(id, _)| !model.is_owed(*id));
    declared.map(|(_, variable)| variable).collect()
}

impl Answer for Report {}

impl fmt::Display for Report {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.write_facts(out)?;
        let automaton = |it: &Automaton| {
            let [locations, edges, events] = [it.locations, it.edges, it.events].map(Cell::count);
            [Cell::text(&it.name), Cell::text(it.roles.join(", ")), locations, edges, events]
        };
        let headings = ["automaton", "role", "locations", "edges", "events"];
        write!(out, "\n{}", Table::new(headings, self.automata.iter().map(automaton)).terminal())?;
        if !self.variables.is_empty() {
            let variable = |it: &Variable| {
                let kind = if it.input { "input" } else { "discrete" };
                [Cell::text(&it.name), Cell::text(kind), Cell::text(&it.values)]
            };
            let table =
                Table::new(["variable", "kind", "values"], self.variables.iter().map(variable));
            write!(out, "\n{}", table.terminal())?;
        }
        let events = |controllable| {
            let events = self.events.iter().filter(|event| event.controllable == controllable);
            events.map(|event| event.name.clone()).collect()
        };
        writeln!(out)?;
        write_list(out, "controllable", events(true))?;
        write_list(out, "uncontrollable", events(false))?;
        let fair = self.events.iter().filter(|event| event.fair);
        write_list(out, "fair", fair.map(|event| event.name.clone()).collect())?;
        write_list(out, "goals", self.goals.clone())?;
        write_list(out, "assumptions", self.assumptions.clone())?;
        write_list(out, "stay reachable", self.reachable_sets.clone())
    }
}

/// Names after a label, on lines that fit a terminal.
fn write_list(out: &mut fmt::Formatter<'_>, label: &str, names: Vec<String>) -> fmt::Result {
    const INDENT: usize = 15;
    const WIDTH: usize = 100;
    let mut column = 0;
    for name in names.into_iter().map(plain) {
        match column {
            0 => write!(out, "{label:INDENT$}")?,
            _ if column + name.len() + 3 > WIDTH - INDENT => {
                write!(out, ",\n{:INDENT$}", "")?;
                column = 0;
            }
            _ => out.write_str(",")?,
        }
        write!(out, " {name}")?;
        column += name.len() + 2;
    }
    if column > 0 { writeln!(out) } else { Ok(()) }
}

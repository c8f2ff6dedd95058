//! A supervisor for people to read and for other tools to take.

mod cases;
mod cone;
mod error;
mod local;
mod plant;
mod reasons;
mod shorten;
mod situations;
mod submodel;
mod variants;
mod workshop;

use omegasup_model::{AutomatonId, Edge, Expr, Id, Model, Role};
use omegasup_symbolic_ops::Monitor;

pub use self::error::ExportError;
pub use self::local::LocalController;
use self::local::Owners;
use self::plant::Plant;
pub use self::reasons::{Reason, Restriction};
use self::shorten::Shortener;
use self::workshop::Workshop;
use super::automaton::unused_name;
use crate::Marking;
use crate::supervisor::{BindError, Supervisor};

/// With its shared parts written out, a guard that is longer than this is worth a warning.
const LONGEST_FOR_OTHER_TOOLS: u64 = 1_000_000;

/// A plant under a supervisor that says only what synthesis added.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct ControlledSystem {
    /// The problem with its supervisors, for `cif::write_controlled`. They count on its
    /// specifications to disable events too. No guard lets a value leave its range. It has no minimal
    /// automaton, and only those state invariants of the plant that no guard can keep.
    pub model: Model,
    /// The local controllers, if they were asked for.
    pub locals: Vec<LocalController>,
    /// What may trouble the tools that take it.
    pub warnings: Vec<String>,
    /// An initial state of the plant in which the supervisor does not start.
    dropped_start: Option<String>,
}

impl Supervisor {
    /// The model that it was synthesized for, under one more automaton with short guards.
    ///
    /// Each guard is simplified against the plant's own guards, the specifications and the states
    /// that the closed loop can reach. Memory that no guard needs is left out. The search for short
    /// forms takes a bounded number of steps, and gives the same result every time.
    pub fn controlled_system(
        &self,
        model: &Model,
        monitor: &Monitor,
    ) -> Result<ControlledSystem, ExportError> {
        self.export(model, false, monitor)
    }

    /// [`controlled_system`](Self::controlled_system) with one supervisor for each plant automaton
    /// that owns controllable events. Memory that they need is in one more, which disables nothing.
    pub fn localized(
        &self,
        model: &Model,
        monitor: &Monitor,
    ) -> Result<ControlledSystem, ExportError> {
        self.export(model, true, monitor)
    }

    /// What it disables beyond the guards and conditions of `model`, event by event, and why.
    pub fn restrictions(
        &self,
        model: &Model,
        marking: Marking,
        monitor: &Monitor,
    ) -> Result<Vec<Restriction>, ExportError> {
        self.in_workshop(model, monitor, |shop, model, plant| {
            reasons::restrictions(shop, model, &plant, marking)
        })
    }

    fn in_workshop<T>(
        &self,
        model: &Model,
        monitor: &Monitor,
        work: impl FnOnce(&mut Workshop<'_>, &Model, Plant) -> Result<T, ExportError>,
    ) -> Result<T, ExportError> {
        model.validate().map_err(BindError::from)?;
        let model = model.without_supervisors();
        let mut shop = Workshop::new(self, &model, monitor)?;
        shop.arena.clone().with_stack(|| {
            let plant = Plant::new(&mut shop, &model, &unused_name(&model))?;
            work(&mut shop, &model, plant)
        })
    }

    fn export(
        &self,
        model: &Model,
        localize: bool,
        monitor: &Monitor,
    ) -> Result<ControlledSystem, ExportError> {
        self.in_workshop(model, monitor, |shop, problem, plant| {
            let owners = localize.then(|| Owners::new(shop, problem));
            Shortener::new(shop, &plant)?.shorten(&plant, owners.clone())?;
            shop.program.word_every_set(&shop.arena, true);
            let warnings = Vec::from_iter(too_long(shop));
            let (name, mut model) = (unused_name(problem), plant.model);
            let bindings = std::mem::take(&mut shop.bindings);
            let id = self.install(&mut shop.program, &name, &shop.events, bindings, &mut model);
            gather_unguarded(&mut model.automata[id].edges);
            observe_responses(&mut model, id);
            let locals =
                owners.map(|owners| owners.distribute(shop, &mut model, id)).unwrap_or_default();
            let is_idle = |it: &omegasup_model::Automaton| {
                it.edges.is_empty() && it.locations.iter().all(|at| at.initial == Expr::TRUE)
            };
            let needless = (!locals.is_empty() && is_idle(&model.automata[id])).then_some(id);
            let stays =
                |at: AutomatonId| model.automata[at].role != Role::Minimal && Some(at) != needless;
            let model = model.with_only(stays, |_| true).expect("nothing reads these automata");
            Ok(ControlledSystem {
                model,
                locals,
                warnings,
                dropped_start: self.dropped_start(monitor)?,
            })
        })
    }
}

/// ESCET's controller checker writes every algebraic variable out.
fn too_long(shop: &Workshop<'_>) -> Option<String> {
    let program = &shop.program;
    let is_long = |at: &usize| {
        let mut clauses = program.steps[*at].clauses.iter();
        clauses.any(|&(_, clause)| program.phrases.length(clause) > LONGEST_FOR_OTHER_TOOLS)
    };
    let mut events = (0..program.steps.len()).filter(is_long);
    let first = &shop.supervisor.events[events.next()?].name;
    let subject = match events.count() {
        0 => format!("the guard of `{first}` has"),
        more => format!("the guards of `{first}` and {more} more events have"),
    };
    Some(format!("{subject} no short form: a tool that writes out the shared parts may not finish"))
}

/// Edges that differ only in their events are written as one, if they stand together.
fn gather_unguarded(edges: &mut [Edge]) {
    edges.sort_by_key(|edge| edge.guard == Expr::TRUE);
}

/// Other tools know no responses, so a supervisor keeps the bit of each that the guards read.
fn observe_responses(model: &mut Model, supervisor: AutomatonId) {
    let mut read = cone::Cone::new(model);
    read.add_reads_of(model, supervisor);
    let is_read = |response: &omegasup_model::Response| read.variables[response.owed.index()];
    let (observed, others): (Vec<_>, Vec<_>) =
        std::mem::take(&mut model.responses).into_iter().partition(is_read);
    if !observed.is_empty() {
        model.responses = observed;
        let given = model.automata.len();
        *model = model.without_responses();
        model.automata.iter_mut().skip(given).for_each(|it| it.role = Role::Supervisor);
    }
    model.responses = others;
}

//! A model as one file for each automaton, with a problem file that gives them their roles.

use std::path::Path;

use omegasup_model::{AutomatonId, Graph, Model, Predicate, Role, Side, Table};

use super::component::{marked_at, plain};
use super::problem_file::{ProblemFile, predicate_text};
use super::writer::Writer;
use crate::file_formats::common::flags::Flags;
use crate::file_formats::common::notes::{Notes, is_deterministic};
use crate::{Diagnostic, Format};

/// Refuses all that is not in the automata themselves.
pub(super) fn check_plain(model: &Model, flags: &Flags, notes: &Notes) -> Result<(), Diagnostic> {
    if let Some(variable) = model.variables.first() {
        return Err(notes
            .refuse(&format!("the variable `{}`", variable.name))
            .at(variable.span)
            .help("convert to .cif or .wmod, or export the closed loop, which lists every state"));
    }
    let of_plant = model.invariants.iter().filter(|invariant| invariant.side == Side::Plant);
    let kinds = [
        ("an invariant", of_plant.map(|it| &it.predicate).chain(&flags.invariants).next()),
        ("an event condition", model.conditions.first().map(|it| &it.needs.predicate)),
        ("initial states that depend on another automaton", flags.initial.first()),
        ("a marking that depends on another automaton", flags.marked.first()),
    ];
    match kinds.into_iter().find_map(|(kind, found)| Some((kind, found?))) {
        Some((kind, predicate)) => Err(notes.refuse(kind).at(predicate.span)),
        None => Ok(()),
    }
}

struct Folder<'a> {
    model: &'a Model,
    flags: &'a Flags,
    graphs: Table<AutomatonId, Graph>,
    /// Whether an automaton's own file is that of a goal.
    recurs: Table<AutomatonId, bool>,
    recurring: Vec<(&'static str, Graph)>,
    problem: ProblemFile,
}

impl Folder<'_> {
    /// Makes a set of states the marking of its automaton, or of a copy that runs beside it, or
    /// else a predicate in the problem file.
    fn add_recurring(
        &mut self,
        set: &Predicate,
        role: Role,
        notes: &Notes,
    ) -> Result<(), Diagnostic> {
        let (file_key, text_key) =
            if role == Role::Spec { ("live", "goal") } else { ("assume", "assumption") };
        if let Some((id, states)) = self.flags.locations(&set.expr)
            && let Some(id) = id.or(set.owner)
        {
            let (graph, own_role) = (&self.graphs[id], self.model.automata[id].role);
            let in_place = (own_role, role) == (Role::Spec, Role::Spec)
                && !self.recurs[id]
                && graph.states.iter().all(|it| it.marked);
            // A copy of a specification must not become part of the plant.
            let harmless = own_role == Role::Plant || role == Role::Spec;
            if in_place || (harmless && is_deterministic(graph)) {
                let mut graph = marked_at(graph.clone(), &states);
                if in_place {
                    self.recurs[id] = true;
                } else {
                    graph.name += &format!("_{text_key}");
                }
                self.recurring.push((file_key, graph));
                return Ok(());
            }
        }
        if notes.format == Format::TctDes {
            return Err(notes.refuse(&format!("the {text_key} `{}`", set.name)).at(set.span));
        }
        self.problem.add(text_key, predicate_text(self.model, &set.expr)?);
        Ok(())
    }
}

pub(super) fn write(
    model: &Model,
    flags: &Flags,
    folder: &Path,
    writer: &mut Writer,
) -> Result<(), Diagnostic> {
    let graphs = model.automata.ids().map(|id| plain(model, flags, id, &writer.notes));
    let mut plan = Folder {
        model,
        flags,
        graphs: graphs.collect::<Result<_, _>>()?,
        recurs: model.automata.map(|_| false),
        recurring: Vec::new(),
        problem: ProblemFile::default(),
    };
    for (sets, role) in [(&model.goals, Role::Spec), (&model.assumptions, Role::Plant)] {
        sets.iter().try_for_each(|set| plan.add_recurring(set, role, &writer.notes))?;
    }
    let own = plan.graphs.entries().filter(|(id, _)| !plan.recurs[*id]).map(|(id, graph)| {
        let key = match model.automata[id].role {
            Role::Plant => "plant",
            Role::Spec => "spec",
            Role::Minimal => "minimal",
            Role::Supervisor => "supervisor",
        };
        (key, graph)
    });
    for (key, graph) in own.chain(plan.recurring.iter().map(|(key, graph)| (*key, graph))) {
        let name = writer.file_name(&graph.name);
        writer.graph(graph, key != "minimal", folder.join(&name))?;
        plan.problem.add(key, name);
    }
    writer.liveness.drain(..).for_each(|(key, value)| plan.problem.add(key, value));
    writer.files.insert(0, (folder.join("problem.toml"), plan.problem.into_bytes()));
    Ok(())
}

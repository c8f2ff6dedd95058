//! From the files that make up a problem to one model.

mod alphabets;
mod bind;
mod events;
mod inputs;
mod lint;
mod liveness;
mod merge;
mod plan;
mod reactive;
mod read;
mod rebind;
mod recognise;
mod roles;

use omegasup_model::{AutomatonId, Model, Predicate, Role};

pub use self::inputs::{InMemory, Inputs};
pub use self::lint::lint;
use self::merge::Merger;
use self::plan::{File, Placed, Plan};
pub use self::reactive::Loaded;
use self::read::Reader;
use crate::file_formats::problem_file::FileRole;
use crate::{Diagnostic, Sources};

impl Inputs {
    /// Reads and merges everything. `sources` gets each file that was read, on failure too.
    pub fn load(
        &self,
        sources: &mut Sources,
        warnings: &mut Vec<Diagnostic>,
    ) -> Result<Model, Diagnostic> {
        self.load_plan(Plan::of(self, sources)?, sources, warnings)
    }

    fn load_plan(
        &self,
        plan: Plan,
        sources: &mut Sources,
        warnings: &mut Vec<Diagnostic>,
    ) -> Result<Model, Diagnostic> {
        let mut model = merge_files(&plan.files, self.for_synthesis, sources, warnings)?;
        for name in &plan.live_components {
            model.make_live(component(&model, name, &model.goals)?);
        }
        for name in &plan.assume_components {
            model.make_assumed(component(&model, name, &model.assumptions)?);
        }
        for text in &plan.goals {
            let goal = liveness::recurring(&mut model, "goal", text, sources)?;
            model.goals.push(goal);
        }
        for text in &plan.assumptions {
            let assumption = liveness::recurring(&mut model, "assumption", text, sources)?;
            model.assumptions.push(assumption);
        }
        for text in &plan.reachable {
            model.reachable.push(liveness::reachable(&model, text, sources)?);
        }
        plan.fair
            .iter()
            .try_for_each(|pattern| liveness::make_fair(&mut model, pattern, sources))?;
        Ok(model)
    }
}

fn merge_files(
    files: &[File],
    for_synthesis: bool,
    sources: &mut Sources,
    warnings: &mut Vec<Diagnostic>,
) -> Result<Model, Diagnostic> {
    if files.iter().all(|file| file.role == FileRole::Supervisor) {
        return Err(Diagnostic::error("the problem has no file with automata")
            .help("give a model, or its files by role"));
    }
    let keep_stored_supervisors = files.iter().all(|file| file.role != FileRole::Supervisor);
    let (mut reader, mut merger) =
        (Reader::new(for_synthesis || !keep_stored_supervisors), Merger::default());
    let (mut open_alphabets, mut from_tct, mut splits) = (Vec::new(), Vec::new(), Vec::new());
    for file in files {
        let mut contents = reader.read(file, sources, warnings)?;
        splits.append(&mut contents.splits);
        let (steps, lists_alphabet) = (contents.on_other_events.clone(), contents.lists_alphabet);
        let added = merger.add(contents, file, keep_stored_supervisors, sources, warnings)?;
        open_alphabets.extend(added.first().copied().zip(steps));
        from_tct.extend(added.into_iter().filter(|_| !lists_alphabet));
    }
    let mut model = merger.into_model();
    alphabets::split(&mut model, &splits);
    open_alphabets.iter().for_each(|(id, steps)| alphabets::widen(&mut model, *id, steps));
    for role in [Role::Spec, Role::Supervisor] {
        warnings.extend(alphabets::unmentioned(&model, &from_tct, role));
    }
    Ok(model)
}

/// The automaton with a name, if it can get one more of the `recurring` sets.
fn component(
    model: &Model,
    (name, span): &Placed<String>,
    recurring: &[Predicate],
) -> Result<AutomatonId, Diagnostic> {
    let refuse = |message| Diagnostic::error(message).at(*span);
    let Some((id, automaton)) = model.automata.entries().find(|(_, one)| one.name == *name) else {
        let names = || model.automata.iter().map(|automaton| automaton.name.as_str());
        return Err(refuse(format!("the problem has no automaton `{name}`"))
            .help(format!("its automata are {}", crate::text::names::listed(names())))
            .suggest(name, names()));
    };
    if !matches!(automaton.role, Role::Plant | Role::Spec) {
        return Err(refuse(format!("`{name}` is neither a plant nor a specification")));
    }
    if recurring.iter().any(|set| set.owner == Some(id)) {
        return Err(refuse(format!("`{name}` already has this role")));
    }
    Ok(id)
}

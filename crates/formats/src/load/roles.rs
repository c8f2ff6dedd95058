//! Which automata of a file enter the problem, and as what.

use std::path::Path;

use omegasup_model::{Automaton, AutomatonId, Model, Role, Side, Table};
use rustc_hash::FxHashSet;

use crate::Diagnostic;
use crate::file_formats::problem_file::FileRole;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Fate {
    Taken,
    /// It is in the problem already.
    Known(AutomatonId),
    Left,
}

/// What becomes of each automaton of a file.
pub(super) struct Selection {
    fates: Table<AutomatonId, Fate>,
    takes_all: bool,
}

impl Selection {
    pub fn takes(&self, id: AutomatonId) -> bool {
        self.fates[id] == Fate::Taken
    }

    pub fn takes_all(&self) -> bool {
        self.takes_all
    }

    pub fn known(&self, id: AutomatonId) -> Option<AutomatonId> {
        match self.fates[id] {
            Fate::Known(own) => Some(own),
            _ => None,
        }
    }
}

/// `known` tells which automata the problem has already.
pub(super) fn select(
    contents: &Model,
    role: FileRole,
    keep_stored_supervisors: bool,
    known: impl Fn(&Automaton) -> Option<AutomatonId>,
) -> Selection {
    let is_supervisor = |automaton: &Automaton| automaton.role == Role::Supervisor;
    let has_supervisors = contents.automata.iter().any(is_supervisor);
    let has_others = !contents.automata.iter().all(is_supervisor);
    let wanted = |automaton: &Automaton| match role {
        FileRole::Supervisor => is_supervisor(automaton) || !has_supervisors,
        FileRole::Problem => keep_stored_supervisors || !is_supervisor(automaton),
        _ => keep_stored_supervisors || !is_supervisor(automaton) || !has_others,
    };
    let fates = contents.automata.map(|automaton| match known(automaton) {
        Some(own) => Fate::Known(own),
        None if wanted(automaton) => Fate::Taken,
        None => Fate::Left,
    });
    let takes_all = !has_supervisors && fates.iter().all(|&fate| fate == Fate::Taken);
    Selection { fates, takes_all }
}

/// Refuses automata that do more than their new role allows.
pub(super) fn check(
    contents: &Model,
    role: FileRole,
    selection: &Selection,
    path: &Path,
) -> Result<(), Diagnostic> {
    let (noun, new_role) = match role {
        FileRole::Minimal => ("a minimal automaton", Role::Minimal),
        FileRole::Supervisor => ("a supervisor", Role::Supervisor),
        _ => return Ok(()),
    };
    if !contents.automata.ids().any(|id| selection.takes(id)) {
        let message = format!("{} has no automaton that could be {noun}", path.display());
        return Err(Diagnostic::error(message));
    }
    let needs = contents.conditions.iter().map(|condition| &condition.needs);
    let constrained: FxHashSet<_> =
        contents.invariants.iter().chain(needs).filter_map(|holds| holds.predicate.owner).collect();
    for (id, automaton) in contents.automata.entries() {
        let writes = || automaton.edges.iter().any(|edge| edge.written().next().is_some());
        let excess = match () {
            () if !selection.takes(id) || automaton.role == new_role => continue,
            () if constrained.contains(&id) => "invariants or forbidden states",
            () if new_role == Role::Minimal && writes() => "assignments",
            () => continue,
        };
        let message = format!("`{}` cannot be {noun}: it has {excess}", automaton.name);
        return Err(Diagnostic::error(message).at(automaton.span));
    }
    Ok(())
}

/// Gives a file's role to the automata that it `added`.
///
/// If the file itself tells plants from other automata, its plants stay plants and the role is for
/// the others; the `plant` role then changes nothing.
pub(super) fn assign(model: &mut Model, added: &[AutomatonId], role: FileRole) {
    let with_role = |wanted: Role| -> Vec<_> {
        added.iter().copied().filter(|&id| model.automata[id].role == wanted).collect()
    };
    let [plants, specs, minimal, supervisors] =
        [Role::Plant, Role::Spec, Role::Minimal, Role::Supervisor].map(with_role);
    let chosen = match role {
        FileRole::Problem => return,
        FileRole::Plant if !plants.is_empty() => return,
        FileRole::Minimal if !minimal.is_empty() => return,
        FileRole::Supervisor => Some(added.to_vec()),
        FileRole::Assume => [plants, specs, supervisors].into_iter().find(|ids| !ids.is_empty()),
        _ => [specs, plants, supervisors].into_iter().find(|ids| !ids.is_empty()),
    };
    let chosen = chosen.unwrap_or_default();
    let annotated = if role == FileRole::Live { &model.goals } else { &model.assumptions };
    let annotated: FxHashSet<_> = annotated.iter().filter_map(|set| set.owner).collect();
    for &id in &chosen {
        model.automata[id].role = match role {
            FileRole::Problem | FileRole::Plant | FileRole::Assume => Role::Plant,
            FileRole::Spec | FileRole::Live => Role::Spec,
            FileRole::Minimal => Role::Minimal,
            FileRole::Supervisor => Role::Supervisor,
        };
        match role {
            FileRole::Live if !annotated.contains(&id) => model.make_live(id),
            FileRole::Assume if !annotated.contains(&id) => model.make_assumed(id),
            _ => {}
        }
    }
    let needs = model.conditions.iter_mut().map(|condition| &mut condition.needs);
    for constraint in model.invariants.iter_mut().chain(&mut model.marked).chain(needs) {
        let owner = constraint.predicate.owner.filter(|owner| chosen.binary_search(owner).is_ok());
        if owner.is_some_and(|owner| model.automata[owner].role == Role::Spec) {
            constraint.side = Side::Spec;
        }
    }
}

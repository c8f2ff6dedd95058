//! Joins the models of several files into one.

use std::collections::BTreeSet;
use std::mem::take;

use omegasup_model::{
    Automaton, AutomatonId, Definition, DefinitionId, Enumeration, EventId, Id, Model, Predicate,
    SourceId, Span, Table, Variable, VariableId,
};
use rustc_hash::{FxHashMap, FxHashSet};

use super::bind::{Directory, skeleton};
use super::events::{EventBook, Witness};
use super::plan::File;
use super::rebind::{Binding, Bound};
use super::roles::{self, Selection};
use crate::file_formats::common::file_model::FileModel;
use crate::file_formats::problem_file::FileRole;
use crate::text::names::UniqueNames;
use crate::{Diagnostic, Format, Sources};

#[derive(Default)]
pub(super) struct Merger {
    /// All but the events, which are in their book until the end.
    model: Model,
    events: EventBook,
    names: UniqueNames,
    automata: Directory<AutomatonId>,
    variables: Directory<VariableId>,
    definitions: FxHashMap<String, DefinitionId>,
    /// Two CIF files that import a third both bring its automata and predicates, which count once.
    cif_automata: FxHashMap<(Span, String), AutomatonId>,
    cif_predicates: FxHashSet<(Span, String)>,
}

fn origin(automaton: &Automaton) -> Option<(Span, String)> {
    Some((automaton.span?, automaton.name.clone()))
}

impl Merger {
    /// Adds a file's model, and returns the automata that it brought.
    pub fn add(
        &mut self,
        contents: FileModel,
        file: &File,
        keep_stored_supervisors: bool,
        sources: &Sources,
        warnings: &mut Vec<Diagnostic>,
    ) -> Result<Vec<AutomatonId>, Diagnostic> {
        let is_cif = file.content.format() == Some(Format::Cif);
        let known = |automaton: &Automaton| {
            self.cif_automata.get(&origin(automaton).filter(|_| is_cif)?).copied()
        };
        let selection = roles::select(&contents.model, file.role, keep_stored_supervisors, known);
        let mut binding = Binding {
            events: self.bind_events(&contents, file, &selection, sources, warnings)?,
            ..Binding::default()
        };
        let mut contents = contents.model;
        let path = &sources.get(file.source).path;
        roles::check(&contents, file.role, &selection, path)?;
        self.bind_automata(&contents, &selection, &mut binding);
        binding.enumerations =
            contents.enumerations.map(|wanted| self.enumeration(wanted, file.role));
        let new_variables = self.bind_variables(&contents, file, &selection, &mut binding)?;
        for definition in take(&mut contents.definitions) {
            let bound = self.add_definition(definition, &binding);
            binding.definitions.push(bound);
        }
        let stem = sources.text(file.source).stem();
        let added = self
            .add_automata(take(&mut contents.automata), &selection, &binding, is_cif, &stem)
            .and_then(|added| {
                self.add_variables(&contents, &new_variables, &binding, file.role, &added)?;
                self.add_predicates(contents, &selection, &binding, file)?;
                Ok(added)
            })
            .map_err(|error| missing(*error, file.source, sources))?;
        roles::assign(&mut self.model, &added, file.role);
        Ok(added)
    }

    /// The model so far.
    pub fn into_model(mut self) -> Model {
        self.model.events = self.events.events;
        self.model
    }

    fn bind_events(
        &mut self,
        contents: &FileModel,
        file: &File,
        selection: &Selection,
        sources: &Sources,
        warnings: &mut Vec<Diagnostic>,
    ) -> Result<Table<EventId, Bound<EventId>>, Diagnostic> {
        let is_plant = file.role <= FileRole::Plant;
        // A proposition that names no event is a slip: nothing would ever make it true.
        let names_only = contents.on_other_events.is_some() && !is_plant;
        if file.role == FileRole::Supervisor || (names_only && !self.model.automata.is_empty()) {
            let taken = contents.model.automata.entries().filter(|(id, _)| selection.takes(*id));
            let used: BTreeSet<_> = taken.flat_map(|(_, one)| &one.alphabet).copied().collect();
            return self.events.bind(&contents.model.events, &used).map_err(|error| {
                match error.span {
                    Some(_) => error,
                    None => missing(error, file.source, sources),
                }
            });
        }
        let witness = Witness { file: file.source, is_plant, claim: contents.uncontrollable };
        self.events.merge(&contents.model.events, witness, sources, warnings)
    }

    fn bind_automata(&self, contents: &Model, selection: &Selection, binding: &mut Binding) {
        let mut next = self.model.automata.len()..;
        for (id, automaton) in contents.automata.entries() {
            if selection.takes(id) {
                binding.automata.push(Ok(AutomatonId::new(next.next().unwrap_or_default())));
                binding.locations.push(automaton.locations.ids().map(Ok).collect());
                continue;
            }
            let known = selection.known(id).map(Ok);
            let bound = known.unwrap_or_else(|| self.automata.find(&automaton.name, "automaton"));
            let locations =
                bound.iter().flat_map(|&own| self.model.automata[own].locations.entries());
            let directory: Directory<_> =
                locations.map(|(id, at)| (id, at.name.as_str())).collect();
            let kind = format!("location of `{}` called", automaton.name);
            binding.locations.push(automaton.locations.map(|at| directory.find(&at.name, &kind)));
            binding.automata.push(bound);
        }
    }

    fn enumeration(&mut self, wanted: &Enumeration, role: FileRole) -> omegasup_model::EnumId {
        let alike = |own: &Enumeration| {
            let mut pairs = own.literals.iter().zip(&wanted.literals);
            own.literals.len() == wanted.literals.len()
                && pairs.all(|(a, b)| {
                    a == b || (role == FileRole::Supervisor && skeleton(a) == skeleton(b))
                })
        };
        // Within the first file nothing is to be matched.
        let earlier = if self.model.automata.is_empty() { 0 } else { usize::MAX };
        let known = self.model.enumerations.entries().take(earlier).find(|(_, own)| alike(own));
        let known = known.map(|(id, _)| id);
        known.unwrap_or_else(|| self.model.enumerations.push(wanted.clone()))
    }

    /// A variable that no new automaton owns is the problem's variable of that name, if there is one.
    fn bind_variables(
        &self,
        contents: &Model,
        file: &File,
        selection: &Selection,
        binding: &mut Binding,
    ) -> Result<Vec<VariableId>, Diagnostic> {
        let mut new = Vec::new();
        for (id, variable) in contents.variables.entries() {
            let name = &variable.name;
            let own = match variable.owner {
                Some(owner) if selection.takes(owner) => None,
                Some(_) => Some(self.variables.find(name, "variable")),
                None if contents.is_owed(id) && file.role != FileRole::Supervisor => {
                    let mut known = self.model.responses.iter().map(|response| response.owed);
                    known
                        .find(|&own| {
                            self.model.variables[own].span == variable.span
                                && self.model.variables[own].name == *name
                        })
                        .map(Ok)
                }
                None if file.role != FileRole::Supervisor => self.variables.get(name).map(Ok),
                None if selection.takes_all() => self.variables.find(name, "variable").ok().map(Ok),
                None => Some(self.variables.find(name, "variable")),
            };
            if let Some(Ok(own)) = own
                && self.model.variables[own].domain != binding.domain(variable.domain)
            {
                let message = format!("variable `{name}` has other values in another file");
                return Err(Diagnostic::error(message).at(variable.span));
            }
            binding.variables.push(own.unwrap_or_else(|| {
                new.push(id);
                Ok(VariableId::new(self.model.variables.len() + new.len() - 1))
            }));
        }
        Ok(new)
    }

    fn add_variables(
        &mut self,
        contents: &Model,
        new: &[VariableId],
        binding: &Binding,
        role: FileRole,
        added: &[AutomatonId],
    ) -> Bound<()> {
        for &id in new {
            let mut variable: Variable = contents.variables[id].clone();
            binding.variable(&mut variable)?;
            if role == FileRole::Supervisor {
                variable.owner = variable.owner.or(added.first().copied());
            }
            variable.name = self.names.claim(&variable.name);
            let name = variable.name.clone();
            self.variables.insert(&name, self.model.variables.push(variable));
        }
        for (id, event) in contents.events.entries().filter(|_| role != FileRole::Supervisor) {
            if let Some(input) = event.input {
                let (event, input) =
                    (binding.events[id].clone()?, binding.variables[input].clone()?);
                self.events.events[event].input = Some(input);
            }
        }
        Ok(())
    }

    fn add_definition(&mut self, mut new: Definition, binding: &Binding) -> Bound<DefinitionId> {
        binding.expr(&mut new.value)?;
        let known = self.definitions.get(&new.name).copied();
        if let Some(id) = known.filter(|&id| self.model.definitions[id] == new) {
            return Ok(id);
        }
        if known.is_some() {
            new.name = format!("{}_{}", new.name, self.model.definitions.len());
        }
        let name = new.name.clone();
        let id = self.model.definitions.push(new);
        self.definitions.insert(name, id);
        Ok(id)
    }

    fn add_automata(
        &mut self,
        automata: Table<AutomatonId, Automaton>,
        selection: &Selection,
        binding: &Binding,
        is_cif: bool,
        file_stem: &str,
    ) -> Bound<Vec<AutomatonId>> {
        let alone = automata.len() == 1 && !is_cif;
        let mut added = Vec::new();
        for (_, mut automaton) in
            automata.ids().zip(automata).filter(|(id, _)| selection.takes(*id))
        {
            binding.automaton(&mut automaton)?;
            let id = AutomatonId::new(self.model.automata.len());
            self.cif_automata.extend(origin(&automaton).filter(|_| is_cif).map(|key| (key, id)));
            // Copies of a file keep the name that is written in it.
            let copied = alone && self.names.is_taken(&automaton.name);
            automaton.name = self.names.claim(if copied { file_stem } else { &automaton.name });
            self.automata.insert(&automaton.name, id);
            added.push(self.model.automata.push(automaton));
        }
        Ok(added)
    }

    fn add_predicates(
        &mut self,
        contents: Model,
        selection: &Selection,
        binding: &Binding,
        file: &File,
    ) -> Bound<()> {
        let mut seen = Vec::new();
        let mut admit = |predicate: &mut Predicate| -> Bound<bool> {
            let key = predicate.span.map(|span| (span, predicate.name.clone()));
            let key = key.filter(|_| file.content.format() == Some(Format::Cif));
            let wanted = match predicate.owner {
                Some(owner) => selection.takes(owner),
                None if file.role == FileRole::Supervisor => false,
                None => key.as_ref().is_none_or(|key| !self.cif_predicates.contains(key)),
            };
            if wanted {
                seen.extend(key);
                binding.predicate(predicate)?;
            }
            Ok(wanted)
        };
        let model = &mut self.model;
        let supervisor = file.role == FileRole::Supervisor;
        append(&mut model.initial, contents.initial, |predicate| admit(predicate))?;
        if !supervisor {
            append(&mut model.goals, contents.goals, |goal| admit(goal))?;
            append(&mut model.assumptions, contents.assumptions, |assumption| admit(assumption))?;
            append(&mut model.reachable, contents.reachable, |set| admit(set))?;
            let known = Vec::from_iter(model.responses.iter().map(|response| response.owed));
            append(&mut model.responses, contents.responses, |response| {
                binding.response(response).map(|()| !known.contains(&response.owed))
            })?;
            append(&mut model.marked, contents.marked, |marked| admit(&mut marked.predicate))?;
        }
        append(&mut model.invariants, contents.invariants, |holds| admit(&mut holds.predicate))?;
        append(&mut model.conditions, contents.conditions, |condition| {
            let wanted = admit(&mut condition.needs.predicate)?;
            if wanted {
                condition.event = binding.events[condition.event].clone()?;
            }
            Ok(wanted)
        })?;
        self.cif_predicates.extend(seen);
        Ok(())
    }
}

fn append<T>(
    list: &mut Vec<T>,
    more: Vec<T>,
    mut admit: impl FnMut(&mut T) -> Bound<bool>,
) -> Bound<()> {
    for mut item in more {
        if admit(&mut item)? {
            list.push(item);
        }
    }
    Ok(())
}

/// Adds to "the problem has no ..." which file wants it.
fn missing(mut error: Diagnostic, file: SourceId, sources: &Sources) -> Diagnostic {
    error.message += &format!(", which {} refers to", sources.get(file).path.display());
    error
}

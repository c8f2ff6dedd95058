//! The inputs with their problem files expanded and their files opened.

use std::path::Path;

use omegasup_model::{Graph, SourceId, Span};

use super::{InMemory, Inputs};
use crate::file_formats::problem_file::{Entry, FileRole};
use crate::file_formats::{problem_file, tct};
use crate::text::limits::MAX_FILE_NESTING;
use crate::text::source::read_bytes;
use crate::{Diagnostic, Format, Sources};

/// Something that the user wrote, and where, if in a problem file.
pub(super) type Placed<T> = (T, Option<Span>);

#[derive(Default)]
pub(super) struct Plan {
    /// By role, and within a role in the order given.
    pub files: Vec<File>,
    pub live_components: Vec<Placed<String>>,
    pub assume_components: Vec<Placed<String>>,
    pub goals: Vec<Placed<String>>,
    pub assumptions: Vec<Placed<String>>,
    pub reachable: Vec<Placed<String>>,
    pub fair: Vec<Placed<String>>,
    problem_files: Vec<SourceId>,
}

pub(super) struct File {
    pub role: FileRole,
    pub source: SourceId,
    pub content: Content,
}

pub(super) enum Content {
    /// Text, which is in the file's source.
    Text(Format),
    Tct(Vec<u8>),
    Automaton(Graph),
}

impl Content {
    fn open(
        path: &Path,
        in_memory: Option<&InMemory>,
        wanted_at: Option<Span>,
        sources: &mut Sources,
    ) -> Result<(SourceId, Self), Diagnostic> {
        let mut open = || {
            let bytes = match in_memory {
                None => read_bytes(path)?,
                Some(InMemory::Text(text)) => text.clone().into_bytes(),
                Some(InMemory::Automaton(graph)) => {
                    return Ok((sources.add(path, ""), Self::Automaton(graph.clone())));
                }
            };
            if tct::is_binary(&bytes) {
                return Ok((sources.add_file(path, ""), Self::Tct(bytes)));
            }
            let source = sources.decode(path, &bytes)?;
            Ok((source, Self::Text(Format::of_text(sources.text(source))?)))
        };
        open().map_err(|error: Diagnostic| error.at(wanted_at))
    }

    pub fn format(&self) -> Option<Format> {
        match self {
            Self::Text(format) => Some(*format),
            Self::Tct(_) => Some(Format::TctDes),
            Self::Automaton(_) => None,
        }
    }
}

impl Plan {
    pub fn of(inputs: &Inputs, sources: &mut Sources) -> Result<Self, Diagnostic> {
        let mut plan = Self::default();
        let by_role = [
            (FileRole::Problem, inputs.problem.as_slice()),
            (FileRole::Plant, &inputs.plant),
            (FileRole::Assume, &inputs.assume),
            (FileRole::Spec, &inputs.spec),
            (FileRole::Live, &inputs.live),
            (FileRole::Minimal, &inputs.minimal),
            (FileRole::Supervisor, &inputs.supervisors),
        ];
        for (role, paths) in by_role {
            for path in paths {
                plan.add_file(role, path, inputs.in_memory.get(path), None, sources)?;
            }
        }
        let unplaced = |text: &String| (text.clone(), None);
        plan.live_components.extend(inputs.live_components.iter().map(unplaced));
        plan.assume_components.extend(inputs.assume_components.iter().map(unplaced));
        plan.goals.extend(inputs.goals.iter().map(unplaced));
        plan.assumptions.extend(inputs.assumptions.iter().map(unplaced));
        plan.reachable.extend(inputs.reachable.iter().map(unplaced));
        plan.fair.extend(inputs.fair.iter().map(unplaced));
        plan.files.sort_by_key(|file| file.role);
        Ok(plan)
    }

    fn add_file(
        &mut self,
        role: FileRole,
        path: &Path,
        in_memory: Option<&InMemory>,
        wanted_at: Option<Span>,
        sources: &mut Sources,
    ) -> Result<(), Diagnostic> {
        let (source, content) = Content::open(path, in_memory, wanted_at, sources)?;
        if content.format() != Some(Format::Problem) {
            self.files.push(File { role, source, content });
            return Ok(());
        }
        let fault = if role != FileRole::Problem {
            "is a problem file, which cannot be given a role".into()
        } else if self.problem_files.contains(&source) {
            "is part of itself, or is named twice".into()
        } else if self.problem_files.len() == MAX_FILE_NESTING {
            format!("is past the limit of {MAX_FILE_NESTING} problem files in one problem")
        } else {
            return self.add_problem_file(source, sources);
        };
        Err(Diagnostic::error(format!("{} {fault}", path.display())).at(wanted_at))
    }

    fn add_problem_file(
        &mut self,
        source: SourceId,
        sources: &mut Sources,
    ) -> Result<(), Diagnostic> {
        self.problem_files.push(source);
        let folder = sources.get(source).path.parent().unwrap_or(Path::new("")).to_owned();
        for (entry, value, span) in problem_file::read(sources.text(source))? {
            let list = match entry {
                Entry::File(role) => {
                    let path = problem_file::locate(&folder, &value);
                    self.add_file(role, &path, None, Some(span), sources)?;
                    continue;
                }
                Entry::LiveComponent => &mut self.live_components,
                Entry::AssumeComponent => &mut self.assume_components,
                Entry::Goal => &mut self.goals,
                Entry::Assumption => &mut self.assumptions,
                Entry::Reachable => &mut self.reachable,
                Entry::Fair => &mut self.fair,
            };
            list.push((value, Some(span)));
        }
        Ok(())
    }
}

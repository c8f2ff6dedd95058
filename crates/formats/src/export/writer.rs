//! The files of one export, each written by its format's writer.

use std::borrow::Cow;
use std::path::{Path, PathBuf};

use omegasup_model::{Event, Graph, Model, Role};

use super::problem_file::ProblemFile;
use super::{component, liveness, problem_file};
use crate::file_formats::common::flags::Flags;
use crate::file_formats::common::notes::Notes;
use crate::file_formats::supremica::module;
use crate::file_formats::tct::pitct::{self, Numbering};
use crate::file_formats::{cif, desuma, faudes, hoa};
use crate::picture::{Picture, dot, svg};
use crate::text::names::UniqueNames;
use crate::{Diagnostic, Format};

/// What a format's writer takes.
#[derive(Clone, Copy)]
pub(super) enum Method {
    /// One automaton, and whether the events outside its alphabet are free.
    Automaton(fn(&mut String, &Graph, bool, &mut Notes) -> Result<(), Diagnostic>),
    /// One automaton, with numbers for its events.
    Numbered(fn(&Graph, &Numbering, &mut Notes) -> Result<Vec<u8>, Diagnostic>),
    Model(fn(&mut Writer, &Model, &Flags, &Path) -> Result<(), Diagnostic>),
    Picture(Draw),
}

pub(super) type Draw = fn(&mut String, &Picture) -> Result<(), Diagnostic>;

impl Method {
    pub(super) fn of(format: Format) -> Result<Self, Diagnostic> {
        Ok(match format {
            Format::Cif => Self::Model(|writer, model, _, path| writer.cif(model, path)),
            Format::Wmod => {
                Self::Model(|writer, model, flags, path| writer.wmod(model, flags, path))
            }
            Format::Faudes => {
                Self::Automaton(|out, graph, _, notes| Ok(faudes::write(out, graph, notes)?))
            }
            Format::Desuma => {
                Self::Automaton(|out, graph, _, notes| desuma::write(out, graph, notes))
            }
            Format::Hoa => Self::Automaton(hoa::write),
            Format::TctDes => Self::Numbered(pitct::write),
            Format::Dot => Self::Picture(|out, picture| Ok(dot::write(out, picture)?)),
            Format::Svg => Self::Picture(svg::write),
            Format::Problem
            | Format::SupremicaXml
            | Format::TctAds
            | Format::Slugsin
            | Format::StructuredSlugs
            | Format::Ides
            | Format::NadzoruXml
            | Format::NadzoruLua
            | Format::Destool => {
                return Err(Diagnostic::error(format!("{format} is read, but not written")));
            }
        })
    }
}

/// Collects the files of one export.
pub(super) struct Writer<'a> {
    pub method: Method,
    pub notes: Notes,
    pub files: Vec<(PathBuf, Vec<u8>)>,
    /// In lower case, since many file systems tell no difference.
    file_names: UniqueNames,
    pub numbering: Option<Numbering<'a>>,
    /// Keys and values for the problem file.
    pub liveness: Vec<(&'static str, String)>,
}

impl<'a> Writer<'a> {
    pub(super) fn new(format: Format, events: &'a [Event]) -> Result<Self, Diagnostic> {
        let method = Method::of(format)?;
        let numbered = matches!(method, Method::Numbered(_));
        Ok(Self {
            method,
            notes: Notes::new(format),
            files: Vec::new(),
            file_names: UniqueNames::default(),
            numbering: numbered.then(|| Numbering::new(events)).transpose()?,
            liveness: Vec::new(),
        })
    }

    /// Keeps what only a problem file can hold for that, and gives the model without its responses.
    pub(super) fn set_liveness_aside<'m>(
        &mut self,
        model: &'m Model,
    ) -> Result<Cow<'m, Model>, Diagnostic> {
        let mut model = model.with_plain_responses();
        self.liveness = match self.notes.format {
            Format::Wmod => liveness::entries(&model, module::write::predicate_text)?,
            _ => liveness::entries(&model, problem_file::predicate_text)?,
        };
        if let Some((key, text)) = self.liveness.first().filter(|_| self.numbering.is_some()) {
            return Err(self.notes.refuse(&format!("`{key} = {text}`, as it keeps no names")));
        }
        if !model.responses.is_empty() {
            model.to_mut().remove_responses();
        }
        Ok(model)
    }

    /// A name for an automaton's file that no other has, and that cannot lead out of the folder.
    pub(super) fn file_name(&mut self, automaton: &str) -> String {
        let safe = |(at, c): (usize, char)| {
            if c.is_alphanumeric() || (c == '.' && at > 0) { c } else { '_' }
        };
        let stem: String = automaton.chars().enumerate().take(60).map(safe).collect();
        let (stem, lowered) = if stem.is_empty() {
            ("_".into(), "_".into())
        } else {
            (stem.clone(), stem.to_lowercase())
        };
        let unique = self.file_names.claim(&lowered);
        format!("{stem}{}.{}", &unique[lowered.len()..], self.notes.format.extension())
    }

    /// `open` says that the events outside the graph's alphabet are free.
    pub(super) fn graph(
        &mut self,
        graph: &Graph,
        open: bool,
        path: PathBuf,
    ) -> Result<(), Diagnostic> {
        let bytes = match self.method {
            Method::Automaton(write) => {
                let mut text = String::new();
                write(&mut text, graph, open, &mut self.notes)?;
                text.into_bytes()
            }
            Method::Numbered(write) => {
                let numbering = self.numbering.as_ref().expect("`new` has numbered the events");
                write(graph, numbering, &mut self.notes)?
            }
            Method::Picture(draw) => {
                return self.picture(draw, &Picture::new(graph, |_| Vec::new()), path);
            }
            Method::Model(write) => {
                let model = graph.to_model(Role::Plant);
                return write(self, &model, &Flags::of(&model), &path);
            }
        };
        self.files.push((path, bytes));
        Ok(())
    }

    pub(super) fn picture(
        &mut self,
        draw: Draw,
        picture: &Picture,
        path: PathBuf,
    ) -> Result<(), Diagnostic> {
        let mut text = String::new();
        draw(&mut text, picture)?;
        self.files.push((path, text.into_bytes()));
        Ok(())
    }

    /// An automaton that is too large to draw does not hold up the others.
    pub(super) fn pictures(
        &mut self,
        draw: Draw,
        model: &Model,
        flags: &Flags,
        folder: &Path,
    ) -> Result<(), Diagnostic> {
        let mut refusals = Vec::new();
        for (id, automaton) in model.automata.entries() {
            let file = folder.join(self.file_name(&automaton.name));
            refusals.extend(self.picture(draw, &component::picture(model, flags, id), file).err());
        }
        if self.files.is_empty() {
            return Err(refusals.swap_remove(0));
        }
        self.notes.list.extend(refusals.into_iter().map(|it| Diagnostic::warning(it.message)));
        Ok(())
    }

    pub(super) fn cif(&mut self, model: &Model, path: &Path) -> Result<(), Diagnostic> {
        self.files.push((path.to_owned(), cif::write(model, &mut self.notes.list)?.into_bytes()));
        Ok(())
    }

    pub(super) fn wmod(
        &mut self,
        model: &Model,
        flags: &Flags,
        path: &Path,
    ) -> Result<(), Diagnostic> {
        let stem = path.file_stem().unwrap_or_default().to_string_lossy();
        let text = module::write::module(model, flags, &stem, &mut self.notes)?;
        self.files.push((path.to_owned(), text.into_bytes()));
        self.liveness_beside_module(model, flags, path)
    }

    pub(super) fn liveness_beside_module(
        &mut self,
        model: &Model,
        flags: &Flags,
        path: &Path,
    ) -> Result<(), Diagnostic> {
        let minimal = model.automata.ids().filter(|&id| model.automata[id].role == Role::Minimal);
        let minimal: Vec<_> = minimal.collect();
        let recurs = !(model.goals.is_empty() && model.assumptions.is_empty());
        if !recurs && minimal.is_empty() && self.liveness.is_empty() {
            return Ok(());
        }
        let name_of =
            |path: &Path| path.file_name().unwrap_or_default().to_string_lossy().into_owned();
        let mut problem = ProblemFile::default();
        problem.add("problem", name_of(path));
        for (key, sets) in [("goal", &model.goals), ("assumption", &model.assumptions)] {
            for set in sets {
                problem.add(key, module::write::predicate_text(model, &set.expr)?);
            }
        }
        self.liveness.drain(..).for_each(|(key, value)| problem.add(key, value));
        let mut generators = Writer::new(Format::Faudes, &[])?;
        for id in minimal {
            let graph = component::plain(model, flags, id, &self.notes)?;
            let file = path.with_extension(generators.file_name(&graph.name));
            problem.add("minimal", name_of(&file));
            generators.graph(&graph, false, file)?;
        }
        let problem_path = path.with_extension("wmod.toml");
        self.notes
            .lost(&format!("liveness, which is in the problem file {}", problem_path.display()));
        self.files.insert(0, (problem_path, problem.into_bytes()));
        self.files.append(&mut generators.files);
        Ok(())
    }
}

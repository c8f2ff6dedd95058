//! Writing graphs and models in any format.

mod atomic;
mod component;
mod folder;
mod liveness;

use std::borrow::Cow;
use std::path::{Path, PathBuf};

use omegasup_model::{AutomatonId, Drawing, Event, Graph, Model, Role};

pub use self::atomic::{check_writable, write_atomically};
use self::folder::ProblemFile;
use crate::file_formats::common::flags::Flags;
use crate::file_formats::common::notes::Notes;
use crate::file_formats::supremica::module;
use crate::file_formats::tct::pitct;
use crate::file_formats::tct::pitct::Numbering;
use crate::file_formats::{cif, desuma, faudes, hoa};
use crate::picture::{Picture, dot, svg};
use crate::text::names::UniqueNames;
use crate::{Diagnostic, Format};

/// The content of the files that stand for a graph or a model, not yet on disk.
///
/// What a format cannot hold is an error if leaving it out would change the problem, and else a note.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Export {
    /// Each file with its bytes. The first is the one to open; any others go with it.
    pub files: Vec<(PathBuf, Vec<u8>)>,
    /// What the format could not hold, as warnings.
    pub notes: Vec<Diagnostic>,
    /// The folder that holds the files, if they have one of their own.
    pub folder: Option<PathBuf>,
}

impl Export {
    /// One automaton, such as a closed loop. Only pictures tell cut transitions from the others.
    ///
    /// In CIF and `.wmod` it is a plant. A `.DES` file comes with the table of its event numbers.
    pub fn graph(graph: &Graph, format: Format, path: &Path) -> Result<Self, Diagnostic> {
        let mut writer = Writer::new(format, &graph.events)?;
        writer.graph(graph, false, path.to_owned())?;
        Ok(writer.finish(path, None))
    }

    /// A picture with its captions. A format that is no picture gets the graph alone.
    pub fn drawing(drawing: &Drawing, format: Format, path: &Path) -> Result<Self, Diagnostic> {
        let mut writer = Writer::new(format, &drawing.graph.events)?;
        match writer.method {
            Method::Picture(draw) => {
                writer.picture(draw, &Picture::of(drawing), path.to_owned())?
            }
            _ => writer.graph(&drawing.graph, false, path.to_owned())?,
        }
        Ok(writer.finish(path, None))
    }

    /// One automaton of a model. Only a picture can show its guards and updates; in the other
    /// formats a live automaton is marked at its goal.
    pub fn component(
        model: &Model,
        id: AutomatonId,
        format: Format,
        path: &Path,
    ) -> Result<Self, Diagnostic> {
        model.validate()?;
        let (mut writer, flags) = (Writer::new(format, &model.events)?, Flags::of(model));
        if let Method::Picture(draw) = writer.method {
            writer.picture(draw, &component::picture(model, &flags, id), path.to_owned())?;
            return Ok(writer.finish(path, None));
        }
        let mut graph = component::plain(model, &flags, id, &writer.notes)
            .map_err(|error| error.help("draw it as .svg or .dot, or convert the whole model"))?;
        if let Some(goal) = component::recurring(model, &flags, id)
            && graph.states.iter().all(|state| state.marked)
        {
            graph = component::marked_at(graph, &goal);
        }
        writer.graph(&graph, model.automata[id].role != Role::Minimal, path.to_owned())?;
        Ok(writer.finish(path, None))
    }

    /// A whole model.
    ///
    /// Where a file holds one automaton and the model has more, `path` without its extension becomes
    /// a folder with a file for each and a `problem.toml`. The goals, assumptions and minimal
    /// automata of a `.wmod` file go in a problem file beside it.
    pub fn model(model: &Model, format: Format, path: &Path) -> Result<Self, Diagnostic> {
        model.validate()?;
        let mut writer = Writer::new(format, &model.events)?;
        let model = &*if format == Format::Cif || format.is_picture() {
            Cow::Borrowed(model)
        } else {
            writer.set_liveness_aside(model)?
        };
        let flags = Flags::of(model);
        if let Method::Model(write) = writer.method {
            write(&mut writer, model, &flags, path)?;
            return Ok(writer.finish(path, None));
        }
        if !format.is_picture() {
            folder::check_plain(model, &flags, &writer.notes)?;
        }
        let has_liveness =
            !(model.goals.is_empty() && model.assumptions.is_empty() && writer.liveness.is_empty());
        let folder = path.with_extension("");
        match (&model.automata.ids().collect::<Vec<_>>()[..], writer.method) {
            ([], _) => return Err(Diagnostic::error("the model has no automaton")),
            (&[only], _) if format.is_picture() || !has_liveness => {
                return Self::component(model, only, format, path);
            }
            (_, Method::Picture(draw)) => writer.pictures(draw, model, &flags, &folder)?,
            _ => folder::write(model, &flags, &folder, &mut writer)?,
        }
        Ok(writer.finish(&folder.join("problem"), Some(folder)))
    }

    /// Writes each file atomically, the first one last.
    pub fn save(&self) -> Result<(), Diagnostic> {
        let failed = |path: &Path, cause| {
            Diagnostic::error(format!("cannot write {}: {cause}", path.display()))
        };
        if let Some(folder) = self.folder.as_ref().filter(|folder| !folder.is_dir()) {
            std::fs::create_dir(folder).map_err(|cause| failed(folder, cause))?;
        }
        let mut files = self.files.iter().rev();
        files.try_for_each(|(path, bytes)| {
            write_atomically(path, bytes).map_err(|cause| failed(path, cause))
        })
    }
}

/// What a format's writer takes.
#[derive(Clone, Copy)]
enum Method {
    /// One automaton, and whether the events outside its alphabet are free.
    Automaton(fn(&mut String, &Graph, bool, &mut Notes) -> Result<(), Diagnostic>),
    /// One automaton, with numbers for its events.
    Numbered(fn(&Graph, &Numbering, &mut Notes) -> Result<Vec<u8>, Diagnostic>),
    Model(fn(&mut Writer, &Model, &Flags, &Path) -> Result<(), Diagnostic>),
    Picture(Draw),
}

type Draw = fn(&mut String, &Picture) -> Result<(), Diagnostic>;

impl Method {
    fn of(format: Format) -> Result<Self, Diagnostic> {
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
struct Writer<'a> {
    method: Method,
    notes: Notes,
    files: Vec<(PathBuf, Vec<u8>)>,
    /// In lower case, since many file systems tell no difference.
    file_names: UniqueNames,
    numbering: Option<Numbering<'a>>,
    /// Keys and values for the problem file.
    liveness: Vec<(&'static str, String)>,
}

impl<'a> Writer<'a> {
    fn new(format: Format, events: &'a [Event]) -> Result<Self, Diagnostic> {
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
    fn set_liveness_aside<'m>(&mut self, model: &'m Model) -> Result<Cow<'m, Model>, Diagnostic> {
        let mut model = model.with_plain_responses();
        self.liveness = match self.notes.format {
            Format::Wmod => liveness::entries(&model, module::write::predicate_text)?,
            _ => liveness::entries(&model, folder::predicate_text)?,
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
    fn file_name(&mut self, automaton: &str) -> String {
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
    fn graph(&mut self, graph: &Graph, open: bool, path: PathBuf) -> Result<(), Diagnostic> {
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

    fn picture(&mut self, draw: Draw, picture: &Picture, path: PathBuf) -> Result<(), Diagnostic> {
        let mut text = String::new();
        draw(&mut text, picture)?;
        self.files.push((path, text.into_bytes()));
        Ok(())
    }

    /// An automaton that is too large to draw does not hold up the others.
    fn pictures(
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

    fn cif(&mut self, model: &Model, path: &Path) -> Result<(), Diagnostic> {
        self.files.push((path.to_owned(), cif::write(model, &mut self.notes.list)?.into_bytes()));
        Ok(())
    }

    fn wmod(&mut self, model: &Model, flags: &Flags, path: &Path) -> Result<(), Diagnostic> {
        let stem = path.file_stem().unwrap_or_default().to_string_lossy();
        let text = module::write::module(model, flags, &stem, &mut self.notes)?;
        self.files.push((path.to_owned(), text.into_bytes()));
        self.liveness_beside_module(model, flags, path)
    }

    fn liveness_beside_module(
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

    /// The table of TCT's event numbers goes beside `main`.
    fn finish(mut self, main: &Path, folder: Option<PathBuf>) -> Export {
        let table = self.numbering.map(|numbering| numbering.table().into_bytes());
        self.files.extend(table.map(|table| (main.with_extension("events.tsv"), table)));
        Export { files: self.files, notes: self.notes.list, folder }
    }
}

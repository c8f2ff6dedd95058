//! Writing graphs and models in any format.

mod atomic;
mod component;
mod folder;
mod liveness;
mod problem_file;
mod writer;

use std::borrow::Cow;
use std::path::{Path, PathBuf};

use omegasup_model::{AutomatonId, Drawing, Graph, Model, Role};

pub use self::atomic::{check_writable, write_atomically};
use self::writer::{Method, Writer};
use crate::file_formats::common::flags::Flags;
use crate::picture::Picture;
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

impl Writer<'_> {
    /// The table of TCT's event numbers goes beside `main`.
    fn finish(mut self, main: &Path, folder: Option<PathBuf>) -> Export {
        let table = self.numbering.map(|numbering| numbering.table().into_bytes());
        self.files.extend(table.map(|table| (main.with_extension("events.tsv"), table)));
        Export { files: self.files, notes: self.notes.list, folder }
    }
}

//! Writing graphs and models in any format.

mod notes;

use std::path::{Path, PathBuf};

use omegasup_model::Graph;

pub(crate) use self::notes::{Notes, initial_first};
use crate::picture::{Picture, dot};
use crate::tct::pitct::{self, Numbering};
use crate::{Diagnostic, Format, desuma, faudes, hoa, write_atomically};

/// The content of the files that stand for a graph or a model, not yet on disk.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Export {
    /// Each file with its bytes. The first is the one to open; any others go with it.
    pub files: Vec<(PathBuf, Vec<u8>)>,
    /// What the format could not hold, as warnings.
    pub notes: Vec<Diagnostic>,
}

impl Export {
    /// One automaton, such as a closed loop. Only pictures tell cut transitions from the others.
    pub fn graph(graph: &Graph, format: Format, path: &Path) -> Result<Self, Diagnostic> {
        let mut notes = Notes::new(format);
        let mut text = String::new();
        match format {
            Format::Faudes => faudes::write(&mut text, graph, &mut notes)?,
            Format::Desuma => desuma::write(&mut text, graph, &mut notes)?,
            Format::Hoa => hoa::write(&mut text, graph, false, &mut notes)?,
            Format::Dot => dot::write(&mut text, &Picture::new(graph, |_| String::new()))?,
            Format::TctDes => {
                let numbering = Numbering::new(&graph.events)?;
                let bytes = pitct::write(graph, &numbering, &mut notes)?;
                let table = (path.with_extension("events.tsv"), numbering.table().into_bytes());
                return Ok(Self {
                    files: vec![(path.to_owned(), bytes), table],
                    notes: notes.list,
                });
            }
            _ => return Err(Diagnostic::error(format!("{format} is only read"))),
        };
        Ok(Self { files: vec![(path.to_owned(), text.into_bytes())], notes: notes.list })
    }

    /// Writes each file atomically.
    pub fn save(&self) -> Result<(), Diagnostic> {
        self.files.iter().rev().try_for_each(|(path, bytes)| {
            write_atomically(path, bytes).map_err(|cause| {
                Diagnostic::error(format!("cannot write {}: {cause}", path.display()))
            })
        })
    }
}

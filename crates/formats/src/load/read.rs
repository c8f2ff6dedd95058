//! Hands each file to the reader of its format.

use omegasup_model::{Model, SourceId, Span};
use rustc_hash::FxHashSet;

use super::plan::{Content, File};
use crate::file_formats::common::file_model::FileModel;
use crate::file_formats::problem_file::FileRole;
use crate::file_formats::supremica::{automata, module};
use crate::file_formats::{cif, desuma, faudes, hoa, ides, tct};
use crate::text::source::unreadable;
use crate::{Diagnostic, Format, Sources};

pub(super) struct Reader {
    for_synthesis: bool,
    cif_files: Vec<SourceId>,
    warned: FxHashSet<(Option<Span>, String)>,
}

impl Reader {
    pub fn new(for_synthesis: bool) -> Self {
        Self { for_synthesis, cif_files: Vec::new(), warned: FxHashSet::default() }
    }

    pub fn read(
        &mut self,
        file: &File,
        sources: &mut Sources,
        all_warnings: &mut Vec<Diagnostic>,
    ) -> Result<FileModel, Diagnostic> {
        let (text, warnings) = (sources.text(file.source), &mut Vec::new());
        let contents = match &file.content {
            Content::Tct(bytes) => tct::read_binary(bytes, text, warnings)?,
            Content::Automaton(graph) => FileModel::of_graph(graph)?,
            Content::Text(Format::Faudes) => faudes::read(text, warnings)?,
            Content::Text(Format::Destool) => faudes::read_vio(text, warnings)?,
            Content::Text(Format::Ides | Format::NadzoruXml) => ides::xml::read(text, warnings)?,
            Content::Text(Format::NadzoruLua) => ides::lua::read(text, warnings)?,
            Content::Text(Format::TctAds) => tct::ads::read(text, warnings)?,
            Content::Text(Format::Desuma) => desuma::read(text, warnings)?,
            Content::Text(Format::Hoa) => hoa::read(text, warnings)?,
            Content::Text(Format::SupremicaXml) => automata::read(text, warnings)?.into(),
            Content::Text(Format::Wmod) => module::read(sources, file.source, warnings)?,
            Content::Text(Format::Cif) => self.cif(file, sources, warnings)?.into(),
            Content::Text(Format::Slugsin | Format::StructuredSlugs) => {
                return Err(Diagnostic::error(format!(
                    "{} is a GR(1) specification, and automata with events are needed here",
                    text.path.display()
                ))
                .help("its steps change all inputs and outputs at once; it is solved on its own"));
            }
            Content::Text(
                other @ (Format::Problem | Format::TctDes | Format::Dot | Format::Svg),
            ) => {
                return Err(unreadable(text.path, format!("it is {other}")));
            }
        };
        // A file may be read more than once: as an import, or in two roles.
        warnings.retain(|warning| self.warned.insert((warning.span, warning.message.clone())));
        all_warnings.append(warnings);
        Ok(contents)
    }

    /// A CIF file stands alone, or else uses the names of the CIF files before it.
    fn cif(
        &mut self,
        file: &File,
        sources: &mut Sources,
        warnings: &mut Vec<Diagnostic>,
    ) -> Result<Model, Diagnostic> {
        let (source, synthesis) =
            (file.source, self.for_synthesis && file.role != FileRole::Supervisor);
        self.cif_files.push(source);
        let alone = match cif::read_for(synthesis, sources, &[source], warnings) {
            Err(error) if self.cif_files.len() > 1 => error,
            result => return result,
        };
        warnings.clear();
        cif::read_for(synthesis, sources, &self.cif_files, warnings).map_err(|together| {
            let reach =
                |error: &Diagnostic| Some(error.span.filter(|at| at.source == source)?.start);
            // The reading that got further is the one that the author meant.
            if reach(&together) > reach(&alone) { together } else { alone }
        })
    }
}

//! The files of a module and of all that it instantiates.

use std::path::Path;

use omegasup_model::SourceId;
use rustc_hash::FxHashMap;

use super::syntax::Result;
use crate::Sources;
use crate::text::names::ESCAPE_NOTICE;
use crate::text::xml::{Document, Element};

pub(super) struct Module {
    pub source: SourceId,
    pub document: Document,
    /// Whether we wrote it, and escaped names.
    pub escaped: bool,
}

pub(super) struct Library {
    modules: Vec<Module>,
    /// A file that cannot be read is a fault only if an instance of it is reached.
    instantiated: FxHashMap<(SourceId, String), Result<usize>>,
    bytes: usize,
}

impl Library {
    pub fn load(sources: &mut Sources, root: SourceId) -> Result<Self> {
        let mut library =
            Self { modules: Vec::new(), instantiated: FxHashMap::default(), bytes: 0 };
        library.parse(sources, root)?;
        let mut done = 0;
        while let Some(module) = library.modules.get(done) {
            let source = module.source;
            let folder = sources.get(source).path.parent().unwrap_or(Path::new("")).to_owned();
            let instances =
                module.document.elements().filter(|element| element.name() == "Instance");
            let wanted: Vec<_> = instances
                .filter_map(|instance| {
                    Some((instance.attribute("ModuleName")?.to_owned(), instance.span()))
                })
                .collect();
            for (name, span) in wanted {
                let path = folder.join(format!("{name}.wmod"));
                let key = (source, name);
                if !library.instantiated.contains_key(&key) {
                    let read = sources.read(&path, Some(span));
                    let index = read.and_then(|source| library.parse(sources, source));
                    library.instantiated.insert(key, index);
                }
            }
            done += 1;
        }
        Ok(library)
    }

    fn parse(&mut self, sources: &Sources, source: SourceId) -> Result<usize> {
        if let Some(index) = self.modules.iter().position(|module| module.source == source) {
            return Ok(index);
        }
        let text = sources.text(source);
        let document = Document::parse(text, "Module")?;
        self.bytes += text.all.len();
        self.modules.push(Module { source, document, escaped: text.all.contains(ESCAPE_NOTICE) });
        Ok(self.modules.len() - 1)
    }

    pub fn root(&self) -> &Module {
        &self.modules[0]
    }

    /// The size of all files.
    pub fn bytes(&self) -> usize {
        self.bytes
    }

    pub fn module_of(&self, instance: Element) -> Result<&Module> {
        let key = (instance.span().source, instance.required("ModuleName")?.to_owned());
        self.instantiated[&key].clone().map(|index| &self.modules[index])
    }
}

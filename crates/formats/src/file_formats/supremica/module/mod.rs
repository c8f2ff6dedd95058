//! Reads and writes modules, the files whose root element is `<Module>`.
//!
//! Reading takes two passes, because a guard may name a component that comes later. The first
//! expands instances and foreach blocks into events, variables and locations; the second compiles
//! the edges and the variables' predicates.

mod choices;
mod compiler;
mod components;
mod edges;
mod evaluate;
mod events;
mod frame;
mod label;
mod library;
mod ranges;
mod scope;
mod syntax;
mod value;
mod variables;
pub(crate) mod write;

use omegasup_model::{Model, SourceId, Table};
use rustc_hash::{FxHashMap, FxHashSet};

use self::compiler::Compiler;
use self::frame::Frame;
use self::library::Library;
use self::syntax::Result;
use crate::file_formats::common::file_model::{Events, FileModel};
use crate::text::limits::Budget;
use crate::{Diagnostic, Sources};

pub(crate) fn read(
    sources: &mut Sources,
    root: SourceId,
    warnings: &mut Vec<Diagnostic>,
) -> Result<FileModel> {
    let library = Library::load(sources, root)?;
    let mut compiler = Compiler {
        library: &library,
        budget: Budget::for_bytes(library.bytes()),
        model: Model::default(),
        events: Events::default(),
        frames: Vec::new(),
        components: FxHashMap::default(),
        locations: Table::default(),
        literals: Table::default(),
        enumerations: FxHashMap::default(),
        atoms: FxHashSet::default(),
        graphs: Vec::new(),
        variables: Vec::new(),
        ignored_propositions: FxHashSet::default(),
        warnings: Vec::new(),
    };
    compiler.module(Frame::new(library.root(), String::new(), None), None)?;
    for (id, graph, scope) in std::mem::take(&mut compiler.graphs) {
        compiler.edges(id, graph, &scope)?;
    }
    variables::give_supervisors_their_memory(&mut compiler.model);
    for (id, declaration, scope) in std::mem::take(&mut compiler.variables) {
        compiler.variable_predicates(id, declaration, &scope)?;
    }
    let splits = compiler.split_choices()?;
    // The instances of a module and the rounds of a foreach block repeat its warnings.
    let mut places = FxHashSet::default();
    warnings.extend(compiler.warnings.into_iter().filter(|warning| places.insert(warning.span)));
    compiler.model.events = compiler.events.finish(warnings);
    Ok(FileModel { splits, ..compiler.model.into() })
}

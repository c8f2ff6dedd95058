//! Reads and writes modules, the files whose root element is `<Module>`.
//!
//! Reading takes two passes, because a guard may name a component that comes later. The first
//! expands instances and foreach blocks into events, variables and locations; the second compiles
//! the edges and the variables' predicates.

mod choices;
mod components;
mod edges;
mod evaluate;
mod events;
mod label;
mod library;
mod ranges;
mod scope;
mod value;
mod variables;
pub(crate) mod write;

use std::rc::Rc;

use omegasup_model::{AutomatonId, EnumId, LocationId, Model, SourceId, Table, VariableId};
use rustc_hash::{FxHashMap, FxHashSet};

use self::library::Library;
use self::scope::{Frame, Scope};
use self::value::Value;
use crate::file_formats::common::file_model::{Events, FileModel};
use crate::text::limits::{Budget, Nested};
use crate::text::xml::Element;
use crate::{Diagnostic, Sources};

type Result<T> = std::result::Result<T, Diagnostic>;

const ACCEPTING: &str = ":accepting";
const FORBIDDEN: &str = ":forbidden";

struct Compiler<'d> {
    library: &'d Library,
    budget: Budget,
    model: Model,
    events: Events,
    frames: Vec<Frame<'d>>,
    /// Variables and automata by their full names.
    components: FxHashMap<String, Value>,
    locations: Table<AutomatonId, FxHashMap<Rc<str>, LocationId>>,
    literals: Table<EnumId, FxHashMap<Rc<str>, u32>>,
    enumerations: FxHashMap<Rc<[Rc<str>]>, EnumId>,
    /// The names of all locations and literals.
    atoms: FxHashSet<Rc<str>>,
    graphs: Vec<(AutomatonId, Element<'d>, Scope<'d>)>,
    variables: Vec<(VariableId, Element<'d>, Scope<'d>)>,
    ignored_propositions: FxHashSet<Rc<str>>,
    warnings: Vec<Diagnostic>,
}

impl Nested for Compiler<'_> {
    fn budget(&mut self) -> &mut Budget {
        &mut self.budget
    }
}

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

/// The children of an element that carry meaning, and not layout or remarks.
fn content(element: Element<'_>) -> impl Iterator<Item = Element<'_>> + Clone {
    element.children().filter(|child| {
        !(child.name().ends_with("Geometry") || matches!(child.name(), "Comment" | "AttributeMap"))
    })
}

/// The `N` children of an element that has just so many.
fn operands<const N: usize>(element: Element<'_>) -> Result<[Element<'_>; N]> {
    let found: Vec<_> = content(element).take(N + 1).collect();
    let plural = if N == 1 { "" } else { "s" };
    let wrong = |_| element.error(format!("`<{}>` needs {N} expression{plural}", element.name()));
    found.try_into().map_err(wrong)
}

//! What the passes over a module share.

use std::rc::Rc;

use omegasup_model::{AutomatonId, EnumId, LocationId, Model, Table, VariableId};
use rustc_hash::{FxHashMap, FxHashSet};

use super::frame::{Frame, Scope};
use super::library::Library;
use super::value::Value;
use crate::Diagnostic;
use crate::file_formats::common::file_model::Events;
use crate::text::limits::{Budget, Nested};
use crate::text::xml::Element;

pub(super) struct Compiler<'d> {
    pub library: &'d Library,
    pub budget: Budget,
    pub model: Model,
    pub events: Events,
    pub frames: Vec<Frame<'d>>,
    /// Variables and automata by their full names.
    pub components: FxHashMap<String, Value>,
    pub locations: Table<AutomatonId, FxHashMap<Rc<str>, LocationId>>,
    pub literals: Table<EnumId, FxHashMap<Rc<str>, u32>>,
    pub enumerations: FxHashMap<Rc<[Rc<str>]>, EnumId>,
    /// The names of all locations and literals.
    pub atoms: FxHashSet<Rc<str>>,
    pub graphs: Vec<(AutomatonId, Element<'d>, Scope<'d>)>,
    pub variables: Vec<(VariableId, Element<'d>, Scope<'d>)>,
    pub ignored_propositions: FxHashSet<Rc<str>>,
    pub warnings: Vec<Diagnostic>,
}

impl Nested for Compiler<'_> {
    fn budget(&mut self) -> &mut Budget {
        &mut self.budget
    }
}

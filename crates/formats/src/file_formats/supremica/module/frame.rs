//! The instances of modules, and the places in them.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::label::Label;
use super::library::Module;
use super::value::Value;

/// One instance of a module.
pub(super) struct Frame<'d> {
    pub module: &'d Module,
    /// What its components' full names start with, such as `cell[2].`
    pub prefix: String,
    pub parent: Option<usize>,
    pub constants: FxHashMap<String, Value>,
    pub labels: FxHashMap<String, Label>,
}

impl<'d> Frame<'d> {
    pub fn new(module: &'d Module, prefix: String, parent: Option<usize>) -> Self {
        Self {
            module,
            prefix,
            parent,
            constants: FxHashMap::default(),
            labels: FxHashMap::default(),
        }
    }
}

#[derive(Clone)]
pub(super) struct Scope<'d> {
    pub frame: usize,
    /// The variables of the enclosing foreach blocks, the innermost last.
    pub indices: Rc<[(&'d str, Value)]>,
}

//! The place in an instance where an expression is evaluated.

use omegasup_model::{AutomatonId, Definition, Domain, Expr, Model, Span};

use super::Lowering;
use super::meaning::Type;
use crate::file_formats::cif::evaluate::{Environment, Outcome, Value};
use crate::file_formats::cif::instances::{InstanceId, Place};
use crate::file_formats::cif::limits::Budget;
use crate::file_formats::cif::scopes::ScopeId;
use crate::file_formats::cif::syntax::{NameId, Vocabulary};

pub(super) struct Site<'l, 'a> {
    pub lowering: &'l mut Lowering<'a>,
    pub instance: InstanceId,
    /// In the updates of a receiving edge: the type of its channel.
    pub received: Option<Domain>,
    /// In a function: its variables.
    pub frame: Option<Frame>,
}

/// The parameters and variables of a running function.
pub(super) struct Frame {
    pub scope: ScopeId,
    pub variables: Vec<Local>,
}

#[derive(Clone)]
pub(super) struct Local {
    pub value: Value,
    pub declared: Type,
    /// Whether it may differ between the paths through the function.
    pub assigned: bool,
}

impl<'a> Lowering<'a> {
    pub(super) fn site(&mut self, instance: InstanceId) -> Site<'_, 'a> {
        Site { lowering: self, instance, received: None, frame: None }
    }
}

impl Site<'_, '_> {
    /// The variable of the running function that a name refers to, if it does.
    pub fn local(&mut self, name: NameId) -> Outcome<Option<&mut Local>> {
        let Some(frame) = &mut self.frame else { return Ok(None) };
        let instances = &self.lowering.instances;
        let (scope, path) = instances.bindings.path(name)?;
        if scope != frame.scope {
            return Ok(None);
        }
        let unready = || instances.vocabulary.complain(name, "is used before it has a value");
        Ok(Some(frame.variables.get_mut(path[0]).ok_or_else(unready)?))
    }

    pub fn evaluator(&mut self) -> &mut dyn Environment {
        self
    }
}

impl Environment for Site<'_, '_> {
    fn model(&self) -> &Model {
        &self.lowering.model
    }

    fn vocabulary(&self) -> &Vocabulary {
        self.lowering.instances.vocabulary
    }

    fn budget(&mut self) -> &mut Budget {
        &mut self.lowering.instances.budget
    }

    fn value_of(&mut self, name: NameId) -> Outcome<Value> {
        match self.local(name)? {
            Some(local) => Ok(local.value.clone()),
            None => self.lowering.value(self.instance, name),
        }
    }

    fn define(&mut self, value: Expr) -> Expr {
        let mut receives = false;
        value.walk(&mut |part| receives |= *part == Expr::Received);
        if receives {
            return value;
        }
        let definitions = &mut self.lowering.model.definitions;
        // No CIF name has a space, so this one is unique.
        let name = format!("part {}", definitions.len());
        Expr::Definition(definitions.push(Definition { name, value }))
    }

    fn automaton(&self) -> Option<AutomatonId> {
        self.lowering.automata[self.instance]
    }

    fn received(&self) -> Option<Domain> {
        self.received
    }

    fn call(&mut self, function: Place, arguments: Vec<Value>, span: Span) -> Outcome<Value> {
        self.lowering.site(function.instance).run_function(function, arguments, span)
    }
}

//! The first pass: a module's declarations, its instances and its automata's locations.

use std::collections::BTreeMap;
use std::rc::Rc;

use omegasup_model::{Automaton, AutomatonId, Expr, Location, LocationId};
use rustc_hash::FxHashMap;

use super::compiler::Compiler;
use super::frame::{Frame, Scope};
use super::label::Label;
use super::syntax::{ACCEPTING, FORBIDDEN, Result, content, operands};
use super::value::Value;
use crate::file_formats::common::file_model::complete;
use crate::file_formats::supremica::{forbid, role};
use crate::text::limits::MAX_FILE_NESTING;
use crate::text::xml::Element;

/// The bindings of an instance that no parameter has taken yet.
pub(super) struct Arguments<'d> {
    instance: Element<'d>,
    scope: Scope<'d>,
    bindings: BTreeMap<&'d str, Element<'d>>,
}

/// The expression that an instance gives for a declaration, and the scope to read it in.
fn argument<'d>(
    arguments: &mut Option<Arguments<'d>>,
    name: &str,
    declaration: Element,
) -> Result<Option<(Element<'d>, Scope<'d>)>> {
    let kind = declaration.attribute("Scope").unwrap_or("LOCAL");
    let Some(arguments) = arguments.as_mut().filter(|_| kind != "LOCAL") else { return Ok(None) };
    match arguments.bindings.remove(name) {
        Some(binding) => Ok(Some((operands::<1>(binding)?[0], arguments.scope.clone()))),
        None if kind == "OPTIONAL_PARAMETER" => Ok(None),
        None => Err(arguments.instance.error(format!("the parameter `{name}` needs a value"))),
    }
}

impl<'d> Compiler<'d> {
    pub(super) fn module(
        &mut self,
        frame: Frame<'d>,
        mut arguments: Option<Arguments<'d>>,
    ) -> Result<()> {
        let root = frame.module.document.root();
        let scope = &Scope { frame: self.frames.len(), indices: Rc::default() };
        self.frames.push(frame);
        for list in content(root) {
            self.budget.spend(1, list.span())?;
            self.expand(
                list,
                scope,
                &mut |this, entry, scope| match (list.name(), entry.name()) {
                    ("ConstantAliasList", "ConstantAlias") => {
                        this.constant(entry, scope, &mut arguments)
                    }
                    ("EventDeclList", "EventDecl") => this.event(entry, scope, &mut arguments),
                    ("EventAliasList", "EventAlias") => this.declare_alias(entry, scope),
                    ("ComponentList", "Instance") => this.instance(entry, scope),
                    ("ComponentList", "SimpleComponent" | "VariableComponent") => {
                        this.component(entry, scope)
                    }
                    _ => Err(entry.unexpected()),
                },
            )?;
        }
        match arguments.and_then(|arguments| arguments.bindings.into_iter().next()) {
            Some((name, binding)) => {
                Err(binding.error(format!("the module has no parameter `{name}`")))
            }
            None => Ok(()),
        }
    }

    fn constant(
        &mut self,
        element: Element<'d>,
        scope: &Scope<'d>,
        arguments: &mut Option<Arguments<'d>>,
    ) -> Result<()> {
        let name = self.declared_name(element, scope)?;
        let own = element.entries("ConstantAliasExpression").next().map(|own| (own, scope.clone()));
        let (expression, written_in) = (argument(arguments, &name, element)?.or(own))
            .ok_or_else(|| element.error(format!("the constant `{name}` has no value")))?;
        let value = self.evaluate(expression, &written_in)?;
        if !value.is_constant() {
            return Err(expression.error("expected a constant"));
        }
        self.frames[scope.frame].constants.insert(name, value);
        Ok(())
    }

    fn event(
        &mut self,
        element: Element<'d>,
        scope: &Scope<'d>,
        arguments: &mut Option<Arguments<'d>>,
    ) -> Result<()> {
        let name = self.declared_name(element, scope)?;
        let label = match argument(arguments, &name, element)? {
            Some((events, written_in)) => self.label(events, &written_in)?,
            None => self.declare_event(&name, element, scope)?,
        };
        self.frames[scope.frame].labels.insert(name, label);
        Ok(())
    }

    fn full_name(&mut self, element: Element<'d>, scope: &Scope<'d>) -> Result<String> {
        let name = self.declared_name(element, scope)?;
        let name = format!("{}{name}", self.frames[scope.frame].prefix);
        // A component weighs more than the other things that are counted.
        self.budget.spend(8 + name.len() / 64, element.span()).map(|()| name)
    }

    fn instance(&mut self, instance: Element<'d>, scope: &Scope<'d>) -> Result<()> {
        let module = self.library.module_of(instance)?;
        let outer = std::iter::successors(Some(scope.frame), |&frame| self.frames[frame].parent);
        if outer.count() > MAX_FILE_NESTING {
            let message =
                format!("instances are nested past the limit of {MAX_FILE_NESTING} levels");
            return Err(instance.error(message).help("does a module instantiate itself?"));
        }
        let named = |binding: Element<'d>| Ok((binding.required("Name")?, binding));
        let bindings =
            instance.children_named("ParameterBinding").map(named).collect::<Result<_>>()?;
        let frame = Frame::new(module, self.full_name(instance, scope)? + ".", Some(scope.frame));
        self.module(frame, Some(Arguments { instance, scope: scope.clone(), bindings }))
    }

    fn component(&mut self, element: Element<'d>, scope: &Scope<'d>) -> Result<()> {
        let name = self.full_name(element, scope)?;
        if self.components.contains_key(&name) {
            return Err(element.error(format!("two components are called `{name}`")));
        }
        let value = if element.name() == "VariableComponent" {
            self.declare_variable(&name, element, scope)?
        } else if let Some(role) =
            role(element, element.required("Kind")?, &name, &mut self.warnings)?
        {
            let graph = element.children_named("Graph").next();
            let graph = graph.ok_or_else(|| element.error(format!("`{name}` has no `<Graph>`")))?;
            let mut automaton = Automaton::new(&name, role);
            automaton.span = Some(element.span());
            Value::Automaton(self.declare_automaton(automaton, graph, scope)?)
        } else {
            return Ok(());
        };
        self.components.insert(name, value);
        Ok(())
    }

    fn declare_automaton(
        &mut self,
        mut automaton: Automaton,
        graph: Element<'d>,
        scope: &Scope<'d>,
    ) -> Result<AutomatonId> {
        let mut locations = FxHashMap::default();
        for node in graph.entries("NodeList").filter(|node| node.name() != "GroupNode") {
            if node.name() != "SimpleNode" {
                return Err(node.unexpected());
            }
            self.budget.spend(1, node.span())?;
            let name: Rc<str> = self.name(node, "Name", scope)?.into();
            let id =
                automaton.add_location(Location::new(&*name).initial(node.flag("Initial", false)?));
            self.atoms.insert(name.clone());
            if locations.insert(name.clone(), id).is_some() {
                return Err(node.error(format!("two states are called `{name}`")));
            }
        }
        complete(&mut automaton);
        self.locations.push(locations);
        let id = self.model.automata.push(automaton);
        self.graphs.push((id, graph, scope.clone()));
        Ok(id)
    }

    /// Marks the states, and puts the blocked events in the alphabet. An automaton that mentions
    /// `:accepting` nowhere is marked everywhere.
    pub(super) fn mark(
        &mut self,
        id: AutomatonId,
        graph: Element<'d>,
        groups: &FxHashMap<&'d str, Vec<LocationId>>,
        scope: &Scope<'d>,
    ) -> Result<()> {
        let (mut mentioned, mut forbidden) = (false, Vec::new());
        for blocked in self.members(graph.children_named("LabelBlock"), scope)? {
            match blocked {
                Label::Event(event) => drop(self.model.automata[id].alphabet.insert(event)),
                Label::Proposition(name) => mentioned |= &*name == ACCEPTING,
                _ => {}
            }
        }
        for node in graph.entries("NodeList") {
            for label in self.members(node.children_named("EventList"), scope)? {
                let states = self.states(id, node, "Name", groups, scope)?;
                let locations = &mut self.model.automata[id].locations;
                match label {
                    Label::Proposition(name) if &*name == ACCEPTING => {
                        mentioned = true;
                        states.iter().for_each(|&state| locations[state].marked = Expr::TRUE);
                    }
                    Label::Proposition(name) if &*name == FORBIDDEN => forbidden.extend(states),
                    other => self.ignore_marking(&other, node)?,
                }
            }
        }
        if !mentioned {
            let locations = self.model.automata[id].locations.iter_mut();
            locations.for_each(|location| location.marked = Expr::TRUE);
        }
        forbid(&mut self.model, id, &forbidden);
        Ok(())
    }
}

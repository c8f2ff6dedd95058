//! Step 3: the tree of components, with every definition instantiated.
//!
//! An instance is not a copy. It is its definition's scope with the arguments of the call, so that
//! a name in the definition finds its declaration in this instance.

use omegasup_model::{Role, Span};
use rustc_hash::FxHashMap;

use super::limits::{Budget, COMPONENT_NESTING, NESTING, too_deep, with_stack};
use super::resolve::{Bindings, definition_scope};
use super::scopes::{Entry, Scope, ScopeId, TOP};
use super::syntax::{
    ComponentKind, Declared, Identifier, Instantiation, NameId, Parameter, Term, TermKind,
    Vocabulary,
};
use crate::Diagnostic;

/// A position in [`Instances::list`].
pub(super) type InstanceId = usize;

/// The instance of the whole model.
pub(super) const ROOT: InstanceId = 0;

/// What an instance costs beside its tokens, in steps of the [`Budget`].
const INSTANCE_STEPS: usize = 32;
/// How many bytes of a full name cost one step.
const NAME_BYTES_PER_STEP: usize = 16;

/// A group or an automaton of the model.
#[derive(Debug)]
pub(super) struct Instance<'a> {
    /// The full name.
    pub name: String,
    pub scope: ScopeId,
    pub kind: ComponentKind,
    /// The component that it is a member of.
    parent: InstanceId,
    /// The instance of the scope around its scope.
    outer: InstanceId,
    call: Option<&'a Instantiation>,
    first_slot: usize,
}

/// A declaration in one instance.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct Place {
    pub instance: InstanceId,
    pub entry: usize,
}

#[derive(Debug)]
pub(super) struct Instances<'a> {
    pub bindings: &'a Bindings<'a>,
    pub vocabulary: &'a Vocabulary,
    pub budget: Budget,
    pub list: Vec<Instance<'a>>,
    /// How many places there are.
    pub slots: usize,
    /// The instances that components and component parameters stand for.
    components: FxHashMap<Place, InstanceId>,
    depth: usize,
}

impl<'a> Instances<'a> {
    /// Instantiates everything, and lists the places as they would be with all of it written out.
    pub fn expand(
        bindings: &'a Bindings<'a>,
        budget: Budget,
    ) -> Result<(Self, Vec<Place>), Diagnostic> {
        let root = Instance {
            name: String::new(),
            scope: TOP,
            kind: ComponentKind::Group,
            parent: ROOT,
            outer: ROOT,
            call: None,
            first_slot: 0,
        };
        let mut instances = Self {
            bindings,
            vocabulary: bindings.scopes.vocabulary,
            budget,
            list: vec![root],
            slots: bindings.scopes.list[TOP].entries.len(),
            components: FxHashMap::default(),
            depth: 0,
        };
        let mut places = Vec::new();
        instances.visit(ROOT, &mut places)?;
        Ok((instances, places))
    }

    fn visit(&mut self, instance: InstanceId, places: &mut Vec<Place>) -> Result<(), Diagnostic> {
        for (entry, Entry { member, .. }) in self.scope(instance).entries.iter().enumerate() {
            let place = Place { instance, entry };
            places.push(place);
            match member.declared {
                Declared::Component(_) | Declared::Instance(_) => {
                    let inner = self.component(place, member.name.span)?;
                    with_stack(|| self.visit(inner, places))?;
                }
                Declared::Parameter(Parameter::Component(_)) => {
                    self.component(place, member.name.span)?;
                }
                _ => {}
            }
        }
        Ok(())
    }

    pub fn scope(&self, instance: InstanceId) -> &'a Scope<'a> {
        &self.bindings.scopes.list[self.list[instance].scope]
    }

    pub fn entry(&self, place: Place) -> Entry<'a> {
        self.scope(place.instance).entries[place.entry]
    }

    /// The number of a place, below [`slots`](Self::slots).
    pub fn slot(&self, place: Place) -> usize {
        self.list[place.instance].first_slot + place.entry
    }

    /// The full name of something that an instance declares.
    pub fn full_name(&self, instance: InstanceId, identifier: Identifier) -> String {
        let name = self.vocabulary.label(identifier);
        if instance == ROOT || self.vocabulary.aliases.contains_key(&identifier.span) {
            return name.to_owned();
        }
        [&self.list[instance].name, name].join(".")
    }

    /// What is passed for a parameter, and the instance that it is written in.
    pub fn argument(&self, parameter: Place) -> (InstanceId, &'a Term) {
        let instance = &self.list[parameter.instance];
        let call = instance.call.expect("only definitions have parameters");
        (instance.parent, &call.arguments[parameter.entry])
    }

    /// What is passed for a parameter that takes `what`, which only a name can give.
    pub fn argument_place(&mut self, parameter: Place, what: &str) -> Result<Place, Diagnostic> {
        let (caller, argument) = self.argument(parameter);
        let TermKind::Name(name) = argument.kind else {
            return Err(Diagnostic::error(format!("expected {what}")).at(argument.span));
        };
        self.find(caller, name)
    }

    /// The declaration that a name refers to when it is read in `instance`.
    pub fn find(&mut self, mut instance: InstanceId, name: NameId) -> Result<Place, Diagnostic> {
        let (origin, path) = self.bindings.path(name)?;
        while self.list[instance].scope != origin {
            if instance == ROOT {
                return Err(self.vocabulary.complain(name, "has no value here"));
            }
            instance = self.list[instance].outer;
        }
        let mut place = Place { instance, entry: path[0] };
        for &entry in &path[1..] {
            let instance = self.component(place, self.vocabulary.uses[name].span)?;
            place = Place { instance, entry };
        }
        Ok(place)
    }

    /// The instance that a place stands for, which is made when it is first asked for at `span`.
    pub fn component(&mut self, place: Place, span: Span) -> Result<InstanceId, Diagnostic> {
        if let Some(&known) = self.components.get(&place) {
            return Ok(known);
        }
        if self.depth == NESTING {
            return Err(Diagnostic::error("this component is defined through itself").at(span));
        }
        self.depth += 1;
        let instance = with_stack(|| self.first_find_component(place, span))?;
        self.depth -= 1;
        self.components.insert(place, instance);
        Ok(instance)
    }

    fn first_find_component(&mut self, place: Place, span: Span) -> Result<InstanceId, Diagnostic> {
        let entry = self.entry(place);
        match (&entry.member.declared, entry.inner) {
            (Declared::Component(_), Some(scope)) => {
                self.create(place, scope, place.instance, None)
            }
            (Declared::Instance(call), _) => {
                let (outer, scope) = self.definition(place.instance, call.definition)?;
                self.check_call(place.instance, scope, call)?;
                self.create(place, scope, outer, Some(call))
            }
            (Declared::Parameter(Parameter::Component(definition)), _) => {
                let span = self.argument(place).1.span;
                let passed = self.argument_place(place, "a component")?;
                let instance = self.component(passed, span)?;
                if self.list[instance].scope != self.definition(place.instance, *definition)?.1 {
                    let wanted = self.vocabulary.dotted(self.vocabulary.parts_of(*definition));
                    let message = format!("expected an instance of `{wanted}`");
                    return Err(Diagnostic::error(message).at(span));
                }
                Ok(instance)
            }
            (other, _) => {
                let message = format!("expected a component, found {}", other.describe());
                Err(Diagnostic::error(message).at(span))
            }
        }
    }

    /// The instance that declares a definition, and the definition's scope.
    fn definition(
        &mut self,
        instance: InstanceId,
        name: NameId,
    ) -> Result<(InstanceId, ScopeId), Diagnostic> {
        let place = self.find(instance, name)?;
        let scope = definition_scope(self.entry(place));
        Ok((place.instance, scope.map_err(|what| self.vocabulary.complain(name, &what))?))
    }

    fn check_call(
        &self,
        caller: InstanceId,
        scope: ScopeId,
        call: &Instantiation,
    ) -> Result<(), Diagnostic> {
        let definition = &self.bindings.scopes.list[scope];
        let (wanted, given) = (definition.parameters().count(), call.arguments.len());
        let kindless =
            matches!(definition.kind(), ComponentKind::Automaton(None | Some(Role::Minimal)));
        let complaint = if self.ancestors(caller).any(|id| self.list[id].scope == scope) {
            "is instantiated inside itself".to_owned()
        } else if wanted != given {
            format!("takes {wanted} argument{}, not {given}", if wanted == 1 { "" } else { "s" })
        } else if call.minimal && !kindless {
            "cannot be `@omega:minimal`: only an `automaton` without a kind can".to_owned()
        } else {
            return Ok(());
        };
        Err(self.vocabulary.complain(call.definition, &complaint))
    }

    /// An instance and the components around it, without the root.
    fn ancestors(&self, instance: InstanceId) -> impl Iterator<Item = InstanceId> {
        std::iter::successors(Some(instance), |&id| Some(self.list[id].parent))
            .take_while(|&id| id != ROOT)
    }

    fn create(
        &mut self,
        place: Place,
        scope: ScopeId,
        outer: InstanceId,
        call: Option<&'a Instantiation>,
    ) -> Result<InstanceId, Diagnostic> {
        let (identifier, parent) = (self.entry(place).member.name, place.instance);
        if self.ancestors(parent).count() == COMPONENT_NESTING {
            return Err(too_deep("components", COMPONENT_NESTING, identifier.span));
        }
        let name = self.full_name(parent, identifier);
        let contents = &self.bindings.scopes.list[scope];
        let tokens: usize = contents.bodies.iter().map(|body| body.tokens).sum();
        let length = |it: &Entry| name.len() + self.vocabulary.label(it.member.name).len();
        let names =
            (name.len() + contents.entries.iter().map(length).sum::<usize>()) / NAME_BYTES_PER_STEP;
        self.budget.spend(INSTANCE_STEPS + tokens + names, identifier.span)?;
        let kind = match call {
            Some(call) if call.minimal => ComponentKind::Automaton(Some(Role::Minimal)),
            _ => contents.kind(),
        };
        let first_slot = self.slots;
        self.slots += contents.entries.len();
        self.list.push(Instance { name, scope, kind, parent, outer, call, first_slot });
        Ok(self.list.len() - 1)
    }
}

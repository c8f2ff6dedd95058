//! What is printed in each scope.

use std::collections::BTreeSet;

use omegasup_model::{
    AutomatonId, Constraint, DefinitionId, EnumId, EventId, Expr, Id, LocationId, Model, Predicate,
    Role, Side, VariableId,
};
use rustc_hash::FxHashMap;

use super::outline::{Name, Outline, ScopeId, TOP};
use super::purpose::Purpose;
use crate::file_formats::cif::limits::with_stack;

pub(super) const LIVE: &str = "@omega:live";
const ASSUME: &str = "@omega:assume";
const INVARIANT: &str = "@omega:invariant";

#[derive(Default)]
pub(super) struct Contents<'a> {
    pub enumerations: Vec<EnumId>,
    pub events: Vec<EventId>,
    pub variables: Vec<VariableId>,
    pub scopes: Vec<ScopeId>,
    pub definitions: Vec<DefinitionId>,
    pub initial: Vec<&'a Expr>,
    pub marked: Vec<&'a Expr>,
    pub invariants: Vec<Invariant<'a>>,
}

pub(super) struct Invariant<'a> {
    pub kind: &'static str,
    pub label: Option<String>,
    pub event: Option<EventId>,
    pub constraint: &'a Constraint,
}

/// What can carry the annotation of a goal or an assumption.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Carrier {
    Location(AutomatonId, LocationId),
    Definition(DefinitionId),
}

pub(super) struct Layout<'a> {
    pub outline: Outline<'a>,
    pub contents: Vec<Contents<'a>>,
    pub annotations: FxHashMap<Carrier, Vec<&'static str>>,
    /// The annotated predicates that need an `alg bool` of their own, at the end of the file.
    pub recurring: Vec<(&'static str, Name<'a>, &'a Predicate)>,
}

impl<'a> Layout<'a> {
    pub fn of(model: &'a Model, purpose: Purpose) -> Self {
        let mut outline = Outline::of(model);
        let conditions = model.conditions.iter().map(|it| (Some(it.event), &it.needs));
        let (annotated, declared): (Vec<_>, Vec<_>) = (model.invariants.iter())
            .partition(|it| purpose == Purpose::Control && it.side == Side::Plant);
        let constraints = declared.into_iter().map(|it| (None, it)).chain(conditions);
        let invariants = Vec::from_iter(constraints.map(|(event, constraint)| {
            let (scope, label) = outline.label(&constraint.predicate);
            let kind = match (constraint.side, purpose) {
                (Side::Plant, _) => "plant",
                (Side::Spec, Purpose::Problem) => "requirement",
                (Side::Spec, Purpose::Control) => "supervisor",
            };
            (scope, Invariant { kind, label, event, constraint })
        }));
        let contents = outline.scopes.iter().map(|_| Contents::default()).collect();
        let (annotations, recurring) = Default::default();
        let mut layout = Self { outline, contents, annotations, recurring };
        invariants.into_iter().for_each(|(scope, it)| layout.contents[scope].invariants.push(it));
        layout.sort_into_scopes(model);
        layout.annotate(model, LIVE, &model.goals);
        layout.annotate(model, ASSUME, &model.assumptions);
        for Constraint { predicate, .. } in annotated {
            let name = layout.outline.declare(TOP, &predicate.name, &predicate.name);
            layout.recurring.push((INVARIANT, name, predicate));
        }
        layout
    }

    fn sort_into_scopes(&mut self, model: &'a Model) {
        let (outline, contents) = (&self.outline, &mut self.contents);
        for (id, (name, _)) in outline.enumerations.entries() {
            contents[name.scope].enumerations.push(id);
        }
        for (id, name) in outline.events.entries().filter(|(_, name)| !name.spelling.is_empty()) {
            contents[name.scope].events.push(id);
        }
        for (id, name) in outline.variables.entries().filter(|(id, _)| !model.is_owed(*id)) {
            contents[name.scope].variables.push(id);
        }
        for (id, name) in outline.definitions.entries() {
            contents[name.scope].definitions.push(id);
        }
        // In the order of the model's automata; groups without any come last.
        let mut listed = BTreeSet::from([TOP]);
        for mut scope in outline.automata.iter().copied().chain(0..outline.scopes.len()) {
            while listed.insert(scope) {
                let parent = outline.scopes[scope].name.scope;
                contents[parent].scopes.push(scope);
                scope = parent;
            }
        }
        let scope_of = |it: &Predicate| it.owner.map_or(TOP, |owner| outline.automata[owner]);
        model.initial.iter().for_each(|it| contents[scope_of(it)].initial.push(&it.expr));
        for Constraint { predicate, .. } in &model.marked {
            contents[scope_of(predicate)].marked.push(&predicate.expr);
        }
    }

    /// Annotates what the predicates are named after, for as long as that keeps their order.
    fn annotate(&mut self, model: &'a Model, annotation: &'static str, sets: &'a [Predicate]) {
        let mut ranks = vec![0; self.contents.len()];
        self.rank(TOP, &mut ranks, &mut 0);
        let by_name = model.definitions.entries().map(|(id, it)| (&*it.name, id)).collect();
        let mut reached = Some((0, 0));
        for set in sets {
            let carriers = carriers(model, set, annotation, &by_name);
            let position = carriers.first().map(|carrier| match *carrier {
                Carrier::Location(id, _) => (ranks[self.outline.automata[id]], 0),
                Carrier::Definition(id) => {
                    (ranks[self.outline.definitions[id].scope], id.index() + 1)
                }
            });
            reached = reached.and_then(|before| position.filter(|&position| position > before));
            if reached.is_none() {
                let name = self.outline.declare(TOP, &set.name, &set.name);
                self.recurring.push((annotation, name, set));
                continue;
            }
            carriers
                .into_iter()
                .for_each(|it| self.annotations.entry(it).or_default().push(annotation));
        }
    }

    /// Numbers the scopes from 1 as their definitions are printed: after the scopes inside them.
    fn rank(&self, scope: ScopeId, ranks: &mut [usize], last: &mut usize) {
        for &inner in &self.contents[scope].scopes {
            with_stack(|| self.rank(inner, ranks, last));
        }
        *last += 1;
        ranks[scope] = *last;
    }
}

/// The definition or the locations that would be read as this goal or assumption, name included.
fn carriers(
    model: &Model,
    set: &Predicate,
    annotation: &str,
    definitions: &FxHashMap<&str, DefinitionId>,
) -> Vec<Carrier> {
    if let Some(&id) = definitions.get(&*set.name)
        && (set.expr == Expr::Definition(id) || set.expr == model.definitions[id].value)
    {
        return vec![Carrier::Definition(id)];
    }
    let parts = match &set.expr {
        Expr::Or(parts) => parts,
        whole => std::slice::from_ref(whole),
    };
    let location = |part: &Expr| {
        let &Expr::At(id, at) = part else { return None };
        let automaton = &model.automata[id];
        let may =
            automaton.role == Role::Plant || automaton.role == Role::Spec && annotation == LIVE;
        (may && automaton.name == set.name).then_some(Carrier::Location(id, at))
    };
    parts.iter().map(location).collect::<Option<_>>().unwrap_or_default()
}

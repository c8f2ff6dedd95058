//! Step 2a: what each scope declares. Groups of one name are merged, across files too.

use omegasup_model::{Id, Span};
use rustc_hash::FxHashMap;

use super::limits::with_stack;
use super::syntax::{
    Body, ComponentKind, Declared, Equation, File, Member, Parameter, Symbol, Vocabulary,
};
use crate::Diagnostic;

/// A position in [`Scopes::list`].
pub(super) type ScopeId = usize;

/// The scope of the whole model.
pub(super) const TOP: ScopeId = 0;

/// A group, automaton, definition or function.
#[derive(Debug)]
pub(super) struct Scope<'a> {
    pub parent: Option<ScopeId>,
    /// What declares it; nothing declares the top.
    pub declared: Option<&'a Declared>,
    /// One, or several for a merged group.
    pub bodies: Vec<&'a Body>,
    pub entries: Vec<Entry<'a>>,
    pub positions: FxHashMap<Symbol, usize>,
    /// For each algebraic variable without a value: one equation, or one for each location.
    pub equations: FxHashMap<Symbol, Vec<&'a Equation>>,
}

/// A name of a scope.
#[derive(Clone, Copy, Debug)]
pub(super) struct Entry<'a> {
    pub member: &'a Member,
    /// The scope that it opens, if it has a body.
    pub inner: Option<ScopeId>,
}

#[derive(Debug)]
pub(super) struct Scopes<'a> {
    pub vocabulary: &'a Vocabulary,
    pub list: Vec<Scope<'a>>,
    /// The scope of each body.
    pub of_body: Vec<ScopeId>,
}

impl<'a> Scope<'a> {
    pub fn kind(&self) -> ComponentKind {
        match self.declared {
            Some(Declared::Component(inner) | Declared::Definition(inner)) => inner.kind,
            _ => ComponentKind::Group,
        }
    }

    pub fn is_definition(&self) -> bool {
        matches!(self.declared, Some(Declared::Definition(_)))
    }

    pub fn parameters(&self) -> impl Iterator<Item = &'a Parameter> {
        self.entries.iter().map_while(|entry| match &entry.member.declared {
            Declared::Parameter(parameter) => Some(parameter),
            _ => None,
        })
    }
}

impl<'a> Scopes<'a> {
    pub fn collect(files: &'a [File], vocabulary: &'a Vocabulary) -> Result<Self, Diagnostic> {
        let of_body = vec![TOP; vocabulary.bodies as usize];
        let mut scopes = Self { vocabulary, list: Vec::new(), of_body };
        scopes.open(None, None);
        for file in files {
            scopes.fill(TOP, &file.body)?;
        }
        scopes.list.iter().try_for_each(|scope| check_equations(scope, vocabulary))?;
        Ok(scopes)
    }

    fn open(&mut self, parent: Option<ScopeId>, declared: Option<&'a Declared>) -> ScopeId {
        let (bodies, entries, positions, equations) = Default::default();
        self.list.push(Scope { parent, declared, bodies, entries, positions, equations });
        self.list.len() - 1
    }

    fn fill(&mut self, id: ScopeId, body: &'a Body) -> Result<(), Diagnostic> {
        self.of_body[body.id as usize] = id;
        let scope = &mut self.list[id];
        scope.bodies.push(body);
        scope.positions.reserve(body.members.len());
        for equation in &body.equations {
            scope.equations.entry(equation.variable.symbol).or_default().push(equation);
        }
        for member in &body.members {
            let inner_body = match &member.declared {
                Declared::Component(inner) | Declared::Definition(inner) => Some(&inner.body),
                Declared::Function(function) => Some(&function.body),
                _ => None,
            };
            let inner = self.enter(id, member, inner_body.is_some())?;
            if let Some((inner, body)) = inner.zip(inner_body) {
                with_stack(|| self.fill(inner, body))?;
            }
        }
        Ok(())
    }

    /// Adds a member to a scope, and returns the scope that it opens.
    fn enter(
        &mut self,
        id: ScopeId,
        member: &'a Member,
        has_body: bool,
    ) -> Result<Option<ScopeId>, Diagnostic> {
        let scope = &mut self.list[id];
        let position = *scope.positions.entry(member.name.symbol).or_insert(scope.entries.len());
        if let Some(earlier) = scope.entries.get(position) {
            if is_group(earlier.member) && is_group(member) {
                return Ok(earlier.inner);
            }
            let name = self.vocabulary.spelling(member.name.symbol);
            let what = earlier.member.declared.describe();
            let elsewhere = earlier.member.name.span.source != member.name.span.source;
            let place = if elsewhere { " in another file" } else { "" };
            let message = format!("`{name}` is already declared as {what}{place}");
            return Err(Diagnostic::error(message).at(member.name.span));
        }
        let inner = has_body.then(|| self.open(Some(id), Some(&member.declared)));
        self.list[id].entries.push(Entry { member, inner });
        Ok(inner)
    }

    /// A scope and those around it, from the inside out.
    pub fn outwards(&self, id: ScopeId) -> impl Iterator<Item = ScopeId> {
        std::iter::successors(Some(id), |&id| self.list[id].parent)
    }
}

fn is_group(member: &Member) -> bool {
    matches!(&member.declared, Declared::Component(inner) if inner.kind == ComponentKind::Group)
}

/// Every algebraic variable has one value in each location, and every equation has its variable.
fn check_equations(scope: &Scope, vocabulary: &Vocabulary) -> Result<(), Diagnostic> {
    let refuse = |symbol, complaint: &str, span: Span| {
        Err(Diagnostic::error(format!("`{}` {complaint}", vocabulary.spelling(symbol))).at(span))
    };
    for Equation { variable, .. } in scope.bodies.iter().flat_map(|body| &body.equations) {
        let entry = scope.positions.get(&variable.symbol).map(|&at| scope.entries[at]);
        let complaint = match entry.map(|entry| &entry.member.declared) {
            Some(Declared::Algebraic(_, None, _) | Declared::Continuous) => continue,
            Some(Declared::Algebraic(..)) => "has a value in its declaration already",
            _ => "is not an algebraic variable of this component",
        };
        return refuse(variable.symbol, complaint, variable.span);
    }
    for Member { name, declared } in scope.entries.iter().map(|entry| entry.member) {
        let Declared::Algebraic(_, None, _) = declared else { continue };
        let Some(equations) = scope.equations.get(&name.symbol) else {
            return refuse(name.symbol, "has neither a value nor an equation", name.span);
        };
        let repeats = |pair: &&[&Equation]| {
            pair[0].location.is_none() || pair[0].location >= pair[1].location
        };
        if let Some(pair) = equations.windows(2).find(repeats) {
            return refuse(name.symbol, "has an equation already", pair[1].variable.span);
        }
        let lacks = |at| equations.get(Id::index(at)).is_none_or(|own| own.location != Some(at));
        let mut locations = scope.bodies[0].locations.entries();
        if equations[0].location.is_some()
            && let Some((_, location)) = locations.find(|&(at, _)| lacks(at))
        {
            return refuse(name.symbol, "has no equation in this location", location.span);
        }
    }
    Ok(())
}

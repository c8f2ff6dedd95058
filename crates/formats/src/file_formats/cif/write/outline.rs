//! The scope and the spelling of everything that has a name.

use omegasup_model::{
    AutomatonId, DefinitionId, EnumId, EventId, Expr, Id, LocationId, Model, Predicate, Table,
    VariableId,
};
use rustc_hash::FxHashMap;

use super::spelling::{is_identifier, is_path, respell, written};
use crate::file_formats::cif::limits::COMPONENT_NESTING;
use crate::file_formats::cif::syntax::is_reserved;
use crate::text::names::UniqueNames;

/// A position in [`Outline::scopes`].
pub(super) type ScopeId = usize;

pub(super) const TOP: ScopeId = 0;

/// How something is declared.
#[derive(Clone, Debug, Default)]
pub(super) struct Name<'a> {
    pub scope: ScopeId,
    /// With a `$` if it needs one.
    pub spelling: String,
    /// Its name in the model, if reading the declaration would not give that.
    pub original: Option<&'a str>,
}

/// The file, a group or an automaton.
#[derive(Default)]
pub(super) struct Scope<'a> {
    pub name: Name<'a>,
    pub automaton: Option<AutomatonId>,
    /// Its name in the model.
    full_name: &'a str,
    taken: UniqueNames,
}

#[derive(Default)]
pub(super) struct Outline<'a> {
    pub scopes: Vec<Scope<'a>>,
    by_full_name: FxHashMap<&'a str, ScopeId>,
    pub automata: Table<AutomatonId, ScopeId>,
    /// An only location without a name has an empty spelling.
    pub locations: Table<AutomatonId, Table<LocationId, Name<'a>>>,
    /// The hidden event of an input has an empty spelling.
    pub events: Table<EventId, Name<'a>>,
    pub variables: Table<VariableId, Name<'a>>,
    pub enumerations: Table<EnumId, (Name<'a>, Vec<Name<'a>>)>,
    pub definitions: Table<DefinitionId, Name<'a>>,
}

/// A table with an entry for each name. Those that CIF can spell go first, so that no respelled
/// name takes their place.
fn spellable_first<'a, I: Id, T: Clone + Default>(
    names: impl Iterator<Item = &'a String>,
    mut entry: impl FnMut(I, &'a str) -> T,
) -> Table<I, T> {
    let (spellable, others): (Vec<_>, Vec<_>) = names.enumerate().partition(|(_, n)| is_path(n));
    let mut entries = vec![T::default(); spellable.len() + others.len()];
    for (index, name) in spellable.into_iter().chain(others) {
        entries[index] = entry(I::new(index), name);
    }
    entries.into_iter().collect()
}

impl<'a> Outline<'a> {
    pub fn of(model: &'a Model) -> Self {
        let mut outline = Self { scopes: vec![Scope::default()], ..Self::default() };
        outline.automata = spellable_first(model.automata.iter().map(|it| &it.name), |id, name| {
            let declared = outline.place(name, false);
            outline.open(declared, name, Some(id))
        });
        outline.events =
            spellable_first(model.events.iter().map(|it| &it.name), |id: EventId, name| {
                let hidden = model.events[id].input.is_some();
                if hidden { Name::default() } else { outline.place(name, true) }
            });
        for (id, automaton) in model.automata.entries() {
            let (scope, only) = (outline.automata[id], automaton.locations.len() == 1);
            let names = automaton.locations.iter().map(|location| &location.name);
            let locations = spellable_first(names, |_, name| match name {
                "" if only => Name::default(),
                _ => outline.declare_word(scope, name),
            });
            outline.locations.push(locations);
        }
        outline.name_data(model);
        outline
    }

    fn name_data(&mut self, model: &'a Model) {
        self.variables =
            spellable_first(model.variables.iter().map(|it| &it.name), |id: VariableId, name| {
                let Some(owner) = model.variables[id].owner else {
                    return self.place(name, true);
                };
                let scope = self.automata[owner];
                let inner = name.strip_prefix(self.scopes[scope].full_name);
                self.declare(
                    scope,
                    inner.and_then(|rest| rest.strip_prefix('.')).unwrap_or(name),
                    name,
                )
            });
        self.definitions =
            spellable_first(model.definitions.iter().map(|it| &it.name), |_, name| {
                let declared = self.place(name, true);
                Name { original: declared.original.filter(|name| is_path(name)), ..declared }
            });
        for enumeration in model.enumerations.iter() {
            let declared = Name { original: None, ..self.place(&enumeration.name, true) };
            let literals =
                enumeration.literals.iter().map(|it| self.declare_word(declared.scope, it));
            let literals = literals.collect();
            self.enumerations.push((declared, literals));
        }
    }

    fn open(&mut self, name: Name<'a>, full_name: &'a str, id: Option<AutomatonId>) -> ScopeId {
        let taken = UniqueNames::default();
        self.scopes.push(Scope { name, automaton: id, full_name, taken });
        self.by_full_name.insert(full_name, self.scopes.len() - 1);
        self.scopes.len() - 1
    }

    /// Declares a full name in the scope that its dots lead to, or as near to that as CIF allows.
    pub fn place(&mut self, name: &'a str, in_automata: bool) -> Name<'a> {
        let (scope, rest) = self.enter(name, in_automata);
        self.declare(scope, rest, name)
    }

    /// Follows a name's dots, making groups on the way. Returns the last scope and what is left.
    fn enter(&mut self, name: &'a str, in_automata: bool) -> (ScopeId, &'a str) {
        let own = name.rsplit_once('.').filter(|(_, last)| in_automata && is_identifier(last));
        if let Some((&scope, last)) =
            own.and_then(|(it, last)| Some((self.by_full_name.get(it)?, last)))
        {
            return (scope, last);
        }
        let (mut scope, mut rest) = (TOP, name);
        for _ in 1..COMPONENT_NESTING {
            let Some((group, after)) = rest.split_once('.') else { break };
            let goes_on =
                is_identifier(group) && after.split('.').next().is_some_and(is_identifier);
            let full_name = &name[..name.len() - after.len() - 1];
            scope = match self.by_full_name.get(full_name) {
                _ if !goes_on => break,
                Some(&inner) if in_automata || self.scopes[inner].automaton.is_none() => inner,
                None if self.scopes[scope].automaton.is_none() && !self.declares(scope, group) => {
                    let declared = self.declare(scope, group, full_name);
                    self.open(declared, full_name, None)
                }
                _ => break,
            };
            rest = after;
        }
        (scope, rest)
    }

    fn declares(&self, scope: ScopeId, identifier: &str) -> bool {
        self.scopes[scope].taken.is_taken(identifier)
    }

    /// Declares something that the model calls `name`, with a spelling like `wanted`.
    pub fn declare(&mut self, scope: ScopeId, wanted: &str, name: &'a str) -> Name<'a> {
        let Scope { taken, full_name, .. } = &mut self.scopes[scope];
        let identifier = taken.claim(&respell(wanted));
        let within = name.strip_prefix(*full_name).and_then(|rest| rest.strip_prefix('.'));
        let reads_back = if scope == TOP { Some(name) } else { within } == Some(&identifier);
        Name { scope, spelling: written(identifier), original: (!reads_back).then_some(name) }
    }

    /// Declares a location or a literal, whose name in the model is not a full one.
    fn declare_word(&mut self, scope: ScopeId, word: &'a str) -> Name<'a> {
        let identifier = self.scopes[scope].taken.claim(&respell(word));
        let original = (identifier != word).then_some(word);
        Name { scope, spelling: written(identifier), original }
    }

    /// The scope of a predicate, and its label there if it can have its name.
    pub fn label(&mut self, predicate: &'a Predicate) -> (ScopeId, Option<String>) {
        let (name, owner) = (&*predicate.name, predicate.owner.map(|id| self.automata[id]));
        let own = (is_path(name) && !is_reserved(name)).then(|| self.enter(name, owner.is_some()));
        match own {
            Some((scope, word))
                if owner.is_none_or(|owner| owner == scope)
                    && is_identifier(word)
                    && !self.declares(scope, word) =>
            {
                (scope, Some(self.declare(scope, word, name).spelling))
            }
            _ => (owner.unwrap_or(TOP), None),
        }
    }

    /// A scope and those around it, without the top.
    fn outwards(&self, scope: ScopeId) -> impl Iterator<Item = ScopeId> {
        std::iter::successors(Some(scope), |&inner| Some(self.scopes[inner].name.scope))
            .take_while(|&scope| scope != TOP)
    }

    /// How a declaration is referred to from a scope.
    pub fn reference(&self, from: ScopeId, name: &Name) -> String {
        if name.scope == from {
            return name.spelling.clone();
        }
        let groups = self.outwards(name.scope).map(|scope| &*self.scopes[scope].name.spelling);
        let mut path: Vec<_> = std::iter::once(&*name.spelling).chain(groups).collect();
        let first = path[path.len() - 1].trim_start_matches('$');
        if self.outwards(from).any(|scope| self.declares(scope, first)) {
            path.push("");
        }
        path.reverse();
        path.join(".")
    }

    /// How a leaf of an expression is written in a scope.
    pub fn leaf(&self, from: ScopeId, leaf: &Expr) -> String {
        let name = match *leaf {
            Expr::At(id, at) => &self.locations[id][at],
            Expr::Variable(id) | Expr::Next(id) => &self.variables[id],
            Expr::Definition(id) => &self.definitions[id],
            Expr::Literal(id, position) => &self.enumerations[id].1[position as usize],
            _ => return "?".to_owned(),
        };
        if name.spelling.is_empty() { "true".to_owned() } else { self.reference(from, name) }
    }
}

//! Step 2b: the declaration that each use of a name refers to.
//!
//! This is decided once for a definition, whatever its instances and even if it has none.

use rustc_hash::{FxHashMap, FxHashSet};

use super::limits::{NESTING, with_stack};
use super::scopes::{Entry, ScopeId, Scopes, TOP};
use super::syntax::{Anchor, Declared, NameId, Parameter, Symbol};
use crate::Diagnostic;

#[derive(Debug)]
pub(super) struct Bindings<'a> {
    pub scopes: &'a Scopes<'a>,
    /// For each name, the scope around it that declares its first identifier.
    origins: Vec<Option<ScopeId>>,
    /// For each identifier of each name, its position in the scope that the one before opens.
    positions: Vec<usize>,
    /// The definitions that instances and component parameters name.
    definitions: FxHashMap<NameId, ScopeId>,
    /// The names that are the types of component parameters.
    parameter_types: FxHashSet<NameId>,
    depth: usize,
}

impl<'a> Bindings<'a> {
    pub fn resolve(scopes: &'a Scopes<'a>) -> Result<Self, Diagnostic> {
        let vocabulary = scopes.vocabulary;
        let (origins, positions) =
            (vec![None; vocabulary.uses.len()], vec![0; vocabulary.parts.len()]);
        let definitions = FxHashMap::default();
        let kind = |parameter: &Parameter| match parameter {
            Parameter::Component(name) => Some(*name),
            _ => None,
        };
        let parameter_types =
            scopes.list.iter().flat_map(|it| it.parameters()).filter_map(kind).collect();
        let mut bindings =
            Self { scopes, origins, positions, definitions, parameter_types, depth: 0 };
        for (id, name) in vocabulary.uses.iter().enumerate() {
            if !name.contextual || bindings.first_scope(id).is_some() {
                bindings.bind(id)?;
            }
        }
        Ok(bindings)
    }

    /// The scope around a name in which it begins, and the entries that lead on from there.
    pub fn path(&self, name: NameId) -> Result<(ScopeId, &[usize]), Diagnostic> {
        let origin = self.origins[name].ok_or_else(|| self.unknown(name))?;
        let parts = self.scopes.vocabulary.uses[name].parts.clone();
        Ok((origin, &self.positions[parts]))
    }

    /// The scopes in which a name may begin, in the order tried.
    fn visible(&self, name: NameId) -> impl Iterator<Item = ScopeId> + use<'a> {
        // The type of a component parameter is sought around its definition first.
        let own = usize::from(self.parameter_types.contains(&name));
        let (scopes, name) = (self.scopes, &self.scopes.vocabulary.uses[name]);
        let anchor = name.anchor;
        let may_begin = move |&id: &ScopeId| match anchor {
            Anchor::Nearest => true,
            Anchor::Definition => id == TOP || scopes.list[id].is_definition(),
            Anchor::Top => id == TOP,
        };
        let tried = if anchor == Anchor::Nearest { usize::MAX } else { 1 };
        let outwards = || scopes.outwards(scopes.of_body[name.body as usize]);
        let starts = |skipped| outwards().skip(skipped).filter(may_begin).take(tried);
        starts(own).chain(starts(0).take(own))
    }

    fn first_scope(&self, name: NameId) -> Option<ScopeId> {
        let first = self.scopes.vocabulary.parts_of(name)[0];
        self.visible(name).find(|&id| self.scopes.list[id].positions.contains_key(&first))
    }

    fn bind(&mut self, name: NameId) -> Result<Entry<'a>, Diagnostic> {
        let (scopes, vocabulary) = (self.scopes, self.scopes.vocabulary);
        let (parts, first) = (vocabulary.parts_of(name), vocabulary.uses[name].parts.start);
        let mut scope = self.first_scope(name).ok_or_else(|| self.unknown(name))?;
        self.origins[name] = Some(scope);
        let mut index = 0;
        loop {
            let position = scopes.list[scope].positions.get(&parts[index]);
            let position = *position.ok_or_else(|| self.no_member(name, index, scope))?;
            self.positions[first + index] = position;
            let entry = scopes.list[scope].entries[position];
            index += 1;
            if index == parts.len() {
                return Ok(entry);
            }
            scope = self.inside(entry, name, index)?;
        }
    }

    /// The scope that `entry` opens, which the first `length` identifiers of `name` refer to.
    fn inside(&mut self, entry: Entry, name: NameId, length: usize) -> Result<ScopeId, Diagnostic> {
        let scopes = self.scopes;
        let declared = &entry.member.declared;
        match (declared, entry.inner) {
            (Declared::Component(_), Some(inner)) => Ok(inner),
            (Declared::Instance(call), _) => self.definition(call.definition),
            (Declared::Parameter(Parameter::Component(kind)), _) => self.definition(*kind),
            _ => {
                let (prefix, what) = (self.prefix(name, length), declared.describe());
                let message = format!("`{prefix}` is {what}, and only components have members");
                Err(Diagnostic::error(message).at(scopes.vocabulary.uses[name].span))
            }
        }
    }

    fn definition(&mut self, name: NameId) -> Result<ScopeId, Diagnostic> {
        let vocabulary = self.scopes.vocabulary;
        if self.depth == NESTING {
            return Err(vocabulary.complain(name, "can only be found through itself"));
        }
        if let Some(&scope) = self.definitions.get(&name) {
            return Ok(scope);
        }
        self.depth += 1;
        let entry = with_stack(|| self.bind(name))?;
        self.depth -= 1;
        let scope = definition_scope(entry).map_err(|what| vocabulary.complain(name, &what))?;
        self.definitions.insert(name, scope);
        Ok(scope)
    }

    fn prefix(&self, name: NameId, length: usize) -> String {
        let vocabulary = self.scopes.vocabulary;
        vocabulary.dotted(&vocabulary.parts_of(name)[..length])
    }

    fn spellings(&self, scope: ScopeId) -> impl Iterator<Item = &'a str> + use<'a> {
        let scopes = self.scopes;
        let entries = scopes.list[scope].entries.iter();
        entries.map(|entry| scopes.vocabulary.spelling(entry.member.name.symbol))
    }

    fn unknown(&self, name: NameId) -> Diagnostic {
        let (vocabulary, first) = (self.scopes.vocabulary, self.prefix(name, 1));
        let error = Diagnostic::error(format!("unknown name `{first}`"));
        let error = error.at(vocabulary.uses[name].span);
        match self.owner_of(vocabulary.parts_of(name)[0], name) {
            Some(owner) => error.help(format!("did you mean `{owner}.{first}`?")),
            None => error.suggest(&first, self.visible(name).flat_map(|id| self.spellings(id))),
        }
    }

    /// A component in sight of `name` that declares `symbol`.
    fn owner_of(&self, symbol: Symbol, name: NameId) -> Option<&'a str> {
        let scopes = self.scopes;
        let mut entries = self.visible(name).flat_map(|id| &scopes.list[id].entries);
        let owner = entries.find(|entry| {
            matches!(entry.member.declared, Declared::Component(_))
                && entry.inner.is_some_and(|id| scopes.list[id].positions.contains_key(&symbol))
        })?;
        Some(scopes.vocabulary.spelling(owner.member.name.symbol))
    }

    fn no_member(&self, name: NameId, index: usize, scope: ScopeId) -> Diagnostic {
        let vocabulary = self.scopes.vocabulary;
        let member = vocabulary.spelling(vocabulary.parts_of(name)[index]);
        Diagnostic::error(format!("`{}` has nothing called `{member}`", self.prefix(name, index)))
            .at(vocabulary.uses[name].span)
            .suggest(member, self.spellings(scope))
    }
}

/// The scope of the definition that an entry declares, or else the complaint that it is none.
pub(super) fn definition_scope(entry: Entry) -> Result<ScopeId, String> {
    match (&entry.member.declared, entry.inner) {
        (Declared::Definition(_), Some(scope)) => Ok(scope),
        (other, _) => Err(format!("is {}, not a definition", other.describe())),
    }
}

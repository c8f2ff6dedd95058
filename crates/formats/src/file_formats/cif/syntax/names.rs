//! Identifiers, and every use of a name.
//!
//! Uses are listed apart from the syntax tree, so that resolving them is one loop.

use std::ops::Range;
use std::rc::Rc;

use omegasup_model::Span;
use rustc_hash::FxHashMap;

/// An identifier's spelling, stored once.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(in crate::file_formats::cif) struct Symbol(u32);

/// A position in [`Vocabulary::uses`].
pub(in crate::file_formats::cif) type NameId = usize;

/// The number of a [`Body`](super::Body).
pub(in crate::file_formats::cif) type BodyId = u32;

/// An identifier where it is written.
#[derive(Clone, Copy, Debug)]
pub(in crate::file_formats::cif) struct Identifier {
    pub symbol: Symbol,
    pub span: Span,
}

/// Where the search for a name begins.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::file_formats::cif) enum Anchor {
    /// `a.b`: in the nearest scope that declares `a`.
    Nearest,
    /// `.a.b`: in the enclosing definition, or else at the top.
    Definition,
    /// `^a.b`: at the top.
    Top,
}

/// A use of a name.
#[derive(Debug)]
pub(in crate::file_formats::cif) struct Name {
    pub anchor: Anchor,
    /// Its identifiers, in [`Vocabulary::parts`].
    pub parts: Range<usize>,
    /// The body that it is written in.
    pub body: BodyId,
    /// Whether it may be a tuple's field or a case's location, which no scope around it declares.
    pub contextual: bool,
    pub span: Span,
}

/// The names of all the files of a problem.
#[derive(Debug, Default)]
pub(in crate::file_formats::cif) struct Vocabulary {
    pub uses: Vec<Name>,
    pub parts: Vec<Symbol>,
    pub bodies: BodyId,
    /// What `@omega:name` calls the declaration whose identifier is at a place.
    pub aliases: FxHashMap<Span, String>,
    spellings: Vec<Rc<str>>,
    symbols: FxHashMap<Rc<str>, Symbol>,
}

impl Vocabulary {
    pub fn intern(&mut self, spelling: &str) -> Symbol {
        if let Some(&known) = self.symbols.get(spelling) {
            return known;
        }
        let symbol = Symbol(self.spellings.len() as u32);
        let spelling = Rc::<str>::from(spelling);
        self.spellings.push(Rc::clone(&spelling));
        self.symbols.insert(spelling, symbol);
        symbol
    }

    pub fn spelling(&self, symbol: Symbol) -> &str {
        &self.spellings[symbol.0 as usize]
    }

    /// What the model calls a location or a literal.
    pub fn label(&self, identifier: Identifier) -> &str {
        self.aliases.get(&identifier.span).map_or(self.spelling(identifier.symbol), |alias| alias)
    }

    pub fn parts_of(&self, name: NameId) -> &[Symbol] {
        &self.parts[self.uses[name].parts.clone()]
    }

    /// The name's identifier, if it has nothing else.
    pub fn single(&self, name: NameId) -> Option<Symbol> {
        match (self.uses[name].anchor, self.parts_of(name)) {
            (Anchor::Nearest, &[only]) => Some(only),
            _ => None,
        }
    }

    /// The identifiers joined by dots.
    pub fn dotted(&self, parts: &[Symbol]) -> String {
        parts.iter().map(|&part| self.spelling(part)).collect::<Vec<_>>().join(".")
    }

    /// An error at a name, which `complaint` continues.
    pub fn complain(&self, name: NameId, complaint: &str) -> crate::Diagnostic {
        let message = format!("`{}` {complaint}", self.dotted(self.parts_of(name)));
        crate::Diagnostic::error(message).at(self.uses[name].span)
    }
}

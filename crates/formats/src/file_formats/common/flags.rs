//! A model's predicates as flags on states, which is all that most formats have.

use omegasup_model::{
    AutomatonId, DefinitionId, Expr, Id, Location, LocationId, Model, Predicate, Side, Table,
};

use super::subset::Subset;

/// Some locations of an automaton. A constant predicate has no automaton.
pub(crate) type Locations = (Option<AutomatonId>, Subset);

#[derive(Clone, Copy)]
pub(crate) struct StateFlags {
    pub initial: bool,
    pub marked: bool,
    pub forbidden: bool,
}

pub(crate) struct Flags {
    pub states: Table<AutomatonId, Table<LocationId, StateFlags>>,
    /// What the flags leave unsaid about the initial states.
    pub initial: Vec<Predicate>,
    /// What they leave unsaid about the marker states.
    pub marked: Vec<Predicate>,
    /// The invariants of the specification that forbid more than locations.
    pub invariants: Vec<Predicate>,
    definitions: Table<DefinitionId, Option<Locations>>,
}

impl Flags {
    pub fn of(model: &Model) -> Self {
        let flags = |location: &Location| StateFlags {
            initial: location.initial != Expr::FALSE,
            marked: location.marked != Expr::FALSE,
            forbidden: false,
        };
        let mut this = Self {
            states: model.automata.map(|automaton| automaton.locations.map(flags)),
            initial: Vec::new(),
            marked: Vec::new(),
            invariants: Vec::new(),
            definitions: Table::default(),
        };
        for definition in model.definitions.iter() {
            this.definitions.push(this.locations(&definition.value));
        }
        let initial = model.initial.iter().cloned().chain(conditions(model, |at| &at.initial));
        this.initial = this.absorb(initial, |state| state.initial = false);
        let marked = model.marked.iter().map(|marked| marked.predicate.clone());
        let marked = marked.chain(conditions(model, |at| &at.marked));
        this.marked = this.absorb(marked, |state| state.marked = false);
        let required = model.invariants.iter().filter(|invariant| invariant.side == Side::Spec);
        let required = required.map(|invariant| invariant.predicate.clone());
        this.invariants = this.absorb(required, |state| state.forbidden = true);
        this
    }

    /// Calls `violated` on the locations that a conjunct excludes, and returns the other conjuncts.
    fn absorb(
        &mut self,
        predicates: impl Iterator<Item = Predicate>,
        violated: fn(&mut StateFlags),
    ) -> Vec<Predicate> {
        let mut rest = Vec::new();
        for mut predicate in predicates {
            let conjuncts = match std::mem::replace(&mut predicate.expr, Expr::TRUE) {
                Expr::And(parts) => parts,
                whole => vec![whole],
            };
            for conjunct in conjuncts {
                let found = self.locations(&conjunct);
                match found.and_then(|(id, set)| Some((id.or(self.states.ids().next())?, set))) {
                    Some((id, holds)) => {
                        let outside = (!holds).members(self.states[id].len());
                        outside
                            .into_iter()
                            .for_each(|at| violated(&mut self.states[id][LocationId::new(at)]));
                    }
                    None => {
                        let mut left = predicate.clone();
                        left.expr = conjunct;
                        rest.push(left);
                    }
                }
            }
        }
        rest
    }

    /// Where a predicate holds, if it looks at nothing but the location of one automaton.
    pub fn locations(&self, predicate: &Expr) -> Option<Locations> {
        let join = |parts: &[Expr], neutral: Subset, combine: fn(Subset, Subset) -> Subset| {
            parts.iter().try_fold((None, neutral), |(first, so_far), part| {
                let (next, set) = self.locations(part)?;
                let same = first.is_none() || next.is_none() || first == next;
                same.then(|| (first.or(next), combine(so_far, set)))
            })
        };
        crate::text::limits::with_stack(|| match predicate {
            Expr::Bool(holds) => Some((None, if *holds { !Subset::NONE } else { Subset::NONE })),
            Expr::At(id, location) => Some((Some(*id), Subset::only(location.index()))),
            Expr::Definition(id) => self.definitions[*id].clone(),
            Expr::Not(inner) => self.locations(inner).map(|(id, set)| (id, !set)),
            Expr::And(parts) => join(parts, !Subset::NONE, |a, b| a & b),
            Expr::Or(parts) => join(parts, Subset::NONE, |a, b| a | b),
            _ => None,
        })
    }
}

/// For each automaton, what its locations ask for beside being there.
fn conditions(model: &Model, of: fn(&Location) -> &Expr) -> impl Iterator<Item = Predicate> {
    model.automata.entries().filter_map(move |(id, automaton)| {
        let flagged = automaton.locations.entries().filter(|(_, at)| *of(at) != Expr::FALSE);
        let flagged: Vec<_> = flagged.map(|(at, location)| (at, of(location))).collect();
        let common = flagged.first()?.1;
        let expr = if flagged.iter().all(|(_, condition)| *condition == common) {
            common.clone()
        } else {
            Expr::all(
                flagged.iter().map(|&(at, holds)| Expr::any([!Expr::At(id, at), holds.clone()])),
            )
        };
        let mut predicate = Predicate::new(&automaton.name, expr);
        predicate.span = automaton.span;
        Some(predicate).filter(|predicate| predicate.expr != Expr::TRUE)
    })
}

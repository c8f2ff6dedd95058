//! Acceptance conditions without `Fin`, all of which are generalised Büchi conditions.

use std::collections::BTreeSet;

use super::automaton::{Clause, State, TRANSLATE};
use super::token::Tokens;
use crate::Diagnostic;
use crate::text::limits::{Budget, Nested};

type Result<T> = std::result::Result<T, Diagnostic>;

pub(super) struct Parser<'p, 'a> {
    pub tokens: &'p mut Tokens<'a>,
    pub budget: &'p mut Budget,
    pub set_count: usize,
}

impl Nested for Parser<'_, '_> {
    fn budget(&mut self) -> &mut Budget {
        self.budget
    }
}

impl Parser<'_, '_> {
    /// The condition in conjunctive form, in which Inf(a) ∨ Inf(b) = Inf(a ∪ b).
    pub fn condition(&mut self) -> Result<Vec<Clause>> {
        let mut clauses = self.conjunction()?;
        while self.tokens.eat("|")? {
            let (span, others) = (self.tokens.span(), self.conjunction()?);
            let mut product = Vec::new();
            for (one, other) in
                clauses.iter().flat_map(|one| others.iter().map(move |it| (one, it)))
            {
                self.budget.spend(1 + one.len() + other.len(), span)?;
                product.push(one | other);
            }
            clauses = product;
        }
        Ok(clauses)
    }

    fn conjunction(&mut self) -> Result<Vec<Clause>> {
        let mut clauses = self.atom()?;
        while self.tokens.eat("&")? {
            clauses.extend(self.atom()?);
        }
        Ok(clauses)
    }

    fn atom(&mut self) -> Result<Vec<Clause>> {
        let span = self.tokens.span();
        let clauses = match self.tokens.take()? {
            "t" => return Ok(Vec::new()),
            "f" => return Ok(vec![Clause::new()]),
            "(" => self.nested(span, Self::condition)?,
            "Inf" => {
                self.tokens.expect("(")?;
                let inside = !self.tokens.eat("!")?;
                vec![[(self.tokens.number_below(self.set_count, "acceptance set")?, inside)].into()]
            }
            "Fin" => {
                let message = "this acceptance condition is not Büchi's, and is not supported";
                return Err(Diagnostic::error(message).at(span).help(TRANSLATE));
            }
            _ => return Err(Diagnostic::error("expected an acceptance condition").at(span)),
        };
        self.tokens.expect(")").map(|()| clauses)
    }
}

/// Replaces the sets of a state and its transitions by the positions of the clauses that they meet.
/// A state's sets are those of all its transitions.
pub(super) fn meet(state: &mut State, clauses: &[Clause]) {
    let own = std::mem::take(&mut state.sets);
    let met_by = |more: &BTreeSet<usize>| -> BTreeSet<_> {
        let holds =
            |(set, inside): &(usize, bool)| (own.contains(set) || more.contains(set)) == *inside;
        (0..clauses.len()).filter(|&at| clauses[at].iter().any(holds)).collect()
    };
    state.arcs.iter_mut().for_each(|arc| arc.sets = met_by(&arc.sets));
    state.sets = met_by(&BTreeSet::new());
    state.sets.retain(|at| state.arcs.iter().all(|arc| arc.sets.contains(at)));
    state.arcs.iter_mut().for_each(|arc| arc.sets.retain(|at| !state.sets.contains(at)));
}

//! The sets of states that a model names: initial, marked and required.

use omegasup_model::{AutomatonId, Constraint, Expr, Id, Location, Role, Side};
use omegasup_symbolic_ops::Set;

use crate::layout::StateVariable;
use crate::responses::Owed;
use crate::terms::{Scope, Terms, Time};
use crate::{Error, Marking, Named};

/// The states in which an automaton's location has the property that `property` picks.
pub(crate) fn locations_where(
    terms: &Terms<'_>,
    id: AutomatonId,
    property: impl Fn(&Location) -> &Expr,
) -> Result<Set, Error> {
    let automaton = &terms.model.automata[id];
    let mut states = Vec::new();
    for (at, location) in automaton.locations.entries() {
        if *property(location) != Expr::FALSE {
            let holds = terms.set(property(location), Scope::default());
            let here = terms.holds(StateVariable::Automaton(id), at.index(), Time::Now)?;
            states.push(here.and(&holds.map_err(|error| error.at(automaton.span))?)?);
        }
    }
    Ok(terms.arena.any(states)?)
}

/// The sets whose intersection is the states that exist: codes of values, within plant invariants.
pub(crate) fn existing(terms: &Terms<'_>, parts: &[StateVariable]) -> Result<Vec<Set>, Error> {
    let parts = parts.iter().filter(|part| part.role(terms.model) != Some(Role::Minimal));
    let codes: Vec<_> =
        parts.map(|&part| terms.in_domain(part, Time::Now)).collect::<Result<_, _>>()?;
    let mut sets = vec![terms.arena.all(codes)?];
    for invariant in on_side(&terms.model.invariants, Side::Plant) {
        sets.push(terms.predicate(&invariant.predicate)?);
    }
    for owed in Owed::each(terms)? {
        sets.push(owed.consistent()?);
    }
    Ok(sets)
}

pub(crate) fn initial(
    terms: &Terms<'_>,
    parts: &[StateVariable],
    existing: &[Set],
) -> Result<Set, Error> {
    let model = terms.model;
    let mut sets = Vec::new();
    for &part in parts.iter().filter(|part| part.role(model) != Some(Role::Minimal)) {
        match part {
            StateVariable::Automaton(id) => {
                sets.push(locations_where(terms, id, |at| &at.initial)?)
            }
            StateVariable::Variable(id) => {
                let variable = &model.variables[id];
                if let Some(values) = &variable.initial {
                    let has = |value: &Expr| Expr::Variable(id).equals(value.clone());
                    let starts = terms.set(&Expr::any(values.iter().map(has)), Scope::default());
                    sets.push(starts.map_err(|error| error.at(variable.span))?);
                }
            }
        }
    }
    for predicate in &model.initial {
        if predicate.owner.is_none_or(|owner| parts.contains(&StateVariable::Automaton(owner))) {
            sets.push(terms.predicate(predicate)?);
        }
    }
    let own = terms.arena.all(sets)?;
    Ok(existing.iter().try_fold(own, |initial, exists| initial.and(exists))?)
}

/// The sets whose intersection is the states that one side marks.
pub(crate) fn marked(terms: &Terms<'_>, side: Side) -> Result<Vec<Named<Set>>, Error> {
    let role = if side == Side::Plant { Role::Plant } else { Role::Spec };
    let mut sets = Vec::new();
    for (id, automaton) in terms.model.automata.entries().filter(|(_, it)| it.role == role) {
        let states = locations_where(terms, id, |location| &location.marked)?;
        sets.push(Named { name: automaton.name.clone(), span: automaton.span, states });
    }
    for constraint in on_side(&terms.model.marked, side) {
        sets.push(Named::encode(terms, &constraint.predicate)?);
    }
    Ok(sets)
}

/// The sets that the specifications want every state to be in.
pub(crate) fn required(terms: &Terms<'_>, marking: Marking) -> Result<Vec<Named<Set>>, Error> {
    let mut sets = Vec::new();
    for Constraint { predicate, .. } in on_side(&terms.model.invariants, Side::Spec) {
        let is_orphan =
            predicate.owner.is_some_and(|owner| !terms.has(StateVariable::Automaton(owner)));
        match Named::encode(terms, predicate) {
            // A supervisor's invariant about supervisors is left out with them.
            Err(Error::Meaningless { .. }) if is_orphan => {}
            set => sets.push(set?),
        }
    }
    if marking == Marking::Plant {
        let by_plant = marked(terms, Side::Plant)?.into_iter().map(|piece| piece.states);
        let unmarked = terms.arena.all(by_plant)?.not()?;
        let by_specs = marked(terms, Side::Spec)?.into_iter().map(|piece| piece.states);
        let states = unmarked.or(&terms.arena.all(by_specs)?)?;
        let name = "the specifications mark what the plant marks".into();
        sets.push(Named { name, span: None, states });
    }
    Ok(sets)
}

fn on_side(constraints: &[Constraint], side: Side) -> impl Iterator<Item = &Constraint> {
    constraints.iter().filter(move |constraint| constraint.side == side)
}

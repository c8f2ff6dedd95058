//! Minimal automata, as trackers that follow a run and never restrict it.

use omegasup_model::{AutomatonId, EventId, Id, Model, Role};
use omegasup_symbolic_ops::{Bdd, Bit, Set};

use crate::Error;
use crate::edges::EventEdges;
use crate::layout::StateVariable;
use crate::states;
use crate::terms::{Scope, Terms, Time};

/// A minimal automaton that follows the run. Its slot has one more value than it has locations,
/// which it takes for good at the first event that it has no edge for.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Tracker {
    /// The minimal automaton.
    pub automaton: AutomatonId,
    /// Its value in each initial state.
    pub initial: Bdd,
    /// The states in which the run has not left it.
    pub inside: Bdd,
    /// The states in which it accepts.
    pub accepting: Bdd,
}

pub(crate) fn minimal_automata(model: &Model) -> impl Iterator<Item = AutomatonId> {
    model.automata.ids().filter(|&id| model.automata[id].role == Role::Minimal)
}

pub(crate) fn encode(terms: &Terms<'_>) -> Result<Vec<Tracker>, Error> {
    let tracker = |id| {
        let automaton = &terms.model.automata[id];
        let starts = automaton.locations.entries().map(|(at, location)| {
            Ok((terms.set(&location.initial, Scope::default())?, at.index()))
        });
        let starts: Vec<_> = starts.collect::<Result<_, Error>>()?;
        let left =
            terms.holds(StateVariable::Automaton(id), automaton.locations.len(), Time::Now)?;
        Ok(Tracker {
            automaton: id,
            initial: terms.export(&deterministic(
                terms,
                id,
                starts,
                Time::Now,
                "initial location",
            )?),
            inside: terms
                .export(&terms.in_domain(StateVariable::Automaton(id), Time::Now)?.minus(&left)?),
            accepting: terms
                .export(&states::locations_where(terms, id, |location| &location.marked)?),
        })
    };
    minimal_automata(terms.model).map(tracker).collect()
}

/// How all trackers move on an event, and their bits; `None` if there is no tracker.
pub(crate) fn moves(
    terms: &Terms<'_>,
    minimal: &[AutomatonId],
    event: EventId,
    edges: &EventEdges<'_>,
) -> Result<Option<(Set, Vec<Bit>)>, Error> {
    let (mut parts, mut moves) = (Vec::new(), Vec::new());
    for &id in minimal {
        let own = edges.synchronising.iter().filter(|(owner, _)| *owner == id);
        let mut targets = Vec::new();
        for edge in own.flat_map(|(_, edges)| edges) {
            let source =
                terms.holds(StateVariable::Automaton(id), edge.source.index(), Time::Now)?;
            let guard =
                terms.set(&edge.guard, Scope::default()).map_err(|error| error.at(edge.span))?;
            targets.push((source.and(&guard)?, edge.target.index()));
        }
        let choice = format!("target for `{}`", terms.model.events[event].name);
        moves.push(deterministic(terms, id, targets, Time::Next, &choice)?);
        parts.push(StateVariable::Automaton(id));
    }
    if parts.is_empty() {
        return Ok(None);
    }
    Ok(Some((terms.arena.all(moves)?, terms.bits(&parts)?)))
}

/// The tracker is in the location beside the case that holds, and has left if none does.
fn deterministic(
    terms: &Terms<'_>,
    id: AutomatonId,
    cases: Vec<(Set, usize)>,
    time: Time,
    choice: &str,
) -> Result<Set, Error> {
    let automaton = &terms.model.automata[id];
    let (mut decided, mut result) = (terms.arena.constant(false), terms.arena.constant(false));
    for (case, location) in cases {
        let chosen = case.and(&terms.holds(StateVariable::Automaton(id), location, time)?)?;
        if !chosen.and(&decided)?.is_subset(&result)? {
            let name = &automaton.name;
            let cause = format!("the minimal automaton `{name}` has more than one {choice}");
            return Err(Error::meaningless(cause).at(automaton.span));
        }
        (decided, result) = (decided.or(&case)?, result.or(&chosen)?);
    }
    let left = terms.holds(StateVariable::Automaton(id), automaton.locations.len(), time)?;
    Ok(decided.select(&result, &left)?)
}

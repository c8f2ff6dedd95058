//! What one automaton, or one channel, does on one event.

use omegasup_model::{
    AutomatonId, Edge, EventId, Expr, Id, Model, Port, Predicate, Role, Table, VariableId,
};
use omegasup_symbolic_ops::Set;

use crate::Error;
use crate::layout::StateVariable;
use crate::terms::{After, Scope, Terms, Time};
use crate::word::Word;

/// An edge with its automaton.
type Owned<'a> = (AutomatonId, &'a Edge);

/// The edges of one event.
#[derive(Default)]
pub(crate) struct EventEdges<'a> {
    /// Every automaton that has the event in its alphabet, with its synchronising edges.
    pub synchronising: Vec<(AutomatonId, Vec<&'a Edge>)>,
    pub sending: Vec<Owned<'a>>,
    pub receiving: Vec<Owned<'a>>,
}

/// One participant's share of an event's relation.
pub(crate) struct Share {
    /// Pairs of states, over the next values of `written`.
    pub steps: Set,
    /// The steps that are missing from `steps` because they assign a value outside a domain.
    pub overflows: Set,
    /// Sorted.
    pub written: Vec<StateVariable>,
}

/// Encodes edges of one event.
pub(crate) struct EdgeEncoder<'a> {
    pub terms: &'a Terms<'a>,
    /// All that the event writes, sorted.
    pub written: &'a [StateVariable],
    /// The plant invariants that the event may break. A step that does is no overflow.
    pub invariants: &'a [&'a Predicate],
}

impl<'a> EventEdges<'a> {
    pub fn of_each_event(model: &'a Model) -> Table<EventId, Self> {
        let mut events = model.events.map(|_| Self::default());
        for (id, automaton) in model.automata.entries() {
            for &event in &automaton.alphabet {
                events[event].synchronising.push((id, Vec::new()));
            }
            for edge in &automaton.edges {
                let edges = &mut events[edge.event];
                match (&edge.port, edges.synchronising.last_mut()) {
                    (Port::Send(_), _) => edges.sending.push((id, edge)),
                    (Port::Receive, _) => edges.receiving.push((id, edge)),
                    (Port::Synchronise, last) => last.expect("it is in the alphabet").1.push(edge),
                }
            }
        }
        events
    }

    pub fn is_channel(&self) -> bool {
        !(self.sending.is_empty() && self.receiving.is_empty())
    }

    /// The synchronising automata that have a role.
    pub fn with_role(
        &self,
        model: &Model,
        role: Role,
    ) -> impl Iterator<Item = &(AutomatonId, Vec<&'a Edge>)> {
        self.synchronising.iter().filter(move |(id, _)| model.automata[*id].role == role)
    }

    /// Every edge of a plant or specification.
    pub fn of_problem(&self, model: &Model) -> impl Iterator<Item = Owned<'a>> {
        let automata = self.with_role(model, Role::Plant).chain(self.with_role(model, Role::Spec));
        let synchronising = automata.flat_map(|(id, edges)| edges.iter().map(|edge| (*id, *edge)));
        synchronising.chain(self.communicating())
    }

    fn communicating(&self) -> impl Iterator<Item = Owned<'a>> {
        self.sending.iter().chain(&self.receiving).copied()
    }
}

/// The parts that some of `edges` may change, sorted.
pub(crate) fn written_by<'a>(edges: impl IntoIterator<Item = Owned<'a>>) -> Vec<StateVariable> {
    let mut parts = Vec::new();
    for (automaton, edge) in edges {
        parts.extend((edge.source != edge.target).then_some(StateVariable::Automaton(automaton)));
        parts.extend(edge.written().map(StateVariable::Variable));
    }
    parts.sort_unstable();
    parts.dedup();
    parts
}

impl EdgeEncoder<'_> {
    /// One of an automaton's `edges`, or a stay where it monitors the event and has none enabled.
    pub fn automaton(
        &self,
        id: AutomatonId,
        event: EventId,
        edges: &[&Edge],
    ) -> Result<Share, Error> {
        let written = written_by(edges.iter().map(|edge| (id, *edge)));
        let is_plain = |edge: &&Edge| edge.guard == Expr::TRUE && edge.written().next().is_none();
        let (plain, edges): (Vec<_>, Vec<_>) = edges.iter().copied().partition(is_plain);
        let alternatives = || edges.iter().map(|edge| vec![(id, *edge)]);
        let mut share = self.choice(alternatives(), written)?;
        share.steps = share.steps.or(&self.plain(id, &plain, &share.written)?)?;
        if self.terms.model.automata[id].monitored.contains(&event) {
            let bits = self.terms.bits(&share.written)?;
            // An edge that overflows is enabled even where an invariant removes its step.
            let assigns = edges.iter().any(|edge| !edge.assignments.is_empty());
            let overflows = if assigns && !self.invariants.is_empty() {
                let unchecked = EdgeEncoder { invariants: &[], ..*self };
                unchecked.choice(alternatives(), share.written.clone())?.overflows
            } else {
                share.overflows.clone()
            };
            let enabled = share.steps.or(&overflows)?.forget_next(&bits)?;
            share.steps = share.steps.or(&self.terms.keeps(&share.written)?.minus(&enabled)?)?;
        }
        Ok(share)
    }

    /// The steps of edges that only change the location. Large automata have no others, and one
    /// listing of them all is far quicker than their union.
    fn plain(
        &self,
        id: AutomatonId,
        edges: &[&Edge],
        written: &[StateVariable],
    ) -> Result<Set, Error> {
        let automaton = StateVariable::Automaton(id);
        let bits = self.terms.bits(&[automaton])?;
        let pairs =
            edges.iter().map(|edge| (edge.source.index() as u64, edge.target.index() as u64));
        let steps = self.terms.arena.listing_steps(&bits, pairs)?;
        let (moves, variables): (Vec<_>, Vec<_>) =
            written.iter().partition(|&&part| part == automaton);
        let steps = if moves.is_empty() { steps.forget_next(&bits)? } else { steps };
        Ok(steps.and(&self.terms.keeps(&variables)?)?)
    }

    /// One sending edge with one receiving edge of another automaton.
    pub fn channel(&self, edges: &EventEdges<'_>) -> Result<Share, Error> {
        let pairs = edges.sending.iter().flat_map(|&sender| {
            let receivers = edges.receiving.iter().filter(move |receiver| receiver.0 != sender.0);
            receivers.map(move |&receiver| vec![sender, receiver])
        });
        self.choice(pairs, written_by(edges.communicating()))
    }

    /// A change of an input to any other value.
    pub fn input(&self, variable: VariableId) -> Result<Share, Error> {
        let written = vec![StateVariable::Variable(variable)];
        let values = self.terms.in_domain(written[0], Time::Next)?;
        let steps = values.minus(&self.terms.keeps(&written)?)?;
        Ok(Share { steps, overflows: self.terms.arena.constant(false), written })
    }

    /// The union of `alternatives`, each of which is edges that are taken together.
    fn choice<'e>(
        &self,
        alternatives: impl Iterator<Item = Vec<Owned<'e>>>,
        written: Vec<StateVariable>,
    ) -> Result<Share, Error> {
        let (mut steps, mut overflows) = (Vec::new(), Vec::new());
        for edges in alternatives {
            let place = edges.last().and_then(|(_, edge)| edge.span);
            let [step, overflow] =
                self.together(&edges, &written).map_err(|error| error.at(place))?;
            steps.push(step);
            overflows.extend(Some(overflow).filter(|overflow| !overflow.is_empty()));
        }
        let arena = self.terms.arena;
        Ok(Share { steps: arena.any(steps)?, overflows: arena.any(overflows)?, written })
    }

    /// The steps and the overflows of edges that are taken together, the sender first.
    fn together(&self, edges: &[Owned<'_>], written: &[StateVariable]) -> Result<[Set; 2], Error> {
        let terms = self.terms;
        let sent = match &edges[0].1.port {
            Port::Send(Some(value)) => Some(terms.word(value, Scope::default())?),
            _ => None,
        };
        let scope = Scope { received: sent.as_ref(), after: None };
        let mut kept = written.to_vec();
        let mut taken = terms.arena.constant(true);
        let mut assigned = Vec::new();
        for &(id, edge) in edges {
            let automaton = StateVariable::Automaton(id);
            taken = taken.and(&terms.holds(automaton, edge.source.index(), Time::Now)?)?;
            if written.binary_search(&automaton).is_ok() {
                taken = taken.and(&terms.holds(automaton, edge.target.index(), Time::Next)?)?;
            }
            taken = taken.and(&terms.set(&edge.guard, scope)?)?;
            for &variable in &edge.chooses {
                taken =
                    taken.and(&terms.in_domain(StateVariable::Variable(variable), Time::Next)?)?;
            }
            for assignment in &edge.assignments {
                assigned.push((assignment.variable, terms.word(&assignment.value, scope)?));
            }
            kept.retain(|&part| {
                part != automaton && !edge.written().any(|id| part == StateVariable::Variable(id))
            });
        }
        self.assigning(&taken.and(&terms.keeps(&kept)?)?, &assigned)
    }

    /// The steps of `taken` with the `assigned` values, and those in which one does not fit.
    fn assigning(&self, taken: &Set, assigned: &[(VariableId, Word)]) -> Result<[Set; 2], Error> {
        let (mut steps, mut overflows) = (taken.clone(), self.terms.arena.constant(false));
        for (variable, value) in assigned {
            let next = self.terms.variable(*variable, Time::Next)?;
            let outside = value.exceeds_bounds_of(&next)?;
            let in_domain = self.terms.in_domain(StateVariable::Variable(*variable), Time::Next)?;
            steps = steps.minus(&outside)?.and(&next.equals(value)?.and(&in_domain)?)?;
            overflows = overflows.or(&taken.and(&outside)?)?;
        }
        if !overflows.is_empty() {
            let after = After::new(self.written, assigned);
            for invariant in self.invariants {
                let scope = Scope { received: None, after: Some(&after) };
                overflows = overflows.and(&self.terms.set(&invariant.expr, scope)?)?;
            }
        }
        Ok([steps, overflows])
    }
}

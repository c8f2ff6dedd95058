//! A supervisor at work.

use std::fmt;
use std::sync::OnceLock;

use omegasup_encoding::{Slot, Value};
use omegasup_symbolic_ops::{Bit, Interrupted, Valuation};

use crate::supervisor::rule::Clause;
use crate::supervisor::rule::position::{Decisions, Position, Veto};
use crate::supervisor::{Event, Supervisor};

/// A running supervisor: it follows the events that occur, and says which may occur next.
///
/// Where the plant has a choice of states, for example when an input changes, the caller says
/// which it took by `(name, value)` pairs, written as [`state`](Self::state) displays them.
#[derive(Clone, Debug)]
pub struct Controller<'a> {
    supervisor: &'a Supervisor,
    position: Position,
    /// A director's choice here, once that was needed.
    choice: OnceLock<Option<usize>>,
}

/// All that a [`Controller`] remembers, for those who cannot keep a reference to its supervisor.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Bookmark(Position);

/// Why an event may not occur now.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Disabled {
    /// The plant cannot do it.
    Impossible,
    /// The specification with this name forbids it.
    Forbidden(String),
    /// After it no supervisor could keep its guarantees.
    Losing,
    /// It could postpone the goal with this name for ever.
    Postpones(String),
    /// The director follows the minimal behaviour, which this event leaves.
    LeavesMinimal,
    /// The director enables the event with this name instead.
    NotChosen(String),
    /// The director gives no command, as every goal holds and the plant can move by itself.
    Rests,
}

/// Why a controller did not start or step. Its state is then as it was.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum ControllerError {
    /// The plant has no such event.
    #[error("there is no event `{0}`")]
    UnknownEvent(String),
    /// The event may not occur now.
    #[error("`{0}` is disabled: {1}")]
    Disabled(String, Disabled),
    /// No automaton or variable has this name, or it has an only value.
    #[error("the state has no part `{0}`")]
    UnknownName(String),
    /// The automaton or variable with the first name does not have the value.
    #[error("`{0}` has no value `{1}`")]
    UnknownValue(String, String),
    /// No state that is possible here has the given values.
    #[error("no state that is possible here has these values")]
    NoSuchState,
    /// Several states are possible, which differ in the automaton or variable with this name.
    #[error("several states are possible: give the value of `{0}`")]
    Ambiguous(String),
    /// The initial states are too many nodes for an arena.
    #[error(transparent)]
    Interrupted(#[from] Interrupted),
}

impl Supervisor {
    /// A controller in the only initial state.
    pub fn controller(&self) -> Result<Controller<'_>, ControllerError> {
        self.controller_in(&[])
    }

    /// A controller in the only initial state that has the given values.
    pub fn controller_in(
        &self,
        values: &[(&str, &str)],
    ) -> Result<Controller<'_>, ControllerError> {
        let state = self.only(self.starts(&self.code(values)?)?.states())?;
        Ok(Controller::at(self, self.start_at(state)))
    }

    /// A controller in each of the first `most` initial states that have the given values.
    pub fn controllers(
        &self,
        values: &[(&str, &str)],
        most: usize,
    ) -> Result<Vec<Controller<'_>>, ControllerError> {
        let start = |state| Controller::at(self, self.start_at(state));
        Ok(self.starts(&self.code(values)?)?.states().take(most).map(start).collect())
    }

    /// Goes on from a bookmark, which has to be that of one of its own controllers.
    pub fn resume(&self, bookmark: Bookmark) -> Controller<'_> {
        Controller::at(self, bookmark.0)
    }

    fn code(&self, values: &[(&str, &str)]) -> Result<Vec<(Bit, bool)>, ControllerError> {
        let mut code = Vec::new();
        for &(name, value) in values {
            let slot = self.layout.slots().iter().find(|slot| slot.name == name);
            let slot = slot.ok_or_else(|| ControllerError::UnknownName(name.into()))?;
            let unknown = || ControllerError::UnknownValue(name.into(), value.into());
            code.extend(slot.code(slot.values.parse(value).ok_or_else(unknown)?));
        }
        Ok(code)
    }

    fn only(
        &self,
        mut states: impl Iterator<Item = Valuation>,
    ) -> Result<Valuation, ControllerError> {
        let first = states.next().ok_or(ControllerError::NoSuchState)?;
        let differing = states.next().and_then(|second| {
            self.components().find(|slot| slot.read(&first) != slot.read(&second))
        });
        differing.map_or(Ok(first), |slot| Err(ControllerError::Ambiguous(slot.name.clone())))
    }

    pub(crate) fn find_event(&self, name: &str) -> Result<usize, ControllerError> {
        let found = self.events.binary_search_by(|event| event.name.as_str().cmp(name));
        found.map_err(|_| ControllerError::UnknownEvent(name.into()))
    }
}

impl<'a> Controller<'a> {
    fn at(supervisor: &'a Supervisor, position: Position) -> Self {
        Self { supervisor, position, choice: OnceLock::new() }
    }

    fn decisions(&self) -> Decisions<'_> {
        let decisions = self.supervisor.decide(&self.position);
        let choice = *self.choice.get_or_init(|| decisions.choice());
        decisions.choosing(choice)
    }

    /// The supervisor that it runs.
    pub fn supervisor(&self) -> &'a Supervisor {
        self.supervisor
    }

    /// Where it stands, for [`Supervisor::resume`].
    pub fn bookmark(&self) -> Bookmark {
        Bookmark(self.position.clone())
    }

    /// The events that may occur now, in the order of their names: the controllable ones that the
    /// supervisor enables, and the uncontrollable ones that the plant can do.
    pub fn enabled(&self) -> Vec<&'a Event> {
        let decisions = self.decisions();
        let events = self.supervisor.events.iter().enumerate();
        events
            .filter(|(at, _)| decisions.targets(*at).next().is_some())
            .map(|(_, event)| event)
            .collect()
    }

    /// Why an event may not occur now; `None` if it may.
    pub fn why_disabled(&self, event: &str) -> Result<Option<Disabled>, ControllerError> {
        let (supervisor, state) = (self.supervisor, &self.position.state);
        let at = supervisor.find_event(event)?;
        let (event, decisions) = (&supervisor.events[at], self.decisions());
        let Some(target) = decisions.transition(at).successors(state).next() else {
            let refusal = event.refusals.iter().find(|(_, states)| state.satisfies(states));
            return Ok(Some(
                refusal.map_or(Disabled::Impossible, |(by, _)| Disabled::Forbidden(by.clone())),
            ));
        };
        Ok(decisions.veto(at, &target).map(|veto| match veto {
            Veto::Fails(Clause::Winning) => Disabled::Losing,
            Veto::Fails(Clause::Minimal) => Disabled::LeavesMinimal,
            Veto::Fails(Clause::Progress) => {
                let heading = decisions.heading.map(|goal| supervisor.goals[goal].name.clone());
                Disabled::Postpones(heading.unwrap_or_default())
            }
            Veto::Fails(Clause::Awake) => Disabled::Rests,
            Veto::Chose(other) => Disabled::NotChosen(supervisor.events[other].name.clone()),
        }))
    }

    /// Follows an event that has one successor.
    pub fn step(&mut self, event: &str) -> Result<(), ControllerError> {
        self.step_to(event, &[])
    }

    /// Follows an event to its only successor that has the given values.
    pub fn step_to(&mut self, event: &str, values: &[(&str, &str)]) -> Result<(), ControllerError> {
        let target = self.supervisor.only(self.targets(event, values, 2)?.into_iter())?;
        let event = self.supervisor.find_event(event)?;
        *self = Self::at(self.supervisor, self.decisions().advance(event, target));
        Ok(())
    }

    /// A controller in each of the first `most` successors by an event that have the given values.
    pub fn successors(
        &self,
        event: &str,
        values: &[(&str, &str)],
        most: usize,
    ) -> Result<Vec<Self>, ControllerError> {
        let (decisions, at) = (self.decisions(), self.supervisor.find_event(event)?);
        let after = |target| Self::at(self.supervisor, decisions.advance(at, target));
        Ok(self.targets(event, values, most)?.into_iter().map(after).collect())
    }

    fn targets(
        &self,
        event: &str,
        values: &[(&str, &str)],
        most: usize,
    ) -> Result<Vec<Valuation>, ControllerError> {
        if let Some(reason) = self.why_disabled(event)? {
            return Err(ControllerError::Disabled(event.into(), reason));
        }
        let supervisor = self.supervisor;
        let transition =
            supervisor.decide(&self.position).transition(supervisor.find_event(event)?);
        let transition = transition.ending_with(&supervisor.code(values)?);
        Ok(transition.successors(&self.position.state).take(most).collect())
    }

    /// The location of each automaton and the value of each variable, but for those with only one.
    pub fn state(&self) -> impl Iterator<Item = (&'a str, Value<'a>)> {
        let value = |slot: &'a Slot| (slot.name.as_str(), slot.value(&self.position.state));
        self.supervisor.components().map(value)
    }

    /// For each of [`Supervisor::goals`], whether the state meets it.
    pub fn goals_met(&self) -> impl Iterator<Item = bool> {
        self.supervisor.goals.iter().map(|goal| self.position.state.satisfies(&goal.states))
    }

    /// The goal that the supervisor waits for, if the state does not meet it.
    pub fn pursued_goal(&self) -> Option<&'a str> {
        let goal = self.supervisor.waiting_goal(&self.position.state, self.position.counter);
        goal.map(|goal| goal.name.as_str())
    }
}

/// Two controllers are equal when they are in the same state with the same memory.
impl PartialEq for Controller<'_> {
    fn eq(&self, other: &Self) -> bool {
        self.position == other.position
    }
}

impl Eq for Controller<'_> {}

impl std::hash::Hash for Controller<'_> {
    fn hash<H: std::hash::Hasher>(&self, hasher: &mut H) {
        self.position.hash(hasher);
    }
}

impl fmt::Display for Disabled {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Impossible => write!(out, "the plant cannot do it in this state"),
            Self::Forbidden(by) => write!(out, "`{by}` forbids it"),
            Self::Losing => write!(out, "it leaves the supremal solution"),
            Self::Postpones(goal) => write!(out, "it could postpone the goal `{goal}` for ever"),
            Self::LeavesMinimal => write!(out, "the director follows the minimal behaviour"),
            Self::Rests => write!(out, "the director rests, as every goal holds"),
            Self::NotChosen(other) => write!(out, "the director enables `{other}` instead"),
        }
    }
}

//! The closed loop and the supremal automaton, state by state.

use std::convert::identity;

use omegasup_model::{Event, EventId, Graph, GraphState, GraphTransition, Id, LocationId};
use omegasup_symbolic_ops::{Arena, BigUint, Interrupted, Monitor, Valuation};

use super::listing::{Listing, SupremalAutomaton, Unlisted};
use crate::supervisor::Supervisor;

/// The most states that a [`Graph`] of a supervisor can have.
pub const MOST_GRAPH_STATES: usize = 2_000_000;
/// With more parts than this, a state's name is its number alone.
const MOST_PARTS_IN_A_NAME: usize = 8;

/// Why an automaton was not listed.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum GraphError {
    /// The supremal solution alone has this many states, more than [`MOST_GRAPH_STATES`].
    #[error("the supremal solution has {0} states, and at most {MOST_GRAPH_STATES} can be listed")]
    TooManyStates(BigUint),
    /// With the supervisor's memory, the automaton outgrew [`MOST_GRAPH_STATES`] states or 64 times
    /// as many transitions. The supremal solution has this many states.
    #[error(
        "the supremal solution has {0} states, but with the supervisor's memory the automaton is \
         too large to list: the limit is {MOST_GRAPH_STATES} states"
    )]
    Outgrown(BigUint),
    /// The supervisor decides by something that the events do not show.
    #[error(
        "an automaton over events cannot hold this supervisor: {} the plant may be in ({enabled}), \
         where `{event}` is enabled, or in ({disabled}), where it must be disabled",
        after.as_ref().map_or("at the start".into(), |last| format!("after `{last}`"))
    )]
    #[non_exhaustive]
    HiddenChoice {
        /// The last event of a word that can lead to both states; `None` if both are initial.
        after: Option<String>,
        /// The controllable event.
        event: String,
        /// A state in which the supervisor enables it.
        enabled: String,
        /// A state in which the plant can do it, and the supervisor disables it.
        disabled: String,
    },
    /// The supervisor does not start in this initial state of the plant.
    #[error(
        "an automaton over events cannot hold this supervisor: it could not keep the plant from \
         starting in ({0}), where no supervisor can start"
    )]
    DroppedStart(String),
    /// A limit was reached.
    #[error(transparent)]
    Interrupted(#[from] Interrupted),
}

/// A transition of the supremal automaton that the final supervisor disables.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Cut {
    /// The number of its source in [`Supervisor::supremal_automaton`].
    pub number: usize,
    /// Its source, in the model's names.
    pub state: String,
    /// The goal that waits there, if one does.
    pub goal: Option<String>,
    /// Its event.
    pub event: String,
}

/// A closed loop, state by state.
struct ClosedLoop {
    exact: Graph,
    /// Its subset construction, unless it is deterministic.
    merged: Option<Graph>,
    /// Why `merged` allows more than the supervisor.
    hidden_choice: Option<GraphError>,
}

impl ClosedLoop {
    fn merged(self) -> Graph {
        self.merged.unwrap_or(self.exact)
    }
}

impl Supervisor {
    /// The supremal solution with the goal counter, before the cuts, which are flagged. Its states
    /// are numbered breadth first, events in the order of their names.
    ///
    /// A cut applies once patience has run out and the run has left the minimal behaviour.
    pub fn supremal_automaton(&self, monitor: &Monitor) -> Result<Graph, GraphError> {
        self.listing(monitor, || {
            let automaton = SupremalAutomaton::list(self, MOST_GRAPH_STATES, monitor)?;
            let mut graph = self.graph("supremal", &automaton.product, |number, _| {
                let (state, counter) = automaton.get(number);
                self.graph_state(number, state, counter)
            });
            let cuts = automaton.cuts(self, monitor)?;
            graph.transitions.iter_mut().zip(cuts).for_each(|(step, cut)| step.cut = cut);
            Ok(graph)
        })
    }

    /// The cuts of [`supremal_automaton`](Self::supremal_automaton).
    pub fn cuts(&self, monitor: &Monitor) -> Result<Vec<Cut>, GraphError> {
        self.listing(monitor, || {
            let automaton = SupremalAutomaton::list(self, MOST_GRAPH_STATES, monitor)?;
            let (is_cut, mut cuts) = (automaton.cuts(self, monitor)?, Vec::new());
            for number in 0..automaton.product.states.len() {
                let (state, counter) = automaton.get(number);
                cuts.extend(automaton.product.span(number).filter(|&at| is_cut[at]).map(|at| {
                    Cut {
                        number,
                        state: self.layout.describe(state),
                        goal: self.waiting_goal(state, counter).map(|goal| goal.name.clone()),
                        event: self.events[automaton.product.steps()[at].event as usize]
                            .name
                            .clone(),
                    }
                }));
            }
            Ok(cuts)
        })
    }

    /// The supervised plant as one deterministic automaton, marked at the marker states.
    ///
    /// Where the plant has a choice of states, a state of the result stands for all that a word can
    /// lead to, and is marked if one of them is. It has the words of the closed loop, but only
    /// [`as_automaton`](Self::as_automaton) is fit to control the plant.
    pub fn closed_loop(&self, monitor: &Monitor) -> Result<Graph, GraphError> {
        Ok(self.list_closed_loop(monitor)?.merged())
    }

    /// [`closed_loop`](Self::closed_loop), if it controls the plant exactly as this supervisor does
    /// when it sees the events alone.
    ///
    /// # Errors
    ///
    /// [`GraphError::HiddenChoice`] or [`GraphError::DroppedStart`] if it would be less safe.
    pub fn as_automaton(&self, monitor: &Monitor) -> Result<Graph, GraphError> {
        if let Some(state) = self.dropped_start(monitor)? {
            return Err(GraphError::DroppedStart(state));
        }
        let mut listed = self.list_closed_loop(monitor)?;
        listed.hidden_choice.take().map_or_else(|| Ok(listed.merged()), Err)
    }

    /// An initial state of the plant in which it does not start.
    pub(crate) fn dropped_start(&self, monitor: &Monitor) -> Result<Option<String>, Interrupted> {
        let arena = Arena::new(self.layout.bits(), monitor);
        let dropped = arena.import(&self.initial)?.minus(&arena.import(&self.winning)?)?;
        Ok(dropped.pick().map(|state| self.layout.describe(&state)))
    }

    fn list_closed_loop(&self, monitor: &Monitor) -> Result<ClosedLoop, GraphError> {
        self.listing(monitor, || {
            let listing = self.explore_closed_loop(MOST_GRAPH_STATES, monitor, identity)?;
            let exact = self.graph("closed_loop", &listing, |number, position| {
                self.graph_state(number, &position.state, position.counter)
            });
            if listing.is_deterministic() {
                return Ok(ClosedLoop { exact, merged: None, hidden_choice: None });
            }
            let subsets = listing.determinised(MOST_GRAPH_STATES, monitor)?;
            let merged = self.graph(&exact.name, &subsets, |number, members| {
                let members =
                    members.iter().map(|&member| &exact.states[LocationId::new(member as usize)]);
                let (marked, accepting) =
                    (members.clone().any(|it| it.marked), members.clone().any(|it| it.accepting));
                GraphState { name: number.to_string(), initial: false, marked, accepting }
            });
            let state = |member: usize| &listing.states[member].state;
            let found = listing.disagreement(&subsets, |member, event| {
                let event = &self.events[event];
                event.controllable && state(member).satisfies(&event.possible)
            });
            let hidden_choice = found.map(|found| GraphError::HiddenChoice {
                after: found.after.map(|event| self.events[event].name.clone()),
                event: self.events[found.event].name.clone(),
                enabled: self.layout.describe(state(found.taking)),
                disabled: self.layout.describe(state(found.refusing)),
            });
            Ok(ClosedLoop { exact, merged: Some(merged), hidden_choice })
        })
    }

    /// Runs `list` unless the supremal solution is too large for it.
    fn listing<T>(
        &self,
        monitor: &Monitor,
        list: impl FnOnce() -> Result<T, Unlisted>,
    ) -> Result<T, GraphError> {
        let trackers = self.layout.tracker_bits().len();
        let size =
            Arena::new(self.layout.bits(), monitor).import(&self.winning)?.count()? >> trackers;
        if self.all_reachable && size > BigUint::from(MOST_GRAPH_STATES) {
            return Err(GraphError::TooManyStates(size));
        }
        list().map_err(|unlisted| match unlisted {
            Unlisted::TooLarge => GraphError::Outgrown(size),
            Unlisted::Interrupted(cause) => cause.into(),
        })
    }

    pub(super) fn graph<S>(
        &self,
        name: &str,
        listing: &Listing<S>,
        state: impl Fn(usize, &S) -> GraphState,
    ) -> Graph {
        let states = listing.states.iter().enumerate();
        let transitions = (0..listing.states.len()).flat_map(|source| {
            listing.steps_of(source).iter().map(move |step| GraphTransition {
                source: LocationId::new(source),
                event: EventId::new(step.event as usize),
                target: LocationId::new(step.target as usize),
                cut: false,
            })
        });
        Graph {
            name: name.into(),
            events: self
                .events
                .iter()
                .map(|event| Event::new(&event.name, event.controllable))
                .collect(),
            states: states
                .map(|(at, it)| GraphState { initial: at < listing.initial, ..state(at, it) })
                .collect(),
            transitions: transitions.collect(),
        }
    }

    /// Named like `5:zone2/0`: its number, its locations and values, and the counter.
    pub(super) fn graph_state(
        &self,
        number: usize,
        state: &Valuation,
        counter: usize,
    ) -> GraphState {
        let mut name = number.to_string();
        if self.components().nth(MOST_PARTS_IN_A_NAME).is_none() {
            let values: Vec<_> =
                self.components().map(|slot| slot.value(state).to_string()).collect();
            let counter = if self.counters() > 1 { format!("/{counter}") } else { String::new() };
            name = format!("{number}:{}{counter}", values.join(","));
        }
        let marked = state.satisfies(&self.goals[0].states);
        let accepting = match self.counters() {
            1 => self.waiting_goal(state, counter).is_none(),
            _ => counter == self.phases.len(),
        };
        GraphState { name, initial: false, marked, accepting: accepting && self.mode.is_live() }
    }
}

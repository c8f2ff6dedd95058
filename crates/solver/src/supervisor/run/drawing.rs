//! The closed loop and the supremal automaton, with captions for their pictures.

use std::convert::identity;

use omegasup_encoding::Slot;
use omegasup_model::{Drawing, Graph};
use omegasup_symbolic_ops::Monitor;

use super::listing::{SupremalAutomaton, Unlisted};
use crate::steps::Kind;
use crate::supervisor::rule::position::Position;
use crate::supervisor::{GraphError, Supervisor};

/// With more parts than this that change, a state lists only those that differ from the first state.
const MOST_PARTS_LISTED: usize = 6;

/// The second listing of an automaton, which has no limit since the first kept within one.
fn relisted<T>(listing: Result<T, Unlisted>) -> Result<T, GraphError> {
    listing.map_err(|unlisted| match unlisted {
        Unlisted::Interrupted(cause) => cause.into(),
        Unlisted::TooLarge => unreachable!("it has no limit"),
    })
}

impl Supervisor {
    /// [`supremal_automaton`](Self::supremal_automaton), with what each state stands for.
    pub fn draw_supremal_automaton(&self, monitor: &Monitor) -> Result<Drawing, GraphError> {
        let graph = self.supremal_automaton(monitor)?;
        let automaton = relisted(SupremalAutomaton::list(self, usize::MAX - 1, monitor))?;
        let position = |number| {
            let (state, counter) = automaton.get(number);
            Position { state: state.clone(), counter, waited: 0 }
        };
        let positions = Vec::from_iter((0..graph.states.len()).map(position));
        Ok(self.captioned(graph, &positions))
    }

    /// The closed loop, with what each state stands for. Where the plant has a choice of states, an
    /// event has a transition to each.
    pub fn draw_closed_loop(&self, monitor: &Monitor) -> Result<Drawing, GraphError> {
        let name = self.closed_loop(monitor)?.name;
        let listing = relisted(self.explore_closed_loop(usize::MAX - 1, monitor, identity))?;
        let graph = self
            .graph(&name, &listing, |number, at| self.graph_state(number, &at.state, at.counter));
        Ok(self.captioned(graph, &Vec::from_iter(listing.states)))
    }

    fn captioned(&self, mut graph: Graph, positions: &[Position]) -> Drawing {
        graph
            .states
            .iter_mut()
            .zip(0..)
            .for_each(|(state, number)| state.name = format!("{number}"));
        let mut drawing = Drawing::default();
        if let Some(first) = positions.first() {
            let differs =
                |slot: &Slot, at: &Position| slot.read(&at.state) != slot.read(&first.state);
            let value =
                |slot: &Slot, at: &Position| format!("{} = {}", slot.name, slot.value(&at.state));
            let (changing, fixed): (Vec<_>, Vec<_>) =
                (self.components().filter(|it| !it.bits.is_empty()))
                    .partition(|slot| positions.iter().any(|at| differs(slot, at)));
            let is_brief = changing.len() > MOST_PARTS_LISTED;
            for (number, at) in positions.iter().enumerate() {
                let shown =
                    changing.iter().filter(|slot| !is_brief || number == 0 || differs(slot, at));
                let lines = shown.map(|slot| value(slot, at)).chain(self.memory_lines(at));
                drawing.details.push(lines.collect());
            }
            drawing
                .notes
                .extend(is_brief.then(|| "Each state lists what differs from state 0.".into()));
            let fixed = Vec::from_iter(fixed.iter().map(|slot| value(slot, first))).join(", ");
            drawing.notes.extend((!fixed.is_empty()).then(|| format!("In every state: {fixed}.")));
        }
        drawing.notes.extend(self.memory_notes(&graph, positions));
        drawing.graph = graph;
        drawing
    }

    fn phase_name(&self, goal: usize) -> String {
        let goal = &self.goals[goal];
        match goal.kind {
            Kind::Markers => "a marker state".into(),
            Kind::Goal => format!("goal {}", goal.name),
            Kind::Assumption => format!("assumption {}", goal.name),
            Kind::Reachable => format!("reaching {}", goal.name),
        }
    }

    fn memory_lines(&self, at: &Position) -> impl Iterator<Item = String> {
        let next =
            self.phases.get(at.counter).map(|&goal| format!("next: {}", self.phase_name(goal)));
        let counter =
            (self.counters() > 1).then(|| next.unwrap_or_else(|| "round complete".into()));
        counter.into_iter().chain((at.waited > 0).then(|| format!("waited: {}", at.waited)))
    }

    fn memory_notes(&self, graph: &Graph, positions: &[Position]) -> impl Iterator<Item = String> {
        let turns = Vec::from_iter(self.phases.iter().map(|&goal| self.phase_name(goal)));
        let notes = [
            (self.counters() > 1, format!("The supervisor counts through its goals in turn: {}.", turns.join(", then "))),
            (self.counters() > 1, "\"next\" is the one whose turn it is; the turn passes on leaving a state that meets it.".into()),
            (graph.states.iter().any(|state| state.accepting), "A run that passes accepting states again and again meets every goal.".into()),
            (positions.iter().any(|at| at.waited > 0), format!("\"waited\" counts the steps of a turn; after {} the supervisor insists.", self.patience)),
            (graph.transitions.iter().any(|step| step.cut), "The supervisor disables the cut transitions, which could put off a goal for ever.".into()),
        ];
        notes.into_iter().filter_map(|(applies, note)| applies.then_some(note))
    }
}

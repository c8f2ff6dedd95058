//! What one file brings to a problem.

use omegasup_model::{
    Automaton, Edge, Event, EventId, Expr, Graph, Location, LocationId, Model, Role, Span, Table,
};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::Diagnostic;
use crate::text::names::{UniqueNames, listed};
use crate::text::source::Text;

/// A file's model, and what is left open until the other files are known.
pub(crate) struct FileModel {
    pub model: Model,
    pub uncontrollable: Claim,
    /// False where an alphabet is only the events that have a transition.
    pub lists_alphabet: bool,
    /// The steps that the only automaton takes on the events that its file does not name, where
    /// the format lets it take any.
    pub on_other_events: Option<Vec<(LocationId, LocationId)>>,
    pub splits: Vec<Split>,
}

/// An event that has become several. An automaton that names the whole means each part.
pub(crate) struct Split {
    pub whole: String,
    pub parts: Vec<String>,
}

/// How firmly a file says that an event is uncontrollable.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Claim {
    /// It says nothing about controllability.
    Silent,
    /// It calls other events controllable, and not this one.
    Implied,
    /// It says so.
    Stated,
}

impl From<Model> for FileModel {
    fn from(model: Model) -> Self {
        Self {
            model,
            uncontrollable: Claim::Stated,
            lists_alphabet: true,
            on_other_events: None,
            splits: Vec::new(),
        }
    }
}

impl FileModel {
    pub fn of_graph(graph: &Graph) -> Result<Self, Diagnostic> {
        let model = graph.to_model(Role::Plant);
        model.validate()?;
        let flags_events = graph.events.iter().any(|event| event.controllable);
        let uncontrollable = if flags_events { Claim::Implied } else { Claim::Silent };
        Ok(Self { uncontrollable, ..model.into() })
    }
}

/// Events by name.
#[derive(Default)]
pub(crate) struct Events {
    pub table: Table<EventId, Event>,
    ids: FxHashMap<String, EventId>,
    unobservable: Vec<EventId>,
}

impl Events {
    pub fn find(&self, name: &str) -> Option<EventId> {
        self.ids.get(name).copied()
    }

    /// The event with this name. If it is new, it gets the other two values.
    pub fn declare(&mut self, name: &str, controllable: bool, span: Option<Span>) -> EventId {
        self.find(name).unwrap_or_else(|| {
            let mut event = Event::new(name, controllable);
            event.span = span;
            let id = self.table.push(event);
            self.ids.insert(name.to_owned(), id);
            id
        })
    }

    /// Like [`declare`](Self::declare), for a file that repeats each event's controllability.
    pub fn repeat(
        &mut self,
        name: &str,
        controllable: bool,
        span: Span,
    ) -> Result<EventId, Diagnostic> {
        let id = self.declare(name, controllable, Some(span));
        if self.table[id].controllable == controllable {
            return Ok(id);
        }
        let (here, before) = (controllability(controllable), controllability(!controllable));
        Err(Diagnostic::error(format!("event `{name}` is {here} here, but {before} further up"))
            .at(span))
    }

    pub fn set_unobservable(&mut self, event: EventId) {
        self.unobservable.push(event);
    }

    pub fn unknown(&self, name: &str, span: Span) -> Diagnostic {
        Diagnostic::error(format!("event `{name}` is not declared"))
            .at(span)
            .suggest(name, self.table.iter().map(|event| event.name.as_str()))
    }

    pub fn finish(mut self, warnings: &mut Vec<Diagnostic>) -> Table<EventId, Event> {
        self.unobservable.sort_unstable();
        self.unobservable.dedup();
        if let Some(&first) = self.unobservable.first() {
            let names = listed(self.unobservable.iter().map(|&id| &self.table[id].name));
            warnings.push(
                Diagnostic::warning(format!(
                    "unobservable events are taken as observable: {names}"
                ))
                .at(self.table[first].span)
                .help("partial observation is not supported: the supervisor sees every event"),
            );
        }
        self.table
    }
}

pub(crate) fn controllability(controllable: bool) -> &'static str {
    if controllable { "controllable" } else { "uncontrollable" }
}

/// The one automaton of a file, while it is read. Its alphabet is all the file's events.
pub(crate) struct Single {
    pub events: Events,
    pub automaton: Automaton,
}

impl Single {
    pub fn new(text: Text) -> Self {
        Self { events: Events::default(), automaton: Automaton::new(text.stem(), Role::Plant) }
    }

    /// Takes the name that the file gives, unless it is a description that nobody would type.
    pub fn offer_name(&mut self, name: &str) {
        let plain = name.chars().all(|c| c.is_alphanumeric() || c == '_' || c == '.');
        if plain && name.starts_with(char::is_alphabetic) && name != "Generator" {
            self.automaton.name = name.to_owned();
        }
    }

    pub fn add_state(&mut self, name: impl Into<String>) -> LocationId {
        self.automaton.add_location(Location::new(name))
    }

    pub fn set_initial(&mut self, state: LocationId) {
        self.automaton.locations[state].initial = Expr::TRUE;
    }

    pub fn set_marked(&mut self, state: LocationId) {
        self.automaton.locations[state].marked = Expr::TRUE;
    }

    pub fn add_transition(
        &mut self,
        (source, event, target): (LocationId, EventId, LocationId),
        span: Option<Span>,
    ) {
        let mut edge = Edge::new(source, event, target);
        edge.span = span;
        self.automaton.edges.push(edge);
    }

    pub fn finish(self, text: Text, warnings: &mut Vec<Diagnostic>) -> FileModel {
        let mut automaton = self.automaton;
        if automaton.locations.is_empty() {
            let path = text.path.display();
            warnings.push(Diagnostic::warning(format!(
                "{path} has no states, so its language is empty"
            )));
        }
        complete(&mut automaton);
        let mut model = Model::default();
        model.events = self.events.finish(warnings);
        automaton.alphabet = model.events.ids().collect();
        model.automata.push(automaton);
        model.into()
    }
}

/// Makes an automaton whose file numbers its states into one of a model: with at least one
/// location, and with a name of its own for each.
pub(crate) fn complete(automaton: &mut Automaton) {
    if automaton.locations.is_empty() {
        automaton.add_location(Location::new("empty"));
    }
    let distinct: FxHashSet<_> = automaton.locations.iter().map(|at| &at.name).collect();
    if distinct.len() < automaton.locations.len() {
        let mut names = UniqueNames::default();
        automaton.locations.iter_mut().for_each(|at| at.name = names.claim(&at.name));
    }
}

//! What a problem is made of.

use std::collections::BTreeMap;
use std::path::PathBuf;

use omegasup_model::Graph;

/// Everything that makes up a problem. Formats may be mixed, and events are matched by name.
///
/// ```no_run
/// # use omegasup_formats::{Inputs, Sources};
/// let mut inputs = Inputs::new("factory.wmod");
/// inputs.live.push("inspect.hoa".into());
/// inputs.goals.push("robot1.zone1".into());
/// let (mut sources, mut warnings) = (Sources::default(), Vec::new());
/// match inputs.load(&mut sources, &mut warnings) {
///     Ok(model) => println!("{} automata", model.automata.len()),
///     Err(error) => eprintln!("{}", error.render(&sources, false)),
/// }
/// ```
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Inputs {
    /// A problem file, or a file whose automata keep the roles that it gives them. The automaton of
    /// a format without roles is a plant.
    pub problem: Option<PathBuf>,
    /// Files that say what can happen.
    pub plant: Vec<PathBuf>,
    /// Files that say what may happen.
    pub spec: Vec<PathBuf>,
    /// Files that say what may happen, and whose marked states must recur.
    pub live: Vec<PathBuf>,
    /// Files that say what can happen, and whose marked states the plant makes recur.
    pub assume: Vec<PathBuf>,
    /// Files whose accepted runs must stay possible.
    pub minimal: Vec<PathBuf>,
    /// Files with supervisors to verify, in place of those that the problem stores. Of a file that
    /// has supervisor automata only these are taken, and what they refer to is found in the problem
    /// by name.
    pub supervisors: Vec<PathBuf>,
    /// The names of automata whose marked states become a goal.
    pub live_components: Vec<String>,
    /// The names of automata whose marked states become an assumption.
    pub assume_components: Vec<String>,
    /// CIF predicates that must hold again and again, such as `robot1.zone1`, or responses
    /// `P leads to Q` with a predicate or an event on each side.
    pub goals: Vec<String>,
    /// CIF predicates that the plant makes hold again and again, or responses that it gives.
    pub assumptions: Vec<String>,
    /// CIF predicates that must stay reachable.
    pub reachable: Vec<String>,
    /// The names of fair events, or [patterns](omegasup_model::Event::matches).
    pub fair: Vec<String>,
    /// Whether the problem's own supervisors are not needed. If those of a CIF file cannot be read,
    /// they are then left out with a warning.
    pub for_synthesis: bool,
    /// What stands in for some of the files above, by their paths. Messages name it by that path.
    pub in_memory: BTreeMap<PathBuf, InMemory>,
}

/// The content of a file that is not on disk.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum InMemory {
    /// Text in any format, which is recognised as that of a file is.
    Text(String),
    /// One automaton. If it calls no event controllable, it leaves that to the other files.
    Automaton(Graph),
}

impl Inputs {
    /// The problem in one file.
    pub fn new(problem: impl Into<PathBuf>) -> Self {
        Self { problem: Some(problem.into()), ..Self::default() }
    }
}

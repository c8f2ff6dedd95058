//! Files in a temporary folder, and short descriptions of what is loaded from them.

use std::path::PathBuf;

use omegasup_formats::{Inputs, Sources};
use omegasup_model::{Automaton, Expr, Graph, Location, Model};
use omegasup_solver::{Mode, Options, Synthesis, synthesize};
use omegasup_symbolic_ops::Monitor;

pub struct Folder(tempfile::TempDir);

pub struct Loaded {
    pub model: Model,
    pub warnings: Vec<String>,
}

impl Folder {
    pub fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, content: impl AsRef<[u8]>) -> PathBuf {
        let path = self.path(name);
        std::fs::create_dir_all(path.parent().unwrap()).unwrap();
        std::fs::write(&path, content).unwrap();
        path
    }

    /// Loads a problem file with this text.
    pub fn problem(&self, text: &str) -> Result<Loaded, String> {
        load(&Inputs::new(self.write("problem.toml", text)))
    }
}

/// Errors and warnings come as a user sees them.
pub fn load(inputs: &Inputs) -> Result<Loaded, String> {
    let (mut sources, mut warnings) = (Sources::default(), Vec::new());
    let model = inputs.load(&mut sources, &mut warnings);
    let warnings = warnings.iter().map(|warning| warning.render(&sources, false)).collect();
    Ok(Loaded { model: model.map_err(|error| error.render(&sources, false))?, warnings })
}

pub fn try_read(name: &str, content: impl AsRef<[u8]>) -> Result<Loaded, String> {
    load(&Inputs::new(Folder::new().write(name, content)))
}

#[track_caller]
pub fn accepted(result: Result<Loaded, String>) -> Loaded {
    result.unwrap_or_else(|error| panic!("{error}"))
}

#[track_caller]
pub fn read(name: &str, content: impl AsRef<[u8]>) -> Loaded {
    accepted(try_read(name, content))
}

#[track_caller]
pub fn assert_refused(result: Result<Loaded, String>, cause: &str) {
    let error = result.err().unwrap_or_else(|| panic!("accepted in spite of: {cause}"));
    assert!(error.contains(cause), "wanted {cause:?} in:\n{error}");
}

impl Loaded {
    /// Checks that there is one warning for each cause, and no other.
    #[track_caller]
    pub fn warns(self, causes: &[&str]) -> Self {
        let mut pairs = self.warnings.iter().zip(causes);
        let alike =
            self.warnings.len() == causes.len() && pairs.all(|(text, cause)| text.contains(cause));
        assert!(alike, "wanted {causes:?} in:\n{}", self.warnings.join("\n"));
        self
    }

    /// Each automaton as `name [events] states: transitions`. An uncontrollable event ends in `!`,
    /// an initial state starts with `>` and a marked one ends in `*`.
    pub fn automata(&self) -> Vec<String> {
        self.model.automata.iter().map(|automaton| describe(&self.model, automaton)).collect()
    }

    /// The states of the classical supremal solution.
    pub fn states(&self) -> String {
        solve(&self.model, Mode::Nonblocking).supremal_states.to_string()
    }
}

fn describe(model: &Model, automaton: &Automaton) -> String {
    let sign = |shown: bool, sign| if shown { sign } else { "" };
    let events = automaton.alphabet.iter().map(|&id| &model.events[id]);
    let mut events: Vec<_> =
        events.map(|it| format!("{}{}", it.name, sign(!it.controllable, "!"))).collect();
    let state = |at: &Location| {
        format!(
            "{}{}{}",
            sign(at.initial == Expr::TRUE, ">"),
            at.name,
            sign(at.marked == Expr::TRUE, "*")
        )
    };
    let states: Vec<_> = automaton.locations.iter().map(state).collect();
    let edges = automaton.edges.iter().map(|edge| {
        let [source, target] = [edge.source, edge.target].map(|at| &automaton.locations[at].name);
        format!("{source} {} {target}", model.events[edge.event].name)
    });
    let mut edges: Vec<_> = edges.collect();
    events.sort();
    edges.sort();
    format!("{} [{}] {}: {}", automaton.name, events.join(" "), states.join(" "), edges.join(", "))
}

pub fn solve(model: &Model, mode: Mode) -> Synthesis {
    let mut options = Options::default();
    options.mode = mode;
    synthesize(model, &options, &Monitor::default()).unwrap()
}

pub fn shipped(name: &str) -> Model {
    let path = format!("{}/../../models/{name}", env!("CARGO_MANIFEST_DIR"));
    accepted(load(&Inputs::new(path))).model
}

pub fn robot_supremal_automaton() -> Graph {
    let solution = solve(&shipped("robot.cif"), Mode::Omega).outcome.unwrap();
    solution.supervisor.supremal_automaton(&Monitor::default()).unwrap()
}

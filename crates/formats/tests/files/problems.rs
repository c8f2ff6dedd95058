//! Problem files, roles, and the merging of files.

use omegasup_formats::Inputs;
use omegasup_model::{Expr, Id, Role};
use omegasup_solver::Mode;

use crate::modules::{automaton, events, module, variable};
use crate::samples::{FSM, GEN, WMOD};
use crate::support::{Folder, Loaded, accepted, assert_refused, load, solve};

fn one_state(alphabet: &str, transitions: &str) -> String {
    format!(
        "<Generator><Alphabet> {alphabet} </Alphabet><T> {transitions} </T><I> 1 </I><M> 1 </M></Generator>"
    )
}

fn roles(loaded: &Loaded) -> Vec<(&str, Role)> {
    loaded
        .model
        .automata
        .iter()
        .map(|automaton| (automaton.name.as_str(), automaton.role))
        .collect()
}

const LAMP: &str = "controllable on, off;
    plant lamp: disc bool used; location dark: initial; marked; edge on do used := true goto lit;
                location lit: edge off goto dark; end";

#[test]
fn a_problem_file_says_all_that_the_inputs_can() {
    let folder = Folder::new();
    let mut inputs = Inputs::new(folder.write("parts/shop.wmod", WMOD));
    let names = ["p", "a", "s", "l", "m", "sup"]
        .map(|name| folder.write(&format!("parts/{name}.fsm"), FSM));
    [inputs.plant, inputs.assume, inputs.spec, inputs.live, inputs.minimal, inputs.supervisors] =
        names.map(|path| vec![path]);
    (inputs.live_components, inputs.assume_components) = (vec!["s".into()], vec!["p".into()]);
    (inputs.goals, inputs.assumptions) =
        (vec!["machine.idle".into()], vec!["not machine.idle".into()]);
    let text = r#"goal = "machine.idle"
        assumption = ["not machine.idle"]
        live = ["l.fsm"]
        supervisor = "sup.fsm"
        problem = "shop.wmod"
        plant = "p.fsm"
        assume = "a.fsm"
        spec = '..\parts\s.fsm'
        minimal = "m.fsm"
        live-component = "s"
        assume-component = "p""#;
    for inputs in [inputs, Inputs::new(folder.write("parts/all.toml", text))] {
        let loaded = accepted(load(&inputs)).warns(&[]);
        use Role::{Minimal, Plant, Spec, Supervisor};
        let wanted = [
            ("machine", Plant),
            ("p", Plant),
            ("a", Plant),
            ("s", Spec),
            ("l", Spec),
            ("m", Minimal),
            ("sup", Supervisor),
        ];
        assert_eq!(roles(&loaded), wanted);
        let sets = loaded.model.goals.iter().chain(&loaded.model.assumptions);
        let names: Vec<_> = sets.map(|set| set.name.as_str()).collect();
        assert_eq!(names, ["l", "s", "machine.idle", "a", "p", "not machine.idle"]);
        assert_eq!(loaded.model.events.len(), 2);
    }
}

#[test]
fn faults_in_a_problem_file_are_pointed_at() {
    let folder = Folder::new();
    folder.write("m.gen", GEN);
    for (text, cause) in [
        ("plants = ['m.gen']", "did you mean `plant`"),
        ("plant = ['m.gen', 3]", "a string or a list of strings"),
        ("plant = ['m.gen'", "not valid TOML"),
        ("\nplant = ['absent.gen']", "problem.toml:2:10"),
        (r#"plant = "models\robot.gen""#, "write `/` between folders"),
        (r#"plant = "my\models.gen""#, "write `/` between folders"),
        ("problem = 'problem.toml'", "is part of itself"),
        ("spec = 'problem.toml'", "cannot be given a role"),
        ("# nothing", "no file with automata"),
        ("plant = 'm.gen'\nlive-component = 'machin'", "did you mean `machine`"),
        ("plant = 'm.gen'\ngoal = 'machine.idel'", "idle"),
    ] {
        assert_refused(folder.problem(text), cause);
    }
}

#[test]
fn the_plant_says_which_events_are_controllable() {
    let folder = Folder::new();
    folder.write("plant.gen", one_state("a +C+ b", "1 a 1 1 b 1"));
    folder.write("silent.gen", one_state("a b", ""));
    folder.write("other.gen", one_state("a +C+ b +C+", ""));
    folder.write("firm.fsm", "1\ns\t1\t1\na\ts\tuc\to\n");
    let controllable = |text, warnings| {
        let loaded = accepted(folder.problem(text)).warns(warnings);
        loaded.model.events.iter().map(|event| event.controllable).collect::<Vec<_>>()
    };
    assert_eq!(controllable("spec = 'silent.gen'\nplant = 'plant.gen'", &[]), [true, false]);
    assert_eq!(
        controllable("spec = 'other.gen'\nplant = 'plant.gen'", &["taken as uncontrollable"]),
        [true, false]
    );
    assert_eq!(controllable("plant = ['silent.gen', 'plant.gen']", &[]), [true, false]);
    assert_eq!(
        controllable("plant = ['plant.gen', 'other.gen']", &["taken as controllable"]),
        [true, true]
    );
    assert_refused(folder.problem("plant = ['plant.gen', 'firm.fsm']"), "the plant must agree");
}

#[test]
fn automata_with_one_name_are_told_apart() {
    let folder = Folder::new();
    ["m1.gen", "m2.gen"].iter().for_each(|name| drop(folder.write(name, GEN)));
    let loaded = accepted(folder.problem("plant = ['m1.gen', 'm2.gen']\nspec = 'm2.gen'"));
    assert_eq!(
        roles(&loaded),
        [("machine", Role::Plant), ("m2", Role::Plant), ("m2_2", Role::Spec)]
    );
}

#[test]
fn a_named_component_or_a_predicate_adds_liveness_to_a_whole_problem() {
    let folder = Folder::new();
    let plant = automaton("PLANT", "A", "s t", &["s s | c", "s t | d", "t t | c"]);
    let watch = automaton("SPEC", "B", "s+:accepting t", &["s t | d"]);
    folder.write("m.wmod", module(&events("c d"), &[plant, watch]));
    let states = |text: &str| {
        let loaded = accepted(folder.problem(&format!("problem = 'm.wmod'\n{text}")));
        [Mode::Nonblocking, Mode::Omega]
            .map(|mode| solve(&loaded.model, mode).supremal_states.to_string())
    };
    assert_eq!(states(""), ["1", "1"]);
    assert_eq!(states("live-component = 'B'"), ["2", "1"]);
    assert_eq!(states("goal = 'A.t'"), ["1", "0"]);
}

#[test]
fn a_cif_file_may_import_the_plant_or_just_use_its_names() {
    let folder = Folder::new();
    folder.write("lamp.cif", format!("{LAMP} requirement off needs lamp.lit;"));
    let once = "requirement once: location: initial; marked; edge on when not lamp.used; end";
    for text in [once.to_owned(), format!("import \"lamp.cif\"; {once}")] {
        folder.write("once.cif", text);
        let loaded = accepted(folder.problem("plant = 'lamp.cif'\nspec = 'once.cif'"));
        assert_eq!(roles(&loaded), [("lamp", Role::Plant), ("once", Role::Spec)]);
        assert_eq!((loaded.model.variables.len(), loaded.model.conditions.len()), (1, 1));
        assert_eq!(loaded.states(), "3");
    }
    folder.write("once.cif", once.replace("used", "usde"));
    assert_refused(folder.problem("plant = 'lamp.cif'\nspec = 'once.cif'"), "usde");
}

#[test]
fn of_a_file_with_a_plant_only_the_supervisor_is_taken_and_bound_by_name() {
    let folder = Folder::new();
    folder.write("lamp.cif", format!("plant first: disc bool b; location: initial; end {LAMP}"));
    let supervisor = "supervisor sup: disc bool seen; location: initial; edge on when lamp.dark and not lamp.used; end";
    folder.write("sup.cif", format!("{LAMP} {supervisor}"));
    let loaded = accepted(folder.problem("problem = 'lamp.cif'\nsupervisor = 'sup.cif'"));
    assert_eq!(
        roles(&loaded),
        [("first", Role::Plant), ("lamp", Role::Plant), ("sup", Role::Supervisor)]
    );
    let wanted = Expr::all([Expr::At(Id::new(1), Id::new(0)), !Expr::Variable(Id::new(1))]);
    assert_eq!(loaded.model.automata.last().unwrap().edges[0].guard, wanted);
    assert_eq!(loaded.model.variables.last().unwrap().owner, Some(Id::new(2)));
    folder.write("lamp.cif", LAMP.replace("dark", "dim"));
    assert_refused(folder.problem("problem = 'lamp.cif'\nsupervisor = 'sup.cif'"), "called `dark`");
}

#[test]
fn a_given_supervisor_replaces_the_stored_ones_and_must_know_the_events() {
    let folder = Folder::new();
    let stored = automaton("SUPERVISOR", "S", "s", &["s s | c:1 |  | (= x 1)"]);
    let parts =
        [variable("x", "(.. 0 1)", "1"), stored, automaton("PLANT", "A", "s", &["s s | c:1"])];
    folder.write("m.wmod", module(&events("c:1"), &parts));
    folder.write("sup.gen", one_state("c.1", ""));
    let loaded = accepted(folder.problem("problem = 'm.wmod'\nsupervisor = 'sup.gen'"));
    assert_eq!(loaded.automata(), ["A [c:1] >s*: s c:1 s", "sup [c:1] >1*: "]);
    assert!(loaded.model.variables.is_empty());
    folder.write("sup.gen", one_state("c:2", ""));
    assert_refused(
        folder.problem("problem = 'm.wmod'\nsupervisor = 'sup.gen'"),
        "has no event `c:2`",
    );
}

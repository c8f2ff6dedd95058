//! What is written reads back to the same behaviour, under the same names.

use omegasup_fleets::Fleet;
use omegasup_formats::{Diagnostic, cif};
use omegasup_model::{
    AutomatonId, Edge, EventId, Expr, Id, LocationId, Model, Predicate, VariableId,
};
use omegasup_solver::{Mode, Options, synthesize};
use omegasup_symbolic_ops::{Limits, Monitor};

use crate::behaviour::{Behaviour, answer};
use crate::random::random_model;
use crate::read;

fn write(model: &Model) -> Result<String, Diagnostic> {
    cif::write(model, &mut Vec::new())
}

#[track_caller]
pub fn assert_round_trip(model: &Model) {
    let text = write(model).unwrap();
    assert!(text.chars().all(|c| c.is_ascii_graphic() || c == ' ' || c == '\n'), "{text}");
    let back = read(&text);
    assert!(Behaviour::of(&back) == Behaviour::of(model), "{text}\nfrom {model:#?}");
    for mode in [Mode::Omega, Mode::Nonblocking] {
        assert_eq!(answer(&back, mode), answer(model, mode), "{text}");
    }
    let names = |sets: &[Predicate]| Vec::from_iter(sets.iter().map(|set| set.name.clone()));
    assert_eq!(names(&back.goals), names(&model.goals), "{text}");
    assert_eq!(names(&back.assumptions), names(&model.assumptions), "{text}");
}

#[test]
fn random_models_keep_their_behaviour_or_are_refused() {
    let (mut written, mut with_holder) = (0, 0);
    for seed in 0..200 {
        let model = random_model(seed);
        match write(&model) {
            Ok(text) => {
                assert_round_trip(&model);
                written += 1;
                with_holder += usize::from(text.contains("_holder"));
            }
            Err(error) => {
                assert!(error.message.starts_with("CIF cannot hold the choice"), "{error}")
            }
        }
    }
    assert!(written > 90 && with_holder > 60, "{written}, {with_holder}");
}

#[test]
fn the_text_is_as_a_person_would_write_it_and_stays_so() {
    let text = "\
enum Mode = slow, $value;
controllable int put;

group line:
  uncontrollable tick, tock;
  input bool ready;

  plant automaton tank:
    controllable fill;
    disc int[-1..3] x in {0, 1};
    disc Mode mode in any;
    alg bool high = (x + 1) * 2 > 3 - (x - 1);
    plant invariant sane: not (high and mode = slow);
    monitor line.tick;

    @omega:live
    location low:
      initial;
      marked x = 0;
      edge line.tick, line.tock when line.ready do x := x + 1 goto $end;
      edge .put? do x := ?;
    location $end:
      edge fill goto low;
    location put;
  end
end

@omega:name(\"the source\")
plant automaton the_source:
  location:
    initial;
    edge put!if line.ready: 1 else 2 end;
end

requirement invariant line.tank.fill needs line.ready;
";
    assert_eq!(write(&read(text)).unwrap(), text);
    assert_round_trip(&read(text));
}

#[test]
fn a_model_with_its_supervisor_reads_back() {
    let watching_an_input = "input bool i; @omega:live alg bool g = i or p.a;
        plant p: controllable c, d; location a: initial; marked; edge c goto b; edge d;
                 location b: edge c goto a; edge d; end
        @omega:assume alg bool fair = i and p.b; @omega:assume alg bool back = p.a;";
    let corridor = Fleet::Corridor { robots: 3.try_into().unwrap() };
    for model in [read(&corridor.to_string()), read(watching_an_input)] {
        let monitor = Monitor::new(Limits::default());
        let solution = synthesize(&model, &Options::default(), &monitor).unwrap().outcome.unwrap();
        assert_round_trip(&solution.supervisor.add_to(&model, &monitor).unwrap());
    }
}

#[test]
fn a_minimal_automaton_that_accepts_nothing_still_accepts_nothing() {
    let mut model = read(
        "controllable e; plant p: location a: initial; marked; edge e goto b; location b: edge e; end
         plant q: controllable idle; location: initial; marked; edge idle; end
         @omega:minimal automaton m: location: initial; edge e; end",
    );
    assert_eq!(answer(&model, Mode::Omega), "unsolvable");
    model.automata[AutomatonId::new(2)].locations[LocationId::new(0)].marked = Expr::FALSE;
    assert_eq!(answer(&read(&write(&model).unwrap()), Mode::Omega), "1");
}

#[test]
fn what_cif_cannot_hold_is_named() {
    let mut model = read("controllable e; plant p: disc int[0..99999] x; location; end");
    let mut edge = Edge::new(LocationId::new(0), EventId::new(0), LocationId::new(0));
    edge.chooses.push(VariableId::new(0));
    model.automata[AutomatonId::new(0)].add_edge(edge);
    let message = write(&model).unwrap_err().message;
    assert_eq!(message, "CIF cannot hold a choice among this many values of `p.x`");

    let mut model = read(
        "controllable void e; plant p: location: edge e!; end plant q: location: edge e?; end",
    );
    let receiving = model.automata[AutomatonId::new(1)].edges[0].clone();
    model.automata[AutomatonId::new(0)].add_edge(receiving);
    assert_eq!(
        write(&model).unwrap_err().message,
        "CIF cannot hold `p` taking part in `e` in two ways"
    );

    let message = write(&read("const int big = 3000000000;")).unwrap_err().message;
    assert_eq!(message, "CIF cannot hold 3000000000, since its integers have 32 bits");
}

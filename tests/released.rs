//! Every path that a release made public. The test is that this file compiles, so it only grows.
//!
//! A generic method cannot be named without its arguments, and is called instead.

#![allow(dead_code, unused_imports)]

macro_rules! fields {
    ($type:ty: $($field:tt)*) => {
        const _: fn(&$type) = |it| { $(let _ = &it.$field;)* };
    };
}

macro_rules! variants {
    ($type:ident: $($variant:ident $(($($field:tt),*))?)*) => {
        const _: fn(&$type) = |it| {
            $(let _ = matches!(it, $type::$variant { $($($field: _,)*)? .. });)*
        };
    };
}

/// Methods and constants.
macro_rules! members {
    ($type:ty: $($member:ident)*) => {
        const _: fn() = || { $(let _ = <$type>::$member;)* };
    };
}

mod encoding {
    use omegasup::encoding::{
        EncodedEvent, Encoding, Error, Layout, Marking, Named, Options, Refusal, Refuser, Slot,
        SlotKind, Tracked, Tracker, Value, Values, events_on_cycles, rival_orders,
    };

    fields!(Encoding: layout existing initial unsupervised_initial marked required events goals
        assumptions trackers);
    members!(Encoding: new);
    variants!(Marking: Joint Plant);
    fields!(Named: name span states);
    fields!(Options: marking order supervisors open_loop);
    variants!(Error: TooManyBits(0) UnknownInOrder(0) Meaningless(cause,span) Malformed(0)
        Interrupted(0));
    members!(Error: span);
    fields!(EncodedEvent: transition possible refusals tracked);
    fields!(Refusal: by states);
    variants!(Refuser: Automaton(0) Condition(0) Overflow Disagreement);
    members!(Refuser: name);
    fields!(Tracked: allowed open);
    members!(Layout: of from_slots bits slots order state_slots tracker_slots tracker_bits
        state_space describe);
    fields!(Slot: name kind values bits);
    members!(Slot: read write code value describe);
    variants!(SlotKind: Location Variable Tracker);
    variants!(Value: Bool(0) Int(0) Name(0));
    variants!(Values: Bool Range(0,1) Names(0));
    members!(Values: last get parse);
    fields!(Tracker: automaton initial inside accepting);
}

mod explain {
    use omegasup::explain::{
        Escape, Explanation, Remedy, Requirement, RequirementKind, explain, remedies,
    };

    fields!(Escape: name values predicate);
    variants!(Remedy: Assume(0) AssumeForConflict(0) MakeControllable(0) Drop(0) NonblockingMode);
    fields!(Requirement: kind name);
    members!(Requirement: all);
    variants!(RequirementKind: Automaton Invariant Condition Marking Goal Minimal);
    fields!(Explanation: failure conflict run);
}

mod formats {
    use std::path::PathBuf;
    use std::sync::Arc;

    use omegasup::formats::{
        Diagnostic, Export, Format, Inputs, Severity, Source, Sources, lint, write_atomically,
    };
    use omegasup::model::Span;

    fields!(Diagnostic: severity message span help);
    members!(Diagnostic: render);
    variants!(Severity: Error Warning);
    fields!(Export: files notes folder);
    members!(Export: graph component model save);
    variants!(Format: Cif Problem Faudes Wmod SupremicaXml TctDes TctAds Desuma Hoa Dot Svg);
    members!(Format: READ WRITTEN extension from_extension from_path for_output
        holds_whole_problem);
    fields!(Inputs: problem plant spec live assume minimal supervisors live_components
        assume_components goals assumptions);
    members!(Inputs: load);
    fields!(Source: path text);
    members!(Sources: read get iter);

    fn diagnostic_error(message: impl Into<String>) {
        let _ = Diagnostic::error(message);
    }
    fn diagnostic_warning(message: impl Into<String>) {
        let _ = Diagnostic::warning(message);
    }
    fn diagnostic_at(it: Diagnostic, span: impl Into<Option<Span>>) {
        let _ = Diagnostic::at(it, span);
    }
    fn diagnostic_help(it: Diagnostic, help: impl Into<String>) {
        let _ = Diagnostic::help(it, help);
    }
    fn diagnostic_suggest(
        it: Diagnostic,
        unknown: &str,
        known: impl IntoIterator<Item = &'static str>,
    ) {
        let _ = Diagnostic::suggest(it, unknown, known);
    }
    fn inputs_new(problem: impl Into<PathBuf>) {
        let _ = Inputs::new(problem);
    }
    fn sources_add(it: &mut Sources, path: impl Into<PathBuf>, text: impl Into<Arc<str>>) {
        let _ = Sources::add(it, path, text);
    }
}

mod cif {
    use omegasup::formats::cif::{expression_text, read, read_predicate, write};
}

mod fleet {
    use omegasup::formats::fleet::Fleet;

    variants!(Fleet: Free(robots) Corridor(robots) Hall(robots,capacity) Docking(robots));
}

mod model {
    use omegasup::model::{
        Arithmetic, Assignment, Automaton, AutomatonId, Comparison, Condition, Constraint,
        Definition, DefinitionId, Domain, Edge, EnumId, Enumeration, Event, EventId, Expr, Graph,
        GraphState, GraphTransition, Id, Location, LocationId, Malformed, Model, Port, Predicate,
        Role, Side, SourceId, Span, Table, Variable, VariableId,
    };

    fields!(Assignment: variable value);
    fields!(Automaton: name role alphabet monitored locations edges span);
    members!(Automaton: add_location add_edge);
    fields!(Edge: source event target guard assignments chooses port span);
    members!(Edge: new when assign written);
    fields!(Location: name initial marked);
    members!(Location: initial marked);
    variants!(Port: Synchronise Send(0) Receive);
    variants!(Role: Plant Spec Minimal Supervisor);
    variants!(Arithmetic: Add Subtract Multiply Divide Remainder);
    members!(Arithmetic: apply);
    variants!(Comparison: Equal NotEqual Less LessOrEqual Greater GreaterOrEqual);
    members!(Comparison: holds);
    variants!(Expr: Bool(0) Int(0) Literal(0,1) Variable(0) Next(0) At(0,1) Definition(0) Received
        Not(0) And(0) Or(0) Compare(0,1) Arithmetic(0,1) If(0,1));
    members!(Expr: TRUE FALSE compare equals arithmetic);
    fields!(Graph: name events states transitions);
    members!(Graph: to_model);
    fields!(GraphState: name initial marked accepting);
    fields!(GraphTransition: source event target cut);
    members!(EventId: new index);
    fields!(Span: source start end);
    members!(Table<EventId, Event>: push ids entries);
    fields!(Condition: event needs);
    fields!(Constraint: side predicate);
    fields!(Definition: name value);
    fields!(Event: name controllable input span);
    fields!(Model: events automata variables enumerations definitions initial marked invariants
        conditions goals assumptions);
    members!(Model: make_live make_assumed marking predicates bounds without_supervisors validate);
    fields!(Predicate: name expr owner span);
    variants!(Side: Plant Spec);
    fields!(Malformed: owner fault span);
    variants!(Domain: Bool Int(0,1) Enum(0));
    fields!(Enumeration: name literals);
    fields!(Variable: name domain initial owner span);

    fn automaton_new(name: impl Into<String>, role: Role) {
        let _ = Automaton::new(name, role);
    }
    fn location_new(name: impl Into<String>) {
        let _ = Location::new(name);
    }
    fn expr_all(parts: impl IntoIterator<Item = Expr>) {
        let _ = Expr::all(parts);
    }
    fn expr_any(parts: impl IntoIterator<Item = Expr>) {
        let _ = Expr::any(parts);
    }
    fn expr_walk(it: &Expr, visit: &mut impl FnMut(&Expr)) {
        Expr::walk(it, visit);
    }
    fn expr_walk_mut(it: &mut Expr, change: &mut impl FnMut(&mut Expr)) {
        Expr::walk_mut(it, change);
    }
    fn table_map<I: Id, T, U>(it: &Table<I, T>, convert: impl FnMut(&T) -> U) {
        let _ = Table::map(it, convert);
    }
    fn event_new(name: impl Into<String>, controllable: bool) {
        let _ = Event::new(name, controllable);
    }
    fn model_add_input(it: &mut Model, name: impl Into<String>, domain: Domain) {
        let _ = Model::add_input(it, name, domain);
    }
    fn predicate_new(name: impl Into<String>, expr: Expr) {
        let _ = Predicate::new(name, expr);
    }
    fn variable_new(name: impl Into<String>, domain: Domain, initial: Expr) {
        let _ = Variable::new(name, domain, initial);
    }
    fn variable_starting_anywhere(name: impl Into<String>, domain: Domain) {
        let _ = Variable::starting_anywhere(name, domain);
    }
}

mod steps {
    use omegasup::steps::{
        Game, Layer, Lost, MinimalBehaviour, Moves, Ranking, Supremal, Winning, minimal_behaviour,
        rank, safe_states, sup_controllable, sup_controllable_nonblocking, sup_markable,
        sup_omega_controllable, supremal_pair,
    };

    members!(Game: new arena initial marked reachable count);
    variants!(MinimalBehaviour: Kept(0) Leaves(0) Misses(0,1));
    fields!(Winning: states rankings);
    fields!(Layer: states moves);
    variants!(Moves: Any Going(0) Forcing(0));
    fields!(Ranking: layers);
    variants!(Lost: Initially ToSafety ToBlocking ToLiveness);
    fields!(Supremal: states rankings);
}

mod supervisor {
    use omegasup::supervisor::{
        BindError, Controller, ControllerError, Cut, Disabled, Event, FORMAT_VERSION, FileError,
        GraphError, MAGIC, MOST_GRAPH_STATES, Supervisor,
    };

    variants!(BindError: Missing(0) Differs(0) Malformed(0) Interrupted(0));
    members!(Controller: supervisor enabled why_disabled step step_to successors state goals_met
        pursued_goal);
    variants!(ControllerError: UnknownEvent(0) Disabled(0,1) UnknownName(0) UnknownValue(0,1)
        NoSuchState Ambiguous(0) Interrupted(0));
    variants!(Disabled: Impossible Forbidden(0) Losing Postpones(0) LeavesMinimal NotChosen(0));
    variants!(FileError: NotASupervisor Newer(0) Truncated Damaged(0));
    fields!(Cut: number state goal event);
    variants!(GraphError: TooManyStates(0) Outgrown(0) Interrupted(0));
    members!(Supervisor: add_to controller controller_in controllers to_bytes from_bytes
        supremal_automaton cuts closed_loop permitting_all events goals components order mode
        patience is_director nodes);
    members!(Event: name is_controllable);
}

mod symbolic {
    use omegasup::symbolic::{
        Arena, Bdd, BigUint, Bit, Branch, Decision, Direction, Forest, Interrupted, Limits,
        MAX_BITS, Monitor, Phase, Relation, Set, System, Transition, Valuation, count,
        greatest_fixpoint, image, least_fixpoint, preimage, saturate_backward, saturate_forward,
    };

    members!(Arena: new bits monitor constant current next current_values next_values import begin
        forest relation);
    variants!(Branch: Constant(0) Decision(0));
    fields!(Decision: bit branches);
    members!(Forest: decisions roots);
    variants!(Interrupted: Time Memory Cancelled);
    fields!(Limits: time memory);
    members!(Monitor: new within_steps in_background cancel check begin end phases count_iteration);
    fields!(Phase: name time iterations peak_nodes steps);
    variants!(Direction: Down Up);
    members!(Direction: of reversed);
    members!(Relation: is_empty image preimage sources branching_sources self_loops reversed union
        starting_in ending_in going support);
    members!(System: is_empty image preimage saturate_forward saturate_backward going);
    members!(Set: arena is_empty is_full and or minus not xor select meets is_subset simplify forget
        forget_next primed count size support contains states pick to_bdd);
    members!(Transition: new bdd written ending_with relates successors);
    fields!(Bit: 0);
    members!(Bit: index);
    members!(Valuation: zeros get set satisfies);

    fn arena_listing(it: &Arena, states: impl IntoIterator<Item = &'static Valuation>) {
        let _ = Arena::listing(it, states);
    }
    fn arena_listing_steps(it: &Arena, bits: &[Bit], pairs: impl IntoIterator<Item = (u64, u64)>) {
        let _ = Arena::listing_steps(it, bits, pairs);
    }
    fn arena_all(it: &Arena, sets: impl IntoIterator<Item = Set>) {
        let _ = Arena::all(it, sets);
    }
    fn arena_any(it: &Arena, sets: impl IntoIterator<Item = Set>) {
        let _ = Arena::any(it, sets);
    }
    fn arena_with_stack<T>(it: &Arena, work: impl FnOnce() -> T) {
        let _ = Arena::with_stack(it, work);
    }
    fn arena_system(it: &Arena, relations: impl IntoIterator<Item = &'static Relation>) {
        let _ = Arena::system(it, relations);
    }
    fn monitor_paced(it: &Monitor, go_on: impl Fn(u64) -> bool + Send + Sync + 'static) {
        let _ = Monitor::paced(it, go_on);
    }
}

mod verify {
    use omegasup::verify::{
        Check, Counterexample, Fault, Options, Property, Replay, Run, Step, Verification, replay,
        verify,
    };

    fields!(Counterexample: fault run);
    variants!(Fault: NoInitialState Uncontrollable(event,supervisor) Forbidden(event,by)
        Overflow(event) Disagreement(event) Violation(requirement) Blocking Deadlock Livelock
        Starvation(goal) ImpossibleAssumption(assumption) MinimalStep(automaton,event)
        MinimalStart(automaton));
    members!(Fault: property);
    fields!(Run: initial stem cycle);
    members!(Run: steps states);
    fields!(Step: event changes);
    variants!(Replay: Confirmed Diverges(step,reason) FaultGone);
    fields!(Check: property counterexample);
    variants!(Property: Initial Controllable Safe Nonblocking DeadlockFree LivelockFree Goal(0)
        Assumption(0) Minimal(0));
    fields!(Verification: states checks);
    members!(Verification: holds counterexamples);
    fields!(Options: mode marking enforce_specs order);
}

mod root {
    use std::path::PathBuf;

    use omegasup::{
        BigUint, Error, Failure, Inspection, Interrupted, Limits, LoadError, Marking, Maximality,
        Mode, Monitor, Options, Phase, Problem, Solution, Supervisor, Synthesis, Warning, inspect,
        synthesize,
    };

    fields!(LoadError: diagnostic sources);
    fields!(Problem: model sources warnings);
    members!(Problem: from_inputs);
    variants!(Failure: Empty(0) Minimal(automaton,missed_goal));
    members!(Failure: nonblocking_supervisor_exists);
    variants!(Maximality: Maximal(states,cuts) NothingCut TooLarge NotSought);
    members!(Maximality: MOST_STATES is_established);
    fields!(Solution: supervisor maximality);
    fields!(Synthesis: outcome supremal_states state_space order warnings);
    variants!(Error: Interrupted(0) Encoding(0) Nondeterministic(event,state,span)
        DirectorMustChoose(events,state) PatientDirector);
    members!(Error: span);
    fields!(Inspection: reachable_states warnings);
    fields!(Warning: message span);
    variants!(Mode: Omega Nonblocking);
    fields!(Options: mode marking patience director order);
    members!(Options: encoding);

    fn problem_load(path: impl Into<PathBuf>) {
        let _ = Problem::load(path);
    }
}

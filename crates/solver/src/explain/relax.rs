//! A problem with only some of its requirements. Every id keeps its meaning.

use omegasup_model::{
    Assignment, Automaton, AutomatonId, Comparison, Constraint, DefinitionId, Domain, Edge, Expr,
    Location, Model, Port, Response, Role, Table, VariableId,
};

use super::Requirement;
use super::RequirementKind::{self, Condition, Goal, Invariant, Marking, Minimal, Reachable};

/// `model`, which has no supervisors, without the requirements that are not `kept`.
///
/// A dropped automaton that something else still refers to goes on following the run, and starts
/// in, allows and marks everything. Any other shrinks to one location.
pub(super) fn keep_only(model: &Model, kept: &[Requirement]) -> Model {
    let is_kept = |kind, name: &str| kept.iter().any(|it| it.kind == kind && it.name == name);
    let stays = |kind, constraint: &Constraint| {
        Requirement::behind(model, kind, constraint).is_none_or(|it| kept.contains(&it))
    };
    let mut relaxed = model.clone();
    relaxed.invariants.retain(|invariant| stays(Invariant, invariant));
    relaxed.conditions.retain(|condition| stays(Condition, &condition.needs));
    relaxed.marked.retain(|marked| stays(Marking, marked));
    relaxed.goals.retain(|goal| is_kept(Goal, &goal.name));
    relaxed.reachable.retain(|set| is_kept(Reachable, &set.name));
    let dropped = model.automata.map(|automaton| match automaton.role {
        Role::Spec => !is_kept(RequirementKind::Automaton, &automaton.name),
        Role::Minimal => !is_kept(Minimal, &automaton.name),
        Role::Plant | Role::Supervisor => false,
    });
    relaxed.initial.retain(|predicate| predicate.owner.is_none_or(|id| !dropped[id]));
    let used = Uses::of(&relaxed, &dropped);
    for id in model.automata.ids().filter(|&id| dropped[id]) {
        let automaton = &mut relaxed.automata[id];
        if used.automata[id] { disarm(model, automaton) } else { shrink(automaton) }
    }
    used.clear_the_rest(&mut relaxed);
    relaxed
}

fn disarm(model: &Model, automaton: &mut Automaton) {
    automaton.monitored = automaton.alphabet.clone();
    automaton.locations.iter_mut().for_each(|location| location.marked = Expr::TRUE);
    let stranded = !Expr::any(automaton.locations.iter().map(|it| it.initial.clone()));
    if let Some(first) = automaton.locations.first_mut() {
        first.initial = Expr::any([first.initial.clone(), stranded]);
    }
    for edge in &mut automaton.edges {
        let fitting = edge.assignments.iter().map(|assignment| fits(model, assignment));
        edge.guard = Expr::all([edge.guard.clone()].into_iter().chain(fitting));
    }
}

fn fits(model: &Model, Assignment { variable, value }: &Assignment) -> Expr {
    let Domain::Int(low, high) = model.variables[*variable].domain else { return Expr::TRUE };
    let bound = |comparison, bound| value.clone().compare(comparison, Expr::Int(bound));
    Expr::all([bound(Comparison::GreaterOrEqual, low), bound(Comparison::LessOrEqual, high)])
}

/// It keeps its alphabet, since an event that nobody knows never occurs.
fn shrink(automaton: &mut Automaton) {
    let is_spec = automaton.role == Role::Spec;
    automaton.edges.clear();
    automaton.locations = Table::from_iter([Location::new("").initial(is_spec).marked(is_spec)]);
    if is_spec {
        automaton.monitored = automaton.alphabet.clone();
    }
}

/// What the automata that are not dropped, and the predicates that are left, depend on.
struct Uses {
    automata: Table<AutomatonId, bool>,
    variables: Table<VariableId, bool>,
    definitions: Table<DefinitionId, bool>,
}

impl Uses {
    fn of(model: &Model, dropped: &Table<AutomatonId, bool>) -> Self {
        let mut writers = model.variables.map(|_| Vec::new());
        for (id, automaton) in model.automata.entries() {
            automaton.edges.iter().flat_map(Edge::written).for_each(|it| writers[it].push(id));
        }
        let mut uses = Self {
            automata: model.automata.map(|_| false),
            variables: model.variables.map(|_| false),
            definitions: model.definitions.map(|_| false),
        };
        let mut pending = Vec::from_iter(
            model.automata.ids().filter(|&id| !dropped[id]).map(Declaration::Automaton),
        );
        let inputs = model.events.iter().filter_map(|event| event.input);
        pending.extend(inputs.map(Declaration::Variable));
        model.predicates().for_each(|predicate| mentions(&predicate.expr, &mut pending));
        while let Some(part) = pending.pop() {
            match part {
                Declaration::Automaton(id) if !std::mem::replace(&mut uses.automata[id], true) => {
                    needs_of_automaton(&model.automata[id], &mut pending);
                }
                Declaration::Variable(id) if !std::mem::replace(&mut uses.variables[id], true) => {
                    let initial = model.variables[id].initial.iter().flatten();
                    initial.for_each(|value| mentions(value, &mut pending));
                    let responses = model.responses.iter().filter(|it| it.owed == id);
                    let sides = responses.flat_map(Response::predicates);
                    sides.for_each(|side| mentions(side, &mut pending));
                    pending.extend(writers[id].iter().copied().map(Declaration::Automaton));
                }
                Declaration::Definition(id)
                    if !std::mem::replace(&mut uses.definitions[id], true) =>
                {
                    mentions(&model.definitions[id].value, &mut pending);
                }
                _ => {}
            }
        }
        uses
    }

    fn clear_the_rest(&self, model: &mut Model) {
        model.responses.retain(|response| self.variables[response.owed]);
        for id in model.variables.ids().filter(|&id| !self.variables[id]) {
            let variable = &mut model.variables[id];
            (variable.domain, variable.initial) = (Domain::Int(0, 0), None);
        }
        for id in model.definitions.ids().filter(|&id| !self.definitions[id]) {
            model.definitions[id].value = Expr::FALSE;
        }
    }
}

enum Declaration {
    Automaton(AutomatonId),
    Variable(VariableId),
    Definition(DefinitionId),
}

fn needs_of_automaton(automaton: &Automaton, found: &mut Vec<Declaration>) {
    let locations = automaton.locations.iter().flat_map(|it| [&it.initial, &it.marked]);
    locations.for_each(|expr| mentions(expr, found));
    for edge in &automaton.edges {
        let sent = if let Port::Send(value) = &edge.port { value.as_ref() } else { None };
        let values = edge.assignments.iter().map(|assignment| &assignment.value);
        values.chain(sent).chain([&edge.guard]).for_each(|expr| mentions(expr, found));
        found.extend(edge.written().map(Declaration::Variable));
    }
}

fn mentions(expr: &Expr, found: &mut Vec<Declaration>) {
    expr.walk(&mut |expr| match *expr {
        Expr::At(id, _) => found.push(Declaration::Automaton(id)),
        Expr::Variable(id) | Expr::Next(id) => found.push(Declaration::Variable(id)),
        Expr::Definition(id) => found.push(Declaration::Definition(id)),
        _ => {}
    });
}

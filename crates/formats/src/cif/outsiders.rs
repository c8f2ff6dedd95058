//! Supervisors and minimal automata are no part of the state, so the problem cannot refer to them.

use omegasup_model::{AutomatonId, DefinitionId, Expr, Model, Port, Predicate, Role, Span, Table};

use crate::Diagnostic;

/// Tells which automaton outside the state an expression refers to.
pub(super) struct Outsiders<'a> {
    model: &'a Model,
    of_definition: Table<DefinitionId, Option<AutomatonId>>,
}

impl<'a> Outsiders<'a> {
    pub fn of(model: &'a Model) -> Self {
        let mut outsiders = Self { model, of_definition: Table::default() };
        for definition in model.definitions.iter() {
            let found = outsiders.in_expression(&definition.value);
            outsiders.of_definition.push(found);
        }
        outsiders
    }

    /// One that the expression refers to: a minimal automaton if there is any, else a supervisor.
    fn in_expression(&self, expr: &Expr) -> Option<AutomatonId> {
        let mut found = None;
        expr.walk(&mut |part| {
            let automaton = match *part {
                Expr::At(automaton, _) => Some(automaton),
                Expr::Variable(variable) => self.model.variables[variable].owner,
                Expr::Definition(definition) => self.of_definition[definition],
                _ => None,
            };
            match automaton.map(|id| self.model.automata[id].role) {
                Some(Role::Minimal) => found = automaton,
                Some(Role::Supervisor) => found = found.or(automaton),
                _ => {}
            }
        });
        found
    }

    /// Refuses a reference to an outsider, except that of a supervisor to a supervisor.
    pub fn check(&self, expr: &Expr, user: Role, span: Option<Span>) -> Result<(), Diagnostic> {
        let Some(found) = self.in_expression(expr) else { return Ok(()) };
        let outsider = &self.model.automata[found];
        let rule = match outsider.role {
            Role::Supervisor if user == Role::Supervisor => return Ok(()),
            Role::Supervisor => "only a supervisor can refer to the supervisor",
            _ => "nothing can refer to the minimal automaton",
        };
        Err(Diagnostic::error(format!("{rule} `{}`", outsider.name)).at(span.or(outsider.span)))
    }

    /// Checks every expression of a model.
    pub fn check_model(model: &'a Model) -> Result<(), Diagnostic> {
        if model.automata.iter().all(|automaton| matches!(automaton.role, Role::Plant | Role::Spec))
        {
            return Ok(());
        }
        let outsiders = Self::of(model);
        for automaton in model.automata.iter() {
            let check = |expr, span| outsiders.check(expr, automaton.role, span);
            for location in automaton.locations.iter() {
                check(&location.initial, automaton.span)?;
                check(&location.marked, automaton.span)?;
            }
            for edge in &automaton.edges {
                let sent = if let Port::Send(value) = &edge.port { value.as_ref() } else { None };
                let values = edge.assignments.iter().map(|assignment| &assignment.value);
                values
                    .chain(sent)
                    .chain([&edge.guard])
                    .try_for_each(|expr| check(expr, edge.span))?;
            }
        }
        for variable in model.variables.iter() {
            let role = variable.owner.map_or(Role::Plant, |owner| model.automata[owner].role);
            let mut values = variable.initial.iter().flatten();
            values.try_for_each(|value| outsiders.check(value, role, variable.span))?;
        }
        predicates(model).try_for_each(|it| outsiders.check(&it.expr, Role::Plant, it.span))?;
        let mut definitions = model.definitions.iter();
        definitions.try_for_each(|it| outsiders.check(&it.value, Role::Supervisor, None))
    }
}

fn predicates(model: &Model) -> impl Iterator<Item = &Predicate> {
    let conditions = model.conditions.iter().map(|condition| &condition.needs);
    let constraints = model.marked.iter().chain(&model.invariants).chain(conditions);
    let others = model.initial.iter().chain(&model.goals).chain(&model.assumptions);
    constraints.map(|constraint| &constraint.predicate).chain(others)
}

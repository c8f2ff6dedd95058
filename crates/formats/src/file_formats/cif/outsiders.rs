//! Minimal automata are no part of the state, so nothing can refer to them.

use omegasup_model::{AutomatonId, DefinitionId, Expr, Model, Port, Role, Span, Table};

use crate::Diagnostic;

/// Tells which minimal automaton an expression refers to.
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

    fn in_expression(&self, expr: &Expr) -> Option<AutomatonId> {
        let mut found = None;
        expr.walk(&mut |part| {
            let automaton = match *part {
                Expr::At(automaton, _) => Some(automaton),
                Expr::Definition(definition) => self.of_definition[definition],
                _ => None,
            };
            found = found.or(automaton.filter(|&id| self.model.automata[id].role == Role::Minimal));
        });
        found
    }

    pub fn check(&self, expr: &Expr, span: Option<Span>) -> Result<(), Diagnostic> {
        let Some(found) = self.in_expression(expr) else { return Ok(()) };
        let outsider = &self.model.automata[found];
        let message = format!("nothing can refer to the minimal automaton `{}`", outsider.name);
        Err(Diagnostic::error(message).at(span.or(outsider.span)))
    }

    /// Checks every expression of a model.
    pub fn check_model(model: &'a Model) -> Result<(), Diagnostic> {
        if model.automata.iter().all(|automaton| automaton.role != Role::Minimal) {
            return Ok(());
        }
        let outsiders = Self::of(model);
        let check = |expr, span| outsiders.check(expr, span);
        for automaton in model.automata.iter() {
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
            variable.initial.iter().flatten().try_for_each(|value| check(value, variable.span))?;
        }
        model.predicates().try_for_each(|it| check(&it.expr, it.span))?;
        for response in &model.responses {
            let span = model.variables[response.owed].span;
            response.predicates().try_for_each(|side| check(side, span))?;
        }
        model.definitions.iter().try_for_each(|it| check(&it.value, None))
    }
}

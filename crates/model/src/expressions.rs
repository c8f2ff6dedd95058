//! All the expressions of a model at once.

use crate::{Expr, Model, Port};

impl Model {
    /// Calls `change` on every whole expression, wherever it stands.
    #[doc(hidden)]
    pub fn change_expressions(&mut self, mut change: impl FnMut(&mut Expr)) {
        self.definitions.iter_mut().for_each(|definition| change(&mut definition.value));
        let variables = self.variables.iter_mut();
        variables.flat_map(|variable| variable.initial.iter_mut().flatten()).for_each(&mut change);
        self.predicates_mut().for_each(|predicate| change(&mut predicate.expr));
        self.responses.iter_mut().flat_map(|it| it.predicates_mut()).for_each(&mut change);
        for automaton in self.automata.iter_mut() {
            let locations = automaton.locations.iter_mut();
            locations.flat_map(|it| [&mut it.initial, &mut it.marked]).for_each(&mut change);
            for edge in &mut automaton.edges {
                change(&mut edge.guard);
                edge.assignments.iter_mut().for_each(|assignment| change(&mut assignment.value));
                if let Port::Send(Some(value)) = &mut edge.port {
                    change(value);
                }
            }
        }
    }
}

//! Taking the given supervisors, or other parts, out of a model.

use std::collections::BTreeSet;

use crate::{
    Automaton, AutomatonId, Constraint, DefinitionId, Expr, Id, Model, Port, Predicate, Role,
    Table, VariableId,
};

/// The new id of an entry, or else the automaton that it goes with, if any.
type Fate<I> = Result<I, Option<AutomatonId>>;

struct Renumbering {
    automata: Table<AutomatonId, Fate<AutomatonId>>,
    variables: Table<VariableId, Fate<VariableId>>,
    definitions: Table<DefinitionId, Fate<DefinitionId>>,
    /// What went, though something that stays reads it.
    missed: BTreeSet<Option<AutomatonId>>,
}

impl Model {
    /// This model without its [`Role::Supervisor`] automata, their variables, and the definitions
    /// and their own invariants that read them. Events keep their ids.
    ///
    /// A supervisor stays if the problem itself reads it, as a plant invariant may.
    pub fn without_supervisors(&self) -> Self {
        let mut needed = BTreeSet::new();
        loop {
            let stays =
                |id| self.automata[id].role != Role::Supervisor || needed.contains(&Some(id));
            let (model, missed) = self.keeping(stays, |_| true);
            if missed.is_empty() {
                return model;
            }
            needed.extend(missed);
        }
    }

    /// This model with only some automata, and some of the variables that no other automaton owns.
    /// Events keep their ids. `None` if more than a definition reads something that goes.
    #[doc(hidden)]
    pub fn with_only(
        &self,
        automata: impl Fn(AutomatonId) -> bool,
        variables: impl Fn(VariableId) -> bool,
    ) -> Option<Self> {
        let (model, missed) = self.keeping(automata, variables);
        missed.is_empty().then_some(model)
    }

    fn keeping(
        &self,
        automata: impl Fn(AutomatonId) -> bool,
        variables: impl Fn(VariableId) -> bool,
    ) -> (Self, BTreeSet<Option<AutomatonId>>) {
        let (mut model, goes) = (self.clone(), |id: &AutomatonId| !automata(*id));
        let mut ids = Renumbering {
            automata: retain(&mut model.automata, |id, _| goes(&id).then_some(Some(id))),
            variables: retain(&mut model.variables, |id, variable| {
                variable.owner.filter(goes).map(Some).or((!variables(id)).then_some(None))
            }),
            definitions: Table::default(),
            missed: BTreeSet::new(),
        };
        for mut definition in std::mem::take(&mut model.definitions) {
            let fate = ids.expr(&mut definition.value).map(|()| model.definitions.push(definition));
            ids.definitions.push(fate);
        }
        model.initial.retain(|predicate| predicate.owner.filter(goes).is_none());
        let stays = |Constraint { predicate, .. }: &Constraint| {
            predicate.owner.filter(goes).is_none() || ids.expr(&mut predicate.expr.clone()).is_ok()
        };
        model.invariants.retain(stays);
        model.automata.iter_mut().for_each(|automaton| ids.automaton(automaton));
        for variable in model.variables.iter_mut() {
            variable.owner = variable.owner.and_then(|owner| ids.automata[owner].ok());
            ids.exprs(variable.initial.iter_mut().flatten());
        }
        for event in model.events.iter_mut() {
            event.input = event.input.and_then(|input| ids.variables[input].ok());
        }
        for response in &mut model.responses {
            response.owed = ids.variables[response.owed].unwrap_or(response.owed);
            ids.exprs(response.predicates_mut());
        }
        model.predicates_mut().for_each(|predicate| ids.predicate(predicate));
        (model, ids.missed)
    }
}

fn retain<I: Id, T>(
    table: &mut Table<I, T>,
    goes_with: impl Fn(I, &T) -> Option<Option<AutomatonId>>,
) -> Table<I, Fate<I>> {
    let entries = table.ids().zip(std::mem::take(table));
    entries
        .map(|(id, entry)| goes_with(id, &entry).map_or_else(|| Ok(table.push(entry)), Err))
        .collect()
}

impl Renumbering {
    fn expr(&self, expr: &mut Expr) -> Fate<()> {
        fn renumber<I: Id>(id: &mut I, ids: &Table<I, Fate<I>>) -> Fate<()> {
            ids[*id].map(|new| *id = new)
        }
        let mut fate = Ok(());
        expr.walk_mut(&mut |expr| {
            fate = fate.and(match expr {
                Expr::Variable(id) | Expr::Next(id) => renumber(id, &self.variables),
                Expr::At(id, _) => renumber(id, &self.automata),
                Expr::Definition(id) => renumber(id, &self.definitions),
                _ => Ok(()),
            });
        });
        fate
    }

    fn exprs<'a>(&mut self, exprs: impl IntoIterator<Item = &'a mut Expr>) {
        for expr in exprs {
            self.missed.extend(self.expr(expr).err());
        }
    }

    fn predicate(&mut self, predicate: &mut Predicate) {
        predicate.owner = predicate.owner.and_then(|owner| self.automata[owner].ok());
        self.exprs([&mut predicate.expr]);
    }

    fn automaton(&mut self, automaton: &mut Automaton) {
        self.exprs(automaton.locations.iter_mut().flat_map(|at| [&mut at.initial, &mut at.marked]));
        for edge in &mut automaton.edges {
            self.exprs([&mut edge.guard]);
            if let Port::Send(value) = &mut edge.port {
                self.exprs(value);
            }
            self.exprs(edge.assignments.iter_mut().map(|assignment| &mut assignment.value));
            let assigned = edge.assignments.iter_mut().map(|assignment| &mut assignment.variable);
            for variable in assigned.chain(&mut edge.chooses) {
                *variable = self.variables[*variable].unwrap_or(*variable);
            }
        }
    }
}

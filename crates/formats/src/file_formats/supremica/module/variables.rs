//! Variables, and the symbolic values that they share with automata.

use std::rc::Rc;

use omegasup_model::{
    Comparison, Constraint, Domain, EnumId, Enumeration, Expr, Model, Predicate, Role, Side,
    Variable, VariableId,
};
use rustc_hash::FxHashMap;

use super::compiler::Compiler;
use super::frame::Scope;
use super::label::Label;
use super::syntax::{ACCEPTING, FORBIDDEN, Result, operands};
use super::value::{Number, Range, Value};
use crate::text::limits::Nested;
use crate::text::xml::Element;

impl<'d> Compiler<'d> {
    pub(super) fn declare_variable(
        &mut self,
        name: &str,
        element: Element<'d>,
        scope: &Scope<'d>,
    ) -> Result<Value> {
        let range = element.entries("VariableRange").next();
        let range =
            range.ok_or_else(|| element.error(format!("variable `{name}` has no range")))?;
        let domain = match self.range(range, scope)? {
            empty if empty.len() == 0 => return Err(range.error("this range is empty")),
            Range::Integers(low, high) => Domain::Int(low, high),
            Range::Atoms(atoms) => Domain::Enum(self.enumeration(name, atoms, range)?),
        };
        let mut variable = Variable::starting_anywhere(name, domain);
        variable.span = Some(element.span());
        let id = self.model.variables.push(variable);
        self.variables.push((id, element, scope.clone()));
        Ok(self.value_of(id, Expr::Variable))
    }

    fn enumeration(
        &mut self,
        variable: &str,
        atoms: Rc<[Rc<str>]>,
        range: Element,
    ) -> Result<EnumId> {
        self.budget.spend(atoms.len(), range.span())?;
        if let Some(&id) = self.enumerations.get(&atoms) {
            return Ok(id);
        }
        let positions: FxHashMap<_, _> = atoms.iter().cloned().zip(0..).collect();
        if positions.len() < atoms.len() {
            return Err(range.error("this range has a value twice"));
        }
        let literals = atoms.iter().map(|atom| atom.to_string()).collect();
        self.model.enumerations.push(Enumeration { name: format!("{variable}_values"), literals });
        let id = self.literals.push(positions);
        self.enumerations.insert(atoms, id);
        Ok(id)
    }

    /// A variable's value before or after a step.
    pub(super) fn value_of(&self, id: VariableId, when: fn(VariableId) -> Expr) -> Value {
        match self.model.variables[id].domain {
            Domain::Bool => Value::Truth(when(id)),
            Domain::Int(low, high) => Value::Number(Number { expr: when(id), low, high }),
            Domain::Enum(values) => Value::Enum(when(id), values),
        }
    }

    pub(super) fn variable(
        &mut self,
        element: Element<'d>,
        scope: &Scope<'d>,
    ) -> Result<VariableId> {
        match self.evaluate(element, scope)? {
            Value::Number(Number { expr: Expr::Variable(id), .. })
            | Value::Enum(Expr::Variable(id), _) => Ok(id),
            Value::Atom(name) => Err(self.undeclared(&name, element)),
            _ => Err(element.error("only a variable can be assigned or primed")),
        }
    }

    pub(super) fn variable_predicates(
        &mut self,
        id: VariableId,
        element: Element<'d>,
        scope: &Scope<'d>,
    ) -> Result<()> {
        let variable = self.model.variables[id].clone();
        let predicate = |what: &str, expr| {
            let mut predicate = Predicate::new(format!("{what} of {}", variable.name), expr);
            (predicate.owner, predicate.span) = (variable.owner, variable.span);
            predicate
        };
        for start in element.entries("VariableInitial") {
            let start = self.state_predicate(start, scope)?;
            match listed_values(id, &start) {
                Some(values) => self.model.variables[id].initial = Some(values),
                None if start == Expr::TRUE => {}
                None => self.model.initial.push(predicate("initial value", start)),
            }
        }
        let (mut accepting, mut forbidden) = (Vec::new(), Vec::new());
        for marking in element.children_named("VariableMarking") {
            let [proposition, states] = operands(marking)?;
            let states = self.state_predicate(states, scope)?;
            for label in self.label(proposition, scope)?.members() {
                match label {
                    Label::Proposition(name) if &*name == ACCEPTING => {
                        accepting.push(states.clone())
                    }
                    Label::Proposition(name) if &*name == FORBIDDEN => {
                        forbidden.push(states.clone())
                    }
                    other => self.ignore_marking(&other, proposition)?,
                }
            }
        }
        if variable.owner.is_none() && !accepting.is_empty() {
            let predicate = predicate("marking", Expr::any(accepting));
            self.model.marked.push(Constraint { side: Side::Plant, predicate });
        }
        if variable.owner.is_none() && !forbidden.is_empty() {
            let predicate = predicate("no forbidden value", !Expr::any(forbidden));
            self.model.invariants.push(Constraint { side: Side::Spec, predicate });
        }
        Ok(())
    }

    fn state_predicate(&mut self, element: Element<'d>, scope: &Scope<'d>) -> Result<Expr> {
        let predicate = self.condition(element, scope)?;
        match primed(&predicate)[..] {
            [] => Ok(predicate),
            _ => Err(element.error("only an edge can assign or prime a variable (`==` compares)")),
        }
    }

    pub(super) fn equal(&mut self, left: Value, right: Value, element: Element) -> Result<Expr> {
        if left.is_numeric() || right.is_numeric() {
            let (left, right) = (self.as_number(left, element)?, self.as_number(right, element)?);
            return Ok(left.compare(Comparison::Equal, right));
        }
        for (one, other) in [(&left, &right), (&right, &left)] {
            match (one, other) {
                (Value::Enum(own, values), _) => match self.as_literal(other, *values) {
                    Some(literal) => return Ok(own.clone().equals(literal)),
                    None => continue,
                },
                (&Value::Automaton(id), Value::Atom(name)) => match self.locations[id].get(name) {
                    Some(&location) => return Ok(Expr::At(id, location)),
                    None => continue,
                },
                _ => {}
            }
        }
        let mut right_cases = FxHashMap::<_, Vec<Expr>>::default();
        for (atom, when) in self.cases(&right, element)? {
            right_cases.entry(atom).or_default().push(when);
        }
        let mut agree = Vec::new();
        for (atom, when) in self.cases(&left, element)? {
            let other = Expr::any(right_cases.get(&atom).into_iter().flatten().cloned());
            self.budget.copy(&other, element.span())?;
            agree.push(Expr::all([when, other]));
        }
        Ok(Expr::any(agree))
    }

    /// `value` as a member of an enumeration, if it always is one.
    pub(super) fn as_literal(&self, value: &Value, values: EnumId) -> Option<Expr> {
        match value {
            Value::Atom(name) => Some(Expr::Literal(values, *self.literals[values].get(name)?)),
            Value::Enum(expr, own) if *own == values => Some(expr.clone()),
            Value::Choice(test, pair) => crate::text::limits::with_stack(|| {
                let (then, otherwise) =
                    (self.as_literal(&pair[0], values)?, self.as_literal(&pair[1], values)?);
                Some(Expr::If(vec![(test.clone(), then)], Box::new(otherwise)))
            }),
            _ => None,
        }
    }

    /// Each atom that a symbolic value can be, and when.
    fn cases(&mut self, value: &Value, element: Element) -> Result<Vec<(Rc<str>, Expr)>> {
        let mut cases = Vec::new();
        match value {
            Value::Atom(name) if self.atoms.contains(name) => {
                cases.push((name.clone(), Expr::TRUE))
            }
            Value::Atom(name) => return Err(self.undeclared(name, element)),
            Value::Enum(expr, values) => {
                let literals = self.model.enumerations[*values].literals.iter().zip(0..);
                let is = |position| expr.clone().equals(Expr::Literal(*values, position));
                cases.extend(literals.map(|(name, position)| (name.as_str().into(), is(position))));
            }
            &Value::Automaton(id) => {
                let locations = self.model.automata[id].locations.entries();
                cases.extend(
                    locations
                        .map(|(at, location)| (location.name.as_str().into(), Expr::At(id, at))),
                );
            }
            Value::Choice(test, pair) => {
                for (test, branch) in [test.clone(), !test.clone()].into_iter().zip(pair.iter()) {
                    for (atom, when) in
                        self.nested(element.span(), |this| this.cases(branch, element))?
                    {
                        self.budget.copy(&test, element.span())?;
                        cases.push((atom, Expr::all([test.clone(), when])));
                    }
                }
            }
            _ => return Err(element.error("these values cannot be compared")),
        }
        self.budget.spend(cases.len(), element.span()).map(|()| cases)
    }
}

/// The constants in `x == a | x == b`.
fn listed_values(variable: VariableId, predicate: &Expr) -> Option<Vec<Expr>> {
    let value = |test: &Expr| match test {
        Expr::Compare(Comparison::Equal, pair) => match &**pair {
            [Expr::Variable(id), value @ (Expr::Int(_) | Expr::Literal(..))] if *id == variable => {
                Some(value.clone())
            }
            _ => None,
        },
        _ => None,
    };
    match predicate {
        Expr::Or(tests) => tests.iter().map(value).collect(),
        test => Some(vec![value(test)?]),
    }
}

/// The variables whose next value `expr` reads.
pub(super) fn primed(expr: &Expr) -> Vec<VariableId> {
    let mut found = Vec::new();
    expr.walk(&mut |part| {
        if let Expr::Next(id) = part {
            found.push(*id);
        }
    });
    found
}

/// A variable that only supervisors use is their memory, and no part of the plant's state.
pub(super) fn give_supervisors_their_memory(model: &mut Model) {
    let mut in_plant = model.variables.map(|_| false);
    for (id, automaton) in model.automata.entries() {
        for edge in &automaton.edges {
            if automaton.role == Role::Supervisor {
                edge.written().for_each(|variable| model.variables[variable].owner = Some(id));
                continue;
            }
            edge.written().for_each(|variable| in_plant[variable] = true);
            let values = edge.assignments.iter().map(|assignment| &assignment.value);
            for expr in values.chain([&edge.guard]) {
                expr.walk(&mut |part| {
                    if let Expr::Variable(variable) = part {
                        in_plant[*variable] = true;
                    }
                });
            }
        }
    }
    for (id, _) in in_plant.entries().filter(|(_, shared)| **shared) {
        model.variables[id].owner = None;
    }
}

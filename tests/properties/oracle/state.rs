//! States, and the values of expressions in them.

use std::cell::RefCell;
use std::collections::BTreeMap;

use omegasup_model::{
    AutomatonId, DefinitionId, Domain, Expr, Id, LocationId, Model, Role, Side, VariableId,
};

/// The location of every automaton and the value of every variable. Minimal automata rest in their
/// first location.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct State {
    pub locations: Vec<LocationId>,
    pub values: Vec<i64>,
}

/// The values that a step gives to variables.
pub type Writes = BTreeMap<VariableId, i64>;

/// Evaluates expressions in one state.
pub struct Reader<'a> {
    pub model: &'a Model,
    pub state: &'a State,
    definitions: RefCell<BTreeMap<DefinitionId, i64>>,
}

impl<'a> Reader<'a> {
    pub fn new(model: &'a Model, state: &'a State) -> Self {
        Self { model, state, definitions: RefCell::default() }
    }

    pub fn holds(&self, expr: &Expr) -> bool {
        self.value(expr, &Writes::new(), None) != 0
    }

    pub fn value(&self, expr: &Expr, next: &Writes, received: Option<i64>) -> i64 {
        let value = |expr| self.value(expr, next, received);
        match expr {
            Expr::Bool(truth) => i64::from(*truth),
            Expr::Int(number) => *number,
            Expr::Literal(_, position) => i64::from(*position),
            Expr::Variable(id) => self.state.values[id.index()],
            Expr::Next(id) => next[id],
            Expr::At(id, location) => i64::from(self.state.locations[id.index()] == *location),
            Expr::Definition(id) => self.definition(*id),
            Expr::Received => received.expect("a value was sent"),
            Expr::Not(inner) => i64::from(value(inner) == 0),
            Expr::And(parts) => i64::from(parts.iter().all(|part| value(part) != 0)),
            Expr::Or(parts) => i64::from(parts.iter().any(|part| value(part) != 0)),
            Expr::Compare(how, pair) => i64::from(how.holds(value(&pair[0]), value(&pair[1]))),
            Expr::Arithmetic(how, pair) => how.apply(value(&pair[0]), value(&pair[1])).unwrap(),
            Expr::If(branches, otherwise) => {
                let taken = branches.iter().find(|(test, _)| value(test) != 0);
                value(taken.map_or(otherwise, |(_, then)| then))
            }
        }
    }

    fn definition(&self, id: DefinitionId) -> i64 {
        if let Some(&known) = self.definitions.borrow().get(&id) {
            return known;
        }
        let value = self.value(&self.model.definitions[id].value, &Writes::new(), None);
        self.definitions.borrow_mut().insert(id, value);
        value
    }

    pub fn keeps_invariants(&self, side: Side) -> bool {
        let mut invariants = self.model.invariants.iter().filter(|it| it.side == side);
        invariants.all(|invariant| self.holds(&invariant.predicate.expr))
    }

    pub fn is_marked_by(&self, side: Side) -> bool {
        let role = if side == Side::Plant { Role::Plant } else { Role::Spec };
        let mut predicates = self.model.marked.iter().filter(|it| it.side == side);
        with_role(self.model, role).all(|id| self.holds(&self.model.marking(id)))
            && predicates.all(|marked| self.holds(&marked.predicate.expr))
    }

    /// Whether the components with these roles can start here.
    pub fn is_initial_for(&self, roles: &[Role]) -> bool {
        let model = self.model;
        let counts = |owner: Option<AutomatonId>| {
            roles.contains(&owner.map_or(Role::Plant, |id| model.automata[id].role))
        };
        let located = |id: AutomatonId| {
            let location = &model.automata[id].locations[self.state.locations[id.index()]];
            !counts(Some(id)) || self.holds(&location.initial)
        };
        let valued = model.variables.entries().all(|(id, variable)| {
            let is_value = |value: &Expr| self.holds(&Expr::Variable(id).equals(value.clone()));
            !counts(variable.owner)
                || variable.initial.as_ref().is_none_or(|values| values.iter().any(is_value))
        });
        valued
            && model.automata.ids().all(located)
            && model.initial.iter().all(|it| !counts(it.owner) || self.holds(&it.expr))
            && self.keeps_invariants(Side::Plant)
    }
}

impl State {
    /// Every state, reachable or not, in which the components without one of these roles have
    /// their first location and their least values.
    pub fn all_with(model: &Model, roles: &[Role]) -> Vec<Self> {
        let most = |role| if roles.contains(&role) { usize::MAX } else { 1 };
        let automata = model.automata.iter();
        let locations = automata.map(|it| it.locations.ids().take(most(it.role)).collect());
        let values = tuples(model.variables.iter().map(|variable| {
            let role = variable.owner.map_or(Role::Plant, |id| model.automata[id].role);
            values_of(model, variable.domain).into_iter().take(most(role)).collect()
        }));
        let with_values = |locations: Vec<LocationId>| {
            values.iter().map(move |it| Self { locations: locations.clone(), values: it.clone() })
        };
        tuples(locations).into_iter().flat_map(with_values).collect()
    }

    /// The number of combinations of locations and values.
    pub fn count(model: &Model) -> usize {
        let automata = model.automata.iter().filter(|automaton| automaton.role != Role::Minimal);
        let values = model.variables.iter().map(|variable| values_of(model, variable.domain).len());
        automata.map(|automaton| automaton.locations.len()).chain(values).product()
    }

    /// This state without the supervisors that were appended to `model`.
    pub fn part_in(&self, model: &Model) -> Self {
        Self {
            locations: self.locations[..model.automata.len()].to_vec(),
            values: self.values[..model.variables.len()].to_vec(),
        }
    }

    /// The location of each automaton and the value of each variable, as the model spells them.
    /// Those with only one are left out.
    pub fn names(&self, model: &Model) -> BTreeMap<String, String> {
        let automata = model.automata.iter().zip(&self.locations);
        let locations = automata
            .filter(|(automaton, _)| automaton.role != Role::Minimal)
            .filter(|(automaton, _)| automaton.locations.len() > 1)
            .map(|(automaton, &at)| (automaton.name.clone(), automaton.locations[at].name.clone()));
        let values = model.variables.iter().zip(&self.values);
        let values = values.filter(|(variable, _)| values_of(model, variable.domain).len() > 1);
        let values = values.map(|(variable, &value)| {
            let text = match variable.domain {
                Domain::Bool => (value != 0).to_string(),
                Domain::Int(..) => value.to_string(),
                Domain::Enum(id) => model.enumerations[id].literals[value as usize].clone(),
            };
            (variable.name.clone(), text)
        });
        locations.chain(values).collect()
    }
}

pub fn with_role(model: &Model, role: Role) -> impl Iterator<Item = AutomatonId> + '_ {
    model.automata.ids().filter(move |&id| model.automata[id].role == role)
}

pub fn values_of(model: &Model, domain: Domain) -> Vec<i64> {
    let (low, high) = model.bounds(domain);
    (low..=high).collect()
}

/// Every way to take one item of each list.
pub fn tuples<T: Copy>(lists: impl IntoIterator<Item = Vec<T>>) -> Vec<Vec<T>> {
    lists.into_iter().fold(vec![Vec::new()], |tuples, list| {
        let longer = |tuple: &Vec<T>| -> Vec<_> {
            list.iter().map(|&item| [tuple.as_slice(), &[item]].concat()).collect()
        };
        tuples.iter().flat_map(longer).collect()
    })
}

//! Variables and every other feature of a model, grafted onto a plain problem.

use omegasup_model::{
    AutomatonId, Condition, Constraint, Definition, Domain, Edge, Enumeration, EventId, Expr,
    Model, Port, Predicate, Role, Side, Variable,
};

use super::expressions::{LITERALS, Scope, constant, test};
use super::plain::new_event;
use super::{Dice, Family};
use crate::oracle::state::with_role;

struct Builder<'a> {
    dice: &'a mut Dice,
    model: &'a mut Model,
    /// What the plant can see: no part of a specification.
    plant: Scope,
    whole: Scope,
    predicates: usize,
    /// Whether plants and specifications read and write each other's state, as Supremica allows.
    entangled: bool,
}

pub fn enrich(dice: &mut Dice, model: &mut Model, family: Family) {
    let (plant, whole) = Default::default();
    // A minimal behaviour is about what the plant can do alone.
    let entangled = !family.minimal && dice.percent(20);
    let mut builder = Builder { dice, model, plant, whole, predicates: 0, entangled };
    builder.add_variables();
    for id in builder.model.automata.ids() {
        builder.decorate_edges(id);
        builder.decorate_automaton(id);
    }
    builder.add_channel();
    builder.add_constraints(family);
}

impl Builder<'_> {
    fn side_of(&self, id: AutomatonId) -> Side {
        if self.model.automata[id].role == Role::Plant { Side::Plant } else { Side::Spec }
    }

    fn scope(&self, side: Side) -> Scope {
        if side == Side::Plant { self.plant.clone() } else { self.whole.clone() }
    }

    fn add_variables(&mut self) {
        let literals = (0..LITERALS).map(|number| format!("E{number}")).collect();
        let enumeration = self.model.enumerations.push(Enumeration { name: "E".into(), literals });
        for id in self.model.automata.ids() {
            self.whole.add_automaton(self.model, id);
            if self.side_of(id) == Side::Plant {
                self.plant.add_automaton(self.model, id);
            }
        }
        for number in 0..self.dice.between(1, 2) {
            let low = self.dice.between(-2, 1);
            let integers = Domain::Int(low, low + self.dice.between(0, 4));
            let domains = [Domain::Bool, Domain::Enum(enumeration), integers, integers];
            let domain = self.dice.pick(domains).unwrap();
            let owners = self.model.automata.ids().take(if number == 0 { 1 } else { usize::MAX });
            let owner = self.dice.pick(owners).unwrap();
            let name = format!("{}.v{number}", self.model.automata[owner].name);
            let mut variable = Variable::starting_anywhere(name, domain);
            let starts = self.dice.pick([0, 1, 1, 1, 1, 2]).unwrap();
            variable.initial =
                (starts > 0).then(|| (0..starts).map(|_| constant(self.dice, domain)).collect());
            variable.owner = Some(owner);
            let id = self.model.variables.push(variable);
            self.whole.variables.push((id, domain));
            self.plant
                .variables
                .extend((self.side_of(owner) == Side::Plant).then_some((id, domain)));
        }
        // An input can change for ever, which leaves few problems solvable.
        if self.dice.percent(12) {
            let domain = self.dice.pick([Domain::Bool, Domain::Int(1, 3)]).unwrap();
            let input = (self.model.add_input("sensor", domain), domain);
            self.plant.variables.push(input);
            self.whole.variables.push(input);
        }
        for number in 0..self.dice.between(0, 2) {
            let value = self.plant.predicate(self.dice, 2);
            let id = self.model.definitions.push(Definition { name: format!("d{number}"), value });
            self.plant.definitions.push(id);
            self.whole.definitions.push(id);
        }
    }

    fn decorate_edges(&mut self, id: AutomatonId) {
        let scope = self.scope(if self.entangled { Side::Spec } else { self.side_of(id) });
        for mut edge in std::mem::take(&mut self.model.automata[id].edges) {
            let controllable = self.model.events[edge.event].controllable;
            let mut twin = edge.clone();
            twin.target = self.dice.pick(self.model.automata[id].locations.ids()).unwrap();
            let mut edges = match self.dice.between(0, 24) {
                0 | 1 => vec![edge.when(scope.likely(self.dice))],
                2 | 3 => {
                    edge.guard = scope.predicate(self.dice, 1);
                    vec![twin.when(!edge.guard.clone()), edge]
                }
                4..=7 if !controllable && self.side_of(id) == Side::Plant => vec![edge, twin],
                _ => vec![edge],
            };
            edges.iter_mut().for_each(|edge| self.add_updates(id, edge, &scope));
            self.model.automata[id].edges.extend(edges);
        }
    }

    fn add_updates(&mut self, id: AutomatonId, edge: &mut Edge, scope: &Scope) {
        let of_plant = self.side_of(id) == Side::Plant;
        for &(variable, domain) in &scope.variables {
            let Some(owner) = self.model.variables[variable].owner else { continue };
            let shared = (of_plant || self.entangled) && self.dice.percent(5);
            if !(owner == id && self.dice.percent(35) || shared) {
                continue;
            }
            if of_plant && !self.model.events[edge.event].controllable && self.dice.percent(30) {
                edge.chooses.push(variable);
                let choice = test(self.dice, Expr::Next(variable), domain);
                edge.guard = Expr::all([edge.guard.clone(), choice]);
            } else {
                *edge = edge.clone().assign(variable, scope.update(self.dice, variable, domain));
            }
        }
    }

    fn decorate_automaton(&mut self, id: AutomatonId) {
        let scope = self.scope(self.side_of(id));
        let automaton = &mut self.model.automata[id];
        automaton.monitored = automaton.alphabet.clone();
        automaton.monitored.retain(|_| self.dice.percent(6));
        for location in automaton.locations.iter_mut() {
            match self.dice.between(0, 24) {
                0 => location.initial = Expr::TRUE,
                1 => location.initial = scope.likely(self.dice),
                2 => location.marked = scope.likely(self.dice),
                _ => {}
            }
        }
    }

    fn add_channel(&mut self) {
        let plants = self.dice.shuffled(with_role(self.model, Role::Plant));
        if plants.len() < 2 || self.dice.percent(55) {
            return;
        }
        let controllable = self.dice.percent(65);
        let channel = new_event(self.model, controllable);
        let (variable, domain) = self.plant.variables[0];
        let value = self.dice.percent(70).then(|| self.plant.update(self.dice, variable, domain));
        // Several pairs of partners would make a controllable channel nondeterministic.
        let pairs = if controllable { 1 } else { self.dice.between(1, 2) as usize };
        for pair in 0..pairs {
            let (sender, receiver) = (*plants.get(2 * pair).unwrap_or(&plants[0]), plants[1]);
            let send = self.channel_edge(sender, channel, Port::Send(value.clone()));
            self.model.automata[sender].add_edge(send);
            let mut receive = self.channel_edge(receiver, channel, Port::Receive);
            if value.is_some() && self.model.variables[variable].owner == Some(receiver) {
                receive = receive.assign(variable, Expr::Received);
            }
            self.model.automata[receiver].add_edge(receive);
        }
    }

    fn channel_edge(&mut self, id: AutomatonId, channel: EventId, port: Port) -> Edge {
        let locations = &self.model.automata[id].locations;
        let [source, target] = [(); 2].map(|()| self.dice.pick(locations.ids()).unwrap());
        let mut edge = Edge::new(source, channel, target);
        edge.port = port;
        edge
    }

    fn named(&mut self, expr: Expr) -> Predicate {
        self.predicates += 1;
        Predicate::new(format!("p{}", self.predicates), expr)
    }

    fn constraint(&mut self, side: Side, chance: u32) -> Option<Constraint> {
        let expr = self.scope(side).likely(self.dice);
        self.dice.percent(chance).then(|| Constraint { side, predicate: self.named(expr) })
    }

    fn add_constraints(&mut self, family: Family) {
        for side in [Side::Plant, Side::Spec] {
            let (invariant, marked) = (self.constraint(side, 20), self.constraint(side, 15));
            self.model.invariants.extend(invariant);
            self.model.marked.extend(marked);
            let events = self.model.events.entries().filter(|(_, event)| event.input.is_none());
            let (event, _) = self.dice.pick(events).unwrap();
            let condition = self.constraint(side, 40).map(|needs| Condition { event, needs });
            self.model.conditions.extend(condition);
        }
        let initial = self.constraint(Side::Plant, 15);
        self.model.initial.extend(initial.map(|constraint| constraint.predicate));
        if self.dice.percent(45) {
            let goal = self.whole.predicate(self.dice, 1);
            let goal = self.named(goal);
            self.model.goals.push(goal);
        }
        if family.assumptions && self.dice.percent(40) {
            let assumption = self.plant.predicate(self.dice, 0);
            let assumption = self.named(assumption);
            self.model.assumptions.push(assumption);
        }
    }
}

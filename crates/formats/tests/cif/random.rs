//! Small random models with what CIF lacks: odd names, shared variables and chosen values.

use omegasup_model::{
    Arithmetic, Automaton, AutomatonId, Comparison, Condition, Constraint, Definition, Domain,
    Edge, Enumeration, Event, EventId, Expr, Id, Location, Model, Predicate, Role, Side, Table,
    Variable, VariableId,
};
use rand::seq::{IteratorRandom, SliceRandom};
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;

/// Names that clash as scopes, as keywords, or once they are respelled.
#[rustfmt::skip]
const NAMES: [&str; 18] = [
    "a", "b", "a.b", "a.b.c", "a.a", "a_b", "a-b", "a.1", "1", "end", "in.value", "é \"q\"\\\n",
    "_x41_", "a..b", ".a", "g.h.i", "g.a", "// ;",
];

struct Generator {
    random: ChaCha8Rng,
    model: Model,
}

pub fn random_model(seed: u64) -> Model {
    let random = ChaCha8Rng::seed_from_u64(seed);
    let mut generator = Generator { random, model: Model::default() };
    generator.declare();
    generator.model.automata.ids().for_each(|id| generator.add_edges(id));
    generator.add_predicates();
    generator.model
}

impl Generator {
    fn names(&mut self, count: usize) -> Vec<String> {
        NAMES.choose_multiple(&mut self.random, count).map(|&name| name.to_owned()).collect()
    }

    fn pick<I: Id, T>(&mut self, table: fn(&Model) -> &Table<I, T>) -> I {
        table(&self.model).ids().choose(&mut self.random).unwrap()
    }

    fn declare(&mut self) {
        for name in self.names(4) {
            self.model.events.push(Event::new(name, self.random.gen_bool(0.6)));
        }
        let (name, literals) = (self.names(1).remove(0), self.names(3));
        let listed = Domain::Enum(self.model.enumerations.push(Enumeration { name, literals }));
        let mut names = self.names(6);
        for (name, role) in names.drain(..3).zip([Role::Plant, Role::Plant, Role::Spec]) {
            let mut automaton = Automaton::new(name, role);
            let count = self.random.gen_range(1..4);
            for (index, name) in self.names(count).into_iter().enumerate() {
                let marked = self.random.gen_bool(0.8);
                automaton.add_location(Location::new(name).initial(index == 0).marked(marked));
            }
            self.model.automata.push(automaton);
        }
        for (name, domain) in names.into_iter().zip([Domain::Bool, Domain::Int(-1, 2), listed]) {
            let mut variable = Variable::starting_anywhere(name, domain);
            variable.initial = self.random.gen_bool(0.5).then(|| vec![self.constant(domain)]);
            self.model.variables.push(variable);
        }
        if self.random.gen_bool(0.2) {
            self.model.add_input("g.sensor", Domain::Bool);
        }
        for name in self.names(2) {
            let value = self.predicate(2);
            self.model.definitions.push(Definition { name, value });
        }
    }

    fn constant(&mut self, domain: Domain) -> Expr {
        match domain {
            Domain::Bool => Expr::Bool(self.random.r#gen()),
            Domain::Int(low, high) => Expr::Int(self.random.gen_range(low..=high)),
            Domain::Enum(id) => Expr::Literal(id, self.random.gen_range(0..3)),
        }
    }

    /// An expression of any type, since every value has a number.
    fn number(&mut self, depth: u32) -> Expr {
        use Arithmetic::*;
        match self.random.gen_range(0..if depth == 0 { 2 } else { 5 }) {
            0 => self.constant(Domain::Int(-1, 2)),
            1 => Expr::Variable(self.pick(|model| &model.variables)),
            2 => {
                let operation = *[Add, Subtract, Multiply].choose(&mut self.random).unwrap();
                self.number(depth - 1).arithmetic(operation, self.number(depth - 1))
            }
            3 => {
                let operation = *[Divide, Remainder].choose(&mut self.random).unwrap();
                self.number(depth - 1).arithmetic(operation, Expr::Int(-2))
            }
            _ => {
                let branch = (self.predicate(depth - 1), self.number(depth - 1));
                Expr::If(vec![branch], Box::new(self.number(depth - 1)))
            }
        }
    }

    fn predicate(&mut self, depth: u32) -> Expr {
        use Comparison::*;
        match self.random.gen_range(0..if depth == 0 { 3 } else { 6 }) {
            0 if !self.model.definitions.is_empty() => {
                Expr::Definition(self.pick(|model| &model.definitions))
            }
            0 | 1 => {
                let id = self.pick(|model| &model.automata);
                Expr::At(
                    id,
                    self.model.automata[id].locations.ids().choose(&mut self.random).unwrap(),
                )
            }
            2 => {
                let comparison =
                    *[Equal, NotEqual, Less, GreaterOrEqual].choose(&mut self.random).unwrap();
                self.number(depth).compare(comparison, self.number(depth))
            }
            3 => !self.predicate(depth - 1),
            4 => Expr::And(vec![self.predicate(depth - 1), self.predicate(depth - 1)]),
            _ => Expr::Or(vec![self.predicate(depth - 1), self.predicate(depth - 1)]),
        }
    }

    fn add_edges(&mut self, id: AutomatonId) {
        for _ in 0..self.random.gen_range(2..7) {
            let locations = &self.model.automata[id].locations;
            let [source, target] =
                [(); 2].map(|()| locations.ids().choose(&mut self.random).unwrap());
            let event = EventId::new(self.random.gen_range(0..4));
            let mut edge = Edge::new(source, event, target);
            if self.random.gen_bool(0.3) {
                edge.guard = self.predicate(1);
            }
            let variable = VariableId::new(self.random.gen_range(0..3));
            let domain = self.model.variables[variable].domain;
            match self.random.gen_range(0..8) {
                0 | 1 => edge = edge.assign(variable, self.constant(domain)),
                2 => {
                    edge.chooses.push(variable);
                    let differs = !Expr::Next(variable).equals(self.constant(domain));
                    edge.guard = Expr::all([edge.guard, differs]);
                }
                _ => {}
            }
            self.model.automata[id].add_edge(edge);
            if self.random.gen_bool(0.2) {
                self.model.automata[id].monitored.insert(event);
            }
        }
    }

    fn add_predicates(&mut self) {
        for name in self.names(3) {
            let predicate = Predicate::new(name, Expr::any([self.predicate(2), self.predicate(1)]));
            let side = *[Side::Plant, Side::Spec].choose(&mut self.random).unwrap();
            let event = self.pick(|model| &model.events);
            let (model, needs) =
                (&mut self.model, Constraint { side, predicate: predicate.clone() });
            match self.random.gen_range(0..6) {
                0 => model.initial.push(predicate),
                1 => model.goals.push(predicate),
                2 => model.assumptions.push(predicate),
                3 => model.marked.push(needs),
                4 => model.invariants.push(needs),
                _ => model.conditions.push(Condition { event, needs }),
            }
        }
    }
}

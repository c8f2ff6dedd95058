//! Well-typed random expressions.

use omegasup_model::{
    Arithmetic, AutomatonId, Comparison, DefinitionId, Domain, Expr, Model, VariableId,
};

use super::Dice;

/// What an expression may refer to.
#[derive(Clone, Default)]
pub struct Scope {
    pub automata: Vec<(AutomatonId, Vec<Expr>)>,
    pub variables: Vec<(VariableId, Domain)>,
    pub definitions: Vec<DefinitionId>,
}

/// The number of literals of the one enumeration.
pub const LITERALS: u32 = 3;

impl Scope {
    pub fn add_automaton(&mut self, model: &Model, id: AutomatonId) {
        let locations = model.automata[id].locations.ids();
        self.automata.push((id, locations.map(|at| Expr::At(id, at)).collect()));
    }

    /// A predicate that holds in most states.
    pub fn likely(&self, dice: &mut Dice) -> Expr {
        Expr::any([self.predicate(dice, 1), self.predicate(dice, 1), self.predicate(dice, 0)])
    }

    pub fn predicate(&self, dice: &mut Dice, depth: u32) -> Expr {
        let inner = |dice: &mut Dice| self.predicate(dice, depth - 1);
        match dice.between(if depth == 0 { 5 } else { 0 }, 9) {
            0 => Expr::And(vec![inner(dice), inner(dice)]),
            1 => Expr::Or(vec![inner(dice), inner(dice)]),
            2 => Expr::If(vec![(inner(dice), inner(dice))], Box::new(inner(dice))),
            3 => self.integer(dice, depth).compare(comparison(dice), self.integer(dice, depth - 1)),
            4 => inner(dice).equals(inner(dice)),
            5 | 6 => {
                let at = dice.pick(self.automata.iter().flat_map(|(_, at)| at)).unwrap().clone();
                if dice.percent(50) { !at } else { at }
            }
            7 if !self.definitions.is_empty() => {
                Expr::Definition(*dice.pick(&self.definitions).unwrap())
            }
            _ => {
                let &(variable, domain) = dice.pick(&self.variables).unwrap();
                test(dice, Expr::Variable(variable), domain)
            }
        }
    }

    fn integer(&self, dice: &mut Dice, depth: u32) -> Expr {
        use Arithmetic::{Add, Divide, Multiply, Remainder, Subtract};
        let inner = |dice: &mut Dice| self.integer(dice, depth - 1);
        let integers = self.variables.iter().filter(|(_, it)| matches!(it, Domain::Int(..)));
        match (dice.between(if depth == 0 { 3 } else { 0 }, 5), dice.pick(integers)) {
            (0, _) => {
                let operation = dice.pick([Add, Subtract, Multiply]).unwrap();
                inner(dice).arithmetic(operation, inner(dice))
            }
            (1, _) => {
                let operation = dice.pick([Divide, Remainder]).unwrap();
                inner(dice).arithmetic(operation, Expr::Int(dice.pick([-2, 2, 3]).unwrap()))
            }
            (2, _) => Expr::If(vec![(self.predicate(dice, 0), inner(dice))], Box::new(inner(dice))),
            (3 | 4, Some(&(variable, _))) => Expr::Variable(variable),
            _ => Expr::Int(dice.between(-1, 2)),
        }
    }

    /// A new value for a variable, which is sometimes out of range.
    pub fn update(&self, dice: &mut Dice, variable: VariableId, domain: Domain) -> Expr {
        let old = Expr::Variable(variable);
        match (domain, dice.between(0, 9)) {
            (_, 0..=2) => constant(dice, domain),
            (Domain::Bool, 3..=5) => !old,
            (Domain::Bool, _) => self.predicate(dice, 1),
            (Domain::Int(low, high), 3..=5) => {
                let next = old.clone().arithmetic(Arithmetic::Add, Expr::Int(1));
                Expr::If(vec![(old.equals(Expr::Int(high)), Expr::Int(low))], Box::new(next))
            }
            (Domain::Int(..), 6) => old.arithmetic(Arithmetic::Add, Expr::Int(1)),
            (Domain::Int(..), 7) => old.arithmetic(Arithmetic::Subtract, Expr::Int(1)),
            (Domain::Int(..), _) => self.integer(dice, 2),
            (Domain::Enum(_), _) => {
                Expr::If(vec![(self.predicate(dice, 0), constant(dice, domain))], Box::new(old))
            }
        }
    }
}

pub fn constant(dice: &mut Dice, domain: Domain) -> Expr {
    match domain {
        Domain::Bool => Expr::Bool(dice.percent(50)),
        Domain::Int(low, high) => Expr::Int(dice.between(low, high)),
        Domain::Enum(id) => Expr::Literal(id, dice.pick(0..LITERALS).unwrap()),
    }
}

/// A comparison of `value` with a constant of its domain.
pub fn test(dice: &mut Dice, value: Expr, domain: Domain) -> Expr {
    let how = match domain {
        Domain::Int(..) => comparison(dice),
        _ => dice.pick([Comparison::Equal, Comparison::NotEqual]).unwrap(),
    };
    value.compare(how, constant(dice, domain))
}

fn comparison(dice: &mut Dice) -> Comparison {
    use Comparison::{Equal, Greater, GreaterOrEqual, Less, LessOrEqual, NotEqual};
    dice.pick([Equal, NotEqual, Less, LessOrEqual, Greater, GreaterOrEqual]).unwrap()
}

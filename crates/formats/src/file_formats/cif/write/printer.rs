//! Expressions as text, with no more parentheses than they need.

use std::cell::Cell;

use omegasup_model::{Arithmetic, Comparison, DefinitionId, Domain, Expr, Model, Table};

use super::fold::constant;
use crate::file_formats::cif::evaluate::{INTEGERS, number_of, unite};
use crate::file_formats::cif::limits::with_stack;
use crate::file_formats::cif::predicate::domain_of;

/// How tightly an operator binds.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Level {
    Or,
    And,
    Comparison,
    Sum,
    Product,
    Operand,
}

pub(super) struct Printer<'a> {
    model: &'a Model,
    /// The text of a location, variable, definition or literal, and of `?`.
    leaf: Box<dyn Fn(&Expr) -> String + 'a>,
    /// With these, values are converted wherever CIF does not take them for their numbers.
    checks: Option<&'a Checks>,
}

/// What it takes to keep to CIF's types.
pub(super) struct Checks {
    pub definitions: Table<DefinitionId, Domain>,
    /// The type of `?`.
    pub received: Cell<Domain>,
    /// A number that was printed though CIF's integers do not reach it.
    pub too_large: Cell<Option<i64>>,
}

impl Checks {
    pub fn of(model: &Model) -> Self {
        let mut definitions = Table::default();
        for definition in model.definitions.iter() {
            let domain = domain_of(&definition.value, model, &definitions, INTEGERS);
            definitions.push(domain);
        }
        Self { definitions, received: Cell::new(INTEGERS), too_large: Cell::new(None) }
    }

    pub fn domain(&self, model: &Model, expr: &Expr) -> Domain {
        domain_of(expr, model, &self.definitions, self.received.get())
    }

    /// The least integer has no literal, since its sign is an operator.
    pub fn number(&self, number: i64) -> i64 {
        if number.unsigned_abs() > i32::MAX as u64 {
            self.too_large.set(Some(number));
        }
        number
    }
}

impl<'a> Printer<'a> {
    pub fn for_cif(
        model: &'a Model,
        checks: &'a Checks,
        leaf: impl Fn(&Expr) -> String + 'a,
    ) -> Self {
        Self { model, leaf: Box::new(leaf), checks: Some(checks) }
    }

    pub fn for_people(model: &'a Model) -> Self {
        let leaf = |leaf: &Expr| match *leaf {
            Expr::At(id, at) => {
                let automaton = &model.automata[id];
                format!("{}.{}", automaton.name, automaton.locations[at].name)
            }
            Expr::Variable(id) => model.variables[id].name.clone(),
            Expr::Next(id) => format!("{}'", model.variables[id].name),
            Expr::Definition(id) => model.definitions[id].name.clone(),
            Expr::Literal(id, at) => model.enumerations[id].literals[at as usize].clone(),
            _ => "?".to_owned(),
        };
        Self { model, leaf: Box::new(leaf), checks: None }
    }

    /// The text of an expression, as a value of the `wanted` type.
    pub fn text(&self, expr: &Expr, wanted: Option<Domain>) -> String {
        let mut text = String::new();
        self.print(expr, wanted, Level::Or, &mut text);
        text
    }

    fn domain(&self, expr: &Expr) -> Option<Domain> {
        Some(self.checks?.domain(self.model, expr))
    }

    /// Prints an operand of an operator that binds as tightly as `least`.
    fn print(&self, expr: &Expr, wanted: Option<Domain>, least: Level, out: &mut String) {
        let clash =
            self.domain(expr).zip(wanted).filter(|&(own, wanted)| unite(own, wanted).is_none());
        let converted = clash.map(|(own, wanted)| self.converted(expr, own, wanted));
        let expr = converted.as_ref().unwrap_or(expr);
        let parenthesised = level(expr) < least;
        out.extend(parenthesised.then_some('('));
        with_stack(|| self.print_bare(expr, out));
        out.extend(parenthesised.then_some(')'));
    }

    /// The value of the `wanted` type that has the number of `expr`.
    fn converted(&self, expr: &Expr, own: Domain, wanted: Domain) -> Expr {
        let listed = if matches!(own, Domain::Int(..)) { wanted } else { own };
        let (low, high) = self.model.bounds(listed);
        let (first, last) = self.model.bounds(wanted);
        let value = |number: i64| match wanted {
            Domain::Enum(_) => constant(wanted, number.clamp(first, last)),
            _ => constant(wanted, number),
        };
        let is = |number| match own {
            Domain::Bool => !expr.clone(),
            _ => expr.clone().equals(constant(own, number)),
        };
        match number_of(expr) {
            Some(number) => value(number),
            None if low == high => value(high),
            None => {
                Expr::If((low..high).map(|n| (is(n), value(n))).collect(), Box::new(value(high)))
            }
        }
    }

    fn print_bare(&self, expr: &Expr, out: &mut String) {
        let (truth, number) = (Some(Domain::Bool), Some(INTEGERS));
        match expr {
            Expr::Bool(value) => *out += &value.to_string(),
            Expr::Int(n) => *out += &self.checks.map_or(*n, |checks| checks.number(*n)).to_string(),
            Expr::Not(inner) => {
                *out += "not ";
                self.print(inner, truth, Level::Operand, out);
            }
            Expr::And(parts) if parts.is_empty() => *out += "true",
            Expr::Or(parts) if parts.is_empty() => *out += "false",
            Expr::And(parts) => self.join(parts, " and ", truth, [Level::And; 2], out),
            Expr::Or(parts) => self.join(parts, " or ", truth, [Level::Or; 2], out),
            Expr::Compare(comparison, pair) => {
                let alike = self.domain(&pair[0]).zip(self.domain(&pair[1]));
                let alike = alike.and_then(|(left, right)| unite(left, right));
                let orders = !matches!(comparison, Comparison::Equal | Comparison::NotEqual);
                let wanted = alike.filter(|_| !orders).or(number);
                self.join(&**pair, comparison_sign(*comparison), wanted, [Level::Sum; 2], out);
            }
            Expr::Arithmetic(operation, pair) => {
                let own = level(expr);
                let right = if own == Level::Sum { Level::Product } else { Level::Operand };
                self.join(&**pair, arithmetic_sign(*operation), number, [own, right], out);
            }
            Expr::If(branches, otherwise) => self.print_if(expr, branches, otherwise, out),
            leaf => *out += &(self.leaf)(leaf),
        }
    }

    /// Operands with a sign between them. `levels` is for the first, and for the others.
    fn join(
        &self,
        operands: &[Expr],
        sign: &str,
        wanted: Option<Domain>,
        levels: [Level; 2],
        out: &mut String,
    ) {
        for (index, operand) in operands.iter().enumerate() {
            *out += if index > 0 { sign } else { "" };
            self.print(operand, wanted, levels[index.min(1)], out);
        }
    }

    fn print_if(
        &self,
        whole: &Expr,
        branches: &[(Expr, Expr)],
        otherwise: &Expr,
        out: &mut String,
    ) {
        let wanted = self.domain(whole);
        if branches.is_empty() {
            return self.print(otherwise, wanted, Level::Operand, out);
        }
        for (index, (test, value)) in branches.iter().enumerate() {
            *out += if index == 0 { "if " } else { " elif " };
            self.print(test, Some(Domain::Bool), Level::Or, out);
            *out += ": ";
            self.print(value, wanted, Level::Or, out);
        }
        *out += " else ";
        self.print(otherwise, wanted, Level::Or, out);
        *out += " end";
    }
}

fn level(expr: &Expr) -> Level {
    match expr {
        Expr::Or(_) => Level::Or,
        Expr::And(_) => Level::And,
        Expr::Compare(..) => Level::Comparison,
        Expr::Arithmetic(Arithmetic::Add | Arithmetic::Subtract, _) => Level::Sum,
        Expr::Arithmetic(..) => Level::Product,
        _ => Level::Operand,
    }
}

fn comparison_sign(comparison: Comparison) -> &'static str {
    match comparison {
        Comparison::Equal => " = ",
        Comparison::NotEqual => " != ",
        Comparison::Less => " < ",
        Comparison::LessOrEqual => " <= ",
        Comparison::Greater => " > ",
        Comparison::GreaterOrEqual => " >= ",
    }
}

fn arithmetic_sign(operation: Arithmetic) -> &'static str {
    match operation {
        Arithmetic::Add => " + ",
        Arithmetic::Subtract => " - ",
        Arithmetic::Multiply => " * ",
        Arithmetic::Divide => " div ",
        Arithmetic::Remainder => " mod ",
    }
}

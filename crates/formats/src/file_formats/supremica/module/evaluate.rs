//! Evaluates expression trees.

use std::rc::Rc;

use omegasup_model::{Arithmetic, Comparison, Expr, VariableId};

use super::compiler::Compiler;
use super::frame::Scope;
use super::syntax::{Result, content, operands};
use super::value::{Number, Range, Value};
use crate::Diagnostic;
use crate::text::limits::Nested;
use crate::text::xml::Element;

pub(super) const COMPARISONS: [(&str, Comparison); 6] = [
    ("==", Comparison::Equal),
    ("!=", Comparison::NotEqual),
    ("<", Comparison::Less),
    ("<=", Comparison::LessOrEqual),
    (">", Comparison::Greater),
    (">=", Comparison::GreaterOrEqual),
];

pub(super) const OPERATIONS: [(&str, Arithmetic); 5] = [
    ("+", Arithmetic::Add),
    ("-", Arithmetic::Subtract),
    ("*", Arithmetic::Multiply),
    ("/", Arithmetic::Divide),
    ("%", Arithmetic::Remainder),
];

fn meaning<T: Copy>(table: &[(&str, T)], operator: &str) -> Option<T> {
    table.iter().find(|(symbol, _)| *symbol == operator).map(|(_, meaning)| *meaning)
}

fn has_operator(element: Element, kind: &str, operator: &str) -> bool {
    element.name() == kind && element.attribute("Operator") == Some(operator)
}

/// The `x` of `x'`, `x = v`, `x += v` and the like.
pub(super) fn next_value_of(element: Element<'_>) -> Option<Element<'_>> {
    let operator = element.attribute("Operator")?;
    let assigns = |before: &str| before.is_empty() || meaning(&OPERATIONS, before).is_some();
    let is_target = operator == "'" || operator.strip_suffix('=').is_some_and(assigns);
    content(element).next().filter(|_| is_target)
}

/// The operands of `a & b & c`, which can be a tree of any depth.
pub(super) fn chain<'d>(root: Element<'d>, operator: &str) -> Result<Vec<Element<'d>>> {
    let (mut pending, mut found) = (vec![root], Vec::new());
    while let Some(element) = pending.pop() {
        if has_operator(element, "BinaryExpression", operator) {
            pending.extend(operands::<2>(element)?.into_iter().rev());
        } else {
            found.push(element);
        }
    }
    Ok(found)
}

impl<'d> Compiler<'d> {
    pub(super) fn evaluate(&mut self, element: Element<'d>, scope: &Scope<'d>) -> Result<Value> {
        self.nested(element.span(), |this| match element.name() {
            "IntConstant" => {
                let value = element.required("Value")?.trim().parse();
                value.map(Value::integer).map_err(|_| element.error("expected an integer"))
            }
            "SimpleIdentifier" | "IndexedIdentifier" | "QualifiedIdentifier" => {
                this.look_up(element, scope)
            }
            "UnaryExpression" => this.unary(element, scope),
            "BinaryExpression" => this.binary(element, scope),
            "FunctionCallExpression" => this.call(element, scope),
            "EnumSetExpression" => {
                let atom = |member| this.identifier(member, scope).map(Rc::from);
                let atoms: Rc<[Rc<str>]> = content(element).map(atom).collect::<Result<_>>()?;
                this.budget.spend(atoms.len(), element.span())?;
                this.atoms.extend(atoms.iter().cloned());
                Ok(Value::Range(Range::Atoms(atoms)))
            }
            _ => Err(element.unexpected()),
        })
    }

    pub(super) fn condition(&mut self, element: Element<'d>, scope: &Scope<'d>) -> Result<Expr> {
        match self.evaluate(element, scope)? {
            Value::Truth(truth) => Ok(truth),
            other => Ok(self
                .as_number(other, element)?
                .compare(Comparison::NotEqual, Number::constant(0))),
        }
    }

    fn number(&mut self, element: Element<'d>, scope: &Scope<'d>) -> Result<Number> {
        let value = self.evaluate(element, scope)?;
        self.as_number(value, element)
    }

    pub(super) fn as_number(&self, value: Value, element: Element) -> Result<Number> {
        match value {
            Value::Number(number) => Ok(number),
            Value::Truth(truth) => {
                Ok(Number::choose(truth, Number::constant(1), Number::constant(0)))
            }
            Value::Atom(name) if !self.atoms.contains(&name) => {
                Err(self.undeclared(&name, element))
            }
            _ => Err(element.error("expected a number or a condition")),
        }
    }

    pub(super) fn undeclared(&self, name: &str, element: Element) -> Diagnostic {
        let constants = self.frames.iter().flat_map(|frame| frame.constants.keys());
        let known = self.components.keys().chain(constants).map(String::as_str);
        let known = known.chain(self.atoms.iter().map(|atom| &**atom));
        element.error(format!("`{name}` is not declared")).suggest(name, known)
    }

    /// Whatever is not declared may be a literal or a location, which its use decides.
    fn look_up(&mut self, element: Element<'d>, scope: &Scope<'d>) -> Result<Value> {
        let name = self.identifier(element, scope)?;
        self.budget.spend(scope.indices.len() / 8, element.span())?;
        let frame = &self.frames[scope.frame];
        let index = scope.indices.iter().rev().find(|(index, _)| *index == name);
        let value = (index.map(|(_, value)| value))
            .or_else(|| frame.constants.get(&name))
            .or_else(|| self.components.get(&format!("{}{name}", frame.prefix)));
        Ok(match (value, element.attribute("Name")) {
            (Some(value), _) => value.clone(),
            (None, Some("true")) => Value::Truth(Expr::TRUE),
            (None, Some("false")) => Value::Truth(Expr::FALSE),
            (None, _) => Value::Atom(name.into()),
        })
    }

    fn unary(&mut self, element: Element<'d>, scope: &Scope<'d>) -> Result<Value> {
        let [operand] = operands(element)?;
        match element.required("Operator")? {
            "!" => Ok(Value::Truth(!self.condition(operand, scope)?)),
            "-" => {
                let number = self.number(operand, scope)?;
                self.calculate(Number::constant(0), Arithmetic::Subtract, number, element)
            }
            "'" => self.variable(operand, scope).map(|id| self.value_of(id, Expr::Next)),
            other => Err(element.error(format!("the operator `{other}` is not supported"))),
        }
    }

    fn binary(&mut self, element: Element<'d>, scope: &Scope<'d>) -> Result<Value> {
        let operator = element.required("Operator")?;
        if matches!(operator, "&" | "|") {
            return self.junction(element, operator, scope).map(Value::Truth);
        }
        if let Some((variable, value)) = self.assignment(element, scope)? {
            let next = self.value_of(variable, Expr::Next);
            return self.equal(next, value, element).map(Value::Truth);
        }
        let [left, right] = operands(element)?;
        if matches!(operator, "==" | "!=") {
            let (left, right) = (self.evaluate(left, scope)?, self.evaluate(right, scope)?);
            return Ok(Value::Truth(match self.equal(left, right, element)? {
                equal if operator == "==" => equal,
                Expr::Compare(Comparison::Equal, pair) => Expr::Compare(Comparison::NotEqual, pair),
                equal => !equal,
            }));
        }
        let (left, right) = (self.number(left, scope)?, self.number(right, scope)?);
        match (meaning(&COMPARISONS, operator), meaning(&OPERATIONS, operator)) {
            (Some(comparison), _) => Ok(Value::Truth(left.compare(comparison, right))),
            (_, Some(operation)) => self.calculate(left, operation, right, element),
            _ if operator == ".." => (left.as_constant().zip(right.as_constant()))
                .map(|(low, high)| Value::Range(Range::Integers(low, high)))
                .ok_or_else(|| element.error("the bounds of a range must be constants")),
            _ => Err(element.error(format!("the operator `{operator}` is not supported"))),
        }
    }

    /// Stops at an operand that decides, so that `i > 0 & x[i - 1] == 0` can be written.
    fn junction(
        &mut self,
        element: Element<'d>,
        operator: &str,
        scope: &Scope<'d>,
    ) -> Result<Expr> {
        let decisive = Expr::Bool(operator == "|");
        let (operands, mut parts) = (chain(element, operator)?, Vec::new());
        self.budget.spend(operands.len(), element.span())?;
        for operand in operands {
            parts.push(self.condition(operand, scope)?);
            if parts.last() == Some(&decisive) {
                break;
            }
        }
        Ok(if operator == "|" { Expr::any(parts) } else { Expr::all(parts) })
    }

    /// The variable and its new value, if `element` is `x = v`, `x += v` or the like, or `x' == v`.
    pub(super) fn assignment(
        &mut self,
        element: Element<'d>,
        scope: &Scope<'d>,
    ) -> Result<Option<(VariableId, Value)>> {
        let operator =
            element.attribute("Operator").filter(|_| element.name() == "BinaryExpression");
        let Some(before) = operator.and_then(|operator| operator.strip_suffix('=')) else {
            return Ok(None);
        };
        let [left, right] = operands(element)?;
        let (target, operation) = match (before, meaning(&OPERATIONS, before)) {
            ("=", _) if has_operator(left, "UnaryExpression", "'") => {
                (operands::<1>(left)?[0], None)
            }
            ("", operation) | (_, operation @ Some(_)) => (left, operation),
            _ => return Ok(None),
        };
        let (variable, mut value) = (self.variable(target, scope)?, self.evaluate(right, scope)?);
        if let Some(operation) = operation {
            let old = self.as_number(self.value_of(variable, Expr::Variable), left)?;
            value = self.calculate(old, operation, self.as_number(value, right)?, element)?;
        }
        Ok(Some((variable, value)))
    }

    fn calculate(
        &mut self,
        left: Number,
        operation: Arithmetic,
        right: Number,
        element: Element,
    ) -> Result<Value> {
        let result = if operation == Arithmetic::Remainder && left.low < 0 && right.high > 0 {
            self.budget.copy(&right.expr, element.span())?;
            self.budget.copy(&right.expr, element.span())?;
            self.budget.copy(&right.expr, element.span())?;
            // With a positive divisor a modulus is never negative: ((a % n) + n) % n.
            let positive = right.clone().compare(Comparison::Greater, Number::constant(0));
            let (lift, low) = match right.low {
                0.. => (right.clone(), 0),
                low => (Number::choose(positive, right.clone(), Number::constant(0)), low),
            };
            (left.apply(operation, right.clone()))
                .and_then(|rest| rest.apply(Arithmetic::Add, lift))
                .and_then(|lifted| Number { low, ..lifted }.apply(operation, right))
        } else {
            left.apply(operation, right)
        };
        result.map(Value::Number).ok_or_else(|| element.error("this divides by zero or overflows"))
    }

    fn call(&mut self, element: Element<'d>, scope: &Scope<'d>) -> Result<Value> {
        let keeps_left = match element.required("FunctionName")? {
            "\\ite" => return self.if_then_else(element, scope),
            "\\min" => Comparison::LessOrEqual,
            "\\max" => Comparison::GreaterOrEqual,
            other => return Err(element.error(format!("the function `{other}` is not supported"))),
        };
        let mut arguments = content(element);
        let first = arguments.next().ok_or_else(|| element.error("this call needs an argument"))?;
        let mut best = self.number(first, scope)?;
        for argument in arguments {
            let next = self.number(argument, scope)?;
            self.budget.copy(&best.expr, element.span())?;
            self.budget.copy(&next.expr, element.span())?;
            best = Number::choose(best.clone().compare(keeps_left, next.clone()), best, next);
        }
        Ok(Value::Number(best))
    }

    fn if_then_else(&mut self, element: Element<'d>, scope: &Scope<'d>) -> Result<Value> {
        let [test, then, otherwise] = operands(element)?;
        let test = match self.condition(test, scope)? {
            Expr::Bool(holds) => return self.evaluate(if holds { then } else { otherwise }, scope),
            test => test,
        };
        let (first, second) = (self.evaluate(then, scope)?, self.evaluate(otherwise, scope)?);
        if !(first.is_numeric() || second.is_numeric()) {
            return Ok(Value::Choice(test, Rc::new([first, second])));
        }
        let (first, second) = (self.as_number(first, then)?, self.as_number(second, otherwise)?);
        Ok(Value::Number(Number::choose(test, first, second)))
    }
}

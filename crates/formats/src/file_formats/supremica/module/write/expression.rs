//! Expressions as XML trees.

use std::fmt::Write;

use omegasup_model::{Arithmetic, Expr};
use quick_xml::escape::escape;

use super::{Result, Writer, spelled};
use crate::Diagnostic;
use crate::file_formats::supremica::module::evaluate::{COMPARISONS, OPERATIONS};
use crate::file_formats::supremica::module::ranges::bounds;
use crate::text::limits::Nested;

fn symbol<T: PartialEq>(table: &[(&'static str, T)], meaning: &T) -> &'static str {
    table.iter().find(|(_, own)| own == meaning).map_or("", |(symbol, _)| symbol)
}

/// The magnitude of a negative constant.
fn negative(expr: &Expr) -> Option<i64> {
    let &Expr::Int(number) = expr else { return None };
    number.checked_neg().filter(|&magnitude| magnitude > 0)
}

/// An operation with a negative constant as one with its magnitude: `x - 1` for `x + -1`.
fn without_sign(operation: Arithmetic, [left, right]: &[Expr; 2]) -> Expr {
    let magnitude = negative(right).map_or_else(|| right.clone(), Expr::Int);
    let by = |operation| left.clone().arithmetic(operation, magnitude);
    match operation {
        Arithmetic::Add => by(Arithmetic::Subtract),
        Arithmetic::Subtract => by(Arithmetic::Add),
        Arithmetic::Remainder => by(operation),
        Arithmetic::Multiply | Arithmetic::Divide => {
            Expr::Int(0).arithmetic(Arithmetic::Subtract, by(operation))
        }
    }
}

impl Writer<'_> {
    /// Writes an expression without definitions.
    pub(super) fn expr(&mut self, expr: &Expr) -> Result<()> {
        let model = self.model;
        self.nested(None, |this| match expr {
            Expr::Bool(value) => this.expr(&Expr::Int(i64::from(*value))),
            Expr::Int(value) => Ok(write!(this.out, "<IntConstant Value=\"{value}\"/>")?),
            Expr::Literal(id, at) => {
                this.identifier(&this.atom(&model.enumerations[*id].literals[*at as usize]))
            }
            Expr::Variable(id) => this.identifier(&spelled(&model.variables[*id].name)),
            Expr::Next(id) => this
                .element("UnaryExpression Operator=\"'\"", |this| this.expr(&Expr::Variable(*id))),
            Expr::At(id, at) => this.element("BinaryExpression Operator=\"==\"", |this| {
                this.identifier(&spelled(&model.automata[*id].name))?;
                this.identifier(&this.atom(&model.automata[*id].locations[*at].name))
            }),
            Expr::Not(inner) => {
                this.element("UnaryExpression Operator=\"!\"", |this| this.expr(inner))
            }
            Expr::And(parts) => this.chain("&amp;", parts, true),
            Expr::Or(parts) => this.chain("|", parts, false),
            Expr::Compare(comparison, pair) => {
                this.binary(symbol(&COMPARISONS, comparison), &pair[0], &pair[1])
            }
            Expr::Arithmetic(operation, pair) if negative(&pair[1]).is_some() => {
                this.expr(&without_sign(*operation, pair))
            }
            // Our remainder has the sign of the dividend, and a module's is never negative.
            Expr::Arithmetic(Arithmetic::Remainder, pair)
                if bounds(model, &Expr::TRUE, &pair[0]).0 < 0 =>
            {
                let [dividend, divisor] = &**pair;
                let quotient = dividend.clone().arithmetic(Arithmetic::Divide, divisor.clone());
                this.binary(
                    "-",
                    dividend,
                    &quotient.arithmetic(Arithmetic::Multiply, divisor.clone()),
                )
            }
            Expr::Arithmetic(operation, pair) => {
                this.binary(symbol(&OPERATIONS, operation), &pair[0], &pair[1])
            }
            Expr::If(branches, otherwise) => this.if_then_else(branches, otherwise),
            Expr::Definition(_) | Expr::Received => {
                Err(Diagnostic::error("a module cannot hold this expression"))
            }
        })
    }

    pub(super) fn binary(&mut self, operator: &str, left: &Expr, right: &Expr) -> Result<()> {
        self.element(&format!("BinaryExpression Operator=\"{}\"", escape(operator)), |this| {
            this.expr(left)?;
            this.expr(right)
        })
    }

    /// A balanced tree, so that a long chain is not deep.
    fn chain(&mut self, operator: &str, parts: &[Expr], neutral: bool) -> Result<()> {
        match parts {
            [] => self.expr(&Expr::Bool(neutral)),
            [only] => self.expr(only),
            _ => self.element(&format!("BinaryExpression Operator=\"{operator}\""), |this| {
                let (left, right) = parts.split_at(parts.len().div_ceil(2));
                this.chain(operator, left, neutral)?;
                this.chain(operator, right, neutral)
            }),
        }
    }

    fn if_then_else(&mut self, branches: &[(Expr, Expr)], otherwise: &Expr) -> Result<()> {
        let Some(((test, value), rest)) = branches.split_first() else {
            return self.expr(otherwise);
        };
        self.element("FunctionCallExpression FunctionName=\"\\ite\"", |this| {
            this.expr(test)?;
            this.expr(value)?;
            this.nested(None, |this| this.if_then_else(rest, otherwise))
        })
    }
}

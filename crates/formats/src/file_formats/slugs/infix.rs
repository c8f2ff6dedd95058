//! Infix formulas, by precedence climbing. Every binary operator groups to the left.

use omegasup_model::{Arithmetic, Comparison, Domain, Expr};

use super::quote::quoted;
use super::scope::{Scope, Site, Term, bits_of};
use super::token::{self, Kind, Operator, Token};
use crate::Diagnostic;
use crate::text::limits::{Budget, Nested};

/// How tightly `!` and `X` bind: more than `&`, and less than a comparison.
const UNARY: u8 = 6;
const SIGN: u8 = 11;

fn strength(operator: Operator) -> u8 {
    match operator {
        Operator::Equivalent => 1,
        Operator::Implies => 2,
        Operator::Xor => 3,
        Operator::Or => 4,
        Operator::And => 5,
        Operator::Compare(_) => 7,
        Operator::Overwrite => 8,
        Operator::Calculate(Arithmetic::Add | Arithmetic::Subtract) => 9,
        Operator::Calculate(_) => 10,
    }
}

struct Value<'a> {
    term: Term,
    sort: Sort,
    /// The token that errors point at.
    at: &'a str,
    /// Its outermost operator, unless it is in brackets.
    operator: Option<Operator>,
}

#[derive(Clone, Copy)]
enum Sort {
    Truth,
    /// With the bits that Slugs gives it, if Slugs can calculate it.
    Number(Option<u32>),
}

struct Parser<'a, 's, 't> {
    token: Token<'a>,
    rest: &'a str,
    in_next: bool,
    site: Site,
    scope: &'s mut Scope<'t>,
    budget: Budget,
    /// The first `->` whose left operand is an implication without brackets.
    chained: Option<&'a str>,
}

pub(super) fn parse(
    line: &str,
    site: Site,
    scope: &mut Scope,
    warnings: &mut Vec<Diagnostic>,
) -> Result<Expr, Diagnostic> {
    let (token, rest) = token::first(line, scope)?;
    let budget = Budget::for_bytes(line.len());
    let mut parser = Parser { token, rest, in_next: false, site, scope, budget, chained: None };
    let value = parser.expression(0)?;
    if parser.token.kind != Kind::End {
        return Err(parser.expected("an operator"));
    }
    warnings.extend(parser.chained.map(|arrow| {
        Diagnostic::warning("a chain of `->` groups to the left: `a -> b -> c` is `(a -> b) -> c`")
            .at(parser.scope.text.span_of(arrow))
            .help("put brackets around the implication that comes first")
    }));
    Ok(parser.truth(value)?.expr)
}

/// The bits of a sum in Slugs.
fn sum_bits(left: u32, right: u32) -> u32 {
    left.max(right) + u32::from(left.min(right) > 0)
}

impl Nested for Parser<'_, '_, '_> {
    fn budget(&mut self) -> &mut Budget {
        &mut self.budget
    }
}

impl<'a> Parser<'a, '_, '_> {
    fn advance(&mut self) -> Result<&'a str, Diagnostic> {
        let passed = self.token.text;
        (self.token, self.rest) = token::first(self.rest, self.scope)?;
        Ok(passed)
    }

    fn expected(&self, what: &str) -> Diagnostic {
        let Token { kind, text } = self.token;
        let error = |message| self.scope.error(text, message);
        match kind {
            Kind::Temporal => error(format!("GR(1) has no temporal operator `{text}`"))
                .help("the section says when a formula holds: at first, always or again and again"),
            Kind::End => error(format!("expected {what}, but the line ends")),
            _ => error(format!("expected {what}, found `{}`", quoted(text))),
        }
    }

    /// An expression whose operators bind more tightly than `weakest`.
    fn expression(&mut self, weakest: u8) -> Result<Value<'a>, Diagnostic> {
        self.nested(self.scope.text.span_of(self.token.text), |parser| {
            let mut left = parser.operand(weakest)?;
            while let Kind::Binary(operator) = parser.token.kind
                && strength(operator) > weakest
            {
                let at = parser.advance()?;
                let right = parser.expression(strength(operator))?;
                let (term, sort) = parser.apply(operator, at, left, right)?;
                left = Value { term, sort, at, operator: Some(operator) };
            }
            Ok(left)
        })
    }

    fn operand(&mut self, weakest: u8) -> Result<Value<'a>, Diagnostic> {
        let Token { kind, text: at } = self.token;
        let subtract = Operator::Calculate(Arithmetic::Subtract);
        if matches!(kind, Kind::Temporal | Kind::Binary(_) | Kind::Close(_) | Kind::End)
            && kind != Kind::Binary(subtract)
        {
            return Err(self.expected("an operand"));
        }
        self.advance()?;
        let (term, sort) = match kind {
            Kind::Constant(value) => (Expr::Bool(value).into(), Sort::Truth),
            Kind::Number => {
                let too_large = |_| self.scope.error(at, "this number does not fit in 63 bits");
                let number = at.parse::<i64>().map_err(too_large)?;
                (Expr::Int(number).into(), Sort::Number(Some(bits_of(number.unsigned_abs()))))
            }
            Kind::Name => (self.scope.value(at, self.in_next, self.site)?, self.sort_of(at)),
            Kind::Not => {
                let operand = self.expression(weakest.max(UNARY))?;
                (self.scope.not(self.truth(operand)?), Sort::Truth)
            }
            Kind::Next => {
                if std::mem::replace(&mut self.in_next, true) {
                    return Err(self.scope.error(at, "a formula can look only one step ahead"));
                }
                let operand = self.expression(weakest.max(UNARY))?;
                self.in_next = false;
                (operand.term, operand.sort)
            }
            Kind::Open(closing) => {
                let inner = self.expression(0)?;
                if self.token.kind != Kind::Close(closing) {
                    return Err(self.expected(&format!("`{closing}`")));
                }
                self.advance()?;
                return Ok(Value { operator: None, ..inner });
            }
            _ => {
                let operand = self.expression(SIGN)?;
                let negate = |[it]: [Expr; 1]| Expr::Int(0).arithmetic(Arithmetic::Subtract, it);
                (self.scope.combine([self.number(operand)?.0], negate), Sort::Number(None))
            }
        };
        Ok(Value { term, sort, at, operator: None })
    }

    fn sort_of(&self, name: &str) -> Sort {
        let Some(Domain::Int(low, high)) = self.scope.domain(name) else { return Sort::Truth };
        let bits = |low: u64| sum_bits(bits_of(high.unsigned_abs() - low), bits_of(low));
        Sort::Number(low.try_into().ok().map(bits))
    }

    fn apply(
        &mut self,
        operator: Operator,
        at: &'a str,
        left: Value<'a>,
        right: Value<'a>,
    ) -> Result<(Term, Sort), Diagnostic> {
        let term = match operator {
            Operator::Overwrite => return self.overwrite(at, left, right),
            Operator::Calculate(operation) => {
                let ((left, left_bits), (right, right_bits)) =
                    (self.number(left)?, self.number(right)?);
                let bits = left_bits.zip(right_bits).filter(|_| operation == Arithmetic::Add);
                let term = self.scope.combine([left, right], |[a, b]| a.arithmetic(operation, b));
                return Ok((term, Sort::Number(bits.map(|(a, b)| sum_bits(a, b)))));
            }
            Operator::Compare(_) if matches!(left.operator, Some(Operator::Compare(_))) => {
                let error = self.scope.error(at, "comparisons cannot be chained");
                return Err(error.help("join them with `&`"));
            }
            Operator::Compare(comparison) => {
                let operands = [self.number(left)?.0, self.number(right)?.0];
                self.scope.combine(operands, |[a, b]| a.compare(comparison, b))
            }
            Operator::And | Operator::Or => {
                let (left, right) = (self.truth(left)?, self.truth(right)?);
                self.scope.junction(operator == Operator::And, left, right)
            }
            Operator::Implies => {
                if left.operator == Some(operator) {
                    self.chained.get_or_insert(at);
                }
                let (premise, conclusion) = (self.truth(left)?, self.truth(right)?);
                let excuse = self.scope.not(premise);
                self.scope.junction(false, excuse, conclusion)
            }
            Operator::Xor | Operator::Equivalent => {
                let differ = operator == Operator::Xor;
                let comparison = if differ { Comparison::NotEqual } else { Comparison::Equal };
                let operands = [self.truth(left)?, self.truth(right)?];
                self.scope.combine(operands, |[a, b]| a.compare(comparison, b))
            }
        };
        Ok((term, Sort::Truth))
    }

    /// `high` with the bits of `low` as its low bits.
    fn overwrite(&mut self, at: &str, low: Value, high: Value) -> Result<(Term, Sort), Diagnostic> {
        if low.operator.or(high.operator).is_some() {
            return Err(self.scope.error(at, "put the operands of this operator in brackets"));
        }
        let ((low, Some(bits @ ..63)), (high, Some(high_bits))) =
            (self.number(low)?, self.number(high)?)
        else {
            return Err(self.scope.error(at, "this takes natural numbers and their sums only"));
        };
        let term = self.scope.combine([low, high], |[low, high]| {
            high.arithmetic(Arithmetic::Divide, Expr::Int(1 << bits))
                .arithmetic(Arithmetic::Multiply, Expr::Int(1 << bits))
                .arithmetic(Arithmetic::Add, low)
        });
        Ok((term, Sort::Number(Some(bits.max(high_bits)))))
    }

    fn truth(&self, value: Value) -> Result<Term, Diagnostic> {
        let Sort::Number(_) = value.sort else { return Ok(value.term) };
        let error = self.scope.error(value.at, "expected a truth value, found a number");
        Err(error.help("compare it with another, or write TRUE or FALSE"))
    }

    fn number(&self, value: Value) -> Result<(Term, Option<u32>), Diagnostic> {
        let Sort::Number(bits) = value.sort else {
            let error = self.scope.error(value.at, "expected a number, found a truth value");
            return Err(error.help("truth values are compared with `<->`"));
        };
        Ok((value.term, bits))
    }
}

//! Formulas in prefix notation, read without recursion: generated ones nest very deeply.

use omegasup_model::{Comparison, Domain, Expr};

use super::scope::{Scope, Site, Term};
use crate::Diagnostic;

/// An operator that waits for operands.
enum Open<'a> {
    Not,
    Binary(&'a str, Option<Term>),
    /// The innermost buffer, of this many formulas.
    Buffer(usize),
}

/// Whether a line of the structured format is in prefix notation. Only a name, negated or not, is a
/// formula in both.
pub(super) fn is_prefix(line: &str, scope: &Scope) -> bool {
    let mut tokens = line.split_whitespace().skip_while(|token| *token == "!");
    match (tokens.next(), tokens.next()) {
        (Some("&" | "|" | "^" | "$" | "?"), _) | (Some("0" | "1"), None) => true,
        (Some(only), None) => scope.domain(only) == Some(Domain::Bool),
        _ => false,
    }
}

pub(super) fn parse(line: &str, site: Site, scope: &mut Scope) -> Result<Expr, Diagnostic> {
    let end = &line[line.len()..];
    let mut tokens = line.split_whitespace();
    let (mut open, mut buffers) = (Vec::new(), Vec::<Vec<Term>>::new());
    loop {
        let Some(token) = tokens.next() else {
            return Err(scope.error(end, "the line ends where an operand is expected"));
        };
        let mut number = |what: &str| {
            let word = tokens.next().unwrap_or(end);
            let number = word.parse::<usize>();
            number.map_err(|_| scope.error(word, format!("expected {what} after `{token}`")))
        };
        let mut value = match token {
            "!" => {
                open.push(Open::Not);
                continue;
            }
            "&" | "|" | "^" => {
                open.push(Open::Binary(token, None));
                continue;
            }
            "$" => {
                match number("the number of formulas")? {
                    0 => return Err(scope.error(token, "a buffer needs at least one formula")),
                    length => open.push(Open::Buffer(length)),
                }
                buffers.push(Vec::new());
                continue;
            }
            "?" => {
                let position = number("the position of a formula")?;
                let Some(buffer) = buffers.last() else {
                    return Err(scope.error(token, "`?` stands outside any buffer"));
                };
                buffer.get(position).cloned().ok_or_else(|| {
                    scope.error(token, format!("this buffer has no earlier formula {position}"))
                })?
            }
            "0" | "1" => Expr::Bool(token == "1").into(),
            _ if matches!(scope.domain(token), Some(Domain::Int(..))) => {
                let error = scope.error(token, format!("`{token}` is an integer"));
                return Err(error.help("a prefix formula can only name its bits"));
            }
            _ => scope.value(token, false, site)?,
        };
        loop {
            value = match open.pop() {
                None => return finish(value, tokens.next(), scope),
                Some(Open::Not) => scope.not(value),
                Some(Open::Binary(operator, None)) => {
                    break open.push(Open::Binary(operator, Some(value)));
                }
                Some(Open::Binary("^", Some(left))) => {
                    scope.combine([left, value], |[a, b]| a.compare(Comparison::NotEqual, b))
                }
                Some(Open::Binary(operator, Some(left))) => {
                    scope.junction(operator == "&", left, value)
                }
                Some(Open::Buffer(length)) => {
                    let mut buffer = buffers.pop().unwrap_or_default();
                    if buffer.len() + 1 < length {
                        buffer.push(scope.shared(value));
                        buffers.push(buffer);
                        break open.push(Open::Buffer(length));
                    }
                    value
                }
            };
        }
    }
}

fn finish(formula: Term, left_over: Option<&str>, scope: &Scope) -> Result<Expr, Diagnostic> {
    match left_over {
        None => Ok(formula.expr),
        Some(token) if token.starts_with('#') => Err(scope.trailing_comment(token)),
        Some(token) => Err(scope
            .error(token, "the formula is complete before this")
            .help("in prefix notation an operator comes before its operands: `& a b`")),
    }
}

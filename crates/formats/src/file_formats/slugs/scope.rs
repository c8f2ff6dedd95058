//! The declared names, and the formulas that both syntaxes build from them.

use omegasup_model::reactive::{Player, Signal, Specification, When};
use omegasup_model::{Arithmetic, Definition, Domain, Expr, VariableId};
use rustc_hash::FxHashMap;

use super::quote::quoted;
use crate::Diagnostic;
use crate::text::source::Text;

/// Deeper formulas are cut into definitions, so that nothing has to recurse as deep as a file nests.
const DEEPEST: usize = 64;
/// The bounds of an integer lie within ±2^this, so that its bits' weights are numbers too.
const BOUND_BITS: u32 = 60;

pub(super) struct Scope<'a> {
    pub text: Text<'a>,
    pub specification: Specification,
    names: FxHashMap<String, Name>,
}

#[derive(Clone, Copy)]
enum Name {
    Signal(VariableId),
    /// A bit of what an integer exceeds its lower bound by, the least significant first.
    Bit(VariableId, u32),
}

/// Where a formula stands.
#[derive(Clone, Copy)]
pub(super) struct Site {
    pub player: Player,
    pub when: When,
    /// Whether a name must be declared above its use.
    pub declared_first: bool,
}

/// An expression with the depth of its tree.
#[derive(Clone)]
pub(super) struct Term {
    pub expr: Expr,
    depth: usize,
}

impl From<Expr> for Term {
    fn from(expr: Expr) -> Self {
        Self { expr, depth: 0 }
    }
}

pub(super) fn bits_of(number: u64) -> u32 {
    u64::BITS - number.leading_zeros()
}

impl<'a> Scope<'a> {
    pub fn new(text: Text<'a>) -> Self {
        Self { text, specification: Specification::default(), names: FxHashMap::default() }
    }

    /// An error at a slice of the file.
    pub fn error(&self, at: &str, message: impl Into<String>) -> Diagnostic {
        Diagnostic::error(message).at(self.text.span_of(at))
    }

    pub fn trailing_comment(&self, at: &str) -> Diagnostic {
        self.error(at, "a comment must have a line of its own")
    }

    pub fn declare_plain(&mut self, player: Player, line: &str) -> Result<(), Diagnostic> {
        self.declare(player, line, Domain::Bool).map(drop)
    }

    pub fn declare_structured(&mut self, player: Player, line: &str) -> Result<(), Diagnostic> {
        let (name, range) = line.split_once(':').map_or((line, None), |(a, b)| (a.trim(), Some(b)));
        if let Some(at) = line.find(" #").or_else(|| line.find("\t#")) {
            return Err(self.trailing_comment(&line[at + 1..]));
        }
        if name.contains('@') {
            return Err(self.error(name, "`@` is kept for the names of an integer's bits"));
        }
        if matches!(name, "TRUE" | "FALSE") {
            return Err(self.error(name, format!("`{name}` is a constant")));
        }
        let Some(range) = range else { return self.declare_plain(player, name) };
        let (low, high) = self.range(range.trim())?;
        let id = self.declare(player, name, Domain::Int(low, high))?;
        for bit in 0..bits_of(high.abs_diff(low)) {
            let bounds = if bit == 0 { format!(".{low}.{high}") } else { String::new() };
            self.names.insert(format!("{name}@{bit}{bounds}"), Name::Bit(id, bit));
        }
        Ok(())
    }

    fn range(&self, text: &str) -> Result<(i64, i64), Diagnostic> {
        let bound = |text: &str| match text.trim().parse::<i64>() {
            Ok(bound) if bound.unsigned_abs() <= 1 << BOUND_BITS => Ok(bound),
            _ => Err(self.error(text, format!("expected a whole number within ±2^{BOUND_BITS}"))),
        };
        let Some((low, high)) = text.split_once("...") else {
            return Err(self.error(text, "expected a range with three dots, such as `0...7`"));
        };
        match (bound(low)?, bound(high)?) {
            (low, high) if low <= high => Ok((low, high)),
            _ => Err(self.error(text, "this range is empty")),
        }
    }

    fn declare(
        &mut self,
        player: Player,
        name: &str,
        domain: Domain,
    ) -> Result<VariableId, Diagnostic> {
        match name.split_whitespace().nth(1) {
            Some(extra) if extra.starts_with('#') => return Err(self.trailing_comment(extra)),
            Some(extra) => return Err(self.error(extra, "a line declares one name")),
            None => {}
        }
        let fault = match name {
            "" => "expected a name".to_owned(),
            "!" | "&" | "|" | "^" | "$" | "?" | "0" | "1" => format!("`{name}` cannot be a name"),
            _ if name.contains('\'') => "a declared name has no prime".to_owned(),
            _ if self.names.contains_key(name) => format!("`{}` is declared twice", quoted(name)),
            _ => {
                let mut signal = Signal::input(name, domain);
                (signal.player, signal.span) = (player, Some(self.text.span_of(name)));
                let id = self.specification.signals.push(signal);
                self.names.insert(name.to_owned(), Name::Signal(id));
                return Ok(id);
            }
        };
        Err(self.error(name, fault))
    }

    /// The domain of a name, primed or not, if it is declared.
    pub fn domain(&self, word: &str) -> Option<Domain> {
        Some(match self.names.get(word.trim_end_matches('\''))? {
            Name::Signal(id) => self.specification.signals[*id].domain,
            Name::Bit(..) => Domain::Bool,
        })
    }

    /// The value of a name, primed or not, which stands `in_next` or outside that operator.
    pub fn value(&self, word: &str, in_next: bool, site: Site) -> Result<Term, Diagnostic> {
        let bare = word.trim_end_matches('\'');
        let name = *self.names.get(bare).ok_or_else(|| self.undeclared(bare))?;
        let (Name::Signal(id) | Name::Bit(id, _)) = name;
        let signal = &self.specification.signals[id];
        let next = match word.len() - bare.len() + usize::from(in_next) {
            steps @ (0 | 1) => steps == 1,
            _ => return Err(self.error(word, "a formula can look only one step ahead")),
        };
        let is_below = |span: omegasup_model::Span| span.start > self.text.span_of(word).start;
        if site.declared_first && signal.span.is_some_and(is_below) {
            return Err(self.error(word, format!("`{bare}` is used before it is declared")));
        }
        if !site.when.may_read(site.player, signal.player, next) {
            let what = match (site.when, next) {
                (When::Initially, true) => "the next value of",
                (_, true) => "the next value of the output",
                (_, false) => "the output",
            };
            let section = site.when.section(site.player);
            return Err(self.error(word, format!("[{section}] cannot read {what} `{bare}`")));
        }
        let whole = if next { Expr::Next(id) } else { Expr::Variable(id) };
        Ok(match (name, signal.domain) {
            (Name::Bit(_, bit), Domain::Int(low, _)) => whole
                .arithmetic(Arithmetic::Subtract, Expr::Int(low))
                .arithmetic(Arithmetic::Divide, Expr::Int(1 << bit))
                .arithmetic(Arithmetic::Remainder, Expr::Int(2))
                .equals(Expr::Int(1)),
            _ => whole,
        }
        .into())
    }

    fn undeclared(&self, name: &str) -> Diagnostic {
        if name.starts_with('#') {
            return self.trailing_comment(name);
        }
        let error = self.error(name, format!("`{}` is not declared", quoted(name)));
        match name {
            "true" | "false" | "True" | "False" => {
                error.help("the constants are TRUE and FALSE in infix, and 1 and 0 in prefix")
            }
            _ => error.suggest(name, self.names.keys().map(String::as_str)),
        }
    }

    /// A term that costs nothing to copy.
    pub fn shared(&mut self, term: Term) -> Term {
        if term.depth == 0 {
            return term;
        }
        let definitions = &mut self.specification.definitions;
        let name = format!("subformula {}", definitions.len() + 1);
        Expr::Definition(definitions.push(Definition { name, value: term.expr })).into()
    }

    pub fn combine<const N: usize>(
        &mut self,
        operands: [Term; N],
        operator: impl FnOnce([Expr; N]) -> Expr,
    ) -> Term {
        let depth = 1 + operands.iter().map(|operand| operand.depth).max().unwrap_or(0);
        self.bounded(Term { expr: operator(operands.map(|operand| operand.expr)), depth })
    }

    pub fn not(&mut self, operand: Term) -> Term {
        self.combine([operand], |[operand]| !operand)
    }

    /// The conjunction of two terms if `all`, or else their disjunction. A chain stays flat, and
    /// takes linear time whichever way it is nested.
    pub fn junction(&mut self, all: bool, left: Term, right: Term) -> Term {
        let operands = |term: Term| match term.expr {
            Expr::And(parts) if all => (parts, term.depth),
            Expr::Or(parts) if !all => (parts, term.depth),
            other => (vec![other], term.depth + 1),
        };
        let [(mut long, left), (mut short, right)] = [left, right].map(operands);
        if long.len() < short.len() {
            std::mem::swap(&mut long, &mut short);
        }
        long.append(&mut short);
        let expr = if all { Expr::And(long) } else { Expr::Or(long) };
        self.bounded(Term { expr, depth: left.max(right) })
    }

    fn bounded(&mut self, term: Term) -> Term {
        if term.depth < DEEPEST { term } else { self.shared(term) }
    }
}

//! Expressions as BDDs.

use std::cell::{Cell, RefCell};

use omegasup_model::{
    Arithmetic, Comparison, DefinitionId, Expr, Id, Model, Predicate, VariableId,
};
use omegasup_symbolic_ops::{Arena, Bdd, Bit, Interrupted, Set};
use rustc_hash::FxHashMap;

use crate::layout::StateVariable;
use crate::word::Word;
use crate::{Error, Layout, Slot};

/// Encodes the expressions of one model in one arena.
pub(crate) struct Terms<'a> {
    pub model: &'a Model,
    pub arena: &'a Arena,
    slots: FxHashMap<StateVariable, &'a Slot>,
    definitions: Definitions,
    /// What has been exported. A new order has to suit these too.
    exported: RefCell<Vec<Set>>,
    lost_exports: Cell<bool>,
}

type Definitions = RefCell<FxHashMap<DefinitionId, Word>>;

/// What the names in an expression stand for.
#[derive(Clone, Copy, Default)]
pub(crate) struct Scope<'a> {
    pub received: Option<&'a Word>,
    /// Without this, names are read in the state before the step.
    pub after: Option<&'a After<'a>>,
}

/// The state after a step that may put values outside their domains, where no bits can hold them.
pub(crate) struct After<'a> {
    written: &'a [StateVariable],
    assigned: &'a [(VariableId, Word)],
    definitions: Definitions,
}

/// Which copy of a slot's bits is meant.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Time {
    Now,
    Next,
}

impl<'a> After<'a> {
    /// `written` is sorted.
    pub fn new(written: &'a [StateVariable], assigned: &'a [(VariableId, Word)]) -> Self {
        Self { written, assigned, definitions: Definitions::default() }
    }
}

impl Scope<'_> {
    fn time(self, part: StateVariable) -> Time {
        match self.after {
            Some(after) if after.written.binary_search(&part).is_ok() => Time::Next,
            _ => Time::Now,
        }
    }
}

impl<'a> Terms<'a> {
    /// `layout` has a slot for each of `parts`, in their order.
    pub fn new(
        model: &'a Model,
        arena: &'a Arena,
        parts: &[StateVariable],
        layout: &'a Layout,
    ) -> Self {
        let slots = parts.iter().copied().zip(layout.slots()).collect();
        Self {
            model,
            arena,
            slots,
            definitions: Definitions::default(),
            exported: RefCell::default(),
            lost_exports: Cell::new(false),
        }
    }

    /// The diagram of a set. While the arena is reordered that could be huge, so an empty one
    /// stands in, and the encoding only serves to find the order.
    pub fn export(&self, set: &Set) -> Bdd {
        self.exported.borrow_mut().push(set.clone());
        if !self.arena.is_reordered() {
            return set.to_bdd();
        }
        self.lost_exports.set(true);
        self.arena.constant(false).to_bdd()
    }

    /// Whether an export was not the set's diagram.
    pub fn has_lost_exports(&self) -> bool {
        self.lost_exports.get()
    }

    pub fn has(&self, part: StateVariable) -> bool {
        self.slots.contains_key(&part)
    }

    fn slot(&self, part: StateVariable) -> Result<&'a Slot, Error> {
        self.slots.get(&part).copied().ok_or_else(|| {
            let name = part.name(self.model);
            Error::meaningless(format!(
                "this reads `{name}`, but synthesis leaves supervisors and their variables out"
            ))
        })
    }

    /// The bits of `parts`, ascending.
    pub fn bits(&self, parts: &[StateVariable]) -> Result<Vec<Bit>, Error> {
        let mut bits = Vec::new();
        for &part in parts {
            bits.extend(&self.slot(part)?.bits);
        }
        bits.sort_unstable();
        Ok(bits)
    }

    /// Where a part has the value with a number.
    pub fn holds(&self, part: StateVariable, number: usize, time: Time) -> Result<Set, Error> {
        let code = self.slot(part)?.code(number as u64);
        Ok(match time {
            Time::Now => self.arena.current_values(&code)?,
            Time::Next => self.arena.next_values(&code)?,
        })
    }

    /// The steps that leave `parts` as they are.
    pub fn keeps(&self, parts: &[StateVariable]) -> Result<Set, Error> {
        let keep = |same: Set, &bit: &Bit| {
            same.minus(&self.arena.current(bit)?.xor(&self.arena.next(bit)?)?)
        };
        Ok(self.bits(parts)?.iter().rev().try_fold(self.arena.constant(true), keep)?)
    }

    /// Where the bits of a part hold one of its values.
    pub fn in_domain(&self, part: StateVariable, time: Time) -> Result<Set, Error> {
        let slot = self.slot(part)?;
        let digits = self.digits(slot, time)?;
        let code = Word::new(self.arena, digits, 0, (1 << slot.bits.len()) - 1);
        Ok(code.less(&Word::constant(self.arena, i128::from(slot.values.last()) + 1))?)
    }

    pub fn variable(&self, id: VariableId, time: Time) -> Result<Word, Error> {
        let (low, high) = self.model.bounds(self.model.variables[id].domain);
        let digits = self.digits(self.slot(StateVariable::Variable(id))?, time)?;
        Ok(Word::new(self.arena, digits, low.into(), high.into()))
    }

    fn digits(&self, slot: &Slot, time: Time) -> Result<Vec<Set>, Interrupted> {
        let digit = if time == Time::Now { Arena::current } else { Arena::next };
        slot.bits.iter().rev().map(|&bit| digit(self.arena, bit)).collect()
    }

    pub fn predicate(&self, predicate: &Predicate) -> Result<Set, Error> {
        self.set(&predicate.expr, Scope::default()).map_err(|error| error.at(predicate.span))
    }

    /// Where an expression holds.
    pub fn set(&self, expr: &Expr, scope: Scope<'_>) -> Result<Set, Error> {
        let each = |parts: &[Expr]| -> Result<Vec<_>, _> {
            parts.iter().map(|part| self.set(part, scope)).collect()
        };
        self.arena.with_stack(|| {
            Ok(match expr {
                Expr::Bool(value) => self.arena.constant(*value),
                Expr::At(automaton, location) => {
                    let part = StateVariable::Automaton(*automaton);
                    self.holds(part, location.index(), scope.time(part))?
                }
                Expr::Not(inner) => self.set(inner, scope)?.not()?,
                Expr::And(parts) => self.arena.all(each(parts)?)?,
                Expr::Or(parts) => self.arena.any(each(parts)?)?,
                Expr::Compare(comparison, pair) => compare(
                    *comparison,
                    &self.word(&pair[0], scope)?,
                    &self.word(&pair[1], scope)?,
                )?,
                _ => self.word(expr, scope)?.truth()?,
            })
        })
    }

    /// The number of an expression's value.
    pub fn word(&self, expr: &Expr, scope: Scope<'_>) -> Result<Word, Error> {
        self.arena.with_stack(|| match expr {
            Expr::Bool(value) => Ok(Word::constant(self.arena, (*value).into())),
            Expr::Int(value) => Ok(Word::constant(self.arena, (*value).into())),
            Expr::Literal(_, position) => Ok(Word::constant(self.arena, (*position).into())),
            Expr::Variable(id) => {
                let assigned = scope.after.map_or(&[][..], |after| after.assigned);
                match assigned.iter().find(|(variable, _)| variable == id) {
                    Some((_, value)) => Ok(value.clone()),
                    None => self.variable(*id, scope.time(StateVariable::Variable(*id))),
                }
            }
            Expr::Next(id) => self.variable(*id, Time::Next),
            Expr::Definition(id) => self.definition(*id, scope),
            Expr::Received => {
                scope.received.cloned().ok_or_else(|| Error::meaningless("no value is sent here"))
            }
            Expr::Arithmetic(operation, pair) => {
                calculate(*operation, &self.word(&pair[0], scope)?, &self.word(&pair[1], scope)?)
            }
            Expr::If(branches, otherwise) => branches.iter().rev().try_fold(
                self.word(otherwise, scope)?,
                |rest, (test, value)| {
                    Ok(Word::select(&self.set(test, scope)?, &self.word(value, scope)?, &rest)?)
                },
            ),
            Expr::At(..) | Expr::Not(_) | Expr::And(_) | Expr::Or(_) | Expr::Compare(..) => {
                self.set(expr, scope).map(Word::indicator)
            }
        })
    }

    fn definition(&self, id: DefinitionId, scope: Scope<'_>) -> Result<Word, Error> {
        let known = scope.after.map_or(&self.definitions, |after| &after.definitions);
        if let Some(word) = known.borrow().get(&id) {
            return Ok(word.clone());
        }
        let word = self.word(&self.model.definitions[id].value, scope)?;
        known.borrow_mut().insert(id, word.clone());
        Ok(word)
    }
}

fn compare(comparison: Comparison, left: &Word, right: &Word) -> Result<Set, Interrupted> {
    match comparison {
        Comparison::Equal => left.equals(right),
        Comparison::NotEqual => left.equals(right)?.not(),
        Comparison::Less => left.less(right),
        Comparison::LessOrEqual => right.less(left)?.not(),
        Comparison::Greater => right.less(left),
        Comparison::GreaterOrEqual => left.less(right)?.not(),
    }
}

fn calculate(operation: Arithmetic, left: &Word, right: &Word) -> Result<Word, Error> {
    match operation {
        Arithmetic::Add => left.add(right),
        Arithmetic::Subtract => left.add(&right.negated()?),
        Arithmetic::Multiply => left.multiply(right),
        Arithmetic::Divide => left.divide(right).map(|[quotient, _]| quotient),
        Arithmetic::Remainder => left.divide(right).map(|[_, remainder]| remainder),
    }
}

//! The bit of each response, which follows the steps and never restricts them.

use omegasup_model::{EventId, Response};
use omegasup_symbolic_ops::{Bit, Set};

use crate::Error;
use crate::layout::StateVariable;
use crate::terms::{Scope, Terms};

/// A response with its bit, and the states in which its sides hold.
pub(crate) struct Owed<'a> {
    response: &'a Response,
    bit: Bit,
    trigger: Set,
    reply: Set,
    /// The bits that the two sides read.
    support: Vec<Bit>,
}

impl<'a> Owed<'a> {
    pub fn each(terms: &Terms<'a>) -> Result<Vec<Self>, Error> {
        let encode = |response: &'a Response| {
            let span = terms.model.variables[response.owed].span;
            let states = |expr| terms.set(expr, Scope::default()).map_err(|error| error.at(span));
            let (trigger, reply) =
                (states(response.trigger.predicate())?, states(response.reply.predicate())?);
            let support = [trigger.support(), reply.support()].concat();
            let bit = terms.bits(&[StateVariable::Variable(response.owed)])?[0];
            Ok(Self { response, bit, trigger, reply, support })
        };
        terms.model.responses.iter().map(encode).collect()
    }

    /// The states in which the bit agrees with the two sides. No other can be entered, so a step
    /// that touches neither side leaves the bit alone.
    pub fn consistent(&self) -> Result<Set, Error> {
        let arena = self.reply.arena();
        let may_be_clear = match self.response.asks_again() {
            true => arena.constant(true),
            false => self.trigger.not()?.or(&self.reply)?,
        };
        Ok(arena.current(self.bit)?.select(&self.reply.not()?, &may_be_clear)?)
    }

    /// Adds the bit to the `steps` of an event that writes the ascending `bits`, if they move it.
    ///
    /// owed' = (owed ∨ trigger') ∧ ¬reply'
    pub fn follow(
        &self,
        event: EventId,
        steps: &mut Set,
        bits: &mut Vec<Bit>,
    ) -> Result<(), Error> {
        let (response, arena) = (self.response, self.reply.arena());
        let touches = self.support.iter().any(|bit| bits.binary_search(bit).is_ok());
        if !touches && !response.asks_again() && response.events().all(|named| named != event) {
            return Ok(());
        }
        let after = |states: &Set, events: &[EventId]| match events.contains(&event) {
            true => Ok(arena.constant(true)),
            false => states.primed(bits),
        };
        let asked =
            arena.current(self.bit)?.or(&after(&self.trigger, response.trigger.events())?)?;
        let owed = asked.minus(&after(&self.reply, response.reply.events())?)?;
        *steps = steps.minus(&arena.next(self.bit)?.xor(&owed)?)?;
        bits.insert(bits.partition_point(|&bit| bit < self.bit), self.bit);
        Ok(())
    }
}

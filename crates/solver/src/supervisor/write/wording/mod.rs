//! Sets of states as short formulas over a model's own locations and variables.
//!
//! A formula has to hold in some states and to fail in others, and is free in all the rest. The
//! slots that it can do without are dropped, the two sets are covered by products (`cover`, `sums`),
//! and the products are factored (`factor`). The shortest of several tries is taken. Where the
//! `effort` runs out, the formula follows a BDD node by node (`diagram`) or by `halves`.

mod binding;
mod cover;
mod demand;
mod diagram;
mod effort;
mod factor;
mod halves;
mod numbers;
mod phrase;
mod spelling;
mod stack;
mod sums;

use omegasup_symbolic_ops::{Bit, Interrupted};

pub(crate) use self::binding::Binding;
use self::cover::Cover;
pub(crate) use self::demand::{Demand, Worded};
pub(crate) use self::effort::Effort;
pub(crate) use self::numbers::{Numbers, in_domains};
pub(crate) use self::phrase::{Form, Phrase, Phrases};
pub(crate) use self::spelling::{Speller, Spelling, word};
pub(crate) use self::stack::deeper;

/// The longest sum of products that is sought, in characters.
const LONGEST_COVER: u64 = 20_000;
/// How much factoring may be hoped to shorten a sum of products.
const GAIN_OF_FACTORING: u64 = 3;
/// With more slots than this, products are sought only after some have been dropped.
const MOST_SLOTS_COVERED: usize = 40;

/// The search for the formula of one demand.
struct Search<'a> {
    phrases: &'a mut Phrases,
    effort: &'a Effort,
    best: Option<Worded>,
    /// The demand on the fewest slots so far.
    narrowest: Option<(usize, Demand)>,
}

impl Phrases {
    /// A short formula that meets a demand, sought for about `steps`. With `preferred` slots it reads
    /// no other slot that it could do without.
    pub fn shortest(
        &mut self,
        demand: &Demand,
        preferred: Option<&[usize]>,
        effort: &Effort,
        steps: u64,
    ) -> Result<Worded, Interrupted> {
        if demand.off.is_empty() || demand.on.is_empty() {
            let holds = demand.off.is_empty();
            return Ok(Worded {
                phrase: Phrase::constant(holds),
                states: demand.on.arena().constant(holds),
            });
        }
        let mut search = Search { phrases: self, effort, best: None, narrowest: None };
        effort.attempt(steps, || search.run(demand, preferred, steps))?;
        let Search { best, narrowest, .. } = search;
        let diagram = narrowest.as_ref().map_or(demand, |(_, narrow)| narrow).diagram()?;
        let phrase =
            self.of_diagrams(&diagram.arena().forest(std::slice::from_ref(&diagram)), true)[0];
        let best = best.filter(|best| self.length(best.phrase) <= self.length(phrase));
        Ok(best.unwrap_or(Worded { phrase, states: diagram }))
    }

    /// The slots that a demand depends on, ascending.
    fn slots_of(&self, demand: &Demand) -> Vec<usize> {
        let supports = [demand.on.support(), demand.off.support()];
        let is_read = |bit: &Bit| supports.iter().any(|bits| bits.binary_search(bit).is_ok());
        (0..self.slots.len()).filter(|&at| self.slots[at].bits.iter().any(is_read)).collect()
    }
}

impl Search<'_> {
    fn run(
        &mut self,
        demand: &Demand,
        preferred: Option<&[usize]>,
        steps: u64,
    ) -> Result<(), Interrupted> {
        let slots = self.phrases.slots_of(demand);
        let mut tried = Vec::new();
        for mut order in [slots.iter().rev().copied().collect(), slots.clone()] {
            order.sort_by_key(|slot| preferred.is_some_and(|it| it.contains(slot)));
            let narrow = self.without_needless(demand.clone(), &order)?;
            let kept = self.phrases.slots_of(&narrow);
            if self.narrowest.as_ref().is_none_or(|(fewest, _)| kept.len() < *fewest) {
                self.narrowest = Some((kept.len(), narrow.clone()));
            }
            if !tried.contains(&kept) {
                self.cover(&narrow, &kept, steps / 4)?;
                tried.push(kept);
            }
        }
        let is_one_test = tried.iter().any(|kept| kept.len() == 1);
        if preferred.is_none()
            && !is_one_test
            && slots.len() <= MOST_SLOTS_COVERED
            && !tried.contains(&slots)
        {
            self.cover(demand, &slots, steps / 4)?;
        }
        Ok(())
    }

    /// The demand without those of `slots` that it can do without, the first ones first.
    fn without_needless(&self, demand: Demand, slots: &[usize]) -> Result<Demand, Interrupted> {
        let bits = Vec::from_iter(slots.iter().flat_map(|&at| self.phrases.slots[at].bits.clone()));
        // Two states that differ in these bits alone show as soon as one side has lost them.
        let off = demand.off.forget(&bits)?;
        if !off.meets(&demand.on)? {
            return Ok(Demand { on: demand.on.forget(&bits)?, off });
        }
        if slots.len() == 1 {
            return Ok(demand);
        }
        let (first, second) = slots.split_at(slots.len() / 2);
        self.without_needless(self.without_needless(demand, first)?, second)
    }

    /// Tries a sum of products for the formula, and one for its negation.
    fn cover(&mut self, demand: &Demand, slots: &[usize], steps: u64) -> Result<(), Interrupted> {
        for (negated, on, off) in
            [(true, &demand.off, &demand.on), (false, &demand.on, &demand.off)]
        {
            let shortest = self.best.as_ref().map_or(u64::MAX, |it| self.phrases.length(it.phrase));
            let longest = shortest.saturating_mul(GAIN_OF_FACTORING).min(LONGEST_COVER);
            let mut cover = Cover { phrases: self.phrases, effort: self.effort, slots, on, off };
            let sum = self.effort.attempt(steps, || cover.sum(longest))?.flatten();
            let Some(mut sum) = sum else { continue };
            if negated {
                sum = Worded { phrase: self.phrases.not(sum.phrase), states: sum.states.not()? };
            }
            if self.phrases.length(sum.phrase) < shortest {
                self.best = Some(sum);
            }
        }
        Ok(())
    }
}

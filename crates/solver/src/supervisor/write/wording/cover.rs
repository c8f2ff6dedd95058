//! A sum of products that holds in one set of states and not in another, in the manner of Espresso:
//! a state grows into a prime product, until all are covered; then the needless products go.

use omegasup_encoding::Values;
use omegasup_symbolic_ops::{Bit, Branch, Interrupted, Set, Valuation};

use super::diagram::{is_wide, numbers_by_branch};
use super::phrase::{Form, OPERATOR, tests};
use super::{Effort, Numbers, Phrases, Worded, sums};

/// What a kernel call or a look at a node costs beside the kernel's own steps.
const OVERHEAD: u64 = 8;

pub(super) struct Cover<'a> {
    pub phrases: &'a mut Phrases,
    pub effort: &'a Effort,
    /// The slots that the two sets depend on.
    pub slots: &'a [usize],
    pub on: &'a Set,
    pub off: &'a Set,
}

impl Cover<'_> {
    /// The factored sum, unless the text of its products would be longer than `longest`.
    pub fn sum(&mut self, longest: u64) -> Result<Option<Worded>, Interrupted> {
        let (mut products, mut left, mut length) = (Vec::new(), self.on.clone(), 0);
        while let Some(state) = left.pick() {
            let product = self.best_prime(&state, &left)?;
            left = left.minus(&self.states(&product)?)?;
            length += self.length(&product);
            if length > longest {
                return Ok(None);
            }
            products.push(product);
        }
        self.irredundant(products).map(Some)
    }

    fn length(&self, product: &[Worded]) -> u64 {
        product.iter().map(|factor| self.phrases.length(factor.phrase) + OPERATOR).sum()
    }

    fn states<'f>(
        &self,
        product: impl IntoIterator<Item = &'f Worded>,
    ) -> Result<Set, Interrupted> {
        let factors = Vec::from_iter(product.into_iter().map(|factor| factor.states.clone()));
        self.effort.spend(OVERHEAD * factors.len() as u64)?;
        self.on.arena().all(factors)
    }

    fn without(&self, product: &[Worded], at: usize) -> Result<Set, Interrupted> {
        self.states(product[..at].iter().chain(&product[at + 1..]))
    }

    fn factor(&mut self, slot: usize, numbers: Numbers) -> Result<Worded, Interrupted> {
        let states = numbers.states(&self.phrases.slots[slot], self.on.arena())?;
        Ok(Worded { phrase: self.phrases.among(slot, numbers), states })
    }

    /// Of some primes that hold a state, the one that covers most of what is `left`.
    fn best_prime(&mut self, state: &Valuation, left: &Set) -> Result<Vec<Worded>, Interrupted> {
        let mut point = Vec::new();
        for &slot in self.slots {
            point.push(self.factor(slot, Numbers::only(self.phrases.slots[slot].read(state)))?);
        }
        let mut primes = vec![self.prime(point.clone(), state)?];
        point.reverse();
        primes.push(self.prime(point, state)?);
        for at in 0..primes.len() {
            primes.extend(self.with_sum(&primes[at].clone(), state)?);
        }
        let mut rated = Vec::new();
        for prime in primes {
            let covered = left.and(&self.states(&prime)?)?.count()?;
            rated.push(((covered, std::cmp::Reverse(self.length(&prime))), prime));
        }
        Ok(rated.into_iter().max_by(|a, b| a.0.cmp(&b.0)).map(|(_, it)| it).unwrap_or_default())
    }

    /// Drops every factor that it can, the first ones first, and widens the others.
    fn prime(&mut self, point: Vec<Worded>, state: &Valuation) -> Result<Vec<Worded>, Interrupted> {
        self.effort.spend(3 * OVERHEAD * point.len() as u64)?;
        let mut later = vec![self.on.arena().constant(true)];
        for factor in point.iter().rev() {
            later.push(factor.states.and(&later[later.len() - 1])?);
        }
        let (mut product, mut threats) = (Vec::new(), self.off.clone());
        for (factor, later) in point.into_iter().zip(later.iter().rev().skip(1)) {
            if threats.meets(later)? {
                threats = threats.and(&factor.states)?;
                product.push(factor);
            }
        }
        for at in 0..product.len() {
            let &Form::Among(slot, _) = self.phrases.form(product[at].phrase) else { continue };
            if self.phrases.slots[slot].values.last() > 1 {
                let threats = self.off.and(&self.without(&product, at)?)?;
                let free = self.free_numbers(&threats, slot, state)?;
                product[at] = self.factor(slot, free)?;
            }
        }
        Ok(product)
    }

    /// What `states` say of one slot alone.
    fn projected(&self, states: &Set, slot: usize) -> Result<Set, Interrupted> {
        let others = self.slots.iter().filter(|&&other| other != slot);
        let bits: Vec<Bit> = others.flat_map(|&it| self.phrases.slots[it].bits.clone()).collect();
        states.forget(&bits)
    }

    /// The numbers that a slot which is not wide has in `states`.
    fn numbers(&self, states: &Set, slot: usize) -> Result<Numbers, Interrupted> {
        let forest = states.arena().forest(&[self.projected(states, slot)?]);
        self.effort.spend(OVERHEAD * forest.decisions().len() as u64)?;
        let mut numbers = numbers_by_branch(&forest, forest.roots()[0], &self.phrases.slots[slot]);
        Ok(numbers.remove(&Branch::Constant(true)).unwrap_or_default())
    }

    /// The numbers that a slot has in none of `threats`; if it is wide, those around the state's.
    fn free_numbers(
        &self,
        threats: &Set,
        at: usize,
        state: &Valuation,
    ) -> Result<Numbers, Interrupted> {
        let slot = &self.phrases.slots[at];
        if !is_wide(slot) {
            return Ok(self.numbers(threats, at)?.complement(slot.values.last()));
        }
        let (taken, own) = (self.projected(threats, at)?, slot.read(state));
        let mut ends = [own; 2];
        for step in (0..slot.bits.len()).rev().map(|significance| 1 << significance) {
            let wider = [ends[0].saturating_sub(step), ends[1].saturating_add(step)];
            for (side, end) in wider.into_iter().enumerate() {
                let end = end.min(slot.values.last());
                let range = Numbers::from_iter([end.min(own)..=end.max(own)]);
                if !taken.meets(&range.states(slot, taken.arena())?)? {
                    ends[side] = end;
                }
            }
        }
        Ok(Numbers::from_iter([ends[0]..=ends[1]]))
    }

    /// The product with one inequality in place of its bounds on several integers.
    fn with_sum(
        &mut self,
        product: &[Worded],
        state: &Valuation,
    ) -> Result<Option<Vec<Worded>>, Interrupted> {
        let (mut terms, mut rest) = (Vec::new(), Vec::new());
        for factor in product {
            match sums::bounded_term(self.phrases, factor.phrase) {
                Some(term) => terms.push(term),
                None => rest.push(factor.clone()),
            }
        }
        if terms.len() < 2 {
            return Ok(None);
        }
        terms.sort_unstable();
        let threats = self.off.and(&self.states(&rest)?)?;
        let sum = sums::below_all(self.phrases, terms, &threats, self.effort)?;
        Ok(sum.filter(|sum| sum.states.contains(state)).map(|sum| [rest, vec![sum]].concat()))
    }

    /// Leaves out each product that the others make needless, the longest first, and cuts the rest
    /// down to what they alone cover where that is shorter to say.
    fn irredundant(&mut self, mut products: Vec<Vec<Worded>>) -> Result<Worded, Interrupted> {
        products.sort_by_key(|product| std::cmp::Reverse(self.length(product)));
        let mut beyond_later = vec![self.on.clone()];
        for product in products.iter().rev() {
            beyond_later.push(beyond_later[beyond_later.len() - 1].minus(&self.states(product)?)?);
        }
        let (mut kept, mut earlier) = (Vec::new(), Vec::<Set>::new());
        for (mut product, beyond) in products.into_iter().zip(beyond_later.iter().rev().skip(1)) {
            let own = beyond.and(&self.states(&product)?)?;
            let own = earlier.iter().try_fold(own, |own, covered| own.minus(covered))?;
            if own.is_empty() {
                continue;
            }
            for factor in &mut product {
                self.trim(factor, &own)?;
            }
            earlier.push(self.states(&product)?);
            kept.push(product.into_iter().map(|factor| factor.phrase).collect());
        }
        kept.reverse();
        Ok(Worded { phrase: self.phrases.factored(kept), states: self.on.arena().any(earlier)? })
    }

    fn trim(&mut self, factor: &mut Worded, own: &Set) -> Result<(), Interrupted> {
        let Form::Among(at, free) = self.phrases.form(factor.phrase).clone() else { return Ok(()) };
        let slot = &self.phrases.slots[at];
        if is_wide(slot) || free.count() == 1 {
            return Ok(());
        }
        let needed = self.numbers(own, at)?;
        let is_needed = |range: &&_| {
            !needed.intersection(&Numbers::from_iter([Clone::clone(*range)])).is_empty()
        };
        let ranges = free.ranges().iter().filter(is_needed).cloned().collect();
        // A name reads better than the denial of others, and a bound better than a value.
        let choices = match slot.values {
            Values::Range(..) => [ranges, free, needed],
            _ => [needed, ranges, free],
        };
        let shortest = choices.into_iter().min_by_key(|numbers| tests(slot, numbers));
        *factor = self.factor(at, shortest.unwrap_or_default())?;
        Ok(())
    }
}

//! Random operands, and the formulas in the library's own operations.

use biodivine_lib_bdd::{Bdd, BddVariable, BddVariableSet};
use omegasup_symbolic_ops::{Bit, Transition, Valuation};
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;

pub const BITS: u16 = 6;

pub struct Random {
    rng: ChaCha8Rng,
    pub variables: BddVariableSet,
}

pub fn cases() -> impl Iterator<Item = Random> {
    (0..200).map(|seed| Random {
        rng: ChaCha8Rng::seed_from_u64(seed),
        variables: BddVariableSet::new_anonymous(2 * BITS),
    })
}

pub fn current(bit: Bit) -> BddVariable {
    BddVariable::from_index(2 * bit.index())
}

pub fn next(bit: Bit) -> BddVariable {
    BddVariable::from_index(2 * bit.index() + 1)
}

pub fn all_states() -> impl Iterator<Item = Valuation> {
    (0..1 << BITS).map(|code: u32| {
        let mut state = Valuation::zeros(BITS.into());
        (0..BITS).for_each(|bit| state.set(Bit(bit), code >> (BITS - 1 - bit) & 1 == 1));
        state
    })
}

impl Random {
    pub fn bits(&mut self) -> Vec<Bit> {
        (0..BITS).map(Bit).filter(|_| self.rng.gen_bool(0.3)).collect()
    }

    pub fn set(&mut self) -> Bdd {
        self.formula(&(0..BITS).map(Bit).map(current).collect::<Vec<_>>(), 3)
    }

    pub fn transition(&mut self) -> Transition {
        let written = self.bits();
        let read = self.bits().into_iter().chain(written.clone()).map(current);
        let support: Vec<_> = read.chain(written.iter().copied().map(next)).collect();
        let pairs = self.formula(&support, 2).and(&self.formula(&support, 2));
        Transition::new(pairs, written).unwrap()
    }

    fn formula(&mut self, support: &[BddVariable], depth: u32) -> Bdd {
        if support.is_empty() {
            return self.variables.mk_true();
        }
        if depth == 0 {
            let variable = support[self.rng.gen_range(0..support.len())];
            return self.variables.mk_literal(variable, self.rng.r#gen());
        }
        let (left, right) = (self.formula(support, depth - 1), self.formula(support, depth - 1));
        [Bdd::and, Bdd::or, Bdd::xor][self.rng.gen_range(0..3)](&left, &right)
    }

    /// Swaps the current and next values of `bits` in a set that has only one of the two.
    pub fn rename(&self, set: &Bdd, bits: &[Bit], from: fn(Bit) -> BddVariable) -> Bdd {
        bits.iter().fold(set.clone(), |set, &bit| {
            let equal = self.variables.mk_var(current(bit)).iff(&self.variables.mk_var(next(bit)));
            set.and(&equal).var_exists(from(bit))
        })
    }

    pub fn image(&self, states: &Bdd, events: &[Transition]) -> Bdd {
        events.iter().fold(self.variables.mk_false(), |image, event| {
            let old: Vec<_> = event.written().iter().copied().map(current).collect();
            image.or(&self.rename(&states.and(event.bdd()).exists(&old), event.written(), next))
        })
    }

    pub fn preimage(&self, states: &Bdd, events: &[Transition]) -> Bdd {
        events.iter().fold(self.variables.mk_false(), |preimage, event| {
            let new: Vec<_> = event.written().iter().copied().map(next).collect();
            preimage
                .or(&self.rename(states, event.written(), current).and(event.bdd()).exists(&new))
        })
    }
}

pub fn least_fixpoint(mut states: Bdd, step: impl Fn(&Bdd) -> Bdd) -> Bdd {
    loop {
        let grown = states.or(&step(&states));
        if grown == states {
            return states;
        }
        states = grown;
    }
}

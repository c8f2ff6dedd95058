//! Inequalities such as `a + b < 5` and `x < y`, which no few products can say.

use omegasup_encoding::Values;
use omegasup_symbolic_ops::{Arena, Bit, Branch, Interrupted, Set};
use rustc_hash::FxHashMap;

use super::phrase::Form;
use super::{Effort, Phrase, Phrases, Worded, deeper};

/// What a partial sum costs beside the kernels' steps.
const STEPS_PER_SUM: u64 = 32;

/// The integer that a phrase bounds on one side, and whether that is from above.
pub(super) fn bounded_term(phrases: &Phrases, phrase: Phrase) -> Option<(usize, bool)> {
    let Form::Among(at, numbers) = phrases.form(phrase) else { return None };
    let (values, [range]) = (&phrases.slots[*at].values, numbers.ranges()) else { return None };
    let is_bound = *range.start() == 0 || *range.end() == values.last();
    (is_bound && matches!(values, Values::Range(..))).then_some((*at, *range.start() == 0))
}

/// That the sum of `terms` is less than in any of `threats`; `None` if the sum could leave the 32
/// bits that other tools compute with.
pub(super) fn below_all(
    phrases: &mut Phrases,
    terms: Vec<(usize, bool)>,
    threats: &Set,
    effort: &Effort,
) -> Result<Option<Worded>, Interrupted> {
    let magnitude = |&(at, _): &(usize, bool)| match phrases.slots[at].values {
        Values::Range(low, high) => u128::from(low.unsigned_abs().max(high.unsigned_abs())),
        _ => 0,
    };
    if terms.iter().map(magnitude).sum::<u128>() >= 1 << 30 || threats.is_empty() {
        return Ok(None);
    }
    let mut weights = Vec::new();
    for &(at, added) in &terms {
        let bits = phrases.slots[at].bits.iter().rev().enumerate();
        weights
            .extend(bits.map(|(place, &bit)| (bit, if added { 1 << place } else { -1 << place })));
    }
    weights.sort_unstable();
    let excess = least_excess(threats, &weights.iter().copied().collect());
    let states = Excess { arena: threats.arena(), effort, known: FxHashMap::default() }
        .below(&weights, excess)?;
    let least: i64 = weights.iter().map(|&(_, weight)| weight.min(0)).sum();
    Ok(Some(Worded { phrase: phrases.add(Form::Below(terms, least + excess)), states }))
}

/// How much a bit's value adds to the least sum that any bits have.
fn excess(weight: i64, value: bool) -> i64 {
    if value == (weight > 0) { weight.abs() } else { 0 }
}

/// The least excess of a state in a set: its shortest path.
fn least_excess(states: &Set, weights: &FxHashMap<Bit, i64>) -> i64 {
    let (forest, mut least) = (states.arena().forest(std::slice::from_ref(states)), Vec::new());
    let from = |least: &[i64], branch| match branch {
        Branch::Constant(holds) => {
            if holds {
                0
            } else {
                i64::MAX
            }
        }
        Branch::Decision(at) => least[at],
    };
    for decision in forest.decisions() {
        let weight = weights.get(&decision.bit).copied().unwrap_or(0);
        let [low, high] = [false, true].map(|value| {
            from(&least, decision.branches[usize::from(value)])
                .saturating_add(excess(weight, value))
        });
        least.push(low.min(high));
    }
    from(&least, forest.roots()[0])
}

struct Excess<'a> {
    arena: &'a Arena,
    effort: &'a Effort,
    known: FxHashMap<(usize, i64), Set>,
}

impl Excess<'_> {
    /// The states whose excess in the ascending bits is less than `bound`.
    fn below(&mut self, weights: &[(Bit, i64)], bound: i64) -> Result<Set, Interrupted> {
        let most: i64 = weights.iter().map(|(_, weight)| weight.abs()).sum();
        let Some((&(bit, weight), rest)) =
            weights.split_first().filter(|_| 0 < bound && bound <= most)
        else {
            return Ok(self.arena.constant(bound > 0));
        };
        if let Some(known) = self.known.get(&(weights.len(), bound)) {
            return Ok(known.clone());
        }
        self.effort.spend(STEPS_PER_SUM)?;
        let low = deeper(|| self.below(rest, bound - excess(weight, false)))?;
        let high = deeper(|| self.below(rest, bound - excess(weight, true)))?;
        let states = self.arena.current(bit)?.select(&high, &low)?;
        self.known.insert((weights.len(), bound), states.clone());
        Ok(states)
    }
}

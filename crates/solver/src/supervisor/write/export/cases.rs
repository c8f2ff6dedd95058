//! A condition that depends on the supervisor's memory, as a few formulas that each serve some
//! situations.
//!
//! A rule that is lifted while the goal is met, or on the minimal behaviour, is usually shorter if it
//! says so by such an **excuse** than if it describes those states again.

use omegasup_symbolic_ops::{Interrupted, Set};

use super::situations::{Reading, Situations};
use super::workshop::Workshop;
use crate::supervisor::write::wording::{Demand, Numbers, Phrase, Worded};

/// A formula that needs no excuse may be this much longer than one that does.
const LENGTH_OF_AN_EXCUSE: u64 = 24;
/// How many of an event's formulas are tried before another is sought.
const MOST_REUSED: usize = 12;

pub(super) struct Cases<'c, 'a> {
    pub shop: &'c mut Workshop<'a>,
    pub situations: &'c mut Situations,
    /// The condition, in the program's terms.
    pub phrase: Phrase,
    pub following: Phrase,
    /// The states in which the condition is asked.
    pub care: &'c Set,
    pub preferred: Option<&'c [usize]>,
}

/// The situations that one formula serves, by their positions.
pub(super) struct Group {
    pub situations: Vec<usize>,
    pub worded: Worded,
}

impl Cases<'_, '_> {
    /// The condition in few words; `None` if it restricts even a patient supervisor.
    pub fn guard(&mut self) -> Result<Option<Phrase>, Interrupted> {
        let demands = self.demands(Phrase::TRUE)?;
        if demands.iter().all(|(_, demand)| demand.off.is_empty()) {
            return Ok(Some(Phrase::TRUE));
        }
        if !self.holds_while_patient()? {
            return Ok(None);
        }
        let has_memory = self.situations.slot.is_some();
        let strict = match united(demands.iter().map(|(_, demand)| demand))?.filter(|_| has_memory)
        {
            Some(demand) => self.shop.shortest(&demand, self.preferred)?.phrase,
            None => self.by_situation(demands)?,
        };
        Ok(Some(self.shop.program.phrases.any([self.shop.program.patient, strict])))
    }

    /// What the condition comes to in each situation, where `given` holds.
    pub fn demands(&mut self, given: Phrase) -> Result<Vec<(usize, Demand)>, Interrupted> {
        let mut demands = Vec::new();
        for (at, situation) in self.situations.each.iter_mut().enumerate() {
            let asked = self
                .care
                .and(&situation.states)?
                .and(&situation.reading.states(self.shop, given)?)?;
            if !asked.is_empty() {
                demands.push((
                    at,
                    Demand::new(&situation.reading.states(self.shop, self.phrase)?, &asked)?,
                ));
            }
        }
        Ok(demands)
    }

    /// Formulas for the demands that exclude anything. Situations in which the rule is the same get
    /// one together, which is then more likely to be the rule than an accident of what is reachable.
    pub fn groups(&mut self, demands: &[(usize, Demand)]) -> Result<Vec<Group>, Interrupted> {
        let mut alike: Vec<(Set, Vec<&(usize, Demand)>)> = Vec::new();
        for case in demands.iter().filter(|(_, demand)| !demand.off.is_empty()) {
            let rule = self.situations.each[case.0].waiting.states(self.shop, self.phrase)?;
            match alike.iter_mut().find(|(same, _)| *same == rule) {
                Some((_, cases)) => cases.push(case),
                None => alike.push((rule, vec![case])),
            }
        }
        alike.sort_by_key(|(_, cases)| std::cmp::Reverse(cases.len()));
        let mut groups = Vec::new();
        for (_, cases) in alike {
            let situations = Vec::from_iter(cases.iter().map(|(at, _)| *at));
            match united(cases.iter().map(|(_, demand)| demand))? {
                Some(demand) => self.add(&mut groups, situations, &demand)?,
                None => cases
                    .iter()
                    .try_for_each(|(at, demand)| self.add(&mut groups, vec![*at], demand))?,
            }
        }
        groups.iter_mut().for_each(|group| group.situations.sort_unstable());
        groups.sort_by_key(|group| group.situations[0]);
        Ok(groups)
    }

    fn add(
        &mut self,
        groups: &mut Vec<Group>,
        situations: Vec<usize>,
        demand: &Demand,
    ) -> Result<(), Interrupted> {
        for group in groups.iter_mut().take(MOST_REUSED) {
            if demand.is_met_by(&group.worded.states)? {
                group.situations.extend(situations);
                return Ok(());
            }
        }
        groups.push(Group { situations, worded: self.shop.shortest(demand, self.preferred)? });
        Ok(())
    }

    fn holds_while_patient(&self) -> Result<bool, Interrupted> {
        let program = &self.shop.program;
        for situation in self.situations.each.iter().filter(|_| program.waited.is_some()) {
            let mut patient = Reading::new(program, self.situations.slot, situation.value, true);
            let holds = patient.states(self.shop, self.phrase)?;
            if !holds.is_full() && !self.care.and(&situation.states)?.is_subset(&holds)? {
                return Ok(false);
            }
        }
        Ok(true)
    }

    fn states(&mut self, situation: usize, phrase: Phrase) -> Result<Set, Interrupted> {
        self.situations.each[situation].reading.states(self.shop, phrase)
    }

    /// The excuses that never excuse too much.
    fn excuses(&mut self, demands: &[(usize, Demand)]) -> Result<Vec<Phrase>, Interrupted> {
        let met = self.shop.program.heading.is_none().then_some(self.shop.program.met);
        let mut excuses = Vec::new();
        'next: for excuse in met.into_iter().chain([self.following]) {
            for (at, demand) in demands {
                if self.states(*at, excuse)?.meets(&demand.off)? {
                    continue 'next;
                }
            }
            excuses.push(excuse);
        }
        Ok(excuses)
    }

    fn by_situation(&mut self, mut demands: Vec<(usize, Demand)>) -> Result<Phrase, Interrupted> {
        demands.retain(|(_, demand)| !demand.off.is_empty());
        let (excuses, mut unexcused) = (self.excuses(&demands)?, demands.clone());
        for (at, demand) in &mut unexcused {
            for &excuse in &excuses {
                demand.on = demand.on.minus(&self.states(*at, excuse)?)?;
            }
        }
        let (mut rules, mut needed) = ([Vec::new(), Vec::new()], vec![false; excuses.len()]);
        for Group { situations, mut worded } in self.groups(&unexcused)? {
            let own = Vec::from_iter(demands.iter().filter(|(at, _)| situations.contains(at)));
            if let Some(whole) = united(own.iter().map(|(_, demand)| demand))?
                && !whole.is_met_by(&worded.states)?
            {
                let (whole, phrases) =
                    (self.shop.shortest(&whole, self.preferred)?, &self.shop.program.phrases);
                if phrases.length(whole.phrase)
                    <= phrases.length(worded.phrase).saturating_add(LENGTH_OF_AN_EXCUSE)
                {
                    worded = whole;
                }
            }
            let mut is_excused = false;
            for (at, demand) in own {
                let missed = demand.on.minus(&worded.states)?;
                is_excused |= !missed.is_empty();
                for (&excuse, needed) in excuses.iter().zip(&mut needed) {
                    *needed |= self.states(*at, excuse)?.meets(&missed)?;
                }
            }
            let (phrases, values) =
                (&mut self.shop.program.phrases, situations.into_iter().map(|at| at as u64));
            let applies = self
                .situations
                .slot
                .map_or(Phrase::TRUE, |slot| phrases.among(slot, Numbers::from_iter(values)));
            let parts = [phrases.not(applies), worded.phrase];
            rules[usize::from(is_excused)].push(phrases.any(parts));
        }
        let phrases = &mut self.shop.program.phrases;
        let [plain, excused] = rules.map(|rules| phrases.all(rules));
        let excuses =
            excuses.into_iter().zip(needed).filter_map(|(excuse, needed)| needed.then_some(excuse));
        let excused = phrases.any(excuses.chain([excused]));
        Ok(phrases.all([plain, excused]))
    }
}

/// One demand for all, if no state is on in one and off in another.
fn united<'d>(
    mut demands: impl Iterator<Item = &'d Demand>,
) -> Result<Option<Demand>, Interrupted> {
    let Some(Demand { mut on, mut off }) = demands.next().cloned() else { return Ok(None) };
    for demand in demands {
        if demand.on.meets(&off)? || demand.off.meets(&on)? {
            return Ok(None);
        }
        (on, off) = (on.or(&demand.on)?, off.or(&demand.off)?);
    }
    Ok(Some(Demand { on, off }))
}

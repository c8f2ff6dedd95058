//! A program's guards in few words: only what the plant and the requirements do not say already,
//! and only for the states that the closed loop can reach.

use omegasup_symbolic_ops::{Interrupted, Set};

use super::cases::Cases;
use super::local::Owners;
use super::plant::Plant;
use super::situations::Situations;
use super::workshop::Workshop;
use crate::supervisor::rule::Clause;
use crate::supervisor::write::program::Assignment;
use crate::supervisor::write::wording::{Demand, Phrase};

/// A guard whose words for all situations are longer follows the rule's own sets, which it shares.
const LONGEST_BY_SITUATION: u64 = 30_000;

pub(super) struct Shortener<'s, 'a> {
    pub shop: &'s mut Workshop<'a>,
    pub situations: Situations,
    /// The run is on a prefix of the minimal behaviour.
    pub following: Phrase,
}

impl<'s, 'a> Shortener<'s, 'a> {
    pub fn new(shop: &'s mut Workshop<'a>, plant: &Plant) -> Result<Self, Interrupted> {
        let mut restricts = false;
        for (at, step) in
            shop.program.steps.iter().enumerate().filter(|(_, it)| !it.clauses.is_empty())
        {
            let asked = plant.enabled[shop.events[at]].and(&shop.winning)?;
            restricts = restricts
                || step.clauses[1..].iter().any(|&(_, clause)| clause != Phrase::TRUE)
                || shop.stays(at, &asked)? != asked;
        }
        let situations = Situations::new(shop, restricts)?;
        let following = shop.program.leaf(shop.arena.import(&shop.supervisor.following)?);
        Ok(Self { shop, situations, following })
    }

    /// Rewrites the program. With `owners`, each guard prefers what its owner reads already.
    pub fn shorten(mut self, plant: &Plant, mut owners: Option<Owners>) -> Result<(), Interrupted> {
        let steps = &self.shop.program.steps;
        let controllable =
            Vec::from_iter((0..steps.len()).filter(|&at| !steps[at].clauses.is_empty()));
        let mut guards = vec![[Phrase::TRUE; 2]; steps.len()];
        // Staying in the solution comes first, so that the goals cannot use up the effort.
        for part in [0, 1] {
            for (done, &at) in controllable.iter().enumerate() {
                let preferred = owners.as_mut().and_then(|it| it.reads.get_mut(&it.of[at]?));
                let asked = plant.enabled[self.shop.events[at]].and(&self.situations.reachable)?;
                let (stays, liked) =
                    (self.shop.stays(at, &asked)?, preferred.as_deref().map(Vec::as_slice));
                guards[at][part] = match part {
                    0 => self.first_clause(&stays, &asked, liked, controllable.len() - done)?,
                    _ => self.further_clauses(at, &stays, liked, controllable.len() - done)?,
                };
                preferred
                    .into_iter()
                    .for_each(|it| it.extend(self.shop.program.reads(&[guards[at][part]])));
            }
        }
        for at in controllable {
            let clauses = [Some(Clause::Winning), None].into_iter().zip(guards[at]);
            self.shop.program.steps[at].clauses =
                clauses.filter(|_| guards[at] != [Phrase::TRUE; 2]).collect();
        }
        self.forget_needless_memory();
        self.shorten_memory(plant)
    }

    fn first_clause(
        &mut self,
        stays: &Set,
        asked: &Set,
        preferred: Option<&[usize]>,
        events_left: usize,
    ) -> Result<Phrase, Interrupted> {
        if stays == asked {
            return Ok(Phrase::TRUE);
        }
        match self.shop.within_share(events_left, |shop| {
            shop.shortest(&Demand::new(stays, asked)?, preferred)
        })? {
            Some(worded) => Ok(worded.phrase),
            None => Ok(self.shop.program.leaf(stays.simplify(asked)?)),
        }
    }

    /// All but the first clause of an event, in few words if the effort allows.
    fn further_clauses(
        &mut self,
        event: usize,
        stays: &Set,
        preferred: Option<&[usize]>,
        events_left: usize,
    ) -> Result<Phrase, Interrupted> {
        let program = &mut self.shop.program;
        let plain =
            program.phrases.all(program.steps[event].clauses[1..].iter().map(|&(_, it)| it));
        if plain == Phrase::TRUE {
            return Ok(plain);
        }
        let (situations, following) = (&mut self.situations, self.following);
        let short = self.shop.within_share(events_left, |shop| {
            Cases { shop, situations, phrase: plain, following, care: stays, preferred }.guard()
        })?;
        let phrases = &self.shop.program.phrases;
        Ok(short
            .flatten()
            .filter(|&it| phrases.length(it) <= LONGEST_BY_SITUATION)
            .unwrap_or(plain))
    }

    /// Drops each part of the memory on which no guard depends.
    fn forget_needless_memory(&mut self) {
        let program = &mut self.shop.program;
        let mut roots =
            Vec::from_iter(program.steps.iter().flat_map(|step| &step.clauses).map(|&(_, it)| it));
        let mut read = program.reads(&roots);
        loop {
            let updates =
                program.steps.iter().flat_map(|step| &step.updates).chain(&program.heading);
            roots.extend(updates.filter(|it| read.contains(&it.slot)).flat_map(Assignment::tests));
            roots.sort_unstable();
            roots.dedup();
            let more = program.reads(&roots);
            if more == std::mem::replace(&mut read, more.clone()) {
                break;
            }
        }
        let is_read = |assignment: &Assignment| read.contains(&assignment.slot);
        program.steps.iter_mut().for_each(|step| step.updates.retain(is_read));
        program.start.retain(is_read);
        program.heading.take_if(|heading| !is_read(heading));
    }

    /// Finds words for the goals, the trackers' moves and the start.
    fn shorten_memory(&mut self, plant: &Plant) -> Result<(), Interrupted> {
        let (shop, reachable) = (&mut *self.shop, &self.situations.reachable);
        let is_tracker =
            |shop: &Workshop<'_>, it: &Assignment| it.slot < shop.supervisor.layout.slots().len();
        let mut shared = Vec::from_iter(shop.program.heading.iter().flat_map(Assignment::tests));
        for at in 0..shop.program.steps.len() {
            for update in shop.program.steps[at].updates.clone() {
                if is_tracker(shop, &update) {
                    let occurs = shop.relation_of(shop.events[at])?.sources()?.and(reachable)?;
                    shorten_sets(shop, update.tests(), &occurs)?;
                } else {
                    shared.extend(update.tests());
                }
            }
        }
        let guards = shop.program.steps.iter().flat_map(|step| &step.clauses).map(|&(_, it)| it);
        let used = shop.program.phrases.within(guards);
        shared
            .extend([self.following, shop.program.met].into_iter().filter(|it| used.contains(it)));
        shorten_sets(shop, shared, reachable)?;

        let trackers = shop.supervisor.layout.tracker_bits();
        let of_plant = shop.arena.import(&shop.supervisor.initial)?.forget(&trackers)?;
        let starts = of_plant.and(&shop.winning.forget(&trackers)?)?;
        let demand = Demand::new(&starts, plant.initial.as_ref().unwrap_or(&of_plant))?;
        shop.program.initial = shop.shortest(&demand, None)?.phrase;
        shorten_sets(
            shop,
            Vec::from_iter(shop.program.start.iter().flat_map(Assignment::tests)),
            &starts,
        )
    }
}

/// Finds words for the sets in some formulas, which matter in `care` alone.
fn shorten_sets(
    shop: &mut Workshop<'_>,
    formulas: impl IntoIterator<Item = Phrase>,
    care: &Set,
) -> Result<(), Interrupted> {
    for set in shop.program.sets_within(formulas) {
        if shop.steps_left > 0 && !shop.program.words.contains_key(&set) {
            let states = &shop.program.sets[set];
            let (read, trackers) = (states.support(), shop.supervisor.layout.tracker_slots());
            let unread = trackers.filter(|slot| !slot.bits.iter().any(|bit| read.contains(bit)));
            let unread = Vec::from_iter(unread.flat_map(|slot| slot.bits.iter().copied()));
            // The words must not bring back memory that has been dropped.
            let demand = Demand::new(states, &care.and(&shop.winning)?.forget(&unread)?)?;
            let phrase = shop.shortest(&demand, None)?.phrase;
            shop.program.words.insert(set, phrase);
        }
    }
    Ok(())
}

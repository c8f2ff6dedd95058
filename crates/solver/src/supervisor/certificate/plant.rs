//! The transitions that a controller follows its plant by, held against the problem's own.

use omegasup_encoding::EncodedEvent;
use omegasup_symbolic_ops::{Bit, Interrupted, Set, Transition};

use super::checker::Checker;
use crate::supervisor::Event;
use crate::verify::paths::Path;
use crate::verify::{Counterexample, Fault};

pub(super) enum Comparison {
    Same,
    /// The plant is the same, and something else lets it do more or less.
    OtherSpecifications,
    OtherPlant(Counterexample),
}

impl Checker<'_> {
    pub fn compare_events(&self, controllable: bool) -> Result<Comparison, Interrupted> {
        let (model, encoding, arena) =
            (self.problem.model, self.problem.encoding, &self.problem.arena);
        let nowhere = arena.constant(false);
        let mut same = encoding.layout.bits() == self.supervisor.layout.bits();
        // If the plant can leave the winning states, a controller has to follow it there too.
        let visited = if controllable { self.winning.clone() } else { arena.constant(true) };
        let existing = encoding.existing.iter().map(|it| arena.import(it));
        let existing = arena.all(existing.collect::<Result<Vec<_>, _>>()?)?;
        let mut differing = Vec::new();
        for (event, own) in model.events.iter().zip(encoding.events.iter()) {
            let states = match self.supervisor.event(&event.name) {
                Some(stored) if stored.controllable != event.controllable => {
                    visited.and(&existing)?
                }
                Some(stored) if is_identical(stored, own) => nowhere.clone(),
                Some(stored) => {
                    same &= self.has_same_steps(stored, own, &visited)?;
                    self.misread(stored, own, &existing)?.and(&visited)?
                }
                None => arena.import(&own.possible)?.and(&existing)?.and(&visited)?,
            };
            differing.extend((!states.is_empty()).then_some((&event.name, states)));
        }
        let Some((event, states)) = differing.into_iter().min_by_key(|(name, _)| *name) else {
            return Ok(if same { Comparison::Same } else { Comparison::OtherSpecifications });
        };
        let (moves, start) = (&self.problem.moves, self.problem.initial.and(&self.winning)?);
        let path = moves.path(&start, &states, &visited)?.or_else(|| states.pick().map(Path::at));
        let fault = Fault::OtherPlant { event: event.clone() };
        Ok(path.map_or(Comparison::OtherSpecifications, |path| {
            Comparison::OtherPlant(self.problem.counterexample(fault, &path))
        }))
    }

    fn has_same_steps(
        &self,
        stored: &Event,
        own: &EncodedEvent,
        visited: &Set,
    ) -> Result<bool, Interrupted> {
        let agree = |stored: &Transition, own: &Transition| {
            let [stored, own] =
                self.pairs([stored, own], &[stored.written(), own.written()].concat())?;
            Ok::<_, Interrupted>(!stored.xor(&own)?.meets(visited)?)
        };
        Ok(agree(&stored.transition, &own.transition)?
            && match (&stored.tracked, &own.tracked) {
                (Some(stored), Some(own)) => agree(stored, &own.allowed)?,
                _ => self.supervisor.following.is_false(),
            })
    }

    /// The states in which the supervisor is wrong about whether the plant can do an event, or about
    /// where that leads. Parts of the state that it does not know are left aside.
    fn misread(
        &self,
        stored: &Event,
        own: &EncodedEvent,
        existing: &Set,
    ) -> Result<Set, Interrupted> {
        let (arena, layout) = (&self.problem.arena, &self.supervisor.layout);
        let further = Vec::from_iter((layout.bits()..arena.bits()).map(|bit| Bit(bit as u16)));
        let possible = arena.import(&own.possible)?.and(existing)?.forget(&further)?;
        let mut wrong = arena.import(&stored.possible)?.xor(&possible)?;
        let following = arena.import(&self.supervisor.following)?;
        let tracked = stored.tracked.iter().map(|tracked| (tracked, following.clone()));
        let unknown = [&layout.tracker_bits()[..], &further].concat();
        for (transition, used) in tracked.chain([(&stored.transition, arena.constant(true))]) {
            let bits = [transition.written(), own.transition.written()].concat();
            let [believed, real] = self.pairs([transition, &own.transition], &bits)?;
            let [believed, real] = [believed.forget_next(&unknown)?, real.forget_next(&unknown)?];
            let offered = believed.forget_next(&bits)?;
            wrong = wrong.or(&offered.and(&used)?.minus(&possible)?)?;
            // A specification may refuse the step, and it disables a command that it has no step for.
            let real = real.and(existing)?.forget(&further)?;
            let mut asked = real.forget_next(&bits)?.and(&used)?;
            if stored.controllable {
                asked = asked.and(&offered)?;
            }
            wrong = wrong.or(&real.xor(&believed)?.forget_next(&bits)?.and(&asked)?)?;
        }
        wrong.and(existing)
    }

    /// Two relations over the next values of the same `bits`.
    fn pairs(&self, transitions: [&Transition; 2], bits: &[Bit]) -> Result<[Set; 2], Interrupted> {
        let arena = &self.problem.arena;
        let [first, second] = transitions.map(|transition| {
            let mut kept = bits.iter().filter(|bit| !transition.written().contains(bit));
            kept.try_fold(arena.import(transition.bdd())?, |pairs, &bit| {
                pairs.minus(&arena.current(bit)?.xor(&arena.next(bit)?)?)
            })
        });
        Ok([first?, second?])
    }
}

fn is_identical(stored: &Event, own: &EncodedEvent) -> bool {
    let tracked = own.tracked.as_ref().map(|tracked| &tracked.allowed);
    (&stored.transition, &stored.possible, stored.tracked.as_ref())
        == (&own.transition, &own.possible, tracked)
}

//! The rule for each event, as formulas over sets of states.

use std::cell::RefCell;
use std::collections::BTreeSet;

use omegasup_symbolic_ops::{Arena, Bdd, Bit, Direction, Interrupted, Relation, Set};
use rustc_hash::FxHashMap;

use super::formula::Formula;
use super::{Clause, Logic};
use crate::supervisor::{Event, Supervisor};

/// Sets that are small because they say nothing about states that cannot occur.
pub(crate) struct Guards<'a> {
    supervisor: &'a Supervisor,
    arena: &'a Arena,
    winning: Set,
    /// Whether sets stay as they are all the same.
    exact: bool,
    /// The supervisor's sets, by their address.
    imported: RefCell<FxHashMap<*const Bdd, Set>>,
    supports: RefCell<FxHashMap<*const Bdd, BTreeSet<Bit>>>,
}

/// All transitions of one event at once. They are told apart by their sources, so an event that
/// the rule asks about has one successor.
struct EventTransitions<'g, 'a> {
    guards: &'g Guards<'a>,
    event: usize,
    relation: Relation,
}

type Truth = Result<Formula<Set>, Interrupted>;

impl<'a> Guards<'a> {
    pub fn new(
        supervisor: &'a Supervisor,
        arena: &'a Arena,
        exact: bool,
    ) -> Result<Self, Interrupted> {
        Ok(Self {
            supervisor,
            arena,
            winning: arena.import(&supervisor.winning)?,
            exact,
            imported: RefCell::default(),
            supports: RefCell::default(),
        })
    }

    /// A set that matters in the winning states alone.
    pub fn among_winning(&self, states: &Bdd) -> Result<Set, Interrupted> {
        self.smaller(&self.arena.import(states)?, &self.winning)
    }

    /// For each value of the tracker at a position: where an event moves it there.
    pub fn tracker_moves(&self, event: &Event, tracker: usize) -> Result<Vec<Set>, Interrupted> {
        let slot = self.supervisor.layout.tracker_slots().nth(tracker);
        let (Some(slot), Some(tracked)) = (slot, &event.tracked) else { return Ok(Vec::new()) };
        let relation = self.arena.relation(tracked)?;
        let care = relation.sources()?.and(&self.winning)?;
        let moves = (0..slot.values.last()).map(|value| {
            relation
                .preimage(&self.arena.current_values(&slot.code(value))?, &care)?
                .simplify(&care)
        });
        moves.collect()
    }

    /// Where the controllable event at a position meets each clause. For a director
    /// [`Clause::Winning`] includes that the plant can do it.
    pub fn allowed(&self, event: usize) -> Result<Vec<(Clause, Formula<Set>)>, Interrupted> {
        let asked = match self.supervisor.director {
            true => self.winning.clone(),
            false => self.import(&self.supervisor.events[event].possible)?.and(&self.winning)?,
        };
        let steps = self.steps(event)?;
        let stays = steps.relation.preimage(&self.winning, &self.winning)?;
        let met = |clause| match clause {
            _ if self.exact => self.supervisor.meets(clause, &steps),
            Clause::Winning => stays.simplify(&asked).map(Formula::of),
            _ => self.within(self.supervisor.meets(clause, &steps)?, &stays),
        };
        Clause::ALL.into_iter().map(|clause| Ok((clause, met(clause)?))).collect()
    }

    /// A formula that matters in `care` alone.
    fn within(&self, formula: Formula<Set>, care: &Set) -> Truth {
        formula.map(&mut |states| self.smaller(&states, care).map(Formula::of))
    }

    fn smaller(&self, states: &Set, care: &Set) -> Result<Set, Interrupted> {
        if self.exact { Ok(states.clone()) } else { smaller(states, care) }
    }

    /// Where a phase whose goal is not met lasts beyond the event at a position.
    pub fn lasts(&self, event: usize) -> Truth {
        self.within(self.supervisor.lasts(&self.steps(event)?)?, &self.winning)
    }

    fn steps(&self, event: usize) -> Result<EventTransitions<'_, 'a>, Interrupted> {
        let relation = self.arena.relation(&self.supervisor.events[event].transition)?;
        Ok(EventTransitions { guards: self, event, relation })
    }

    fn import(&self, states: &'a Bdd) -> Result<Set, Interrupted> {
        if let Some(known) = self.imported.borrow().get(&std::ptr::from_ref(states)) {
            return Ok(known.clone());
        }
        let set = self.arena.import(states)?;
        self.imported.borrow_mut().insert(states, set.clone());
        Ok(set)
    }

    fn leading_into(&self, relation: &Relation, states: &'a Bdd) -> Truth {
        relation.preimage(&self.import(states)?, &self.arena.constant(true)).map(Formula::of)
    }
}

impl<'a> Logic<'a> for EventTransitions<'_, 'a> {
    type Truth = Truth;

    fn constant(&self, value: bool) -> Truth {
        Ok(Formula::Constant(value))
    }

    fn before(&self, states: &'a Bdd) -> Truth {
        self.guards.import(states).map(Formula::of)
    }

    fn after(&self, states: &'a Bdd) -> Truth {
        self.guards.leading_into(&self.relation, states)
    }

    fn goes(&self, direction: Direction) -> Truth {
        self.relation.going(direction)?.sources().map(Formula::of)
    }

    fn follows_on(&self) -> Truth {
        let Guards { supervisor, arena, .. } = self.guards;
        let Event { tracked, transition, .. } = &supervisor.events[self.event];
        let relation = arena.relation(tracked.as_ref().unwrap_or(transition))?;
        self.guards.leading_into(&relation, &supervisor.following)
    }

    fn patient(&self) -> Truth {
        let never = self.guards.supervisor.patience == 0;
        Ok(if never { Formula::Constant(false) } else { Formula::Patient })
    }

    fn by_event(&self, case: impl Fn(usize) -> Truth) -> Truth {
        case(self.event)
    }

    fn by_heading(&self, case: impl Fn(usize) -> Truth) -> Truth {
        let mut cases: Vec<(Vec<usize>, Formula<Set>)> = Vec::new();
        for phases in self.guards.supervisor.phases.chunk_by(|a, b| a == b) {
            let formula = case(phases[0])?;
            match cases.iter_mut().find(|(_, same)| *same == formula) {
                Some((goals, _)) => goals.push(phases[0]),
                None => cases.push((vec![phases[0]], formula)),
            }
        }
        Ok(Formula::heading(cases))
    }

    fn is_unrelated(&self, states: &'a Bdd) -> bool {
        let Guards { supervisor, supports, exact, .. } = self.guards;
        let Ok(set) = self.guards.import(states) else { return false };
        let mut supports = supports.borrow_mut();
        let read = supports.entry(states).or_insert_with(|| BTreeSet::from_iter(set.support()));
        let written = supervisor.events[self.event].transition.written();
        !exact && !written.iter().any(|bit| read.contains(bit))
    }

    fn select(
        &self,
        test: Truth,
        then: impl FnOnce() -> Truth,
        otherwise: impl FnOnce() -> Truth,
    ) -> Truth {
        match test? {
            Formula::Constant(true) => then(),
            Formula::Constant(false) => otherwise(),
            test => test.select(then()?, otherwise()?),
        }
    }
}

/// `states`, simplified where that helps.
pub(crate) fn smaller(states: &Set, care: &Set) -> Result<Set, Interrupted> {
    let simplified = states.simplify(care)?;
    Ok(if simplified.size() <= states.size() { simplified } else { states.clone() })
}

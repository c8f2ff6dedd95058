//! Transition relations inside an arena, singly and as systems.

use std::cell::OnceCell;
use std::rc::Rc;

use crate::arena::Root;
use crate::kernel::{FALSE, Kind, NodeId, Outcome, Store, TRUE};
use crate::listed::{Listed, Search};
use crate::{Arena, Bit, Interrupted, Set, Transition, Valuation};

/// Which way a step goes in the lexicographic order of [`Valuation`]s. Steps that all go one way
/// form no cycle.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Direction {
    /// To a lesser state.
    Down,
    /// To a greater state.
    Up,
}

impl Direction {
    /// The way from `source` to `target`; `None` if they are equal.
    pub fn of(source: &Valuation, target: &Valuation) -> Option<Self> {
        (source != target).then(|| if target < source { Self::Down } else { Self::Up })
    }

    /// What the first bit that changes was before the step.
    fn first_old_bit(self) -> NodeId {
        if self == Self::Down { TRUE } else { FALSE }
    }

    /// The other direction.
    pub fn reversed(self) -> Self {
        match self {
            Self::Down => Self::Up,
            Self::Up => Self::Down,
        }
    }
}

/// The transitions of one event in an [`Arena`].
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Relation(Root);

/// The transitions of several events, arranged for saturation.
#[derive(Clone, Debug)]
pub struct System {
    forward: Root,
    backward: OnceCell<Root>,
    listed: Rc<Listed>,
}

impl Arena {
    /// Copies a transition relation into the arena.
    pub fn relation(&self, transition: &Transition) -> Result<Relation, Interrupted> {
        let kernel = |store: &mut Store| {
            let pairs = store.import(transition.bdd())?;
            compile(store, pairs, transition.written())
        };
        self.build_as(Kind::Relation, kernel).map(Relation)
    }

    /// The system of all the transitions of `relations`.
    pub fn system<'a>(
        &self,
        relations: impl IntoIterator<Item = &'a Relation>,
    ) -> Result<System, Interrupted> {
        let roots: Vec<_> = relations.into_iter().map(|relation| &relation.0).collect();
        let kernel =
            |store: &mut Store| store.system(roots.iter().map(|root| root.within(store)).collect());
        self.build_as(Kind::System, kernel).map(System::of)
    }
}

impl Set {
    /// The relation of these steps, in which the bits of `written` may change. They must not depend
    /// on the next value of another bit.
    pub fn into_relation(self, written: &[Bit]) -> Result<Relation, Interrupted> {
        let kernel = |store: &mut Store, pairs, []: [NodeId; 0]| compile(store, pairs, written);
        self.0.apply_as(Kind::Relation, [], kernel).map(Relation)
    }
}

fn compile(store: &mut Store, pairs: NodeId, written: &[Bit]) -> Outcome {
    let written = store.cube(store.order.levels_of(written).into_iter())?;
    store.compile(pairs, written)
}

impl Relation {
    /// Whether it has no transition.
    pub fn is_empty(&self) -> bool {
        self.0.id() == FALSE
    }

    /// The states of `within` that it leads to from `states`.
    pub fn image(&self, states: &Set, within: &Set) -> Result<Set, Interrupted> {
        run(Store::image, &self.0, states, within)
    }

    /// The states of `within` from which it leads into `states`.
    pub fn preimage(&self, states: &Set, within: &Set) -> Result<Set, Interrupted> {
        self.reversed()?.image(states, within)
    }

    /// The states that have a successor.
    pub fn sources(&self) -> Result<Set, Interrupted> {
        self.0.apply([], |store, relation, []| store.sources(relation)).map(Set)
    }

    /// The states that have two or more successors.
    pub fn branching_sources(&self) -> Result<Set, Interrupted> {
        self.0.apply([], |store, relation, []| store.branching_sources(relation)).map(Set)
    }

    /// The states that are their own successor.
    pub fn self_loops(&self) -> Result<Set, Interrupted> {
        self.0.apply([], |store, relation, []| store.self_loops(relation)).map(Set)
    }

    /// Every transition turned round.
    pub fn reversed(&self) -> Result<Self, Interrupted> {
        self.derive([], |store, relation, []| store.reversed(relation))
    }

    /// The transitions of both.
    pub fn union(&self, other: &Self) -> Result<Self, Interrupted> {
        self.derive([&other.0], |store, left, [right]| store.union(left, right))
    }

    /// The transitions that start in `states`.
    pub fn starting_in(&self, states: &Set) -> Result<Self, Interrupted> {
        let kernel = |store: &mut Store, relation, [states]: [NodeId; 1]| {
            store.starting_in(relation, states)
        };
        self.derive([&states.0], kernel)
    }

    /// The transitions that end in `states`.
    pub fn ending_in(&self, states: &Set) -> Result<Self, Interrupted> {
        self.reversed()?.starting_in(states)?.reversed()
    }

    /// What its transitions do to all but `bits`, whatever those are before and after. The result
    /// leaves `bits` as they are.
    pub fn ignoring(&self, bits: &[Bit]) -> Result<Self, Interrupted> {
        self.derive([], |store, relation, []| {
            let cube = store.cube(store.order.levels_of(bits).into_iter())?;
            store.ignoring(relation, cube)
        })
    }

    /// The transitions that go one way.
    pub fn going(&self, direction: Direction) -> Result<Self, Interrupted> {
        let from = direction.first_old_bit();
        self.derive([], |store, relation, []| store.first_change_from(relation, from))
    }

    /// The bits that it reads or writes, in order.
    pub fn support(&self) -> Vec<Bit> {
        self.0.arena.store().support(self.0.id())
    }

    fn derive<const N: usize>(
        &self,
        others: [&Root; N],
        kernel: impl Fn(&mut Store, NodeId, [NodeId; N]) -> Outcome,
    ) -> Result<Self, Interrupted> {
        self.0.apply_as(Kind::Relation, others, kernel).map(Self)
    }
}

impl System {
    fn of(forward: Root) -> Self {
        Self { forward, backward: OnceCell::new(), listed: Rc::default() }
    }

    /// Whether it has no transition.
    pub fn is_empty(&self) -> bool {
        self.forward.id() == FALSE
    }

    /// The states of `within` that one step leads to from `states`.
    pub fn image(&self, states: &Set, within: &Set) -> Result<Set, Interrupted> {
        self.search(Search { backward: false, saturates: false }, states, within)
    }

    /// The states of `within` from which one step leads into `states`.
    pub fn preimage(&self, states: &Set, within: &Set) -> Result<Set, Interrupted> {
        self.search(Search { backward: true, saturates: false }, states, within)
    }

    /// μY. seed ∨ image(Y, within)
    pub fn saturate_forward(&self, seed: &Set, within: &Set) -> Result<Set, Interrupted> {
        self.search(Search { backward: false, saturates: true }, seed, within)
    }

    /// μY. seed ∨ preimage(Y, within)
    pub fn saturate_backward(&self, seed: &Set, within: &Set) -> Result<Set, Interrupted> {
        self.search(Search { backward: true, saturates: true }, seed, within)
    }

    fn search(&self, search: Search, states: &Set, within: &Set) -> Result<Set, Interrupted> {
        self.listed.search(&self.forward, search, [states, within], || {
            let system = if search.backward { self.backward()? } else { &self.forward };
            match search.saturates {
                true => saturate(system, states, within),
                false => run(Store::step, system, states, within),
            }
        })
    }

    /// The transitions that go one way.
    pub fn going(&self, direction: Direction) -> Result<Self, Interrupted> {
        let half =
            |store: &mut Store, whole| store.first_change_from(whole, direction.first_old_bit());
        self.map(half).map(Self::of)
    }

    fn map(&self, convert: impl Fn(&mut Store, NodeId) -> Outcome) -> Result<Root, Interrupted> {
        self.forward
            .apply_as(Kind::System, [], |store, system, []| store.map_system(system, &convert))
    }

    fn backward(&self) -> Result<&Root, Interrupted> {
        if let Some(backward) = self.backward.get() {
            return Ok(backward);
        }
        let reversed = self.map(Store::reversed)?;
        Ok(self.backward.get_or_init(|| reversed))
    }
}

/// A saturation that is cut short goes on from the states that it has found.
fn saturate(system: &Root, seed: &Set, within: &Set) -> Result<Set, Interrupted> {
    seed.0.assert_same_arena(&[system, &within.0]);
    let kernel = |store: &mut Store, found| {
        let seed = if found == FALSE { seed.0.within(store) } else { found };
        store.saturate(seed, system.within(store), within.0.within(store))
    };
    seed.arena().resume(Kind::Set, kernel).map(Set)
}

fn run(
    kernel: fn(&mut Store, NodeId, NodeId, NodeId) -> Outcome,
    transitions: &Root,
    states: &Set,
    within: &Set,
) -> Result<Set, Interrupted> {
    let call = |store: &mut Store, states, [transitions, within]: [NodeId; 2]| {
        kernel(store, states, transitions, within)
    };
    states.0.apply([transitions, &within.0], call).map(Set)
}

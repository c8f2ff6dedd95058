//! A GR(1) specification as BDDs: bits for its signals, and the conjuncts of each formula.

mod order;

use omegasup_model::reactive::{Formula, Player, Signal, Specification, When};
use omegasup_model::{Expr, Model, Predicate, Variable};
use omegasup_symbolic_ops::{Arena, Bit, Interrupted, Monitor, Set, Snapshot};
use rustc_hash::FxHashSet;

use crate::layout::StateVariable;
use crate::order::{blocks, fixed_bits};
use crate::terms::{Scope, Terms, Time};
use crate::{Error, Layout, divisors};

/// A specification in an arena, which goes on looking for a better order.
#[derive(Clone)]
#[non_exhaustive]
pub struct Encoding {
    /// The arena of the rules.
    pub arena: Arena,
    /// A slot for each signal, in the specification's order.
    pub layout: Layout,
    /// Who sets each slot.
    pub players: Vec<Player>,
    /// One for each formula, in their order.
    pub rules: Vec<Rule>,
    /// The rules that keep integers in their ranges, at first and after each step.
    pub ranges: Vec<Rule>,
}

/// A formula as sets of states or of steps. Outside the signals' ranges they are arbitrary.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Rule<S = Set> {
    /// Who has to make it hold.
    pub player: Player,
    /// When it has to hold.
    pub when: When,
    /// How reports quote it.
    pub name: String,
    /// It holds where all of these do. A liveness formula has exactly one.
    pub conjuncts: Vec<S>,
}

/// An [`Encoding`] outside its arena, for other threads.
pub struct Portable {
    layout: Layout,
    players: Vec<Player>,
    /// The rules and the ranges, with their conjuncts by position.
    rules: [Vec<Rule<usize>>; 2],
    sets: Snapshot,
}

impl<S> Rule<S> {
    fn map<T>(&self, convert: impl FnMut(&S) -> T) -> Rule<T> {
        let conjuncts = self.conjuncts.iter().map(convert).collect();
        Rule { player: self.player, when: self.when, name: self.name.clone(), conjuncts }
    }
}

impl Portable {
    /// The encoding in an arena that has the order of the first one, and keeps it.
    pub fn in_new_arena(&self, monitor: &Monitor) -> Result<Encoding, Interrupted> {
        let arena = Arena::with_order(self.sets.order(), monitor);
        let sets = arena.restore(&self.sets)?;
        let restored = |rule: &Rule<usize>| rule.map(|&set| sets[set].clone());
        let [rules, ranges] = self.rules.each_ref().map(|it| it.iter().map(restored).collect());
        let (layout, players) = (self.layout.clone(), self.players.clone());
        Ok(Encoding { arena, layout, players, rules, ranges })
    }
}

impl Encoding {
    /// Orders the signals, with those of `first` on top, and encodes a specification.
    pub fn new(
        specification: &Specification,
        first: &[String],
        monitor: &Monitor,
    ) -> Result<Self, Error> {
        let model = as_model(specification)?;
        let layout = ordered(specification, &model, first)?;
        let fixed_bits = fixed_bits(&model, &StateVariable::all(&model, false), &layout, first);
        let arena = Arena::new(layout.bits(), monitor);
        arena.allow_reordering(fixed_bits, &vec![1; layout.bits() - fixed_bits]);
        Self::encode(specification, &model, layout, arena)
    }

    /// The layout that [`new`](Self::new) starts with.
    pub fn layout(specification: &Specification, first: &[String]) -> Result<Layout, Error> {
        ordered(specification, &as_model(specification)?, first)
    }

    /// Encodes a specification in a given layout and arena; `None` unless the layout is one of its
    /// signals.
    pub fn within(
        specification: &Specification,
        layout: &Layout,
        arena: &Arena,
    ) -> Result<Option<Self>, Error> {
        let model = as_model(specification)?;
        let parts = StateVariable::all(&model, false);
        let own = Layout::new(&model, &parts, std::slice::from_ref(&parts))?;
        let [own, given] =
            [&own, layout].map(|layout| layout.slots().iter().map(|it| (&it.name, &it.values)));
        let fits = own.eq(given) && layout.bits() == arena.bits();
        fits.then(|| Self::encode(specification, &model, layout.clone(), arena.clone())).transpose()
    }

    /// A copy for other threads.
    pub fn portable(&self) -> Portable {
        let mut sets = Vec::new();
        let mut list = |set: &Set| {
            sets.push(set.clone());
            sets.len() - 1
        };
        let rules = [&self.rules, &self.ranges]
            .map(|rules| rules.iter().map(|rule| rule.map(&mut list)).collect());
        let (layout, players) = (self.layout.clone(), self.players.clone());
        Portable { layout, players, rules, sets: self.arena.snapshot(&sets) }
    }

    /// The bits that a player sets.
    pub fn bits_of(&self, player: Player) -> Vec<Bit> {
        let slots = self.layout.slots().iter().zip(&self.players);
        slots.filter(|(_, owner)| **owner == player).flat_map(|(it, _)| it.bits.clone()).collect()
    }

    /// The signals that have bits, by the place of their last one in the arena's order.
    pub fn order(&self) -> Vec<String> {
        let mut places = vec![0; self.layout.bits()];
        self.arena.order().iter().zip(0..).for_each(|(bit, place)| places[bit.index()] = place);
        let mut slots = Vec::from_iter(self.layout.state_slots());
        slots.sort_by_key(|slot| slot.bits.iter().map(|bit| places[bit.index()]).max());
        slots.into_iter().map(|slot| slot.name.clone()).collect()
    }

    fn encode(
        specification: &Specification,
        model: &Model,
        layout: Layout,
        arena: Arena,
    ) -> Result<Self, Error> {
        let parts = StateVariable::all(model, false);
        let terms = Terms::new(model, &arena, &parts, &layout);
        divisors::check(&terms, &parts)?;
        let (mut rules, mut ranges) = (Vec::new(), Vec::new());
        for formula @ &Formula { player, when, span, .. } in &specification.formulas {
            let encode = |expr| terms.set(expr, Scope::default()).map_err(|error| error.at(span));
            let conjuncts = conjuncts(specification, formula).into_iter().map(encode);
            let conjuncts = conjuncts.collect::<Result<_, _>>()?;
            rules.push(Rule { player, when, name: formula.to_string(), conjuncts });
        }
        for (id, Signal { name, player, .. }) in specification.signals.entries() {
            for (when, time) in [(When::Initially, Time::Now), (When::Always, Time::Next)] {
                let range = terms.in_domain(StateVariable::Variable(id), time)?;
                if !range.is_full() {
                    let name = format!("the range of {name}");
                    ranges.push(Rule { player: *player, when, name, conjuncts: vec![range] });
                }
            }
        }
        drop(terms);
        let players = specification.signals.iter().map(|signal| signal.player).collect();
        Ok(Self { arena, layout, players, rules, ranges })
    }
}

fn ordered(
    specification: &Specification,
    model: &Model,
    first: &[String],
) -> Result<Layout, Error> {
    let parts = StateVariable::all(model, false);
    Layout::count_bits(model, &parts)?;
    let all = specification.formulas.iter().flat_map(|formula| conjuncts(specification, formula));
    let names = [first, &order::names(specification, model, all)?].concat();
    Layout::new(model, &parts, &blocks(model, &parts, &names)?)
}

/// A model with the signals as its variables, and the formulas as its predicates.
fn as_model(specification: &Specification) -> Result<Model, Error> {
    specification.validate()?;
    let mut model = Model::default();
    model.variables =
        specification.signals.map(|it| Variable::starting_anywhere(&it.name, it.domain));
    model.definitions = specification.definitions.clone();
    for Formula { text, expr, span, .. } in &specification.formulas {
        let mut predicate = Predicate::new(text, expr.clone());
        predicate.span = *span;
        model.initial.push(predicate);
    }
    Ok(model)
}

/// The operands of a formula's outermost conjunctions. A liveness formula stays whole.
fn conjuncts<'a>(specification: &'a Specification, formula: &'a Formula) -> Vec<&'a Expr> {
    let (mut pending, mut found) = (vec![&formula.expr], Vec::new());
    let mut entered = FxHashSet::default();
    while let Some(expr) = pending.pop() {
        match expr {
            _ if formula.when == When::InfinitelyOften => found.push(expr),
            Expr::And(operands) => pending.extend(operands.iter().rev()),
            Expr::Definition(id) => {
                pending.extend(entered.insert(*id).then(|| &specification.definitions[*id].value));
            }
            _ => found.push(expr),
        }
    }
    found
}

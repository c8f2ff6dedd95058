//! Putting back every cut transition that closes no bad cycle.
//!
//! A bad cycle stays among the states whose goal waits. The transitions that the ranks allow there
//! form no cycle and leave no deadlock, so they stay. A depth-first search then keeps every other
//! transition unless those lead from its target back to the search's own path. What it keeps has
//! no cycle, and what it cuts would close one.

use omegasup_symbolic_ops::{Arena, Interrupted, Monitor, Set, Valuation};

use crate::Maximality;
use crate::supervisor::run::listing::{Listing, SupremalAutomaton, Unlisted};
use crate::supervisor::{Plan, Supervisor};

/// With more pairs of a state and a phase, only the reachable ones get their cuts.
const MOST_PAIRS: usize = 10 * Maximality::MOST_STATES;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Visit {
    Unseen,
    OnPath,
    /// Searched, or no part of a bad cycle. No kept transition leads from here to the path.
    Done,
}

struct Search<'a> {
    graph: &'a Listing<(u32, u32)>,
    /// For each step, whether the ranks cut it.
    optional: &'a [bool],
    cuts: Vec<bool>,
    visits: Vec<Visit>,
    /// For each state, one that it is known to reach by steps that stay.
    reaches: Vec<u32>,
    /// For each state, the last probe that passed it.
    probed: Vec<usize>,
}

impl Supervisor {
    /// Replaces the ranks by a maximal set of cuts, if the supremal automaton can be listed.
    pub(crate) fn maximise(&mut self, monitor: &Monitor) -> Result<Maximality, Interrupted> {
        let listed = SupremalAutomaton::list(self, Maximality::MOST_STATES, monitor)
            .and_then(|it| Ok((it.product.states.len(), self.in_every_phase(it, monitor)?)));
        let (states, automaton) = match listed {
            Ok(listed) => listed,
            Err(Unlisted::TooLarge) => return Ok(Maximality::TooLarge),
            Err(Unlisted::Interrupted(cause)) => return Err(cause),
        };
        let waits = |state| {
            let (state, counter) = automaton.get(state);
            self.insists_in(state, counter)
        };
        let waiting: Vec<_> = (0..automaton.product.states.len()).map(waits).collect();
        let optional = automaton.cuts(self, monitor)?;
        let cuts = Search::new(&automaton.product, &optional, &waiting).run(monitor)?;
        self.adopt(&automaton, &waiting, &cuts, monitor)?;
        let reachable = (0..states).flat_map(|state| automaton.product.span(state));
        Ok(Maximality::Maximal { states, cuts: reachable.filter(|&step| cuts[step]).count() })
    }

    fn insists_in(&self, state: &Valuation, counter: usize) -> bool {
        self.waiting_goal(state, counter).is_some_and(|goal| goal.plan.insists())
    }

    /// The steps on which a goal waits, after the reachable states also from those that pair a state
    /// with a phase that it is never met in. The cuts are then a proof without the counter.
    fn in_every_phase(
        &self,
        SupremalAutomaton { plant, product }: SupremalAutomaton,
        monitor: &Monitor,
    ) -> Result<SupremalAutomaton, Unlisted> {
        let few = plant.states.len() * self.phases.len() <= MOST_PAIRS;
        let phases = 0..if few && self.pursues_goals() { self.phases.len() as u32 } else { 0 };
        let pairs =
            phases.flat_map(|phase| (0..plant.states.len() as u32).map(move |it| (it, phase)));
        let pairs = product.states.iter().copied().chain(pairs);
        let product =
            Listing::explore(pairs, 2 * MOST_PAIRS, monitor, |&(state, phase), found| {
                let waits = self.insists_in(&plant.states[state as usize], phase as usize);
                let mut steps = plant.steps_of(state as usize).iter().filter(|_| waits);
                steps.try_for_each(|step| found(step.event as usize, (step.target, phase)))
            })?;
        Ok(SupremalAutomaton { plant, product })
    }

    /// Makes a guard of the cuts of each goal and event.
    fn adopt(
        &mut self,
        automaton: &SupremalAutomaton,
        waiting: &[bool],
        cuts: &[bool],
        monitor: &Monitor,
    ) -> Result<(), Interrupted> {
        // For each goal and event: the states in which it is kept, and those in which it is cut.
        let mut sources = std::collections::BTreeMap::<_, [Vec<u32>; 2]>::new();
        let (product, plant) = (&automaton.product, &automaton.plant);
        for (source, &(state, phase)) in
            product.states.iter().enumerate().filter(|(at, _)| waiting[*at])
        {
            for at in product.span(source) {
                let event = product.steps()[at].event as usize;
                if self.events[event].controllable {
                    sources.entry((self.phases[phase as usize], event)).or_default()
                        [usize::from(cuts[at])]
                    .push(state);
                }
            }
        }
        let arena = Arena::new(self.layout.bits(), monitor);
        let trackers = self.layout.tracker_bits();
        let set = |states: &[u32]| -> Result<Set, Interrupted> {
            let states =
                states.iter().map(|&state| -> &Valuation { &plant.states[state as usize] });
            arena.listing(states)?.forget(&trackers)
        };
        let mut plans = vec![Vec::new(); self.goals.len()];
        for ((goal, event), [kept, cut]) in
            sources.into_iter().filter(|(_, [_, cut])| !cut.is_empty())
        {
            let cut = set(&cut)?;
            plans[goal].push((event, cut.simplify(&cut.or(&set(&kept)?)?)?.to_bdd()));
        }
        for (goal, cuts) in self.goals.iter_mut().zip(plans).filter(|(it, _)| it.plan.insists()) {
            goal.plan = Plan::Cuts(cuts);
        }
        Ok(())
    }
}

impl<'a> Search<'a> {
    fn new(graph: &'a Listing<(u32, u32)>, optional: &'a [bool], waiting: &[bool]) -> Self {
        Self {
            graph,
            optional,
            cuts: vec![false; optional.len()],
            visits: waiting
                .iter()
                .map(|&waits| if waits { Visit::Unseen } else { Visit::Done })
                .collect(),
            reaches: (0..waiting.len() as u32).collect(),
            probed: vec![usize::MAX; waiting.len()],
        }
    }

    fn run(mut self, monitor: &Monitor) -> Result<Vec<bool>, Interrupted> {
        for root in 0..self.visits.len() {
            let mut path =
                Vec::from_iter((self.visits[root] == Visit::Unseen).then(|| self.enter(root)));
            while let Some((state, steps)) = path.last_mut() {
                let Some(step) = steps.next() else {
                    self.visits[*state] = Visit::Done;
                    path.pop();
                    continue;
                };
                let target = self.graph.steps()[step].target as usize;
                if self.optional[step] && self.leads_to_path(target, step) {
                    self.cuts[step] = true;
                } else if self.visits[target] == Visit::Unseen {
                    monitor.check()?;
                    path.push(self.enter(target));
                }
            }
        }
        Ok(self.cuts)
    }

    /// Puts a state on the path. Its steps that stay come first, so that probes find them done.
    fn enter(&mut self, state: usize) -> (usize, impl Iterator<Item = usize> + use<'a>) {
        self.visits[state] = Visit::OnPath;
        let (steps, optional) = (self.graph.span(state), self.optional);
        (state, steps.clone().filter(|&at| !optional[at]).chain(steps.filter(|&at| optional[at])))
    }

    /// Whether steps that stay lead from `start` to the path. `probe` is unique to this call.
    fn leads_to_path(&mut self, start: usize, probe: usize) -> bool {
        let mut trail = Vec::new();
        let mut next = Some(start);
        loop {
            if let Some(state) = next.take().filter(|&state| self.visits[state] != Visit::Done) {
                let known = [state as u32, self.reaches[state]];
                if let Some(hit) =
                    known.into_iter().find(|&it| self.visits[it as usize] == Visit::OnPath)
                {
                    trail.into_iter().for_each(|(passed, _)| self.reaches[passed] = hit);
                    return true;
                }
                if std::mem::replace(&mut self.probed[state], probe) != probe {
                    trail.push((state, self.graph.span(state)));
                }
            }
            let Some((_, steps)) = trail.last_mut() else { return false };
            match steps.find(|&at| !self.optional[at]) {
                Some(step) => next = Some(self.graph.steps()[step].target as usize),
                None => drop(trail.pop()),
            }
        }
    }
}

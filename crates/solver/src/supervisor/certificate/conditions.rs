//! The conditions on the winning states W, and what the phases have to cover.

use omegasup_encoding::Slot;
use omegasup_symbolic_ops::{Interrupted, Relation, Set, System};

use super::checker::Checker;
use super::proof::{Proof, Stop, refute, require};
use crate::Mode;
use crate::dead_ends::DeadEnds;
use crate::free_parts::{FreeParts, Searched};
use crate::shares::{share_out, shares_for};
use crate::supervisor::Goal;
use crate::verify::closed_loop::ClosedLoop;
use crate::verify::dynamics::Dynamics;
use crate::verify::fairness::FairRuns;

/// Threads pay once the phases times the nodes of W are so many.
const LEAST_WORK_TO_SHARE: usize = 50_000;

/// A set of the problem's that has to recur, or to stay reachable.
pub(super) struct Demand<'a> {
    pub name: &'a str,
    pub states: &'a Set,
    pub recurs: bool,
}

impl<'a> Checker<'a> {
    /// Given that the supervisor's transitions are the problem's, and whether W is
    /// `controllable`.
    pub fn prove(&self, mode: Mode, controllable: bool) -> Proof {
        let (supervisor, demands) = (self.supervisor, self.demands(mode));
        self.prove_safety(controllable)?;
        if mode.is_live() {
            require(supervisor.mode.is_live(), "it was made without liveness")?;
            let moving = self.problem.moves.system()?.preimage(&self.winning, &self.winning)?;
            refute(self.winning.minus(&moving)?, "a winning state has no step")?;
        }
        self.prove_following(mode, &demands)?;
        if supervisor.allows_all_winning() {
            // W is safe, so no uncontrollable step from it enters a dead end.
            let (moves, _) = self.past_dead_ends(&self.problem.moves)?;
            return demands.iter().try_for_each(|it| self.prove_way(&moves, it));
        }
        self.prove_cover(&demands)?;
        self.prove_phases()
    }

    fn demands(&self, mode: Mode) -> Vec<Demand<'_>> {
        let ClosedLoop { marked, goals, assumptions, reachable, .. } = &self.problem;
        let marked = Demand { name: "marker states", states: marked, recurs: mode == Mode::Omega };
        let mut demands = Vec::from_iter((mode != Mode::Safety).then_some(marked));
        let asked = [(goals, true), (assumptions, false)].into_iter().filter(|_| mode.is_live());
        for (sets, recurs) in asked.chain([(reachable, false)]) {
            demands.extend(sets.iter().map(|(name, states)| Demand { name, states, recurs }));
        }
        demands
    }

    /// W holds an initial state and no bad one, and no uncontrollable step leaves it. The rule lets
    /// no controllable step do so, as long as each has one successor.
    fn prove_safety(&self, controllable: bool) -> Proof {
        let (ClosedLoop { model, encoding, .. }, winning) = (&self.problem, &self.winning);
        let trackers = encoding.layout.tracker_bits();
        let starts = self.import(&self.supervisor.initial)?.forget(&trackers)?.and(winning)?;
        require(!starts.is_empty(), "no initial state is winning")?;
        require(starts == self.import(&encoding.initial)?.and(winning)?, "it starts elsewhere")?;
        require(winning.forget(&trackers)? == *winning, "what is winning depends on its memory")?;
        require(controllable, "an uncontrollable step leaves the winning states")?;
        let required = encoding.required.iter().map(|it| self.import(&it.states)?.not());
        let uncontrollable = model.events.ids().filter(|&id| !model.events[id].controllable);
        let refusals = uncontrollable.flat_map(|id| &encoding.events[id].refusals);
        for bad in required.chain(refusals.map(|it| self.import(&it.states))) {
            require(!bad?.meets(winning)?, "a winning state is bad")?;
        }
        let commands = self.problem.moves.relations.iter();
        for (_, relation) in commands.filter(|(id, _)| model.events[*id].controllable) {
            require(!relation.branching_sources()?.meets(winning)?, "a command has two outcomes")?;
        }
        Ok(())
    }

    /// `moves` without their steps into the dead ends that W avoids, and the states that had
    /// such a step. From any other state the moves are the same.
    fn past_dead_ends(
        &self,
        moves: &Dynamics<'a>,
    ) -> Result<(Dynamics<'a>, Vec<Set>), Interrupted> {
        let ClosedLoop { model, encoding, arena, .. } = &self.problem;
        let dead_ends = DeadEnds::find(arena, model, encoding, |it| Ok(!it.meets(&self.winning)?))?;
        let mut entering = Vec::new();
        if dead_ends.states()?.is_empty() {
            // Made before the copy, so that both have it.
            moves.system()?;
            return Ok((moves.clone(), entering));
        }
        let simpler = moves.narrowed(|event, whole| {
            let Some(avoiding) = dead_ends.avoid(event, whole)? else { return Ok(whole.clone()) };
            entering.push(avoiding.entering);
            Ok(avoiding.relation)
        })?;
        Ok((simpler, entering))
    }

    /// Whether no uncontrollable step leaves the winning states.
    pub fn is_controllable(&self) -> Result<bool, Interrupted> {
        let (moves, entering) = self.past_dead_ends(&self.uncontrollable)?;
        let doomed = self.problem.arena.any(entering)?.and(&self.winning)?;
        let leaving = moves.system()?.preimage(&self.winning.not()?, &self.winning)?;
        Ok(doomed.is_empty() && leaving.is_empty())
    }

    /// Where there are no ranks: `moves` inside W lead to the set, and if it has to recur, no fair
    /// cycle of them meets the assumptions without it.
    pub fn prove_way(
        &self,
        moves: &Dynamics<'_>,
        Demand { name, states, recurs }: &Demand<'_>,
    ) -> Proof {
        let (winning, elsewhere) = (&self.winning, self.winning.minus(states)?);
        let searched = (self.problem.encoding.layout.slots(), moves);
        let reaching =
            FreeParts::default().search(&searched, System::saturate_backward, states, winning)?;
        let cut_off = elsewhere.minus(&reaching)?;
        refute(cut_off, &format!("`{name}` is out of reach"))?;
        if *recurs && !self.misses_an_assumption(&elsewhere)? {
            let runs = FairRuns::new(moves, self.problem.assumed(), true).inside(winning);
            refute(runs.circling(&elsewhere)?, &format!("a cycle misses `{name}`"))?;
        }
        Ok(())
    }

    /// Whether one assumption holds in none of `states`.
    pub fn misses_an_assumption(&self, states: &Set) -> Result<bool, Interrupted> {
        let Some(example) = states.pick() else { return Ok(true) };
        let mut unmet = self.problem.assumptions.iter().filter(|(_, met)| !met.contains(&example));
        unmet.try_fold(false, |found, (_, met)| Ok(found || !met.meets(states)?))
    }

    /// Each set has a phase that heads for it, and that insists if the set has to recur.
    fn prove_cover(&self, demands: &[Demand<'_>]) -> Proof {
        let goals = self.supervisor.phases.iter().map(|&at| &self.supervisor.goals[at]);
        let mut goals = Vec::from_iter(goals);
        goals.sort_by_key(|goal| &goal.name);
        for Demand { name, states, recurs } in demands {
            let covers = |goal: &Goal| -> Result<bool, Interrupted> {
                let beside = self.import(&goal.states)?.minus(states)?;
                Ok((goal.plan.insists() || !recurs) && !beside.meets(&self.winning)?)
            };
            let named = goals[goals.partition_point(|goal| *goal.name < **name)..].iter();
            let mut named = named.take_while(|goal| goal.name == *name);
            let covered =
                named.try_fold(false, |found, goal| Ok::<_, Stop>(found || covers(goal)?))?;
            require(covered, &format!("it does not pursue `{name}`"))?;
        }
        Ok(())
    }

    fn prove_phases(&self) -> Proof {
        let (supervisor, ClosedLoop { model, encoding, arena, .. }) =
            (self.supervisor, &self.problem);
        self.prove_flags()?;
        let (mut goals, monitor) = (supervisor.phases.clone(), arena.monitor());
        goals.dedup();
        let shares = shares_for(goals.len());
        if shares < 2 || goals.len() * self.winning.size() < LEAST_WORK_TO_SHARE {
            return goals.iter().try_for_each(|&goal| self.prove_phase(&supervisor.goals[goal]));
        }
        let (_, proofs) = share_out(&goals, shares, |own| {
            let checker = Checker::new(supervisor, model, encoding, monitor)?;
            let proofs = own.iter().map(|&goal| checker.prove_phase(&supervisor.goals[goal]));
            Ok(((), checker.problem.arena.with_stack(|| proofs.collect())))
        })?;
        proofs.into_iter().collect()
    }
}

impl Searched for (&[Slot], &Dynamics<'_>) {
    fn slots(&self) -> &[Slot] {
        self.0
    }

    fn relations(&self) -> impl Iterator<Item = &Relation> {
        self.1.relations.iter().map(|(_, relation)| relation)
    }

    fn system(&self) -> Result<&System, Interrupted> {
        self.1.system()
    }
}

//! The conditions on the states in which a supervisor follows a minimal behaviour, and so insists on
//! nothing. A run that leaves them does not return.

use omegasup_symbolic_ops::Set;

use super::checker::Checker;
use super::conditions::Demand;
use super::proof::{Proof, refute, require};
use crate::Mode;
use crate::verify::dynamics::Dynamics;
use crate::verify::minimal::Behaviour;

impl Checker<'_> {
    /// They are the prefixes of the minimal behaviour, all winning, and no cycle on one misses a goal.
    pub fn prove_following(&self, mode: Mode, demands: &[Demand<'_>]) -> Proof {
        let (supervisor, following) = (self.supervisor, self.import(&self.supervisor.following)?);
        if following.is_empty() && !mode.is_live() {
            return Ok(());
        }
        let (behaviours, mut all) =
            (Behaviour::each(&self.problem)?, self.problem.arena.constant(false));
        for behaviour in &behaviours {
            let prefixes = behaviour.prefixes()?;
            let mut forbidden = behaviour.disabled_steps(&prefixes)?.into_iter();
            require(forbidden.all(|it| it.1.is_empty()), "a minimal behaviour is forbidden")?;
            for goal in demands.iter().filter(|demand| demand.recurs) {
                let missing = prefixes.minus(goal.states)?;
                let circling = behaviour.moves.on_cycles(&missing, &self.problem.assumed())?;
                refute(circling, "a cycle along a minimal behaviour misses a goal")?;
            }
            all = all.or(&prefixes)?;
        }
        require(all == following, "it follows another minimal behaviour")?;
        require(following.is_subset(&self.winning)?, "a minimal behaviour is not winning")?;
        let Some(Behaviour { moves, starts, .. }) = behaviours.first().filter(|_| !all.is_empty())
        else {
            return Ok(());
        };
        let own_starts = self.import(&supervisor.initial)?.and(&self.winning)?;
        require(
            own_starts == starts.and(&self.winning)?,
            "it starts a minimal behaviour elsewhere",
        )?;
        if supervisor.director { self.prove_directed(moves, &following, demands) } else { Ok(()) }
    }

    /// A director's one command is the one that goes on, and each set stays reachable all the same.
    fn prove_directed(
        &self,
        moves: &Dynamics<'_>,
        following: &Set,
        demands: &[Demand<'_>],
    ) -> Proof {
        let (events, mut commanded) =
            (&self.problem.model.events, self.problem.arena.constant(false));
        for (_, relation) in moves.relations.iter().filter(|(id, _)| events[*id].controllable) {
            let continuing = relation.preimage(following, following)?;
            require(!continuing.meets(&commanded)?, "a minimal behaviour needs two commands")?;
            commanded = commanded.or(&continuing)?;
        }
        let plant = moves.only(|id| !events[id].controllable);
        let leaving = plant.system()?.preimage(&following.not()?, following)?;
        demands.iter().try_for_each(|Demand { name, states, .. }| {
            let cut_off = following.minus(&moves.reaching(&leaving.or(states)?, following)?)?;
            refute(cut_off, &format!("along a minimal behaviour, `{name}` is out of reach"))
        })
    }
}

//! The paper's steps, one by one, against the shorter way that `synthesize` takes.

use omegasup::encoding::Encoding;
use omegasup::model::Model;
use omegasup::steps::{
    Game, rank, safe_states, sup_controllable, sup_controllable_nonblocking, sup_markable,
    sup_omega_controllable, supremal_pair,
};
use omegasup::symbolic::{Interrupted, Set};
use omegasup::{Failure, Mode, Monitor, Options, synthesize};

use crate::cases::for_each_case;
use crate::oracle::solver::{good_states, nonblocking};
use crate::oracle::space::Space;
use crate::random::Family;

fn with_game<T>(
    model: &Model,
    options: &Options,
    work: impl FnOnce(&Game<'_>, &Encoding) -> Result<T, Interrupted>,
) -> T {
    let monitor = Monitor::default();
    let encoding = Encoding::new(model, &options.encoding(), &monitor).unwrap();
    work(&Game::new(model, &encoding, &monitor).unwrap(), &encoding).unwrap()
}

/// sup C* of `states`.
fn classical(game: &Game<'_>, encoding: &Encoding, states: &Set) -> Result<Set, Interrupted> {
    let existing = encoding.existing.iter().map(|it| game.arena().import(it));
    let existing = game.arena().all(existing.collect::<Result<Vec<_>, _>>()?)?;
    sup_controllable_nonblocking(game, sup_controllable(game, states, &existing)?)
}

fn plain_families() -> impl Iterator<Item = Family> {
    Family::all().filter(|it| !it.assumptions && !it.minimal)
}

#[test]
fn the_supremal_pair_is_what_synthesis_finds() {
    let tally = for_each_case(Family::every().filter(|it| !it.minimal), 15, |case| {
        let options = case.random_options();
        let synthesis = synthesize(case.model, &options, &Monitor::default()).unwrap();
        let count = with_game(case.model, &options, |game, _| {
            Ok(match supremal_pair(game, options.mode)? {
                Ok(supremal) => Ok(game.count(&supremal.states)?),
                Err(lost) => Err(Failure::Empty(lost)),
            })
        });
        case.note("solved", count.is_ok());
        case.note("lost", count.is_err());
        assert_eq!(count, synthesis.outcome.map(|_| synthesis.supremal_states));
    });
    tally.assert_share("solved", 25);
    tally.assert_share("lost", 10);
}

#[test]
fn the_alternation_from_the_markable_states_ends_in_the_supremal_pair() {
    let tally = for_each_case(plain_families(), 40, |case| {
        let model = case.model;
        with_game(model, &Options::default(), |game, encoding| {
            let safe = safe_states(game)?;
            let mut states = sup_markable(game, safe.clone())?;
            case.note("has unmarkable states", states != safe);
            loop {
                let nonblocking = classical(game, encoding, &states)?;
                let live = sup_omega_controllable(game, nonblocking)?.states;
                if std::mem::replace(&mut states, live) == states {
                    break;
                }
            }
            let nothing = game.arena().constant(false);
            let supremal = supremal_pair(game, Mode::Omega)?.map_or(nothing, |it| it.states);
            case.note("solved", !supremal.is_empty());
            assert_eq!(game.reachable(&states)?, supremal);
            Ok(())
        });
    });
    tally.assert_share("has unmarkable states", 25);
    tally.assert_share("solved", 30);
}

#[test]
fn the_markable_states_are_those_with_a_run_that_meets_every_goal() {
    let tally = for_each_case(plain_families(), 40, |case| {
        let space = Space::of(case.model);
        let states = nonblocking(&space, &good_states(&space, false));
        let recurring = space.graph.on_cycles(&states, &space.goals);
        let markable = space.graph.reaching(&recurring, &states);
        case.note("some are not", !markable.is_empty() && markable != states);
        let count = with_game(case.model, &Options::default(), |game, encoding| {
            let states = game.reachable(&classical(game, encoding, &safe_states(game)?)?)?;
            game.count(&sup_markable(game, states)?)
        });
        assert_eq!(count, markable.len().into());
    });
    tally.assert_share("some are not", 2);
}

#[test]
fn a_goal_has_the_ranks_that_synthesis_gives_it_and_none_among_losing_states() {
    let tally = for_each_case(plain_families(), 40, |case| {
        let model = case.model;
        with_game(model, &Options::default(), |game, encoding| {
            let mut goals = vec![game.marked().clone()];
            for goal in &encoding.goals {
                goals.push(game.arena().import(&goal.states)?);
            }
            let ranks = |states: &Set| -> Result<Option<Vec<_>>, _> {
                goals.iter().map(|goal| rank(game, goal, states)).collect()
            };
            let nonblocking = classical(game, encoding, &safe_states(game)?)?;
            let winning = sup_omega_controllable(game, nonblocking.clone())?;
            assert_eq!(ranks(&winning.states)?, Some(winning.rankings));
            assert_eq!(ranks(&nonblocking)?.is_some(), nonblocking == winning.states);
            case.note("loses some", !winning.states.is_empty() && nonblocking != winning.states);
            Ok(())
        });
    });
    tally.assert_share("loses some", 10);
}

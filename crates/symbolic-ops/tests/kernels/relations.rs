use omegasup_symbolic_ops::{
    Arena, Direction, Interrupted, Monitor, image, preimage, saturate_backward, saturate_forward,
};

use crate::reference::{BITS, all_states, cases, least_fixpoint};

#[test]
fn images_and_saturation() -> Result<(), Interrupted> {
    let monitor = Monitor::default();
    for mut random in cases() {
        let events: Vec<_> = (0..4).map(|_| random.transition()).collect();
        let states = random.set().and(&random.set()).and(&random.set());
        let within = random.set().or(&random.set());
        let forward = |states: &_| random.image(states, &events).and(&within);
        let backward = |states: &_| random.preimage(states, &events).and(&within);
        assert_eq!(image(&states, &events, &within, &monitor)?, forward(&states));
        assert_eq!(preimage(&states, &events, &within, &monitor)?, backward(&states));
        let reached = least_fixpoint(states.clone(), forward);
        assert_eq!(saturate_forward(&states, &events, &within, &monitor)?, reached);
        let reaching = least_fixpoint(states.clone(), backward);
        assert_eq!(saturate_backward(&states, &events, &within, &monitor)?, reaching);
    }
    Ok(())
}

#[test]
fn parts_of_a_relation_agree_with_its_successors() -> Result<(), Interrupted> {
    let arena = Arena::new(BITS.into(), &Monitor::default());
    let everywhere = arena.constant(true);
    for mut random in cases().take(60) {
        let (transition, states) = (random.transition(), arena.import(&random.set())?);
        let relation = arena.relation(&transition)?;
        for source in all_states() {
            let here = arena.listing([&source])?;
            let targets: Vec<_> = transition.successors(&source).collect();
            let expected = random.image(&here.to_bdd(), std::slice::from_ref(&transition));
            assert_eq!(targets, arena.import(&expected)?.states().collect::<Vec<_>>());
            assert!(
                all_states().all(|to| transition.relates(&source, &to) == targets.contains(&to))
            );
            assert_eq!(relation.sources()?.contains(&source), !targets.is_empty());
            assert_eq!(relation.branching_sources()?.contains(&source), targets.len() > 1);
            assert_eq!(relation.self_loops()?.contains(&source), targets.contains(&source));
            for direction in [Direction::Down, Direction::Up] {
                let that_way =
                    targets.iter().filter(|to| Direction::of(&source, to) == Some(direction));
                let that_way = arena.listing(that_way)?;
                assert_eq!(relation.going(direction)?.image(&here, &everywhere)?, that_way);
                let system = arena.system([&relation])?.going(direction)?;
                assert_eq!(system.image(&here, &everywhere)?, that_way);
            }
            let image =
                |relation: omegasup_symbolic_ops::Relation| relation.image(&here, &everywhere);
            assert_eq!(image(relation.ending_in(&states)?)?, relation.image(&here, &states)?);
            let allowed = here.and(&states)?;
            assert_eq!(
                image(relation.starting_in(&states)?)?,
                relation.image(&allowed, &everywhere)?
            );
        }
    }
    Ok(())
}

use biodivine_lib_bdd::Bdd;
use omegasup_symbolic_ops::{Arena, Interrupted, Monitor, count};

use crate::reference::{BITS, all_states, cases, current, next};

#[test]
fn boolean_operations() -> Result<(), Interrupted> {
    let arena = Arena::new(BITS.into(), &Monitor::default());
    for mut random in cases() {
        let [a, b, c] = [random.set(), random.set(), random.set()];
        let [x, y, z] = [arena.import(&a)?, arena.import(&b)?, arena.import(&c)?];
        assert_eq!(x.and(&y)?.to_bdd(), a.and(&b));
        assert_eq!(x.or(&y)?.to_bdd(), a.or(&b));
        assert_eq!(x.minus(&y)?.to_bdd(), a.and_not(&b));
        assert_eq!(x.xor(&y)?.to_bdd(), a.xor(&b));
        assert_eq!(x.not()?.to_bdd(), a.not());
        assert_eq!(x.select(&y, &z)?, arena.import(&Bdd::if_then_else(&a, &b, &c))?);
        assert_eq!(x.meets(&y)?, !a.and(&b).is_false());
        assert_eq!(x.is_subset(&y)?, a.imp(&b).is_true());
        assert_eq!(x.simplify(&y)?.to_bdd().and(&b), a.and(&b));
        assert_eq!(arena.all([x.clone(), y.clone(), z.clone()])?.to_bdd(), a.and(&b).and(&c));
        assert_eq!(arena.any([x, y, z])?.to_bdd(), a.or(&b).or(&c));
    }
    Ok(())
}

#[test]
fn quantification_and_renaming() -> Result<(), Interrupted> {
    let arena = Arena::new(BITS.into(), &Monitor::default());
    for mut random in cases() {
        let (bdd, bits) = (random.set(), random.bits());
        let set = arena.import(&bdd)?;
        let variables: Vec<_> = bits.iter().copied().map(current).collect();
        assert_eq!(set.forget(&bits)?, arena.import(&bdd.exists(&variables))?);
        let primed = random.rename(&bdd, &bits, current);
        assert_eq!(set.primed(&bits)?, arena.import(&primed)?);
        let variables: Vec<_> = bits.iter().copied().map(next).collect();
        assert_eq!(
            set.primed(&bits)?.forget_next(&bits)?,
            arena.import(&primed.exists(&variables))?
        );
    }
    Ok(())
}

#[test]
fn counting_and_listing() -> Result<(), Interrupted> {
    let monitor = Monitor::default();
    let arena = Arena::new(BITS.into(), &monitor);
    for mut random in cases() {
        let bdd = random.set();
        let set = arena.import(&bdd)?;
        assert_eq!(count(&bdd, &monitor)?, bdd.exact_cardinality() >> BITS);
        let members: Vec<_> = all_states().filter(|state| state.satisfies(&bdd)).collect();
        assert_eq!(set.states().collect::<Vec<_>>(), members);
        assert_eq!(set.pick().as_ref(), members.first());
        assert!(all_states().all(|state| set.contains(&state) == members.contains(&state)));
        assert_eq!(arena.listing(&members)?, set);
        assert_eq!(set.support().len(), bdd.support_set().len());
    }
    Ok(())
}

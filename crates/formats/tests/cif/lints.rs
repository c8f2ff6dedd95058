//! Warnings about modelling mistakes.

use omegasup_formats::lint;

use crate::read;

const PLANT: &str = "controllable start; plant p: location: initial; marked; edge start; end";

#[test]
fn each_mistake_gets_one_warning_that_names_it() {
    for (mistake, warning) in [
        ("plant q: location: marked; end", "`q` has no initial location"),
        ("requirement r: location: initial; end", "`r` has no marked location"),
        ("plant q: location a: initial; location b: marked; end", "`q` has no path"),
        ("controllable a, b;", "`a` and `b` can never occur"),
        (
            "controllable e; plant q: alphabet start, e; location: initial; marked; edge start; end",
            "`q` blocks `e` in every state",
        ),
        (
            "controllable strat; requirement r: location: initial; marked; edge strat; end",
            "no plant knows `strat`, which `r` uses (did you mean `start`?)",
        ),
        (
            "plant q: controllable void c; location: initial; marked; edge c!; end",
            "no automaton receives",
        ),
        ("@omega:live alg bool g = 1 > 2;", "the goal `g` holds in no state"),
    ] {
        let warnings = lint(&read(&format!("{PLANT} {mistake}")));
        let [only] = &warnings[..] else { panic!("{warnings:?} for {mistake}") };
        let said = format!("{} ({})", only.message, only.help.as_deref().unwrap_or_default());
        assert!(said.contains(warning) && only.span.is_some(), "{said}");
    }
    assert_eq!(lint(&read(""))[0].message, "the problem has no plant automaton");
}

#[test]
fn what_is_meant_gets_none() {
    for idiom in [
        "input bool sensor;",
        "requirement never: alphabet start; location: initial; marked; end",
        "plant q: alphabet start; monitor; location a: initial; marked; location b; end",
        "supervisor s: location: initial; edge start; end",
    ] {
        assert_eq!(lint(&read(&format!("{PLANT} {idiom}"))), [], "{idiom}");
    }
}

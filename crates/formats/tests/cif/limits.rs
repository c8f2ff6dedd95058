//! Large input is read in proportion, and hostile input is refused: never a panic or a hang.

use std::fmt::Write;

use omegasup_formats::{cif, lint};
use omegasup_model::Model;
use rand::seq::SliceRandom;
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;

use crate::{read, try_read};

/// A text with something of nearly every construct.
const SAMPLE: &str = r#"
    enum Mode = slow , fast ; type Level = int [ 0 .. TOP ] ; const int TOP = half ( 6 ) ;
    const list tuple ( int a ; bool b ) rows = [ ( 1 , true ) , ( 2 , false ) ] ;
    func int half ( int n ) : int h ; while h * 2 < n : h := h + 1 ; end return h ; end
    controllable Level put ; uncontrollable tick ; input bool ready ;
    plant def Tank ( event e ; alg int step ; location at ) :
      disc Level x in { 0 , 1 } ; disc Mode mode = slow ; alg int rate ; monitor e ;
      @omega:live location low : initial ; marked x = 0 ; equation rate = 1 ;
        edge e when at , x in { 1 , 2 } do if ready : x := min ( x + step , TOP ) else mode := fast end goto high ;
      location high : equation rate = switch mode : case slow : 2 else rows [ 1 ] [ a ] end ;
        plant invariant x > 0 ; edge put ? do ( x , mode ) := ( ? , slow ) goto low ;
    end
    group def Pair ( Tank other ) : requirement { tick , put } needs other.x != 2 => ^ready ; end
    plant source : location on : initial ; edge put ! if ready : 1 else 2 end ; end
    tank : Tank ( tick , 1 , source.on ) ; pair : Pair ( tank ) ;
    @omega:minimal automaton m : location : initial ; edge tick ; end
    @omega:name("é") supervisor s : location : initial ; edge put when tank.rate < 2 ; end
    @omega:assume alg bool fair = not tank.high ; print "x" for tick ;"#;

/// Whatever is read can be checked, written and read again.
fn survive(text: &str) -> bool {
    match try_read(text) {
        Ok(model) => {
            lint(&model);
            cif::write(&model, &mut Vec::new()).iter().for_each(|written| drop(read(written)));
            true
        }
        Err(error) => {
            let span = error.span.unwrap_or_else(|| panic!("{error} has no place in\n{text}"));
            assert!(text.get(span.start as usize..span.end as usize).is_some(), "{error:?}");
            false
        }
    }
}

#[test]
fn every_truncation_is_read_or_refused() {
    assert!(survive(SAMPLE));
    let cuts = SAMPLE.char_indices().filter(|&(end, _)| survive(&SAMPLE[..end])).count();
    assert!(cuts < SAMPLE.len() / 4);
}

#[test]
fn mutants_are_read_or_refused() {
    let words: Vec<_> = SAMPLE.split_whitespace().collect();
    let mut accepted = 0;
    for seed in 0..1000 {
        let (mut random, mut mutant) = (ChaCha8Rng::seed_from_u64(seed), words.clone());
        for _ in 0..random.gen_range(1..3) {
            let at = random.gen_range(0..mutant.len());
            // A word of the same sort most often keeps the syntax, and so reaches the later steps.
            let sort = |word: &str| word.starts_with(char::is_alphanumeric);
            let alike: Vec<_> =
                words.iter().filter(|word| sort(word) == sort(mutant[at])).collect();
            match random.gen_range(0..8) {
                0 => drop(mutant.remove(at)),
                1 => mutant.insert(at, words.choose(&mut random).unwrap()),
                2 => mutant[at] = ["$", ".", "^", "\"", "\0", "/*", "-9", "1e999"][at % 8],
                _ => mutant[at] = alike.choose(&mut random).unwrap(),
            }
        }
        accepted += usize::from(survive(&mutant.join(" ")));
    }
    assert!(accepted > 10, "{accepted}");
}

fn lines(count: usize, line: impl Fn(usize, usize) -> String) -> String {
    (1..=count).fold(String::new(), |mut text, n| {
        writeln!(text, "{}", line(n, n - 1)).unwrap();
        text
    })
}

fn size(model: &Model) -> usize {
    let mut size = 0;
    model.definitions.iter().for_each(|definition| definition.value.walk(&mut |_| size += 1));
    size
}

#[test]
fn values_that_are_used_twice_are_stored_once() {
    let doubling = lines(200, |n, m| format!("alg bool a{n} = a{m} and i or not a{m};"));
    assert!(size(&read(&format!("input bool i, a0; {doubling}"))) < 2000);
    let nested = format!("{}n{}", "min(".repeat(200), ", n + 1)".repeat(200));
    assert!(size(&read(&format!("input int[0..9] n; alg int least = {nested};"))) < 20_000);
    let passed = lines(60, |n, m| format!("group def G{n}(alg int p): g: G{m}(p + p); end"));
    let text = format!("input int[0..1] n; group def G0(alg int p): end {passed} g: G60(n);");
    assert!(size(&read(&text)) < 600);
}

#[test]
fn long_chains_need_no_stack() {
    let forwards = lines(30_000, |n, m| format!("alg bool a{n} = not a{m};"));
    assert!(survive(&format!("input bool a0; {forwards} requirement a30000;")));
    let backwards = lines(5_000, |n, m| format!("alg bool a{m} = not a{n};"));
    assert!(survive(&format!("input bool a5000; {backwards}")));
    assert!(survive(&format!("input int[0..1] n; requirement n{} > 0;", " + n".repeat(30_000))));
    let deep = format!("{}i{}", "(i = ".repeat(990), ")".repeat(990));
    assert!(survive(&format!("input bool i; requirement {deep};")));
}

#[test]
fn what_passes_a_limit_is_refused() {
    let doubling = lines(60, |n, m| format!("group def G{n}(): a: G{m}(); b: G{m}(); end"));
    let deepening = lines(200, |n, m| format!("group def G{n}(): g: G{m}(); end"));
    let types = lines(60, |n, m| format!("type t{n} = tuple(t{m} a, b);"));
    let texts = lines(60, |n, m| format!("const string s{n} = s{m} + s{m};"));
    for (text, cause) in [
        (format!("requirement {};", "(".repeat(5000)), "more than 1000 deep"),
        (format!("requirement {}true;", "not ".repeat(5000)), "more than 1000 deep"),
        (format!("requirement true{};", "[0]".repeat(5000)), "more than 1000 deep"),
        (format!("type t = {}int;", "list ".repeat(5000)), "more than 1000 deep"),
        ("group g: ".repeat(5000), "more than 100 deep"),
        (format!("group def G0(): end {deepening} g: G200();"), "more than 100 deep"),
        (format!("group def G0(): end {doubling} g: G60();"), "expands beyond"),
        (
            format!(
                "group def G0(): controllable {}; end {doubling} g: G16();",
                "e".repeat(100_000)
            ),
            "expands beyond",
        ),
        (format!("const string s0 = \"ab\"; {texts}"), "expands beyond"),
        (format!("type t0 = bool; {types}"), "limited to 1000 parts"),
        ("func int f(): while true: continue; end end const int n = f();".into(), "expands beyond"),
        ("func int f(): return f(); end const int n = f();".into(), "more than 50000 deep"),
    ] {
        let error = try_read(&text).unwrap_err();
        assert!(error.message.contains(cause), "{error} for {}", &text[..40]);
    }
}

//! A damaged file gets an error or is read, and the message can be shown.

use omegasup_formats::{Export, Format, Inputs};
use rand::seq::SliceRandom;
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;

use crate::samples::{PITCT, TEXTS, classic_des, counters};
use crate::support::{Folder, load};

const SPLICES: [&[u8]; 16] = [
    b"<",
    b">",
    b"\"",
    b"'",
    b"&",
    b"\\",
    b"\n",
    b"\t",
    b"\0",
    b"-1",
    b"/*",
    b"#",
    "é€".as_bytes(),
    b"99999999999999999999",
    b"4294967295",
    b"\xDD\xFF\xFF\xFF\xFF",
];

fn damage(bytes: &mut Vec<u8>, rng: &mut ChaCha8Rng) {
    let start = rng.gen_range(0..=bytes.len());
    let end = bytes.len().min(start + rng.gen_range(0..40));
    match rng.gen_range(0..6) {
        0 => bytes.truncate(start),
        1 => drop(bytes.drain(start..end)),
        2 => bytes.iter_mut().skip(start).take(1).for_each(|byte| *byte = rng.r#gen()),
        3 => drop(bytes.splice(start..start, SPLICES.choose(rng).unwrap().iter().copied())),
        4 => {
            let (copy, to) = (bytes[start..end].to_vec(), rng.gen_range(0..=bytes.len()));
            bytes.splice(to..to, copy);
        }
        // Another digit or letter keeps the syntax, and so reaches the checks behind it.
        _ => {
            let byte =
                bytes.iter_mut().skip(start).find(|byte| byte.is_ascii_digit() || **byte == b'x');
            byte.into_iter().for_each(|byte| *byte = *b"012379xi".choose(rng).unwrap());
        }
    }
}

#[test]
fn no_reader_panics_on_truncated_or_mutated_files() {
    let folder = Folder::new();
    folder.write("other.gen", crate::samples::GEN);
    let texts = TEXTS.map(|(name, text, _)| (name, text.into()));
    let others = [
        ("m.wmod", counters().into_bytes()),
        ("m.DES", classic_des(false)),
        ("m.DES", classic_des(true)),
        ("m.DES", PITCT.into()),
        (
            "m.toml",
            b"plant = ['other.gen']\nlive-component = \"machine\"\ngoal = 'machine.idle'\n".into(),
        ),
    ];
    let mut rng = ChaCha8Rng::seed_from_u64(4);
    for (name, original) in texts.into_iter().chain(others) {
        let (mut read, mut refused) = (0, 0);
        for _ in 0..600 {
            let mut bytes: Vec<u8> = original.clone();
            (0..rng.gen_range(1..3)).for_each(|_| damage(&mut bytes, &mut rng));
            let Ok(loaded) = load(&Inputs::new(folder.write(name, bytes))) else {
                refused += 1;
                continue;
            };
            read += 1;
            // Writing follows every id, so a model with a wrong one would panic here.
            if loaded.model.automata.iter().all(|automaton| automaton.locations.len() < 1_000) {
                Export::model(&loaded.model, Format::Dot, &folder.path("m.dot")).ok();
            }
        }
        assert!(read > 10 && refused > 100, "{name}: {read} read, {refused} refused");
    }
}

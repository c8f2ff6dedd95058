//! Names in messages, and in formats whose syntax does not allow every character.

use std::borrow::Cow;
use std::fmt::Write;

use rustc_hash::{FxHashMap, FxHashSet};

/// The comment by which a written file tells that [`unescape`] gives its names back.
pub(crate) const ESCAPE_NOTICE: &str = "omegasup: in names, _xHEX_ stands for a character";

/// `name` with `_xHEX_` for each character that is not `allowed` at its byte position.
pub(crate) fn escape(name: &str, allowed: impl Fn(usize, char) -> bool) -> String {
    if name.is_empty() {
        return "_x_".into();
    }
    let mut escaped = String::with_capacity(name.len());
    for (at, c) in name.char_indices() {
        if allowed(at, c) && !looks_escaped(&name[at..], |c| !allowed(1, c)) {
            escaped.push(c);
        } else {
            let _ = write!(escaped, "_x{:X}_", u32::from(c));
        }
    }
    escaped
}

/// Whether `text` starts with an escape, or will once the `refused` characters are escaped.
fn looks_escaped(text: &str, refused: impl Fn(char) -> bool) -> bool {
    text.strip_prefix("_x").is_some_and(|rest| {
        rest.trim_start_matches(is_digit).starts_with(|c| c == '_' || refused(c))
    })
}

fn is_digit(c: char) -> bool {
    matches!(c, '0'..='9' | 'A'..='F')
}

/// Undoes [`escape`].
pub(crate) fn unescape(name: &str) -> Cow<'_, str> {
    if !name.contains("_x") {
        return name.into();
    }
    let mut plain = String::with_capacity(name.len());
    let mut rest = name;
    while let Some((before, after)) = rest.split_once("_x") {
        plain.push_str(before);
        let (digits, tail) = after.split_at(after.find(|c| !is_digit(c)).unwrap_or(after.len()));
        let decoded = u32::from_str_radix(digits, 16).ok().and_then(char::from_u32);
        match tail.strip_prefix('_').filter(|_| decoded.is_some() || digits.is_empty()) {
            Some(tail) => {
                plain.extend(decoded);
                rest = tail;
            }
            None => {
                plain.push_str("_x");
                rest = after;
            }
        }
    }
    (plain + rest).into()
}

/// The first few `names`, quoted, and how many more there are.
pub(crate) fn listed<T: AsRef<str>>(names: impl IntoIterator<Item = T>) -> String {
    const SHOWN: usize = 5;
    let mut names = names.into_iter();
    let mut shown: Vec<_> =
        names.by_ref().take(SHOWN).map(|name| format!("`{}`", name.as_ref())).collect();
    let last = match names.count() {
        0 => shown.pop().unwrap_or_default(),
        more => format!("{more} more"),
    };
    if shown.is_empty() { last } else { format!("{} and {last}", shown.join(", ")) }
}

/// Hands out names that differ from each other.
#[derive(Default)]
pub(crate) struct UniqueNames {
    taken: FxHashSet<String>,
    last_suffix: FxHashMap<String, usize>,
}

impl UniqueNames {
    /// `wanted` if it is free, or else `wanted_2`, `wanted_3` and so on.
    pub fn claim(&mut self, wanted: &str) -> String {
        let mut name = wanted.to_owned();
        while !self.taken.insert(name.clone()) {
            let suffix = self.last_suffix.entry(wanted.to_owned()).or_insert(1);
            *suffix += 1;
            name = format!("{wanted}_{suffix}");
        }
        name
    }

    pub fn is_taken(&self, name: &str) -> bool {
        self.taken.contains(name)
    }
}

#[cfg(test)]
mod tests {
    use rand::seq::SliceRandom;
    use rand::{Rng, SeedableRng};

    use super::*;

    #[test]
    fn unescaping_gives_every_name_back() {
        let mut rng = rand_chacha::ChaCha8Rng::seed_from_u64(1);
        for _ in 0..20_000 {
            let pieces = ["_", "x", "_x", "2", "F", " ", "é", "g"];
            let name: String =
                (0..rng.gen_range(0..7)).map(|_| *pieces.choose(&mut rng).unwrap()).collect();
            let escaped = escape(&name, |_, c| c.is_ascii_graphic());
            assert!(!escaped.is_empty() && escaped.chars().all(|c| c.is_ascii_graphic()));
            assert_eq!(unescape(&escaped), name, "{escaped}");
        }
    }

    #[test]
    fn long_lists_are_cut() {
        assert_eq!(listed(["a"]), "`a`");
        assert_eq!(listed(["a", "b", "c"]), "`a`, `b` and `c`");
        assert_eq!(listed("abcdefg".matches(|_| true)), "`a`, `b`, `c`, `d`, `e` and 2 more");
    }
}

//! Finds what a name from one file means in the problem.

use rustc_hash::FxHashMap;

use super::rebind::Bound;
use crate::Diagnostic;

/// The names of one kind of thing.
pub(super) struct Directory<I> {
    exact: FxHashMap<String, I>,
    /// `None` where several names differ only in punctuation.
    loose: FxHashMap<String, Option<I>>,
}

impl<I> Default for Directory<I> {
    fn default() -> Self {
        Self { exact: FxHashMap::default(), loose: FxHashMap::default() }
    }
}

/// What is left of a name when another tool has respelled it: `robot.c1` comes back as `robot:c1`
/// or `robot_c1`.
pub(super) fn skeleton(name: &str) -> String {
    let words = name.split(|c: char| !c.is_alphanumeric()).filter(|word| !word.is_empty());
    words.collect::<Vec<_>>().join("_")
}

impl<I: Copy> Directory<I> {
    pub fn insert(&mut self, name: &str, id: I) {
        self.exact.insert(name.to_owned(), id);
        self.loose.entry(skeleton(name)).and_modify(|other| *other = None).or_insert(Some(id));
    }

    pub fn get(&self, name: &str) -> Option<I> {
        self.exact.get(name).copied()
    }

    /// The thing with this name, or else the only one whose name differs just in punctuation.
    pub fn find(&self, name: &str, kind: &str) -> Bound<I> {
        self.get(name)
            .or_else(|| *self.loose.get(&skeleton(name))?)
            .ok_or_else(|| Diagnostic::error(format!("the problem has no {kind} `{name}`")).into())
    }
}

impl<'a, I: Copy> FromIterator<(I, &'a str)> for Directory<I> {
    fn from_iter<T: IntoIterator<Item = (I, &'a str)>>(entries: T) -> Self {
        let mut directory = Self::default();
        entries.into_iter().for_each(|(id, name)| directory.insert(name, id));
        directory
    }
}

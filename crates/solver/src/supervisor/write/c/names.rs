//! The model's names in C. Whatever they hold, they stay text.

use std::fmt::Write;

use omegasup_encoding::{Slot, Values};
use rustc_hash::FxHashSet;

use super::array::array;
use crate::Supervisor;
use crate::supervisor::write::wording::word;

/// The room in a line for an integer, with what stands around it.
const LONGEST_NUMBER: usize = 24;

pub(super) struct Names<'a> {
    pub prefix: String,
    events: Vec<Constant<'a>>,
    /// Each with its values, if they have names.
    parts: Vec<(Constant<'a>, Vec<Constant<'a>>)>,
    slots: Vec<&'a Slot>,
}

struct Constant<'a> {
    identifier: String,
    name: &'a str,
}

impl<'a> Names<'a> {
    pub fn new(supervisor: &'a Supervisor, file: &str) -> Self {
        let mut prefix = word(file).to_ascii_lowercase();
        if !prefix.starts_with(|first: char| first.is_ascii_alphabetic()) {
            prefix.insert_str(0, "sup");
        }
        let mut taken = FxHashSet::default();
        let mut constant = |kind: &str, name: &'a str| {
            let wanted = format!("{}_{kind}_{}", prefix.to_ascii_uppercase(), word(name));
            let numbered = (taken.len()..).map(|number| format!("{wanted}_{number}"));
            let mut choices = std::iter::once(wanted.clone()).chain(numbered);
            Constant {
                identifier: choices.find(|it| taken.insert(it.clone())).unwrap_or_default(),
                name,
            }
        };
        let events = supervisor.events.iter().map(|event| constant("EVENT", &event.name)).collect();
        let slots = Vec::from_iter(supervisor.components());
        let mut part = |slot: &&'a Slot| {
            let names = if let Values::Names(names) = &slot.values { &names[..] } else { &[] };
            let kind = format!("IS_{}", word(&slot.name));
            (constant("PART", &slot.name), names.iter().map(|name| constant(&kind, name)).collect())
        };
        Self { events, parts: slots.iter().map(&mut part).collect(), slots, prefix }
    }

    /// What stands for a key of the templates.
    pub fn text(&self, key: &str) -> String {
        let parts = || self.parts.iter().map(|(part, _)| part);
        match key {
            "events" => enumerators(&self.events),
            "parts" => enumerators(parts()),
            "values" => {
                let named = self.parts.iter().filter(|(_, values)| !values.is_empty());
                let list = |(part, values): &(Constant<'_>, Vec<_>)| {
                    format!(
                        "\n/* The values of {}. */\nenum {{\n{}}};\n",
                        quoted(part.name),
                        enumerators(values)
                    )
                };
                named.map(list).collect()
            }
            "names" => {
                let (prefix, upper) = (&self.prefix, self.prefix.to_ascii_uppercase());
                strings(
                    &format!("const char *const {prefix}_event_names[{upper}_EVENTS + 1]"),
                    self.events.iter().map(|it| it.name),
                ) + &strings(
                    &format!("const char *const {prefix}_part_names[{upper}_PARTS + 1]"),
                    parts().map(|it| it.name),
                )
            }
            "value_names" => self.value_names(),
            "longest_line" => self.longest_line().to_string(),
            _ => unreachable!("the templates have no key `{key}`"),
        }
    }

    fn value_names(&self) -> String {
        let mut text = String::new();
        for (at, slot) in self.slots.iter().enumerate() {
            let heading = format!("static const char *const spelling{at}[]");
            text += &match &slot.values {
                Values::Bool => strings(&heading, ["false", "true"]),
                Values::Range(..) => strings(&heading, []),
                Values::Names(names) => strings(&heading, names.iter().map(String::as_str)),
            };
        }
        let lists = (0..self.slots.len()).map(|at| format!("spelling{at}"));
        text + &array("static const char *const *const spellings[]", lists.chain(["NULL".into()]))
    }

    fn longest_line(&self) -> usize {
        let longest =
            |names: &[Constant<'_>]| names.iter().map(|it| it.name.len()).max().unwrap_or(0);
        let values = self
            .parts
            .iter()
            .map(|(part, values)| part.name.len() + longest(values) + LONGEST_NUMBER);
        longest(&self.events) + LONGEST_NUMBER + values.sum::<usize>()
    }
}

fn enumerators<'c, 'a: 'c>(constants: impl IntoIterator<Item = &'c Constant<'a>>) -> String {
    constants.into_iter().fold(String::new(), |mut text, Constant { identifier, name }| {
        let is_plain = identifier.ends_with(&format!("_{name}"));
        let comment = if is_plain { String::new() } else { format!(" /* {} */", quoted(name)) };
        let _ = writeln!(text, "    {identifier},{comment}");
        text
    })
}

fn strings<'n>(heading: &str, names: impl IntoIterator<Item = &'n str>) -> String {
    array(heading, names.into_iter().map(quoted).chain(["NULL".into()]))
}

/// A string literal that is harmless in a comment too: it has no `*`, no trigraph and no line break.
fn quoted(name: &str) -> String {
    let byte = |byte: u8| match byte {
        b'"' | b'\\' | b'*' | b'?' | ..b' ' | 0x7F.. => format!("\\{byte:03o}"),
        _ => char::from(byte).to_string(),
    };
    format!("\"{}\"", name.bytes().map(byte).collect::<String>())
}

/// The header's name as an `#include` can hold it.
pub(super) fn included(name: &str) -> String {
    name.replace(|c: char| c == '"' || c == '\\' || c.is_control(), "_").replace("??", "__") + ".h"
}

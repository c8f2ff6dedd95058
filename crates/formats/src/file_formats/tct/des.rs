//! An automaton as all of TCT's formats store it.

use std::collections::BTreeMap;

use omegasup_model::{Id, LocationId, Span};

use crate::Diagnostic;
use crate::file_formats::common::file_model::{FileModel, Single};
use crate::text::limits::MAX_UNLISTED_STATES;
use crate::text::source::Text;

#[derive(Default)]
pub(super) struct Des {
    pub size: u64,
    pub marked: Vec<LocationId>,
    pub transitions: Vec<(LocationId, u64, LocationId, Option<Span>)>,
    pub vocal: bool,
    /// The whole alphabet with its names, in the files that we write.
    pub names: Option<BTreeMap<u64, String>>,
}

impl Des {
    /// `initial` is -1 in the files of control data.
    pub(super) fn new(size: i64, initial: i64) -> Result<Self, String> {
        if initial != 0 {
            return Err("it holds control data (a DAT table), not an automaton".into());
        }
        match u64::try_from(size) {
            Ok(size @ ..=MAX_UNLISTED_STATES) => Ok(Self { size, ..Self::default() }),
            _ => Err(format!("its size {size} is not between 0 and {MAX_UNLISTED_STATES} states")),
        }
    }

    pub(super) fn state(&self, number: i64) -> Result<LocationId, String> {
        if u64::try_from(number).is_ok_and(|number| number < self.size) {
            return Ok(LocationId::new(number as usize));
        }
        Err(format!("state {number} is not among the {} states, which count from 0", self.size))
    }

    pub(super) fn into_file_model(self, file: Text, warnings: &mut Vec<Diagnostic>) -> FileModel {
        let mut single = Single::new(file);
        for number in 0..self.size {
            single.add_state(number.to_string());
        }
        if self.size > 0 {
            single.set_initial(LocationId::new(0));
        }
        self.marked.into_iter().for_each(|state| single.set_marked(state));
        let lists_alphabet = self.names.is_some();
        let mut names = self.names.unwrap_or_default();
        for &(_, number, ..) in &self.transitions {
            names.entry(number).or_insert_with(|| number.to_string());
        }
        let declare = |(number, name): (u64, String)| {
            (number, single.events.declare(&name, number % 2 == 1, None))
        };
        let events: BTreeMap<_, _> = names.into_iter().map(declare).collect();
        for (source, number, target, span) in self.transitions {
            single.add_transition((source, events[&number], target), span);
        }
        if self.vocal {
            let path = file.path.display();
            warnings.push(Diagnostic::warning(format!("the vocal outputs in {path} are ignored")));
        }
        FileModel { lists_alphabet, ..single.finish(file, warnings) }
    }
}

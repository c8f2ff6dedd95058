//! The constant tables of a controller. `controller.c` says what their rows mean.

use omegasup_encoding::{Slot, SlotKind, Values};
use omegasup_symbolic_ops::{Arena, Bit, Interrupted, Set};

use super::array::array;
use super::formulas::Formulas;
use super::rule::Rule;
use crate::Supervisor;
use crate::supervisor::rule::guards::{Guards, smaller};
use crate::supervisor::write::program::Program;

pub(super) struct Tables<'a> {
    pub formulas: Formulas,
    /// Each part with the event that changes it, if it is an input.
    parts: Vec<(&'a Slot, Option<usize>)>,
    /// The position of each bit's part. That of a tracker is the number of parts.
    part_of: Vec<usize>,
    writes: Vec<Write>,
    pub rule: Rule,
    /// The events, and then the start.
    events: Vec<EventRow>,
}

struct Write {
    bit: Bit,
    /// `None` if the state decides the bit.
    can_be_0: Option<usize>,
    can_be_1: usize,
}

struct EventRow {
    writes: std::ops::Range<usize>,
    /// The node of the states in which the plant and the specifications allow it.
    occurs: usize,
    controllable: bool,
}

impl<'a> Tables<'a> {
    pub fn new(supervisor: &'a Supervisor, arena: &Arena) -> Result<Self, Interrupted> {
        let program = Program::of_memory(supervisor, &Guards::new(supervisor, arena, false)?)?;
        let mut formulas =
            Formulas::new(&program, &arena.forest(&program.sets), supervisor.layout.bits());
        let rule = Rule::new(supervisor, program, &mut formulas);
        let parts = Vec::from_iter(
            supervisor.components().map(|slot| (slot, input_event(supervisor, slot))),
        );
        let mut part_of = vec![parts.len(); supervisor.layout.bits()];
        for (at, (slot, _)) in parts.iter().enumerate() {
            slot.bits.iter().for_each(|bit| part_of[bit.index()] = at);
        }
        let mut tables =
            Self { formulas, parts, part_of, writes: Vec::new(), rule, events: Vec::new() };

        let winning = arena.import(&supervisor.winning)?;
        for event in &supervisor.events {
            let transition = event.tracked.as_ref().unwrap_or(&event.transition);
            let occurs = arena.relation(transition)?.sources()?;
            let occurs = tables.formulas.node(&smaller(&occurs, &winning)?.to_bdd());
            let writes = tables.add_writes(
                arena.import(transition.bdd())?,
                transition.written(),
                &winning,
            )?;
            tables.events.push(EventRow { writes, occurs, controllable: event.controllable });
        }
        let bits = Vec::from_iter((0..supervisor.layout.bits()).map(|bit| Bit(bit as u16)));
        let starts = arena.import(&supervisor.initial)?.and(&winning)?.primed(&bits)?;
        let writes = tables.add_writes(starts, &bits, &arena.constant(true))?;
        tables.events.push(EventRow { writes, occurs: 1, controllable: false });
        Ok(tables)
    }

    /// Adds the rows for steps from states of `care`. Each bit is decided by the state and the bits
    /// before it, or else by the caller. Inputs come first, and trackers last.
    fn add_writes(
        &mut self,
        mut steps: Set,
        written: &[Bit],
        care: &Set,
    ) -> Result<std::ops::Range<usize>, Interrupted> {
        let (mut bits, first) = (written.to_vec(), self.writes.len());
        bits.sort_by_key(|bit| match self.parts.get(self.part_of[bit.index()]) {
            Some((_, event)) => usize::from(event.is_none()),
            None => 2,
        });
        for &bit in bits.iter().rev() {
            let is_set = steps.arena().next(bit)?;
            let [can_be_0, can_be_1] = [
                steps.minus(&is_set)?.forget_next(&[bit])?,
                steps.and(&is_set)?.forget_next(&[bit])?,
            ];
            steps = can_be_0.or(&can_be_1)?;
            let is_open = can_be_0.and(&can_be_1)?.meets(care)?;
            let mut node =
                |states: &Set| Ok(self.formulas.node(&smaller(states, &steps)?.to_bdd()));
            let write = Write {
                bit,
                can_be_0: is_open.then(|| node(&can_be_0)).transpose()?,
                can_be_1: node(&can_be_1)?,
            };
            self.writes.push(write);
        }
        self.writes[first..].reverse();
        Ok(first..self.writes.len())
    }

    /// The narrowest type for every position and bit, with one value to spare.
    pub fn row_type(&self) -> &'static str {
        let Formulas { nodes, rows, .. } = &self.formulas;
        let lengths = [2 * nodes.0.len(), rows.0.len(), self.writes.len(), self.events.len()];
        match lengths.into_iter().fold(2 * self.formulas.bits() + self.rule.width() + 1, usize::max)
        {
            ..0xFF => "uint8_t",
            0xFF..0xFFFF => "uint16_t",
            _ => "uint32_t",
        }
    }

    pub fn text(&self) -> String {
        let (formulas, bits) = (&self.formulas, self.formulas.bits());
        let decision = |asked: usize, [no, yes]: [usize; 2]| format!("{{{asked},{{{no},{yes}}}}}");
        let nodes =
            formulas.nodes.0.iter().map(|&(asked, to)| decision(asked / 2 + asked % 2 * bits, to));
        let writes = self.writes.iter().map(|Write { bit, can_be_0, can_be_1 }| {
            let can_be_0 = can_be_0.map_or("FORCED".into(), |node| node.to_string());
            format!("{{{},{},{{{can_be_0},{can_be_1}}}}}", bit.index(), self.part_of[bit.index()])
        });
        let events = self.events.iter().map(|EventRow { writes, occurs, controllable }| {
            format!("{{{},{},{occurs},{controllable}}}", writes.start, writes.end)
        });
        let mut end = 0;
        let parts = self.parts.iter().map(|(slot, event)| {
            let (least, greatest) = match slot.values {
                Values::Range(low, high) => (low, high),
                _ => (0, slot.values.last() as i64),
            };
            end += slot.bits.len();
            let event = event.unwrap_or(self.events.len() - 1);
            format!(
                "{{{},{end},{event},{},{}}}",
                end - slot.bits.len(),
                integer(least),
                integer(greatest)
            )
        });
        let digits = self.parts.iter().flat_map(|(slot, _)| &slot.bits).map(|bit| bit.index());
        let numbers = |heading: &str, numbers: Vec<usize>| {
            array(heading, numbers.iter().chain(&[0]).map(usize::to_string))
        };
        [
            array("static const Node nodes[]", nodes.chain([decision(0, [0, 0])])),
            array(
                "static const Formula formulas[]",
                formulas
                    .rows
                    .0
                    .iter()
                    .map(|&(node, to)| decision(node, to))
                    .chain([decision(0, [0, 0])]),
            ),
            array("static const Write writes[]", writes.chain(["{0,0,{0,0}}".into()])),
            array("static const Event events[]", events),
            array(
                "static const Part parts[]",
                parts.chain([format!("{{0,0,{},0,0}}", self.events.len() - 1)]),
            ),
            numbers("static const Row digits[]", digits.collect()),
            numbers("static const Row updates[]", self.rule.updates.clone()),
            numbers("static const Row traits[]", self.rule.traits.concat()),
            numbers("static const Row shared[]", formulas.shared.clone()),
        ]
        .join("\n")
    }
}

/// The event of an input has the input's name.
fn input_event(supervisor: &Supervisor, slot: &Slot) -> Option<usize> {
    let found = supervisor.events.binary_search_by(|event| event.name.cmp(&slot.name)).ok();
    let changes = |&at: &usize| {
        let event = &supervisor.events[at];
        !event.controllable
            && slot.kind == SlotKind::Variable
            && event.transition.written().contains(&slot.bits[0])
    };
    found.filter(changes)
}

/// The least integer has no literal.
fn integer(number: i64) -> String {
    if number == i64::MIN { "INT64_MIN".into() } else { number.to_string() }
}

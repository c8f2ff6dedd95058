//! PiTCT's `.DES` files, which are MessagePack.

use std::collections::BTreeMap;

use omegasup_model::{Event, Graph};
use rustc_hash::{FxHashMap, FxHashSet};
use serde::{Deserialize, Serialize};

use super::des::Des;
use crate::Diagnostic;
use crate::file_formats::common::notes::{Notes, initial_first};
use crate::text::render::printable;

/// TCT takes no higher event number.
const MAX_EVENT: u64 = 999;

#[derive(Deserialize, Serialize)]
struct File {
    #[serde(default)]
    name: String,
    #[serde(default)]
    version: String,
    size: i64,
    init: i64,
    #[serde(default)]
    states: Option<BTreeMap<i64, State>>,
    /// Our own addition, which PiTCT passes over.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    event_names: Option<BTreeMap<u64, String>>,
}

#[derive(Deserialize, Serialize)]
struct State {
    marked: bool,
    /// Events with their targets.
    next: Option<Vec<(u64, i64)>>,
    #[serde(default)]
    vocal: i64,
}

/// Whether `bytes` open a small map with a short string for its first key, as no text does.
pub(super) fn starts_as_map(bytes: &[u8]) -> bool {
    matches!(bytes, [0x81..=0x8F, 0xA1..=0xBF, b'a'..=b'z', ..])
}

pub(super) fn read(bytes: &[u8]) -> Result<Des, String> {
    let mut decoder = rmp_serde::Deserializer::from_read_ref(bytes);
    decoder.set_max_depth(16);
    let file = File::deserialize(&mut decoder)
        .map_err(|cause| format!("this PiTCT file is damaged or cut short ({cause})"))?;
    let mut des = Des::new(file.size, file.init)?;
    let states = file.states.unwrap_or_default();
    if states.len() as u64 != des.size {
        return Err(format!("it has {} states, but gives its size as {}", states.len(), des.size));
    }
    des.names = file.event_names;
    for (number, state) in states {
        let source = des.state(number)?;
        des.marked.extend(state.marked.then_some(source));
        des.vocal |= state.vocal != 0;
        for (event, target) in state.next.unwrap_or_default() {
            des.transitions.push((source, event, des.state(target)?, None));
        }
    }
    Ok(des)
}

/// The numbers of events, which all files of one model share.
pub(crate) struct Numbering<'a>(FxHashMap<&'a str, u64>);

impl<'a> Numbering<'a> {
    /// An event keeps a name that is a fitting number. The others get the free ones in the order of
    /// their names, so that a model and its closed loop agree.
    pub fn new(events: &'a [Event]) -> Result<Self, Diagnostic> {
        let own = |event: &Event| {
            event.name.parse::<u64>().ok().filter(|&number| {
                let fits = number <= MAX_EVENT && (number % 2 == 1) == event.controllable;
                fits && number.to_string() == event.name
            })
        };
        let taken: FxHashSet<_> = events.iter().filter_map(own).collect();
        let mut free =
            [0, 1].map(|first| (first..=MAX_EVENT).step_by(2).filter(|n| !taken.contains(n)));
        let number = |event: &'a Event| {
            let number = own(event).or_else(|| free[usize::from(event.controllable)].next())?;
            Some((event.name.as_str(), number))
        };
        let mut sorted: Vec<_> = events.iter().collect();
        sorted.sort_by_key(|event| &event.name);
        sorted.into_iter().map(number).collect::<Option<_>>().map(Self).ok_or_else(|| {
            Diagnostic::error(
                "TCT has numbers for only 500 controllable and 500 uncontrollable events",
            )
        })
    }

    /// The table for people to read.
    pub fn table(&self) -> String {
        let sorted: BTreeMap<_, _> = self.0.iter().map(|(name, number)| (number, name)).collect();
        let rows = sorted.iter().map(|(number, name)| format!("{number}\t{}\n", printable(name)));
        String::from("number\tevent\n") + &rows.collect::<String>()
    }
}

pub(crate) fn write(
    graph: &Graph,
    numbering: &Numbering,
    notes: &mut Notes,
) -> Result<Vec<u8>, Diagnostic> {
    let numbers = graph.events.map(|event| numbering.0[event.name.as_str()]);
    let order = initial_first(graph, notes)?;
    let mut position = graph.states.map(|_| 0);
    (0..).zip(&order).for_each(|(number, &state)| position[state] = number);
    let mut leaving = graph.states.map(|_| Vec::new());
    for step in &graph.transitions {
        leaving[step.source].push((numbers[step.event], position[step.target]));
    }
    let states = order.iter().map(|&id| {
        let mut next = std::mem::take(&mut leaving[id]);
        next.sort_unstable();
        let next = Some(next).filter(|next| !next.is_empty());
        (position[id], State { marked: graph.states[id].marked, next, vocal: 0 })
    });
    if order.iter().any(|&id| graph.states[id].name != position[id].to_string()) {
        notes.lost("the names of states");
    }
    notes.blocked_events(graph, "are unknown to TCT");
    let names = graph.events.entries().map(|(id, event)| (numbers[id], event.name.clone()));
    let file = File {
        name: "libtct".into(),
        version: "2.0".into(),
        size: order.len() as i64,
        init: 0,
        states: Some(states.collect()),
        event_names: Some(names.collect()),
    };
    rmp_serde::to_vec_named(&file).map_err(|cause| Diagnostic::error(cause.to_string()))
}

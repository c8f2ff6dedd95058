//! A controller as an `.osup` file. The records are the format of
//! docs/reference/formats.md, so they change only with a new version.

use omegasup_encoding::Layout;
use omegasup_model::reactive::{Player, When};
use omegasup_symbolic_ops::{Bit, Snapshot};
use serde::{Deserialize, Serialize};

use super::attractor::Layer;
use super::controller::StoredRule;
use super::{Controller, Reading};
use crate::container::{FileError, INCONSISTENT, Kind, SlotRecord, Text, next, numbers, text};

/// By their numbers in the file.
const PLAYERS: [Player; 2] = [Player::Environment, Player::System];
const TIMES: [When; 3] = [When::Initially, When::Always, When::InfinitelyOften];
const READINGS: [Reading; 2] = [Reading::Standard, Reading::KeepAssumptions];

#[derive(Serialize, Deserialize)]
struct Record<'a> {
    #[serde(borrow)]
    signals: Vec<(SlotRecord<'a>, u8)>,
    reading: u8,
    order: Vec<u16>,
    nodes: Vec<[u32; 3]>,
    sets: Vec<u32>,
    #[serde(borrow)]
    rules: Vec<RuleRecord<'a>>,
    winning: usize,
    forfeits: usize,
    plans: Vec<Vec<LayerRecord>>,
}

#[derive(Serialize, Deserialize)]
struct RuleRecord<'a> {
    player: u8,
    when: u8,
    #[serde(borrow)]
    name: Text<'a>,
    looks_ahead: bool,
    conjuncts: Vec<usize>,
}

#[derive(Serialize, Deserialize)]
struct LayerRecord {
    states: usize,
    waits_for: Option<usize>,
    approach: Vec<usize>,
}

fn number<T: PartialEq>(all: &[T], one: T) -> u8 {
    all.iter().position(|it| *it == one).expect("every case has a number") as u8
}

fn case<T: Copy>(all: &[T], number: u8) -> Option<T> {
    all.get(usize::from(number)).copied()
}

impl Controller {
    /// The contents of an `.osup` file.
    pub fn to_bytes(&self) -> Vec<u8> {
        let signals = self.layout.slots().iter().zip(&self.players);
        let rules = self.rules.iter().map(|rule| RuleRecord {
            player: number(&PLAYERS, rule.player),
            when: number(&TIMES, rule.when),
            name: text(&rule.name),
            looks_ahead: rule.looks_ahead,
            conjuncts: rule.conjuncts.clone(),
        });
        let layer =
            |Layer { states, waits_for, approach }| LayerRecord { states, waits_for, approach };
        Kind::Controller.seal(Record {
            signals: signals.map(|(it, &by)| (SlotRecord::of(it), number(&PLAYERS, by))).collect(),
            reading: number(&READINGS, self.reading),
            order: numbers(self.sets.order()),
            nodes: self.sets.nodes().to_vec(),
            sets: self.sets.roots().to_vec(),
            rules: rules.collect(),
            winning: self.winning,
            forfeits: self.forfeits,
            plans: self.plans.iter().map(|it| it.iter().cloned().map(layer).collect()).collect(),
        })
    }

    /// Reads the contents of an `.osup` file.
    pub fn from_bytes(bytes: &[u8]) -> Result<Self, FileError> {
        let (_, mut payload) = Kind::Controller.open(bytes)?;
        let record = next::<Record<'_>>(&mut payload).filter(|_| payload.is_empty());
        record.and_then(Record::controller).filter(Self::is_consistent).ok_or(INCONSISTENT)
    }

    /// Whether every position refers to something, and no set of states tests a next value.
    fn is_consistent(&self) -> bool {
        let mut looks_ahead = vec![false; 2];
        for &[level, low, high] in self.sets.nodes() {
            let below = looks_ahead[low as usize] || looks_ahead[high as usize];
            looks_ahead.push(level % 2 == 1 || below);
        }
        let reads_next =
            |set: &usize| self.sets.roots().get(*set).map(|&it| looks_ahead[it as usize]);
        let is_states = |set: &usize| reads_next(set) == Some(false);
        let rule_fits = |rule: &StoredRule| match (rule.when, &rule.conjuncts[..]) {
            (When::Initially, sets) => sets.iter().all(is_states),
            (When::Always, sets) => sets.iter().all(|set| reads_next(set).is_some()),
            (When::InfinitelyOften, [only]) => reads_next(only) == Some(rule.looks_ahead),
            (When::InfinitelyOften, _) => false,
        };
        let assumptions = self.assumptions().count();
        let layer_fits = |Layer { states, waits_for, approach }: &Layer<usize>| {
            approach.iter().chain([states]).all(is_states)
                && waits_for.is_none_or(|position| position < assumptions)
        };
        self.sets.order().len() == self.layout.bits()
            && [self.winning, self.forfeits].iter().all(is_states)
            && self.rules.iter().all(rule_fits)
            && self.plans.len() == self.targets().count()
            && self.plans.iter().flatten().all(layer_fits)
    }
}

impl Record<'_> {
    fn controller(self) -> Option<Controller> {
        let (slots, players): (Vec<_>, Vec<_>) = self.signals.into_iter().unzip();
        let rule = |rule: RuleRecord| {
            Some(StoredRule {
                player: case(&PLAYERS, rule.player)?,
                when: case(&TIMES, rule.when)?,
                name: rule.name.0.into(),
                looks_ahead: rule.looks_ahead,
                conjuncts: rule.conjuncts,
            })
        };
        let layer =
            |LayerRecord { states, waits_for, approach }| Layer { states, waits_for, approach };
        let order = self.order.into_iter().map(Bit).collect();
        Some(Controller {
            layout: Layout::from_slots(slots.into_iter().map(SlotRecord::slot).collect())?,
            players: players.into_iter().map(|it| case(&PLAYERS, it)).collect::<Option<_>>()?,
            reading: case(&READINGS, self.reading)?,
            sets: Snapshot::from_parts(order, self.nodes, self.sets)?,
            rules: self.rules.into_iter().map(rule).collect::<Option<_>>()?,
            winning: self.winning,
            forfeits: self.forfeits,
            plans: self.plans.into_iter().map(|it| it.into_iter().map(layer).collect()).collect(),
        })
    }
}

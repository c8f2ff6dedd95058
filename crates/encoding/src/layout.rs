//! Which bits of a state hold what.

use std::fmt;

use omegasup_model::{AutomatonId, Domain, Model, Role, VariableId};
use omegasup_symbolic_ops::{BigUint, Bit, MAX_BITS, Valuation};

use crate::Error;

/// The bits of every automaton and variable.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Layout {
    slots: Vec<Slot>,
    bits: usize,
}

/// The bits that hold one automaton's location or one variable's value, as a number from 0.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Slot {
    /// The name of the automaton or variable.
    pub name: String,
    /// What it is.
    pub kind: SlotKind,
    /// What the numbers stand for.
    pub values: Values,
    /// The bits, ascending, the most significant first. An only value needs none.
    pub bits: Vec<Bit>,
}

/// What a [`Slot`] holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum SlotKind {
    /// The location of an automaton.
    Location,
    /// The value of a variable.
    Variable,
    /// The location of a minimal automaton, or one more value once the run has left it.
    Tracker,
}

/// The values of a [`Slot`], in the order of their numbers.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Values {
    /// `false` and `true`.
    Bool,
    /// The integers between two bounds, both included.
    Range(i64, i64),
    /// Locations or literals.
    Names(Vec<String>),
}

/// The value of a [`Slot`] in a state.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Value<'a> {
    /// A truth value.
    Bool(bool),
    /// An integer.
    Int(i64),
    /// A location or a literal.
    Name(&'a str),
}

/// The name of a tracker's last value.
const LEFT: &str = "(left)";

/// A part of the state, which gets a slot: the location of an automaton, or a variable.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum StateVariable {
    Automaton(AutomatonId),
    Variable(VariableId),
}

impl StateVariable {
    /// The automata and then the variables of a model, those of supervisors only if asked for.
    pub fn all(model: &Model, supervisors: bool) -> Vec<Self> {
        let automata = model.automata.ids().map(Self::Automaton);
        let parts = automata.chain(model.variables.ids().map(Self::Variable));
        parts.filter(|part| supervisors || part.role(model) != Some(Role::Supervisor)).collect()
    }

    /// The role of the automaton, or of the variable's owner.
    pub fn role(self, model: &Model) -> Option<Role> {
        let automaton = match self {
            Self::Automaton(id) => Some(id),
            Self::Variable(id) => model.variables[id].owner,
        };
        automaton.map(|id| model.automata[id].role)
    }

    pub fn name(self, model: &Model) -> &str {
        match self {
            Self::Automaton(id) => &model.automata[id].name,
            Self::Variable(id) => &model.variables[id].name,
        }
    }

    pub fn width(self, model: &Model) -> usize {
        width(match self {
            Self::Automaton(id) => {
                let automaton = &model.automata[id];
                let values =
                    automaton.locations.len() + usize::from(automaton.role == Role::Minimal);
                values.saturating_sub(1) as u64
            }
            Self::Variable(id) => {
                let (low, high) = model.bounds(model.variables[id].domain);
                high.abs_diff(low)
            }
        })
    }

    fn slot(self, model: &Model, bits: Vec<Bit>) -> Slot {
        let (kind, values) = match self {
            Self::Automaton(id) => {
                let automaton = &model.automata[id];
                let names = automaton.locations.iter().map(|location| location.name.clone());
                if automaton.role == Role::Minimal {
                    (SlotKind::Tracker, Values::Names(names.chain([LEFT.into()]).collect()))
                } else {
                    (SlotKind::Location, Values::Names(names.collect()))
                }
            }
            Self::Variable(id) => {
                let values = match model.variables[id].domain {
                    Domain::Bool => Values::Bool,
                    Domain::Int(low, high) => Values::Range(low, high),
                    Domain::Enum(id) => Values::Names(model.enumerations[id].literals.clone()),
                };
                (SlotKind::Variable, values)
            }
        };
        Slot { name: self.name(model).into(), kind, values, bits }
    }
}

fn width(greatest: u64) -> usize {
    (u64::BITS - greatest.leading_zeros()) as usize
}

impl Layout {
    /// Gives bits to the ascending `parts`: block after block, and interleaved inside a block.
    pub(crate) fn new(
        model: &Model,
        parts: &[StateVariable],
        blocks: &[Vec<StateVariable>],
    ) -> Result<Self, Error> {
        let total = Self::count_bits(model, parts)?;
        let mut bits = vec![Vec::new(); parts.len()];
        let mut unused = (0..).map(Bit);
        for block in blocks {
            let widest = block.iter().map(|part| part.width(model)).max().unwrap_or(0);
            for significance in (0..widest).rev() {
                for part in block.iter().filter(|part| part.width(model) > significance) {
                    let position = parts.binary_search(part).expect("blocks hold only the parts");
                    bits[position].extend(unused.next());
                }
            }
        }
        let slots = parts.iter().zip(bits).map(|(part, bits)| part.slot(model, bits)).collect();
        Ok(Self { slots, bits: total })
    }

    /// The layout of `parts` in which those that this one knows keep their bits.
    pub(crate) fn extended_to(
        &self,
        model: &Model,
        parts: &[StateVariable],
    ) -> Result<Self, Error> {
        let bits = Self::count_bits(model, parts)?;
        let own = self.slots.iter().filter(|slot| !slot.bits.is_empty());
        let mut own =
            std::collections::BTreeMap::from_iter(own.map(|slot| (slot.name.as_str(), slot)));
        let (mut slots, mut unused) = (Vec::new(), (self.bits..).map(|bit| Bit(bit as u16)));
        for part in parts {
            let known = own.remove(part.name(model));
            let further = || unused.by_ref().take(part.width(model)).collect();
            let slot = part.slot(model, known.map_or_else(further, |known| known.bits.clone()));
            if known.is_some_and(|known| *known != slot) {
                return Err(Error::OtherLayout(slot.name));
            }
            slots.push(slot);
        }
        own.into_keys()
            .next()
            .map_or(Ok(Self { slots, bits }), |name| Err(Error::OtherLayout(name.into())))
    }

    pub(crate) fn count_bits(model: &Model, parts: &[StateVariable]) -> Result<usize, Error> {
        let total = parts.iter().map(|part| part.width(model)).sum();
        if total > MAX_BITS { Err(Error::TooManyBits(total)) } else { Ok(total) }
    }

    /// The layout of these slots; `None` unless they share out the bits from 0, each getting as
    /// many as its values need, in ascending order.
    pub fn from_slots(slots: Vec<Slot>) -> Option<Self> {
        let fits = |slot: &Slot| {
            let inhabited = match &slot.values {
                Values::Bool => true,
                Values::Range(low, high) => low <= high,
                Values::Names(names) => !names.is_empty(),
            };
            inhabited && slot.bits.len() == width(slot.values.last()) && slot.bits.is_sorted()
        };
        let mut bits: Vec<_> = slots.iter().flat_map(|slot| slot.bits.clone()).collect();
        bits.sort_unstable();
        let shared_out = bits.iter().enumerate().all(|(position, bit)| bit.index() == position);
        (shared_out && bits.len() <= MAX_BITS && slots.iter().all(fits))
            .then_some(Self { slots, bits: bits.len() })
    }

    /// The number of bits in a state.
    pub fn bits(&self) -> usize {
        self.bits
    }

    /// The slots: the automata and then the variables, in the model's order.
    pub fn slots(&self) -> &[Slot] {
        &self.slots
    }

    /// The names of the slots that have bits, in the variable order.
    pub fn order(&self) -> Vec<String> {
        let mut slots: Vec<_> = self.slots.iter().filter(|slot| !slot.bits.is_empty()).collect();
        slots.sort_by_key(|slot| slot.bits.last());
        slots.into_iter().map(|slot| slot.name.clone()).collect()
    }

    /// The layout in which the bits of `order` ascend: the first becomes bit 0, and so on.
    ///
    /// # Panics
    /// Unless `order` has each bit once, and those of each slot ascending.
    pub fn reordered(&self, order: &[Bit]) -> Self {
        let mut numbers = vec![Bit(u16::MAX); self.bits];
        order.iter().zip(0..).for_each(|(bit, number)| numbers[bit.index()] = Bit(number));
        let mut slots = self.slots.clone();
        slots
            .iter_mut()
            .flat_map(|slot| &mut slot.bits)
            .for_each(|bit| *bit = numbers[bit.index()]);
        Self::from_slots(slots).expect("the order keeps each slot's bits ascending")
    }

    /// From the bit `first` on, the widths of the shortest runs of bits that split no slot.
    pub(crate) fn blocks_from(&self, first: usize) -> Vec<usize> {
        let mut ends = vec![0; self.bits];
        for slot in &self.slots {
            if let (Some(first), Some(last)) = (slot.bits.first(), slot.bits.last()) {
                ends[first.index()] = last.index() + 1;
            }
        }
        let (mut widths, mut start, mut end) = (Vec::new(), first, first);
        for (bit, &slot_end) in ends.iter().enumerate() {
            end = end.max(slot_end);
            if end == bit + 1 && end > start {
                widths.push(end - std::mem::replace(&mut start, end));
            }
        }
        widths
    }

    /// The slots that tell states apart: neither trackers nor those with an only value.
    pub fn state_slots(&self) -> impl Iterator<Item = &Slot> {
        self.slots.iter().filter(|slot| slot.kind != SlotKind::Tracker && !slot.bits.is_empty())
    }

    /// The slots of the minimal automata.
    pub fn tracker_slots(&self) -> impl Iterator<Item = &Slot> {
        self.slots.iter().filter(|slot| slot.kind == SlotKind::Tracker)
    }

    /// The bits of the minimal automata.
    pub fn tracker_bits(&self) -> Vec<Bit> {
        self.tracker_slots().flat_map(|slot| slot.bits.iter().copied()).collect()
    }

    /// The number of combinations of locations and values, reachable or not.
    pub fn state_space(&self) -> BigUint {
        self.state_slots().map(|slot| BigUint::from(slot.values.last()) + 1u8).product()
    }

    /// A state in the model's names, such as `robot.zone2, level = 3`.
    pub fn describe(&self, state: &Valuation) -> String {
        let parts: Vec<_> = self.state_slots().map(|slot| slot.describe(state)).collect();
        parts.join(", ")
    }
}

impl Values {
    /// The number of the last value.
    pub fn last(&self) -> u64 {
        match self {
            Self::Bool => 1,
            Self::Range(low, high) => high.abs_diff(*low),
            Self::Names(names) => names.len().saturating_sub(1) as u64,
        }
    }

    /// The value with a number, or the last one if there is none.
    pub fn get(&self, number: u64) -> Value<'_> {
        let number = number.min(self.last());
        match self {
            Self::Bool => Value::Bool(number == 1),
            Self::Range(low, _) => Value::Int(low.wrapping_add_unsigned(number)),
            Self::Names(names) => Value::Name(&names[number as usize]),
        }
    }

    /// The number of the value that is displayed as `text`.
    pub fn parse(&self, text: &str) -> Option<u64> {
        match self {
            Self::Bool => text.parse::<bool>().ok().map(u64::from),
            Self::Range(low, high) => {
                let value = text.parse().ok().filter(|value| (low..=high).contains(&value))?;
                Some(low.abs_diff(value))
            }
            Self::Names(names) => names.iter().position(|name| name == text).map(|at| at as u64),
        }
    }
}

impl Slot {
    /// The number that a state has here.
    pub fn read(&self, state: &Valuation) -> u64 {
        self.bits.iter().fold(0, |number, &bit| number << 1 | u64::from(state.get(bit)))
    }

    /// Gives a state a number here.
    pub fn write(&self, state: &mut Valuation, number: u64) {
        self.code(number).into_iter().for_each(|(bit, value)| state.set(bit, value));
    }

    /// The values of the bits that stand for a number.
    pub fn code(&self, number: u64) -> Vec<(Bit, bool)> {
        let shifts = (0..self.bits.len()).rev();
        self.bits.iter().zip(shifts).map(|(&bit, shift)| (bit, number >> shift & 1 == 1)).collect()
    }

    /// The value that a state has here.
    pub fn value(&self, state: &Valuation) -> Value<'_> {
        self.values.get(self.read(state))
    }

    /// This part of a state in the model's names: `robot.zone2` or `level = 3`.
    pub fn describe(&self, state: &Valuation) -> String {
        let separator = if self.kind == SlotKind::Variable { " = " } else { "." };
        format!("{}{separator}{}", self.name, self.value(state))
    }
}

impl fmt::Display for Value<'_> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Bool(value) => value.fmt(out),
            Self::Int(value) => value.fmt(out),
            Self::Name(name) => name.fmt(out),
        }
    }
}

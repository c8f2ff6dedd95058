//! A condition on the state and on the supervisor's memory.

use omegasup_symbolic_ops::{Interrupted, Set};

/// What is left of the rule once the event is known. `S` stands for a set of states.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Formula<S> {
    Constant(bool),
    /// The state is in this set.
    States(S),
    /// The phase has lasted fewer steps than the patience.
    Patient,
    /// There is no heading, or the formula beside its position among the goals holds.
    Heading(Vec<(Vec<usize>, Self)>),
    Not(Box<Self>),
    All(Vec<Self>),
    Any(Vec<Self>),
}

impl Formula<Set> {
    pub fn of(states: Set) -> Self {
        if states.is_empty() || states.is_full() {
            Self::Constant(states.is_full())
        } else {
            Self::States(states)
        }
    }

    /// `then` where this holds, and `otherwise` elsewhere. Sets of states are combined into one.
    pub fn select(self, then: Self, otherwise: Self) -> Result<Self, Interrupted> {
        if let Self::States(test) = &self {
            let set = |formula: &Self| match formula {
                Self::Constant(value) => Some(test.arena().constant(*value)),
                Self::States(states) => Some(states.clone()),
                _ => None,
            };
            if let (Some(then), Some(otherwise)) = (set(&then), set(&otherwise)) {
                return test.select(&then, &otherwise).map(Self::of);
            }
        }
        Ok(match (then, otherwise) {
            (Self::Constant(true), otherwise) => Self::junction([self, otherwise], false),
            (then, Self::Constant(false)) => Self::junction([self, then], true),
            (then, otherwise) => {
                let elsewhere = Self::junction([self.clone().not()?, otherwise], true);
                Self::junction([Self::junction([self, then], true), elsewhere], false)
            }
        })
    }

    fn not(self) -> Result<Self, Interrupted> {
        Ok(match self {
            Self::Constant(value) => Self::Constant(!value),
            Self::States(states) => Self::States(states.not()?),
            Self::Not(inner) => *inner,
            other => Self::Not(Box::new(other)),
        })
    }
}

impl<S> Formula<S> {
    /// The conjunction of `parts` if `neutral` is true, and else their disjunction.
    pub fn junction(parts: impl IntoIterator<Item = Self>, neutral: bool) -> Self {
        let mut kept = Vec::new();
        for part in parts {
            match part {
                Self::Constant(value) if value == neutral => {}
                Self::Constant(_) => return part,
                Self::All(inner) if neutral => kept.extend(inner),
                Self::Any(inner) if !neutral => kept.extend(inner),
                _ => kept.push(part),
            }
        }
        match kept.len() {
            0 => Self::Constant(neutral),
            1 => kept.swap_remove(0),
            _ if neutral => Self::All(kept),
            _ => Self::Any(kept),
        }
    }

    pub fn heading(cases: Vec<(Vec<usize>, Self)>) -> Self {
        let always = cases.iter().all(|(_, case)| matches!(case, Self::Constant(true)));
        if always { Self::Constant(true) } else { Self::Heading(cases) }
    }

    /// The same with `change` of each set in its place.
    pub fn map<T>(
        self,
        change: &mut impl FnMut(S) -> Result<Formula<T>, Interrupted>,
    ) -> Result<Formula<T>, Interrupted> {
        let mut each = |parts: Vec<Self>| -> Result<Vec<_>, _> {
            parts.into_iter().map(|part| part.map(change)).collect()
        };
        Ok(match self {
            Self::Constant(value) => Formula::Constant(value),
            Self::States(states) => change(states)?,
            Self::Patient => Formula::Patient,
            Self::Heading(cases) => {
                let (goals, cases): (Vec<_>, _) = cases.into_iter().unzip();
                Formula::heading(goals.into_iter().zip(each(cases)?).collect())
            }
            Self::Not(inner) => match inner.map(change)? {
                Formula::Constant(value) => Formula::Constant(!value),
                other => Formula::Not(Box::new(other)),
            },
            Self::All(parts) => Formula::junction(each(parts)?, true),
            Self::Any(parts) => Formula::junction(each(parts)?, false),
        })
    }
}

//! Parses a HOA file.

use std::collections::{BTreeMap, BTreeSet};

use omegasup_model::Span;
use rustc_hash::FxHashMap;

use super::token::Tokens;
use crate::Diagnostic;
use crate::limits::{Budget, Nested};
use crate::source::Text;
use crate::subset::Subset;

type Result<T> = std::result::Result<T, Diagnostic>;

#[derive(Default)]
pub(super) struct Hoa {
    pub name: Option<String>,
    pub propositions: Vec<(String, Span)>,
    pub controllable: Option<BTreeSet<usize>>,
    pub start: Option<usize>,
    /// The acceptance sets that must each be visited infinitely often.
    pub required: Vec<usize>,
    pub states: BTreeMap<usize, State>,
}

#[derive(Default)]
pub(super) struct State {
    pub name: Option<String>,
    pub sets: BTreeSet<usize>,
    pub arcs: Vec<Arc>,
}

pub(super) struct Arc {
    /// Letter `i` makes only proposition `i` true, and the last letter none.
    pub letters: Vec<usize>,
    pub target: usize,
    pub sets: BTreeSet<usize>,
    pub span: Span,
}

struct Parser<'a> {
    tokens: Tokens<'a>,
    budget: Budget,
    aliases: FxHashMap<&'a str, Subset>,
    state_count: Option<usize>,
    has_acceptance: bool,
    hoa: Hoa,
}

impl Nested for Parser<'_> {
    fn budget(&mut self) -> &mut Budget {
        &mut self.budget
    }
}

pub(super) fn automaton(text: Text) -> Result<Hoa> {
    let mut parser = Parser {
        tokens: Tokens::new(text)?,
        budget: Budget::for_bytes(text.all.len()),
        aliases: FxHashMap::default(),
        state_count: None,
        has_acceptance: false,
        hoa: Hoa::default(),
    };
    parser.tokens.expect("HOA:")?;
    if !parser.tokens.next.starts_with("v1") {
        return Err(parser.tokens.expected("the version `v1`"));
    }
    parser.tokens.take()?;
    while parser.tokens.next.ends_with(':') && parser.tokens.next != "State:" {
        parser.header()?;
    }
    if !parser.has_acceptance {
        return Err(parser.tokens.expected("the header `Acceptance:`"));
    }
    parser.tokens.expect("--BODY--")?;
    while parser.tokens.eat("State:")? {
        parser.state()?;
    }
    parser.tokens.expect("--END--")?;
    if !parser.tokens.next.is_empty() {
        return Err(parser.tokens.expected("the end of the file, which holds one automaton"));
    }
    Ok(parser.hoa)
}

pub(super) fn nondeterministic(cause: &str, span: Span) -> Diagnostic {
    Diagnostic::error(format!("the automaton is not deterministic: {cause}"))
        .at(span)
        .help(TRANSLATE)
}

const TRANSLATE: &str = "only deterministic Büchi automata are read: \
    ask Spot for one with `ltl2tgba -B -D` (a formula such as `FG a` has none)";

impl Parser<'_> {
    fn header(&mut self) -> Result<()> {
        let span = self.tokens.span();
        match self.tokens.take()? {
            "name:" => self.hoa.name = self.tokens.string()?,
            "States:" => self.state_count = Some(self.tokens.number()?),
            "Start:" if self.hoa.start.is_some() => {
                return Err(nondeterministic("it has several initial states", span));
            }
            "Start:" => self.hoa.start = Some(self.state_number()?),
            "AP:" => self.propositions()?,
            "controllable-AP:" => self.hoa.controllable = Some(self.numbers()?),
            "Alias:" => {
                let (name, letters) = (self.tokens.take()?, self.label()?);
                self.aliases.insert(name, letters);
            }
            "Acceptance:" => {
                self.tokens.number()?;
                self.acceptance()?;
                self.has_acceptance = true;
            }
            // The format lets a reader pass over only the headers in lower case.
            name if name.starts_with(char::is_uppercase) => {
                return Err(Diagnostic::error(format!("the header `{name}` is not known")).at(span));
            }
            _ => {
                while !(self.tokens.next.ends_with(':')
                    || matches!(self.tokens.next, "" | "--BODY--"))
                {
                    self.tokens.take()?;
                }
            }
        }
        Ok(())
    }

    fn propositions(&mut self) -> Result<()> {
        let mut names = BTreeSet::new();
        self.hoa.propositions.clear();
        for _ in 0..self.tokens.number()? {
            let span = self.tokens.span();
            let name = self.tokens.string()?;
            let name = name.ok_or_else(|| self.tokens.expected("one more proposition"))?;
            if !names.insert(name.clone()) {
                return Err(Diagnostic::error(format!("`{name}` is listed twice")).at(span));
            }
            self.hoa.propositions.push((name, span));
        }
        Ok(())
    }

    fn numbers(&mut self) -> Result<BTreeSet<usize>> {
        let mut numbers = BTreeSet::new();
        while self.tokens.at_number() {
            numbers.insert(self.tokens.number()?);
        }
        Ok(numbers)
    }

    /// A conjunction of `Inf(n)`.
    fn acceptance(&mut self) -> Result<()> {
        let unsupported = |span| {
            Diagnostic::error("this acceptance condition is not Büchi's, and is not supported")
                .at(span)
                .help(TRANSLATE)
        };
        loop {
            let span = self.tokens.span();
            match self.tokens.take()? {
                "t" => {}
                // No state and no transition is in this set.
                "f" => self.hoa.required.push(usize::MAX),
                "(" => {
                    self.nested(span, Self::acceptance)?;
                    self.tokens.expect(")")?;
                }
                "Inf" if self.tokens.eat("(")? && self.tokens.next != "!" => {
                    self.hoa.required.push(self.tokens.number()?);
                    self.tokens.expect(")")?;
                }
                "Inf" | "Fin" => return Err(unsupported(span)),
                _ => return Err(Diagnostic::error("expected an acceptance condition").at(span)),
            }
            if self.tokens.next == "|" {
                return Err(unsupported(self.tokens.span()));
            }
            if !self.tokens.eat("&")? {
                return Ok(());
            }
        }
    }

    fn state_number(&mut self) -> Result<usize> {
        let span = self.tokens.span();
        let number = self.tokens.number()?;
        if self.tokens.next == "&" {
            let message = "alternating automata are not supported";
            return Err(Diagnostic::error(message).at(self.tokens.span()).help(TRANSLATE));
        }
        if let Some(count) = self.state_count.filter(|&count| number >= count) {
            let message = format!("state {number} is not among the {count} states");
            return Err(Diagnostic::error(message).at(span));
        }
        Ok(number)
    }

    fn state(&mut self) -> Result<()> {
        let span = self.tokens.span();
        let common = self.bracketed_label()?;
        let number = self.state_number()?;
        let mut state = State { name: self.tokens.string()?, sets: self.sets()?, arcs: Vec::new() };
        let count = self.hoa.propositions.len() + 1;
        while self.tokens.at_number() || self.tokens.next == "[" {
            let span = self.tokens.span();
            let letters =
                match (self.bracketed_label()?.as_ref().or(common.as_ref()), state.arcs.len()) {
                    (Some(label), _) => label.members(count),
                    // Unlabelled transitions count through all valuations in binary.
                    (None, 0) => vec![count - 1],
                    (None, at) if at.is_power_of_two() => vec![at.ilog2() as usize],
                    (None, _) => Vec::new(),
                };
            if letters.last().is_some_and(|&letter| letter >= count) {
                return Err(Diagnostic::error("this transition needs a label").at(span));
            }
            self.budget.spend(letters.len(), span)?;
            state.arcs.push(Arc {
                letters,
                target: self.state_number()?,
                sets: self.sets()?,
                span,
            });
        }
        match self.hoa.states.insert(number, state) {
            Some(_) => Err(Diagnostic::error(format!("state {number} is listed twice")).at(span)),
            None => Ok(()),
        }
    }

    fn sets(&mut self) -> Result<BTreeSet<usize>> {
        if !self.tokens.eat("{")? {
            return Ok(BTreeSet::new());
        }
        let sets = self.numbers()?;
        self.tokens.expect("}").map(|()| sets)
    }

    fn bracketed_label(&mut self) -> Result<Option<Subset>> {
        if !self.tokens.eat("[")? {
            return Ok(None);
        }
        let label = self.label()?;
        self.tokens.expect("]").map(|()| Some(label))
    }

    fn label(&mut self) -> Result<Subset> {
        let mut union = Subset::NONE;
        loop {
            let mut term = self.factor()?;
            while self.tokens.eat("&")? {
                term = term & self.factor()?;
            }
            union = union | term;
            if !self.tokens.eat("|")? {
                return Ok(union);
            }
        }
    }

    fn factor(&mut self) -> Result<Subset> {
        let span = self.tokens.span();
        if self.tokens.at_number() {
            let index = self.tokens.number()?;
            if index < self.hoa.propositions.len() {
                return Ok(Subset::only(index));
            }
            return Err(Diagnostic::error(format!("`AP:` has no proposition {index}")).at(span));
        }
        match self.tokens.take()? {
            "t" => Ok(!Subset::NONE),
            "f" => Ok(Subset::NONE),
            "!" => self.nested(span, Self::factor).map(|inner| !inner),
            "(" => {
                let inner = self.nested(span, Self::label)?;
                self.tokens.expect(")").map(|()| inner)
            }
            name => {
                let unknown = || Diagnostic::error("expected a proposition or an alias").at(span);
                let letters = self.aliases.get(name).ok_or_else(unknown)?;
                self.budget.spend(letters.weight(), span)?;
                Ok(letters.clone())
            }
        }
    }
}

//! Parses a HOA file.

use std::collections::BTreeSet;

use omegasup_model::Span;
use rustc_hash::FxHashMap;

use super::acceptance;
use super::automaton::{Arc, Hoa, State, TRANSLATE, nondeterministic};
use super::token::{Tokens, below};
use crate::Diagnostic;
use crate::file_formats::common::subset::Subset;
use crate::text::limits::{Budget, Nested};
use crate::text::source::Text;

type Result<T> = std::result::Result<T, Diagnostic>;

struct Parser<'a> {
    tokens: Tokens<'a>,
    budget: Budget,
    aliases: FxHashMap<&'a str, Subset>,
    state_count: usize,
    set_count: usize,
    start: Option<(usize, Span)>,
    greatest_proposition: Option<(usize, Span)>,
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
        state_count: usize::MAX,
        set_count: 0,
        start: None,
        greatest_proposition: None,
        hoa: Hoa::default(),
    };
    parser.tokens.expect("HOA:")?;
    if !parser.tokens.next.starts_with("v1") {
        return Err(parser.tokens.expected("the version `v1`"));
    }
    parser.tokens.take()?;
    parser.headers()?;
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

impl Parser<'_> {
    /// They come in any order, so their numbers are checked when all are known.
    fn headers(&mut self) -> Result<()> {
        const SINGLE: [&str; 4] = ["States:", "AP:", "Acceptance:", "controllable-AP:"];
        let mut seen = BTreeSet::new();
        while self.tokens.next.ends_with(':') && self.tokens.next != "State:" {
            let name = self.tokens.next;
            if !seen.insert(name) && SINGLE.contains(&name) {
                let message = format!("the header `{name}` comes twice");
                return Err(Diagnostic::error(message).at(self.tokens.span()));
            }
            self.header()?;
        }
        if !seen.contains("Acceptance:") {
            return Err(self.tokens.expected("the header `Acceptance:`"));
        }
        self.start.map(|start| below(self.state_count, "state", start)).transpose()?;
        self.hoa.start = self.start.map(|(number, _)| number);
        self.check_propositions()
    }

    fn header(&mut self) -> Result<()> {
        let span = self.tokens.span();
        match self.tokens.take()? {
            "name:" => self.hoa.name = self.tokens.string()?,
            "States:" => self.state_count = self.tokens.number()?,
            "Start:" => {
                let (place, number) = (self.tokens.span(), self.state_number()?);
                if self.start.replace((number, place)).is_some_and(|(other, _)| other != number) {
                    return Err(nondeterministic("it has several initial states", span));
                }
            }
            "AP:" => self.propositions()?,
            "controllable-AP:" => {
                let mut numbers = BTreeSet::new();
                while self.tokens.at_number() {
                    numbers.insert(self.proposition()?);
                }
                self.hoa.controllable = Some(numbers);
            }
            "Alias:" => {
                let (name, letters) = (self.tokens.take()?, self.label()?);
                if self.aliases.insert(name, letters).is_some() {
                    return Err(Diagnostic::error(format!("`{name}` is defined twice")).at(span));
                }
            }
            "Acceptance:" => {
                self.set_count = self.tokens.number()?;
                let Self { tokens, budget, set_count, .. } = self;
                let mut parser = acceptance::Parser { tokens, budget, set_count: *set_count };
                self.hoa.required = parser.condition()?;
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

    fn proposition(&mut self) -> Result<usize> {
        let (span, number) = (self.tokens.span(), self.tokens.number()?);
        if self.greatest_proposition.is_none_or(|(greatest, _)| number > greatest) {
            self.greatest_proposition = Some((number, span));
        }
        Ok(number)
    }

    fn check_propositions(&self) -> Result<()> {
        let count = self.hoa.propositions.len();
        self.greatest_proposition.map_or(Ok(()), |it| below(count, "proposition", it).map(drop))
    }

    fn state_number(&mut self) -> Result<usize> {
        let number = self.tokens.number_below(self.state_count, "state")?;
        if self.tokens.next == "&" {
            let message = "alternating automata are not supported";
            return Err(Diagnostic::error(message).at(self.tokens.span()).help(TRANSLATE));
        }
        Ok(number)
    }

    fn state(&mut self) -> Result<()> {
        let span = self.tokens.span();
        let common = self.bracketed_label()?;
        let number = self.state_number()?;
        let mut state = State { name: self.tokens.string()?, sets: self.sets()?, arcs: Vec::new() };
        let count = self.hoa.propositions.len() + 1;
        let labelled = common.is_some() || self.tokens.next == "[";
        while self.tokens.at_number() || self.tokens.next == "[" {
            let (span, own) = (self.tokens.span(), self.bracketed_label()?);
            let letters = match (own.as_ref().or(common.as_ref()), state.arcs.len()) {
                (Some(label), _) => label.members(count),
                (None, at) if labelled || at.checked_ilog2() >= Some(count as u32 - 1) => {
                    return Err(Diagnostic::error("this transition needs a label").at(span));
                }
                // Unlabelled transitions count through all valuations in binary.
                (None, 0) => vec![count - 1],
                (None, at) if at.is_power_of_two() => vec![at.ilog2() as usize],
                (None, _) => Vec::new(),
            };
            self.budget.spend(letters.len(), span)?;
            state.arcs.push(Arc {
                letters,
                target: self.state_number()?,
                sets: self.sets()?,
                span,
            });
        }
        let literals: usize = self.hoa.required.iter().map(|clause| 1 + clause.len()).sum();
        self.budget.spend(literals.saturating_mul(1 + state.arcs.len()) / 8, span)?;
        acceptance::meet(&mut state, &self.hoa.required);
        match self.hoa.states.insert(number, state) {
            Some(_) => Err(Diagnostic::error(format!("state {number} is listed twice")).at(span)),
            None => Ok(()),
        }
    }

    fn sets(&mut self) -> Result<BTreeSet<usize>> {
        if !self.tokens.eat("{")? {
            return Ok(BTreeSet::new());
        }
        let mut sets = BTreeSet::new();
        while self.tokens.at_number() {
            sets.insert(self.tokens.number_below(self.set_count, "acceptance set")?);
        }
        self.tokens.expect("}").map(|()| sets)
    }

    fn bracketed_label(&mut self) -> Result<Option<Subset>> {
        if !self.tokens.eat("[")? {
            return Ok(None);
        }
        let label = self.label()?;
        self.check_propositions()?;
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
            return self.proposition().map(Subset::only);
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

//! Formulas as expressions of a model. A part gets a name where that makes the text shorter.

use omegasup_model::{Definition, Expr, Model};
use rustc_hash::{FxHashMap, FxHashSet};

use super::binding::below;
use super::phrase::{Form, OPERATOR};
use super::{Binding, Phrase, Phrases};

/// The length of `alg bool  = ;` on a line of its own.
const DEFINITION: u64 = 16;
/// No expression has more parentheses inside each other.
const DEEPEST: usize = 8;

/// The expressions of some formulas.
pub(crate) struct Spelling(FxHashMap<Phrase, Expr>);

/// Formulas that are to be spelled together.
#[derive(Default)]
pub(crate) struct Speller {
    /// One for each place in which a formula will stand.
    uses: Vec<Phrase>,
    /// What formulas serve. The first word on one counts.
    purposes: Vec<(Phrase, String)>,
    /// Those that read better by their name, if they have parts.
    named: Vec<Phrase>,
}

/// An expression, with the length and the depth of its text.
#[derive(Clone)]
struct Text {
    expr: Expr,
    length: u64,
    depth: usize,
}

impl Speller {
    /// Says what a formula serves: the full name that it gets if it is shared. Its shared parts get
    /// that name with a number.
    pub fn label(&mut self, phrase: Phrase, purpose: String) {
        self.purposes.push((phrase, purpose));
    }

    /// Gives a formula its name even where it stands once.
    pub fn name(&mut self, phrase: Phrase, purpose: String) {
        self.named.push(phrase);
        self.label(phrase, purpose);
    }

    /// Asks for a formula, for one more place.
    pub fn want(&mut self, phrase: Phrase, purpose: String) {
        self.uses.push(phrase);
        self.label(phrase, purpose);
    }

    /// Adds the shared parts to `model` as definitions. Every slot that is read has a binding.
    pub fn spell(
        self,
        phrases: &Phrases,
        bindings: &[Option<Binding>],
        model: &mut Model,
    ) -> Spelling {
        let needed = phrases.within(self.uses.iter().copied());
        let mut uses = FxHashMap::<_, u64>::default();
        let parts = needed.iter().flat_map(|&phrase| phrases.parts(phrase));
        parts.chain(&self.uses).for_each(|&used| *uses.entry(used).or_default() += 1);
        let (purposes, mut left) = (self.purposes(phrases), uses.clone());
        let taken = model.definitions.iter().map(|it| it.name.clone()).collect();
        let mut names = Names { taken, parts: FxHashMap::default() };
        let mut texts = FxHashMap::<Phrase, Text>::default();
        for phrase in needed {
            let mut part = |part: &Phrase| {
                let left = left.entry(*part).and_modify(|left| *left -= 1).or_default();
                if *left == 0 { texts.remove(part) } else { texts.get(part).cloned() }
            };
            let parts = phrases.parts(phrase).iter().filter_map(&mut part).collect();
            let mut text = text_of(phrases, phrase, parts, bindings);
            let ((purpose, is_own), uses) = (purposes[&phrase], uses[&phrase]);
            let length = purpose.rsplit('.').next().map_or(0, str::len) as u64 + OPERATOR;
            let saves = (uses - 1) * text.length > (uses + 1) * length + DEFINITION;
            let is_named = self.named.contains(&phrase) && !phrases.parts(phrase).is_empty();
            if saves || is_named || text.depth >= DEEPEST {
                let definition =
                    Definition { name: names.claim(purpose, is_own), value: text.expr };
                text = Text {
                    expr: Expr::Definition(model.definitions.push(definition)),
                    length,
                    depth: 0,
                };
            }
            texts.insert(phrase, text);
        }
        Spelling(texts.into_iter().map(|(phrase, text)| (phrase, text.expr)).collect())
    }

    /// What each formula serves, and whether it does that all by itself.
    fn purposes(&self, phrases: &Phrases) -> FxHashMap<Phrase, (&str, bool)> {
        let mut purposes = FxHashMap::default();
        for (phrase, purpose) in &self.purposes {
            purposes.entry(*phrase).or_insert((purpose.as_str(), true));
        }
        for (phrase, purpose) in &self.purposes {
            let mut pending = phrases.parts(*phrase).to_vec();
            while let Some(part) = pending.pop() {
                purposes.entry(part).or_insert_with(|| {
                    pending.extend(phrases.parts(part));
                    (purpose.as_str(), false)
                });
            }
        }
        purposes
    }
}

impl Phrases {
    /// The expression of a formula, with every part written out.
    pub fn in_full(&self, phrase: Phrase, bindings: &[Option<Binding>]) -> Expr {
        let part =
            |&part: &Phrase| Text { expr: self.in_full(part, bindings), length: 0, depth: 0 };
        text_of(self, phrase, self.parts(phrase).iter().map(part).collect(), bindings).expr
    }
}

fn text_of(
    phrases: &Phrases,
    phrase: Phrase,
    parts: Vec<Text>,
    bindings: &[Option<Binding>],
) -> Text {
    let bound = |slot: usize| bindings[slot].as_ref().expect("every slot that is read is bound");
    let expr = match phrases.form(phrase) {
        Form::Among(slot, numbers) => bound(*slot).among(&phrases.slots[*slot], numbers),
        Form::Digit(slot, significance, value) => bound(*slot).digit(*significance, *value),
        Form::Below(terms, limit) => {
            below(terms.iter().map(|&(at, added)| (bound(at), added)), *limit)
        }
        Form::States(_) => unreachable!("only what has words is spelled"),
        Form::Not(_) => {
            let Text { expr, length, depth } = parts.into_iter().next().expect("it has one part");
            return Text { expr: !expr, length: length + OPERATOR, depth: depth + 1 };
        }
        Form::Junction(all, _) => {
            let is_nested = |part: &Text| {
                matches!((&part.expr, all), (Expr::Or(_), true) | (Expr::And(_), false))
            };
            let depth = parts.iter().map(|part| part.depth + usize::from(is_nested(part))).max();
            let length = parts.iter().map(|part| part.length + OPERATOR).sum();
            let parts = parts.into_iter().map(|part| part.expr);
            let expr = if *all { Expr::all(parts) } else { Expr::any(parts) };
            return Text { expr, length, depth: depth.unwrap_or(0) };
        }
    };
    Text { expr, length: phrases.length(phrase), depth: 0 }
}

struct Names<'a> {
    taken: FxHashSet<String>,
    parts: FxHashMap<&'a str, usize>,
}

impl<'a> Names<'a> {
    fn claim(&mut self, purpose: &'a str, is_own: bool) -> String {
        let parts = self.parts.entry(purpose).or_default();
        let numbered = std::iter::repeat_with(|| {
            *parts += 1;
            format!("{purpose}_{parts}")
        });
        let mut names = is_own.then(|| purpose.to_owned()).into_iter().chain(numbered);
        names.find(|name| self.taken.insert(name.clone())).unwrap_or_default()
    }
}

impl Spelling {
    /// The expression of a formula that was wanted.
    pub fn of(&self, phrase: Phrase) -> Expr {
        self.0[&phrase].clone()
    }
}

/// A name of the model as a part of an identifier.
pub(crate) fn word(name: &str) -> String {
    const LONGEST: usize = 60;
    let words = name.split(|c: char| !c.is_ascii_alphanumeric() && c != '_');
    let mut word = Vec::from_iter(words.filter(|word| !word.is_empty())).join("_");
    word.truncate(LONGEST);
    word
}

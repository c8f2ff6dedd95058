//! What each declaration means. It is worked out when first asked for, since CIF lets a name be
//! used before it is declared.

use omegasup_model::{
    Definition, Domain, Enumeration, Event, EventId, Expr, Span, Variable, VariableId,
};

use super::Lowering;
use super::meaning::{Meaning, Payload, Slot, Type};
use crate::Diagnostic;
use crate::file_formats::cif::evaluate::{Outcome, Value, invalid, number_of, unsupported};
use crate::file_formats::cif::instances::{InstanceId, Place};
use crate::file_formats::cif::limits::with_stack;
use crate::file_formats::cif::syntax::{
    self, Declared, Identifier, Kind, NameId, Parameter, Start, Term,
};

impl Lowering<'_> {
    /// What a name means, if `select` takes that as the `wanted` kind of thing.
    pub(super) fn look_up<T>(
        &mut self,
        instance: InstanceId,
        name: NameId,
        wanted: &str,
        select: impl FnOnce(Meaning) -> Option<T>,
    ) -> Outcome<T> {
        let place = self.instances.find(instance, name)?;
        select(self.meaning(place)?).ok_or_else(|| {
            let found = self.instances.entry(place).member.declared.describe();
            self.instances.vocabulary.complain(name, &format!("is {found}, not {wanted}")).into()
        })
    }

    pub(super) fn value(&mut self, instance: InstanceId, name: NameId) -> Outcome<Value> {
        self.look_up(instance, name, "a value", |meaning| match meaning {
            Meaning::Value(value) => Some(value),
            _ => None,
        })
    }

    pub(super) fn event(&mut self, at: InstanceId, name: NameId) -> Outcome<(EventId, Payload)> {
        self.look_up(at, name, "an event", |meaning| match meaning {
            Meaning::Event(event, payload) => Some((event, payload)),
            _ => None,
        })
    }

    pub(super) fn meaning(&mut self, place: Place) -> Outcome<Meaning> {
        let (slot, name) = (self.instances.slot(place), self.instances.entry(place).member.name);
        match &self.slots[slot] {
            Slot::Known(known) => return known.clone(),
            Slot::Pending => {
                let full = self.instances.full_name(place.instance, name);
                return invalid(format!("`{full}` is defined in terms of itself"), name.span);
            }
            Slot::Unasked => self.instances.budget.descend(name.span)?,
        };
        self.slots[slot] = Slot::Pending;
        let meaning = with_stack(|| self.work_out(place));
        self.instances.budget.ascend();
        self.slots[slot] = Slot::Known(meaning.clone());
        meaning
    }

    fn work_out(&mut self, place: Place) -> Outcome<Meaning> {
        let (member, instance) = (self.instances.entry(place).member, place.instance);
        let span = member.name.span;
        let value = match &member.declared {
            Declared::Discrete(..) | Declared::Location(_) | Declared::Algebraic(..)
                if self.leaves_out(instance) =>
            {
                return unsupported("a part of a supervisor that is left out", span);
            }
            Declared::Event { controllable, channel, fair } => {
                return self.declare_event(place, *controllable, channel.as_deref(), *fair);
            }
            Declared::Type(written) => {
                return self.site(instance).resolve_type(written).map(Meaning::Type);
            }
            Declared::Enumeration(literals) => return Ok(self.enumeration(place, literals)),
            Declared::Parameter(parameter) => return self.parameter(place, parameter),
            Declared::Literal { enumeration, position } => {
                let entry = self.instances.scope(instance).positions[enumeration];
                let Meaning::Type(Type::Finite(Domain::Enum(id))) =
                    self.meaning(Place { instance, entry })?
                else {
                    unreachable!("a literal is declared beside its enumeration")
                };
                Value::Finite(Domain::Enum(id), Expr::Literal(id, *position))
            }
            Declared::Constant(written, term) => {
                match self.named(place, written, instance, term)? {
                    Value::Finite(_, expr) if number_of(&expr).is_none() => {
                        return invalid("a constant cannot depend on the state", term.span);
                    }
                    constant => constant,
                }
            }
            Declared::Algebraic(written, Some(term), marks) => {
                if marks.replies && self.event_named(instance, term)?.is_some() {
                    return Ok(Meaning::Other);
                }
                self.named(place, written, instance, term)?
            }
            Declared::Algebraic(written, None, _) => self.by_equations(place, written)?,
            Declared::Discrete(written, _) | Declared::Input(written, _) => {
                self.declare_variable(place, written)?
            }
            Declared::Continuous => return unsupported("a continuous variable", span),
            Declared::Location(at) => Value::predicate(Expr::At(self.automaton(instance), *at)),
            Declared::Function(_) => Value::Function(place),
            Declared::Component(_) | Declared::Instance(_) => {
                return self.as_automaton(place, span);
            }
            Declared::Definition(_) | Declared::Invariant | Declared::Local(..) => {
                return Ok(Meaning::Other);
            }
        };
        Ok(Meaning::Value(value))
    }

    pub(super) fn name_of(&self, place: Place) -> (String, Span) {
        let name = self.instances.entry(place).member.name;
        (self.instances.full_name(place.instance, name), name.span)
    }

    fn as_automaton(&mut self, place: Place, span: Span) -> Outcome<Meaning> {
        let automaton = self.automata[self.instances.component(place, span)?];
        Ok(automaton.map_or(Meaning::Other, |id| Meaning::Value(Value::Automaton(id))))
    }

    fn declare_event(
        &mut self,
        place: Place,
        controllable: Option<bool>,
        channel: Option<&syntax::Type>,
        fair: bool,
    ) -> Outcome<Meaning> {
        let (name, span) = self.name_of(place);
        let Some(controllable) = controllable else {
            let message = format!("the event `{name}` is neither controllable nor uncontrollable");
            let help = "declare it as `controllable` or `uncontrollable`";
            return Err(Diagnostic::error(message).at(span).help(help).into());
        };
        let mut site = self.site(place.instance);
        let payload = match channel.map(|written| site.resolve_type(written)).transpose()? {
            None => Payload::None,
            Some(Type::Keyword(Kind::Void)) => Payload::Void,
            Some(Type::Finite(domain)) => Payload::Value(domain),
            Some(other) => {
                return unsupported(&format!("a channel for {}", site.describe(&other)), span);
            }
        };
        let mut event = Event::new(name, controllable);
        (event.fair, event.span) = (fair, Some(span));
        Ok(Meaning::Event(self.model.events.push(event), payload))
    }

    fn enumeration(&mut self, place: Place, literals: &[Identifier]) -> Meaning {
        let (name, vocabulary) = (self.name_of(place).0, self.instances.vocabulary);
        let labels = literals.iter().map(|&literal| vocabulary.label(literal)).collect();
        let id = *self.enumerations.entry(labels).or_insert_with_key(|labels| {
            let literals = labels.iter().map(|&label| label.to_owned()).collect();
            self.model.enumerations.push(Enumeration { name, literals })
        });
        Meaning::Type(Type::Finite(Domain::Enum(id)))
    }

    fn declare_variable(&mut self, place: Place, written: &syntax::Type) -> Outcome<Value> {
        let (name, span) = self.name_of(place);
        let domain = self.site(place.instance).domain(written)?;
        let id = if let Declared::Input(_, fair) = self.instances.entry(place).member.declared {
            let input = self.model.add_input(name, domain);
            self.model
                .events
                .last_mut()
                .into_iter()
                .for_each(|event| (event.fair, event.span) = (fair, Some(span)));
            input
        } else {
            let mut variable = Variable::starting_anywhere(name, domain);
            variable.owner = self.automata[place.instance];
            self.model.variables.push(variable)
        };
        self.model.variables[id].span = Some(span);
        Ok(Value::Finite(domain, Expr::Variable(id)))
    }

    /// The variable that a place declares.
    pub(super) fn variable(&mut self, place: Place) -> Outcome<(VariableId, Domain)> {
        match self.meaning(place)? {
            Meaning::Value(Value::Finite(domain, Expr::Variable(id))) => Ok((id, domain)),
            _ => unreachable!("the place declares a variable"),
        }
    }

    pub(super) fn initial_values(&mut self, place: Place, start: &Start) -> Outcome<()> {
        let ((id, domain), span) = (self.variable(place)?, self.name_of(place).1);
        let (mut site, declared) = (self.site(place.instance), Type::Finite(domain));
        let values = match start {
            Start::Any => return Ok(()),
            Start::Default => vec![site.default_value(&declared, span)?],
            Start::OneOf(terms) => {
                let value = |term| {
                    let value = site.evaluator().evaluate(term)?;
                    site.conform_wholly(value, &declared, term.span)
                };
                terms.iter().map(value).collect::<Outcome<_>>()?
            }
        };
        let exprs = values.into_iter().map(|value| site.evaluator().of_type(value, domain, span));
        self.model.variables[id].initial = Some(exprs.collect::<Outcome<_>>()?);
        Ok(())
    }

    fn parameter(&mut self, place: Place, parameter: &Parameter) -> Outcome<Meaning> {
        let (caller, argument) = self.instances.argument(place);
        let wanted = match parameter {
            Parameter::Algebraic(written) => {
                return self.named(place, written, caller, argument).map(Meaning::Value);
            }
            Parameter::Component(_) => return self.as_automaton(place, argument.span),
            Parameter::Location => "a location",
            Parameter::Event { controllable: None } => "an event",
            Parameter::Event { controllable: Some(true) } => "a controllable event",
            Parameter::Event { controllable: Some(false) } => "an uncontrollable event",
        };
        let passed = self.instances.argument_place(place, wanted)?;
        let meaning = self.meaning(passed)?;
        let found = match (parameter, &meaning) {
            (Parameter::Location, Meaning::Value(Value::Finite(_, Expr::At(..)))) => {
                return Ok(meaning);
            }
            (Parameter::Event { controllable }, Meaning::Event(event, _)) => {
                match (*controllable, self.model.events[*event].controllable) {
                    (Some(true), false) => "an uncontrollable one",
                    (Some(false), true) => "a controllable one",
                    _ => return Ok(meaning),
                }
            }
            _ => self.instances.entry(passed).member.declared.describe(),
        };
        invalid(format!("expected {wanted}, found {found}"), argument.span)
    }

    /// The value of a place that names a term, which is written in the instance `source`.
    fn named(
        &mut self,
        place: Place,
        written: &syntax::Type,
        source: InstanceId,
        term: &Term,
    ) -> Outcome<Value> {
        let value = self.site(source).evaluator().evaluate(term)?;
        self.store(place, written, value, term.span)
    }

    fn by_equations(&mut self, place: Place, written: &syntax::Type) -> Outcome<Value> {
        let (instance, name) = (place.instance, self.instances.entry(place).member.name);
        let equations = &self.instances.scope(instance).equations[&name.symbol];
        let (last, earlier) = equations.split_last().expect("scopes are checked for equations");
        let guarded = earlier.iter().filter_map(|equation| {
            Some((Expr::At(self.automata[instance]?, equation.location?), &equation.value))
        });
        let guarded = guarded.collect();
        let value = self.site(instance).evaluator().first_of(guarded, &last.value, name.span)?;
        self.store(place, written, value, name.span)
    }

    /// Makes a definition of a value. Uses refer to that, unless the value is as small.
    fn store(
        &mut self,
        place: Place,
        written: &syntax::Type,
        value: Value,
        span: Span,
    ) -> Outcome<Value> {
        let mut site = self.site(place.instance);
        let declared = site.resolve_type(written)?;
        let value = site.conform_wholly(value, &declared, span)?;
        let small = (value.weight() == 1).then(|| value.clone());
        let parameter =
            matches!(self.instances.entry(place).member.declared, Declared::Parameter(_));
        match value {
            Value::Finite(domain, value) if !parameter || small.is_none() => {
                let name = self.name_of(place).0;
                let id = self.model.definitions.push(Definition { name, value });
                Ok(small.unwrap_or(Value::Finite(domain, Expr::Definition(id))))
            }
            other => Ok(other),
        }
    }
}

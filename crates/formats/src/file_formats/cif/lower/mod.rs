//! Step 4: instances to a [`Model`].

mod automata;
mod declarations;
mod functions;
mod meaning;
mod paths;
mod predicates;
mod responses;
mod site;
mod types;
mod updates;

use omegasup_model::{AutomatonId, EnumId, Model, Role, Span};
use rustc_hash::{FxHashMap, FxHashSet};

use self::meaning::Slot;
use super::evaluate::{Fault, Outcome};
use super::instances::{InstanceId, Instances, Place, ROOT};
use super::syntax::{ComponentKind, Declared};
use crate::{Diagnostic, Sources};

/// A model while it is built.
struct Lowering<'a> {
    sources: &'a Sources,
    instances: Instances<'a>,
    model: Model,
    /// The automaton that each instance is, unless it is a group.
    automata: Vec<Option<AutomatonId>>,
    /// What each place means, as far as that has been asked.
    slots: Vec<Slot>,
    /// Enumerations with the same literals are one type.
    enumerations: FxHashMap<Vec<&'a str>, EnumId>,
    warnings: Vec<Diagnostic>,
    /// The places with a warning, which the next instance of their definition does not repeat.
    warned: FxHashSet<Span>,
    with_supervisors: bool,
}

/// The model of the instances. Its parts are in the order of `places`.
pub(super) fn lower(
    sources: &Sources,
    instances: Instances,
    places: &[Place],
    with_supervisors: bool,
    warnings: &mut Vec<Diagnostic>,
) -> Result<Model, Diagnostic> {
    let mut lowering = Lowering {
        sources,
        model: Model::default(),
        automata: vec![None; instances.list.len()],
        slots: vec![Slot::Unasked; instances.slots],
        instances,
        enumerations: FxHashMap::default(),
        warnings: Vec::new(),
        warned: FxHashSet::default(),
        with_supervisors,
    };
    let places =
        Vec::from_iter(places.iter().copied().filter(|it| !lowering.leaves_out(it.instance)));
    let passes = [
        Lowering::declare_automaton,
        Lowering::declare_state,
        Lowering::declare_value,
        Lowering::define,
    ];
    for pass in passes {
        places.iter().try_for_each(|&place| pass(&mut lowering, place))?;
    }
    lowering.component_predicates(ROOT)?;
    lowering.forbid_unused_channels();
    if !lowering.instances.vocabulary.aliases.is_empty() {
        check_unique_names(&lowering.model)?;
    }
    warnings.append(&mut lowering.warnings);
    Ok(lowering.model)
}

impl Lowering<'_> {
    fn leaves_out(&self, instance: InstanceId) -> bool {
        let supervisor = ComponentKind::Automaton(Some(Role::Supervisor));
        !self.with_supervisors && self.instances.list[instance].kind == supervisor
    }

    /// The component that a place declares, if it does and that is not left out.
    fn component(&mut self, place: Place) -> Outcome<Option<InstanceId>> {
        let member = self.instances.entry(place).member;
        let declares = matches!(member.declared, Declared::Component(_) | Declared::Instance(_));
        let found = declares.then(|| self.instances.component(place, member.name.span));
        Ok(found.transpose()?.filter(|&instance| !self.leaves_out(instance)))
    }

    /// The second pass: events and variables.
    fn declare_state(&mut self, place: Place) -> Outcome<()> {
        use Declared::{Continuous, Discrete, Event, Input};
        match self.instances.entry(place).member.declared {
            Event { .. } | Discrete(..) | Input(..) | Continuous => self.meaning(place).map(drop),
            _ => Ok(()),
        }
    }

    /// The third pass: whatever else has a name. In the order of declaration, a long chain of
    /// values needs no recursion.
    fn declare_value(&mut self, place: Place) -> Outcome<()> {
        use Declared::{Component, Instance, Location};
        if let Location(_) | Component(_) | Instance(_) =
            self.instances.entry(place).member.declared
        {
            return Ok(());
        }
        match self.meaning(place) {
            Ok(_) | Err(Fault::Unsupported(_)) => Ok(()),
            Err(invalid) => Err(invalid),
        }
    }

    /// The last pass: behaviour.
    fn define(&mut self, place: Place) -> Outcome<()> {
        if let Some(instance) = self.component(place)? {
            self.fill_automaton(instance)?;
            return self.component_predicates(instance);
        }
        match &self.instances.entry(place).member.declared {
            Declared::Discrete(_, start) => self.initial_values(place, start),
            Declared::Algebraic(.., marks) => {
                if marks.live || marks.assume || marks.invariant {
                    self.recurring_predicate(place, *marks)?;
                }
                if marks.replies { self.responses(place) } else { Ok(()) }
            }
            _ => Ok(()),
        }
    }

    fn warn(&mut self, message: String, span: Span) {
        if self.warned.insert(span) {
            self.warnings.push(Diagnostic::warning(message).at(span));
        }
    }
}

/// Scopes keep names apart, but `@omega:name` can give two things the same.
fn check_unique_names(model: &Model) -> Result<(), Diagnostic> {
    fn unique<'a>(
        names: impl Iterator<Item = (&'a String, Option<Span>)>,
    ) -> Result<(), Diagnostic> {
        let mut seen = FxHashSet::default();
        names.into_iter().find(|(name, _)| !seen.insert(*name)).map_or(Ok(()), |(name, span)| {
            Err(Diagnostic::error(format!("`@omega:name` gives `{name}` two meanings")).at(span))
        })
    }
    let automata = model.automata.iter().map(|it| (&it.name, it.span));
    unique(automata.chain(model.variables.iter().map(|it| (&it.name, it.span))))?;
    unique(model.events.iter().map(|it| (&it.name, it.span)))?;
    for automaton in model.automata.iter() {
        unique(automaton.locations.iter().map(|it| (&it.name, automaton.span)))?;
    }
    model.enumerations.iter().try_for_each(|it| unique(it.literals.iter().map(|name| (name, None))))
}

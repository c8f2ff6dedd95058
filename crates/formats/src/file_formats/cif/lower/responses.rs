//! `@omega:live(after: P)` and `@omega:assume(after: P)`.

use omegasup_model::{Domain, Occurrence};

use super::Lowering;
use super::meaning::Meaning;
use crate::file_formats::cif::evaluate::{Outcome, Value, invalid};
use crate::file_formats::cif::instances::{InstanceId, Place};
use crate::file_formats::cif::syntax::{Declared, Term, TermKind};

impl Lowering<'_> {
    /// The responses to which the `alg bool` at a place is the reply.
    pub(super) fn responses(&mut self, place: Place) -> Outcome<()> {
        let (member, instance) = (self.instances.entry(place).member, place.instance);
        let (name, span) = self.name_of(place);
        let event = match &member.declared {
            Declared::Algebraic(_, Some(term), _) => self.event_named(instance, term)?,
            _ => None,
        };
        let reply = match (event, self.meaning(place)?) {
            (Some(event), _) => event,
            (_, Meaning::Value(Value::Finite(Domain::Bool, expr))) => Occurrence::State(expr),
            _ => return invalid("only an `alg bool` can be the reply of a response", span),
        };
        let triggers = self.instances.scope(instance).bodies.iter().flat_map(|it| &it.triggers);
        for trigger in triggers.filter(|trigger| trigger.reply == member.name.symbol) {
            let asks = match self.event_named(instance, &trigger.term)? {
                Some(event) => event,
                None => {
                    Occurrence::State(self.site(instance).evaluator().predicate(&trigger.term)?)
                }
            };
            let mut met = self.model.add_response(&name, asks, reply.clone());
            met.span = Some(span);
            self.model.variables.last_mut().into_iter().for_each(|owed| owed.span = Some(span));
            if trigger.assumed { &mut self.model.assumptions } else { &mut self.model.goals }
                .push(met);
        }
        Ok(())
    }

    /// The event that a term names, if it is the name of one.
    pub(super) fn event_named(
        &mut self,
        at: InstanceId,
        term: &Term,
    ) -> Outcome<Option<Occurrence>> {
        let TermKind::Name(name) = term.kind else { return Ok(None) };
        let place = self.instances.find(at, name)?;
        Ok(match self.meaning(place)? {
            Meaning::Event(event, _) => Some(Occurrence::Events(vec![event])),
            _ => None,
        })
    }
}

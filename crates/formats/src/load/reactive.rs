//! Loading where the file may also be a GR(1) specification.

use omegasup_model::Model;
use omegasup_model::reactive::Specification;

use super::Inputs;
use super::plan::Plan;
use crate::file_formats::slugs;
use crate::{Diagnostic, Format, Sources};

/// A problem of either kind.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Loaded {
    /// Automata with events.
    Events(Box<Model>),
    /// A GR(1) specification.
    Reactive(Specification),
}

impl Inputs {
    /// Like [`load`](Self::load), but the problem may also be a GR(1) specification, to which
    /// nothing can be added.
    #[doc(hidden)]
    pub fn load_any(
        &self,
        sources: &mut Sources,
        warnings: &mut Vec<Diagnostic>,
    ) -> Result<Loaded, Diagnostic> {
        let plan = Plan::of(self, sources)?;
        let reactive = plan
            .files
            .first()
            .filter(|file| file.content.format().is_some_and(Format::is_reactive));
        let Some(file) = reactive else {
            return self.load_plan(plan, sources, warnings).map(|it| Loaded::Events(it.into()));
        };
        let text = sources.text(file.source);
        let (for_synthesis, in_memory) = (self.for_synthesis, self.in_memory.clone());
        if *self != (Self { for_synthesis, in_memory, ..Self::new(text.path) }) {
            let path = text.path.display();
            return Err(Diagnostic::error(format!(
                "{path} is a GR(1) specification, which is a whole problem: it has no events or \
                 automata, so it takes no role, no other file and no predicates or fair events from outside"
            ))
            .help("give it alone, and write further assumptions and guarantees in its sections"));
        }
        slugs::read(sources, file.source, warnings).map(Loaded::Reactive)
    }
}

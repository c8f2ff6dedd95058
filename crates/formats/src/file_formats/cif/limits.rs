//! What keeps the reader's time, memory and stack in step with its input.

use omegasup_model::Span;

use crate::Diagnostic;
pub(super) use crate::text::limits::with_stack;

/// How deep expressions, types, updates and statements nest.
pub(super) const NESTING: usize = 1000;
/// How deep groups, automata and instances nest.
pub(super) const COMPONENT_NESTING: usize = 100;
/// How many files a problem has.
pub(super) const FILES: usize = 10_000;
/// How many parts a type has, with the types that it names written out.
pub(super) const TYPE_SIZE: usize = 1000;
/// How many expressions wait for each other's values, through names and calls.
const EVALUATION_DEPTH: usize = 50_000;
/// The steps that every problem may take, and those that each of its tokens adds.
const STEPS: usize = 20_000_000;
const STEPS_PER_TOKEN: usize = 16;

/// The work that is left for expanding definitions and computing constants. A step is about one
/// token of the model as it would be with everything written out.
#[derive(Debug)]
pub(super) struct Budget {
    steps: usize,
    depth: usize,
}

impl Budget {
    pub fn for_tokens(tokens: usize) -> Self {
        Self { steps: STEPS.saturating_add(tokens.saturating_mul(STEPS_PER_TOKEN)), depth: 0 }
    }

    pub fn spend(&mut self, steps: usize, span: Span) -> Result<(), Diagnostic> {
        self.steps = self.steps.checked_sub(steps).ok_or_else(|| {
            let message = format!("the model expands beyond the limit of {STEPS} steps");
            let help = "look for definitions that multiply each other, or a loop that never ends";
            Diagnostic::error(message).at(span).help(help)
        })?;
        Ok(())
    }

    /// Enters an evaluation, and tells how many are now under way.
    pub fn descend(&mut self, span: Span) -> Result<usize, Diagnostic> {
        if self.depth == EVALUATION_DEPTH {
            let message = format!("values depend on each other more than {EVALUATION_DEPTH} deep");
            let help = "declare each value before its use, and check that recursion ends";
            return Err(Diagnostic::error(message).at(span).help(help));
        }
        self.depth += 1;
        Ok(self.depth)
    }

    pub fn ascend(&mut self) {
        self.depth -= 1;
    }
}

/// The refusal of `what` that nests deeper than `limit`.
pub(super) fn too_deep(what: &str, limit: usize, span: Span) -> Diagnostic {
    Diagnostic::error(format!("{what} nest more than {limit} deep")).at(span)
}

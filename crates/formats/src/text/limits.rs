//! Bounds on what a small file can make a reader build.

use omegasup_model::{Expr, Span};

use crate::Diagnostic;

/// The states of an automaton whose file gives only their number or a range. TCT's own limit.
pub(crate) const MAX_UNLISTED_STATES: u64 = 2_000_000;

/// How deep expressions and foreach blocks may nest.
const MAX_NESTING: usize = 1_000;

/// How deep problem files and module instances may nest.
pub(crate) const MAX_FILE_NESTING: usize = 32;

/// The steps that expanding a file may take, beside one for each of its bytes.
const MAX_EXPANSION: usize = 5_000_000;

/// Counts the work of a reader whose output can be far larger than its input.
pub(crate) struct Budget {
    steps: usize,
    depth: usize,
}

impl Budget {
    pub fn for_bytes(bytes: usize) -> Self {
        Self { steps: MAX_EXPANSION + bytes, depth: 0 }
    }

    pub fn spend(&mut self, steps: usize, span: impl Into<Option<Span>>) -> Result<(), Diagnostic> {
        self.steps = self.steps.checked_sub(steps).ok_or_else(|| {
            let limit = MAX_EXPANSION / 1_000_000;
            let message = format!("the model expands past the limit of {limit} million elements");
            Diagnostic::error(message).at(span)
        })?;
        Ok(())
    }

    /// Pays for a copy of `expr`.
    pub fn copy(&mut self, expr: &Expr, span: impl Into<Option<Span>>) -> Result<(), Diagnostic> {
        let mut size = 0;
        expr.walk(&mut |_| size += 1);
        self.spend(size, span)
    }
}

/// Runs one level of a recursion, on a new stack if this one is nearly used up.
pub(crate) fn with_stack<T>(level: impl FnOnce() -> T) -> T {
    stacker::maybe_grow(512 << 10, 8 << 20, level)
}

/// A recursive reader.
pub(crate) trait Nested: Sized {
    fn budget(&mut self) -> &mut Budget;

    /// Runs `inner` one level down, with the stack that it needs.
    fn nested<T>(
        &mut self,
        span: impl Into<Option<Span>>,
        inner: impl FnOnce(&mut Self) -> Result<T, Diagnostic>,
    ) -> Result<T, Diagnostic> {
        let span = span.into();
        if self.budget().depth == MAX_NESTING {
            let message = format!("this is nested past the limit of {MAX_NESTING} levels");
            return Err(Diagnostic::error(message).at(span));
        }
        self.budget().spend(1, span)?;
        self.budget().depth += 1;
        let result = with_stack(|| inner(self));
        self.budget().depth -= 1;
        result
    }
}

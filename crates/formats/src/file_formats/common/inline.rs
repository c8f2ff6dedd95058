//! Expressions without definitions, for the formats that have none.

use omegasup_model::{Expr, Model};

use crate::Diagnostic;
use crate::text::limits::Budget;

/// `expr` with each definition replaced by its value.
pub(crate) fn inline(model: &Model, expr: &Expr, budget: &mut Budget) -> Result<Expr, Diagnostic> {
    let (mut inlined, mut outcome) = (expr.clone(), Ok(()));
    inlined.walk_mut(&mut |part| {
        while let (Expr::Definition(id), Ok(())) = (&*part, &outcome) {
            let value = &model.definitions[*id].value;
            outcome = budget.copy(value, None);
            *part = value.clone();
        }
    });
    outcome.map(|()| inlined)
}

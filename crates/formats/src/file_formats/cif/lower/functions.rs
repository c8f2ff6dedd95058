//! Calls of a model's own functions, which are run while the model is read.

use omegasup_model::Span;

use super::paths::Paths;
use super::site::{Frame, Local, Site};
use crate::file_formats::cif::evaluate::{Outcome, Value, invalid, unsupported};
use crate::file_formats::cif::instances::Place;
use crate::file_formats::cif::limits::with_stack;
use crate::file_formats::cif::scopes::Entry;
use crate::file_formats::cif::syntax::{Declared, Member, Shape, Term, TermKind};

impl Site<'_, '_> {
    pub fn run_function(&mut self, at: Place, arguments: Vec<Value>, span: Span) -> Outcome<Value> {
        let Entry { member: Member { declared: Declared::Function(function), .. }, inner } =
            self.lowering.instances.entry(at)
        else {
            unreachable!("a function value is the place of a function")
        };
        let (Some(statements), Some(scope)) = (&function.statements, inner) else {
            return unsupported("a call of an external function", span);
        };
        let (wanted, given) = (function.parameters, arguments.len());
        if wanted != given {
            return invalid(format!("this function takes {wanted} arguments, not {given}"), span);
        }
        self.frame = Some(Frame { scope, variables: Vec::new() });
        let mut arguments = arguments.into_iter();
        for member in &function.body.members {
            self.start_variable(member, arguments.next(), span)?;
        }
        let result = self.resolve_type(&function.result)?;
        Paths::new(self, result, span).run(statements)
    }

    fn start_variable(&mut self, member: &Member, given: Option<Value>, call: Span) -> Outcome<()> {
        let Declared::Local(written, first) = &member.declared else { return Ok(()) };
        let declared = self.resolve_type(written)?;
        let (value, span) = match (given, first) {
            (Some(argument), _) => (argument, call),
            (None, Some(term)) => (self.evaluator().evaluate(term)?, term.span),
            (None, None) => (self.default_value(&declared, member.name.span)?, member.name.span),
        };
        let value = self.evaluator().shared(value, 1, span)?;
        let value = self.conform(value, &declared, span)?;
        if let Some(frame) = &mut self.frame {
            frame.variables.push(Local { value, declared, assigned: false });
        }
        Ok(())
    }

    pub fn assign_local(&mut self, target: &Term, value: Value) -> Outcome<()> {
        match &target.kind {
            TermKind::Compound(Shape::Tuple, targets) => {
                let values = self.fields_for(targets, &value, target.span)?;
                let mut pairs = targets.iter().zip(values);
                pairs.try_for_each(|(part, value)| with_stack(|| self.assign_local(part, value)))
            }
            TermKind::Project(pair) => {
                let whole = self.evaluator().evaluate(&pair[0])?;
                let changed = self.evaluator().replace_item(whole, &pair[1], value)?;
                with_stack(|| self.assign_local(&pair[0], changed))
            }
            &TermKind::Name(name) => {
                let Some(Local { declared, .. }) = self.local(name)?.cloned() else {
                    return invalid("a function assigns only its own variables", target.span);
                };
                let value = self.conform(value, &declared, target.span)?;
                if let Some(variable) = self.local(name)? {
                    (variable.value, variable.assigned) = (value, true);
                }
                Ok(())
            }
            _ => invalid("expected a variable", target.span),
        }
    }
}

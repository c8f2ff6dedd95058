//! Supremica's modules (`.wmod`) and its older lists of automata (`.xml`).

pub(crate) mod automata;
pub(crate) mod module;

use omegasup_model::{AutomatonId, Constraint, Expr, LocationId, Model, Predicate, Role, Side};

use crate::Diagnostic;
use crate::text::xml::Element;

/// The role of a kind of component, or `None` for a property, which restricts nothing.
fn role(
    component: Element,
    kind: &str,
    name: &str,
    warnings: &mut Vec<Diagnostic>,
) -> Result<Option<Role>, Diagnostic> {
    match kind.to_ascii_lowercase().as_str() {
        "plant" => Ok(Some(Role::Plant)),
        "spec" | "specification" => Ok(Some(Role::Spec)),
        "supervisor" => Ok(Some(Role::Supervisor)),
        "property" => {
            let message = format!("`{name}` is left out: it is a property, not a specification");
            warnings.push(Diagnostic::warning(message).at(component.span()));
            Ok(None)
        }
        _ => Err(component
            .error(format!("`{name}` is of the kind `{kind}`, which is not supported"))
            .help("make it a plant, a specification or a supervisor")),
    }
}

/// Makes locations bad. A supervisor's marking is ignored, and so is this one.
fn forbid(model: &mut Model, id: AutomatonId, locations: &[LocationId]) {
    let automaton = &model.automata[id];
    if locations.is_empty() || automaton.role == Role::Supervisor {
        return;
    }
    let avoided = !Expr::any(locations.iter().map(|&location| Expr::At(id, location)));
    let mut predicate =
        Predicate::new(format!("no forbidden state of {}", automaton.name), avoided);
    (predicate.owner, predicate.span) = (Some(id), automaton.span);
    model.invariants.push(Constraint { side: Side::Spec, predicate });
}

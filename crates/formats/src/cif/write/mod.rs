//! A model as CIF text.
//!
//! The model is first recast into what CIF has (`adapt`, `choices`, `shared`). Then its names get
//! their scopes and spellings (`outline`, `contents`), and it is printed (`components`,
//! `printer`, `page`).

mod adapt;
mod choices;
mod components;
mod contents;
mod fold;
mod outline;
mod page;
mod printer;
mod shared;
mod spelling;

use omegasup_model::{Expr, Model};

use self::printer::Printer;
use crate::Diagnostic;

/// A model from any format as one CIF file, which reads back to the same behaviour.
///
/// Dotted names become groups. A name that CIF cannot spell is respelled, and keeps the original in
/// an `@omega:name` annotation. What CIF lacks is recast where that can be done, with a word in
/// `notes`: a variable that several automata write gets an automaton of its own, for instance.
///
/// # Errors
///
/// If the model has something that cannot be recast, or a number beyond CIF's 32 bits.
pub fn write(model: &Model, notes: &mut Vec<Diagnostic>) -> Result<String, Diagnostic> {
    model.validate()?;
    let model = adapt::to_cif(model.clone(), notes)?;
    components::print(&model, &contents::Layout::of(&model))
}

/// An expression in CIF's syntax with the model's full names, for people to read.
pub fn expression_text(model: &Model, expr: &Expr) -> String {
    Printer::for_people(model).text(expr, None)
}

/// The refusal of something that CIF has no way to say.
fn cannot_hold(what: &str) -> Diagnostic {
    Diagnostic::error(format!("CIF cannot hold {what}"))
}

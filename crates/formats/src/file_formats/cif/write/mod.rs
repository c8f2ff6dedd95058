//! A model as CIF text.
//!
//! The model is first recast into what CIF has (`adapt`, `choices`, `shared`, `typing`,
//! `controlled`). Then its names get their scopes and spellings (`outline`, `contents`), and it is printed (`components`,
//! `printer`, `page`).

mod adapt;
mod choices;
mod components;
mod contents;
mod controlled;
mod fold;
mod holder;
mod outline;
mod page;
mod printer;
mod purpose;
mod refusal;
mod shared;
mod spelling;
mod typing;

use omegasup_model::{Expr, Model};

use self::printer::Printer;
use self::purpose::Purpose;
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
    let mut model = adapt::to_cif(model.clone(), notes)?;
    typing::keep_assignments_valid(&mut model, Purpose::Problem);
    components::print(&model, &contents::Layout::of(&model, Purpose::Problem))
}

/// A plant under its supervisor, as ESCET's controller checker and code generators take it.
///
/// The specifications are written as supervisors, so the model's own supervisors may count on them.
/// A state invariant of the plant becomes an `@omega:invariant` predicate, which ESCET ignores.
///
/// # Errors
///
/// As for [`write()`].
pub fn write_controlled(model: &Model, notes: &mut Vec<Diagnostic>) -> Result<String, Diagnostic> {
    model.validate()?;
    let mut model = model.clone();
    controlled::hand_to_plant(&mut model);
    let mut model = adapt::to_cif(model, notes)?;
    typing::keep_assignments_valid(&mut model, Purpose::Control);
    controlled::relabel(&mut model, notes);
    components::print(&model, &contents::Layout::of(&model, Purpose::Control))
}

/// An expression in CIF's syntax with the model's full names, for people to read.
pub fn expression_text(model: &Model, expr: &Expr) -> String {
    Printer::for_people(model).text(expr, None)
}

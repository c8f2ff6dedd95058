//! CIF, the modelling language of Eclipse ESCET.
//!
//! Reading takes four steps, each with modules of its own: parsing (`syntax`, `files`), name
//! resolution (`scopes`, `resolve`), instantiation (`instances`) and lowering to a [`Model`]
//! (`evaluate`, `lower`).

mod evaluate;
mod files;
mod instances;
mod limits;
mod lower;
mod outsiders;
mod predicate;
mod resolve;
mod scopes;
mod syntax;
mod write;

use omegasup_model::{Expr, Model, Occurrence, SourceId};

use self::instances::Instances;
use self::limits::Budget;
use self::outsiders::Outsiders;
use self::resolve::Bindings;
use self::scopes::Scopes;
use self::syntax::Vocabulary;

pub use self::write::{expression_text, write, write_controlled};
use crate::{Diagnostic, Sources};

/// Reads the files `roots`, with all that they import, as one model.
///
/// # Errors
///
/// The first fault in the files, or the first thing in them that has no finite meaning.
pub fn read(
    sources: &mut Sources,
    roots: &[SourceId],
    warnings: &mut Vec<Diagnostic>,
) -> Result<Model, Diagnostic> {
    read_for(false, sources, roots, warnings)
}

/// Like [`read`]. For `synthesis`, which has no use for supervisors, a fault in one is a warning.
pub(crate) fn read_for(
    synthesis: bool,
    sources: &mut Sources,
    roots: &[SourceId],
    warnings: &mut Vec<Diagnostic>,
) -> Result<Model, Diagnostic> {
    let mut vocabulary = Vocabulary::default();
    let files = files::parse_all(sources, roots, &mut vocabulary)?;
    let scopes = Scopes::collect(&files, &vocabulary)?;
    let bindings = Bindings::resolve(&scopes)?;
    let lower = |with_supervisors, warnings: &mut Vec<Diagnostic>| {
        let budget = Budget::for_tokens(files.iter().map(|file| file.tokens).sum());
        let (instances, places) = Instances::expand(&bindings, budget)?;
        lower::lower(sources, instances, &places, with_supervisors, warnings)
    };
    let model = match lower(true, warnings) {
        Err(fault) if synthesis => {
            let rest = lower(false, warnings).ok().filter(|rest| !rest.automata.is_empty());
            let message = format!("the supervisors are left out unread: {}", fault.message);
            warnings.extend(rest.is_some().then(|| Diagnostic::warning(message).at(fault.span)));
            rest.ok_or(fault)
        }
        whole => whole,
    }?;
    Outsiders::check_model(&model)?;
    Ok(model)
}

/// Reads the text of `source` as a predicate over a model from any format.
///
/// It is a CIF expression with full names, such as `robot1.zone1 and tank.level > 2`. A part of a
/// name that is no identifier goes in double quotes, as in `"left arm"."at rest"`, though a number
/// needs none after a dot: `machine.2`.
///
/// # Errors
///
/// If the text is no predicate, or uses a name that the model does not have.
pub fn read_predicate(
    model: &Model,
    sources: &Sources,
    source: SourceId,
) -> Result<Expr, Diagnostic> {
    let mut vocabulary = Vocabulary::default();
    let term = syntax::parse_predicate(&sources.get(source).text, source, &mut vocabulary)?;
    predicate::lower_predicate(model, &vocabulary, &term)
}

/// What a goal or an assumption says.
pub(crate) enum Recurring {
    Predicate(Expr),
    Response(Occurrence, Occurrence),
}

/// Reads a predicate as [`read_predicate`] does, or `P leads to Q` with a predicate or an event on
/// each side.
pub(crate) fn read_recurring(
    model: &Model,
    sources: &Sources,
    source: SourceId,
) -> Result<Recurring, Diagnostic> {
    let mut vocabulary = Vocabulary::default();
    let (first, reply) =
        syntax::parse_recurring(&sources.get(source).text, source, &mut vocabulary)?;
    let side = |term| predicate::lower_occurrence(model, &vocabulary, term);
    match &reply {
        None => predicate::lower_predicate(model, &vocabulary, &first).map(Recurring::Predicate),
        Some(reply) => Ok(Recurring::Response(side(&first)?, side(reply)?)),
    }
}

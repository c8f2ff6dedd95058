//! GR(1) specifications in the two formats of Slugs.

mod infix;
mod prefix;
mod quote;
mod scope;
mod sections;
mod token;

use omegasup_model::SourceId;
use omegasup_model::reactive::{Formula, Specification};

use self::quote::quoted;
use self::scope::{Scope, Site};
use self::sections::{Line, Section};
use crate::text::source::Text;
use crate::{Diagnostic, Sources};

/// Whether the first line of a text, after comments, is one of the sections.
pub(crate) fn starts_with_section(text: &str) -> bool {
    let mut lines = text.lines().map(str::trim).filter(|it| !it.is_empty() && !it.starts_with('#'));
    lines.next().and_then(Section::named).is_some()
}

/// The extension decides. Without one, only the plain format declares the bits of integers, and all
/// else that it has means the same in the structured one.
pub(crate) fn is_structured(text: Text) -> bool {
    let has =
        |extension| text.path.extension().is_some_and(|it| it.eq_ignore_ascii_case(extension));
    let declares_bit =
        |line: &Line| matches!(line.section, Section::Signals(_)) && line.text.contains('@');
    let declares_bits = || sections::lines(text, true).is_ok_and(|it| it.iter().any(declares_bit));
    has("structuredslugs") || !(has("slugsin") || declares_bits())
}

/// Reads a `.slugsin` or `.structuredslugs` file.
pub fn read(
    sources: &Sources,
    source: SourceId,
    warnings: &mut Vec<Diagnostic>,
) -> Result<Specification, Diagnostic> {
    let text = sources.text(source);
    let structured = is_structured(text);
    let lines = sections::lines(text, structured)?;
    let mut scope = Scope::new(text);
    for line in &lines {
        match line.section {
            Section::Signals(player) if structured => {
                scope.declare_structured(player, line.text)?
            }
            Section::Signals(player) => scope.declare_plain(player, line.text)?,
            Section::Formulas(..) => {}
        }
    }
    for line in &lines {
        let Section::Formulas(player, when) = line.section else { continue };
        let site = Site { player, when, declared_first: !structured };
        let expr = if structured && !prefix::is_prefix(line.text, &scope) {
            infix::parse(line.text, site, &mut scope, warnings)?
        } else {
            prefix::parse(line.text, site, &mut scope)?
        };
        let mut formula = Formula::new(player, when, quoted(line.text), expr);
        formula.line = Some(line.number);
        formula.span = Some(text.span_of(line.text));
        scope.specification.formulas.push(formula);
    }
    Ok(scope.specification)
}

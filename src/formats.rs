//! Reading and writing the field's file formats.
//!
//! [`Inputs`] names the files of a problem, in any mix of [`Format`]s, for
//! [`Problem::from_inputs`](crate::Problem::from_inputs). [`Export`] writes a graph, one component
//! or a whole model.

#[doc(hidden)]
pub use omegasup_formats::write_atomically;
pub use omegasup_formats::{
    Diagnostic, Export, Format, InMemory, Inputs, Severity, Source, Sources, lint,
};

pub use crate::problem::LoadError;

/// CIF, the modelling language of Eclipse ESCET.
///
/// ```
/// use omegasup::formats::{Sources, cif};
///
/// let mut sources = Sources::default();
/// let lamp = "plant lamp:
///               controllable toggle;
///               location off: initial; marked; edge toggle goto on;
///               @omega:live location on: edge toggle goto off;
///             end";
/// let file = sources.add("lamp.cif", lamp);
/// let model = cif::read(&mut sources, &[file], &mut Vec::new())?;
/// assert_eq!(model.goals[0].name, "lamp");
/// # Ok::<(), omegasup::formats::Diagnostic>(())
/// ```
pub mod cif {
    pub use omegasup_formats::cif::{
        expression_text, read, read_predicate, write, write_controlled,
    };
}

/// The models of `omegasup generate`.
#[doc(hidden)]
pub mod fleet {
    pub use omegasup_fleets::Fleet;
}

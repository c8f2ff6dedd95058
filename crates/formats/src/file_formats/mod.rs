//! A module for each file format, with its reader and its writer. None knows of loading or exporting.

pub mod cif;
pub(crate) mod common;
pub(crate) mod desuma;
pub(crate) mod faudes;
pub(crate) mod hoa;
pub(crate) mod ides;
pub(crate) mod problem_file;
pub mod slugs;
pub(crate) mod supremica;
pub(crate) mod tct;

//! What the user sees: terminal text, tables, charts and files.

pub mod chart;
pub mod console;
pub mod files;
pub mod table;

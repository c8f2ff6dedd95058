//! The table of file formats.

use std::fmt;
use std::path::Path;

use crate::Diagnostic;

/// Declares [`Format`] and [`TABLE`] together, so that neither can lack a format.
macro_rules! formats {
    ($($(#[$doc:meta])* $format:ident: $name:literal, $extension:literal, $holds:ident, $access:ident;)*) => {
        /// A file format.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        #[non_exhaustive]
        pub enum Format {
            $($(#[$doc])* $format,)*
        }

        const TABLE: &[Row] = &[$(Row {
            format: Format::$format,
            name: $name,
            extension: $extension,
            holds: Holds::$holds,
            access: Access::$access,
        },)*];
    };
}

// A new format gets a row at the end. The compiler then asks for its reader in `load/read.rs` and
// its writer in `export/mod.rs`. Of formats that share an extension, it stands for the first.
formats! {
    /// CIF, the language of Eclipse ESCET.
    Cif: "CIF", "cif", Problem, Both;
    /// A TOML file that gives other files their roles. It is only read.
    Problem: "a problem file", "toml", Problem, Read;
    /// A libFAUDES generator, `.gen`.
    Faudes: "libFAUDES .gen", "gen", Automaton, Both;
    /// A Supremica module, `.wmod`.
    Wmod: "Supremica .wmod", "wmod", Problem, Both;
    /// Supremica's older `<Automata>` file, `.xml`. It is only read.
    SupremicaXml: "Supremica .xml", "xml", Problem, Read;
    /// TCT's binary `.DES`. Three variants are read, and PiTCT's is written.
    TctDes: "TCT .DES", "DES", Automaton, Both;
    /// TCT's text `.ads`. It is only read.
    TctAds: "TCT .ads", "ads", Automaton, Read;
    /// DESUMA's and DESops's `.fsm`.
    Desuma: "DESUMA .fsm", "fsm", Automaton, Both;
    /// The Hanoi Omega-Automata format, `.hoa`.
    Hoa: "HOA", "hoa", Automaton, Both;
    /// A Graphviz picture, `.dot`. It is only written.
    Dot: "Graphviz .dot", "dot", Picture, Written;
    /// An SVG picture. It is only written.
    Svg: "SVG", "svg", Picture, Written;
    /// An automaton of IDES, `.xmd`. It is only read.
    Ides: "IDES .xmd", "xmd", Automaton, Read;
    /// An automaton of Nadzoru 2, `.xml`. It is only read.
    NadzoruXml: "Nadzoru .xml", "xml", Automaton, Read;
    /// An automaton of Nadzoru 1, `.nza`, which is a Lua table. It is only read.
    NadzoruLua: "Nadzoru .nza", "nza", Automaton, Read;
    /// A generator of DESTool, `.vio`. It is only read.
    Destool: "DESTool .vio", "vio", Automaton, Read;
    /// A GR(1) specification of Slugs in prefix notation, `.slugsin`. It is only read.
    Slugsin: "Slugs .slugsin", "slugsin", Reactive, Read;
    /// A GR(1) specification of Slugs with integers and infix, `.structuredslugs`. It is only read.
    StructuredSlugs: "Slugs .structuredslugs", "structuredslugs", Reactive, Read;
}

struct Row {
    format: Format,
    name: &'static str,
    extension: &'static str,
    holds: Holds,
    access: Access,
}

/// What one file holds.
#[derive(PartialEq, Eq)]
enum Holds {
    Problem,
    Reactive,
    Automaton,
    Picture,
}

#[derive(Clone, Copy)]
enum Access {
    Read,
    Written,
    Both,
}

/// The formats with any other access than `unwanted`, and how many they are.
const fn all_but(unwanted: Access) -> ([Format; TABLE.len()], usize) {
    let (mut formats, mut count, mut row) = ([Format::Cif; TABLE.len()], 0, 0);
    while row < TABLE.len() {
        if TABLE[row].access as u8 != unwanted as u8 {
            formats[count] = TABLE[row].format;
            count += 1;
        }
        row += 1;
    }
    (formats, count)
}

impl Format {
    /// The formats that can be read.
    pub const READ: &[Self] = {
        const FOUND: &([Format; TABLE.len()], usize) = &all_but(Access::Written);
        FOUND.0.split_at(FOUND.1).0
    };

    /// The formats that can be written.
    pub const WRITTEN: &[Self] = {
        const FOUND: &([Format; TABLE.len()], usize) = &all_but(Access::Read);
        FOUND.0.split_at(FOUND.1).0
    };

    fn row(self) -> &'static Row {
        &TABLE[self as usize]
    }

    /// The usual extension, without the dot.
    pub fn extension(self) -> &'static str {
        self.row().extension
    }

    /// The format with an extension, given without the dot and in any letter case.
    pub fn from_extension(extension: &str) -> Option<Self> {
        TABLE.iter().find(|row| row.extension.eq_ignore_ascii_case(extension)).map(|row| row.format)
    }

    /// The format that a path's extension stands for.
    pub fn from_path(path: &Path) -> Option<Self> {
        Self::from_extension(path.extension()?.to_str()?)
    }

    /// The format in which to write `path`, by its extension.
    pub fn for_output(path: &Path) -> Result<Self, Diagnostic> {
        Self::from_path(path).filter(|format| Self::WRITTEN.contains(format)).ok_or_else(|| {
            let path = path.display();
            Diagnostic::error(format!("{path} has no extension of a format that can be written"))
                .help(format!("use {}", extensions(Self::WRITTEN)))
        })
    }

    /// Whether one file holds a plant with its specifications, and not just one automaton.
    pub fn holds_whole_problem(self) -> bool {
        self.row().holds == Holds::Problem
    }

    /// Whether a file holds a GR(1) specification, which has inputs and outputs but no events.
    pub fn is_reactive(self) -> bool {
        self.row().holds == Holds::Reactive
    }

    pub(crate) fn is_picture(self) -> bool {
        self.row().holds == Holds::Picture
    }
}

pub(crate) fn extensions(formats: &[Format]) -> String {
    let first = |format: &&Format| Format::from_extension(format.extension()) == Some(**format);
    let dotted: Vec<_> =
        formats.iter().filter(first).map(|format| format!(".{}", format.extension())).collect();
    dotted.join(", ")
}

impl fmt::Display for Format {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(self.row().name)
    }
}

//! Which format a text file is in.

use crate::file_formats::problem_file::is_problem_key;
use crate::file_formats::slugs;
use crate::file_formats::tct::ads;
use crate::format::extensions;
use crate::text::source::{Text, unreadable};
use crate::{Diagnostic, Format};

/// The words that a CIF file can start with.
const CIF_OPENINGS: [&str; 17] = [
    "alg",
    "automaton",
    "const",
    "controllable",
    "enum",
    "event",
    "func",
    "group",
    "import",
    "input",
    "invariant",
    "namespace",
    "plant",
    "requirement",
    "supervisor",
    "type",
    "uncontrollable",
];

impl Format {
    /// The format of a text file: by its content, or else by its extension.
    pub(super) fn of_text(text: Text) -> Result<Self, Diagnostic> {
        let named = Self::from_path(text.path);
        // Any text may stand before the first section of a specification.
        let found = if named.is_some_and(Self::is_reactive) || slugs::starts_with_section(text.all)
        {
            Some(if slugs::is_structured(text) { Self::StructuredSlugs } else { Self::Slugsin })
        } else {
            Self::by_content(text.all).or(named)
        };
        // DESops saves an automaton without states as blank lines.
        if text.all.is_empty() || (text.all.trim().is_empty() && found != Some(Self::Desuma)) {
            return Err(unreadable(text.path, "it is empty"));
        }
        match found {
            Some(Self::TctDes) => Err(unreadable(text.path, "it does not start as a TCT file")),
            Some(format) if Self::READ.contains(&format) => Ok(format),
            Some(picture) => Err(unreadable(text.path, format!("{picture} is only written"))),
            None if text.path.extension().is_some_and(|it| it.eq_ignore_ascii_case("pro")) => {
                Err(unreadable(text.path, "a DESTool project gives its generators no roles")
                    .help("give its .vio files by role: --plant A.vio B.vio --spec S.vio"))
            }
            None => Err(unreadable(text.path, "neither its content nor its extension is known")
                .help(format!("the formats that are read are {}", extensions(Self::READ)))),
        }
    }

    fn by_content(text: &str) -> Option<Self> {
        let start = skip_comments(text);
        if let Some(tag) = start.strip_prefix('<') {
            let name = tag.split(|c: char| c.is_whitespace() || c == '>' || c == '/').next()?;
            return match name.rsplit(':').next()? {
                "Generator" | "cGenerator" => Some(Self::Faudes),
                "Module" => Some(Self::Wmod),
                "Automata" => Some(Self::SupremicaXml),
                "model" if tag.contains("<properties") => Some(Self::Ides),
                "model" => Some(Self::NadzoruXml),
                "svg" => Some(Self::Svg),
                name if name.starts_with("Vio") => Some(Self::Destool),
                _ => None,
            };
        }
        let length = start.find(|c: char| !c.is_alphanumeric() && c != '-' && c != '_');
        let (word, rest) = start.split_at(length.unwrap_or(start.len()));
        let mut lines = start.lines().map(str::trim).filter(|line| !line.is_empty());
        // Only HOA's comments nest, so skipping them may have stopped too early.
        let is_hoa = |text: &str| text.trim_start().starts_with("HOA:");
        if is_hoa(start) || (text.trim_start().starts_with("/*") && start.split("*/").any(is_hoa)) {
            Some(Self::Hoa)
        } else if is_problem_key(word) && rest.trim_start().starts_with('=') {
            Some(Self::Problem)
        } else if start.strip_prefix('{').is_some_and(|rest| rest.trim_start().starts_with("[\"")) {
            Some(Self::NadzoruLua)
        } else if lines.clone().take(2).any(ads::is_first_heading) {
            Some(Self::TctAds)
        } else if lines.next()?.parse::<u64>().is_ok() && lines.next()?.contains('\t') {
            Some(Self::Desuma)
        } else {
            (CIF_OPENINGS.contains(&word) || start.starts_with('@')).then_some(Self::Cif)
        }
    }
}

/// `text` from its first word on, past the comments and prologs of every format.
fn skip_comments(mut text: &str) -> &str {
    const SKIPPED: [(&str, &str); 7] = [
        ("%", "\n"),
        ("#", "\n"),
        ("//", "\n"),
        ("/*", "*/"),
        ("<?", "?>"),
        ("<!--", "-->"),
        ("<!", ">"),
    ];
    loop {
        text = text.trim_start().trim_start_matches("]>").trim_start();
        match SKIPPED.iter().find(|(open, _)| text.starts_with(open)) {
            Some((_, close)) => text = text.split_once(close).map_or("", |(_, rest)| rest),
            None => return text,
        }
    }
}

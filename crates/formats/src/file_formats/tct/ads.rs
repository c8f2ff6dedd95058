//! TCT's text form, `.ads`.

use omegasup_model::{Id, LocationId};

use super::des::Des;
use crate::Diagnostic;
use crate::file_formats::common::file_model::FileModel;
use crate::text::source::Text;

const HEADINGS: [&str; 4] = ["State size", "Marker states", "Vocal states", "Transitions"];

const VOCAL: usize = 2;

/// What follows `heading`, in any letter case and spacing, if `line` starts with it.
fn after<'a>(heading: &str, line: &'a str) -> Option<&'a str> {
    heading.split(' ').try_fold(line, |rest, word| {
        let (start, rest) = rest.trim_start().split_at_checked(word.len())?;
        start.eq_ignore_ascii_case(word).then_some(rest)
    })
}

pub(crate) fn is_first_heading(line: &str) -> bool {
    after(HEADINGS[0], line).is_some()
}

/// The words under each heading. Only the vocal states may be left out.
fn sections<'a>(text: Text<'a>) -> Result<[Vec<&'a str>; 4], Diagnostic> {
    let mut sections: [Option<Vec<&str>>; 4] = Default::default();
    let mut current = None;
    for line in text.all.lines() {
        let mut line = line.split('#').next().unwrap_or_default().trim();
        // The automaton's name comes first, and may be any word.
        let expected = if current.is_some() { HEADINGS.len() } else { 1 };
        let heading = (0..expected).find_map(|at| Some((at, after(HEADINGS[at], line)?)));
        if let Some((section, rest)) = heading {
            if sections[section].replace(Vec::new()).is_some() {
                let message = format!("the section `{}` comes twice", HEADINGS[section]);
                return Err(Diagnostic::error(message).at(text.span_of(line)));
            }
            (current, line) = (Some(section), rest.rsplit([':', ')']).next().unwrap_or(rest));
        }
        if let Some(words) = current.and_then(|section| sections[section].as_mut()) {
            words.extend(line.split_whitespace());
        }
    }
    match (0..HEADINGS.len()).find(|&at| at != VOCAL && sections[at].is_none()) {
        Some(at) => Err(Diagnostic::error(format!("the section `{}` is missing", HEADINGS[at]))
            .at(text.end())
            .help(format!("the sections are, in this order: {}", HEADINGS.join(", ")))),
        None => Ok(sections.map(Option::unwrap_or_default)),
    }
}

pub(crate) fn read(text: Text, warnings: &mut Vec<Diagnostic>) -> Result<FileModel, Diagnostic> {
    let refuse = |word: &str, message: String| Diagnostic::error(message).at(text.span_of(word));
    let number = |word: &str| {
        word.parse::<u32>().map_err(|_| refuse(word, format!("expected a number, not `{word}`")))
    };
    let state = |des: &Des, word| des.state(number(word)?.into()).map_err(|why| refuse(word, why));
    let [size, marked, vocal, transitions] = sections(text)?;
    let mut des = match size[..] {
        [size] => Des::new(number(size)?.into(), 0).map_err(|why| refuse(size, why))?,
        [_, extra, ..] => return Err(refuse(extra, "expected only the number of states".into())),
        [] => return Err(Diagnostic::error("the number of states is missing").at(text.end())),
    };
    des.marked = match marked.contains(&"*") {
        true => (0..des.size as usize).map(LocationId::new).collect(),
        false => marked.iter().map(|word| state(&des, word)).collect::<Result<_, _>>()?,
    };
    vocal.iter().try_for_each(|word| number(word).map(drop))?;
    des.vocal = !vocal.is_empty();
    for triple in transitions.chunks(3) {
        let &[source, event, target] = triple else {
            let shape = "expected a source state, an event and a target state";
            return Err(refuse(triple[0], shape.into()));
        };
        let span = text.span_of(source).start as usize..text.span_of(target).end as usize;
        let step = (state(&des, source)?, number(event)?.into(), state(&des, target)?);
        des.transitions.push((step.0, step.1, step.2, Some(text.span(span))));
    }
    Ok(des.into_file_model(text, warnings))
}

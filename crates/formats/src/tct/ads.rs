//! TCT's text form, `.ads`.

use omegasup_model::{Id, LocationId};

use super::Des;
use crate::Diagnostic;
use crate::part::Part;
use crate::source::Text;

const HEADINGS: [&str; 4] = ["State size", "Marker states", "Vocal states", "Transitions"];

/// The words under each heading.
fn sections<'a>(text: Text<'a>) -> Result<[Vec<&'a str>; 4], Diagnostic> {
    let mut sections: [Vec<&str>; 4] = Default::default();
    let mut seen = 0;
    for line in text.all.lines() {
        let line = line.split('#').next().unwrap_or_default().trim();
        if HEADINGS.get(seen).is_some_and(|heading| line.starts_with(heading)) {
            seen += 1;
            let after = line.rsplit_once(':').map_or("", |(_, after)| after);
            sections[seen - 1].extend(after.split_whitespace());
        } else if seen > 0 && HEADINGS.iter().any(|heading| line.starts_with(heading)) {
            break;
        } else if seen > 0 {
            sections[seen - 1].extend(line.split_whitespace());
        }
    }
    match HEADINGS.get(seen) {
        Some(heading) => Err(Diagnostic::error(format!("the section `{heading}` is missing"))
            .at(text.end())
            .help(format!("the sections are, in this order: {}", HEADINGS.join(", ")))),
        None => Ok(sections),
    }
}

pub(crate) fn read(text: Text, warnings: &mut Vec<Diagnostic>) -> Result<Part, Diagnostic> {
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
    Ok(des.into_part(text, warnings))
}

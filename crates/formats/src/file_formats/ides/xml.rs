//! The files whose root element is `<model>`. IDES says in child elements what Nadzoru says in
//! attributes.

use super::{Event, Lists, Result, State, Transition};
use crate::Diagnostic;
use crate::file_formats::common::file_model::FileModel;
use crate::text::source::Text;
use crate::text::xml::{Document, Element};

pub(crate) fn read(text: Text, warnings: &mut Vec<Diagnostic>) -> Result<FileModel> {
    // The `<meta>` sections that follow need not be XML.
    let document = Document::parse_through(text, "model", Some("data"))?;
    let root = document.root();
    if let Some(kind) = root.attribute("type").filter(|&kind| kind != "FSA") {
        return Err(root.error(format!("this is a model of the type `{kind}`, and no automaton")));
    }
    let data = root.children_named("data").next();
    let mut lists = Lists::default();
    for element in data.ok_or_else(|| root.error("`<model>` needs a `<data>` section"))?.children()
    {
        let (span, id) = (element.span(), |key| element.required(key).map(str::trim));
        match element.name() {
            "state" => lists.states.push(State {
                id: id("id")?,
                name: name(element),
                initial: property(element, "initial")?,
                marked: property(element, "marked")?,
                span,
            }),
            "event" => lists.events.push(Event {
                id: id("id")?,
                name: name(element),
                controllable: property(element, "controllable")?,
                observable: property(element, "observable")?,
                span,
            }),
            "transition" => lists.transitions.push(Transition {
                source: id("source")?,
                event: id("event").ok(),
                target: id("target")?,
                has_probability: element.attribute("probability").is_some(),
                span,
            }),
            _ => return Err(element.unexpected()),
        }
    }
    lists.into_file_model(text, root.span(), warnings)
}

fn name(element: Element<'_>) -> &str {
    let child = element.children_named("name").next().map(Element::text);
    // Spaces are part of a name, but not those with which a formatter indents it.
    let child = child.map(|name| if name.contains('\n') { name.trim() } else { name });
    element.attribute("name").or(child).unwrap_or_default()
}

fn property(element: Element, key: &str) -> Result<bool> {
    element.flag(key, element.entries("properties").any(|flag| flag.name() == key))
}

//! XML files as a tree of elements and attributes.
//!
//! Text after a child is dropped, namespaces are ignored, and no entity but XML's own is expanded.
//! The tree is a flat list, so its depth costs no stack.

use std::ops::Range;

use omegasup_model::Span;
use quick_xml::escape::resolve_xml_entity;
use quick_xml::events::{BytesStart, Event};
use quick_xml::{Reader, XmlVersion};

use super::source::Text;
use crate::Diagnostic;

const MAX_ATTRIBUTES: usize = 100;

pub(crate) struct Document {
    /// In the order of their start tags, so that an element's descendants follow it.
    nodes: Vec<Node>,
    attributes: Vec<[Range<u32>; 2]>,
    /// All names and values, one after another.
    strings: String,
}

struct Node {
    name: Range<u32>,
    attributes: Range<u32>,
    text: Range<u32>,
    /// The first node that is not inside this one.
    end: u32,
    span: Span,
}

#[derive(Clone, Copy)]
pub(crate) struct Element<'d> {
    document: &'d Document,
    index: usize,
}

fn unexpanded(entity: &str) -> String {
    format!("the entity `&{entity};` is not one of XML's own, and no other is expanded")
}

impl Document {
    /// Parses `text`, whose root element must be called `root`.
    pub fn parse(text: Text, root: &str) -> Result<Self, Diagnostic> {
        Self::parse_through(text, root, None)
    }

    /// Like [`parse`](Self::parse), but does not look past the root's child called `last`.
    pub fn parse_through(text: Text, root: &str, last: Option<&str>) -> Result<Self, Diagnostic> {
        let mut document =
            Self { nodes: Vec::new(), attributes: Vec::new(), strings: String::new() };
        let mut reader = Reader::from_str(text.all);
        let mut open = Vec::new();
        loop {
            let start = reader.buffer_position() as usize;
            let event = reader.read_event();
            let span = text.span(start..(reader.buffer_position() as usize).min(text.all.len()));
            let refuse = |message: String| Diagnostic::error(message).at(span);
            match event.map_err(|cause| refuse(format!("this is not valid XML: {cause}")))? {
                Event::Start(_) | Event::Empty(_)
                    if open.is_empty() && !document.nodes.is_empty() =>
                {
                    return Err(refuse("an XML file has only one root element".into()));
                }
                Event::Start(tag) => open.push(document.add(&tag, span).map_err(refuse)?),
                Event::Empty(tag) => drop(document.add(&tag, span).map_err(refuse)?),
                Event::End(_) => {
                    let end = document.nodes.len() as u32;
                    let Some(index) = open.pop() else { continue };
                    document.nodes[index].end = end;
                    if open.len() == 1
                        && last == Some(Element { document: &document, index }.name())
                    {
                        document.nodes[open.remove(0)].end = end;
                        break;
                    }
                }
                Event::Text(part) => document.add_text(open.last(), &part),
                Event::CData(part) => document.add_text(open.last(), &part),
                Event::GeneralRef(name) if name.is_char_ref() => {
                    let letter = name.resolve_char_ref().ok().flatten().unwrap_or('\u{FFFD}');
                    document.add_text(open.last(), letter.encode_utf8(&mut [0; 4]));
                }
                Event::GeneralRef(name) => {
                    let letter =
                        resolve_xml_entity(&name).ok_or_else(|| refuse(unexpanded(&name)))?;
                    document.add_text(open.last(), letter);
                }
                Event::Eof => break,
                _ => {}
            }
        }
        if let Some(&index) = open.last() {
            let name = Element { document: &document, index }.name();
            return Err(
                Diagnostic::error(format!("the file ends before `</{name}>`")).at(text.end())
            );
        }
        if document.nodes.is_empty() || document.root().name() != root {
            let span = document.nodes.first().map_or(text.end(), |node| node.span);
            return Err(Diagnostic::error(format!("expected the root element `<{root}>`")).at(span));
        }
        Ok(document)
    }

    fn add(&mut self, tag: &BytesStart, span: Span) -> Result<usize, String> {
        let first = self.attributes.len() as u32;
        for (count, attribute) in tag.attributes().enumerate() {
            if count == MAX_ATTRIBUTES {
                return Err(format!("this is past the limit of {MAX_ATTRIBUTES} attributes"));
            }
            let attribute = attribute.map_err(|cause| format!("this is not valid XML: {cause}"))?;
            let value = attribute.normalized_value(XmlVersion::Implicit1_0).map_err(|cause| {
                use quick_xml::{Error, escape::EscapeError};
                match cause {
                    Error::Escape(EscapeError::UnrecognizedEntity(_, name)) => unexpanded(&name),
                    _ => format!("this is not valid XML: {cause}"),
                }
            })?;
            let pair = [self.store(attribute.key.local_name().as_ref()), self.store(&value)];
            self.attributes.push(pair);
        }
        let name = self.store(tag.local_name().as_ref());
        let (attributes, end) = (first..self.attributes.len() as u32, self.nodes.len() as u32 + 1);
        let text = self.store("");
        self.nodes.push(Node { name, attributes, text, end, span });
        Ok(self.nodes.len() - 1)
    }

    fn add_text(&mut self, element: Option<&usize>, part: &str) {
        if let Some(&index) = element.filter(|&&index| index + 1 == self.nodes.len()) {
            self.nodes[index].text.end = self.store(part).end;
        }
    }

    fn store(&mut self, string: &str) -> Range<u32> {
        let start = self.strings.len() as u32;
        self.strings.push_str(string);
        start..self.strings.len() as u32
    }

    fn string(&self, range: &Range<u32>) -> &str {
        &self.strings[range.start as usize..range.end as usize]
    }

    pub fn root(&self) -> Element<'_> {
        Element { document: self, index: 0 }
    }

    pub fn elements(&self) -> impl Iterator<Item = Element<'_>> {
        (0..self.nodes.len()).map(|index| Element { document: self, index })
    }
}

impl<'d> Element<'d> {
    fn node(self) -> &'d Node {
        &self.document.nodes[self.index]
    }

    pub fn name(self) -> &'d str {
        self.document.string(&self.node().name)
    }

    /// The text before the first child.
    pub fn text(self) -> &'d str {
        self.document.string(&self.node().text)
    }

    /// This element and all inside it.
    pub fn descendants(self) -> impl Iterator<Item = Self> {
        (self.index..self.node().end as usize).map(move |index| Self { index, ..self })
    }

    /// The place of the start tag.
    pub fn span(self) -> Span {
        self.node().span
    }

    pub fn error(self, message: impl Into<String>) -> Diagnostic {
        Diagnostic::error(message).at(self.span())
    }

    /// The error for an element that its parent cannot have.
    pub fn unexpected(self) -> Diagnostic {
        self.error(format!("`<{}>` is not supported here", self.name()))
    }

    pub fn attribute(self, key: &str) -> Option<&'d str> {
        let (document, own) = (self.document, &self.node().attributes);
        let mut pairs = document.attributes[own.start as usize..own.end as usize].iter();
        pairs
            .find(|[name, _]| document.string(name) == key)
            .map(|[_, value]| document.string(value))
    }

    pub fn required(self, key: &str) -> Result<&'d str, Diagnostic> {
        let missing = || self.error(format!("`<{}>` needs the attribute `{key}`", self.name()));
        self.attribute(key).ok_or_else(missing)
    }

    pub fn flag(self, key: &str, default: bool) -> Result<bool, Diagnostic> {
        match self.attribute(key).map(str::trim) {
            None => Ok(default),
            Some(value) if value == "1" || value.eq_ignore_ascii_case("true") => Ok(true),
            Some(value) if value == "0" || value.eq_ignore_ascii_case("false") => Ok(false),
            Some(value) => Err(self.error(format!("`{key}` must be true or false, not `{value}`"))),
        }
    }

    pub fn children(self) -> impl Iterator<Item = Self> + Clone {
        let end = self.node().end as usize;
        let at = move |index: usize| (index < end).then_some(Self { index, ..self });
        std::iter::successors(at(self.index + 1), move |child| at(child.node().end as usize))
    }

    pub fn children_named(self, name: &'static str) -> impl Iterator<Item = Self> + Clone {
        self.children().filter(move |child| child.name() == name)
    }

    /// The children of the children called `list`.
    pub fn entries(self, list: &'static str) -> impl Iterator<Item = Self> + Clone {
        self.children_named(list).flat_map(Self::children)
    }
}

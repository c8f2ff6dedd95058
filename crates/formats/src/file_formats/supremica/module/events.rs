//! Events and propositions, with their arrays and aliases.

use std::rc::Rc;

use super::compiler::Compiler;
use super::frame::Scope;
use super::label::Label;
use super::scope::{indexed, is_identifier};
use super::syntax::{ACCEPTING, FORBIDDEN, Result, content};
use super::value::Range;
use crate::Diagnostic;
use crate::text::limits::Nested;
use crate::text::xml::Element;

impl<'d> Compiler<'d> {
    pub(super) fn declare_event(
        &mut self,
        name: &str,
        element: Element<'d>,
        scope: &Scope<'d>,
    ) -> Result<Label> {
        let ranges = element.entries("RangeList").map(|range| self.range(range, scope));
        let ranges = ranges.collect::<Result<Vec<_>>>()?;
        let count = ranges.iter().fold(1, |count, range| range.len().saturating_mul(count));
        let name = match name {
            ACCEPTING | FORBIDDEN => name.to_owned(),
            _ => format!("{}{name}", self.frames[scope.frame].prefix),
        };
        self.budget.spend(count.saturating_mul(2 + name.len() / 64), element.span())?;
        self.event_array(&name, &ranges, element)
    }

    fn event_array(&mut self, name: &str, ranges: &[Range], element: Element) -> Result<Label> {
        if let Some((range, inner)) = ranges.split_first() {
            let entry = |index: String| {
                let name = format!("{name}[{index}]");
                self.budget.spend(name.len() / 64, element.span())?;
                Ok((
                    index,
                    self.nested(element.span(), |this| this.event_array(&name, inner, element))?,
                ))
            };
            let entries = range.values().filter_map(|value| value.as_index()).map(entry);
            return entries.collect::<Result<_>>().map(|entries| Label::Array(Rc::new(entries)));
        }
        let controllable = match element.required("Kind")? {
            "CONTROLLABLE" => true,
            "UNCONTROLLABLE" => false,
            "PROPOSITION" => return Ok(Label::Proposition(name.into())),
            other => return Err(element.error(format!("`{other}` is not a kind of event"))),
        };
        let event = self.events.repeat(name, controllable, element.span())?;
        if !element.flag("Observable", true)? {
            self.events.set_unobservable(event);
        }
        Ok(Label::Event(event))
    }

    /// Enters an alias. That of `all[i]` also makes `all` stand for every `all[i]`.
    pub(super) fn declare_alias(&mut self, element: Element<'d>, scope: &Scope<'d>) -> Result<()> {
        let name = self.declared_name(element, scope)?;
        let list = content(element).last().ok_or_else(|| element.error("this alias is empty"))?;
        let label = self.label(list, scope)?;
        for (end, _) in name.match_indices('[') {
            self.budget.spend(label.entries().len() + end / 64, element.span())?;
            let whole = self.frames[scope.frame].labels.entry(name[..end].to_owned());
            if let Label::List(entries) = whole.or_insert_with(|| Label::List(Rc::default())) {
                Rc::make_mut(entries).extend_from_slice(label.entries());
            }
        }
        self.frames[scope.frame].labels.insert(name, label);
        Ok(())
    }

    /// What an identifier or a list of them stands for.
    pub(super) fn label(&mut self, element: Element<'d>, scope: &Scope<'d>) -> Result<Label> {
        if is_identifier(element) {
            return self.named_label(element, scope);
        }
        if !(element.name().contains("List") || element.name() == "LabelBlock") {
            return Err(element.unexpected());
        }
        let mut entries = Vec::new();
        self.expand(element, scope, &mut |this, entry, scope| {
            let label = this.label(entry, scope)?;
            entries.extend_from_slice(label.entries());
            this.budget.spend(label.entries().len(), entry.span())
        })?;
        Ok(Label::List(Rc::new(entries)))
    }

    /// The single events and propositions in lists.
    pub(super) fn members(
        &mut self,
        lists: impl Iterator<Item = Element<'d>>,
        scope: &Scope<'d>,
    ) -> Result<Vec<Label>> {
        let mut members = Vec::new();
        for list in lists {
            for entry in self.label(list, scope)?.entries() {
                let more = entry.members();
                self.budget.spend(more.len(), list.span())?;
                members.extend(more);
            }
        }
        Ok(members)
    }

    fn named_label(&mut self, element: Element<'d>, scope: &Scope<'d>) -> Result<Label> {
        let (name, indices) = match element.name() {
            "QualifiedIdentifier" => (self.identifier(element, scope)?.into(), Vec::new()),
            _ => (self.name(element, "Name", scope)?, self.indices(element, scope)?),
        };
        self.budget.spend(indices.len() * indices.len(), element.span())?;
        let labels = &self.frames[scope.frame].labels;
        let declared = (0..=indices.len()).rev().find_map(|used| {
            Some((labels.get(&indexed(&name, &indices[..used]))?, &indices[used..]))
        });
        let Some((label, rest)) = declared else {
            if matches!(&*name, ACCEPTING | FORBIDDEN) {
                return Ok(Label::Proposition(name.into()));
            }
            let error = element.error(format!("event `{name}` is not declared"));
            return Err(error.suggest(&name, labels.keys().map(String::as_str)));
        };
        self.budget.spend(label.entries().len() * rest.len(), element.span())?;
        rest.iter().try_fold(label.clone(), |label, index| label.at(index)).ok_or_else(|| {
            element
                .error(format!("`{}` is outside the range of `{name}`", indexed(&name, &indices)))
        })
    }

    /// Deals with a marking that is neither accepting nor forbidden.
    pub(super) fn ignore_marking(&mut self, label: &Label, element: Element) -> Result<()> {
        let Label::Proposition(name) = label else {
            return Err(element.error("only a proposition can mark a state, not an event"));
        };
        if self.ignored_propositions.insert(name.clone()) {
            let warning = Diagnostic::warning(format!("the proposition `{name}` is ignored"))
                .at(element.span())
                .help("only `:accepting` and `:forbidden` mark states; give others as goals");
            self.warnings.push(warning);
        }
        Ok(())
    }
}

//! What names mean at a place, and the blocks that repeat or leave out what is inside them.

use std::borrow::Cow;

use omegasup_model::Expr;

use super::compiler::Compiler;
use super::frame::Scope;
use super::syntax::{ACCEPTING, FORBIDDEN, Result, content};
use super::value::{Range, Value};
use crate::text::limits::Nested;
use crate::text::names::unescape;
use crate::text::xml::Element;

pub(super) type Visit<'v, 'd> =
    dyn FnMut(&mut Compiler<'d>, Element<'d>, &Scope<'d>) -> Result<()> + 'v;

pub(super) fn is_identifier(element: Element) -> bool {
    element.name().ends_with("Identifier")
}

impl<'d> Compiler<'d> {
    /// The name in an attribute, as it was before we wrote the file if we did.
    pub(super) fn name(
        &mut self,
        element: Element<'d>,
        key: &str,
        scope: &Scope,
    ) -> Result<Cow<'d, str>> {
        let raw = element.required(key)?;
        self.budget.spend(raw.len() / 64, element.span())?;
        if !self.frames[scope.frame].module.escaped || matches!(raw, ACCEPTING | FORBIDDEN) {
            return Ok(raw.into());
        }
        Ok(unescape(&raw.replace(':', ".")).into_owned().into())
    }

    /// An identifier with its indices evaluated, such as `cell[2].level`.
    pub(super) fn identifier(&mut self, element: Element<'d>, scope: &Scope<'d>) -> Result<String> {
        match element.name() {
            "QualifiedIdentifier" => {
                let part = |part| self.nested(element.span(), |this| this.identifier(part, scope));
                Ok(content(element).map(part).collect::<Result<Vec<_>>>()?.join("."))
            }
            "SimpleIdentifier" | "IndexedIdentifier" => {
                let name = self.name(element, "Name", scope)?;
                Ok(indexed(&name, &self.indices(element, scope)?))
            }
            _ => Err(element.error("expected a name")),
        }
    }

    pub(super) fn indices(
        &mut self,
        identifier: Element<'d>,
        scope: &Scope<'d>,
    ) -> Result<Vec<String>> {
        let index = |index: Element<'d>| {
            let value = self.evaluate(index, scope)?;
            value.as_index().ok_or_else(|| index.error("an index must be a constant"))
        };
        content(identifier).map(index).collect()
    }

    /// The name of a declaration, which is an attribute or else its first child.
    pub(super) fn declared_name(
        &mut self,
        element: Element<'d>,
        scope: &Scope<'d>,
    ) -> Result<String> {
        match content(element).next().filter(|&first| is_identifier(first)) {
            Some(identifier) if element.attribute("Name").is_none() => {
                self.identifier(identifier, scope)
            }
            _ => self.name(element, "Name", scope).map(Cow::into_owned),
        }
    }

    /// Visits the entries of a list, with its foreach and conditional blocks expanded.
    pub(super) fn expand(
        &mut self,
        list: Element<'d>,
        scope: &Scope<'d>,
        visit: &mut Visit<'_, 'd>,
    ) -> Result<()> {
        content(list).try_for_each(|entry| {
            self.nested(entry.span(), |this| match entry.name() {
                name if name.starts_with("Foreach") => this.foreach(entry, scope, visit),
                name if name.starts_with("Conditional") => this.block_body(entry, 0, scope, visit),
                _ => visit(this, entry, scope),
            })
        })
    }

    fn foreach(
        &mut self,
        block: Element<'d>,
        scope: &Scope<'d>,
        visit: &mut Visit<'_, 'd>,
    ) -> Result<()> {
        let name = block.required("Name")?;
        let range = content(block).next().ok_or_else(|| block.error("this block needs a range"))?;
        let range = self.range(range, scope)?;
        self.budget.spend(range.len().saturating_mul(1 + scope.indices.len() / 4), block.span())?;
        range.values().try_for_each(|value| {
            let indices = scope.indices.iter().cloned().chain([(name, value)]).collect();
            self.block_body(block, 1, &Scope { frame: scope.frame, indices }, visit)
        })
    }

    /// Expands the lists of a block if its guard holds, which comes after `skipped` children.
    fn block_body(
        &mut self,
        block: Element<'d>,
        skipped: usize,
        scope: &Scope<'d>,
        visit: &mut Visit<'_, 'd>,
    ) -> Result<()> {
        for child in content(block).skip(skipped) {
            self.budget.spend(1, child.span())?;
            if child.name().ends_with("List") {
                self.expand(child, scope, visit)?;
                continue;
            }
            match self.condition(child, scope)? {
                Expr::Bool(true) => {}
                Expr::Bool(false) => break,
                _ => return Err(child.error("the guard of a block must not depend on variables")),
            }
        }
        Ok(())
    }

    pub(super) fn range(&mut self, element: Element<'d>, scope: &Scope<'d>) -> Result<Range> {
        match self.evaluate(element, scope)? {
            Value::Range(range) => Ok(range),
            Value::Atom(name) => Err(self.undeclared(&name, element)),
            _ => Err(element.error("expected a range, such as `1..3` or `[idle, busy]`")),
        }
    }
}

pub(super) fn indexed(name: &str, indices: &[String]) -> String {
    indices.iter().fold(name.to_owned(), |name, index| name + "[" + index + "]")
}

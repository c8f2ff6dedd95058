//! Writes a model as a module.

mod cases;
mod expression;
mod lower;

use std::fmt::Write;

use omegasup_model::{
    Automaton, AutomatonId, Domain, Edge, Expr, Id, Model, Predicate, Role, Table, VariableId,
};
use rustc_hash::FxHashSet;

use super::syntax::{ACCEPTING, FORBIDDEN, Result};
use crate::file_formats::cif::expression_text;
use crate::file_formats::common::flags::{Flags, StateFlags};
use crate::file_formats::common::inline::inline;
use crate::file_formats::common::notes::Notes;
use crate::text::limits::{Budget, Nested};
use crate::text::names::{ESCAPE_NOTICE, escape};

/// Supremica's identifiers have letters, digits, `_` and `:`. A dot becomes a colon.
fn spelled(name: &str) -> String {
    let reserved = matches!(name, "true" | "false");
    let allowed = |at: usize, c: char| match at {
        0 => (c.is_ascii_alphabetic() || c == '_') && !reserved,
        _ => c.is_ascii_alphanumeric() || c == '_' || c == '.',
    };
    escape(name, allowed).replace('.', ":")
}

/// A predicate as it must be written over the module, which has no definitions and no booleans.
pub(crate) fn predicate_text(model: &Model, predicate: &Expr) -> Result<String> {
    let mut predicate = inline(model, predicate, &mut Budget::for_bytes(0))?;
    // The walk enters a new comparison next, and must leave its variable alone.
    let mut replaced = false;
    predicate.walk_mut(&mut |part| match *part {
        Expr::Variable(_) if std::mem::take(&mut replaced) => {}
        Expr::Variable(id) if model.variables[id].domain == Domain::Bool => {
            *part = Expr::Variable(id).equals(Expr::Int(1));
            replaced = true;
        }
        Expr::At(id, _) if model.automata[id].locations.len() == 1 => *part = Expr::TRUE,
        _ => {}
    });
    Ok(expression_text(model, &predicate))
}

/// What the module says of one variable.
#[derive(Clone, Default)]
struct VariableSets {
    initial: Vec<Expr>,
    marked: Vec<Expr>,
}

struct Writer<'a> {
    model: &'a Model,
    out: String,
    budget: Budget,
    components: FxHashSet<&'a str>,
}

impl Nested for Writer<'_> {
    fn budget(&mut self) -> &mut Budget {
        &mut self.budget
    }
}

pub(crate) fn module(
    model: &Model,
    flags: &Flags,
    name: &str,
    notes: &mut Notes,
) -> Result<String> {
    notes.escaped_events(model.events.iter(), spelled);
    let edges: usize = model.automata.iter().map(|automaton| automaton.edges.len()).sum();
    let mut budget = Budget::for_bytes(16 * edges);
    let sets = variable_sets(model, flags, &mut budget, notes)?;
    let model = &lower::to_automata(model, flags, &mut budget, notes)?;
    let automata = model.automata.iter().map(|automaton| automaton.name.as_str());
    let components = automata.chain(model.variables.iter().map(|it| it.name.as_str())).collect();
    let mut writer = Writer { model, out: String::new(), budget, components };
    writer.header(name)?;
    writeln!(writer.out, "<ComponentList>")?;
    sets.entries().try_for_each(|(id, sets)| writer.variable(id, sets))?;
    for (id, automaton) in model.automata.entries() {
        writer.automaton(id, automaton, flags)?;
    }
    writeln!(writer.out, "</ComponentList>\n</Module>")?;
    Ok(writer.out)
}

/// Hands each initial and marker predicate that is left to the one variable that it reads.
fn variable_sets(
    model: &Model,
    flags: &Flags,
    budget: &mut Budget,
    notes: &Notes,
) -> Result<Table<VariableId, VariableSets>> {
    let mut sets = model.variables.map(|_| VariableSets::default());
    let mut owner = |predicate: &Predicate, what: &str| {
        let expr = inline(model, &predicate.expr, budget)?;
        let (mut variables, mut reads_location) = (FxHashSet::default(), false);
        expr.walk(&mut |part| match part {
            Expr::Variable(id) => variables.extend([*id]),
            Expr::At(..) => reads_location = true,
            _ => {}
        });
        match variables.iter().next() {
            Some(&id) if variables.len() == 1 && !reads_location => {
                Ok((id, cases::predicate(expr)))
            }
            _ => Err(notes.refuse(&format!("{what} on several components")).at(predicate.span)),
        }
    };
    for predicate in &flags.initial {
        let (id, expr) = owner(predicate, "initial states that depend")?;
        sets[id].initial.push(expr);
    }
    for predicate in &flags.marked {
        let (id, expr) = owner(predicate, "a marking that depends")?;
        sets[id].marked.push(expr);
    }
    for (id, variable) in model.variables.entries() {
        let Some(values) = &variable.initial else { continue };
        let starts = values.iter().map(|value| Expr::Variable(id).equals(value.clone()));
        let mut starts = Predicate::new(&variable.name, Expr::any(starts));
        starts.span = variable.span;
        sets[id].initial.push(owner(&starts, "initial values that depend")?.1);
    }
    Ok(sets)
}

impl Writer<'_> {
    fn header(&mut self, name: &str) -> Result<()> {
        let out = &mut self.out;
        writeln!(out, "<?xml version=\"1.0\" encoding=\"UTF-8\" standalone=\"yes\"?>")?;
        writeln!(
            out,
            "<Module xmlns=\"http://waters.sourceforge.net/xsd/module\" \
             xmlns:B=\"http://waters.sourceforge.net/xsd/base\" Name=\"{}\">",
            spelled(name),
        )?;
        writeln!(
            out,
            "<B:Comment>{ESCAPE_NOTICE}, and a colon for a dot</B:Comment>\n<EventDeclList>"
        )?;
        for proposition in [ACCEPTING, FORBIDDEN] {
            writeln!(out, "<EventDecl Kind=\"PROPOSITION\" Name=\"{proposition}\"/>")?;
        }
        for event in self.model.events.iter() {
            let kind = if event.controllable { "CONTROLLABLE" } else { "UNCONTROLLABLE" };
            writeln!(out, "<EventDecl Kind=\"{kind}\" Name=\"{}\"/>", spelled(&event.name))?;
        }
        Ok(writeln!(out, "</EventDeclList>")?)
    }

    /// Writes `<tag>`, what `inside` writes, and `</tag>`.
    fn element(&mut self, tag: &str, inside: impl FnOnce(&mut Self) -> Result<()>) -> Result<()> {
        write!(self.out, "<{tag}>")?;
        inside(self)?;
        Ok(write!(self.out, "</{}>", tag.split(' ').next().unwrap_or(tag))?)
    }

    fn line(&mut self, tag: &str, inside: impl FnOnce(&mut Self) -> Result<()>) -> Result<()> {
        self.element(tag, inside)?;
        Ok(writeln!(self.out)?)
    }

    /// An element whose children have lines of their own.
    fn block(&mut self, tag: &str, inside: impl FnOnce(&mut Self) -> Result<()>) -> Result<()> {
        self.line(tag, |this| {
            writeln!(this.out)?;
            inside(this)
        })
    }

    fn identifier(&mut self, spelled: &str) -> Result<()> {
        Ok(write!(self.out, "<SimpleIdentifier Name=\"{spelled}\"/>")?)
    }

    /// The name of a literal or a location, which must not be that of a component.
    fn atom(&self, name: &str) -> String {
        let mut name = if name.is_empty() { "s0".to_owned() } else { name.to_owned() };
        while self.components.contains(name.as_str()) {
            name += "_value";
        }
        spelled(&name)
    }

    fn variable(&mut self, id: VariableId, sets: &VariableSets) -> Result<()> {
        let (model, variable) = (self.model, &self.model.variables[id]);
        self.block(&format!("VariableComponent Name=\"{}\"", spelled(&variable.name)), |this| {
            this.line("VariableRange", |this| match variable.domain {
                Domain::Enum(values) => this.element("EnumSetExpression", |this| {
                    let literals = &model.enumerations[values].literals;
                    literals.iter().try_for_each(|literal| this.identifier(&this.atom(literal)))
                }),
                domain => {
                    let (low, high) = model.bounds(domain);
                    this.binary("..", &Expr::Int(low), &Expr::Int(high))
                }
            })?;
            this.line("VariableInitial", |this| this.expr(&Expr::all(sets.initial.clone())))?;
            if sets.marked.is_empty() {
                return Ok(());
            }
            this.line("VariableMarking", |this| {
                this.identifier(ACCEPTING)?;
                this.expr(&Expr::all(sets.marked.clone()))
            })
        })
    }

    fn automaton(&mut self, id: AutomatonId, automaton: &Automaton, flags: &Flags) -> Result<()> {
        const ADDED: StateFlags = StateFlags { initial: true, marked: true, forbidden: false };
        let kind = match automaton.role {
            Role::Plant => "PLANT",
            Role::Spec => "SPEC",
            Role::Supervisor => "SUPERVISOR",
            Role::Minimal => return Ok(()),
        };
        let flags = flags.states.get(id.index()).map_or(&[ADDED][..], |all| all);
        let states = automaton.locations.map(|location| self.atom(&location.name));
        let used: FxHashSet<_> = automaton.edges.iter().map(|edge| edge.event).collect();
        let blocked = automaton.alphabet.iter().filter(|event| !used.contains(event));
        let mut blocked: Vec<_> =
            blocked.map(|&event| spelled(&self.model.events[event].name)).collect();
        // Unless the proposition is mentioned, every state counts as marked.
        blocked.extend((!flags.iter().any(|state| state.marked)).then(|| ACCEPTING.to_owned()));
        let choices: FxHashSet<_> =
            automaton.edges.iter().map(|edge| (edge.source, edge.event)).collect();
        let deterministic = choices.len() == automaton.edges.len()
            && flags.iter().filter(|it| it.initial).count() == 1;
        let tag = format!("SimpleComponent Kind=\"{kind}\" Name=\"{}\"", spelled(&automaton.name));
        self.block(&tag, |this| {
            this.block(
                if deterministic { "Graph" } else { "Graph Deterministic=\"false\"" },
                |this| {
                    if !blocked.is_empty() {
                        this.line("LabelBlock", |this| {
                            blocked.iter().try_for_each(|name| this.identifier(name))
                        })?;
                    }
                    this.block("NodeList", |this| {
                        states
                            .iter()
                            .zip(flags)
                            .try_for_each(|(name, flags)| this.node(name, *flags))
                    })?;
                    if automaton.edges.is_empty() {
                        return Ok(());
                    }
                    this.block("EdgeList", |this| {
                        automaton.edges.iter().try_for_each(|edge| {
                            this.edge(edge, &states[edge.source], &states[edge.target])
                        })
                    })
                },
            )
        })
    }

    fn node(&mut self, name: &str, flags: StateFlags) -> Result<()> {
        let initial = if flags.initial { " Initial=\"true\"" } else { "" };
        self.line(&format!("SimpleNode{initial} Name=\"{name}\""), |this| {
            let marks = [(flags.marked, ACCEPTING), (flags.forbidden, FORBIDDEN)];
            let mut marks = marks.into_iter().filter(|(set, _)| *set).peekable();
            match marks.peek() {
                Some(_) => this.element("EventList", |this| {
                    marks.try_for_each(|(_, name)| this.identifier(name))
                }),
                None => Ok(()),
            }
        })
    }

    fn edge(&mut self, edge: &Edge, source: &str, target: &str) -> Result<()> {
        self.line(&format!("Edge Source=\"{source}\" Target=\"{target}\""), |this| {
            this.element("LabelBlock", |this| {
                this.identifier(&spelled(&this.model.events[edge.event].name))
            })?;
            if edge.guard == Expr::TRUE && edge.assignments.is_empty() {
                return Ok(());
            }
            this.element("GuardActionBlock", |this| {
                if edge.guard != Expr::TRUE {
                    this.element("Guards", |this| this.expr(&edge.guard))?;
                }
                if edge.assignments.is_empty() {
                    return Ok(());
                }
                this.element("Actions", |this| {
                    edge.assignments.iter().try_for_each(|it| {
                        this.binary("=", &Expr::Variable(it.variable), &it.value)
                    })
                })
            })
        })
    }
}

//! Groups, automata and declarations as text.

use std::collections::{BTreeMap, BTreeSet};

use omegasup_model::{
    AutomatonId, Domain, Edge, EventId, Expr, LocationId, Model, Occurrence, Port, Response, Role,
    VariableId,
};

use super::contents::{Carrier, Invariant, LIVE, Layout};
use super::outline::{Name, ScopeId, TOP};
use super::page::Page;
use super::printer::{Checks, Printer};
use super::refusal::cannot_hold;
use super::spelling::keeping;
use crate::Diagnostic;
use crate::file_formats::cif::limits::with_stack;

struct Writer<'a> {
    model: &'a Model,
    layout: &'a Layout<'a>,
    checks: Checks,
    /// The channels, with the type of what they carry.
    channels: BTreeMap<EventId, Option<Domain>>,
    /// The inputs, with their hidden events.
    inputs: BTreeMap<VariableId, EventId>,
    page: Page,
    /// The scope that is being printed.
    scope: ScopeId,
}

pub(super) fn print(model: &Model, layout: &Layout) -> Result<String, Diagnostic> {
    let checks = Checks::of(model);
    let mut channels = BTreeMap::new();
    for edge in model.automata.iter().flat_map(|automaton| &automaton.edges) {
        match &edge.port {
            Port::Synchronise => {}
            Port::Send(Some(value)) => {
                _ = channels.insert(edge.event, Some(checks.domain(model, value)))
            }
            _ => _ = channels.entry(edge.event).or_default(),
        }
    }
    let inputs =
        model.events.entries().filter_map(|(id, event)| Some((event.input?, id))).collect();
    let (page, scope) = (Page::default(), TOP);
    let mut writer = Writer { model, layout, checks, channels, inputs, page, scope };
    for set in &model.reachable {
        let text = writer.text(&set.expr, Domain::Bool);
        writer.page.line(&format!("@@requirement:reachable({text})"));
    }
    writer.declarations();
    for (annotation, name, set) in &layout.recurring {
        match model.response_of(set) {
            Some(response) => writer.response(annotation, name, response),
            None => {
                writer.page.line(annotation);
                writer.definition(name, Domain::Bool, &set.expr);
            }
        }
    }
    match writer.checks.too_large.get() {
        Some(number) => Err(cannot_hold(&format!("{number}, since its integers have 32 bits"))),
        None => Ok(writer.page.finish()),
    }
}

impl Writer<'_> {
    fn text(&self, expr: &Expr, wanted: Domain) -> String {
        let leaf = |leaf: &Expr| self.layout.outline.leaf(self.scope, leaf);
        Printer::for_cif(self.model, &self.checks, leaf).text(expr, Some(wanted))
    }

    fn event(&self, event: EventId) -> String {
        self.layout.outline.reference(self.scope, &self.layout.outline.events[event])
    }

    /// A type without its range, which only a variable needs.
    fn type_name(&self, domain: Domain) -> String {
        let outline = &self.layout.outline;
        match domain {
            Domain::Bool => "bool".to_owned(),
            Domain::Int(..) => "int".to_owned(),
            Domain::Enum(id) => outline.reference(self.scope, &outline.enumerations[id].0),
        }
    }

    fn keep_name(&mut self, name: &Name) {
        name.original.into_iter().for_each(|original| self.page.verbatim(&keeping(original)));
    }

    fn annotate(&mut self, carrier: Carrier) {
        let annotations = self.layout.annotations.get(&carrier);
        annotations.into_iter().for_each(|all| self.page.line(&all.join(" ")));
    }

    /// All that the current scope holds but locations.
    fn declarations(&mut self) {
        let (layout, model) = (self.layout, self.model);
        let contents = &layout.contents[self.scope];
        for &id in &contents.enumerations {
            self.enumeration(&layout.outline.enumerations[id]);
        }
        self.events(&contents.events);
        contents.variables.iter().for_each(|&id| self.variable(id));
        contents.scopes.iter().for_each(|&inner| with_stack(|| self.component(inner)));
        for &id in &contents.definitions {
            self.annotate(Carrier::Definition(id));
            let (name, value) = (&layout.outline.definitions[id], &model.definitions[id].value);
            self.definition(name, self.checks.definitions[id], value);
        }
        for (keyword, predicates) in [("initial", &contents.initial), ("marked", &contents.marked)]
        {
            for predicate in predicates {
                self.page.line(&format!("{keyword} {};", self.text(predicate, Domain::Bool)));
            }
        }
        contents.invariants.iter().for_each(|invariant| self.invariant(invariant));
    }

    fn enumeration(&mut self, (name, literals): &(Name, Vec<Name>)) {
        if literals.iter().all(|literal| literal.original.is_none()) {
            let literals = Vec::from_iter(literals.iter().map(|literal| &*literal.spelling));
            return self.page.line(&format!("enum {} = {};", name.spelling, literals.join(", ")));
        }
        self.page.open(&format!("enum {} =", name.spelling));
        for (count, literal) in (1..).zip(literals) {
            self.keep_name(literal);
            let after = if count == literals.len() { ';' } else { ',' };
            self.page.line(&format!("{}{after}", literal.spelling));
        }
        self.page.close();
    }

    fn events(&mut self, events: &[EventId]) {
        let (model, names) = (self.model, &self.layout.outline.events);
        let plain = |id| names[id].original.is_none() && !self.channels.contains_key(&id);
        let together = |&a: &EventId, &b: &EventId| {
            let kind = |id: EventId| (model.events[id].controllable, model.events[id].fair);
            plain(a) && plain(b) && kind(a) == kind(b)
        };
        for run in Vec::from_iter(events.chunk_by(together)) {
            let prefix = if model.events[run[0]].controllable { "" } else { "un" };
            let carried = match self.channels.get(&run[0]) {
                Some(Some(domain)) => format!("{} ", self.type_name(*domain)),
                Some(None) => "void ".to_owned(),
                None => String::new(),
            };
            self.mark_fair(Some(run[0]));
            self.keep_name(&names[run[0]]);
            let spellings = Vec::from_iter(run.iter().map(|&id| &*names[id].spelling));
            self.page.line(&format!("{prefix}controllable {carried}{};", spellings.join(", ")));
        }
    }

    fn variable(&mut self, id: VariableId) {
        let (variable, name) = (&self.model.variables[id], &self.layout.outline.variables[id]);
        let mut declared = self.type_name(variable.domain);
        if let Domain::Int(low, high) = variable.domain {
            declared += &format!("[{}..{}]", self.checks.number(low), self.checks.number(high));
        }
        let values = variable.initial.iter().flatten().map(|it| self.text(it, variable.domain));
        let (keyword, start) = match &Vec::from_iter(values)[..] {
            _ if self.inputs.contains_key(&id) => ("input", String::new()),
            [] => ("disc", " in any".to_owned()),
            [only] => ("disc", format!(" = {only}")),
            several => ("disc", format!(" in {{{}}}", several.join(", "))),
        };
        self.mark_fair(self.inputs.get(&id).copied());
        self.keep_name(name);
        self.page.line(&format!("{keyword} {declared} {}{start};", name.spelling));
    }

    fn definition(&mut self, name: &Name, domain: Domain, value: &Expr) {
        self.keep_name(name);
        let (declared, value) = (self.type_name(domain), self.text(value, domain));
        self.page.line(&format!("alg {declared} {} = {value};", name.spelling));
    }

    fn response(&mut self, annotation: &str, name: &Name, response: &Response) {
        let [trigger, reply] = [&response.trigger, &response.reply].map(|side| match side {
            Occurrence::State(predicate) => self.text(predicate, Domain::Bool),
            Occurrence::Events(events) => self.event(events[0]),
        });
        self.page.line(&format!("{annotation}(after: {trigger})"));
        self.keep_name(name);
        self.page.line(&format!("alg bool {} = {reply};", name.spelling));
    }

    fn mark_fair(&mut self, event: Option<EventId>) {
        if event.is_some_and(|id| self.model.events[id].fair) {
            self.page.line("@omega:fair");
        }
    }

    fn invariant(&mut self, Invariant { kind, label, event, constraint }: &Invariant) {
        let label = label.as_ref().map(|label| format!("{label}: ")).unwrap_or_default();
        let event = event.map(|event| format!("{} needs ", self.event(event))).unwrap_or_default();
        let predicate = self.text(&constraint.predicate.expr, Domain::Bool);
        self.page.line(&format!("{kind} invariant {label}{event}{predicate};"));
    }

    fn component(&mut self, id: ScopeId) {
        let scope = &self.layout.outline.scopes[id];
        self.page.gap();
        self.keep_name(&scope.name);
        let kind = match scope.automaton.map(|id| self.model.automata[id].role) {
            None => "group",
            Some(Role::Plant) => "plant automaton",
            Some(Role::Spec) => "requirement automaton",
            Some(Role::Supervisor) => "supervisor automaton",
            Some(Role::Minimal) => "@omega:minimal automaton",
        };
        self.page.open(&format!("{kind} {}:", scope.name.spelling));
        let outer = std::mem::replace(&mut self.scope, id);
        self.declarations();
        scope.automaton.into_iter().for_each(|automaton| self.automaton(automaton));
        self.scope = outer;
        self.page.close();
        self.page.line("end");
        self.page.gap();
    }

    fn automaton(&mut self, id: AutomatonId) {
        let automaton = &self.model.automata[id];
        let synchronising = automaton.edges.iter().filter(|edge| edge.port == Port::Synchronise);
        let on_edges: BTreeSet<_> = synchronising.map(|edge| edge.event).collect();
        if on_edges != automaton.alphabet {
            self.event_list("alphabet", automaton.alphabet.union(&on_edges));
        }
        if !automaton.monitored.is_empty() {
            let all = automaton.monitored == automaton.alphabet;
            self.event_list("monitor", automaton.monitored.iter().filter(|_| !all));
        }
        self.page.gap();
        let mut outgoing = automaton.locations.map(|_| Vec::new());
        automaton.edges.iter().for_each(|edge| outgoing[edge.source].push(edge));
        outgoing.entries().for_each(|(at, edges)| self.location(id, at, edges));
    }

    fn event_list<'e>(&mut self, keyword: &str, events: impl Iterator<Item = &'e EventId>) {
        let names = Vec::from_iter(events.map(|&event| self.event(event))).join(", ");
        self.page.line(&format!("{};", [keyword, &names].join(" ").trim_end()));
    }

    fn location(&mut self, id: AutomatonId, at: LocationId, edges: &[&Edge]) {
        let (automaton, name) = (&self.model.automata[id], &self.layout.outline.locations[id][at]);
        let (location, minimal) = (&automaton.locations[at], automaton.role == Role::Minimal);
        if minimal && location.marked == Expr::TRUE {
            self.page.line(LIVE);
        }
        self.annotate(Carrier::Location(id, at));
        self.keep_name(name);
        // A minimal automaton has no say in the marker states.
        let marked = if minimal { &Expr::TRUE } else { &location.marked };
        let mut lines = Vec::new();
        for (keyword, predicate) in [("initial", &location.initial), ("marked", marked)] {
            match predicate {
                Expr::Bool(false) => {}
                Expr::Bool(true) => lines.push(format!("{keyword};")),
                _ => lines.push(format!("{keyword} {};", self.text(predicate, Domain::Bool))),
            }
        }
        lines.extend(edges.chunk_by(|a, b| differ_in_event(a, b)).map(|run| self.edge(id, run)));
        let heading = ["location", &name.spelling].join(" ");
        self.page.open(&format!(
            "{}{}",
            heading.trim_end(),
            if lines.is_empty() { ';' } else { ':' }
        ));
        lines.iter().for_each(|line| self.page.line(line));
        self.page.close();
    }

    /// Edges that differ only in their events.
    fn edge(&self, id: AutomatonId, run: &[&Edge]) -> String {
        let (edge, outline) = (run[0], &self.layout.outline);
        let mut seen = BTreeSet::new();
        let distinct = run.iter().filter(|edge| seen.insert(edge.event));
        let events = Vec::from_iter(distinct.map(|edge| self.event(edge.event)));
        let mut text = format!("edge {}", events.join(", "));
        let carried = self.channels.get(&edge.event).copied().flatten();
        carried.into_iter().for_each(|domain| self.checks.received.set(domain));
        match (&edge.port, carried) {
            (Port::Send(Some(value)), Some(domain)) => {
                text += &format!("!{}", self.text(value, domain))
            }
            (Port::Send(_), _) => text.push('!'),
            (Port::Receive, _) => text.push('?'),
            (Port::Synchronise, _) => {}
        }
        if edge.guard != Expr::TRUE {
            text += &format!(" when {}", self.text(&edge.guard, Domain::Bool));
        }
        for (index, assignment) in edge.assignments.iter().enumerate() {
            let value =
                self.text(&assignment.value, self.model.variables[assignment.variable].domain);
            let variable = &outline.variables[assignment.variable].spelling;
            text += &format!("{} {variable} := {value}", if index == 0 { " do" } else { "," });
        }
        if edge.target != edge.source {
            text += &format!(" goto {}", outline.locations[id][edge.target].spelling);
        }
        text + ";"
    }
}

fn differ_in_event(first: &Edge, second: &Edge) -> bool {
    let plain = first.port == Port::Synchronise && second.port == Port::Synchronise;
    plain
        && (first.target, &first.guard, &first.assignments)
            == (second.target, &second.guard, &second.assignments)
}

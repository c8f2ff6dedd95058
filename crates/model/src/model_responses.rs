//! A model's responses: adding them, and saying the same without them.

use std::borrow::Cow;
use std::collections::BTreeSet;

use crate::{
    Automaton, Domain, Edge, EventId, Expr, Id, Location, Model, Occurrence, Predicate, Response,
    Role, Variable, VariableId,
};

impl Model {
    /// Adds the bit of `trigger leads to reply`, and returns the states in which no reply is owed:
    /// make them one of the [`goals`](Self::goals) or [`assumptions`](Self::assumptions).
    pub fn add_response(
        &mut self,
        name: impl Into<String>,
        trigger: Occurrence,
        reply: Occurrence,
    ) -> Predicate {
        let name = name.into();
        let is_word = name.chars().all(|it| it.is_alphanumeric() || it == '_' || it == '.');
        let stem =
            if is_word { name.clone() } else { format!("response{}", self.responses.len() + 1) };
        let starts = Expr::all([trigger.predicate().clone(), !reply.predicate().clone()]);
        let owed = Variable::new(self.unused_name(format!("{stem}_owed")), Domain::Bool, starts);
        let response = Response { owed: self.variables.push(owed), trigger, reply };
        let met = Predicate::new(name, response.is_met());
        self.responses.push(response);
        met
    }

    /// The response that a goal or an assumption stands for, if it does.
    pub fn response_of(&self, predicate: &Predicate) -> Option<&Response> {
        self.responses.iter().find(|response| response.is_met() == predicate.expr)
    }

    /// Whether a variable is the bit of a response.
    #[doc(hidden)]
    pub fn is_owed(&self, variable: VariableId) -> bool {
        self.responses.iter().any(|response| response.owed == variable)
    }

    /// This model if `P leads to Q` says all that its responses are: each side has one event at
    /// most, and only one goal or assumption reads each bit. Otherwise the model
    /// [without responses](Self::without_responses).
    #[doc(hidden)]
    pub fn with_plain_responses(&self) -> Cow<'_, Self> {
        if self.responses.is_empty() {
            return Cow::Borrowed(self);
        }
        let mut reads = 0;
        self.clone().change_expressions(|expr| {
            expr.walk(&mut |expr| {
                reads += usize::from(matches!(*expr, Expr::Variable(id) if self.is_owed(id)));
            });
        });
        let is_plain = |response: &Response| {
            let single =
                |side: &Occurrence| !matches!(side, Occurrence::Events(it) if it.len() != 1);
            let mut sets = self.goals.iter().chain(&self.assumptions);
            single(&response.trigger)
                && single(&response.reply)
                && sets.any(|set| set.expr == response.is_met())
        };
        match reads == self.responses.len() && self.responses.iter().all(is_plain) {
            true => Cow::Borrowed(self),
            false => Cow::Owned(self.without_responses()),
        }
    }

    /// Takes [plain responses](Self::with_plain_responses) out, with their bits, goals and assumptions.
    #[doc(hidden)]
    pub fn remove_responses(&mut self) {
        let responses = std::mem::take(&mut self.responses);
        for sets in [&mut self.goals, &mut self.assumptions] {
            sets.retain(|set| responses.iter().all(|response| response.is_met() != set.expr));
        }
        let renumber = |id: &mut VariableId| {
            *id = VariableId::new(id.index() - responses.iter().filter(|it| it.owed < *id).count());
        };
        let variables = std::mem::take(&mut self.variables);
        let kept = variables
            .ids()
            .zip(variables)
            .filter(|it| responses.iter().all(|own| own.owed != it.0));
        self.variables = kept.map(|(_, variable)| variable).collect();
        self.events.iter_mut().flat_map(|event| &mut event.input).for_each(renumber);
        for edge in self.automata.iter_mut().flat_map(|automaton| &mut automaton.edges) {
            let assigned = edge.assignments.iter_mut().map(|assignment| &mut assignment.variable);
            assigned.chain(&mut edge.chooses).for_each(renumber);
        }
        self.change_expressions(|expr| {
            expr.walk_mut(&mut |expr| {
                if let Expr::Variable(id) | Expr::Next(id) = expr {
                    renumber(id);
                }
            });
        });
    }

    /// The same behaviour and goals with a plant automaton in place of each response, for formats
    /// that have none. It may have more states: an automaton sees a step's source and not its
    /// target, so it remembers what was owed before the last step.
    pub fn without_responses(&self) -> Self {
        let mut model = self.clone();
        while let Some(response) = model.responses.pop() {
            model.observe(&response);
        }
        model
    }

    fn observe(&mut self, response: &Response) {
        let (pending, Response { trigger, reply, .. }) = (response.owed, response);
        let events = self.events_that_move(response);
        let name = self.variables[pending].name.clone();
        let id = self.automata.push(Automaton::new(&name, Role::Plant));
        let memory = |suffix| Variable {
            owner: Some(id),
            ..Variable::new(format!("{name}.{suffix}"), Domain::Bool, Expr::FALSE)
        };
        self.variables[pending] = memory("pending");
        let answered = response.asks_again().then(|| self.variables.push(memory("answered")));
        let asked = Expr::any([Expr::Variable(pending), trigger.predicate().clone()]);
        let replied = answered.map_or(reply.predicate().clone(), Expr::Variable);
        let owed = Expr::all([asked, !replied]);
        self.change_expressions(|expr| substitute(expr, pending, &owed));

        let observer = &mut self.automata[id];
        let only = observer.add_location(Location::new("").initial(true).marked(true));
        for event in events {
            let (asks, answers) =
                (trigger.events().contains(&event), reply.events().contains(&event));
            let next =
                Expr::all([Expr::any([owed.clone(), Expr::Bool(asks)]), Expr::Bool(!answers)]);
            let edge = Edge::new(only, event, only).assign(pending, next);
            observer.add_edge(
                answered.iter().fold(edge, |edge, &it| edge.assign(it, Expr::Bool(answers))),
            );
        }
    }

    /// The events that can occur and that may change the bit of a response.
    fn events_that_move(&self, response: &Response) -> BTreeSet<EventId> {
        let (mut automata, mut variables) = (BTreeSet::new(), BTreeSet::new());
        let (mut pending, mut entered) = (Vec::from_iter(response.predicates()), BTreeSet::new());
        while let Some(expr) = pending.pop() {
            expr.walk(&mut |expr| match *expr {
                Expr::At(id, _) => _ = automata.insert(id),
                Expr::Variable(id) => _ = variables.insert(id),
                Expr::Definition(id) if entered.insert(id) => {
                    pending.push(&self.definitions[id].value);
                }
                _ => {}
            });
        }
        let named = |event| response.asks_again() || response.events().any(|own| own == event);
        let mut events = BTreeSet::new();
        for (id, event) in self.events.entries() {
            events.extend(event.input.filter(|it| named(id) || variables.contains(it)).map(|_| id));
        }
        for (id, automaton) in self.automata.entries() {
            if matches!(automaton.role, Role::Plant | Role::Spec) {
                let moves = |edge: &&Edge| {
                    named(edge.event)
                        || edge.source != edge.target && automata.contains(&id)
                        || edge.written().any(|it| variables.contains(&it))
                };
                events.extend(automaton.edges.iter().filter(moves).map(|edge| edge.event));
                events.extend(automaton.monitored.iter().copied().filter(|&event| named(event)));
            }
        }
        events
    }

    fn unused_name(&self, mut name: String) -> String {
        let automata = self.automata.iter().map(|it| &it.name);
        let parts = automata.chain(self.variables.iter().map(|it| &it.name));
        let events = self.events.iter().map(|it| &it.name);
        let names = parts.chain(events).chain(self.definitions.iter().map(|it| &it.name));
        while names.clone().any(|known| *known == name) {
            name.push('_');
        }
        name
    }
}

/// Puts `value` for a variable, but not inside `value` itself.
fn substitute(expr: &mut Expr, variable: VariableId, value: &Expr) {
    let mut inside = 0;
    expr.walk_mut(&mut |expr| {
        if inside == 0 && *expr == Expr::Variable(variable) {
            expr.clone_from(value);
            value.walk(&mut |_| inside += 1);
        }
        inside = usize::saturating_sub(inside, 1);
    });
}

//! Which parts of a model act together.

use std::cmp::Ordering;

use omegasup_model::{AutomatonId, DefinitionId, Domain, Edge, Expr, Model, Port, Role};
use petgraph::unionfind::UnionFind;
use rustc_hash::FxHashMap;

use super::hypergraph::{Hypergraph, sorted};
use crate::edges::EventEdges;
use crate::layout::StateVariable;

/// Comparing or adding integers takes nodes exponential in their width, unless their bits are
/// interleaved. Up to this width that costs less than what interleaving does to other sets.
const WIDEST_SEPARATE_INTEGER: usize = 6;
/// The same for counters that only may be related.
const WIDEST_SEPARATE_COUNTER: usize = 10;
/// Over this many bits any order gives a small diagram. Over more, the terms have to stay together.
const WIDEST_WHOLE: usize = 16;

/// The blocks that are to be ordered, in the order of their names, and what couples them.
pub(super) struct Coupling {
    pub blocks: Vec<Vec<StateVariable>>,
    /// The bits of each block.
    pub widths: Vec<usize>,
    pub graph: Hypergraph,
}

impl Coupling {
    pub fn new(model: &Model, parts: &[StateVariable]) -> Self {
        let mut parts: Vec<_> =
            parts.iter().copied().filter(|part| part.width(model) > 0).collect();
        parts.sort_by(|a, b| natural_order(a.name(model), b.name(model)));
        let mut reader = Reader {
            model,
            definitions: FxHashMap::default(),
            calculations: Vec::new(),
            terms: Vec::new(),
        };
        let groups = reader.groups();
        let blocks = interleaved(&parts, &reader.calculations);
        let numbered = blocks.iter().enumerate();
        let block_of: FxHashMap<_, _> =
            numbered.flat_map(|(at, block)| block.iter().map(move |part| (part, at))).collect();
        let vertices = |group: Vec<StateVariable>| {
            group.iter().filter_map(|part| block_of.get(part).copied()).collect()
        };
        let graph =
            Hypergraph::new(blocks.len(), groups.into_iter().map(|group| (vertices(group), 1)));
        let widths = blocks.iter().map(|block| block.iter().map(|it| it.width(model)).sum());
        Self { widths: widths.collect(), blocks, graph }
    }
}

/// Finds what expressions read.
struct Reader<'a> {
    model: &'a Model,
    definitions: FxHashMap<DefinitionId, Vec<StateVariable>>,
    /// The wide integers of each comparison and assignment.
    calculations: Vec<Vec<StateVariable>>,
    /// What each term of a wide expression reads, and each edge or assignment of a wide event.
    terms: Vec<Vec<StateVariable>>,
}

impl Reader<'_> {
    /// The parts that each event and each predicate uses.
    fn groups(&mut self) -> Vec<Vec<StateVariable>> {
        let model = self.model;
        let edges = EventEdges::of_each_event(model);
        let mut events =
            model.events.map(|it| vec![Vec::from_iter(it.input.map(StateVariable::Variable))]);
        for (event, edges) in edges.entries() {
            for (automaton, edge) in edges.of_problem(model) {
                events[event].push(self.read_edge(automaton, edge));
            }
            self.count_together(edges);
            if edges.is_channel() {
                self.calculation(&events[event].concat());
            }
            // A supervisor's guards may read the whole state, which says nothing about the order.
            let supervisors = edges.with_role(model, Role::Supervisor);
            events[event].extend(supervisors.map(|(id, _)| vec![StateVariable::Automaton(*id)]));
        }
        for condition in &model.conditions {
            events[condition.event].push(self.read(&condition.needs.predicate.expr));
        }
        for response in &model.responses {
            response
                .events()
                .for_each(|it| events[it].push(vec![StateVariable::Variable(response.owed)]));
        }
        let mut groups: Vec<_> = events.into_iter().map(|terms| self.whole(terms)).collect();
        let constraints = model.invariants.iter().chain(&model.marked).map(|it| &it.predicate);
        let liveness = model.goals.iter().chain(&model.assumptions).chain(&model.reachable);
        for predicate in constraints.chain(&model.initial).chain(liveness) {
            match &predicate.expr {
                Expr::And(conjuncts) => groups.extend(conjuncts.iter().map(|it| self.read(it))),
                whole => groups.push(self.read(whole)),
            }
        }
        for response in &model.responses {
            let read = self.read_all(response.predicates());
            groups.push([read, vec![StateVariable::Variable(response.owed)]].concat());
        }
        for (id, variable) in model.variables.entries() {
            let owner = variable.owner.map(StateVariable::Automaton);
            groups.push(owner.into_iter().chain([StateVariable::Variable(id)]).collect());
            for value in variable.initial.iter().flatten() {
                groups.push(self.assignment(StateVariable::Variable(id), value));
            }
        }
        groups.append(&mut self.terms);
        groups
    }

    /// All parts of the `terms`. If they are too many for any order to do, each term is a coupling.
    fn whole(&mut self, terms: Vec<Vec<StateVariable>>) -> Vec<StateVariable> {
        let is_wide = |parts: &[StateVariable]| {
            parts.iter().map(|it| it.width(self.model)).sum::<usize>() > WIDEST_WHOLE
        };
        let whole = sorted(terms.concat());
        if is_wide(&whole) {
            // A wide term has been taken apart already.
            let couples = |term: &Vec<StateVariable>| {
                (2..whole.len()).contains(&term.len()) && (term.len() == 2 || !is_wide(term))
            };
            self.terms.extend(sorted(terms.into_iter().filter(couples).collect()));
        }
        whole
    }

    /// Counters that one event changes together are likely to stay in step, as if compared.
    fn count_together(&mut self, edges: &EventEdges<'_>) {
        let model = self.model;
        let assignments = edges.of_problem(model).flat_map(|(_, edge)| &edge.assignments);
        let counted =
            assignments.filter(|assignment| matches!(assignment.value, Expr::Arithmetic(..)));
        let counters = counted.map(|assignment| StateVariable::Variable(assignment.variable));
        self.calculation(&Vec::from_iter(
            counters.filter(|it| it.width(model) > WIDEST_SEPARATE_COUNTER),
        ));
    }

    fn read_edge(&mut self, automaton: AutomatonId, edge: &Edge) -> Vec<StateVariable> {
        let mut terms = vec![vec![StateVariable::Automaton(automaton)], self.read(&edge.guard)];
        terms.extend(edge.chooses.iter().map(|&variable| vec![StateVariable::Variable(variable)]));
        for assignment in &edge.assignments {
            terms.push(
                self.assignment(StateVariable::Variable(assignment.variable), &assignment.value),
            );
        }
        if let Port::Send(Some(value)) = &edge.port {
            terms.push(self.read(value));
        }
        self.whole(terms)
    }

    fn assignment(&mut self, target: StateVariable, value: &Expr) -> Vec<StateVariable> {
        let terms = vec![self.read(value), vec![target]];
        let parts = self.whole(terms);
        self.calculation(&parts);
        parts
    }

    fn calculation(&mut self, parts: &[StateVariable]) {
        let model = self.model;
        let is_wide = |part: &StateVariable| {
            matches!(part, StateVariable::Variable(id) if matches!(model.variables[*id].domain, Domain::Int(..)))
                && part.width(model) > WIDEST_SEPARATE_INTEGER
        };
        let wide: Vec<_> = parts.iter().copied().filter(is_wide).collect();
        self.calculations.extend((wide.len() > 1).then_some(wide));
    }

    fn read(&mut self, expr: &Expr) -> Vec<StateVariable> {
        stacker::maybe_grow(64 * 1024, 1024 * 1024, || match expr {
            Expr::Bool(_) | Expr::Int(_) | Expr::Literal(..) | Expr::Received => Vec::new(),
            Expr::Variable(id) | Expr::Next(id) => vec![StateVariable::Variable(*id)],
            Expr::At(id, _) => vec![StateVariable::Automaton(*id)],
            Expr::Definition(id) => self.definitions.get(id).cloned().unwrap_or_else(|| {
                let parts = self.read(&self.model.definitions[*id].value);
                self.definitions.insert(*id, parts.clone());
                parts
            }),
            Expr::Not(inner) => self.read(inner),
            Expr::And(operands) | Expr::Or(operands) => self.read_all(operands),
            Expr::Arithmetic(_, pair) => self.read_all(&pair[..]),
            Expr::Compare(_, pair) => {
                let parts = self.read_all(&pair[..]);
                self.calculation(&parts);
                parts
            }
            Expr::If(branches, otherwise) => {
                let mut terms = vec![self.read(otherwise)];
                terms.extend(branches.iter().map(|(test, value)| self.read_all([test, value])));
                self.whole(terms)
            }
        })
    }

    fn read_all<'e>(&mut self, operands: impl IntoIterator<Item = &'e Expr>) -> Vec<StateVariable> {
        let terms = operands.into_iter().map(|operand| self.read(operand)).collect();
        self.whole(terms)
    }
}

/// A block for each part, but one for the parts that calculations connect.
fn interleaved(
    parts: &[StateVariable],
    calculations: &[Vec<StateVariable>],
) -> Vec<Vec<StateVariable>> {
    let number: FxHashMap<_, _> = parts.iter().zip(0..).collect();
    let mut connected = UnionFind::<usize>::new(parts.len());
    for calculation in calculations {
        let members: Vec<usize> =
            calculation.iter().filter_map(|it| number.get(it).copied()).collect();
        for pair in members.windows(2) {
            connected.union(pair[0], pair[1]);
        }
    }
    let mut block_of_root = FxHashMap::default();
    let mut blocks = Vec::new();
    for (root, &part) in connected.into_labeling().into_iter().zip(parts) {
        let block = *block_of_root.entry(root).or_insert(blocks.len());
        blocks.resize(blocks.len().max(block + 1), Vec::new());
        blocks[block].push(part);
    }
    blocks
}

/// Compares names with their numbers by value, so that `robot2` comes before `robot10`.
fn natural_order(a: &str, b: &str) -> Ordering {
    fn runs(name: &str) -> impl Iterator<Item = (usize, &[u8])> {
        let runs = name.as_bytes().chunk_by(|a, b| a.is_ascii_digit() == b.is_ascii_digit());
        runs.map(|run| (if run[0].is_ascii_digit() { run.len() } else { usize::MAX }, run))
    }
    runs(a).cmp(runs(b))
}

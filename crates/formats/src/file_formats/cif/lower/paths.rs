//! The statements of a function. Where a condition depends on the state, every way is followed to
//! its `return`, and the result chooses among them.
//!
//! Ways that meet again with the same values are followed once. So a walk through a table of
//! decision nodes, which is how ESCET can write a supervisor, costs as much as the table.

use omegasup_model::{Expr, Span};
use rustc_hash::FxHashMap;

use super::meaning::Type;
use super::site::{Local, Site};
use crate::file_formats::cif::evaluate::{
    Environment, Fault, Outcome, Value, invalid, unsupported,
};
use crate::file_formats::cif::limits::with_stack;
use crate::file_formats::cif::syntax::{Branches, Statement, Term};

/// What a statement costs beside its expressions, in steps of the budget.
const STATEMENT_STEPS: usize = 32;
/// Of conditions that depend on the state: how many one way meets, and how many all ways do.
const MOST_FORKS_IN_A_ROW: usize = 4_000;
const MOST_FORKS: usize = 50_000;

/// Something that is left to do. The last of a list comes first.
#[derive(Clone, Copy)]
enum Task<'s> {
    Run(&'s [Statement]),
    /// An `if`, from its branch at a position on.
    Branch(&'s Branches<Vec<Statement>>, usize),
    Loop(&'s Term, &'s [Statement]),
}

/// The position of a variable, and a number for it.
type Case = (usize, i64);

pub(super) struct Paths<'p, 'l, 'a> {
    site: &'p mut Site<'l, 'a>,
    result: Type,
    call: Span,
    depth: usize,
    /// The result from a condition on, by the values that were assigned until then.
    known: FxHashMap<(Span, String), Value>,
}

impl<'s> Task<'s> {
    /// Adds what follows on its condition.
    fn proceed(self, holds: bool, tasks: &mut Vec<Self>) {
        match self {
            Self::Branch(branches, at) if holds => tasks.push(Self::Run(&branches.guarded[at].1)),
            Self::Branch(branches, at) => tasks.push(Self::Branch(branches, at + 1)),
            Self::Loop(_, body) if holds => tasks.extend([self, Self::Run(body)]),
            Self::Loop(..) | Self::Run(_) => {}
        }
    }
}

impl<'p, 'l, 'a> Paths<'p, 'l, 'a> {
    pub fn new(site: &'p mut Site<'l, 'a>, result: Type, call: Span) -> Self {
        Self { site, result, call, depth: 0, known: FxHashMap::default() }
    }

    pub fn run(mut self, statements: &[Statement]) -> Outcome<Value> {
        with_stack(|| self.follow(vec![Task::Run(statements)]))
    }

    fn follow(&mut self, mut tasks: Vec<Task>) -> Outcome<Value> {
        while let Some(task) = tasks.pop() {
            let condition = match task {
                Task::Run([]) => continue,
                Task::Run([statement, rest @ ..]) => {
                    tasks.push(Task::Run(rest));
                    match self.execute(statement, &mut tasks)? {
                        Some(returned) => return Ok(returned),
                        None => continue,
                    }
                }
                Task::Branch(branches, at) if at == branches.guarded.len() => {
                    tasks.extend(branches.otherwise.as_deref().map(Task::Run));
                    continue;
                }
                Task::Branch(branches, at) => &branches.guarded[at].0,
                Task::Loop(condition, _) => condition,
            };
            self.site.budget().spend(STATEMENT_STEPS, self.call)?;
            match self.site.evaluator().predicate(condition)? {
                Expr::Bool(holds) => task.proceed(holds, &mut tasks),
                open => return self.fork(task, (open, condition.span), &tasks),
            }
        }
        invalid("this function ends without returning a value", self.call)
    }

    /// Returns the function's result if the statement gives it.
    fn execute<'s>(
        &mut self,
        statement: &'s Statement,
        tasks: &mut Vec<Task<'s>>,
    ) -> Outcome<Option<Value>> {
        self.site.budget().spend(STATEMENT_STEPS, self.call)?;
        match statement {
            Statement::Assign(target, term) => {
                let value = self.site.evaluator().evaluate(term)?;
                let value = self.site.evaluator().shared(value, 1, term.span)?;
                self.site.assign_local(target, value)?;
            }
            Statement::If(branches) => tasks.push(Task::Branch(branches, 0)),
            Statement::While(condition, body) => tasks.push(Task::Loop(condition, body)),
            Statement::Break | Statement::Continue => {
                let innermost = tasks.iter().rposition(|task| matches!(task, Task::Loop(..)));
                let again = usize::from(matches!(statement, Statement::Continue));
                tasks.truncate(innermost.map_or(0, |at| at + again));
            }
            Statement::Return(term) => {
                let value = self.site.evaluator().evaluate(term)?;
                return self.site.conform(value, &self.result, term.span).map(Some);
            }
        }
        Ok(None)
    }

    fn locals(&mut self) -> &mut Vec<Local> {
        &mut self.site.frame.as_mut().expect("a function is running").variables
    }

    fn fork<'s>(
        &mut self,
        task: Task<'s>,
        (open, span): (Expr, Span),
        rest: &[Task<'s>],
    ) -> Outcome<Value> {
        let assigned = self.locals().iter().map(|it| it.assigned.then_some(&it.value));
        let key = (span, format!("{:?}", Vec::from_iter(assigned)));
        self.site.budget().spend(key.1.len() / STATEMENT_STEPS, span)?;
        if let Some(known) = self.known.get(&key) {
            return Ok(known.clone());
        }
        if self.depth == MOST_FORKS_IN_A_ROW || self.known.len() >= MOST_FORKS {
            return unsupported("a function with so many paths that depend on the state", span);
        }
        let (locals, mut results) = (self.locals().clone(), Vec::new());
        let (conditions, cases) = self.cases(&open).unwrap_or((vec![open], Vec::new()));
        self.depth += 1;
        for way in 0..=conditions.len() {
            let mut tasks = rest.to_vec();
            self.locals().clone_from(&locals);
            match cases.get(way) {
                Some(&(local, number)) => {
                    self.locals()[local].value = Value::integer(number);
                    tasks.push(task);
                }
                None => task.proceed(way == 0, &mut tasks),
            }
            // No state need take this way, so a fault on it does not make the file invalid.
            let doubtful =
                |(Fault::Invalid(cause) | Fault::Unsupported(cause))| Fault::Unsupported(cause);
            let result = with_stack(|| self.follow(tasks)).map_err(doubtful)?;
            results.push(self.site.evaluator().shared(result, 1, span)?);
        }
        self.depth -= 1;
        let chosen = self.site.evaluator().choose(conditions, results, span)?;
        let chosen = self.site.evaluator().shared(chosen, 1, span)?;
        self.known.insert(key, chosen.clone());
        Ok(chosen)
    }

    /// If a condition reads a variable that is one of some numbers: when it is which. With the
    /// number known, the variable can go on to index a table.
    fn cases(&self, condition: &Expr) -> Option<(Vec<Expr>, Vec<Case>)> {
        self.site.frame.as_ref()?.variables.iter().enumerate().find_map(|(at, local)| {
            let Value::Finite(_, value) = &local.value else { return None };
            let written = match value {
                Expr::Definition(id) => &self.site.model().definitions[*id].value,
                _ => value,
            };
            let Expr::If(branches, otherwise) = written else { return None };
            let mut is_read = false;
            condition.walk(&mut |part| is_read |= part == value);
            let leaves = branches.iter().map(|(_, leaf)| leaf).chain([&**otherwise]);
            let case =
                |leaf: &Expr| if let Expr::Int(number) = leaf { Some((at, *number)) } else { None };
            let cases = leaves.map(case).collect::<Option<_>>().filter(|_| is_read)?;
            Some((branches.iter().map(|(test, _)| test.clone()).collect(), cases))
        })
    }
}

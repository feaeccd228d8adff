//! Integer programs and their linear relaxations, solved by `microlp`.
//!
//! Our programs have exponentially many constraints, so callers state a few, check each answer
//! exactly with matchings, and add those that it breaks. Only "there is no answer" and "none is
//! cheaper" rest on the solver, which works in floating point on small whole coefficients. A
//! numerical failure of the solver proves nothing, and counts as running out of time.
//!
//! Stating constraints only as they are broken is the method of Dantzig, Fulkerson and Johnson,
//! *Solution of a Large-Scale Traveling-Salesman Problem*. No other file names the solver.

use std::rc::Rc;

use microlp::{
    ComparisonOp, Error, OptimizationDirection, Problem, Solution, SolveOptions, SolveOutcome,
    Variable,
};

use crate::base::budget::{Budget, OutOfTime};

/// Distinct variables, each with its factor.
#[derive(Clone)]
pub(super) struct Sum(Vec<(usize, isize)>);

impl Sum {
    /// Each with the factor 1.
    pub(super) fn of(variables: &[usize]) -> Self {
        variables.iter().map(|&variable| (variable, 1)).collect()
    }

    /// Subtracts each of `variables`, which must not be in the sum yet.
    pub(super) fn less(mut self, variables: &[usize]) -> Self {
        self.0
            .extend(variables.iter().map(|&variable| (variable, -1)));
        self
    }

    /// Adds a multiple of `variable`, which must not be in the sum yet.
    pub(super) fn plus(mut self, factor: isize, variable: usize) -> Self {
        self.0.push((variable, factor));
        self
    }

    pub(super) fn len(&self) -> usize {
        self.0.len()
    }

    /// Its value, where variable i has `values[i]`.
    pub(super) fn at(&self, values: &[f64]) -> f64 {
        let term = |&(variable, factor): &(usize, isize)| factor as f64 * values[variable];
        self.0.iter().map(term).sum()
    }

    fn terms(&self, variables: &[Variable]) -> Vec<(Variable, f64)> {
        let term = |&(number, factor): &(usize, isize)| (variables[number], factor as f64);
        self.0.iter().map(term).collect()
    }
}

impl FromIterator<(usize, isize)> for Sum {
    fn from_iter<I: IntoIterator<Item = (usize, isize)>>(terms: I) -> Self {
        Self(terms.into_iter().collect())
    }
}

/// A variable's cost for each unit, and its range.
struct Unknown {
    cost: f64,
    least: usize,
    most: usize,
}

/// Variables within bounds, linear constraints, and a cost to keep low.
pub(super) struct Program {
    unknowns: Vec<Unknown>,
    /// Each sum is at least its bound.
    constraints: Vec<(Sum, isize)>,
}

impl Program {
    pub(super) fn new() -> Self {
        Self {
            unknowns: Vec::new(),
            constraints: Vec::new(),
        }
    }

    /// Adds a variable, and returns its number.
    pub(super) fn add_variable(&mut self, cost: f64, least: usize, most: usize) -> usize {
        self.unknowns.push(Unknown { cost, least, most });
        self.unknowns.len() - 1
    }

    /// Demands that `sum` be at least `bound`.
    pub(super) fn demand(&mut self, sum: Sum, bound: isize) {
        self.constraints.push((sum, bound));
    }

    /// The first whole answer that the solver meets, which the costs only steer; `None` if there
    /// is none.
    pub(super) fn any_answer(&self, budget: &Budget) -> Result<Option<Vec<usize>>, OutOfTime> {
        budget.check()?;
        let (problem, variables) = self.stated(|problem, Unknown { cost, least, most }| {
            problem.add_integer_var(*cost, (*least as i32, *most as i32))
        });
        let mut options = SolveOptions::default();
        options.time_limit = budget.time_left();
        // Any gap to the bound will do, so the solver stops at its first answer.
        options.mip_gap = 1e9;
        let Some(solution) = solved(problem.solve_with(options))? else {
            return Ok(None);
        };
        let value = |&variable: &Variable| solution.var_value(variable).round() as usize;
        Ok(Some(variables.iter().map(value).collect()))
    }

    /// The cheapest answer in fractions; `None` if there is none.
    pub(super) fn relaxed(&self, budget: &Budget) -> Result<Option<Fractional>, OutOfTime> {
        budget.check()?;
        let (problem, variables) = self.stated(|problem, Unknown { cost, least, most }| {
            problem.add_var(*cost, (*least as f64, *most as f64))
        });
        let mut options = SolveOptions::default();
        options.time_limit = budget.time_left();
        let terms: usize = self.constraints.iter().map(|(sum, _)| sum.len()).sum();
        let size = terms + variables.len();
        Fractional::new(problem.solve_with(options), variables.into(), size)
    }

    /// The program in the solver's terms. `add` makes each variable, whole or not.
    fn stated(&self, add: impl Fn(&mut Problem, &Unknown) -> Variable) -> (Problem, Vec<Variable>) {
        let mut problem = Problem::new(OptimizationDirection::Minimize);
        let mut variables = Vec::with_capacity(self.unknowns.len());
        for unknown in &self.unknowns {
            variables.push(add(&mut problem, unknown));
        }
        for (sum, bound) in &self.constraints {
            problem.add_constraint(sum.terms(&variables), ComparisonOp::Ge, *bound as f64);
        }
        (problem, variables)
    }
}

/// The cheapest answer to a linear program, from which that of a stricter one is quickly found.
#[derive(Clone)]
pub(super) struct Fractional {
    solution: Solution,
    variables: Rc<[Variable]>,
    values: Vec<f64>,
    size: usize,
}

impl Fractional {
    fn new(
        outcome: Result<SolveOutcome, Error>,
        variables: Rc<[Variable]>,
        size: usize,
    ) -> Result<Option<Self>, OutOfTime> {
        // The cost is taken for a lower bound, which that of an unfinished answer is not.
        if outcome.as_ref().is_ok_and(|outcome| !outcome.is_optimal()) {
            return Err(OutOfTime);
        }
        let Some(solution) = solved(outcome)? else {
            return Ok(None);
        };
        let value = |&variable: &Variable| solution.var_value(variable);
        Ok(Some(Self {
            values: variables.iter().map(value).collect(),
            solution,
            variables,
            size,
        }))
    }

    pub(super) fn cost(&self) -> f64 {
        self.solution.objective()
    }

    pub(super) fn values(&self) -> &[f64] {
        &self.values
    }

    /// The variables and terms of the program, as a measure of its memory and of a step's time.
    pub(super) fn size(&self) -> usize {
        self.size
    }

    /// Also demands that `sum` be at least `bound`. `None` if that leaves no answer.
    pub(super) fn demand(self, sum: &Sum, bound: isize) -> Result<Option<Self>, OutOfTime> {
        let terms = sum.terms(&self.variables);
        let outcome = self
            .solution
            .add_constraint(terms, ComparisonOp::Ge, bound as f64);
        Self::new(outcome, self.variables, self.size + sum.len())
    }

    /// Also fixes a variable. `None` if that leaves no answer.
    pub(super) fn fix(self, variable: usize, value: usize) -> Result<Option<Self>, OutOfTime> {
        let outcome = self
            .solution
            .fix_var(self.variables[variable], value as f64);
        Self::new(outcome, self.variables, self.size)
    }
}

/// `None` only if the solver has shown that there is no answer.
fn solved(outcome: Result<SolveOutcome, Error>) -> Result<Option<Solution>, OutOfTime> {
    match outcome {
        Err(Error::Infeasible) => Ok(None),
        Err(_) => Err(OutOfTime),
        Ok(outcome) => outcome.into_solution().map(Some).or(Err(OutOfTime)),
    }
}

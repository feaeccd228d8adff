//! Small integer programs, solved by `microlp`.
//!
//! Our programs have exponentially many constraints, so callers state a few, check each answer
//! exactly with matchings, and add those that it breaks. Only "there is no answer" and "none is
//! cheaper" rest on the solver, which works in floating point on small whole coefficients.

use microlp::{ComparisonOp, OptimizationDirection, Problem, SolveOptions, Variable};

use crate::base::budget::{Budget, OutOfTime};

/// Distinct variables, each with its factor.
pub(super) struct Sum(Vec<(usize, isize)>);

impl Sum {
    pub(super) fn of(variables: &[usize]) -> Self {
        Self(variables.iter().map(|&variable| (variable, 1)).collect())
    }

    pub(super) fn less(mut self, variables: &[usize]) -> Self {
        self.0
            .extend(variables.iter().map(|&variable| (variable, -1)));
        self
    }

    pub(super) fn plus(mut self, factor: isize, variable: usize) -> Self {
        self.0.push((variable, factor));
        self
    }
}

/// Whole variables within bounds, linear constraints, and a cost to keep low.
pub(super) struct Program {
    problem: Problem,
    variables: Vec<Variable>,
}

impl Program {
    pub(super) fn new() -> Self {
        Self {
            problem: Problem::new(OptimizationDirection::Minimize),
            variables: Vec::new(),
        }
    }

    /// Adds a variable, and returns its number.
    pub(super) fn add_variable(&mut self, cost: f64, least: usize, most: usize) -> usize {
        let bounds = (least as i32, most as i32);
        self.variables
            .push(self.problem.add_integer_var(cost, bounds));
        self.variables.len() - 1
    }

    /// Demands that `sum` be at least `bound`.
    pub(super) fn demand(&mut self, sum: Sum, bound: isize) {
        let term = |(number, factor): (usize, isize)| (self.variables[number], factor as f64);
        let terms: Vec<_> = sum.0.into_iter().map(term).collect();
        self.problem
            .add_constraint(terms, ComparisonOp::Ge, bound as f64);
    }

    /// The first answer that the solver meets, which the costs only steer; `None` if there is none.
    ///
    /// A numerical failure of the solver proves nothing, and counts as running out of time.
    pub(super) fn any_answer(&self, budget: &Budget) -> Result<Option<Vec<usize>>, OutOfTime> {
        budget.check()?;
        let mut options = SolveOptions::default();
        options.time_limit = budget.time_left();
        options.mip_gap = 1e9;
        let outcome = match self.problem.solve_with(options) {
            Err(microlp::Error::Infeasible) => return Ok(None),
            outcome => outcome.or(Err(OutOfTime))?,
        };
        let solution = outcome.solution().ok_or(OutOfTime)?;
        let value = |&variable: &Variable| solution.var_value(variable).round() as usize;
        Ok(Some(self.variables.iter().map(value).collect()))
    }
}

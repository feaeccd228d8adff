//! The linear program of a problem: its variables, and the cuts that have been found so far.
//!
//! There is a variable for each relay, and one for each link above the floor. A link of the floor
//! is there exactly if its relay is used, so it shares that relay's variable.

use std::collections::{BTreeMap, BTreeSet};

use super::{
    cut::{Cut, NEARLY, Point},
    problem::{Goal, Problem},
};
use crate::{
    analysis::solver::{Fractional, Program, Sum},
    base::budget::{Budget, OutOfTime},
};

/// A cut that is broken by less would gain the bound next to nothing.
const LEAST_BREACH: f64 = 1e-3;

/// A variable, and the value that a branch gives it.
#[derive(Clone, Copy)]
pub(super) struct Fixing {
    pub variable: usize,
    pub value: usize,
}

/// `sum` is at least `bound`.
struct Row {
    sum: Sum,
    bound: isize,
}

impl Row {
    fn breach(&self, values: &[f64]) -> f64 {
        self.bound as f64 - self.sum.at(values)
    }
}

pub(super) struct Relaxation<'a> {
    problem: &'a Problem<'a>,
    goal: &'a dyn Goal,
    /// For each variable. Those of the relays come first.
    costs: Vec<f64>,
    /// For each relay, the sources that it may hear, each with the variable of that link.
    columns: Vec<Vec<(usize, usize)>>,
    /// For each source, the relays that may hear it, each with the variable of that link.
    rows: Vec<Vec<(usize, usize)>>,
    known: BTreeSet<Cut>,
    pool: Vec<Row>,
    /// How many rows of the pool are in every program from the start.
    first_rows: usize,
    /// The terms that have been handled so far, as a measure of time that is the same everywhere.
    pub work: u64,
}

impl<'a> Relaxation<'a> {
    pub(super) fn new(problem: &'a Problem, goal: &'a dyn Goal) -> Self {
        let (k, n) = (problem.ceiling.sources(), problem.ceiling.relays());
        let mut relaxation = Self {
            problem,
            goal,
            costs: vec![0.0; n],
            columns: vec![Vec::new(); n],
            rows: vec![Vec::new(); k],
            known: BTreeSet::new(),
            pool: Vec::new(),
            first_rows: 0,
            work: 0,
        };
        for source in 0..k {
            for relay in problem.ceiling.relays_of(source) {
                let mut variable = relay;
                if !problem.floor.linked(source, relay) {
                    variable = relaxation.costs.len();
                    relaxation.costs.push(problem.cost((source, relay)));
                }
                relaxation.columns[relay].push((source, variable));
                relaxation.rows[source].push((relay, variable));
            }
        }
        for cut in goal.first_cuts(problem) {
            let row = relaxation.row(&cut);
            relaxation.pool.push(row);
            relaxation.known.insert(cut);
        }
        relaxation.first_rows = relaxation.pool.len();
        relaxation
    }

    pub(super) fn variables(&self) -> usize {
        self.costs.len()
    }

    /// Solves with only the first cuts. `None` if the fixings leave no answer.
    pub(super) fn start(
        &mut self,
        fixings: &[Fixing],
        budget: &Budget,
    ) -> Result<Option<Fractional>, OutOfTime> {
        let mut ranges = vec![(0, 1); self.costs.len()];
        for (relay, range) in ranges.iter_mut().enumerate().take(self.columns.len()) {
            range.0 = self.goal.always_uses(self.problem, relay).into();
        }
        for fixing in fixings {
            ranges[fixing.variable] = (fixing.value, fixing.value);
        }
        let mut program = Program::new();
        for (&cost, (least, most)) in self.costs.iter().zip(ranges) {
            program.add_variable(cost, least, most);
        }
        for row in &self.pool[..self.first_rows] {
            program.demand(row.sum.clone(), row.bound);
        }
        self.work += (self.variables() * self.first_rows / 8) as u64;
        program.relaxed(budget)
    }

    /// The cuts that `values` break, the worst first: known ones, or else new ones.
    pub(super) fn broken(
        &mut self,
        values: &[f64],
        budget: &Budget,
    ) -> Result<Vec<usize>, OutOfTime> {
        let broken = self.broken_from(0, values);
        if !broken.is_empty() {
            return Ok(broken);
        }
        let first_new = self.pool.len();
        self.learn(values, budget)?;
        Ok(self.broken_from(first_new, values))
    }

    /// Adds a cut of the pool, unless it is met by now. `None` if that leaves no answer.
    pub(super) fn impose(
        &mut self,
        solution: Fractional,
        cut: usize,
    ) -> Result<Option<Fractional>, OutOfTime> {
        let row = &self.pool[cut];
        if row.breach(solution.values()) < LEAST_BREACH {
            return Ok(Some(solution));
        }
        self.work += solution.size() as u64;
        solution.demand(&row.sum, row.bound)
    }

    fn broken_from(&mut self, first: usize, values: &[f64]) -> Vec<usize> {
        let mut broken = Vec::new();
        for (index, row) in self.pool.iter().enumerate().skip(first) {
            self.work += row.sum.len() as u64 / 32;
            let breach = row.breach(values);
            if breach >= LEAST_BREACH {
                // A short cut is both deeper and cheaper to keep.
                broken.push((breach / (row.sum.len() as f64).sqrt(), index));
            }
        }
        broken.sort_by(|a, b| b.0.total_cmp(&a.0));
        broken.into_iter().map(|(_, index)| index).collect()
    }

    /// Adds to the pool the cuts that the goal finds broken.
    fn learn(&mut self, values: &[f64], budget: &Budget) -> Result<(), OutOfTime> {
        let point = self.point(values);
        let mut cuts: BTreeSet<Cut> = self.goal.cuts_near(&point, budget)?.into_iter().collect();
        for (relay, links) in point.links.iter().enumerate() {
            let unbacked = links.iter().filter(|link| link.1 > point.used[relay]);
            cuts.extend(unbacked.map(|&(source, _)| Cut::Use { source, relay }));
        }
        self.work += (point.sources * point.links.iter().map(Vec::len).sum::<usize>() / 4) as u64;
        for cut in cuts {
            let row = self.row(&cut);
            if row.breach(values) >= LEAST_BREACH && self.known.insert(cut) {
                self.pool.push(row);
            }
        }
        Ok(())
    }

    pub(super) fn point(&self, values: &[f64]) -> Point {
        let chosen = |column: &Vec<(usize, usize)>| {
            let parts = column
                .iter()
                .map(|&(source, variable)| (source, values[variable]));
            parts.filter(|&(_, part)| part > NEARLY).collect()
        };
        Point {
            links: self.columns.iter().map(chosen).collect(),
            used: values[..self.columns.len()].to_vec(),
            sources: self.rows.len(),
        }
    }

    /// The fraction to branch on: a relay's if there is one, and else the link's that is least
    /// decided for its cost.
    pub(super) fn undecided(&self, values: &[f64]) -> Option<usize> {
        let doubt = |variable: usize| values[variable].min(1.0 - values[variable]);
        let most_doubtful = |variables: std::ops::Range<usize>| {
            let stake = |variable: usize| doubt(variable) * (self.costs[variable] + NEARLY);
            let fractions = variables.filter(|&variable| doubt(variable) > NEARLY);
            fractions.max_by(|&a, &b| stake(a).total_cmp(&stake(b)))
        };
        let relays = self.columns.len();
        most_doubtful(0..relays).or_else(|| most_doubtful(relays..values.len()))
    }

    fn row(&self, cut: &Cut) -> Row {
        let mut factors: BTreeMap<usize, isize> = BTreeMap::new();
        let mut add = |variable: usize, factor: isize| {
            *factors.entry(variable).or_default() += factor;
        };
        let bound = match cut {
            Cut::Cover {
                sources,
                counted,
                need,
            } => {
                counted.iter().for_each(|&relay| add(relay, 1));
                for &(relay, variable) in sources.iter().flat_map(|&source| &self.rows[source]) {
                    add(variable, counted.binary_search(&relay).is_err().into());
                }
                *need as isize
            }
            Cut::Crowd {
                sources,
                relays,
                most,
            } => {
                relays.iter().for_each(|&relay| add(relay, -1));
                for &(source, variable) in relays.iter().flat_map(|&relay| &self.columns[relay]) {
                    add(variable, sources.binary_search(&source).is_err().into());
                }
                -(*most as isize)
            }
            Cut::Load { relay, need } => {
                add(*relay, -(*need as isize));
                self.columns[*relay].iter().for_each(|link| add(link.1, 1));
                0
            }
            Cut::Use { source, relay } => {
                add(*relay, 1);
                let links = self.columns[*relay].iter().filter(|link| link.0 == *source);
                links.for_each(|link| add(link.1, -1));
                0
            }
        };
        let sum = factors.into_iter().filter(|term| term.1 != 0).collect();
        Row { sum, bound }
    }
}

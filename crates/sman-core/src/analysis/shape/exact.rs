//! The sparsest network, by a SAT solver.
//!
//! There is a variable for each link that may go. Counters bound the links of each source and relay,
//! and their total. The requirement has exponentially many clauses, one for each forbidden zero
//! block, so they are added only as the solver's proposals break them. Totals are tried upward from
//! the lower bound, so each refutation raises the bound and the first answer is the sparsest.

use std::{cell::Cell, collections::HashMap};

use batsat::{Callbacks, ClauseKind, Lit, Solver, SolverInterface, SolverOpts, lbool};

use super::{
    Problem,
    bounds::{Least, forbidden_blocks},
    thin,
};
use crate::{base::budget::Budget, model::network::Network};

/// About the most clauses that the counters may take. A larger formula is past the solver's reach.
const MAX_CLAUSES: usize = 4 << 20;

/// The most literals of forbidden blocks to keep, which bounds the memory of a long search.
const MAX_BLOCK_LITERALS: usize = 16 << 20;

type Link = (usize, usize);

/// Raises `lower_bound` towards the links of `best`, and returns a sparser network if one turns up.
pub(super) fn close_gap(
    problem: &Problem,
    least: &Least,
    best: Network,
    lower_bound: &mut usize,
    effort: u64,
    budget: &Budget,
) -> Network {
    let (effort, free) = (
        Cell::new(effort),
        problem.ceiling.links_not_in(problem.floor),
    );
    let mut blocks = Vec::new();
    let (start, links) = (*lower_bound, best.links());
    while *lower_bound < links {
        budget.report(
            "lower bound",
            (*lower_bound - start) as f64 / (links - start) as f64,
        );
        let Some(mut formula) = Formula::new(
            problem,
            least,
            &free,
            *lower_bound,
            Limits {
                effort: &effort,
                budget,
            },
        ) else {
            break;
        };
        match formula.solve(problem, &mut blocks) {
            Some(Some(network)) => return thin::balanced(problem, network, budget),
            Some(None) => *lower_bound += 1,
            None => break,
        }
    }
    best
}

#[derive(Clone, Copy)]
struct Limits<'a> {
    effort: &'a Cell<u64>,
    budget: &'a Budget,
}

impl Limits<'_> {
    fn spend(&self, amount: u64) {
        self.effort.set(self.effort.get().saturating_sub(amount));
    }
}

impl Callbacks for Limits<'_> {
    fn on_new_clause(&mut self, _: &[Lit], kind: ClauseKind) {
        self.spend(matches!(kind, ClauseKind::Learnt).into());
    }

    fn stop(&self) -> bool {
        self.effort.get() == 0 || self.budget.is_spent()
    }
}

struct Formula<'a> {
    solver: Solver<Limits<'a>>,
    limits: Limits<'a>,
    links: HashMap<Link, Lit>,
}

impl<'a> Formula<'a> {
    /// Says that there are at most `total` links. `None` if that takes too many clauses.
    fn new(
        problem: &Problem,
        least: &Least,
        free: &[Link],
        total: usize,
        limits: Limits<'a>,
    ) -> Option<Self> {
        let floor = problem.floor;
        let rows: Vec<usize> = least
            .rows
            .iter()
            .enumerate()
            .map(|(i, least)| least - floor.relays_of(i).len())
            .collect();
        let columns: Vec<usize> = least
            .columns
            .iter()
            .enumerate()
            .map(|(j, least)| least - floor.sources_of(j).len())
            .collect();
        let added = total - floor.links();
        let cap = |needs: &[usize]| {
            1 + needs.iter().max().unwrap_or(&0) + added - needs.iter().sum::<usize>()
        };
        if free.len() * (cap(&rows).min(floor.relays()) + cap(&columns).min(floor.sources())) * 2
            > MAX_CLAUSES
        {
            return None;
        }
        let mut solver = Solver::new(SolverOpts::default(), limits);
        let links = free
            .iter()
            .map(|&link| (link, Lit::new(solver.new_var_default(), true)))
            .collect();
        let mut formula = Self {
            solver,
            limits,
            links,
        };
        formula.bound_lines(free, |(source, _)| source, &rows, added);
        formula.bound_lines(free, |(_, relay)| relay, &columns, added);
        Some(formula)
    }

    /// Each line has at least its need of links, and all lines together at most `total`.
    fn bound_lines(
        &mut self,
        free: &[Link],
        line_of: impl Fn(Link) -> usize,
        needs: &[usize],
        total: usize,
    ) {
        let slack = total - needs.iter().sum::<usize>();
        let mut lines = vec![Vec::new(); needs.len()];
        free.iter()
            .for_each(|&link| lines[line_of(link)].push(vec![self.links[&link]]));
        let mut excesses = Vec::new();
        for (line, &need) in lines.into_iter().zip(needs) {
            let mut counter = self.sum(&line, need + slack + 1);
            excesses.push(counter.split_off(need));
            counter.into_iter().for_each(|reached| self.add([reached]));
        }
        if let Some(&too_many) = self.sum(&excesses, slack + 1).get(slack) {
            self.add([!too_many]);
        }
    }

    /// Adds unary counters, in which literal i says "more than i", counting no further than `cap`.
    fn sum(&mut self, counters: &[Vec<Lit>], cap: usize) -> Vec<Lit> {
        if counters.len() <= 1 {
            return counters.concat();
        }
        let (left, right) = counters.split_at(counters.len() / 2);
        let (left, right) = (self.sum(left, cap), self.sum(right, cap));
        let len = cap.min(left.len() + right.len());
        let sum: Vec<Lit> = (0..len)
            .map(|_| Lit::new(self.solver.new_var_default(), true))
            .collect();
        for i in 0..=left.len() {
            for j in 0..=right.len().min(len - i) {
                let at_least = |counter: &[Lit], count: usize| {
                    count.checked_sub(1).map(|index| counter[index])
                };
                if let Some(reached) = at_least(&sum, i + j) {
                    let causes = at_least(&left, i).into_iter().chain(at_least(&right, j));
                    self.add(causes.map(|cause| !cause).chain([reached]));
                }
                if let Some(&passed) = sum.get(i + j) {
                    self.add(
                        left.get(i)
                            .into_iter()
                            .chain(right.get(j))
                            .copied()
                            .chain([!passed]),
                    );
                }
            }
        }
        sum
    }

    fn add(&mut self, clause: impl IntoIterator<Item = Lit>) {
        self.solver
            .add_clause_reuse(&mut clause.into_iter().collect());
    }

    fn forbid(&mut self, block: &[Link]) {
        self.add(
            block
                .iter()
                .filter_map(|link| self.links.get(link).copied())
                .collect::<Vec<_>>(),
        );
    }

    /// An answer, or that there is none; `None` if the limits came first.
    fn solve(&mut self, problem: &Problem, blocks: &mut Vec<Vec<Link>>) -> Option<Option<Network>> {
        blocks.iter().for_each(|block| self.forbid(block));
        let mut literals: usize = blocks.iter().map(Vec::len).sum();
        while !self.limits.stop() && literals < MAX_BLOCK_LITERALS {
            match self.solver.solve_limited(&[]) {
                outcome if outcome == lbool::FALSE => return Some(None),
                outcome if outcome == lbool::TRUE => {}
                _ => return None,
            }
            let mut network = problem.ceiling.clone();
            for (&(source, relay), &link) in &self.links {
                network.set_link(source, relay, self.solver.value_lit(link) == lbool::TRUE);
            }
            let broken = forbidden_blocks(problem, &network, usize::MAX, self.limits.budget)?;
            if broken.is_empty() {
                return Some(Some(network));
            }
            self.limits.spend(1 + self.links.len() as u64 / 64);
            for mut block in broken {
                block.retain(|link| self.links.contains_key(link));
                self.forbid(&block);
                literals += block.len();
                blocks.push(block);
            }
        }
        None
    }
}

//! The linear program of a problem: its variables, and the cuts that have been found so far.
//!
//! There is a variable for each relay, and one for each link above the floor. A link of the floor
//! is there exactly if its relay is used, so it shares that relay's variable.

use std::collections::{BTreeMap, BTreeSet};

use super::{
    cut::{Cut, NEARLY, PartLink, Point},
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

/// A link that may be chosen, and the variable that says whether it is.
#[derive(Clone, Copy)]
struct Candidate {
    source: usize,
    relay: usize,
    variable: usize,
}

/// A cut in the terms of the variables: `sum` is at least `bound`.
struct Inequality {
    sum: Sum,
    bound: isize,
}

impl Inequality {
    /// By how much `values` break it. Negative if they meet it with room to spare.
    fn breach(&self, values: &[f64]) -> f64 {
        self.bound as f64 - self.sum.at(values)
    }
}

/// The problem with its links allowed in fractions, whose least cost is a lower bound.
pub(super) struct Relaxation<'a> {
    problem: &'a Problem<'a>,
    goal: &'a dyn Goal,
    /// For each variable. Those of the relays come first.
    costs: Vec<f64>,
    links_of_relay: Vec<Vec<Candidate>>,
    links_of_source: Vec<Vec<Candidate>>,
    /// The cuts of the pool, so that none enters it twice.
    known: BTreeSet<Cut>,
    /// Every cut found so far. Each holds in all branches, which take those that they break.
    pool: Vec<Inequality>,
    /// How many cuts of the pool are in every program from the start.
    first_cuts: usize,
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
            links_of_relay: vec![Vec::new(); n],
            links_of_source: vec![Vec::new(); k],
            known: BTreeSet::new(),
            pool: Vec::new(),
            first_cuts: 0,
            work: 0,
        };
        for source in 0..k {
            for relay in problem.ceiling.relays_of(source) {
                let mut variable = relay;
                if !problem.floor.linked(source, relay) {
                    variable = relaxation.costs.len();
                    relaxation.costs.push(problem.cost((source, relay)));
                }
                let link = Candidate {
                    source,
                    relay,
                    variable,
                };
                relaxation.links_of_relay[relay].push(link);
                relaxation.links_of_source[source].push(link);
            }
        }
        for cut in goal.first_cuts(problem) {
            let inequality = relaxation.inequality(&cut);
            relaxation.pool.push(inequality);
            relaxation.known.insert(cut);
        }
        relaxation.first_cuts = relaxation.pool.len();
        relaxation
    }

    /// n. Relay j has the variable j.
    fn relays(&self) -> usize {
        self.links_of_relay.len()
    }

    /// Solves with only the first cuts. `None` if the fixings leave no answer.
    pub(super) fn start(
        &mut self,
        fixings: &[Fixing],
        budget: &Budget,
    ) -> Result<Option<Fractional>, OutOfTime> {
        let mut ranges = vec![(0, 1); self.costs.len()];
        for (relay, range) in ranges[..self.relays()].iter_mut().enumerate() {
            if self.goal.always_uses(self.problem, relay) {
                *range = (1, 1);
            }
        }
        for fixing in fixings {
            ranges[fixing.variable] = (fixing.value, fixing.value);
        }
        let mut program = Program::new();
        for (&cost, (least, most)) in self.costs.iter().zip(ranges) {
            program.add_variable(cost, least, most);
        }
        for inequality in &self.pool[..self.first_cuts] {
            program.demand(inequality.sum.clone(), inequality.bound);
        }
        self.work += (self.costs.len() * self.first_cuts / 8) as u64;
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
        let inequality = &self.pool[cut];
        if inequality.breach(solution.values()) < LEAST_BREACH {
            return Ok(Some(solution));
        }
        self.work += solution.size() as u64;
        solution.demand(&inequality.sum, inequality.bound)
    }

    /// The places in the pool, from `first` on, of the cuts that `values` break, the worst first.
    fn broken_from(&mut self, first: usize, values: &[f64]) -> Vec<usize> {
        let mut broken = Vec::new();
        for (index, inequality) in self.pool.iter().enumerate().skip(first) {
            self.work += inequality.sum.len() as u64 / 32;
            let breach = inequality.breach(values);
            if breach >= LEAST_BREACH {
                // A short cut is both deeper and cheaper to keep.
                let depth = breach / (inequality.sum.len() as f64).sqrt();
                broken.push((depth, index));
            }
        }
        broken.sort_by(|(a, _), (b, _)| b.total_cmp(a));
        broken.into_iter().map(|(_, index)| index).collect()
    }

    /// Adds to the pool the cuts that the goal finds broken.
    fn learn(&mut self, values: &[f64], budget: &Budget) -> Result<(), OutOfTime> {
        let point = self.point(values);
        let mut cuts: BTreeSet<Cut> = self.goal.cuts_near(&point, budget)?.into_iter().collect();
        for (relay, links) in point.links.iter().enumerate() {
            for &PartLink { source, part } in links {
                if part > point.used[relay] {
                    cuts.insert(Cut::Use { source, relay });
                }
            }
        }
        // The goal ran a flow for each source, over the links of the point.
        let links: usize = point.links.iter().map(Vec::len).sum();
        self.work += (point.sources * links / 4) as u64;
        for cut in cuts {
            let inequality = self.inequality(&cut);
            if inequality.breach(values) >= LEAST_BREACH && self.known.insert(cut) {
                self.pool.push(inequality);
            }
        }
        Ok(())
    }

    /// The links and relays that values of the variables stand for.
    pub(super) fn point(&self, values: &[f64]) -> Point {
        let chosen = |links: &Vec<Candidate>| {
            let parts = links.iter().map(|link| PartLink {
                source: link.source,
                part: values[link.variable],
            });
            parts.filter(|link| link.part > NEARLY).collect()
        };
        Point {
            links: self.links_of_relay.iter().map(chosen).collect(),
            used: values[..self.relays()].to_vec(),
            sources: self.links_of_source.len(),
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
        let relays = self.relays();
        most_doubtful(0..relays).or_else(|| most_doubtful(relays..values.len()))
    }

    /// A cut in the terms of the variables. A link of the floor shares its relay's variable, so
    /// factors are added up, and may cancel.
    fn inequality(&self, cut: &Cut) -> Inequality {
        let mut factors: BTreeMap<usize, isize> = BTreeMap::new();
        let mut add = |variable: usize, factor: isize| {
            *factors.entry(variable).or_default() += factor;
        };
        let bound = match cut {
            // u(counted) + x(sources, other relays) >= need
            Cut::Cover {
                sources,
                counted,
                need,
            } => {
                for &relay in counted {
                    add(relay, 1);
                }
                for link in sources
                    .iter()
                    .flat_map(|&source| &self.links_of_source[source])
                {
                    if counted.binary_search(&link.relay).is_err() {
                        add(link.variable, 1);
                    }
                }
                *need as isize
            }
            // x(other sources, relays) - u(relays) >= -most
            Cut::Crowd {
                sources,
                relays,
                most,
            } => {
                for &relay in relays {
                    add(relay, -1);
                    for link in &self.links_of_relay[relay] {
                        if sources.binary_search(&link.source).is_err() {
                            add(link.variable, 1);
                        }
                    }
                }
                -(*most as isize)
            }
            // x(all sources, relay) - need u(relay) >= 0
            &Cut::Load { relay, need } => {
                add(relay, -(need as isize));
                for link in &self.links_of_relay[relay] {
                    add(link.variable, 1);
                }
                0
            }
            // u(relay) - x(source, relay) >= 0
            &Cut::Use { source, relay } => {
                add(relay, 1);
                for link in &self.links_of_relay[relay] {
                    if link.source == source {
                        add(link.variable, -1);
                    }
                }
                0
            }
        };
        let terms = factors.into_iter().filter(|&(_, factor)| factor != 0);
        Inequality {
            sum: terms.collect(),
            bound,
        }
    }
}

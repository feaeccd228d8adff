//! Sums of multiples of buffers, and how they are gathered into groups.
//!
//! A group loads each buffer once for all its sums, but multiplies by zero wherever a sum lacks a
//! term that another has. So dense matrices want large groups and sparse ones small groups, and a
//! shortest path over the steps finds the best cuts.

use std::collections::BTreeMap;

use crate::{field::Field, kernel::split};

/// What the parts of a group cost, roughly in operations on vectors.
#[derive(Clone, Copy)]
pub(super) struct Costs {
    start: usize,
    /// For each value that is read, once in the whole product.
    value: usize,
    /// For each sum.
    finish: usize,
    /// For each term.
    load: usize,
    /// For each term and each batch of sums.
    product: usize,
    /// The sums that are multiplied together.
    batch: usize,
    most_sums: usize,
}

impl Costs {
    /// For values that are split into nibbles, and sums that are computed in pairs.
    pub(super) const SPLIT: Self = Self {
        start: 12,
        value: 12,
        finish: 8,
        load: 1,
        product: 6,
        batch: 2,
        most_sums: split::SUMS,
    };

    /// For a kernel that computes so many sums together.
    pub(super) fn plain(most_sums: usize) -> Self {
        Self {
            start: 4,
            value: 0,
            finish: 0,
            load: 3,
            product: 4,
            batch: 1,
            most_sums,
        }
    }

    fn of_group(self, sums: usize, terms: usize) -> usize {
        let term = self.load + sums.div_ceil(self.batch) * self.product;
        self.start + sums * self.finish + terms * term
    }
}

/// A multiple of the buffer in some slot.
#[derive(Clone, Copy, Debug)]
pub(super) struct Term {
    pub slot: usize,
    pub factor: u64,
}

/// One sum, in which no slot occurs twice.
#[derive(Clone, Debug)]
pub(super) struct Step {
    /// Where it is stored. Without a place it is to be zero.
    pub target: Option<usize>,
    /// A slot that is added as it is.
    pub addend: Option<usize>,
    pub terms: Vec<Term>,
}

/// Steps that all read their slots as they were before any of them.
#[derive(Debug)]
pub(super) struct Gathered {
    pub targets: Vec<Option<usize>>,
    pub addends: Vec<Option<usize>>,
    /// For each slot, its factor in each sum.
    pub factors: BTreeMap<usize, Vec<u64>>,
}

/// The cheapest way to cut some steps into groups of consecutive ones.
pub(super) struct Cuts<'a> {
    steps: &'a [Step],
    /// For each step, and for the end.
    best: Vec<Cut>,
    cost: usize,
}

#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
struct Cut {
    /// Of all the steps from here on.
    cost: usize,
    /// The sum of the squares of their groups' sizes, since equal groups run best.
    unevenness: usize,
    /// Of the group that starts here.
    size: usize,
}

impl<'a> Cuts<'a> {
    pub(super) fn new(steps: &'a [Step], slots: usize, costs: Costs) -> Self {
        let mut best = vec![Cut::default(); steps.len() + 1];
        let mut tally = Tally::new(slots);
        for first in (0..steps.len()).rev() {
            tally.restart();
            best[first].cost = usize::MAX;
            for (step, size) in steps[first..].iter().zip(1..=costs.most_sums) {
                tally.add(step);
                let cost = costs.of_group(size, tally.terms) + best[first + size].cost;
                let unevenness = size * size + best[first + size].unevenness;
                best[first] = best[first].min(Cut {
                    cost,
                    unevenness,
                    size,
                });
            }
        }
        let cost = best[0].cost + costs.value * values_read(steps, slots);
        Self { steps, best, cost }
    }

    pub(super) fn cost(&self) -> usize {
        self.cost
    }

    /// The groups, which together do what the steps do in order.
    pub(super) fn gather(&self, field: &Field) -> Vec<Gathered> {
        let (mut groups, mut first) = (Vec::new(), 0);
        while first < self.steps.len() {
            let size = self.best[first].size;
            groups.push(merge(field, &self.steps[first..first + size]));
            first += size;
        }
        groups
    }
}

/// A slot counts again once it has been overwritten.
fn values_read(steps: &[Step], slots: usize) -> usize {
    let mut is_counted = vec![false; slots];
    let mut count = 0;
    for step in steps {
        for term in &step.terms {
            count += usize::from(!is_counted[term.slot]);
            is_counted[term.slot] = true;
        }
        if let Some(target) = step.target {
            is_counted[target] = false;
        }
    }
    count
}

/// Counts the terms that [`merge`] would give a growing group.
struct Tally {
    /// Marks that equal this belong to the present group.
    mark: usize,
    counted: Vec<usize>,
    /// For each slot, the mark under which a step wrote it, and that step's addend.
    written: Vec<(usize, Option<usize>)>,
    terms: usize,
}

impl Tally {
    fn new(slots: usize) -> Self {
        Self {
            mark: 0,
            counted: vec![0; slots],
            written: vec![(0, None); slots],
            terms: 0,
        }
    }

    fn restart(&mut self) {
        self.mark += 1;
        self.terms = 0;
    }

    fn add(&mut self, step: &Step) {
        for term in &step.terms {
            let (mark, addend) = self.written[term.slot];
            // Of a sum in this group, only the addend is not a term yet.
            let read = if mark == self.mark {
                addend
            } else {
                Some(term.slot)
            };
            if let Some(slot) = read
                && self.counted[slot] != self.mark
            {
                self.counted[slot] = self.mark;
                self.terms += 1;
            }
        }
        if let Some(target) = step.target {
            self.written[target] = (self.mark, step.addend);
        }
    }
}

/// Where a step reads what an earlier one of the group wrote, it takes that one's terms instead.
fn merge(field: &Field, steps: &[Step]) -> Gathered {
    let mut group = Gathered {
        targets: steps.iter().map(|step| step.target).collect(),
        addends: vec![None; steps.len()],
        factors: BTreeMap::new(),
    };
    for (sum, step) in steps.iter().enumerate() {
        let writer = |slot| {
            steps[..sum]
                .iter()
                .rposition(|earlier| earlier.target == Some(slot))
        };
        match step.addend.map(writer) {
            Some(Some(earlier)) => group.add_sum(field, sum, earlier, 1),
            _ => group.addends[sum] = step.addend,
        }
        for term in &step.terms {
            match writer(term.slot) {
                Some(earlier) => group.add_sum(field, sum, earlier, term.factor),
                None => group.add_term(sum, term.slot, term.factor),
            }
        }
    }
    group
}

impl Gathered {
    fn add_term(&mut self, sum: usize, slot: usize, factor: u64) {
        let sums = self.targets.len();
        self.factors.entry(slot).or_insert_with(|| vec![0; sums])[sum] ^= factor;
    }

    fn add_sum(&mut self, field: &Field, sum: usize, earlier: usize, factor: u64) {
        for factors in self.factors.values_mut() {
            factors[sum] ^= field.mul(factor, factors[earlier]);
        }
        if let Some(addend) = self.addends[earlier] {
            self.add_term(sum, addend, factor);
        }
    }
}

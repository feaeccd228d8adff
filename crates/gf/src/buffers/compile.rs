//! From steps over any binary field to the kernel's operations, whose factors are bytes.
//!
//! A *value* is what a slot holds between two writes. Before a value is first read, one multiple of
//! it is put in scratch space for each basis vector of the [`Span`] of its factors.

use std::{cmp, collections::HashMap};

use super::{
    order::alike_together,
    span::{BasisVector, Span},
    steps::{Costs, Cuts, Gathered, Step},
};
use crate::{
    kernel::{
        Kernel,
        factors::Factors,
        nibbles,
        pass::{Group, Operation},
        product::{Product, Shape},
    },
    symbol::SymbolLayout,
};

/// The slots of the steps are the inputs, and then the outputs.
pub(super) fn compile(
    kernel: Kernel,
    layout: &SymbolLayout,
    (inputs, outputs): (usize, usize),
    steps: &[Step],
) -> Product {
    let factors = Factors::new(kernel, layout.byte_field());
    let slots = inputs + outputs;
    let terms: usize = steps.iter().map(|step| step.terms.len()).sum();
    // A design's factors mostly lie in a subfield of half the width.
    let is_large = terms * layout.width().div_ceil(2) >= nibbles::FEWEST_FACTORS;
    let splits = factors.splits && is_large;
    let costs = if splits {
        Costs::SPLIT
    } else {
        Costs::plain(factors.group_size)
    };
    let mut cuts = Cuts::new(steps, slots, costs);
    // Large products are mostly dense, so that another order would not repay the search.
    let reordered = (!is_large).then(|| alike_together(steps, slots));
    if let Some(reordered) = &reordered {
        cuts = cmp::min_by_key(cuts, Cuts::new(reordered, slots, costs), Cuts::cost);
    }
    let mut groups = cuts.gather(layout.carrier());
    for group in &mut groups {
        for factor in group.factors.values_mut().flatten() {
            *factor = layout.symbol(*factor);
        }
    }
    let mut compiler = Compiler {
        carry: layout.carry()[..layout.width()].to_vec(),
        values: Values::new(slots),
        spans: spans(layout, &groups, slots),
        multiples: Vec::new(),
        scratch: HashMap::new(),
        first_scratch: slots,
        operations: Vec::new(),
    };
    for group in groups {
        compiler.add(group);
    }
    let shape = Shape {
        inputs,
        outputs,
        scratch: compiler.scratch.len(),
    };
    Product::new(factors, shape, compiler.operations, splits)
}

/// Numbers the values as the groups write them.
struct Values {
    in_slot: Vec<usize>,
    count: usize,
}

impl Values {
    fn new(slots: usize) -> Self {
        Self {
            in_slot: (0..slots).collect(),
            count: slots,
        }
    }

    fn overwrite(&mut self, targets: &[Option<usize>]) {
        for &slot in targets.iter().flatten() {
            self.in_slot[slot] = self.count;
            self.count += 1;
        }
    }
}

/// For each value, the span of its factors, which are symbols by now.
fn spans(layout: &SymbolLayout, groups: &[Gathered], slots: usize) -> Vec<Span> {
    let mut values = Values::new(slots);
    let mut spans = Vec::new();
    for group in groups {
        spans.resize(values.count, Span::default());
        for (&slot, symbols) in &group.factors {
            let span = &mut spans[values.in_slot[slot]];
            for &symbol in symbols {
                if span.basis.len() < layout.width() {
                    span.insert(layout.byte_field(), symbol);
                }
            }
        }
        values.overwrite(&group.targets);
    }
    spans
}

/// What a slot of scratch space is for.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Scratch {
    /// A slot's value, times the basis vector that has this pivot.
    Multiple { slot: usize, pivot: usize },
    /// Any value times this power of x, on the way to a multiple.
    Power(usize),
}

struct Compiler {
    carry: Vec<u8>,
    values: Values,
    spans: Vec<Span>,
    /// For each value, the slots of its multiples in the order of its basis, once it is read.
    multiples: Vec<Vec<usize>>,
    scratch: HashMap<Scratch, usize>,
    first_scratch: usize,
    operations: Vec<Operation>,
}

impl Compiler {
    fn add(&mut self, group: Gathered) {
        let (mut terms, mut factors) = (Vec::new(), Vec::new());
        self.multiples.resize(self.values.count, Vec::new());
        for (&slot, symbols) in &group.factors {
            let value = self.values.in_slot[slot];
            if self.multiples[value].is_empty() {
                self.multiples[value] = self.multiply(slot, &self.spans[value].basis.clone());
            }
            for (vector, &multiple) in self.spans[value].basis.iter().zip(&self.multiples[value]) {
                let digits = symbols
                    .iter()
                    .map(|symbol| symbol.to_le_bytes()[vector.pivot]);
                if digits.clone().any(|digit| digit != 0) {
                    terms.push(multiple);
                    factors.extend(digits);
                }
            }
        }
        self.values.overwrite(&group.targets);
        self.operations.push(Operation::Sums(Group {
            targets: group.targets,
            addends: group.addends,
            terms,
            factors,
        }));
    }

    /// Multiplies a slot by each basis vector, and returns the slots that hold the results.
    fn multiply(&mut self, slot: usize, basis: &[BasisVector]) -> Vec<usize> {
        let degree = |vector: &BasisVector| vector.digits.iter().rposition(|&digit| digit != 0);
        let mut powers = vec![slot];
        for power in 1..=basis.iter().filter_map(degree).max().unwrap_or(0) {
            let is_kept = basis
                .iter()
                .any(|vector| vector.is_power() && vector.pivot == power);
            let to = self.reserve(if is_kept {
                Scratch::Multiple { slot, pivot: power }
            } else {
                Scratch::Power(power)
            });
            self.operations.push(Operation::TimesX {
                from: powers[power - 1],
                to,
                carry: self.carry.clone(),
            });
            powers.push(to);
        }
        let mut multiples = Vec::new();
        for vector @ &BasisVector { digits, pivot } in basis {
            if vector.is_power() {
                multiples.push(powers[pivot]);
                continue;
            }
            let target = self.reserve(Scratch::Multiple { slot, pivot });
            self.operations.push(Operation::Sums(Group {
                targets: vec![Some(target)],
                addends: vec![None],
                terms: powers.clone(),
                factors: digits[..powers.len()].to_vec(),
            }));
            multiples.push(target);
        }
        multiples
    }

    fn reserve(&mut self, purpose: Scratch) -> usize {
        let next = self.first_scratch + self.scratch.len();
        *self.scratch.entry(purpose).or_insert(next)
    }
}

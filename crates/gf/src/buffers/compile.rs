//! From steps over any binary field to the kernel's operations, whose factors are bytes.
//!
//! A *value* is what a slot holds between two writes. Before a value is first read, one multiple of
//! it is put in scratch space for each basis vector of the [`Span`] of its factors.

use std::{collections::HashMap, iter};

use super::{
    order::alike_together,
    span::{BasisVector, Span},
    steps::{Costs, Cuts, Gathered, Step},
};
use crate::{
    kernel::{
        Kernel,
        factors::Factors,
        operation::{Group, Multiple, Operation},
        product::{Loops, Product, Shape},
    },
    symbol::SymbolLayout,
};

/// From this many factors on, their maps would not stay in the second cache beside the block.
const LARGE: usize = 1 << 15;

/// The symbol of x.
const X: u64 = 1 << 8;

/// The slots of the steps are the inputs, and then the outputs.
pub(super) fn compile(
    kernel: Kernel,
    layout: &SymbolLayout,
    (inputs, outputs): (usize, usize),
    steps: &[Step],
) -> Product {
    let factors = Factors::new(kernel, layout.byte_field());
    let slots = inputs + outputs;
    let Arrangement { mut groups, loops } = arrange(&factors, layout, steps, slots);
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
    Product::new(&factors, shape, &compiler.operations, loops)
}

/// Groups that do what some steps do, and the loops that they are cut for.
struct Arrangement {
    groups: Vec<Gathered>,
    loops: Loops,
}

/// The cheapest of the orders, the cuts and the loops that are tried.
fn arrange(factors: &Factors, layout: &SymbolLayout, steps: &[Step], slots: usize) -> Arrangement {
    let terms: usize = steps.iter().map(|step| step.terms.len()).sum();
    // A design's factors mostly lie in a subfield of half the width.
    let is_large = terms * layout.width().div_ceil(2) >= LARGE;
    // Large products are mostly dense, so that another order would not repay the search.
    let reordered = (!is_large).then(|| alike_together(steps, slots));
    let choices: &[Loops] = match (factors.splits, is_large) {
        (false, _) => &[Loops::Plain],
        (true, false) => &[Loops::Plain, Loops::Split],
        (true, true) => &[Loops::Split],
    };
    let mut candidates = Vec::new();
    for &loops in choices {
        let costs = match loops {
            Loops::Plain => Costs::plain(factors.group_size),
            Loops::Split => Costs::SPLIT,
        };
        for order in iter::once(steps).chain(reordered.as_deref()) {
            candidates.push((Cuts::new(order, slots, costs), loops));
        }
    }
    let cheapest = candidates.into_iter().min_by_key(|(cuts, _)| cuts.cost());
    let (cuts, loops) = cheapest.expect("the given order");
    Arrangement {
        groups: cuts.gather(layout.carrier()),
        loops,
    }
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
                span.insert(layout, symbol);
            }
        }
        values.overwrite(&group.targets);
    }
    spans
}

struct Compiler {
    carry: Vec<u8>,
    values: Values,
    spans: Vec<Span>,
    /// For each value, the slots of its multiples in the order of its basis, once it is read.
    multiples: Vec<Vec<usize>>,
    /// For a slot and a place in a basis, where that multiple of the slot's value is kept.
    scratch: HashMap<(usize, usize), usize>,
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
        let mut multiples: Vec<usize> = Vec::new();
        for (place, vector) in basis.iter().enumerate() {
            if vector.symbol() == 1 {
                multiples.push(slot);
                continue;
            }
            // A power of x is had most quickly from the one before.
            let is_next =
                |earlier: &BasisVector| earlier.symbol().checked_mul(X) == Some(vector.symbol());
            let (from, factor) = match basis[..place].iter().position(is_next) {
                Some(earlier) => (multiples[earlier], X),
                None => (slot, vector.symbol()),
            };
            let next = self.first_scratch + self.scratch.len();
            let to = *self.scratch.entry((slot, place)).or_insert(next);
            let length = factor.ilog2() as usize / 8 + 1;
            self.operations.push(Operation::Multiple(Multiple {
                from,
                to,
                digits: factor.to_le_bytes()[..length].to_vec(),
                carry: self.carry.clone(),
            }));
            multiples.push(to);
        }
        multiples
    }
}

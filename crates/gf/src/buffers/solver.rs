//! Solving a linear system for whole buffers, by sparse elimination.
//!
//! The inverse of a sparse matrix is dense, but its triangular factors need not be. Each pivot is
//! taken from the shortest equation left, at the unknown that occurs least often, which is the
//! usual cheap form of Markowitz's rule. The equations that give no pivot are checked against the
//! solution as they were given, so they stay sparse too.
//!
//! The rule is from Markowitz, "The elimination form of the inverse and its application to linear
//! programming" (1957).

use fixedbitset::FixedBitSet;
use ndarray::ArrayView2;

use super::{
    compile::compile,
    matrix::terms_of,
    rows::Rows,
    span::Span,
    steps::{Step, Term},
};
use crate::{
    kernel::{
        Kernel,
        product::{Product, Until},
    },
    symbol::SymbolLayout,
};

/// The most pivots whose values are left pending together. Those terms are updated one element at
/// a time, and no group could use more.
const LONGEST_RUN: usize = 16;

/// Undoes a [`BufferMatrix`](crate::BufferMatrix): finds inputs that give some outputs.
///
/// ```
/// use gf::{BufferSolver, Field, Kernel, SymbolLayout, ndarray::array};
///
/// let layout = SymbolLayout::new(&Field::binary(8)?)?;
/// let solver = BufferSolver::new(Kernel::active(), &layout, array![[1, 1, 0], [0, 1, 1]].view());
/// let (mut a, mut b) = ([0], [0]);
/// assert!(solver.solve(&[&[5], &[5 ^ 9], &[9]], &mut [&mut a, &mut b]));
/// assert_eq!((a, b), ([5], [9]));
/// assert!(!solver.solve(&[&[5], &[0], &[9]], &mut [&mut a, &mut b]));
/// # Ok::<(), gf::FieldError>(())
/// ```
#[derive(Clone, Debug)]
pub struct BufferSolver {
    width: usize,
    product: Product,
}

impl BufferSolver {
    /// Prepares `matrix`, which has a row for each of K unknowns and a column for each of m
    /// equations, in the layout's carrier. That takes O(K m) operations on rows, at most.
    pub fn new(kernel: Kernel, layout: &SymbolLayout, matrix: ArrayView2<u64>) -> Self {
        let (unknowns, equations) = matrix.dim();
        let mut elimination = Elimination::new(kernel, layout, matrix);
        while let Some((equation, unknown)) = elimination.choose_pivot() {
            elimination.eliminate(equation, unknown);
        }
        let steps = elimination.into_steps(matrix);
        Self {
            width: layout.width(),
            product: compile(kernel, layout, (equations, unknowns), &steps),
        }
    }

    /// Overwrites `unknowns` with a solution, and says whether there is one. If there are several,
    /// it is one of them. If there is none, the work stops early and the buffers hold anything.
    ///
    /// # Panics
    /// Unless there is a buffer for each equation and each unknown, all of the same whole number of
    /// symbols.
    #[must_use]
    pub fn solve(&self, values: &[&[u8]], unknowns: &mut [&mut [u8]]) -> bool {
        let shape = self.product.shape();
        assert_eq!(values.len(), shape.inputs, "one value for each equation");
        assert_eq!(unknowns.len(), shape.outputs, "a buffer for each unknown");
        let len = self.product.common_length(values, unknowns);
        assert_eq!(len % self.width, 0, "buffers that end in part of a symbol");
        self.product.apply(values, unknowns, len, Until::Failure)
    }
}

/// An equation during the elimination.
struct Equation {
    /// The unknowns that may still occur in it. A few may have cancelled.
    unknowns: FixedBitSet,
    /// What has been added to it: multiples of the values of earlier pivots.
    added: Vec<Term>,
    is_pivot: bool,
}

impl Equation {
    /// Whether it may yet give a pivot.
    fn is_open(&self) -> bool {
        !self.is_pivot && !self.unknowns.is_clear()
    }
}

/// The entry that one step of the elimination divides by.
struct Pivot {
    equation: usize,
    unknown: usize,
    inverse: u64,
    value: Value,
}

/// The right side of an equation: what a slot holds, plus some terms that are yet to be added.
struct Value {
    slot: usize,
    pending: Vec<Term>,
}

/// The slots are the equations' values, and then the unknowns. An unknown's slot first holds the
/// reduced value of its pivot's equation.
struct Elimination<'a> {
    layout: &'a SymbolLayout,
    rows: Rows,
    equations: Vec<Equation>,
    /// For each unknown, what a multiplication by one of its factors costs. Costly unknowns come
    /// last, so that their factors do not spread to the others.
    costs: Vec<usize>,
    /// For each unknown that is left, the open equations that may have it.
    occurrences: Vec<usize>,
    forward: Vec<Step>,
    /// In the order of the pivots, which is the reverse of the order in which they run.
    backward: Vec<Step>,
}

impl<'a> Elimination<'a> {
    fn new(kernel: Kernel, layout: &'a SymbolLayout, matrix: ArrayView2<u64>) -> Self {
        let mut equations = Vec::new();
        for column in matrix.columns() {
            let mut unknowns = FixedBitSet::with_capacity(matrix.nrows());
            unknowns.extend(terms_of(column, 0).iter().map(|term| term.slot));
            equations.push(Equation {
                unknowns,
                added: Vec::new(),
                is_pivot: false,
            });
        }
        let (mut costs, mut occurrences) = (Vec::new(), Vec::new());
        for row in matrix.rows() {
            let mut span = Span::default();
            // A few entries nearly always span what all do, and a miss only costs speed.
            for &entry in row.iter().filter(|&&entry| entry != 0).take(16) {
                span.insert(layout, layout.symbol(entry));
            }
            costs.push(span.basis.len());
            occurrences.push(row.iter().filter(|&&entry| entry != 0).count());
        }
        Self {
            layout,
            rows: Rows::new(kernel, layout, matrix.t()),
            equations,
            costs,
            occurrences,
            forward: Vec::new(),
            backward: Vec::new(),
        }
    }

    fn slot_of(&self, unknown: usize) -> usize {
        self.equations.len() + unknown
    }

    /// The next equation and unknown, unless all the equations left have become 0 = something.
    fn choose_pivot(&mut self) -> Option<(usize, usize)> {
        loop {
            let open = self
                .equations
                .iter()
                .enumerate()
                .filter(|(_, equation)| equation.is_open());
            let (place, shortest) =
                open.min_by_key(|(_, equation)| equation.unknowns.count_ones(..))?;
            let key = |&unknown: &usize| (self.costs[unknown], self.occurrences[unknown]);
            let unknown = shortest.unknowns.ones().min_by_key(key)?;
            if self.rows.get(place, unknown) != 0 {
                return Some((place, unknown));
            }
            self.equations[place].unknowns.remove(unknown);
            self.occurrences[unknown] -= 1;
        }
    }

    fn eliminate(&mut self, equation: usize, unknown: usize) {
        let entry = self.rows.get(equation, unknown);
        let inverse = self.layout.carrier().inv(entry).expect("a nonzero pivot");
        self.equations[equation].is_pivot = true;
        for other in self.equations[equation].unknowns.ones() {
            self.occurrences[other] -= 1;
        }
        let holders = self.strike_out(unknown);
        let pivot = Pivot {
            equation,
            unknown,
            inverse,
            value: self.reduce_value(equation, unknown, &holders),
        };
        self.substitute_later(&pivot);
        self.cancel(&pivot, &holders);
    }

    /// Notes that no equation will have this unknown, and returns the open ones that have it now.
    fn strike_out(&mut self, unknown: usize) -> Vec<usize> {
        let mut holders = Vec::new();
        for (place, equation) in self.equations.iter_mut().enumerate() {
            let may_have_it = !equation.is_pivot && equation.unknowns[unknown];
            if may_have_it && self.rows.get(place, unknown) != 0 {
                holders.push(place);
            }
            equation.unknowns.remove(unknown);
        }
        holders
    }

    /// The value of a pivot's equation after all that has been added to it.
    ///
    /// The last terms are not added up if every holder ends in the same slots. There they cost
    /// nothing, and the pivots of such a run become sums over the same terms, which suits a group.
    /// The stripes of one source make such runs.
    ///
    /// Say that this equation has had 3 v added, for an earlier value v, and its one holder 5 v. If
    /// the holder is now to take twice this one, it takes twice the bare value, and its 5 becomes
    /// 5 + 2 * 3.
    fn reduce_value(&mut self, equation: usize, unknown: usize, holders: &[usize]) -> Value {
        let mut added = std::mem::take(&mut self.equations[equation].added);
        let mut shared = added.len().min(LONGEST_RUN);
        for &holder in holders {
            let last_terms = &added[added.len() - shared..];
            shared = common_ending(last_terms, &self.equations[holder].added);
        }
        // A full run is added up whole, so that the next can start afresh.
        if shared == LONGEST_RUN {
            shared = 0;
        }
        let pending = added.split_off(added.len() - shared);
        if added.is_empty() {
            let slot = equation;
            return Value { slot, pending };
        }
        let slot = self.slot_of(unknown);
        self.forward.push(Step {
            target: Some(slot),
            addend: Some(equation),
            terms: added,
        });
        Value { slot, pending }
    }

    /// The unknown is the value less the equation's other terms, over the pivot's entry.
    fn substitute_later(&mut self, pivot: &Pivot) {
        let mut terms = pivot.value.pending.clone();
        terms.push(Term {
            slot: pivot.value.slot,
            factor: 1,
        });
        for other in self.equations[pivot.equation].unknowns.ones() {
            terms.push(Term {
                slot: self.slot_of(other),
                factor: self.rows.get(pivot.equation, other),
            });
        }
        for term in &mut terms {
            term.factor = self.layout.carrier().mul(term.factor, pivot.inverse);
        }
        self.backward.push(Step {
            target: Some(self.slot_of(pivot.unknown)),
            addend: None,
            terms,
        });
    }

    /// Adds to each holder the multiple of the pivot's equation that cancels the unknown.
    fn cancel(&mut self, pivot: &Pivot, holders: &[usize]) {
        let field = self.layout.carrier();
        let Value { slot, ref pending } = pivot.value;
        let fill = self.equations[pivot.equation].unknowns.clone();
        let mut multiples = Vec::new();
        for &holder in holders {
            let factor = field.mul(self.rows.get(holder, pivot.unknown), pivot.inverse);
            let equation = &mut self.equations[holder];
            for gained in fill.difference(&equation.unknowns) {
                self.occurrences[gained] += 1;
            }
            equation.unknowns.union_with(&fill);
            // `reduce_value` saw that the holder's last terms have the slots of the pending ones.
            for (own, term) in equation.added.iter_mut().rev().zip(pending.iter().rev()) {
                own.factor ^= field.mul(factor, term.factor);
            }
            equation.added.push(Term { slot, factor });
            multiples.push((holder, factor));
        }
        self.rows.add_multiples(pivot.equation, 0, &multiples);
    }

    /// Forward substitution, zeros for the free unknowns, back substitution, and the checks.
    fn into_steps(self, matrix: ArrayView2<u64>) -> Vec<Step> {
        let first_unknown = self.slot_of(0);
        let mut steps = self.forward;
        for slot in first_unknown..first_unknown + matrix.nrows() {
            if self.backward.iter().all(|step| step.target != Some(slot)) {
                steps.push(Step {
                    target: Some(slot),
                    addend: None,
                    terms: Vec::new(),
                });
            }
        }
        steps.extend(self.backward.into_iter().rev());
        for (place, equation) in self.equations.iter().enumerate() {
            if !equation.is_pivot {
                steps.push(Step {
                    target: None,
                    addend: Some(place),
                    terms: terms_of(matrix.column(place), first_unknown),
                });
            }
        }
        steps
    }
}

/// How many of the last terms of the two have the same slots.
fn common_ending(first: &[Term], second: &[Term]) -> usize {
    let pairs = first.iter().rev().zip(second.iter().rev());
    pairs.take_while(|(a, b)| a.slot == b.slot).count()
}

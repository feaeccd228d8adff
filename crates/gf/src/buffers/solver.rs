//! Solving a linear system for whole buffers, by sparse elimination.
//!
//! The inverse of a sparse matrix is dense, but its triangular factors need not be. Each pivot is
//! taken from the shortest equation left, at the unknown that occurs least often, which is the
//! usual cheap form of Markowitz's rule. The equations that give no pivot are checked against the
//! solution as they were given, so they stay sparse too.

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

/// The slots are the equations' values, and then the unknowns. An unknown's slot first holds the
/// reduced value of its pivot's equation.
struct Elimination<'a> {
    layout: &'a SymbolLayout,
    rows: Rows<'a>,
    equations: Vec<Equation>,
    /// For each unknown, what a multiplication by one of its factors costs. Costly unknowns come
    /// last, so that their factors do not spread to the others.
    costs: Vec<usize>,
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
        let mut costs = Vec::new();
        for row in matrix.rows() {
            let mut span = Span::default();
            // A few entries nearly always span what all do, and a miss only costs speed.
            for &entry in row.iter().filter(|&&entry| entry != 0).take(16) {
                span.insert(layout.byte_field(), layout.symbol(entry));
            }
            costs.push(span.basis.len());
        }
        Self {
            layout,
            rows: Rows::new(kernel, layout, matrix.t()),
            equations,
            costs,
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
            let open: Vec<(usize, &Equation)> = self
                .equations
                .iter()
                .enumerate()
                .filter(|(_, equation)| !equation.is_pivot && !equation.unknowns.is_clear())
                .collect();
            let &(place, shortest) = open
                .iter()
                .min_by_key(|(_, equation)| equation.unknowns.count_ones(..))?;
            let occurrences = |unknown: usize| {
                let holders = open.iter().filter(|(_, other)| other.unknowns[unknown]);
                holders.count()
            };
            let unknown = shortest
                .unknowns
                .ones()
                .min_by_key(|&unknown| (self.costs[unknown], occurrences(unknown)))?;
            if self.rows.get(place, unknown) != 0 {
                return Some((place, unknown));
            }
            self.equations[place].unknowns.remove(unknown);
        }
    }

    fn eliminate(&mut self, pivot: usize, unknown: usize) {
        let inverse = self.layout.carrier().inv(self.rows.get(pivot, unknown));
        let inverse = inverse.expect("a nonzero pivot");
        self.equations[pivot].is_pivot = true;
        self.equations[pivot].unknowns.remove(unknown);
        let scaled_value = Term {
            slot: self.reduce_value(pivot, unknown),
            factor: inverse,
        };
        self.substitute_later(pivot, unknown, scaled_value);
        self.cancel_in_others(pivot, unknown, scaled_value);
    }

    /// The slot of the pivot's value, after all that has been added to its equation.
    fn reduce_value(&mut self, pivot: usize, unknown: usize) -> usize {
        let added = std::mem::take(&mut self.equations[pivot].added);
        if added.is_empty() {
            return pivot;
        }
        self.forward.push(Step {
            target: Some(self.slot_of(unknown)),
            addend: Some(pivot),
            terms: added,
        });
        self.slot_of(unknown)
    }

    /// The unknown is `scaled_value`, less the multiples of the equation's other unknowns.
    fn substitute_later(&mut self, pivot: usize, unknown: usize, scaled_value: Term) {
        let field = self.layout.carrier();
        let mut terms = vec![scaled_value];
        for other in self.equations[pivot].unknowns.ones() {
            terms.push(Term {
                slot: self.slot_of(other),
                factor: field.mul(scaled_value.factor, self.rows.get(pivot, other)),
            });
        }
        self.backward.push(Step {
            target: Some(self.slot_of(unknown)),
            addend: None,
            terms,
        });
    }

    fn cancel_in_others(&mut self, pivot: usize, unknown: usize, scaled_value: Term) {
        let field = self.layout.carrier();
        let fill = self.equations[pivot].unknowns.clone();
        let mut multiples = Vec::new();
        for (place, equation) in self.equations.iter_mut().enumerate() {
            if equation.is_pivot || !equation.unknowns[unknown] {
                continue;
            }
            equation.unknowns.remove(unknown);
            let factor = field.mul(scaled_value.factor, self.rows.get(place, unknown));
            if factor != 0 {
                equation.unknowns.union_with(&fill);
                let slot = scaled_value.slot;
                equation.added.push(Term { slot, factor });
                multiples.push((place, factor));
            }
        }
        self.rows.add_multiples(pivot, 0, &multiples);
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

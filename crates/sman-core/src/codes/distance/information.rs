//! Information sets: k columns on which a codeword can be chosen freely, and which then fix it.
//!
//! Each set that shares no column with the others adds in full to the lower bound, so the sets are
//! chosen to overlap as little as can be found.

use gf::{Arithmetic, elimination};
use ndarray::{Array2, ArrayView2, Axis};
use rand::{SeedableRng, seq::SliceRandom};
use rand_chacha::ChaCha8Rng;

use crate::base::budget::Budget;

/// A code of lower rate than this is better searched through all of one set.
const MOST_SETS: usize = 64;
/// How many orders of the columns are tried for sets that overlap less, and with how many
/// multiplications at most.
const MOST_ORDERS: usize = 32;
const MOST_WORK: usize = 30_000_000;

/// The generator matrix that is the identity on an information set.
pub(super) struct InformationSet<F: Arithmetic> {
    /// The column of each row's 1.
    pivots: Vec<usize>,
    /// The other columns.
    others: Vec<usize>,
    /// The matrix on the other columns, in standard layout.
    redundancy: Array2<F::Element>,
    /// How many pivots belong to no earlier set.
    pub fresh: usize,
}

/// Where a round has seen a light codeword. Rounds keep no coefficients: they are solved for.
pub(super) struct Clue {
    /// The codeword is a combination of these rows of an information set,
    pub rows: Vec<usize>,
    /// and is zero in these columns of its redundancy.
    pub zeros: Vec<usize>,
}

impl<F: Arithmetic> InformationSet<F> {
    /// The set that takes the earliest columns of `order` that it can.
    pub(super) fn new(field: &F, generator: ArrayView2<F::Element>, order: &[usize]) -> Self {
        let reduced = elimination::echelon(field, generator.select(Axis(1), order).view());
        let free = reduced.free_columns();
        let rank = reduced.pivots.len();
        let entry = |(row, other): (usize, usize)| reduced.rows[[row, free[other]]];
        Self {
            pivots: reduced.pivots.iter().map(|&place| order[place]).collect(),
            others: free.iter().map(|&place| order[place]).collect(),
            redundancy: Array2::from_shape_fn((rank, free.len()), entry),
            fresh: rank,
        }
    }

    /// k.
    pub(super) fn rank(&self) -> usize {
        self.pivots.len()
    }

    /// n - k.
    pub(super) fn spare(&self) -> usize {
        self.others.len()
    }

    /// One row of the redundancy.
    pub(super) fn row(&self, row: usize) -> &[F::Element] {
        let entries = self.redundancy.as_slice().expect("the standard layout");
        &entries[row * self.spare()..][..self.spare()]
    }

    /// The sum of `coefficients[i]` times row `rows[i]`.
    pub(super) fn combine(
        &self,
        field: &F,
        rows: &[usize],
        coefficients: &[F::Element],
    ) -> Vec<F::Element> {
        let mut codeword = vec![F::ZERO; self.rank() + self.spare()];
        let mut redundancy = vec![F::ZERO; self.spare()];
        for (&row, &coefficient) in rows.iter().zip(coefficients) {
            codeword[self.pivots[row]] = coefficient;
            field.add_scaled(&mut redundancy, coefficient, self.row(row));
        }
        for (&column, entry) in self.others.iter().zip(redundancy) {
            codeword[column] = entry;
        }
        codeword
    }

    /// A nonzero codeword that fits the clue, if there is one.
    pub(super) fn solve(&self, field: &F, clue: &Clue) -> Option<Vec<F::Element>> {
        let entry = |(zero, row): (usize, usize)| self.row(clue.rows[row])[clue.zeros[zero]];
        let equations = Array2::from_shape_fn((clue.zeros.len(), clue.rows.len()), entry);
        let solutions = elimination::null_space(field, equations.view());
        let coefficients = solutions.outer_iter().next()?.to_vec();
        Some(self.combine(field, &clue.rows, &coefficients))
    }

    /// The clue to the codewords that are zero in these columns of the code.
    pub(super) fn vanishing_on(&self, columns: &[usize]) -> Clue {
        let rows = (0..self.rank()).filter(|&row| !columns.contains(&self.pivots[row]));
        let zeros = (0..self.spare()).filter(|&other| columns.contains(&self.others[other]));
        Clue {
            rows: rows.collect(),
            zeros: zeros.collect(),
        }
    }

    /// Whether `word` is a codeword.
    pub(super) fn spans(&self, field: &F, word: &[F::Element]) -> bool {
        let rows: Vec<usize> = (0..self.rank()).collect();
        let message: Vec<F::Element> = self.pivots.iter().map(|&pivot| word[pivot]).collect();
        self.combine(field, &rows, &message) == word
    }
}

/// Chooses information sets of one code.
pub(super) struct Chooser<'a, F: Arithmetic> {
    pub field: &'a F,
    pub generator: ArrayView2<'a, F::Element>,
    /// A set with fewer fresh pivots is of no use. At least 1.
    pub least_fresh: usize,
    pub budget: &'a Budget,
}

impl<F: Arithmetic> Chooser<'_, F> {
    /// Sets whose fresh pivots are disjoint, the fullest first. Taking columns greedily may leave
    /// dependent ones for the later sets, so where it is cheap other orders are tried too.
    pub(super) fn choose(&self, first: InformationSet<F>) -> Vec<InformationSet<F>> {
        let (rank, length) = (first.rank(), self.generator.ncols());
        let mut order: Vec<usize> = (0..length).collect();
        let mut best = self.extend(first, &order);

        let fresh = |sets: &[InformationSet<F>]| -> Vec<usize> {
            sets.iter().map(|set| set.fresh).collect()
        };
        // No choice can do better than sets that share no column.
        let mut ideal: Vec<usize> = order.chunks(rank).map(<[usize]>::len).collect();
        ideal.retain(|&fresh| fresh >= self.least_fresh);
        ideal.truncate(MOST_SETS);
        let work = (rank * rank).saturating_mul(length * ideal.len());
        let mut rng = ChaCha8Rng::seed_from_u64(0);
        for _ in 0..MOST_ORDERS.min(MOST_WORK / work) {
            if ideal == fresh(&best) || self.budget.is_spent() {
                break;
            }
            order.shuffle(&mut rng);
            let first = InformationSet::new(self.field, self.generator, &order);
            let sets = self.extend(first, &order);
            if fresh(&sets) > fresh(&best) {
                best = sets;
            }
        }
        best
    }

    /// Adds sets that take, in this order, as many unused columns as they can. Elimination takes
    /// the earliest columns, so the unused ones are simply put first.
    fn extend(&self, first: InformationSet<F>, order: &[usize]) -> Vec<InformationSet<F>> {
        let mut is_used = vec![false; order.len()];
        let mut sets = vec![first];
        while sets.len() < MOST_SETS && !self.budget.is_spent() {
            for &pivot in &sets[sets.len() - 1].pivots {
                is_used[pivot] = true;
            }
            if is_used.iter().filter(|&&used| !used).count() < self.least_fresh {
                break;
            }
            let mut unused_first = order.to_vec();
            unused_first.sort_by_key(|&column| is_used[column]);
            let mut set = InformationSet::new(self.field, self.generator, &unused_first);
            set.fresh = set.pivots.iter().filter(|&&pivot| !is_used[pivot]).count();
            if set.fresh < self.least_fresh {
                break;
            }
            sets.push(set);
        }
        sets
    }
}

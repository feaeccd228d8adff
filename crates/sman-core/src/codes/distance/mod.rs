//! The minimum distance of a code, and the branch numbers of a matrix.
//!
//! The problem is NP-hard: see Vardy, *The Intractability of Computing the Minimum Distance of a
//! Code*. So the search keeps a proved lower bound and the lightest codeword that it has met, and
//! works in rounds until the two agree. There are three kinds of round, because each is out of
//! reach where another is quick:
//!
//! | Round | Rules out the light codewords that have | Suits |
//! |---|---|---|
//! | [`sums`] | w nonzero entries in an information set | small fields |
//! | [`zeros`] | the same, without trying any coefficients | larger fields |
//! | [`columns`] | t nonzero entries in all | few redundant columns |
//!
//! [`schedule`] turns finished rounds into the bound, and picks the next by its estimated cost.

mod columns;
mod information;
mod packed;
mod result;
mod round;
mod schedule;
mod search;
mod structure;
mod sums;
#[cfg(test)]
mod tests;
mod zeros;

use gf::Natural;
use ndarray::s;

use crate::{base::budget::Budget, model::any_code::AnyCode};
pub use result::{BranchNumbers, Distance, DistanceProof, MdsFact};

/// The least weight of a nonzero codeword, or proved bounds on it if the budget runs out.
///
/// The codewords are the combinations of the rows, which need not be independent. `known` is what
/// an audit has found, and saves repeating it. Given the time, the same input gives the same
/// codeword on any number of threads.
///
/// This is the algorithm of Brouwer and Zimmermann, beside a search for the fewest dependent
/// columns of the parity-check matrix; `docs/theory.md` has the proofs. For distance d and m
/// disjoint information sets it looks at about m C(k, w) sets of w = d / m rows, each at a cost
/// of the lesser of q^(w-1) and C(d, w - 1). The first elimination, of O(k^2 n) steps, is not
/// stopped by the budget.
///
/// For Brouwer and Zimmermann's algorithm, see Grassl, *Searching for Linear Codes with Large
/// Minimum Distance*.
///
/// ```
/// use sman_core::{AnyCode, Budget, Code, Field, MdsFact, minimum_distance, ndarray::array};
///
/// let parities = array![[1, 1, 0], [1, 0, 1], [0, 1, 1], [1, 1, 1]];
/// let hamming = AnyCode::from(&Code::systematic(Field::binary(1)?, parities.view())?);
/// let distance = minimum_distance(&hamming, MdsFact::Unknown, &Budget::unlimited());
/// assert_eq!((distance.exact(), distance.losses_survived()), (Some(3), Some(2)));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn minimum_distance(code: &AnyCode, known: MdsFact, budget: &Budget) -> Distance {
    code.field().run(search::Job {
        code,
        known,
        budget,
    })
}

/// The branch numbers of the map y = A x, from the code `[I | A]` and what is known of that code.
/// `None` if the code has another form.
///
/// It runs [`minimum_distance`] twice, the first time with half of the budget.
///
/// They measure how well a cipher's linear layer spreads a change: see Daemen and Rijmen, *The
/// Design of Rijndael*. The two need not be equal:
///
/// ```
/// use sman_core::{AnyCode, Budget, Code, Field, MdsFact, branch_numbers, ndarray::array};
///
/// let matrix = array![[0, 0, 0, 1], [0, 1, 1, 0], [1, 0, 1, 0], [1, 1, 0, 1]];
/// let code = AnyCode::from(&Code::systematic(Field::binary(1)?, matrix.view())?);
/// let branch = branch_numbers(&code, MdsFact::Unknown, &Budget::unlimited()).unwrap();
/// assert_eq!((branch.linear.exact(), branch.differential.exact()), (Some(2), Some(3)));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn branch_numbers(code: &AnyCode, known: MdsFact, budget: &Budget) -> Option<BranchNumbers> {
    let (k, n) = (code.sources(), code.relays());
    let generator = code.matrix();
    let is_identity = generator
        .slice(s![.., ..k])
        .indexed_iter()
        .all(|((row, column), entry)| *entry == Natural::from(u64::from(row == column)));
    if !is_identity {
        return None;
    }
    let matrix = generator.slice(s![.., k..]);
    let transposed = AnyCode::systematic(code.field().clone(), matrix.t()).ok()?;

    // Up to signs and the order of its halves, [I | A^T] is the dual code. So it is MDS if
    // [I | A] is, and the complement of k dependent columns is dependent in it.
    let complement: Vec<usize>;
    let known_of_transposed = match known {
        MdsFact::Dependent(columns) => {
            let others = (0..n).filter(|column| !columns.contains(column));
            complement = others.map(|column| (column + n - k) % n).collect();
            MdsFact::Dependent(&complement)
        }
        known => known,
    };
    Some(BranchNumbers {
        linear: minimum_distance(code, known, &budget.share(0.5)),
        differential: minimum_distance(&transposed, known_of_transposed, budget),
    })
}

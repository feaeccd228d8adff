//! Which of many small matrices have a zero minor.
//!
//! Fix the first row i and first column j of a square submatrix. Its determinant is the entry
//! (i, j) times a minor of the Schur complement on the later rows and columns. So the minors of a
//! matrix are, up to nonzero factors, the entries of a tree of Schur complements, and each costs
//! one step a*b - c*d. Most of that tree is tiny blocks, too small to fill a vector. Matrices of
//! one shape have the same tree, so each lane of a vector walks a different matrix.

mod binary;
mod choice;
#[cfg(target_arch = "x86_64")]
mod logarithms;
mod prime;
pub(crate) mod scalar;
pub(crate) mod screen;
mod walk;

//! Which of many small matrices have a zero minor.
//!
//! Fix the first row i and first column j of a square submatrix. Its determinant is the entry
//! (i, j) times a minor of the Schur complement on the later rows and columns. So the minors of a
//! matrix are, up to nonzero factors, the entries of a tree of Schur complements, and each costs
//! one step a*b - c*d. Most of that tree is tiny blocks, too small to fill a vector. Matrices of
//! one shape have the same tree, so each lane of a vector walks a different matrix.
//!
//! For example, the first pivot of the rows (1, 2, 3) and (4, 1, 1) leaves the complement
//! (-7, -11): the two 2 x 2 minors that use the first column. `docs/theory.md` has the proof.
//!
//! | Module | Job |
//! |---|---|
//! | `screen`, `choice` | The public type, and which lanes a field gets |
//! | `walk` | The tree, written once for all kinds of lanes |
//! | `binary`, `logarithms`, `prime`, `scalar` | The step, for one kind of field each |

mod binary;
mod choice;
#[cfg(target_arch = "x86_64")]
mod logarithms;
mod prime;
pub(crate) mod scalar;
pub(crate) mod screen;
mod walk;

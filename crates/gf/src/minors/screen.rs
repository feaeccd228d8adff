//! The [`MinorScreen`] type, which hides the lanes and the instruction set that were chosen.

use ndarray::ArrayView3;

/// Finds which of a batch of matrices have a singular square submatrix. Use one for each thread.
///
/// Every prime field below 2^64 has a vector path, and so has GF(2^m) when m is a power of 2. For
/// other elements than `u64`, [`Arithmetic::screen`](crate::Arithmetic::screen) makes one.
///
/// ```
/// use gf::{Field, Kernel, MinorScreen, ndarray::array};
///
/// let mut screen = MinorScreen::new(Kernel::active(), &Field::prime(7)?);
/// let batch = array![[[1, 2], [3, 4]], [[1, 2], [4, 1]], [[1, 0], [1, 1]]];
/// assert_eq!(screen.singular(batch.view()), [1, 2]);
/// # Ok::<(), gf::FieldError>(())
/// ```
pub struct MinorScreen<E = u64>(pub(super) Box<dyn Screen<E>>);

pub(super) trait Screen<E>: Send {
    /// `entries` holds matrices of this shape one after another, each row by row.
    fn singular(&mut self, entries: &[E], shape: (usize, usize)) -> Vec<usize>;

    fn lanes(&self) -> usize;
}

impl<E: Clone> MinorScreen<E> {
    /// How many matrices are walked at once. A batch of fewer takes as long.
    pub fn lanes(&self) -> usize {
        self.0.lanes()
    }

    /// The indices, ascending, of the matrices along the first axis that have a zero minor of any
    /// size. An r x c matrix has C(r + c, r) - 1 minors, and each takes two multiplications.
    pub fn singular(&mut self, matrices: ArrayView3<E>) -> Vec<usize> {
        if matrices.is_empty() {
            return Vec::new();
        }
        let (_, rows, columns) = matrices.dim();
        let matrices = matrices.as_standard_layout();
        let entries = matrices.as_slice().expect("a standard layout");
        self.0.singular(entries, (rows, columns))
    }
}

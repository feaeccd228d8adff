//! Which of many small matrices have a zero minor.
//!
//! Fix the first row i and first column j of a square submatrix. Its determinant is the entry
//! (i, j) times a minor of the Schur complement on the later rows and columns. So the minors of a
//! matrix are, up to nonzero factors, the entries of a tree of Schur complements, and each costs
//! one step a*b - c*d. Most of that tree is tiny blocks, too small to fill a vector. Matrices of
//! one shape have the same tree, so each lane of a vector walks a different matrix.

mod binary;
mod prime;
mod walk;

use ndarray::ArrayView3;

use crate::{
    Field, Kernel, SymbolLayout,
    kernel::{AES_MODULUS, Job, Simd},
};
use binary::Tower;
use prime::{GOLDILOCKS, NarrowPrime, WidePrime};
use walk::{Scalar, Walker};

/// Finds which of a batch of matrices have a singular square submatrix. Use one for each thread.
///
/// Every prime field has a vector path, and so has GF(2^m) when m is a power of 2.
///
/// ```
/// use gf::{Field, Kernel, MinorScreen, ndarray::array};
///
/// let mut screen = MinorScreen::new(Kernel::active(), &Field::prime(7)?);
/// let batch = array![[[1, 2], [3, 4]], [[1, 2], [4, 1]], [[1, 0], [1, 1]]];
/// assert_eq!(screen.singular(batch.view()), [1, 2]);
/// # Ok::<(), gf::FieldError>(())
/// ```
pub struct MinorScreen(Box<dyn Screen>);

trait Screen: Send {
    fn singular(&mut self, entries: &[u64], shape: (usize, usize)) -> Vec<usize>;
}

impl MinorScreen {
    /// Prepares the arithmetic of `field`.
    pub fn new(kernel: Kernel, field: &Field) -> Self {
        Self(kernel.run(ChooseLanes(field)))
    }

    /// The indices, ascending, of the matrices along the first axis that have a zero minor of any
    /// size. An r x c matrix has C(r + c, r) - 1 minors, and all are computed.
    pub fn singular(&mut self, matrices: ArrayView3<u64>) -> Vec<usize> {
        if matrices.is_empty() {
            return Vec::new();
        }
        let (_, rows, columns) = matrices.dim();
        let matrices = matrices.as_standard_layout();
        self.0.singular(
            matrices.as_slice().expect("a standard layout"),
            (rows, columns),
        )
    }
}

struct ChooseLanes<'a>(&'a Field);

impl Job for ChooseLanes<'_> {
    type Output = Box<dyn Screen>;

    fn run<S: Simd>(self, simd: S) -> Box<dyn Screen> {
        let field = self.0;
        match field.characteristic() {
            2 => match Field::with_modulus(AES_MODULUS)
                .and_then(|aes| SymbolLayout::over(field, &aes))
            {
                Ok(layout) => match layout.width() {
                    1 => Walker::boxed(simd, Tower::<S, 1>::new(simd, layout)),
                    2 => Walker::boxed(simd, Tower::<S, 2>::new(simd, layout)),
                    4 => Walker::boxed(simd, Tower::<S, 4>::new(simd, layout)),
                    _ => Walker::boxed(simd, Tower::<S, 8>::new(simd, layout)),
                },
                Err(_) => Walker::boxed(simd, Scalar(field.clone())),
            },
            GOLDILOCKS => Walker::boxed(simd, WidePrime::<S, true>::new(simd, GOLDILOCKS)),
            p if p < 1 << 31 => Walker::boxed(simd, NarrowPrime::new(simd, p)),
            p => Walker::boxed(simd, WidePrime::<S, false>::new(simd, p)),
        }
    }
}

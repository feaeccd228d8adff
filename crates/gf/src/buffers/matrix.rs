//! A matrix over a binary field, times buffers of symbols.

use ndarray::{ArrayView1, ArrayView2};

use super::{
    compile::compile,
    steps::{Step, Term},
};
use crate::{
    kernel::{
        Kernel,
        product::{Product, Until},
    },
    symbol::SymbolLayout,
};

/// A matrix prepared for multiplying buffers: output j is the sum of `matrix[[i, j]] * inputs[i]`,
/// symbol by symbol. Zero coefficients are skipped.
///
/// ```
/// use gf::{BufferMatrix, Field, Kernel, SymbolLayout, ndarray::array};
///
/// let layout = SymbolLayout::new(&Field::binary(8)?)?;
/// let sum = BufferMatrix::new(Kernel::active(), &layout, array![[1], [2]].view());
/// let mut output = [0; 2];
/// sum.apply(&[&[1, 2], &[4, 8]], &mut [&mut output]);
/// assert_eq!(output, [1 ^ 8, 2 ^ 16]);
/// # Ok::<(), gf::FieldError>(())
/// ```
#[derive(Clone, Debug)]
pub struct BufferMatrix {
    width: usize,
    product: Product,
}

impl BufferMatrix {
    /// Prepares `matrix`, inputs by outputs, whose entries lie in the layout's carrier. That takes
    /// time linear in its size, and if it is small, a comparison of the zeros of each two columns.
    pub fn new(kernel: Kernel, layout: &SymbolLayout, matrix: ArrayView2<u64>) -> Self {
        let step = |(output, column)| Step {
            target: Some(matrix.nrows() + output),
            addend: None,
            terms: terms_of(column, 0),
        };
        let steps: Vec<Step> = matrix.columns().into_iter().enumerate().map(step).collect();
        Self {
            width: layout.width(),
            product: compile(kernel, layout, matrix.dim(), &steps),
        }
    }

    /// Overwrites `outputs` with the product. An input whose row is zero is ignored, and may be
    /// empty.
    ///
    /// # Panics
    /// Unless there is a buffer for each row and each column, all of the same whole number of
    /// symbols.
    pub fn apply(&self, inputs: &[&[u8]], outputs: &mut [&mut [u8]]) {
        let columns = self.product.shape().outputs;
        assert_eq!(outputs.len(), columns, "one output for each column");
        let _ = self.apply_and_check(inputs, outputs);
    }

    /// As [`apply`](Self::apply), with buffers for only the first columns. Returns whether the
    /// products for the other columns, which are stored nowhere, are zero throughout.
    ///
    /// # Panics
    /// As [`apply`](Self::apply) does, or if there are more outputs than columns.
    #[must_use]
    pub fn apply_and_check(&self, inputs: &[&[u8]], outputs: &mut [&mut [u8]]) -> bool {
        let shape = self.product.shape();
        assert_eq!(inputs.len(), shape.inputs, "one input for each row");
        assert!(outputs.len() <= shape.outputs, "more outputs than columns");
        let len = self.product.common_length(inputs, outputs);
        assert_eq!(len % self.width, 0, "buffers that end in part of a symbol");
        self.product.apply(inputs, outputs, len, Until::End)
    }
}

/// The nonzero entries of a column, whose first row is in the slot `first`.
pub(super) fn terms_of(column: ArrayView1<u64>, first: usize) -> Vec<Term> {
    let entries = column.into_iter().zip(first..);
    entries
        .filter(|&(&factor, _)| factor != 0)
        .map(|(&factor, slot)| Term { slot, factor })
        .collect()
}

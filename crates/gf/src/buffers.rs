//! A matrix over a binary field, times buffers of symbols.
//!
//! Write the matrix as M_0 + x M_1 + x^2 M_2 + ..., with each M_t over GF(2^8). M_0 acts on each
//! byte alone. The others are factored through a common basis V, as M_t = V U_t, so that only
//! rank(V) buffers need multiplying by powers of x. Those join the inputs of one byte-wise product.
//! A certified weakly secure code and its inverses have rank(V) = 1.

use ndarray::{Array2, ArrayView2, Axis};
use zeroize::Zeroizing;

use crate::{
    Kernel, SymbolLayout,
    kernel::{
        Job, MAX_WIDTH, Simd,
        product::{Product, encode_factor},
    },
    matrix,
};

/// The bytes of each buffer that go through all stages together.
const SPAN: usize = 8 << 10;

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
    /// For each input, whether its row has a nonzero entry.
    read: Vec<bool>,
    columns: usize,
    twist: Option<Twist>,
    product: Product,
}

/// The inputs that the entries outside GF(2^8) add.
#[derive(Clone, Debug)]
struct Twist {
    kernel: Kernel,
    rank: usize,
    /// V.
    combine: Product,
    /// The encoded maps for the bytes of [`SymbolLayout::carry`].
    carry: Vec<u64>,
}

impl BufferMatrix {
    /// Prepares `matrix`, inputs by outputs, whose entries lie in the layout's carrier.
    pub fn new(kernel: Kernel, layout: &SymbolLayout, matrix: ArrayView2<u64>) -> Self {
        let (width, bytes) = (layout.width(), layout.byte_field());
        let (inputs, columns) = matrix.dim();
        let symbols = matrix.mapv(|entry| layout.symbol(entry));
        let digit = |input: usize, column: usize, power: usize| {
            (symbols[[input, column]] >> (8 * power)) as u8
        };

        let higher = Array2::from_shape_fn(((width - 1) * columns, inputs), |(row, input)| {
            u64::from(digit(input, row % columns, 1 + row / columns))
        });
        let basis = matrix::echelon(bytes, higher.view());
        let rank = basis.pivots.len();
        let extended = Array2::from_shape_fn(
            (inputs + rank * (width - 1), columns),
            |(row, column)| match row.checked_sub(inputs) {
                None => digit(row, column, 0),
                Some(added) => digit(basis.pivots[added % rank], column, 1 + added / rank),
            },
        );
        let twist = (rank > 0).then(|| Twist {
            kernel,
            rank,
            combine: Product::new(
                kernel,
                bytes,
                basis.rows.t().mapv(|entry| entry as u8).view(),
            ),
            carry: kernel.run(EncodeCarry(layout)),
        });
        Self {
            width,
            read: matrix
                .axis_iter(Axis(0))
                .map(|row| row.iter().any(|&entry| entry != 0))
                .collect(),
            columns,
            twist,
            product: Product::new(kernel, bytes, extended.view()),
        }
    }

    /// Overwrites `outputs` with the product. An input whose row is zero is ignored, and may be
    /// empty.
    ///
    /// # Panics
    /// Unless there is a buffer for each row and each column, all of the same whole number of
    /// symbols.
    pub fn apply(&self, inputs: &[&[u8]], outputs: &mut [&mut [u8]]) {
        assert_eq!(outputs.len(), self.columns, "one output for each column");
        let _ = self.apply_and_check(inputs, outputs);
    }

    /// As [`apply`](Self::apply), with buffers for only the first columns. Returns whether the
    /// products for the other columns, which are stored nowhere, are zero throughout.
    #[must_use]
    pub fn apply_and_check(&self, inputs: &[&[u8]], outputs: &mut [&mut [u8]]) -> bool {
        assert_eq!(inputs.len(), self.read.len(), "one input for each row");
        assert!(outputs.len() <= self.columns, "more outputs than columns");
        let read = inputs.iter().zip(&self.read).filter(|(_, read)| **read);
        let mut lengths = read
            .map(|(input, _)| input.len())
            .chain(outputs.iter().map(|output| output.len()));
        let len = lengths.next().unwrap_or(0);
        assert!(
            lengths.all(|other| other == len),
            "buffers of different lengths"
        );
        assert_eq!(len % self.width, 0, "buffers that end in part of a symbol");
        match &self.twist {
            None => self.product.apply(inputs, outputs, len),
            Some(twist) => self.apply_twisted(twist, inputs, outputs, len),
        }
    }

    fn apply_twisted(
        &self,
        twist: &Twist,
        inputs: &[&[u8]],
        outputs: &mut [&mut [u8]],
        len: usize,
    ) -> bool {
        let pitch = len.clamp(1, SPAN).next_multiple_of(MAX_WIDTH);
        let mut storage = Zeroizing::new(vec![0; self.width * twist.rank * pitch + MAX_WIDTH]);
        let aligned = storage.as_ptr().align_offset(MAX_WIDTH).min(MAX_WIDTH);
        let powers = &mut storage[aligned..][..self.width * twist.rank * pitch];
        let mut zero = true;
        for start in (0..len).step_by(SPAN) {
            let span = SPAN.min(len - start);
            let mut inputs: Vec<&[u8]> = inputs
                .iter()
                .map(|input| input.get(start..).unwrap_or_default())
                .collect();
            let mut combined: Vec<&mut [u8]> = powers.chunks_mut(pitch).take(twist.rank).collect();
            twist.combine.apply(&inputs, &mut combined, span);
            twist.kernel.run(Powers {
                width: self.width,
                carry: &twist.carry,
                powers,
            });
            inputs.extend(powers.chunks(pitch).skip(twist.rank));
            let mut outputs: Vec<&mut [u8]> = outputs
                .iter_mut()
                .map(|output| &mut output[start..])
                .collect();
            zero &= self.product.apply(&inputs, &mut outputs, span);
        }
        zero
    }
}

struct EncodeCarry<'a>(&'a SymbolLayout);

impl Job for EncodeCarry<'_> {
    type Output = Vec<u64>;

    fn run<S: Simd>(self, _: S) -> Vec<u64> {
        let mut maps = Vec::new();
        for &factor in &self.0.carry()[..self.0.width()] {
            encode_factor::<S>(self.0.byte_field(), factor, &mut maps);
        }
        maps
    }
}

/// Splits `powers` into `width` equal parts, and fills each with x times the one before.
struct Powers<'a> {
    width: usize,
    carry: &'a [u64],
    powers: &'a mut [u8],
}

impl Job for Powers<'_> {
    type Output = ();

    #[inline(always)]
    fn run<S: Simd>(self, simd: S) {
        let first_bytes = (0..8)
            .step_by(self.width)
            .fold(0u64, |mask, byte| mask | 0xff << (8 * byte));
        let (first_bytes, other_bytes) = (simd.splat(first_bytes), simd.splat(!first_bytes));
        let part = self.powers.len() / self.width;
        for power in 1..self.width {
            let (lower, higher) = self.powers[(power - 1) * part..].split_at_mut(part);
            for (from, to) in lower
                .chunks_exact(S::WIDTH)
                .zip(higher.chunks_exact_mut(S::WIDTH))
            {
                let symbols = simd.load(from);
                let carried = simd.and(simd.shr(symbols, 8 * (self.width as u32 - 1)), first_bytes);
                let mut product = simd.and(simd.shl(symbols, 8), other_bytes);
                for (byte, map) in self.carry.chunks_exact(S::MAP_WORDS).enumerate() {
                    product = simd.xor(product, simd.shl(simd.map(carried, map), 8 * byte as u32));
                }
                simd.store(to, product);
            }
        }
    }
}

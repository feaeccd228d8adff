//! Rows of symbols, for an elimination whose cubic part runs on the vector kernel.

use ndarray::ArrayView2;

use crate::{
    kernel::{Job, Kernel, MAX_WIDTH, Simd, factors::Factors, multiples::times_x},
    symbol::SymbolLayout,
};

/// A matrix over a layout's carrier, each row of which is a buffer.
pub(super) struct Rows {
    layout: SymbolLayout,
    factors: Factors,
    /// The bytes of a row: a whole number of vectors.
    pitch: usize,
    bytes: Vec<u8>,
}

impl Rows {
    pub(super) fn new(kernel: Kernel, layout: &SymbolLayout, matrix: ArrayView2<u64>) -> Self {
        let width = layout.width();
        let pitch = (matrix.ncols() * width).max(1).next_multiple_of(MAX_WIDTH);
        let mut bytes = vec![0; matrix.nrows() * pitch];
        for (row, entries) in bytes.chunks_mut(pitch).zip(matrix.rows()) {
            for (symbol, &entry) in row.chunks_mut(width).zip(entries) {
                layout.write(entry, symbol);
            }
        }
        Self {
            layout: layout.clone(),
            factors: Factors::new(kernel, layout.byte_field()),
            pitch,
            bytes,
        }
    }

    pub(super) fn get(&self, row: usize, column: usize) -> u64 {
        let width = self.layout.width();
        self.layout
            .read(&self.bytes[row * self.pitch + column * width..])
    }

    /// Adds to each of some rows its own multiple of what the row `pivot` held before. The entries
    /// before the column `first` may be left as they are.
    pub(super) fn add_multiples(&mut self, pivot: usize, first: usize, multiples: &[(usize, u64)]) {
        self.factors.kernel.run(AddMultiples {
            skipped: first * self.layout.width() / MAX_WIDTH * MAX_WIDTH,
            rows: self,
            pivot,
            multiples,
        });
    }
}

struct AddMultiples<'a> {
    rows: &'a mut Rows,
    pivot: usize,
    /// The leading bytes of each row that stay as they are.
    skipped: usize,
    multiples: &'a [(usize, u64)],
}

impl Job for AddMultiples<'_> {
    type Output = ();

    /// A factor is a sum of bytes times powers of x, and each power of the row is made once.
    #[inline(always)]
    fn run<S: Simd>(self, simd: S) {
        let (layout, pitch) = (&self.rows.layout, self.rows.pitch);
        let carry = self.rows.factors.encode(&layout.carry()[..layout.width()]);
        let len = pitch - self.skipped;
        let start = |row: usize| row * pitch + self.skipped;
        let mut powers = self.rows.bytes[start(self.pivot)..][..len].repeat(layout.width());
        for at in (len..powers.len()).step_by(S::WIDTH) {
            let product = times_x(simd, simd.load(&powers[at - len..]), &carry);
            simd.store(&mut powers[at..], product);
        }
        for &(row, factor) in self.multiples {
            let row = &mut self.rows.bytes[start(row)..][..len];
            let digits = layout.symbol(factor).to_le_bytes();
            for (power, digit) in powers.chunks_exact(len).zip(digits) {
                // A copy stays in registers, where the table would be read again after each store.
                let mut map = [0; 8];
                map[..S::MAP_WORDS].copy_from_slice(self.rows.factors.map(digit));
                let vectors = power.chunks_exact(S::WIDTH);
                for (sum, vector) in row.chunks_exact_mut(S::WIDTH).zip(vectors) {
                    let product = simd.map(simd.load(vector), &map);
                    simd.store(sum, simd.xor(simd.load(sum), product));
                }
            }
        }
    }
}

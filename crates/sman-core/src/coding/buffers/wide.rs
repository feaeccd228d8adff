//! Finding the errors of a block of symbols whose points do not fit a byte.
//!
//! No kernel multiplies such symbols by each other, so Berlekamp-Massey runs on one at a time. But
//! most of the work is evaluating its polynomials at every point. That is one matrix for all the
//! symbols, and runs on the kernel.

use gf::{BufferMatrix, Field, Kernel, SymbolLayout};
use ndarray::Array2;

use super::block::{BLOCK, Block, Mender, ZEROS, multiply};
use crate::coding::checks::{KeyPolynomials, ParityChecks};

#[derive(Debug)]
pub(super) struct WideSolver {
    layout: SymbolLayout,
    /// From the coefficients of a polynomial to its value at each point.
    evaluate: BufferMatrix,
}

/// A wrong symbol, and its error as a fraction.
struct Root {
    place: usize,
    offset: usize,
    numerator: u64,
    denominator: u64,
}

impl WideSolver {
    pub(super) fn new(kernel: Kernel, layout: &SymbolLayout, checks: &ParityChecks) -> Self {
        let mut powers = Array2::ones((checks.radius() + 1, checks.points.len()));
        for exponent in 1..powers.nrows() {
            for (place, &point) in checks.points.iter().enumerate() {
                let lower = powers[[exponent - 1, place]];
                powers[[exponent, place]] = layout.carrier().mul(lower, point);
            }
        }
        Self {
            layout: layout.clone(),
            evaluate: BufferMatrix::new(kernel, layout, powers.view()),
        }
    }

    /// Takes room for three blocks a place, and gives the errors to `mender`. `None` if some
    /// symbol has more errors than the radius. Other failures show only in a later check.
    pub(super) fn solve(
        &self,
        checks: &ParityChecks,
        syndromes: &[Block],
        room: &mut [Block],
        mender: &mut Mender,
    ) -> Option<()> {
        let (layout, places) = (&self.layout, checks.points.len());
        let polynomials = self.polynomials(checks, syndromes)?;
        for (coefficients, values) in polynomials.iter().zip(room.chunks_mut(places)) {
            multiply(coefficients, &self.evaluate, values);
        }

        let (locators, rest) = room.split_at(places);
        let (derivatives, evaluators) = rest.split_at(places);
        let mut roots = Vec::new();
        for (place, locator) in locators.iter().enumerate() {
            for offset in zero_symbols(locator, layout.width()) {
                let slope = layout.read(&derivatives[place][offset..]);
                roots.push(Root {
                    place,
                    offset,
                    numerator: layout.read(&evaluators[place][offset..]),
                    denominator: layout.carrier().mul(slope, checks.weights[place]),
                });
            }
        }
        for (root, error) in roots.iter().zip(quotients(layout.carrier(), &roots)?) {
            if error != 0 {
                let symbol = layout.symbol(error).to_le_bytes();
                mender.add(root.place, root.offset, &symbol[..layout.width()]);
            }
        }
        Some(())
    }

    /// For the locator, its derivative and the evaluator, a block of each coefficient.
    fn polynomials(&self, checks: &ParityChecks, syndromes: &[Block]) -> Option<[Vec<Block>; 3]> {
        let mut all = [(); 3].map(|()| vec![ZEROS; checks.radius() + 1]);
        let mut own = Vec::new();
        for offset in (0..BLOCK).step_by(self.layout.width()) {
            own.clear();
            for block in syndromes {
                own.push(self.layout.read(&block[offset..]));
            }
            let KeyPolynomials {
                locator,
                derivative,
                evaluator,
            } = checks.key_polynomials(&own)?;
            for (blocks, polynomial) in all.iter_mut().zip([locator, derivative, evaluator]) {
                for (block, &coefficient) in blocks.iter_mut().zip(polynomial.coefficients()) {
                    self.layout.write(coefficient, &mut block[offset..]);
                }
            }
        }
        Some(all)
    }
}

/// The offsets of the symbols that are zero.
fn zero_symbols(block: &Block, width: usize) -> Vec<usize> {
    let symbol_mask = u64::MAX >> (64 - 8 * width);
    let low_bits = u64::MAX / symbol_mask;
    let top_bits = low_bits << (8 * width - 1);
    let mut offsets = Vec::new();
    for (index, &bytes) in block.as_chunks::<8>().0.iter().enumerate() {
        let word = u64::from_le_bytes(bytes);
        // Taking 1 from each symbol sets a top bit that was clear only if some symbol is zero.
        if word.wrapping_sub(low_bits) & !word & top_bits != 0 {
            let is_zero = |byte: &usize| word >> (8 * byte) & symbol_mask == 0;
            let bytes = (0..8).step_by(width).filter(is_zero);
            offsets.extend(bytes.map(|byte| 8 * index + byte));
        }
    }
    offsets
}

/// Montgomery's trick: one inversion serves all the fractions. `None` if a denominator is zero.
fn quotients(field: &Field, roots: &[Root]) -> Option<Vec<u64>> {
    let (mut quotients, mut product) = (Vec::new(), 1);
    for root in roots {
        quotients.push(field.mul(root.numerator, product));
        product = field.mul(product, root.denominator);
    }
    let mut inverse = field.inv(product)?;
    for (quotient, root) in quotients.iter_mut().zip(roots).rev() {
        *quotient = field.mul(*quotient, inverse);
        inverse = field.mul(inverse, root.denominator);
    }
    Some(quotients)
}

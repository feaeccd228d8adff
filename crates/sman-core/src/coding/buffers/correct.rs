//! Locating and correcting wrong symbols in buffers, by their syndromes.

use gf::{BufferMatrix, Kernel, SymbolLayout, matrix};
use itertools::Itertools;
use ndarray::{Array2, ArrayView2};

use super::lanes::LaneCorrector;
use crate::coding::symbols::ParityChecks;

/// The wrong symbols examined to find liars that lie throughout.
const SAMPLES: usize = 4;

/// The most relays of one source whose splits into two groups are all tried.
const MAX_SPLIT_RELAYS: usize = 14;

#[derive(Debug)]
pub(super) struct Corrector {
    layout: SymbolLayout,
    checks: ParityChecks,
    to_syndromes: BufferMatrix,
    /// There if the points lie in GF(2^8), so that each byte is a codeword of its own.
    lanes: Option<LaneCorrector>,
}

impl Corrector {
    pub(super) fn new(kernel: Kernel, layout: &SymbolLayout, checks: ParityChecks) -> Self {
        let to_syndromes = BufferMatrix::new(kernel, layout, checks.matrix().view());
        let as_bytes = |elements: &[u64]| {
            elements
                .iter()
                .map(|&element| u8::try_from(layout.symbol(element)).ok())
                .collect::<Option<Vec<u8>>>()
        };
        let bytes = as_bytes(&checks.points).zip(as_bytes(&checks.weights));
        let lanes = bytes.map(|(points, weights)| {
            LaneCorrector::new(
                kernel,
                layout.byte_field(),
                &points,
                &weights,
                checks.count / 2,
            )
        });
        Self {
            layout: layout.clone(),
            checks,
            to_syndromes,
            lanes,
        }
    }

    /// They depend on the errors alone, so they hold no secret.
    pub(super) fn syndromes(&self, buffers: &[&[u8]]) -> Vec<Vec<u8>> {
        let mut syndromes = vec![vec![0; buffers[0].len()]; self.checks.count];
        self.to_syndromes.apply(
            buffers,
            &mut syndromes
                .iter_mut()
                .map(Vec::as_mut_slice)
                .collect::<Vec<_>>(),
        );
        syndromes
    }

    /// The offset and syndromes of each wrong symbol.
    fn wrong_symbols<'a>(
        &'a self,
        syndromes: &'a [Vec<u8>],
    ) -> impl Iterator<Item = (usize, Vec<u64>)> + 'a {
        let width = self.layout.width();
        let symbol = move |buffer: &Vec<u8>, at: usize| {
            buffer[at..at + width]
                .iter()
                .rev()
                .fold(0, |high, &byte| high << 8 | u64::from(byte))
        };
        let offsets = (0..syndromes.first().map_or(0, Vec::len)).step_by(width);
        let wrong =
            offsets.filter(move |&at| syndromes.iter().any(|buffer| symbol(buffer, at) != 0));
        wrong.map(move |at| {
            (
                at,
                syndromes
                    .iter()
                    .map(|buffer| self.layout.element(symbol(buffer, at)))
                    .collect(),
            )
        })
    }

    /// The places that are wrong in the first few wrong symbols. `None` if one is past correcting.
    pub(super) fn sample_liars(&self, syndromes: &[Vec<u8>]) -> Option<Vec<usize>> {
        let errors: Option<Vec<_>> = self
            .wrong_symbols(syndromes)
            .take(SAMPLES)
            .map(|(_, wrong)| self.checks.errors(&wrong))
            .collect();
        Some(
            errors?
                .into_iter()
                .flatten()
                .map(|(place, _)| place)
                .sorted()
                .dedup()
                .collect(),
        )
    }

    /// Corrects each symbol and returns the places changed. The caller must check the result.
    pub(super) fn correct(
        &self,
        syndromes: &[Vec<u8>],
        buffers: &mut [&mut [u8]],
    ) -> Option<Vec<usize>> {
        let mut changed = vec![false; buffers.len()];
        if let Some(lanes) = &self.lanes {
            lanes.correct(syndromes, buffers, &mut changed)?;
        } else {
            for (at, wrong) in self.wrong_symbols(syndromes) {
                for (place, error) in self.checks.errors(&wrong)? {
                    let symbol = &mut buffers[place][at..at + self.layout.width()];
                    symbol
                        .iter_mut()
                        .zip(self.layout.symbol(error).to_le_bytes())
                        .for_each(|(byte, error)| *byte ^= error);
                    changed[place] = true;
                }
            }
        }
        Some(changed.into_iter().positions(|changed| changed).collect())
    }

    /// The rows such that the errors are, at every symbol, a multiple of the same part of the row.
    pub(super) fn rows_that_explain(
        &self,
        syndromes: &[Vec<u8>],
        rows: ArrayView2<u64>,
    ) -> Vec<usize> {
        let (field, count) = (self.layout.carrier(), self.checks.count);
        let seen: Vec<Vec<u64>> = self
            .wrong_symbols(syndromes)
            .take(64)
            .map(|(_, wrong)| wrong)
            .collect();
        let stacked =
            Array2::from_shape_fn((seen.len(), count), |(symbol, index)| seen[symbol][index]);
        // With fewer syndromes or symbols, any errors at all would have rank 1.
        if count < 2 || seen.len() < 4 || matrix::rank(field, stacked.view()) != 1 {
            return Vec::new();
        }
        let (direction, checks) = (&seen[0], self.checks.matrix());
        let lead = direction
            .iter()
            .position(|&syndrome| syndrome != 0)
            .unwrap_or(0);
        let is_parallel = |sum: &[u64]| {
            sum[lead] != 0
                && sum
                    .iter()
                    .zip(direction)
                    .all(|(&a, &b)| field.mul(a, direction[lead]) == field.mul(b, sum[lead]))
        };
        let explains = |row: ndarray::ArrayView1<u64>| {
            let heard: Vec<usize> = row.iter().positions(|&entry| entry != 0).collect();
            let mut sum = vec![0; count];
            // Gray's code visits each subset by one change, and adding twice takes away.
            let mut toggles = (1..1usize << heard.len().min(MAX_SPLIT_RELAYS))
                .map(|step| heard[step.trailing_zeros() as usize]);
            toggles.any(|place| {
                field.add_scaled(&mut sum, row[place], &checks.row(place).to_vec());
                is_parallel(&sum)
            })
        };
        rows.outer_iter().positions(explains).collect()
    }
}

//! Locating and correcting wrong symbols in buffers, by their syndromes.

use gf::{BufferMatrix, Kernel, SymbolLayout};
use itertools::Itertools;

use super::lanes::LaneCorrector;
use crate::coding::checks::ParityChecks;

/// The wrong symbols examined to find liars that lie throughout.
const SAMPLES: usize = 4;

/// A buffer for each check. They depend on the errors alone, so they hold no secret.
pub(super) type Syndromes = [Vec<u8>];

/// The syndromes of one symbol, which are not all zero.
pub(super) struct Symptom {
    /// The symbol's first byte in the buffers.
    pub offset: usize,
    pub syndromes: Vec<u64>,
}

#[derive(Debug)]
pub(super) struct Corrector {
    pub layout: SymbolLayout,
    pub checks: ParityChecks,
    to_syndromes: BufferMatrix,
    /// There if the points lie in GF(2^8), so that each byte is a codeword of its own.
    lanes: Option<LaneCorrector>,
}

impl Corrector {
    pub(super) fn new(kernel: Kernel, layout: &SymbolLayout, checks: ParityChecks) -> Self {
        Self {
            layout: layout.clone(),
            to_syndromes: BufferMatrix::new(kernel, layout, checks.matrix().view()),
            lanes: LaneCorrector::new(kernel, layout, &checks),
            checks,
        }
    }

    pub(super) fn syndromes(&self, buffers: &[&[u8]]) -> Vec<Vec<u8>> {
        let mut syndromes = vec![vec![0; buffers[0].len()]; self.checks.count];
        let mut outputs = syndromes.iter_mut().map(Vec::as_mut_slice).collect_vec();
        self.to_syndromes.apply(buffers, &mut outputs);
        syndromes
    }

    pub(super) fn symptoms(&self, syndromes: &Syndromes) -> impl Iterator<Item = Symptom> {
        let width = self.layout.width();
        let is_wrong = move |&offset: &usize| {
            let mut bytes = syndromes.iter().flat_map(|all| &all[offset..][..width]);
            bytes.any(|&byte| byte != 0)
        };
        let symptom = move |offset| Symptom {
            offset,
            syndromes: (syndromes.iter())
                .map(|all| self.layout.read(&all[offset..]))
                .collect(),
        };
        let len = syndromes.first().map_or(0, Vec::len);
        (0..len).step_by(width).filter(is_wrong).map(symptom)
    }

    /// The places that are wrong in the first few wrong symbols. `None` if one is past correcting.
    pub(super) fn sample_liars(&self, syndromes: &Syndromes) -> Option<Vec<usize>> {
        let mut places = Vec::new();
        for symptom in self.symptoms(syndromes).take(SAMPLES) {
            let errors = self.checks.errors(&symptom.syndromes)?;
            places.extend(errors.iter().map(|wrong| wrong.place));
        }
        Some(places.into_iter().sorted().dedup().collect())
    }

    /// Corrects each symbol and returns the places changed. The caller must check the result.
    pub(super) fn correct(
        &self,
        syndromes: &Syndromes,
        buffers: &mut [&mut [u8]],
    ) -> Option<Vec<usize>> {
        let mut changed = vec![false; buffers.len()];
        match &self.lanes {
            Some(lanes) => lanes.correct(syndromes, buffers, &mut changed)?,
            None => self.correct_one_by_one(syndromes, buffers, &mut changed)?,
        }
        Some(changed.into_iter().positions(|changed| changed).collect())
    }

    fn correct_one_by_one(
        &self,
        syndromes: &Syndromes,
        buffers: &mut [&mut [u8]],
        changed: &mut [bool],
    ) -> Option<()> {
        for symptom in self.symptoms(syndromes) {
            for wrong in self.checks.errors(&symptom.syndromes)? {
                let symbol = &mut buffers[wrong.place][symptom.offset..][..self.layout.width()];
                let error = self.layout.symbol(wrong.error).to_le_bytes();
                for (byte, error) in symbol.iter_mut().zip(error) {
                    *byte ^= error;
                }
                changed[wrong.place] = true;
            }
        }
        Some(())
    }
}

//! Locating and correcting wrong symbols in buffers, by their syndromes.
//!
//! The syndromes depend on the errors alone, so nothing here holds a secret.

use std::sync::{OnceLock, atomic::AtomicBool};

use gf::{BufferMatrix, Kernel, SymbolLayout};
use itertools::Itertools;

use super::{
    block::{BLOCK, Block, Mender, ZEROS, is_zero},
    lanes::LaneSolver,
    pieces::Threads,
    wide::WideSolver,
};
use crate::coding::checks::ParityChecks;

/// The wrong symbols that are examined to find what kind of errors there are.
const SAMPLES: usize = 8;

/// What the first few wrong symbols show.
#[derive(Default)]
pub(super) struct Sample {
    /// The places that are wrong in any, ascending.
    pub places: Vec<usize>,
    /// The most that are wrong in one.
    pub most: usize,
    /// Whether the later half showed no place that the earlier did not.
    pub is_steady: bool,
}

#[derive(Debug)]
pub(super) struct Corrector {
    pub layout: SymbolLayout,
    pub checks: ParityChecks,
    to_syndromes: BufferMatrix,
    kernel: Kernel,
    /// It is prepared when first needed, since a sample is often all that is asked for.
    solver: OnceLock<Solver>,
}

/// From a block of each syndrome to the errors in that block.
#[derive(Debug)]
enum Solver {
    /// The points lie in GF(2^8), so that each byte is a codeword of its own.
    Lanes(LaneSolver),
    Wide(WideSolver),
}

impl Corrector {
    pub(super) fn new(kernel: Kernel, layout: &SymbolLayout, checks: ParityChecks) -> Self {
        Self {
            layout: layout.clone(),
            to_syndromes: BufferMatrix::new(kernel, layout, checks.matrix().view()),
            kernel,
            solver: OnceLock::new(),
            checks,
        }
    }

    fn solver(&self) -> &Solver {
        let (kernel, layout, checks) = (self.kernel, &self.layout, &self.checks);
        self.solver
            .get_or_init(|| match LaneSolver::new(kernel, layout, checks) {
                Some(lanes) => Solver::Lanes(lanes),
                None => Solver::Wide(WideSolver::new(kernel, layout, checks)),
            })
    }

    /// A buffer for each check.
    pub(super) fn syndromes(&self, buffers: &[&[u8]], threads: Threads) -> Vec<Vec<u8>> {
        let mut syndromes = vec![vec![0; buffers[0].len()]; self.checks.count];
        let mut outputs = syndromes.iter_mut().map(Vec::as_mut_slice).collect_vec();
        threads.run(buffers, &mut outputs, |buffers, outputs| {
            self.to_syndromes.apply_and_check(buffers, outputs)
        });
        syndromes
    }

    /// The syndromes of each of the first wrong symbols, at most `count`.
    pub(super) fn symptoms(&self, buffers: &[&[u8]], count: usize) -> Vec<Vec<u64>> {
        let (len, width) = (buffers[0].len(), self.layout.width());
        let mut symptoms = Vec::new();
        for start in (0..len).step_by(BLOCK) {
            let bytes = start..len.min(start + BLOCK);
            let parts = buffers.iter().map(|buffer| &buffer[bytes.clone()]);
            let syndromes = self.syndromes(&parts.collect_vec(), Threads::One);
            for at in (0..bytes.len()).step_by(width) {
                let symbols = syndromes.iter().map(|all| &all[at..at + width]);
                if symbols.clone().flatten().any(|&byte| byte != 0) {
                    symptoms.push(symbols.map(|symbol| self.layout.read(symbol)).collect());
                }
                if symptoms.len() == count {
                    return symptoms;
                }
            }
        }
        symptoms
    }

    /// `None` if one of the symbols is past correcting.
    pub(super) fn sample(&self, buffers: &[&[u8]]) -> Option<Sample> {
        let mut sample = Sample {
            is_steady: true,
            ..Sample::default()
        };
        for (number, syndromes) in self.symptoms(buffers, SAMPLES).iter().enumerate() {
            let errors = self.checks.errors(syndromes)?;
            sample.most = sample.most.max(errors.len());
            for wrong in errors {
                if let Err(at) = sample.places.binary_search(&wrong.place) {
                    sample.places.insert(at, wrong.place);
                    sample.is_steady &= number < SAMPLES / 2;
                }
            }
        }
        Some(sample)
    }

    /// Adds to each symbol the errors that its syndromes show, and returns the places changed. The
    /// caller must check the result. A second call undoes the first, even if that gave `None`.
    pub(super) fn correct(
        &self,
        syndromes: &[Vec<u8>],
        buffers: &mut [&mut [u8]],
        threads: Threads,
    ) -> Option<Vec<usize>> {
        let changed = buffers.iter().map(|_| AtomicBool::new(false)).collect_vec();
        let syndromes = syndromes.iter().map(Vec::as_slice).collect_vec();
        let is_done = threads.run(&syndromes, buffers, |syndromes, buffers| {
            self.correct_blocks(syndromes, buffers, &changed).is_some()
        });
        let places = changed.into_iter().positions(AtomicBool::into_inner);
        is_done.then(|| places.collect())
    }

    fn correct_blocks(
        &self,
        syndromes: &[&[u8]],
        buffers: &mut [&mut [u8]],
        changed: &[AtomicBool],
    ) -> Option<()> {
        let len = buffers[0].len();
        let mut blocks = vec![ZEROS; syndromes.len()];
        // For the values of three polynomials at each place.
        let mut room: Vec<Block> = vec![ZEROS; 3 * buffers.len()];
        for start in (0..len).step_by(BLOCK) {
            let bytes = start..len.min(start + BLOCK);
            for (block, syndrome) in blocks.iter_mut().zip(syndromes) {
                block[..bytes.len()].copy_from_slice(&syndrome[bytes.clone()]);
                block[bytes.len()..].fill(0);
            }
            if blocks.iter().all(is_zero) {
                continue;
            }
            let mut mender = Mender {
                buffers,
                start,
                changed,
            };
            match self.solver() {
                Solver::Lanes(solver) => solver.solve(&blocks, &mut room, &mut mender)?,
                Solver::Wide(solver) => {
                    solver.solve(&self.checks, &blocks, &mut room, &mut mender)?;
                }
            }
        }
        Some(())
    }
}

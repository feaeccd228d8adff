//! The bytes whose errors are found together: few enough that the working buffers stay in cache.

use std::sync::atomic::{AtomicBool, Ordering};

use gf::BufferMatrix;
use itertools::Itertools;

pub(super) const BLOCK: usize = 1024;

pub(super) type Block = [u8; BLOCK];

pub(super) const ZEROS: Block = [0; BLOCK];

pub(super) fn is_zero(block: &Block) -> bool {
    // Without an early exit this is compiled to vector code.
    block.iter().fold(0, |any, byte| any | byte) == 0
}

/// Overwrites `outputs` with the product of `inputs` and `matrix`.
pub(super) fn multiply(inputs: &[Block], matrix: &BufferMatrix, outputs: &mut [Block]) {
    let inputs = inputs.iter().map(Block::as_slice).collect_vec();
    let outputs = outputs.iter_mut().map(Block::as_mut_slice);
    matrix.apply(&inputs, &mut outputs.collect_vec());
}

/// Adds errors to the part of each buffer that one block covers, and notes the places changed.
pub(super) struct Mender<'a, 'b> {
    pub buffers: &'a mut [&'b mut [u8]],
    /// Where the block starts in each.
    pub start: usize,
    /// For each place. All the threads share these.
    pub changed: &'a [AtomicBool],
}

impl Mender<'_, '_> {
    /// Adds `errors` from `offset` on. The last block may run past the buffers, with zeros.
    pub(super) fn add(&mut self, place: usize, offset: usize, errors: &[u8]) {
        let bytes = &mut self.buffers[place][self.start..];
        let bytes = bytes.get_mut(offset..).unwrap_or_default();
        for (byte, error) in bytes.iter_mut().zip(errors) {
            *byte ^= error;
        }
        // A store for every error would have the threads fight over the cache line.
        if !self.changed[place].load(Ordering::Relaxed) {
            self.changed[place].store(true, Ordering::Relaxed);
        }
    }
}

//! Working memory for a product. It holds parts of the data, so it is wiped.

use super::MAX_WIDTH;

/// Zeros that start where a vector may, and are zeros again when they are dropped.
pub(super) struct Scratch(Vec<u8>);

impl Scratch {
    pub(super) fn new(len: usize) -> Self {
        Self(vec![0; len + MAX_WIDTH])
    }

    pub(super) fn bytes(&mut self) -> &mut [u8] {
        let len = self.0.len() - MAX_WIDTH;
        let start = self.0.as_ptr().addr().wrapping_neg() % MAX_WIDTH;
        &mut self.0[start..][..len]
    }
}

impl Drop for Scratch {
    fn drop(&mut self) {
        // This is many times faster than volatile writes.
        self.0.fill(0);
        zeroize::optimization_barrier(self.0.as_slice());
    }
}

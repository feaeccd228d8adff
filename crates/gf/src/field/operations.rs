//! The operations that each kind of word-sized field has its own way to do.

/// What differs between kinds of field. The defaults are those of characteristic 2.
pub(super) trait Operations {
    fn mul(&self, a: u64, b: u64) -> u64;

    fn add(&self, a: u64, b: u64) -> u64 {
        a ^ b
    }

    fn sub(&self, a: u64, b: u64) -> u64 {
        a ^ b
    }

    #[inline(always)]
    fn cross(&self, a: u64, b: u64, c: u64, d: u64) -> u64 {
        self.sub(self.mul(a, b), self.mul(c, d))
    }
}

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

    /// a b - c d.
    #[inline(always)]
    fn cross(&self, a: u64, b: u64, c: u64, d: u64) -> u64 {
        self.sub(self.mul(a, b), self.mul(c, d))
    }

    #[inline(always)]
    fn sum_of_products(&self, pairs: impl IntoIterator<Item = (u64, u64)>) -> u64 {
        let products = pairs.into_iter().map(|(a, b)| self.mul(a, b));
        products.fold(0, |sum, product| self.add(sum, product))
    }
}

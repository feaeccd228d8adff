//! Arithmetic modulo an odd prime below 2^64.
//!
//! Elements stay least residues, as the public API shows them, so a product costs a division. The
//! hot loop, the search for minors, has a Montgomery arithmetic of its own.

use super::operations::Operations;

pub(super) struct Prime(pub u64);

impl Operations for Prime {
    #[inline]
    fn mul(&self, a: u64, b: u64) -> u64 {
        if self.0 >> 32 == 0 {
            a * b % self.0
        } else {
            (u128::from(a) * u128::from(b) % u128::from(self.0)) as u64
        }
    }

    #[inline]
    fn add(&self, a: u64, b: u64) -> u64 {
        self.sub(a, self.0 - b)
    }

    #[inline]
    fn sub(&self, a: u64, b: u64) -> u64 {
        let (difference, borrowed) = a.overflowing_sub(b);
        if borrowed {
            difference.wrapping_add(self.0)
        } else {
            difference
        }
    }

    #[inline]
    fn cross(&self, a: u64, b: u64, c: u64, d: u64) -> u64 {
        if self.0 >> 31 == 0 {
            (a * b + (self.0 - c) * d) % self.0
        } else {
            self.sub(self.mul(a, b), self.mul(c, d))
        }
    }
}

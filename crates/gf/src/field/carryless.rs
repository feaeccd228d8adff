//! Polynomials over GF(2) modulo any polynomial of degree 1 to 64.
//!
//! It serves the fields too large for tables, and tests a modulus before it is known to give one.

use super::operations::Operations;
use crate::kernel::Barrett;

pub(super) struct Carryless {
    modulus: u128,
    degree: u32,
    /// Present where the CPU multiplies without carries.
    hardware: Option<Barrett>,
}

impl Carryless {
    pub(super) fn new(modulus: u128) -> Self {
        Self {
            modulus,
            degree: modulus.ilog2(),
            hardware: Barrett::new(modulus),
        }
    }

    /// A factor of degree d would also divide x^(2^d) - x. The test is from Ben-Or, "Probabilistic
    /// algorithms in finite fields" (1981).
    pub(super) fn is_field(&self) -> bool {
        let mut power = 2;
        for _ in 0..self.degree / 2 {
            power = self.mul(power, power);
            if gcd(self.modulus, u128::from(power ^ 2)) != 1 {
                return false;
            }
        }
        true
    }

    /// Horner's rule on the bits of `b`, with masks in place of branches.
    fn shift_and_add(&self, a: u64, b: u64) -> u64 {
        let mut product: u64 = 0;
        for bit in (0..self.degree).rev() {
            let overflows = (product >> (self.degree - 1) & 1).wrapping_neg();
            let is_set = (b >> bit & 1).wrapping_neg();
            product = (product << 1) ^ (self.modulus as u64 & overflows) ^ (a & is_set);
        }
        product
    }
}

impl Operations for Carryless {
    #[inline]
    fn mul(&self, a: u64, b: u64) -> u64 {
        self.sum_of_products([(a, b)])
    }

    #[inline]
    fn cross(&self, a: u64, b: u64, c: u64, d: u64) -> u64 {
        self.sum_of_products([(a, b), (c, d)])
    }

    #[inline]
    fn sum_of_products(&self, pairs: impl IntoIterator<Item = (u64, u64)>) -> u64 {
        if let Some(barrett) = &self.hardware {
            return barrett.sum_of_products(pairs);
        }
        let products = pairs.into_iter().map(|(a, b)| self.shift_and_add(a, b));
        products.fold(0, |sum, product| sum ^ product)
    }
}

fn gcd(mut a: u128, mut b: u128) -> u128 {
    while b != 0 {
        while a != 0 && a.ilog2() >= b.ilog2() {
            a ^= b << (a.ilog2() - b.ilog2());
        }
        (a, b) = (b, a);
    }
    a
}

#[cfg(test)]
mod tests {
    use rand::{Rng, SeedableRng};

    use super::*;

    #[test]
    fn software_and_hardware_products_agree() {
        let mut rng = rand_chacha::ChaCha8Rng::seed_from_u64(1);
        for degree in 1..=64 {
            let ring = Carryless::new(super::super::conway::polynomial(degree).unwrap());
            for _ in 0..200 {
                let [a, b, c, d] = [(); 4].map(|()| rng.next_u64() >> (64 - degree));
                assert_eq!(ring.mul(a, b), ring.shift_and_add(a, b), "degree {degree}");
                let sum = ring.shift_and_add(a, b) ^ ring.shift_and_add(c, d);
                assert_eq!(ring.cross(a, b, c, d), sum, "degree {degree}");
            }
        }
    }
}

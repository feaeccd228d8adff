//! Polynomials over GF(p) modulo a monic one: slow, but enough to vet a modulus and fill tables.
//!
//! It is a ring and not always a field, since it is also how a modulus is found to be reducible.
//! With at most 2^16 elements, trial division does for every test.

use crate::{field::Field, polynomial::Polynomial};

/// GF(p)\[x\] modulo a monic polynomial of degree m, with p^m at most 2^16.
pub(super) struct Quotient {
    base: Field,
    modulus: Polynomial,
    degree: u32,
}

impl Quotient {
    /// The base-p digits of `modulus` are its coefficients.
    pub(super) fn new(base: &Field, modulus: u64) -> Self {
        Self {
            base: base.clone(),
            modulus: from_digits(base, modulus),
            degree: modulus.ilog(base.characteristic()),
        }
    }

    /// The number of nonzero elements.
    pub(super) fn units(&self) -> u64 {
        self.base.characteristic().pow(self.degree) - 1
    }

    /// The element whose coefficients are the base-p digits of `number`.
    pub(super) fn element(&self, number: u64) -> Polynomial {
        self.reduce(&from_digits(&self.base, number))
    }

    /// The inverse of [`Self::element`].
    pub(super) fn number(&self, element: &Polynomial) -> u64 {
        let digits = element.coefficients().iter().rev();
        digits.fold(0, |number, digit| {
            number * self.base.characteristic() + digit
        })
    }

    pub(super) fn x(&self) -> Polynomial {
        self.element(self.base.characteristic())
    }

    pub(super) fn mul(&self, a: &Polynomial, b: &Polynomial) -> Polynomial {
        self.reduce(&a.mul(&self.base, b))
    }

    pub(super) fn pow(&self, base: &Polynomial, exponent: u64) -> Polynomial {
        let mut power = self.element(1);
        for bit in (0..u64::BITS - exponent.leading_zeros()).rev() {
            power = self.mul(&power, &power);
            if exponent >> bit & 1 == 1 {
                power = self.mul(&power, base);
            }
        }
        power
    }

    /// Whether `point` is a root of the polynomial with the base-p digits of `polynomial`.
    pub(super) fn is_root(&self, point: &Polynomial, polynomial: u64) -> bool {
        let polynomial = from_digits(&self.base, polynomial);
        let mut value = Polynomial::default();
        for &coefficient in polynomial.coefficients().iter().rev() {
            value = self.mul(&value, point);
            value = value.add(&self.base, &self.element(coefficient));
        }
        value.degree().is_none()
    }

    /// Whether the modulus is irreducible. It has at most 2^8 monic divisors of each degree to try.
    pub(super) fn is_field(&self) -> bool {
        let p = self.base.characteristic();
        // The monic polynomials of a degree d are the numbers from p^d up to twice that.
        let monic = |degree| p.pow(degree)..2 * p.pow(degree);
        let mut divisors = (1..=self.degree / 2).flat_map(monic);
        divisors.all(|divisor| {
            let remainder = Self::new(&self.base, divisor).reduce(&self.modulus);
            remainder.degree().is_some()
        })
    }

    /// Whether the powers of `element` are all the nonzero elements, which also shows that this is
    /// a field. Its order must divide their number, and no quotient of that by a prime.
    pub(super) fn is_generator(&self, element: &Polynomial) -> bool {
        let units = self.units();
        let gives_one = |exponent| self.pow(element, exponent).coefficients() == [1];
        let primes = prime_factors(units);
        gives_one(units) && primes.iter().all(|prime| !gives_one(units / prime))
    }

    fn reduce(&self, polynomial: &Polynomial) -> Polynomial {
        let division = polynomial.div_rem(&self.base, &self.modulus);
        division.expect("a monic modulus").1
    }
}

fn from_digits(base: &Field, mut number: u64) -> Polynomial {
    let mut digits = Vec::new();
    while number > 0 {
        digits.push(number % base.characteristic());
        number /= base.characteristic();
    }
    Polynomial::new(digits)
}

/// The distinct primes that divide a small number, ascending.
pub(super) fn prime_factors(mut number: u64) -> Vec<u64> {
    let mut primes = Vec::new();
    let mut candidate = 2;
    while number > 1 {
        if number.is_multiple_of(candidate) {
            primes.push(candidate);
        }
        while number.is_multiple_of(candidate) {
            number /= candidate;
        }
        candidate += 1;
    }
    primes
}

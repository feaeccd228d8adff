//! Conway polynomials of small fields, from their definition.
//!
//! Write a monic polynomial of degree m as x^m - a_1 x^(m-1) + a_2 x^(m-2) - ..., and order such
//! polynomials by (a_1, ..., a_m). The Conway polynomial is the first whose root x generates the
//! field, and for each proper divisor d of m has as x^((p^m - 1) / (p^d - 1)) a root of the Conway
//! polynomial of degree d. That is Parker's definition, which GAP, Sage, Magma and galois share.
//!
//! So GF(9) gets x^2 + 2x + 2, and a matrix that is copied from any of those tools means the same
//! here. The fields have at most 2^16 elements, so a search is quick and no table is needed.

use super::quotient::Quotient;
use crate::field::Field;

/// The Conway polynomial of this degree over the prime field `base`, as base-p digits. For a degree
/// m above 1 it tries at most p^(m-1) polynomials, with O(log p^m) products for each subfield.
pub(super) fn polynomial(base: &Field, degree: u32) -> u64 {
    let p = base.characteristic();
    let order = p.pow(degree);
    let subfields: Vec<(u32, u64)> = (1..degree)
        .filter(|&divisor| degree.is_multiple_of(divisor))
        .map(|divisor| (divisor, polynomial(base, divisor)))
        .collect();
    let fits = |&candidate: &u64| {
        let ring = Quotient::new(base, candidate);
        let x = ring.x();
        let agrees = |&(divisor, conway): &(u32, u64)| {
            let norm = ring.pow(&x, (order - 1) / (p.pow(divisor) - 1));
            ring.is_root(&norm, conway)
        };
        // The largest subfield turns the most candidates away, so it goes first.
        subfields.iter().rev().all(agrees) && ring.is_generator(&x)
    };
    // a_m is the norm of x, so it must be the root of the polynomial of degree 1, which is x - a.
    let (first, step) = match subfields.first() {
        Some(&(_, linear)) => (base.neg(linear % p), p as usize),
        None => (0, 1),
    };
    (first..order)
        .step_by(step)
        .map(|place| candidate(base, degree, place))
        .find(fits)
        .expect("Conway polynomials exist for all degrees")
}

/// The polynomial whose (a_1, ..., a_m) are the base-p digits of `place`, the highest first.
fn candidate(base: &Field, degree: u32, place: u64) -> u64 {
    let p = base.characteristic();
    let mut digits = p.pow(degree);
    for power in 0..degree {
        let a = place / p.pow(power) % p;
        let is_negated = (degree - power) % 2 == 1;
        let coefficient = if is_negated { base.neg(a) } else { a };
        digits += coefficient * p.pow(power);
    }
    digits
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_definition_gives_the_binary_table() {
        let base = Field::prime(2).unwrap();
        for degree in 2..=16 {
            let tabled = Field::binary(degree).unwrap().modulus();
            assert_eq!(Some(polynomial(&base, degree).into()), tabled, "{degree}");
        }
    }
}

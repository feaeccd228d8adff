//! The [`Field`] type, which picks one of three arithmetics when it is built.
//!
//! The choice is an enum and not a type parameter, because users name their field at run time.
//! The operations on rows look at it once, so their loops cost what they would with a fixed field.

use std::sync::Arc;

use super::{
    carryless::Carryless, conway, error::FieldError, logarithms::Logarithms,
    operations::Operations, prime::Prime,
};
use crate::memo::Memo;

/// A finite field: GF(2^m) for 1 <= m <= 64, or GF(p) for a prime p < 2^64. Cheap to clone.
///
/// An element of GF(2^m) is the integer whose bit i is the coefficient of x^i, and an element of
/// GF(p) is its least residue. Arithmetic expects values for which [`Field::contains`] holds: on
/// others it may panic or give a meaningless result.
///
/// ```
/// use gf::Field;
///
/// // x^7 times x is x^8, which the modulus reduces.
/// assert_eq!(Field::binary(8)?.mul(0x80, 2), 0x1d);
/// assert_eq!(Field::with_modulus(0x11b)?.mul(0x80, 2), 0x1b);
/// let prime: Field = "2^31-1".parse()?;
/// assert_eq!(prime.div(1, 2), Some(1 << 30));
/// # Ok::<(), gf::FieldError>(())
/// ```
#[derive(Clone)]
pub struct Field {
    characteristic: u64,
    degree: u32,
    /// 0 for a prime field.
    modulus: u128,
    arithmetic: Arc<Kind>,
}

enum Kind {
    Logarithms(Logarithms),
    Carryless(Carryless),
    Prime(Prime),
}

/// Compiles `$body` once for each arithmetic, so that loops inside it do not dispatch.
macro_rules! dispatch {
    ($field:expr, $arithmetic:ident => $body:expr) => {
        match &*$field.arithmetic {
            Kind::Logarithms($arithmetic) => $body,
            Kind::Carryless($arithmetic) => $body,
            Kind::Prime($arithmetic) => $body,
        }
    };
}

impl Field {
    /// GF(2^degree) under its Conway polynomial, the default of Sage, GAP and galois.
    ///
    /// # Errors
    ///
    /// If the degree is not from 1 to 64.
    pub fn binary(degree: u32) -> Result<Self, FieldError> {
        Self::with_modulus(conway::polynomial(degree).ok_or(FieldError::Degree { degree })?)
    }

    /// The binary field whose modulus, primitive or not, has bit i as its coefficient of x^i.
    ///
    /// # Errors
    ///
    /// If the modulus is reducible, or its degree is not from 1 to 64.
    pub fn with_modulus(modulus: u128) -> Result<Self, FieldError> {
        static FIELDS: Memo<u128, Result<Field, FieldError>> = Memo::new();
        FIELDS.get(modulus, || Self::build_binary(modulus))
    }

    fn build_binary(modulus: u128) -> Result<Self, FieldError> {
        let degree = modulus.checked_ilog2().unwrap_or(0);
        if !(1..=64).contains(&degree) {
            return Err(FieldError::Degree { degree });
        }
        let ring = Carryless::new(modulus);
        if !ring.is_field() {
            return Err(FieldError::Reducible { modulus });
        }
        let arithmetic = if degree <= Logarithms::MAX_DEGREE {
            Kind::Logarithms(Logarithms::new(modulus, &ring))
        } else {
            Kind::Carryless(ring)
        };
        Ok(Self {
            characteristic: 2,
            degree,
            modulus: if degree > 1 { modulus } else { 0 },
            arithmetic: Arc::new(arithmetic),
        })
    }

    /// GF(p), for a prime p.
    ///
    /// # Errors
    ///
    /// If `p` is not a prime.
    pub fn prime(p: u64) -> Result<Self, FieldError> {
        if p == 2 {
            return Self::binary(1);
        }
        if !primal_check::miller_rabin(p) {
            return Err(FieldError::Order { order: p.into() });
        }
        Ok(Self {
            characteristic: p,
            degree: 1,
            modulus: 0,
            arithmetic: Arc::new(Kind::Prime(Prime(p))),
        })
    }

    /// 2 for a binary field, and p for GF(p).
    pub fn characteristic(&self) -> u64 {
        self.characteristic
    }

    /// m for GF(2^m), and 1 for a prime field.
    pub fn degree(&self) -> u32 {
        self.degree
    }

    /// The defining polynomial. Prime fields, GF(2) among them, have none.
    pub fn modulus(&self) -> Option<u128> {
        (self.degree > 1).then_some(self.modulus)
    }

    /// The number of elements.
    pub fn order(&self) -> u128 {
        // Only binary fields have a degree above 1, and a shift is quicker than a power.
        u128::from(self.characteristic) << (self.degree - 1)
    }

    /// Whether `value` stands for an element.
    pub fn contains(&self, value: u64) -> bool {
        u128::from(value) < self.order()
    }

    /// a + b.
    #[inline]
    pub fn add(&self, a: u64, b: u64) -> u64 {
        dispatch!(self, arithmetic => arithmetic.add(a, b))
    }

    /// a - b.
    #[inline]
    pub fn sub(&self, a: u64, b: u64) -> u64 {
        dispatch!(self, arithmetic => arithmetic.sub(a, b))
    }

    /// -a.
    #[inline]
    pub fn neg(&self, a: u64) -> u64 {
        self.sub(0, a)
    }

    /// a * b.
    #[inline]
    pub fn mul(&self, a: u64, b: u64) -> u64 {
        dispatch!(self, arithmetic => arithmetic.mul(a, b))
    }

    /// 1 / a, or `None` for zero.
    pub fn inv(&self, a: u64) -> Option<u64> {
        (a != 0).then(|| match &*self.arithmetic {
            Kind::Logarithms(tables) => tables.inv(a),
            _ => self.pow(a, self.order() - 2),
        })
    }

    /// a / b, or `None` if b is zero.
    pub fn div(&self, a: u64, b: u64) -> Option<u64> {
        Some(self.mul(a, self.inv(b)?))
    }

    /// base^exponent, with 0^0 = 1.
    pub fn pow(&self, base: u64, exponent: u128) -> u64 {
        let mut power = 1;
        for bit in (0..u128::BITS - exponent.leading_zeros()).rev() {
            power = self.mul(power, power);
            if exponent >> bit & 1 == 1 {
                power = self.mul(power, base);
            }
        }
        power
    }

    /// `row[i] *= factor`.
    pub fn scale(&self, row: &mut [u64], factor: u64) {
        dispatch!(self, arithmetic => for entry in row {
            *entry = arithmetic.mul(*entry, factor);
        });
    }

    /// `row[i] += factor * other[i]`.
    ///
    /// # Panics
    ///
    /// If the lengths differ.
    pub fn add_scaled(&self, row: &mut [u64], factor: u64, other: &[u64]) {
        assert_eq!(row.len(), other.len(), "rows of different lengths");
        if factor == 0 {
            return;
        }
        dispatch!(self, arithmetic => for (entry, &term) in row.iter_mut().zip(other) {
            *entry = arithmetic.add(*entry, arithmetic.mul(factor, term));
        });
    }

    /// Appends `a * first[i] - b * second[i]` to `out`: an elimination step without a division.
    ///
    /// # Panics
    ///
    /// If the lengths differ.
    #[inline]
    pub fn extend_with_difference(
        &self,
        out: &mut Vec<u64>,
        (a, first): (u64, &[u64]),
        (b, second): (u64, &[u64]),
    ) {
        assert_eq!(first.len(), second.len(), "rows of different lengths");
        dispatch!(self, arithmetic => out.extend(
            first.iter().zip(second).map(|(&x, &y)| arithmetic.cross(a, x, b, y))
        ));
    }

    /// The sum of `a[i] * b[i]`.
    ///
    /// # Panics
    ///
    /// If the lengths differ.
    pub fn dot(&self, a: &[u64], b: &[u64]) -> u64 {
        assert_eq!(a.len(), b.len(), "rows of different lengths");
        let pairs = a.iter().copied().zip(b.iter().copied());
        dispatch!(self, arithmetic => arithmetic.sum_of_products(pairs))
    }

    /// The tables of a binary field that is small enough to have them.
    pub(crate) fn logarithms(&self) -> Option<&Logarithms> {
        match &*self.arithmetic {
            Kind::Logarithms(tables) => Some(tables),
            _ => None,
        }
    }

    /// `values[i] = values[i] * points[i] + coefficient`: a step of Horner's rule at many points.
    pub(crate) fn horner_step(&self, values: &mut [u64], points: &[u64], coefficient: u64) {
        dispatch!(self, arithmetic => for (value, &point) in values.iter_mut().zip(points) {
            *value = arithmetic.add(arithmetic.mul(*value, point), coefficient);
        });
    }
}

impl PartialEq for Field {
    fn eq(&self, other: &Self) -> bool {
        (self.characteristic, self.modulus) == (other.characteristic, other.modulus)
    }
}

impl Eq for Field {}

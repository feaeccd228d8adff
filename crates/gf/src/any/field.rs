//! The [`AnyField`] type: which arithmetic serves which field, and the way to it.
//!
//! Generic code is compiled once for each arithmetic, so there are few. Primes above a word come
//! in two sizes: 256 bits, which the proof systems use, and 768 for all the others.

use std::sync::Arc;

use crypto_bigint::{U256, U768};
use crypto_primes::Flavor;

use super::{
    conway,
    extension::{Extension, MAX_ORDER},
    quotient::{Quotient, prime_factors},
    wide::WidePrime,
};
use crate::{
    arithmetic::Arithmetic,
    field::{Field, FieldError},
    memo::Memo,
    natural::Natural,
};

/// Any [`Field`], GF(p) for a prime below 2^768, or GF(p^m) with at most 2^16 elements. Cheap to
/// clone.
///
/// An element of GF(p) is its least residue, and one of GF(p^m) is the integer whose base-p digit
/// i is the coefficient of x^i. The arithmetic on such integers converts them at each step: for a
/// loop, use [`AnyField::run`].
///
/// ```
/// use gf::AnyField;
///
/// let nine: AnyField = "GF(3^2)".parse()?;
/// assert_eq!(nine.to_string(), "GF(3^2), modulus x^2 + 2x + 2");
/// assert_eq!(nine.mul(&3.into(), &3.into()), 4.into()); // x * x = x + 1
/// assert_eq!("bn254".parse::<AnyField>()?.order().bits(), 254);
/// # Ok::<(), gf::FieldError>(())
/// ```
#[derive(Clone)]
pub struct AnyField {
    characteristic: Natural,
    degree: u32,
    modulus: Option<u128>,
    order: Natural,
    kind: Arc<Kind>,
}

/// The arithmetic behind a field. The widest is boxed, to keep the others small.
enum Kind {
    Word(Field),
    Extension(Extension),
    Prime256(WidePrime<{ U256::LIMBS }>),
    Prime768(Box<WidePrime<{ U768::LIMBS }>>),
}

/// Work to be done in whichever arithmetic an [`AnyField`] has: a closure, if those were generic.
///
/// The kind of field is then looked at once for the whole job, and not at each operation.
///
/// ```
/// use gf::{AnyField, Arithmetic, FieldJob, Natural};
///
/// /// 2 to the power of a number, by doubling.
/// struct PowerOfTwo(u32);
///
/// impl FieldJob for PowerOfTwo {
///     type Output = Natural;
///
///     fn run<F: Arithmetic>(self, field: &F) -> Natural {
///         let mut power = field.one();
///         for _ in 0..self.0 {
///             power = field.add(power, power);
///         }
///         field.number(power)
///     }
/// }
///
/// assert_eq!("7".parse::<AnyField>()?.run(PowerOfTwo(4)), 2.into());
/// assert_eq!("2^255 - 19".parse::<AnyField>()?.run(PowerOfTwo(255)), 19.into());
/// # Ok::<(), gf::FieldError>(())
/// ```
pub trait FieldJob {
    /// The result, which cannot depend on the type of the elements.
    type Output;

    /// Does the work.
    fn run<F: Arithmetic>(self, field: &F) -> Self::Output;
}

/// Compiles `$body` once for each arithmetic.
macro_rules! dispatch {
    ($any:expr, $field:ident => $body:expr) => {
        match &*$any.kind {
            Kind::Word($field) => $body,
            Kind::Extension($field) => $body,
            Kind::Prime256($field) => $body,
            Kind::Prime768(boxed) => {
                let $field = &**boxed;
                $body
            }
        }
    };
}

impl AnyField {
    /// The field with `order` elements. GF(p^m) gets its Conway polynomial.
    ///
    /// Above 2^64 a prime is one that passes the Baillie-PSW test, which no known composite does.
    ///
    /// ```
    /// use gf::AnyField;
    ///
    /// let field = AnyField::of_order(&125.into())?;
    /// assert_eq!((field.characteristic(), field.degree()), (5.into(), 3));
    /// assert!(AnyField::of_order(&100.into()).is_err());
    /// # Ok::<(), gf::FieldError>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If `order` is not a prime, a power of 2 up to 2^64, or another prime power up to 2^16.
    pub fn of_order(order: &Natural) -> Result<Self, FieldError> {
        if let Some(word) = order.to_u128().and_then(|q| Field::of_order(q).ok()) {
            return Ok(word.into());
        }
        let field = match order.to_u64() {
            Some(small) => Self::conway_extension(small),
            None => Self::wide_prime(order),
        };
        field.ok_or_else(|| FieldError::AnyOrder {
            order: order.clone(),
        })
    }

    /// GF(p^m) under the modulus whose base-p digit i is its coefficient of x^i. It must be monic
    /// and irreducible, and need not be primitive.
    ///
    /// ```
    /// use gf::AnyField;
    ///
    /// // 10 is 101 in base 3, and so is x^2 + 1. The element x is written 3.
    /// let field = AnyField::with_modulus(3, 10)?;
    /// assert_eq!(field.mul(&3.into(), &3.into()), field.neg(&1.into()));
    /// // Over GF(5) that polynomial has the root 2.
    /// assert!(AnyField::with_modulus(5, 26).is_err());
    /// # Ok::<(), gf::FieldError>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If `characteristic` is no prime, the modulus is not as described, or the field too large.
    pub fn with_modulus(characteristic: u64, modulus: u128) -> Result<Self, FieldError> {
        static FIELDS: Memo<(u64, u128), Result<AnyField, FieldError>> = Memo::new();
        if characteristic == 2 {
            return Field::with_modulus(modulus).map(Self::from);
        }
        let base = Field::prime(characteristic)?;
        FIELDS.get((characteristic, modulus), || Self::extension(base, modulus))
    }

    /// `None` unless `order` is a power of a prime, and small enough for tables.
    fn conway_extension(order: u64) -> Option<Self> {
        if order > MAX_ORDER {
            return None;
        }
        let [p] = prime_factors(order)[..] else {
            return None;
        };
        let modulus = conway::polynomial(&Field::prime(p).ok()?, order.ilog(p));
        Self::with_modulus(p, modulus.into()).ok()
    }

    /// GF(p^m) for an odd p, once the modulus has been vetted.
    fn extension(base: Field, modulus: u128) -> Result<Self, FieldError> {
        let p = base.characteristic();
        let unfit = FieldError::OddModulus {
            characteristic: p,
            modulus,
        };
        let degree = modulus.checked_ilog(p.into()).unwrap_or(0);
        let order = u128::from(p).pow(degree);
        if degree == 0 || modulus / order != 1 {
            return Err(unfit);
        }
        if degree == 1 {
            return Ok(base.into());
        }
        if order > MAX_ORDER.into() {
            return Err(FieldError::AnyOrder {
                order: Natural::from_u128(order),
            });
        }
        let ring = Quotient::new(&base, modulus as u64);
        if !ring.is_field() {
            return Err(unfit);
        }
        Ok(Self {
            characteristic: p.into(),
            degree,
            modulus: Some(modulus),
            order: Natural::from_u128(order),
            kind: Arc::new(Kind::Extension(Extension::new(&ring, p))),
        })
    }

    /// `None` unless `order` is prime.
    fn wide_prime(order: &Natural) -> Option<Self> {
        if !crypto_primes::is_prime(Flavor::Any, &order.to_wide()) {
            return None;
        }
        let kind = match WidePrime::new(order) {
            Some(narrow) => Kind::Prime256(narrow),
            None => Kind::Prime768(Box::new(WidePrime::new(order)?)),
        };
        Some(Self {
            characteristic: order.clone(),
            degree: 1,
            modulus: None,
            order: order.clone(),
            kind: Arc::new(kind),
        })
    }

    /// Runs `job` on this field's own arithmetic.
    pub fn run<J: FieldJob>(&self, job: J) -> J::Output {
        dispatch!(self, field => job.run(field))
    }

    /// The same field as a [`Field`], if it is binary or a prime below 2^64.
    pub fn word(&self) -> Option<&Field> {
        match &*self.kind {
            Kind::Word(field) => Some(field),
            _ => None,
        }
    }

    /// Whether it is a prime field above 2^64, the only kind whose elements may not fit a word.
    pub fn is_wide(&self) -> bool {
        self.characteristic.to_u64().is_none()
    }

    /// p.
    pub fn characteristic(&self) -> Natural {
        self.characteristic.clone()
    }

    /// m for GF(p^m), and 1 for a prime field.
    pub fn degree(&self) -> u32 {
        self.degree
    }

    /// The defining polynomial, as base-p digits. Prime fields have none.
    pub fn modulus(&self) -> Option<u128> {
        self.modulus
    }

    /// The number of elements.
    pub fn order(&self) -> Natural {
        self.order.clone()
    }

    /// Whether `number` stands for an element.
    #[inline]
    pub fn contains(&self, number: &Natural) -> bool {
        *number < self.order
    }

    /// a + b.
    ///
    /// # Panics
    ///
    /// If the field does not [contain](Self::contains) an operand.
    pub fn add(&self, a: &Natural, b: &Natural) -> Natural {
        dispatch!(self, f => f.number(f.add(operand(f, a), operand(f, b))))
    }

    /// a - b.
    ///
    /// # Panics
    ///
    /// As for [`add`](Self::add).
    pub fn sub(&self, a: &Natural, b: &Natural) -> Natural {
        dispatch!(self, f => f.number(f.sub(operand(f, a), operand(f, b))))
    }

    /// -a.
    ///
    /// # Panics
    ///
    /// As for [`add`](Self::add).
    pub fn neg(&self, a: &Natural) -> Natural {
        self.sub(&Natural::ZERO, a)
    }

    /// a * b.
    ///
    /// # Panics
    ///
    /// As for [`add`](Self::add).
    pub fn mul(&self, a: &Natural, b: &Natural) -> Natural {
        dispatch!(self, f => f.number(f.mul(operand(f, a), operand(f, b))))
    }

    /// 1 / a, or `None` for zero.
    ///
    /// # Panics
    ///
    /// As for [`add`](Self::add).
    pub fn inv(&self, a: &Natural) -> Option<Natural> {
        dispatch!(self, f => Some(f.number(f.inv(operand(f, a))?)))
    }

    /// base^exponent, with 0^0 = 1, by O(log exponent) squarings.
    ///
    /// ```
    /// let field: gf::AnyField = "2^127 - 1".parse()?;
    /// let units = field.order().to_u128().unwrap() - 1;
    /// assert_eq!(field.pow(&3.into(), units), 1.into()); // Fermat's little theorem
    /// # Ok::<(), gf::FieldError>(())
    /// ```
    ///
    /// # Panics
    ///
    /// If the exponent is not 0, and the field does not [contain](Self::contains) the base.
    pub fn pow(&self, base: &Natural, exponent: u128) -> Natural {
        let mut power = Natural::from(1);
        for bit in (0..u128::BITS - exponent.leading_zeros()).rev() {
            power = self.mul(&power, &power);
            if exponent >> bit & 1 == 1 {
                power = self.mul(&power, base);
            }
        }
        power
    }
}

fn operand<F: Arithmetic>(field: &F, number: &Natural) -> F::Element {
    field.element(number).expect("an element of the field")
}

impl From<Field> for AnyField {
    fn from(field: Field) -> Self {
        Self {
            characteristic: field.characteristic().into(),
            degree: field.degree(),
            modulus: field.modulus(),
            order: field.size(),
            kind: Arc::new(Kind::Word(field)),
        }
    }
}

/// Fields of one order but different moduli differ, since an integer means another element in each.
impl PartialEq for AnyField {
    fn eq(&self, other: &Self) -> bool {
        self.characteristic == other.characteristic && self.modulus == other.modulus
    }
}

impl Eq for AnyField {}

//! What the file, its entries and the caller each say of the field, and whether they agree.
//!
//! No party overrides another. The same entries are another matrix under another modulus, so a
//! contradiction is always an error.

use gf::{AnyField, Field, Natural};

use super::{integer, polynomial::Polynomial};
use crate::formats::read::{
    error::{ReadError, Result},
    options::ReadOptions,
    problem::{FieldProblem, Party},
};

/// What one party says of a field.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Stated {
    pub order: Option<Natural>,
    pub modulus: Option<u128>,
}

impl ReadOptions {
    /// The field that `order` and `modulus` name, if they name one.
    ///
    /// # Errors
    ///
    /// If there is no such field, or it is neither binary nor a prime field below 2^64.
    ///
    /// ```
    /// let mut options = sman_core::ReadOptions::default();
    /// assert_eq!(options.field()?, None);
    /// // The modulus of AES also gives the size.
    /// options.modulus = Some(0x11b);
    /// assert_eq!(options.field()?.map(|field| field.order()), Some(256));
    /// options.order = Some(16);
    /// assert!(options.field().is_err());
    /// # Ok::<(), sman_core::ReadError>(())
    /// ```
    pub fn field(&self) -> Result<Option<Field>, ReadError> {
        self.any_field()?.as_ref().map(word_field).transpose()
    }

    /// As [`field`](Self::field), for a field of any kind.
    ///
    /// # Errors
    ///
    /// If there is no such field.
    ///
    /// ```
    /// let mut options = sman_core::ReadOptions::default();
    /// options.order = Some(9);
    /// assert_eq!(options.any_field()?.map(|field| field.degree()), Some(2));
    /// assert!(options.field().is_err());
    /// # Ok::<(), sman_core::ReadError>(())
    /// ```
    pub fn any_field(&self) -> Result<Option<AnyField>, ReadError> {
        Stated::by(self).field()
    }
}

/// The field as one whose elements are words.
pub(crate) fn word_field(field: &AnyField) -> Result<Field> {
    let word = field.word().cloned();
    word.ok_or_else(|| FieldProblem::OnlyForAudits(format!("{field:#}")).into())
}

impl Stated {
    pub(crate) fn by(options: &ReadOptions) -> Self {
        let order = options.order.map(Natural::from_u128);
        Self {
            order: order.or(options.wide_order.clone()),
            modulus: options.modulus,
        }
    }

    pub(crate) fn of(field: &AnyField) -> Self {
        Self {
            order: Some(field.order()),
            modulus: field.modulus(),
        }
    }

    pub(crate) fn of_order(order: Natural) -> Self {
        Self {
            order: Some(order),
            modulus: None,
        }
    }

    pub(crate) fn of_modulus(modulus: u128) -> Self {
        Self {
            order: None,
            modulus: Some(modulus),
        }
    }

    /// What the word "modulus" means with this text: a polynomial, or the prime of a prime field.
    /// `order` is the field's size, if that is known.
    pub(crate) fn of_modulus_text(text: &str, order: Option<&Natural>) -> Option<Self> {
        if let Some(polynomial) = Polynomial::parse(text).filter(|sum| sum.terms.len() > 1) {
            let p = order.and_then(small_prime_factor).unwrap_or(2);
            return polynomial.digits(p).map(Self::of_modulus);
        }
        let number = integer::expression(text)?;
        let is_order = match order {
            Some(order) if number == *order => true,
            Some(order) if number.bits() <= order.bits() + 1 && !is_prime(order) => false,
            // 283 is a prime and also the modulus of AES, and files mean the second.
            _ => !is_usual_binary_modulus(&number) && is_prime(&number),
        };
        if is_order {
            return Some(Self::of_order(number));
        }
        number.to_u128().map(Self::of_modulus)
    }

    /// What both say, unless they contradict each other.
    pub(crate) fn and(self, other: Self, [us, them]: [Party; 2]) -> Result<Self> {
        let order = self.order.as_ref().or(other.order.as_ref());
        let p = order.and_then(small_prime_factor).unwrap_or(2);
        if let (Some(ours), Some(theirs)) = (self.size(p), other.size(p))
            && ours != theirs
        {
            return Err(FieldProblem::Orders(us, ours, them, theirs).into());
        }
        if let (Some(ours), Some(theirs)) = (self.modulus, other.modulus)
            && ours != theirs
        {
            return Err(FieldProblem::Moduli(us, ours, them, theirs).into());
        }
        Ok(Self {
            order: self.order.or(other.order),
            modulus: self.modulus.or(other.modulus),
        })
    }

    /// The order, or else the one that the modulus gives in characteristic `p`.
    fn size(&self, p: u64) -> Option<Natural> {
        let p = u128::from(p);
        let by_modulus = || Some(Natural::from_u128(p.pow(self.modulus?.checked_ilog(p)?)));
        self.order.clone().or_else(by_modulus)
    }

    /// The field, unless nothing is said of one. A modulus alone is taken to be binary.
    pub(crate) fn field(&self) -> Result<Option<AnyField>> {
        let field = match (&self.order, self.modulus) {
            (None, None) => return Ok(None),
            (Some(order), None) => AnyField::of_order(order),
            (order, Some(modulus)) => {
                let p = order.as_ref().and_then(small_prime_factor).unwrap_or(2);
                AnyField::with_modulus(p, modulus)
            }
        };
        let field = field.map_err(FieldProblem::Invalid)?;
        match &self.order {
            Some(order) if field.order() != *order && is_prime(order) => {
                Err(FieldProblem::NeedlessModulus.into())
            }
            Some(order) if field.order() != *order => {
                Err(FieldProblem::Degree(field.to_string(), order.clone()).into())
            }
            _ => Ok(Some(field)),
        }
    }
}

/// The characteristic of a field of this order, if it can have a modulus.
pub(super) fn small_prime_factor(order: &Natural) -> Option<u64> {
    let order = order.to_u128()?;
    (2..256).find(|&p| order.is_multiple_of(p.into()))
}

pub(super) fn is_prime(number: &Natural) -> bool {
    AnyField::of_order(number).is_ok_and(|field| field.degree() == 1)
}

/// Whether the bits of a number are an irreducible polynomial of degree 32, 64, or at most 24.
fn is_usual_binary_modulus(number: &Natural) -> bool {
    let is_irreducible = |modulus| Field::with_modulus(modulus).is_ok();
    matches!(number.bits(), 0..=25 | 33 | 65) && number.to_u128().is_some_and(is_irreducible)
}

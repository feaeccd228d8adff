//! Any field by name: `bn254`, `2^255-19`, `GF(3^2)`.
//!
//! A prime of 77 digits is easily mistyped, so the common ones have names, and the others can be
//! written as their specifications write them.

use std::{fmt, str::FromStr};

use super::field::AnyField;
use crate::{
    field::{FieldError, name::order_in},
    natural::NaturalError,
};

/// The primes of proof systems. For the pairing curves they are those of the scalars, in which
/// circuits compute, and for Pallas and Vesta those of the coordinates.
const NAMED_PRIMES: [(&str, &str); 10] = [
    ("babybear", "2^31 - 2^27 + 1"),
    ("koalabear", "2^31 - 2^24 + 1"),
    ("mersenne31", "2^31 - 1"),
    ("goldilocks", "2^64 - 2^32 + 1"),
    ("stark", "2^251 + 17 * 2^192 + 1"),
    (
        "bn254",
        "21888242871839275222246405745257275088548364400416034343698204186575808495617",
    ),
    (
        "bls12-381",
        "52435875175126190479447740508185965837690552500527637822603658699938581184513",
    ),
    (
        "bls12-377",
        "8444461749428370424248824938781546531375899335154063827935233455917409239041",
    ),
    (
        "pallas",
        "28948022309329048855892746252171976963363056481941560715954676764349967630337",
    ),
    (
        "vesta",
        "28948022309329048855892746252171976963363056481941647379679742748393362948097",
    ),
];

impl AnyField {
    /// The names of primes that [`FromStr`] knows.
    ///
    /// ```
    /// use gf::AnyField;
    ///
    /// assert!(AnyField::names().any(|name| name == "babybear"));
    /// assert_eq!("Baby_Bear".parse::<AnyField>()?, "15 * 2^27 + 1".parse()?);
    /// # Ok::<(), gf::FieldError>(())
    /// ```
    pub fn names() -> impl Iterator<Item = &'static str> {
        NAMED_PRIMES.iter().map(|&(name, _)| name)
    }
}

/// Reads one of the [names](AnyField::names), in any case and with or without `-` and `_`, or the
/// order as an [expression](crate::Natural::evaluate), bare or inside `GF( )`.
impl FromStr for AnyField {
    type Err = FieldError;

    fn from_str(text: &str) -> Result<Self, FieldError> {
        let letters = |name: &str| name.to_lowercase().replace([' ', '-', '_'], "");
        let named = NAMED_PRIMES
            .iter()
            .find(|(name, _)| letters(name) == letters(text));
        let text = named.map_or(text, |&(_, prime)| prime).to_owned();
        match order_in(&text) {
            Ok(order) => Self::of_order(&order),
            Err(NaturalError::TooLarge) => Err(FieldError::TooLarge { text }),
            Err(_) => Err(FieldError::AnyName {
                text,
                names: Self::names().collect(),
            }),
        }
    }
}

/// As for a [`Field`](crate::Field), or `GF(3^2), modulus x^2 + 2x + 2`. The alternate form,
/// `{:#}`, leaves the modulus out.
impl fmt::Display for AnyField {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some(word) = self.word() {
            return word.fmt(f);
        }
        let p = self.characteristic();
        let (Some(base), Some(modulus)) = (p.to_u128(), self.modulus()) else {
            return write!(f, "GF({p})");
        };
        write!(f, "GF({p}^{})", self.degree())?;
        if f.alternate() {
            return Ok(());
        }
        write!(f, ", modulus x^{}", self.degree())?;
        for power in (0..self.degree()).rev() {
            match (modulus / base.pow(power) % base, power) {
                (0, _) => {}
                (constant, 0) => write!(f, " + {constant}")?,
                (1, 1) => write!(f, " + x")?,
                (coefficient, 1) => write!(f, " + {coefficient}x")?,
                (1, _) => write!(f, " + x^{power}")?,
                (coefficient, _) => write!(f, " + {coefficient}x^{power}")?,
            }
        }
        Ok(())
    }
}

impl fmt::Debug for AnyField {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{self}")
    }
}

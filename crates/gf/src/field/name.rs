//! Fields by name: `256`, `2^8`, `GF(2^8)`, `2^31-1`.

use std::{fmt, str::FromStr};

use super::{error::FieldError, word::Field};
use crate::natural::{Natural, NaturalError};

impl Field {
    /// The field with `order` elements; a binary one gets its Conway polynomial.
    ///
    /// # Errors
    ///
    /// If `order` is neither a prime below 2^64 nor a power of 2 up to 2^64.
    pub fn of_order(order: u128) -> Result<Self, FieldError> {
        if order > 1 && order.is_power_of_two() {
            return Self::binary(order.ilog2());
        }
        Self::prime(u64::try_from(order).map_err(|_| FieldError::Order { order })?)
    }
}

/// Reads the order as an [expression](Natural::evaluate), bare or inside `GF( )`: `256`, `0x100`,
/// `2^8`, `2**8`, `2^64-2^32+1`.
impl FromStr for Field {
    type Err = FieldError;

    fn from_str(text: &str) -> Result<Self, FieldError> {
        match order_in(text).ok().and_then(|order| order.to_u128()) {
            Some(order) => Self::of_order(order),
            None => Err(FieldError::Name {
                text: text.to_owned(),
            }),
        }
    }
}

/// The order that the name of a field gives. Braces are LaTeX's, as in `GF(2^{16})`.
pub(crate) fn order_in(name: &str) -> Result<Natural, NaturalError> {
    let compact = name.to_lowercase().replace(' ', "");
    let bracketed = compact.replace('{', "(").replace('}', ")");
    Natural::evaluate(bracketed.strip_prefix("gf").unwrap_or(&bracketed))
}

/// `GF(17)`, or `GF(2^8), modulus 0x11d`. The alternate form, `{:#}`, leaves the modulus out.
impl fmt::Display for Field {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.modulus() {
            None => write!(f, "GF({})", self.characteristic()),
            Some(_) if f.alternate() => write!(f, "GF(2^{})", self.degree()),
            Some(modulus) => write!(f, "GF(2^{}), modulus {modulus:#x}", self.degree()),
        }
    }
}

impl fmt::Debug for Field {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{self}")
    }
}

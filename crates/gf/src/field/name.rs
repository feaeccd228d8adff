//! Fields by name: `256`, `2^8`, `GF(2^8)`, `2^31-1`.

use std::{fmt, str::FromStr};

use super::{Field, FieldError};

impl Field {
    /// The field with `order` elements; a binary one gets its Conway polynomial.
    pub fn of_order(order: u128) -> Result<Self, FieldError> {
        if order > 1 && order.is_power_of_two() {
            return Self::binary(order.ilog2());
        }
        Self::prime(u64::try_from(order).map_err(|_| FieldError::Order { order })?)
    }
}

/// Reads the order, bare or inside `GF( )`, as a sum of integers and powers: `256`, `0x100`,
/// `2^8`, `2**8`, `2^64-2^32+1`.
impl FromStr for Field {
    type Err = FieldError;

    fn from_str(text: &str) -> Result<Self, FieldError> {
        let compact = text
            .to_lowercase()
            .replace([' ', '{', '}'], "")
            .replace("**", "^");
        let bare = compact.strip_prefix("gf").unwrap_or(&compact);
        let bare = bare
            .strip_prefix('(')
            .and_then(|rest| rest.strip_suffix(')'))
            .unwrap_or(bare);
        Self::of_order(sum(bare).ok_or_else(|| FieldError::Name {
            text: text.to_owned(),
        })?)
    }
}

fn sum(text: &str) -> Option<u128> {
    text.split('+').try_fold(0u128, |total, part| {
        let mut terms = part.split('-').map(power);
        let total = total.checked_add(terms.next()??)?;
        terms.try_fold(total, |total, term| total.checked_sub(term?))
    })
}

fn power(text: &str) -> Option<u128> {
    match (text.split_once('^'), text.strip_prefix("0x")) {
        (Some((base, exponent)), _) => base
            .parse::<u128>()
            .ok()?
            .checked_pow(exponent.parse().ok()?),
        (None, Some(digits)) => u128::from_str_radix(digits, 16).ok(),
        (None, None) => text.parse().ok(),
    }
}

/// `GF(17)`, or `GF(2^8), modulus 0x11d`. The alternate form, `{:#}`, leaves the modulus out.
impl fmt::Display for Field {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.modulus() {
            None => write!(f, "GF({})", self.characteristic),
            Some(_) if f.alternate() => write!(f, "GF(2^{})", self.degree),
            Some(modulus) => write!(f, "GF(2^{}), modulus {modulus:#x}", self.degree),
        }
    }
}

impl fmt::Debug for Field {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{self}")
    }
}

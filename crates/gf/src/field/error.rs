//! Why a field could not be built.

use crate::natural::Natural;

/// Why a field, or a structure over one, could not be built.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum FieldError {
    /// The degree of a binary field is outside 1..=64.
    #[error("a binary field of degree {degree} is not supported; use a degree from 1 to 64")]
    Degree {
        /// The degree asked for.
        degree: u32,
    },
    /// The modulus has a proper factor.
    #[error(
        "the modulus {modulus:#x} is reducible, so it defines no field; use an irreducible \
         polynomial, such as 0x11d or 0x11b for GF(2^8)"
    )]
    Reducible {
        /// The polynomial given.
        modulus: u128,
    },
    /// The order is neither a prime below 2^64 nor a power of 2 up to 2^64.
    #[error(
        "{order} is neither a prime below 2^64 nor a power of 2 up to 2^64; use one of those \
         as the size of the field"
    )]
    Order {
        /// The order asked for.
        order: u128,
    },
    /// The text names no field.
    #[error("{text:?} is not the name of a field; write 256, 2^8, GF(2^8) or a prime")]
    Name {
        /// The text given.
        text: String,
    },
    /// One field is not contained in the other.
    #[error(
        "GF({small}) is not a binary subfield of GF({large}); its degree must divide the \
         other's"
    )]
    NotASubfield {
        /// The order of the supposed subfield.
        small: u128,
        /// The order of the field.
        large: u128,
    },
    /// The field's elements do not pack into bytes.
    #[error(
        "elements of GF({order}) do not pack into bytes; use GF(2^8), GF(2^16), GF(2^32) or \
         GF(2^64)"
    )]
    NotBytes {
        /// The order of the field.
        order: u128,
    },
    /// No [`AnyField`](crate::AnyField) has this order.
    #[error(
        "{order} is not a prime, a power of 2 up to 2^64, or a power of another prime up to 2^16; \
         use one of those as the size of the field"
    )]
    AnyOrder {
        /// The order asked for.
        order: Natural,
    },
    /// The text names no [`AnyField`](crate::AnyField).
    #[error(
        "{text:?} is not the name of a field; write its size, such as 256, GF(3^2) or 2^255-19, \
         or one of {}",
        names.join(", ")
    )]
    AnyName {
        /// The text given.
        text: String,
        /// The names that are known.
        names: Vec<&'static str>,
    },
    /// The order is 2^768 or more.
    #[error("the field {text:?} is too large; its size must be below 2^768")]
    TooLarge {
        /// The text given.
        text: String,
    },
    /// A modulus in odd characteristic is not monic, or has a proper factor.
    #[error(
        "the modulus {modulus} is no monic irreducible polynomial over GF({characteristic}); give \
         the integer whose base-{characteristic} digit i is the coefficient of x^i"
    )]
    OddModulus {
        /// p.
        characteristic: u64,
        /// The polynomial given, as base-p digits.
        modulus: u128,
    },
}

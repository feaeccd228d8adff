//! The [`Natural`] type. `crypto-bigint` does its arithmetic.
//!
//! Most numbers that are read fit a word, and a matrix may have millions. So only the larger ones
//! pay for 768 bits, on the heap.

use std::{fmt, str::FromStr};

use crypto_bigint::{DecodeError, Limb, NonZero, U768, Uint};

/// An integer from 0 to 2^768 - 1.
///
/// ```
/// use gf::Natural;
///
/// let large: Natural = "0x10000000000000000".parse()?;
/// assert_eq!(large.to_string(), "18446744073709551616");
/// assert_eq!(large.checked_sub(&1.into()).unwrap().to_u64(), Some(u64::MAX));
/// # Ok::<(), gf::NaturalError>(())
/// ```
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Natural(Form);

/// Each number has one form, and the smaller form comes first, so the derived order is right.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord, Hash)]
enum Form {
    Word(u64),
    /// At least 2^64.
    Wide(Box<U768>),
}

impl Natural {
    /// 0.
    pub const ZERO: Self = Self(Form::Word(0));

    /// The same number. It is no `From`, which would leave the type of a literal open.
    pub fn from_u128(value: u128) -> Self {
        Self::from_wide(U768::from_u128(value))
    }

    /// Reads bare digits.
    ///
    /// ```
    /// use gf::{Natural, NaturalError};
    ///
    /// assert_eq!(Natural::from_str_radix("11d", 16)?, 285.into());
    /// assert_eq!(Natural::from_str_radix("0x11d", 16), Err(NaturalError::Syntax));
    /// assert_eq!(Natural::from_str_radix(&"f".repeat(193), 16), Err(NaturalError::TooLarge));
    /// # Ok::<(), NaturalError>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If there is no digit, anything but digits of this radix, or a number of 2^768 or more.
    ///
    /// # Panics
    ///
    /// If `radix` is not from 2 to 36.
    pub fn from_str_radix(digits: &str, radix: u32) -> Result<Self, NaturalError> {
        // The parsers below would let a sign or an underscore through.
        if digits.is_empty() || !digits.chars().all(|digit| digit.is_digit(radix)) {
            return Err(NaturalError::Syntax);
        }
        if let Ok(word) = u64::from_str_radix(digits, radix) {
            return Ok(word.into());
        }
        match U768::from_str_radix_vartime(digits, radix) {
            Ok(wide) => Ok(Self::from_wide(wide)),
            Err(DecodeError::InputSize) => Err(NaturalError::TooLarge),
            Err(_) => Err(NaturalError::Syntax),
        }
    }

    /// The number, if it is below 2^64.
    #[inline]
    pub fn to_u64(&self) -> Option<u64> {
        match self.0 {
            Form::Word(word) => Some(word),
            Form::Wide(_) => None,
        }
    }

    /// The number, if it is below 2^128.
    pub fn to_u128(&self) -> Option<u128> {
        let bytes = self.to_le_bytes();
        let low = bytes.first_chunk().filter(|_| self.bits() <= u128::BITS)?;
        Some(u128::from_le_bytes(*low))
    }

    /// The 768 bits, the lowest byte first.
    pub fn to_le_bytes(&self) -> [u8; 96] {
        let mut bytes = [0; U768::BYTES];
        bytes.copy_from_slice(self.to_wide().to_le_bytes().as_slice());
        bytes
    }

    /// Whether it is 0.
    #[inline]
    pub fn is_zero(&self) -> bool {
        self.to_u64() == Some(0)
    }

    /// The number of binary digits; none for 0.
    pub fn bits(&self) -> u32 {
        self.to_wide().bit_width_vartime()
    }

    /// The sum, if it is below 2^768.
    pub fn checked_add(&self, other: &Self) -> Option<Self> {
        let (sum, carry) = self.to_wide().carrying_add(&other.to_wide(), Limb::ZERO);
        (carry == Limb::ZERO).then(|| Self::from_wide(sum))
    }

    /// The difference, unless it is negative.
    pub fn checked_sub(&self, other: &Self) -> Option<Self> {
        (self >= other).then(|| Self::from_wide(self.to_wide().wrapping_sub(&other.to_wide())))
    }

    /// The product, if it is below 2^768.
    pub fn checked_mul(&self, other: &Self) -> Option<Self> {
        let product = self.to_wide().checked_mul(&other.to_wide());
        product.into_option().map(Self::from_wide)
    }

    /// The same number, if it is below 2^768.
    pub(crate) fn from_uint<const LIMBS: usize>(value: &Uint<LIMBS>) -> Option<Self> {
        (value.bit_width_vartime() <= U768::BITS).then(|| Self::from_wide(value.resize()))
    }

    pub(crate) fn to_wide(&self) -> U768 {
        match &self.0 {
            Form::Word(word) => U768::from_u64(*word),
            Form::Wide(wide) => **wide,
        }
    }

    /// Picks the one form that the number may have.
    fn from_wide(value: U768) -> Self {
        if value.bit_width_vartime() > u64::BITS {
            return Self(Form::Wide(Box::new(value)));
        }
        let bytes = value.to_le_bytes();
        let low = bytes.as_slice().first_chunk().expect("96 bytes");
        Self(Form::Word(u64::from_le_bytes(*low)))
    }
}

impl Default for Natural {
    fn default() -> Self {
        Self::ZERO
    }
}

impl From<u64> for Natural {
    #[inline]
    fn from(word: u64) -> Self {
        Self(Form::Word(word))
    }
}

/// Reads decimal digits, or those after `0x`, `0o` or `0b`.
impl FromStr for Natural {
    type Err = NaturalError;

    fn from_str(text: &str) -> Result<Self, NaturalError> {
        match text.split_at_checked(2) {
            Some(("0x" | "0X", digits)) => Self::from_str_radix(digits, 16),
            Some(("0o" | "0O", digits)) => Self::from_str_radix(digits, 8),
            Some(("0b" | "0B", digits)) => Self::from_str_radix(digits, 2),
            _ => Self::from_str_radix(text, 10),
        }
    }
}

impl fmt::Display for Natural {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut rest = match &self.0 {
            Form::Word(word) => return word.fmt(f),
            Form::Wide(wide) => **wide,
        };
        // Nine digits at a time fit a limb of 32 bits too.
        let billion = NonZero::new(Limb::from_u32(1_000_000_000)).expect("not zero");
        let mut digits = String::new();
        while rest != U768::ZERO {
            let (quotient, group) = rest.div_rem_limb(billion);
            digits.insert_str(0, &format!("{:09}", group.0));
            rest = quotient;
        }
        f.pad_integral(true, "", digits.trim_start_matches('0'))
    }
}

impl fmt::LowerHex for Natural {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.0 {
            Form::Word(word) => fmt::LowerHex::fmt(word, f),
            Form::Wide(wide) => {
                f.pad_integral(true, "0x", format!("{:x}", **wide).trim_start_matches('0'))
            }
        }
    }
}

impl fmt::Debug for Natural {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

/// Why a text is no [`Natural`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum NaturalError {
    /// It is not written as one.
    #[error("this is not a whole number")]
    Syntax,
    /// It is 2^768 or more.
    #[error("this number is not below 2^768")]
    TooLarge,
    /// An expression, or a bracket in it, comes out below zero.
    #[error("this number is negative")]
    Negative,
}

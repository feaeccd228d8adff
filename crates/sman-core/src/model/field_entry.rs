//! The one form in which JSON names a field, and writes its elements.
//!
//! Many JSON readers round numbers above 2^53, so over a prime above 2^64 every number is a
//! string of decimal digits. The word-sized fields keep plain numbers, which scripts rely on.

use std::fmt;

use gf::{AnyField, Field, FieldError, Natural};
use serde::{Deserialize, Deserializer, Serialize, Serializer, de};

/// A field, as files and JSON reports name it.
///
/// ```
/// use sman_core::{Field, FieldEntry};
///
/// let json = serde_json::to_string(&FieldEntry::of(&Field::binary(8)?))?;
/// assert_eq!(json, r#"{"characteristic":2,"degree":8,"modulus":"0x11d"}"#);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct FieldEntry {
    characteristic: NumberEntry,
    degree: u32,
    /// Its base-p digits are the coefficients. In hex if p is 2, and otherwise decimal.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    modulus: Option<String>,
}

impl FieldEntry {
    /// The entry that names `field`.
    pub fn of(field: &Field) -> Self {
        Self::of_any(&field.clone().into())
    }

    /// The entry that names `field`.
    pub fn of_any(field: &AnyField) -> Self {
        let characteristic = field.characteristic();
        let write = |modulus: u128| match characteristic.to_u64() {
            Some(2) => format!("{modulus:#x}"),
            _ => modulus.to_string(),
        };
        Self {
            characteristic: NumberEntry::of(field, &characteristic),
            degree: field.degree(),
            modulus: field.modulus().map(write),
        }
    }

    /// The entry as version 2 files write it: a characteristic above 2^53 is a string.
    pub(crate) fn unrounded(field: &AnyField) -> Self {
        let mut entry = Self::of_any(field);
        if field.degree() == 1 {
            entry.characteristic = NumberEntry::unrounded(field, &field.characteristic());
        }
        entry
    }

    /// The field, which must be one that carries data.
    pub(crate) fn to_field(&self) -> Result<Field, String> {
        let field = self.to_any_field()?;
        let word = field.word().cloned();
        word.ok_or_else(|| format!("{field:#} is neither binary nor a prime field below 2^64"))
    }

    /// The field. The three keys say more than it takes to name one, so they are checked against
    /// each other.
    pub(crate) fn to_any_field(&self) -> Result<AnyField, String> {
        const DISAGREE: &str = "the field's characteristic, degree and modulus disagree";
        let characteristic = self.characteristic.value();
        let field: Result<AnyField, FieldError> = match &self.modulus {
            None => AnyField::of_order(characteristic),
            Some(text) => {
                let p = characteristic.to_u64().ok_or(DISAGREE)?;
                AnyField::with_modulus(p, read_modulus(p, text)?)
            }
        };
        let field = field.map_err(|error| error.to_string())?;
        if field.characteristic() != *characteristic || field.degree() != self.degree {
            return Err(DISAGREE.into());
        }
        Ok(field)
    }
}

fn read_modulus(characteristic: u64, text: &str) -> Result<u128, &'static str> {
    if characteristic != 2 {
        let modulus = text.parse().ok();
        return modulus.ok_or("the modulus is not a decimal number such as \"17\"");
    }
    let digits = text.strip_prefix("0x");
    let modulus = digits.and_then(|digits| u128::from_str_radix(digits, 16).ok());
    modulus.ok_or("the modulus is not a hex number such as \"0x11d\"")
}

/// An element of a field in JSON: a decimal string over a prime above 2^64, and else a number.
/// Either form is read.
///
/// ```
/// use sman_core::NumberEntry;
///
/// let five = |field: &str| NumberEntry::of(&field.parse().unwrap(), &5.into());
/// assert_eq!(serde_json::to_string(&five("257"))?, "5");
/// assert_eq!(serde_json::to_string(&five("2^255-19"))?, r#""5""#);
/// # Ok::<(), serde_json::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct NumberEntry {
    value: Natural,
    is_string: bool,
}

impl NumberEntry {
    /// `value`, in the form that `field` calls for.
    pub fn of(field: &AnyField, value: &Natural) -> Self {
        Self {
            value: value.clone(),
            is_string: field.is_wide(),
        }
    }

    /// `value` as version 2 files write it: a string if any element of `field` may exceed 2^53.
    pub(crate) fn unrounded(field: &AnyField, value: &Natural) -> Self {
        Self {
            value: value.clone(),
            is_string: field.order() > (1 << f64::MANTISSA_DIGITS).into(),
        }
    }

    /// The number.
    pub fn value(&self) -> &Natural {
        &self.value
    }
}

/// A plain number, as for an element of a [`Field`].
impl From<u64> for NumberEntry {
    fn from(word: u64) -> Self {
        Self {
            value: word.into(),
            is_string: false,
        }
    }
}

/// The form does not count.
impl PartialEq for NumberEntry {
    fn eq(&self, other: &Self) -> bool {
        self.value == other.value
    }
}

impl Eq for NumberEntry {}

impl Serialize for NumberEntry {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match self.value.to_u64() {
            Some(word) if !self.is_string => serializer.serialize_u64(word),
            _ => serializer.collect_str(&self.value),
        }
    }
}

impl<'de> Deserialize<'de> for NumberEntry {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_any(NumberVisitor)
    }
}

struct NumberVisitor;

impl de::Visitor<'_> for NumberVisitor {
    type Value = NumberEntry;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a whole number below 2^64, or a string of decimal digits")
    }

    fn visit_u64<E: de::Error>(self, word: u64) -> Result<NumberEntry, E> {
        Ok(word.into())
    }

    fn visit_i64<E: de::Error>(self, signed: i64) -> Result<NumberEntry, E> {
        let negative = || E::invalid_value(de::Unexpected::Signed(signed), &Self);
        self.visit_u64(u64::try_from(signed).map_err(|_| negative())?)
    }

    fn visit_str<E: de::Error>(self, digits: &str) -> Result<NumberEntry, E> {
        Ok(NumberEntry {
            value: Natural::from_str_radix(digits, 10).map_err(E::custom)?,
            is_string: true,
        })
    }
}

//! Field elements in JSON, where many tools keep only 53 bits of a number.

use std::fmt;

use serde::{Deserialize, Deserializer, Serialize, Serializer, de};
use serde_json::Value;

/// Every integer up to this survives a double.
pub(super) const EXACT: u64 = 1 << 53;

/// An integer that is written as a decimal string, and read from a string or a number.
#[derive(Clone, Copy)]
pub(super) struct Decimal(pub u64);

impl From<u64> for Decimal {
    fn from(number: u64) -> Self {
        Self(number)
    }
}

impl Serialize for Decimal {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_str(&self.0)
    }
}

impl<'de> Deserialize<'de> for Decimal {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_any(DecimalVisitor)
    }
}

struct DecimalVisitor;

impl de::Visitor<'_> for DecimalVisitor {
    type Value = Decimal;

    fn expecting(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str("a whole number below 2^64")
    }

    fn visit_u64<E>(self, number: u64) -> Result<Decimal, E> {
        Ok(Decimal(number))
    }

    fn visit_str<E: de::Error>(self, text: &str) -> Result<Decimal, E> {
        text.parse()
            .map(Decimal)
            .map_err(|_| E::invalid_value(de::Unexpected::Str(text), &self))
    }
}

/// Whether the matrix of a scheme file has several large entries, and each is what some double
/// prints as. An entry drawn from a 64-bit field is such a number about once in 300.
pub(super) fn is_rounded(file: &Value) -> bool {
    let rows = file["matrix"].as_array().into_iter().flatten();
    let entries = rows.filter_map(Value::as_array).flatten();
    let large: Vec<&Value> = entries
        .filter(|entry| entry.as_f64().is_some_and(|entry| entry > EXACT as f64))
        .collect();
    let is_double = |entry: &&Value| {
        entry.as_u64().is_none_or(|number| {
            let double = number as f64;
            double as u64 == number || double.to_string() == number.to_string()
        })
    };
    large.len() >= 2 && large.iter().all(is_double)
}

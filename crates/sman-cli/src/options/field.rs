//! The choice of a field.
//!
//! Audits take any field, and schemes only those that carry data. The flags are the same for both,
//! so the narrower check waits until a command asks for it.

use clap::Args;
use sman_core::{AnyField, Field, Natural, ReadOptions};

use crate::failure::{Failure, Outcome};

#[derive(Args)]
pub struct FieldChoice {
    /// The field: 256, 2^8, GF(2^8) or a prime; for audits also 3^2, 2^255-19, bn254 and the like
    #[arg(long, value_name = "F")]
    field: Option<AnyField>,
    /// The polynomial of GF(p^m) as base-p digits, such as 0x11b [default: the Conway polynomial]
    #[arg(long, value_name = "POLY", value_parser = modulus)]
    modulus: Option<u128>,
}

impl FieldChoice {
    /// Tells the reader of the field, which it checks against any that the file names.
    pub fn add_to(&self, mut options: ReadOptions) -> ReadOptions {
        let order = self.field.as_ref().map(AnyField::order);
        options.order = order.as_ref().and_then(Natural::to_u128);
        options.wide_order = order;
        options.modulus = self.modulus;
        options
    }

    /// The field, which must be one that carries data.
    pub fn field(&self) -> Outcome<Option<Field>> {
        self.add_to(ReadOptions::default())
            .field()
            .map_err(Failure::usage)
    }
}

fn modulus(text: &str) -> Result<u128, &'static str> {
    let number = text
        .parse::<Natural>()
        .ok()
        .and_then(|number| number.to_u128());
    number.ok_or("write the integer whose base-p digit i is the coefficient of x^i, such as 0x11b")
}

//! The choice of a field.

use clap::Args;
use sman_core::{Field, ReadOptions};

use crate::failure::{Failure, Outcome};

#[derive(Args)]
pub struct FieldChoice {
    /// The field: 256, 2^8, GF(2^8) or a prime
    #[arg(long, value_name = "F")]
    field: Option<Field>,
    /// The polynomial of a binary field, such as 0x11b [default: the Conway polynomial]
    #[arg(long, value_name = "POLY", value_parser = modulus)]
    modulus: Option<u128>,
}

impl FieldChoice {
    pub fn add_to(&self, mut options: ReadOptions) -> ReadOptions {
        (options.order, options.modulus) = (self.field.as_ref().map(Field::order), self.modulus);
        options
    }

    pub fn field(&self) -> Outcome<Option<Field>> {
        self.add_to(ReadOptions::default())
            .field()
            .map_err(Failure::usage)
    }
}

fn modulus(text: &str) -> Result<u128, &'static str> {
    let number = match text.get(..2) {
        Some("0x" | "0X") => u128::from_str_radix(&text[2..], 16),
        Some("0b") => u128::from_str_radix(&text[2..], 2),
        _ => text.parse(),
    };
    number.or(Err(
        "write the integer whose bit i is the coefficient of x^i, such as 0x11b or 283",
    ))
}

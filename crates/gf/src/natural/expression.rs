//! Integers as specifications write them, such as `2^251 + 17 * 2^192 + 1` or `(1 << 31) - 1`.
//!
//! A recursive descent, with a method for each level of precedence. It computes in 1,024 bits,
//! since a number below 2^768 may be written as 2^768 less something.
//!
//! ```text
//! shift   = sum { "<<" sum }
//! sum     = product { ("+" | "-") product }
//! product = power { "*" power }
//! power   = atom [ ("^" | "**") power ]
//! atom    = number | "(" shift ")"
//! ```

use crypto_bigint::{CheckedAdd, CheckedSub, U1024};

use super::number::{Natural, NaturalError};

/// Brackets and powers may nest this deep, which bounds the stack.
const MAX_DEPTH: usize = 32;

type Value = Result<U1024, NaturalError>;

impl Natural {
    /// The value of an expression in `+`, `-`, `*`, `^` or `**`, `<<` and brackets. As in C, Rust
    /// and Python, `<<` binds least.
    ///
    /// ```
    /// assert_eq!(gf::Natural::evaluate("15 * 2^27 + 1")?.to_u64(), Some(2013265921));
    /// # Ok::<(), gf::NaturalError>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If the text is no such expression, or its value is negative or not below 2^768.
    pub fn evaluate(text: &str) -> Result<Self, NaturalError> {
        let mut parser = Parser {
            rest: text,
            depth: 0,
        };
        let value = parser.shift()?;
        if !parser.rest.trim().is_empty() {
            return Err(NaturalError::Syntax);
        }
        Self::from_uint(&value).ok_or(NaturalError::TooLarge)
    }
}

struct Parser<'a> {
    rest: &'a str,
    depth: usize,
}

impl Parser<'_> {
    fn shift(&mut self) -> Value {
        let mut value = self.sum()?;
        while self.skip("<<") {
            let factor = raise(&U1024::from_u8(2), &self.sum()?)?;
            value = multiply(&value, &factor)?;
        }
        Ok(value)
    }

    /// The terms of each sign are added up apart, so their order does not matter.
    fn sum(&mut self) -> Value {
        let mut added = self.product()?;
        let mut subtracted = U1024::ZERO;
        loop {
            if self.skip("+") {
                added = add(&added, &self.product()?)?;
            } else if self.skip("-") {
                subtracted = add(&subtracted, &self.product()?)?;
            } else {
                let difference = added.checked_sub(&subtracted).into_option();
                return difference.ok_or(NaturalError::Negative);
            }
        }
    }

    fn product(&mut self) -> Value {
        let mut value = self.power()?;
        while self.skip("*") {
            value = multiply(&value, &self.power()?)?;
        }
        Ok(value)
    }

    /// Every recursion passes through here.
    fn power(&mut self) -> Value {
        self.depth += 1;
        if self.depth > MAX_DEPTH {
            return Err(NaturalError::Syntax);
        }
        let mut value = self.atom()?;
        if self.skip("^") || self.skip("**") {
            value = raise(&value, &self.power()?)?;
        }
        self.depth -= 1;
        Ok(value)
    }

    fn atom(&mut self) -> Value {
        if self.skip("(") {
            let value = self.shift()?;
            return self.skip(")").then_some(value).ok_or(NaturalError::Syntax);
        }
        let end = self.rest.find(|c: char| !c.is_ascii_alphanumeric());
        let (number, rest) = self.rest.split_at(end.unwrap_or(self.rest.len()));
        self.rest = rest;
        Ok(number.parse::<Natural>()?.to_wide().resize())
    }

    /// Moves past any spaces, and past `symbol` if that comes next.
    fn skip(&mut self, symbol: &str) -> bool {
        self.rest = self.rest.trim_start();
        let Some(rest) = self.rest.strip_prefix(symbol) else {
            return false;
        };
        self.rest = rest;
        true
    }
}

fn add(a: &U1024, b: &U1024) -> Value {
    a.checked_add(b).into_option().ok_or(NaturalError::TooLarge)
}

fn multiply(a: &U1024, b: &U1024) -> Value {
    a.checked_mul(b).into_option().ok_or(NaturalError::TooLarge)
}

fn raise(base: &U1024, exponent: &U1024) -> Value {
    let power = base.checked_pow_vartime(exponent).into_option();
    power.ok_or(NaturalError::TooLarge)
}

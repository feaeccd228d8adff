//! Polynomials in one letter, as entries and as moduli.
//!
//! The terms are kept as written and not reduced. `a^200` is then a sign that the letter is a
//! generator, and not always x.

const SUPERSCRIPTS: &str = "⁰¹²³⁴⁵⁶⁷⁸⁹";

/// A sum such as `2*a^{4} + a + 1`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Polynomial<'a> {
    pub letter: &'a str,
    pub terms: Vec<Term>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Term {
    pub coefficient: i64,
    pub exponent: u64,
}

impl<'a> Polynomial<'a> {
    /// `None` unless there is exactly one letter.
    pub(crate) fn parse(text: &'a str) -> Option<Self> {
        let (mut letter, mut terms) = (None, Vec::new());
        let (mut sign, mut rest) = match text.strip_prefix('-') {
            Some(rest) => (-1, rest),
            None => (1, text),
        };
        loop {
            let end = rest.find(['+', '-']).unwrap_or(rest.len());
            let (name, mut term) = parse_term(rest[..end].trim())?;
            if !name.is_empty() && *letter.get_or_insert(name) != name {
                return None;
            }
            term.coefficient *= sign;
            terms.push(term);
            if end == rest.len() {
                return Some(Self {
                    letter: letter?,
                    terms,
                });
            }
            sign = if rest[end..].starts_with('-') { -1 } else { 1 };
            rest = &rest[end + 1..];
        }
    }

    /// The integer whose base-p digit i is the coefficient of the i-th power.
    ///
    /// For x^4 + x + 1 and p = 2 it is 19.
    pub(crate) fn digits(&self, p: u64) -> Option<u128> {
        let mut sum = 0u128;
        for term in &self.terms {
            let power = u128::from(p).checked_pow(term.exponent.try_into().ok()?)?;
            let digit = i128::from(term.coefficient).rem_euclid(p.into()) as u128;
            sum = sum.checked_add(power.checked_mul(digit)?)?;
        }
        Some(sum)
    }
}

/// The term's letter, which is empty for a constant, and its numbers.
fn parse_term(text: &str) -> Option<(&str, Term)> {
    let power = text.trim_start_matches(|c: char| c.is_ascii_digit());
    let digits = &text[..text.len() - power.len()];
    if power.is_empty() {
        let constant = Term {
            coefficient: digits.parse().ok()?,
            exponent: 0,
        };
        return Some(("", constant));
    }
    let (coefficient, power) = match digits {
        "" => (1, power),
        _ => (digits.parse().ok()?, power.trim_start_matches([' ', '*'])),
    };
    let ends_name = |c| c == '^' || c == '*' || SUPERSCRIPTS.contains(c);
    let (name, exponent) = power.split_at(power.find(ends_name).unwrap_or(power.len()));
    let name = name.trim_end();
    // Such as `a`, `\alpha`, and Magma's `$.1` and `F.1`.
    let is_name = name.starts_with(|c: char| c.is_alphabetic() || c == '\\' || c == '$')
        && name
            .chars()
            .all(|c| c.is_alphanumeric() || "\\$._{}".contains(c));
    // `1b` is hex, and not 1 times b.
    let is_hex = !digits.is_empty() && text.bytes().all(|byte| byte.is_ascii_hexdigit());
    let exponent = parse_exponent(exponent)?;
    let term = Term {
        coefficient,
        exponent,
    };
    (is_name && !is_hex).then_some((name, term))
}

/// Such as `^4`, `^{12}`, `**4` and `¹²`. Nothing at all is 1.
fn parse_exponent(text: &str) -> Option<u64> {
    if text.is_empty() {
        return Some(1);
    }
    if let Some(digits) = text.strip_prefix('^').or(text.strip_prefix("**")) {
        return digits.trim_matches(['{', '}', ' ']).parse().ok();
    }
    let mut exponent = 0u64;
    for c in text.chars() {
        let digit = SUPERSCRIPTS.chars().position(|digit| digit == c)?;
        exponent = exponent.checked_mul(10)?.checked_add(digit as u64)?;
    }
    Some(exponent)
}

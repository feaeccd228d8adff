//! Whole numbers as programs and spreadsheets write them.
//!
//! A number is taken only if its text shows every digit. One wrong digit makes another matrix,
//! about which an audit would say something else.

use gf::{Natural, NaturalError};

use crate::formats::read::problem::EntryProblem;

/// The types that Rust, C and JavaScript write after a number, longest first.
pub(super) const SUFFIXES: &str =
    "usize isize u128 i128 u16 u32 u64 i16 i32 i64 ull llu u8 i8 ul lu ll u l n";

/// A whole number in the radix, or with a prefix that names another. It may have `_` between its
/// digits and a type after them.
#[inline]
pub(crate) fn parse(text: &str, radix: u32) -> Result<Natural, EntryProblem> {
    let (digits, radix) = match text.as_bytes() {
        [b'0', b'x' | b'X', ..] => (&text[2..], 16),
        [b'0', b'b', _, ..] if radix == 10 => (&text[2..], 2),
        [b'0', b'o', ..] => (&text[2..], 8),
        _ => (text, radix),
    };
    let mut number = Natural::from_str_radix(digits, radix);
    if number == Err(NaturalError::Syntax) && text.starts_with(|c: char| c.is_ascii_digit()) {
        let lowercase = digits.to_ascii_lowercase();
        let bare = SUFFIXES
            .split(' ')
            .find_map(|suffix| lowercase.strip_suffix(suffix));
        number = Natural::from_str_radix(&bare.unwrap_or(&lowercase).replace('_', ""), radix);
    }
    number.map_err(|error| match error {
        NaturalError::TooLarge => EntryProblem::TooLarge(768),
        _ => EntryProblem::Unknown,
    })
}

/// As [`parse`], or a float, or a power such as `2**32 - 1`. After a sign, which would belong to
/// its first term only, that may not be a sum.
pub(super) fn of_any_form(
    text: &str,
    radix: u32,
    is_signed: bool,
) -> Result<Natural, EntryProblem> {
    // `^` is left out, since it is "exclusive or" in most languages.
    let is_power = (text.contains("**") || text.contains("<<")) && radix == 10;
    match parse(text, radix) {
        Err(_) if is_float(text) => from_float(text),
        Err(problem) if is_power && !(is_signed && text.contains(['+', '-'])) => {
            expression(text).ok_or(problem)
        }
        number => number,
    }
}

pub(crate) fn is_hex(text: &str) -> bool {
    let digits = text.strip_prefix("0x").unwrap_or(text);
    !digits.is_empty() && digits.bytes().all(|byte| byte.is_ascii_hexdigit())
}

/// Whether the text has the form of a float without a sign.
fn is_float(text: &str) -> bool {
    text.starts_with(|c: char| c.is_ascii_digit()) && text.parse::<f64>().is_ok()
}

/// A float is taken only if it shows every digit of a whole number that a float can hold.
///
/// `2.7e+01` is 27, and `1.2346e+05` may have been 123456.
fn from_float(text: &str) -> Result<Natural, EntryProblem> {
    let value: f64 = text.parse().or(Err(EntryProblem::Unknown))?;
    let (mantissa, exponent) = text.split_once(['e', 'E']).unwrap_or((text, "0"));
    let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
    // scipy writes the shortest exact form, as `1E1`. Tools that round write `e+01` or `E+01`.
    let is_shortest = text.contains('E') && !exponent.starts_with('+');
    let exponent: i64 = exponent.parse().unwrap_or(i64::MAX);
    if value >= (1u64 << 53) as f64 || exponent > fraction.len() as i64 && !is_shortest {
        return Err(EntryProblem::Rounded);
    }
    let point = (whole.len() as i64).saturating_add(exponent).max(0) as usize;
    let mut decimals = whole.bytes().chain(fraction.bytes()).skip(point);
    if decimals.any(|digit| digit != b'0') {
        return Err(EntryProblem::NotWhole);
    }
    Ok((value as u64).into())
}

/// The number whose 64-bit limbs, the lowest first, are in a list such as `[0x1, 0x0]`.
pub(super) fn from_limbs(list: &str) -> Result<Natural, EntryProblem> {
    let opened = list.strip_prefix('[').ok_or(EntryProblem::Unknown)?;
    let inside = opened.strip_suffix(']').ok_or(EntryProblem::Unknown)?;
    let inside = inside.trim().trim_end_matches(',');
    let mut digits = String::new();
    for limb in inside.rsplit(',') {
        let limb = parse(limb.trim(), 10)?;
        let limb = limb.to_u64().ok_or(EntryProblem::Unknown)?;
        digits += &format!("{limb:016x}");
    }
    parse(&format!("0x{digits}"), 16)
}

/// The value of an expression such as `2^{4}`, `2**31 - 1` or `0xffff_ffffu64`.
pub(crate) fn expression(text: &str) -> Option<Natural> {
    let text = text.trim().trim_matches(['"', '\'']);
    let plain = || text.replace('{', "(").replace('}', ")").replace('_', "");
    parse(text, 10)
        .ok()
        .or_else(|| Natural::evaluate(&plain()).ok())
}

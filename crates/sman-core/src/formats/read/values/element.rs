//! The notations of a field element, before the field is known.
//!
//! Code wraps its constants in constructors. Those that keep the number's value are known by
//! name. Any other is refused, since it may take Montgomery form or a logarithm.

use gf::Natural;

use super::{integer, polynomial::Polynomial};
use crate::formats::read::{problem::EntryProblem, vocabulary::is_among};

/// In lower case and without `_`, as are the lists below.
const CONSTRUCTORS: &str = "new from ofhex fromhex hex fromstr fromstring fromstrvartime \
    fromdecstr fromdec frombigint frominteger fromint fetchint fromcanonical fromwrapped \
    fromnoncanonical montfp fieldnew bigint biginteger bn int integer uint u i mpz e fe felt bfe \
    fromu fromi fromusize fromcanonicalu fromcanonicalusize fromwrappedu fromnoncanonicalu \
    newelement fromhexunchecked hextofield parse";
const FIELD_TYPES: &str = "f k r fp fq fr gf ff zz zp field scalar elem element fieldelement \
    baseelement bfieldelement goldilocks goldilocksfield babybear koalabear mersenne m";
/// These take the limbs of the plain number, the lowest first.
const LIMB_CONSTRUCTORS: &str = "fromraw";
/// What Rust appends to a constructor's call.
const CONVERSIONS: [&str; 3] = [".unwrap()", ".into()", "?"];

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Element<'a> {
    Integer(Natural),
    /// The negative of this number, which is not 0.
    Negative(Natural),
    Polynomial(Polynomial<'a>),
    /// A sum of GAP's roots.
    Roots(Vec<Root>),
    /// An integer with its prime.
    Residue {
        value: Natural,
        prime: Natural,
    },
}

/// GAP's `coefficient*Z(order)^exponent`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Root {
    pub coefficient: u64,
    pub order: u128,
    pub exponent: u64,
}

#[inline]
pub(crate) fn parse(cell: &str, radix: u32) -> Result<Element<'_>, EntryProblem> {
    match integer::parse(cell, radix) {
        Err(EntryProblem::Unknown) => parse_other(cell, radix),
        number => number.map(Element::Integer),
    }
}

fn parse_other(cell: &str, radix: u32) -> Result<Element<'_>, EntryProblem> {
    if cell.is_empty() {
        return Err(EntryProblem::Blank);
    }
    if is_among(cell, ". · ⋅ \\cdot") {
        return Ok(Element::Integer(Natural::ZERO));
    }
    if let Some(element) = roots(cell).map(Element::Roots).or_else(|| residue(cell)) {
        return Ok(element);
    }
    match number(cell, radix) {
        Err(EntryProblem::Unknown) => Polynomial::parse(cell)
            .map(Element::Polynomial)
            .ok_or(EntryProblem::Unknown),
        number => number,
    }
}

/// A number inside any signs, quotes and constructors.
fn number(cell: &str, mut radix: u32) -> Result<Element<'static>, EntryProblem> {
    let (mut text, mut is_negative) = (cell, false);
    let magnitude = loop {
        text = text.trim().trim_matches(['"', '\'']);
        if let Some(rest) = text.strip_prefix(['-', '−', '+']) {
            is_negative ^= !text.starts_with('+');
            text = rest;
        } else if let Some(rest) = CONVERSIONS.iter().find_map(|end| text.strip_suffix(end)) {
            text = rest;
        } else if let Some(constant) = named_constant(text) {
            break constant.into();
        } else if let Some((function, argument)) = call(text) {
            let name = plain_name(function);
            if is_among(&name, LIMB_CONSTRUCTORS) {
                break integer::from_limbs(argument.trim())?;
            }
            if !is_among(&name, CONSTRUCTORS) && !is_among(&name, FIELD_TYPES) {
                return Err(EntryProblem::Unknown);
            }
            if name.contains("hex") {
                radix = 16;
            }
            text = argument.trim().trim_end_matches(',');
            if let Some((digits, base @ ("10" | "16"))) = pair(text) {
                (text, radix) = (digits, if base == "16" { 16 } else { 10 });
            }
        } else {
            match integer::parse(text, radix) {
                Err(_) if integer::is_float(text) => break integer::from_float(text)?,
                number => break number?,
            }
        }
    };
    Ok(if is_negative && !magnitude.is_zero() {
        Element::Negative(magnitude)
    } else {
        Element::Integer(magnitude)
    })
}

/// `F::ONE`, `Fr::zero()` and the like.
fn named_constant(text: &str) -> Option<u64> {
    let (_, name) = text.trim_end_matches("()").rsplit_once([':', '.'])?;
    let position = ["zero", "one", "two"]
        .iter()
        .position(|word| word.eq_ignore_ascii_case(name));
    position.map(|value| value as u64)
}

/// The function and the arguments of `function(arguments)`.
fn call(text: &str) -> Option<(&str, &str)> {
    let (function, rest) = text.split_once('(')?;
    let is_path = function
        .chars()
        .all(|c| c.is_alphanumeric() || "_:.!<> ".contains(c));
    Some((function.trim(), rest.strip_suffix(')')?)).filter(|_| is_path)
}

fn pair(arguments: &str) -> Option<(&str, &str)> {
    let (first, second) = arguments.split_once(',')?;
    Some((first.trim(), second.trim()))
}

/// The letters of the last name in a path: `np.uint8` has `uint`.
fn plain_name(function: &str) -> String {
    let last = function.rsplit([':', '.', ' ']).next().unwrap_or(function);
    let name = last.trim_end_matches(|c: char| c.is_ascii_digit() || c == '!' || c == '_');
    name.strip_suffix("_t")
        .unwrap_or(name)
        .to_lowercase()
        .replace('_', "")
}

fn residue(cell: &str) -> Option<Element<'static>> {
    let (function, arguments) = call(cell)?;
    if !is_among(function, "ZmodpZObj ZmodnZObj Mod mod") {
        return None;
    }
    let (value, prime) = pair(arguments)?;
    Some(Element::Residue {
        value: integer::expression(value)?,
        prime: integer::expression(prime)?,
    })
}

/// GAP writes an element of a small field as one power, and of a large one as a sum.
fn roots(cell: &str) -> Option<Vec<Root>> {
    cell.split('+').map(|term| root(term.trim())).collect()
}

fn root(term: &str) -> Option<Root> {
    let (factor, rest) = term.split_once("Z(")?;
    let (arguments, power) = rest.split_once(')')?;
    let coefficient = match factor {
        "" => 1,
        _ => factor.strip_suffix('*')?.trim().parse().ok()?,
    };
    let exponent = match power {
        "" => 1,
        _ => power.strip_prefix('^')?.parse().ok()?,
    };
    let order = integer::expression(&arguments.replace(',', "^"))?.to_u128()?;
    (order > 1).then_some(Root {
        coefficient,
        order,
        exponent,
    })
}

//! The notations of a field element, before the field is known.
//!
//! Code wraps its constants in constructors. Those that keep the number's value are known by
//! name. Any other is refused, since it may take Montgomery form or a logarithm.

use gf::Natural;

use super::{integer, polynomial::Polynomial};
use crate::formats::read::{
    problem::EntryProblem,
    vocabulary::{is_among, words},
};

/// The words in the names of functions that keep a number's value.
const CONVERTING: &str = "new from of to into make parse fetch const canonical noncanonical \
    wrapped vartime hex str string dec decimal be int integer uint big bigint biginteger bn u i \
    usize t mpz fromhex fromstr";
/// The words in the names of types of elements, such as `Fr` and `BabyBear`.
const FIELD_TYPES: &str = "e f k r fe fp fq fr gf ff zz zp field scalar elem element felt bfe \
    base fieldelement bfield goldilocks baby koala bear mersenne m";
/// These keep it too, though some of their words suggest otherwise. Only their letters count.
const OTHER_CONSTRUCTORS: &str = "montfp fromhexunchecked fromuunchecked fromstrradix \
    parsebytes valueof uintc intc";
/// This takes the limbs of the plain number, the lowest first.
const LIMB_CONSTRUCTOR: &str = "from_raw";
/// What Rust appends to a constructor's call.
const CONVERSIONS: [&str; 6] = [
    ".unwrap()",
    ".into()",
    ".to_string()",
    ".to_owned()",
    ".parse()",
    "?",
];

/// An entry as it is written. Only an integer has a value without a field.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Element<'a> {
    Integer(Natural),
    /// The negative of this number, which is not 0.
    Negative(Natural),
    /// A fraction of a prime field.
    Fraction {
        is_negative: bool,
        numerator: Natural,
        denominator: Natural,
    },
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

/// Plain integers are tried first and inline, since most entries of a large matrix are such.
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
    // GAP's `Display` and many papers show a zero as a dot.
    if is_among(cell, ". · ⋅ \\cdot") {
        return Ok(Element::Integer(Natural::ZERO));
    }
    if let Some(roots) = roots(cell) {
        return Ok(Element::Roots(roots));
    }
    if let Some(element) = residue(cell).or_else(|| fraction(cell)) {
        return Ok(element);
    }
    match number(cell, radix) {
        Err(EntryProblem::Unknown) => Polynomial::parse(cell)
            .map(Element::Polynomial)
            .ok_or(EntryProblem::Unknown),
        number => number,
    }
}

/// A number inside any signs, quotes, casts and constructors.
///
/// They are peeled off one at a time, from the outside:
///
/// ```text
/// -Fr::from_str("27").unwrap()    Fr::from_str("27").unwrap()    Fr::from_str("27")    27
/// ```
fn number(cell: &str, mut radix: u32) -> Result<Element<'static>, EntryProblem> {
    let (mut text, mut is_negative) = (cell, false);
    let magnitude = loop {
        text = text.trim().trim_matches(['"', '\'']);
        if let Some(rest) = text.strip_prefix(['-', '−', '+']) {
            is_negative ^= !text.starts_with('+');
            text = rest;
        } else if let Some(rest) = without_conversion(text) {
            text = rest;
        } else if let Some(constant) = named_constant(text) {
            is_negative ^= constant < 0;
            break constant.unsigned_abs().into();
        } else if let Some((path, arguments)) = call(text) {
            let function = path.rsplit([':', '.', ' ']).next().unwrap_or(path);
            if function == LIMB_CONSTRUCTOR {
                break integer::from_limbs(arguments.trim())?;
            }
            if !keeps_value(function) || arguments.starts_with('[') {
                return Err(EntryProblem::Wrapped);
            }
            let is_hex = function.to_lowercase().contains("hex");
            (text, radix) = digits_among(arguments, if is_hex { 16 } else { radix });
        } else {
            break integer::of_any_form(text, radix, is_negative)?;
        }
    };
    Ok(if is_negative && !magnitude.is_zero() {
        Element::Negative(magnitude)
    } else {
        Element::Integer(magnitude)
    })
}

/// The text without one cast, reference, pair of braces or converting method around it.
fn without_conversion(text: &str) -> Option<&str> {
    let rust_cast = || {
        let (value, kind) = text.rsplit_once(" as ")?;
        is_among(kind, integer::SUFFIXES).then_some(value)
    };
    let c_cast = || {
        let (kind, value) = text.strip_prefix('(')?.split_once(')')?;
        let is_wide = is_among(kind, "uint32_t uint64_t int64_t u32 u64 long");
        (is_wide && value.starts_with(char::is_numeric)).then_some(value)
    };
    let expected = || {
        let (value, message) = text.strip_suffix("\")")?.rsplit_once(".expect(\"")?;
        (!message.contains('"')).then_some(value)
    };
    let parsed = || Some(text.strip_suffix(">()")?.rsplit_once(".parse::<")?.0);
    rust_cast()
        .or_else(parsed)
        .or_else(c_cast)
        .or_else(expected)
        .or_else(|| CONVERSIONS.iter().find_map(|end| text.strip_suffix(end)))
        .or_else(|| text.strip_prefix('&').or(text.strip_prefix("b\"")))
        .or_else(|| text.strip_prefix('{')?.strip_suffix('}'))
}

/// Whether the function of this name only gives its argument another type.
pub(crate) fn keeps_value(function: &str) -> bool {
    let words = words(function);
    words
        .iter()
        .all(|word| is_among(word, CONVERTING) || is_among(word, FIELD_TYPES))
        || is_among(&words.concat(), OTHER_CONSTRUCTORS)
}

/// The number among a constructor's arguments, and its radix. The other may be that or the field.
fn digits_among(arguments: &str, radix: u32) -> (&str, u32) {
    let arguments = arguments.trim().trim_end_matches(',');
    let is_field = |name: &str| !name.is_empty() && name.chars().all(char::is_alphabetic);
    match pair(arguments) {
        Some((digits, "16")) => (digits, 16),
        Some((digits, "10")) if !is_field(digits) => (digits, 10),
        Some((field, digits) | (digits, field)) if is_field(field) => (digits, radix),
        _ => (arguments, radix),
    }
}

/// `F::ONE`, `Fr::zero()` and the like.
fn named_constant(text: &str) -> Option<i64> {
    let (_, name) = text.trim_end_matches("()").rsplit_once([':', '.'])?;
    match name.to_lowercase().as_str() {
        "neg_one" => Some(-1),
        "zero" => Some(0),
        "one" => Some(1),
        "two" => Some(2),
        _ => None,
    }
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

fn fraction(cell: &str) -> Option<Element<'static>> {
    let (above, below) = cell.split_once('/')?;
    let whole = |text: &str| integer::parse(text.trim(), 10).ok();
    Some(Element::Fraction {
        is_negative: above.starts_with('-'),
        numerator: whole(above.strip_prefix('-').unwrap_or(above))?,
        denominator: whole(below)?,
    })
}

/// GAP's `ZmodpZObj(27, 65537)`, or PARI's and Sage's `Mod(27, 65537)`.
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

/// Such as `Z(16)`, `0*Z(2)`, `Z(2^8)^200` and `Z(2,64)^3`.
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

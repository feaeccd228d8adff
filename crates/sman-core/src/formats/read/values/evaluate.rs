//! From the entries of a table to elements of its field.
//!
//! Integers need no field and are taken at once. The other entries wait until all have been seen,
//! since GAP's notation says what the field is only by all of them together.

use gf::{AnyField, Natural};
use itertools::Itertools;
use ndarray::Array2;

use super::{
    element::{self, Element, Root},
    integer, mark,
    polynomial::Polynomial,
    stated::{Stated, small_prime_factor},
};
use crate::formats::read::{
    error::{ReadError, Result},
    options::{ReadOptions, Setting},
    problem::{EntryProblem, FieldProblem, Party, Problem, SyntaxProblem},
    tables::table::Table,
    vocabulary::is_among,
};

/// Primitive elements are sought only in fields up to this size.
const LARGEST_SEARCHED: u64 = 1 << 20;

/// An entry that is no plain integer.
struct Symbolic<'a> {
    /// Where it stands in the table.
    index: usize,
    element: Element<'a>,
}

/// The entries of a table, and their field if it is known. `stated` is what the file's text and
/// the options say of it.
pub(crate) fn evaluate(
    table: &Table,
    stated: Stated,
    options: &ReadOptions,
) -> Result<(Option<AnyField>, Array2<Natural>)> {
    let (mut values, symbolic) = parse_entries(table, options)?;
    check_digits(table, &values, options)?;
    let field = with_notation(stated, &symbolic)?.field()?;
    if let Some(first) = symbolic.first() {
        let Some(field) = &field else {
            let problem = match first.element {
                Element::Negative(_) => EntryProblem::Negative,
                _ => EntryProblem::NoField,
            };
            return Err(refusal(table, first.index, problem).settled_by([Setting::Order]));
        };
        let letter = letter_value(table, field, &values, &symbolic, options)?;
        for Symbolic { index, element } in &symbolic {
            let value = value(field, element, &letter);
            values[*index] = value.map_err(|problem| refusal(table, *index, problem))?;
        }
    }
    if let Some(field) = &field
        && let Some(index) = values.iter().position(|value| !field.contains(value))
    {
        return Err(refusal(table, index, outside(field)));
    }
    let entries = Array2::from_shape_vec(table.shape, values).expect("a cell for each entry");
    Ok((field, entries))
}

/// Refuses an entry, with the radix as a remedy if it could be hex.
pub(crate) fn refusal(table: &Table, index: usize, problem: EntryProblem) -> ReadError {
    let text = table.text(index);
    if mark::is_omission(text) {
        return table.error(index, SyntaxProblem::Omitted);
    }
    let may_be_hex =
        integer::is_hex(text) && text.contains(char::is_alphabetic) && !text.contains('x');
    let error = table.error(index, Problem::Entry(text.to_owned(), problem));
    error.settled_by(may_be_hex.then_some(Setting::Radix(16)))
}

fn outside(field: &AnyField) -> EntryProblem {
    let largest = field.order().checked_sub(&1.into()).unwrap_or_default();
    EntryProblem::Outside(format!("{field:#}"), largest)
}

/// The integers, with 0 in the place of each other entry, and those other entries.
fn parse_entries<'a>(
    table: &'a Table,
    options: &ReadOptions,
) -> Result<(Vec<Natural>, Vec<Symbolic<'a>>)> {
    let radix = options.radix.unwrap_or(10);
    let (mut values, mut symbolic) = (vec![Natural::ZERO; table.len()], Vec::new());
    for (index, value) in values.iter_mut().enumerate() {
        match element::parse(table.text(index), radix) {
            Ok(Element::Integer(integer)) => *value = integer,
            Ok(element) => symbolic.push(Symbolic { index, element }),
            Err(problem) => return Err(refusal(table, index, problem)),
        }
    }
    Ok((values, symbolic))
}

/// Refuses digits that could be another number: hex without a prefix, or grouped thousands.
///
/// ```text
/// 02 10        1.000;2
/// 03 01        4;5
/// ```
///
/// Padded as it is, the first may have a 16. The second, from a German sheet, may have a thousand.
fn check_digits(table: &Table, values: &[Natural], options: &ReadOptions) -> Result<()> {
    let find = |fits: &dyn Fn(&str, &Natural) -> bool| {
        (0..values.len()).find(|&index| fits(table.text(index), &values[index]))
    };
    let is_bare = |text: &str| text.bytes().all(|byte| byte.is_ascii_digit());
    if options.radix.is_none()
        && find(&|text, _| text.len() > 1 && text.starts_with('0') && is_bare(text)).is_some()
        && let Some(index) = find(&|text, value| is_bare(text) && *value > 9.into())
    {
        let error = refusal(table, index, EntryProblem::MaybeHex);
        return Err(error.settled_by([Setting::Radix(16), Setting::Radix(10)]));
    }
    if let Some(index) = find(&|text, value| text.ends_with(".000") && !value.is_zero())
        && find(&|text, value| !text.contains('.') && !value.is_zero()).is_some()
    {
        return Err(refusal(table, index, EntryProblem::Thousands));
    }
    Ok(())
}

/// Adds what the entries say. GAP writes each in the smallest Conway field that holds it.
fn with_notation(mut stated: Stated, symbolic: &[Symbolic]) -> Result<Stated> {
    let mut orders = Vec::new();
    for Symbolic { element, .. } in symbolic {
        match element {
            Element::Roots(roots) => orders.extend(roots.iter().map(|root| root.order)),
            Element::Residue { prime, .. } => {
                stated =
                    Stated::of_order(prime.clone()).and(stated, [Party::Entry, Party::Given])?;
            }
            _ => {}
        }
    }
    let Some(mut field) = smallest_holding(orders)? else {
        return Ok(stated);
    };
    // The entries may all lie in a subfield of the field that is stated.
    if let Some(larger) = stated.field()?
        && larger.characteristic() == field.characteristic()
        && larger.degree().is_multiple_of(field.degree())
    {
        // A prime field is the same under every modulus.
        if field.degree() == 1 {
            return Ok(stated);
        }
        field = conway_field(&larger.order())?;
    }
    Stated::of(&field).and(stated, [Party::Entry, Party::Given])
}

/// The smallest Conway field with subfields of all these orders, if there are any.
fn smallest_holding(orders: Vec<u128>) -> Result<Option<AnyField>> {
    let mut smallest = None;
    for order in orders.into_iter().unique() {
        let field = conway_field(&Natural::from_u128(order))?;
        smallest = Some(match smallest {
            Some(known) => common_field(&known, &field)?,
            None => field,
        });
    }
    Ok(smallest)
}

fn conway_field(order: &Natural) -> Result<AnyField> {
    AnyField::of_order(order).map_err(|error| FieldProblem::Invalid(error).into())
}

/// The smallest field that holds both. Its degree is the least common multiple of theirs.
fn common_field(one: &AnyField, other: &AnyField) -> Result<AnyField> {
    let mut multiples = (1..=other.degree()).map(|factor| factor * one.degree());
    let degree = multiples
        .find(|degree| degree.is_multiple_of(other.degree()))
        .unwrap_or(1);
    match integer::expression(&format!("{}^{degree}", one.characteristic())) {
        Some(order) if one.characteristic() == other.characteristic() => conway_field(&order),
        _ => Err(
            FieldProblem::Orders(Party::Entry, one.order(), Party::Elsewhere, other.order()).into(),
        ),
    }
}

/// The element for which the letter of the polynomials stands. That is x, unless x is not
/// primitive and the entries look like powers of something that is.
fn letter_value(
    table: &Table,
    field: &AnyField,
    integers: &[Natural],
    symbolic: &[Symbolic],
    options: &ReadOptions,
) -> Result<Natural> {
    let mut polynomials = Vec::new();
    for Symbolic { index, element } in symbolic {
        if let Element::Polynomial(polynomial) = element {
            polynomials.push((*index, polynomial));
        }
    }
    // As an integer in base p, the polynomial x is 10.
    let x = field.characteristic();
    let Some(&(first_index, first)) = polynomials.first() else {
        return Ok(x);
    };
    // In `p - 1` the letter is the prime.
    let is_prime = |sum: &Polynomial| is_among(&sum.letter.to_lowercase(), "p prime modulus");
    if polynomials.iter().all(|(_, sum)| is_prime(sum)) && !is_declared(table, first.letter) {
        return match field.degree() {
            1 => Ok(Natural::ZERO),
            _ => Err(refusal(table, first_index, EntryProblem::UnknownName)),
        };
    }
    let other_letter = polynomials
        .iter()
        .find(|(_, other)| other.letter != first.letter);
    if other_letter.is_some() || integers.iter().any(|integer| *integer >= x) {
        let index = other_letter.map_or(first_index, |&(index, _)| index);
        return Err(refusal(table, index, EntryProblem::Mixed));
    }
    if let Some(generator) = options.generator.map(Natural::from) {
        if !field.contains(&generator) {
            return Err(refusal(table, first_index, outside(field)));
        }
        return Ok(generator);
    }
    check_letter_is_x(table, field, &polynomials)?;
    Ok(x)
}

/// Whether the code names the root of the modulus so, as `F.<a> = GF(9)` and `GF(9, 'a')` do.
fn is_declared(table: &Table, letter: &str) -> bool {
    let code = &table.grid.around.text;
    let is_between = |[open, close]: [char; 2]| code.contains(&format!("{open}{letter}{close}"));
    [['<', '>'], ['\'', '\''], ['"', '"']]
        .into_iter()
        .any(is_between)
}

/// Refuses a letter that may stand for another element than x. `polynomials` are the entries that
/// have it, at least one, with their indices.
fn check_letter_is_x(
    table: &Table,
    field: &AnyField,
    polynomials: &[(usize, &Polynomial)],
) -> Result<()> {
    let (x, (first_index, first)) = (field.characteristic(), polynomials[0]);
    let degree = u64::from(field.degree());
    let is_reduced = |sum: &Polynomial| sum.terms.iter().all(|term| term.exponent < degree);
    let unreduced = polynomials.iter().find(|(_, sum)| !is_reduced(sum));
    // galois keeps α for a primitive element, and shows each entry as one power of it.
    let is_galois = first.letter == "α" && polynomials.iter().all(|(_, sum)| sum.terms.len() == 1);
    let are_powers = (unreduced.is_some() || is_galois) && !is_declared(table, first.letter);
    let problem = match field.degree() {
        1 => EntryProblem::UnknownName,
        _ if are_powers && is_primitive(field, &x) == Some(false) => EntryProblem::UnknownGenerator,
        _ => return Ok(()),
    };
    let index = unreduced.map_or(first_index, |&(index, _)| index);
    let candidates = [
        least_primitive(field),
        Some(x).filter(|x| field.contains(x)),
    ];
    let generators = candidates
        .into_iter()
        .filter_map(|candidate| candidate?.to_u64());
    Err(refusal(table, index, problem).settled_by(generators.map(Setting::Generator)))
}

/// The value of an element whose letter, if it has one, stands for `letter`.
fn value(field: &AnyField, element: &Element, letter: &Natural) -> Result<Natural, EntryProblem> {
    match element {
        Element::Integer(value) | Element::Residue { value, .. } => Ok(value.clone()),
        Element::Negative(magnitude) => negative(field, magnitude),
        Element::Fraction {
            is_negative,
            numerator,
            denominator,
        } => {
            let quotient = quotient(field, numerator, denominator).ok_or(EntryProblem::NotWhole)?;
            Ok(if *is_negative {
                field.neg(&quotient)
            } else {
                quotient
            })
        }
        Element::Polynomial(polynomial) => polynomial_at(field, polynomial, letter),
        Element::Roots(roots) => sum_of_roots(field, roots),
    }
}

/// Only in a prime field: in any other, the two integers could be polynomials or be reduced.
fn quotient(field: &AnyField, numerator: &Natural, denominator: &Natural) -> Option<Natural> {
    if field.degree() != 1 || !field.contains(numerator) || !field.contains(denominator) {
        return None;
    }
    Some(field.mul(numerator, &field.inv(denominator)?))
}

fn polynomial_at(
    field: &AnyField,
    polynomial: &Polynomial,
    letter: &Natural,
) -> Result<Natural, EntryProblem> {
    let mut sum = Natural::ZERO;
    for term in &polynomial.terms {
        let mut coefficient = scalar(field, term.coefficient.unsigned_abs())?;
        if term.coefficient < 0 {
            coefficient = field.neg(&coefficient);
        }
        let power = field.pow(letter, term.exponent.into());
        sum = field.add(&sum, &field.mul(&coefficient, &power));
    }
    Ok(sum)
}

fn sum_of_roots(field: &AnyField, roots: &[Root]) -> Result<Natural, EntryProblem> {
    let mut sum = Natural::ZERO;
    for root in roots.iter().filter(|root| root.coefficient != 0) {
        let term = field.mul(&scalar(field, root.coefficient)?, &root_power(field, root)?);
        sum = field.add(&sum, &term);
    }
    Ok(sum)
}

/// An element of the prime field.
fn scalar(field: &AnyField, number: u64) -> Result<Natural, EntryProblem> {
    let number = Natural::from(number);
    if number >= field.characteristic() {
        return Err(EntryProblem::Unknown);
    }
    Ok(number)
}

/// In characteristic 2 a minus sign changes nothing, so it is more likely a signed byte or a
/// wrong field.
fn negative(field: &AnyField, magnitude: &Natural) -> Result<Natural, EntryProblem> {
    if small_prime_factor(&field.order()) == Some(2) {
        return Err(EntryProblem::Negative);
    }
    if *magnitude >= field.characteristic() {
        return Err(outside(field));
    }
    Ok(field.neg(magnitude))
}

/// GAP's `Z(order)^exponent`. `Z(p)` is the least primitive root of p. Conway polynomials are
/// chosen so that in GF(Q) any other `Z(q)` is x to the power (Q - 1) / (q - 1).
fn root_power(field: &AnyField, root: &Root) -> Result<Natural, EntryProblem> {
    if root.exponent == 0 || root.order == 2 {
        return Ok(1.into());
    }
    let base = if Natural::from_u128(root.order) == field.characteristic() {
        let prime_field = AnyField::of_order(&field.characteristic()).ok();
        prime_field
            .as_ref()
            .and_then(least_primitive)
            .ok_or(EntryProblem::UnknownRoot)?
    } else {
        let order = field.order().to_u128().ok_or(EntryProblem::UnknownRoot)?;
        field.pow(&field.characteristic(), (order - 1) / (root.order - 1))
    };
    Ok(field.pow(&base, root.exponent.into()))
}

fn least_primitive(field: &AnyField) -> Option<Natural> {
    (2..1 << 10)
        .map(Natural::from)
        .take_while(|number| field.contains(number))
        .find(|candidate| is_primitive(field, candidate) == Some(true))
}

/// Whether the powers of `element` are all the nonzero elements. `None` in a large field.
///
/// Its order divides q - 1, so it is primitive unless its power to some proper divisor is 1.
/// Finding those takes O(√q) divisions.
fn is_primitive(field: &AnyField, element: &Natural) -> Option<bool> {
    let order = field.order().to_u64()?;
    if order > LARGEST_SEARCHED {
        return None;
    }
    let units = order - 1;
    let small_divisors = (2..=units.isqrt()).filter(|&divisor| units.is_multiple_of(divisor));
    let mut divisors = small_divisors.flat_map(|divisor| [divisor, units / divisor]);
    Some(divisors.all(|divisor| field.pow(element, divisor.into()) != 1.into()))
}

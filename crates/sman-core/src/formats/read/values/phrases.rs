//! Finding the field in the text around a matrix: its titles, comments and code.
//!
//! The code is not parsed, as it may be in any language. Known phrases are searched for, all that
//! are found must agree, and a modulus that is not understood is refused: the default in its place
//! would be another field. Each search has a limit, so a long text costs only a few passes.

use gf::{AnyField, Natural};

use super::{
    integer,
    stated::{Stated, is_prime},
};
use crate::formats::read::{
    error::{ReadError, Result},
    options::{ReadOptions, Setting},
    problem::{FieldProblem, Party},
    vocabulary::{is_among, words},
};

/// What stands before the size of a field, in lower case.
const BEFORE_ORDER: [&str; 15] = [
    "gf(",
    "gf}(",
    "finitefield(",
    "galoisfield(",
    "primefield(",
    "zmod(",
    "integers(",
    "integermodring(",
    "order=",
    " of size ",
    "= z(",
    "*z(",
    "* z(",
    "\\mathbb{f}_",
    "f1field(",
];
/// What stands before a prime. Prose has these too, so any other number is passed over.
const BEFORE_PRIME: [&str; 5] = ["modulo ", "] mod ", "integers mod ", "(mod ", "\\pmod{"];
/// The names that code gives to the prime of its field.
const PRIME_NAMES: &str = "p prime field_prime field_size";
/// The names of types that belong to one field.
const TYPE_NAMES: [&str; 4] = ["goldilocks", "babybear", "koalabear", "mersenne31"];
const TWO_PLACES: [Party; 2] = [Party::File, Party::Elsewhere];

/// What phrases such as `GF(2^4)`, `order=16` and `modulus x^4 + x + 1` say.
pub(crate) fn stated_in(context: &str, options: &ReadOptions) -> Result<Stated> {
    let context = Context(context.to_ascii_lowercase());
    let mut stated = Stated::default();
    for order in context.orders() {
        stated = stated.and(Stated::of_order(order), TWO_PLACES)?;
    }
    let order = stated.order.clone().or(Stated::by(options).order);
    for modulus in context.moduli(order.as_ref(), options)? {
        stated = stated.and(modulus, TWO_PLACES)?;
    }
    for modulus in context.unnamed_moduli(stated.order.as_ref().or(order.as_ref())) {
        stated = stated.and(modulus, TWO_PLACES)?;
    }
    if stated == Stated::default() {
        stated.order = context.assigned_prime();
    }
    Ok(stated)
}

/// The field that the name of a type or a constant suggests, if only one does.
pub(crate) fn field_by_name(text: &str) -> Option<AnyField> {
    let text = text.to_ascii_lowercase().replace('_', "");
    let mut named = TYPE_NAMES.into_iter().filter(|name| text.contains(name));
    let name = named.next().filter(|_| named.next().is_none())?;
    name.parse().ok()
}

/// The text, in lower case.
struct Context(String);

impl Context {
    /// The text after each of the first few occurrences of each phrase.
    fn after<'a>(&'a self, phrases: &'a [&str]) -> impl Iterator<Item = &'a str> {
        let found = phrases
            .iter()
            .flat_map(|phrase| self.0.match_indices(phrase).take(64));
        found.map(|(at, phrase)| &self.0[at + phrase.len()..])
    }

    /// The sizes in all the phrases that give one.
    fn orders(&self) -> Vec<Natural> {
        let mut orders = Vec::new();
        for rest in self.after(&BEFORE_ORDER) {
            let Some(order) = self.leading_number(rest) else {
                continue;
            };
            // Sage builds the polynomial ring of a modulus over the prime field.
            let is_ring = rest[argument(rest).len()..].starts_with(")[")
                || self.0[..self.0.len() - rest.len()].ends_with("polynomialring(gf(");
            if !is_ring {
                orders.push(self.with_degree(order, rest));
            }
        }
        let numbers = self
            .after(&BEFORE_PRIME)
            .filter_map(|rest| self.leading_number(rest));
        // Integers modulo a composite are no field, which is for the caller to hear.
        let is_ring = self.0.contains("integers mod") || self.0.contains("zmodnz");
        orders.extend(numbers.filter(|number| is_ring || is_prime(number)));
        orders
    }

    /// The order of `GF(3, 2)` or `Z(2, 64)`, given the prime and the text from there on.
    fn with_degree(&self, prime: Natural, rest: &str) -> Natural {
        let second = rest[argument(rest).len()..].strip_prefix(',').map(argument);
        let power = second.and_then(|degree| {
            let degree: u32 = degree.trim().parse().ok()?;
            integer::expression(&format!("{prime}^{degree}"))
        });
        power.filter(|_| is_prime(&prime)).unwrap_or(prime)
    }

    /// The longest expression at the start of `rest`, or the value of the variable there.
    fn leading_number(&self, rest: &str) -> Option<Natural> {
        let argument = argument(rest).trim();
        if let Some(number) = self.value(argument) {
            return Some(number);
        }
        let is_part = |c: char| c.is_ascii_digit() || "^*{} +-".contains(c);
        let start = &argument[..argument.find(|c| !is_part(c)).unwrap_or(argument.len())];
        let first_word = start.split(' ').next()?;
        integer::expression(start).or_else(|| integer::expression(first_word))
    }

    /// An expression, in which variables stand for the numbers that the text assigns to them.
    fn value(&self, expression: &str) -> Option<Natural> {
        let mut plain = String::new();
        let is_in_name = |c: char| c.is_alphanumeric() || c == '_';
        for piece in expression.split_inclusive(|c| !is_in_name(c)).take(256) {
            let name = piece.trim_end_matches(|c| !is_in_name(c));
            match self.assigned(name) {
                Some(number) => plain += &format!("{number}{}", &piece[name.len()..]),
                None => plain += piece,
            }
        }
        integer::expression(&plain)
    }

    /// The number in a line such as `p = 17`, `const p: u64 = 17;` or `p := BigInt("17")`.
    fn assigned(&self, name: &str) -> Option<Natural> {
        if !name.starts_with(char::is_alphabetic) {
            return None;
        }
        self.0.split(['\n', ';']).take(256).find_map(|statement| {
            let (declaration, value) = statement.split_once('=')?;
            let before_type = declaration.split(':').next()?;
            if before_type.split_whitespace().next_back()? != name {
                return None;
            }
            let value = value.split('#').next()?.split("//").next()?;
            let quoted = || integer::expression(value.split(['"', '\'']).nth(1)?);
            integer::expression(value).or_else(quoted)
        })
    }

    /// The prime in a line such as `p = 101`, which counts only if nothing else names a field.
    fn assigned_prime(&self) -> Option<Natural> {
        let mut numbers = PRIME_NAMES
            .split(' ')
            .filter_map(|name| self.assigned(name));
        let prime = numbers.find(is_prime)?;
        // A small p may well be the characteristic of a larger field.
        let may_be_characteristic =
            prime.bits() <= 2 || prime.bits() <= 8 && self.assigned("m").is_some();
        (!may_be_characteristic).then_some(prime)
    }

    /// What follows each `modulus` or `poly`. In prose it may be anything, but after `=` or `:` it
    /// must be understood, unless the caller gives the modulus.
    fn moduli(&self, order: Option<&Natural>, options: &ReadOptions) -> Result<Vec<Stated>> {
        let mut moduli = Vec::new();
        for rest in self.after(&["modulus", "poly", "polynomial"]) {
            let is_assigned = rest.trim_start().starts_with(['=', ':']);
            let text = assigned_text(rest);
            let first_word = text.split(' ').next().unwrap_or(text);
            let by_variable = || Stated::of_modulus_text(&self.value(text)?.to_string(), order);
            let found = Stated::of_modulus_text(text, order)
                .or_else(|| Stated::of_modulus_text(first_word, order))
                .or_else(by_variable);
            let is_known = is_among(&words(text).concat(), "conway") || options.modulus.is_some();
            match found {
                Some(modulus) => moduli.push(modulus),
                None if is_assigned && !is_known => {
                    let problem = FieldProblem::NotUnderstood(text.to_owned());
                    return Err(ReadError::new(problem).settled_by([Setting::Modulus]));
                }
                None => {}
            }
        }
        Ok(moduli)
    }

    /// Any polynomial of a binary field's degree that stands beside it, as in `GF(2**8, 0x11b)`.
    fn unnamed_moduli(&self, order: Option<&Natural>) -> Vec<Stated> {
        let binary = order
            .and_then(Natural::to_u128)
            .filter(|q| q.is_power_of_two() && *q > 2);
        let Some(degree) = binary.map(u128::ilog2) else {
            return Vec::new();
        };
        let in_hex = self.after(&["0x"]).filter_map(|rest| {
            u128::from_str_radix(rest.split(|c: char| !c.is_ascii_hexdigit()).next()?, 16).ok()
        });
        let as_argument = self.after(&["gf("]).filter_map(|rest| {
            let second = argument(rest[argument(rest).len()..].strip_prefix(',')?);
            Stated::of_modulus_text(second.trim_matches([' ', '"', '\'']), order)?.modulus
        });
        let moduli = in_hex
            .chain(as_argument)
            .filter(|found| found.checked_ilog2() == Some(degree));
        moduli.map(Stated::of_modulus).collect()
    }
}

/// The text up to the end of the argument or the line that it starts in.
fn argument(text: &str) -> &str {
    let mut depth = 0;
    for (at, c) in text.char_indices() {
        match c {
            '(' | '{' => depth += 1,
            ')' | '}' if depth > 0 => depth -= 1,
            ')' | '}' | ',' | ';' | '\n' => return &text[..at],
            _ if at > 1024 => return &text[..at],
            _ => {}
        }
    }
    text
}

/// The value in the text after a name: ` = 0x11b`, `: u64 = 17;` or ` x^4 + x + 1 (19 decimal)`.
fn assigned_text(rest: &str) -> &str {
    let line = rest.lines().next().unwrap_or(rest);
    let after_type = line
        .strip_prefix(": ")
        .and_then(|typed| typed.split_once(" = "));
    let value = after_type
        .filter(|(kind, _)| !kind.contains([' ', ',']))
        .map_or(line, |(_, value)| value);
    let value = argument(value.trim_start_matches([' ', '=', ':', '"', '\'']));
    if integer::expression(value).is_some() {
        return value.trim();
    }
    let end = value.find(['(', '"', '\'', '#']).unwrap_or(value.len());
    value[..end].trim().trim_end_matches('.')
}

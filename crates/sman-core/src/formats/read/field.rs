//! The field that a file states, and the values of its entries in it.

use gf::Field;
use ndarray::Array2;

use super::{
    ReadError, ReadOptions,
    element::{self, Element},
    table::Table,
    text::quoted,
};

/// What is known of a field from one party.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct Stated {
    pub order: Option<u128>,
    pub modulus: Option<u128>,
}

impl Stated {
    /// Finds phrases such as `GF(2^4)`, `order=16` and `modulus x^4 + x + 1`.
    pub(super) fn in_text(context: &str, options: &ReadOptions) -> Result<Self, ReadError> {
        let text = context.to_ascii_lowercase();
        let after = |phrases: &'static [&str]| {
            phrases
                .iter()
                .flat_map(|phrase| text.match_indices(phrase).take(64))
                .map(|(at, phrase)| &text[at + phrase.len()..])
        };
        let mut stated = Self::default();
        let phrases = &[
            "gf(",
            "gf}(",
            "finitefield(",
            "order=",
            " of size ",
            "= z(",
            "*z(",
            "* z(",
            "\\mathbb{f}_",
            "ring of integers modulo ",
        ];
        for rest in after(phrases) {
            let end = rest
                .find(|c: char| !c.is_ascii_digit() && !"^*{}".contains(c))
                .unwrap_or(rest.len());
            let less = rest[end..]
                .trim_start()
                .strip_prefix(['-', '+'])
                .map(|more| more.split([')', ',', '\n']).next().unwrap_or(more));
            let end = less
                .filter(|_| rest[..end].contains(['^', '*']))
                .map_or(end, |less| super::text::offset_in(rest, less) + less.len());
            let found = order(&rest[..end]);
            // Sage builds the polynomial ring of a modulus over GF(2).
            if !(found == Some(2)
                && (rest[end..].starts_with(")[") || text.contains("polynomialring(gf(2)")))
            {
                stated = stated.and(
                    Self {
                        order: found,
                        modulus: None,
                    },
                    "one place in the file",
                    "another",
                )?;
            }
        }
        for rest in after(&["modulus", "poly", "polynomial"]) {
            let value = rest.trim_start_matches([' ', '=', ':', '"', '\'']);
            let value = value
                .split(['\n', ',', ';', '(', ')', '"', '\''])
                .next()
                .unwrap_or(value)
                .trim()
                .trim_end_matches('.');
            match modulus(value).or_else(|| modulus(value.split(' ').next()?)) {
                None if value != "conway"
                    && options.modulus.is_none()
                    && rest.trim_start().starts_with(['=', ':']) =>
                {
                    return Err(ReadError::new(format!(
                        "the file gives the modulus as {}, which is not understood; pass --modulus",
                        quoted(value)
                    )));
                }
                // A prime is the modulus of its field in another sense.
                found if found.is_some() && found == stated.order && found != Some(2) => {}
                found => {
                    stated = stated.and(
                        Self {
                            order: None,
                            modulus: found,
                        },
                        "one place in the file",
                        "another",
                    )?
                }
            }
        }
        // Any polynomial of the field's degree that stands beside it, as in `GF(2**8, 0x11b)`, is its modulus.
        let degree = stated
            .order
            .or(options.order)
            .filter(|order| order.is_power_of_two() && *order > 2)
            .map(u128::ilog2);
        let hex = after(&["0x"]).filter_map(|rest| {
            element::integer(rest.split(|c: char| !c.is_ascii_hexdigit()).next()?, 16)
        });
        let arguments = after(&["gf("]).filter_map(|rest| {
            modulus(
                rest.split([')', '\n'])
                    .next()?
                    .split(',')
                    .nth(1)?
                    .trim_matches([' ', '"', '\'']),
            )
        });
        for found in hex
            .chain(arguments)
            .filter(|found| degree.is_some() && found.checked_ilog2() == degree)
        {
            stated = stated.and(
                Self {
                    order: None,
                    modulus: Some(found),
                },
                "one place in the file",
                "another",
            )?;
        }
        Ok(stated)
    }

    /// What both say, unless they contradict each other.
    pub(super) fn and(self, other: Self, us: &str, them: &str) -> Result<Self, ReadError> {
        let full_order = |stated: Self| {
            stated.order.or(stated
                .modulus
                .and_then(u128::checked_ilog2)
                .map(|degree| 1 << degree))
        };
        match (
            full_order(self).zip(full_order(other)),
            self.modulus.zip(other.modulus),
        ) {
            (Some((ours, theirs)), _) if ours != theirs => Err(ReadError::new(format!(
                "{us} says that the field has {ours} elements, and {them} says {theirs}; correct one"
            ))),
            (_, Some((ours, theirs))) if ours != theirs => Err(ReadError::new(format!(
                "{us} says that the modulus is {ours:#x}, and {them} says {theirs:#x}; correct one"
            ))),
            _ => Ok(Self {
                order: self.order.or(other.order),
                modulus: self.modulus.or(other.modulus),
            }),
        }
    }

    pub(super) fn field(self) -> Result<Option<Field>, ReadError> {
        let field = self
            .modulus
            .map(Field::with_modulus)
            .or_else(|| self.order.map(Field::of_order))
            .transpose();
        let field = field.map_err(|error| ReadError::new(error.to_string()))?;
        match (&field, self.order) {
            (Some(field), Some(order)) if field.order() != order => Err(ReadError::new(format!(
                "{field} does not have {order} elements; correct the modulus or the field"
            ))),
            _ => Ok(field),
        }
    }
}

/// A size such as `16`, `2^{4}`, `2**4` or `2^31 - 1`, whether or not a supported field has it.
pub(super) fn order(text: &str) -> Option<u128> {
    let text = text.replace("**", "^").replace(['{', '}', ' '], "");
    let power = || {
        text.split_once('^').and_then(|(base, exponent)| {
            base.parse::<u128>()
                .ok()?
                .checked_pow(exponent.parse().ok()?)
        })
    };
    text.parse()
        .ok()
        .or_else(power)
        .or_else(|| Some(text.parse::<Field>().ok()?.order()))
}

/// A binary polynomial, as an integer or as a sum of powers.
pub(super) fn modulus(text: &str) -> Option<u128> {
    let powers = || element::polynomial(text).filter(|(_, exponents)| exponents.len() > 1);
    let from_powers = || {
        powers()?.1.into_iter().try_fold(0, |sum, exponent| {
            Some(sum ^ 1u128.checked_shl(exponent.try_into().ok()?)?)
        })
    };
    element::integer(text, 10).or_else(from_powers)
}

/// The entries of a table, and their field if the file or the options name one.
pub(super) fn evaluate(
    table: &Table,
    in_file: Stated,
    options: &ReadOptions,
) -> Result<(Option<Field>, Array2<u64>), ReadError> {
    let fail = |index: usize, problem: &str| {
        table.error(index, format!("{} {problem}", quoted(table.text(index))))
    };
    let mut values = vec![0; table.cells.len()];
    let mut symbolic = Vec::new();
    let (mut padded, mut two_digits, mut above_one, mut thousands) = (false, None, None, None);
    for (index, value) in values.iter_mut().enumerate() {
        match table.text(index) {
            "" if table.blank_is_zero => {}
            "" => return Err(table.error(index, "this cell is empty; write 0 for zero")),
            text if element::is_omission(text) => return Err(table.error(index, element::OMITTED)),
            text => match element::parse(text, options.radix.unwrap_or(10))
                .map_err(|problem| fail(index, problem))?
            {
                Element::Integer(integer) => {
                    *value = integer;
                    let bare = text.bytes().all(|byte| byte.is_ascii_digit());
                    padded |= bare && text.len() > 1 && text.starts_with('0');
                    two_digits = two_digits.or((bare && integer > 9).then_some(index));
                    thousands =
                        thousands.or((text.ends_with(".000") && integer > 0).then_some(index));
                    above_one = above_one.or((integer > 1).then_some(index));
                }
                other => symbolic.push((index, other)),
            },
        }
    }
    if let Some(index) = two_digits.filter(|_| padded && options.radix.is_none()) {
        return Err(fail(
            index,
            "may be hex, since other entries have leading zeros; pass --radix 16 or --radix 10",
        ));
    }
    if let Some(index) = thousands.filter(|_| {
        (0..values.len()).any(|index| values[index] > 0 && !table.text(index).contains('.'))
    }) {
        return Err(fail(
            index,
            "may have a point between its thousands; write it in digits alone",
        ));
    }
    let mut stated = in_file.and(
        Stated {
            order: options.order,
            modulus: options.modulus,
        },
        "the file",
        "the command line",
    )?;
    stated = implied(&symbolic, stated)?;
    let field = stated.field()?;
    let mut first_generator = None;
    for (index, element) in symbolic {
        let field = field.as_ref().ok_or_else(|| {
            fail(
                index,
                "is not an integer, and the file names no field; pass --field",
            )
        })?;
        if let Element::Powers { generator, .. } = element
            && (above_one.is_some() || *first_generator.get_or_insert(generator) != generator)
        {
            return Err(fail(
                index,
                "is written unlike the other entries; use one generator throughout, or pass --radix 16 for hex",
            ));
        }
        values[index] = value(field, &element).map_err(|problem| fail(index, problem))?;
    }
    if let Some((field, index)) = field.as_ref().and_then(|field| {
        Some((
            field,
            values.iter().position(|&value| !field.contains(value))?,
        ))
    }) {
        return Err(fail(
            index,
            &format!(
                "is outside {field:#}, whose elements are 0 to {}; correct the entry or the field",
                field.order() - 1
            ),
        ));
    }
    Ok((
        field,
        Array2::from_shape_vec(table.shape, values).expect("a cell for each entry"),
    ))
}

/// Adds what the entries themselves say. GAP writes each in the smallest field that holds it.
fn implied(elements: &[(usize, Element)], stated: Stated) -> Result<Stated, ReadError> {
    let (mut implied, mut degree) = (Stated::default(), None::<u32>);
    for (_, element) in elements {
        let order = match *element {
            Element::Root { order, .. }
                if order.is_power_of_two() && (2..=1 << 64).contains(&order) =>
            {
                let known = degree.unwrap_or(1);
                degree = (1..=64)
                    .map(|multiple| multiple * known)
                    .find(|common| common.is_multiple_of(order.ilog2()))
                    .map(|common| common.min(65));
                continue;
            }
            Element::Root { order, .. } => order,
            Element::Residue { prime, .. } => prime.into(),
            _ => continue,
        };
        implied = implied.and(
            Stated {
                order: Some(order),
                modulus: None,
            },
            "one entry",
            "another",
        )?;
    }
    if let Some(degree) = degree {
        let given = stated
            .field()?
            .filter(|field| field.characteristic() == 2 && field.degree().is_multiple_of(degree));
        let conway = Field::binary(given.map_or(degree, |field| field.degree()))
            .map_err(|error| ReadError::new(error.to_string()))?;
        implied = implied.and(
            Stated {
                order: Some(conway.order()),
                modulus: conway.modulus().filter(|_| degree > 1),
            },
            "one entry",
            "another",
        )?;
    }
    implied.and(stated, "GAP's notation in the file", "the field given")
}

fn value(field: &Field, element: &Element) -> Result<u64, &'static str> {
    match *element {
        Element::Integer(value) | Element::Residue { value, .. } => Ok(value),
        Element::Root { exponent: None, .. } => Ok(0),
        Element::Root { order: 2, .. }
        | Element::Root {
            exponent: Some(0), ..
        } => Ok(1),
        Element::Root {
            order,
            exponent: Some(exponent),
        } if field.degree() > 1 => Ok(field.pow(
            field.pow(2, (field.order() - 1) / (order - 1)),
            exponent.into(),
        )),
        Element::Root {
            exponent: Some(exponent),
            ..
        } => {
            let root = (2..field.characteristic().min(1 << 8))
                .find(|&candidate| is_primitive(field, candidate) == Some(true));
            Ok(field.pow(
                root.ok_or(
                    "is a power of a root that is not computed here; print the entries with IntFFE",
                )?,
                exponent.into(),
            ))
        }
        Element::Powers { .. } if field.degree() == 1 => {
            Err("is not an element of a prime field; write integers, or pass --radix 16 for hex")
        }
        Element::Powers { ref exponents, .. } => {
            if exponents
                .iter()
                .any(|&exponent| exponent >= field.degree().into())
                && is_primitive(field, 2) == Some(false)
            {
                return Err(
                    "is a power of an unknown generator, since x does not generate this field; print the entries as integers",
                );
            }
            Ok(exponents
                .iter()
                .fold(0, |sum, &exponent| sum ^ field.pow(2, exponent.into())))
        }
    }
}

/// Whether the powers of `element` are all the nonzero elements; `None` in a field of over 2^20.
fn is_primitive(field: &Field, element: u64) -> Option<bool> {
    let units = u64::try_from(field.order() - 1)
        .ok()
        .filter(|&units| units < 1 << 20)?;
    let mut divisors = (2..=units.isqrt())
        .filter(|&divisor| units.is_multiple_of(divisor))
        .flat_map(|divisor| [divisor, units / divisor]);
    Some(divisors.all(|divisor| field.pow(element, divisor.into()) != 1))
}

//! What the text of one cell stands for.

/// The message for numpy's and others' dots.
pub(super) const OMITTED: &str = "entries are left out here (\"...\"); print the whole matrix, in numpy after np.set_printoptions(threshold=sys.maxsize)";

/// A field element, before the field is known.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Element<'a> {
    Integer(u64),
    /// The sum of these powers of a generator.
    Powers {
        generator: &'a str,
        exponents: Vec<u64>,
    },
    /// GAP's `Z(order)^exponent`, or zero.
    Root {
        order: u128,
        exponent: Option<u64>,
    },
    /// An integer with its prime.
    Residue {
        value: u64,
        prime: u64,
    },
}

/// Whether a cell marks a link, or marks that there is none.
#[inline]
pub(crate) fn link(cell: &str) -> Option<bool> {
    match cell.as_bytes() {
        [b'1'] => return Some(true),
        [b'0'] | [] => return Some(false),
        _ => {}
    }
    const YES: [&str; 21] = [
        "\\bullet",
        "x",
        "y",
        "yes",
        "true",
        "t",
        "*",
        "+",
        "✓",
        "✔",
        "×",
        "●",
        "•",
        "\\checkmark",
        "\\times",
        "wahr",
        "vrai",
        "verdadero",
        "ja",
        "oui",
        "sí",
    ];
    const NO: [&str; 14] = [
        "n", "no", "false", "f", "-", "–", "—", ".", "·", "falsch", "faux", "falso", "nein", "non",
    ];
    let word = cell.to_lowercase();
    if YES.contains(&word.as_str()) || NO.contains(&word.as_str()) {
        return Some(YES.contains(&word.as_str()));
    }
    match parse(&cell.replacen(',', ".", 1), 10) {
        Ok(
            Element::Integer(value @ 0..=1)
            | Element::Residue {
                value: value @ 0..=1,
                ..
            },
        ) => Some(value == 1),
        Ok(Element::Root {
            exponent: exponent @ (None | Some(0)),
            ..
        }) => Some(exponent.is_some()),
        Ok(Element::Root { order: 2, .. }) => Some(true),
        _ => None,
    }
}

pub(super) fn is_omission(cell: &str) -> bool {
    cell.contains("...") && !cell.contains(char::is_alphabetic)
        || cell.contains(['…', '⋮', '⋯'])
        || cell.starts_with('\\') && cell.ends_with("dots")
        || cell == ".."
}

/// Fails with the cause and the remedy, to follow the quoted cell.
pub(super) fn parse(cell: &str, radix: u32) -> Result<Element<'_>, &'static str> {
    const UNKNOWN: &str = "is not a field element; write an integer such as 27 or 0x1b (or pass --radix 16), or a polynomial such as a^4 + 1";
    if let Some(integer) = integer(cell, radix) {
        return u64::try_from(integer)
            .map(Element::Integer)
            .or(Err("is 2^64 or more, which is past every supported field"));
    }
    if cell == "." || cell == "\\cdot" {
        return Ok(Element::Integer(0));
    }
    if let Some(magnitude) = cell.strip_prefix(['-', '−']) {
        let negative =
            "is negative; write each element as a number from 0 to the field's size less 1";
        return if float(magnitude) == Ok(0) {
            Ok(Element::Integer(0))
        } else {
            Err(negative)
        };
    }
    if cell.starts_with(|c: char| c.is_ascii_digit())
        && cell
            .bytes()
            .all(|byte| byte.is_ascii_digit() || b".eE+-".contains(&byte))
        && cell.parse::<f64>().is_ok()
    {
        return float(cell).map(Element::Integer);
    }
    if let Some((function, rest)) = cell.split_once('(') {
        return call(function.trim(), rest).ok_or(UNKNOWN);
    }
    let (generator, exponents) = polynomial(cell).ok_or(UNKNOWN)?;
    Ok(Element::Powers {
        generator,
        exponents,
    })
}

/// A whole number in the radix, or with a prefix that names another.
pub(super) fn integer(text: &str, radix: u32) -> Option<u128> {
    let (digits, radix) = match text.as_bytes() {
        [b'0', b'x' | b'X', ..] => (&text[2..], 16),
        [b'0', b'b', _, ..] if radix == 10 => (&text[2..], 2),
        _ => (text, radix),
    };
    let valid = !digits.is_empty() && digits.chars().all(|digit| digit.is_digit(radix));
    valid.then(|| u128::from_str_radix(digits, radix).unwrap_or(u128::MAX))
}

/// A float is taken only if it shows every digit of a whole number that a float can hold.
fn float(text: &str) -> Result<u64, &'static str> {
    let value: f64 = text.parse().or(Err("is not a number"))?;
    let (mantissa, exponent) = text.split_once(['e', 'E']).unwrap_or((text, "0"));
    let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
    let exponent: i64 = exponent.parse().unwrap_or(i64::MAX);
    if value >= (1u64 << 53) as f64 || exponent > fraction.len() as i64 {
        return Err("may have been rounded; print the entries as integers");
    }
    let point = (whole.len() as i64).saturating_add(exponent).max(0) as usize;
    let is_whole = whole
        .bytes()
        .chain(fraction.bytes())
        .skip(point)
        .all(|digit| digit == b'0');
    if is_whole {
        Ok(value as u64)
    } else {
        Err("is not a whole number; print the entries as integers")
    }
}

fn call<'a>(function: &str, rest: &'a str) -> Option<Element<'a>> {
    let (arguments, after) = rest.split_once(')')?;
    let number = |text: &str| u64::try_from(integer(text.trim(), 10)?).ok();
    match (function, arguments.split_once(',')) {
        ("Z" | "0*Z", pair) => {
            let order = match pair {
                Some((prime, degree)) => {
                    u128::from(number(prime)?).checked_pow(number(degree)?.try_into().ok()?)?
                }
                None => super::field::order(arguments)?,
            };
            let exponent = if after.is_empty() {
                1
            } else {
                number(after.strip_prefix('^')?)?
            };
            Some(Element::Root {
                order,
                exponent: (function == "Z").then_some(exponent),
            })
        }
        _ if !after.is_empty() => None,
        ("ZmodpZObj" | "Mod", Some((value, prime))) => Some(Element::Residue {
            value: number(value)?,
            prime: number(prime)?,
        }),
        (_, None)
            if ["np.int", "np.uint", "F.from_integer", "F.fetch_int"]
                .iter()
                .any(|known| function.starts_with(known)) =>
        {
            number(arguments).map(Element::Integer)
        }
        _ => None,
    }
}

/// The one variable and the exponents of a sum such as `a^{4} + a + 1`.
pub(super) fn polynomial(text: &str) -> Option<(&str, Vec<u64>)> {
    const SUPERSCRIPTS: &str = "⁰¹²³⁴⁵⁶⁷⁸⁹";
    let (mut variable, mut exponents) = (None, Vec::new());
    for term in text.split('+').map(str::trim) {
        if term == "1" {
            exponents.push(0);
            continue;
        }
        let (name, power) = term.split_at(
            term.find(|c| c == '^' || c == '*' || SUPERSCRIPTS.contains(c))
                .unwrap_or(term.len()),
        );
        let name = name.trim_end();
        let is_name = name.starts_with(|c: char| c.is_alphabetic() || c == '\\' || c == '$')
            && name
                .chars()
                .all(|c| c.is_alphanumeric() || "\\$._{}".contains(c));
        if !is_name || *variable.get_or_insert(name) != name {
            return None;
        }
        let digits: String = match power.strip_prefix('^').or(power.strip_prefix("**")) {
            Some(digits) => digits.trim_matches(['{', '}', ' ']).into(),
            None if power.is_empty() => "1".into(),
            None => power
                .chars()
                .map(|c| {
                    char::from_digit(
                        SUPERSCRIPTS.chars().position(|digit| digit == c)? as u32,
                        10,
                    )
                })
                .collect::<Option<_>>()?,
        };
        exponents.push(digits.parse().ok()?);
    }
    Some((variable?, exponents))
}

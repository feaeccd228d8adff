//! What a cell says about a link. Every format uses these words and no others.
//!
//! A cell is judged alone here. What a mark means beside the others of its table, or under a title,
//! is for `links` to say.

use super::element::{self, Element};
use crate::formats::read::{
    options::ReadOptions,
    vocabulary::{self, is_among},
};

const TICKS: &str = "✓ ✔ ☑ ✅ √ ○ ◯ 〇 \\checkmark \\cmark";
/// A link on a sheet of blanks, and no link on a sheet of ticks.
const CROSSES: &str = "x × ☒ \\times";
const YES: &str = "y yes true t * + ● • ■ \\bullet wahr vrai verdadero ja oui sí да on ok up \
    active online connected enabled alive linked reachable present success";
/// Crosses that mean no.
const REJECTIONS: &str = "✗ ✘ ✕ ✖ ❌ \\xmark";
const NO: &str = "n no false f - – — . · ⋅ ☐ □ falsch faux falso nein non нет off inf -inf +inf \
    infinity -infinity ∞";
/// These say "no link" under any title.
const OUT_OF_ORDER: &str = "down inactive offline disconnected disabled dead unreachable failed \
    broken blocked lost absent removed invis fail failure timeout never unavailable \
    decommissioned";
const DENIALS: [&str; 8] = [
    "no link",
    "no signal",
    "no connection",
    "out of range",
    "not in range",
    "not connected",
    "not heard",
    "timed out",
];
/// How programs write that they have no value.
const MISSING: &str = "nan na n/a #n/a <na> null none nil missing";
/// These are no marks, but in a remark they cast doubt on a link.
const DOUBTS: &str = "planned proposed retired expired faulty dismantled unused";
/// Those with a space need it, since `5s` and `2m` may be names.
const UNITS: [&str; 11] = [
    "dbm", "db", "%", " m", " km", " ft", " mi", " s", " ms", " kbps", " mbps",
];

/// What a cell says.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Value {
    /// Nothing, or that there is no value.
    Blank,
    Yes,
    No,
    Number(f64),
    /// Anything else.
    Word,
}

impl Value {
    /// The commonest cells are told by their one byte, since a table may have millions.
    #[inline]
    pub(crate) fn of(cell: &str) -> Self {
        match cell.as_bytes() {
            [] => Self::Blank,
            [digit @ b'0'..=b'9'] => Self::Number((digit - b'0').into()),
            [b'x'] => Self::Yes,
            _ => Self::of_longer(cell),
        }
    }

    /// As [`of`](Self::of), but the caller's own marks come first.
    #[inline]
    pub(crate) fn given(cell: &str, options: &ReadOptions) -> Self {
        if options.denies(cell) {
            return Self::No;
        }
        match Self::of(cell) {
            // A measure stays one: for a zero, being a link means only that it may pass.
            number @ Self::Number(_) if options.has_threshold() => number,
            _ if options.affirms(cell) => Self::Yes,
            value => value,
        }
    }

    fn of_longer(cell: &str) -> Self {
        if let Some(number) = finite(cell) {
            return Self::Number(number);
        }
        let word = plain(cell);
        let is_in = |lists: &[&str]| lists.iter().any(|list| is_among(&word, list));
        if let Some(number) = decorated_number(&word).or_else(|| bit(cell)) {
            Self::Number(number)
        } else if word.bytes().any(|byte| byte.is_ascii_digit()) {
            // No mark has a digit, and most names do.
            Self::Word
        } else if is_in(&[TICKS, CROSSES, YES]) {
            Self::Yes
        } else if is_in(&[REJECTIONS, NO]) || is_out_of_order(cell) {
            Self::No
        } else if is_in(&[MISSING]) {
            Self::Blank
        } else {
            Self::Word
        }
    }

    /// Whether it marks a link, or marks that there is none.
    #[inline]
    pub(crate) fn as_link(self) -> Option<bool> {
        match self {
            Self::Yes | Self::Number(1.0) => Some(true),
            Self::No | Self::Blank | Self::Number(0.0) => Some(false),
            Self::Number(_) | Self::Word => None,
        }
    }
}

/// Whether a cell marks a link, or marks that there is none.
#[inline]
pub(crate) fn link(cell: &str) -> Option<bool> {
    Value::of(cell).as_link()
}

/// Whether a cell is neither a mark nor a number.
pub(crate) fn is_word(cell: &str) -> bool {
    Value::of(cell) == Value::Word
}

/// Whether a cell could name a node, as `dam` and `17` could, and could not be a mark or a measure.
pub(crate) fn is_label(cell: &str) -> bool {
    link(cell).is_none() && !is_plainly_measure(cell)
}

pub(crate) fn is_tick(cell: &str) -> bool {
    is_among(&plain(cell), TICKS)
}

pub(crate) fn is_cross(cell: &str) -> bool {
    is_among(&plain(cell), CROSSES)
}

/// Whether it is a cross of the kind that usually means no.
pub(crate) fn is_rejection(cell: &str) -> bool {
    is_among(&plain(cell), REJECTIONS)
}

/// Whether a cell is such as `down` or `no signal`, which mean no link under any title.
pub(crate) fn is_out_of_order(cell: &str) -> bool {
    if cell.ends_with(|c: char| c.is_ascii_digit()) {
        return false;
    }
    let word = plain(cell);
    is_among(&word, OUT_OF_ORDER) || DENIALS.contains(&&*word)
}

/// Whether a remark has such words anywhere, as "down since May" does.
pub(crate) fn mentions_failure(remark: &str) -> bool {
    let remark = remark.to_lowercase();
    let mut words = remark.split(|c: char| !c.is_alphanumeric());
    words.any(|word| word.len() > 3 && (is_among(word, OUT_OF_ORDER) || is_among(word, DOUBTS)))
        || DENIALS.iter().any(|denial| remark.contains(denial))
        || vocabulary::negates_state(&remark)
}

/// Whether it says in words that there is nothing, or nothing that works.
pub(crate) fn says_none(cell: &str) -> bool {
    cell.starts_with(char::is_alphabetic)
        && (cell.eq_ignore_ascii_case("none") || is_out_of_order(cell))
}

/// What a legend such as `x = no link` or `0 means connected` says that a mark stands for.
pub(crate) fn meaning_in(legend: &str, mark: &str) -> Option<bool> {
    let legend = legend
        .to_lowercase()
        .replace(" means ", "=")
        .replace(':', "=");
    let mark = plain(mark);
    let pieces: Vec<&str> = legend.split('=').collect();
    if mark.is_empty() {
        return None;
    }
    pieces.windows(2).find_map(|sides| {
        let last_word = sides[0]
            .trim_end()
            .rsplit([' ', '\n', ',', ';', '(', '#'])
            .next()?;
        let is_about_mark = last_word.trim_matches(['"', '\'']) == mark;
        meaning_of(sides[1]).filter(|_| is_about_mark)
    })
}

/// Whether the right side of a legend's `=` says link or no link, going by its first word.
fn meaning_of(explanation: &str) -> Option<bool> {
    let clause = explanation.split([',', ';', '\n', ')']).next()?.trim();
    let first_word = clause.split(' ').next()?;
    if is_among(first_word, "no not none out") || says_none(first_word) {
        return Some(false);
    }
    is_among(first_word, "link linked connected yes").then_some(true)
}

/// The unit after a number.
pub(crate) fn unit(cell: &str) -> Option<&'static str> {
    if cell.ends_with(|c: char| c.is_ascii_digit()) {
        return None;
    }
    let word = plain(cell);
    UNITS
        .into_iter()
        .find(|unit| word.ends_with(unit))
        .map(str::trim)
}

/// Whether it is a ring, which is a tick in Japan and elsewhere the opposite of a dot.
pub(crate) fn is_ring(cell: &str) -> bool {
    is_among(cell, "○ ◯ 〇")
}

/// Whether it stands where a name would, to say that there is none.
pub(crate) fn is_placeholder(cell: &str) -> bool {
    ["", "-", "–", "—", "none", "n/a", "null", "nan", "(none)"]
        .iter()
        .any(|word| word.eq_ignore_ascii_case(cell))
}

/// Whether it is a number that no node would have for a label: negative, or with a fraction.
pub(crate) fn is_plainly_measure(cell: &str) -> bool {
    if cell.bytes().all(|byte| byte.is_ascii_alphanumeric()) {
        return false;
    }
    matches!(Value::of(cell), Value::Number(number) if number < 0.0 || number.fract() != 0.0)
}

/// Whether dots stand for entries that were not printed.
pub(crate) fn is_omission(cell: &str) -> bool {
    let is_typed = cell.contains("...") && !cell.contains(char::is_alphabetic);
    let is_latex = cell.starts_with('\\') && cell.ends_with("dots");
    is_typed || is_latex || cell == ".." || cell.contains(['…', '⋮', '⋯'])
}

/// In lower case, and without the sign that makes an emoji of a tick.
fn plain(cell: &str) -> String {
    cell.trim_end_matches('\u{fe0f}').to_lowercase()
}

fn finite(text: &str) -> Option<f64> {
    text.parse().ok().filter(|number: &f64| number.is_finite())
}

/// A number with a unit, a decimal comma, a typeset minus, or NumPy's type around it.
fn decorated_number(word: &str) -> Option<f64> {
    if !word.contains(|c: char| c.is_ascii_digit()) {
        return None;
    }
    let in_type = word
        .strip_prefix("np.")
        .and_then(|call| call.split_once('(')?.1.strip_suffix(')'));
    let before_unit = UNITS.iter().find_map(|unit| word.strip_suffix(unit));
    let number = in_type.or(before_unit).unwrap_or(word).trim();
    // "1,250" may be a thousand times "1.250".
    let may_be_grouped = number.split_once(',').is_some_and(|(whole, fraction)| {
        fraction.len() == 3 && fraction != "000" && !whole.starts_with(['0', '-', '−'])
    });
    if may_be_grouped {
        return None;
    }
    finite(&number.replacen(',', ".", 1).replacen(['−', '–'], "-", 1))
}

/// 0 or 1 in the notation of a field, such as `0*Z(2)` and `Z(2)^0`.
fn bit(cell: &str) -> Option<f64> {
    if !cell.contains('(') && !cell.starts_with('0') {
        return None;
    }
    let value = match element::parse(cell, 10).ok()? {
        Element::Integer(value) | Element::Residue { value, .. } => value.to_u64()?,
        Element::Roots(roots) => match roots[..] {
            [root] if root.coefficient == 0 || root.exponent == 0 || root.order == 2 => {
                root.coefficient
            }
            _ => return None,
        },
        _ => return None,
    };
    (value <= 1).then_some(value as f64)
}

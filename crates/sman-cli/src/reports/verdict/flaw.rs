//! Combinations of relays' symbols that should not exist.
//!
//! Each is written as an equation, which anyone can check against the matrix.

use serde::Serialize;
use sman_core::{Flaw, Names, NumberEntry};

use crate::{
    reports::numbers::{Position, positions},
    terminal::text::{self, harmless},
};

/// An equation of more terms is cut short. JSON always has it whole.
const LONGEST_SUM: usize = 32;
const TERMS_BEFORE_CUT: usize = 4;

/// An element that knows its form in JSON: a plain `u64`, or an entry made for its field.
pub trait Element: Clone + Into<NumberEntry> {
    fn entry(&self) -> NumberEntry {
        self.clone().into()
    }

    fn digits(&self) -> String {
        self.entry().value().to_string()
    }
}

impl Element for u64 {}
impl Element for NumberEntry {}

#[derive(Serialize)]
pub struct FlawEntry {
    relays: Vec<Position>,
    sources: Vec<Position>,
    combination: Vec<NumberEntry>,
    yields: Vec<NumberEntry>,
}

impl<E: Element> From<&Flaw<E>> for FlawEntry {
    fn from(flaw: &Flaw<E>) -> Self {
        Self {
            relays: positions(&flaw.relays),
            sources: positions(&flaw.sources),
            combination: flaw.combination.iter().map(E::entry).collect(),
            yields: flaw.yields.iter().map(E::entry).collect(),
        }
    }
}

/// What the flaw means, which depends on how many sources it yields, and then its equation.
pub fn flaw_words<E: Element>(names: &Names, flaw: &Flaw<E>) -> String {
    let terms = flaw.relays.iter().zip(&flaw.combination);
    let involved = terms.filter(|(_, factor)| !factor.entry().value().is_zero());
    let involved: Vec<usize> = involved.map(|(&relay, _)| relay).collect();
    let relays = text::relays(names, &involved);
    let sources = text::sources(names, &flaw.sources);
    let equation = equation(names, flaw);
    match flaw.sources.len() {
        0 if involved.len() == 1 => format!("the column of {relays} is zero"),
        0 => format!("the columns of {relays} are dependent: {equation}"),
        1 => format!("tapping {relays} gives away {sources}: {equation}"),
        _ => format!("tapping {relays} gives a combination of {sources}: {equation}"),
    }
}

/// Such as `3*r1 + r4 = s2`, or with names `3*r(north) + r(east) = s(dam)`.
pub fn equation<E: Element>(names: &Names, flaw: &Flaw<E>) -> String {
    let left = sum('r', &names.relays, &flaw.relays, &flaw.combination);
    let right = sum('s', &names.sources, &flaw.sources, &flaw.yields);
    format!("{left} = {right}")
}

/// Such as `3*r1 + r4`.
fn sum<E: Element>(letter: char, names: &[String], members: &[usize], factors: &[E]) -> String {
    let symbols = members.iter().map(|&member| match names.get(member) {
        Some(name) => format!("{letter}({})", harmless(name)),
        None => format!("{letter}{}", member + 1),
    });
    sum_of_terms(factors.iter().map(E::digits).zip(symbols))
}

/// Such as `3*c1 - c4`, from pairs of a factor in decimal and a symbol.
pub fn sum_of_terms(terms: impl Iterator<Item = (String, String)>) -> String {
    let mut signed_terms = Vec::new();
    for (factor, symbol) in terms {
        let sign = if factor.starts_with('-') { '-' } else { '+' };
        match factor.trim_start_matches('-') {
            "0" => {}
            "1" => signed_terms.push(format!("{sign} {symbol}")),
            size => signed_terms.push(format!("{sign} {size}*{symbol}")),
        }
    }
    let sum = match signed_terms.len() {
        0 => "0".to_owned(),
        1..=LONGEST_SUM => signed_terms.join(" "),
        all => format!(
            "{} + ... (--json has all {all} terms)",
            signed_terms[..TERMS_BEFORE_CUT].join(" ")
        ),
    };
    sum.trim_start_matches("+ ").to_owned()
}

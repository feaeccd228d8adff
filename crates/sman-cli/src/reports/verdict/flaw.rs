//! Combinations of relays' symbols that should not exist.

use serde::Serialize;
use sman_core::{Flaw, Names};

use crate::{
    reports::numbers::{Position, positions},
    terminal::text::{self, harmless},
};

/// An equation of more terms is cut short. JSON always has it whole.
const LONGEST_SUM: usize = 32;

#[derive(Serialize)]
pub struct FlawEntry {
    relays: Vec<Position>,
    sources: Vec<Position>,
    combination: Vec<u64>,
    yields: Vec<u64>,
}

impl From<&Flaw> for FlawEntry {
    fn from(flaw: &Flaw) -> Self {
        Self {
            relays: positions(&flaw.relays),
            sources: positions(&flaw.sources),
            combination: flaw.combination.clone(),
            yields: flaw.yields.clone(),
        }
    }
}

pub fn flaw_words(names: &Names, flaw: &Flaw) -> String {
    let terms = flaw.relays.iter().zip(&flaw.combination);
    let involved = terms.filter(|(_, factor)| **factor != 0);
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
pub fn equation(names: &Names, flaw: &Flaw) -> String {
    let left = sum('r', &names.relays, &flaw.relays, &flaw.combination);
    let right = sum('s', &names.sources, &flaw.sources, &flaw.yields);
    format!("{left} = {right}")
}

fn sum(letter: char, names: &[String], members: &[usize], factors: &[u64]) -> String {
    let mut terms = Vec::new();
    for (&member, &factor) in members.iter().zip(factors) {
        let symbol = match names.get(member) {
            Some(name) => format!("{letter}({})", harmless(name)),
            None => format!("{letter}{}", member + 1),
        };
        match factor {
            0 => {}
            1 => terms.push(symbol),
            _ => terms.push(format!("{factor}*{symbol}")),
        }
    }
    match terms.len() {
        0 => "0".to_owned(),
        1..=LONGEST_SUM => terms.join(" + "),
        all => format!(
            "{} + ... (--json has all {all} terms)",
            terms[..4].join(" + ")
        ),
    }
}

//! What `verify --distance` adds to an audit: the distance, and a matrix's branch numbers.
//!
//! Authors differ on whether a matrix acts on rows or on columns, which swaps the two branch
//! numbers. So the report states its convention beside them.

use serde::Serialize;
use sman_core::{AnyField, BranchNumbers, Distance, DistanceProof, Names, NumberEntry};

use crate::{
    failure::GO_ON,
    terminal::{
        colour::caution,
        page::Page,
        text::{self, count, list},
    },
};

const CONVENTION: &str = "y = A x on column vectors, and a weight counts nonzero field elements";

/// A codeword of up to this length is shown whole, and a longer one by its nonzero entries.
const LONGEST_WHOLE_WORD: usize = 32;

/// A part of a report, to be flattened into it.
#[derive(Serialize)]
pub struct DistanceReport {
    distance: Bounds,
    #[serde(skip_serializing_if = "Option::is_none")]
    branch: Option<Branch>,
}

#[derive(Serialize)]
struct Branch {
    differential: Bounds,
    linear: Bounds,
    convention: &'static str,
}

#[derive(Serialize)]
struct Bounds {
    lower: usize,
    upper: usize,
    /// Of weight `upper`.
    codeword: Vec<NumberEntry>,
    /// How `lower` was proved.
    proof: DistanceProof,
    /// The lost symbols that the code is proved to survive. Null if its rows are dependent.
    survives: Option<usize>,
    #[serde(skip)]
    found: Distance,
    /// The entries of a multiple of the codeword, for people.
    #[serde(skip)]
    shown: Vec<String>,
}

impl DistanceReport {
    /// For a generator matrix.
    pub fn of_code(field: &AnyField, distance: Distance) -> Self {
        Self {
            distance: Bounds::new(field, distance),
            branch: None,
        }
    }

    /// For the matrix A of `--systematic`. The distance of `[I | A]` is its linear branch number.
    pub fn of_matrix(field: &AnyField, numbers: BranchNumbers) -> Self {
        Self {
            distance: Bounds::new(field, numbers.linear.clone()),
            branch: Some(Branch {
                differential: Bounds::new(field, numbers.differential),
                linear: Bounds::new(field, numbers.linear),
                convention: CONVENTION,
            }),
        }
    }

    /// False if time ran out before the bounds met.
    pub fn is_exact(&self) -> bool {
        let differential = self.branch.as_ref().map(|branch| &branch.differential);
        self.distance.is_exact() && differential.is_none_or(Bounds::is_exact)
    }

    /// `names` are those of the relays, which a matrix of `--systematic` does not have.
    pub fn write(&self, page: &mut Page, names: &Names) {
        match &self.branch {
            Some(branch) => branch.write(page),
            None => write_distance(page, &self.distance, names),
        }
        if !self.is_exact() {
            page.line(format!("Time ran out before the bounds met; {GO_ON}."));
        }
    }
}

fn write_distance(page: &mut Page, bounds: &Bounds, names: &Names) {
    let rank = bounds.found.rank;
    if rank == 0 {
        page.line("The matrix is zero, so it has no nonzero codeword and no distance.");
        return;
    }
    page.table([bounds.row("Distance")]);
    let adjective = if bounds.is_exact() {
        "A lightest codeword"
    } else {
        "The lightest codeword found"
    };
    page.line(format!("{adjective}: {}", vector(&bounds.shown)));
    if bounds.survives.is_none() {
        page.line(format!(
            "The rows are dependent, with rank {rank}: this is the distance of the code that \
             they span, and even all the relays do not give the sources back."
        ));
        return;
    }
    page.line(format!(
        "The code {}. Losing {} loses data.",
        losses(bounds.lower - 1, "relay"),
        text::relays(names, &support(&bounds.shown))
    ));
}

impl Branch {
    fn write(&self, page: &mut Page) {
        let (differential, linear) = (&self.differential, &self.linear);
        page.table([
            differential.row("Differential branch number"),
            linear.row("Linear branch number"),
        ]);
        page.line(format!("The convention is {CONVENTION}."));
        let (input, output) = differential.halves();
        page.line(format!(
            "Differential, the least wt(x) + wt(A x): x = {input} gives A x = {output}."
        ));
        let (input, output) = linear.halves();
        page.line(format!(
            "Linear, the least wt(b) + wt(A^T b): b = {input} gives A^T b = {output}."
        ));
        page.line(format!(
            "As a storage code, [I | A] has distance {} and {}.",
            linear.value(),
            losses(linear.lower - 1, "symbol")
        ));
    }
}

impl Bounds {
    fn new(field: &AnyField, found: Distance) -> Self {
        let entry = |value| NumberEntry::of(field, value);
        Self {
            lower: found.lower,
            upper: found.upper,
            codeword: found.codeword.iter().map(entry).collect(),
            proof: found.proof,
            survives: found.losses_survived(),
            shown: text::up_to_scale(field, &found.codeword),
            found,
        }
    }

    fn is_exact(&self) -> bool {
        self.lower == self.upper
    }

    /// "7", or "5 to 7".
    fn value(&self) -> String {
        if self.is_exact() {
            self.upper.to_string()
        } else {
            caution(&format!("{} to {}", self.lower, self.upper))
        }
    }

    fn row(&self, name: &str) -> Vec<String> {
        vec![name.to_owned(), self.value(), self.reason()]
    }

    /// How the lower bound was proved.
    fn reason(&self) -> String {
        let method = match self.proof {
            DistanceProof::Mds => return "the most possible, since the code is MDS".to_owned(),
            DistanceProof::Trivial if self.lower == 1 => {
                return "no nonzero word weighs less than 1".to_owned();
            }
            DistanceProof::Trivial => "the rows alone",
            DistanceProof::Cyclic => "a search of an information set of this cyclic code",
            DistanceProof::Columns => "a search for dependent columns of the parity-check matrix",
            _ => "a search of information sets",
        };
        let subject = if self.is_exact() {
            "proved"
        } else {
            "the lower bound is proved"
        };
        match self.found.divisor {
            1 => format!("{subject} by {method}"),
            divisor => format!("{subject} by {method}; all weights are multiples of {divisor}"),
        }
    }

    /// The codeword of a systematic code: its message, and the rest.
    fn halves(&self) -> (String, String) {
        let (input, output) = self.shown.split_at(self.found.rank);
        (vector(input), vector(output))
    }
}

/// The places of the nonzero entries.
fn support(word: &[String]) -> Vec<usize> {
    let places = 0..word.len();
    places.filter(|&place| word[place] != "0").collect()
}

/// "(1, 0, 7)", or "(1 at 3, 7 at 40, else 0)" with places counted from 1.
fn vector(word: &[String]) -> String {
    if word.len() <= LONGEST_WHOLE_WORD {
        return format!("({})", word.join(", "));
    }
    let places = support(word);
    if places.is_empty() {
        return "0".to_owned();
    }
    let entry = |place: usize| format!("{} at {}", word[place], place + 1);
    format!("({}, else 0)", list(places.into_iter().map(entry)))
}

/// "survives any 3 lost relays".
fn losses(number: usize, noun: &str) -> String {
    match number {
        0 => format!("cannot be relied on to survive a lost {noun}"),
        _ => format!("survives any {}", count(number, &format!("lost {noun}"))),
    }
}

//! Questions, and answers that carry their evidence.
//!
//! A bare `bool` could not tell "no" from "time ran out", and would have to be taken on trust.

use serde::{Deserialize, Serialize};

/// An answer: a proof `P`, a witness `W`, or neither yet.
///
/// ```
/// use sman_core::{Budget, Requirement, Verdict, check};
///
/// let report = check(&"111 / 011".parse()?, &Requirement::weak(), &Budget::unlimited());
/// assert_eq!(report.mds.holds(), Some(true));
/// let Verdict::Fails(witness) = report.weak else {
///     panic!("relay 0 hears a single source");
/// };
/// assert_eq!((witness.relays, witness.sources), (vec![0], vec![0]));
/// # Ok::<(), sman_core::NetworkError>(())
/// ```
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Verdict<P, W> {
    /// The property holds, and this is how that was shown.
    Holds(P),
    /// It fails, as this witness shows.
    Fails(W),
    /// The search stopped with this share of its cases, from 0 to 1, examined and found good.
    Undecided(f64),
}

impl<P, W> Verdict<P, W> {
    /// Whether the property holds; `None` if that is undecided.
    pub fn holds(&self) -> Option<bool> {
        match self {
            Self::Holds(_) => Some(true),
            Self::Fails(_) => Some(false),
            Self::Undecided(_) => None,
        }
    }

    /// The witness, if the property fails.
    pub fn witness(&self) -> Option<&W> {
        if let Self::Fails(witness) = self {
            Some(witness)
        } else {
            None
        }
    }

    /// The same verdict, with its witness in another form.
    pub(crate) fn map_witness<T>(self, convert: impl FnOnce(W) -> T) -> Verdict<P, T> {
        match self {
            Self::Holds(proof) => Verdict::Holds(proof),
            Self::Fails(witness) => Verdict::Fails(convert(witness)),
            Self::Undecided(done) => Verdict::Undecided(done),
        }
    }

    /// The proof, if the property holds.
    pub fn proof(&self) -> Option<&P> {
        if let Self::Holds(proof) = self {
            Some(proof)
        } else {
            None
        }
    }
}

/// False if any answer is, else undecided if any is, else true.
pub(crate) fn all_hold(answers: impl IntoIterator<Item = Option<bool>>) -> Option<bool> {
    let answers: Vec<Option<bool>> = answers.into_iter().collect();
    if answers.contains(&Some(false)) {
        Some(false)
    } else {
        answers.iter().all(Option::is_some).then_some(true)
    }
}

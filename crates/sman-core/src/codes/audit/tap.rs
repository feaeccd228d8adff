//! What one given set of links gives away.
//!
//! The tapped columns span the combinations of sources that the eavesdropper knows. The smallest
//! group about which anything is learnt is the support of the lightest nonzero one.

use gf::{Arithmetic, Natural};
use itertools::Itertools;

use super::{
    flaw::Flaw,
    generator::{CodeJob, Generator},
    span::Span,
};
use crate::{
    base::budget::{Budget, OutOfTime},
    model::{
        any_code::AnyCode,
        code::{Code, CodeError},
    },
};

/// What an eavesdropper learns, if the sources are independent and uniformly random. `E` is the
/// type of the field's elements.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Tap<E = u64> {
    /// The links tapped, ascending and without repeats.
    pub relays: Vec<usize>,
    /// How many symbols' worth of information they carry.
    pub rank: usize,
    /// For each source given away whole, the combination that equals it.
    pub exposed: Vec<Flaw<E>>,
    /// A combination of the fewest sources found; `None` if the links carry nothing.
    pub smallest: Option<Flaw<E>>,
    /// Nothing is learnt about any group of this many sources.
    pub hidden: usize,
}

impl<E> Tap<E> {
    /// One less than the size of the smallest group about which anything is learnt, or k if there
    /// is none. `None` if time ran out before `smallest` was proved the smallest.
    pub fn level(&self) -> Option<usize> {
        let is_least = |flaw: &Flaw<E>| flaw.sources.len() == self.hidden + 1;
        let is_settled = self.smallest.as_ref().is_none_or(is_least);
        is_settled.then_some(self.hidden)
    }

    /// The same, with each coefficient in another form.
    pub fn map<T>(self, convert: impl Fn(E) -> T) -> Tap<T> {
        let convert = |flaw: Flaw<E>| flaw.map(&convert);
        Tap {
            relays: self.relays,
            rank: self.rank,
            exposed: self.exposed.into_iter().map(convert).collect(),
            smallest: self.smallest.map(convert),
            hidden: self.hidden,
        }
    }
}

/// Says what the links of `relays` give away.
///
/// The exposed sources take one elimination, of O(l^2 (k + l)) steps for l links. The smallest
/// group is the minimum distance of the links' span, by Lemmas 1 and 2 of Dau, Song and Yuen. That
/// is NP-hard to find, and is searched for within the budget.
///
/// ```
/// use sman_core::{Budget, Code, Field, eavesdrop, ndarray::array};
///
/// let systematic = Code::new(Field::prime(7)?, array![[1, 0, 1], [0, 1, 1]])?;
/// assert_eq!(eavesdrop(&systematic, &[0], &Budget::unlimited())?.exposed[0].sources, [0]);
/// assert_eq!(eavesdrop(&systematic, &[2], &Budget::unlimited())?.level(), Some(1));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// # Errors
///
/// If the code has no such relay.
pub fn eavesdrop(code: &Code, relays: &[usize], budget: &Budget) -> Result<Tap, CodeError> {
    tap_links(&Generator::of(code), relays, budget)
}

/// [`eavesdrop`] over any field.
///
/// Two links can together tell of a smaller group than either does alone:
///
/// ```
/// use sman_core::{AnyCode, Budget, Natural, eavesdrop_any, ndarray::array};
///
/// let matrix = array![[1, 1, 1], [1, 2, 4], [1, 3, 9]].mapv(Natural::from);
/// let (code, budget) = (AnyCode::new("bn254".parse()?, matrix)?, Budget::unlimited());
/// assert_eq!(eavesdrop_any(&code, &[0], &budget)?.level(), Some(2));
/// assert_eq!(eavesdrop_any(&code, &[0, 1], &budget)?.level(), Some(1));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// # Errors
///
/// If the code has no such relay.
pub fn eavesdrop_any(
    code: &AnyCode,
    relays: &[usize],
    budget: &Budget,
) -> Result<Tap<Natural>, CodeError> {
    code.run(Tapping { relays, budget })
}

struct Tapping<'a> {
    relays: &'a [usize],
    budget: &'a Budget,
}

impl CodeJob for Tapping<'_> {
    type Output = Result<Tap<Natural>, CodeError>;

    fn run<F: Arithmetic>(self, code: Generator<F>) -> Self::Output {
        let tap = tap_links(&code, self.relays, self.budget)?;
        Ok(tap.map(|element| code.field.number(element)))
    }
}

/// [`eavesdrop`], in any arithmetic.
pub(crate) fn tap_links<F: Arithmetic>(
    code: &Generator<F>,
    relays: &[usize],
    budget: &Budget,
) -> Result<Tap<F::Element>, CodeError> {
    if let Some(&relay) = relays.iter().find(|&&relay| relay >= code.relays()) {
        let relays = code.relays();
        return Err(CodeError::NoSuchRelay { relay, relays });
    }
    let relays = relays.iter().copied().sorted().dedup().collect_vec();
    let span = Span::new(code, relays.clone());
    let (smallest, hidden) = match span.lightest_row() {
        None => (None, code.sources()),
        Some(lightest_row) => {
            let (smallest, hidden) = smallest_group(&span, lightest_row, budget);
            (Some(smallest), hidden)
        }
    };
    Ok(Tap {
        relays,
        rank: span.rank(),
        exposed: span.exposed(),
        smallest,
        hidden,
    })
}

/// The lightest combination found, and the size up to which there is proved to be none.
fn smallest_group<F: Arithmetic>(
    span: &Span<F>,
    lightest_row: Flaw<F::Element>,
    budget: &Budget,
) -> (Flaw<F::Element>, usize) {
    let row_size = lightest_row.sources.len();
    // A combination of one source would be a row itself.
    for size in 2..row_size {
        budget.report("groups of sources", (size - 1) as f64 / row_size as f64);
        match span.leak_of(size, budget) {
            Ok(None) => {}
            Ok(Some(lighter)) => return (lighter, size - 1),
            Err(OutOfTime) => return (lightest_row, size - 1),
        }
    }
    (lightest_row, row_size - 1)
}

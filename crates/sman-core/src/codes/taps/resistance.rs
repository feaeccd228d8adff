//! The number of taps that a code is proved to resist.
//!
//! The number is raised one at a time. Each step costs more than all before it, or nearly, and
//! when time runs out the last number stands proved.

use std::sync::atomic::{AtomicU64, AtomicUsize, Ordering};

use gf::{Arithmetic, Field};
use ndarray::{CowArray, Ix2};
use rayon::prelude::*;
use serde::Serialize;

use super::{
    exposure::{Exposure, tap},
    words::{Basis, Searched},
};
use crate::{
    analysis::crowds::Crowds,
    base::budget::{Budget, OutOfTime},
    codes::{audit::Generator, scheme::Scheme},
    model::layout::Layout,
};

/// How a code was shown to resist some taps. None of these is a probability.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(tag = "proof", rename_all = "snake_case")]
#[non_exhaustive]
pub enum TapProof {
    /// Each source has more stripes than there are taps.
    Counting,
    /// The scheme's certificate shows that not even one stripe is given away.
    Certificate,
    /// A complete search found no links that determine a source.
    Exhaustive {
        /// The branches of the search.
        cases: u64,
    },
}

/// The taps that a code is proved to resist.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct ResistedTaps<E = u64> {
    /// No this many links give away a source.
    pub taps: usize,
    /// How that was shown.
    pub proof: TapProof,
    /// One more link that does. Without it the code may resist more than `taps`.
    pub leak: Option<Exposure<E>>,
}

impl Scheme {
    /// The taps, up to `most`, that are proved resisted within the budget when the `absent` sources
    /// are known to the eavesdropper. Nothing that the scheme claims is assumed.
    ///
    /// Past what counting and the certificate show, L taps take at most C(L + d, d) cases for each
    /// source, where d relays are spare.
    ///
    /// ```
    /// use sman_core::{Budget, DesignOptions, design};
    ///
    /// let budget = Budget::unlimited();
    /// let (scheme, _) = design(&"111 / 111".parse()?, &DesignOptions::default(), &budget)?;
    /// assert_eq!(scheme.resisted_taps(&[], usize::MAX, &budget).taps, 1);
    /// assert_eq!(scheme.resisted_taps(&[0], usize::MAX, &budget).taps, 0);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn resisted_taps(&self, absent: &[usize], most: usize, budget: &Budget) -> ResistedTaps {
        Target::of_scheme(self)
            .without(absent)
            .resisted(most, budget)
    }
}

/// A code whose sources are to stay hidden.
pub(crate) struct Target<'a, F: Arithmetic> {
    field: &'a F,
    /// It is copied only if rows have to be made zero.
    matrix: CowArray<'a, F::Element, Ix2>,
    layout: &'a Layout,
    /// The sources that are not known already.
    hidden: Vec<usize>,
    /// The taps that a certificate vouches for.
    certified: usize,
}

impl<'a> Target<'a, Field> {
    pub(crate) fn of_scheme(scheme: &'a Scheme) -> Self {
        let level = scheme.certificate().proves();
        let certified = if level.is_vacuous() {
            0
        } else {
            level.strength
        };
        Self {
            certified,
            ..Self::of_matrix(Generator::of(scheme.code()), scheme.layout())
        }
    }
}

impl<'a, F: Arithmetic> Target<'a, F> {
    /// The layout must have the rows and the relays of the code.
    pub(crate) fn of_matrix(code: Generator<'a, F>, layout: &'a Layout) -> Self {
        Self {
            field: code.field,
            matrix: code.matrix.into(),
            layout,
            hidden: (0..layout.stripes().len()).collect(),
            certified: 0,
        }
    }

    fn code(&self) -> Generator<'_, F> {
        Generator::new(self.field, self.matrix.view())
    }

    pub(crate) fn relays(&self) -> usize {
        self.matrix.ncols()
    }

    fn stripes_of(&self, source: usize) -> usize {
        self.layout.stripes()[source]
    }

    /// A known source can be taken out of every symbol, so its rows are as good as zero.
    pub(crate) fn without(mut self, known: &[usize]) -> Self {
        if known.is_empty() {
            return self;
        }
        for source in self.hidden.extract_if(.., |source| known.contains(source)) {
            let rows = self.layout.rows_of(source);
            self.matrix.slice_mut(ndarray::s![rows, ..]).fill(F::ZERO);
        }
        // The certificate is about the code with all its rows.
        self.certified = 0;
        self
    }

    /// The taps, up to `most`, that can be proved within the budget.
    pub(crate) fn resisted(&self, most: usize, budget: &Budget) -> ResistedTaps<F::Element> {
        let mut resisted = self.without_search(most);
        if resisted.taps == most {
            return resisted;
        }
        let basis = Basis::new(&self.code());
        while resisted.taps < most.min(self.relays()) {
            match self.search_all(&basis, resisted.taps + 1, budget) {
                Ok(Searched::Safe(cases)) => {
                    resisted.taps += 1;
                    resisted.proof = TapProof::Exhaustive { cases };
                }
                Ok(Searched::Found(relays)) => {
                    return ResistedTaps {
                        leak: self.exposure(&relays),
                        ..resisted
                    };
                }
                Err(OutOfTime) => break,
            }
        }
        resisted
    }

    /// What counting or the certificate shows.
    pub(crate) fn without_search(&self, most: usize) -> ResistedTaps<F::Element> {
        let stripes = self.hidden.iter().map(|&source| self.stripes_of(source));
        // Fewer symbols than a source has stripes cannot determine it.
        let counted = match stripes.min() {
            Some(fewest) => most.min(fewest - 1),
            None => most.min(self.relays()),
        };
        let certified = self.certified.min(most);
        let proof = if certified > counted {
            TapProof::Certificate
        } else {
            TapProof::Counting
        };
        ResistedTaps {
            taps: counted.max(certified),
            proof,
            leak: None,
        }
    }

    /// Searches the sources in parallel. The links found are those of the first source that has
    /// any, whatever the number of threads.
    fn search_all(
        &self,
        basis: &Basis<F>,
        taps: usize,
        budget: &Budget,
    ) -> Result<Searched, OutOfTime> {
        let name = format!("{taps} taps");
        let (cases, done) = (AtomicU64::new(0), AtomicUsize::new(0));
        let hidden = self.hidden.par_iter();
        let at_risk = hidden.filter(|&&source| self.stripes_of(source) <= taps);
        let stop = at_risk.find_map_first(|&source| {
            let searched = basis.search(self.layout.rows_of(source), taps, budget);
            let Ok(Searched::Safe(more)) = searched else {
                return Some(searched);
            };
            cases.fetch_add(more, Ordering::Relaxed);
            let done = done.fetch_add(1, Ordering::Relaxed) + 1;
            budget.report(&name, done as f64 / self.hidden.len() as f64);
            None
        });
        stop.unwrap_or_else(|| Ok(Searched::Safe(cases.into_inner())))
    }

    /// A leak by at most `taps` links that shows in the zeros of the matrix alone. It is often
    /// found at once where the complete search would take too long to get there.
    pub(crate) fn evident_leak(
        &self,
        taps: usize,
        budget: &Budget,
    ) -> Option<Exposure<F::Element>> {
        let support = self.layout.links_of(&self.code().support());
        let Ok(Some(crowd)) = Crowds::of(&support, self.layout).any(taps, budget) else {
            return None;
        };
        let relays: Vec<usize> = support.relays_hearing_only(&crowd).ones().collect();
        self.exposure(&relays)
            .filter(|leak| leak.relays.len() <= taps)
    }

    /// Of the sources that these links give away, the one that takes the fewest.
    fn exposure(&self, relays: &[usize]) -> Option<Exposure<F::Element>> {
        let exposed = tap(&self.code(), self.layout, relays).ok()?.exposed;
        exposed
            .into_iter()
            .min_by_key(|exposure| exposure.relays.len())
    }
}

//! What given links give away of sources that may have several stripes.
//!
//! The audit speaks of rows, and a source is given away only when all its rows are. So the rows
//! that the links expose are grouped by source, and what is short of a whole source is counted
//! apart.

use std::time::Duration;

use gf::{Arithmetic, elimination};
use itertools::Itertools;
use ndarray::Axis;

use crate::{
    base::budget::Budget,
    codes::{
        audit::{Flaw, Generator, tap_links},
        scheme::Scheme,
    },
    model::{code::CodeError, layout::Layout},
};

/// Links that determine a whole source.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Exposure<E = u64> {
    /// The source.
    pub source: usize,
    /// The links that it takes, ascending.
    pub relays: Vec<usize>,
    /// For each of its stripes, the combination of links that equals it. The `sources` of these
    /// are rows of the code.
    pub recipes: Vec<Flaw<E>>,
}

impl<E> Exposure<E> {
    /// The same, with each coefficient in another form.
    pub fn map<T>(self, convert: impl Fn(E) -> T) -> Exposure<T> {
        let recipes = self.recipes.into_iter();
        Exposure {
            source: self.source,
            relays: self.relays,
            recipes: recipes.map(|recipe| recipe.map(&convert)).collect(),
        }
    }
}

/// What an eavesdropper learns of each source apart.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct StripedTap<E = u64> {
    /// The links tapped, ascending and without repeats.
    pub relays: Vec<usize>,
    /// How many stripes' worth of information they carry.
    pub rank: usize,
    /// The sources given away whole.
    pub exposed: Vec<Exposure<E>>,
    /// For each source, how many independent combinations of its own stripes are learnt. While that
    /// is below its stripes, they are parts of its sealed stream and its seed stays hidden.
    pub learnt: Vec<usize>,
}

impl Scheme {
    /// Says what the links of `relays` give away of each source, by one elimination.
    ///
    /// ```
    /// use sman_core::{Budget, DesignOptions, FixedStripes, design_plan, plan};
    ///
    /// let (network, budget) = ("11111".parse()?, Budget::unlimited());
    /// let three_of_five = &plan(&network, &FixedStripes::default(), &budget).plans[2];
    /// let (scheme, _) = design_plan(&network, three_of_five, &DesignOptions::default(), &budget)?;
    /// let tap = scheme.tap(&[0, 4])?;
    /// assert_eq!((tap.learnt, tap.exposed.len()), (vec![2], 0));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If a relay does not exist.
    pub fn tap(&self, relays: &[usize]) -> Result<StripedTap, CodeError> {
        tap(&Generator::of(self.code()), self.layout(), relays)
    }
}

pub(super) fn tap<F: Arithmetic>(
    code: &Generator<F>,
    layout: &Layout,
    relays: &[usize],
) -> Result<StripedTap<F::Element>, CodeError> {
    // The rows that are given away take no search, so it is given no time.
    let rows = tap_links(code, relays, &Budget::within(Duration::ZERO))?;
    let mut by_source = vec![Vec::new(); layout.stripes().len()];
    for recipe in rows.exposed {
        by_source[layout.source_of(recipe.sources[0])].push(recipe);
    }
    let mut exposed = Vec::new();
    for (source, recipes) in by_source.into_iter().enumerate() {
        if recipes.len() == layout.stripes()[source] {
            let relays = recipes.iter().flat_map(|recipe| recipe.relays.clone());
            exposed.push(Exposure {
                source,
                relays: relays.sorted().dedup().collect(),
                recipes,
            });
        }
    }
    Ok(StripedTap {
        learnt: learnt(code, layout, &rows.relays),
        relays: rows.relays,
        rank: rows.rank,
        exposed,
    })
}

/// In reduced form, a combination of one source's stripes alone is made of the equations whose
/// pivots are those stripes. It is one in which their other entries cancel.
fn learnt<F: Arithmetic>(code: &Generator<F>, layout: &Layout, relays: &[usize]) -> Vec<usize> {
    let tapped = code.columns(relays);
    let known = elimination::echelon(code.field, tapped.t());
    let of_source = |source: usize| {
        let stripes = layout.rows_of(source);
        let is_own = |row: &usize| stripes.contains(row);
        let own = known.pivots.iter().positions(is_own).collect_vec();
        let others = (0..layout.rows()).filter(|row| !is_own(row)).collect_vec();
        let interference = known.rows.select(Axis(0), &own).select(Axis(1), &others);
        own.len() - elimination::rank(code.field, interference.view())
    };
    (0..layout.stripes().len()).map(of_source).collect()
}

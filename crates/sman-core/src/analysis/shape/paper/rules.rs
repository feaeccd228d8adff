//! A requirement, sorted into what is quick to test and what is not.

use crate::{
    analysis::shape::result::ShapeError,
    model::requirement::{BlockLevel, Requirement},
};

/// Matchings decide MDS and `weak`, and only `levels` need a search.
pub(super) struct Rules {
    pub sources: usize,
    pub weak: bool,
    /// The levels other than weak security.
    pub levels: Vec<BlockLevel>,
}

impl Rules {
    pub(super) fn new(requirement: &Requirement, sources: usize) -> Result<Self, ShapeError> {
        let mut levels = requirement.essential_levels(sources);
        if let Some(&level) = levels.iter().find(|level| !level.is_possible(sources)) {
            return Err(ShapeError::Impossible { level, sources });
        }
        // No possible level has a higher strength, so weak security is last if it is there.
        let weak = levels.pop_if(|level| *level == BlockLevel::weak(sources));
        Ok(Self {
            sources,
            weak: weak.is_some(),
            levels,
        })
    }

    /// The fewest links that any source can have.
    pub(super) fn least_row(&self, relays: usize) -> usize {
        // The relays that miss a source hear at most k - 1 others, which only such a level limits.
        let is_full = |level: &&BlockLevel| level.strength + level.level == self.sources;
        let full_levels = self.levels.iter().filter(is_full).map(|level| level.level);
        relays - self.sources + 1 + full_levels.max().unwrap_or(self.weak.into())
    }

    /// The fewest sources that any relay can hear.
    pub(super) fn least_column(&self) -> usize {
        let levels = self.levels.iter().map(|level| level.level);
        1 + levels.max().unwrap_or(self.weak.into())
    }
}

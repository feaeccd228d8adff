//! The largest zero blocks found so far. One record serves all strengths, since a block that is
//! found for one of them also bounds the others.

use std::sync::Arc;

/// For each number l of relays, the size to beat: the relays plus the sources of the largest zero
/// block with at most l relays. It never falls as l grows, and rises by at most one a step.
#[derive(Clone, Debug)]
pub(super) struct Record {
    /// Entry l - 1.
    sizes: Vec<isize>,
    /// Relays whose first l attain the size, if a block was found. They are shared, since one block
    /// often serves many strengths, and each root starts from a copy of the record.
    relays: Vec<Option<Arc<[usize]>>>,
    /// Whether any one improvement ends the search.
    first_suffices: bool,
    improved: bool,
}

impl Record {
    /// Looks for the best blocks of up to `strength` relays.
    pub(super) fn best(strength: usize) -> Self {
        Self {
            sizes: vec![0; strength],
            relays: vec![None; strength],
            first_suffices: false,
            improved: false,
        }
    }

    /// Looks for any block of up to `strength` relays that is larger than `size`.
    pub(super) fn any_above(strength: usize, size: isize) -> Self {
        Self {
            sizes: vec![size; strength],
            first_suffices: true,
            ..Self::best(strength)
        }
    }

    /// This record for fewer strengths, ignoring blocks up to `size`.
    pub(super) fn narrowed(&self, strength: usize, size: isize) -> Self {
        let sizes = self.sizes[..strength].iter().map(|&best| best.max(size));
        Self {
            sizes: sizes.collect(),
            ..Self::best(strength)
        }
    }

    /// The most relays that a block may have.
    pub(super) fn strength(&self) -> usize {
        self.sizes.len()
    }

    /// Whether the search may stop.
    pub(super) fn is_settled(&self) -> bool {
        self.first_suffices && self.improved
    }

    /// The size to beat with at most this many relays.
    pub(super) fn size(&self, strength: usize) -> isize {
        self.sizes[strength - 1]
    }

    /// The relays of the best block with at most this many, if one was found.
    pub(super) fn relays(&self, strength: usize) -> Option<Vec<usize>> {
        let relays = self.relays[strength - 1].as_ref()?;
        Some(relays.iter().copied().take(strength).collect())
    }

    /// The most relays with which a block of this size would be an improvement; 0 if none.
    pub(super) fn most_relays(&self, size: usize) -> usize {
        self.sizes.partition_point(|&best| best < size as isize)
    }

    /// The fewest sources with which a block of this many relays is an improvement.
    pub(super) fn sources_needed(&self, relays: usize) -> usize {
        (self.size(relays) + 1 - relays as isize).max(0) as usize
    }

    /// Records a block of so many relays and sources, and each block that leaves out some of its
    /// relays. `members` lists the relays, and is called only for an improvement.
    pub(super) fn offer(
        &mut self,
        relays: usize,
        sources: usize,
        members: impl FnOnce() -> Arc<[usize]>,
    ) {
        if sources < self.sources_needed(relays.min(self.strength())) {
            return;
        }
        let members = members();
        for strength in 1..=self.strength() {
            let size = relays.min(strength) + sources;
            self.keep_if_larger(strength, size as isize, &members);
        }
    }

    /// Takes the blocks that `other` has found, where they are better.
    pub(super) fn absorb(&mut self, other: &Self) {
        for (index, relays) in other.relays.iter().enumerate() {
            if let Some(relays) = relays {
                self.keep_if_larger(index + 1, other.sizes[index], relays);
            }
        }
    }

    fn keep_if_larger(&mut self, strength: usize, size: isize, relays: &Arc<[usize]>) {
        if size > self.size(strength) {
            self.sizes[strength - 1] = size;
            self.relays[strength - 1] = Some(Arc::clone(relays));
            self.improved = true;
        }
    }
}

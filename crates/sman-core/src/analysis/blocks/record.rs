//! The largest zero blocks found so far.

use std::sync::Arc;

/// For each number l of relays, the size to beat: the relays plus the sources of the largest zero
/// block with at most l relays. It never falls as l grows, and rises by at most one a step.
#[derive(Clone, Debug)]
pub(super) struct Record {
    /// Entry l - 1.
    sizes: Vec<isize>,
    /// Relays whose first l attain the size, if a block was found.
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
        Self {
            sizes: self.sizes[..strength]
                .iter()
                .map(|&best| best.max(size))
                .collect(),
            ..Self::best(strength)
        }
    }

    pub(super) fn is_settled(&self) -> bool {
        self.first_suffices && self.improved
    }

    pub(super) fn size(&self, strength: usize) -> isize {
        self.sizes[strength - 1]
    }

    pub(super) fn relays(&self, strength: usize) -> Option<Vec<usize>> {
        self.relays[strength - 1]
            .as_ref()
            .map(|relays| relays[..strength.min(relays.len())].to_vec())
    }

    /// The most relays with which a block of this size would be an improvement; 0 if none.
    pub(super) fn most_relays(&self, size: usize) -> usize {
        self.sizes.partition_point(|&best| best < size as isize)
    }

    /// The fewest sources with which a block of this many relays is an improvement.
    pub(super) fn sources_needed(&self, relays: usize) -> usize {
        (self.size(relays) + 1 - relays as isize).max(0) as usize
    }

    pub(super) fn offer(
        &mut self,
        relays: usize,
        sources: usize,
        members: impl FnOnce() -> Arc<[usize]>,
    ) {
        if sources < self.sources_needed(relays.min(self.sizes.len())) {
            return;
        }
        let members = members();
        for (index, (best, witness)) in self.sizes.iter_mut().zip(&mut self.relays).enumerate() {
            let size = (relays.min(index + 1) + sources) as isize;
            if size > *best {
                (*best, *witness, self.improved) = (size, Some(members.clone()), true);
            }
        }
    }

    /// Takes the blocks that `other` has found, where they are better.
    pub(super) fn absorb(&mut self, other: &Self) {
        for (index, relays) in other.relays.iter().enumerate() {
            if relays.is_some() && other.sizes[index] > self.sizes[index] {
                (self.sizes[index], self.relays[index], self.improved) =
                    (other.sizes[index], relays.clone(), true);
            }
        }
    }
}

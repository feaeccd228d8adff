//! One subset of 0..k for each orbit under rotation, which is called a necklace.
//!
//! A subset is a word of k bits, and the least word of an orbit stands for it. Those are found by
//! trying every word, which costs little beside the thousands of minors that each leads to. Member
//! 0 is the highest bit, so neighbours in the order share their first members, and with them their
//! first steps of elimination.

/// The longest that a word holds, with a bit to spare for the step past the last.
pub(super) const MAX_LENGTH: usize = 63;

#[derive(Clone, Copy, Debug)]
pub(super) struct Necklace {
    bits: u64,
    length: usize,
}

impl Necklace {
    /// The only subset of nothing.
    pub(super) const EMPTY: Self = Self { bits: 0, length: 0 };

    /// The first with this many members.
    pub(super) fn first(length: usize, members: usize) -> Self {
        Self {
            bits: (1 << members) - 1,
            length,
        }
    }

    /// The next with as many members.
    pub(super) fn next(self) -> Option<Self> {
        let mut candidate = self;
        loop {
            candidate.bits = next_of_same_weight(candidate.bits)?;
            // A word with a zero in it has a rotation that starts with one.
            if candidate.bits >> (self.length - 1) != 0 {
                return None;
            }
            if candidate.rotations().all(|bits| bits >= candidate.bits) {
                return Some(candidate);
            }
        }
    }

    /// k.
    pub(super) fn length(self) -> usize {
        self.length
    }

    /// The subset, ascending.
    pub(super) fn members(self) -> impl Iterator<Item = usize> {
        (0..self.length).filter(move |member| self.bits >> (self.length - 1 - member) & 1 == 1)
    }

    /// How many subsets it stands for.
    pub(super) fn orbit_size(self) -> u64 {
        let others = self.rotations().take_while(|&bits| bits != self.bits);
        1 + others.count() as u64
    }

    /// The word turned by 1 to k - 1 places.
    fn rotations(self) -> impl Iterator<Item = u64> {
        let Self { bits, length } = self;
        let all = (1 << length) - 1;
        (1..length).map(move |steps| (bits << steps | bits >> (length - steps)) & all)
    }
}

/// The next larger word with as many ones: the top one of the lowest run moves up, and the rest of
/// the run drops to the bottom. So 0110 is followed by 1001. This is Gosper's hack.
fn next_of_same_weight(bits: u64) -> Option<u64> {
    let start = (bits != 0).then(|| bits.trailing_zeros())?;
    let run = (bits >> start).trailing_ones();
    Some((bits + (1 << start)) | ((1 << (run - 1)) - 1))
}

#[cfg(test)]
mod tests {
    use std::iter::successors;

    use itertools::Itertools;

    use super::*;

    #[test]
    fn the_orbits_hold_each_subset_once() {
        for length in 1..=12 {
            for members in 0..=length {
                let mut reached = Vec::new();
                for necklace in successors(Some(Necklace::first(length, members)), |n| n.next()) {
                    for steps in 0..necklace.orbit_size() as usize {
                        let turned = necklace.members().map(|member| (member + steps) % length);
                        reached.push(turned.sorted().collect_vec());
                    }
                }
                reached.sort();
                assert_eq!(reached, (0..length).combinations(members).collect_vec());
            }
        }
    }
}

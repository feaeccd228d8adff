//! What `fixedbitset` lacks: the two steps of a search, each in one pass over the words of two
//! sets.

use fixedbitset::FixedBitSet;

const WORD_BITS: usize = usize::BITS as usize;

/// The least member of both sets, found a word at a time.
///
/// ```
/// use flow::{FixedBitSet, first_common};
///
/// let a = FixedBitSet::from_iter([3, 70, 90]);
/// assert_eq!(first_common(&a, &FixedBitSet::from_iter([4, 70, 90])), Some(70));
/// assert_eq!(first_common(&a, &FixedBitSet::from_iter([4])), None);
/// ```
#[inline]
pub fn first_common(a: &FixedBitSet, b: &FixedBitSet) -> Option<usize> {
    for (index, (a, b)) in a.as_slice().iter().zip(b.as_slice()).enumerate() {
        let common = a & b;
        if common != 0 {
            return Some(index * WORD_BITS + common.trailing_zeros() as usize);
        }
    }
    None
}

/// Removes from `set` what it shares with `other`, and visits each such member.
pub(crate) fn take_common(
    set: &mut FixedBitSet,
    other: &FixedBitSet,
    mut visit: impl FnMut(usize),
) {
    let words = set.as_mut_slice().iter_mut().zip(other.as_slice());
    for (index, (word, other)) in words.enumerate() {
        let mut common = *word & other;
        *word ^= common;
        while common != 0 {
            visit(index * WORD_BITS + common.trailing_zeros() as usize);
            common &= common - 1;
        }
    }
}

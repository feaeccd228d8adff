//! Sets of relays or of sources: in registers for small networks, on the heap for the others.
//!
//! The search for zero blocks makes several sets at each node. As `u128` each costs an instruction
//! or two, where a `FixedBitSet` costs an allocation.

use std::borrow::Cow;

use flow::FixedBitSet;

/// The operations that a search over sets needs, so that it is written once for both kinds.
pub(crate) trait Set: Clone + Send + Sync {
    /// The same sets in this form.
    fn table(sets: &[FixedBitSet]) -> Cow<'_, [Self]>;
    /// 0 to `len - 1`, for a `len` of at least 1.
    fn full(len: usize) -> Self;
    /// Ascending.
    fn members(&self) -> impl Iterator<Item = usize>;
    fn len(&self) -> usize;
    fn remove(&mut self, member: usize);
    fn and(&self, other: &Self) -> Self;
    fn minus(&self, other: &Self) -> Self;
    /// The size of [`minus`](Self::minus), without making that set.
    fn len_minus(&self, other: &Self) -> usize;
    /// The least member of both sets.
    fn first_common(&self, other: &Self) -> Option<usize>;
}

/// Bit i stands for the member i, so all members must be below 128.
impl Set for u128 {
    fn table(sets: &[FixedBitSet]) -> Cow<'_, [Self]> {
        let join_words = |set: &FixedBitSet| {
            let mut joined = 0;
            for &word in set.as_slice().iter().rev() {
                joined = joined << usize::BITS | word as u128;
            }
            joined
        };
        sets.iter().map(join_words).collect()
    }

    fn full(len: usize) -> Self {
        u128::MAX >> (128 - len)
    }

    fn members(&self) -> impl Iterator<Item = usize> {
        let mut rest = *self;
        std::iter::from_fn(move || {
            let member = rest.first_common(&rest)?;
            rest &= rest - 1;
            Some(member)
        })
    }

    fn len(&self) -> usize {
        self.count_ones() as usize
    }

    fn remove(&mut self, member: usize) {
        *self &= !(1 << member);
    }

    fn and(&self, other: &Self) -> Self {
        self & other
    }

    fn minus(&self, other: &Self) -> Self {
        self & !other
    }

    fn len_minus(&self, other: &Self) -> usize {
        self.minus(other).len()
    }

    fn first_common(&self, other: &Self) -> Option<usize> {
        (self & other != 0).then(|| (self & other).trailing_zeros() as usize)
    }
}

impl Set for FixedBitSet {
    fn table(sets: &[FixedBitSet]) -> Cow<'_, [Self]> {
        Cow::Borrowed(sets)
    }

    fn full(len: usize) -> Self {
        let mut set = Self::with_capacity(len);
        set.insert_range(..);
        set
    }

    fn members(&self) -> impl Iterator<Item = usize> {
        self.ones()
    }

    fn len(&self) -> usize {
        self.count_ones(..)
    }

    fn remove(&mut self, member: usize) {
        FixedBitSet::remove(self, member);
    }

    fn and(&self, other: &Self) -> Self {
        let mut set = self.clone();
        set.intersect_with(other);
        set
    }

    fn minus(&self, other: &Self) -> Self {
        let mut set = self.clone();
        set.difference_with(other);
        set
    }

    fn len_minus(&self, other: &Self) -> usize {
        self.difference_count(other)
    }

    fn first_common(&self, other: &Self) -> Option<usize> {
        flow::first_common(self, other)
    }
}

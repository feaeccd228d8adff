//! Sets of relays or of sources: in registers for small networks, on the heap for the others.

use std::borrow::Cow;

use flow::FixedBitSet;

pub(crate) trait Set: Clone + Send + Sync {
    fn table(sets: &[FixedBitSet]) -> Cow<'_, [Self]>;
    /// 0 to `len - 1`.
    fn full(len: usize) -> Self;
    fn members(&self) -> impl Iterator<Item = usize>;
    fn len(&self) -> usize;
    fn remove(&mut self, member: usize);
    fn and(&self, other: &Self) -> Self;
    fn minus(&self, other: &Self) -> Self;
    fn len_minus(&self, other: &Self) -> usize;
    fn first_common(&self, other: &Self) -> Option<usize>;
}

impl Set for u128 {
    fn table(sets: &[FixedBitSet]) -> Cow<'_, [Self]> {
        let join = |set: &FixedBitSet| {
            set.as_slice()
                .iter()
                .rev()
                .fold(0, |high, &word| high << usize::BITS | word as u128)
        };
        sets.iter().map(join).collect()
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
        let words = self
            .as_slice()
            .iter()
            .zip(other.as_slice())
            .map(|(a, b)| a & b);
        let (index, word) = words.enumerate().find(|&(_, word)| word != 0)?;
        Some(index * usize::BITS as usize + word.trailing_zeros() as usize)
    }
}

//! What a product is made of, before it is prepared for one kernel.

/// One step on numbered slots.
#[derive(Clone, Debug)]
pub(crate) enum Operation {
    Sums(Group),
    Multiple(Multiple),
}

/// Some sums over the same terms. The terms are all read before any sum is stored. A sum's addend
/// is read just before its own store, so it must not be the target of an earlier sum.
#[derive(Clone, Debug)]
pub(crate) struct Group {
    /// Where each sum is stored. One that has no place is to be zero.
    pub targets: Vec<Option<usize>>,
    /// For each sum, a slot that is added as it is, which costs no multiplication.
    pub addends: Vec<Option<usize>>,
    pub terms: Vec<usize>,
    /// For each term, a factor for each sum.
    pub factors: Vec<u8>,
}

/// Multiplies the symbols of one slot by a symbol, into scratch space.
#[derive(Clone, Debug)]
pub(crate) struct Multiple {
    pub from: usize,
    pub to: usize,
    /// The symbol's bytes, up to the last that is not zero.
    pub digits: Vec<u8>,
    /// See [`times_x`](super::multiples::times_x).
    pub carry: Vec<u8>,
}

impl Operation {
    pub(super) fn reads(&self) -> Vec<usize> {
        match self {
            Self::Sums(group) => {
                let addends = group.addends.iter().flatten();
                addends.chain(&group.terms).copied().collect()
            }
            Self::Multiple(multiple) => vec![multiple.from],
        }
    }

    pub(super) fn writes(&self) -> Vec<usize> {
        match self {
            Self::Sums(group) => group.targets.iter().flatten().copied().collect(),
            Self::Multiple(multiple) => vec![multiple.to],
        }
    }
}

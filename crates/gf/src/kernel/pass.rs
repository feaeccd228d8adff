//! The inner loops of a product: one operation on one block.
//!
//! Sums are computed in groups that stay in registers, so that a vector is loaded once for the
//! whole group.

use super::Simd;

/// Every loop's stride divides this many bytes.
pub(super) const STEP: usize = 256;

#[derive(Clone, Debug)]
pub(crate) enum Operation {
    Sums(Group),
    /// Multiplies the symbols of one slot by x, into another.
    TimesX {
        from: usize,
        to: usize,
        /// See [`times_x`].
        carry: Vec<u8>,
    },
}

/// Up to [`Simd::SUMS`] sums over the same terms. All are computed before any is stored.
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

impl Operation {
    pub(super) fn reads(&self) -> Vec<usize> {
        match self {
            Self::Sums(group) => {
                let addends = group.addends.iter().flatten();
                addends.chain(&group.terms).copied().collect()
            }
            Self::TimesX { from, .. } => vec![*from],
        }
    }

    pub(super) fn writes(&self) -> Vec<usize> {
        match self {
            Self::Sums(group) => group.targets.iter().flatten().copied().collect(),
            Self::TimesX { to, .. } => vec![*to],
        }
    }

    pub(super) fn factors(&self) -> &[u8] {
        match self {
            Self::Sums(group) => &group.factors,
            Self::TimesX { carry, .. } => carry,
        }
    }

    /// Takes its [`factors`](Self::factors) in the kernel's form. Returns the OR of the sums that
    /// are stored nowhere.
    #[inline(always)]
    pub(super) fn run<S: Simd>(
        &self,
        simd: S,
        slots: Slots,
        maps: &[u64],
        is_alone: bool,
    ) -> S::Vector {
        let group = match *self {
            Self::Sums(ref group) => group,
            Self::TimesX { from, to, .. } => {
                // With a width that is known, the loop over a symbol's bytes is unrolled.
                match maps.len() / S::MAP_WORDS {
                    2 => slots.times_x(simd, from, to, &maps[..2 * S::MAP_WORDS]),
                    4 => slots.times_x(simd, from, to, &maps[..4 * S::MAP_WORDS]),
                    _ => slots.times_x(simd, from, to, maps),
                }
                return simd.splat(0);
            }
        };
        match (group.targets.len(), S::SUMS) {
            // A lone output is bound by memory, which serves short strides best.
            (1, 8) if is_alone => group.run::<S, 1, 1>(simd, slots, maps),
            (1, _) => group.run::<S, 1, 4>(simd, slots, maps),
            (2, _) => group.run::<S, 2, 4>(simd, slots, maps),
            (3, 8) => group.run::<S, 3, 4>(simd, slots, maps),
            (4, 8) => group.run::<S, 4, 4>(simd, slots, maps),
            (3, _) => group.run::<S, 3, 2>(simd, slots, maps),
            (4, _) => group.run::<S, 4, 2>(simd, slots, maps),
            (5, 5..) => group.run::<S, 5, 2>(simd, slots, maps),
            (6, 6..) => group.run::<S, 6, 2>(simd, slots, maps),
            (7, 7..) => group.run::<S, 7, 2>(simd, slots, maps),
            (8, 8..) => group.run::<S, 8, 2>(simd, slots, maps),
            _ => unreachable!("a group has at most `SUMS` sums"),
        }
    }
}

impl Group {
    /// Computes `G` sums, `W` vectors at a time.
    #[inline(always)]
    #[allow(
        clippy::needless_range_loop,
        reason = "constant indices keep the arrays in registers"
    )]
    fn run<S: Simd, const G: usize, const W: usize>(
        &self,
        simd: S,
        slots: Slots,
        maps: &[u64],
    ) -> S::Vector {
        let words = G * S::MAP_WORDS;
        let paired = if S::TERNARY { self.terms.len() & !1 } else { 0 };
        let (pairs, singles) = self.terms.split_at(paired);
        let (pair_maps, single_maps) = maps.split_at(paired * words);
        let (addends, targets) = (&self.addends[..G], &self.targets[..G]);
        let mut residue = simd.splat(0);
        for stride in 0..slots.len / (W * S::WIDTH) {
            let at = stride * W * S::WIDTH;
            let mut sums = [[simd.splat(0); W]; G];
            for g in 0..G {
                if let Some(addend) = addends[g] {
                    sums[g] = slots.load(simd, addend, at);
                }
            }
            for (pair, maps) in pairs.chunks_exact(2).zip(pair_maps.chunks_exact(2 * words)) {
                let first = slots.load::<S, W>(simd, pair[0], at);
                let second = slots.load::<S, W>(simd, pair[1], at);
                for g in 0..G {
                    for w in 0..W {
                        let first = simd.map(first[w], &maps[g * S::MAP_WORDS..]);
                        let second = simd.map(second[w], &maps[words + g * S::MAP_WORDS..]);
                        sums[g][w] = simd.xor(sums[g][w], simd.xor(first, second));
                    }
                }
            }
            for (&term, maps) in singles.iter().zip(single_maps.chunks_exact(words)) {
                let vectors = slots.load::<S, W>(simd, term, at);
                for g in 0..G {
                    for w in 0..W {
                        let product = simd.map(vectors[w], &maps[g * S::MAP_WORDS..]);
                        sums[g][w] = simd.xor(sums[g][w], product);
                    }
                }
            }
            for g in 0..G {
                let is_stored = match targets[g] {
                    Some(target) => slots.store(simd, target, at, sums[g]),
                    None => false,
                };
                if !is_stored {
                    for w in 0..W {
                        residue = simd.or(residue, sums[g][w]);
                    }
                }
            }
        }
        residue
    }
}

/// Multiplies symbols by x. Each moves up by a byte, and the byte carried out comes back through
/// `carry`, which holds an encoded factor for each byte of a symbol.
#[inline(always)]
pub(crate) fn times_x<S: Simd>(simd: S, symbols: S::Vector, carry: &[u64]) -> S::Vector {
    let width = carry.len() / S::MAP_WORDS;
    let first_bytes: u64 = match width {
        2 => 0x00ff_00ff_00ff_00ff,
        4 => 0x0000_00ff_0000_00ff,
        _ => 0xff,
    };
    let top_bytes = simd.shr(symbols, 8 * (width as u32 - 1));
    let carried = simd.and(top_bytes, simd.splat(first_bytes));
    let mut product = simd.and(simd.shl(symbols, 8), simd.splat(!first_bytes));
    for (byte, map) in carry.chunks_exact(S::MAP_WORDS).enumerate() {
        product = simd.xor(product, simd.shl(simd.map(carried, map), 8 * byte as u32));
    }
    product
}

/// One block of every slot. The loops of this module stay below `len`, in strides that divide it.
#[derive(Clone, Copy)]
pub(super) struct Slots<'a> {
    starts: &'a [*mut u8],
    len: usize,
}

impl<'a> Slots<'a> {
    /// # Safety
    /// `len` must be a multiple of [`STEP`]. Of the operations that are run on these slots, each
    /// slot read must have `len` live bytes, and each slot written must be null or have `len` bytes
    /// that nothing else refers to.
    pub(super) unsafe fn new(starts: &'a [*mut u8], len: usize) -> Self {
        Self { starts, len }
    }

    #[inline(always)]
    fn times_x<S: Simd>(self, simd: S, from: usize, to: usize, carry: &[u64]) {
        for stride in 0..self.len / (2 * S::WIDTH) {
            let at = stride * 2 * S::WIDTH;
            let [first, second] = self.load(simd, from, at);
            let products = [times_x(simd, first, carry), times_x(simd, second, carry)];
            self.store(simd, to, at, products);
        }
    }

    #[inline(always)]
    fn load<S: Simd, const W: usize>(self, simd: S, slot: usize, at: usize) -> [S::Vector; W] {
        const { assert!(STEP.is_multiple_of(W * S::WIDTH)) };
        // SAFETY: the stride divides `len`, so these bytes lie in the block that `new` was promised.
        let bytes = unsafe { std::slice::from_raw_parts(self.starts[slot].add(at), W * S::WIDTH) };
        let mut vectors = [simd.splat(0); W];
        for (w, vector) in vectors.iter_mut().enumerate() {
            *vector = simd.load(&bytes[w * S::WIDTH..]);
        }
        vectors
    }

    /// False if the slot has no buffer.
    #[inline(always)]
    fn store<S: Simd, const W: usize>(
        self,
        simd: S,
        slot: usize,
        at: usize,
        vectors: [S::Vector; W],
    ) -> bool {
        let start = self.starts[slot];
        if start.is_null() {
            return false;
        }
        // SAFETY: as in `load`, whose slices are gone by now.
        let bytes = unsafe { std::slice::from_raw_parts_mut(start.add(at), W * S::WIDTH) };
        for (w, vector) in vectors.into_iter().enumerate() {
            simd.store(&mut bytes[w * S::WIDTH..], vector);
        }
        true
    }
}

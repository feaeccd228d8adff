//! The inner loops of a product: one operation on one block.
//!
//! Sums are computed in groups that stay in registers, so that a vector is loaded once for the
//! whole group.

use super::{
    Simd,
    slots::{STEP, Slot, Slots},
};

/// The stride of a kernel whose vectors are single words. Its sums stay in memory, and the loop
/// over them is long enough for the compiler to use whatever vectors every CPU of its kind has.
const WORDS: usize = STEP / 8;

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
                slot_times_x(simd, slots, [from, to], maps);
                return simd.splat(0);
            }
        };
        match (group.targets.len(), S::SUMS) {
            (1, _) if S::WIDTH == 8 => group.run::<S, 1, WORDS>(simd, slots, maps),
            (2, _) if S::WIDTH == 8 => group.run::<S, 2, WORDS>(simd, slots, maps),
            (3, _) if S::WIDTH == 8 => group.run::<S, 3, WORDS>(simd, slots, maps),
            (4, _) if S::WIDTH == 8 => group.run::<S, 4, WORDS>(simd, slots, maps),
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

/// A slot for each of `G` sums that has one.
type Ends<'a, const G: usize> = [Option<Slot<'a>>; G];

impl Group {
    /// The addends, and the targets that have a buffer.
    #[inline(always)]
    pub(super) fn ends<'a, const G: usize>(&self, slots: Slots<'a>) -> (Ends<'a, G>, Ends<'a, G>) {
        let (mut addends, mut targets) = ([None; G], [None; G]);
        for g in 0..G {
            addends[g] = self.addends[g].map(|slot| slots.get(slot));
            let target = self.targets[g].map(|slot| slots.get(slot));
            targets[g] = target.filter(|target| target.has_buffer());
        }
        (addends, targets)
    }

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
        let (addends, targets) = self.ends::<G>(slots);
        let pairs = pairs.chunks_exact(2).zip(pair_maps.chunks_exact(2 * words));
        let singles = singles.iter().zip(single_maps.chunks_exact(words));
        let mut residue = simd.splat(0);
        for stride in 0..slots.len / (W * S::WIDTH) {
            let at = stride * W * S::WIDTH;
            let mut sums = [[simd.splat(0); W]; G];
            for (pair, maps) in pairs.clone() {
                let first = slots.get(pair[0]).load::<S, W>(simd, at);
                let second = slots.get(pair[1]).load::<S, W>(simd, at);
                for g in 0..G {
                    for w in 0..W {
                        let first = simd.map(first[w], &maps[g * S::MAP_WORDS..]);
                        let second = simd.map(second[w], &maps[words + g * S::MAP_WORDS..]);
                        sums[g][w] = simd.xor(sums[g][w], simd.xor(first, second));
                    }
                }
            }
            for (&term, maps) in singles.clone() {
                let vectors = slots.get(term).load::<S, W>(simd, at);
                // With the sums innermost, each word is taken apart only once.
                if W == WORDS {
                    for w in 0..W {
                        for g in 0..G {
                            let product = simd.map(vectors[w], &maps[g * S::MAP_WORDS..]);
                            sums[g][w] = simd.xor(sums[g][w], product);
                        }
                    }
                    continue;
                }
                for g in 0..G {
                    for w in 0..W {
                        let product = simd.map(vectors[w], &maps[g * S::MAP_WORDS..]);
                        sums[g][w] = simd.pinned(simd.xor(sums[g][w], product));
                    }
                }
            }
            for g in 0..G {
                if let Some(addend) = addends[g] {
                    let vectors = addend.load::<S, W>(simd, at);
                    for w in 0..W {
                        sums[g][w] = simd.xor(sums[g][w], vectors[w]);
                    }
                }
                match targets[g] {
                    Some(target) => target.store(simd, at, sums[g]),
                    None => {
                        for w in 0..W {
                            residue = simd.or(residue, sums[g][w]);
                        }
                    }
                }
            }
        }
        residue
    }
}

/// [`times_x`] from one slot into another, which is scratch space.
#[inline(always)]
pub(super) fn slot_times_x<S: Simd>(simd: S, slots: Slots, ends: [usize; 2], carry: &[u64]) {
    // With a width that is known, the loop over a symbol's bytes is unrolled.
    match carry.len() / S::MAP_WORDS {
        2 => shift(simd, slots, ends, &carry[..2 * S::MAP_WORDS]),
        4 => shift(simd, slots, ends, &carry[..4 * S::MAP_WORDS]),
        _ => shift(simd, slots, ends, carry),
    }
}

#[inline(always)]
fn shift<S: Simd>(simd: S, slots: Slots, [from, to]: [usize; 2], carry: &[u64]) {
    let (from, to) = (slots.get(from), slots.get(to));
    assert!(to.has_buffer(), "scratch space");
    for stride in 0..slots.len / (2 * S::WIDTH) {
        let at = stride * 2 * S::WIDTH;
        let [first, second] = from.load(simd, at);
        let products = [times_x(simd, first, carry), times_x(simd, second, carry)];
        to.store(simd, at, products);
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

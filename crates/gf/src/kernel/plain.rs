//! The inner loops of a product that applies each factor's map as it stands.
//!
//! Sums are computed in groups that stay in registers, so that a vector is loaded once for the
//! whole group. Each size of group has a loop of its own.

use std::ops::Range;

use super::{
    Simd,
    factors::Factors,
    multiples::Multiplier,
    operation::Operation,
    slots::{Block, Ends, GRANULE, Mentions, Slot, finish},
};

/// The stride of a kernel whose vectors are single words. Its sums stay in memory, and the loop
/// over them is long enough for the compiler to use whatever vectors every CPU of its kind has.
const WORDS: usize = GRANULE / 8;

/// Operations with their factors in the kernel's form.
#[derive(Clone, Debug)]
pub(super) struct PlainOperations(Vec<Instruction>);

#[derive(Clone, Debug)]
enum Instruction {
    Sums(PlainGroup),
    Multiple(Multiplier),
}

#[derive(Clone, Debug)]
struct PlainGroup {
    terms: Range<usize>,
    ends: Range<usize>,
    /// For each term, a map for each sum.
    maps: Vec<u64>,
}

impl PlainOperations {
    /// No group may have more than [`Simd::SUMS`] sums.
    pub(super) fn new(
        factors: &Factors,
        mentions: &mut Mentions,
        operations: &[Operation],
    ) -> Self {
        let mut instructions = Vec::new();
        for operation in operations {
            instructions.push(match operation {
                Operation::Sums(group) => Instruction::Sums(PlainGroup {
                    terms: mentions.add(&group.terms),
                    ends: mentions.add_ends(group, group.targets.len()),
                    maps: factors.encode(&group.factors),
                }),
                Operation::Multiple(multiple) => {
                    Instruction::Multiple(Multiplier::new(factors, mentions, multiple))
                }
            });
        }
        Self(instructions)
    }

    pub(super) fn is_single(&self) -> bool {
        self.0.len() == 1
    }

    /// Says whether the sums that are stored nowhere are zero on this block.
    #[inline(always)]
    pub(super) fn run<S: Simd>(&self, simd: S, block: Block) -> bool {
        let mut is_zero = true;
        for instruction in &self.0 {
            match instruction {
                Instruction::Sums(group) => {
                    let pass = Pass {
                        block,
                        terms: block.slots(&group.terms),
                        ends: block.ends(&group.ends),
                        maps: &group.maps,
                    };
                    is_zero &= pass.run(simd, self.is_single());
                }
                Instruction::Multiple(multiplier) => multiplier.run(simd, block),
            }
        }
        is_zero
    }
}

/// One group on one block.
#[derive(Clone, Copy)]
struct Pass<'a> {
    block: Block<'a>,
    terms: &'a [Slot<'a>],
    ends: &'a [Ends<'a>],
    maps: &'a [u64],
}

#[allow(
    clippy::needless_range_loop,
    reason = "constant indices keep the arrays in registers"
)]
impl Pass<'_> {
    #[inline(always)]
    fn run<S: Simd>(self, simd: S, is_alone: bool) -> bool {
        match (self.ends.len(), S::SUMS) {
            (1, _) if S::WIDTH == 8 => self.sum::<S, 1, WORDS>(simd),
            (2, _) if S::WIDTH == 8 => self.sum::<S, 2, WORDS>(simd),
            (3, _) if S::WIDTH == 8 => self.sum::<S, 3, WORDS>(simd),
            (4, _) if S::WIDTH == 8 => self.sum::<S, 4, WORDS>(simd),
            // A lone output is bound by memory, which serves short strides best.
            (1, 8) if is_alone => self.sum::<S, 1, 1>(simd),
            (1, _) => self.sum::<S, 1, 4>(simd),
            (2, _) => self.sum::<S, 2, 4>(simd),
            (3, 8) => self.sum::<S, 3, 4>(simd),
            (4, 8) => self.sum::<S, 4, 4>(simd),
            (3, _) => self.sum::<S, 3, 2>(simd),
            (4, _) => self.sum::<S, 4, 2>(simd),
            (5, 5..) => self.sum::<S, 5, 2>(simd),
            (6, 6..) => self.sum::<S, 6, 2>(simd),
            (7, 7..) => self.sum::<S, 7, 2>(simd),
            (8, 8..) => self.sum::<S, 8, 2>(simd),
            _ => unreachable!("a group has at most `SUMS` sums"),
        }
    }

    /// Computes `G` sums, `W` vectors at a time.
    #[inline(always)]
    fn sum<S: Simd, const G: usize, const W: usize>(self, simd: S) -> bool {
        let ends: [Ends; G] = *self.ends.first_chunk().expect("ends for each sum");
        // A matrix product only stores, and with few terms it gains from asking that just once.
        let only_stores = ends
            .iter()
            .all(|[addend, target]| !addend.is_present() && target.is_present());
        let mut is_zero = true;
        for at in self.block.strides(W * S::WIDTH) {
            // SAFETY: it is a stride of the block.
            let sums = unsafe { self.add_up::<S, G, W>(simd, at) };
            if only_stores {
                for g in 0..G {
                    let [_, target] = ends[g];
                    // SAFETY: the target and the stride are the block's, and it is present.
                    unsafe { target.store(simd, at, sums[g]) };
                }
            } else {
                for g in 0..G {
                    // SAFETY: the ends and the stride are the block's.
                    is_zero &= unsafe { finish(simd, sums[g], ends[g], at) };
                }
            }
        }
        is_zero
    }

    /// The sums of the products, for the stride that starts here.
    ///
    /// # Safety
    /// The block must have the `W` vectors from `at` on.
    #[inline(always)]
    unsafe fn add_up<S: Simd, const G: usize, const W: usize>(
        self,
        simd: S,
        at: usize,
    ) -> [[S::Vector; W]; G] {
        let Pass { terms, maps, .. } = self;
        let words = G * S::MAP_WORDS;
        // Where one instruction adds three vectors, the terms are taken two at a time.
        let paired = if S::TERNARY { terms.len() & !1 } else { 0 };
        let (pairs, singles) = terms.split_at(paired);
        let (pair_maps, single_maps) = maps.split_at(paired * words);

        let mut sums = [[simd.splat(0); W]; G];
        for (pair, maps) in pairs.chunks_exact(2).zip(pair_maps.chunks_exact(2 * words)) {
            // SAFETY: the terms are the block's, and whatever is read is present.
            let [first, second]: [[S::Vector; W]; 2] =
                unsafe { [pair[0].load(simd, at), pair[1].load(simd, at)] };
            for g in 0..G {
                for w in 0..W {
                    let first = simd.map(first[w], &maps[g * S::MAP_WORDS..]);
                    let second = simd.map(second[w], &maps[words + g * S::MAP_WORDS..]);
                    sums[g][w] = simd.xor(sums[g][w], simd.xor(first, second));
                }
            }
        }
        for (term, maps) in singles.iter().zip(single_maps.chunks_exact(words)) {
            // SAFETY: as for the pairs.
            let vectors = unsafe { term.load::<S, W>(simd, at) };
            // The operands of the inner loop are kept in registers, so it is the shorter one.
            if G < W {
                for w in 0..W {
                    for g in 0..G {
                        add_product(simd, &mut sums[g][w], vectors[w], &maps[g * S::MAP_WORDS..]);
                    }
                }
            } else {
                for g in 0..G {
                    for w in 0..W {
                        add_product(simd, &mut sums[g][w], vectors[w], &maps[g * S::MAP_WORDS..]);
                    }
                }
            }
        }
        sums
    }
}

#[inline(always)]
fn add_product<S: Simd>(simd: S, sum: &mut S::Vector, vector: S::Vector, map: &[u64]) {
    *sum = simd.pinned(simd.xor(*sum, simd.map(vector, map)));
}

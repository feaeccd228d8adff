//! The inner loops of a product with many terms, on a kernel that multiplies by looking nibbles up.
//!
//! Each value is split into the parts of [`karatsuba`](super::karatsuba) just once, and the sums
//! are computed in pairs. That saves a quarter of the look-ups. It also serves every factor from
//! 4 KiB of tables, where the maps of a large matrix would push the block out of the cache.
//!
//! The parts lie in a *room* of scratch space, after the totals of the group in hand.

use std::{array, ops::Range};

use super::{
    MAX_WIDTH, Simd,
    factors::Factors,
    karatsuba::{Karatsuba, PARTS, TablePlace},
    multiples::Multiplier,
    operation::{Group, Operation},
    slots::{Block, Ends, GRANULE, Mentions, Slot, finish},
};

/// The most sums in a group. Six pairs of two vectors leave four of the 16 registers.
pub(crate) const SUMS: usize = 12;

/// The room for the parts of one value, or the totals of one pair. The gap spreads them over all
/// the sets of the cache.
const PITCH: usize = PARTS * GRANULE + MAX_WIDTH;

/// Operations whose terms are parts.
#[derive(Clone, Debug)]
pub(super) struct SplitOperations {
    karatsuba: Karatsuba,
    instructions: Vec<Instruction>,
    /// The length of the room.
    pub room: usize,
}

#[derive(Clone, Debug)]
enum Instruction {
    /// Stores the parts of a slot at this offset in the room.
    Split {
        from: Range<usize>,
        offset: usize,
    },
    Sums(PairedGroup),
    Multiple(Multiplier),
}

#[derive(Clone, Debug)]
struct PairedGroup {
    /// For each term, where its parts are in the room.
    offsets: Vec<usize>,
    /// For each part, for each term, a table for each pair of sums.
    tables: [Vec<TablePlace>; PARTS],
    /// The partner of an odd sum is zero, and is stored nowhere.
    ends: Range<usize>,
}

/// What the room holds of one slot.
#[derive(Clone, Copy, Default)]
struct Held {
    offset: Option<usize>,
    /// Whether the parts there are those of the slot's present value.
    is_current: bool,
}

impl SplitOperations {
    /// The operations use `slots` slots, and no group has more than [`SUMS`] sums.
    pub(super) fn new(
        factors: &Factors,
        mentions: &mut Mentions,
        operations: &[Operation],
        slots: usize,
    ) -> Self {
        let mut split = Self {
            karatsuba: Karatsuba::new(&factors.field),
            instructions: Vec::new(),
            room: SUMS / 2 * PITCH,
        };
        let mut held = vec![Held::default(); slots];
        for operation in operations {
            let instruction = match operation {
                Operation::Sums(group) => {
                    let mut offsets = Vec::with_capacity(group.terms.len());
                    for &term in &group.terms {
                        offsets.push(split.provide(mentions, term, &mut held[term]));
                    }
                    Instruction::Sums(PairedGroup {
                        offsets,
                        tables: array::from_fn(|part| split.tables(group, part)),
                        ends: mentions.add_ends(group, group.targets.len().next_multiple_of(2)),
                    })
                }
                Operation::Multiple(multiple) => {
                    Instruction::Multiple(Multiplier::new(factors, mentions, multiple))
                }
            };
            split.instructions.push(instruction);
            for slot in operation.writes() {
                held[slot].is_current = false;
            }
        }
        split
    }

    /// Sees that the room will have the parts of a slot's present value, and says where.
    fn provide(&mut self, mentions: &mut Mentions, slot: usize, held: &mut Held) -> usize {
        if held.offset.is_none() {
            self.room += PITCH;
        }
        let offset = *held.offset.get_or_insert(self.room - PITCH);
        if !held.is_current {
            let from = mentions.add(&[slot]);
            self.instructions.push(Instruction::Split { from, offset });
            held.is_current = true;
        }
        offset
    }

    fn tables(&self, group: &Group, part: usize) -> Vec<TablePlace> {
        let mut tables = Vec::with_capacity(group.factors.len().div_ceil(2));
        for factors in group.factors.chunks(group.targets.len()) {
            for pair in factors.chunks(2) {
                let second = pair.get(1).copied().unwrap_or(0);
                tables.push(self.karatsuba.place(part, pair[0], second));
            }
        }
        tables
    }

    /// Runs them on a block of [`GRANULE`] bytes. Says whether the sums that are stored nowhere are
    /// zero.
    #[inline(always)]
    pub(super) fn run<S: Simd>(&self, simd: S, block: Block, room: &mut [u8]) -> bool {
        assert_eq!(block.len, GRANULE, "a block of one granule");
        let mut turn = Turn {
            karatsuba: &self.karatsuba,
            block,
            room: &mut room[..self.room],
        };
        let mut is_zero = true;
        for instruction in &self.instructions {
            match instruction {
                Instruction::Split { from, offset } => {
                    turn.split(simd, block.slots(from)[0], *offset)
                }
                Instruction::Sums(group) => {
                    let (pairs, _) = block.ends(&group.ends).as_chunks::<2>();
                    turn.add_up(simd, group, pairs.len());
                    for (pair, &ends) in pairs.iter().enumerate() {
                        is_zero &= turn.finish_pair(simd, pair, ends);
                    }
                }
                Instruction::Multiple(multiplier) => multiplier.run(simd, block),
            }
        }
        is_zero
    }
}

/// What the instructions share on one block. The slots that they pass are that block's.
struct Turn<'a> {
    karatsuba: &'a Karatsuba,
    block: Block<'a>,
    /// As long as the operations ask for.
    room: &'a mut [u8],
}

impl Turn<'_> {
    #[inline(always)]
    fn split<S: Simd>(&mut self, simd: S, from: Slot, offset: usize) {
        let start = self.block.start;
        from.prefetch(simd, start + GRANULE);
        let conversions = self.karatsuba.conversions();
        let parts = &mut self.room[offset..][..PARTS * GRANULE];
        for vector in 0..GRANULE / S::WIDTH {
            let at = vector * S::WIDTH;
            // SAFETY: whatever is read is present, and the block has a granule.
            let [bytes] = unsafe { from.load(simd, start + at) };
            let [sum, a, b] = conversions.parts(simd, bytes);
            simd.store(&mut parts[at..], sum);
            simd.store(&mut parts[GRANULE + at..], a);
            simd.store(&mut parts[2 * GRANULE + at..], b);
        }
    }

    /// Leaves three totals for each pair at the start of the room.
    #[inline(always)]
    fn add_up<S: Simd>(&mut self, simd: S, group: &PairedGroup, pairs: usize) {
        match pairs {
            1 => self.add_up_pairs::<S, 1, 4>(simd, group),
            2 => self.add_up_pairs::<S, 2, 4>(simd, group),
            3 => self.add_up_pairs::<S, 3, 2>(simd, group),
            4 => self.add_up_pairs::<S, 4, 2>(simd, group),
            5 => self.add_up_pairs::<S, 5, 2>(simd, group),
            6 => self.add_up_pairs::<S, 6, 2>(simd, group),
            _ => unreachable!("a group has at most `SUMS` sums"),
        }
    }

    /// Turns the totals of one pair into its two sums, and [`finish`]es them.
    #[inline(always)]
    fn finish_pair<S: Simd>(&self, simd: S, pair: usize, ends: [Ends; 2]) -> bool {
        const W: usize = 4;
        let start = self.block.start;
        for slot in ends.as_flattened() {
            slot.prefetch(simd, start + GRANULE);
        }
        let conversions = self.karatsuba.conversions();
        let totals = &self.room[pair * PITCH..][..PARTS * GRANULE];
        let mut is_zero = true;
        for stride in 0..GRANULE / (W * S::WIDTH) {
            let at = stride * W * S::WIDTH;
            let (mut first, mut second) = ([simd.splat(0); W], [simd.splat(0); W]);
            for w in 0..W {
                let totals = &totals[at + w * S::WIDTH..];
                let of_sum = simd.load(totals);
                let of_a = simd.load(&totals[GRANULE..]);
                let of_b = simd.load(&totals[2 * GRANULE..]);
                [first[w], second[w]] = conversions.sums(simd, [of_sum, of_a, of_b]);
            }
            // SAFETY: the ends are the block's, and the stride lies in its granule.
            unsafe {
                is_zero &= finish(simd, first, ends[0], start + at);
                is_zero &= finish(simd, second, ends[1], start + at);
            }
        }
        is_zero
    }

    /// Adds up each part of the products of `P` pairs of sums, `W` vectors at a time. Nearly all
    /// the time is spent here.
    #[inline(always)]
    #[allow(
        clippy::needless_range_loop,
        reason = "constant indices keep the arrays in registers"
    )]
    fn add_up_pairs<S: Simd, const P: usize, const W: usize>(
        &mut self,
        simd: S,
        group: &PairedGroup,
    ) {
        let (offsets, products) = (&group.offsets[..], self.karatsuba.products());
        for (part, places) in group.tables.iter().enumerate() {
            let (places, _) = places.as_chunks::<P>();
            for stride in 0..GRANULE / (W * S::WIDTH) {
                let room = &mut self.room[part * GRANULE + stride * W * S::WIDTH..];
                let mut totals = [[simd.splat(0); W]; P];
                for (&offset, places) in offsets.iter().zip(places) {
                    // SAFETY: `provide` gave the offset, with room for all the parts after it.
                    let bytes = unsafe { room.get_unchecked(offset..offset + W * S::WIDTH) };
                    let nibbles = simd.load_all::<W>(bytes);
                    for pair in 0..P {
                        let table = places[pair].within(products);
                        for w in 0..W {
                            let product = simd.look_up(nibbles[w], table);
                            totals[pair][w] = simd.pinned(simd.xor(totals[pair][w], product));
                        }
                    }
                }
                let room = &mut room[..(P - 1) * PITCH + W * S::WIDTH];
                for pair in 0..P {
                    simd.store_all(&mut room[pair * PITCH..], totals[pair]);
                }
            }
        }
    }
}

//! The inner loops of a large product, on a kernel that multiplies by looking nibbles up.
//!
//! Such a kernel's maps have 32 bytes each. Laid out in order, those of a large matrix would push
//! the block out of the second cache on every turn. So here each is looked up in one small table,
//! and to pay for that, each value is split into nibbles just once, into a slot of twice the
//! length.

use super::{
    Simd,
    factors::Factors,
    pass::{Group, Operation, slot_times_x},
    slots::{STEP, Slot, Slots},
};

/// The most sums in a group.
pub(crate) const SUMS: usize = 5;

/// From this many factors on, a product is large.
pub(crate) const FEWEST_FACTORS: usize = 1 << 15;

/// Operations whose terms are slots of nibbles. Those come after all other slots.
#[derive(Clone, Debug)]
pub(super) struct SplitOperations {
    steps: Vec<Step>,
    /// The number of slots of nibbles.
    pub slots: usize,
}

#[derive(Clone, Debug)]
enum Step {
    Split {
        from: usize,
        to: usize,
    },
    Sums(SplitGroup),
    TimesX {
        from: usize,
        to: usize,
        carry: Vec<u64>,
    },
}

#[derive(Clone, Debug)]
struct SplitGroup {
    group: Group,
    /// For each sum, where its nibbles are stored, if a later group reads them.
    nibbles: Vec<Option<usize>>,
}

/// Where a slot's present value can be had as nibbles.
#[derive(Clone, Copy)]
enum Supply {
    /// It would take a step of its own.
    Unsplit,
    /// This sum of this step could store them.
    Sum {
        step: usize,
        sum: usize,
    },
    Split,
}

impl SplitOperations {
    /// The operations use `slots` slots.
    pub(super) fn new(factors: &Factors, slots: usize, operations: Vec<Operation>) -> Self {
        let mut splitter = Splitter {
            steps: Vec::new(),
            supplies: vec![Supply::Unsplit; slots],
            places: vec![None; slots],
            next_place: slots,
        };
        for operation in operations {
            match operation {
                Operation::Sums(group) => splitter.add_sums(group),
                Operation::TimesX { from, to, carry } => {
                    splitter.supplies[to] = Supply::Unsplit;
                    let carry = factors.encode(&carry);
                    splitter.steps.push(Step::TimesX { from, to, carry });
                }
            }
        }
        Self {
            steps: splitter.steps,
            slots: splitter.next_place - slots,
        }
    }

    /// Runs them on a block of [`STEP`] bytes. Returns the OR of the sums that are stored nowhere.
    #[inline(always)]
    pub(super) fn run<S: Simd>(&self, simd: S, slots: Slots, factors: &Factors) -> S::Vector {
        assert_eq!(slots.len, STEP, "a block of one step");
        let mut residue = simd.splat(0);
        for step in &self.steps {
            match step {
                Step::Split { from, to } => split(simd, slots.get(*from), slots.get(*to)),
                Step::TimesX { from, to, carry } => slot_times_x(simd, slots, [*from, *to], carry),
                Step::Sums(sums) => residue = simd.or(residue, sums.run(simd, slots, factors)),
            }
        }
        residue
    }
}

struct Splitter {
    steps: Vec<Step>,
    supplies: Vec<Supply>,
    /// For each slot, that of its nibbles, once it has one.
    places: Vec<Option<usize>>,
    next_place: usize,
}

impl Splitter {
    fn add_sums(&mut self, mut group: Group) {
        for term in &mut group.terms {
            *term = self.nibbles_of(*term);
        }
        let step = self.steps.len();
        for (sum, target) in group.targets.iter().enumerate() {
            if let &Some(target) = target {
                self.supplies[target] = Supply::Sum { step, sum };
            }
        }
        self.steps.push(Step::Sums(SplitGroup {
            nibbles: vec![None; group.targets.len()],
            group,
        }));
    }

    /// The slot that will hold the nibbles of this slot's present value.
    fn nibbles_of(&mut self, from: usize) -> usize {
        let to = *self.places[from].get_or_insert_with(|| {
            self.next_place += 1;
            self.next_place - 1
        });
        match std::mem::replace(&mut self.supplies[from], Supply::Split) {
            Supply::Unsplit => self.steps.push(Step::Split { from, to }),
            Supply::Sum { step, sum } => match &mut self.steps[step] {
                Step::Sums(writer) => writer.nibbles[sum] = Some(to),
                _ => unreachable!("only sums supply nibbles"),
            },
            Supply::Split => {}
        }
        to
    }
}

/// The low nibbles fill the first half of `to`, and the high ones the second.
#[inline(always)]
fn split<S: Simd>(simd: S, from: Slot, to: Slot) {
    from.prefetch(simd, STEP..2 * STEP);
    for vector in 0..STEP / S::WIDTH {
        let at = vector * S::WIDTH;
        let [bytes] = from.load(simd, at);
        store_nibbles(simd, to, at, bytes);
    }
}

#[inline(always)]
fn store_nibbles<S: Simd>(simd: S, to: Slot, at: usize, bytes: S::Vector) {
    let [low, high] = simd.nibbles(bytes);
    to.store(simd, at, [low]);
    to.store(simd, STEP + at, [high]);
}

impl SplitGroup {
    #[inline(always)]
    fn run<S: Simd>(&self, simd: S, slots: Slots, factors: &Factors) -> S::Vector {
        let maps = factors.all();
        match self.nibbles.len() {
            1 => self.run_sums::<S, 1, 4>(simd, slots, maps),
            2 => self.run_sums::<S, 2, 4>(simd, slots, maps),
            3 => self.run_sums::<S, 3, 2>(simd, slots, maps),
            4 => self.run_sums::<S, 4, 2>(simd, slots, maps),
            5 => self.run_sums::<S, 5, 2>(simd, slots, maps),
            _ => unreachable!("a group has at most `SUMS` sums"),
        }
    }

    /// Computes `G` sums, `W` vectors at a time. The maps are those of all 256 factors.
    #[inline(always)]
    #[allow(
        clippy::needless_range_loop,
        reason = "constant indices keep the arrays in registers"
    )]
    fn run_sums<S: Simd, const G: usize, const W: usize>(
        &self,
        simd: S,
        slots: Slots,
        maps: &[u64],
    ) -> S::Vector {
        let Group { terms, factors, .. } = &self.group;
        let words = S::MAP_WORDS;
        let (maps, factors) = (&maps[..256 * words], &factors[..terms.len() * G]);
        let (addends, targets) = self.group.ends::<G>(slots);
        let mut nibbles = [None; G];
        for g in 0..G {
            nibbles[g] = self.nibbles[g].map(|slot| slots.get(slot));
        }
        let mut residue = simd.splat(0);
        for stride in 0..STEP / (W * S::WIDTH) {
            let at = stride * W * S::WIDTH;
            let ahead = STEP + at..STEP + at + W * S::WIDTH;
            let mut sums = [[simd.splat(0); W]; G];
            for g in 0..G {
                if let Some(addend) = addends[g] {
                    addend.prefetch(simd, ahead.clone());
                    sums[g] = addend.load(simd, at);
                }
            }
            for (&term, factors) in terms.iter().zip(factors.chunks_exact(G)) {
                for half in 0..2 {
                    let vectors = slots.get(term).load::<S, W>(simd, half * STEP + at);
                    for g in 0..G {
                        let map = &maps[usize::from(factors[g]) * words..];
                        for w in 0..W {
                            let product = simd.map_nibbles(vectors[w], map, half);
                            sums[g][w] = simd.pinned(simd.xor(sums[g][w], product));
                        }
                    }
                }
            }
            for g in 0..G {
                match targets[g] {
                    Some(target) => {
                        target.prefetch(simd, ahead.clone());
                        target.store(simd, at, sums[g]);
                    }
                    None => {
                        for w in 0..W {
                            residue = simd.or(residue, sums[g][w]);
                        }
                    }
                }
                if let Some(to) = nibbles[g] {
                    for w in 0..W {
                        store_nibbles(simd, to, at + w * S::WIDTH, sums[g][w]);
                    }
                }
            }
        }
        residue
    }
}

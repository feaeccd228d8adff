//! Finding, among many packed vectors, one that is near a given vector in Hamming distance.
//!
//! The search for a light codeword spends nearly all its time here. The loop is plain Rust over
//! blocks of lanes, which the compiler turns into vector code. It runs as a kernel's job because
//! the baseline of x86-64 has no quick way to count bits.

use crate::kernel::{Job, Kernel, Simd};

/// The vectors that are compared at once.
const LANES: usize = 16;

/// The same word of each vector of a block.
type Lanes = [u64; LANES];

/// A table of vectors over a small field, laid out to be scanned.
///
/// A vector is a run of groups of `planes` words. A group holds 64 entries, with one bit of each
/// entry in each plane. Two entries differ if any of their bits do.
///
/// ```
/// use gf::{Kernel, NearTable};
///
/// let table = NearTable::new(Kernel::active(), &[0b1111, 0b0111, 0b0001], 1, 1);
/// assert_eq!(table.first_near(&[0b0011], 3, 1), Some(1));
/// assert_eq!(table.first_near(&[0b0011], 3, 0), None);
/// ```
#[derive(Clone, Debug)]
pub struct NearTable {
    kernel: Kernel,
    /// Block after block, each of `words` lanes. The last is filled up with repeats.
    blocks: Vec<Lanes>,
    vectors: usize,
    words: usize,
    planes: usize,
}

impl NearTable {
    /// The table of `vectors`, which follow each other and have `words` words each.
    ///
    /// # Panics
    ///
    /// Unless the words are whole vectors, and a vector is one or more whole groups.
    pub fn new(kernel: Kernel, vectors: &[u64], words: usize, planes: usize) -> Self {
        assert!(words > 0 && words.is_multiple_of(planes), "whole groups");
        assert!(vectors.len().is_multiple_of(words), "whole vectors");
        let mut blocks = Vec::new();
        for block in vectors.chunks(words * LANES) {
            for word in 0..words {
                let word_of = |lane: usize| block[(lane * words + word) % block.len()];
                blocks.push(std::array::from_fn(word_of));
            }
        }
        Self {
            kernel,
            blocks,
            vectors: vectors.len() / words,
            words,
            planes,
        }
    }

    /// The first of the first `count` vectors that differs from `target` in at most `most`
    /// entries. The time is linear in the words of those vectors.
    ///
    /// Over GF(4) an entry has two planes, and counts once even if both of its bits differ:
    ///
    /// ```
    /// use gf::{Kernel, NearTable};
    ///
    /// // The one vector (3, 3, 0, ...), as its low bits and then its high bits.
    /// let table = NearTable::new(Kernel::active(), &[0b11, 0b11], 2, 2);
    /// assert_eq!(table.first_near(&[0, 0], 1, 2), Some(0));
    /// assert_eq!(table.first_near(&[0, 0], 1, 1), None);
    /// ```
    ///
    /// # Panics
    ///
    /// If `target` has another length than the vectors, or there are fewer than `count`.
    pub fn first_near(&self, target: &[u64], count: usize, most: usize) -> Option<usize> {
        assert_eq!(target.len(), self.words, "a target as long as the vectors");
        assert!(count <= self.vectors, "no more vectors than the table has");
        let scan = Scan {
            target,
            blocks: &self.blocks[..count.div_ceil(LANES) * self.words],
            planes: self.planes,
            most: most.min(self.words * u64::BITS as usize),
        };
        // The last block may run on past `count`.
        self.kernel.run(scan).filter(|&vector| vector < count)
    }
}

/// One call of [`NearTable::first_near`].
struct Scan<'a> {
    target: &'a [u64],
    blocks: &'a [Lanes],
    planes: usize,
    most: usize,
}

impl Job for Scan<'_> {
    type Output = Option<usize>;

    #[inline(always)]
    fn run<S: Simd>(self, _: S) -> Option<usize> {
        // Short vectors over GF(2), GF(3) and GF(4) get loops of their own, with no inner ones.
        match (self.target.len(), self.planes) {
            (1, 1) => self.first_near(1, 1),
            (2, 2) => self.first_near(2, 2),
            (words, 1) => self.first_near(words, 1),
            (words, planes) => self.first_near(words, planes),
        }
    }
}

impl Scan<'_> {
    /// The sizes are arguments, so that constants for them unroll the loops.
    #[inline(always)]
    fn first_near(&self, words: usize, planes: usize) -> Option<usize> {
        let target = &self.target[..words];
        'blocks: for (number, block) in self.blocks.chunks_exact(words).enumerate() {
            // A lane stays negative for as long as it is near enough.
            let mut excess = [-1 - self.most as i64; LANES];
            for (target, group) in target.chunks_exact(planes).zip(block.chunks_exact(planes)) {
                let differences = differences(target, group);
                let mut signs = 0;
                for lane in 0..LANES {
                    excess[lane] += i64::from(differences[lane].count_ones());
                    signs |= excess[lane];
                }
                // No lane is near any more, so the rest of the block need not be read.
                if signs >= 0 {
                    continue 'blocks;
                }
            }
            let lane = excess.iter().position(|&excess| excess < 0)?;
            return Some(number * LANES + lane);
        }
        None
    }
}

/// For each lane, a bit for each of the group's entries that differs from the target's.
#[inline(always)]
fn differences(target: &[u64], group: &[Lanes]) -> Lanes {
    let mut differences = [0; LANES];
    for (word, plane) in target.iter().zip(group) {
        for lane in 0..LANES {
            differences[lane] |= word ^ plane[lane];
        }
    }
    differences
}

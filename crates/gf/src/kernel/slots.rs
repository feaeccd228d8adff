//! The memory of a product's inner loops, whose bounds are checked once and not at each vector.
//!
//! The operations list each *mention* of a slot, in order, and the list is turned into addresses
//! once for a whole run. So a loop finds its buffers side by side, with no look-up in between.
//!
//! A [`Block`] vouches for the same range of bytes in all of them, and every access cites it.

use std::{marker::PhantomData, ops::Range, slice};

use super::{Simd, operation::Group};

/// Every loop's stride divides this many bytes.
pub(super) const GRANULE: usize = 256;

const CACHE_LINE: usize = 64;

/// The slots that some operations name. `None` stands for an addend or a target that a sum lacks.
#[derive(Clone, Debug, Default)]
pub(super) struct Mentions(pub Vec<Option<usize>>);

impl Mentions {
    /// Returns their places in the list.
    pub(super) fn add(&mut self, slots: &[usize]) -> Range<usize> {
        let first = self.0.len();
        self.0.extend(slots.iter().copied().map(Some));
        first..self.0.len()
    }

    /// Adds the [`Ends`] of each sum of a group, and empty ones up to `count`.
    pub(super) fn add_ends(&mut self, group: &Group, count: usize) -> Range<usize> {
        let first = self.0.len();
        for (&addend, &target) in group.addends.iter().zip(&group.targets) {
            self.0.extend([addend, target]);
        }
        self.0.resize(first + 2 * count, None);
        first..self.0.len()
    }
}

/// The same bytes of every slot, which go through all the operations together.
#[derive(Clone, Copy)]
pub(super) struct Block<'a> {
    /// For each mention.
    slots: &'a [Slot<'a>],
    pub start: usize,
    pub len: usize,
}

impl<'a> Block<'a> {
    /// # Safety
    /// `len` must be a multiple of [`GRANULE`]. There must be a slot for each mention of the
    /// operations that are run. In each that is read, the `len` bytes from `start` on must be live.
    /// Each that is written must be absent, or have those bytes with nothing else referring to
    /// them.
    pub(super) unsafe fn new(slots: &'a [Slot<'a>], start: usize, len: usize) -> Self {
        Self { slots, start, len }
    }

    /// The slots of these mentions.
    #[inline(always)]
    pub(super) fn slots(self, mentions: &Range<usize>) -> &'a [Slot<'a>] {
        &self.slots[mentions.clone()]
    }

    /// What [`Mentions::add_ends`] added.
    #[inline(always)]
    pub(super) fn ends(self, mentions: &Range<usize>) -> &'a [Ends<'a>] {
        self.slots(mentions).as_chunks().0
    }

    /// Where each stride of so many bytes starts. All of each lies in the block.
    #[inline(always)]
    pub(super) fn strides(self, bytes: usize) -> impl Iterator<Item = usize> {
        assert!(
            GRANULE.is_multiple_of(bytes),
            "strides that cover the block"
        );
        (0..self.len / bytes).map(move |stride| self.start + stride * bytes)
    }
}

/// Where a slot's byte 0 lies, or would lie: scratch space has only the bytes of one block.
#[derive(Clone, Copy)]
pub(super) struct Slot<'a> {
    start: *mut u8,
    buffer: PhantomData<&'a [u8]>,
}

impl Slot<'_> {
    /// No slot, or an output that was left out.
    pub(super) const ABSENT: Self = Self::at(std::ptr::null_mut());

    pub(super) const fn at(start: *mut u8) -> Self {
        Self {
            start,
            buffer: PhantomData,
        }
    }

    #[inline(always)]
    pub(super) fn is_present(self) -> bool {
        !self.start.is_null()
    }

    /// The same memory, as the bytes that are this much further on in the slot.
    pub(super) fn postpone(self, bytes: usize) -> Self {
        Self::at(self.start.wrapping_sub(bytes))
    }

    /// # Safety
    /// The slot must be present and come from a [`Block`], which has the `W` vectors from `at` on.
    #[inline(always)]
    pub(super) unsafe fn load<S: Simd, const W: usize>(self, simd: S, at: usize) -> [S::Vector; W] {
        // SAFETY: `Block::new` was promised these bytes.
        let bytes = unsafe { slice::from_raw_parts(self.start.wrapping_add(at), W * S::WIDTH) };
        simd.load_all(bytes)
    }

    /// # Safety
    /// As for [`load`](Self::load), and the slot must be one that an operation writes.
    #[inline(always)]
    pub(super) unsafe fn store<S: Simd, const W: usize>(
        self,
        simd: S,
        at: usize,
        vectors: [S::Vector; W],
    ) {
        // SAFETY: `Block::new` was promised these bytes alone, and no slice of `load` outlives it.
        let bytes = unsafe { slice::from_raw_parts_mut(self.start.wrapping_add(at), W * S::WIDTH) };
        simd.store_all(bytes, vectors);
    }

    /// Asks for the granule that starts here, which need not exist. With many buffers and short
    /// blocks, the processor does not see by itself that each is used in order.
    #[inline(always)]
    pub(super) fn prefetch<S: Simd>(self, simd: S, at: usize) {
        if self.is_present() {
            for line in 0..GRANULE / CACHE_LINE {
                simd.prefetch(self.start.wrapping_add(at + line * CACHE_LINE));
            }
        }
    }
}

/// A sum's addend and its target.
pub(super) type Ends<'a> = [Slot<'a>; 2];

/// Adds the addend to a sum, and stores it. If it has no target, says whether it is zero.
///
/// # Safety
/// The ends must come from a [`Block`], which has the `W` vectors from `at` on.
#[inline(always)]
pub(super) unsafe fn finish<S: Simd, const W: usize>(
    simd: S,
    mut sum: [S::Vector; W],
    [addend, target]: Ends,
    at: usize,
) -> bool {
    if addend.is_present() {
        // SAFETY: it is present, and the caller promises the rest.
        let addend = unsafe { addend.load::<S, W>(simd, at) };
        for w in 0..W {
            sum[w] = simd.xor(sum[w], addend[w]);
        }
    }
    if target.is_present() {
        // SAFETY: it is present and a target, and the caller promises the rest.
        unsafe { target.store(simd, at, sum) };
        return true;
    }
    let mut bits = simd.splat(0);
    for vector in sum {
        bits = simd.or(bits, vector);
    }
    simd.is_zero(bits)
}

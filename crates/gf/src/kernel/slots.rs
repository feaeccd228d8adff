//! The memory of a product's inner loops, whose bounds are checked once and not at each vector.
//!
//! These methods are sound only as `pass` and `nibbles` call them: with the slots of an operation
//! that `Product::new` has checked, and at strides within the block.

use std::{marker::PhantomData, ops::Range};

use super::Simd;

/// Every loop's stride divides this many bytes.
pub(super) const STEP: usize = 256;

const CACHE_LINE: usize = 64;

/// One block of every slot. The loops that use it stay below `len`, in strides that divide it.
#[derive(Clone, Copy)]
pub(super) struct Slots<'a> {
    starts: &'a [*mut u8],
    pub len: usize,
}

impl<'a> Slots<'a> {
    /// # Safety
    /// `len` must be a multiple of [`STEP`]. The operations that are run must name only these
    /// slots. Each slot read must have `len` live bytes, and each slot written must be null or have
    /// `len` bytes that nothing else refers to. A slot of nibbles must have twice as many.
    pub(super) unsafe fn new(starts: &'a [*mut u8], len: usize) -> Self {
        Self { starts, len }
    }

    /// Where a slot starts. A loop that keeps this need not look it up after each store.
    #[inline(always)]
    pub(super) fn get(self, slot: usize) -> Slot<'a> {
        Slot {
            // SAFETY: `new` was promised every slot that the operations name.
            start: unsafe { *self.starts.get_unchecked(slot) },
            block: PhantomData,
        }
    }
}

#[derive(Clone, Copy)]
pub(super) struct Slot<'a> {
    start: *mut u8,
    block: PhantomData<Slots<'a>>,
}

impl Slot<'_> {
    /// An output that was left out is written nowhere.
    #[inline(always)]
    pub(super) fn has_buffer(self) -> bool {
        !self.start.is_null()
    }

    #[inline(always)]
    pub(super) fn load<S: Simd, const W: usize>(self, simd: S, at: usize) -> [S::Vector; W] {
        assert!(
            STEP.is_multiple_of(W * S::WIDTH),
            "a stride that divides a step"
        );
        // SAFETY: the stride divides `len`, so these bytes lie in the block that `Slots::new` was
        // promised.
        let bytes = unsafe { std::slice::from_raw_parts(self.start.add(at), W * S::WIDTH) };
        let mut vectors = [simd.splat(0); W];
        for (w, vector) in vectors.iter_mut().enumerate() {
            *vector = simd.load(&bytes[w * S::WIDTH..]);
        }
        vectors
    }

    /// The slot must [have a buffer](Self::has_buffer).
    #[inline(always)]
    pub(super) fn store<S: Simd, const W: usize>(
        self,
        simd: S,
        at: usize,
        vectors: [S::Vector; W],
    ) {
        // SAFETY: as in `load`, whose slices are gone by now.
        let bytes = unsafe { std::slice::from_raw_parts_mut(self.start.add(at), W * S::WIDTH) };
        for (w, vector) in vectors.into_iter().enumerate() {
            simd.store(&mut bytes[w * S::WIDTH..], vector);
        }
    }

    /// Asks for bytes of a later block, which need not exist. A product has too many buffers for
    /// the processor to see by itself that each is used in order.
    #[inline(always)]
    pub(super) fn prefetch<S: Simd>(self, simd: S, bytes: Range<usize>) {
        for line in 0..(bytes.end - bytes.start) / CACHE_LINE {
            simd.prefetch(self.start.wrapping_add(bytes.start + line * CACHE_LINE));
        }
    }
}

//! Factors from GF(2^8), in the form that a kernel multiplies by.
//!
//! All 256 are encoded once, so that preparing a matrix only copies them.

use super::{Job, Kernel, Simd};
use crate::field::Field;

/// Every factor of a field of 256 elements, for one kernel.
#[derive(Clone, Debug)]
pub(crate) struct Factors {
    pub kernel: Kernel,
    pub field: Field,
    maps: Vec<u64>,
    /// The bytes in the kernel's vectors.
    pub width: usize,
    /// The most sums that the kernel computes together.
    pub group_size: usize,
    /// Whether it gains from splitting operands into nibbles just once.
    pub splits: bool,
}

impl Factors {
    pub(crate) fn new(kernel: Kernel, field: &Field) -> Self {
        kernel.run(EncodeFactors { kernel, field })
    }

    /// The words of one map.
    fn words(&self) -> usize {
        self.maps.len() / 256
    }

    #[inline(always)]
    pub(crate) fn map(&self, factor: u8) -> &[u64] {
        &self.maps[usize::from(factor) * self.words()..][..self.words()]
    }

    /// The maps of these factors, one after another.
    pub(crate) fn encode(&self, factors: &[u8]) -> Vec<u64> {
        let mut maps = Vec::with_capacity(factors.len() * self.words());
        for &factor in factors {
            maps.extend_from_slice(self.map(factor));
        }
        maps
    }
}

struct EncodeFactors<'a> {
    kernel: Kernel,
    field: &'a Field,
}

impl Job for EncodeFactors<'_> {
    type Output = Factors;

    fn run<S: Simd>(self, _: S) -> Factors {
        let mut maps = Vec::new();
        for factor in 0..256 {
            let images = std::array::from_fn(|bit| self.field.mul(factor, 1 << bit) as u8);
            S::encode_map(images, &mut maps);
        }
        Factors {
            kernel: self.kernel,
            field: self.field.clone(),
            maps,
            width: S::WIDTH,
            group_size: S::SUMS,
            splits: S::SPLITS,
        }
    }
}

//! Which lanes serve which [`Field`].
//!
//! The choice is made once, when a screen is built. Each kind of lanes has its own compiled walk,
//! so the inner loop never asks which field it is in.

use super::{
    binary::Tower,
    prime::{GOLDILOCKS, NarrowPrime, WidePrime},
    scalar,
    screen::MinorScreen,
    walk::Walker,
};
use crate::{
    field::Field,
    kernel::{AES_MODULUS, Job, Kernel, Simd},
    symbol::SymbolLayout,
};

impl MinorScreen {
    /// Prepares the arithmetic of `field`.
    ///
    /// All kernels give the same answers, and differ only in their speed and their
    /// [lanes](Self::lanes).
    pub fn new(kernel: Kernel, field: &Field) -> Self {
        #[cfg(target_arch = "x86_64")]
        if let Some(simd) = kernel.byte_operations()
            && let Some(lanes) = super::logarithms::Logarithms::new(simd, field)
        {
            return Walker::screen(simd, lanes);
        }
        kernel.run(ChooseLanes(field))
    }
}

/// A job, since only a kernel can name its own instruction set as a type.
struct ChooseLanes<'a>(&'a Field);

impl Job for ChooseLanes<'_> {
    type Output = MinorScreen;

    fn run<S: Simd>(self, simd: S) -> MinorScreen {
        match self.0.characteristic() {
            2 => binary_screen(simd, self.0),
            GOLDILOCKS => Walker::screen(simd, WidePrime::<S, true>::new(simd, GOLDILOCKS)),
            p if p < 1 << 31 => Walker::screen(simd, NarrowPrime::new(simd, p)),
            p => Walker::screen(simd, WidePrime::<S, false>::new(simd, p)),
        }
    }
}

/// Vectors multiply bytes, so they serve the fields that contain GF(2^8) or lie in it.
fn binary_screen<S: Simd>(simd: S, field: &Field) -> MinorScreen {
    let bytes = Field::with_modulus(AES_MODULUS).expect("an irreducible modulus");
    let Ok(layout) = SymbolLayout::over(field, &bytes) else {
        return scalar::screen(field);
    };
    match layout.width() {
        1 => Walker::screen(simd, Tower::<S, 1>::new(simd, layout)),
        2 => Walker::screen(simd, Tower::<S, 2>::new(simd, layout)),
        4 => Walker::screen(simd, Tower::<S, 4>::new(simd, layout)),
        _ => Walker::screen(simd, Tower::<S, 8>::new(simd, layout)),
    }
}

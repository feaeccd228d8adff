//! Products in large binary fields by the CPU's carry-less multiplication.

/// Barrett reduction modulo a polynomial over GF(2). Exists only if the CPU has the instruction.
///
/// The modulus is shifted up to degree 64, so that one reduction serves every degree.
pub(crate) struct Barrett {
    shift: u32,
    /// The shifted modulus, without its leading term.
    modulus: u64,
    /// x^128 divided by the shifted modulus, without its leading term.
    reciprocal: u64,
}

impl Barrett {
    pub(crate) fn new(modulus: u128) -> Option<Self> {
        if !hardware::detect() {
            return None;
        }
        let shift = 64 - modulus.ilog2();
        let modulus = (modulus << shift) as u64;
        // Long division, a bit at a time.
        let (mut remainder, mut reciprocal) = (modulus, 0);
        for _ in 0..64 {
            let bit = remainder >> 63;
            reciprocal = reciprocal << 1 | bit;
            remainder = (remainder << 1) ^ (bit * modulus);
        }
        Some(Self {
            shift,
            modulus,
            reciprocal,
        })
    }

    #[inline]
    pub(crate) fn mul(&self, a: u64, b: u64) -> u64 {
        // SAFETY: `new`, the only source of `self`, saw the instruction.
        unsafe { hardware::mul(self, a << self.shift, b) >> self.shift }
    }
}

#[cfg(target_arch = "x86_64")]
mod hardware {
    use std::arch::x86_64::*;

    pub(super) fn detect() -> bool {
        is_x86_feature_detected!("pclmulqdq")
    }

    #[target_feature(enable = "pclmulqdq")]
    pub(super) fn mul(barrett: &super::Barrett, a: u64, b: u64) -> u64 {
        let constants = _mm_set_epi64x(barrett.modulus as i64, barrett.reciprocal as i64);
        let product =
            _mm_clmulepi64_si128::<0x00>(_mm_cvtsi64_si128(a as i64), _mm_cvtsi64_si128(b as i64));
        // The high word of this is the quotient.
        let quotient = _mm_xor_si128(product, _mm_clmulepi64_si128::<0x01>(product, constants));
        _mm_cvtsi128_si64(_mm_xor_si128(
            product,
            _mm_clmulepi64_si128::<0x11>(quotient, constants),
        )) as u64
    }
}

#[cfg(target_arch = "aarch64")]
mod hardware {
    use std::arch::{aarch64::vmull_p64, is_aarch64_feature_detected};

    pub(super) fn detect() -> bool {
        is_aarch64_feature_detected!("aes")
    }

    #[target_feature(enable = "neon,aes")]
    pub(super) fn mul(barrett: &super::Barrett, a: u64, b: u64) -> u64 {
        let product = vmull_p64(a, b);
        let quotient = (product ^ vmull_p64((product >> 64) as u64, barrett.reciprocal)) >> 64;
        (product ^ vmull_p64(quotient as u64, barrett.modulus)) as u64
    }
}

#[cfg(not(any(target_arch = "x86_64", target_arch = "aarch64")))]
mod hardware {
    pub(super) fn detect() -> bool {
        false
    }

    pub(super) unsafe fn mul(_: &super::Barrett, _: u64, _: u64) -> u64 {
        unreachable!("no `Barrett` exists on this architecture")
    }
}

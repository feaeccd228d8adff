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

    /// The sum of the products of these pairs. It is reduced only once, which saves two of the
    /// three carry-less multiplications of each further pair.
    #[inline]
    pub(crate) fn sum_of_products(&self, pairs: impl IntoIterator<Item = (u64, u64)>) -> u64 {
        let shifted = pairs.into_iter().map(|(a, b)| (a << self.shift, b));
        // SAFETY: `new`, the only source of `self`, saw the instruction.
        unsafe { hardware::sum_of_products(self, shifted) >> self.shift }
    }
}

#[cfg(target_arch = "x86_64")]
mod hardware {
    use std::arch::x86_64::*;

    pub(super) fn detect() -> bool {
        is_x86_feature_detected!("pclmulqdq")
    }

    #[target_feature(enable = "pclmulqdq")]
    pub(super) fn sum_of_products(
        barrett: &super::Barrett,
        pairs: impl Iterator<Item = (u64, u64)>,
    ) -> u64 {
        let mut sum = _mm_setzero_si128();
        for (a, b) in pairs {
            let (a, b) = (_mm_cvtsi64_si128(a as i64), _mm_cvtsi64_si128(b as i64));
            sum = _mm_xor_si128(sum, _mm_clmulepi64_si128::<0x00>(a, b));
        }
        let constants = _mm_set_epi64x(barrett.modulus as i64, barrett.reciprocal as i64);
        // The high word of this is the quotient.
        let quotient = _mm_xor_si128(sum, _mm_clmulepi64_si128::<0x01>(sum, constants));
        let multiple = _mm_clmulepi64_si128::<0x11>(quotient, constants);
        _mm_cvtsi128_si64(_mm_xor_si128(sum, multiple)) as u64
    }
}

#[cfg(target_arch = "aarch64")]
mod hardware {
    use std::arch::{aarch64::vmull_p64, is_aarch64_feature_detected};

    pub(super) fn detect() -> bool {
        is_aarch64_feature_detected!("aes")
    }

    #[target_feature(enable = "neon,aes")]
    pub(super) fn sum_of_products(
        barrett: &super::Barrett,
        pairs: impl Iterator<Item = (u64, u64)>,
    ) -> u64 {
        let mut sum = 0;
        for (a, b) in pairs {
            sum ^= vmull_p64(a, b);
        }
        let quotient = (sum ^ vmull_p64((sum >> 64) as u64, barrett.reciprocal)) >> 64;
        (sum ^ vmull_p64(quotient as u64, barrett.modulus)) as u64
    }
}

#[cfg(not(any(target_arch = "x86_64", target_arch = "aarch64")))]
mod hardware {
    pub(super) fn detect() -> bool {
        false
    }

    pub(super) unsafe fn sum_of_products(
        _: &super::Barrett,
        _: impl Iterator<Item = (u64, u64)>,
    ) -> u64 {
        unreachable!("no `Barrett` exists on this architecture")
    }
}

//! The AArch64 kernel.

use std::arch::{aarch64::*, is_aarch64_feature_detected};

use super::simd::{Job, Simd, encode_nibble_tables, register_operations};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Neon(());

impl Neon {
    pub(super) fn detect() -> Option<Self> {
        // The casts between bytes and words below assume little-endian lanes.
        (cfg!(target_endian = "little") && is_aarch64_feature_detected!("neon")).then_some(Self(()))
    }

    /// Looks each nibble, one to a byte, up in a table of two words.
    #[inline(always)]
    fn look_up_words(self, nibbles: uint8x16_t, table: &[u64]) -> uint8x16_t {
        // SAFETY: `self` proves NEON, and the slice has 16 bytes.
        unsafe { vqtbl1q_u8(vld1q_u8(table[..2].as_ptr().cast()), nibbles) }
    }
}

/// Calls an intrinsic on 64-bit lanes with vectors of bytes.
macro_rules! on_words {
    ($intrinsic:ident($($vector:ident),* $(; $other:expr)?)) => {
        vreinterpretq_u8_u64($intrinsic($(vreinterpretq_u64_u8($vector)),* $(, $other)?))
    };
}

impl Simd for Neon {
    type Vector = uint8x16_t;

    const NAME: &'static str = "neon";
    const WIDTH: usize = 16;
    const SUMS: usize = 8;
    const MAP_WORDS: usize = 4;

    fn enter<J: Job>(self, job: J) -> J::Output {
        #[target_feature(enable = "neon")]
        unsafe fn enabled<J: Job>(simd: Neon, job: J) -> J::Output {
            job.run(simd)
        }
        // SAFETY: `detect`, the only source of `self`, saw NEON.
        unsafe { enabled(self, job) }
    }

    fn encode_map(images: [u8; 8], words: &mut Vec<u64>) {
        encode_nibble_tables(images, words);
    }

    #[inline(always)]
    fn load(self, bytes: &[u8]) -> uint8x16_t {
        // SAFETY: `self` proves NEON; the slice has 16 bytes, and the load needs no alignment.
        unsafe { vld1q_u8(bytes[..16].as_ptr()) }
    }

    #[inline(always)]
    fn store(self, bytes: &mut [u8], vector: uint8x16_t) {
        // SAFETY: `self` proves NEON; the slice has 16 bytes, and the store needs no alignment.
        unsafe { vst1q_u8(bytes[..16].as_mut_ptr(), vector) }
    }

    register_operations! {
        self;
        map(bytes, map: &[u64]) => veorq_u8(
            self.look_up_words(vandq_u8(bytes, vdupq_n_u8(0xf)), map),
            self.look_up_words(vshrq_n_u8::<4>(bytes), &map[2..]),
        );
        splat(word: u64) => vreinterpretq_u8_u64(vdupq_n_u64(word));
        xor(a, b) => veorq_u8(a, b);
        or(a, b) => vorrq_u8(a, b);
        and(a, b) => vandq_u8(a, b);
        keep_zero_bytes(a, b) => vminq_u8(a, b);
        top_bit_mask(bytes) => vcltzq_s8(vreinterpretq_s8_u8(bytes));
        double_bytes(bytes) => vaddq_u8(bytes, bytes);
        add(a, b) => on_words!(vaddq_u64(a, b));
        sub(a, b) => on_words!(vsubq_u64(a, b));
        shl(words, bits: u32) => on_words!(vshlq_u64(words; vdupq_n_s64(i64::from(bits))));
        shr(words, bits: u32) => on_words!(vshlq_u64(words; vdupq_n_s64(-i64::from(bits))));
        mul_halves(a, b) => vreinterpretq_u8_u64(vmull_u32(
            vmovn_u64(vreinterpretq_u64_u8(a)),
            vmovn_u64(vreinterpretq_u64_u8(b)),
        ));
        min_halves(a, b) => vreinterpretq_u8_u32(vminq_u32(
            vreinterpretq_u32_u8(a),
            vreinterpretq_u32_u8(b),
        ));
        less(a, b) => on_words!(vcltq_u64(a, b));
    }
}

//! The x86-64 kernels: AVX-512 with GFNI, and AVX2 with or without it.

use std::arch::{asm, x86_64::*};

use super::simd::{
    Job, Simd, Table, encode_nibble_tables, invert_bytes_by_power, mul_bytes_bit_by_bit,
    register_operations,
};

/// The matrix that leaves a byte as it is, in the form of `gf2p8affine`.
const IDENTITY: u64 = 0x0102_0408_1020_4080;

/// Byte 7 - i of the word selects the input bits that sum to output bit i.
fn affine_matrix(images: [u8; 8]) -> u64 {
    let row =
        |output: usize| (0..8).fold(0, |row, input| row | (images[input] >> output & 1) << input);
    u64::from_be_bytes(std::array::from_fn(row))
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Avx512Gfni(());

impl Avx512Gfni {
    pub(super) fn detect() -> Option<Self> {
        let supported = is_x86_feature_detected!("avx512f")
            && is_x86_feature_detected!("avx512bw")
            && is_x86_feature_detected!("avx512dq")
            && is_x86_feature_detected!("gfni");
        supported.then_some(Self(()))
    }
}

impl Simd for Avx512Gfni {
    type Vector = __m512i;

    const NAME: &'static str = "avx512-gfni";
    const WIDTH: usize = 64;
    const SUMS: usize = 8;
    const TERNARY: bool = true;
    const MAP_WORDS: usize = 1;

    fn enter<J: Job>(self, job: J) -> J::Output {
        #[target_feature(enable = "avx512f,avx512bw,avx512dq,gfni")]
        fn enabled<J: Job>(simd: Avx512Gfni, job: J) -> J::Output {
            job.run(simd)
        }
        // SAFETY: `detect`, the only source of `self`, saw these features.
        unsafe { enabled(self, job) }
    }

    fn encode_map(images: [u8; 8], words: &mut Vec<u64>) {
        words.push(affine_matrix(images));
    }

    #[inline(always)]
    fn load(self, bytes: &[u8]) -> __m512i {
        // SAFETY: `self` proves AVX-512; the slice has 64 bytes, and the load needs no alignment.
        unsafe { _mm512_loadu_si512(bytes[..64].as_ptr().cast()) }
    }

    #[inline(always)]
    fn store(self, bytes: &mut [u8], vector: __m512i) {
        // SAFETY: `self` proves AVX-512; the slice has 64 bytes, and the store needs no alignment.
        unsafe { _mm512_storeu_si512(bytes[..64].as_mut_ptr().cast(), vector) }
    }

    register_operations! {
        self;
        map(bytes, map: &[u64]) => _mm512_gf2p8affine_epi64_epi8::<0>(bytes, self.splat(map[0]));
        splat(word: u64) => _mm512_set1_epi64(word as i64);
        xor(a, b) => _mm512_xor_si512(a, b);
        or(a, b) => _mm512_or_si512(a, b);
        and(a, b) => _mm512_and_si512(a, b);
        keep_zero_bytes(a, b) => _mm512_min_epu8(a, b);
        top_bit_mask(bytes) => _mm512_movm_epi8(_mm512_movepi8_mask(bytes));
        double_bytes(bytes) => _mm512_add_epi8(bytes, bytes);
        add(a, b) => _mm512_add_epi64(a, b);
        sub(a, b) => _mm512_sub_epi64(a, b);
        shl(words, bits: u32) => _mm512_sll_epi64(words, _mm_cvtsi32_si128(bits as i32));
        shr(words, bits: u32) => _mm512_srl_epi64(words, _mm_cvtsi32_si128(bits as i32));
        mul_halves(a, b) => _mm512_mul_epu32(a, b);
        min_halves(a, b) => _mm512_min_epu32(a, b);
        less(a, b) => _mm512_movm_epi64(_mm512_cmplt_epu64_mask(a, b));
        mul_bytes(a, b) => _mm512_gf2p8mul_epi8(a, b);
        invert_bytes(bytes) => _mm512_gf2p8affineinv_epi64_epi8::<0>(bytes, self.splat(IDENTITY));
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Avx2<const GFNI: bool>(());

impl<const GFNI: bool> Avx2<GFNI> {
    pub(super) fn detect() -> Option<Self> {
        let supported =
            is_x86_feature_detected!("avx2") && (!GFNI || is_x86_feature_detected!("gfni"));
        supported.then_some(Self(()))
    }

    /// As [`Simd::look_up`], in a table of two words.
    #[inline(always)]
    fn look_up_words(self, nibbles: __m256i, table: &[u64]) -> __m256i {
        // SAFETY: two words are 16 bytes, which may have any values and any alignment.
        self.look_up(nibbles, unsafe { &*table[..2].as_ptr().cast() })
    }
}

impl<const GFNI: bool> Simd for Avx2<GFNI> {
    type Vector = __m256i;

    const NAME: &'static str = if GFNI { "avx2-gfni" } else { "avx2" };
    const WIDTH: usize = 32;
    const SUMS: usize = if GFNI { 5 } else { 4 };
    const SPLITS: bool = !GFNI;
    const MAP_WORDS: usize = if GFNI { 1 } else { 4 };

    fn enter<J: Job>(self, job: J) -> J::Output {
        #[target_feature(enable = "avx2,gfni")]
        fn with_gfni<S: Simd, J: Job>(simd: S, job: J) -> J::Output {
            job.run(simd)
        }
        #[target_feature(enable = "avx2")]
        fn without_gfni<S: Simd, J: Job>(simd: S, job: J) -> J::Output {
            job.run(simd)
        }
        // SAFETY: `detect`, the only source of `self`, saw AVX2, and GFNI too if `GFNI` is set.
        unsafe {
            if GFNI {
                with_gfni(self, job)
            } else {
                without_gfni(self, job)
            }
        }
    }

    fn encode_map(images: [u8; 8], words: &mut Vec<u64>) {
        if GFNI {
            words.push(affine_matrix(images))
        } else {
            encode_nibble_tables(images, words)
        }
    }

    #[inline(always)]
    fn look_up(self, nibbles: __m256i, table: &Table) -> __m256i {
        // SAFETY: `self` proves AVX2; the table has 16 bytes, and the load needs no alignment.
        unsafe {
            let table = _mm256_broadcastsi128_si256(_mm_loadu_si128(table.as_ptr().cast()));
            _mm256_shuffle_epi8(table, nibbles)
        }
    }

    #[inline(always)]
    fn pinned(self, vector: __m256i) -> __m256i {
        #[target_feature(enable = "avx2")]
        #[inline]
        fn pin(mut vector: __m256i) -> __m256i {
            // SAFETY: the assembly is only a comment.
            unsafe {
                asm!(
                    "/* {} */",
                    inout(ymm_reg) vector,
                    options(pure, nomem, nostack, preserves_flags),
                );
            }
            vector
        }
        // SAFETY: `self` proves AVX2.
        if GFNI { vector } else { unsafe { pin(vector) } }
    }

    #[inline(always)]
    fn prefetch(self, address: *const u8) {
        // SAFETY: a prefetch never faults, and every x86-64 CPU has it.
        unsafe { _mm_prefetch::<_MM_HINT_T1>(address.cast()) }
    }

    #[inline(always)]
    fn load(self, bytes: &[u8]) -> __m256i {
        // SAFETY: `self` proves AVX2; the slice has 32 bytes, and the load needs no alignment.
        unsafe { _mm256_loadu_si256(bytes[..32].as_ptr().cast()) }
    }

    #[inline(always)]
    fn store(self, bytes: &mut [u8], vector: __m256i) {
        // SAFETY: `self` proves AVX2; the slice has 32 bytes, and the store needs no alignment.
        unsafe { _mm256_storeu_si256(bytes[..32].as_mut_ptr().cast(), vector) }
    }

    register_operations! {
        self;
        map(bytes, map: &[u64]) => if GFNI {
            _mm256_gf2p8affine_epi64_epi8::<0>(bytes, self.splat(map[0]))
        } else {
            let [low, high] = self.nibbles(bytes);
            self.xor(self.look_up_words(low, map), self.look_up_words(high, &map[2..]))
        };
        splat(word: u64) => _mm256_set1_epi64x(word as i64);
        xor(a, b) => _mm256_xor_si256(a, b);
        or(a, b) => _mm256_or_si256(a, b);
        and(a, b) => _mm256_and_si256(a, b);
        keep_zero_bytes(a, b) => _mm256_min_epu8(a, b);
        top_bit_mask(bytes) => _mm256_cmpgt_epi8(_mm256_setzero_si256(), bytes);
        double_bytes(bytes) => _mm256_add_epi8(bytes, bytes);
        add(a, b) => _mm256_add_epi64(a, b);
        sub(a, b) => _mm256_sub_epi64(a, b);
        shl(words, bits: u32) => _mm256_sll_epi64(words, _mm_cvtsi32_si128(bits as i32));
        shr(words, bits: u32) => _mm256_srl_epi64(words, _mm_cvtsi32_si128(bits as i32));
        mul_halves(a, b) => _mm256_mul_epu32(a, b);
        min_halves(a, b) => _mm256_min_epu32(a, b);
        less(a, b) => {
            let sign = self.splat(1 << 63);
            _mm256_cmpgt_epi64(self.xor(b, sign), self.xor(a, sign))
        };
        mul_bytes(a, b) => if GFNI {
            _mm256_gf2p8mul_epi8(a, b)
        } else {
            mul_bytes_bit_by_bit(self, a, b)
        };
        invert_bytes(bytes) => if GFNI {
            _mm256_gf2p8affineinv_epi64_epi8::<0>(bytes, self.splat(IDENTITY))
        } else {
            invert_bytes_by_power(self, bytes)
        };
    }
}

/// The operations on bytes with which a CPU that lacks GFNI multiplies by logarithms.
pub(crate) trait ByteOperations: Simd {
    /// The sums, modulo 256.
    fn add_bytes(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    /// The sums, or 255 if they are more.
    fn add_bytes_saturating(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    /// The differences, modulo 256.
    fn sub_bytes(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    fn min_bytes(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    fn max_bytes(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    /// 255 where they are equal, else 0.
    fn equal_bytes(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    /// `b` where the top bit of `choice` is set, else `a`.
    fn choose_bytes(self, a: Self::Vector, b: Self::Vector, choice: Self::Vector) -> Self::Vector;
    /// The entry at the low nibble of each index, or 0 if its top bit is set. The 16 entries are
    /// repeated across `table`.
    fn shuffle_bytes(self, table: Self::Vector, indices: Self::Vector) -> Self::Vector;
}

impl ByteOperations for Avx2<false> {
    register_operations! {
        self;
        add_bytes(a, b) => _mm256_add_epi8(a, b);
        add_bytes_saturating(a, b) => _mm256_adds_epu8(a, b);
        sub_bytes(a, b) => _mm256_sub_epi8(a, b);
        min_bytes(a, b) => _mm256_min_epu8(a, b);
        max_bytes(a, b) => _mm256_max_epu8(a, b);
        equal_bytes(a, b) => _mm256_cmpeq_epi8(a, b);
        choose_bytes(a, b, choice) => _mm256_blendv_epi8(a, b, choice);
        shuffle_bytes(table, indices) => _mm256_shuffle_epi8(table, indices);
    }
}

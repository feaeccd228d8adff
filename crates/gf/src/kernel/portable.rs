//! The kernel in plain Rust: a vector is one 64-bit word. It looks nothing up in tables, so, like
//! the others, its time does not depend on the data.

use super::simd::{Job, Simd};

const LOW_BITS: u64 = u64::from_le_bytes([1; 8]);
const TOP_BITS: u64 = LOW_BITS << 7;

#[derive(Clone, Copy)]
pub(crate) struct Portable;

macro_rules! word_operations {
    ($token:ident; $($name:ident($($argument:ident: $type:ty),*) => $body:expr;)*) => {$(
        #[inline(always)]
        fn $name($token, $($argument: $type),*) -> u64 {
            $body
        }
    )*};
}

impl Simd for Portable {
    type Vector = u64;

    const NAME: &'static str = "portable";
    const WIDTH: usize = 8;
    const SUMS: usize = 4;
    const MAP_WORDS: usize = 8;

    fn enter<J: Job>(self, job: J) -> J::Output {
        job.run(self)
    }

    fn encode_map(images: [u8; 8], words: &mut Vec<u64>) {
        words.extend(images.map(|image| u64::from(image) * LOW_BITS));
    }

    #[inline(always)]
    fn store(self, bytes: &mut [u8], vector: u64) {
        bytes[..8].copy_from_slice(&vector.to_le_bytes());
    }

    #[inline(always)]
    fn mul_words(self, a: u64, b: u64) -> (u64, u64) {
        let product = u128::from(a) * u128::from(b);
        ((product >> 64) as u64, product as u64)
    }

    /// Bit i of a byte selects word i of the map, which holds that bit's image in every byte.
    #[inline(always)]
    fn map(self, bytes: u64, map: &[u64]) -> u64 {
        let mut image = 0;
        for (bit, bit_image) in map[..8].iter().enumerate() {
            let is_set = (bytes >> bit & LOW_BITS) * 0xff;
            image ^= is_set & bit_image;
        }
        image
    }

    word_operations! {
        self;
        load(bytes: &[u8]) => u64::from_le_bytes(*bytes.first_chunk().expect("a whole vector"));
        splat(word: u64) => word;
        xor(a: u64, b: u64) => a ^ b;
        or(a: u64, b: u64) => a | b;
        and(a: u64, b: u64) => a & b;
        keep_zero_bytes(a: u64, b: u64) => a & self.top_bit_mask(((b & !TOP_BITS) + !TOP_BITS) | b);
        top_bit_mask(bytes: u64) => (bytes >> 7 & LOW_BITS) * 0xff;
        double_bytes(bytes: u64) => (bytes & !TOP_BITS) << 1;
        add(a: u64, b: u64) => a.wrapping_add(b);
        sub(a: u64, b: u64) => a.wrapping_sub(b);
        shl(words: u64, bits: u32) => words << bits;
        shr(words: u64, bits: u32) => words >> bits;
        mul_halves(a: u64, b: u64) => u64::from(a as u32) * u64::from(b as u32);
        min_halves(a: u64, b: u64) =>
            (a >> 32).min(b >> 32) << 32 | u64::from((a as u32).min(b as u32));
        less(a: u64, b: u64) => u64::from(a < b).wrapping_neg();
    }
}

//! The operations that every instruction set provides.

/// The modulus of [`Simd::mul_bytes`]: the field that GFNI multiplies in.
pub(crate) const AES_MODULUS: u128 = 0x11b;

/// The bytes in the widest vector.
pub(crate) const MAX_WIDTH: usize = 64;

/// The image of each nibble.
pub(crate) type Table = [u8; 16];

/// A loop to compile once for each instruction set.
///
/// `run` and all that it calls with `simd` must be `#[inline(always)]`, and closures must not hold
/// vector operations: code that is not inlined into [`Simd::enter`] lacks the target features. It
/// is then still correct, but slow.
pub(crate) trait Job {
    type Output;

    fn run<S: Simd>(self, simd: S) -> Self::Output;
}

/// Proof that the CPU has an instruction set, with that set's operations on one vector. A vector
/// is seen either as bytes or as little-endian 64-bit words.
pub(crate) trait Simd: Copy + Send + 'static {
    type Vector: Copy + Send;

    const NAME: &'static str;
    /// The bytes in a vector.
    const WIDTH: usize;
    /// How many sums of two vectors each fit in registers beside their operands; at most 8.
    const SUMS: usize;
    /// Whether one instruction XORs three vectors.
    const TERNARY: bool = false;
    /// Whether [`look_up`](Simd::look_up) is so quick, and [`map`](Simd::map) so slow, that a
    /// product with many terms gains from splitting its operands into nibbles.
    const SPLITS: bool = false;
    /// The words that [`Simd::encode_map`] appends.
    const MAP_WORDS: usize;

    /// Runs `job` with the instruction set enabled.
    fn enter<J: Job>(self, job: J) -> J::Output;

    /// Appends the form that [`Simd::map`] takes of the GF(2)-linear map from bit i to `images[i]`.
    fn encode_map(images: [u8; 8], words: &mut Vec<u64>);
    /// Applies an encoded map to each byte.
    fn map(self, bytes: Self::Vector, map: &[u64]) -> Self::Vector;

    /// The low nibble of each byte, and the high one moved down.
    #[inline(always)]
    fn nibbles(self, bytes: Self::Vector) -> [Self::Vector; 2] {
        let low = self.splat(u64::from_le_bytes([0xf; 8]));
        [self.and(bytes, low), self.and(self.shr(bytes, 4), low)]
    }

    /// The entry of the table for each byte, which must be below 16. A kernel that
    /// [splits](Simd::SPLITS) replaces this with one instruction.
    #[inline(always)]
    fn look_up(self, nibbles: Self::Vector, table: &Table) -> Self::Vector {
        self.load(
            &self
                .to_bytes(nibbles)
                .map(|nibble| table[usize::from(nibble)]),
        )
    }

    /// The same vector. It keeps the compiler from regrouping a chain of additions, which would
    /// take more registers than there are.
    #[inline(always)]
    fn pinned(self, vector: Self::Vector) -> Self::Vector {
        vector
    }

    /// Hints that the cache line at this address, which may be any, will be needed.
    #[inline(always)]
    fn prefetch(self, _address: *const u8) {}

    /// The first `WIDTH` bytes.
    fn load(self, bytes: &[u8]) -> Self::Vector;
    /// Overwrites the first `WIDTH` bytes.
    fn store(self, bytes: &mut [u8], vector: Self::Vector);
    fn splat(self, word: u64) -> Self::Vector;

    fn xor(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    fn or(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    fn and(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;

    /// A byte that is zero exactly where that of `a` or of `b` is.
    fn keep_zero_bytes(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    /// 0xff for each byte whose top bit is set, else 0.
    fn top_bit_mask(self, bytes: Self::Vector) -> Self::Vector;
    /// Each byte shifted left by one.
    fn double_bytes(self, bytes: Self::Vector) -> Self::Vector;

    fn add(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    fn sub(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    fn shl(self, words: Self::Vector, bits: u32) -> Self::Vector;
    fn shr(self, words: Self::Vector, bits: u32) -> Self::Vector;
    /// The full product of the low halves.
    fn mul_halves(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    /// The smaller of each pair of 32-bit halves.
    fn min_halves(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    /// All ones where a < b, unsigned.
    fn less(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;

    /// The high and low words of the full product.
    #[inline(always)]
    fn mul_words(self, a: Self::Vector, b: Self::Vector) -> (Self::Vector, Self::Vector) {
        let half = self.splat(u32::MAX.into());
        let (a_high, b_high) = (self.shr(a, 32), self.shr(b, 32));
        let low = self.mul_halves(a, b);
        let first = self.add(self.mul_halves(a_high, b), self.shr(low, 32));
        let second = self.add(self.mul_halves(a, b_high), self.and(first, half));
        let high = self.add(self.mul_halves(a_high, b_high), self.shr(first, 32));
        (
            self.add(high, self.shr(second, 32)),
            self.or(self.shl(second, 32), self.and(low, half)),
        )
    }

    /// The products of bytes under [`AES_MODULUS`].
    #[inline(always)]
    fn mul_bytes(self, a: Self::Vector, b: Self::Vector) -> Self::Vector {
        mul_bytes_bit_by_bit(self, a, b)
    }

    /// The inverses of bytes under [`AES_MODULUS`]; zero stays zero.
    #[inline(always)]
    fn invert_bytes(self, bytes: Self::Vector) -> Self::Vector {
        invert_bytes_by_power(self, bytes)
    }

    /// The first `W` vectors.
    #[inline(always)]
    fn load_all<const W: usize>(self, bytes: &[u8]) -> [Self::Vector; W] {
        let mut vectors = [self.splat(0); W];
        for (w, vector) in vectors.iter_mut().enumerate() {
            *vector = self.load(&bytes[w * Self::WIDTH..]);
        }
        vectors
    }

    /// Overwrites the first `W` vectors.
    #[inline(always)]
    fn store_all<const W: usize>(self, bytes: &mut [u8], vectors: [Self::Vector; W]) {
        for (w, vector) in vectors.into_iter().enumerate() {
            self.store(&mut bytes[w * Self::WIDTH..], vector);
        }
    }

    #[inline(always)]
    fn is_zero(self, vector: Self::Vector) -> bool {
        self.to_bytes(vector) == [0; MAX_WIDTH]
    }

    /// The vector's bytes, followed by zeros.
    #[inline(always)]
    fn to_bytes(self, vector: Self::Vector) -> [u8; MAX_WIDTH] {
        let mut bytes = [0; MAX_WIDTH];
        self.store(&mut bytes, vector);
        bytes
    }
}

#[inline(always)]
pub(super) fn mul_bytes_bit_by_bit<S: Simd>(simd: S, mut a: S::Vector, b: S::Vector) -> S::Vector {
    let reduction = simd.splat(u64::from_le_bytes([AES_MODULUS as u8; 8]));
    let mut product = simd.and(simd.top_bit_mask(a), b);
    for _ in 1..8 {
        a = simd.double_bytes(a);
        let overflow = simd.and(simd.top_bit_mask(product), reduction);
        let addend = simd.and(simd.top_bit_mask(a), b);
        product = simd.xor(simd.xor(simd.double_bytes(product), overflow), addend);
    }
    product
}

/// a^254, as (a^127)^2.
#[inline(always)]
pub(super) fn invert_bytes_by_power<S: Simd>(simd: S, a: S::Vector) -> S::Vector {
    let mut power = a;
    for _ in 1..7 {
        power = simd.mul_bytes(simd.mul_bytes(power, power), a);
    }
    simd.mul_bytes(power, power)
}

/// Appends the images of the 16 low nibbles, then those of the 16 high nibbles.
#[cfg(any(target_arch = "x86_64", target_arch = "aarch64"))]
pub(super) fn encode_nibble_tables(images: [u8; 8], words: &mut Vec<u64>) {
    for images in images.chunks(4) {
        let mut table = [0u8; 16];
        for nibble in 1..16usize {
            table[nibble] = table[nibble & (nibble - 1)] ^ images[nibble.trailing_zeros() as usize];
        }
        let table = u128::from_le_bytes(table);
        words.extend([table as u64, (table >> 64) as u64]);
    }
}

/// Defines [`Simd`] methods that are one expression of intrinsics without memory access.
#[cfg(any(target_arch = "x86_64", target_arch = "aarch64"))]
macro_rules! register_operations {
    ($token:ident; $($name:ident($($argument:ident $(: $type:ty)?),*) => $body:expr;)*) => {$(
        #[inline(always)]
        fn $name($token, $($argument: register_operations!(@type $($type)?)),*) -> Self::Vector {
            // SAFETY: `self` exists only if the CPU has these instructions, which touch no memory.
            unsafe { $body }
        }
    )*};
    (@type) => { Self::Vector };
    (@type $type:ty) => { $type };
}
#[cfg(any(target_arch = "x86_64", target_arch = "aarch64"))]
pub(super) use register_operations;

//! Element-wise arithmetic on buffers of GF(2^8), for solving many small problems at once.
//!
//! The kernels multiply two vectors only in the field of AES, as GFNI does. All fields of 256
//! elements are isomorphic, so the bytes are mapped there and back.

use std::array;

use crate::{
    field::{Field, FieldError},
    kernel::{AES_MODULUS, Job, Kernel, MAX_WIDTH, Simd, Table},
    subfield::Subfield,
};

/// Multiplies and inverts buffers byte by byte, in any field of 256 elements.
///
/// Lengths must be multiples of [`ByteLanes::ALIGNMENT`].
///
/// ```
/// use gf::{ByteLanes, Field, Kernel};
///
/// let lanes = ByteLanes::new(Kernel::active(), &Field::binary(8)?)?;
/// let bytes = [7; ByteLanes::ALIGNMENT];
/// let (mut inverses, mut sums) = (bytes, [0; ByteLanes::ALIGNMENT]);
/// lanes.invert(&mut inverses);
/// lanes.add_products(&mut sums, &bytes, &inverses);
/// assert_eq!(sums, [1; ByteLanes::ALIGNMENT]);
/// # Ok::<(), gf::FieldError>(())
/// ```
#[derive(Clone, Debug)]
pub struct ByteLanes {
    kernel: Kernel,
    /// The encoded isomorphism onto the field that the kernels multiply in, then its inverse.
    maps: Vec<u64>,
    /// For each high nibble, the inverse for each low one.
    inverses: [Table; 16],
}

impl ByteLanes {
    /// What the length of every buffer must be a multiple of.
    pub const ALIGNMENT: usize = MAX_WIDTH;

    /// Prepares `field`.
    ///
    /// # Errors
    /// Unless it has 256 elements.
    pub fn new(kernel: Kernel, field: &Field) -> Result<Self, FieldError> {
        if field.order() != 256 {
            return Err(FieldError::NotBytes {
                order: field.order(),
            });
        }
        let aes = Subfield::new(&Field::with_modulus(AES_MODULUS)?, field)?;
        let inverse = |high, low| field.inv((high << 4 | low) as u64).unwrap_or(0) as u8;
        Ok(Self {
            kernel,
            inverses: array::from_fn(|high| array::from_fn(|low| inverse(high, low))),
            maps: kernel.run(EncodeMaps(&aes)),
        })
    }

    /// `sums[i] += a[i] * b[i]`.
    ///
    /// # Panics
    /// Unless the lengths are one multiple of the alignment.
    pub fn add_products(&self, sums: &mut [u8], a: &[u8], b: &[u8]) {
        assert!(
            a.len() == sums.len() && b.len() == sums.len(),
            "buffers of different lengths"
        );
        assert_eq!(
            sums.len() % Self::ALIGNMENT,
            0,
            "a length that is not aligned"
        );
        self.kernel.run(AddProducts {
            maps: &self.maps,
            sums,
            a,
            b,
        });
    }

    /// Inverts each byte but zero.
    ///
    /// # Panics
    /// Unless the length is a multiple of the alignment.
    pub fn invert(&self, bytes: &mut [u8]) {
        assert_eq!(
            bytes.len() % Self::ALIGNMENT,
            0,
            "a length that is not aligned"
        );
        self.kernel.run(Invert { lanes: self, bytes });
    }
}

struct EncodeMaps<'a>(&'a Subfield);

impl Job for EncodeMaps<'_> {
    type Output = Vec<u64>;

    fn run<S: Simd>(self, _: S) -> Vec<u64> {
        let there = array::from_fn(|bit| self.0.coordinates(1 << bit) as u8);
        let back = array::from_fn(|bit| self.0.element(1 << bit) as u8);
        let mut maps = Vec::new();
        S::encode_map(there, &mut maps);
        S::encode_map(back, &mut maps);
        maps
    }
}

struct AddProducts<'a> {
    maps: &'a [u64],
    sums: &'a mut [u8],
    a: &'a [u8],
    b: &'a [u8],
}

impl Job for AddProducts<'_> {
    type Output = ();

    #[inline(always)]
    fn run<S: Simd>(self, simd: S) {
        let (there, back) = self.maps[..2 * S::MAP_WORDS].split_at(S::MAP_WORDS);
        let (a, b) = (self.a.chunks_exact(S::WIDTH), self.b.chunks_exact(S::WIDTH));
        for (sum, (a, b)) in self.sums.chunks_exact_mut(S::WIDTH).zip(a.zip(b)) {
            let a = simd.map(simd.load(a), there);
            let b = simd.map(simd.load(b), there);
            let product = simd.map(simd.mul_bytes(a, b), back);
            simd.store(sum, simd.xor(simd.load(sum), product));
        }
    }
}

struct Invert<'a> {
    lanes: &'a ByteLanes,
    bytes: &'a mut [u8],
}

impl Job for Invert<'_> {
    type Output = ();

    #[inline(always)]
    fn run<S: Simd>(self, simd: S) {
        let (there, back) = self.lanes.maps[..2 * S::MAP_WORDS].split_at(S::MAP_WORDS);
        for bytes in self.bytes.chunks_exact_mut(S::WIDTH) {
            let vector = simd.load(bytes);
            // A kernel that splits would take 13 slow products for what is one look-up.
            let inverses = if S::SPLITS {
                look_up_bytes(simd, vector, &self.lanes.inverses)
            } else {
                simd.map(simd.invert_bytes(simd.map(vector, there)), back)
            };
            simd.store(bytes, inverses);
        }
    }
}

/// For each high nibble, a table that gives all ones for that nibble alone.
const SELECTORS: [Table; 16] = {
    let mut selectors = [[0; 16]; 16];
    let mut nibble = 0;
    while nibble < 16 {
        selectors[nibble][nibble] = 0xff;
        nibble += 1;
    }
    selectors
};

/// Each byte's entry among 256. Every table is read, so the time does not depend on the bytes.
#[inline(always)]
fn look_up_bytes<S: Simd>(simd: S, bytes: S::Vector, tables: &[Table; 16]) -> S::Vector {
    let [low, high] = simd.nibbles(bytes);
    let mut entries = simd.splat(0);
    for (table, selector) in tables.iter().zip(&SELECTORS) {
        let entry = simd.and(simd.look_up(low, table), simd.look_up(high, selector));
        entries = simd.or(entries, entry);
    }
    entries
}

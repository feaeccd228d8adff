//! Vectors over a small field, with 64 entries side by side in each machine word.
//!
//! Each bit of an entry lies in its own word, called a plane. Two vectors differ where any plane
//! does, so one loop of XOR, OR and a count of bits gives their distance over every field. Only
//! addition depends on the characteristic.

use gf::Arithmetic;

/// The largest field that is packed.
const MOST_ELEMENTS: u64 = 256;
/// The bits of a digit of such a field.
const MOST_BITS: usize = 8;
/// The entries in a word.
pub(super) const WIDTH: usize = u64::BITS as usize;

/// The layout of vectors of one length: all planes of entries 0 to 63, then of 64 to 127, and on.
#[derive(Clone, Copy)]
pub(super) struct Packing {
    pub field_size: usize,
    characteristic: u64,
    /// The planes of each of an element's digits in base p.
    digit_bits: usize,
    pub planes: usize,
    /// The words in a vector.
    pub words: usize,
}

impl Packing {
    /// `None` if the field is too large, or the vectors are empty.
    pub(super) fn new<F: Arithmetic>(field: &F, length: usize) -> Option<Self> {
        let size = field.size().to_u64()?;
        if size > MOST_ELEMENTS || length == 0 {
            return None;
        }
        let characteristic = (2..=size).find(|&divisor| size.is_multiple_of(divisor))?;
        let digit_bits = (characteristic - 1).ilog2() as usize + 1;
        let planes = digit_bits * size.ilog(characteristic) as usize;
        Some(Self {
            field_size: size as usize,
            characteristic,
            digit_bits,
            planes,
            words: planes * length.div_ceil(WIDTH),
        })
    }

    /// Appends the packed form of `vector`.
    pub(super) fn pack<F: Arithmetic>(&self, field: &F, vector: &[F::Element], out: &mut Vec<u64>) {
        for entries in vector.chunks(WIDTH) {
            let first_plane = out.len();
            out.resize(first_plane + self.planes, 0);
            for (place, &entry) in entries.iter().enumerate() {
                let bits = self.bits(field.number(entry).to_u64().expect("a small field"));
                for (plane, word) in out[first_plane..].iter_mut().enumerate() {
                    *word |= (bits >> plane & 1) << place;
                }
            }
        }
    }

    /// An element's digits in base p, each in `digit_bits` bits.
    fn bits(&self, mut number: u64) -> u64 {
        if self.characteristic == 2 {
            return number;
        }
        let mut bits = 0;
        for shift in (0..self.planes).step_by(self.digit_bits) {
            bits |= (number % self.characteristic) << shift;
            number /= self.characteristic;
        }
        bits
    }

    /// `sum = a + b`.
    #[inline]
    pub(super) fn add(&self, sum: &mut [u64], a: &[u64], b: &[u64]) {
        if self.characteristic == 2 {
            for (sum, (a, b)) in sum.iter_mut().zip(a.iter().zip(b)) {
                *sum = a ^ b;
            }
            return;
        }
        for first in (0..sum.len()).step_by(self.digit_bits) {
            let digit = first..first + self.digit_bits;
            self.add_digits(&mut sum[digit.clone()], &a[digit.clone()], &b[digit]);
        }
    }

    /// Adds 64 pairs of digits as a circuit would: add, subtract p, and keep what is not negative.
    fn add_digits(&self, sum: &mut [u64], a: &[u64], b: &[u64]) {
        let mut reduced = [0; MOST_BITS];
        let (mut carry, mut borrow) = (0, 0);
        for bit in 0..sum.len() {
            sum[bit] = a[bit] ^ b[bit] ^ carry;
            carry = (a[bit] & b[bit]) | (carry & (a[bit] ^ b[bit]));
            // This bit of p, in all 64 places.
            let prime = (self.characteristic >> bit & 1).wrapping_neg();
            reduced[bit] = sum[bit] ^ prime ^ borrow;
            borrow = (!sum[bit] & prime) | (borrow & !(sum[bit] ^ prime));
        }
        // A carry out of the top bit pays for the borrow.
        let is_below_prime = borrow & !carry;
        for (sum, reduced) in sum.iter_mut().zip(reduced) {
            *sum = (*sum & is_below_prime) | (reduced & !is_below_prime);
        }
    }

    /// Whether two vectors have the same entry at this place.
    pub(super) fn agree_at(&self, place: usize, a: &[u64], b: &[u64]) -> bool {
        let first_plane = place / WIDTH * self.planes;
        let mut planes = first_plane..first_plane + self.planes;
        planes.all(|plane| (a[plane] ^ b[plane]) >> (place % WIDTH) & 1 == 0)
    }
}

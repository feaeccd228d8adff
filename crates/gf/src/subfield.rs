//! One binary field inside another.
//!
//! Each field has its own modulus, so the same element is another integer in each. The change of
//! basis is linear over GF(2), and is found once and kept as tables.

use std::sync::Arc;

use crate::{
    field::{Field, FieldError},
    memo::Memo,
    polynomial::Polynomial,
};

/// A binary field K inside a binary field F, which makes F a vector space over K with the basis
/// 1, x, x^2, ...
///
/// K's own x is mapped to the smallest root, as an integer, that K's modulus has in F.
///
/// ```
/// use gf::{Field, Subfield};
///
/// let (small, large) = (Field::binary(4)?, Field::binary(8)?);
/// let inside = Subfield::new(&small, &large)?;
/// let product = large.mul(inside.embed(7), inside.embed(9));
/// assert_eq!(inside.restrict(product), Some(small.mul(7, 9)));
/// # Ok::<(), gf::FieldError>(())
/// ```
#[derive(Clone, Debug)]
pub struct Subfield {
    small: Field,
    to_coordinates: BitMatrix,
    from_coordinates: BitMatrix,
}

impl Subfield {
    /// Places `small` inside `large`.
    ///
    /// # Errors
    ///
    /// Unless both are binary, and the first degree divides the second.
    pub fn new(small: &Field, large: &Field) -> Result<Self, FieldError> {
        let binary = small.characteristic() == 2 && large.characteristic() == 2;
        if !binary || !large.degree().is_multiple_of(small.degree()) {
            return Err(FieldError::NotASubfield {
                small: small.order(),
                large: large.order(),
            });
        }
        static PLACED: Memo<(Field, Field), Subfield> = Memo::new();
        Ok(PLACED.get((small.clone(), large.clone()), || Self::place(small, large)))
    }

    fn place(small: &Field, large: &Field) -> Self {
        let root = small
            .modulus()
            .map_or(1, |modulus| smallest_root(modulus, large));
        // What each bit of the packed coordinates stands for: x^place times root^power.
        let mut images = Vec::new();
        for place in 0..large.degree() / small.degree() {
            for power in 0..small.degree() {
                images.push(large.mul(1 << place, large.pow(root, power.into())));
            }
        }
        Self {
            small: small.clone(),
            to_coordinates: BitMatrix::new(&invert(&images)),
            from_coordinates: BitMatrix::new(&images),
        }
    }

    /// K, as a field of its own.
    pub fn field(&self) -> &Field {
        &self.small
    }

    /// The element of F that an element of K stands for.
    pub fn embed(&self, element: u64) -> u64 {
        self.element(element)
    }

    /// The element of K that an element of F is, if it lies in K.
    pub fn restrict(&self, element: u64) -> Option<u64> {
        Some(self.coordinates(element)).filter(|&packed| self.small.contains(packed))
    }

    /// The coordinates of an element of F, packed as digits of deg K bits, the constant lowest.
    #[inline]
    pub fn coordinates(&self, element: u64) -> u64 {
        self.to_coordinates.apply(element)
    }

    /// The element of F with these packed coordinates.
    #[inline]
    pub fn element(&self, coordinates: u64) -> u64 {
        self.from_coordinates.apply(coordinates)
    }
}

/// Berlekamp's trace algorithm, for a polynomial with distinct roots that all lie in `field`: any
/// two roots differ in the trace of their product with some basis element.
fn smallest_root(modulus: u128, field: &Field) -> u64 {
    let degree = modulus.ilog2();
    let coefficients = (0..=degree).map(|bit| (modulus >> bit & 1) as u64);
    let mut factor = Polynomial::new(coefficients.collect());
    for bit in 0..field.degree() {
        let divisor = factor.gcd(field, &trace_modulo(field, 1 << bit, &factor));
        if divisor.degree() > Some(0) {
            factor = divisor;
        }
    }
    // The factor is now x + root, and the other roots are that one squared again and again.
    let root = factor.coefficients()[0];
    let conjugates = (1..degree).map(|squarings| field.pow(root, 1 << squarings));
    conjugates.fold(root, u64::min)
}

/// The trace of `multiplier * x`, the sum of its repeated squares, modulo `factor`.
fn trace_modulo(field: &Field, multiplier: u64, factor: &Polynomial) -> Polynomial {
    let mut conjugate = Polynomial::new(vec![0, multiplier]);
    let mut trace = Polynomial::default();
    for _ in 0..field.degree() {
        trace = trace.add(field, &conjugate);
        let square = conjugate.mul(field, &conjugate);
        (_, conjugate) = square.div_rem(field, factor).expect("a nonzero factor");
    }
    trace
}

/// The inverse of the invertible GF(2)-linear map that sends bit i to `images[i]`. Elimination
/// turns the images into single bits, and the same steps turn single bits into their preimages.
fn invert(images: &[u64]) -> Vec<u64> {
    let size = images.len();
    let mut images = images.to_vec();
    let mut preimages: Vec<u64> = (0..size).map(|bit| 1 << bit).collect();
    for bit in 0..size {
        let found = (bit..size).find(|&row| images[row] >> bit & 1 == 1);
        let found = found.expect("the images are a basis");
        images.swap(bit, found);
        preimages.swap(bit, found);
        for row in 0..size {
            if row != bit && images[row] >> bit & 1 == 1 {
                images[row] ^= images[bit];
                preimages[row] ^= preimages[bit];
            }
        }
    }
    preimages
}

/// A GF(2)-linear map on words, as one table for each byte of the argument.
#[derive(Clone, Debug)]
struct BitMatrix(Arc<[[u64; 256]]>);

impl BitMatrix {
    fn new(images: &[u64]) -> Self {
        let table = |images: &[u64]| {
            let mut table = [0; 256];
            // A byte's image is that of its lowest bit, plus that of the rest.
            for byte in 1..1usize << images.len() {
                table[byte] = table[byte & (byte - 1)] ^ images[byte.trailing_zeros() as usize];
            }
            table
        };
        Self(images.chunks(8).map(table).collect())
    }

    #[inline]
    fn apply(&self, word: u64) -> u64 {
        let bytes = word.to_le_bytes();
        let mut image = 0;
        for (table, byte) in self.0.iter().zip(bytes) {
            image ^= table[usize::from(byte)];
        }
        image
    }
}

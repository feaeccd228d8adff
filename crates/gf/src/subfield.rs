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
        let images: Vec<u64> = (0..large.degree())
            .map(|bit| {
                let (place, power) = (bit / small.degree(), bit % small.degree());
                large.mul(1 << place, large.pow(root, power.into()))
            })
            .collect();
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
    let mut factor = Polynomial::new(
        (0..=degree)
            .map(|bit| (modulus >> bit & 1) as u64)
            .collect(),
    );
    for bit in 0..field.degree() {
        let mut conjugate = Polynomial::new(vec![0, 1 << bit]);
        let mut trace = Polynomial::default();
        for _ in 0..field.degree() {
            trace = trace.add(field, &conjugate);
            let square = conjugate.mul(field, &conjugate);
            conjugate = square
                .div_rem(field, &factor)
                .expect("the factor is not zero")
                .1;
        }
        let divisor = factor.gcd(field, &trace);
        if divisor.degree() > Some(0) {
            factor = divisor;
        }
    }
    let root = factor.coefficients()[0];
    (1..degree)
        .map(|doublings| field.pow(root, 1 << doublings))
        .fold(root, u64::min)
}

/// The inverse of the invertible GF(2)-linear map that sends bit i to `images[i]`.
fn invert(images: &[u64]) -> Vec<u64> {
    let mut pairs: Vec<(u64, u64)> = images
        .iter()
        .enumerate()
        .map(|(bit, &image)| (image, 1 << bit))
        .collect();
    for bit in 0..pairs.len() {
        let found = (bit..pairs.len()).find(|&row| pairs[row].0 >> bit & 1 == 1);
        pairs.swap(bit, found.expect("the images are a basis"));
        let pivot = pairs[bit];
        for (row, pair) in pairs.iter_mut().enumerate() {
            if row != bit && pair.0 >> bit & 1 == 1 {
                *pair = (pair.0 ^ pivot.0, pair.1 ^ pivot.1);
            }
        }
    }
    pairs.into_iter().map(|(_, preimage)| preimage).collect()
}

/// A GF(2)-linear map on words, as one table for each byte of the argument.
#[derive(Clone, Debug)]
struct BitMatrix(Arc<[[u64; 256]]>);

impl BitMatrix {
    fn new(images: &[u64]) -> Self {
        let table = |images: &[u64]| {
            let mut table = [0; 256];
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
        self.0
            .iter()
            .zip(bytes)
            .fold(0, |image, (table, byte)| image ^ table[usize::from(byte)])
    }
}

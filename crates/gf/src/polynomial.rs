//! Polynomials in one variable over a [`Field`].
//!
//! Degrees here are at most the length of a code, so the methods are those of the schoolbook:
//! products, quotients and divisors take O(d^2) multiplications, a row at a time.

use crate::field::Field;

/// A polynomial. It does not hold its field: each operation is given it.
///
/// ```
/// use gf::{Field, Polynomial};
///
/// let field = Field::prime(7)?;
/// let quadratic = Polynomial::from_roots(&field, [1, 2]);
/// assert_eq!(quadratic.coefficients(), [2, 4, 1]);
/// assert_eq!(quadratic.evaluate_all(&field, &[1, 2, 3]), [0, 0, 2]);
/// # Ok::<(), gf::FieldError>(())
/// ```
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Polynomial(Vec<u64>);

impl Polynomial {
    /// The polynomial with these coefficients, the constant first.
    pub fn new(mut coefficients: Vec<u64>) -> Self {
        while coefficients.last() == Some(&0) {
            coefficients.pop();
        }
        Self(coefficients)
    }

    /// The product of (x - root) over `roots`.
    pub fn from_roots(field: &Field, roots: impl IntoIterator<Item = u64>) -> Self {
        roots.into_iter().fold(Self(vec![1]), |product, root| {
            Self(vec![field.neg(root), 1]).mul(field, &product)
        })
    }

    /// The coefficients, the constant first and the last one nonzero. Zero has none.
    pub fn coefficients(&self) -> &[u64] {
        &self.0
    }

    /// The degree, or `None` for zero.
    pub fn degree(&self) -> Option<usize> {
        self.0.len().checked_sub(1)
    }

    /// The value at `point`.
    pub fn evaluate(&self, field: &Field, point: u64) -> u64 {
        self.0
            .iter()
            .rev()
            .fold(0, |value, &term| field.add(field.mul(value, point), term))
    }

    /// The values at `points`; faster than one at a time.
    pub fn evaluate_all(&self, field: &Field, points: &[u64]) -> Vec<u64> {
        let mut values = vec![0; points.len()];
        for &coefficient in self.0.iter().rev() {
            field.horner_step(&mut values, points, coefficient);
        }
        values
    }

    /// `self + other`.
    pub fn add(&self, field: &Field, other: &Self) -> Self {
        let mut sum = self.0.clone();
        sum.resize(self.0.len().max(other.0.len()), 0);
        field.add_scaled(&mut sum[..other.0.len()], 1, &other.0);
        Self::new(sum)
    }

    /// `self * other`.
    pub fn mul(&self, field: &Field, other: &Self) -> Self {
        let mut product = vec![0; self.0.len() + other.0.len()];
        for (shift, &factor) in self.0.iter().enumerate() {
            field.add_scaled(&mut product[shift..][..other.0.len()], factor, &other.0);
        }
        Self::new(product)
    }

    /// The quotient and the remainder, or `None` if `divisor` is zero.
    ///
    /// ```
    /// use gf::{Field, Polynomial};
    ///
    /// let field = Field::prime(7)?;
    /// let with_roots = |roots: &[u64]| Polynomial::from_roots(&field, roots.iter().copied());
    /// let division = with_roots(&[1, 2, 3]).div_rem(&field, &with_roots(&[2]));
    /// assert_eq!(division, Some((with_roots(&[1, 3]), Polynomial::default())));
    /// # Ok::<(), gf::FieldError>(())
    /// ```
    pub fn div_rem(&self, field: &Field, divisor: &Self) -> Option<(Self, Self)> {
        let degree = divisor.degree()?;
        let inverse = field.inv(divisor.0[degree])?;
        let mut remainder = self.0.clone();
        let mut quotient = vec![0; remainder.len().saturating_sub(degree)];
        for (shift, term) in quotient.iter_mut().enumerate().rev() {
            *term = field.mul(remainder[shift + degree], inverse);
            field.add_scaled(
                &mut remainder[shift..=shift + degree],
                field.neg(*term),
                &divisor.0,
            );
        }
        Some((Self::new(quotient), Self::new(remainder)))
    }

    /// The monic greatest common divisor; zero if both are zero.
    pub fn gcd(&self, field: &Field, other: &Self) -> Self {
        let (mut a, mut b) = (self.clone(), other.clone());
        while let Some((_, remainder)) = a.div_rem(field, &b) {
            (a, b) = (b, remainder);
        }
        if let Some(inverse) = a.0.last().and_then(|&leading| field.inv(leading)) {
            field.scale(&mut a.0, inverse);
        }
        a
    }
}

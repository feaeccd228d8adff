//! Vectors over a large prime, in the small integers that people can check.
//!
//! A dependency among columns of small integers has small coefficients itself. Elimination scales
//! it so that one of them is 1, which turns the others into residues as long as the prime.
//!
//! So the factors are tried in turn until all entries are small again. A wrong factor is nearly
//! always turned away by its first long entry, so that takes about 10,000 products at most.

use super::field::AnyField;
use crate::natural::Natural;

/// The largest factor that is tried, and the largest size of an integer that counts as small.
const LARGEST: u64 = 10_000;

/// In a smaller field every element is short already, and the signs would only add to it.
const LEAST_PRIME: u64 = 1 << 16;

impl AnyField {
    /// A nonzero multiple of `vector` in integers from -10,000 to 10,000, of which the first
    /// nonzero one is positive. `None` if no factor up to 10,000 gives one, or if the field is not
    /// that of a prime above 2^16.
    ///
    /// ```
    /// let field: gf::AnyField = "bn254".parse()?;
    /// let minus_a_half = field.neg(&field.inv(&2.into()).unwrap());
    /// assert_eq!(field.small_multiple(&[minus_a_half, 1.into()]), Some(vec![1, -2]));
    /// # Ok::<(), gf::FieldError>(())
    /// ```
    ///
    /// # Panics
    ///
    /// If the field does not [contain](Self::contains) an entry.
    pub fn small_multiple(&self, vector: &[Natural]) -> Option<Vec<i64>> {
        if self.characteristic() < LEAST_PRIME.into() {
            return None;
        }
        let small_times = |factor: u64| -> Option<Vec<i64>> {
            let product = |entry| self.small_integer(&self.mul(entry, &factor.into()));
            vector.iter().map(product).collect()
        };
        let multiple = (1..=LARGEST).find_map(small_times)?;
        let first = multiple.iter().find(|&&entry| entry != 0);
        let sign = first.map_or(1, |first| first.signum());
        Some(multiple.iter().map(|entry| sign * entry).collect())
    }

    /// The small integer, of either sign, that has this residue.
    fn small_integer(&self, residue: &Natural) -> Option<i64> {
        let if_small = |number: &Natural| number.to_u64().filter(|&word| word <= LARGEST);
        if let Some(positive) = if_small(residue) {
            return Some(positive as i64);
        }
        if_small(&self.neg(residue)).map(|size| -(size as i64))
    }
}

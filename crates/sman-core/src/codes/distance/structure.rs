//! Properties of a code that shorten the search. Each is proved from the matrix, never assumed.

use gf::Arithmetic;

use super::information::InformationSet;

/// The number of nonzero entries.
pub(super) fn weight<F: Arithmetic>(word: &[F::Element]) -> usize {
    word.iter().filter(|&&entry| entry != F::ZERO).count()
}

/// A number that divides the weight of every codeword.
///
/// Over GF(2), GF(3) and GF(4), x^(q-1) is 1 for each nonzero x, so a word's weight modulo the
/// characteristic is its inner product with itself (the Hermitian one over GF(4)). That vanishes
/// on the whole code if it does on each pair of rows. Over GF(2) the weight modulo 2 is linear,
/// and wt(a + b) = wt(a) + wt(b) - 2 wt(a b) gives the divisor 4.
pub(super) fn divisor<F: Arithmetic>(field: &F, set: &InformationSet<F>) -> usize {
    let divides_rows = |divisor: usize| {
        (0..set.rank()).all(|row| (1 + weight::<F>(set.row(row))).is_multiple_of(divisor))
    };
    let same = |entry| entry;
    let conjugate = |entry| field.mul(entry, entry);
    match field.size().to_u64() {
        Some(2) if divides_rows(4) && are_orthogonal(field, set, same) => 4,
        Some(2) if divides_rows(2) => 2,
        Some(3) if divides_rows(3) && are_orthogonal(field, set, same) => 3,
        Some(4) if divides_rows(2) && are_orthogonal(field, set, conjugate) => 2,
        _ => 1,
    }
}

/// Whether each two rows are orthogonal. They share no pivot, so only the redundancy counts.
fn are_orthogonal<F: Arithmetic>(
    field: &F,
    set: &InformationSet<F>,
    conjugate: impl Fn(F::Element) -> F::Element,
) -> bool {
    (0..set.rank()).all(|row| {
        let conjugated: Vec<F::Element> = set.row(row).iter().copied().map(&conjugate).collect();
        (0..row).all(|earlier| field.dot(set.row(earlier), &conjugated) == F::ZERO)
    })
}

/// Whether turning a codeword by one place always gives a codeword.
pub(super) fn is_cyclic<F: Arithmetic>(field: &F, set: &InformationSet<F>) -> bool {
    (0..set.rank()).all(|row| {
        let mut word = set.combine(field, &[row], &[field.one()]);
        word.rotate_right(1);
        set.spans(field, &word)
    })
}

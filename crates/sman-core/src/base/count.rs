//! Counting and listing subsets.

/// C(n, k), exact while it is below 2^53, and infinite past the range of a float.
pub(crate) fn choose(n: usize, k: usize) -> f64 {
    let Some(rest) = n.checked_sub(k) else {
        return 0.0;
    };
    let steps = 0..k.min(rest);
    let exact = steps.clone().try_fold(1u128, |product, i| {
        Some(product.checked_mul((n - i) as u128)? / (i + 1) as u128)
    });
    exact.map_or_else(
        || steps.map(|i| (n - i) as f64 / (i + 1) as f64).product(),
        |exact| exact as f64,
    )
}

/// Steps an ascending subset of `0..n` to the next in lexicographic order. False after the last.
pub(crate) fn next_subset(subset: &mut [usize], n: usize) -> bool {
    let size = subset.len();
    let Some(place) = (0..size).rfind(|&place| subset[place] + size - place < n) else {
        return false;
    };
    let first = subset[place] + 1;
    subset[place..]
        .iter_mut()
        .zip(first..)
        .for_each(|(member, value)| *member = value);
    true
}

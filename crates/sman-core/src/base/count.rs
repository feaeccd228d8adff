//! Counting and listing subsets.
//!
//! Counts are floats, since they size searches and bound probabilities, and C(n, k) soon outgrows
//! any integer type.

/// C(n, k), exact while it is below 2^53, and infinite past the range of a float.
pub(crate) fn choose(n: usize, k: usize) -> f64 {
    let Some(rest) = n.checked_sub(k) else {
        return 0.0;
    };
    let steps = k.min(rest);
    // After step i this is C(n, i + 1), so every division is exact.
    let mut exact = 1u128;
    for i in 0..steps {
        let Some(product) = exact.checked_mul((n - i) as u128) else {
            let ratios = (0..steps).map(|i| (n - i) as f64 / (i + 1) as f64);
            return ratios.product();
        };
        exact = product / (i + 1) as u128;
    }
    exact as f64
}

/// Steps an ascending subset of `0..n` to the next in lexicographic order. False after the last.
pub(crate) fn next_subset(subset: &mut [usize], n: usize) -> bool {
    let size = subset.len();
    // The last member that can rise, and still leave room for those after it.
    let Some(place) = (0..size).rfind(|&place| subset[place] + size - place < n) else {
        return false;
    };
    subset[place] += 1;
    for later in place + 1..size {
        subset[later] = subset[later - 1] + 1;
    }
    true
}

//! The scan for a near vector, on each kernel, against a count of the entries one by one.

use gf::{Kernel, NearTable};
use rand::{Rng, RngExt};

use crate::rng;

fn distance(a: &[u64], b: &[u64], planes: usize) -> usize {
    let entry = |vector: &[u64], place: usize| -> Vec<u64> {
        let group = &vector[place / 64 * planes..][..planes];
        group.iter().map(|word| word >> (place % 64) & 1).collect()
    };
    let places = 0..a.len() / planes * 64;
    let differing = places.filter(|&place| entry(a, place) != entry(b, place));
    differing.count()
}

#[test]
fn each_kernel_finds_the_first_near_vector() {
    let mut rng = rng(1);
    for (words, planes) in [(1, 1), (3, 1), (2, 2), (4, 2), (3, 3), (16, 8)] {
        for size in [0, 1, 15, 16, 17, 50] {
            let vectors: Vec<u64> = (0..size * words).map(|_| rng.next_u64()).collect();
            let target: Vec<u64> = (0..words).map(|_| rng.next_u64()).collect();
            let distance_to = |vector| distance(vector, &target, planes);
            let distances: Vec<usize> = vectors.chunks(words).map(distance_to).collect();
            for kernel in Kernel::available() {
                let table = NearTable::new(kernel, &vectors, words, planes);
                for most in (0..=64 * words / planes).chain([usize::MAX]) {
                    let count = rng.random_range(0..=size);
                    let expected = distances[..count].iter().position(|&far| far <= most);
                    assert_eq!(table.first_near(&target, count, most), expected, "{kernel}");
                }
            }
        }
    }
}

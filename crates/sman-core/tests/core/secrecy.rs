//! Secrecy of the bytes that are really sent, and the paper's entropy by full enumeration.

use std::collections::HashMap;

use itertools::Itertools;
use rand::RngExt;
use sman_core::{Budget, Code, Field, eavesdrop, ndarray::Array2};

use crate::{naive, seeded};

/// H(hidden sources | tapped symbols), in symbols, over all messages.
fn conditional_entropy(code: &Code, relays: &[usize], hidden: &[usize]) -> f64 {
    let field = code.field();
    let mut joint: HashMap<(Vec<u64>, Vec<u64>), f64> = HashMap::new();
    let mut seen: HashMap<Vec<u64>, f64> = HashMap::new();
    for message in
        std::iter::repeat_n(0..field.order() as u64, code.sources()).multi_cartesian_product()
    {
        let tapped = relays
            .iter()
            .map(|&relay| field.dot(&code.matrix().column(relay).to_vec(), &message))
            .collect_vec();
        *seen.entry(tapped.clone()).or_default() += 1.0;
        *joint
            .entry((
                tapped,
                hidden.iter().map(|&source| message[source]).collect(),
            ))
            .or_default() += 1.0;
    }
    let total: f64 = seen.values().sum();
    joint
        .iter()
        .map(|((tapped, _), count)| {
            count / total * (seen[tapped] / count).log(field.order() as f64)
        })
        .sum()
}

#[test]
fn the_rank_test_is_the_papers_conditional_entropy() {
    let mut rng = seeded(1);
    for field in ["2", "3", "4", "5"]
        .map(|name| name.parse::<Field>().unwrap())
        .into_iter()
        .cycle()
        .take(40)
    {
        let matrix =
            Array2::from_shape_simple_fn((4, 4), || rng.random_range(0..field.order() as u64));
        let code = Code::new(field, matrix).unwrap();
        for relays in (1..=3).map(|count| (0..count).collect_vec()) {
            let mut level = 4;
            for hidden in (0..4).powerset().skip(1) {
                let learnt = hidden.len() as f64 - conditional_entropy(&code, &relays, &hidden);
                let lost_rank =
                    naive::rank_of(&code, &relays, &[]) - naive::rank_of(&code, &relays, &hidden);
                assert!((learnt - lost_rank as f64).abs() < 1e-9);
                level = if learnt > 0.5 {
                    level.min(hidden.len() - 1)
                } else {
                    level
                };
            }
            assert_eq!(
                eavesdrop(&code, &relays, &Budget::unlimited())
                    .unwrap()
                    .level(),
                Some(level)
            );
        }
    }
}

#[cfg(feature = "files")]
mod real_bytes {
    use itertools::Itertools;
    use sman_core::{
        Budget, DesignOptions, Requirement, Scheme, design,
        files::{self, Mode},
    };

    use crate::sparse_scheme;

    const HEADER: usize = 32;
    const SEED: usize = 32;

    /// The rank over GF(2) of some byte strings.
    fn rank(mut rows: Vec<Vec<u8>>) -> usize {
        let mut rank = 0;
        while let Some(row) = rows.pop() {
            let Some(at) = row.iter().position(|&byte| byte != 0) else {
                continue;
            };
            let bit = 1 << row[at].trailing_zeros();
            for other in rows.iter_mut().filter(|other| other[at] & bit != 0) {
                other.iter_mut().zip(&row).for_each(|(a, b)| *a ^= b);
            }
            rank += 1;
        }
        rank
    }

    /// Seals files and codes them with the real relay, as often as there are seed bits and more.
    /// Each sample is the seeds, the sources' other bytes, and the relays' payloads.
    fn samples(scheme: &Scheme) -> Vec<[Vec<Vec<u8>>; 3]> {
        let (k, n) = (scheme.code().sources(), scheme.code().relays());
        let seal = |source: usize| {
            let mut packet = Vec::new();
            files::seal(b"", &b"known text"[..3 * source], &mut packet).unwrap();
            packet
        };
        let sample = |_| {
            let packets = (0..k).map(seal).collect_vec();
            let payload = |relay: usize| {
                let inputs = scheme
                    .network()
                    .sources_of(relay)
                    .into_iter()
                    .map(|source| (source, &packets[source][..]))
                    .collect();
                let mut packet = Vec::new();
                files::relay(scheme, relay, Mode::Sealed, inputs, &mut packet).unwrap();
                packet.split_off(2 * HEADER + 8 * k)
            };
            let (seeds, rests) = packets
                .iter()
                .map(|packet| {
                    (
                        packet[HEADER..][..SEED].to_vec(),
                        packet[HEADER + SEED..].to_vec(),
                    )
                })
                .unzip();
            [seeds, rests, (0..n).map(payload).collect()]
        };
        (0..8 * k * (SEED + 32) + 64).map(sample).collect()
    }

    /// How many bits of a source's seed the tapped payloads and all non-seed input bytes determine.
    /// All are linear in the inputs over GF(2), so that is how far the ranks fall short of adding up.
    fn bits_learnt(samples: &[[Vec<Vec<u8>>; 3]], tapped: &[usize], source: usize) -> usize {
        let view = |[_, rests, payloads]: &[Vec<Vec<u8>>; 3]| {
            tapped
                .iter()
                .flat_map(|&relay| &payloads[relay])
                .chain(rests.iter().flatten())
                .copied()
                .collect_vec()
        };
        let both = samples
            .iter()
            .map(|sample| [view(sample), sample[0][source].clone()].concat())
            .collect();
        rank(samples.iter().map(view).collect()) + 8 * SEED - rank(both)
    }

    #[test]
    fn no_k_minus_1_packets_tell_anything_about_a_seed() {
        for field in ["2^8", "2^16"] {
            let samples = samples(&sparse_scheme(3, 5, field.parse().ok()));
            for (tapped, source) in (0..5).combinations(2).cartesian_product(0..3) {
                assert_eq!(
                    bits_learnt(&samples, &tapped, source),
                    0,
                    "GF({field}), relays {tapped:?}, source {source}"
                );
            }
            assert_eq!(bits_learnt(&samples, &[0, 2, 4], 1), 8 * SEED);
        }
    }

    #[test]
    fn the_same_computation_sees_the_leak_of_a_code_that_is_only_mds() {
        let network = "1101 / 0110 / 0111".parse().unwrap();
        let (scheme, _) = design(
            &network,
            &DesignOptions::new(Requirement::mds()),
            &Budget::unlimited(),
        )
        .unwrap();
        assert_eq!(bits_learnt(&samples(&scheme), &[0], 0), 8 * SEED);
    }
}

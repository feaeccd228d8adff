//! What the bytes that are really sent tell of the seeds.
//!
//! The eavesdropper is also given every byte of the sources' streams that is not seed. All that
//! they see is then linear in the inputs over GF(2), so ranks over many rounds count the bits.

use itertools::Itertools;
use sman_core::{
    Budget, DesignOptions, Requirement, Scheme, design,
    files::{self, Mode},
};

use crate::{planned, wire};

/// The bytes of seed at the start of each stripe.
const PIECE: usize = 32;
const BITS: usize = 8 * PIECE;

/// The most bytes of a stripe that are not seed, with the texts below.
const REST: usize = 32;

/// One round.
#[derive(Default)]
struct Sample {
    /// For each source, all its pieces.
    seeds: Vec<Vec<u8>>,
    rest: Vec<u8>,
    /// For each relay.
    payloads: Vec<Vec<u8>>,
}

impl Sample {
    fn draw(scheme: &Scheme) -> Self {
        let (mut sample, mut packets) = (Self::default(), Vec::new());
        for (source, &stripes) in scheme.layout().stripes().iter().enumerate() {
            let (text, mut packet) = (&b"known text"[..3 * source], Vec::new());
            files::seal_striped(stripes, b"", text, &mut packet).unwrap();
            let mut seed = Vec::new();
            for frame in wire::parse(&packet) {
                seed.extend(&frame.payload[..PIECE]);
                sample.rest.extend(&frame.payload[PIECE..]);
            }
            sample.seeds.push(seed);
            packets.push(packet);
        }
        sample
            .payloads
            .resize(scheme.network().relays(), Vec::new());
        for relay in scheme.layout().used() {
            let heard = scheme.network().sources_of(relay).into_iter();
            let inputs = heard.map(|source| (source, &packets[source][..]));
            let mut packet = Vec::new();
            files::relay(scheme, relay, Mode::Sealed, inputs.collect(), &mut packet).unwrap();
            sample.payloads[relay] = wire::parse(&packet).remove(1).payload;
        }
        sample
    }

    fn view(&self, tapped: &[usize]) -> Vec<u8> {
        let payloads = tapped.iter().flat_map(|&relay| &self.payloads[relay]);
        payloads.chain(&self.rest).copied().collect()
    }
}

/// More rounds than the inputs have bits, so that they span all that can be sent.
fn samples(scheme: &Scheme) -> Vec<Sample> {
    let count = 8 * scheme.layout().rows() * (PIECE + REST) + 64;
    (0..count).map(|_| Sample::draw(scheme)).collect()
}

/// The rank over GF(2) of some byte strings.
fn rank(rows: impl Iterator<Item = Vec<u8>>) -> usize {
    let word = |bytes: &[u8; 8]| u64::from_le_bytes(*bytes);
    let words = |row: Vec<u8>| row.as_chunks().0.iter().map(word).collect_vec();
    let (mut rows, mut rank) = (rows.map(words).collect_vec(), 0);
    while let Some(row) = rows.pop() {
        let Some(at) = row.iter().position(|&word| word != 0) else {
            continue;
        };
        let bit = 1 << row[at].trailing_zeros();
        for other in rows.iter_mut().filter(|other| other[at] & bit != 0) {
            for (word, pivot_word) in other.iter_mut().zip(&row) {
                *word ^= pivot_word;
            }
        }
        rank += 1;
    }
    rank
}

/// For each source, the bits of its seed that the tapped packets leave undetermined.
fn bits_hidden(samples: &[Sample], tapped: &[usize]) -> Vec<usize> {
    let seen = rank(samples.iter().map(|sample| sample.view(tapped)));
    let hidden = |source: usize| {
        let both = |sample: &Sample| [sample.view(tapped), sample.seeds[source].clone()].concat();
        rank(samples.iter().map(both)) - seen
    };
    (0..samples[0].seeds.len()).map(hidden).collect()
}

#[test]
fn no_k_minus_1_packets_tell_anything_about_a_seed() {
    let network = "11110 / 01111 / 11011".parse().unwrap();
    for field in ["2^8", "2^16"] {
        let options = DesignOptions::default().with_field(field.parse().unwrap());
        let (scheme, _) = design(&network, &options, &Budget::unlimited()).unwrap();
        let samples = samples(&scheme);
        for tapped in (0..5).combinations(2) {
            assert_eq!(bits_hidden(&samples, &tapped), [BITS; 3], "{tapped:?}");
        }
        assert_eq!(bits_hidden(&samples, &[0, 2, 4]), [0; 3]);
    }
}

#[test]
fn the_same_computation_sees_the_leak_of_a_code_that_is_only_mds() {
    let network = "1101 / 0110 / 0111".parse().unwrap();
    let options = DesignOptions::new(Requirement::mds());
    let (scheme, _) = design(&network, &options, &Budget::unlimited()).unwrap();
    assert_eq!(bits_hidden(&samples(&scheme), &[0])[0], 0);
}

#[test]
fn no_l_links_leave_fewer_than_256_bits_of_a_striped_seed() {
    for (network, stripes, taps) in [
        ("1111", &[3][..], 2),
        ("111100 / 001111", &[2, 2], 1),
        ("11100 / 01111", &[1, 2], 1),
        ("11110 / 01111", &[2, 2], 3),
    ] {
        let scheme = planned(network, stripes, 1, taps);
        let (samples, used) = (samples(&scheme), scheme.layout().used());
        let mut fewest = usize::MAX;
        for tapped in used.iter().copied().combinations(taps) {
            let hidden = bits_hidden(&samples, &tapped);
            fewest = hidden.into_iter().fold(fewest, usize::min);
        }
        // The bound is met: parts of a striped seed do leak.
        assert_eq!(fewest, BITS, "{network}");
        assert_eq!(bits_hidden(&samples, &used), vec![0; stripes.len()]);
    }
}

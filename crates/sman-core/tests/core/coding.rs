use itertools::Itertools;
use rand::{Rng, RngExt, seq::index::sample};
use sman_core::{BufferCoder, Field, Kernel, Scheme, SymbolError, gf::SymbolLayout};

use crate::{random_element, seeded, sparse_scheme};

#[test]
fn symbols_are_recovered_within_the_bound_in_any_field() {
    let mut rng = seeded(1);
    for (k, n, field) in [
        (1, 5, "7"),
        (3, 9, "257"),
        (4, 10, "2^61-1"),
        (5, 16, "256"),
        (4, 9, "2^13"),
        (3, 3, "2^64"),
    ] {
        let field: Field = field.parse().unwrap();
        let scheme = sparse_scheme(k, n, Some(field.clone()));
        for _ in 0..300 {
            let symbols: Vec<u64> = (0..k).map(|_| random_element(&mut rng, &field)).collect();
            let mut received = scheme
                .encode_symbols(&symbols)
                .unwrap()
                .into_iter()
                .map(Some)
                .collect_vec();
            let lying = rng.random_range(0..=(n - k) / 2);
            let faults = lying + rng.random_range(0..=n - k - 2 * lying);
            let faulty = sample(&mut rng, n, faults).into_vec();
            for (place, &relay) in faulty.iter().enumerate() {
                let error = rng.random_range(1..field.order()) as u64;
                received[relay] = received[relay]
                    .filter(|_| place < lying)
                    .map(|symbol| field.add(symbol, error));
            }
            let decoded = scheme.decode_symbols(&received).unwrap();
            assert_eq!(
                (decoded.symbols, decoded.liars),
                (symbols, faulty[..lying].iter().copied().sorted().collect())
            );
        }
    }
}

/// Past the bound too, the decoder gives the one codeword within the radius, or nothing.
#[test]
fn the_decoder_agrees_with_a_search_over_all_messages() {
    let (mut rng, scheme) = (
        seeded(2),
        sparse_scheme(2, 7, Some(Field::prime(11).unwrap())),
    );
    for _ in 0..3000 {
        let received = (0..7)
            .map(|_| Some(rng.random_range(0..11)).filter(|_| rng.random_bool(0.85)))
            .collect_vec();
        let present = received.iter().flatten().count();
        let is_near = |message: &Vec<u64>| {
            let wrong = scheme
                .encode_symbols(message)
                .unwrap()
                .into_iter()
                .zip(&received)
                .filter(|(sent, got)| got.is_some_and(|got| got != *sent));
            2 * wrong.count() + 2 <= present
        };
        let nearest = (0..121)
            .map(|index| vec![index / 11, index % 11])
            .find(is_near);
        assert_eq!(
            scheme
                .decode_symbols(&received)
                .ok()
                .map(|decoded| decoded.symbols),
            nearest
        );
    }
}

/// With n - k = 1, two messages differ in only two relays, so one liar can pass for the other's.
#[test]
fn one_spare_relay_corrects_no_error() {
    let scheme = sparse_scheme(2, 3, Some(Field::prime(7).unwrap()));
    let mut words = (1..49).map(|index| scheme.encode_symbols(&[index / 7, index % 7]).unwrap());
    let near_zero = words.find(|word| word[2] == 0).unwrap();
    assert_eq!(
        scheme.decode_symbols(&[Some(near_zero[0]), Some(0), Some(0)]),
        Err(SymbolError::TooManyLiars)
    );
}

fn encode(coder: &BufferCoder, sources: &[Vec<u8>], relays: usize) -> Vec<Vec<u8>> {
    let mut sent = vec![vec![0xaa; sources[0].len()]; relays];
    coder.encode(
        &sources.iter().map(Vec::as_slice).collect_vec(),
        &mut sent.iter_mut().map(Vec::as_mut_slice).collect_vec(),
    );
    sent
}

fn byte_schemes() -> Vec<Scheme> {
    let shapes = [
        (1, 4, "2^8"),
        (4, 6, "2^8"),
        (10, 16, "2^8"),
        (2, 4, "2^4"),
        (6, 19, "2^16"),
        (240, 256, "2^16"),
        (3, 9, "2^32"),
        (3, 260, "2^32"),
        (3, 8, "2^64"),
    ];
    let other_modulus = sparse_scheme(5, 12, Field::with_modulus(0x11b).ok());
    shapes
        .iter()
        .map(|&(k, n, field)| sparse_scheme(k, n, field.parse().ok()))
        .chain([other_modulus])
        .collect()
}

#[test]
fn buffers_are_coded_as_their_symbols_are() {
    let mut rng = seeded(3);
    for scheme in byte_schemes()
        .into_iter()
        .filter(|scheme| scheme.code().field().degree() >= 8)
    {
        let (code, coder) = (scheme.code(), BufferCoder::new(&scheme).unwrap());
        let layout = SymbolLayout::new(code.field()).unwrap();
        let symbols = (0..5)
            .map(|_| {
                (0..code.sources())
                    .map(|_| random_element(&mut rng, code.field()))
                    .collect_vec()
            })
            .collect_vec();
        let buffer = |words: &[Vec<u64>], place: usize| {
            words
                .iter()
                .flat_map(|word| {
                    layout
                        .symbol(word[place])
                        .to_le_bytes()
                        .into_iter()
                        .take(layout.width())
                })
                .collect_vec()
        };
        let expected = symbols
            .iter()
            .map(|word| scheme.encode_symbols(word).unwrap())
            .collect_vec();
        let sent = encode(
            &coder,
            &(0..code.sources())
                .map(|source| buffer(&symbols, source))
                .collect_vec(),
            code.relays(),
        );
        assert_eq!(
            sent,
            (0..code.relays())
                .map(|relay| buffer(&expected, relay))
                .collect_vec()
        );
    }
}

#[test]
fn steady_and_moving_errors_are_corrected_on_every_kernel() {
    let mut rng = seeded(4);
    for (scheme, kernel) in byte_schemes().iter().cartesian_product(Kernel::available()) {
        let (k, n, coder) = (
            scheme.code().sources(),
            scheme.code().relays(),
            BufferCoder::with_kernel(scheme, kernel).unwrap(),
        );
        let width = coder.symbol_bytes();
        for round in 0..if n > 100 { 2 } else { 30 } {
            let symbols = rng.random_range(0..if n > 100 { 12 } else { 1200 });
            let mut sources = vec![vec![0; symbols * width]; k];
            sources.iter_mut().for_each(|source| rng.fill_bytes(source));
            let mut sent = encode(&coder, &sources, n);
            let lost = if round < 2 {
                0
            } else {
                rng.random_range(0..=n - k)
            };
            let alive = sample(&mut rng, n, n - lost).into_vec();
            let (radius, mut liars) = ((n - k - lost) / 2, Vec::new());
            for symbol in 0..symbols {
                let wrong = rng.random_range(0..=radius);
                for place in sample(
                    &mut rng,
                    if round % 2 == 0 { radius } else { alive.len() },
                    wrong,
                ) {
                    sent[alive[place]][symbol * width + rng.random_range(0..width)] ^=
                        rng.random_range(1..=255u8);
                    liars.push(alive[place]);
                }
            }
            let mut received = sent
                .iter_mut()
                .enumerate()
                .map(|(relay, buffer)| alive.contains(&relay).then_some(&mut buffer[..]))
                .collect_vec();
            let mut decoded = vec![vec![0; symbols * width]; k];
            let found = coder.decode(
                &mut received,
                &[],
                &mut decoded.iter_mut().map(Vec::as_mut_slice).collect_vec(),
            );
            assert_eq!(
                found.unwrap(),
                liars.into_iter().sorted().dedup().collect_vec(),
                "({n}, {k}) on {kernel}"
            );
            assert!(decoded == sources);
        }
    }
}

/// Whatever the suspects, and past the bound too.
#[test]
fn buffers_decode_exactly_when_each_of_their_symbols_does() {
    let (mut rng, scheme) = (seeded(5), sparse_scheme(11, 16, None));
    let coder = BufferCoder::new(&scheme).unwrap();
    for _ in 0..3000 {
        let mut sent = vec![vec![0u8; 7]; 16];
        for (symbol, wrong) in [2, 2, 2, 2, 2, 2, 3].into_iter().enumerate() {
            sample(&mut rng, 16, wrong)
                .into_iter()
                .for_each(|relay| sent[relay][symbol] = rng.random());
        }
        let lost = rng.random_range(0..32);
        let word = |symbol: usize| {
            (0..16)
                .map(|relay| (relay != lost).then_some(sent[relay][symbol].into()))
                .collect_vec()
        };
        let expected: Option<Vec<Vec<u64>>> = (0..7)
            .map(|symbol| Some(scheme.decode_symbols(&word(symbol)).ok()?.symbols))
            .collect();
        let mut received = sent
            .iter_mut()
            .enumerate()
            .map(|(relay, buffer)| (relay != lost).then_some(&mut buffer[..]))
            .collect_vec();
        let (mut decoded, suspects) = (
            vec![vec![0; 7]; 11],
            sample(&mut rng, 16, lost % 4).into_vec(),
        );
        let outcome = coder.decode(
            &mut received,
            &suspects,
            &mut decoded.iter_mut().map(Vec::as_mut_slice).collect_vec(),
        );
        assert_eq!(
            outcome.ok().map(|_| (0..7)
                .map(|symbol| decoded.iter().map(|source| source[symbol].into()).collect())
                .collect()),
            expected
        );
    }
}

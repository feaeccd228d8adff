//! Symbols against a search over all messages, and buffers against symbols.

use std::ops::Range;

use itertools::Itertools;
use rand::{Rng, RngExt, seq::index::sample};
use rand_chacha::ChaCha8Rng;
use sman_core::{
    Amount, Budget, BufferCoder, Demand, Field, FixedStripes, Kernel, Scheme, SymbolError,
    check_demand, design_plan,
    gf::{Polynomial, SymbolLayout},
};

use crate::{random_element, seeded, sparse_scheme};

/// A proper subcode with 6 rows, which survives 2 losses and leaves relay 3 unused.
fn striped_scheme() -> Scheme {
    let network = "1111000000 / 1110110000 / 0000011111".parse().unwrap();
    let stripes = FixedStripes::all(1).with(1, 2).with(2, 3);
    let demand = Demand::new(Amount::Exactly(2), Amount::Exactly(2)).with_stripes(stripes);
    let budget = Budget::unlimited();
    let plan = check_demand(&network, &demand, &budget).plan.unwrap();
    let designed = design_plan(&network, &plan, &Default::default(), &budget);
    designed.unwrap().0
}

fn random_message(rng: &mut ChaCha8Rng, scheme: &Scheme) -> Vec<u64> {
    let (field, rows) = (scheme.code().field(), scheme.layout().rows());
    (0..rows).map(|_| random_element(rng, field)).collect()
}

/// Some of the used relays, in any order.
fn some_relays(rng: &mut ChaCha8Rng, scheme: &Scheme, count: usize) -> Vec<usize> {
    let used = scheme.layout().used();
    let places = sample(rng, used.len(), count).into_iter();
    places.map(|place| used[place]).collect()
}

#[test]
fn symbols_are_recovered_within_the_bound_in_any_field() {
    let rng = &mut seeded(1);
    let shapes = [
        (1, 5, "7"),
        (3, 9, "257"),
        (4, 10, "2^61-1"),
        (5, 16, "256"),
        (4, 9, "2^13"),
        (3, 3, "2^64"),
    ];
    let schemes = shapes.map(|(k, n, field)| sparse_scheme(k, n, field.parse().ok()));
    for scheme in schemes.into_iter().chain([striped_scheme()]) {
        let (field, spare) = (scheme.code().field(), scheme.survives());
        for _ in 0..300 {
            let symbols = random_message(rng, &scheme);
            let sent = scheme.encode_symbols(&symbols).unwrap();
            let mut received = sent.iter().copied().map(Some).collect_vec();
            let lying = rng.random_range(0..=spare / 2);
            let faults = lying + rng.random_range(0..=spare - 2 * lying);
            let mut liars = some_relays(rng, &scheme, faults);
            for lost in liars.split_off(lying) {
                received[lost] = None;
            }
            for &liar in &liars {
                let error = rng.random_range(1..field.order()) as u64;
                received[liar] = Some(field.add(sent[liar], error));
            }
            liars.sort_unstable();
            let decoded = scheme.decode_symbols(&received).unwrap();
            assert_eq!((decoded.symbols, decoded.liars), (symbols, liars));
        }
    }
}

/// Past the bound too, the decoder gives the one codeword within the radius, or nothing.
#[test]
fn the_decoder_agrees_with_a_search_over_all_messages() {
    let (mut rng, scheme) = (seeded(2), sparse_scheme(2, 7, Field::prime(11).ok()));
    for _ in 0..3000 {
        let mut symbol = || Some(rng.random_range(0..11)).filter(|_| rng.random_bool(0.85));
        let received = (0..7).map(|_| symbol()).collect_vec();
        let present = received.iter().flatten().count();
        let is_near = |message: &Vec<u64>| {
            let sent = scheme.encode_symbols(message).unwrap();
            let is_wrong = |&relay: &usize| received[relay].is_some_and(|got| got != sent[relay]);
            2 * (0..7).filter(is_wrong).count() + 2 <= present
        };
        let mut messages = (0..121).map(|index| vec![index / 11, index % 11]);
        let decoded = scheme.decode_symbols(&received).ok();
        assert_eq!(decoded.map(|found| found.symbols), messages.find(is_near));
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

type Buffers = Vec<Vec<u8>>;

fn encode(coder: &BufferCoder, sources: &Buffers, relays: usize) -> Buffers {
    let mut sent = vec![vec![0xaa; sources[0].len()]; relays];
    coder.encode(
        &sources.iter().map(Vec::as_slice).collect_vec(),
        &mut sent.iter_mut().map(Vec::as_mut_slice).collect_vec(),
    );
    sent
}

/// The sources and the liars.
fn decode(
    (scheme, coder): (&Scheme, &BufferCoder),
    mut sent: Buffers,
    lost: &[usize],
    suspects: &[usize],
) -> Option<(Buffers, Vec<usize>)> {
    let mut decoded = vec![vec![0; sent[0].len()]; scheme.layout().rows()];
    let mut received = sent.iter_mut().map(|any| Some(&mut any[..])).collect_vec();
    for &relay in lost {
        received[relay] = None;
    }
    let mut outputs = decoded.iter_mut().map(Vec::as_mut_slice).collect_vec();
    let liars = coder.decode(&mut received, suspects, &mut outputs).ok()?;
    Some((decoded, liars))
}

/// A buffer for each place in the words.
fn buffers_of(layout: &SymbolLayout, words: &[Vec<u64>]) -> Buffers {
    let mut buffers = vec![vec![0; words.len() * layout.width()]; words[0].len()];
    for (index, word) in words.iter().enumerate() {
        for (buffer, &element) in buffers.iter_mut().zip(word) {
            layout.write(element, &mut buffer[index * layout.width()..]);
        }
    }
    buffers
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
    let mut schemes =
        Vec::from(shapes.map(|(k, n, field)| sparse_scheme(k, n, field.parse().ok())));
    schemes.push(sparse_scheme(5, 12, Field::with_modulus(0x11b).ok()));
    schemes.push(striped_scheme());
    schemes
}

#[test]
fn buffers_are_coded_as_their_symbols_are() {
    let rng = &mut seeded(3);
    let mut schemes = byte_schemes();
    schemes.retain(|scheme| scheme.code().field().degree() >= 8);
    for scheme in schemes {
        let layout = SymbolLayout::new(scheme.code().field()).unwrap();
        let messages = [(); 5].map(|()| random_message(rng, &scheme));
        let words = (messages.each_ref()).map(|message| scheme.encode_symbols(message).unwrap());
        let coder = BufferCoder::new(&scheme).unwrap();
        let sent = encode(&coder, &buffers_of(&layout, &messages), words[0].len());
        assert_eq!(sent, buffers_of(&layout, &words));
    }
}

/// Where the wrong symbols of some buffers lie.
#[derive(Clone, Copy, Debug)]
enum Errors {
    /// Always among the same relays.
    Steady,
    Moving,
    /// One in each symbol, but for the last.
    Few,
}

#[test]
fn steady_and_moving_errors_are_corrected_on_every_kernel() {
    let rng = &mut seeded(4);
    for (scheme, kernel) in byte_schemes().iter().cartesian_product(Kernel::available()) {
        let (k, n) = scheme.code().matrix().dim();
        let coder = BufferCoder::with_kernel(scheme, kernel).unwrap();
        let (width, spare) = (coder.symbol_bytes(), scheme.survives());
        let (rounds, longest) = if n > 100 { (3, 40) } else { (30, 1200) };
        let kinds = [Errors::Steady, Errors::Moving, Errors::Few];
        for (round, errors) in (0..rounds).zip(kinds.into_iter().cycle()) {
            let symbols = rng.random_range(longest / 3..longest);
            let mut sources = vec![vec![0; symbols * width]; k];
            sources.iter_mut().for_each(|source| rng.fill_bytes(source));
            let mut sent = encode(&coder, &sources, n);
            let losses = if round < 3 {
                0
            } else {
                rng.random_range(0..=spare)
            };
            let mut lost = some_relays(rng, scheme, scheme.layout().used().len());
            let alive = lost.split_off(losses);

            let (radius, mut liars) = ((spare - losses) / 2, Vec::new());
            for symbol in 0..symbols {
                let (among, wrong) = match errors {
                    Errors::Steady => (radius, rng.random_range(0..=radius)),
                    Errors::Moving => (alive.len(), rng.random_range(0..=radius)),
                    Errors::Few if symbol + 1 < symbols => (alive.len(), radius.min(1)),
                    Errors::Few => (alive.len(), radius),
                };
                for place in sample(rng, among, wrong) {
                    let at = symbol * width + rng.random_range(0..width);
                    sent[alive[place]][at] ^= rng.random_range(1..=255u8);
                    liars.push(alive[place]);
                }
            }
            let liars = liars.into_iter().sorted().dedup().collect();
            let found = decode((scheme, &coder), sent, &lost, &[]);
            let story = format!("({n}, {k}) on {kernel}, {errors:?}");
            assert!(found == Some((sources, liars)), "{story}");
        }
    }
}

/// Whatever the suspects, and past the bound too.
#[test]
fn buffers_decode_exactly_when_each_of_their_symbols_does() {
    let rng = &mut seeded(5);
    let schemes = [sparse_scheme(11, 16, None), striped_scheme()];
    for scheme in &schemes {
        let (coder, n) = (BufferCoder::new(scheme).unwrap(), scheme.code().relays());
        let layout = SymbolLayout::new(scheme.code().field()).unwrap();
        for _ in 0..3000 {
            let mut words = vec![vec![0; n]; 7];
            for (index, word) in words.iter_mut().enumerate() {
                let wrong = scheme.survives() / 2 + usize::from(index == 6);
                for relay in some_relays(rng, scheme, wrong) {
                    word[relay] = u64::from(rng.random_bool(0.8)) * rng.random_range(0..256);
                }
            }
            let [losses, suspects] = [2, 4].map(|bound| rng.random_range(0..bound));
            let [lost, suspects] = [losses, suspects].map(|count| some_relays(rng, scheme, count));
            let message = |word: &Vec<u64>| {
                let symbol = |relay| Some(word[relay]).filter(|_| !lost.contains(&relay));
                let decoded = scheme.decode_symbols(&(0..n).map(symbol).collect_vec());
                Some(decoded.ok()?.symbols)
            };
            let messages: Option<Vec<Vec<u64>>> = words.iter().map(message).collect();
            let sent = buffers_of(&layout, &words);
            let found = decode((scheme, &coder), sent, &lost, &suspects);
            assert_eq!(
                found.map(|(sources, _)| sources),
                messages.map(|messages| buffers_of(&layout, &messages))
            );
        }
    }
}

/// The decoder tries its first 8 checks before the others. On any 9 relays there are errors that
/// those cannot see, and 5 of them look to those checks like errors of the other 4.
#[test]
fn errors_made_for_the_first_checks_neither_hide_nor_frame_anyone() {
    for field in ["2^8", "2^32"] {
        let n = if field == "2^8" { 30 } else { 260 };
        let scheme = sparse_scheme(3, n, field.parse().ok());
        let (field, coder) = (scheme.code().field(), BufferCoder::new(&scheme).unwrap());
        let file: serde_json::Value = serde_json::from_str(&scheme.to_json()).unwrap();
        let points: Vec<u64> =
            serde_json::from_value(file["certificate"]["points"].clone()).unwrap();
        let unseen = Polynomial::from_roots(field, points[9..].iter().copied());
        let unseen = unseen.evaluate_all(field, &points);
        let on = |relays: Range<usize>| {
            let error = |relay| unseen[relay] * u64::from(relays.contains(&relay));
            (0..n).map(error).collect_vec()
        };

        let layout = SymbolLayout::new(field).unwrap();
        let hiding = (vec![on(0..9)], 9);
        let framing = (vec![on(0..3), on(3..5), on(0..5)], 5);
        for (words, liars) in [hiding, framing] {
            let found = decode((&scheme, &coder), buffers_of(&layout, &words), &[], &[]);
            let zeros = vec![vec![0; words.len() * layout.width()]; 3];
            assert_eq!(found, Some((zeros, (0..liars).collect())));
        }
    }
}

//! Random faults in packets, and random mutations of files. `docs/testing.md` says how to run more.

mod bombs;
mod campaign;
mod deliveries;
mod mishaps;
mod parsers;
mod salvage;
mod seeds;
mod specification;
mod truth;
mod wire;

use rand::{RngExt, SeedableRng, seq::IndexedRandom};
use rand_chacha::ChaCha8Rng;
use sman_core::{Amount, Budget, Demand, FixedStripes, Scheme, check_demand, design_plan};

/// A scheme with these stripes, which survives so many losses and resists so many taps.
fn planned(network: &str, stripes: &[usize], survive: usize, taps: usize) -> Scheme {
    let (network, budget) = (network.parse().unwrap(), Budget::unlimited());
    let mut fixed = FixedStripes::default();
    for (source, &count) in stripes.iter().enumerate() {
        fixed = fixed.with(source, count);
    }
    let demand = Demand::new(Amount::Exactly(survive), Amount::Exactly(taps)).with_stripes(fixed);
    let plan = check_demand(&network, &demand, &budget).plan.unwrap();
    let designed = design_plan(&network, &plan, &Default::default(), &budget);
    designed.unwrap().0
}

/// The quick version of the fuzz targets: seeded mutations, without guidance by coverage.
#[test]
fn no_mutated_input_breaks_a_parser() {
    let mut rng = ChaCha8Rng::seed_from_u64(1);
    for target in parsers::TARGETS {
        let seeds = (target.seeds)();
        for _ in 0..4000 {
            let mut input = seeds.choose(&mut rng).unwrap().clone();
            for _ in 0..rng.random_range(1..4) {
                let (donor, at) = (
                    seeds.choose(&mut rng).unwrap(),
                    rng.random_range(0..=input.len()),
                );
                let from = rng.random_range(0..=donor.len());
                let mut piece: Vec<u8> = donor[from..]
                    .iter()
                    .copied()
                    .take(rng.random_range(0..12))
                    .collect();
                piece.extend(rng.random_bool(0.2).then(|| rng.random::<u8>()));
                input.splice(at..input.len().min(at + rng.random_range(0..6)), piece);
            }
            let survived = std::panic::catch_unwind(|| (target.run)(&input));
            assert!(
                survived.is_ok(),
                "{}: {}",
                target.name,
                input.escape_ascii()
            );
        }
    }
}

/// A reader that refused everything would never misread, so most files of each form must be read.
#[test]
fn a_written_network_is_read_or_refused() {
    const FILES: usize = 300;
    let mut rng = ChaCha8Rng::seed_from_u64(2);
    let mut often_refused = Vec::new();
    for (index, form) in truth::FORMS.iter().enumerate() {
        let mut read = 0;
        for _ in 0..FILES {
            let mut choices: [u8; 512] = rng.random();
            choices[0] = index as u8;
            read += usize::from(truth::is_read(&choices));
        }
        println!("{}: {read} of {FILES} read", form.name);
        if 3 * read < 2 * FILES {
            often_refused.push(form.name);
        }
    }
    assert_eq!(often_refused, [""; 0]);
}

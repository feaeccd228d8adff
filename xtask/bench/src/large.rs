//! Large networks, as whole processes beside the released sman, on schemes and packets that it
//! wrote. reed-solomon-simd shows what a code that suits transforms would give.

use std::{fs, path::Path};

use anyhow::{Context, Result, ensure};
use rand::{Rng, RngExt, seq::index::sample};
use reed_solomon_simd::ReedSolomonDecoder;
use sman_core::{BufferCoder, Scheme, files::falsify};

use crate::{
    desk::Desk,
    measure::{self, Unit, best_of, rng, seconds},
    setup::Setup,
};

const BYTES: usize = 64 << 20;

/// Short runs are the more easily disturbed, and can afford more rounds.
const ROUNDS_IF_SHORT: usize = 9;
const ROUNDS_IF_LONG: usize = 3;

fn rounds(is_long: bool) -> usize {
    if is_long {
        ROUNDS_IF_LONG
    } else {
        ROUNDS_IF_SHORT
    }
}

/// Relays, sources, and the ratio that decoding aims for.
const SHAPES: [(usize, usize, Option<f64>); 6] = [
    (14, 10, None),
    (48, 32, None),
    (120, 100, Some(2.0)),
    (256, 128, None),
    (300, 200, Some(4.0)),
    (1000, 500, Some(6.0)),
];

pub fn compare(setup: &Setup) -> Result<()> {
    let released = setup.released_sman();
    let mut by_transforms = Vec::new();
    measure::heading("Released");
    for (n, k, target) in SHAPES {
        let round = Round::new(setup, &released, n, k)?;
        round.draw_sources(BYTES / k)?;
        let [encode, old_encode, decode, old_decode, transforms] =
            best_of(rounds(n >= 300), || {
                let encode = round.encode(&setup.sman, "")?;
                // This checks our packets. Those that are timed are the released encoder's.
                round.decode(&setup.sman)?;
                Ok([
                    encode,
                    round.encode(&released, "")?,
                    round.decode(&setup.sman)?,
                    round.decode(&released)?,
                    time_reed_solomon_simd(n, k)?,
                ])
            })?;
        let work = |command| format!("{command} ({n},{k}), 64 MiB, sealed");
        measure::compare(&work("encode"), &all_bytes(), [encode, old_encode], None);
        measure::compare(&work("decode"), &all_bytes(), [decode, old_decode], target);
        by_transforms.push((work("decode"), [decode, transforms]));
    }
    relay_keys(setup, &released)?;
    for errors in [2, 50] {
        moving_errors(setup, &released, errors)?;
    }
    println!();
    measure::heading("reed-solomon-simd");
    for (work, times) in by_transforms {
        measure::compare(&work, &all_bytes(), times, None);
    }
    Ok(())
}

fn all_bytes() -> Unit {
    Unit::Rate(BYTES as f64, "B")
}

fn relay_keys(setup: &Setup, released: &Path) -> Result<()> {
    let round = Round::new(setup, released, 1000, 500)?;
    round.draw_sources(32)?;
    round.encode(released, "--raw")?;
    let due = fs::read(round.desk.path("packets/relay-0001.packet"))?;
    let mut relay = "relay scheme.json --relay 1 --raw -o alone".to_owned();
    for source in round.scheme.network().sources_of(0) {
        relay += &format!(" -i {0}=source-{0}", source + 1);
    }
    let time = |sman: &Path| {
        let time = round.desk.run(sman, &relay)?;
        let path = round.desk.path("alone");
        ensure!(fs::read(&path)? == due, "the relay's packet is wrong");
        fs::remove_file(path)?;
        Ok(time)
    };
    let times = best_of(10, || Ok([time(&setup.sman)?, time(released)?]))?;
    let work = "relay (1000,500), keys of 32 bytes";
    measure::compare(work, &Unit::Seconds, times, Some(5.0));
    Ok(())
}

/// Each symbol of one full chunk is wrong in other relays.
fn moving_errors(setup: &Setup, released: &Path, errors: usize) -> Result<()> {
    const LEN: usize = 65_532;
    let (n, k) = (300, 200);
    let round = Round::new(setup, released, n, k)?;
    round.draw_sources(LEN)?;
    round.encode(released, "--raw")?;

    let width = BufferCoder::new(&round.scheme)?.symbol_bytes();
    let (mut rng, mut noise) = (rng(), vec![vec![0u8; LEN]; n]);
    for at in (0..LEN).step_by(width) {
        for relay in sample(&mut rng, n, errors) {
            noise[relay][at..at + width].fill_with(|| rng.random_range(1..=255));
        }
    }
    for (relay, noise) in (1..).zip(noise) {
        let path = round.desk.path(&format!("packets/relay-{relay:03}.packet"));
        let honest = fs::read(&path)?;
        falsify(&honest[..], fs::File::create(&path)?, |payload| {
            for (byte, error) in payload.iter_mut().zip(&noise) {
                *byte ^= error;
            }
        })?;
    }
    let times = best_of(rounds(errors > 2), || {
        Ok([round.decode(&setup.sman)?, round.decode(released)?])
    })?;
    let work = format!("decode ({n},{k}), {errors} errors moving at every symbol");
    measure::compare(&work, &Unit::Rate((k * LEN) as f64, "B"), times, Some(10.0));
    Ok(())
}

/// A desk with the released default design on a sparsest network.
struct Round<'a> {
    desk: Desk<'a>,
    scheme: Scheme,
    /// The sink gives raw data these names too.
    names: Vec<String>,
}

impl<'a> Round<'a> {
    fn new(setup: &'a Setup, released: &Path, n: usize, k: usize) -> Result<Self> {
        let desk = Desk::new(setup)?;
        let generate = format!("generate --sources {k} --relays {n} -o net.txt");
        desk.run(released, &generate)?;
        desk.run(released, "design net.txt -o scheme.json")?;
        Ok(Self {
            scheme: Scheme::from_json(&fs::read(desk.path("scheme.json"))?)?,
            names: (1..=k).map(|source| format!("source-{source}")).collect(),
            desk,
        })
    }

    fn draw_sources(&self, len: usize) -> Result<()> {
        let (mut rng, mut bytes) = (rng(), vec![0; len]);
        for name in &self.names {
            rng.fill_bytes(&mut bytes);
            fs::write(self.desk.path(name), &bytes)?;
        }
        Ok(())
    }

    fn encode(&self, sman: &Path, flags: &str) -> Result<f64> {
        self.desk.shell("rm -rf packets")?;
        let files = self.names.join(" ");
        let encode = format!("encode scheme.json {files} -o packets {flags}");
        self.desk.run(sman, encode.trim_end())
    }

    fn decode(&self, sman: &Path) -> Result<f64> {
        let time = self.desk.run(sman, "decode scheme.json packets -o out")?;
        for name in &self.names {
            let decoded = fs::read(self.desk.path("out").join(name))?;
            ensure!(
                decoded == fs::read(self.desk.path(name))?,
                "{name} is wrong"
            );
        }
        fs::remove_dir_all(self.desk.path("out"))?;
        Ok(time)
    }
}

/// The seconds in which one thread restores as many lost originals as it can, for [`BYTES`] in
/// shards of 4 KiB. One set of shards is decoded again and again, so all stays in memory.
fn time_reed_solomon_simd(n: usize, k: usize) -> Result<f64> {
    const SHARD: usize = 4096;
    let mut bytes = vec![0; k * SHARD];
    rng().fill_bytes(&mut bytes);
    let originals: Vec<&[u8]> = bytes.chunks(SHARD).collect();
    let recovery = reed_solomon_simd::encode(k, n - k, &originals)?;
    let (lost, calls) = (k.min(n - k), BYTES.div_ceil(k * SHARD));

    let mut decoder = ReedSolomonDecoder::new(k, n - k, SHARD)?;
    let (time, outcome) = seconds(|| {
        for _ in 0..calls {
            for (index, shard) in originals.iter().enumerate().skip(lost) {
                decoder.add_original_shard(index, shard)?;
            }
            for (index, shard) in recovery.iter().enumerate().take(lost) {
                decoder.add_recovery_shard(index, shard)?;
            }
            let result = decoder.decode()?;
            let restored = result.restored_original(0).context("a lost shard")?;
            ensure!(restored == originals[0], "reed-solomon-simd is wrong");
        }
        Ok(())
    });
    outcome?;
    Ok(time * BYTES as f64 / (calls * k * SHARD) as f64)
}

//! Decoding (14,10) with two wrong symbols in every codeword, beside libfec.

use std::process::Command;

use anyhow::{Result, ensure};
use rand::{RngExt, seq::index::sample};
use sman_core::Kernel;

use crate::{
    buffers::{Coded, SHARD, Shards, source_bytes},
    measure::{self, best_of, rng, seconds},
    setup::Setup,
};

/// A stream of this many chunks is timed whole, so finding the liars counts.
const CHUNKS: usize = 64;

const STEADY_LIARS: [usize; 2] = [2, 7];

pub fn compare(setup: &Setup) -> Result<()> {
    measure::heading("libfec");
    for (work, moving, target) in [
        ("two relays lying throughout", false, 1000.0),
        ("two errors that move at every symbol", true, 10.0),
    ] {
        let times = best_of(7, || {
            Ok([time_stream(moving)?, time_libfec(setup, moving)?])
        })?;
        measure::compare(
            &format!("Decode (14,10), {work}"),
            &source_bytes(10),
            times,
            Some(target),
        );
    }
    Ok(())
}

/// The seconds for each chunk.
fn time_stream(moving: bool) -> Result<f64> {
    let Coded {
        coder,
        sources,
        mut sent,
        mut decoded,
    } = Coded::new(14, 10, Kernel::active())?;
    coder.encode(&sources.slices(), &mut sent.slices_mut());
    let spoilt = spoil(&sent, moving);
    let (mut total, mut suspects) = (0.0, Vec::new());
    for _ in 0..CHUNKS {
        let mut received = Vec::new();
        for (shard, spoilt) in sent.slices_mut().into_iter().zip(&spoilt) {
            shard.copy_from_slice(spoilt);
            received.push(Some(shard));
        }
        decoded.clear();
        let mut outputs = decoded.slices_mut();
        let (time, liars) = seconds(|| coder.decode(&mut received, &suspects, &mut outputs));
        total += time;
        suspects.extend(liars?);
        suspects.sort_unstable();
        suspects.dedup();
        ensure!(decoded.slices() == sources.slices(), "decoding is wrong");
        ensure!(moving || suspects == STEADY_LIARS, "the liars are others");
    }
    Ok(total / CHUNKS as f64)
}

/// A copy with two wrong bytes at every place.
fn spoil(sent: &Shards, moving: bool) -> Vec<Vec<u8>> {
    let mut rng = rng();
    let mut spoilt: Vec<Vec<u8>> = sent.slices().into_iter().map(Vec::from).collect();
    for at in 0..SHARD {
        let relays = if moving {
            sample(&mut rng, spoilt.len(), 2).into_vec()
        } else {
            STEADY_LIARS.to_vec()
        };
        for relay in relays {
            spoilt[relay][at] ^= rng.random_range(1..=255u8);
        }
    }
    spoilt
}

fn time_libfec(setup: &Setup, moving: bool) -> Result<f64> {
    let output = Command::new(setup.peers.join("libfec"))
        .args(moving.then_some("moving"))
        .output()?;
    ensure!(output.status.success(), "libfec decoded wrongly");
    Ok((10 * SHARD) as f64 / String::from_utf8(output.stdout)?.trim().parse::<f64>()?)
}

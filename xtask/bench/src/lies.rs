//! Decoding (14,10) with two wrong symbols in every codeword, beside libfec.

use std::process::Command;

use anyhow::{Result, ensure};
use rand::{RngExt, seq::index::sample};
use sman_core::Kernel;

use crate::{
    buffers::{Coded, SHARD, source_bytes},
    measure::{self, best_of, rng, seconds},
    setup::Setup,
};

/// A stream of this many chunks is timed whole, so finding the liars counts.
const CHUNKS: usize = 64;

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
    let (
        mut rng,
        Coded {
            coder,
            sources,
            mut sent,
            mut decoded,
        },
    ) = (rng(), Coded::new(14, 10, Kernel::active())?);
    coder.encode(&sources.slices(), &mut sent.slices_mut());
    let mut spoilt: Vec<Vec<u8>> = sent.slices().into_iter().map(Vec::from).collect();
    for at in 0..SHARD {
        let relays = if moving {
            sample(&mut rng, 14, 2).into_vec()
        } else {
            vec![2, 7]
        };
        relays.into_iter().for_each(|relay| {
            spoilt[relay]
                .iter_mut()
                .skip(at)
                .take(1)
                .for_each(|byte| *byte ^= rng.random_range(1..=255u8))
        });
    }
    let (mut total, mut suspects) = (0.0, Vec::new());
    for _ in 0..CHUNKS {
        sent.slices_mut()
            .into_iter()
            .zip(&spoilt)
            .for_each(|(shard, spoilt)| shard.copy_from_slice(spoilt));
        decoded
            .slices_mut()
            .into_iter()
            .for_each(|shard| shard.fill(0));
        let (mut received, mut outputs): (Vec<_>, _) = (
            sent.slices_mut().into_iter().map(Some).collect(),
            decoded.slices_mut(),
        );
        let (time, liars) = seconds(|| coder.decode(&mut received, &suspects, &mut outputs));
        total += time;
        suspects.extend(liars?);
        suspects.sort_unstable();
        suspects.dedup();
        ensure!(
            decoded.slices() == sources.slices() && (moving || suspects == [2, 7]),
            "decoding is wrong"
        );
    }
    Ok(total / CHUNKS as f64)
}

fn time_libfec(setup: &Setup, moving: bool) -> Result<f64> {
    let output = Command::new(setup.peers.join("libfec"))
        .args(moving.then_some("moving"))
        .output()?;
    ensure!(output.status.success(), "libfec decoded wrongly");
    Ok((10 * SHARD) as f64 / String::from_utf8(output.stdout)?.trim().parse::<f64>()?)
}

//! The kernel, encoding and clean decoding, beside ISA-L's dense product of the same shape.
//!
//! With `SMAN_KERNEL=avx2`, ISA-L is held to AVX2 too: see `build.rs`. Otherwise it picks the best
//! instructions that the processor has.

use std::{fs, path::Path};

use anyhow::Result;
use sman_core::{Kernel, Scheme, ndarray::Array2};

use crate::{
    buffers::{
        Coded, SHARD, Shards, check_product, dense_matrix, prepare, source_bytes, survey_scheme,
        trimmed_scheme,
    },
    measure::{self, best_of, seconds_each},
};

const ROUNDS: usize = 30;

pub fn compare(further: Option<&Path>) -> Result<()> {
    let is_held = cfg!(feature = "isa-l-avx2");
    measure::heading(if is_held {
        "ISA-L, AVX2"
    } else {
        "ISA-L, its best"
    });
    for (k, n, target) in [(10, 4, 1.0), (10, 1, 1.0), (10, 14, 1.3), (32, 48, 1.3)] {
        dense_kernel(k, n, target)?;
    }
    for (n, k, target) in [
        (14, 10, 1.4),
        (48, 32, 1.4),
        (120, 100, 2.0),
        (256, 128, 1.5),
    ] {
        coding("trimmed", &trimmed_scheme(n, k)?, [1.5, target])?;
    }
    coding("striped survey", &survey_scheme()?, [3.0, 3.0])?;
    if let Some(path) = further {
        coding("given", &Scheme::from_json(&fs::read(path)?)?, [3.0, 3.0])?;
    }
    Ok(())
}

fn dense_kernel(k: usize, n: usize, target: f64) -> Result<()> {
    let (matrix, inputs, mut outputs) = (dense_matrix(k, n), Shards::random(k), Shards::random(n));
    let product = prepare(Kernel::active(), &matrix)?;
    let times = best_of(ROUNDS, || {
        outputs.clear();
        let (sources, mut sums) = (inputs.slices(), outputs.slices_mut());
        let ours = seconds_each(|| product.apply(&sources, &mut sums));
        check_product(&matrix, &inputs, &outputs)?;
        Ok([ours, time_isal(&matrix, &inputs, &mut outputs)?])
    })?;
    let work = format!("Dense kernel, {k} -> {n}");
    measure::compare(&work, &source_bytes(k), times, Some(target));
    Ok(())
}

fn coding(kind: &str, scheme: &Scheme, [for_encoding, for_decoding]: [f64; 2]) -> Result<()> {
    // The peer is charged only for the relays that are used.
    let (k, n) = (scheme.layout().rows(), scheme.layout().used().len());
    let mut products = Shards::random(n);
    let (matrix, mut coded) = (dense_matrix(k, n), Coded::of(scheme, Kernel::active())?);
    let rounds = if n > 100 { ROUNDS / 5 } else { ROUNDS };
    let [peer, encoding, decoding] = best_of(rounds, || {
        Ok([
            time_isal(&matrix, &coded.sources, &mut products)?,
            coded.time_encoding(),
            coded.time_clean_decoding()?,
        ])
    })?;
    for (work, time, target) in [
        ("Encode", encoding, for_encoding),
        ("Checked decode", decoding, for_decoding),
    ] {
        let work = format!("{work}, {kind} ({n},{k})");
        measure::compare(&work, &source_bytes(k), [time, peer], Some(target));
    }
    Ok(())
}

/// The best of whole calls and calls of 8 KiB.
fn time_isal(matrix: &Array2<u64>, inputs: &Shards, outputs: &mut Shards) -> Result<f64> {
    let (k, n) = (matrix.nrows() as i32, matrix.ncols() as i32);
    let coefficients: Vec<u8> = matrix.t().iter().map(|&entry| entry as u8).collect();
    let mut tables = vec![0; 32 * coefficients.len()];
    erasure_isa_l::ec::init_tables(k, n, &coefficients, &mut tables);
    let mut best = f64::INFINITY;
    for step in [SHARD, 8 << 10] {
        outputs.clear();
        let mut calls = Vec::new();
        for at in (0..SHARD).step_by(step) {
            let (sources, sums) = (
                inputs.slices().into_iter(),
                outputs.slices_mut().into_iter(),
            );
            let sources: Vec<*const u8> = sources.map(|input| input[at..].as_ptr()).collect();
            let sums: Vec<*mut u8> = sums.map(|output| output[at..].as_mut_ptr()).collect();
            calls.push((sources, sums));
        }
        best = best.min(seconds_each(|| {
            for (sources, sums) in &mut calls {
                erasure_isa_l::ec::encode_data(step as i32, k, n, &tables, sources, sums);
            }
        }));
        check_product(matrix, inputs, outputs)?;
    }
    Ok(best)
}

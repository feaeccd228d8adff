//! The kernel, encoding and clean decoding, beside ISA-L's dense product of the same shape.

use anyhow::Result;
use sman_core::{Kernel, ndarray::Array2};

use crate::{
    buffers::{Coded, SHARD, Shards, check_product, dense_matrix, prepare, source_bytes},
    measure::{self, best_of, seconds_each},
};

const ROUNDS: usize = 30;

pub fn compare() -> Result<()> {
    measure::heading("ISA-L");
    for (k, n, target) in [(10, 4, 1.0), (10, 1, 1.0), (10, 14, 1.3), (32, 48, 1.3)] {
        let (matrix, inputs, mut outputs) =
            (dense_matrix(k, n), Shards::random(k), Shards::random(n));
        let product = prepare(Kernel::active(), &matrix)?;
        let times = best_of(ROUNDS, || {
            let (sources, mut sums) = (inputs.slices(), outputs.slices_mut());
            sums.iter_mut().for_each(|sum| sum.fill(0));
            let ours = seconds_each(|| product.apply(&sources, &mut sums));
            check_product(&matrix, &inputs, &outputs)?;
            Ok([ours, time_isal(&matrix, &inputs, &mut outputs)?])
        })?;
        measure::compare(
            &format!("Dense kernel, {k} -> {n}"),
            &source_bytes(k),
            times,
            Some(target),
        );
    }
    for (n, k) in [(14, 10), (48, 32)] {
        let (matrix, mut coded) = (dense_matrix(k, n), Coded::new(n, k, Kernel::active())?);
        let [peer, encoding, decoding] = best_of(ROUNDS, || {
            Ok([
                time_isal(&matrix, &coded.sources, &mut coded.sent)?,
                coded.time_encoding(),
                coded.time_clean_decoding()?,
            ])
        })?;
        measure::compare(
            &format!("All relays of a trimmed ({n},{k}), raw"),
            &source_bytes(k),
            [encoding, peer],
            Some(1.5),
        );
        measure::compare(
            &format!("Decode ({n},{k}), clean, fully checked"),
            &source_bytes(k),
            [decoding, peer],
            Some(1.0),
        );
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
        outputs
            .slices_mut()
            .into_iter()
            .for_each(|output| output.fill(0));
        let pointers = |at: usize| -> (Vec<*const u8>, Vec<*mut u8>) {
            let sums = outputs
                .slices_mut()
                .into_iter()
                .map(|output| output[at..].as_mut_ptr())
                .collect();
            (
                inputs
                    .slices()
                    .iter()
                    .map(|input| input[at..].as_ptr())
                    .collect(),
                sums,
            )
        };
        let mut calls: Vec<_> = (0..SHARD).step_by(step).map(pointers).collect();
        let encode = || {
            calls.iter_mut().for_each(|(sources, sums)| {
                erasure_isa_l::ec::encode_data(step as i32, k, n, &tables, sources, sums)
            })
        };
        best = best.min(seconds_each(encode));
        check_product(matrix, inputs, outputs)?;
    }
    Ok(best)
}

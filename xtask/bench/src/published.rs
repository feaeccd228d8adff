//! The kinds of matrix that hash functions publish: Cauchy over a large prime, and circulant.

use anyhow::{Context, Result, ensure};
use rand::RngExt;
use sman_core::{
    AnyCode, AnyField, AuditOptions, Budget, CodeProof, Method, Natural, Requirement, audit_any,
    ndarray::Array2,
};

use crate::measure::{self, Unit, best_of, seconds};

/// C(24, 12) and C(32, 16).
const MINORS_OF_12: u64 = 2_704_156;
const MINORS_OF_16: u64 = 601_080_390;

pub fn compare() -> Result<()> {
    measure::heading("Time allowed");
    let (by_minors, by_structure) = (Method::Exhaustive.into(), Method::Shortest.into());
    let field = "bls12-381".parse()?;
    let (small, large) = (cauchy(&field, 12)?, cauchy(&field, 24)?);
    let [all_minors, structure] = best_of(5, || {
        Ok([
            time_proof(&small, by_minors, exhaustive(MINORS_OF_12))?,
            time_proof(&large, by_structure, CodeProof::Structure)?,
        ])
    })?;
    for (work, times) in [
        ("12 x 12, 255-bit prime, all minors", [all_minors, 0.5]),
        ("24 x 24, 255-bit prime, by structure", [structure, 0.05]),
    ] {
        measure::compare(work, &Unit::Seconds, times, Some(1.0));
    }
    println!();
    measure::heading("No symmetry");
    for field in ["goldilocks", "2^61-1", "2^32", "2^64"] {
        beside_all_minors(field)?;
    }
    Ok(())
}

fn beside_all_minors(name: &str) -> Result<()> {
    let code = circulant(&name.parse()?, 16)?;
    let by_orbits = AuditOptions::from(Method::Exhaustive);
    let mut by_all = by_orbits;
    by_all.ignore_symmetry = true;
    let time = |options| time_proof(&code, options, exhaustive(MINORS_OF_16));
    let times = best_of(3, || Ok([time(by_orbits)?, time(by_all)?]))?;
    let work = format!("16 x 16 circulant, {name}");
    measure::compare(&work, &Unit::Seconds, times, Some(8.0));
    Ok(())
}

fn exhaustive(minors: u64) -> CodeProof {
    CodeProof::Exhaustive { minors }
}

/// The seconds in which one thread proves `code` MDS.
fn time_proof(code: &AnyCode, options: AuditOptions, expected: CodeProof) -> Result<f64> {
    let pool = rayon::ThreadPoolBuilder::new().num_threads(1).build()?;
    let audit = || audit_any(code, &Requirement::mds(), options, &Budget::unlimited());
    let (time, report) = seconds(|| pool.install(audit));
    ensure!(report.mds.proof() == Some(&expected), "the audit is wrong");
    Ok(time)
}

fn cauchy(field: &AnyField, k: usize) -> Result<AnyCode> {
    let sums = (0..k * k).map(|place| (place / k + k + place % k) as u64);
    let entries: Option<Vec<Natural>> = sums.map(|sum| field.inv(&sum.into())).collect();
    let block = Array2::from_shape_vec((k, k), entries.context("nonzero sums")?)?;
    Ok(AnyCode::systematic(field.clone(), block.view())?)
}

/// Its entries have 32 bits and a fixed seed, with which it is MDS in each field above.
fn circulant(field: &AnyField, k: usize) -> Result<AnyCode> {
    let mut rng = measure::rng();
    let first: Vec<u64> = (0..k).map(|_| rng.random::<u32>().into()).collect();
    let block = Array2::from_shape_fn((k, k), |(i, j)| Natural::from(first[(j + k - i) % k]));
    Ok(AnyCode::systematic(field.clone(), block.view())?)
}

//! All minors of an MDS code, as `verify --exhaustive` checks them.

use std::{fs, path::Path, process::Command};

use anyhow::{Context, Result, ensure};
use serde_json::Value;
use sman_core::{
    Budget, Code, CodeProof, Field, Kernel, Method, Requirement, audit,
    gf::MinorScreen,
    ndarray::{Array2, Array3},
};

use crate::{
    desk::Desk,
    laplace::{Arithmetic, Bytes, Laplace, Prime},
    measure::{self, Unit, best_of, seconds, seconds_each},
    setup::Setup,
};

/// A 31-bit prime with no form that either side exploits.
const PRIME: u64 = 2_130_706_433;

pub fn compare(setup: &Setup) -> Result<()> {
    measure::heading("Laplace");
    let (bytes, prime) = (Field::binary(8)?, Field::prime(PRIME)?);
    for k in [14, 16] {
        beside_laplace(&bytes, &Bytes::new(&bytes), k, 30.0)?;
        beside_laplace(&prime, &Prime::<PRIME>, k, 12.0)?;
    }
    println!();
    measure::heading("Released");
    beside_released(setup, &bytes, 16, Some(1.5))?;
    beside_released(setup, &bytes, 17, Some(1.5))?;
    beside_released(setup, &prime, 16, None)?;
    println!();
    on_two_threads()
}

/// As whole processes, on one thread.
fn beside_released(setup: &Setup, field: &Field, k: usize, target: Option<f64>) -> Result<()> {
    let desk = Desk::new(setup)?;
    let mut text = String::new();
    for row in cauchy(field, k)?.outer_iter() {
        let entries: Vec<String> = row.iter().map(u64::to_string).collect();
        text += &(entries.join(" ") + "\n");
    }
    fs::write(desk.path("block.txt"), text)?;
    let order = field.order();
    let verify =
        format!("verify block.txt --systematic --exhaustive --field {order} --threads 1 --json");
    let time = |sman: &Path| {
        let (time, report) = desk.time(Command::new(sman).args(verify.split(' ')))?;
        let report: Value = serde_json::from_str(&report)?;
        ensure!(report["mds"]["minors"] == minors(k), "the audit is wrong");
        Ok(time)
    };
    let released = setup.released_sman();
    let times = best_of(7, || Ok([time(&setup.sman)?, time(&released)?]))?;
    let unit = Unit::Rate(minors(k) as f64, " minors");
    measure::compare(&format!("({},{k}), {field:#}", 2 * k), &unit, times, target);
    Ok(())
}

fn on_two_threads() -> Result<()> {
    measure::heading("one thread");
    for (field, target) in [
        ("2^8", Some(1.8)),
        ("2130706433", Some(1.8)),
        ("2^16", None),
        ("18446744069414584321", None),
        ("2^32", None),
        ("2^64", None),
    ] {
        let field: Field = field.parse()?;
        let round = || {
            Ok([
                time_audit(&field, 16, 2)?,
                time_audit(&field, 16, 1)?,
                time_two_apart(&field)?,
            ])
        };
        let [two, one, apart] = best_of(if target.is_some() { 40 } else { 3 }, round)?;
        let unit = Unit::Rate(minors(16) as f64, " minors");
        measure::compare(
            &format!("(32,16), {field:#}, two threads"),
            &unit,
            [two, one],
            target,
        );
        if target.is_some() {
            measure::compare("  two separate audits at once", &unit, [apart, one], None);
        }
    }
    Ok(())
}

/// The seconds for each of two one-thread audits that run together: all that the machine gives
/// two threads.
fn time_two_apart(field: &Field) -> Result<f64> {
    std::thread::scope(|scope| {
        let other = scope.spawn(|| time_audit(field, 16, 1));
        Ok(time_audit(field, 16, 1)?.max(other.join().expect("no audit panics")?) / 2.0)
    })
}

fn beside_laplace(
    field: &Field,
    arithmetic: &impl Arithmetic,
    k: usize,
    target: f64,
) -> Result<()> {
    let (laplace, mut block) = (Laplace::new(k), cauchy(field, k)?);
    let times = best_of(3, || {
        let (theirs, nonzero) = seconds(|| laplace.count_nonzero(arithmetic, &block));
        ensure!(nonzero == minors(k), "the baseline's count is wrong");
        Ok([best_of(3, || Ok([time_audit(field, k, 1)?]))?[0], theirs])
    })?;
    // Both must also see a flaw.
    block[[1, 1]] = field
        .div(field.mul(block[[0, 1]], block[[1, 0]]), block[[0, 0]])
        .context("a nonzero entry")?;
    let report = audit(
        &Code::systematic(field.clone(), block.view())?,
        &Requirement::mds(),
        Method::Exhaustive,
        &Budget::unlimited(),
    );
    ensure!(
        report.holds() == Some(false) && laplace.count_nonzero(arithmetic, &block) < minors(k),
        "a zero minor was missed"
    );
    measure::compare(
        &format!("({},{k}), {field:#}", 2 * k),
        &Unit::Rate(minors(k) as f64, " minors"),
        times,
        Some(target),
    );
    Ok(())
}

fn time_audit(field: &Field, k: usize, threads: usize) -> Result<f64> {
    let (code, pool) = (
        Code::systematic(field.clone(), cauchy(field, k)?.view())?,
        rayon::ThreadPoolBuilder::new()
            .num_threads(threads)
            .build()?,
    );
    let (time, report) = seconds(|| {
        pool.install(|| {
            audit(
                &code,
                &Requirement::mds(),
                Method::Exhaustive,
                &Budget::unlimited(),
            )
        })
    });
    ensure!(
        report.mds.proof() == Some(&CodeProof::Exhaustive { minors: minors(k) }),
        "the audit is wrong"
    );
    Ok(time)
}

/// The rate of the vector screen alone, on 64 blocks of 9 x 9.
pub fn screen_rate(kernel: Kernel, field: &str) -> Result<String> {
    let field = field.parse()?;
    let (block, mut screen, mut sound) =
        (cauchy(&field, 9)?, MinorScreen::new(kernel, &field), true);
    let batch = Array3::from_shape_fn((64, 9, 9), |(_, row, column)| block[[row, column]]);
    let [time] = best_of(5, || {
        Ok([seconds_each(|| {
            sound &= screen.singular(batch.view()).is_empty()
        })])
    })?;
    ensure!(sound, "the screen is wrong");
    Ok(Unit::Rate(64.0 * minors(9) as f64, " minors").show(time))
}

fn cauchy(field: &Field, k: usize) -> Result<Array2<u64>> {
    let entries =
        (0..k * k).map(|place| field.inv(field.sub((place / k) as u64, (k + place % k) as u64)));
    Ok(Array2::from_shape_vec(
        (k, k),
        entries.collect::<Option<_>>().context("distinct points")?,
    )?)
}

/// C(2k, k).
fn minors(k: usize) -> u64 {
    (0..k as u64).fold(1, |product, i| product * (2 * k as u64 - i) / (i + 1))
}

//! Timing, and the rows of the report.
//!
//! Noise only ever adds time, so a figure is the least of several runs.

use std::time::Instant;

use anyhow::Result;
use rand::SeedableRng;
use rand_chacha::ChaCha8Rng;

pub fn rng() -> ChaCha8Rng {
    ChaCha8Rng::seed_from_u64(1)
}

pub fn seconds<T>(work: impl FnOnce() -> T) -> (f64, T) {
    let start = Instant::now();
    let result = work();
    (start.elapsed().as_secs_f64(), result)
}

/// The least seconds of one call of short work, over at least three calls and 10 ms.
pub fn seconds_each(mut work: impl FnMut()) -> f64 {
    let start = Instant::now();
    let (mut least, mut calls) = (f64::INFINITY, 0);
    while calls < 3 || start.elapsed().as_millis() < 10 {
        least = least.min(seconds(&mut work).0);
        calls += 1;
    }
    least
}

/// Each entry's least over some rounds. Rivals take turns within a round, so they meet the same
/// noise.
pub fn best_of<const N: usize>(
    rounds: usize,
    mut round: impl FnMut() -> Result<[f64; N]>,
) -> Result<[f64; N]> {
    let mut best = [f64::INFINITY; N];
    for _ in 0..rounds {
        for (best, time) in best.iter_mut().zip(round()?) {
            *best = best.min(time);
        }
    }
    Ok(best)
}

pub enum Unit {
    Seconds,
    /// So many things done in the time, and their name.
    Rate(f64, &'static str),
}

impl Unit {
    pub fn show(&self, seconds: f64) -> String {
        let (value, name) = match self {
            Self::Seconds if seconds < 1.0 => (1e3 * seconds, "ms".to_owned()),
            Self::Seconds => (seconds, "s".to_owned()),
            Self::Rate(count, name) if count / seconds < 1e9 => {
                (count / seconds / 1e6, format!("M{name}/s"))
            }
            Self::Rate(count, name) => (count / seconds / 1e9, format!("G{name}/s")),
        };
        let decimals = match value {
            100.0.. => 0,
            10.0.. => 1,
            _ => 2,
        };
        format!("{value:.decimals$} {name}")
    }
}

pub fn heading(peer: &str) {
    println!(
        "| {:52} | {:>16} | {peer:>16} | {:>9} | Target |",
        "Work", "sman", "Ratio"
    );
}

/// A row of the table. `target` is how many times faster than the peer we aim to be.
pub fn compare(work: &str, unit: &Unit, [ours, theirs]: [f64; 2], target: Option<f64>) {
    let ratio = theirs / ours;
    let target = match target {
        Some(target) if ratio < target => format!("{target}x MISSED"),
        Some(target) => format!("{target}x"),
        None => String::new(),
    };
    println!(
        "| {work:52} | {:>16} | {:>16} | {ratio:>8.2}x | {target:6} |",
        unit.show(ours),
        unit.show(theirs)
    );
}

//! Timing, and the rows of the report.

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

/// The seconds for one call of short work, over enough calls to fill 10 ms.
pub fn seconds_each(mut work: impl FnMut()) -> f64 {
    work();
    let (start, mut calls) = (Instant::now(), 0.0);
    while start.elapsed().as_millis() < 10 {
        work();
        calls += 1.0;
    }
    start.elapsed().as_secs_f64() / calls
}

/// Each entry's least over some rounds. Rivals take turns within a round, so they meet the same noise.
pub fn best_of<const N: usize>(
    rounds: usize,
    mut round: impl FnMut() -> Result<[f64; N]>,
) -> Result<[f64; N]> {
    (0..rounds).try_fold([f64::INFINITY; N], |best, _| {
        round().map(|times| std::array::from_fn(|rival| best[rival].min(times[rival])))
    })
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
        format!(
            "{value:.*} {name}",
            2 - usize::from(value >= 10.0) - usize::from(value >= 100.0)
        )
    }
}

pub fn heading(peer: &str) {
    println!(
        "| {:52} | {:>16} | {peer:>16} | {:>9} | Target |",
        "Work", "sman", "Ratio"
    );
}

pub fn compare(work: &str, unit: &Unit, [ours, theirs]: [f64; 2], target: Option<f64>) {
    let ratio = theirs / ours;
    let target = target.map_or(String::new(), |target| {
        format!("{target}x{}", if ratio < target { " MISSED" } else { "" })
    });
    println!(
        "| {work:52} | {:>16} | {:>16} | {ratio:>8.2}x | {target:6} |",
        unit.show(ours),
        unit.show(theirs)
    );
}

//! `matrices/`: published generator matrices.

use std::{fs, path::Path};

use anyhow::{Context, Result, ensure};
use serde_json::Value;

use super::sman::{Sman, check_each};

pub fn run(sman: &Sman, folder: &Path) -> Result<()> {
    check_each(folder, |path| check(sman, path))
}

fn check(sman: &Sman, path: &Path) -> Result<()> {
    let case: Value = serde_json::from_slice(&fs::read(path)?)?;
    for flags in [
        &["--require", "mds"][..],
        &["--require", "mds", "--exhaustive"],
    ] {
        let verdict = &sman.json("verify", path, flags)?["mds"];
        ensure!(verdict["holds"] == case["mds"], "{verdict}");
        if case["mds"] == false {
            check_witness(&case, &verdict["witness"])?;
        }
    }
    Ok(())
}

/// The witness must be at most k columns, and dependent.
fn check_witness(case: &Value, witness: &Value) -> Result<()> {
    let rows: Vec<Vec<u128>> = serde_json::from_value(case["generator"].clone())?;
    let relays: Vec<usize> = serde_json::from_value(witness["relays"].clone())?;
    let column = |relay: &usize| rows.iter().map(|row| row[relay - 1]).collect();
    let field = match case["poly"].as_u64() {
        Some(modulus) => Arithmetic::Binary(modulus.into()),
        None => Arithmetic::Prime(case["field"].as_str().context("a field")?.parse()?),
    };
    let rank = field.rank(relays.iter().map(column).collect());
    ensure!(
        relays.len() <= rows.len() && rank < relays.len(),
        "the witness is independent"
    );
    Ok(())
}

/// Field arithmetic that shares nothing with the product's.
#[derive(Clone, Copy)]
enum Arithmetic {
    Binary(u128),
    Prime(u128),
}

impl Arithmetic {
    /// a*b - c*d.
    fn cross(self, a: u128, b: u128, c: u128, d: u128) -> u128 {
        match self {
            Self::Prime(p) => (a * b % p + p - c * d % p) % p,
            Self::Binary(modulus) => {
                let mut sum = 0;
                for bit in 0..64 {
                    sum ^= ((a >> bit & 1) * b) << bit;
                    sum ^= ((c >> bit & 1) * d) << bit;
                }
                // Adding a shifted modulus makes the sum smaller exactly if it clears that top bit.
                for shift in (0..128 - modulus.ilog2()).rev() {
                    sum = sum.min(sum ^ (modulus << shift));
                }
                sum
            }
        }
    }

    fn rank(self, mut rows: Vec<Vec<u128>>) -> usize {
        let Some(row) = rows.pop() else { return 0 };
        let Some(pivot) = row.iter().position(|&entry| entry != 0) else {
            return self.rank(rows);
        };
        let reduce = |other: &Vec<u128>| {
            other
                .iter()
                .zip(&row)
                .map(|(&a, &b)| self.cross(a, row[pivot], b, other[pivot]))
                .collect()
        };
        1 + self.rank(rows.iter().map(reduce).collect())
    }
}

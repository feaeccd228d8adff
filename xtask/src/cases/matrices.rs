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
    let rows: Vec<Vec<u128>> = serde_json::from_value(case["generator"].clone())?;
    for flags in [
        &["--require", "mds"][..],
        &["--require", "mds", "--exhaustive"],
    ] {
        let verdict = &sman.json("verify", path, flags)?["mds"];
        ensure!(verdict["holds"] == case["mds"], "{verdict}");
        if let Some(columns) =
            serde_json::from_value::<Option<Vec<usize>>>(verdict["witness"]["relays"].clone())?
        {
            let picked = columns
                .iter()
                .map(|column| rows.iter().map(|row| row[column - 1]).collect())
                .collect();
            let field = match case["poly"].as_u64() {
                Some(modulus) => Arithmetic::Binary(modulus.into()),
                None => Arithmetic::Prime(case["field"].as_str().context("a field")?.parse()?),
            };
            ensure!(
                columns.len() <= rows.len() && field.rank(picked) < columns.len(),
                "the witness is independent"
            );
        }
    }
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
                let product = (0..64).fold(0, |sum, bit| {
                    sum ^ (((a >> bit & 1) * b) << bit) ^ (((c >> bit & 1) * d) << bit)
                });
                (0..128 - modulus.ilog2())
                    .rev()
                    .fold(product, |rest, shift| rest.min(rest ^ modulus << shift))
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

//! The product against outside cases: `formats/`, `matrices/` and `networks/` in one folder.

use std::{
    fs,
    path::{Path, PathBuf},
    process::Command,
    time::Instant,
};

use anyhow::{Context, Result, ensure};
use serde_json::{Value, json};

pub fn run(folder: &Path) -> Result<()> {
    let sman = Sman(crate::build_sman(&["--release"])?);
    let each = |kind: &str, check: &dyn Fn(&Path) -> Result<()>| -> Result<()> {
        let mut paths = fs::read_dir(folder.join(kind))?
            .map(|entry| Ok(entry?.path()))
            .collect::<Result<Vec<_>>>()?;
        paths.sort();
        ensure!(!paths.is_empty(), "there are no cases in {kind}");
        paths
            .iter()
            .try_for_each(|path| check(path).with_context(|| path.display().to_string()))?;
        println!("{kind}: {} files are right", paths.len());
        Ok(())
    };
    each("formats", &|path| sman.format(path))?;
    each("matrices", &|path| sman.matrix(path))?;
    let profiles: Value =
        serde_json::from_slice(&fs::read(folder.join("networks/profiles.json"))?)?;
    for (name, known) in profiles
        .as_object()
        .context("profiles.json holds an object")?
    {
        sman.profile(&folder.join("networks").join(name), known)
            .with_context(|| name.clone())?;
    }
    Ok(())
}

struct Sman(PathBuf);

impl Sman {
    fn json(&self, command: &str, path: &Path, flags: &[&str]) -> Result<Value> {
        Ok(serde_json::from_slice(
            &Command::new(&self.0)
                .arg(command)
                .arg(path)
                .args(flags)
                .arg("--json")
                .output()?
                .stdout,
        )?)
    }

    /// Files whose names start alike hold one matrix, which the plain Python list among them gives.
    fn format(&self, path: &Path) -> Result<()> {
        let name = path.file_name().context("a file")?.to_string_lossy();
        let order = name
            .split('_')
            .next()
            .and_then(|prefix| prefix.strip_prefix("gf"));
        let reference = path.with_file_name(if order.is_some() {
            "gf16_python_list.txt"
        } else {
            "01_python_list.txt"
        });
        let mut flags = order.map_or(Vec::new(), |order| vec!["--field", order]);
        let mut read = self.json("convert", path, &flags)?;
        if read["error"]
            .as_str()
            .is_some_and(|error| error.contains("--header or --no-header"))
        {
            flags.push("--header");
            read = self.json("convert", path, &flags)?;
        }
        ensure!(
            read["matrix"] == serde_json::from_slice::<Value>(&fs::read(reference)?)?,
            "read as {read}"
        );
        Ok(())
    }

    fn matrix(&self, path: &Path) -> Result<()> {
        let case: Value = serde_json::from_slice(&fs::read(path)?)?;
        let rows: Vec<Vec<u128>> = serde_json::from_value(case["generator"].clone())?;
        for flags in [
            &["--require", "mds"][..],
            &["--require", "mds", "--exhaustive"],
        ] {
            let verdict = &self.json("verify", path, flags)?["mds"];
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

    fn profile(&self, path: &Path, known: &Value) -> Result<()> {
        let start = Instant::now();
        let report = self.json("profile", path, &[])?;
        let seconds = start.elapsed().as_secs_f64();
        let levels = report["profile"].as_array().context("a profile")?;
        let text = fs::read_to_string(path)?;
        for (index, level) in levels.iter().enumerate() {
            let relays: Vec<usize> = serde_json::from_value(level["witness"]["relays"].clone())?;
            let is_heard = |row: &&str| {
                row.split_whitespace()
                    .zip(1..)
                    .any(|(link, relay)| link == "1" && relays.contains(&relay))
            };
            let surplus = json!(text.lines().filter(is_heard).count() as i64 - relays.len() as i64);
            ensure!(
                relays.len() <= index + 1 && level["lower"] == surplus && level["upper"] == surplus,
                "{level}"
            );
            ensure!(
                known["profile"]
                    .get(index)
                    .is_none_or(|known| *known == surplus),
                "{level}"
            );
        }
        ensure!(
            levels.len() + 1 == text.lines().count(),
            "a level is missing"
        );
        println!(
            "{}: exact in {seconds:.3} s; CP-SAT ran for {} s",
            path.file_name().context("a file")?.display(),
            known["cp_sat_seconds"]
        );
        Ok(())
    }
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

//! The product against outside cases with known answers, one module for each folder of them.

mod costs;
mod faults;
mod formats;
mod inputs;
mod matrices;
mod measured;
mod networks;
mod pasted;
mod sman;

use std::path::{Path, PathBuf};

use anyhow::Result;

use sman::Sman;

type Kind = fn(&Sman, &Path) -> Result<()>;

const KINDS: [(&str, Kind); 8] = [
    ("costs", costs::run),
    ("faults", faults::run),
    ("formats", formats::run),
    ("inputs", inputs::run),
    ("matrices", matrices::run),
    ("measured", measured::run),
    ("networks", networks::run),
    ("pasted", pasted::run),
];

/// Checks `binary`, or else a release build, on all kinds of case or `only` one.
pub fn run(folder: &Path, only: Option<&str>, binary: Option<PathBuf>) -> Result<()> {
    let sman = match binary {
        Some(path) => Sman(path),
        None => Sman(crate::tools::build_sman(&["--release"])?),
    };
    let is_known = |only: &str| KINDS.iter().any(|(name, _)| *name == only);
    anyhow::ensure!(only.is_none_or(is_known), "there is no such kind of case");
    for (name, run) in KINDS {
        if only.is_none_or(|only| only == name) {
            run(&sman, &folder.join(name))?;
        }
    }
    Ok(())
}

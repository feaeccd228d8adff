//! Everything that the product generates and the repository keeps. `fixtures/frozen` is not among
//! it.

use std::{fs, process::Command};

use anyhow::{Result, ensure};

use crate::tools::{build_sman, cargo, repository, run};

/// Each file, and the arguments that print it. A file may be made from one above it.
const GENERATED: [(&str, &str); 7] = [
    (
        "fixtures/generated/stations-trimmed.csv",
        "trim fixtures/networks/stations.csv",
    ),
    (
        "fixtures/generated/stations-scheme.json",
        "design fixtures/generated/stations-trimmed.csv -o -",
    ),
    (
        "docs/images/trim.svg",
        "draw fixtures/networks/stations.csv --trim -o -",
    ),
    (
        "docs/images/witness.svg",
        "draw fixtures/networks/paper.txt -o -",
    ),
    (
        "docs/images/profile.svg",
        "profile fixtures/networks/wide.txt --svg -",
    ),
    (
        "docs/images/plan.svg",
        "plan fixtures/networks/orchard.csv --at-least 0.5 --source-nodes well,barn,gate,pond \
         --svg -",
    ),
    (
        "docs/images/costs.svg",
        "draw fixtures/networks/orchard.csv --at-least 0.5 --source-nodes well,barn,gate,pond \
         --repair --survive 3 --costs fixtures/networks/orchard.csv -o -",
    ),
];

pub fn regenerate(check: bool) -> Result<()> {
    let sman = build_sman(&[])?;
    for (file, arguments) in GENERATED {
        let output = Command::new(&sman)
            .current_dir(repository())
            .args(arguments.split(' '))
            .output()?;
        ensure!(
            output.status.success(),
            "sman {arguments}: {}",
            String::from_utf8_lossy(&output.stderr)
        );
        let path = repository().join(file);
        if fs::read(&path).is_ok_and(|kept| kept == output.stdout) {
            continue;
        }
        ensure!(
            !check,
            "{file} is out of date; run `cargo xtask regen-fixtures`"
        );
        path.parent().map_or(Ok(()), fs::create_dir_all)?;
        fs::write(&path, output.stdout)?;
        println!("Rewrote {file}");
    }
    run(cargo()
        .args(["test", "--test", "cli", "reports::"])
        .env("INSTA_UPDATE", if check { "no" } else { "always" }))
}

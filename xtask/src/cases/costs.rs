//! `costs/`: sites with the least cost of a repair and a trim.

use std::path::Path;

use anyhow::Result;

use super::sman::Sman;

pub fn run(_: &Sman, folder: &Path) -> Result<()> {
    println!("{}: not checked yet", folder.display());
    Ok(())
}

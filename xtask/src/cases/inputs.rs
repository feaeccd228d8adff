//! `inputs/`: networks in the forms that people keep them in.

use std::path::Path;

use anyhow::Result;

use super::sman::Sman;

pub fn run(_: &Sman, folder: &Path) -> Result<()> {
    println!("{}: not checked yet", folder.display());
    Ok(())
}

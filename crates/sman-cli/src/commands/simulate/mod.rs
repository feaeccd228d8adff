//! `sman simulate`: a design, and then whole rounds on temporary files.
//!
//! It calls what the separate commands call, on real packets, so a run that ends well is evidence
//! and not a picture.

mod scratch;
mod trial;

use std::{fs::File, path::PathBuf};

use sman_core::Kernel;

use super::{
    design::{self, Design},
    load,
};
use crate::{
    failure::{Failure, Outcome},
    io::input,
    options::{global::Global, networks::SimulateArgs},
    reports::{
        check::Asked,
        checked::Checked,
        design::Proofs,
        origin::Origin,
        simulate::{SimulateReport, Simulation},
        size::Size,
    },
    terminal::text::count,
};
use trial::Trial;

pub fn run(args: &SimulateArgs, global: &Global) -> Outcome<SimulateReport> {
    let network = load::network(&args.network, &args.reading)?;
    let files = open_files(&args.files, network.sources())?;
    let origin = Origin::new(&args.network, &args.reading);
    let asked = Asked {
        network: &network,
        origin: &origin,
        require: &args.require,
    };
    let Design { scheme, proofs } = match design::build(asked, &args.field, global)? {
        Checked::Passed(design) => design,
        Checked::Stopped(stop) => return Ok(SimulateReport::new(Checked::Stopped(stop))),
    };

    let (mut trial, sent) = Trial::send(&scheme, &args.files, files, global.seed)?;
    // Both rounds go to the very limit: all losses, and then liars at two losses each.
    let survives = scheme.survives();
    let mut rounds = vec![trial.receive(survives, 0)?];
    if survives >= 2 {
        let lying = (survives / 3).max(1);
        rounds.push(trial.receive(survives - 2 * lying, lying)?);
    }
    let taps = match &proofs {
        Proofs::Paper(_) => network.sources() - 1,
        Proofs::Planned(proofs) => proofs.verdicts.taps.links,
    };
    let simulation = Simulation {
        size: Size::of(&network),
        field: scheme.code().field().clone(),
        kernel: Kernel::active().name(),
        proofs,
        rounds,
        tap: trial.tap(taps)?,
        file: origin.name,
        survives,
        is_weak: scheme.requirement().weak,
        sent,
    };
    Ok(SimulateReport::new(Checked::Passed(simulation)))
}

/// Each is read twice: to send it, and to compare it with what arrives.
fn open_files(paths: &[PathBuf], sources: usize) -> Outcome<Vec<File>> {
    if paths.len() > sources {
        return Err(Failure::usage(format!(
            "the network has {}, and got {}; give at most one file for each source",
            count(sources, "source"),
            count(paths.len(), "file")
        )));
    }
    paths
        .iter()
        .map(|path| input::open_seekable(path))
        .collect()
}

//! `sman profile`.
//!
//! A level means something only in an MDS network, so that is checked too.

use sman_core::{Requirement, check, profile, svg};

use super::load;
use crate::{
    failure::Outcome,
    io::output::{Access, Output},
    options::{global::Global, networks::ProfileArgs},
    reports::{origin::Origin, profile::ProfileReport},
};

pub fn run(args: &ProfileArgs, global: &Global) -> Outcome<ProfileReport> {
    let network = load::network(&args.network, &args.reading)?;
    let open = |path| Output::create(path, Access::Public, global.rules());
    let picture = args.svg.as_deref().map(open).transpose()?;

    let budget = global.budget();
    let levels = profile(&network, &budget);
    let checked = check(&network, &Requirement::mds(), &budget);
    if let Some(picture) = picture.filter(|_| network.sources() <= network.relays()) {
        picture.write(&svg::profile(&levels))?;
    }
    let origin = Origin::new(&args.network, &args.reading);
    Ok(ProfileReport::new(&network, origin, &levels, &checked))
}

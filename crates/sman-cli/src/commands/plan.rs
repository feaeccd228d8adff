//! `sman plan`.

use sman_core::{plan, svg};

use super::load;
use crate::{
    failure::Outcome,
    io::output::{Access, Output},
    options::{global::Global, networks::PlanArgs},
    reports::{origin::Origin, plan::PlanReport},
};

pub fn run(args: &PlanArgs, global: &Global) -> Outcome<PlanReport> {
    let network = load::network(&args.network, &args.reading)?;
    let stripes = args.stripes.fixed(&network)?;
    let open = |path| Output::create(path, Access::Public, global.rules());
    let picture = args.svg.as_deref().map(open).transpose()?;

    let front = plan(&network, &stripes, &global.budget());
    if let Some(picture) = picture {
        picture.write(&svg::front(&front))?;
    }
    let origin = Origin::new(&args.network, &args.reading);
    let flags = args.stripes.flags();
    Ok(PlanReport::new(&network, origin, &stripes, &flags, front))
}

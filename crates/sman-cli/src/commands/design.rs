//! `sman design`.
//!
//! A scheme is written only once it is proved. `simulate` builds its scheme by the same steps.

use sman_core::{
    Amount, Budget, Demand, DesignError, DesignOptions, Field, MAX_INPUT_BYTES, Scheme,
    check_demand, design, design_plan,
};

use super::{check, load};
use crate::{
    failure::{Failure, GO_ON, Outcome, Status},
    io::output::{Access, Output, stdout_has_data},
    options::{field::FieldChoice, global::Global, networks::DesignArgs, require::Aim},
    reports::{
        check::{Asked, CheckReport},
        checked::Checked,
        design::{DesignReport, Proofs},
        origin::Origin,
    },
    terminal::text::shown,
};

/// The share of the time that goes to finding stripes and relays. Proving a code costs more.
const PLANNING_SHARE: f64 = 0.4;

pub fn run(args: &DesignArgs, global: &Global) -> Outcome<Checked<DesignReport>> {
    let network = load::network(&args.network, &args.reading)?;
    let output = Output::create(&args.output, Access::Public, global.rules())?;
    let asked = Asked {
        network: &network,
        origin: &Origin::new(&args.network, &args.reading),
        require: &args.require,
    };
    let Design { scheme, proofs } = match build(asked, &args.field, global)? {
        Checked::Passed(design) => design,
        Checked::Stopped(stop) => return Ok(Checked::Stopped(stop)),
    };
    let text = scheme.to_json();
    // No command could read it again.
    if text.len() > MAX_INPUT_BYTES {
        let limit = MAX_INPUT_BYTES >> 20;
        return Err(Failure::usage(format!(
            "the scheme would be past the limit of {limit} MiB; trim or split the network"
        )));
    }
    output.write(&text)?;
    let written = (!stdout_has_data()).then(|| shown(&args.output));
    Ok(Checked::Passed(DesignReport::new(&scheme, proofs, written)))
}

pub struct Design {
    pub scheme: Scheme,
    pub proofs: Proofs,
}

/// The code that was asked for, or the check that the network did not pass.
pub fn build(asked: Asked, field: &FieldChoice, global: &Global) -> Outcome<Checked<Design>> {
    let budget = global.budget();
    let mut options = DesignOptions::default().with_seed(global.seed);
    options.field = field.field()?;
    let aim = asked.require.aim(asked.network, &budget)?;
    match &aim {
        Aim::Paper(requirement) => options.requirement = requirement.clone(),
        Aim::Demand(demand) => return build_for_demand(asked, demand, options, &budget),
    }
    match design(asked.network, &options, &budget) {
        Ok((scheme, audited)) => {
            let proofs = Proofs::on_paper(&scheme, &audited);
            Ok(Checked::Passed(Design { scheme, proofs }))
        }
        Err(DesignError::Network(_)) => {
            let budget = global.budget();
            let report = check::decide(asked, &aim, &budget);
            Ok(check::stopped(report, asked, &budget))
        }
        Err(error) => Err(failure(error)),
    }
}

fn build_for_demand(
    asked: Asked,
    demand: &Demand,
    options: DesignOptions,
    budget: &Budget,
) -> Outcome<Checked<Design>> {
    let checked = check_demand(asked.network, demand, &budget.share(PLANNING_SHARE));
    let Some(plan) = &checked.plan else {
        let report = CheckReport::on_demand(asked, &checked);
        return Ok(check::stopped(report, asked, budget));
    };
    // A number of taps must be proved as it was asked. "best" may settle for what can be.
    let options = options.with_fewer_taps(demand.taps == Amount::Best);
    let (scheme, audited) = design_plan(asked.network, plan, &options, budget).map_err(failure)?;
    let proofs = Proofs::on_plan(&scheme, plan, &audited);
    Ok(Checked::Passed(Design { scheme, proofs }))
}

fn failure(error: DesignError) -> Failure {
    match &error {
        DesignError::Field { enough, .. } | DesignError::Unprovable { enough, .. } => {
            Failure::usage(format!("{error}: pass --field {}", flag_value(enough)))
        }
        DesignError::TapsUnproved { proved, .. } => Failure {
            status: Status::Undecided,
            message: format!("{error}: pass --taps {proved}, or to go on, {GO_ON}"),
        },
        DesignError::OutOfTime => Failure::out_of_time("no code is proved yet"),
        _ => Failure::usage(error),
    }
}

/// The field as `--field` takes it.
fn flag_value(field: &Field) -> String {
    if field.degree() > 1 {
        format!("2^{}", field.degree())
    } else {
        field.order().to_string()
    }
}

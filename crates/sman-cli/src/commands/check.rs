//! `sman check`.
//!
//! `design`, `trim` and the others end with this same report when their network fails.

use sman_core::{Budget, best_plan, check, check_by_flows, check_demand};

use super::{
    advice::{self, ADVICE_TIME},
    load,
};
use crate::{
    failure::{Failure, Outcome},
    options::{
        global::Global,
        networks::{CheckArgs, Method},
        require::Aim,
    },
    reports::{
        check::{Asked, CheckReport},
        checked::{Checked, Stop},
        origin::Origin,
    },
};

pub fn run(args: &CheckArgs, global: &Global) -> Outcome<CheckReport> {
    let network = load::network(&args.network, &args.reading)?;
    let budget = global.budget();
    let asked = Asked {
        network: &network,
        origin: &Origin::new(&args.network, &args.reading),
        require: &args.require,
    };
    let report = match (args.require.aim(&network, &budget)?, args.method) {
        (aim, Method::Matchings) => decide(asked, &aim, &budget),
        (Aim::Paper(requirement), Method::Paper) => {
            CheckReport::on_paper(asked, &check_by_flows(&network, &requirement, &budget))
        }
        (Aim::Demand(_), Method::Paper) => {
            return Err(Failure::usage(
                "--method paper decides only MDS and weak security; leave it out to ask about \
                 losses and taps",
            ));
        }
    };
    Ok(with_advice(report, asked, &budget))
}

/// The verdicts alone, without advice.
pub fn decide(asked: Asked, aim: &Aim, budget: &Budget) -> CheckReport {
    let network = asked.network;
    match aim {
        Aim::Paper(requirement) => {
            CheckReport::on_paper(asked, &check(network, requirement, budget))
        }
        Aim::Demand(demand) => {
            CheckReport::on_demand(asked, &check_demand(network, demand, budget))
        }
    }
}

/// Ends another command with the check that its network did not pass.
pub fn stopped<R>(report: CheckReport, asked: Asked, budget: &Budget) -> Checked<R> {
    Checked::Stopped(Stop::Check(Box::new(with_advice(report, asked, budget))))
}

/// Adds what the network can do and how to repair it, if it fails what was asked.
fn with_advice(mut report: CheckReport, asked: Asked, budget: &Budget) -> CheckReport {
    if !report.fails() {
        return report;
    }
    if let Some(plan) = best_plan(asked.network, &budget.capped(ADVICE_TIME)) {
        report.offer(&plan);
    }
    // Where stripes mend it, no repair is suggested.
    if report.stripes_flags.is_none()
        && let Some(guarantee) = report.guarantee()
    {
        report.repair_flags = advice::repair_flags(asked, guarantee, budget);
    }
    report
}

//! `sman trim`, `sman repair` and `sman generate`.

use itertools::Itertools;
use sman_core::{ExportFormat, Network, ShapeError, Shaped, export};

use super::{check, load};
use crate::{
    failure::{Failure, GO_ON, Outcome, Status},
    io::output::{Output, stdout_has_data},
    options::{
        convert::format_of,
        global::Global,
        networks::{Common, GenerateArgs, ShapeArgs},
        require::Aim,
    },
    reports::{
        check::{Asked, Checked},
        keyed::{Report, rows},
        origin::Origin,
        verdicts,
    },
    terminal::text::{self, count, grouped, shown},
};

/// More lines of added links than this are left to the JSON.
const LISTED_SOURCES: usize = 40;

impl Common {
    fn open(&self, global: &Global) -> Outcome<Option<Output>> {
        Output::unless_in_json(self.output.as_deref(), global.rules())
    }

    fn deliver(&self, output: Option<Output>, shaped: &Shaped) -> Outcome<Report> {
        let (mut report, network) = (Report::default(), &shaped.network);
        if let Some(output) = output {
            let format = self
                .output
                .as_deref()
                .and_then(format_of)
                .unwrap_or(ExportFormat::Text);
            output.write(&export(&network.into(), format))?;
        }
        verdicts::add_size(&mut report, network);
        report.key("matrix", rows(&network.matrix()));
        report.key("sparsest", shaped.is_sparsest());
        report.key("minimal", shaped.minimal);
        Ok(report)
    }

    fn conclude(&self, mut report: Report, shaped: &Shaped) -> Report {
        if !shaped.minimal {
            report.line(format!(
                "Time ran out before every link was tested. To go on, {GO_ON}."
            ));
        }
        let loads =
            (0..shaped.network.relays()).map(|relay| shaped.network.sources_of(relay).len());
        match loads.minmax().into_option() {
            Some((least, most)) if least < most => {
                report.line(format!("Each relay hears {least} to {most} sources."))
            }
            loads => report.line(format!(
                "Each relay hears {}.",
                count(loads.map_or(0, |loads| loads.0), "source")
            )),
        }
        if let Some(path) = self.output.as_ref().filter(|_| !stdout_has_data()) {
            report.line(format!("Wrote {}.", shown(path)));
        }
        report
    }
}

pub fn trim(args: &ShapeArgs, global: &Global) -> Outcome<Checked<Report>> {
    let network = load::network(&args.network, &args.reading)?;
    let (output, budget) = (args.common.open(global)?, global.budget());
    let requirement = args.common.require.requirement(&network, &budget)?;
    let shaped = match sman_core::trim(&network, &requirement, &budget) {
        Err(ShapeError::Fails(_)) => {
            let asked = Asked {
                network: &network,
                origin: &Origin::new(&args.network, &args.reading),
                require: &args.common.require,
            };
            let report = check::decide(asked, &Aim::Paper(requirement), &global.budget());
            return Ok(super::design::stopped(report, asked, &budget));
        }
        shaped => shaped.map_err(failure)?,
    };
    let mut report = args.common.deliver(output, &shaped)?;
    let removed = network.links() - shaped.network.links();
    report.line(format!(
        "Removed {} of {}, leaving {}.",
        grouped(removed as u64),
        count(network.links(), "link"),
        grouped(shaped.network.links() as u64)
    ));
    add_sparseness(&mut report, &shaped);
    Ok(Checked::Passed(args.common.conclude(report, &shaped)))
}

pub fn repair(args: &ShapeArgs, global: &Global) -> Outcome<Report> {
    let network = load::network(&args.network, &args.reading)?;
    let (output, budget) = (args.common.open(global)?, global.budget());
    let shaped = sman_core::repair(
        &network,
        &args.common.require.requirement(&network, &budget)?,
        &budget,
    )
    .map_err(failure)?;
    let mut report = args.common.deliver(output, &shaped)?;
    let (added, lower_bound) = (
        shaped.network.links_not_in(&network),
        shaped.lower_bound - network.links(),
    );
    report.key(
        "added",
        added
            .iter()
            .map(|(source, relay)| [source + 1, relay + 1])
            .collect_vec(),
    );
    report.key("lower_bound", lower_bound);
    if added.is_empty() {
        report.line("The network meets the requirement as it is.");
        return Ok(args.common.conclude(report, &shaped));
    }
    report.line(format!("Add {}:", count(added.len(), "link")));
    let row = |links: &[(usize, usize)]| {
        let relays = links.iter().map(|link| link.1).collect_vec();
        vec![
            format!("  {}", text::sources(network.names(), &[links[0].0])),
            format!("to {}", text::relays(network.names(), &relays)),
        ]
    };
    let by_source = added.chunk_by(|a, b| a.0 == b.0);
    let more = by_source
        .clone()
        .nth(LISTED_SOURCES)
        .map(|_| vec!["  ... (--json lists all)".to_owned()]);
    report.table(by_source.take(LISTED_SOURCES).map(row).chain(more));
    report.line(match (shaped.is_sparsest(), shaped.minimal) {
        (true, _) => "No repair has fewer: that is proved.".to_owned(),
        (false, true) => {
            format!("None of them is needless. Any repair needs at least {lower_bound}.")
        }
        (false, false) => format!("Any repair needs at least {lower_bound}."),
    });
    Ok(args.common.conclude(report, &shaped))
}

pub fn generate(args: &GenerateArgs, global: &Global) -> Outcome<Report> {
    let complete =
        Network::from_fn(args.sources, args.relays, |_, _| true).map_err(Failure::usage)?;
    let (output, budget) = (args.common.open(global)?, global.budget());
    let shaped = sman_core::generate(
        args.sources,
        args.relays,
        &args.common.require.requirement(&complete, &budget)?,
        &budget,
    )
    .map_err(failure)?;
    let mut report = args.common.deliver(output, &shaped)?;
    report.line(format!("A network of {}.", verdicts::size(&shaped.network)));
    add_sparseness(&mut report, &shaped);
    Ok(args.common.conclude(report, &shaped))
}

fn add_sparseness(report: &mut Report, shaped: &Shaped) {
    report.key("lower_bound", shaped.lower_bound);
    let bound = grouped(shaped.lower_bound as u64);
    if shaped.is_sparsest() {
        report.line(format!(
            "That is the sparsest: it meets the proved lower bound of {bound}."
        ));
    } else if shaped.minimal {
        report.line(format!(
            "No single link can go, but the proved lower bound is {bound}, so another choice may have fewer."
        ));
        report.line(format!("To search for longer, {GO_ON}."));
    } else {
        report.line(format!("The proved lower bound is {bound}."));
    }
}

pub fn failure(error: ShapeError) -> Failure {
    match error {
        ShapeError::Undecided => {
            Failure::out_of_time("the network's block levels are not yet checked")
        }
        ShapeError::Fails(_) | ShapeError::Impossible { .. } => Failure {
            status: Status::Fails,
            message: error.to_string(),
        },
        error => Failure::usage(error),
    }
}

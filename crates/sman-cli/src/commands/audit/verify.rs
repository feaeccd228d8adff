//! `sman verify`.
//!
//! The flags become a [`Question`], and the library decides which verdicts answer it.

use std::time::Duration;

use sman_core::{
    Budget, Demand, Method, Names, Network, Question, Share, VerifyError, verify, verify_share,
};

use super::subject::Opened;
use crate::{
    commands::load,
    failure::{Failure, Outcome, Status},
    io::output::Output,
    options::{audits::VerifyArgs, global::Global},
    reports::{
        shares::ShareReport,
        verdict::code::CodeShape,
        verify::{AuditReport, BrokenCertificate, OnNetwork, VerifyReport},
    },
    terminal::text::shown,
};

/// A broken certificate settles the exit status, so its matrix gets no more time than this.
const BRIEF_AUDIT: Duration = Duration::from_secs(2);

pub fn run(args: &VerifyArgs, global: &Global) -> Outcome<VerifyReport> {
    let options = args.field.add_to(args.reading.options());
    let opened = match args.network {
        Some(_) => Opened::beside_network(&args.file, &options, args.systematic)?,
        None => Opened::new(&args.file, &options, args.systematic)?,
    };
    let network = match &args.network {
        Some(path) => Some(load::network_beside(
            path,
            &args.reading,
            opened.shape().relays,
        )?),
        None => opened.network().cloned(),
    };
    let budget = match opened.broken_certificate() {
        Some(_) => Budget::within(BRIEF_AUDIT),
        None => global.budget(),
    };
    let question = question(args, &opened, network, &budget)?;
    let report = match args.shard {
        Some(share) => {
            let output = Output::unless_in_json(args.output.as_deref(), global.rules())?;
            VerifyReport::Share(audit_share(share, &opened, &question, output, &budget)?)
        }
        None => VerifyReport::Whole(Box::new(audit_whole(args, &opened, &question, &budget)?)),
    };
    Ok(report)
}

fn question(
    args: &VerifyArgs,
    opened: &Opened,
    network: Option<Network>,
    budget: &Budget,
) -> Outcome<Question> {
    // The flags may name sources, or ask for the best levels, and both take a network.
    let links = match &network {
        Some(network) => network.clone(),
        None => {
            let support = opened.subject().support();
            support
                .with_names(opened.shape().names)
                .map_err(Failure::usage)?
        }
    };
    let mut question = Question::default();
    question.weak = args.require.weak();
    question.block = args.require.levels(&links, budget)?;
    question.demand = args.require.demand(Demand::default(), &links)?;
    question.network = network;
    question.distance = args.distance;
    question.ignore_symmetry = args.no_symmetry;
    if args.exhaustive {
        question.method = Method::Exhaustive;
    }
    Ok(question)
}

fn audit_whole(
    args: &VerifyArgs,
    opened: &Opened,
    question: &Question,
    budget: &Budget,
) -> Outcome<AuditReport> {
    let found = verify(opened.subject(), question, budget).map_err(failure)?;
    let shape = named_shape(opened, question, found.layout.stripes().len());
    let tells_network = args.network.is_some() || !found.strays.is_empty();
    let on_network = tells_network.then(|| OnNetwork::new(&found.strays));
    let mut report = AuditReport::new(shown(&args.file), opened.kind(), shape, found);
    report.network = on_network;
    let broken = opened.broken_certificate();
    report.certificate = broken.map(|error| BrokenCertificate::new(error.to_string()));
    Ok(report)
}

/// The shape as the report tells it: in `sources`, and with the network's names if it has no own.
fn named_shape(opened: &Opened, question: &Question, sources: usize) -> CodeShape {
    let mut shape = opened.shape();
    if shape.sources != sources {
        // The matrix's names are those of its rows, which are stripes.
        shape.sources = sources;
        shape.names.sources.clear();
    }
    if let Some(network) = &question.network
        && shape.names == Names::default()
    {
        shape.names = network.names().clone();
    }
    shape
}

fn audit_share(
    share: Share,
    opened: &Opened,
    question: &Question,
    output: Option<Output>,
    budget: &Budget,
) -> Outcome<ShareReport> {
    let result = verify_share(opened.subject(), question, share, budget).map_err(failure)?;
    if let Some(output) = output {
        output.write(&result.to_json())?;
    }
    Ok(ShareReport::new(&result))
}

fn failure(error: VerifyError) -> Failure {
    let remedy = match error {
        VerifyError::Stripes { .. } => "; give --stripes R, or --stripes SOURCE=R for each source",
        VerifyError::OtherStripes { .. } => "; leave out --stripes",
        VerifyError::Striped => "; ask with --survive and --taps, or with no flag",
        VerifyError::NoShares => "; leave out --shard to verify losses and taps",
        VerifyError::Strays | VerifyError::BrokenCertificate => return fails_unshared(&error),
        _ => "",
    };
    Failure::usage(format!("{error}{remedy}"))
}

/// A fault that shares cannot record, so that their merged verdict would hide it.
fn fails_unshared(fault: &VerifyError) -> Failure {
    Failure {
        status: Status::Fails,
        message: format!("{fault}; run `sman verify` without --shard to see how"),
    }
}

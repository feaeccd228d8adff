//! `sman design`.

use sman_core::{BufferCoder, DesignError, DesignOptions, MAX_INPUT_BYTES, Requirement, design};

use super::{load, shape::failed_check};
use crate::{
    failure::{Failure, Outcome, Status},
    io::output::{Access, Output, stdout_has_data},
    options::{field::FieldChoice, global::Global, networks::DesignArgs},
    reports::{keyed::Report, verdicts},
    terminal::text::{shown, tolerance},
};

pub fn run(args: &DesignArgs, global: &Global) -> Outcome<Report> {
    let network = load::network(&args.network, &args.reading)?;
    let (output, budget) = (
        Output::create(&args.output, Access::Public, global.rules())?,
        global.budget(),
    );
    let options = options(args.require.on(&network, &budget)?, &args.field, global)?;
    let mut report = Report::default();
    let (scheme, audited) = match design(&network, &options, &budget) {
        Err(DesignError::Network(_)) => {
            report = failed_check(
                &args.network,
                &network,
                &options.requirement,
                &args.require,
                global,
            );
            return Ok(report);
        }
        designed => designed.map_err(failure)?,
    };
    let text = scheme.to_json();
    if text.len() > MAX_INPUT_BYTES {
        let limit = MAX_INPUT_BYTES >> 20;
        return Err(Failure::usage(format!(
            "the scheme would be past the limit of {limit} MiB; trim or split the network"
        )));
    }
    output.write(&text)?;
    let (field, k, n) = (scheme.code().field(), network.sources(), network.relays());
    report.line(format!(
        "A code for {}, over {field}\n",
        verdicts::size(&network)
    ));
    verdicts::add_code_report(&mut report, field, (k, n), network.names(), &audited);
    report.line(format!("\nIt survives {}.", tolerance(n - k)));
    if BufferCoder::new(&scheme).is_err() {
        report.line(
            "This field does not pack into bytes, so the scheme codes symbols through the library, and no files.",
        );
    }
    if !stdout_has_data() {
        report.line(format!(
            "Wrote {}. It is public: give it to every relay and to the sink.",
            shown(&args.output)
        ));
    }
    Ok(report)
}

pub fn options(
    requirement: Requirement,
    field: &FieldChoice,
    global: &Global,
) -> Outcome<DesignOptions> {
    let mut options = DesignOptions::new(requirement).with_seed(global.seed);
    options.field = field.field()?;
    Ok(options)
}

pub fn failure(error: DesignError) -> Failure {
    match error {
        DesignError::Field { ref enough, .. } | DesignError::Unprovable { ref enough, .. } => {
            let name = if enough.degree() > 1 {
                format!("2^{}", enough.degree())
            } else {
                enough.order().to_string()
            };
            Failure::usage(format!("{error}: pass --field {name}"))
        }
        DesignError::OutOfTime => Failure::out_of_time("no code is proved yet"),
        DesignError::Network(_) => Failure {
            status: Status::Fails,
            message: error.to_string(),
        },
        error => Failure::usage(error),
    }
}

//! `sman verify`.

use std::{path::Path, time::Duration};

use serde_json::json;
use sman_core::{
    Budget, Code, CodeError, FormatError, LabelledMatrix, Method, Names, NetworkError, ReadOptions,
    Scheme, SchemeError, ShareResult, audit, audit_share, read_network,
};

use crate::commands::load;
use crate::{
    failure::{Failure, GO_ON, Outcome, Status},
    io::{input, output::Output},
    options::{audits::VerifyArgs, global::Global},
    reports::{keyed::Report, verdicts},
    terminal::{
        colour::answer,
        text::{self, count, shown},
    },
};

/// A broken certificate settles the exit status, so the matrix gets only a glance.
const GLANCE: Duration = Duration::from_secs(2);

pub fn run(args: &VerifyArgs, global: &Global) -> Outcome<Report> {
    let (bytes, options) = (
        input::bytes(&args.file)?,
        args.field.add_to(args.reading.options()),
    );
    let as_written = !args.systematic && options.transpose != Some(true);
    let scheme = match as_written.then(|| Scheme::from_json(&bytes)) {
        None | Some(Err(SchemeError::Format(FormatError::OtherFormat(_)))) => None,
        Some(Err(SchemeError::Format(error))) => return Err(Failure::in_file(&args.file, error)),
        scheme => scheme,
    };
    let (code, mut names) = match &scheme {
        Some(Ok(scheme)) if options.order.or(options.modulus).is_none() => {
            (scheme.code().clone(), scheme.network().names().clone())
        }
        _ => code(
            &args.file,
            load::matrix(&args.file, &bytes, &options)?,
            args.systematic,
        )?,
    };
    let own_network = || match &scheme {
        Some(Ok(scheme)) => Some(scheme.network().clone()),
        Some(Err(_)) => read_network(&bytes, &ReadOptions::default())
            .ok()
            .map(|reading| reading.value),
        None => None,
    };
    let given_network = args
        .network
        .as_ref()
        .map(|path| load::network_with(path, &ReadOptions::default()));
    let network = given_network.transpose()?.or_else(own_network);
    let strays = network
        .as_ref()
        .map(|network| code.links_outside(network))
        .transpose()
        .map_err(Failure::usage)?;
    if let Some(network) = network.as_ref().filter(|_| names == Names::default()) {
        names = network.names().clone();
    }
    let broken = scheme
        .as_ref()
        .and_then(|scheme| scheme.as_ref().err())
        .filter(|error| **error != SchemeError::NoCertificate);
    let budget = if broken.is_some() {
        Budget::within(GLANCE)
    } else {
        global.budget()
    };
    let mut requirement = args
        .require
        .on(&network.unwrap_or_else(|| code.support()), &budget)?;
    requirement.weak &= !args.systematic || args.require.is_explicit();
    if let (Some(Ok(scheme)), true) = (&scheme, requirement.block.is_empty()) {
        requirement.block.clone_from(&scheme.requirement().block);
    }
    let method = if args.exhaustive {
        Method::Exhaustive
    } else {
        Method::Shortest
    };

    if let Some(share) = args.shard {
        if broken.is_some() || strays.is_some_and(|strays| !strays.is_empty()) {
            let message = "the matrix does not match its certificate or its network; run `sman verify` without --shard to see how".to_owned();
            return Err(Failure {
                status: Status::Fails,
                message,
            });
        }
        return run_share(args, global, || {
            audit_share(&code, &requirement, method, share, &budget)
        });
    }
    let audited = match &scheme {
        Some(Ok(scheme)) => scheme.audit(&requirement, method, &budget),
        _ => audit(&code, &requirement, method, &budget),
    };
    let (mut report, shape) = (Report::default(), (code.sources(), code.relays()));
    let subject = if args.systematic {
        "[I | matrix]"
    } else {
        "matrix"
    };
    report.line(format!(
        "{}: {} x {} {subject} over {}\n",
        shown(&args.file),
        shape.0,
        shape.1,
        code.field()
    ));
    verdicts::add_code_report(&mut report, code.field(), shape, &names, &audited);
    if audited.holds().is_none() {
        report.line(format!("\nTo go on, {GO_ON}. --shard I/N splits the work."));
    }
    if matches!(scheme, Some(Err(SchemeError::NoCertificate))) {
        report.line("\nThe scheme has no certificate, so it was audited as a plain matrix, and cannot carry files.");
    }
    if args.systematic {
        add_singular_submatrix(
            &mut report,
            shape.0,
            audited.mds.witness().map(|flaw| &flaw.relays[..]),
        );
    } else if shape.0 == shape.1 && scheme.is_none() {
        report
            .line("\nAs a code, a square matrix is MDS if it is invertible. For a cipher's matrix, pass --systematic.");
    }
    if let Some(strays) = strays.filter(|strays| args.network.is_some() || !strays.is_empty()) {
        add_strays(&mut report, &names, &strays);
    }
    if let Some(error) = broken {
        report.key(
            "certificate",
            json!({"holds": false, "reason": error.to_string()}),
        );
        report = report.fail(Failure {
            status: Status::Fails,
            ..Failure::in_file(&args.file, error)
        });
    }
    Ok(report)
}

/// The code that a file holds, and the names of its sources and relays.
pub fn code(path: &Path, matrix: LabelledMatrix, systematic: bool) -> Outcome<(Code, Names)> {
    let field = matrix.field.ok_or_else(|| {
        Failure::in_file(
            path,
            "the file names no field; pass one, such as --field 2^8 or --field 65537",
        )
    })?;
    let code = if systematic {
        Code::systematic(field, matrix.entries.view())
    } else {
        Code::new(field, matrix.entries)
    };
    let code = code.map_err(|error| match error {
        CodeError::Shape(NetworkError::FewerRelays { .. }) => Failure::in_file(
            path,
            format!("{error}, or if the rows are relays, pass --transpose"),
        ),
        error => Failure::in_file(path, error),
    })?;
    Ok((
        code,
        if systematic {
            Names::default()
        } else {
            matrix.names
        },
    ))
}

fn run_share(
    args: &VerifyArgs,
    global: &Global,
    audit: impl FnOnce() -> ShareResult,
) -> Outcome<Report> {
    let output = Output::unless_in_json(args.output.as_deref(), global.rules())?;
    let (result, mut report) = (audit(), Report::default());
    let text = result.to_json();
    if let Some(output) = output {
        output.write(&text)?;
    }
    report.adopt(&text);
    report.line(match result.is_clean() {
        Some(true) => {
            format!(
                "Share {} has no flaw. `sman merge` gives the verdict once all shares are done.",
                result.share()
            )
        }
        Some(false) => {
            format!(
                "Share {} has a flaw, which `sman merge` will show.",
                result.share()
            )
        }
        None => format!(
            "Share {} is unfinished. Run it again with --force, and {GO_ON}.",
            result.share()
        ),
    });
    report.status = result.is_clean().into();
    Ok(report)
}

/// Dependent columns of `[I | A]` are a singular submatrix of A: the rows whose unit columns they lack.
fn add_singular_submatrix(report: &mut Report, k: usize, dependent: Option<&[usize]>) {
    let Some(dependent) = dependent else { return };
    let rows: Vec<usize> = (1..=k)
        .filter(|row| !dependent.contains(&(row - 1)))
        .collect();
    let columns: Vec<usize> = dependent
        .iter()
        .filter_map(|column| Some(column.checked_sub(k)? + 1))
        .collect();
    let listed = |numbers: &[usize]| text::list(numbers.iter().map(usize::to_string));
    report.line(format!(
        "\nIn the matrix as given, rows {} and columns {} form a singular submatrix.",
        listed(&rows),
        listed(&columns)
    ));
    report.key("submatrix", json!({"rows": rows, "columns": columns}));
}

fn add_strays(report: &mut Report, names: &Names, strays: &[(usize, usize)]) {
    let Some(&(source, relay)) = strays.first() else {
        report.key("network", json!({"holds": true}));
        return report.line(format!(
            "\nOn the network: {}, each nonzero entry is on a link.",
            answer(Some(true))
        ));
    };
    let links: Vec<[usize; 2]> = strays
        .iter()
        .map(|(source, relay)| [source + 1, relay + 1])
        .collect();
    report.key(
        "network",
        json!({"holds": false, "witness": {"relays": [relay + 1], "sources": [source + 1]}, "links": links}),
    );
    let (source, relay) = (
        text::sources(names, &[source]),
        text::relays(names, &[relay]),
    );
    report.line(format!(
        "\nOn the network: {}, it lacks {} that the matrix uses, such as {source} to {relay}.",
        answer(Some(false)),
        count(strays.len(), "link")
    ));
    report.status = Status::Fails;
}

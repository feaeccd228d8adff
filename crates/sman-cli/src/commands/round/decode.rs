//! `sman decode`.

use std::path::{Path, PathBuf};

use itertools::Itertools;
use serde_json::json;
use sman_core::{
    Names,
    files::{self, Cause, DecodeError, Delivered, Findings, Mode, PacketFinding, Policy},
};

use crate::{
    failure::{Failure, Outcome, Status},
    io::{
        input,
        output::{Folder, safe_names},
    },
    options::{global::Global, rounds::DecodeArgs},
    reports::keyed::{Report, from_one},
    terminal::{
        colour::caution,
        text::{self, capital, count, shown},
    },
};

pub fn run(args: &DecodeArgs, global: &Global) -> Outcome<Report> {
    input::allow_many_files();
    let scheme = input::scheme(&args.scheme)?;
    let (k, names) = (scheme.code().sources(), scheme.network().names());
    let paths: Vec<PathBuf> = args
        .packets
        .iter()
        .map(|path| files_in(path))
        .flatten_ok()
        .try_collect()?;
    let mut packets: Vec<_> = paths
        .iter()
        .map(|path| input::open_seekable(path))
        .try_collect()?;
    let folder = Folder::create(&args.output, k, global.rules())?;
    let policy = if args.detect_only {
        Policy::Detect
    } else {
        Policy::Correct
    };
    let mut report = Report::default();
    let delivery = match files::decode(&scheme, &mut packets, &mut folder.files(), policy) {
        Ok(delivery) => delivery,
        Err(DecodeError::Refused { cause, findings }) => {
            report.key("files", json!([]));
            report.key("needed", cause.more_needed());
            add_findings(&mut report, names, &paths, &findings);
            let status = if matches!(cause, Cause::Newer { .. }) {
                Status::Usage
            } else {
                Status::Fails
            };
            return Ok(report.fail(Failure {
                status,
                message: format!("cannot recover the data: {cause}. Nothing was written"),
            }));
        }
        Err(DecodeError::Write { error, .. }) => {
            return Err(Failure::io("write", &args.output, &error));
        }
        Err(error) => return Err(Failure::in_file(&args.scheme, error)),
    };
    let wanted =
        delivery
            .files
            .iter()
            .enumerate()
            .map(|(source, file)| match names.sources.get(source) {
                Some(name) if file.name.is_empty() => name.as_bytes(),
                _ => &file.name,
            });
    let written = folder.finish(&safe_names(wanted))?;

    let each = || written.iter().zip(&delivery.files).enumerate();
    let entry = |(source, (path, file)): (usize, (&PathBuf, &Delivered))| json!({"source": source + 1, "path": path.to_string_lossy(), "bytes": file.len});
    report.key("files", each().map(entry).collect_vec());
    report.key(
        "mode",
        if delivery.mode == Mode::Raw {
            "raw"
        } else {
            "sealed"
        },
    );
    report.key("checked", delivery.checked);
    report.line(format!("Recovered {}:", count(k, "file")));
    report.table(each().map(|(source, (path, file))| {
        vec![
            format!("  {}", text::sources(names, &[source])),
            shown(path),
            count(file.len, "byte"),
        ]
    }));
    add_findings(&mut report, names, &paths, &delivery.findings);
    report.line(match (delivery.mode, delivery.checked) {
        (Mode::Raw, true) => "The data is consistent with the spare packets.".to_owned(),
        (Mode::Raw, false) => format!(
            "{}: raw data from exactly {} cannot be checked, so a lying relay would go unseen.",
            caution("Unchecked"),
            count(k, "packet")
        ),
        _ => "Every file passed its authentication tags.".to_owned(),
    });
    Ok(report)
}

/// The files in a folder, by name, or else the path itself.
fn files_in(path: &Path) -> Outcome<Vec<PathBuf>> {
    if !path.is_dir() {
        return Ok(vec![path.to_owned()]);
    }
    let entries = path.read_dir().and_then(|entries| {
        entries
            .map_ok(|entry| entry.path())
            .collect::<Result<Vec<_>, _>>()
    });
    Ok(entries
        .map_err(|error| Failure::io("read", path, &error))?
        .into_iter()
        .filter(|path| path.is_file())
        .sorted()
        .collect())
}

fn add_findings(report: &mut Report, names: &Names, paths: &[PathBuf], findings: &Findings) {
    report.key("missing", from_one(&findings.missing));
    report.key("corrupted", from_one(&findings.corrupted));
    report.key("two_faced", from_one(&findings.two_faced));
    let entry = |(path, packet): (&PathBuf, &PacketFinding)| json!({"path": path.to_string_lossy(), "relay": packet.relay.map(|relay| relay + 1), "fault": packet.fault.map(|fault| fault.to_string())});
    report.key(
        "packets",
        paths.iter().zip(&findings.packets).map(entry).collect_vec(),
    );
    if !findings.missing.is_empty() {
        report.line(format!(
            "Missing: {}.",
            text::relays(names, &findings.missing)
        ));
    }
    for (path, packet) in paths.iter().zip(&findings.packets) {
        match (packet.fault, packet.relay) {
            (Some(fault), Some(relay)) => report.line(format!(
                "{}: {} {fault}.",
                capital(&text::relays(names, &[relay])),
                shown(path)
            )),
            (Some(fault), None) => report.line(format!("Ignored: {} {fault}.", shown(path))),
            (None, _) => {}
        }
    }
    let repeated = findings
        .packets
        .iter()
        .filter(|packet| packet.fault.is_none())
        .filter_map(|packet| packet.relay)
        .duplicates()
        .sorted()
        .collect_vec();
    if !repeated.is_empty() {
        report.line(format!(
            "Given more than once, and counted once: {}.",
            text::relays(names, &repeated)
        ));
    }
    if !findings.two_faced.is_empty() {
        let who = text::sources(names, &findings.two_faced);
        let who = if findings.two_faced.len() > 1 {
            format!("one or more of {who}")
        } else {
            who
        };
        report.line(format!("It seems that {who} gave different packets to different relays, unless a relay lies about that. A source must give all its relays the same bytes."));
    }
}

pub fn rebuild(_: &crate::options::rounds::RebuildArgs, _: &Global) -> Outcome<Report> {
    Err(Failure::usage("`sman rebuild` is not built yet"))
}

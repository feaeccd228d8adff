//! `sman seal`, `sman relay` and `sman encode`.

use std::{
    fs::File,
    path::{Path, PathBuf},
};

use itertools::Itertools;
use serde_json::json;
use sman_core::{
    Scheme,
    files::{self, Mode, SendError, SourceFault},
};

use super::randomness::Watched;
use crate::{
    failure::{Failure, Outcome},
    io::{
        input,
        output::{Access, Folder, Output},
    },
    options::{
        global::Global,
        members::member,
        rounds::{EncodeArgs, RelayArgs, SealArgs},
    },
    reports::keyed::Report,
    terminal::{
        messages::warn,
        text::{self, count, shown, tolerance},
    },
};

pub fn seal(args: &SealArgs, global: &Global) -> Outcome<Report> {
    let file = input::open(&args.file)?;
    let output = Output::create(&args.output, Access::Owner, global.rules())?;
    let name = args
        .name
        .as_ref()
        .map_or(name_of(&args.file), |name| name.as_encoded_bytes());
    files::seal(name, file, output.file())
        .map_err(|error| failure(error, &[(0, &args.file)], &args.output))?;
    let advice = "It is as secret as the file: send it only to this source's relays.";
    finish(
        output,
        &args.output,
        &format!(
            "Sealed {} into {}. {advice}",
            shown(&args.file),
            shown(&args.output)
        ),
    )
}

pub fn relay(args: &RelayArgs, global: &Global) -> Outcome<Report> {
    input::allow_many_files();
    let scheme = input::scheme(&args.scheme)?;
    let (network, names) = (scheme.network(), scheme.network().names());
    let relay = member("relay", &args.relay, &names.relays, network.relays())?;
    let parse = |text: &'_ str| -> Outcome<(usize, PathBuf)> {
        let (source, path) = text.split_once('=').ok_or_else(|| {
            Failure::usage(format!(
                "-i {text:?} names no source; write -i SOURCE=PACKET, such as -i 1=a.packet"
            ))
        })?;
        Ok((
            member("source", source, &names.sources, network.sources())?,
            path.into(),
        ))
    };
    let given: Vec<(usize, PathBuf)> = args.inputs.iter().map(|text| parse(text)).try_collect()?;
    let paths = given
        .iter()
        .map(|(source, path)| (*source, path.as_path()))
        .collect_vec();
    let (heard, sources) = (
        network.sources_of(relay),
        paths.iter().map(|input| input.0).sorted().collect_vec(),
    );
    let (relay_words, heard_words) = (text::relays(names, &[relay]), text::sources(names, &heard));
    if heard != sources {
        let given = text::sources(names, &sources);
        return Err(Failure::usage(format!(
            "{relay_words} hears {heard_words}, and was given {given}; pass -i SOURCE=PACKET once for each source that it hears"
        )));
    }
    let mut inputs = open_all(&paths)?;
    let output = Output::create(&args.output, Access::Owner, global.rules())?;
    let numbered = paths.iter().map(|input| input.0).zip(&mut inputs).collect();
    files::relay(&scheme, relay, mode(args.raw), numbered, output.file())
        .map_err(|error| failure(error, &paths, &args.output))?;
    warnings(&scheme, args.raw, &paths, &inputs);
    let mut report = finish(
        output,
        &args.output,
        &format!(
            "Wrote {}, the packet of {relay_words}, from {heard_words}.",
            shown(&args.output)
        ),
    )?;
    report.key("relay", relay + 1);
    Ok(report)
}

pub fn encode(args: &EncodeArgs, global: &Global) -> Outcome<Report> {
    input::allow_many_files();
    let scheme = input::scheme(&args.scheme)?;
    let (k, n) = (scheme.code().sources(), scheme.code().relays());
    if args.files.len() != k {
        let (sources, files) = (count(k, "source"), count(args.files.len(), "file"));
        return Err(Failure::usage(format!(
            "the scheme has {sources}, and got {files}; give one file for each source, in order"
        )));
    }
    let paths = args
        .files
        .iter()
        .map(PathBuf::as_path)
        .enumerate()
        .collect_vec();
    let mut inputs = open_all(&paths)?;
    let folder = Folder::create(&args.output, n, global.rules())?;
    let names = (1..=n)
        .map(|relay| {
            PathBuf::from(format!(
                "relay-{relay:0digits$}.packet",
                digits = n.to_string().len()
            ))
        })
        .collect_vec();
    folder.check_free(&names)?;
    let named = args
        .files
        .iter()
        .map(|path| name_of(path))
        .zip(&mut inputs)
        .collect();
    files::encode(&scheme, mode(args.raw), named, &mut folder.files())
        .map_err(|error| failure(error, &paths, &args.output))?;
    let packets = folder.finish(&names)?;

    let mut report = Report::default();
    report.key("mode", if args.raw { "raw" } else { "sealed" });
    report.key(
        "packets",
        packets
            .iter()
            .zip(1..)
            .map(|(path, relay)| json!({"relay": relay, "path": path.to_string_lossy()}))
            .collect_vec(),
    );
    warnings(&scheme, args.raw, &paths, &inputs);
    let (inputs, packets) = (
        count(k, if args.raw { "raw input" } else { "sealed file" }),
        count(n, "packet"),
    );
    report.line(format!(
        "Coded {inputs} into {packets} in {}, one for each relay.",
        shown(&args.output)
    ));
    report.line(format!("The sink survives {}.", tolerance(n - k)));
    Ok(report)
}

fn mode(raw: bool) -> Mode {
    if raw { Mode::Raw } else { Mode::Sealed }
}

/// Standard input has no name, and the sink then makes one.
pub fn name_of(path: &Path) -> &[u8] {
    path.file_name()
        .filter(|_| !input::is_dash(path))
        .map_or(b"", |name| name.as_encoded_bytes())
}

fn open_all(paths: &[(usize, &Path)]) -> Outcome<Vec<Watched<File>>> {
    paths
        .iter()
        .map(|(_, path)| input::open(path).map(Watched::new))
        .collect()
}

fn finish(output: Output, path: &Path, words: &str) -> Outcome<Report> {
    let mut report = Report::default();
    report.key("path", path.to_string_lossy());
    if !output.is_stdout() {
        report.line(words);
    }
    output.finish().map(|()| report)
}

/// Prints and returns the reasons why the packets hide less than the user may think.
fn warnings(scheme: &Scheme, raw: bool, paths: &[(usize, &Path)], inputs: &[Watched<File>]) {
    let reason = |(place, input): (usize, &Watched<File>)| {
        let twin = || {
            inputs[..place]
                .iter()
                .any(|other| other.resembles(input))
                .then_some("it repeats another input")
        };
        let reason = input.suspicion().or_else(twin)?;
        Some(format!(
            "{} is not random: {reason}. With --raw, such input can give itself and the other sources away; drop --raw to seal it",
            shown(paths[place].1)
        ))
    };
    let mut warnings = inputs
        .iter()
        .enumerate()
        .filter(|_| raw)
        .filter_map(reason)
        .take(8)
        .collect_vec();
    if !scheme.requirement().weak && scheme.requirement().block.is_empty() {
        warnings.push(
            "the scheme was designed with --require mds, so fewer than k links may give a source away".to_owned(),
        );
    }
    warnings.iter().for_each(|warning| warn(warning));
}

/// Says it with the paths of the sources.
pub fn failure(error: SendError, paths: &[(usize, &Path)], output: &Path) -> Failure {
    let path = |source: usize| {
        paths
            .iter()
            .find(|input| input.0 == source)
            .map_or(Path::new("-"), |input| input.1)
    };
    match error {
        SendError::Source {
            index,
            fault: SourceFault::Read(error),
        } => Failure::io("read", path(index), &error),
        SendError::Source {
            index,
            fault: SourceFault::NotSealed,
        } => Failure::in_file(
            path(index),
            "this is not a source's sealed packet; run `sman seal` on it first, or pass --raw for keys",
        ),
        SendError::Source { index, fault } => Failure::in_file(path(index), fault),
        SendError::Unequal { shorter, longer } => Failure::usage(format!(
            "{} is shorter than {}, and padding would give raw inputs away; use equal lengths, or drop --raw",
            shown(path(shorter)),
            shown(path(longer))
        )),
        SendError::Write { error, .. } => Failure::io("write", output, &error),
        error => Failure::usage(error),
    }
}

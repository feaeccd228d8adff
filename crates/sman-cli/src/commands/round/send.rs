//! `sman seal`, `sman relay` and `sman encode`.

use std::{
    fs::File,
    path::{Path, PathBuf},
};

use itertools::Itertools;
use sman_core::{
    Network, Scheme,
    files::{self, Mode, Round, Watched},
};

use super::{
    failures::send_failure,
    packet_output::{self, PacketWriter},
    secrecy,
};
use crate::{
    failure::{Failure, Outcome},
    io::{input, output::Folder},
    options::{
        global::Global,
        members::member,
        rounds::{EncodeArgs, RelayArgs, SealArgs},
    },
    reports::{
        numbers::Position,
        round::sent::{Encoded, PacketEntry, Relayed, RoundEntry, Sealed},
    },
    terminal::{
        messages::warn,
        text::{self, count, shown},
    },
};

/// Sources, and the path given for each.
type Paths<'a> = Vec<(usize, &'a Path)>;

pub fn seal(args: &SealArgs, global: &Global) -> Outcome<Sealed> {
    let stripes = match args.scheme.as_ref().zip(args.source.as_ref()) {
        Some((scheme, source)) => {
            let scheme = input::scheme(scheme)?;
            scheme.layout().stripes()[source_named(scheme.network(), source)?]
        }
        None => args.stripes.unwrap_or(1),
    };
    let file = input::open(&args.file)?;
    let output = packet_output::create(&args.output, args.armor, global)?;
    let name = match &args.name {
        Some(name) => name.as_encoded_bytes(),
        None => name_of(&args.file),
    };
    packet_output::write(&output, args.armor, |packet| {
        files::seal_striped(stripes, name, file, packet).map_err(|error| {
            send_failure(error, &Default::default(), &[(0, &args.file)], &args.output)
        })
    })?;
    output.finish()?;
    Ok(Sealed {
        file: args.file.clone(),
        path: args.output.clone(),
        stripes,
    })
}

pub fn relay(args: &RelayArgs, global: &Global) -> Outcome<Relayed> {
    input::allow_many_files();
    let scheme = input::scheme(&args.scheme)?;
    let (network, names) = (scheme.network(), scheme.network().names());
    let relay = used_relay(&scheme, &args.relay)?;
    let (round, mode) = (args.sending.round(network)?, args.sending.mode());
    let paths = relay_inputs(network, relay, &round, &args.inputs)?;
    let resisted = secrecy::check(&scheme, &args.scheme, &round, args.sending.taps, global)?;

    let mut inputs = open_all(&paths, mode)?;
    let output = packet_output::create(&args.output, args.sending.armor, global)?;
    let sources = paths.iter().map(|&(source, _)| source).collect_vec();
    let numbered = sources.iter().copied().zip(&mut inputs).collect();
    packet_output::write(&output, args.sending.armor, |packet| {
        round
            .relay(&scheme, relay, mode, numbered, packet)
            .map_err(|error| send_failure(error, names, &paths, &args.output))
    })?;
    output.finish()?;

    secrecy::warn_of_inputs(&paths, &inputs);
    secrecy::warn_of_limits(&scheme, &args.scheme, &round, &resisted);
    Ok(Relayed {
        names: names.clone(),
        sources: sources.into_iter().sorted().collect(),
        path: args.output.clone(),
        relay: Position(relay),
        round: RoundEntry::new(mode, &round, &resisted),
    })
}

pub fn encode(args: &EncodeArgs, global: &Global) -> Outcome<Encoded> {
    input::allow_many_files();
    let scheme = input::scheme(&args.scheme)?;
    let (network, used) = (scheme.network(), scheme.layout().used());
    let (round, mode) = (args.sending.round(network)?, args.sending.mode());
    let paths = encode_inputs(network, &round, &args.files)?;
    let resisted = secrecy::check(&scheme, &args.scheme, &round, args.sending.taps, global)?;

    let mut inputs = open_all(&paths, mode)?;
    let folder = Folder::create(&args.output, used.len(), global.rules())?;
    let packet_names = packet_names(&used, network.relays());
    folder.check_free(&packet_names)?;
    let mut packets = (0..network.relays())
        .map(|_| PacketWriter::Nowhere)
        .collect_vec();
    for (&relay, file) in used.iter().zip(folder.files()) {
        packets[relay] = PacketWriter::new(file, args.sending.armor);
    }
    let file_names = paths.iter().map(|(_, path)| name_of(path));
    let named = file_names.zip(&mut inputs).collect();
    round
        .encode(&scheme, mode, named, &mut packets)
        .map_err(|error| send_failure(error, network.names(), &paths, &args.output))?;
    let finished = packets.into_iter().try_for_each(PacketWriter::finish);
    finished.map_err(|error| Failure::io("write", &args.output, &error))?;
    let written = folder.finish(&packet_names)?;

    secrecy::warn_of_inputs(&paths, &inputs);
    secrecy::warn_of_limits(&scheme, &args.scheme, &round, &resisted);
    let entry = |(relay, path)| PacketEntry {
        relay: Position(relay),
        path,
    };
    Ok(Encoded {
        folder: args.output.clone(),
        round: RoundEntry::new(mode, &round, &resisted),
        packets: used.into_iter().zip(written).map(entry).collect(),
        scheme,
    })
}

fn source_named(network: &Network, text: &str) -> Outcome<usize> {
    member("source", text, &network.names().sources, network.sources())
}

/// The relay that `--relay` names.
pub(super) fn used_relay(scheme: &Scheme, text: &str) -> Outcome<usize> {
    let (network, names) = (scheme.network(), scheme.network().names());
    let relay = member("relay", text, &names.relays, network.relays())?;
    if scheme.layout().is_used(relay) {
        return Ok(relay);
    }
    Err(Failure::usage(format!(
        "{} is unused in this scheme, so it has no packet; only {} send one",
        text::relays(names, &[relay]),
        text::relays(names, &scheme.layout().used())
    )))
}

/// Reads each `-i`. They must be just the relay's sources that are not absent.
fn relay_inputs<'a>(
    network: &Network,
    relay: usize,
    round: &Round,
    texts: &'a [String],
) -> Outcome<Paths<'a>> {
    let names = network.names();
    let mut paths = Paths::new();
    for text in texts {
        let Some((source, path)) = text.split_once('=') else {
            return Err(Failure::usage(format!(
                "-i {text:?} names no source; write -i SOURCE=PACKET, such as -i 1=a.packet"
            )));
        };
        let source = source_named(network, source)?;
        if round.absent.contains(&source) {
            return Err(Failure::usage(format!(
                "{} is given both with -i and with --absent; drop one of them",
                text::sources(names, &[source])
            )));
        }
        paths.push((source, Path::new(path)));
    }
    let heard = network.sources_of(relay);
    let due = heard.iter().filter(|source| !round.absent.contains(source));
    let given = paths
        .iter()
        .map(|&(source, _)| source)
        .sorted()
        .collect_vec();
    if due.eq(&given) {
        return Ok(paths);
    }
    Err(Failure::usage(format!(
        "{} hears {}, and was given {}; pass -i SOURCE=PACKET once for each source that it hears, \
         or --absent SOURCE for one that sent nothing",
        text::relays(names, &[relay]),
        text::sources(names, &heard),
        text::sources(names, &given)
    )))
}

/// The files are those of the sources that are not absent, or else of all.
fn encode_inputs<'a>(network: &Network, round: &Round, files: &'a [PathBuf]) -> Outcome<Paths<'a>> {
    let is_present = |source: &usize| !round.absent.contains(source);
    let present = (0..network.sources()).filter(is_present).collect_vec();
    let files = files.iter().map(PathBuf::as_path);
    if files.len() == present.len() {
        return Ok(present.into_iter().zip(files).collect());
    }
    if files.len() == network.sources() {
        let (paths, unread): (Paths, Paths) = files
            .enumerate()
            .partition(|(source, _)| is_present(source));
        for (source, path) in unread {
            let source = text::sources(network.names(), &[source]);
            warn(&format!(
                "{} is not read, as {source} is absent",
                shown(path)
            ));
        }
        return Ok(paths);
    }
    let but_absent = match round.absent.len() {
        0 => "",
        _ => " that is not absent",
    };
    Err(Failure::usage(format!(
        "the scheme has {}, and got {}; give one file for each source{but_absent}, in order",
        count(network.sources(), "source"),
        count(files.len(), "file")
    )))
}

fn open_all(paths: &Paths, mode: Mode) -> Outcome<Vec<Watched<File>>> {
    let open = |&(_, path): &(usize, &Path)| Ok(Watched::new(input::open(path)?, mode));
    paths.iter().map(open).collect()
}

/// Their numbers have one width, so that they sort.
fn packet_names(used: &[usize], relays: usize) -> Vec<PathBuf> {
    let digits = relays.to_string().len();
    let name = |relay: &usize| format!("relay-{:0digits$}.packet", relay + 1).into();
    used.iter().map(name).collect()
}

/// Standard input has no name, and the sink then makes one.
pub fn name_of(path: &Path) -> &[u8] {
    match path.file_name() {
        Some(name) if !input::is_dash(path) => name.as_encoded_bytes(),
        _ => b"",
    }
}

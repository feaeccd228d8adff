//! `sman seal`, `sman relay` and `sman encode`.
//!
//! `encode` does on one machine what `seal` and `relay` do on many. Both that and `relay` check the
//! round's secrecy first, and warn last, when the inputs have been read.

use std::path::PathBuf;

use itertools::Itertools;
use sman_core::{Names, files};

use super::{
    failures::send_failure,
    given::{self, Given, name_of},
    packet_output::{self, PacketWriter},
    secrecy,
};
use crate::{
    failure::{Failure, Outcome},
    io::{input, output::Folder},
    options::{
        global::Global,
        members::{source_named, used_relay},
        rounds::{EncodeArgs, RelayArgs, SealArgs},
    },
    reports::{
        numbers::Position,
        round::sent::{Encoded, PacketEntry, Relayed, RoundEntry, Sealed},
    },
};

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
    let given = [Given {
        source: 0,
        path: &args.file,
    }];
    packet_output::write(&output, args.armor, |packet| {
        files::seal_striped(stripes, name, file, packet)
            .map_err(|error| send_failure(error, &Names::default(), &given, &args.output))
    })?;
    output.finish()?;
    Ok(Sealed {
        file: args.file.clone(),
        path: args.output.clone(),
        stripes,
    })
}

pub fn relay(args: &RelayArgs, global: &Global) -> Outcome<Relayed> {
    let scheme = input::scheme(&args.scheme)?;
    let (network, names) = (scheme.network(), scheme.network().names());
    let relay = used_relay(&scheme, &args.relay)?;
    let (round, mode) = (args.sending.round(network)?, args.sending.mode());
    let given = given::for_relay(network, relay, &round, &args.inputs)?;
    let resisted = secrecy::check(&scheme, &args.scheme, &round, args.sending.taps, global)?;

    let mut inputs = given::open_all(&given, mode)?;
    let output = packet_output::create(&args.output, args.sending.armor, global)?;
    let sources = given.iter().map(|input| input.source);
    let numbered = sources.zip(&mut inputs).collect();
    packet_output::write(&output, args.sending.armor, |packet| {
        round
            .relay(&scheme, relay, mode, numbered, packet)
            .map_err(|error| send_failure(error, names, &given, &args.output))
    })?;
    output.finish()?;

    secrecy::warn_of_inputs(&given, &inputs);
    secrecy::warn_of_limits(&scheme, &args.scheme, &round, &resisted);
    Ok(Relayed {
        names: names.clone(),
        sources: given::sorted_sources(&given),
        path: args.output.clone(),
        relay: Position(relay),
        round: RoundEntry::new(mode, &round, &resisted),
    })
}

pub fn encode(args: &EncodeArgs, global: &Global) -> Outcome<Encoded> {
    let scheme = input::scheme(&args.scheme)?;
    let (network, used) = (scheme.network(), scheme.layout().used());
    let (round, mode) = (args.sending.round(network)?, args.sending.mode());
    let given = given::for_encode(network, &round, &args.files)?;
    let resisted = secrecy::check(&scheme, &args.scheme, &round, args.sending.taps, global)?;

    let mut inputs = given::open_all(&given, mode)?;
    let folder = Folder::create(&args.output, used.len(), global.rules())?;
    let packet_names = packet_names(&used, network.relays());
    folder.check_free(&packet_names)?;
    let mut packets = (0..network.relays())
        .map(|_| PacketWriter::Nowhere)
        .collect_vec();
    for (&relay, file) in used.iter().zip(folder.files()) {
        packets[relay] = PacketWriter::new(file, args.sending.armor);
    }
    let file_names = given.iter().map(|input| name_of(input.path));
    let named = file_names.zip(&mut inputs).collect();
    round
        .encode(&scheme, mode, named, &mut packets)
        .map_err(|error| send_failure(error, network.names(), &given, &args.output))?;
    for packet in packets {
        let finished = packet.finish();
        finished.map_err(|error| Failure::io("write", &args.output, &error))?;
    }
    let written = folder.finish(&packet_names)?;

    secrecy::warn_of_inputs(&given, &inputs);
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

/// Their numbers have one width, so that they sort.
fn packet_names(used: &[usize], relays: usize) -> Vec<PathBuf> {
    let digits = relays.to_string().len();
    let name = |relay: &usize| format!("relay-{:0digits$}.packet", relay + 1).into();
    used.iter().map(name).collect()
}

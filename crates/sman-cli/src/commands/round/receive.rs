//! `sman decode` and `sman rebuild`.
//!
//! Both run the library's sink on the same arrivals, and differ only in what it writes. So a
//! rebuilt packet has passed every check that recovered files have.

use std::{
    io,
    path::{Path, PathBuf},
};

use itertools::Itertools;
use sman_core::{
    Names, ResistedTaps, Scheme,
    files::{self, Cause, DecodeError, Delivery, Fault, Findings},
};

use super::{
    arrivals::Arrivals,
    packet_output::{self, PacketWriter},
};
use crate::{
    failure::{Failure, Outcome},
    io::{input, output::Folder},
    options::{
        global::Global,
        members::used_relay,
        rounds::{DecodeArgs, RebuildArgs, Receiving},
    },
    reports::{
        numbers::{Position, positions},
        round::{
            FindingsEntry,
            received::{Assurance, Decoded, FileEntry, Rebuilt, Received, Refusal},
            secrecy::resists,
        },
    },
    terminal::{messages::warn, text},
};

pub fn decode(args: &DecodeArgs, global: &Global) -> Outcome<Received<Decoded>> {
    let scheme = input::scheme(&args.receiving.scheme)?;
    let mut sink = Sink::open(&scheme, &args.receiving)?;
    let mut options = args.receiving.options();
    options.partial = args.partial;
    let sources = scheme.network().sources();
    let place = args.output.as_deref().unwrap_or(Path::new(""));
    // A dry run makes no file, but meets the same refusals of its folder as a real one.
    let drafts = if args.dry_run { 0 } else { sources };
    let open = |path| Folder::create(path, drafts, global.rules());
    let folder = args.output.as_deref().map(open).transpose()?;

    let packets = &mut sink.arrivals.files;
    let outcome = match &folder {
        Some(folder) if !args.dry_run => {
            files::decode_with(&scheme, packets, &mut folder.files(), &options)
        }
        _ => files::decode_with(&scheme, packets, &mut vec![io::sink(); sources], &options),
    };
    let delivery = match outcome {
        Ok(delivery) => delivery,
        Err(error) => {
            // An MDS code determines all its sources or none.
            if !args.partial && !scheme.is_mds() && sources > 1 && lacks_some_packets(&error) {
                warn("these packets may still determine some sources; --partial writes those");
            }
            return sink.refusal(error, place);
        }
    };
    let names = delivery.file_names(&scheme);
    let paths = match folder {
        Some(folder) if args.dry_run => folder.free_paths(&names)?,
        Some(folder) => folder.finish_some(&names)?,
        None => names,
    };
    Ok(Received::Done(Decoded {
        files: file_entries(paths, &delivery),
        lost: positions(&delivery.lost),
        dry_run: args.dry_run,
        assurance: sink.assurance(&delivery, global),
    }))
}

/// An entry for each source that has a path.
fn file_entries(paths: Vec<Option<PathBuf>>, delivery: &Delivery) -> Vec<FileEntry> {
    let mut entries = Vec::new();
    for (source, path) in paths.into_iter().enumerate() {
        if let Some(path) = path {
            entries.push(FileEntry {
                source: Position(source),
                path,
                bytes: delivery.files[source].len,
            });
        }
    }
    entries
}

/// Whether there were good packets, only too few.
fn lacks_some_packets(error: &DecodeError) -> bool {
    matches!(
        error,
        DecodeError::Refused {
            cause: Cause::TooFew { good: 1.., .. },
            ..
        }
    )
}

pub fn rebuild(args: &RebuildArgs, global: &Global) -> Outcome<Received<Rebuilt>> {
    let scheme = input::scheme(&args.receiving.scheme)?;
    let relay = used_relay(&scheme, &args.relay)?;
    let mut sink = Sink::open(&scheme, &args.receiving)?;
    let output = packet_output::create(&args.output, args.armor, global)?;

    let mut packet = PacketWriter::new(output.file(), args.armor);
    let (packets, options) = (&mut sink.arrivals.files, args.receiving.options());
    let delivery = match files::rebuild(&scheme, packets, relay, &mut packet, &options) {
        Ok(delivery) => delivery,
        Err(error) => return sink.refusal(error, &args.output),
    };
    packet.finish().map_err(|error| output.failure(&error))?;
    output.finish()?;
    warn_against_sending(&scheme, &delivery, relay);
    Ok(Received::Done(Rebuilt {
        path: args.output.clone(),
        relay: Position(relay),
        assurance: sink.assurance(&delivery, global),
    }))
}

/// A rebuilt packet is right for the sink, but may give a source away on a link.
fn warn_against_sending(scheme: &Scheme, delivery: &Delivery, relay: usize) {
    if let Some(source) = delivery.source_in_clear(scheme, relay) {
        warn(&format!(
            "without the absent sources this packet carries {} in the clear, so do not send it \
             over a link",
            text::sources(scheme.network().names(), &[source])
        ));
    }
    if !delivery.exposed_by_rebuilding(relay).is_empty() {
        warn(
            "the relay's own packet went without a source, and this one does not; the two \
             together give that source's share away, so do not send it over a link",
        );
    }
}

/// What both commands start from.
struct Sink<'a> {
    scheme: &'a Scheme,
    scheme_path: &'a Path,
    arrivals: Arrivals,
}

impl<'a> Sink<'a> {
    fn open(scheme: &'a Scheme, args: &'a Receiving) -> Outcome<Self> {
        Ok(Self {
            scheme,
            scheme_path: &args.scheme,
            arrivals: Arrivals::gather(&args.packets, args.wait)?,
        })
    }

    /// Packets that will not do get a report. Any other error is a failure.
    fn refusal<R>(&self, error: DecodeError, output: &Path) -> Outcome<Received<R>> {
        let network = self.scheme.network();
        match error {
            DecodeError::Refused { cause, findings } => {
                let all = 0..network.sources();
                let lost = all.filter(|source| !findings.absent.contains(source));
                let entry = FindingsEntry::new(network.names(), &self.arrivals.origins, &findings);
                let refusal = Refusal::new(cause, &lost.collect_vec(), entry);
                Ok(Received::Refused(Box::new(refusal)))
            }
            DecodeError::Write { error, .. } | DecodeError::WritePacket(error) => {
                Err(Failure::io("write", output, &error))
            }
            error => Err(Failure::in_file(self.scheme_path, error)),
        }
    }

    /// Also warns of what absences have cost.
    fn assurance(&self, delivery: &Delivery, global: &Global) -> Assurance {
        let (names, findings) = (self.scheme.network().names(), &delivery.findings);
        let is_whole = findings.absent.is_empty() && findings.missed.is_empty();
        let is_empty = findings.absent.len() == self.scheme.network().sources();
        let mut resisted = None;
        if is_empty {
            warn("every source is absent, so there is no file");
        } else if !is_whole {
            let taps = delivery.resisted_taps(self.scheme, &global.budget());
            warn_of_absences(names, findings, &taps);
            resisted = Some(taps);
        }
        if !findings.resent.is_empty() {
            warn(&format!(
                "{} sent this round twice, with a source and without, and the difference gives \
                 that source's part away. Before a retry, every source must seal its file anew",
                text::relays(names, &findings.resent)
            ));
        }
        if !findings.doubtful.is_empty() {
            warn(&format!(
                "most relays went without {}, so that data rests on the word of the others",
                text::sources(names, &findings.doubtful)
            ));
        }
        let entry = FindingsEntry::new(names, &self.arrivals.origins, findings);
        Assurance::new(delivery, resisted.as_ref(), entry)
    }
}

fn warn_of_absences(names: &Names, findings: &Findings, resisted: &ResistedTaps) {
    let absent = text::sources(names, &findings.absent);
    let is_disputed = findings
        .packets
        .iter()
        .any(|packet| packet.fault == Some(Fault::Unconfirmed));
    let cause = if findings.absent.is_empty() {
        "some relays went without a source".to_owned()
    } else if is_disputed {
        format!("most relays say that nothing came from {absent}, so there is no file for that")
    } else {
        format!("nothing came from {absent}, so there is no file for that")
    };
    let premise = if findings.missing.is_empty() {
        "As it was sent"
    } else {
        "If the missing relays sent their packets too"
    };
    warn(&format!(
        "{cause}. {premise}, the round {}",
        resists(names, resisted)
    ));
}

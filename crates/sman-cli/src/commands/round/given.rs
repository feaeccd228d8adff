//! Which file is whose, for a sender.
//!
//! A file that is taken for another source's would be coded without any error, and come out wrong
//! at the sink. So the files must match the sources exactly, and a missing one is never guessed to
//! be absent.

use std::{
    fs::File,
    path::{Path, PathBuf},
};

use itertools::Itertools;
use sman_core::{
    Network,
    files::{Mode, Round, Watched},
};

use crate::{
    failure::{Failure, Outcome},
    io::input,
    options::members::source_named,
    terminal::{
        messages::warn,
        text::{self, count, shown},
    },
};

/// A source, and the path that was given for it.
pub struct Given<'a> {
    pub source: usize,
    pub path: &'a Path,
}

/// The first path for the first source, and so on.
pub fn in_order(paths: &[PathBuf]) -> Vec<Given<'_>> {
    let numbered = paths.iter().enumerate();
    numbered
        .map(|(source, path)| Given { source, path })
        .collect()
}

/// Reads each `-i`. They must be just the relay's sources that are not absent.
pub fn for_relay<'a>(
    network: &Network,
    relay: usize,
    round: &Round,
    texts: &'a [String],
) -> Outcome<Vec<Given<'a>>> {
    let names = network.names();
    let mut given = Vec::new();
    for text in texts {
        let Some((source, path)) = text.split_once('=') else {
            return Err(Failure::usage(format!(
                "-i {text:?} names no source; write -i SOURCE=PACKET, such as -i 1=a.packet"
            )));
        };
        let (source, path) = (source_named(network, source)?, Path::new(path));
        if round.absent.contains(&source) {
            return Err(Failure::usage(format!(
                "{} is given both with -i and with --absent; drop one of them",
                text::sources(names, &[source])
            )));
        }
        given.push(Given { source, path });
    }
    let heard = network.sources_of(relay);
    let due = heard.iter().filter(|source| !round.absent.contains(source));
    let sources = sorted_sources(&given);
    if due.eq(&sources) {
        return Ok(given);
    }
    Err(Failure::usage(format!(
        "{} hears {}, and was given {}; pass -i SOURCE=PACKET once for each source that it hears, \
         or --absent SOURCE for one that sent nothing",
        text::relays(names, &[relay]),
        text::sources(names, &heard),
        text::sources(names, &sources)
    )))
}

/// The files are those of the sources that are not absent, or else of all.
pub fn for_encode<'a>(
    network: &Network,
    round: &Round,
    files: &'a [PathBuf],
) -> Outcome<Vec<Given<'a>>> {
    let is_present = |source: &usize| !round.absent.contains(source);
    let present = (0..network.sources()).filter(is_present).collect_vec();
    if files.len() == present.len() {
        let pairs = present.into_iter().zip(files);
        return Ok(pairs.map(|(source, path)| Given { source, path }).collect());
    }
    if files.len() == network.sources() {
        for &source in &round.absent {
            let name = text::sources(network.names(), &[source]);
            let path = shown(&files[source]);
            warn(&format!("{path} is not read, as {name} is absent"));
        }
        let mut given = in_order(files);
        given.retain(|input| is_present(&input.source));
        return Ok(given);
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

pub fn sorted_sources(given: &[Given]) -> Vec<usize> {
    given.iter().map(|input| input.source).sorted().collect()
}

/// Each file is watched as it is read, for raw data that is not random.
pub fn open_all(given: &[Given], mode: Mode) -> Outcome<Vec<Watched<File>>> {
    let mut files = Vec::new();
    for Given { path, .. } in given {
        files.push(Watched::new(input::open(path)?, mode));
    }
    Ok(files)
}

/// The name under which a file travels. Standard input has none, and the sink then makes one.
pub fn name_of(path: &Path) -> &[u8] {
    match path.file_name() {
        Some(name) if !input::is_dash(path) => name.as_encoded_bytes(),
        _ => b"",
    }
}

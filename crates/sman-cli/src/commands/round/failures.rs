//! The library's refusals to send, in the words of the command line.
//!
//! The library knows a source by its number. The user knows it by its name and its path.

use std::path::Path;

use sman_core::{
    Names,
    files::{SendError, SourceFault},
};

use super::given::Given;
use crate::{
    failure::{Failure, Status},
    terminal::text::{self, count, shown},
};

/// Says it with the paths of the sources, and the flag that mends it.
pub fn send_failure(error: SendError, names: &Names, given: &[Given], output: &Path) -> Failure {
    let path_of = |source: usize| {
        let own = given.iter().find(|input| input.source == source);
        own.map_or(Path::new("-"), |input| input.path)
    };
    let source = |index: usize| text::sources(names, &[index]);
    match error {
        SendError::Source { index, fault } => source_failure(fault, &source(index), path_of(index)),
        SendError::Unequal { shorter, longer } => Failure::usage(format!(
            "{} is shorter than {}, and padding would give raw inputs away; use equal lengths, or \
             drop --raw",
            shown(path_of(shorter)),
            shown(path_of(longer))
        )),
        SendError::RawStripes { index, stripes, .. } => Failure::usage(format!(
            "{} has {stripes} stripes, and tapped links give parts of a striped source \
             away, which only sealing makes harmless; drop --raw, or design with --stripes 1",
            source(index)
        )),
        SendError::SamePacket { first, second } => Failure::usage(format!(
            "{} were given the same packet; give each its own",
            text::sources(names, &[first, second])
        )),
        SendError::InTheClear { relay, index, .. } => Failure {
            status: Status::Fails,
            message: format!(
                "without the absent sources, {} would send {} in the clear; run `sman relay` for \
                 the other relays only, since the sink takes silence for a loss, or pass --taps 0 \
                 to send it anyway",
                text::relays(names, &[relay]),
                source(index)
            ),
        },
        SendError::Write { error, .. } => Failure::io("write", output, &error),
        error => Failure::usage(error),
    }
}

fn source_failure(fault: SourceFault, source: &str, path: &Path) -> Failure {
    let message = match fault {
        SourceFault::Read(error) => return Failure::io("read", path, &error),
        SourceFault::NotSealed => "this is not a source's sealed packet; run `sman seal` on it \
                                   first, or pass --raw for keys"
            .to_owned(),
        SourceFault::Stripes { sealed, due, .. } => format!(
            "it was sealed in {}, and the scheme gives {source} {}; seal the file again with \
             --stripes {due}",
            count(sealed, "stripe"),
            count(due, "stripe")
        ),
        fault => fault.to_string(),
    };
    Failure::in_file(path, message)
}

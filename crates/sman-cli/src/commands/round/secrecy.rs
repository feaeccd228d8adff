//! Telling a sender what its round hides, and refusing one that hides less than it should.
//!
//! A scheme file may come from anyone, and an absent source can undo what it claims. So the round
//! is checked before any packet is written.

use std::{fs::File, path::Path};

use sman_core::{
    FalseClaim, ResistedTaps, Scheme,
    files::{Round, SecrecyError, Watched},
};

use super::given::Given;
use crate::{
    failure::{Failure, Outcome, Status},
    options::global::Global,
    reports::{
        round::secrecy::{gives_away, resists},
        verdict::network::bottleneck_words,
    },
    terminal::{
        messages::warn,
        text::{self, count, shown, typed},
    },
};

/// The most inputs that are named as not random.
const MOST_SUSPICIONS: usize = 8;

/// The taps that the round is proved to resist. `path` is the scheme's.
pub fn check(
    scheme: &Scheme,
    path: &Path,
    round: &Round,
    demanded: Option<usize>,
    global: &Global,
) -> Outcome<ResistedTaps> {
    let names = scheme.network().names();
    let checked = round.check_secrecy(scheme, demanded, &global.budget());
    checked.map_err(|error| match error {
        SecrecyError::FalseClaim(FalseClaim::Secrecy(bottleneck)) => Failure::in_file(
            path,
            format!(
                "the scheme claims secrecy that its network rules out, since {}; design the \
                 scheme again",
                bottleneck_words(names, &bottleneck)
            ),
        ),
        SecrecyError::Refuted(leak) => Failure::in_file(
            path,
            format!(
                "the scheme claims to resist {}, but {}; design the scheme again",
                count(scheme.claimed_taps(), "tap"),
                gives_away(names, &leak)
            ),
        ),
        SecrecyError::Exposed(leak) => Failure {
            status: Status::Fails,
            message: format!(
                "in this round {}; pass --taps {} to send it anyway",
                gives_away(names, &leak),
                leak.relays.len() - 1
            ),
        },
        SecrecyError::Undecided { proved, .. } => Failure::out_of_time(&format!(
            "the round is proved to resist only {}",
            count(proved, "tap")
        )),
        error => Failure::in_file(path, error),
    })
}

/// Warns wherever the round hides less than the user may think.
pub fn warn_of_limits(scheme: &Scheme, path: &Path, round: &Round, resisted: &ResistedTaps) {
    let (names, claimed) = (scheme.network().names(), scheme.claimed_taps());
    if !round.absent.is_empty() {
        warn(&format!(
            "without {} the round {}, if no other source is absent. To send the round again once \
             a source is back, every source must seal its file anew or draw a new key",
            text::sources(names, &round.absent),
            resists(names, resisted)
        ));
    } else if resisted.taps < claimed {
        warn(&format!(
            "the scheme claims to resist {}, and only {} could be proved here; `sman verify {}` \
             checks the rest",
            count(claimed, "tap"),
            resisted.taps,
            typed(path)
        ));
    }
    if claimed == 0 && resisted.taps == 0 {
        warn(
            "the scheme promises no secrecy, as with --require mds or --taps 0, so a single link \
             may give a source away",
        );
    }
}

/// Warns of raw inputs that did not look random as they were read.
pub fn warn_of_inputs(given: &[Given], inputs: &[Watched<File>]) {
    let mut warned = 0;
    for (place, input) in inputs.iter().enumerate() {
        let Some(suspicion) = input.suspicion(&inputs[..place]) else {
            continue;
        };
        warn(&format!(
            "{} is not random: {suspicion}. With --raw, such input can give itself and the other \
             sources away; drop --raw to seal it",
            shown(given[place].path)
        ));
        warned += 1;
        if warned == MOST_SUSPICIONS {
            return;
        }
    }
}

//! Telling a sender what its round hides, and refusing one that hides less than it should.

use std::{fs::File, path::Path};

use sman_core::{
    FalseClaim, ResistedTaps, Scheme,
    files::{Round, SecrecyError, Watched},
};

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

pub fn warn_of_inputs(paths: &[(usize, &Path)], inputs: &[Watched<File>]) {
    let suspected = |(place, input): (usize, &Watched<File>)| {
        let (_, path) = paths[place];
        Some((path, input.suspicion(&inputs[..place])?))
    };
    let suspects = inputs.iter().enumerate().filter_map(suspected);
    for (path, suspicion) in suspects.take(MOST_SUSPICIONS) {
        warn(&format!(
            "{} is not random: {suspicion}. With --raw, such input can give itself and the other \
             sources away; drop --raw to seal it",
            shown(path)
        ));
    }
}

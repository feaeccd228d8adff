//! Why the sink gave no data.
//!
//! A refusal is an answer about the packets, and says how many more would help. Every other error
//! is about the call or its outputs, and more packets would not.

use std::io;

use gf::FieldError;

use super::report::Findings;
use crate::files::frame::{CHUNK, VERSION};

/// Why the sink gave no data. Whatever it has written must be discarded.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum DecodeError {
    /// The packets do not determine the data.
    #[error("{cause}")]
    Refused {
        /// Why not.
        cause: Cause,
        /// What was learnt until then.
        findings: Findings,
    },
    /// The scheme's field has no layout in bytes.
    #[error("this scheme cannot carry bytes: {0}")]
    Field(#[from] FieldError),
    /// There is not an output for each source.
    #[error("the scheme has {sources} sources, and {outputs} outputs were given")]
    Count {
        /// The outputs given.
        outputs: usize,
        /// The sources.
        sources: usize,
    },
    /// A source's output failed.
    #[error("cannot write the data of source {}: {error}", index + 1)]
    Write {
        /// The source.
        index: usize,
        /// How it failed.
        error: io::Error,
    },
    /// The relay to rebuild does not exist, or is left out.
    #[error("the scheme does not use a relay {}, so there is no such packet", relay + 1)]
    #[non_exhaustive]
    Unused {
        /// The relay named.
        relay: usize,
    },
    /// The output of a rebuilt packet failed.
    #[error("cannot write the packet: {0}")]
    WritePacket(io::Error),
}

/// Why the packets do not determine the data. Chunks count from 0.
///
/// ```
/// # use std::io::Cursor;
/// # use sman_core::{Budget, DesignOptions, design};
/// use sman_core::files::{self, Cause, DecodeError, Mode, Policy};
///
/// let network = "111 / 111".parse()?;
/// let (scheme, _) = design(&network, &DesignOptions::default(), &Budget::unlimited())?;
/// let mut packets = vec![Vec::new(); 3];
/// files::encode(&scheme, Mode::Sealed, vec![("a", &b"x"[..]), ("b", b"y")], &mut packets)?;
///
/// let (mut only_one, mut outputs) = ([Cursor::new(&packets[0])], vec![Vec::new(); 2]);
/// let refusal = files::decode(&scheme, &mut only_one, &mut outputs, Policy::Correct);
/// let Err(DecodeError::Refused { cause, findings }) = refusal else { panic!() };
/// assert_eq!(cause, Cause::TooFew { chunk: 0, good: 1, needed: 2 });
/// assert_eq!((cause.more_needed(), findings.missing), (Some(1), vec![1, 2]));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Cause {
    /// Too few packets are sound.
    #[error("{}{}: it takes {needed}, and the sink has {good}", place(*chunk), more(needed - good))]
    TooFew {
        /// The first chunk that lacks them.
        chunk: u32,
        /// The sound packets, not counting those that follow from the others.
        good: usize,
        /// The stripes of all the sources that are not absent.
        needed: usize,
    },
    /// Too many packets are wrong.
    #[error(
        "{}the packets disagree, and more are wrong than {usable} packets can correct; at least {}",
        place(*chunk), more(*needed)
    )]
    Inconsistent {
        /// The first chunk in which they are.
        chunk: u32,
        /// The sound packets, right or wrong.
        usable: usize,
        /// The fewest further packets that might help.
        needed: usize,
    },
    /// The packets agree on data that its source did not seal.
    #[error(
        "{}the decoded data fails its tags, so some packet is wrong; at least {}",
        place(*chunk), more(*needed)
    )]
    Forged {
        /// The first such chunk.
        chunk: u32,
        /// The fewest further packets that might help.
        needed: usize,
    },
    /// The packets disagree, under [`Policy::Detect`](crate::files::Policy::Detect).
    #[error("{}the packets disagree, and correcting them was not allowed", place(*chunk))]
    Detected {
        /// The first chunk in which they do.
        chunk: u32,
    },
    /// A vote among the packets is tied.
    #[error(
        "the packets split evenly between rounds, modes or lengths; give only those of one round"
    )]
    Split,
    /// No packet is of this scheme, and some are of another.
    #[error("the packets were made with another scheme; give its file, or else {}", more(*needed))]
    OtherScheme {
        /// The packets that it takes.
        needed: usize,
    },
    /// No packet has the label asked for, and some have another or none.
    #[error("the packets are of another round; ask for that one, or else {}", more(*needed))]
    #[non_exhaustive]
    OtherRound {
        /// The packets that it takes.
        needed: usize,
    },
    /// No packet is usable, and a later release wrote some.
    #[error(
        "the packets have format version {version}, and this release reads up to version \
         {VERSION}; install a newer sman"
    )]
    Newer {
        /// Their version.
        version: u8,
    },
    /// A rebuilt packet must name each source's sealing, and for one source no packet does.
    #[error("every manifest that names source {} is damaged; {}", index + 1, more(1))]
    #[non_exhaustive]
    NoSealing {
        /// The source.
        index: usize,
    },
}

impl Cause {
    /// A lower bound on how many more good packets recovery takes, where more would help.
    pub fn more_needed(self) -> Option<usize> {
        match self {
            Self::TooFew { good, needed, .. } => Some(needed - good),
            Self::Inconsistent { needed, .. }
            | Self::Forged { needed, .. }
            | Self::OtherScheme { needed }
            | Self::OtherRound { needed } => Some(needed),
            Self::Split | Self::NoSealing { .. } => Some(1),
            Self::Detected { .. } | Self::Newer { .. } => None,
        }
    }
}

/// The words that open a message about this chunk. The first needs none.
fn place(chunk: u32) -> String {
    match u64::from(chunk) * (CHUNK as u64 >> 10) {
        0 => String::new(),
        kibibytes => format!("after {kibibytes} KiB of data, "),
    }
}

fn more(count: usize) -> String {
    match count {
        1 => "1 more good packet is needed".to_owned(),
        _ => format!("{count} more good packets are needed"),
    }
}

/// Why the sink stopped, short of the findings that a refusal comes with.
pub(super) enum Stop {
    Refuse(Cause),
    Fail(DecodeError),
}

impl From<Cause> for Stop {
    fn from(cause: Cause) -> Self {
        Self::Refuse(cause)
    }
}

impl From<DecodeError> for Stop {
    fn from(error: DecodeError) -> Self {
        Self::Fail(error)
    }
}

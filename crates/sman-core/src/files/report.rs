//! What the sink says, whether or not it recovers the data.

use std::{fmt, io};

use gf::FieldError;

use super::{
    Mode,
    frame::{CHUNK, VERSION},
};

/// The sources' data came through.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Delivery {
    /// The mode of the packets.
    pub mode: Mode,
    /// One for each source.
    pub files: Vec<Delivered>,
    /// False if some raw data came from exactly k packets, so that a lie would have gone unseen.
    pub checked: bool,
    /// What went wrong on the way.
    pub findings: Findings,
}

/// One source's data.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Delivered {
    /// The name that it was sealed with, and empty in raw mode. The source chose it: it may be any
    /// bytes, and is not safe to use as a path.
    pub name: Vec<u8>,
    /// The bytes written.
    pub len: u64,
}

/// What the sink learnt about the relays. After a refusal it covers only the chunks examined.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Findings {
    /// One for each packet, in the order given.
    pub packets: Vec<PacketFinding>,
    /// The relays that no packet claims to be from.
    pub missing: Vec<usize>,
    /// The relays that a faulty packet claims to be from.
    pub corrupted: Vec<usize>,
    /// The sources that seem to have given different packets to different relays. A lying relay can
    /// make it seem so.
    pub two_faced: Vec<usize>,
}

/// What one packet turned out to be.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct PacketFinding {
    /// The relay that it claims to be from. Nothing authenticates that claim.
    pub relay: Option<usize>,
    /// What is wrong with it.
    pub fault: Option<Fault>,
}

/// What is wrong with a packet.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Fault {
    /// It has no bytes.
    Empty,
    /// It is some other kind of file.
    Foreign,
    /// It is a source's packet, not a relay's.
    FromSource,
    /// It has this newer format version.
    Newer(u8),
    /// It was made for another scheme.
    OtherScheme,
    /// It is sealed where most are raw, or the other way round.
    OtherMode,
    /// It combines other sealings of the sources than most packets do.
    OtherRound,
    /// A checksum fails, or it is cut short or has bytes to spare.
    Damaged,
    /// It is well formed, and its data or length is wrong.
    Wrong,
}

impl fmt::Display for Fault {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Empty => "is empty",
            Self::Foreign => "is not a packet",
            Self::FromSource => "is a source's packet, not a relay's",
            Self::Newer(version) => {
                return write!(f, "has the newer format version {version}, or is damaged");
            }
            Self::OtherScheme => "is from another scheme",
            Self::OtherMode => "claims another mode than the other packets",
            Self::OtherRound => "is from another round, or was given other packets by its sources",
            Self::Damaged => "is damaged or cut short",
            Self::Wrong => "has good checksums and wrong data",
        })
    }
}

/// Why the sink gave no data. Whatever it has written must be discarded.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
#[allow(missing_docs, reason = "each message documents its fields")]
pub enum DecodeError {
    #[error("{cause}")]
    Refused { cause: Cause, findings: Findings },
    #[error("this scheme cannot carry bytes: {0}")]
    Field(#[from] FieldError),
    #[error("the scheme has {sources} sources, and {outputs} outputs were given")]
    Count { outputs: usize, sources: usize },
    #[error("cannot write the data of source {}: {error}", index + 1)]
    Write { index: usize, error: io::Error },
}

/// Why the packets do not determine the data. Chunks count from 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
#[allow(missing_docs, reason = "each message documents its fields")]
pub enum Cause {
    #[error("{}{}: it takes {needed}, and the sink has {good}", place(*chunk), more(needed - good))]
    TooFew {
        chunk: u32,
        good: usize,
        needed: usize,
    },
    #[error(
        "{}the packets disagree, and more are wrong than {usable} packets can correct; at least {}",
        place(*chunk), more(*needed)
    )]
    Inconsistent {
        chunk: u32,
        usable: usize,
        needed: usize,
    },
    #[error("{}the decoded data fails its tags, so some packet is wrong; at least {}", place(*chunk), more(*needed))]
    Forged { chunk: u32, needed: usize },
    #[error("{}the packets disagree, and correcting them was not allowed", place(*chunk))]
    Detected { chunk: u32 },
    #[error(
        "the packets split evenly between rounds, modes or lengths; give only those of one round"
    )]
    Split,
    #[error("the packets were made with another scheme; give its file, or else {}", more(*needed))]
    OtherScheme { needed: usize },
    #[error(
        "the packets have format version {version}, and this release reads up to version {VERSION}; install a newer sman"
    )]
    Newer { version: u8 },
}

impl Cause {
    /// A lower bound on how many more good packets recovery takes, where more would help.
    pub fn more_needed(self) -> Option<usize> {
        match self {
            Self::TooFew { good, needed, .. } => Some(needed - good),
            Self::Inconsistent { needed, .. }
            | Self::Forged { needed, .. }
            | Self::OtherScheme { needed } => Some(needed),
            Self::Split => Some(1),
            Self::Detected { .. } | Self::Newer { .. } => None,
        }
    }
}

fn place(chunk: u32) -> String {
    if chunk == 0 {
        String::new()
    } else {
        format!(
            "after {} KiB of data, ",
            u64::from(chunk) * (CHUNK as u64 >> 10)
        )
    }
}

fn more(count: usize) -> String {
    format!(
        "{count} more good {} needed",
        if count == 1 {
            "packet is"
        } else {
            "packets are"
        }
    )
}

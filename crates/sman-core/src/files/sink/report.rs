//! What the sink says of the data and of the packets.
//!
//! The findings are apart from the delivery because a refusal has them too.

use std::fmt;

use crate::{
    coding::buffers::columns::Missed,
    files::options::{Mode, RoundLabel},
};

/// The sources' data came through.
///
/// Raw data has no tags, so from exactly k packets it is delivered unchecked:
///
/// ```
/// # use std::io::Cursor;
/// # use sman_core::{Budget, DesignOptions, design};
/// use sman_core::files::{self, Mode, Policy};
///
/// let network = "111 / 111".parse()?;
/// let (scheme, _) = design(&network, &DesignOptions::default(), &Budget::unlimited())?;
/// // Real keys must be uniformly random.
/// let keys = vec![("", &[7; 32][..]), ("", &[9; 32])];
/// let mut packets = vec![Vec::new(); 3];
/// files::encode(&scheme, Mode::Raw, keys, &mut packets)?;
///
/// let decode = |packets: &[Vec<u8>]| {
///     let mut arrived: Vec<_> = packets.iter().map(Cursor::new).collect();
///     files::decode(&scheme, &mut arrived, &mut [Vec::new(), Vec::new()], Policy::Correct)
/// };
/// assert_eq!(decode(&packets[..2])?.unchecked, [0, 1]);
/// assert!(decode(&packets)?.checked);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Delivery {
    /// The mode of the packets.
    pub mode: Mode,
    /// One for each source. Whatever was written for one that is [absent](Findings::absent) or
    /// [lost](Self::lost) must be discarded, and its entry here is empty.
    pub files: Vec<Delivered>,
    /// Whether no source is [`unchecked`](Self::unchecked).
    pub checked: bool,
    /// The raw sources that one more wrong packet could have changed unseen. Sealed data has tags.
    pub unchecked: Vec<usize>,
    /// Whether some are unchecked because correcting wrong packets used up the spare ones.
    pub has_spent_redundancy: bool,
    /// The sources that could not be recovered, in a
    /// [partial](crate::files::DecodeOptions::partial) decode.
    pub lost: Vec<usize>,
    /// What went wrong on the way.
    pub findings: Findings,
}

impl Delivery {
    /// Whether the output of this source holds its data.
    pub fn has(&self, source: usize) -> bool {
        !self.lost.contains(&source) && !self.findings.absent.contains(&source)
    }
}

/// One source's data.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Delivered {
    /// The name that it was sealed with, and empty in raw mode. The source chose it: it may be any
    /// bytes, and is not safe to use as a path. [`Delivery::file_names`] are.
    pub name: Vec<u8>,
    /// The bytes written.
    pub len: u64,
}

/// What the sink learnt about the round. After a refusal it covers only the chunks examined.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Findings {
    /// One for each packet, in the order given.
    pub packets: Vec<PacketFinding>,
    /// The used relays that no packet claims to be from.
    pub missing: Vec<usize>,
    /// The relays that a faulty packet claims to be from.
    pub corrupted: Vec<usize>,
    /// The sources that seem to have given different packets to different relays. A lying relay can
    /// make it seem so.
    pub two_faced: Vec<usize>,
    /// The sources that their relays say sent nothing.
    pub absent: Vec<usize>,
    /// The relays that went without a source which others received.
    pub missed: Vec<Missed>,
    /// The relays that sent the round twice, with a source and without. The difference of the two
    /// packets gives that source's part away.
    pub resent: Vec<usize>,
    /// The sources that were taken as present, although most of their relays went without them.
    pub doubtful: Vec<usize>,
    /// The label of the round that was taken.
    pub round: Option<RoundLabel>,
    /// The other labels that packets have, ascending. `None` stands for packets without one.
    pub other_rounds: Vec<Option<RoundLabel>>,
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
    /// It is some other kind of file, or still has its [armor](crate::files::armor).
    Foreign,
    /// It is a source's packet, not a relay's.
    FromSource,
    /// It has this newer format version.
    Newer(u8),
    /// It was made for another scheme.
    OtherScheme,
    /// It is sealed where most are raw, or the other way round.
    OtherMode,
    /// It has another label, or combines other sealings of the sources than most packets do.
    OtherRound,
    /// A checksum fails, or it is cut short or has bytes to spare.
    Damaged,
    /// It is well formed, and its data or length is wrong.
    Wrong,
    /// It holds a source that most relays went without, and that the packets do not bear out.
    Unconfirmed,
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
            Self::Unconfirmed => "holds a source that too few other relays received",
        })
    }
}

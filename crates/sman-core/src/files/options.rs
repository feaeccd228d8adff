//! What relays and the sink can be told about a round.
//!
//! The structs may gain fields, so start from the default and set those that you need.

use std::{fmt, str::FromStr};

/// How the sources' bytes enter the code.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Mode {
    /// Any files. Each is encrypted and authenticated under a fresh seed, which the code hides.
    Sealed,
    /// Uniformly random inputs of one length, such as keys, as they are. No source may be striped.
    Raw,
}

/// What the sink does when well-formed packets disagree.
///
/// Correcting t liars takes 2t spare packets, and noticing them takes only t. So refusing keeps
/// wrong raw data out against twice as many liars, at the price that one liar can stop the round.
///
/// ```
/// # use std::io::Cursor;
/// # use sman_core::{Budget, DesignOptions, design};
/// use sman_core::files::{self, Mode, Policy};
///
/// let network = "1111 / 1111".parse()?;
/// let (scheme, _) = design(&network, &DesignOptions::default(), &Budget::unlimited())?;
/// let mut packets = vec![Vec::new(); 4];
/// files::encode(&scheme, Mode::Sealed, vec![("a", &b"x"[..]), ("b", b"y")], &mut packets)?;
/// let honest = std::mem::take(&mut packets[0]);
/// files::falsify(&honest[..], &mut packets[0], |payload| payload[0] ^= 1)?;
///
/// let recovers = |policy| {
///     let mut arrived: Vec<_> = packets.iter().map(Cursor::new).collect();
///     files::decode(&scheme, &mut arrived, &mut [Vec::new(), Vec::new()], policy).is_ok()
/// };
/// assert!(recovers(Policy::Correct) && !recovers(Policy::Detect));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Policy {
    /// Correct t wrong packets beside e lost ones, if 2t + e <= [E](crate::Scheme::survives).
    #[default]
    Correct,
    /// Refuse. That never accepts wrong raw data if t + e <= E and no source is said to be absent.
    Detect,
}

/// What sets one round apart, for its relays. The default has no label and all the sources.
///
/// ```
/// use std::io::Cursor;
/// use sman_core::{Budget, DesignOptions, design, files::{self, Mode, Policy, Round}};
///
/// let network = "1111 / 1111 / 1111".parse()?;
/// let (scheme, _) = design(&network, &DesignOptions::default(), &Budget::unlimited())?;
/// let mut round = Round::default();
/// round.label = Some("monday".parse()?);
/// round.absent = vec![1];
/// let mut packets = vec![Vec::new(); 4];
/// round.encode(&scheme, Mode::Sealed, vec![("a", &b"x"[..]), ("c", b"z")], &mut packets)?;
///
/// let mut arrived: Vec<_> = packets.iter().map(Cursor::new).collect();
/// let mut outputs = vec![Vec::new(); 3];
/// let delivery = files::decode(&scheme, &mut arrived, &mut outputs, Policy::Correct)?;
/// assert_eq!((delivery.findings.absent, &outputs[2][..]), (vec![1], &b"z"[..]));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Round {
    /// The sink never combines packets whose labels differ.
    pub label: Option<RoundLabel>,
    /// The sources that sent nothing, whether or not a given relay hears them.
    pub absent: Vec<usize>,
    /// Lets a relay send a source in the clear when all its other sources are absent.
    pub may_send_in_clear: bool,
}

/// What the sink is to do.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct DecodeOptions {
    /// What to do when packets disagree.
    pub policy: Policy,
    /// Use only packets with this label. Otherwise the round of the most relays is taken.
    pub round: Option<RoundLabel>,
    /// Deliver the sources that can be recovered, even if others cannot.
    pub partial: bool,
}

/// The name of a round: any text of 1 to 255 bytes. It travels in the clear.
///
/// Give each round its own, so that the sink cannot mix an old packet into a new round. It is not
/// authenticated, and so guards against accidents only.
///
/// ```
/// use sman_core::files::RoundLabel;
///
/// assert_eq!("week 12".parse::<RoundLabel>()?.as_str(), "week 12");
/// assert!("".parse::<RoundLabel>().is_err());
/// # Ok::<(), sman_core::files::LabelError>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct RoundLabel(String);

impl RoundLabel {
    /// The text. One read from a packet may hold any characters.
    pub fn as_str(&self) -> &str {
        &self.0
    }
}

impl FromStr for RoundLabel {
    type Err = LabelError;

    fn from_str(text: &str) -> Result<Self, LabelError> {
        // A manifest has one byte for the length, and 0 there means no label.
        match u8::try_from(text.len()) {
            Ok(1..) => Ok(Self(text.to_owned())),
            _ => Err(LabelError { len: text.len() }),
        }
    }
}

impl fmt::Display for RoundLabel {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&self.0)
    }
}

/// A text is too short or too long to label a round.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[error("the label has {len} bytes; give one of 1 to 255, such as a date")]
#[non_exhaustive]
pub struct LabelError {
    /// Its bytes.
    pub len: usize,
}

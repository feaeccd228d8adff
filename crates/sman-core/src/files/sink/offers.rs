//! From what the packets hold for one chunk to at most one buffer for each column of the code.
//!
//! Frames that are damaged or of the wrong length are screened out. Several packets may claim one
//! column, since nothing authenticates a relay's number. If they differ, none is used: that costs
//! one loss, where picking the wrong one would cost two.

use itertools::Itertools;

use super::{error::Cause, frames::Slot, report::Fault, votes::plurality};
use crate::files::{
    cipher::SYMBOL,
    frame::{Frame, is_zero},
    options::Mode,
};

/// One packet's part in a chunk.
pub(super) struct Offer<'a> {
    /// Its place on the roll.
    pub packet: usize,
    pub column: usize,
    pub slot: Slot,
    /// Empty unless the slot has a sound frame.
    pub frame: &'a mut Frame,
}

/// What is wrong with one packet, in one chunk.
#[derive(Clone, Copy)]
pub(super) struct Blame {
    pub packet: usize,
    pub fault: Fault,
}

/// What the relays of a raw chunk vote on. A sealed chunk says both itself, under its tag.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Shape {
    len: usize,
    last: bool,
}

impl Offer<'_> {
    pub(super) fn blamed_for(&self, fault: Fault) -> Blame {
        let packet = self.packet;
        Blame { packet, fault }
    }

    fn shape(&self) -> Option<Shape> {
        let len = self.frame.payload().len();
        match self.slot {
            Slot::Frame { last, .. } => Some(Shape { len, last }),
            Slot::Ended | Slot::Damaged => None,
        }
    }
}

/// The offers that passed, and what was wrong with the others.
pub(super) struct Screened<'a> {
    pub usable: Vec<Offer<'a>>,
    pub blames: Vec<Blame>,
    /// Whether most relays say that raw data ends here.
    pub last: bool,
}

/// What the frames of a chunk must be like, as far as that is known before decoding.
pub(super) struct Screen<'a> {
    pub mode: Mode,
    pub symbol_bytes: usize,
    /// For each column, whether all its sources have ended, so that it can only hold zeros.
    pub is_silent: &'a [bool],
}

impl Screen<'_> {
    /// Drops the offers that are damaged or of the wrong length. Fails if the vote on the length
    /// of a raw chunk is tied.
    pub(super) fn apply<'a>(&self, offers: Vec<Offer<'a>>) -> Result<Screened<'a>, Cause> {
        let agreed = self.agreed_shape(&offers)?;
        let mut usable = Vec::with_capacity(offers.len());
        let mut blames = Vec::new();
        for offer in offers {
            match offer.slot {
                // Its packet may have ended in a damaged frame, which was blamed then.
                Slot::Damaged if self.is_silent[offer.column] => {}
                Slot::Damaged => blames.push(offer.blamed_for(Fault::Damaged)),
                _ if !self.fits(&offer, agreed) => blames.push(offer.blamed_for(Fault::Wrong)),
                Slot::Frame {
                    has_surplus: true, ..
                } => {
                    blames.push(offer.blamed_for(Fault::Damaged));
                    usable.push(offer);
                }
                Slot::Frame { .. } | Slot::Ended => usable.push(offer),
            }
        }
        Ok(Screened {
            usable,
            blames,
            last: agreed.is_some_and(|shape| shape.last),
        })
    }

    /// The shape that most relays give a raw chunk. A relay with nothing to carry has no vote.
    fn agreed_shape(&self, offers: &[Offer]) -> Result<Option<Shape>, Cause> {
        if self.mode == Mode::Sealed {
            return Ok(None);
        }
        let voters = offers.iter().filter(|offer| !self.is_silent[offer.column]);
        plurality(voters.filter_map(|offer| Some((offer.column, offer.shape()?))))
    }

    /// Whether an honest relay could have sent this. The coder panics on part of a symbol, so
    /// such a length must not pass even if most relays claim it.
    fn fits(&self, offer: &Offer, agreed: Option<Shape>) -> bool {
        let (payload, is_silent) = (offer.frame.payload(), self.is_silent[offer.column]);
        match self.mode {
            Mode::Raw if is_silent => payload.is_empty(),
            Mode::Raw => {
                let is_agreed = agreed.is_some() && offer.shape() == agreed;
                is_agreed && payload.len().is_multiple_of(self.symbol_bytes)
            }
            Mode::Sealed => {
                payload.len().is_multiple_of(SYMBOL) && (!is_silent || is_zero(payload))
            }
        }
    }
}

/// The usable offers for one column, padded to the chunk's length.
#[derive(Default)]
pub(super) struct Column<'a> {
    pub offers: Vec<Offer<'a>>,
    /// Whether they differ, so that none is used and each is judged afterwards.
    pub is_disputed: bool,
    /// What a silent column is known to hold, even if its packet is lost.
    zeros: Option<Vec<u8>>,
}

impl Column<'_> {
    /// What the coder gets for this column. `None` is a loss.
    pub(super) fn buffer(&mut self) -> Option<&mut [u8]> {
        match (&mut self.zeros, self.offers.first_mut()) {
            (Some(zeros), _) => Some(zeros),
            (None, Some(offer)) if !self.is_disputed => Some(offer.frame.payload_mut()),
            (None, _) => None,
        }
    }
}

/// Sorts the offers into a column for each of `is_silent`. A stream counts as zeros past its end,
/// so each is padded to `len`.
pub(super) fn by_column<'a>(
    offers: Vec<Offer<'a>>,
    is_silent: &[bool],
    len: usize,
) -> Vec<Column<'a>> {
    let empty = |&is_silent: &bool| Column {
        zeros: is_silent.then(|| vec![0; len]),
        ..Column::default()
    };
    let mut columns = is_silent.iter().map(empty).collect_vec();
    for offer in offers {
        offer.frame.pad(len);
        let column = &mut columns[offer.column];
        if let Some(first) = column.offers.first() {
            column.is_disputed |= first.frame.payload() != offer.frame.payload();
        }
        column.offers.push(offer);
    }
    columns
}

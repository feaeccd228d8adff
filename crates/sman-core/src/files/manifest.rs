//! What a relay says of its packet: the mode, the round, and the sources that went into it.
//!
//! The label and the absent sources are also hashed into the id of every frame. So no frame can
//! pass for one of another round, even when the manifest before it is damaged.

use sha2::{Digest, Sha256};

use super::{
    frame::{CHUNK, Frame, Id, Kind, Stamp},
    options::{Mode, RoundLabel},
};
use crate::{codes::scheme::Scheme, model::network::Network};

/// Nothing authenticates it: the sink takes it as one relay's vote.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Manifest {
    pub relay: usize,
    pub mode: Mode,
    pub round: Option<RoundLabel>,
    /// The relay's own sources that it went without, ascending.
    pub absent: Vec<usize>,
    /// For each source the id of its sealing, or zeros if that is not in the packet. Empty in raw
    /// mode, and if the manifest's frame was damaged.
    pub sealings: Vec<Id>,
}

/// Whether a packet of this version and mode opens with a manifest.
pub(super) fn has_manifest(version: u8, mode: Mode) -> bool {
    version > 1 || mode == Mode::Sealed
}

impl Manifest {
    /// The sources that are in the packet, ascending.
    pub(super) fn included(&self, network: &Network) -> Vec<usize> {
        let mut sources = network.sources_of(self.relay);
        sources.retain(|source| self.absent.binary_search(source).is_err());
        sources
    }

    /// The manifest's frame, which is empty if the packet has none. `None` if it does not fit.
    pub(super) fn to_bytes(&self, network: &Network, stamp: Stamp) -> Option<Vec<u8>> {
        if !has_manifest(stamp.version, self.mode) {
            return Some(Vec::new());
        }
        let mut payload = Vec::new();
        if stamp.version == 1 {
            payload.extend(self.sealings.as_flattened());
        } else {
            payload.push(Kind::of(self.mode) as u8);
            payload.extend(self.circumstances());
            if self.mode == Mode::Sealed {
                let included = self.included(network).into_iter();
                payload.extend(included.flat_map(|source| self.sealings[source]));
            }
        }
        if payload.len() > CHUNK {
            return None;
        }
        let mut frame = Frame::new();
        frame.append(&payload);
        frame.close(stamp.header(Kind::Manifest, 0, false));
        Some(frame.bytes().to_vec())
    }

    /// The label and the absent sources, each after its length. These same bytes go into the
    /// manifest and into the hash of the round's id.
    fn circumstances(&self) -> Vec<u8> {
        let label = self.round.as_ref().map_or("", RoundLabel::as_str);
        let mut bytes = vec![label.len() as u8];
        bytes.extend(label.as_bytes());
        bytes.extend((self.absent.len() as u16).to_le_bytes());
        for &source in &self.absent {
            bytes.extend((source as u16 + 1).to_le_bytes());
        }
        bytes
    }

    /// Reads a payload up to its sealings, and returns those unread: they make sense only once the
    /// packet is known to be of this scheme.
    pub(super) fn parse(relay: usize, version: u8, payload: &[u8]) -> Option<(Self, &[u8])> {
        let mut manifest = Self::plain(relay, Mode::Sealed);
        if version == 1 {
            return Some((manifest, payload));
        }
        let (&[kind, label_len], rest) = payload.split_first_chunk()?;
        let (label, rest) = rest.split_at_checked(label_len.into())?;
        let (&count, rest) = rest.split_first_chunk()?;
        let (absent, rest) = rest.split_at_checked(2 * usize::from(u16::from_le_bytes(count)))?;
        manifest.mode = Kind::from_byte(kind)?.mode()?;
        // An empty label does not parse, and stands for none.
        manifest.round = str::from_utf8(label).ok()?.parse().ok();
        for &number in absent.as_chunks().0 {
            let source = u16::from_le_bytes(number).checked_sub(1)?;
            manifest.absent.push(source.into());
        }
        Some((manifest, rest))
    }

    /// Adds the sealings that [`Self::parse`] left. `None` unless all fits the relay's links.
    pub(super) fn with_sealings(
        mut self,
        network: &Network,
        version: u8,
        bytes: &[u8],
    ) -> Option<Self> {
        let included = self.included(network);
        // The counts add up only if each absent source is the relay's own, and is named once.
        let heard = network.sources_of(self.relay).len();
        if !self.absent.is_sorted() || included.len() + self.absent.len() != heard {
            return None;
        }
        let (ids, []) = bytes.as_chunks() else {
            return None;
        };
        if self.mode == Mode::Raw {
            return ids.is_empty().then_some(self);
        }
        // Version 1 lists an id for every source, and version 2 only for those in the packet.
        let listed: Vec<usize> = match version {
            1 => (0..network.sources()).collect(),
            _ => included.clone(),
        };
        if ids.len() != listed.len() {
            return None;
        }
        self.sealings = vec![Id::default(); network.sources()];
        for (&source, &id) in listed.iter().zip(ids) {
            self.sealings[source] = id;
        }
        // A relay has no vote on a source that it does not hold, and must vote on all that it does.
        let named = (0..network.sources()).filter(|&source| self.sealing(source).is_some());
        named.eq(included).then_some(self)
    }

    /// That of a round without a label or an absence, short of its sealings.
    pub(super) fn plain(relay: usize, mode: Mode) -> Self {
        Self {
            relay,
            mode,
            round: None,
            absent: Vec::new(),
            sealings: Vec::new(),
        }
    }

    /// The id of the sealing of a source, if the manifest names one.
    pub(super) fn sealing(&self, source: usize) -> Option<Id> {
        let id = *self.sealings.get(source)?;
        (id != Id::default()).then_some(id)
    }
}

/// Gives the packets of one scheme their stamps.
pub(super) struct Stamper {
    pub scheme_id: Id,
    is_striped: bool,
}

impl Stamper {
    pub(super) fn new(scheme: &Scheme) -> Self {
        let is_striped = scheme.layout().is_striped();
        let mut hash = scheme.code().fingerprint();
        // The matrix alone does not say which rows make a source.
        if is_striped {
            let mut striped = Sha256::new_with_prefix(b"sman stripes");
            striped.update(hash);
            for &stripes in scheme.layout().stripes() {
                striped.update((stripes as u64).to_le_bytes());
            }
            hash = striped.finalize().into();
        }
        Self {
            scheme_id: id_of(hash),
            is_striped,
        }
    }

    /// The stamp of the packet that has this manifest, in the oldest version that can express it.
    pub(super) fn stamp(&self, manifest: &Manifest) -> Stamp {
        let number = manifest.relay as u16 + 1;
        if manifest.round.is_none() && manifest.absent.is_empty() {
            return Stamp {
                version: if self.is_striped { 2 } else { 1 },
                number,
                id: self.scheme_id,
            };
        }
        let mut hash = Sha256::new_with_prefix(b"sman round");
        hash.update(self.scheme_id);
        hash.update(manifest.circumstances());
        Stamp {
            version: 2,
            number,
            id: id_of(hash.finalize().into()),
        }
    }
}

fn id_of(hash: [u8; 32]) -> Id {
    std::array::from_fn(|byte| hash[byte])
}

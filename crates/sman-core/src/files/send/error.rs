//! Why a source or a relay wrote no packet.
//!
//! Several of these guard secrecy, and not only the format. A relay refuses padding, raw stripes
//! and one packet for two sources, because each would give data away without any sign of it.

use std::io;

use gf::FieldError;
use itertools::Itertools;

use crate::{
    files::{
        armor::reader::ArmorError,
        frame::{CHUNK, VERSION},
    },
    model::network::MAX_RELAYS,
};

/// Why a packet was not written. Its messages count sources and relays from 1.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum SendError {
    /// The scheme's field has no layout in bytes.
    #[error("this scheme cannot carry bytes: {0}")]
    Field(#[from] FieldError),
    /// The relay does not exist.
    #[error("there is no relay {}; the relays are 1 to {relays}", relay + 1)]
    NoSuchRelay {
        /// The relay named.
        relay: usize,
        /// The number of relays.
        relays: usize,
    },
    /// A source said to be absent does not exist.
    #[error("there is no source {}; the sources are 1 to {sources}", index + 1)]
    #[non_exhaustive]
    NoSuchSource {
        /// The source named.
        index: usize,
        /// The number of sources.
        sources: usize,
    },
    /// The scheme leaves this relay out.
    #[error("the scheme does not use relay {}, so it has nothing to send", relay + 1)]
    #[non_exhaustive]
    Unused {
        /// The relay.
        relay: usize,
    },
    /// A relay was not given exactly its own sources.
    #[error(
        "this relay hears the sources {}, and was given {}; give each of its own sources once",
        from_one(heard),
        from_one(given)
    )]
    Sources {
        /// Those that it hears, but for the absent ones.
        heard: Vec<usize>,
        /// Those that it was given.
        given: Vec<usize>,
    },
    /// There is not an input for each source and an output for each relay.
    #[error(
        "the scheme takes {sources} inputs and {relays} outputs, and was given {inputs} and \
         {outputs}"
    )]
    Count {
        /// The inputs given.
        inputs: usize,
        /// The outputs given.
        outputs: usize,
        /// The sources that are not absent.
        sources: usize,
        /// The relays, used or not.
        relays: usize,
    },
    /// A file cannot be cut into this many stripes.
    #[error("a source cannot have {stripes} stripes; give it 1 to {MAX_RELAYS}")]
    #[non_exhaustive]
    Stripes {
        /// The stripes asked for.
        stripes: usize,
    },
    /// Raw mode was asked of a scheme with stripes.
    #[error(
        "source {} has {stripes} stripes, and tapped links give parts of such a source away, which \
         only sealing makes harmless; seal the inputs, or use a scheme of one stripe each",
        index + 1
    )]
    #[non_exhaustive]
    RawStripes {
        /// The first source that has several.
        index: usize,
        /// Its stripes.
        stripes: usize,
    },
    /// Without the absent sources, one packet would give a source away.
    #[error("relay {} would send source {} in the clear", relay + 1, index + 1)]
    #[non_exhaustive]
    InTheClear {
        /// The first such relay.
        relay: usize,
        /// The only source that is left in its packet.
        index: usize,
    },
    /// A relay's sources and the label do not fit in one frame.
    #[error("relay {} hears too many sources for its manifest; trim the network", relay + 1)]
    #[non_exhaustive]
    Manifest {
        /// The relay.
        relay: usize,
    },
    /// One source's input is unusable.
    #[error("source {}: {fault}", index + 1)]
    Source {
        /// The source.
        index: usize,
        /// What is wrong with it.
        fault: SourceFault,
    },
    /// One sealing stands for two sources.
    #[error(
        "sources {} and {} were given the same packet; give each its own",
        first + 1, second + 1
    )]
    SamePacket {
        /// The lower of the two.
        first: usize,
        /// The higher.
        second: usize,
    },
    /// Raw inputs differ in length.
    #[error(
        "source {} is shorter than source {}, and padding would give raw inputs away; use equal \
         lengths, or seal them",
        shorter + 1, longer + 1
    )]
    Unequal {
        /// A source that ends first.
        shorter: usize,
        /// One that goes on.
        longer: usize,
    },
    /// Raw inputs end inside a symbol.
    #[error(
        "the inputs end in part of a symbol, and padding would give raw inputs away; use a \
         multiple of {symbol} bytes, or seal them"
    )]
    PartSymbol {
        /// The bytes of a symbol.
        symbol: usize,
    },
    /// No seed could be drawn.
    #[error("the operating system gave no random seed: {0}")]
    Randomness(io::Error),
    /// An output failed.
    #[error("cannot write the packet: {error}")]
    Write {
        /// The relay whose packet it was, and 0 for a source's.
        relay: usize,
        /// How it failed.
        error: io::Error,
    },
}

/// What is wrong with one source's input.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum SourceFault {
    /// Reading failed.
    #[error("cannot read it: {0}")]
    Read(#[from] io::Error),
    /// A sealed packet was due.
    #[error("this is not a source's sealed packet; seal the file first, or use raw mode for keys")]
    NotSealed,
    /// Raw bytes were due.
    #[error("this is a sealed packet; do not use raw mode for it")]
    Sealed,
    /// It was sealed for another number of stripes.
    #[error(
        "it was sealed in {sealed} stripes, and the scheme gives this source {due}; seal the file \
         again"
    )]
    #[non_exhaustive]
    Stripes {
        /// The stripes of the packet.
        sealed: usize,
        /// Those of the source in the scheme.
        due: usize,
    },
    /// It is text with a fault.
    #[error(transparent)]
    Armor(ArmorError),
    /// A frame is unsound, out of place or missing.
    #[error(
        "the packet is damaged or cut short after {} KiB; get it again from the source",
        u64::from(*chunk) * (CHUNK as u64 >> 10)
    )]
    Damaged {
        /// How many sound frames came before it.
        chunk: u32,
    },
    /// A later release wrote it.
    #[error(
        "the packet has format version {version}, and this release reads up to version {VERSION}; \
         install a newer sman"
    )]
    Newer {
        /// Its version.
        version: u8,
    },
    /// It has more frames than can be numbered.
    #[error("it is past the limit of 2^32 chunks, about 256 TiB; split it")]
    TooLong,
}

impl SourceFault {
    /// The error of a round in which this is the fault of one source.
    pub(super) fn of_source(self, index: usize) -> SendError {
        let fault = match self {
            Self::Read(error) => ArmorError::of(&error).map_or(Self::Read(error), Self::Armor),
            other => other,
        };
        SendError::Source { index, fault }
    }
}

fn from_one(numbers: &[usize]) -> String {
    if numbers.is_empty() {
        "none".into()
    } else {
        numbers.iter().map(|number| number + 1).join(", ")
    }
}

//! The sink: from any pile of packets to the sources' data, or a refusal.
//!
//! | Step | Module |
//! |---|---|
//! | Tell what each input claims to be | `identify`, into a `packet` |
//! | Settle the round, and who took part | `roll`, by `votes` and `attendance` |
//! | Read each packet's frames, past any damage | `input`, by `frames` and `search` |
//! | Choose the frames that can be used | `offers` |
//! | Decode a chunk | `chunk` |
//! | Open and write each source | `stream`, and `rebuilt` for a relay's packet |
//! | Explain a chunk that fails | `setback` |
//! | Say what came through | `tally` and `report`, with safe `names` |
//!
//! `run` joins these steps, a batch of chunks at a time. Start there.
//!
//! # What is trusted
//!
//! Only the scheme and the options are. A checksum shows accidents and no lies, since a liar can
//! compute one too. So a frame that passes is called *sound*, and may still be wrong. These rules
//! hold throughout:
//!
//! - No packet decides anything alone. Its label, mode, sealings and raw lengths go to a vote, in
//!   which a relay counts once for a choice however many copies it sends.
//! - No packet sizes the buffers for the data. A frame's room is fixed, and the scheme and the
//!   number of inputs limit how many there are.
//! - What is doubted is dropped. A lost packet costs one of the E spare ones and a wrong one costs
//!   two, so dropping a liar's packet never hurts.
//! - A chunk is written only once it has been decoded and, if sealed, has passed its tags.
//! - The liars that a chunk points to are blamed only if that chunk is accepted.
//!
//! # Why the data is right
//!
//! Let e packets be lost and t lie, with 2t + e <= E. Then the honest relays win each of the
//! `votes`, so the packets that stay are of one round, and those that go were lies. On what stays,
//! two codewords differ in more than 2t places, so the coder can find only the true one.
//!
//! One doubt is left. Liars who make up a dead source look like the few relays that heard a live
//! one. `attendance` calls such a source *doubtful*, and its data may be delivered with that mark.
//! `docs/security.md` says what else liars can do, past the bound.

#![allow(
    clippy::result_large_err,
    clippy::large_enum_variant,
    reason = "a refusal holds its findings unboxed in the public API, and comes once in a round"
)]

mod attendance;
mod chunk;
pub(super) mod error;
mod frames;
mod identify;
mod input;
mod names;
mod offers;
mod packet;
mod rebuilt;
pub(super) mod report;
mod roll;
mod run;
mod search;
mod setback;
mod stream;
mod tally;
mod votes;

use std::io::{self, Read, Seek, Write};

use gf::SymbolLayout;

use super::options::{DecodeOptions, Policy};
use crate::codes::scheme::Scheme;
use error::DecodeError;
use rebuilt::Rebuilt;
use report::Delivery;
use run::Sink;

/// [`decode_with`], for all the sources of the round that most packets are of.
///
/// Here one of three packets has had a bit flipped on its way. Its checksum shows that, so it costs
/// only as much as a loss:
///
/// ```
/// # use std::io::Cursor;
/// # use sman_core::{Budget, DesignOptions, design};
/// use sman_core::files::{self, Fault, Mode, Policy};
///
/// let network = "111 / 111".parse()?;
/// let (scheme, _) = design(&network, &DesignOptions::default(), &Budget::unlimited())?;
/// let sources = vec![("a", &b"alpha"[..]), ("b", b"beta")];
/// let mut packets = vec![Vec::new(); 3];
/// files::encode(&scheme, Mode::Sealed, sources, &mut packets)?;
/// packets[1][100] ^= 1;
///
/// let mut arrived: Vec<_> = packets.iter().map(Cursor::new).collect();
/// let mut outputs = vec![Vec::new(); 2];
/// let delivery = files::decode(&scheme, &mut arrived, &mut outputs, Policy::Correct)?;
/// assert_eq!(outputs, [&b"alpha"[..], b"beta"]);
/// assert_eq!(delivery.findings.packets[1].fault, Some(Fault::Damaged));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// # Errors
/// As for that.
pub fn decode<P: Read + Seek + Send, W: Write + Send>(
    scheme: &Scheme,
    packets: &mut [P],
    outputs: &mut [W],
    policy: Policy,
) -> Result<Delivery, DecodeError> {
    let options = DecodeOptions {
        policy,
        ..DecodeOptions::default()
    };
    decode_with(scheme, packets, outputs, &options)
}

/// Writes each source's data to its output, given the relays' packets in any order.
///
/// Each chunk is recovered if 2t + e <= [E](Scheme::survives) for it, where t packets are wrong and
/// e are lost or fail their checksums; and after any larger loss that leaves full rank, if none is
/// wrong. Data is written as it is recovered. So the caller must discard all outputs on an error,
/// and otherwise those that the delivery does not [have](Delivery::has).
///
/// The time is linear in the size of the packets, damaged or not, and the memory does not depend on
/// it. A packet that cannot be read is a damaged one, and no error.
///
/// Two sources that share no relay, and a partial decode that saves the one whose relays arrived:
///
/// ```
/// # use std::io::Cursor;
/// # use sman_core::{Amount, Budget, Demand, DesignOptions, check_demand, design_plan};
/// use sman_core::files::{self, DecodeOptions, Mode};
///
/// let (network, budget) = ("1100 / 0011".parse()?, Budget::unlimited());
/// let demand = Demand::new(Amount::Exactly(1), Amount::Exactly(0));
/// let plan = check_demand(&network, &demand, &budget).plan.expect("a plan");
/// let (scheme, _) = design_plan(&network, &plan, &DesignOptions::default(), &budget)?;
/// let sources = vec![("a", &b"alpha"[..]), ("b", b"beta")];
/// let mut packets = vec![Vec::new(); 4];
/// files::encode(&scheme, Mode::Sealed, sources, &mut packets)?;
///
/// let mut options = DecodeOptions::default();
/// options.partial = true;
/// let mut outputs = vec![Vec::new(); 2];
/// let mut arrived = [Cursor::new(&packets[3])];
/// let delivery = files::decode_with(&scheme, &mut arrived, &mut outputs, &options)?;
/// assert!(!delivery.has(0) && delivery.has(1));
/// assert_eq!(outputs[1], b"beta");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// # Errors
/// If the packets do not determine the data, or in a partial decode that of any source; if the
/// scheme cannot carry bytes; or if there is not an output for each source, or one fails.
pub fn decode_with<P: Read + Seek + Send, W: Write + Send>(
    scheme: &Scheme,
    packets: &mut [P],
    outputs: &mut [W],
    options: &DecodeOptions,
) -> Result<Delivery, DecodeError> {
    receive(scheme, packets, outputs, options, None)
}

/// Writes the packet of `relay` again, byte for byte, from the packets of its round.
///
/// It decodes and checks every source as [`decode_with`] does, never partially, and keeps none.
///
/// The packet is right for the sink, but may give a source away on a link. Before sending it, ask
/// [`Delivery::source_in_clear`] and [`Delivery::exposed_by_rebuilding`].
///
/// ```
/// use std::io::Cursor;
/// use sman_core::{Budget, DesignOptions, design, files};
///
/// let network = "111 / 111".parse()?;
/// let (scheme, _) = design(&network, &DesignOptions::default(), &Budget::unlimited())?;
/// let mut packets = vec![Vec::new(); 3];
/// let sources = vec![("a", &b"alpha"[..]), ("b", b"beta")];
/// files::encode(&scheme, files::Mode::Sealed, sources, &mut packets)?;
///
/// let mut others = [Cursor::new(&packets[0]), Cursor::new(&packets[2])];
/// let mut again = Vec::new();
/// files::rebuild(&scheme, &mut others, 1, &mut again, &files::DecodeOptions::default())?;
/// assert_eq!(again, packets[1]);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// # Errors
/// As for [`decode_with`], and if the scheme does not use that relay. The output must then be
/// discarded.
pub fn rebuild<P: Read + Seek + Send>(
    scheme: &Scheme,
    packets: &mut [P],
    relay: usize,
    mut output: impl Write + Send,
    options: &DecodeOptions,
) -> Result<Delivery, DecodeError> {
    if !scheme.layout().is_used(relay) {
        return Err(DecodeError::Unused { relay });
    }
    let options = DecodeOptions {
        partial: false,
        ..options.clone()
    };
    let mut nowhere = vec![io::sink(); scheme.network().sources()];
    let rebuilt = Rebuilt::new(relay, &mut output);
    receive(scheme, packets, &mut nowhere, &options, Some(rebuilt))
}

/// Checks what the caller gave, so that every later refusal is about the packets.
fn receive<'a, P: Read + Seek + Send, W: Write + Send>(
    scheme: &'a Scheme,
    packets: &'a mut [P],
    outputs: &'a mut [W],
    options: &'a DecodeOptions,
    rebuilt: Option<Rebuilt<'a>>,
) -> Result<Delivery, DecodeError> {
    let sources = scheme.network().sources();
    if outputs.len() != sources {
        let outputs = outputs.len();
        return Err(DecodeError::Count { outputs, sources });
    }
    // Fails unless the field can carry bytes.
    SymbolLayout::new(scheme.code().field())?;
    Sink::new(scheme, packets, outputs, options, rebuilt).receive()
}

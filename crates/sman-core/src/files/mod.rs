//! Real keys and files through a scheme, as streams of packets. `docs/formats.md` specifies the
//! packets, and `docs/security.md` says what they hide.
//!
//! A source runs [`seal`] or [`seal_striped`], a relay runs [`relay`], and the sink runs
//! [`decode`]. [`encode`] does the work of all sources and relays at once. Memory does not grow
//! with the data.
//!
//! ```
//! use std::io::Cursor;
//! use sman_core::{Budget, DesignOptions, design, files};
//!
//! let network = "111 / 111".parse()?;
//! let (scheme, _) = design(&network, &DesignOptions::default(), &Budget::unlimited())?;
//! let sources = vec![("a.txt", &b"alpha"[..]), ("b.txt", &b""[..])];
//! let mut packets = vec![Vec::new(); 3];
//! files::encode(&scheme, files::Mode::Sealed, sources, &mut packets)?;
//!
//! let mut arrived = [Cursor::new(&packets[2]), Cursor::new(&packets[0])];
//! let mut outputs = vec![Vec::new(); 2];
//! let delivery = files::decode(&scheme, &mut arrived, &mut outputs, files::Policy::Correct)?;
//! assert_eq!((&outputs[0][..], &delivery.findings.missing[..]), (&b"alpha"[..], &[1][..]));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! | In the field | Use |
//! |---|---|
//! | Label a round, or go on without a source | [`Round`] |
//! | Find what secrecy is really proved | [`Round::check_secrecy`], [`Delivery::resisted_taps`] |
//! | Take one round, or what is left of it | [`decode_with`], [`DecodeOptions`] |
//! | Name the recovered files safely | [`Delivery::file_names`] |
//! | Make a lost packet again | [`rebuild`] |
//! | Send packets as text | [`armor`] |
//! | Notice raw input that is not random | [`Watched`] |

pub mod armor;
mod batch;
mod cipher;
mod falsify;
mod frame;
mod manifest;
mod options;
mod randomness;
mod secrecy;
mod send;
mod sink;

pub use crate::coding::buffers::columns::Missed;
pub use falsify::falsify;
pub use options::{DecodeOptions, LabelError, Mode, Policy, Round, RoundLabel};
pub use randomness::{Suspicion, Watched};
pub use secrecy::SecrecyError;
pub use send::{
    encode,
    error::{SendError, SourceFault},
    relay, seal, seal_striped,
};
pub use sink::{
    decode, decode_with,
    error::{Cause, DecodeError},
    rebuild,
    report::{Delivered, Delivery, Fault, Findings, PacketFinding},
};

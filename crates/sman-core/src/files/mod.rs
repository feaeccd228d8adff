//! Real keys and files through a scheme, as streams of packets. `docs/formats.md` specifies the
//! packets, and `docs/security.md` says what they hide.
//!
//! A source runs [`seal`], a relay runs [`relay`], and the sink runs [`decode`]. [`encode`] does the
//! work of all sources and relays at once. Memory does not grow with the data.
//!
//! ```
//! use std::io::Cursor;
//! use sman_core::{Budget, DesignOptions, design, files};
//!
//! let (scheme, _) = design(&"111 / 111".parse()?, &DesignOptions::default(), &Budget::unlimited())?;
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

mod chunk;
mod cipher;
mod feed;
mod frame;
mod packet;
mod report;
mod rounds;
mod send;
mod sink;

pub use report::{Cause, DecodeError, Delivered, Delivery, Fault, Findings, PacketFinding};
pub use send::{SendError, SourceFault, encode, relay, seal};
pub use sink::{Policy, decode};

use std::io::{self, Read, Write};

use crate::codes::scheme::Scheme;

/// How the sources' bytes enter the code.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Mode {
    /// Any files. Each is encrypted and authenticated under a fresh seed, which the code hides.
    Sealed,
    /// Uniformly random inputs of one length, such as keys, as they are.
    Raw,
}

/// Copies a relay's packet as a lying relay would: `change` edits the payload of each chunk, and the
/// checksums are made good again. It is for trying a sink, and stops at the first damaged frame.
pub fn falsify(
    mut packet: impl Read,
    mut output: impl Write,
    mut change: impl FnMut(&mut [u8]),
) -> io::Result<()> {
    let mut frame = frame::Frame::new();
    while let Some(header) = frame.read(&mut packet)? {
        if header.kind != frame::Kind::Manifest {
            change(frame.resize(header.len));
        }
        frame.close(header);
        output.write_all(frame.bytes())?;
    }
    output.flush()
}

/// How many chunks are worked on together: about 8 MiB of buffers.
fn batch_size(buffers_per_chunk: usize) -> usize {
    ((8 << 20) / (buffers_per_chunk * frame::CHUNK)).clamp(1, 8)
}

fn scheme_id(scheme: &Scheme) -> frame::Id {
    *scheme
        .code()
        .fingerprint()
        .first_chunk()
        .expect("a hash longer than an id")
}

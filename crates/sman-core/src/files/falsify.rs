//! Playing a lying relay, to try a sink.
//!
//! Editing a packet's bytes would only break its checksums, which the sink counts as a loss. To
//! make it correct an error, the lie must be well formed.

use std::io::{self, Read, Write};

use super::frame::{Frame, Kind};

/// Copies a relay's packet as a lying relay would: `change` edits the payload of each chunk, and
/// the checksums are made good again. It stops at the first damaged frame.
///
/// ```
/// # use std::io::Cursor;
/// # use sman_core::{Budget, DesignOptions, design};
/// use sman_core::files::{self, Fault, Mode, Policy};
///
/// let network = "1111 / 1111".parse()?;
/// let (scheme, _) = design(&network, &DesignOptions::default(), &Budget::unlimited())?;
/// let mut packets = vec![Vec::new(); 4];
/// files::encode(&scheme, Mode::Sealed, vec![("a", &b"x"[..]), ("b", b"y")], &mut packets)?;
/// let honest = std::mem::take(&mut packets[2]);
/// files::falsify(&honest[..], &mut packets[2], |payload| payload.fill(0xff))?;
///
/// let mut arrived: Vec<_> = packets.iter().map(Cursor::new).collect();
/// let mut outputs = vec![Vec::new(); 2];
/// let delivery = files::decode(&scheme, &mut arrived, &mut outputs, Policy::Correct)?;
/// assert_eq!(outputs, [b"x", b"y"]);
/// assert_eq!(delivery.findings.packets[2].fault, Some(Fault::Wrong));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// # Errors
/// If reading or writing fails.
pub fn falsify(
    mut packet: impl Read,
    mut output: impl Write,
    mut change: impl FnMut(&mut [u8]),
) -> io::Result<()> {
    let mut frame = Frame::new();
    while let Some(header) = frame.read(&mut packet)? {
        if header.kind != Kind::Manifest {
            change(frame.payload_mut());
        }
        frame.close(header);
        output.write_all(frame.bytes())?;
    }
    output.flush()
}

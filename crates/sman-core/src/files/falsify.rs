//! Playing a lying relay, to try a sink.

use std::io::{self, Read, Write};

use super::frame::{Frame, Kind};

/// Copies a relay's packet as a lying relay would: `change` edits the payload of each chunk, and
/// the checksums are made good again. It stops at the first damaged frame.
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

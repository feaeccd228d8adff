//! Packets as text, for mail and paper.
//!
//! The text is base64 between two marker lines, in groups that each carry a check of their own.
//! A reader takes no notice of where lines break, so rewrapping and quoting do no harm, and the
//! checks still tell it in which line a character is wrong. Armor is no encryption.
//!
//! ```
//! use std::io::{Read, Write};
//! use sman_core::files::armor::{Reader, Writer};
//!
//! let mut writer = Writer::new(b"Dear sink,\n".to_vec());
//! writer.write_all(b"any bytes")?;
//! let mail = writer.finish()?;
//!
//! let (mut reader, mut packet) = (Reader::new(&mail[..]), Vec::new());
//! assert!(reader.next_packet()?);
//! reader.read_to_end(&mut packet)?;
//! assert_eq!(packet, b"any bytes");
//! # Ok::<(), std::io::Error>(())
//! ```

pub(super) mod group;
pub(super) mod reader;
mod text;
mod writer;

pub use reader::{ArmorError, Reader, is_text};
pub use writer::Writer;

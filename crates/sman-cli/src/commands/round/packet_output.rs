//! Where a packet is written, with armor or without.
//!
//! The library writes to any `Write`, and `encode` needs one type for all its relays. So the choice
//! is an enum.

use std::{
    fs::File,
    io::{self, Write},
    path::Path,
};

use sman_core::files::armor;

use crate::{
    failure::Outcome,
    io::{
        input::is_dash,
        output::{Access, Output},
    },
    options::global::Global,
};

/// A packet may go to a terminal only as text.
pub fn create(path: &Path, armor: bool, global: &Global) -> Outcome<Output> {
    let access = if armor && is_dash(path) {
        Access::Public
    } else {
        Access::Owner
    };
    Output::create(path, access, global.rules())
}

pub enum PacketWriter<'a> {
    Binary(&'a File),
    Text(armor::Writer<&'a File>),
    /// For a relay that is not used.
    Nowhere,
}

impl<'a> PacketWriter<'a> {
    pub fn new(file: &'a File, armor: bool) -> Self {
        if armor {
            Self::Text(armor::Writer::new(file))
        } else {
            Self::Binary(file)
        }
    }

    /// Writes the end of the armor. Without it the text would read as cut short.
    pub fn finish(self) -> io::Result<()> {
        if let Self::Text(writer) = self {
            writer.finish()?;
        }
        Ok(())
    }
}

impl Write for PacketWriter<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        match self {
            Self::Binary(file) => file.write(bytes),
            Self::Text(writer) => writer.write(bytes),
            Self::Nowhere => Ok(bytes.len()),
        }
    }

    /// Files have no buffer, and armor is flushed when it is finished.
    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

/// Writes one packet, and ends its armor.
pub fn write<T>(
    output: &Output,
    armor: bool,
    fill: impl FnOnce(&mut PacketWriter) -> Outcome<T>,
) -> Outcome<T> {
    let mut writer = PacketWriter::new(output.file(), armor);
    let value = fill(&mut writer)?;
    writer.finish().map_err(|error| output.failure(&error))?;
    Ok(value)
}

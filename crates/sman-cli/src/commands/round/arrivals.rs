//! From the paths that the sink is given to binary packets in which it can seek.
//!
//! Folders are listed, pipes are drained, and armor is taken off. A text may hold several packets.

use std::{
    fs::File,
    io::{self, BufWriter, Read, Seek, Write},
    path::{Path, PathBuf},
    time::Duration,
};

use itertools::Itertools;
use sman_core::files::armor::{self, ArmorError};

use super::pipes::{self, cannot_copy};
use crate::{
    failure::{Failure, Outcome},
    io::input,
    reports::round::PacketOrigin,
    terminal::{messages::warn, text::shown},
};

/// The bytes that tell text from a binary packet.
const HEAD: u64 = 32;

/// The packets in the order in which they were given, which the library's findings follow.
#[derive(Default)]
pub struct Arrivals {
    pub files: Vec<File>,
    /// One for each file.
    pub origins: Vec<PacketOrigin>,
}

impl Arrivals {
    pub fn gather(given: &[PathBuf], wait: Option<Duration>) -> Outcome<Self> {
        let mut paths = Vec::new();
        for path in given {
            paths.extend(files_in(path, wait.is_some())?);
        }
        // A wrong path is reported before anything is waited for.
        let mut opened: Vec<Option<File>> = Vec::new();
        let mut piped = Vec::new();
        for path in &paths {
            if is_pipe(path) {
                piped.push(path.as_path());
                opened.push(None);
            } else {
                opened.push(Some(input::open_seekable(path)?));
            }
        }
        let mut drained = pipes::drain(&piped, wait)?.into_iter();

        let mut arrivals = Self::default();
        for (path, file) in paths.iter().zip(opened) {
            let (file, fell_silent) = match file {
                Some(file) => (file, false),
                None => {
                    let pipe = drained.next().expect("one for each pipe");
                    (pipe.copy, pipe.fell_silent)
                }
            };
            let origin = PacketOrigin {
                path: path.clone(),
                fell_silent,
                armor: None,
            };
            let added = arrivals.add(file, origin);
            added.map_err(|error| cannot_copy(path, &error))?;
        }
        Ok(arrivals)
    }

    /// Adds each packet of a text, or else the file as it is.
    fn add(&mut self, file: File, origin: PacketOrigin) -> io::Result<()> {
        let mut head = Vec::new();
        // A file that cannot be read is a damaged packet, which the library reports.
        let is_readable = (&file).take(HEAD).read_to_end(&mut head).is_ok();
        let before = self.files.len();
        if is_readable && armor::is_text(&head) {
            let mut text = armor::Reader::new(head.chain(&file));
            while next_packet(&mut text, &origin.path) {
                let (packet, armor) = take_off(&mut text)?;
                self.files.push(packet);
                self.origins.push(PacketOrigin {
                    armor,
                    ..origin.clone()
                });
            }
        }
        // Even a text without any packet is handed on, so that the report lists it.
        if self.files.len() == before {
            self.files.push(file);
            self.origins.push(origin);
        }
        Ok(())
    }
}

/// Whether the text has another packet. Warns of one on the way that lacks its BEGIN line.
fn next_packet(text: &mut armor::Reader<impl Read>, path: &Path) -> bool {
    let is_found = text.next_packet().unwrap_or(false);
    if let Some(fault) = text.skipped() {
        warn(&format!("part of {} is left out: {fault}", shown(path)));
    }
    is_found
}

/// One packet of a text, up to its first fault.
fn take_off(text: &mut impl Read) -> io::Result<(File, Option<ArmorError>)> {
    let mut packet = tempfile::tempfile()?;
    let mut buffered = BufWriter::new(&packet);
    let fault = match io::copy(text, &mut buffered) {
        Ok(_) => None,
        Err(error) => Some(ArmorError::of(&error).ok_or(error)?),
    };
    buffered.flush()?;
    drop(buffered);
    packet.rewind()?;
    Ok((packet, fault))
}

/// The files in a folder, by name, or else the path itself. Its pipes may have no writer, so they
/// are read only if they can be given up.
fn files_in(path: &Path, takes_pipes: bool) -> Outcome<Vec<PathBuf>> {
    if !path.is_dir() {
        return Ok(vec![path.to_owned()]);
    }
    let unreadable = |error| Failure::io("read", path, &error);
    let mut files = Vec::new();
    for entry in path.read_dir().map_err(unreadable)? {
        let file = entry.map_err(unreadable)?.path();
        if file.is_file() || is_pipe(&file) && takes_pipes {
            files.push(file);
        } else if is_pipe(&file) {
            warn(&format!(
                "{} is a pipe, and is left out; name it, or pass --wait SECONDS",
                shown(&file)
            ));
        }
    }
    Ok(files.into_iter().sorted().collect())
}

/// Whether reading it may block: a pipe, a socket, or standard input if that is no file.
#[cfg(unix)]
fn is_pipe(path: &Path) -> bool {
    use std::os::unix::fs::FileTypeExt;

    if input::is_dash(path) {
        let metadata = input::unbuffered(io::stdin()).and_then(|stdin| stdin.metadata());
        return metadata.is_ok_and(|metadata| {
            let kind = metadata.file_type();
            kind.is_fifo() || kind.is_socket() || io::IsTerminal::is_terminal(&io::stdin())
        });
    }
    path.metadata().is_ok_and(|metadata| {
        let kind = metadata.file_type();
        kind.is_fifo() || kind.is_socket()
    })
}

#[cfg(not(unix))]
fn is_pipe(path: &Path) -> bool {
    input::is_dash(path)
}

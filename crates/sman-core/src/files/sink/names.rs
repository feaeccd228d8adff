//! File names for recovered data. The sources chose them, so they are not trusted.
//!
//! A bad name is mended and never refused, or one source could keep the others' data from the sink.

use std::{collections::HashSet, path::PathBuf};

use super::report::Delivery;
use crate::codes::scheme::Scheme;

/// What common file systems allow.
const MAX_BYTES: usize = 255;

/// What follows the last dot is no extension if it is longer than this, dot included.
const MAX_EXTENSION_BYTES: usize = 16;

/// A character of UTF-8 has at most this many bytes after its first.
const MAX_CONTINUATION_BYTES: usize = 3;

/// So many tags still fit in a name, beside its extension.
const MAX_TAGS: usize = 16;

impl Delivery {
    /// For each source that the delivery [has](Self::has), a file name to join to a folder's path.
    ///
    /// Each is one component of at most 255 bytes, without control characters, and no two are the
    /// same even in lower case. It is the last component of the name that was sealed, with
    /// `.source-N` before the extension if an earlier source has that name too. Data without a
    /// name gets its source's name in the scheme, or else `source-N`. N counts from 1.
    ///
    /// A source can still choose a name such as `.profile`, or on Windows that of a device. So
    /// write to a folder that serves nothing else, and replace no file.
    ///
    /// ```
    /// # use std::io::Cursor;
    /// # use sman_core::{Budget, DesignOptions, design};
    /// use sman_core::files::{self, Mode, Policy};
    ///
    /// let network = "111 / 111".parse()?;
    /// let (scheme, _) = design(&network, &DesignOptions::default(), &Budget::unlimited())?;
    /// let sources = vec![("../../log.txt", &b"alpha"[..]), ("log.txt", b"beta")];
    /// let mut packets = vec![Vec::new(); 3];
    /// files::encode(&scheme, Mode::Sealed, sources, &mut packets)?;
    ///
    /// let mut arrived: Vec<_> = packets.iter().map(Cursor::new).collect();
    /// let mut outputs = vec![Vec::new(); 2];
    /// let delivery = files::decode(&scheme, &mut arrived, &mut outputs, Policy::Correct)?;
    /// let names = delivery.file_names(&scheme);
    /// assert_eq!(names, [Some("log.txt".into()), Some("log.source-2.txt".into())]);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn file_names(&self, scheme: &Scheme) -> Vec<Option<PathBuf>> {
        let source_names = &scheme.network().names().sources;
        let mut wanted: Vec<&[u8]> = Vec::new();
        for (source, file) in self.files.iter().enumerate() {
            wanted.push(match source_names.get(source) {
                Some(name) if file.name.is_empty() && self.has(source) => name.as_bytes(),
                _ => &file.name,
            });
        }
        let names = safe_names(&wanted).into_iter().enumerate();
        names
            .map(|(source, name)| self.has(source).then_some(name))
            .collect()
    }
}

/// A distinct name for each source: the one that it wants, if that is safe and free.
fn safe_names(wanted: &[&[u8]]) -> Vec<PathBuf> {
    let mut names = Vec::new();
    for (name, number) in wanted.iter().zip(1..) {
        names.push(one_component(name).unwrap_or_else(|| format!("source-{number}").into_bytes()));
    }

    // All names that are free are claimed first, so that no new name takes one of them.
    let mut taken = Taken::default();
    let mut clashing = Vec::new();
    for (source, name) in names.iter().enumerate() {
        if !taken.claim(name) {
            clashing.push(source);
        }
    }
    for source in clashing {
        names[source] = taken.claim_variant(&names[source], source + 1);
    }
    names.into_iter().map(path).collect()
}

/// Names in lower case, because some file systems ignore case.
#[derive(Default)]
struct Taken(HashSet<String>);

impl Taken {
    /// False if the name was taken already.
    fn claim(&mut self, name: &[u8]) -> bool {
        self.0.insert(String::from_utf8_lossy(name).to_lowercase())
    }

    /// Adds the source's number to the name until it is free.
    fn claim_variant(&mut self, name: &[u8], number: usize) -> Vec<u8> {
        let tag = format!(".source-{number}");
        let mut attempt = 0;
        loop {
            attempt += 1;
            let tags = if attempt <= MAX_TAGS {
                tag.repeat(attempt)
            } else {
                format!("{tag}-{attempt}")
            };
            let variant = tagged(name, tags.as_bytes());
            if self.claim(&variant) {
                return variant;
            }
        }
    }
}

/// The last component, without characters that a terminal or the file system would act on.
fn one_component(name: &[u8]) -> Option<Vec<u8>> {
    let is_separator = |&byte: &u8| byte == b'/' || cfg!(windows) && byte == b'\\';
    let is_harmful = |c: char| c.is_control() || cfg!(windows) && "<>:\"|?*".contains(c);

    let last = name.rsplit(is_separator).next()?;
    let mut cleaned = Vec::new();
    for piece in last.utf8_chunks() {
        cleaned.extend(piece.valid().replace(is_harmful, "_").bytes());
        cleaned.extend(piece.invalid());
    }
    match &cleaned[..] {
        b"" | b"." | b".." => None,
        _ => Some(tagged(&cleaned, b"")),
    }
}

/// Puts `tag` before the extension, and cuts the stem to fit.
fn tagged(name: &[u8], tag: &[u8]) -> Vec<u8> {
    let last_dot = name.iter().rposition(|&byte| byte == b'.');
    let dot = last_dot.filter(|&dot| dot > 0 && name.len() - dot <= MAX_EXTENSION_BYTES);
    let (stem, extension) = name.split_at(dot.unwrap_or(name.len()));

    let room = MAX_BYTES.saturating_sub(tag.len() + extension.len());
    let is_inside_character = |end: usize| stem.get(end).is_some_and(|byte| byte & 0xc0 == 0x80);
    let mut end = room.min(stem.len());
    // A name that is not UTF-8 could otherwise be cut back to nothing, or to `..`.
    let shortest = end.saturating_sub(MAX_CONTINUATION_BYTES);
    while end > shortest && is_inside_character(end) {
        end -= 1;
    }
    [&stem[..end], tag, extension].concat()
}

#[cfg(unix)]
fn path(name: Vec<u8>) -> PathBuf {
    <std::ffi::OsString as std::os::unix::ffi::OsStringExt>::from_vec(name).into()
}

#[cfg(not(unix))]
fn path(name: Vec<u8>) -> PathBuf {
    String::from_utf8_lossy(&name).into_owned().into()
}

//! File names for recovered data. The sources chose them, so they are not trusted.

use std::{collections::HashSet, path::PathBuf};

/// What common file systems allow.
const MAX_BYTES: usize = 255;

/// What follows the last dot is no extension if it is longer than this, dot included.
const MAX_EXTENSION_BYTES: usize = 16;

/// A distinct name inside the output folder for each source: its own, if that is safe and free.
pub fn safe_names<'a>(wanted: impl Iterator<Item = &'a [u8]>) -> Vec<PathBuf> {
    let mut names = Vec::new();
    for (name, number) in wanted.zip(1..) {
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
        let mut tag = String::new();
        loop {
            tag += &format!(".source-{number}");
            let variant = tagged(name, tag.as_bytes());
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
    while end > 0 && is_inside_character(end) {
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

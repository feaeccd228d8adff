//! File names for recovered data. The sources chose them, so they are not trusted.

use std::{collections::HashSet, path::PathBuf};

/// What common file systems allow.
const MAX_BYTES: usize = 255;

/// A distinct name inside the output folder for each source: its own, where that is safe and free.
pub fn safe_names<'a>(wanted: impl Iterator<Item = &'a [u8]>) -> Vec<PathBuf> {
    let wanted: Vec<Vec<u8>> = wanted
        .zip(1..)
        .map(|(name, number)| {
            one_component(name).unwrap_or_else(|| format!("source-{number}").into_bytes())
        })
        .collect();
    // Some file systems ignore case. Names that are free come first, so that no rename takes one.
    let mut taken = HashSet::new();
    let mut claim = |name: &[u8]| taken.insert(String::from_utf8_lossy(name).to_lowercase());
    let is_free: Vec<bool> = wanted.iter().map(|name| claim(name)).collect();
    let settle = |((name, is_free), number): ((Vec<u8>, bool), usize)| {
        let mut renames = (1..).map(|round| {
            tagged(
                &name,
                &format!(".source-{number}").repeat(round).into_bytes(),
            )
        });
        path(if is_free {
            name.clone()
        } else {
            renames
                .find(|rename| claim(rename))
                .expect("an endless supply")
        })
    };
    wanted
        .into_iter()
        .zip(is_free)
        .zip(1..)
        .map(settle)
        .collect()
}

/// The last component, without characters that a terminal or the file system would act on.
fn one_component(name: &[u8]) -> Option<Vec<u8>> {
    let last = name
        .rsplit(|&byte| byte == b'/' || cfg!(windows) && byte == b'\\')
        .next()?;
    let is_harmful = |c: char| c.is_control() || cfg!(windows) && "<>:\"|?*".contains(c);
    let pieces = last.utf8_chunks().flat_map(|piece| {
        [
            piece.valid().replace(is_harmful, "_").into_bytes(),
            piece.invalid().to_vec(),
        ]
    });
    let name: Vec<u8> = pieces.flatten().collect();
    (![&b""[..], b".", b".."].contains(&&name[..])).then(|| tagged(&name, b""))
}

/// Puts `tag` before the extension, and cuts the stem to fit.
fn tagged(name: &[u8], tag: &[u8]) -> Vec<u8> {
    let dot = name
        .iter()
        .rposition(|&byte| byte == b'.')
        .filter(|&dot| dot > 0 && name.len() - dot <= 16);
    let (stem, extension) = name.split_at(dot.unwrap_or(name.len()));
    let room = MAX_BYTES.saturating_sub(tag.len() + extension.len());
    let starts_character = |&end: &usize| stem.get(end).is_none_or(|byte| byte & 0xc0 != 0x80);
    [
        &stem[..(0..=room.min(stem.len()))
            .rfind(starts_character)
            .unwrap_or(0)],
        tag,
        extension,
    ]
    .concat()
}

#[cfg(unix)]
fn path(name: Vec<u8>) -> PathBuf {
    <std::ffi::OsString as std::os::unix::ffi::OsStringExt>::from_vec(name).into()
}

#[cfg(not(unix))]
fn path(name: Vec<u8>) -> PathBuf {
    String::from_utf8_lossy(&name).into_owned().into()
}

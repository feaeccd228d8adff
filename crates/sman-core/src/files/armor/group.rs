//! One group of armor: up to 45 bytes and a check of 3, as up to 64 characters.
//!
//! The check covers the group's number, so a missing line shows. Only the last group is short, and
//! it may be empty, so a text that is cut off shows too.

use base64::{Engine, alphabet, engine::general_purpose::STANDARD_NO_PAD};
use crc_fast::{CrcAlgorithm, Digest};
use zeroize::Zeroizing;

pub(in crate::files) const BEGIN: &str = "-----BEGIN SMAN PACKET-----";
pub(super) const END: &str = "-----END SMAN PACKET-----";

/// The bytes of a full group. With the check they are 48, which base64 writes without padding.
pub(super) const DATA: usize = 45;
pub(super) const CHARACTERS: usize = 64;
const CHECK: usize = 3;

/// Armor may hold a seed or a key.
pub(super) type Secret = Zeroizing<Vec<u8>>;

/// The capacity must be enough for good, since growing would leave a copy that is not wiped.
pub(super) fn secret(capacity: usize) -> Secret {
    Zeroizing::new(Vec::with_capacity(capacity))
}

fn check(number: u64, data: &[u8]) -> [u8; CHECK] {
    let mut checksum = Digest::new(CrcAlgorithm::Crc32Iscsi);
    checksum.update(&number.to_le_bytes());
    checksum.update(data);
    let bytes = checksum.finalize().to_le_bytes();
    std::array::from_fn(|byte| bytes[byte])
}

/// Appends the characters of a group.
pub(super) fn encode(number: u64, data: &[u8], text: &mut Vec<u8>) {
    let mut bytes = [0; DATA + CHECK];
    bytes[..data.len()].copy_from_slice(data);
    bytes[data.len()..][..CHECK].copy_from_slice(&check(number, data));
    let mut characters = [0; CHARACTERS];
    let len = STANDARD_NO_PAD.encode_slice(&bytes[..data.len() + CHECK], &mut characters);
    text.extend_from_slice(&characters[..len.expect("room for a group")]);
}

/// Replaces `data` by that of a group, if these characters are one.
pub(super) fn decode(number: u64, characters: &[u8], data: &mut Vec<u8>) -> Option<()> {
    let mut bytes = [0; DATA + CHECK];
    let len = STANDARD_NO_PAD.decode_slice(characters, &mut bytes).ok()?;
    let (found, found_check) = bytes[..len].split_last_chunk()?;
    if *found_check != check(number, found) {
        return None;
    }
    data.clear();
    data.extend_from_slice(found);
    Some(())
}

/// The place of the one slip that would explain a bad group: a character that is wrong, extra, left
/// out, or swapped with the next. The characters include the one after the group, if there is one.
///
/// About 8,500 mendings are tried against a check of 24 bits, so a wrong one passes about once in
/// 2,000 times. That is good enough to name a line, and not to accept the data.
pub(super) fn find_slip(number: u64, characters: &[u8]) -> Option<usize> {
    let mends = |place: usize, removed: usize, inserted: &[u8]| {
        let Some(rest) = characters.get(place + removed..) else {
            return false;
        };
        is_group(number, [&characters[..place], inserted, rest])
    };
    let alphabet = alphabet::STANDARD.as_str().as_bytes();
    for place in 0..=characters.len() {
        // What is left out at the end of a line belongs to that line, not to the next.
        if alphabet.iter().any(|&any| mends(place, 0, &[any])) {
            return Some(place.saturating_sub(1));
        }
        let is_swapped = match characters[place..] {
            [first, second, ..] => mends(place, 2, &[second, first]),
            _ => false,
        };
        let is_wrong = alphabet.iter().any(|&any| mends(place, 1, &[any]));
        let is_extra = mends(place, 1, &[]);
        if is_swapped || is_wrong || is_extra {
            return Some(place);
        }
    }
    None
}

/// Whether these parts, joined and cut to the length of a group, pass its check.
fn is_group(number: u64, parts: [&[u8]; 3]) -> bool {
    let mut characters = secret(CHARACTERS);
    characters.extend(parts.into_iter().flatten().take(CHARACTERS));
    decode(number, &characters, &mut secret(DATA)).is_some()
}

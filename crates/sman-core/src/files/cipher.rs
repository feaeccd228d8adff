//! The sealed stream: a seed, then one authenticated segment in each chunk.
//!
//! The seed fills the first 32 bytes of every source, whole symbols in any field, so weak security
//! hides it. The key is a hash of the seed, since an eavesdropper learns linear relations among seeds.

use std::io::{self, Read};

use aws_lc_rs::{
    aead::{AES_256_GCM, Aad, LessSafeKey, Nonce, UnboundKey},
    digest,
};
use zeroize::Zeroizing;

use super::frame::{CHUNK, Frame, Id};

const SEED: usize = 32;
const LENGTH: usize = 4;
const TAG: usize = 16;
const LAST: u32 = 1 << 31;

/// A stream is padded to a multiple of the widest symbol.
pub(super) const SYMBOL: usize = 8;

/// The most bytes of a name that are kept.
const MAX_NAME: usize = 4096;

/// aws-lc wipes its hash and cipher states when it frees them.
fn key(seed: &[u8]) -> LessSafeKey {
    let mut hash = digest::Context::new(&digest::SHA256);
    hash.update(b"sman seal 1");
    hash.update(seed);
    LessSafeKey::new(
        UnboundKey::new(&AES_256_GCM, hash.finish().as_ref()).expect("a hash as long as a key"),
    )
}

/// A key seals one stream, so the chunk's index never repeats under it.
fn nonce(index: u32) -> Nonce {
    let mut nonce = [0; 12];
    nonce[..4].copy_from_slice(&index.to_le_bytes());
    Nonce::assume_unique_for_key(nonce)
}

pub(super) struct Sealer {
    /// On the heap, so that moves leave no copy.
    seed: Zeroizing<Vec<u8>>,
    key: LessSafeKey,
    name: Vec<u8>,
    /// Random, and unrelated to the seed.
    pub id: Id,
}

impl Sealer {
    pub(super) fn new(name: &[u8]) -> io::Result<Self> {
        let (mut seed, mut id) = (Zeroizing::new(vec![0; SEED]), Id::default());
        getrandom::fill(&mut seed)?;
        getrandom::fill(&mut id)?;
        Ok(Self {
            key: key(&seed),
            seed,
            name: name[..name.len().min(MAX_NAME)].to_vec(),
            id,
        })
    }

    /// Makes the chunk of this index from the next of `input`. True if it is the last.
    pub(super) fn seal(
        &self,
        index: u32,
        input: &mut impl Read,
        frame: &mut Frame,
    ) -> io::Result<bool> {
        let start = if index == 0 { SEED } else { 0 } + LENGTH;
        if index == 0 {
            let head = frame.resize(start + 2 + self.name.len());
            head[..SEED].copy_from_slice(&self.seed);
            head[start..start + 2].copy_from_slice(&(self.name.len() as u16).to_le_bytes());
            head[start + 2..].copy_from_slice(&self.name);
        } else {
            frame.resize(start);
        }
        frame.fill(input, CHUNK - TAG)?;
        let end = frame.payload().len();
        let last = end < CHUNK - TAG;
        let length = ((end - start) as u32 | if last { LAST } else { 0 }).to_le_bytes();
        let chunk = frame.pad((end + TAG).next_multiple_of(SYMBOL));
        chunk[start - LENGTH..start].copy_from_slice(&length);
        let tag = self.key.seal_in_place_separate_tag(
            nonce(index),
            Aad::from(length),
            &mut chunk[start..end],
        );
        chunk[end..end + TAG]
            .copy_from_slice(tag.expect("a segment within the cipher's limits").as_ref());
        Ok(last)
    }
}

/// Opens one stream's chunks, in order from 0, though a chunk may be tried again.
#[derive(Default)]
pub(super) struct Opener {
    key: Option<LessSafeKey>,
}

/// What one chunk holds.
pub(super) struct Segment {
    /// In chunk 0 only.
    pub name: Option<Vec<u8>>,
    pub data: std::ops::Range<usize>,
    pub last: bool,
    /// The bytes of the stream that it takes up.
    pub size: usize,
}

impl Opener {
    /// Decrypts in place. `None` unless the chunk is authentic and only zeros follow its segment.
    pub(super) fn open(&mut self, index: u32, chunk: &mut [u8]) -> Option<Segment> {
        if index == 0 {
            self.key = Some(key(chunk.get(..SEED)?));
        }
        let start = if index == 0 { SEED } else { 0 } + LENGTH;
        let length: [u8; LENGTH] = *chunk.get(start - LENGTH..)?.first_chunk()?;
        let (end, last) = (
            start + (u32::from_le_bytes(length) & !LAST) as usize,
            u32::from_le_bytes(length) & LAST != 0,
        );
        let (sealed, padding) = chunk.split_at_mut_checked(end + TAG)?;
        if !is_zero(padding) || !last && end + TAG != CHUNK {
            return None;
        }
        let plain = self
            .key
            .as_ref()?
            .open_in_place(nonce(index), Aad::from(length), &mut sealed[start..])
            .ok()?;
        let size = (end + TAG).next_multiple_of(SYMBOL);
        if index > 0 {
            return Some(Segment {
                name: None,
                data: start..end,
                last,
                size,
            });
        }
        let (name_length, rest) = plain.split_first_chunk()?;
        let name = rest
            .get(..u16::from_le_bytes(*name_length).into())?
            .to_vec();
        Some(Segment {
            data: start + 2 + name.len()..end,
            name: Some(name),
            last,
            size,
        })
    }
}

pub(super) fn is_zero(bytes: &[u8]) -> bool {
    bytes.iter().fold(0, |any, byte| any | byte) == 0
}

//! The sealed stream: in each stripe a piece of seed, then one authenticated segment in each chunk.
//!
//! A piece fills the first 32 bytes of its stripe, whole symbols in any field, so the code hides
//! it. The key is a hash of all the pieces. An eavesdropper learns linear relations among pieces,
//! and may learn some outright, but lacks 256 bits while one dimension of the source is
//! undetermined.
//!
//! The seed travels with the data, so the tags stop only those who cannot recover it. They are
//! against accidents and against lying relays that do not hear this source, and are no signature.
//!
//! A segment's tag covers its number, through the nonce, and its length and the mark of the last
//! chunk, as associated data. So segments cannot be reordered, dropped or cut off unseen. That is
//! the STREAM construction of Hoang, Reyhanitabar, Rogaway and Vizár, *Online
//! Authenticated-Encryption and its Nonce-Reuse Misuse-Resistance*, but with the mark outside the
//! nonce.

use std::{
    io::{self, Read},
    ops::Range,
};

use aws_lc_rs::{
    aead::{AES_256_GCM, Aad, LessSafeKey, Nonce, UnboundKey},
    digest,
};
use zeroize::Zeroizing;

use super::frame::{CHUNK, Frame, Id, is_zero};

// The bytes of a piece of seed, of a segment's length, and of its tag.
const PIECE: usize = 32;
const LENGTH: usize = 4;
const TAG: usize = 16;

/// The bit that is set in the length of each segment of the last chunk.
const LAST: u32 = 1 << 31;

/// Where the text of a full segment ends.
const FULL: usize = CHUNK - TAG;

/// A stream is padded to a multiple of the widest symbol.
pub(super) const SYMBOL: usize = 8;

/// The most bytes of a name that are kept.
const MAX_NAME: usize = 4096;

/// The key of a file, from all the pieces of its seed. aws-lc wipes its hash and cipher states when
/// it frees them.
fn key<'a>(pieces: impl IntoIterator<Item = &'a [u8]>) -> LessSafeKey {
    let mut hash = digest::Context::new(&digest::SHA256);
    hash.update(b"sman seal 1");
    for piece in pieces {
        hash.update(piece);
    }
    let key = UnboundKey::new(&AES_256_GCM, hash.finish().as_ref());
    LessSafeKey::new(key.expect("a hash as long as a key"))
}

/// Segments are numbered chunk by chunk, and within a chunk stripe by stripe. `None` if the numbers
/// of this chunk would not fit.
pub(super) fn segment_numbers(chunk: u32, stripes: usize) -> Option<impl Iterator<Item = u32>> {
    let first = chunk.checked_mul(stripes as u32)?;
    Some(first..=first.checked_add(stripes as u32 - 1)?)
}

/// A key seals one file, so a segment's number never repeats under it.
fn nonce(number: u32) -> Nonce {
    let mut nonce = [0; 12];
    nonce[..4].copy_from_slice(&number.to_le_bytes());
    Nonce::assume_unique_for_key(nonce)
}

/// Where a segment's text starts in its chunk.
fn text_start(chunk: u32) -> usize {
    if chunk == 0 { PIECE + LENGTH } else { LENGTH }
}

/// Seals one file. A second file, or a second try at this one, needs a new sealer, or nonces would
/// repeat.
pub(super) struct Sealer {
    /// A piece for each stripe. It is on the heap, so that moves leave no copy.
    seed: Zeroizing<Vec<u8>>,
    key: LessSafeKey,
    /// With its length before it.
    name: Vec<u8>,
    /// Names this sealing in the clear, so it is random and unrelated to the seed.
    pub id: Id,
}

impl Sealer {
    /// Draws a seed. Fails if the operating system gives no randomness.
    pub(super) fn new(stripes: usize, name: &[u8]) -> io::Result<Self> {
        let mut seed = Zeroizing::new(vec![0; stripes * PIECE]);
        getrandom::fill(&mut seed)?;
        let mut id = Id::default();
        getrandom::fill(&mut id)?;
        let name = &name[..name.len().min(MAX_NAME)];
        Ok(Self {
            key: key(seed.chunks(PIECE)),
            seed,
            name: [&(name.len() as u16).to_le_bytes(), name].concat(),
            id,
        })
    }

    /// Makes this chunk of each stripe from the next of `input`. True if it is the last.
    ///
    /// # Panics
    /// If the chunk has no [`segment_numbers`].
    pub(super) fn seal(
        &self,
        chunk: u32,
        input: &mut impl Read,
        stripes: &mut [Frame],
    ) -> io::Result<bool> {
        let start = text_start(chunk);
        for (frame, piece) in stripes.iter_mut().zip(self.seed.chunks(PIECE)) {
            let head = frame.resize(start);
            if chunk == 0 {
                head[..PIECE].copy_from_slice(piece);
            }
        }
        let name = if chunk == 0 { &self.name[..] } else { &[] };
        stripes[0].append(name);

        let last = fill_in_turn(stripes, input)?;
        if last && stripes.len() > 1 {
            even_out(stripes, start, name.len());
        }
        let numbers = segment_numbers(chunk, stripes.len()).expect("a chunk within the limit");
        for (frame, number) in stripes.iter_mut().zip(numbers) {
            self.encrypt(frame, number, start, last);
        }
        Ok(last)
    }

    /// Turns the text from `start` on into a segment: its length before it, and its tag after.
    fn encrypt(&self, frame: &mut Frame, number: u32, start: usize, last: bool) {
        let end = frame.payload().len();
        let mark = if last { LAST } else { 0 };
        let length = ((end - start) as u32 | mark).to_le_bytes();
        let bytes = frame.pad((end + TAG).next_multiple_of(SYMBOL));
        bytes[start - LENGTH..start].copy_from_slice(&length);
        let text = &mut bytes[start..end];
        let tag = self
            .key
            .seal_in_place_separate_tag(nonce(number), Aad::from(length), text);
        let tag = tag.expect("a segment within the cipher's limits");
        bytes[end..end + TAG].copy_from_slice(tag.as_ref());
    }
}

/// Fills one stripe after another with text. True if the input ended before all were full, so a
/// file that fills its chunks exactly gets an empty last one.
fn fill_in_turn(stripes: &mut [Frame], input: &mut impl Read) -> io::Result<bool> {
    for frame in stripes {
        frame.fill(input, FULL)?;
        if frame.payload().len() < FULL {
            return Ok(true);
        }
    }
    Ok(false)
}

/// Shares the text of a last chunk equally among the stripes, since a relay's packet is as long as
/// the longest. The first stripe keeps at least `first` bytes, so that the name stays whole.
fn even_out(stripes: &mut [Frame], start: usize, first: usize) {
    let texts: Vec<&[u8]> = stripes
        .iter()
        .map(|frame| &frame.payload()[start..])
        .collect();
    let text = Zeroizing::new(texts.concat());
    let share = text.len().div_ceil(stripes.len()).max(first);
    let mut rest = &text[..];
    for frame in stripes {
        let (own, later) = rest.split_at(share.min(rest.len()));
        frame.resize(start);
        frame.append(own);
        rest = later;
    }
}

/// Opens one source's chunks, in order from 0, though a chunk may be tried again.
#[derive(Default)]
pub(super) struct Opener {
    /// Made anew at each try of chunk 0, since an earlier one may have had a wrong seed.
    key: Option<LessSafeKey>,
}

/// What one chunk of a source holds.
#[derive(Default)]
pub(super) struct Opened {
    /// In chunk 0 of a sealed file only.
    pub name: Option<Vec<u8>>,
    /// For each stripe, where its part of the file lies.
    pub data: Vec<Range<usize>>,
    pub last: bool,
    /// The bytes that the longest stripe takes up.
    pub size: usize,
}

impl Opener {
    /// Decrypts in place. `None` unless each segment is authentic and only zeros follow it.
    pub(super) fn open(&mut self, chunk: u32, stripes: &mut [Frame]) -> Option<Opened> {
        if chunk == 0 {
            let pieces = stripes.iter().map(|frame| frame.payload().get(..PIECE));
            self.key = Some(key(pieces.collect::<Option<Vec<_>>>()?));
        }
        let mut opened = Opened::default();
        let numbers = segment_numbers(chunk, stripes.len())?;
        for (frame, number) in stripes.iter_mut().zip(numbers) {
            let (text, last) = self.decrypt(frame.payload_mut(), number, text_start(chunk))?;
            // All the stripes of a source end in the same chunk.
            if !opened.data.is_empty() && last != opened.last {
                return None;
            }
            opened.last = last;
            opened.size = opened.size.max((text.end + TAG).next_multiple_of(SYMBOL));
            opened.data.push(text);
        }
        if chunk == 0 {
            opened.name = Some(take_name(stripes[0].payload(), &mut opened.data[0])?);
        }
        Some(opened)
    }

    /// Where the segment's text lies, and whether it is of the last chunk.
    fn decrypt(&self, bytes: &mut [u8], number: u32, start: usize) -> Option<(Range<usize>, bool)> {
        let length: [u8; LENGTH] = *bytes.get(start - LENGTH..)?.first_chunk()?;
        let last = u32::from_le_bytes(length) & LAST != 0;
        let end = start + (u32::from_le_bytes(length) & !LAST) as usize;
        let (segment, padding) = bytes.split_at_mut_checked(end + TAG)?;
        // No tag covers the padding, so a lie could otherwise hide in it.
        let is_well_formed = is_zero(padding) && (last || end == FULL);
        if !is_well_formed {
            return None;
        }
        let key = self.key.as_ref()?;
        let opened = key.open_in_place(nonce(number), Aad::from(length), &mut segment[start..]);
        opened.is_ok().then_some((start..end, last))
    }
}

/// The name at the start of `text` in the first segment. What is left of `text` is the file's.
fn take_name(payload: &[u8], text: &mut Range<usize>) -> Option<Vec<u8>> {
    let (&length, rest) = payload[text.clone()].split_first_chunk()?;
    let name = rest.get(..u16::from_le_bytes(length).into())?;
    text.start += length.len() + name.len();
    Some(name.to_vec())
}

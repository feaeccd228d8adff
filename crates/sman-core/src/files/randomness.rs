//! Noticing raw input that is plainly not random. Passing proves nothing.
//!
//! Raw mode hides only uniform data, and the usual mistake is to give it text, zeros or one key
//! twice. The counts of the byte values show all of those, and need no copy of the data.

use std::{
    fmt,
    io::{self, Read},
};

use zeroize::Zeroizing;

use super::options::Mode;

/// The leading bytes that are examined.
const SAMPLE: usize = 1 << 16;

/// How seldom uniform bytes may set off each of the three tests by counts.
const FALSE_ALARM: f64 = 1e-6 / 3.0;

/// An input up to this long may be too short for the counts to tell, and is read as text instead.
const SHORT: usize = 64;

/// Below this length, different keys have the same counts too often.
const SHORTEST_REPEAT: usize = 8;

/// Why an input is unlikely to be uniformly random.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Suspicion {
    /// It is printable far more often than chance allows.
    Text,
    /// It reads as text, though a key as short may do so by chance.
    ShortText,
    /// One byte value is far too common.
    CommonByte,
    /// Far too few bytes have their top bit set.
    SmallBytes,
    /// It has each byte value just as often as an earlier input does, as a copy would.
    Repeat,
}

impl fmt::Display for Suspicion {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Text => "it is text",
            Self::ShortText => "it is text, unless so short a key looks like it by chance",
            Self::CommonByte => "one byte value is far too common in it",
            Self::SmallBytes => "its bytes are mostly small",
            Self::Repeat => "it repeats another input",
        })
    }
}

/// A reader that examines the first 64 KiB that pass through it. Raw mode hides only data that is
/// uniformly random, so wrap its inputs in these, and ask afterwards.
///
/// ```
/// use sman_core::files::{Mode, Suspicion, Watched};
///
/// let mut input = Watched::new(&[0; 32][..], Mode::Raw);
/// std::io::copy(&mut input, &mut std::io::sink())?;
/// assert_eq!(input.suspicion(&[]), Some(Suspicion::CommonByte));
/// # Ok::<(), std::io::Error>(())
/// ```
pub struct Watched<R> {
    input: R,
    /// How many bytes are to be examined, of which `seen` have been.
    limit: usize,
    seen: usize,
    /// Of each byte value. They say much about a short key, and so are wiped.
    counts: Zeroizing<Vec<u32>>,
    head: Zeroizing<Vec<u8>>,
}

impl<R> Watched<R> {
    /// Sealed input may be anything, so in that mode nothing is examined.
    pub fn new(input: R, mode: Mode) -> Self {
        Self {
            input,
            limit: if mode == Mode::Raw { SAMPLE } else { 0 },
            seen: 0,
            counts: Zeroizing::new(vec![0; 256]),
            head: Zeroizing::new(Vec::with_capacity(SHORT)),
        }
    }

    /// What is plainly wrong with the bytes read so far, alone or beside the `earlier` inputs.
    pub fn suspicion(&self, earlier: &[Self]) -> Option<Suspicion> {
        let counts = &self.counts;
        let small: u32 = counts[..128].iter().sum();
        // The 95 printable characters of ASCII, and the 5 from tab to carriage return.
        let printable: u32 = counts[32..127].iter().chain(&counts[9..14]).sum();
        let commonest = counts.iter().copied().max().unwrap_or(0);
        // Any of the 256 values might have been the commonest.
        let chance_of_commonest = 256.0 * self.chance(commonest, 1.0 / 256.0);
        if self.chance(printable, 100.0 / 256.0) < FALSE_ALARM {
            Some(Suspicion::Text)
        } else if chance_of_commonest < FALSE_ALARM {
            Some(Suspicion::CommonByte)
        } else if self.chance(small, 0.5) < FALSE_ALARM {
            Some(Suspicion::SmallBytes)
        } else if self.is_short_text() {
            Some(Suspicion::ShortText)
        } else if earlier.iter().any(|other| self.resembles(other)) {
            Some(Suspicion::Repeat)
        } else {
            None
        }
    }

    /// Chernoff's bound on the chance of at least so many hits, each of this probability: exp(-n D)
    /// for n bytes, where D is the relative entropy of the share of hits to the probability.
    fn chance(&self, hits: u32, probability: f64) -> f64 {
        let share = f64::from(hits) / self.seen.max(1) as f64;
        if share <= probability {
            return 1.0;
        }
        let mut divergence = share * (share / probability).ln();
        if share < 1.0 {
            divergence += (1.0 - share) * ((1.0 - share) / (1.0 - probability)).ln();
        }
        (-(self.seen as f64) * divergence).exp()
    }

    fn is_short_text(&self) -> bool {
        let is_legible = |c: char| !c.is_control() || c.is_ascii_whitespace();
        (1..=SHORT).contains(&self.seen)
            && str::from_utf8(&self.head).is_ok_and(|text| text.chars().all(is_legible))
    }

    fn resembles(&self, other: &Self) -> bool {
        self.seen >= SHORTEST_REPEAT && self.counts == other.counts
    }
}

impl<R: Read> Read for Watched<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let len = self.input.read(buffer)?;
        let sampled = &buffer[..len.min(self.limit - self.seen)];
        for &byte in sampled {
            self.counts[usize::from(byte)] += 1;
        }
        let room = SHORT - self.head.len();
        self.head.extend(sampled.iter().take(room));
        self.seen += sampled.len();
        Ok(len)
    }
}

//! Noticing raw input that is plainly not random. Passing proves nothing.

use std::io::{self, Read};

use zeroize::Zeroizing;

/// The leading bytes that are examined.
const SAMPLE: usize = 1 << 16;

/// How seldom uniform bytes may set off the warning.
const FALSE_ALARM: f64 = 1e-6;

/// A reader that counts the byte values that pass through it.
pub struct Watched<R> {
    input: R,
    /// They say much about a short key.
    counts: Zeroizing<[u32; 256]>,
    seen: usize,
}

impl<R> Watched<R> {
    pub fn new(input: R) -> Self {
        Self {
            input,
            counts: Zeroizing::new([0; 256]),
            seen: 0,
        }
    }

    /// Why the input cannot be uniformly random, if that is plain.
    pub fn suspicion(&self) -> Option<&'static str> {
        let seen = self.seen as f64;
        let ascii: u32 = self.counts[..128].iter().sum();
        let printable: u32 = self.counts[32..127].iter().chain(&self.counts[9..14]).sum();
        // Chernoff's bound on the chance of so many hits, each of this probability.
        let chance = |hits: u32, probability: f64| {
            let share = f64::from(hits) / seen;
            let part = |share: f64, expected: f64| {
                if share > 0.0 {
                    share * (share / expected).ln()
                } else {
                    0.0
                }
            };
            if share > probability {
                (-seen * (part(share, probability) + part(1.0 - share, 1.0 - probability))).exp()
            } else {
                1.0
            }
        };
        match self.counts.iter().max() {
            _ if chance(printable, 100.0 / 256.0) < FALSE_ALARM / 3.0 => Some("it is text"),
            Some(&most) if 256.0 * chance(most, 1.0 / 256.0) < FALSE_ALARM / 3.0 => {
                Some("one byte value is far too common in it")
            }
            _ if chance(ascii, 0.5) < FALSE_ALARM / 3.0 => Some("its bytes are mostly small"),
            _ => None,
        }
    }

    /// Whether two inputs have the very same counts, as copies of one key do.
    pub fn resembles(&self, other: &Self) -> bool {
        self.seen >= 8 && self.counts == other.counts
    }
}

impl<R: Read> Read for Watched<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let len = self.input.read(buffer)?;
        let sampled = &buffer[..len.min(SAMPLE - self.seen)];
        sampled
            .iter()
            .for_each(|&byte| self.counts[usize::from(byte)] += 1);
        self.seen += sampled.len();
        Ok(len)
    }
}

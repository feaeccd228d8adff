//! Sharing the symbols of one set of buffers among threads.
//!
//! A round on a small network keeps its threads busy with a chunk each. On a large one a single
//! chunk fills the memory that is allowed, so the chunk itself is cut up.

use itertools::Itertools;
use rayon::prelude::*;

/// A piece is a multiple of this many bytes, which suits every symbol and every kernel's block.
const GRAIN: usize = 1024;

/// The products of bytes that are worth a thread of their own: a few milliseconds.
const WORTHWHILE: usize = 1 << 28;

/// Which threads a coder works on.
#[derive(Clone, Copy, Debug)]
pub(super) enum Threads {
    /// The caller's alone.
    One,
    /// Those of rayon's current pool.
    Pool,
}

impl Threads {
    /// Does `work` on the same piece of all buffers at a time, and says whether it succeeded on
    /// every piece. An input may be empty.
    pub(super) fn run(
        self,
        inputs: &[&[u8]],
        outputs: &mut [&mut [u8]],
        work: impl Fn(&[&[u8]], &mut [&mut [u8]]) -> bool + Sync,
    ) -> bool {
        let len = outputs.first().map_or(0, |output| output.len());
        let worthwhile = len.saturating_mul(inputs.len() * outputs.len()) / WORTHWHILE;
        let count = match self {
            Self::Pool if worthwhile > 1 => worthwhile.min(rayon::current_num_threads()),
            _ => return work(inputs, outputs),
        };
        let size = len.div_ceil(count).next_multiple_of(GRAIN);
        let mut pieces = (0..len).step_by(size).map(|_| Vec::new()).collect_vec();
        for output in outputs {
            for (piece, part) in pieces.iter_mut().zip(output.chunks_mut(size)) {
                piece.push(part);
            }
        }
        let succeeds = |(place, mut outputs): (usize, Vec<&mut [u8]>)| {
            let parts = inputs.iter().map(|input| input.chunks(size).nth(place));
            let inputs = parts.map(Option::unwrap_or_default).collect_vec();
            work(&inputs, &mut outputs)
        };
        // No piece is skipped after a failure, so the outputs do not depend on the timing.
        let outcomes: Vec<bool> = pieces.into_par_iter().enumerate().map(succeeds).collect();
        !outcomes.contains(&false)
    }
}

//! Sharing the symbols of one set of buffers among threads.
//!
//! A round on a small network keeps its threads busy with a chunk each. On a large one a single
//! chunk fills the memory that is allowed, so the chunk itself is cut up.

use itertools::Itertools;
use rayon::prelude::*;

/// A piece is a multiple of this many bytes, which suits every symbol and every kernel's block.
const GRAIN: usize = 1024;

/// The products of bytes that are worth a piece of their own: a millisecond or more.
const WORTHWHILE: usize = 1 << 25;

/// With two pieces each, no thread waits long for one that was slowed down.
const PIECES_PER_THREAD: usize = 2;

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
        let threads = match self {
            Self::Pool if worthwhile > 1 => rayon::current_num_threads(),
            _ => 1,
        };
        if threads == 1 {
            return work(inputs, outputs);
        }
        let count = worthwhile.min(PIECES_PER_THREAD * threads);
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

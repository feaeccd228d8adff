//! Working on several chunks at once.
//!
//! A batch is read by stream, coded by chunk and written by stream, and each of those steps runs
//! in parallel. So its frames are looked at now by rows and now by columns.

use rayon::prelude::*;

use super::frame::{CHUNK, Frame};

/// The frames of a batch take about this much at most, unless a single chunk takes more.
const BATCH_BYTES: usize = 8 << 20;
/// A small scheme stays far below that, so that little is read ahead of what is written.
const MOST_CHUNKS: usize = 8;

/// How many chunks are worked on together.
pub(super) fn batch_size(frames_per_chunk: usize) -> usize {
    (BATCH_BYTES / (frames_per_chunk.max(1) * CHUNK)).clamp(1, MOST_CHUNKS)
}

/// Gives each frame a payload of this length, to be overwritten. The first time, that touches fresh
/// memory, which for many frames is worth sharing among the threads.
pub(super) fn resize_all<'a>(
    frames: impl IntoIterator<Item = &'a mut Frame>,
    len: usize,
) -> Vec<&'a mut [u8]> {
    const FEWEST_FOR_A_THREAD: usize = 32;
    let frames: Vec<&mut Frame> = frames.into_iter().collect();
    let frames = frames.into_par_iter().with_min_len(FEWEST_FOR_A_THREAD);
    frames.map(|frame| frame.resize(len)).collect()
}

/// The first `count` columns of some rows.
pub(super) fn transpose<Row: IntoIterator>(
    rows: impl IntoIterator<Item = Row>,
    count: usize,
) -> Vec<Vec<Row::Item>> {
    let mut columns: Vec<Vec<Row::Item>> = (0..count).map(|_| Vec::new()).collect();
    for row in rows {
        for (column, item) in columns.iter_mut().zip(row) {
            column.push(item);
        }
    }
    columns
}

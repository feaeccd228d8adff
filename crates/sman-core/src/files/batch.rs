//! Working on several chunks at once.
//!
//! A batch is read by stream, coded by chunk and written by stream, and each of those steps runs
//! in parallel. So its frames are looked at now by rows and now by columns.

use super::frame::CHUNK;

/// The frames of a batch take about this much at most, unless a single chunk takes more.
const BATCH_BYTES: usize = 8 << 20;
/// A small scheme stays far below that, so that little is read ahead of what is written.
const MOST_CHUNKS: usize = 8;

/// How many chunks are worked on together.
pub(super) fn batch_size(frames_per_chunk: usize) -> usize {
    (BATCH_BYTES / (frames_per_chunk.max(1) * CHUNK)).clamp(1, MOST_CHUNKS)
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

//! Why the chunk at the head of a batch was not accepted, and whom that concerns.
//!
//! The sources that failed are kept apart from the cause, because the sink may go on without them:
//! in a partial decode, or if one of them is doubtful.

use super::{chunk::ChunkReport, error::Cause};
use crate::files::options::Policy;

pub(super) struct Setback {
    pub cause: Cause,
    /// The sources that failed, where the others may not have. Empty if the chunk failed whole.
    pub sources: Vec<usize>,
}

impl Setback {
    /// Of the sources that were not opened, the frames left those in `free` undetermined. The
    /// `others` had wrong tags or data past their end, unless the chunk was refused before that.
    pub(super) fn new(
        chunk: u32,
        report: &ChunkReport,
        free: Vec<usize>,
        others: Vec<usize>,
    ) -> Self {
        let (cause, sources) = match (report.refusal, report.shortage) {
            (Some(cause @ Cause::TooFew { .. }), _) => (cause, free),
            (Some(cause), _) => (cause, Vec::new()),
            // A partial decode went on despite the shortage. Any forgery is met on the next try.
            (None, Some(shortage)) if !free.is_empty() => (shortage, free),
            (None, _) => {
                let needed = report.more_needed;
                (Cause::Forged { chunk, needed }, others)
            }
        };
        Self { cause, sources }
    }

    /// Whether the chunk might pass without a doubtful source. A shortage can be mended only by
    /// dropping a source that is short. Any other cause is a disagreement, and dropping packets to
    /// end that is a correction, which the policy must allow.
    pub(super) fn may_be_due_to(&self, source: usize, policy: Policy) -> bool {
        match self.cause {
            Cause::TooFew { .. } => self.sources.contains(&source),
            _ => policy == Policy::Correct,
        }
    }
}

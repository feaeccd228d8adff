//! A bipartite graph in bit sets.
//!
//! The edges are kept from both sides, so that a search can step either way a word at a time.

use fixedbitset::FixedBitSet;

/// Which workers can do which jobs.
///
/// ```
/// let mut graph = flow::Bipartite::new(2, 3);
/// graph.set(1, 2, true);
/// assert!(graph.workers_of()[1].contains(2) && graph.jobs_of()[2].contains(1));
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Bipartite {
    workers_of: Vec<FixedBitSet>,
    jobs_of: Vec<FixedBitSet>,
}

impl Bipartite {
    /// A graph without edges.
    pub fn new(jobs: usize, workers: usize) -> Self {
        Self {
            workers_of: vec![FixedBitSet::with_capacity(workers); jobs],
            jobs_of: vec![FixedBitSet::with_capacity(jobs); workers],
        }
    }

    /// Adds or removes an edge.
    ///
    /// # Panics
    ///
    /// If the job or the worker is out of range.
    #[inline]
    pub fn set(&mut self, job: usize, worker: usize, joined: bool) {
        self.workers_of[job].set(worker, joined);
        self.jobs_of[worker].set(job, joined);
    }

    /// For each job, the workers who can do it.
    #[inline]
    pub fn workers_of(&self) -> &[FixedBitSet] {
        &self.workers_of
    }

    /// For each worker, the jobs that it can do.
    #[inline]
    pub fn jobs_of(&self) -> &[FixedBitSet] {
        &self.jobs_of
    }
}

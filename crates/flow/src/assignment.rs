//! A matching that grows by augmenting paths, as in Kuhn's method.
//!
//! Callers change a few jobs and ask again, so one search at a time from the matching in hand beats
//! the methods that start afresh. A search that fails has reached a set that breaks Hall's
//! condition, which is the witness.

use fixedbitset::FixedBitSet;

use crate::{
    bipartite::Bipartite,
    bits::{first_common, take_common},
};

/// Gives each of some jobs a worker of its own.
///
/// Each call takes the graph, which may change between calls as long as the assigned edges stay.
/// Methods panic on a job out of range.
/// A search costs O(E / 64) word operations at worst, where E is jobs times workers.
///
/// ```
/// use flow::{Assignment, Bipartite};
///
/// let mut graph = Bipartite::new(2, 2);
/// graph.set(0, 0, true);
/// graph.set(1, 0, true);
/// let mut assignment = Assignment::new(&graph);
/// assert_eq!(assignment.assign(&graph, 0), Ok(()));
/// assert_eq!(assignment.assign(&graph, 1), Err(vec![0, 1]));
/// ```
#[derive(Clone, Debug)]
pub struct Assignment {
    /// Meaningful for assigned jobs only.
    worker_of: Vec<usize>,
    /// Meaningful for busy workers only.
    job_of: Vec<usize>,
    assigned: FixedBitSet,
    idle: FixedBitSet,
    /// For each worker that the last search reached, the job that it came from.
    came_from: Vec<usize>,
}

impl Assignment {
    /// No job is assigned.
    pub fn new(graph: &Bipartite) -> Self {
        let (jobs, workers) = (graph.workers_of().len(), graph.jobs_of().len());
        let mut idle = FixedBitSet::with_capacity(workers);
        idle.insert_range(..);
        Self {
            worker_of: vec![0; jobs],
            job_of: vec![0; workers],
            assigned: FixedBitSet::with_capacity(jobs),
            idle,
            came_from: vec![0; workers],
        }
    }

    /// The jobs that have a worker.
    pub fn assigned(&self) -> &FixedBitSet {
        &self.assigned
    }

    /// Finds a worker for `job` if it has none, moving other jobs as needed.
    ///
    /// # Errors
    ///
    /// Hall's witness: ascending jobs, `job` among them, that together can use one worker fewer
    /// than their number. Nothing has changed.
    pub fn assign(&mut self, graph: &Bipartite, job: usize) -> Result<(), Vec<usize>> {
        if self.assigned.contains(job) {
            return Ok(());
        }
        let mut worker = self.reach_idle_worker(graph, job)?;
        self.idle.remove(worker);
        self.assigned.insert(job);
        // Back along the path, each job takes the worker that it reached and frees its own.
        loop {
            let moved = self.came_from[worker];
            self.job_of[worker] = moved;
            worker = std::mem::replace(&mut self.worker_of[moved], worker);
            if moved == job {
                return Ok(());
            }
        }
    }

    /// Frees the worker of `job`, if it has one.
    pub fn release(&mut self, job: usize) {
        if self.assigned.contains(job) {
            self.assigned.remove(job);
            self.idle.insert(self.worker_of[job]);
        }
    }

    /// The smallest set of assigned jobs, ascending, that holds the assigned `job` and can use no
    /// more workers than its size. `None` if `job` could be given a second worker.
    pub fn tight_set(&mut self, graph: &Bipartite, job: usize) -> Option<Vec<usize>> {
        let mut jobs = self.reach_idle_worker(graph, job).err()?;
        // The search starts at `job`, and reaches it again through its own worker.
        jobs.dedup();
        Some(jobs)
    }

    /// The assigned jobs that have a [`tight_set`](Self::tight_set), all found in one search.
    pub fn tight_jobs(&self, graph: &Bipartite) -> FixedBitSet {
        let mut tight = self.assigned.clone();
        let mut left = tight.count_ones(..);
        let mut spare: Vec<usize> = self.idle.ones().collect();
        // A job that can move to a spare worker is not tight, and makes its own worker spare.
        while left > 0
            && let Some(worker) = spare.pop()
        {
            take_common(&mut tight, &graph.jobs_of()[worker], |job| {
                spare.push(self.worker_of[job]);
                left -= 1;
            });
        }
        tight
    }

    /// Searches alternating paths breadth first. Fails with the jobs reached, ascending.
    fn reach_idle_worker(&mut self, graph: &Bipartite, start: usize) -> Result<usize, Vec<usize>> {
        let workers_of = graph.workers_of();
        if let Some(worker) = first_common(&self.idle, &workers_of[start]) {
            self.came_from[worker] = start;
            return Ok(worker);
        }
        let mut unseen = self.idle.clone();
        unseen.toggle_range(..);
        let (mut reached, mut next) = (vec![start], 0);
        while let Some(&job) = reached.get(next) {
            if let Some(worker) = first_common(&self.idle, &workers_of[job]) {
                self.came_from[worker] = job;
                return Ok(worker);
            }
            take_common(&mut unseen, &workers_of[job], |worker| {
                self.came_from[worker] = job;
                reached.push(self.job_of[worker]);
            });
            next += 1;
        }
        reached.sort_unstable();
        Err(reached)
    }
}

//! A matching that grows by augmenting paths, as in Kuhn, *The Hungarian Method for the Assignment
//! Problem*.
//!
//! Callers change a few jobs and ask again, so one search at a time from the matching in hand beats
//! the methods that start afresh.
//!
//! A search that fails is the witness. Every worker that it reached is busy, and that worker's job
//! was reached too. So the jobs reached can use only the workers that they hold, and the first job
//! holds none: they break the condition of Hall, *On Representatives of Subsets*.

use fixedbitset::FixedBitSet;

use crate::{
    bipartite::Bipartite,
    bits::{first_common, take_common},
};

/// Gives each of some jobs a worker of its own.
///
/// Each call takes the graph, which may change between calls as long as the assigned edges stay. A
/// search reads each job's workers at most once, in O(jobs x workers / 64) word operations.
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
///
/// // With one more edge, job 0 moves over and makes room.
/// graph.set(0, 1, true);
/// assert_eq!(assignment.assign(&graph, 1), Ok(()));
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
    ///
    /// # Panics
    ///
    /// If the job is out of range.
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
            let given_up = self.worker_of[moved];
            self.worker_of[moved] = worker;
            if moved == job {
                return Ok(());
            }
            worker = given_up;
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
    ///
    /// ```
    /// use flow::{Assignment, Bipartite};
    ///
    /// // Jobs 0 and 1 share workers 0 and 1. Job 2 has workers 2 and 3 to itself.
    /// let mut graph = Bipartite::new(3, 4);
    /// for (job, worker) in [(0, 0), (0, 1), (1, 0), (1, 1), (2, 2), (2, 3)] {
    ///     graph.set(job, worker, true);
    /// }
    /// let mut assignment = Assignment::new(&graph);
    /// for job in 0..3 {
    ///     assert_eq!(assignment.assign(&graph, job), Ok(()));
    /// }
    /// assert_eq!(assignment.tight_set(&graph, 0), Some(vec![0, 1]));
    /// assert_eq!(assignment.tight_set(&graph, 2), None);
    /// assert_eq!(assignment.tight_jobs(&graph).ones().collect::<Vec<_>>(), [0, 1]);
    /// ```
    ///
    /// # Panics
    ///
    /// If the job is out of range.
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
        // Most jobs have an idle worker of their own, and then nothing need be allocated.
        if let Some(worker) = first_common(&self.idle, &workers_of[start]) {
            self.came_from[worker] = start;
            return Ok(worker);
        }
        let mut unseen = self.idle.clone();
        unseen.toggle_range(..);
        let mut reached = vec![start];
        let mut next = 0;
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

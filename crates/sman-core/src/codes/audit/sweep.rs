//! Running numbered jobs on all threads until one finds a flaw.
//!
//! Jobs are handed out in order and each one begun is finished, so the flaw found does not depend
//! on the threads. Only the jobs in hand are in memory.

use std::sync::Mutex;

use super::{
    flaw::Flaw,
    report::{CodeProof, Part},
    share::Share,
};
use crate::{
    base::budget::{Budget, OutOfTime},
    model::verdict::Verdict,
};

/// With fewer cases than this, waking the pool costs more than it saves.
const FEWEST_FOR_THREADS: f64 = 1e5;

/// The cases that were found good.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Cases {
    pub computed: u64,
    /// Those and their rotations.
    pub covered: u64,
}

/// Why a job did not find all its cases good.
pub(super) enum Stop<E> {
    Flawed(Flaw<E>),
    OutOfTime,
}

impl<E> From<OutOfTime> for Stop<E> {
    fn from(_: OutOfTime) -> Self {
        Self::OutOfTime
    }
}

/// What a worker says of one job.
pub(super) type JobResult<E> = Result<Cases, Stop<E>>;

/// One share of one exhaustive check.
pub(super) struct Sweep<'a> {
    /// For the reports of progress.
    pub name: &'a str,
    /// The cases in all shares together.
    pub total: f64,
    /// Whether a case stands for its rotations too.
    pub by_orbits: bool,
    pub share: Share,
    pub budget: &'a Budget,
}

/// What the threads have in common.
struct Progress<J, E> {
    /// The jobs not yet handed out, with their numbers.
    jobs: J,
    cases: Cases,
    /// The flaw of the lowest-numbered job that has one, with that number.
    flaw: Option<(u64, Flaw<E>)>,
    out_of_time: bool,
}

impl<J, E> Progress<J, E> {
    fn record(&mut self, number: u64, result: JobResult<E>) {
        match result {
            Ok(cases) => {
                self.cases.computed += cases.computed;
                self.cases.covered += cases.covered;
            }
            Err(Stop::Flawed(flaw)) => {
                if self.flaw.as_ref().is_none_or(|(first, _)| number < *first) {
                    self.flaw = Some((number, flaw));
                }
            }
            Err(Stop::OutOfTime) => self.out_of_time = true,
        }
    }
}

impl Sweep<'_> {
    /// Runs this share of `jobs`. Each thread makes a worker of its own.
    pub(super) fn run<J, E: Send, W: FnMut(J) -> JobResult<E>>(
        &self,
        jobs: impl Iterator<Item = J> + Send,
        new_worker: impl Fn() -> W + Sync,
    ) -> Part<E> {
        let numbered = (0u64..).zip(jobs);
        let progress = Mutex::new(Progress {
            jobs: numbered
                .skip(self.share.index())
                .step_by(self.share.count()),
            cases: Cases::default(),
            flaw: None,
            out_of_time: false,
        });
        let lock = || progress.lock().expect("no worker panics");
        let work = || {
            let mut worker = new_worker();
            let mut next = self.hand_out(&mut lock());
            while let Some((number, job)) = next {
                let result = worker(job);
                // One lock serves both for the result and for the next job.
                let mut progress = lock();
                progress.record(number, result);
                next = self.hand_out(&mut progress);
            }
        };
        if self.total < FEWEST_FOR_THREADS {
            work();
        } else {
            rayon::scope(|scope| {
                for _ in 0..rayon::current_num_threads() {
                    scope.spawn(|_| work());
                }
            });
        }
        self.conclude(progress.into_inner().expect("no worker panics"))
    }

    /// The next job, unless the sweep is over.
    fn hand_out<J: Iterator, E>(&self, progress: &mut Progress<J, E>) -> Option<J::Item> {
        if progress.flaw.is_some() {
            return None;
        }
        // A sweep with no job left has finished, however late it is.
        let job = progress.jobs.next()?;
        progress.out_of_time |= self.budget.is_spent();
        if progress.out_of_time {
            return None;
        }
        self.budget.report(self.name, self.done(progress.cases));
        Some(job)
    }

    /// How much of this share is done, from 0 to 1.
    fn done(&self, cases: Cases) -> f64 {
        (cases.covered as f64 * self.share.count() as f64 / self.total).min(1.0)
    }

    fn conclude<J, E>(&self, progress: Progress<J, E>) -> Part<E> {
        let minors = progress.cases.covered;
        let (job, verdict) = match progress.flaw {
            Some((job, flaw)) => (job, Verdict::Fails(flaw)),
            None if progress.out_of_time => (0, Verdict::Undecided(self.done(progress.cases))),
            None => (0, Verdict::Holds(CodeProof::Exhaustive { minors })),
        };
        // How far the other threads had got when a flaw was found is chance, and is not kept.
        let computed = match verdict {
            Verdict::Fails(_) => 0,
            _ => progress.cases.computed,
        };
        Part {
            verdict,
            job,
            computed: self.by_orbits.then_some(computed),
        }
    }
}

//! Running numbered jobs on all threads until one finds a flaw.

use std::sync::Mutex;

use super::{Flaw, Share};
use crate::base::budget::Budget;

/// How one job ended.
pub(super) enum Outcome {
    /// With this many cases found good.
    Clean(u64),
    Flawed(Flaw),
    OutOfTime,
}

/// How one share of all jobs ended.
#[derive(Debug, Default)]
pub(super) struct Swept {
    pub cases: u64,
    /// The flaw of the lowest-numbered job that has one, with that number.
    pub flaw: Option<(u64, Flaw)>,
    pub out_of_time: bool,
}

pub(super) struct Sweep<'a> {
    pub name: &'a str,
    /// The cases in all shares together.
    pub total: f64,
    pub share: Share,
    pub budget: &'a Budget,
}

impl Sweep<'_> {
    /// Jobs are handed out in order and each one begun is finished, so the flaw found does not depend
    /// on the threads. Only the jobs in hand are in memory.
    pub(super) fn run<J, W: FnMut(J) -> Outcome>(
        &self,
        jobs: impl Iterator<Item = J> + Send,
        new_worker: impl Fn() -> W + Sync,
    ) -> Swept {
        let jobs = (0u64..)
            .zip(jobs)
            .skip(self.share.index())
            .step_by(self.share.count());
        let state = Mutex::new((jobs, Swept::default()));
        let lock = || state.lock().expect("no worker panics");
        let work = || {
            let mut worker = new_worker();
            let mut finished: Option<(u64, Outcome)> = None;
            loop {
                let (number, job) = {
                    let (jobs, swept) = &mut *lock();
                    match finished.take() {
                        Some((_, Outcome::Clean(cases))) => swept.cases += cases,
                        Some((number, Outcome::Flawed(flaw)))
                            if swept.flaw.as_ref().is_none_or(|best| number < best.0) =>
                        {
                            swept.flaw = Some((number, flaw));
                        }
                        Some((_, Outcome::OutOfTime)) => swept.out_of_time = true,
                        _ => {}
                    }
                    let Some(job) = jobs.next().filter(|_| swept.flaw.is_none()) else {
                        return;
                    };
                    swept.out_of_time |= self.budget.is_spent();
                    if swept.out_of_time {
                        return;
                    }
                    self.budget.report(self.name, self.share_done(swept));
                    job
                };
                finished = Some((number, worker(job)));
            }
        };
        // Waking the pool costs more than a small sweep.
        if self.total < 1e5 {
            work();
        } else {
            rayon::scope(|scope| {
                (0..rayon::current_num_threads()).for_each(|_| scope.spawn(|_| work()))
            });
        }
        state.into_inner().expect("no worker panics").1
    }

    pub(super) fn share_done(&self, swept: &Swept) -> f64 {
        (swept.cases as f64 * self.share.count() as f64 / self.total).min(1.0)
    }
}

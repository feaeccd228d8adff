//! Running one round on all threads, with the result that one thread would get.
//!
//! A round walks over subsets, and is cut into tasks by their first few members. The tasks are
//! handed out in order. A find stops only the tasks after it, so the earliest find always wins.

use std::{
    ops::{ControlFlow, Range},
    sync::{
        Mutex,
        atomic::{AtomicBool, AtomicUsize, Ordering::Relaxed},
    },
};

use super::information::Clue;
use crate::base::{
    budget::Budget,
    count::{choose, next_subset},
};

/// The work between two looks at the clock, in multiplications or the like.
const WORK_BETWEEN_LOOKS: usize = 1 << 15;
/// A round is not cut into tasks that cost less than this on average, in nanoseconds.
const LEAST_TASK_COST: f64 = 20_000.0;
/// The most members that are fixed for a task.
const LONGEST_START: usize = 4;

/// Why a task ended before its last subset.
pub(super) enum Stop {
    Found(Clue),
    /// An earlier task has found a codeword, or time is up.
    Abandoned,
}

pub(super) type Flow = ControlFlow<Stop>;

/// The subsets that a round walks over: `size` members of `0..items`.
#[derive(Clone, Copy)]
pub(super) struct Subsets {
    pub items: usize,
    pub size: usize,
}

/// A search for a light codeword.
pub(super) trait Round: Sync {
    fn subsets(&self) -> Subsets;

    /// Looks through the subsets of one task for a codeword of at most this weight.
    fn find(&self, heaviest: usize, task: &mut Task) -> Flow;
}

/// The subsets of a round that begin with given members.
pub(super) struct Task<'a> {
    start: Vec<usize>,
    number: usize,
    /// Done since the last look at the clock.
    work: usize,
    shared: &'a Shared<'a>,
}

impl Task<'_> {
    /// The members to try after those `chosen`.
    pub(super) fn choices(&self, chosen: &[usize]) -> Range<usize> {
        if let Some(&fixed) = self.start.get(chosen.len()) {
            return fixed..fixed + 1;
        }
        let Subsets { items, size } = self.shared.subsets;
        let first = chosen.last().map_or(0, |last| last + 1);
        // Enough items must be left for the members still to come.
        first..items + chosen.len() + 1 - size
    }

    /// Counts work, and now and then asks whether to go on.
    #[inline]
    pub(super) fn spend(&mut self, work: usize) -> Flow {
        self.work += work;
        if self.work < WORK_BETWEEN_LOOKS {
            return ControlFlow::Continue(());
        }
        self.work = 0;
        self.check_whether_wanted()
    }

    #[cold]
    fn check_whether_wanted(&self) -> Flow {
        let shared = self.shared;
        if shared.budget.is_spent() {
            shared.is_out_of_time.store(true, Relaxed);
        }
        if !shared.still_wants(self.number) {
            return ControlFlow::Break(Stop::Abandoned);
        }
        shared.budget.report(shared.name, self.share_before());
        ControlFlow::Continue(())
    }

    /// The share of the round's subsets that come before this task.
    fn share_before(&self) -> f64 {
        let Subsets { items, size } = self.shared.subsets;
        // They agree with the start up to some place, and there have a smaller member.
        let mut before = 0.0;
        let mut least = 0;
        for (place, &member) in self.start.iter().enumerate() {
            before += choose(items - least, size - place) - choose(items - member, size - place);
            least = member + 1;
        }
        before / choose(items, size)
    }
}

/// A round, and how far it has come.
pub(super) struct Cursor<'a> {
    round: &'a dyn Round,
    /// The start of the first task that is not done.
    start: Vec<usize>,
}

/// What came of running a round.
pub(super) struct Reached {
    pub clue: Option<Clue>,
    /// Some subsets before the clue, or of the whole round, may have been passed over.
    pub is_out_of_time: bool,
}

impl<'a> Cursor<'a> {
    /// The beginning of a round that costs about so many nanoseconds.
    pub(super) fn new(round: &'a dyn Round, cost: f64) -> Self {
        let Subsets { items, size } = round.subsets();
        let is_worth_cutting = |&length: &usize| {
            let tasks = choose(items - size + length, length);
            tasks * LEAST_TASK_COST <= cost
        };
        let length = (1..=size.min(LONGEST_START)).rfind(is_worth_cutting);
        let start = (0..length.unwrap_or(0)).collect();
        Self { round, start }
    }

    /// Goes on to the first codeword of at most this weight. The next call takes up its task again.
    pub(super) fn advance(&mut self, heaviest: usize, name: &str, budget: &Budget) -> Reached {
        let shared = Shared {
            subsets: self.round.subsets(),
            name,
            budget,
            queue: Mutex::new(Queue {
                next: Some(self.start.clone()),
                number: 0,
            }),
            earliest: Mutex::new(None),
            earliest_number: AtomicUsize::new(usize::MAX),
            is_out_of_time: AtomicBool::new(budget.is_spent()),
        };
        let work = || shared.work(self.round, heaviest);
        let is_one_task = self.start.is_empty();
        let helpers = if is_one_task {
            0
        } else {
            rayon::current_num_threads() - 1
        };
        rayon::in_place_scope(|scope| {
            for _ in 0..helpers {
                scope.spawn(|_| work());
            }
            work();
        });

        let mut reached = Reached {
            clue: None,
            is_out_of_time: shared.is_out_of_time.into_inner(),
        };
        if let Some(find) = shared.earliest.into_inner().expect("no panic") {
            self.start = find.start;
            reached.clue = Some(find.clue);
        }
        reached
    }
}

/// What the threads of a round have in common.
struct Shared<'a> {
    subsets: Subsets,
    name: &'a str,
    budget: &'a Budget,
    queue: Mutex<Queue>,
    /// The find of the earliest task that has one.
    earliest: Mutex<Option<Find>>,
    /// That task's number, apart so that the others can read it without the lock.
    earliest_number: AtomicUsize,
    is_out_of_time: AtomicBool,
}

/// The start and the number of the next task.
struct Queue {
    next: Option<Vec<usize>>,
    number: usize,
}

struct Find {
    start: Vec<usize>,
    clue: Clue,
}

impl Shared<'_> {
    fn still_wants(&self, task: usize) -> bool {
        task < self.earliest_number.load(Relaxed) && !self.is_out_of_time.load(Relaxed)
    }

    fn work(&self, round: &dyn Round, heaviest: usize) {
        let mut work = 0;
        while let Some(mut task) = self.next_task() {
            // Work carries over, or short tasks would never look at the clock.
            task.work = work;
            let flow = round.find(heaviest, &mut task);
            work = task.work;
            if let ControlFlow::Break(Stop::Found(clue)) = flow {
                let mut earliest = self.earliest.lock().expect("no panic");
                if task.number < self.earliest_number.fetch_min(task.number, Relaxed) {
                    let start = task.start;
                    *earliest = Some(Find { start, clue });
                }
            }
        }
    }

    fn next_task(&self) -> Option<Task<'_>> {
        let mut queue = self.queue.lock().expect("no panic");
        let number = queue.number;
        let start = queue.next.take().filter(|_| self.still_wants(number))?;
        let mut next = start.clone();
        let room = self.subsets.items - self.subsets.size + start.len();
        queue.next = next_subset(&mut next, room).then_some(next);
        queue.number += 1;
        Some(Task {
            start,
            number,
            work: 0,
            shared: self,
        })
    }
}

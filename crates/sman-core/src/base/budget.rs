//! How long a search may run, and who hears of its progress.
//!
//! Searches poll their budget, and are never interrupted. So each stops where it still has
//! something true to say: a bound, a share done, or the best answer so far.

use std::{
    fmt,
    sync::Arc,
    time::{Duration, Instant},
};

type Listener = dyn Fn(&str, f64) + Send + Sync;

/// A deadline for searches that may take exponential time. The default has none.
///
/// It is a moment and not an amount, so all the calls that are given one budget share its time.
/// Steps that take polynomial time mostly run to their end even when it is spent.
///
/// ```
/// use std::time::Duration;
///
/// use sman_core::{Budget, Requirement, check};
///
/// let network = "11110 / 01111 / 10111 / 11011".parse()?;
/// let requirement = Requirement::mds().with_block("2:2".parse()?);
/// let hurried = check(&network, &requirement, &Budget::within(Duration::ZERO));
/// assert_eq!((hurried.mds.holds(), hurried.holds()), (Some(true), None));
/// assert_eq!(check(&network, &requirement, &Budget::unlimited()).holds(), Some(true));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Default)]
pub struct Budget {
    deadline: Option<Instant>,
    listener: Option<Arc<Listener>>,
}

impl Budget {
    /// No deadline.
    pub fn unlimited() -> Self {
        Self::default()
    }

    /// A deadline this long from now. A limit past the range of the clock is no limit.
    pub fn within(limit: Duration) -> Self {
        Self {
            deadline: Instant::now().checked_add(limit),
            listener: None,
        }
    }

    /// Calls `listener` often, from any thread, with the name of a search and its share done.
    ///
    /// ```
    /// use sman_core::{Budget, profile};
    ///
    /// let (sender, receiver) = std::sync::mpsc::channel();
    /// let budget = Budget::unlimited().with_progress(move |_, done| sender.send(done).unwrap());
    /// profile(&"1110 / 0111 / 1011".parse()?, &budget);
    /// assert_eq!(receiver.try_iter().last(), Some(1.0));
    /// # Ok::<(), sman_core::NetworkError>(())
    /// ```
    #[must_use]
    pub fn with_progress(self, listener: impl Fn(&str, f64) + Send + Sync + 'static) -> Self {
        Self {
            listener: Some(Arc::new(listener)),
            ..self
        }
    }

    pub(crate) fn is_spent(&self) -> bool {
        self.deadline
            .is_some_and(|deadline| Instant::now() >= deadline)
    }

    /// A budget for this share of the time left, for the first of several searches. What that
    /// search does not use is left for the later ones.
    ///
    /// # Panics
    /// If `share` is not from 0 to 1.
    #[must_use]
    pub fn share(&self, share: f64) -> Self {
        assert!((0.0..=1.0).contains(&share), "a share is from 0 to 1");
        let now = Instant::now();
        let part_of = |deadline: Instant| deadline.saturating_duration_since(now).mul_f64(share);
        let deadline = self.deadline.map(|deadline| now + part_of(deadline));
        Self {
            deadline,
            ..self.clone()
        }
    }

    /// A budget that also ends `limit` from now.
    #[must_use]
    pub fn capped(&self, limit: Duration) -> Self {
        let limit = self.time_left().map_or(limit, |left| left.min(limit));
        Self {
            deadline: Instant::now().checked_add(limit),
            ..self.clone()
        }
    }

    /// `None` if there is no deadline.
    pub(crate) fn time_left(&self) -> Option<Duration> {
        Some(self.deadline?.saturating_duration_since(Instant::now()))
    }

    /// Fails if the budget is spent, so that a search can stop with `?`.
    pub(crate) fn check(&self) -> Result<(), OutOfTime> {
        if self.is_spent() {
            Err(OutOfTime)
        } else {
            Ok(())
        }
    }

    /// Tells the listener, if there is one, that `search` has done this share of its work.
    pub(crate) fn report(&self, search: &str, done: f64) {
        if let Some(listener) = &self.listener {
            listener(search, done);
        }
    }
}

/// A search stopped before it had an answer.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct OutOfTime;

impl fmt::Debug for Budget {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Budget")
            .field("deadline", &self.deadline)
            .finish_non_exhaustive()
    }
}

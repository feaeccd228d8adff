//! How long a search may run, and who hears of its progress.

use std::{
    fmt,
    sync::Arc,
    time::{Duration, Instant},
};

type Listener = dyn Fn(&str, f64) + Send + Sync;

/// A deadline for searches that may take exponential time. The default has none.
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

    /// A deadline this long from now.
    pub fn within(limit: Duration) -> Self {
        Self {
            deadline: Instant::now().checked_add(limit),
            listener: None,
        }
    }

    /// Calls `listener` often, from any thread, with the name of a search and its share done.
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

    /// A budget for this share of the time left, for the first of several searches.
    ///
    /// # Panics
    /// If `share` is not from 0 to 1.
    #[must_use]
    pub fn share(&self, share: f64) -> Self {
        assert!((0.0..=1.0).contains(&share), "a share is from 0 to 1");
        let now = Instant::now();
        let deadline = self
            .deadline
            .map(|deadline| now + deadline.saturating_duration_since(now).mul_f64(share));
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

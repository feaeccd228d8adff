//! A progress bar for searches that last, on a terminal only.
//!
//! The bar appears only after a moment, so quick commands draw nothing.

use std::{
    io::IsTerminal,
    sync::Mutex,
    time::{Duration, Instant},
};

use indicatif::{HumanDuration, ProgressBar, ProgressStyle};
use sman_core::Budget;

use crate::terminal::text::percent;

/// How long a search runs before it gets a bar.
const QUIET: Duration = Duration::from_millis(500);
const REFRESH: Duration = Duration::from_millis(100);
/// The length of the bar, in which shares are counted.
const STEPS: u64 = 1000;
/// A longer estimate says nothing more, and might not fit a `Duration`.
const CENTURY_IN_SECONDS: f64 = 3e9;

struct Search {
    name: String,
    began: Instant,
    /// When the bar is next drawn.
    due: Instant,
    bar: Option<ProgressBar>,
}

/// The search that last reported. There is one bar, whichever budget or thread reports.
static SEARCH: Mutex<Option<Search>> = Mutex::new(None);

/// The same budget, with its progress shown if anyone can see it.
pub fn watch(budget: Budget) -> Budget {
    if std::io::stderr().is_terminal() {
        budget.with_progress(show)
    } else {
        budget
    }
}

/// Takes the bar off the screen, before anything else is printed.
pub fn clear() {
    let search = SEARCH.lock().ok().and_then(|mut search| search.take());
    if let Some(bar) = search.and_then(|search| search.bar) {
        bar.finish_and_clear();
    }
}

fn show(name: &str, done: f64) {
    // No thread of a search waits for another to draw.
    let Ok(mut current) = SEARCH.try_lock() else {
        return;
    };
    let now = Instant::now();
    let search = current.get_or_insert_with(|| Search {
        name: name.to_owned(),
        began: now,
        due: now + QUIET,
        bar: None,
    });
    if search.name != name {
        search.name = name.to_owned();
        search.began = now;
    }
    if now < search.due {
        return;
    }
    search.due = now + REFRESH;
    let left = time_left(now - search.began, done);
    let bar = search.bar.get_or_insert_with(new_bar);
    bar.set_message(format!("{name}: {}{left}", percent(done)));
    bar.set_position((done * STEPS as f64) as u64);
}

fn new_bar() -> ProgressBar {
    let style = ProgressStyle::with_template("{bar:24} {wide_msg}").expect("a valid template");
    ProgressBar::new(STEPS).with_style(style)
}

/// As the end of the bar's message, if the rest goes at the same pace.
fn time_left(spent: Duration, done: f64) -> String {
    let seconds = spent.as_secs_f64() * (1.0 - done) / done;
    if seconds < CENTURY_IN_SECONDS {
        let left = Duration::from_secs_f64(seconds.max(0.0));
        format!(", about {} left", HumanDuration(left))
    } else if done > 0.0 {
        ", over a century left".to_owned()
    } else {
        String::new()
    }
}

//! A progress bar for searches that last, on a terminal only.

use std::{
    io::IsTerminal,
    sync::Mutex,
    time::{Duration, Instant},
};

use indicatif::{HumanDuration, ProgressBar, ProgressStyle};
use sman_core::Budget;

use crate::terminal::text::percent;

const QUIET: Duration = Duration::from_millis(500);
const REFRESH: Duration = Duration::from_millis(100);
const STEPS: u64 = 1000;

struct Search {
    name: String,
    began: Instant,
    due: Instant,
    bar: Option<ProgressBar>,
}

static SEARCH: Mutex<Option<Search>> = Mutex::new(None);

pub fn watch(budget: Budget) -> Budget {
    if std::io::stderr().is_terminal() {
        budget.with_progress(show)
    } else {
        budget
    }
}

pub fn clear() {
    if let Some(bar) = SEARCH.lock().ok().and_then(|mut search| search.take()?.bar) {
        bar.finish_and_clear();
    }
}

fn show(name: &str, done: f64) {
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
        (search.name, search.began) = (name.to_owned(), now);
    }
    if now < search.due {
        return;
    }
    search.due = now + REFRESH;
    let style = || ProgressStyle::with_template("{bar:24} {wide_msg}").expect("a valid template");
    let bar = search
        .bar
        .get_or_insert_with(|| ProgressBar::new(STEPS).with_style(style()));
    let left = match (now - search.began).as_secs_f64() * (1.0 - done) / done {
        seconds if seconds < 3e9 => {
            format!(
                ", about {} left",
                HumanDuration(Duration::from_secs_f64(seconds.max(0.0)))
            )
        }
        _ if done > 0.0 => ", over a century left".to_owned(),
        _ => String::new(),
    };
    bar.set_message(format!("{name}: {}{left}", percent(done)));
    bar.set_position((done * STEPS as f64) as u64);
}

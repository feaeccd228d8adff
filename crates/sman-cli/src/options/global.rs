//! The options that every command takes.

use std::time::Duration;

use clap::Args;
use sman_core::{Budget, Kernel};

use crate::{
    failure::{Failure, Outcome},
    io::{descriptors, output::Rules, threads},
    terminal::progress,
};

#[derive(Args)]
#[command(next_help_heading = "Options for every command")]
pub struct Global {
    /// Print one JSON object, and nothing else, on standard output
    #[arg(long, global = true)]
    pub json: bool,
    /// Overwrite existing files (but never an input)
    #[arg(long, global = true)]
    pub force: bool,
    /// Stop searching after this long; 0 is no limit
    #[arg(long, global = true, value_name = "SECONDS")]
    #[arg(default_value = "60", value_parser = seconds)]
    time_limit: Duration,
    /// The number of threads [default: one for each core]
    #[arg(long, global = true, value_name = "N")]
    #[arg(value_parser = clap::value_parser!(u16).range(..=1024))]
    threads: Option<u16>,
    /// Picks among equally good designs; it never seeds a secret
    #[arg(long, global = true, value_name = "N", default_value_t = 0)]
    pub seed: u64,
    /// Force a vector kernel: avx512-gfni, avx2-gfni, avx2, neon or portable
    #[arg(
        long,
        global = true,
        env = "SMAN_KERNEL",
        hide_env_values = true,
        value_name = "NAME"
    )]
    kernel: Option<Kernel>,
}

impl Global {
    /// Sets the kernel and starts the threads, for the rest of the process.
    pub fn apply(&self) -> Outcome<()> {
        if let Some(kernel) = self.kernel {
            kernel.force().map_err(Failure::usage)?;
        }
        descriptors::make_room();
        threads::start(self.threads.map(usize::from));
        Ok(())
    }

    /// What `--force` and `--json` mean for outputs.
    pub fn rules(&self) -> Rules {
        Rules {
            force: self.force,
            json: self.json,
        }
    }

    /// The time limit, counted from now.
    pub fn budget(&self) -> Budget {
        let budget = if self.time_limit.is_zero() {
            Budget::unlimited()
        } else {
            Budget::within(self.time_limit)
        };
        progress::watch(budget)
    }
}

/// A time, in which fractions are allowed.
fn seconds(text: &str) -> Result<Duration, &'static str> {
    const REMEDY: &str = "give a number of seconds, or 0 for no limit";
    let seconds = text.parse().map_err(|_| REMEDY)?;
    Duration::try_from_secs_f64(seconds).map_err(|_| REMEDY)
}

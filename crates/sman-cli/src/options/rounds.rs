//! The arguments of the commands that send and receive data.

use std::{ffi::OsString, path::PathBuf, time::Duration};

use sman_core::{
    Network,
    files::{DecodeOptions, Mode, Policy, Round, RoundLabel},
};

use super::members::source_named;
use crate::failure::Outcome;

#[derive(clap::Args)]
pub struct SealArgs {
    /// Any file
    pub file: PathBuf,
    /// Where to write the packet, which is as secret as the file
    #[arg(short, long, value_name = "PACKET", default_value = "-")]
    pub output: PathBuf,
    /// The name that the file gets at the sink [default: its own]
    #[arg(long)]
    pub name: Option<OsString>,
    /// The stripes that the scheme gives this source [default: 1]
    #[arg(long, value_name = "R", conflicts_with_all = ["scheme", "source"])]
    pub stripes: Option<usize>,
    /// Take the stripes from this scheme file
    #[arg(long, requires = "source")]
    pub scheme: Option<PathBuf>,
    /// This source's number or name in the scheme
    #[arg(long, value_name = "I", requires = "scheme")]
    pub source: Option<String>,
    /// Write the packet as text, for mail or paper
    #[arg(long)]
    pub armor: bool,
}

#[derive(clap::Args)]
pub struct RelayArgs {
    /// The scheme file
    pub scheme: PathBuf,
    /// This relay's number or name
    #[arg(long, value_name = "J")]
    pub relay: String,
    /// A source's number or name, and its packet. Give each source that this relay hears
    #[arg(short, long = "input", value_name = "SOURCE=PACKET")]
    pub inputs: Vec<String>,
    /// Where to write the relay's packet
    #[arg(short, long, value_name = "OUT", default_value = "-")]
    pub output: PathBuf,
    #[command(flatten)]
    pub sending: Sending,
}

#[derive(clap::Args)]
pub struct EncodeArgs {
    /// The scheme file
    pub scheme: PathBuf,
    /// One file for each source that is not absent, in order
    #[arg(value_name = "FILE", required = true)]
    pub files: Vec<PathBuf>,
    /// The folder for the relays' packets
    #[arg(short, long, value_name = "DIR")]
    pub output: PathBuf,
    #[command(flatten)]
    pub sending: Sending,
}

/// What `relay` and `encode` share.
#[derive(clap::Args)]
pub struct Sending {
    /// The inputs are uniformly random keys of one length, and are not sealed
    #[arg(long)]
    raw: bool,
    /// Label the packets, so that the sink never combines them with those of another round
    #[arg(long, value_name = "LABEL")]
    round: Option<RoundLabel>,
    /// This source sent nothing this round, whether or not a relay hears it. Repeatable
    #[arg(long, value_name = "SOURCE")]
    absent: Vec<String>,
    /// Refuse unless the round resists this many taps. 0 lets a source go in the clear
    #[arg(long, value_name = "L")]
    pub taps: Option<usize>,
    /// Write packets as text, for mail or paper
    #[arg(long)]
    pub armor: bool,
}

impl Sending {
    pub fn mode(&self) -> Mode {
        if self.raw { Mode::Raw } else { Mode::Sealed }
    }

    /// The round that the flags describe, with its absent sources in order.
    pub fn round(&self, network: &Network) -> Outcome<Round> {
        let names = &network.names().sources;
        let mut round = Round::default();
        for text in &self.absent {
            // A name may itself hold a comma.
            if names.contains(text) {
                round.absent.push(source_named(network, text)?);
                continue;
            }
            for one in text.split(',') {
                round.absent.push(source_named(network, one)?);
            }
        }
        round.absent.sort_unstable();
        round.absent.dedup();
        round.label.clone_from(&self.round);
        round.may_send_in_clear = self.taps == Some(0);
        Ok(round)
    }
}

#[derive(clap::Args)]
pub struct DecodeArgs {
    #[command(flatten)]
    pub receiving: Receiving,
    /// The folder for the recovered files
    #[arg(short, long, value_name = "DIR", required_unless_present = "dry_run")]
    pub output: Option<PathBuf>,
    /// Write the sources that can be recovered, and exit 1 if any cannot
    #[arg(long)]
    pub partial: bool,
    /// Check everything, and write nothing
    #[arg(long)]
    pub dry_run: bool,
}

#[derive(clap::Args)]
pub struct RebuildArgs {
    #[command(flatten)]
    pub receiving: Receiving,
    /// The number or name of the relay whose packet is wanted
    #[arg(long, value_name = "J")]
    pub relay: String,
    /// Where to write its packet
    #[arg(short, long, value_name = "OUT", default_value = "-")]
    pub output: PathBuf,
    /// Write the packet as text, for mail or paper
    #[arg(long)]
    pub armor: bool,
}

/// What `decode` and `rebuild` share.
#[derive(clap::Args)]
pub struct Receiving {
    /// The scheme file
    pub scheme: PathBuf,
    /// The relays' packets, in any order and under any names, or folders of them
    #[arg(value_name = "PACKET", required = true)]
    pub packets: Vec<PathBuf>,
    /// Refuse if packets disagree, instead of correcting: that catches twice as many liars
    #[arg(long)]
    detect_only: bool,
    /// Use only the packets with this label [default: the round of the most relays]
    #[arg(long, value_name = "LABEL")]
    round: Option<RoundLabel>,
    /// Give up on a pipe that stays silent this long [default: never]
    #[arg(long, value_name = "SECONDS", value_parser = positive_seconds)]
    pub wait: Option<Duration>,
}

impl Receiving {
    pub fn options(&self) -> DecodeOptions {
        let mut options = DecodeOptions::default();
        options.round.clone_from(&self.round);
        if self.detect_only {
            options.policy = Policy::Detect;
        }
        options
    }
}

fn positive_seconds(text: &str) -> Result<Duration, &'static str> {
    let seconds = text.parse().ok();
    let duration = seconds.and_then(|seconds| Duration::try_from_secs_f64(seconds).ok());
    let positive = duration.filter(|duration| !duration.is_zero());
    positive.ok_or("give a number of seconds above 0")
}

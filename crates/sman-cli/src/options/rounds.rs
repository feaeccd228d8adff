//! The arguments of the commands that send and receive data.

use std::{ffi::OsString, path::PathBuf};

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
    /// The inputs are uniformly random keys of one length, not sealed packets
    #[arg(long)]
    pub raw: bool,
}

#[derive(clap::Args)]
pub struct EncodeArgs {
    /// The scheme file
    pub scheme: PathBuf,
    /// One file for each source, in order
    #[arg(value_name = "FILE", required = true)]
    pub files: Vec<PathBuf>,
    /// The folder for the relays' packets
    #[arg(short, long, value_name = "DIR")]
    pub output: PathBuf,
    /// The files are uniformly random keys of one length: do not seal them
    #[arg(long)]
    pub raw: bool,
}

#[derive(clap::Args)]
pub struct DecodeArgs {
    /// The scheme file
    pub scheme: PathBuf,
    /// The relays' packets, in any order and under any names, or folders of them
    #[arg(value_name = "PACKET", required = true)]
    pub packets: Vec<PathBuf>,
    /// The folder for the recovered files
    #[arg(short, long, value_name = "DIR")]
    pub output: PathBuf,
    /// Refuse if packets disagree, instead of correcting: that catches twice as many liars
    #[arg(long)]
    pub detect_only: bool,
}

#[derive(clap::Args)]
pub struct RebuildArgs {}

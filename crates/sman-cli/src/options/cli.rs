//! The list of commands.

use clap::{Parser, Subcommand};

use super::{
    audits::{EavesdropArgs, MergeArgs, VerifyArgs},
    convert::ConvertArgs,
    global::Global,
    networks::{
        CheckArgs, DesignArgs, DrawArgs, GenerateArgs, PlanArgs, ProfileArgs, ShapeArgs,
        SimulateArgs,
    },
    rounds::{DecodeArgs, EncodeArgs, RebuildArgs, RelayArgs, SealArgs},
};

const START: &str = "\
Start here:
  sman plan net.csv                                  See what your network can do
  sman generate --sources 4 --relays 6 -o net.txt    Or make a network
  sman simulate net.txt                              See the whole job done on it
  sman COMMAND --help                                See a command's options, and an example

A network is a 0/1 matrix with a row for each source and a column for each relay, in almost any
format. Sources and relays are numbered from 1. A path of - is standard input or output.

Exit status: 0 done, or the property holds; 1 it fails, or the data cannot be recovered;
2 bad usage or input, or a file that cannot be written; 3 undecided within the time limit.";

/// Codes that survive lost and lying relays and resist taps, for k sources, n relays and one sink.
#[derive(Parser)]
#[command(name = "sman", version, after_help = START, max_term_width = 100)]
pub struct Cli {
    #[command(subcommand)]
    pub command: Option<Command>,
    #[command(flatten)]
    pub global: Global,
}

#[derive(Subcommand)]
pub enum Command {
    /// Show what a network can do as it stands: lost relays against taps
    #[command(after_help = "Examples:
  sman plan net.csv --svg plan.svg
  sman plan survey.csv --weight pdr --at-least 0.5 --source-nodes 5,16,17")]
    Plan(PlanArgs),
    /// Say whether a network can carry a weakly secure MDS code, or given losses and taps
    #[command(after_help = "Examples:
  sman check net.csv --block 2:2
  sman check net.csv --survive 2 --taps 3")]
    Check(CheckArgs),
    /// Find the block-security level against each number of tapped links
    #[command(after_help = "Example:
  sman profile net.csv --svg profile.svg")]
    Profile(ProfileArgs),
    /// Keep the fewest or the cheapest links that meet the requirement
    #[command(after_help = "Examples:
  sman trim net.csv -o sparse.csv
  sman trim net.csv --survive 2 --costs costs.csv -o cheap.csv

With --survive, --taps or --stripes, the others default to the losses that the network survives,
one tap and one stripe.")]
    Trim(ShapeArgs),
    /// Add the fewest or the cheapest links that meet the requirement
    #[command(after_help = "Examples:
  sman repair net.csv -o repaired.csv
  sman repair net.csv --survive 3 --costs costs.csv -o repaired.csv
  sman repair survey.csv --at-least 0.5 --source-nodes 5,16 --survive 3 --costs survey.csv

With --survive, --taps or --stripes, the others default to the losses that the network survives,
one tap and one stripe.")]
    Repair(ShapeArgs),
    /// Make a sparsest network with balanced relays
    #[command(after_help = "Example:
  sman generate --sources 10 --relays 14 -o net.txt")]
    Generate(GenerateArgs),
    /// Build a code for a network, and prove it
    #[command(after_help = "Examples:
  sman design net.csv -o scheme.json
  sman design net.csv --survive 2 --taps best -o scheme.json")]
    Design(DesignArgs),
    /// Audit a scheme, or any matrix: is it MDS, and what does it leak?
    #[command(after_help = "Examples:
  sman verify scheme.json
  sman verify mix.txt --field 2^8 --modulus 0x11b --systematic")]
    Verify(VerifyArgs),
    /// Combine the shares of an audit into its verdict
    #[command(after_help = "Example:
  sman verify g.txt --field 257 --shard 1/2 -o 1.json
  sman verify g.txt --field 257 --shard 2/2 -o 2.json
  sman merge 1.json 2.json")]
    Merge(MergeArgs),
    /// Say what some tapped links give away
    #[command(after_help = "Example:
  sman eavesdrop scheme.json --links 1,3,4")]
    Eavesdrop(EavesdropArgs),
    /// At a source: turn a file into a packet for its relays
    #[command(after_help = "Example:
  sman seal report.pdf -o source-1.packet")]
    Seal(SealArgs),
    /// At a relay: combine its sources' packets into one
    #[command(after_help = "Example:
  sman relay scheme.json --relay 1 -i 1=source-1.packet -i 4=source-4.packet -o relay-1.packet")]
    Relay(RelayArgs),
    /// Do the work of all sources and relays at once
    #[command(after_help = "Example:
  sman encode scheme.json a.pdf b.txt c.jpg d.csv -o packets")]
    Encode(EncodeArgs),
    /// At the sink: recover the files, and name the faulty relays
    #[command(after_help = "Example:
  sman decode scheme.json packets/* -o restored")]
    Decode(DecodeArgs),
    /// At the sink: make a lost relay's packet again from the others
    #[command(after_help = "Example:
  sman rebuild scheme.json packets --relay 3 -o relay-3.packet")]
    Rebuild(RebuildArgs),
    /// Check, design, send, lose, corrupt, tap and recover, in one command
    #[command(after_help = "Example:
  sman simulate net.csv a.pdf b.txt c.jpg d.csv")]
    Simulate(SimulateArgs),
    /// Draw a network as SVG
    #[command(after_help = "Example:
  sman draw net.csv --repair -o net.svg")]
    Draw(DrawArgs),
    /// Show how a file is read, or export it
    #[command(after_help = "Examples:
  sman convert net.csv
  sman convert scheme.json --to python -o code.py")]
    Convert(ConvertArgs),
    /// Print completions for a shell
    #[command(after_help = "Example:
  sman completions bash > ~/.local/share/bash-completion/completions/sman")]
    Completions(CompletionsArgs),
    /// Print the man page
    #[command(after_help = "Example:
  sman man | man -l -")]
    Man,
}

#[derive(clap::Args)]
pub struct CompletionsArgs {
    /// The shell
    pub shell: clap_complete::Shell,
}

//! `sman draw`.

use std::path::PathBuf;

use sman_core::{
    check, repair,
    svg::{self, Emphasis},
    trim,
};

use super::{shape, verdicts};
use crate::{
    failure::Outcome,
    input,
    options::{Global, Reading, Require},
    output::{Access, Output},
    report::Report,
    text::{count, shown},
};

#[derive(clap::Args)]
pub struct Args {
    /// The network. If it fails the requirement, the witness is picked out
    #[arg(value_name = "NET")]
    network: PathBuf,
    /// Where to write the picture
    #[arg(short, long, value_name = "OUT.svg")]
    output: PathBuf,
    /// Pick out the links that `sman trim` would remove
    #[arg(long, conflicts_with = "repair")]
    trim: bool,
    /// Pick out the links that `sman repair` would add
    #[arg(long)]
    repair: bool,
    #[command(flatten)]
    require: Require,
    #[command(flatten)]
    reading: Reading,
}

pub fn run(args: &Args, global: &Global) -> Outcome<Report> {
    let network = input::network(&args.network, &args.reading.options())?;
    let (output, budget) = (
        Output::create(&args.output, Access::Public, global)?,
        global.budget(),
    );
    let requirement = args.require.on(&network, &budget)?;
    let (picture, picked) = if args.trim || args.repair {
        let reshape = if args.trim { trim } else { repair };
        let changed = reshape(&network, &requirement, &budget)
            .map_err(shape::failure)?
            .network;
        let links = count(network.links().abs_diff(changed.links()), "link");
        (
            svg::network(&network, Emphasis::Changes(&changed)),
            format!(
                ", with {links} to {}",
                if args.trim { "remove" } else { "add" }
            ),
        )
    } else {
        let checked = check(&network, &requirement, &budget);
        let words = checked.bottleneck().map(|bottleneck| {
            format!(
                ". It shows that {}",
                verdicts::bottleneck_words(network.names(), bottleneck)
            )
        });
        (
            svg::network(
                &network,
                checked
                    .bottleneck()
                    .map_or(Emphasis::None, Emphasis::Bottleneck),
            ),
            words.unwrap_or_default(),
        )
    };
    let mut report = Report::default();
    verdicts::add_size(&mut report, &network);
    report.key("path", args.output.to_string_lossy());
    if !output.is_stdout() {
        report.line(format!("Wrote {}{picked}.", shown(&args.output)));
    }
    output.write(&picture).map(|()| report)
}

//! `sman draw`.

use sman_core::{
    check, repair,
    svg::{self, Emphasis},
    trim,
};

use super::{load, shape};
use crate::{
    failure::Outcome,
    io::output::{Access, Output},
    options::{global::Global, networks::DrawArgs},
    reports::{keyed::Report, verdicts},
    terminal::text::{count, shown},
};

pub fn run(args: &DrawArgs, global: &Global) -> Outcome<Report> {
    let network = load::network(&args.network, &args.reading)?;
    let (output, budget) = (
        Output::create(&args.output, Access::Public, global.rules())?,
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

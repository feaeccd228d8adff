//! `sman eavesdrop`.

use itertools::Itertools;
use sman_core::{Names, eavesdrop};

use super::verify;
use crate::commands::load;
use crate::{
    failure::{Failure, GO_ON, Outcome, Status},
    io::input,
    options::{audits::EavesdropArgs, global::Global, members::member},
    reports::{
        keyed::{Report, from_one},
        verdicts::{self, equation, flaw_json},
    },
    terminal::text::{self, count},
};

pub fn run(args: &EavesdropArgs, global: &Global) -> Outcome<Report> {
    let matrix = load::matrix(
        &args.file,
        &input::bytes(&args.file)?,
        &args.field.add_to(args.reading.options()),
    )?;
    let (code, names) = verify::code(&args.file, matrix, args.systematic)?;
    let relays: Vec<usize> = args
        .links
        .iter()
        .map(|link| range(link, &names, code.relays()))
        .flatten_ok()
        .try_collect()?;
    let tap = eavesdrop(&code, &relays, &global.budget()).map_err(Failure::usage)?;
    let exposed = tap.exposed.iter().map(|flaw| flaw.sources[0]).collect_vec();

    let mut report = Report::default();
    verdicts::add_field(&mut report, code.field());
    verdicts::add_names(&mut report, &names);
    report.key("links", from_one(&tap.relays));
    report.key("rank", tap.rank);
    report.key("exposed", from_one(&exposed));
    report.key("recipes", tap.exposed.iter().map(flaw_json).collect_vec());
    report.key("level", tap.level());
    report.key("lower", tap.hidden);
    report.key(
        "upper",
        tap.smallest
            .as_ref()
            .map_or(tap.hidden, |flaw| flaw.sources.len() - 1),
    );
    report.key("witness", tap.smallest.as_ref().map(flaw_json));

    report.line(format!(
        "Tapping {} of a code over {}\n",
        text::relays(&names, &tap.relays),
        code.field()
    ));
    let row = |name: &str, words: String| vec![name.to_owned(), words];
    let mut rows = vec![
        row("Rank", format!("{} of {}", tap.rank, code.sources())),
        row("Exposed", text::sources(&names, &exposed)),
    ];
    rows.extend(
        tap.exposed
            .iter()
            .map(|flaw| row("", equation(&names, flaw))),
    );
    if let Some(flaw) = tap.smallest.as_ref().filter(|_| exposed.is_empty()) {
        let name = if tap.level().is_some() {
            "Smallest group"
        } else {
            "Smallest found"
        };
        rows.extend([
            row(name, text::sources(&names, &flaw.sources)),
            row("", equation(&names, flaw)),
        ]);
    }
    rows.push(match tap.level() {
        Some(0) => row("Level", "0: a source is given away".to_owned()),
        Some(level) => row(
            "Level",
            format!(
                "{level}: nothing is learnt about any {}",
                count(level, "source")
            ),
        ),
        None => row(
            "Level",
            format!("at least {}; time ran out, so {GO_ON}", tap.hidden),
        ),
    });
    report.table(rows);
    report.status = if tap.level().is_some() {
        Status::Done
    } else {
        Status::Undecided
    };
    Ok(report)
}

fn range(text: &str, names: &Names, relays: usize) -> Outcome<std::ops::RangeInclusive<usize>> {
    let one = |text: &str| member("relay", text, &names.relays, relays);
    match text
        .split_once('-')
        .map(|(first, last)| (one(first), one(last)))
    {
        Some((Ok(first), Ok(last))) if first <= last && one(text).is_err() => Ok(first..=last),
        _ => one(text).map(|relay| relay..=relay),
    }
}

//! `sman eavesdrop`.
//!
//! With stripes a source is several rows, and the question is how many of those are learnt.
//! Otherwise it is the smallest group of sources about which anything is. So there are two kinds of
//! report.

use std::ops::RangeInclusive;

use sman_core::eavesdrop_any;

use super::subject::Opened;
use crate::{
    failure::{Failure, Outcome},
    options::{audits::EavesdropArgs, global::Global, members::member},
    reports::{eavesdrop::EavesdropReport, verdict::code::CodeShape},
    terminal::messages::warn,
};

pub fn run(args: &EavesdropArgs, global: &Global) -> Outcome<EavesdropReport> {
    let options = args.field.add_to(args.reading.options());
    let opened = Opened::new(&args.file, &options, args.systematic)?;
    if let Some(error) = opened.broken_certificate() {
        warn(&format!(
            "each row of the matrix is taken for a source, since {error}"
        ));
    }
    let shape = opened.shape();
    let mut relays = Vec::new();
    for link in &args.links {
        relays.extend(range(link, &shape)?);
    }
    if let Opened::Scheme(scheme) = &opened
        && scheme.layout().is_striped()
    {
        let tap = scheme.tap(&relays).map_err(Failure::usage)?;
        return Ok(EavesdropReport::on_stripes(shape, scheme.layout(), tap));
    }
    let tap = eavesdrop_any(&opened.subject().code(), &relays, &global.budget());
    let tap = tap.map_err(Failure::usage)?;
    let tap = tap.map(|number| shape.entry(number));
    Ok(EavesdropReport::on_matrix(shape, &tap))
}

/// One relay, or those from one to another. A name that has a dash in it goes first.
fn range(text: &str, shape: &CodeShape) -> Outcome<RangeInclusive<usize>> {
    let one = |text: &str| member("relay", text, &shape.names.relays, shape.relays);
    let whole = one(text);
    if whole.is_err()
        && let Some((first, last)) = text.split_once('-')
        && let (Ok(first), Ok(last)) = (one(first), one(last))
        && first <= last
    {
        return Ok(first..=last);
    }
    whole.map(|relay| relay..=relay)
}

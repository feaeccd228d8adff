//! Reading a network with the costs of its links, for `trim`, `repair` and `draw`.
//!
//! `--costs` may name a file of costs, or the survey that the network came from. The measures of a
//! survey are no costs, and are turned into them by a [`CostScale`].

use std::path::Path;

use sman_core::{
    CostOptions, CostScale, Costs, Measures, Network, OtherRelays, ReadOptions, Site, read_measures,
};

use super::load;
use crate::{
    failure::{Failure, Outcome},
    io::input::{self, is_same_file},
    options::{networks::CostChoice, reading::Reading, require::Require},
    reports::reading::{WEIGHT_FLAG, refusal},
    terminal::{
        messages::warn,
        text::{self, count, harmless, shown},
    },
};

/// How the links are to change.
#[derive(Clone, Copy, PartialEq)]
pub enum Task {
    Trim,
    Repair,
}

/// What a command was told of a network and its costs.
pub struct Request<'a> {
    /// `None` for a picture of the network as it stands.
    pub task: Option<Task>,
    pub network: &'a Path,
    pub reading: &'a Reading,
    pub costs: &'a CostChoice,
    pub require: &'a Require,
}

/// A network, with any relays that its costs add to it.
pub struct Priced {
    pub network: Network,
    pub costs: Option<Costs>,
    pub scale: CostScale,
}

impl Request<'_> {
    /// Reads the network, and its costs if there are any.
    pub fn load(&self) -> Outcome<Priced> {
        let network = load::network(self.network, self.reading)?;
        let Some(path) = self.costs.costs.as_deref() else {
            if self.task == Some(Task::Repair) && self.reading.has_threshold() {
                warn(
                    "every pair counts as a possible link, even one that the survey never heard; \
                     to improve measured links only, give the survey to --costs too",
                );
            }
            return Ok(Priced {
                network,
                costs: None,
                scale: CostScale::AsGiven,
            });
        };
        let Some(task) = self.task else {
            return Err(Failure::usage(
                "costs are drawn on the links that change; pass --repair or --trim with --costs",
            ));
        };
        let read_with = self.reading.options();
        let (measures, scale) = self.measures(path, task, &read_with)?;
        let may_add = task == Task::Repair && self.require.is_demand();
        let mut options = CostOptions::default();
        options.scale = scale;
        options.other_relays = OtherRelays::suiting(&read_with, scale, may_add);
        options.ignore = read_with.ignore;
        let site = matched(path, &network, &measures, &options)?;
        Ok(Priced {
            network: site.network,
            costs: Some(site.costs),
            scale,
        })
    }

    /// The numbers in the file at `path`, and what they mean as costs.
    fn measures(
        &self,
        path: &Path,
        task: Task,
        read_with: &ReadOptions,
    ) -> Outcome<(Measures, CostScale)> {
        let is_one_file = is_same_file(path, self.network);
        let column = self.costs.cost_column.as_deref();
        if is_one_file && column.is_none() {
            let measures = own_measures(path, read_with)?;
            let scale = match task {
                Task::Trim => CostScale::weakness(read_with, &measures.cells),
                Task::Repair => CostScale::shortfall(read_with),
            };
            return Ok((measures, scale));
        }
        let is_weight = column.is_some() && column == read_with.weight.as_deref();
        if is_weight && read_with.at_least.is_some() {
            warn(
                "the better a link's measure, the more it now costs; for the opposite, give the \
                 survey itself to --costs, without --cost-column",
            );
        }
        let costs = given_costs(path, column, read_with, is_one_file)?;
        Ok((costs, CostScale::AsGiven))
    }
}

/// The measures of the network's own file, whose doubts have been told already.
///
/// It is read a second time: a log is not kept in memory, and its measures reach nodes that are no
/// relays of the network.
fn own_measures(path: &Path, read_with: &ReadOptions) -> Outcome<Measures> {
    let read = read_measures(input::open(path)?, read_with);
    Ok(read
        .map_err(|error| refusal(path, &error, WEIGHT_FLAG))?
        .value)
}

/// Numbers that are costs as they stand. The network's flags settle another file only if it
/// cannot be read without them, since the two may be laid out differently.
fn given_costs(
    path: &Path,
    column: Option<&str>,
    read_with: &ReadOptions,
    is_one_file: bool,
) -> Outcome<Measures> {
    let mut plain = ReadOptions::default();
    plain.weight = column.map(str::to_owned);
    plain.transpose = read_with.transpose;
    let mut settled = read_with.clone();
    settled.weight.clone_from(&plain.weight);
    settled.at_least = None;
    settled.at_most = None;

    let bytes = input::bytes(path)?;
    let read = |options| read_measures(bytes.as_slice(), options);
    let measures = if is_one_file {
        read(&settled)
    } else {
        read(&plain).or_else(|_| read(&settled))
    };
    Ok(load::accepted_with(path, measures, "--cost-column")?.value)
}

/// Words a refusal, or warns of what was averaged, or not matched by name.
fn matched(
    path: &Path,
    network: &Network,
    measures: &Measures,
    options: &CostOptions,
) -> Outcome<Site> {
    let site = Site::new(network, measures, options)
        .map_err(|error| Failure::in_file(path, harmless(&error.to_string())))?;
    if site.is_matched_by_order {
        warn(&format!(
            "{}: the costs lack the network's names, so they are taken to be in its order",
            shown(path)
        ));
    }
    if let Some(first) = site.averaged.first() {
        warn(&format!(
            "{}: took the mean of differing costs for {}, the first at {first}; keep one cost for \
             each pair",
            shown(path),
            count(site.averaged.len(), "pair")
        ));
    }
    let is_left_out =
        options.other_relays == OtherRelays::LeaveOut && !site.other_relays.is_empty();
    if is_left_out && options.scale == CostScale::AsGiven {
        let names = site.other_relays.iter().map(|name| harmless(name));
        warn(&format!(
            "{}: left out the costs of {} that the network does not have as relays: {}",
            shown(path),
            count(site.other_relays.len(), "node"),
            text::list(names)
        ));
    }
    Ok(site)
}

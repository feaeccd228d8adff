//! A network with the costs of the links that it has or could have.
//!
//! A pair without a cost is one that cannot be linked. So the costs also say what a repair may add.

use super::{error::CostError, matching::match_members, scale::CostScale};
use crate::{
    formats::read::{
        links::measures::{Measure, Measures},
        options::ReadOptions,
        place::Place,
        side::Side,
    },
    model::{
        costs::Costs,
        network::{Names, Network},
    },
};

/// How to take the measures of a file as costs.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct CostOptions {
    /// What the numbers mean.
    pub scale: CostScale,
    /// What becomes of relays that the network lacks.
    pub other_relays: OtherRelays,
    /// The names that were left out of the network on purpose. Their costs are left out too.
    pub ignore: Vec<String>,
}

/// What becomes of a relay that has costs, and is not in the network.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum OtherRelays {
    /// It is an error, since the name is probably mistyped.
    #[default]
    Refuse,
    /// It is left out. A survey measures many nodes that hear no source well enough.
    LeaveOut,
    /// It joins the network without links, so that a repair may make use of it.
    Add,
}

impl OtherRelays {
    /// What suits a network that was read with these options, and costs on this scale.
    ///
    /// A survey has costs for nodes that hear no source. They are no relays yet, and a repair can
    /// make them so, if `may_add`. Pass `false` for a trim, and for the paper's codes, where one
    /// more relay is one more loss to survive. Nor are they added from another file if the options
    /// pick the relays, since only the survey knows which nodes reach the sink.
    ///
    /// ```
    /// use sman_core::{CostScale, OtherRelays, ReadOptions};
    ///
    /// let mut read_with = ReadOptions::default();
    /// let scale = CostScale::AsGiven;
    /// assert_eq!(OtherRelays::suiting(&read_with, scale, true), OtherRelays::Refuse);
    /// read_with.source_nodes = vec!["dam".into()];
    /// assert_eq!(OtherRelays::suiting(&read_with, scale, true), OtherRelays::Add);
    /// assert_eq!(OtherRelays::suiting(&read_with, scale, false), OtherRelays::LeaveOut);
    /// ```
    pub fn suiting(read_with: &ReadOptions, scale: CostScale, may_add: bool) -> Self {
        let are_own_measures = scale != CostScale::AsGiven;
        let picks_relays = read_with.sink_node.is_some() || !read_with.relay_nodes.is_empty();
        if !read_with.picks_nodes() && !are_own_measures {
            Self::Refuse
        } else if may_add && (are_own_measures || !picks_relays) {
            Self::Add
        } else {
            Self::LeaveOut
        }
    }
}

/// A network, and what its links cost.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Site {
    /// The network, with any relays that were added after its own.
    pub network: Network,
    /// The cost of each link that can exist.
    pub costs: Costs,
    /// The names of the relays that were added or left out.
    pub other_relays: Vec<String>,
    /// Whether the network has names that the file lacks, so that only their order matched them.
    pub is_matched_by_order: bool,
    /// Where each pair first stands whose cost is the mean of differing ones. Empty unless the
    /// numbers are costs as given, since repeated measurements are expected to differ.
    pub averaged: Vec<Place>,
}

impl Site {
    /// Matches the measures to the network by name. If the file has the relays as its rows, the
    /// names show it, and it is turned.
    ///
    /// # Errors
    ///
    /// If a cost is negative, even among repeated ones, a name is not the network's or is there
    /// twice, or a file without names has another shape.
    ///
    /// ```
    /// use sman_core::{Site, read_measures, read_network};
    ///
    /// let options = Default::default();
    /// let network = read_network(b",north,south\ndam,1,0\nmill,1,1\n", &options)?.value;
    /// let costs = read_measures(&b",south,north\nmill,2.5,1\ndam,,4\n"[..], &options)?.value;
    /// let site = Site::new(&network, &costs, &Default::default())?;
    /// assert_eq!((site.costs.of(1, 1), site.costs.of(0, 1)), (Some(2.5), None));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn new(
        network: &Network,
        measures: &Measures,
        options: &CostOptions,
    ) -> Result<Self, CostError> {
        let as_written = Self::of_rows_as_sources(network, measures, options);
        let is_named = !network.names().sources.is_empty() && !measures.names.relays.is_empty();
        if !is_named || !has_unknown_source(&as_written) {
            return as_written;
        }
        let turned = Self::of_rows_as_sources(network, &turned(measures), options);
        if has_unknown_source(&turned) {
            as_written
        } else {
            turned
        }
    }

    fn of_rows_as_sources(
        network: &Network,
        measures: &Measures,
        options: &CostOptions,
    ) -> Result<Self, CostError> {
        let (ours, theirs) = (network.names(), &measures.names);
        let sources = match_members(Side::Source, network, measures)?;
        if let Some(&source) = unmatched(&sources, &theirs.sources, options).first() {
            return Err(unknown(Side::Source, source, measures));
        }
        let mut relays = match_members(Side::Relay, network, measures)?;
        let others = unmatched(&relays, &theirs.relays, options);
        let other_relays: Vec<String> = others.iter().map(|&relay| theirs.relay(relay)).collect();
        let network = match (options.other_relays, others.first()) {
            (OtherRelays::Refuse, Some(&relay)) => {
                return Err(unknown(Side::Relay, relay, measures));
            }
            (OtherRelays::Add, Some(_)) => {
                for (place, &relay) in others.iter().enumerate() {
                    relays[relay] = Some(network.relays() + place);
                }
                with_more_relays(network, &other_relays)?
            }
            _ => network.clone(),
        };
        let lacks_source_names = !ours.sources.is_empty() && theirs.sources.is_empty();
        let lacks_relay_names = !ours.relays.is_empty() && theirs.relays.is_empty();
        let averaged = match options.scale {
            CostScale::AsGiven => averaged(&measures.cells, &sources, &relays),
            _ => Vec::new(),
        };
        Ok(Self {
            averaged,
            network,
            costs: costs_of(&measures.cells, &sources, &relays, options.scale)?,
            other_relays,
            is_matched_by_order: lacks_source_names || lacks_relay_names,
        })
    }
}

/// Only an unknown source shows that a file is turned, since unknown relays may be allowed.
fn has_unknown_source(site: &Result<Site, CostError>) -> bool {
    matches!(
        site,
        Err(CostError::UnknownName {
            side: Side::Source,
            ..
        })
    )
}

/// The places of the network's pairs that have differing values.
fn averaged(cells: &[Measure], sources: &[Option<usize>], relays: &[Option<usize>]) -> Vec<Place> {
    let mut places = Vec::new();
    for cell in cells {
        let is_used = sources[cell.source].is_some() && relays[cell.relay].is_some();
        if is_used && cell.least != cell.greatest {
            places.push(cell.place);
        }
    }
    places
}

/// `sources` and `relays` say where the file's rows and columns are in the network.
fn costs_of(
    cells: &[Measure],
    sources: &[Option<usize>],
    relays: &[Option<usize>],
    scale: CostScale,
) -> Result<Costs, CostError> {
    let mut costs = Costs::default();
    for cell in cells {
        let (Some(source), Some(relay)) = (sources[cell.source], relays[cell.relay]) else {
            continue;
        };
        let place = cell.place;
        // A mean would hide a negative cost.
        let is_negative = scale == CostScale::AsGiven && cell.least < 0.0;
        let value = if is_negative { cell.least } else { cell.value };
        let set = costs.set(source, relay, scale.cost_of(value));
        set.map_err(|cause| CostError::Invalid { place, cause })?;
    }
    Ok(costs)
}

/// The file's members that are neither in the network nor left out of it on purpose.
fn unmatched(matched: &[Option<usize>], names: &[String], options: &CostOptions) -> Vec<usize> {
    let is_ignored = |name: &str| {
        options
            .ignore
            .iter()
            .any(|ignored| Names::are_same(ignored, name))
    };
    let is_unmatched = |&index: &usize| matched[index].is_none() && !is_ignored(&names[index]);
    (0..matched.len()).filter(is_unmatched).collect()
}

fn unknown(side: Side, index: usize, measures: &Measures) -> CostError {
    let mut cells = measures.cells.iter();
    let (name, first_cell) = match side {
        Side::Source => (
            measures.names.source(index),
            cells.find(|cell| cell.source == index),
        ),
        Side::Relay => (
            measures.names.relay(index),
            cells.find(|cell| cell.relay == index),
        ),
    };
    CostError::UnknownName {
        side,
        name,
        place: first_cell.map(|cell| cell.place),
    }
}

fn turned(measures: &Measures) -> Measures {
    let turn = |cell: &Measure| Measure {
        source: cell.relay,
        relay: cell.source,
        ..*cell
    };
    Measures {
        shape: (measures.shape.1, measures.shape.0),
        names: Names::new(
            measures.names.relays.clone(),
            measures.names.sources.clone(),
        ),
        cells: measures.cells.iter().map(turn).collect(),
    }
}

fn with_more_relays(network: &Network, more: &[String]) -> Result<Network, CostError> {
    let old = network.relays();
    let linked = |source, relay| relay < old && network.linked(source, relay);
    let larger = Network::of_any_shape(network.sources(), old + more.len(), linked)?;
    let mut relays: Vec<String> = (0..old).map(|relay| network.names().relay(relay)).collect();
    relays.extend_from_slice(more);
    Ok(larger.with_names(Names::new(network.names().sources.clone(), relays))?)
}

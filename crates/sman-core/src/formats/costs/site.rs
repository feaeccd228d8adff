//! A network with the costs of the links that it has or could have.

use super::{
    error::{CostError, Side},
    matching::{Members, match_members},
    scale::CostScale,
};
use crate::{
    formats::read::links::measures::{Measure, Measures},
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
}

impl Site {
    /// Matches the measures to the network by name. If the file has the relays as its rows, the
    /// names show it, and it is turned.
    ///
    /// # Errors
    /// If a cost is negative, a name is not the network's or is there twice, or a file without
    /// names has another shape.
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
        if is_named
            && let Err(CostError::UnknownName {
                side: Side::Source, ..
            }) = as_written
        {
            let turned = Self::of_rows_as_sources(network, &turned(measures), options);
            if !matches!(
                turned,
                Err(CostError::UnknownName {
                    side: Side::Source,
                    ..
                })
            ) {
                return turned;
            }
        }
        as_written
    }

    fn of_rows_as_sources(
        network: &Network,
        measures: &Measures,
        options: &CostOptions,
    ) -> Result<Self, CostError> {
        let (ours, theirs) = (network.names(), &measures.names);
        let sources = match_members(
            Side::Source,
            Members {
                names: &theirs.sources,
                count: measures.shape.0,
            },
            Members {
                names: &ours.sources,
                count: network.sources(),
            },
        )?;
        if let Some(&source) = strangers(&sources, &theirs.sources, options).first() {
            return Err(unknown(Side::Source, source, measures));
        }
        let mut relays = match_members(
            Side::Relay,
            Members {
                names: &theirs.relays,
                count: measures.shape.1,
            },
            Members {
                names: &ours.relays,
                count: network.relays(),
            },
        )?;
        let others = strangers(&relays, &theirs.relays, options);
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

        let mut costs = Costs::default();
        for cell in &measures.cells {
            if let (Some(source), Some(relay)) = (sources[cell.source], relays[cell.relay]) {
                let invalid = |cause| CostError::Invalid {
                    place: cell.place,
                    cause,
                };
                costs
                    .set(source, relay, options.scale.cost_of(cell.value))
                    .map_err(invalid)?;
            }
        }
        let lacks = |ours: &[String], theirs: &[String]| !ours.is_empty() && theirs.is_empty();
        Ok(Self {
            network,
            costs,
            other_relays,
            is_matched_by_order: lacks(&ours.sources, &theirs.sources)
                || lacks(&ours.relays, &theirs.relays),
        })
    }
}

/// The file's members that are neither in the network nor left out of it on purpose.
fn strangers(matched: &[Option<usize>], names: &[String], options: &CostOptions) -> Vec<usize> {
    let is_ignored = |name: &str| {
        options
            .ignore
            .iter()
            .any(|ignored| Names::are_same(ignored, name))
    };
    let is_stranger = |&index: &usize| matched[index].is_none() && !is_ignored(&names[index]);
    (0..matched.len()).filter(is_stranger).collect()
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

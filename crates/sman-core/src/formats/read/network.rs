//! Reading a network, or the measures of its pairs: the six steps in order.
//!
//! Both take the same way to `Links`, so a file of costs is understood exactly as a network is.

use std::io::Read;

use super::{
    decision::Reading,
    error::{ReadError, Result},
    job::{Job, Purpose},
    links::{labels, list::List, measures::Measures, mesh::Links, of_table, rule, sides},
    options::{InputFormat, ReadOptions, Setting},
    problem::{LinkProblem, TableProblem},
    stream::{self, Input},
    syntax::{
        detect::with_document,
        document::{Body, Document},
        graph::Graph,
    },
    tables::layout,
    vocabulary::normalised,
};
use crate::model::network::{Names, Network, NetworkError};

/// Reads a network: a table with a row for each source, a list of links, a graph or a scheme file.
///
/// If the file shows which nodes are the sources, they may outnumber the relays.
///
/// # Errors
///
/// If the file is broken, or can be read as two different networks.
///
/// ```
/// use sman_core::{ReadOptions, read_network};
///
/// let sheet = b"Plan;;\n;north;south\nmill;x;\ndam;x;x\n";
/// let network = read_network(sheet, &ReadOptions::default())?.value;
/// assert_eq!((network.links(), network.names().relay(1).as_str()), (3, "south"));
/// # Ok::<(), sman_core::ReadError>(())
/// ```
pub fn read_network(bytes: &[u8], options: &ReadOptions) -> Result<Reading<Network>, ReadError> {
    let job = Job::new(Purpose::Network, options)?;
    let (format, links) = links_of_bytes(bytes, &job)?;
    finish_network(links, format, &job)
}

/// As [`read_network`], but a log in CSV or JSON Lines is read piece by piece. It may be of any
/// length, and takes memory only for each distinct pair.
///
/// # Errors
///
/// As [`read_network`], and if `input` fails.
///
/// ```
/// use sman_core::{Decimal, ReadOptions, read_network_from};
///
/// let survey = "src,dst,pdr\n4,7,0.9\n7,4,0.8\n4,9,0.2\n9,4,0.3\n7,9,1.0\n";
/// let mut options = ReadOptions::default();
/// options.at_least = Decimal::new(0.5);
/// options.source_nodes = vec!["4".into()];
/// let network = read_network_from(survey.as_bytes(), &options)?.value;
/// assert_eq!(network.names().relays, ["n7"]);
/// # Ok::<(), sman_core::ReadError>(())
/// ```
pub fn read_network_from(
    input: impl Read,
    options: &ReadOptions,
) -> Result<Reading<Network>, ReadError> {
    let job = Job::new(Purpose::Network, options)?;
    network_of_input(stream::read(input, &job)?, &job)
}

/// Reads a number for each pair of a source and a relay, from a table or a list of links.
///
/// A threshold leaves out no measure: it only says which are [links](crate::Measure::is_link). So
/// the relays of a survey are all the nodes with a measure from some source.
///
/// # Errors
///
/// As [`read_network_from`], and if a value is no number.
///
/// ```
/// let costs = ",north,south\ndam,2.5,\nmill,4,1\n";
/// let cells = sman_core::read_measures(costs.as_bytes(), &Default::default())?.value.cells;
/// assert_eq!((cells.len(), cells[0].value, cells[2].place.line()), (3, 2.5, 3));
/// # Ok::<(), sman_core::ReadError>(())
/// ```
pub fn read_measures(
    input: impl Read,
    options: &ReadOptions,
) -> Result<Reading<Measures>, ReadError> {
    let job = Job::new(Purpose::Measures, options)?;
    let (format, links) = links_of_input(stream::read(input, &job)?, &job)?;
    labels::note_odd(&links.names, &job);
    let measures = Measures {
        shape: links.linked.dim(),
        names: links.names,
        cells: links.measures,
    };
    job.finish(measures, format)
}

pub(super) fn network_of_input(input: Input, job: &Job) -> Result<Reading<Network>> {
    let (format, links) = links_of_input(input, job)?;
    finish_network(links, format, job)
}

fn links_of_input(input: Input, job: &Job) -> Result<(InputFormat, Links)> {
    match input {
        Input::Whole(bytes) => links_of_bytes(&bytes, job),
        Input::Log(format, graph) => Ok((format, links_of_graph(*graph, job)?)),
    }
}

fn links_of_bytes(bytes: &[u8], job: &Job) -> Result<(InputFormat, Links)> {
    with_document(bytes, job, |Document { format, body }| {
        let grid = match body {
            Body::Graph(graph) => return Ok((format, links_of_graph(graph, job)?)),
            Body::Grid(grid) => grid,
        };
        // The grid of a CSV file may hold a table or a list of links. These two hold only tables.
        let may_be_list = !matches!(format, InputFormat::Latex | InputFormat::MatrixMarket);
        if may_be_list && let Some(list) = List::read(&grid, job)? {
            return Ok((list.format, links_of_graph(list.graph, job)?));
        }
        let table = layout::table(grid, format, job)?;
        Ok((format, of_table::links(&table, format, job)?))
    })
}

fn links_of_graph(graph: Graph, job: &Job) -> Result<Links> {
    labels::check_single(&graph, job)?;
    let claimed = graph.claimed;
    let mesh = rule::mesh(graph, job)?;
    let links = sides::links(mesh, job)?;
    check_counts(claimed, &links, job.options)?;
    Ok(links)
}

/// A list cannot show a relay without links. If the file counts its nodes, such a one is missed.
fn check_counts(claimed: [Option<usize>; 2], links: &Links, options: &ReadOptions) -> Result<()> {
    let is_reshaped =
        options.picks_nodes() || !options.ignore.is_empty() || options.transpose == Some(true);
    if is_reshaped {
        return Ok(());
    }
    for (claimed, &found) in claimed.into_iter().zip(links.linked.shape()) {
        if claimed.is_some_and(|claimed| claimed != found) {
            return Err(LinkProblem::Counts.into());
        }
    }
    Ok(())
}

/// More sources than relays usually means a turned table, so something must show that it is not.
fn finish_network(links: Links, format: InputFormat, job: &Job) -> Result<Reading<Network>> {
    let (sources, relays) = links.linked.dim();
    if sources == 0 {
        return Err(TableProblem::Empty.into());
    }
    if sources > relays && !links.is_oriented {
        let error = ReadError::new(NetworkError::FewerRelays { sources, relays });
        return Err(error.settled_by([Setting::Transpose(true), Setting::Transpose(false)]));
    }
    labels::note_odd(&links.names, job);
    let network = Network::of_any_shape(sources, relays, |source, relay| {
        links.linked[[source, relay]]
    })?;
    job.finish(network.with_names(links.names)?, format)
}

impl Names {
    /// Whether two names are the same after Unicode normalisation, as the reader compares them.
    ///
    /// ```
    /// use sman_core::Names;
    ///
    /// // One letter with its accent, and a letter followed by an accent.
    /// assert!(Names::are_same("S\u{fc}d", "Su\u{308}d"));
    /// assert!(!Names::are_same("Süd", "süd"));
    /// ```
    pub fn are_same(one: &str, other: &str) -> bool {
        normalised(one) == normalised(other)
    }
}

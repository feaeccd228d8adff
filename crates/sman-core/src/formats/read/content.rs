//! Reading a file that may hold either a network or a matrix.
//!
//! A table of 0 and 1 is both. So both readings are tried, and a field decides for the matrix.

use std::io::Read;

use super::{
    decision::{Decision, Reading},
    error::{ReadError, Result},
    job::{Job, Purpose},
    matrix::{AnyMatrix, read_any_matrix},
    network::{network_of_input, read_network},
    options::{InputFormat, ReadOptions, Setting},
    problem::{EntryProblem, Problem},
    stream::{self, Input},
    values::stated::Stated,
};
use crate::model::network::Network;

/// What a file holds.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Content {
    /// Links.
    Network(Network),
    /// Coefficients.
    Matrix(AnyMatrix),
}

/// Reads a matrix if the file or the options name a field, or if the entries are no links.
/// Otherwise reads a network, as [`read_network_from`](crate::read_network_from) does.
///
/// # Errors
///
/// Those of the reading that the file looks most like.
///
/// ```
/// use sman_core::{Content, ReadOptions, read_content};
///
/// let options = ReadOptions::default();
/// let links = read_content(&b"1 1 0\n0 1 1\n"[..], &options)?.value;
/// assert!(matches!(links, Content::Network(_)));
/// let over_a_field = read_content(&b"# GF(2)\n1 1 0\n0 1 1\n"[..], &options)?.value;
/// assert!(matches!(over_a_field, Content::Matrix(_)));
/// # Ok::<(), sman_core::ReadError>(())
/// ```
pub fn read_content(
    input: impl Read,
    options: &ReadOptions,
) -> Result<Reading<Content>, ReadError> {
    let job = Job::new(Purpose::Network, options)?;
    let bytes = match stream::read(input, &job)? {
        Input::Whole(bytes) => bytes,
        log => return Ok(network_of_input(log, &job)?.map(Content::Network)),
    };
    if options.has_threshold() || options.picks_nodes() || options.columns.is_some() {
        return Ok(read_network(&bytes, options)?.map(Content::Network));
    }
    let as_matrix = read_any_matrix(&bytes, options);
    let has_field = as_matrix
        .as_ref()
        .is_ok_and(|matrix| matrix.value.field.is_some());
    if has_field || Stated::by(options) != Stated::default() {
        return Ok(as_matrix?.map(Content::Matrix));
    }
    match read_network(&bytes, options) {
        Ok(network) if network.format != InputFormat::Scheme => Ok(network.map(Content::Network)),
        Ok(_) => Ok(as_matrix?.map(Content::Matrix)),
        Err(error) if error.suggests_matrix() => without_field(as_matrix, error),
        Err(error) if is_bare_matrix(&as_matrix, &error) => Ok(as_matrix?.map(Content::Matrix)),
        Err(error) => Err(error),
    }
}

/// Entries such as `0x1b` may be the addresses of nodes, and then give a network no layout.
fn is_bare_matrix(as_matrix: &Result<Reading<AnyMatrix>>, refusal: &ReadError) -> bool {
    let Ok(matrix) = as_matrix else {
        return false;
    };
    let has_elements = matrix.value.entries.iter().any(|entry| entry.bits() > 1);
    matches!(refusal.problem(), Problem::Table(_)) && matrix.decisions.is_empty() && has_elements
}

/// Numbers in no field may be coefficients or measures. `refusal` is why they are no network.
fn without_field(
    as_matrix: Result<Reading<AnyMatrix>>,
    refusal: ReadError,
) -> Result<Reading<Content>> {
    let may_be_measures = refusal.settings().contains(&Setting::AtMost);
    if let Err(error) = &as_matrix {
        let is_outside = matches!(
            error.problem(),
            Problem::Entry(_, EntryProblem::Outside(..))
        );
        // Both readings stop at one cell, so the remedies of both apply.
        if may_be_measures && !is_outside && error.place() == refusal.place() {
            return Err(refusal.settled_by([Setting::Order]));
        }
    }
    let mut matrix = as_matrix?;
    // Coefficients seldom come with names on both sides, and then they are mostly bytes.
    let AnyMatrix { entries, names, .. } = &matrix.value;
    if may_be_measures && !names.sources.is_empty() && !names.relays.is_empty() {
        if entries.iter().any(|entry| *entry > 255.into()) {
            return Err(refusal.settled_by([Setting::Order]));
        }
        matrix.decisions.push(Decision::MaybeMeasures);
    }
    Ok(matrix.map(Content::Matrix))
}

//! Reading the network or the matrix that a command names.
//!
//! Every command reads through here, so every command warns of the reader's doubts.

use std::{io, path::Path};

use sman_core::{
    AnyMatrix, FileProblem, InputFormat, Network, Problem, ReadError, ReadOptions, read_any_matrix,
    read_network, read_network_from,
};

use crate::{
    failure::{Failure, Outcome},
    io::input,
    options::reading::Reading,
    reports::reading::{WEIGHT_FLAG, refusal, warn_of},
    terminal::messages::warn,
};

/// A network, read piece by piece if it is a long log.
pub fn network(path: &Path, reading: &Reading) -> Outcome<Network> {
    let read = read_network_from(input::open(path)?, &reading.options());
    Ok(accepted(path, read)?.value)
}

/// A matrix over any field. A `systematic` one is expected to be square.
pub fn any_matrix(
    path: &Path,
    bytes: &[u8],
    options: &ReadOptions,
    systematic: bool,
) -> Outcome<AnyMatrix> {
    options.any_field().map_err(Failure::usage)?;
    let mut options = options.clone();
    options.expect_square = systematic;
    Ok(accepted(path, read_any_matrix(bytes, &options))?.value)
}

/// The options for a matrix that has a network beside it.
///
/// One `--transpose` serves both files, and each is turned only if it needs it: a code has no more
/// rows than columns, and a scheme is never turned. `--ignore` is for the network.
pub fn options_beside_network(
    bytes: &[u8],
    options: &ReadOptions,
    systematic: bool,
) -> ReadOptions {
    let mut options = options.clone();
    options.ignore.clear();
    if options.transpose != Some(true) || systematic {
        return options;
    }
    let mut as_written = options.clone();
    as_written.transpose = None;
    let Ok(matrix) = read_any_matrix(bytes, &as_written) else {
        return options;
    };
    let (rows, columns) = matrix.value.entries.dim();
    if rows < columns || matrix.format == InputFormat::Scheme {
        return as_written;
    }
    if rows == columns {
        warn(
            "the matrix is square, so --transpose turns it, and the network only if its labels ask",
        );
    }
    options
}

/// The network that accompanies a matrix. The flags for measured networks apply to it, and
/// `--transpose` does if the network cannot be read as it stands, or then has other `relays`.
pub fn network_beside(path: &Path, reading: &Reading, relays: usize) -> Outcome<Network> {
    let mut options = reading.survey_options();
    let transpose = reading.options().transpose;
    if transpose != Some(true) {
        options.transpose = transpose;
        return Ok(accepted(path, read_network_from(input::open(path)?, &options))?.value);
    }
    let bytes = input::bytes(path)?;
    let mut read = read_network(&bytes, &options);
    let fits_as_written = matches!(&read, Ok(network) if network.value.relays() == relays);
    if !fits_as_written {
        options.transpose = transpose;
        read = read_network(&bytes, &options);
    }
    Ok(accepted(path, read)?.value)
}

/// Words a refusal, or warns of the doubts about a reading.
pub fn accepted<T>(
    path: &Path,
    read: Result<sman_core::Reading<T>, ReadError>,
) -> Outcome<sman_core::Reading<T>> {
    accepted_with(path, read, WEIGHT_FLAG)
}

/// As [`accepted`], for a file whose column of measures is chosen by `weight_flag`.
pub fn accepted_with<T>(
    path: &Path,
    read: Result<sman_core::Reading<T>, ReadError>,
    weight_flag: &str,
) -> Outcome<sman_core::Reading<T>> {
    let reading = read.map_err(|error| match error.problem() {
        Problem::File(FileProblem::Io(kind, message)) => {
            Failure::io("read", path, &io::Error::new(*kind, message.as_str()))
        }
        _ => refusal(path, &error, weight_flag),
    })?;
    warn_of(path, &reading.decisions);
    Ok(reading)
}

//! Reading the network or the matrix that a command names.

use std::path::Path;

use sman_core::{LabelledMatrix, Network, ReadOptions, read_matrix, read_network};

use crate::{
    failure::{Failure, Outcome},
    io::input,
    options::reading::Reading,
};

pub fn network(path: &Path, reading: &Reading) -> Outcome<Network> {
    network_with(path, &reading.options())
}

pub fn network_with(path: &Path, options: &ReadOptions) -> Outcome<Network> {
    let read = read_network(&input::bytes(path)?, options);
    Ok(read.map_err(|error| Failure::in_file(path, error))?.value)
}

pub fn matrix(path: &Path, bytes: &[u8], options: &ReadOptions) -> Outcome<LabelledMatrix> {
    options.field().map_err(Failure::usage)?;
    let read = read_matrix(bytes, options);
    Ok(read.map_err(|error| Failure::in_file(path, error))?.value)
}

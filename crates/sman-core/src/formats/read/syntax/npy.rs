//! NumPy's `.npy`, through `ndarray-npy`.
//!
//! The header is held to limits before the crate sees it, since a few bytes of it can ask for any
//! amount of memory or time.

use std::fmt::Display;

use ndarray::ArrayD;
use ndarray_npy::{ReadNpyExt, ReadableElement, npy::header::Header};

use super::grid::{Grid, Layout};
use crate::{
    formats::read::{
        error::{ReadError, Result},
        problem::FileProblem,
    },
    model::network::MAX_RELAYS,
};

/// Enough for the header of any plain array. Its parser takes exponential time on nested ones.
const MAX_HEADER_BYTES: usize = 1024;
const MAX_HEADER_BRACKETS: usize = 3;

pub(crate) fn read(bytes: &[u8]) -> Result<Grid<'static>> {
    let header = header(bytes)?;
    if !matches!(header.shape.len(), 1 | 2) {
        return Err(FileProblem::Dimensions(header.shape.len()).into());
    }
    if header.shape.iter().any(|&side| side > MAX_RELAYS) {
        return Err(FileProblem::TooLarge.into());
    }
    // The crate makes room for all that the header promises, so that is checked first.
    if header.shape.iter().product::<usize>() > bytes.len() {
        return Err(damaged("it ends early"));
    }
    let kind = header
        .type_descriptor
        .as_string()
        .map_or("", String::as_str);
    match kind.trim_start_matches(['<', '>', '|', '=']) {
        "b1" => grid::<bool>(bytes),
        "i1" => grid::<i8>(bytes),
        "i2" => grid::<i16>(bytes),
        "i4" => grid::<i32>(bytes),
        "i8" => grid::<i64>(bytes),
        "u1" => grid::<u8>(bytes),
        "u2" => grid::<u16>(bytes),
        "u4" => grid::<u32>(bytes),
        "u8" => grid::<u64>(bytes),
        "f4" => grid::<f32>(bytes),
        "f8" => grid::<f64>(bytes),
        _ => Err(not_numbers()),
    }
}

fn header(bytes: &[u8]) -> Result<Header> {
    // After the magic and the version, the header's length has 2 bytes in version 1, and later 4.
    let length = match bytes.get(6..12) {
        Some(&[1, _, low, high, ..]) | Some(&[_, _, low, high, 0, 0]) => {
            u16::from_le_bytes([low, high])
        }
        _ => return Err(damaged("its header is not one of an array")),
    };
    let text = bytes.iter().skip(10).take(length.into());
    if usize::from(length) > MAX_HEADER_BYTES
        || text.filter(|byte| b"([{".contains(byte)).count() > MAX_HEADER_BRACKETS
    {
        return Err(not_numbers());
    }
    Header::from_reader(&mut &*bytes).map_err(damaged)
}

/// The entries as text, so that they meet the same rules as those of any other file.
fn grid<T: ReadableElement + std::fmt::Debug>(bytes: &[u8]) -> Result<Grid<'static>> {
    let array = ArrayD::<T>::read_npy(bytes).map_err(damaged)?;
    let layout = if array.ndim() == 1 {
        Layout::Flat
    } else {
        Layout::Bare
    };
    let mut grid = Grid::spreadsheet(None, layout);
    for (index, row) in array.rows().into_iter().enumerate() {
        for entry in row {
            // This form keeps the point of a float, by which one that was rounded is noticed.
            let text = format!("{entry:?}");
            grid.push(match text.as_str() {
                "true" => "1",
                "false" => "0",
                number => number,
            })?;
        }
        grid.end_row_of_line(index + 1);
    }
    Ok(grid)
}

fn not_numbers() -> ReadError {
    FileProblem::Unsupported(
        "a NumPy array of something other than booleans, integers, singles or doubles",
        "save it with an integer dtype, or as text",
    )
    .into()
}

fn damaged(error: impl Display) -> ReadError {
    FileProblem::Damaged("NumPy file", error.to_string()).into()
}
